//! The contract with scripts: where things go, the JSON keys and the exit statuses.

use serde_json::json;

use crate::craft::{self, stored};
use crate::support::*;

#[test]
fn list_and_estimate_give_the_documented_keys() {
    let sandbox = Sandbox::new();
    sandbox.write("d/a.txt", prose(1, 5000));
    for (format, has_packed) in [("zip", true), ("tar.gz", false), ("7z", true)] {
        let made = sandbox.ok(&format!("create --json -o a.{format} d")).json();
        let size = sandbox.read(&format!("a.{format}")).len();
        assert_eq!(
            [&made["status"], &made["size"], &made["packed"], &made["verified"]],
            [&json!("done"), &json!(5000), &json!(size), &json!(true)]
        );
        let list = sandbox.ok(&format!("list --json a.{format}")).json();
        let estimate = sandbox.ok(&format!("estimate --json --format {format} d")).json();
        assert_eq!((&list["packed"], list["entries"][1]["packed"].is_u64()), (&json!(size), has_packed));
        for object in [list, estimate] {
            let folder = &object["entries"][0];
            let file = &object["entries"][1];
            assert_eq!(
                [&object["format"], &object["size"], &folder["kind"]],
                [&json!(format), &json!(5000), &json!("dir")]
            );
            assert_eq!(
                [&file["path"], &file["kind"], &file["size"]],
                [&json!("d/a.txt"), &json!("file"), &json!(5000)]
            );
            assert!(object["packed"].is_u64() && file.get("packed").is_some());
        }
    }
}

#[test]
fn without_a_folder_one_item_stays_itself_and_several_get_a_folder() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "in/one.zip",
        craft::zip(&[stored("/", ""), stored("top/a", "1"), stored("__MACOSX/top/._a", b"\0\x05\x16\x07")]),
    );
    sandbox.write(
        "in/many.tar.gz",
        craft::gzip(&craft::tar(&[(b'5', b"./", b""), (b'0', b"./a", b"1"), (b'0', b"./b", b"2")])),
    );
    sandbox.write("in/file.zip", craft::zip(&[stored("note.txt", "1")]));
    for _ in 0..2 {
        let ran = sandbox.ok("extract in/one.zip in/many.tar.gz in/file.zip").says("1 companion file");
        assert!(!ran.stderr.contains("outside"));
    }
    let made: Vec<_> = sandbox.files(".").into_iter().filter(|path| !path.starts_with("in/")).collect();
    assert_eq!(
        made,
        ["many (2)/a", "many (2)/b", "many/a", "many/b", "note (2).txt", "note.txt", "top (2)/a", "top/a"]
    );
}

#[test]
fn clashes_are_settled_file_by_file() {
    let cases = [
        ("replace", vec![("d/a", "new"), ("d/b", "new")]),
        ("skip", vec![("d/a", "old"), ("d/b", "new")]),
        ("keep-both", vec![("d/a", "old"), ("d/a (2)", "new"), ("d/b", "new")]),
    ];
    for (option, expected) in cases {
        for archive in [
            craft::zip(&[stored("d/a", "new"), stored("d/b", "new")]),
            craft::tar(&[(b'0', b"d/a", b"new"), (b'0', b"d/b", b"new")]),
        ] {
            let sandbox = Sandbox::new();
            sandbox.write("a", archive).write("out/d/a", "old").write("out/d/mine", "old");
            sandbox.ok(&if option == "keep-both" {
                "extract -C out a".into()
            } else {
                format!("extract -C out --on-conflict {option} a")
            });
            let expected = expected
                .iter()
                .chain(&[("d/mine", "old")])
                .map(|(path, content)| (path.to_string(), content.as_bytes().to_vec()));
            assert_eq!(files_in(&sandbox.path("out")), expected.collect());
        }
    }
}

#[test]
fn only_takes_globs_and_folders() {
    let sandbox = Sandbox::new();
    sandbox
        .write("a.zip", craft::zip(&["a.txt", "b.jpg", "d/c.txt", "e/f/g", "[1].png"].map(|name| stored(name, "x"))));
    sandbox.ok("extract -C out --only *.txt --only e/f --only [1].png a.zip");
    assert_eq!(sandbox.files("out"), ["[1].png", "a.txt", "d/c.txt", "e/f/g"]);
    sandbox.run("extract -C out --only nothing a.zip").exits(1).says("nothing in the archive matches “nothing”");
}

#[test]
#[cfg(unix)]
fn a_dash_is_standard_input_or_output() {
    let sandbox = Sandbox::new();
    sandbox.write("data", prose(1, 1_500_000));
    for format in ["gz", "zst", "tar.gz"] {
        sandbox.shell(&format!(
            r#"cat data | "$PACKHORSE" create --format {format} -o - - | "$PACKHORSE" extract -C - - | cmp - data"#
        ));
    }
    sandbox.run("create --format zip -o - data").exits(2);
}

#[test]
fn bad_input_names_the_file_and_the_cause() {
    let sandbox = Sandbox::new();
    sandbox.write("a.txt", "some words").write("taken.zip", "mine");
    sandbox.run("create -o a.zip absent").exits(1).says("absent: cannot be read: no such file");
    sandbox.run("create -o nowhere/a.zip a.txt").exits(1).says("a.zip: cannot be written: no such file");
    sandbox.run("create -o taken.zip a.txt").exits(1).says("taken.zip: already exists").says("--force");
    sandbox.run("create -o a.gz .").exits(1).says("use tar.gz");
    sandbox.run("extract absent.zip").exits(1).says("absent.zip: cannot be read");
    sandbox.run("list a.txt").exits(1).says("a.txt: not an archive: it is a text file");
    sandbox.run("test .").exits(1).says("it is a folder");
    assert_eq!(sandbox.run("list --json a.txt").exits(1).json()["status"], "failed");
    for wrong in [
        "create a.txt",
        "create -o a.what a.txt",
        "create -o a.rar a.txt",
        "create -o a.zip --level 9 a.txt",
        "list --encoding x a",
        "create -o a.gz a.txt taken.zip",
    ] {
        sandbox.run(wrong).exits(2);
    }
    assert_eq!(
        (sandbox.files("."), sandbox.read("taken.zip")),
        (vec!["a.txt".into(), "taken.zip".into()], b"mine".to_vec())
    );
    sandbox.run("create -o part.zip a.txt absent").exits(3).says("absent");
    sandbox.run("extract -C a.txt part.zip").exits(1).says("a.txt: cannot be written");
    sandbox.run("test part.zip a.txt").exits(3);
    let quiet = sandbox.ok("test --quiet part.zip");
    assert!(quiet.stdout.is_empty() && quiet.stderr.is_empty());
}

#[test]
#[cfg(unix)]
fn a_terminal_gets_questions_and_a_progress_bar() {
    if !have(&["python3"]) {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox
        .write("d/a", "new")
        .write("key", "right\n")
        .write("out/d/a", "old")
        .ok("create -o a.zip --password-file key d");
    sandbox.write(
        "drive.py",
        r#"
import os, pty, signal, time
signal.alarm(60)
def drive(arguments, script):
    child, terminal = pty.fork()
    if child == 0:
        os.execve(os.environ["PACKHORSE"], ["packhorse", *arguments], {**os.environ, "TERM": "xterm"})
    for awaited, answer in script:
        seen = b""
        while awaited not in seen:
            seen += os.read(terminal, 1000)
        time.sleep(0.2)
        os.write(terminal, answer)
    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
assert drive(["extract", "-C", "out", "a.zip"], [(b"Password for", b"wrong\n"), (b"Wrong password", b"right\n"), (b"[r]eplace", b"r\n")]) == 0
assert drive(["extract", "-C", "out", "--password-file", "key", "a.zip"], [(b"[r]eplace", b"\x03")]) == 130
open("huge", "wb").truncate(200 << 30)
assert drive(["create", "-o", "huge.zip", "huge"], [(b" left", b"\x03")]) == 130
os.remove("huge")
"#,
    );
    sandbox.shell("python3 drive.py");
    assert!(sandbox.read("out/d/a") == b"new" && !sandbox.path("huge.zip").exists());
}

#[test]
fn a_wrong_argument_is_quoted_without_its_control_codes() {
    let sandbox = Sandbox::new();
    for arguments in
        ["list a.zip x\u{9b}\u{202e}", "list a.zip --x\u{9b}\u{202e}", "create -o a.zip --split 1\u{9b}\u{202e} f"]
    {
        assert!(!sandbox.run(arguments).exits(2).stderr.contains(['\u{9b}', '\u{202e}']), "{arguments}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_preset_fills_in_what_the_options_leave_open() {
    let sandbox = Sandbox::new();
    sandbox.write("in/a.bin", noise(1, 9000)).write("in/b.tmp", "b");
    sandbox.run("create --preset mail -o a.zip in").exits(2).says("no preset");
    let presets = r#"[{"name": "Mail", "format": "tar.gz", "limit": 5000, "exclude": ["*.tmp"]}, {"name": 3}]"#;
    sandbox.write(".home/packhorse/settings.json", format!(r#"{{"version": 1, "presets": {presets}}}"#));
    sandbox.run("estimate --preset post in").exits(2).says("there are: Mail");
    sandbox.run("create --preset mail -o a.zip in").exits(1);
    sandbox.ok("create --preset mail --fit 1MB -o a.zip in");
    assert!(sandbox.read("a.zip").starts_with(b"PK"));
    sandbox.ok("create --preset MAIL --fit 1MB --each in");
    sandbox.ok("extract -C out in.tar.gz");
    assert_eq!(sandbox.files("out"), ["in/a.bin"]);
}

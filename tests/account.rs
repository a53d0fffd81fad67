//! Every argument, pattern and entry ends as done, left out for a reason, or failed.

use serde_json::json;

use crate::craft::{self, Member, stored};
use crate::support::*;

const APPLE_DOUBLE: &[u8] = b"\0\x05\x16\x07Mac OS X";

#[test]
#[cfg(target_os = "linux")]
fn a_report_that_cannot_be_written_is_no_success() {
    let sandbox = Sandbox::new();
    sandbox.write("f", "1").ok("create -o a.zip f");
    for command in ["test --json a.zip", "test a.zip", "extract --json -C out a.zip", "create --json -o b.zip f"] {
        sandbox.try_shell(&format!(r#""$PACKHORSE" {command} >/dev/full"#)).exits(1).says("standard output");
    }
    sandbox.shell(r#""$PACKHORSE" test -q a.zip >/dev/full"#);
}

#[test]
fn what_was_left_out_is_counted_by_its_reason() {
    let sandbox = Sandbox::new();
    sandbox.write("d/a", "1").write("d/b.log", "2").write("d/.DS_Store", "3").write("d/e/c", "4");
    sandbox.ok("create -o d/all.zip d/a");
    let made = sandbox.ok("create --json --force --exclude *.log -o d/all.zip d d/e").json();
    assert_eq!(made["left_out"], json!({"excluded": 1, "named-twice": 1, "own-output": 1, "system-file": 1}));
    sandbox.write("out/d/a", "mine");
    let taken = sandbox.ok("extract --json --only d/a --on-conflict skip -C out d/all.zip").json();
    assert_eq!(taken["left_out"], json!({"already-there": 1, "not-selected": 3}));
}

#[test]
fn a_pattern_that_matches_nothing_is_reported() {
    let sandbox = Sandbox::new();
    sandbox.write("a.zip", craft::zip(&[stored("a.txt", "1")])).write("b.tar", craft::tar(&[(b'0', b"b.txt", b"2")]));
    sandbox.run("extract -C one --only a.txt --only b.text a.zip").exits(3).says("matches “b.text”");
    sandbox.ok("extract -C two --only a.txt --only b.txt a.zip b.tar");
    assert_eq!(sandbox.files("two"), ["a.txt", "b.txt"]);
    sandbox.run("extract -C - --only a.txt --only c.txt a.zip b.tar").exits(3).says("matches “c.txt”");
    sandbox.ok("create -o c.zip --exclude *.key two").says("Nothing matches “*.key”");
}

#[test]
fn only_takes_what_exclude_leaves_out() {
    let sandbox = Sandbox::new();
    let all = ["d/Photo.JPG", "d/a[1].txt", "d/cafe\u{301}/menu", "d/sub/deep/key", "d/\u{fc}ber"];
    for path in all {
        sandbox.write(path, "1");
    }
    sandbox.shell("tar cf all.tar d");
    for (number, typed) in
        ["*.jpg", "a[1].txt", "caf\u{e9}", "./d/sub/", "deep/key", "u\u{308}ber", "D/SUB"].iter().enumerate()
    {
        sandbox.ok(&format!("extract -C only{number} --only {typed} all.tar"));
        sandbox.ok(&format!("create -o {number}.tar --exclude {typed} d"));
        sandbox.shell(&format!("mkdir rest{number}; tar xf {number}.tar -C rest{number}"));
        let mut found = sandbox.files(&format!("only{number}"));
        assert_eq!(found.len(), 1, "{typed}");
        found.extend(sandbox.files(&format!("rest{number}")));
        found.sort();
        assert_eq!(found, all, "{typed}");
    }
}

#[test]
fn exclude_takes_a_path_as_it_is_on_disk() {
    let sandbox = Sandbox::new();
    sandbox.write("home/project/config/secret", "1").write("home/project/main.c", "2").shell("ln -s home way");
    for line in [
        r#""$PACKHORSE" create --force -o a.zip home/project --exclude home/project/config"#,
        r#""$PACKHORSE" create --force -o a.zip way/project --exclude "$PWD/way/project/*/secret""#,
        r#"cd home/project; "$PACKHORSE" create --force -o ../../a.zip . --exclude ./config/secret"#,
        r#"cd home/project/config; "$PACKHORSE" create --force -o ../../../a.zip .. --exclude ../config/secret"#,
    ] {
        assert_eq!(sandbox.shell(line).stderr, "");
        let listed = sandbox.listed("a.zip").join(" ");
        assert!(listed.contains("main.c") && !listed.contains("secret"), "{line}");
    }
}

#[test]
#[cfg(not(target_os = "macos"))]
fn standard_output_gets_what_a_folder_would() {
    let sandbox = Sandbox::new();
    let entries: [(u8, &[u8], &[u8]); 6] = [
        (b'0', b"a", b"old,"),
        (b'0', b"._a", APPLE_DOUBLE),
        (b'0', b"b", b"second,"),
        (b'1', b"c", b"b"),
        (b'0', b"._b", b"mine,"),
        (b'0', b"a", b"new"),
    ];
    sandbox.write("a.tgz", craft::gzip(&craft::tar(&entries)));
    sandbox.ok("extract -C out a.tgz").says("1 older version");
    let on_disk = ["b", "c", "._b", "a"].map(|name| sandbox.read(&format!("out/{name}"))).concat();
    assert_eq!(on_disk, b"second,second,mine,new");
    assert_eq!(sandbox.ok("extract -C - a.tgz").stdout, on_disk);
    assert_eq!(sandbox.ok("extract -C - --only c a.tgz").stdout, b"second,");
    sandbox.write("b.zip", craft::zip(&[Member { crc: 1, ..stored("bad", "1") }, stored("fine", "2")]));
    assert!(sandbox.run("extract -C - b.zip").exits(3).says("bad: damaged").stdout.ends_with(b"2"));
}

#[test]
#[cfg(not(target_os = "macos"))]
fn only_appledouble_content_makes_a_companion() {
    let sandbox = Sandbox::new();
    let files = [
        ("a", &b"1"[..]),
        ("._a", APPLE_DOUBLE),
        ("b", b"2"),
        ("._b", b"notes"),
        ("__MACOSX/._a", APPLE_DOUBLE),
        ("__MACOSX/mine", b"3"),
    ];
    for (name, content) in files {
        sandbox.write(&format!("d/{name}"), content);
    }
    for format in ["zip", "7z", "tar.gz"] {
        sandbox.ok(&format!("create --keep-junk -o a.{format} d"));
        sandbox.ok(&format!("extract -C {format} a.{format}")).says("2 companion files");
        let kept = ["d/._b", "d/__MACOSX/mine", "d/a", "d/b"];
        assert_eq!(sandbox.files(format), kept);
        assert_eq!(sandbox.listed(&format!("a.{format}"))[1..], kept);
    }
}

#[test]
fn a_source_that_has_no_data_to_give_fails() {
    let sandbox = Sandbox::new();
    sandbox.write("f", "1").shell("ln -s nowhere dangling; mkfifo pipe; ln -s pipe to-pipe");
    sandbox.run("create -o a.zip dangling").exits(1).says("dangling: cannot be read: no such file");
    sandbox.run("create -o a.zip to-pipe").exits(1).says("device, pipe or socket");
    sandbox.try_shell(r#"echo data | "$PACKHORSE" create -o a.zip /dev/stdin"#).exits(1);
    sandbox.run("create -o a.zip f dangling").exits(3);
    assert_eq!(sandbox.listed("a.zip"), ["f"]);
}

#[test]
fn each_path_gets_an_archive_under_its_own_name() {
    let sandbox = Sandbox::new();
    sandbox.write("a/x.log", "1").write("b/x.log", "2").ok("create --each --format gz a/x.log b/x.log");
    assert_eq!(sandbox.files("."), ["a/x.log", "a/x.log.gz", "b/x.log", "b/x.log.gz"]);
    sandbox.ok("create --each --format gz -o gz a/x.log b/x.log");
    assert_eq!(sandbox.files("gz"), ["x (2).log.gz", "x.log.gz"]);
    sandbox.write("a/sub/f", "3").ok("create --each -o out a a/sub a");
    assert_eq!(sandbox.files("out"), ["a.zip", "sub.zip"]);
}

#[test]
fn verified_is_said_only_of_content_that_something_checked() {
    let sandbox = Sandbox::new();
    let tar = craft::tar(&[(b'0', b"f", b"1")]);
    sandbox.write("new", "2").write("a.tar", &tar).write("a.tgz", craft::gzip(&tar));
    sandbox.write("stray.tgz", [craft::gzip(&tar), b"stray".to_vec()].concat());
    sandbox.write("sound.zip", craft::zip(&[stored("f", "1")]));
    sandbox.write("bad.zip", craft::zip(&[Member { crc: 1, ..stored("f", "1") }]));
    for (command, is_verified) in [
        ("test a.tgz", true),
        ("test a.tar", false),
        ("test stray.tgz", false),
        ("test a.tgz a.tar", false),
        ("convert -o b.zip stray.tgz", false),
        ("create -o b.tar new", true),
        ("add sound.zip new", true),
        ("add bad.zip new", false),
    ] {
        assert_eq!(sandbox.ok(&format!("{command} --json")).json()["verified"], is_verified, "{command}");
    }
}

#[test]
fn an_archive_that_is_overwritten_while_it_is_read_is_no_success() {
    use std::io::Read;
    let sandbox = Sandbox::new();
    let members: Vec<_> = (0..8).map(|number| stored(number.to_string(), noise(number, 400_000))).collect();
    sandbox.write("a.zip", craft::zip(&members));
    let mut child = sandbox.command(PROGRAM).args(["extract", "-C", "-", "a.zip"]).spawn().unwrap();
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    sandbox.write("a.zip", "short");
    let ended = child.wait_with_output().unwrap();
    assert!(
        !ended.status.success() && String::from_utf8_lossy(&ended.stderr).contains("changed while it was being read")
    );
}

#[test]
fn an_archive_inside_a_known_container_is_not_its_content() {
    let sandbox = Sandbox::new();
    let zip = craft::zip(&[stored("inner", "1")]);
    for start in [&b"MSWIM\0"[..], b"\x60\xea", b"!<arch>\n", b"hsqs", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"] {
        sandbox.write("box", [start, &[7; 100], &zip].concat()).run("extract -C out box").exits(1);
    }
    // Raw deflate keeps what does not shrink as it is, so the zip shows through.
    sandbox
        .write("a.zip", craft::zip(&[stored("inner", noise(1, 9000))]))
        .ok("create --format deflate -o packed a.zip");
    assert!(sandbox.ok("extract -C - packed").stdout == sandbox.read("a.zip"));
}

#[test]
fn converting_says_what_the_new_archive_cannot_hold() {
    let sandbox = Sandbox::new();
    sandbox
        .write("su", "1")
        .shell("chmod 4755 su; tar czf a.tgz --owner=bob:1000 su; zip -q c.zip su; echo remark | zip -qz c.zip");
    sandbox.ok("convert -o a.zip a.tgz").says("the owners of 1 item").says("setuid");
    assert_eq!(sandbox.ok("convert -o a.tar.xz a.tgz").stderr, "");
    sandbox.shell("gzip -dc a.tgz >before; xz -dc a.tar.xz | cmp - before");
    sandbox.ok("convert --json -o c.7z c.zip").reports("comment-lost");
    sandbox.ok("convert -o d.zip c.zip");
    assert!(sandbox.shell("unzip -z d.zip").text().contains("remark"));
}

#[test]
fn mimetype_comes_first_however_a_book_is_made() {
    let sandbox = Sandbox::new();
    sandbox.write("mimetype", "application/epub+zip").write("OEBPS/1.xhtml", prose(1, 900));
    sandbox.ok("create --format zip -o made.epub OEBPS mimetype");
    sandbox.shell("tar czf a.tgz OEBPS mimetype");
    sandbox.ok("convert --format zip -o converted.epub a.tgz");
    for book in ["made.epub", "converted.epub"] {
        assert_eq!(&sandbox.read(book)[30..58], b"mimetypeapplication/epub+zip");
        assert_eq!(sandbox.listed(book), ["mimetype", "OEBPS", "OEBPS/1.xhtml"]);
    }
}

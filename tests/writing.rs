//! Awkward things to archive, and what is left when writing stops.

use crate::support::*;

#[test]
fn an_archive_does_not_take_in_itself_or_anything_twice() {
    let sandbox = Sandbox::new();
    sandbox.write("d/a.txt", "1").write("x/same.txt", "2").write("y/same.txt", "3");
    for _ in 0..2 {
        sandbox
            .ok("create --force -o d/out.zip d d/a.txt x/same.txt y/same.txt ./x/../x/same.txt")
            .says("stored as “same (2).txt”");
        assert_eq!(sandbox.listed("d/out.zip"), ["d", "d/a.txt", "same.txt", "same (2).txt"]);
    }
}

#[test]
fn junk_is_left_out_visibly_and_reversibly() {
    let sandbox = Sandbox::new();
    for name in [".DS_Store", "sub/THUMBS.DB", "desktop.ini", ".gitignore", "._mine", "a.log", "target/x"] {
        sandbox.write(&format!("d/{name}"), "x");
    }
    sandbox.ok("create -o a.zip --exclude *.log --exclude target d").says("3 system files left out");
    assert_eq!(sandbox.listed("a.zip"), ["d", "d/._mine", "d/.gitignore", "d/sub"]);
    sandbox.ok("create -o all.zip --keep-junk d");
    assert_eq!(sandbox.listed("all.zip").len(), 10);
}

#[test]
fn each_item_can_have_an_archive_of_its_own() {
    let sandbox = Sandbox::new();
    sandbox.write("a.txt", "1").write("a.pdf", "2").write("d/b", "3");
    sandbox.ok("create --each a.txt a.pdf d");
    assert_eq!(
        ["a.zip", "a~(2).zip", "d.zip"].map(|name| sandbox.listed(name).pop().unwrap()),
        ["a.txt", "a.pdf", "d/b"]
    );
    sandbox.ok("create --each --format gz -o packed a.txt d/b");
    assert_eq!(sandbox.files("packed"), ["a.txt.gz", "b.gz"]);
}

#[test]
#[cfg(target_os = "linux")]
fn awkward_names_and_dates_are_archived_with_a_word_about_them() {
    let sandbox = Sandbox::new();
    let long = format!("{0}/{0}", "n".repeat(150));
    for name in
        ["notes 10:30.txt", "why?.txt", "CON", "a.txt", "A.txt", &long, "old", "future", r"back\slash", "e\u{301}", "é"]
    {
        sandbox.write(&format!("d/{name}"), name);
    }
    sandbox
        .shell(r"touch -t 196505050505 d/old d/nn*; touch -t 215005050505 d/future; echo latin >d/$(printf 'caf\351')");
    for format in ["zip", "tar", "7z"] {
        let ran = sandbox.ok(&format!("create -o a.{format} d")).says("stored as “café”").says("stored as “é (2)”");
        assert_eq!(ran.stderr.matches("will not work on Windows").count(), 6, "{}", ran.stderr);
        sandbox.ok(&format!("extract -C {format} a.{format}"));
        assert_eq!(sandbox.files(format).len(), 12);
        for name in ["old", "future", r"back\slash"] {
            sandbox.assert_same(&format!("{format}/d/{name}"), &format!("d/{name}"));
        }
    }
    sandbox.ok("create --json -o old.gz d/old").reports("date-lost");
}

/// Runs Packhorse bound by file permissions, which root is not.
#[cfg(target_os = "linux")]
fn unprivileged(sandbox: &Sandbox, arguments: &str) -> Ran {
    let drop_rights =
        if rustix::process::geteuid().is_root() { "setpriv --bounding-set -dac_override,-dac_read_search" } else { "" };
    sandbox.try_shell(&format!(r#"{drop_rights} "$PACKHORSE" {arguments}"#))
}

#[test]
#[cfg(target_os = "linux")]
fn what_cannot_be_read_is_named_and_the_rest_archived() {
    if !have(&["setpriv"]) {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox
        .write("d/fine", "1")
        .write("d/closed/inside", "2")
        .write("d/private", "3")
        .shell("chmod 0 d/closed d/private; mkfifo d/pipe; mkdir -m 555 sealed");
    let _socket = std::os::unix::net::UnixListener::bind(sandbox.path("d/socket")).unwrap();
    for format in ["zip", "tar.gz", "7z"] {
        let ran = unprivileged(&sandbox, &format!("create --trash -o a.{format} d")).exits(3);
        ran.says("closed: cannot be read: permission denied")
            .says("private: cannot be read")
            .says("pipe: left out")
            .says("socket: left out")
            .says("originals were kept");
        assert_eq!(sandbox.listed(&format!("a.{format}")), ["d", "d/fine"]);
    }
    unprivileged(&sandbox, "create -o sealed/a.zip d/fine")
        .exits(1)
        .says("sealed/a.zip: cannot be written: permission denied");
    unprivileged(&sandbox, "extract -C sealed a.zip").exits(1).says("sealed: cannot be written: permission denied");
    sandbox.shell("chmod 700 d/closed");
}

#[test]
#[cfg(target_os = "linux")]
fn a_stopped_job_leaves_the_old_file_and_nothing_else() {
    use rustix::process::{Pid, Signal, kill_process};
    let sandbox = Sandbox::new();
    sandbox.write("out/huge.zip", "old").write("out/zeros", "old").shell("truncate -s 200G huge");
    sandbox.write("zeros.gz", crate::craft::gzip(&vec![0; 8 << 20]).repeat(2000));
    for arguments in ["create --force -o out/huge.zip huge", "extract -C out --on-conflict replace zeros.gz"] {
        for (signal, code) in [(Signal::INT, Some(130)), (Signal::TERM, Some(130)), (Signal::KILL, None)] {
            let mut child = sandbox.command(PROGRAM).args(arguments.split(' ')).spawn().unwrap();
            let has_written = |io: String| io.lines().any(|line| line.starts_with("wchar:") && line.len() > 12);
            while !has_written(std::fs::read_to_string(format!("/proc/{}/io", child.id())).unwrap()) {
                std::thread::sleep(std::time::Duration::from_millis(2));
            }
            kill_process(Pid::from_child(&child), signal).unwrap();
            assert_eq!(child.wait().unwrap().code(), code);
            assert_eq!(sandbox.path("out").read_dir().unwrap().count(), 2);
            assert!(files_in(&sandbox.path("out")).values().all(|content| content == b"old"));
        }
    }
}

#[test]
#[cfg(unix)]
fn replacing_follows_a_link_and_spares_a_pipe() {
    let sandbox = Sandbox::new();
    sandbox.write("a", "1").write("real.zip", "old").shell("ln -s real.zip link.zip; mkfifo pipe.zip");
    sandbox.ok("create --force -o link.zip a");
    assert!(sandbox.path("link.zip").is_symlink() && sandbox.listed("real.zip") == ["a"]);
    sandbox.run("create --force -o pipe.zip a").exits(1).says("pipe.zip: cannot be replaced");
    sandbox.shell("test -p pipe.zip");
}

#[test]
#[cfg(unix)]
fn replacing_an_archive_keeps_it_private() {
    let sandbox = Sandbox::new();
    sandbox.write("a", "1").write("a.zip", "old").shell("chmod 600 a.zip a");
    sandbox.ok("create --force -o a.zip a");
    sandbox.ok("create -o a.gz a");
    assert_eq!(["a.zip", "a.gz"].map(|name| mode(&sandbox.path(name))), [0o600; 2]);
}

#[test]
fn a_set_of_too_many_parts_is_refused_and_leaves_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write("f", noise(1, 20_000)).run("create --json --split 2 -o a.zip f").exits(1).reports("too-many-parts");
    assert_eq!(sandbox.files("."), ["f"]);
}

#[test]
fn small_files_that_are_read_ahead_keep_their_order_and_content() {
    let sandbox = Sandbox::new();
    for number in 0..700 {
        let len = [0, 40, 3000][number % 3] + if number % 199 == 1 { number * 3000 } else { 0 };
        sandbox.write(&format!("d/{number:03}"), prose(number as u64, len));
    }
    sandbox.ok("create --threads 1 -o one.tar d");
    sandbox.ok("create --threads 5 -o five.tar d");
    assert!(sandbox.read("one.tar") == sandbox.read("five.tar") && sandbox.listed("five.tar").is_sorted());
    sandbox.ok("extract -C out five.tar");
    sandbox.assert_same("out/d", "d");
}

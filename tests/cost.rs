//! Jobs need few open files and little room, and outlive their terminal under `nohup`. `benches/peers` times them.

use std::io::Write;
use std::process::Stdio;

use crate::craft::{self, stored};
use crate::support::*;

#[test]
fn a_few_open_files_are_enough() {
    let sandbox = Sandbox::new();
    sandbox.shell(
        "mkdir s; cd s; for n in $(seq 150); do mkdir $n; echo $n >$n/f; ln $n/f $n/g; done; cd ..; tar czf a.tgz s",
    );
    for command in [
        "extract -C out a.tgz",
        "extract -C - a.tgz",
        "create --split 200 -o set.zip s",
        "extract -C again set.zip.*",
        "convert -o a.7z a.tgz",
        "create --each -o each s/*",
    ] {
        sandbox.shell(&format!(r#"ulimit -n 48; "$PACKHORSE" {command} -q --threads 2"#));
    }
    assert_eq!(["out", "again", "each"].map(|folder| sandbox.files(folder).len()), [300, 300, 150]);
}

#[test]
fn a_link_that_cannot_be_judged_for_want_of_handles_is_neither_made_nor_blamed() {
    let sandbox = Sandbox::new();
    sandbox.write("t/a/b/file", "content");
    sandbox.shell("ln -s ../b/file t/a/b/inside; ln -s door/passwd t/a/b/outside; tar cf a.tar t");
    for limit in 8..24 {
        sandbox.shell("rm -rf out; mkdir -p out/t/a/b; ln -s /etc out/t/a/b/door");
        let ran = sandbox.try_shell(&format!(r#"ulimit -n {limit}; "$PACKHORSE" extract --json -C out a.tar"#));
        assert!(!sandbox.path("out/t/a/b/outside").is_symlink(), "{limit}");
        for problem in ran.json()["problems"].as_array().unwrap() {
            assert!(problem["code"] != "link-outside" || problem["file"] == "t/a/b/outside", "{limit}: {problem}");
        }
    }
    assert_eq!(sandbox.read("out/t/a/b/inside"), b"content");
}

#[test]
fn many_entries_of_one_name_are_all_kept() {
    let sandbox = Sandbox::new();
    let members: Vec<_> = (1..=300).map(|number| stored("a.png", number.to_string())).collect();
    sandbox.write("a.zip", craft::zip(&members)).ok("extract -q -C out a.zip");
    assert!(sandbox.files("out").len() == 300 && sandbox.read("out/a (300).png") == b"300");
}

#[test]
fn a_file_that_is_skipped_needs_no_room() {
    let sandbox = Sandbox::new();
    sandbox.write("large", noise(1, 300_000)).write("small", "1");
    for archive in ["a.zip", "a.tar.gz"] {
        sandbox.ok(&format!("create -o {archive} large small"));
        sandbox.shell(&format!(r#"rm small; ulimit -f 100; "$PACKHORSE" extract -C . --on-conflict skip {archive}"#));
        assert_eq!(sandbox.read("small"), b"1");
    }
}

#[test]
fn many_large_damaged_files_are_each_left_out() {
    let sandbox = Sandbox::new();
    let damaged =
        (0..6).map(|number| craft::Member { crc: 1, ..craft::deflated(&number.to_string(), &vec![7; 1_500_000]) });
    let members: Vec<_> = damaged.chain([craft::deflated("fine", &vec![8; 1_500_000])]).collect();
    let converted =
        sandbox.write("a.zip", craft::zip(&members)).run("convert --json -o b.tar.gz a.zip").exits(3).json();
    assert_eq!(converted["problems"].as_array().unwrap().len(), 6);
    assert!(sandbox.shell("tar xOf b.tar.gz").stdout == vec![8; 1_500_000]);
}

#[test]
fn a_hang_up_stops_a_job_unless_it_runs_under_nohup() {
    let sandbox = Sandbox::new();
    for (starter, code) in [("nohup", 0), ("env", 130)] {
        let mut command = sandbox.command(starter);
        if starter == "env" {
            command.arg("--default-signal=HUP");
        }
        let mut child =
            command.args([PROGRAM, "create", "--force", "-o", "a.tar", "-"]).stdin(Stdio::piped()).spawn().unwrap();
        // More than a pipe holds, so the job is running when this returns.
        child.stdin.as_mut().unwrap().write_all(&vec![0; 300_000]).unwrap();
        sandbox.shell(&format!("kill -HUP {}", child.id()));
        let input = child.stdin.take().filter(|_| code != 0);
        assert_eq!(child.wait().unwrap().code(), Some(code));
        drop(input);
    }
}

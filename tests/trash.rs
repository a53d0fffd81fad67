//! What goes to the trash after a job, and what stays.

use crate::craft::{self, Member, stored};
use crate::support::*;

#[test]
fn a_failed_write_keeps_the_originals_out_of_the_trash() {
    let sandbox = Sandbox::new();
    sandbox.write("d/big", noise(1, 900_000)).write("a.zip", "old");
    sandbox
        .try_shell(r#"ulimit -f 100; "$PACKHORSE" create --force --trash -o a.zip d"#)
        .exits(1)
        .says("a.zip: cannot be written");
    assert_eq!((sandbox.files("."), sandbox.read("a.zip")), (vec!["a.zip".into(), "d/big".into()], b"old".to_vec()));
}

#[test]
fn only_what_is_safely_elsewhere_goes_to_the_trash() {
    let sandbox = Sandbox::new();
    sandbox.write("d/a", "1").write("d/sub/b", "2").write("d/kept.log", "3").write("whole/c", "4");
    sandbox.ok("create --trash --exclude *.log -o d/a.zip d whole").says("was kept");
    assert_eq!(sandbox.files("d"), ["a.zip", "kept.log"]);
    assert_eq!(sandbox.files(".home/Trash/files"), ["a", "sub/b", "whole/c"]);
    sandbox.ok("extract --trash -C part --only whole d/a.zip").says("kept, because not all");
    sandbox.ok("extract --trash -C part --on-conflict skip d/a.zip").says("kept, because not all");
    sandbox.ok("extract --trash -C out d/a.zip");
    assert!(sandbox.files("d") == ["kept.log"] && sandbox.path(".home/Trash/files/a.zip").exists());
}

#[test]
fn an_archive_stays_unless_its_checksums_passed() {
    let sandbox = Sandbox::new();
    sandbox.write("a.zip", craft::zip(&[stored("fine", "1"), Member { crc: 1, ..stored("bad", "2") }]));
    sandbox.run("extract --trash -C out a.zip").exits(3).says("kept, because not all");
    sandbox.write("a.tar", craft::tar(&[(b'0', b"file", b"1")]));
    sandbox.ok("extract --trash -C out a.tar").says("kept, because it has no checksums");
    assert!(sandbox.path("a.zip").exists() && sandbox.path("a.tar").exists());
}

#[test]
fn a_file_stays_if_its_archive_went_to_standard_output() {
    let sandbox = Sandbox::new();
    sandbox.write("a", "1").ok("create --trash --format gz -o - a").says("originals were kept");
    assert_eq!(sandbox.files("."), ["a"]);
}

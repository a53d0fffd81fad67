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
    let made = sandbox.ok("create --trash --exclude *.log -o d/a.zip d whole").says("was kept");
    assert!(made.text().contains("3 originals moved to the trash"));
    assert_eq!(sandbox.files("d"), ["a.zip", "kept.log"]);
    assert_eq!(sandbox.files(".home/Trash/files"), ["a", "sub/b", "whole/c"]);
    sandbox.ok("extract --trash -C part --only whole d/a.zip").says("kept, because not all");
    sandbox.ok("extract --trash -C part --on-conflict skip d/a.zip").says("kept, because not all");
    assert_eq!(sandbox.ok("extract --json --trash -C out d/a.zip").json()["trashed"], 1);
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

#[test]
fn a_folder_goes_whole_with_its_system_files_and_can_be_restored() {
    let sandbox = Sandbox::new();
    for round in ["my thesis", "my thesis (2)"] {
        sandbox.write("my thesis/one", "1").write("my thesis/.DS_Store", "2").write("my thesis/sub/Thumbs.db", "3");
        sandbox.write("twin", "4").shell("ln -f twin 'my thesis/two'");
        sandbox.ok("create --force --trash -o a.zip twin my~thesis");
        assert_eq!(sandbox.files(&format!(".home/Trash/files/{round}")), [".DS_Store", "one", "sub/Thumbs.db", "two"]);
        let record = String::from_utf8(sandbox.read(&format!(".home/Trash/info/{round}.trashinfo"))).unwrap();
        assert!(
            record.starts_with("[Trash Info]\nPath=/") && record.contains("/my%20thesis\nDeletionDate=20"),
            "{record}"
        );
        assert!(!sandbox.path("twin").exists());
    }
}

#[test]
fn an_archive_stays_if_its_file_holds_more_than_was_extracted() {
    let sandbox = Sandbox::new();
    let zip = craft::zip(&[stored("f", "1")]);
    let tar = craft::tar(&[(b'0', b"f", b"old"), (b'0', b"f", b"new")]);
    let cases = [
        ([&b"%PDF-1.4 a letter"[..], &zip].concat(), "holds more than the archive"),
        ([&zip[..], b"and a letter"].concat(), "holds more than the archive"),
        ([craft::gzip(b"1"), b"and a letter".to_vec()].concat(), "holds more than the archive"),
        (craft::gzip(&tar), "older versions"),
        (craft::gzip(&tar[..1024]), "no end mark"),
    ];
    for (bytes, why) in cases {
        sandbox.write("a", bytes).ok("extract --trash -C out a").says("kept, because").says(why);
        assert!(sandbox.path("a").exists());
    }
}

#[test]
fn on_another_disk_the_originals_go_to_its_own_trash_or_stay() {
    let sandbox = Sandbox::new();
    if !is_root() || sandbox.try_shell("unshare -m true").code != 0 {
        return;
    }
    let on_new_disk = |prepare: &str| {
        let job = r#""$PACKHORSE" create -q --force --trash -o a.zip m/d || echo "exit $?"; find m -type f | sort"#;
        sandbox
            .shell(&format!(
                "mkdir -p m; unshare -m sh -ec 'mount -t tmpfs tmpfs m; mkdir m/d; : >m/d/f; {prepare}; {job}'"
            ))
            .text()
    };
    assert_eq!(on_new_disk(":"), "m/.Trash-0/files/d/f\nm/.Trash-0/info/d.trashinfo\n");
    assert_eq!(on_new_disk("ln -s .. m/.Trash-0"), "exit 3\nm/d/f\n");
}

#[test]
fn what_came_from_a_trashed_archive_is_not_replaced_by_the_next() {
    let sandbox = Sandbox::new();
    sandbox.write("a.zip", craft::zip(&[stored("f", "A")])).write("b.zip", craft::zip(&[stored("f", "B")]));
    sandbox.write("out/f", "old").ok("extract --trash --on-conflict replace -C out a.zip b.zip");
    assert_eq!([sandbox.read("out/f"), sandbox.read("out/f (2)")], [b"A", b"B"]);
    sandbox.write("stays.tar", craft::tar(&[(b'0', b"f", b"C")])).write("d.zip", craft::zip(&[stored("f", "D")]));
    sandbox.ok("extract --trash --on-conflict replace -C out stays.tar d.zip");
    assert_eq!(sandbox.read("out/f"), b"D");
}

#[test]
fn a_link_that_was_named_stays_with_what_it_points_to() {
    let sandbox = Sandbox::new();
    sandbox.write("d/f", "1").shell("ln -s d link; ln -s a.zip link.zip");
    sandbox.ok("create --trash -o a.zip link").says("link: it is a link");
    sandbox.ok("extract --trash -C out link.zip").says("link.zip: it is a link");
    assert!(["link/f", "link.zip"].iter().all(|name| sandbox.path(name).exists()));
}

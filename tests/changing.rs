//! Adding, removing, renaming and converting.

use crate::craft::{self, Member, deflated, stored};
use crate::support::*;

#[test]
fn every_container_can_be_added_to_removed_from_and_renamed_in() {
    for format in ["zip", "tar.gz", "7z", "tar"] {
        let sandbox = Sandbox::new();
        sandbox
            .write("d/a", "1")
            .write("d/sub/b", "2")
            .write("d/[x]", "3")
            .write("d/x", "4")
            .write("new/d/a", "newer")
            .write("new/e", "5");
        sandbox.ok(&format!("create -o a.{format} d"));
        sandbox.ok(&format!("add a.{format} new/d new/e")).says("d/a: replaced");
        sandbox.ok(&format!("add --on-conflict keep-both a.{format} new/e"));
        sandbox.ok(&format!("rename a.{format} d/sub d/写真"));
        sandbox.ok(&format!("remove a.{format} d/[x]"));
        let before = sandbox.read(&format!("a.{format}"));
        for refused in [
            "remove @ d/a absent",
            "rename @ absent z",
            "rename @ d/a e",
            "rename @ d/a ../a",
            "rename @ d/a e/below",
            "add @ absent",
        ] {
            sandbox.run(&refused.replace('@', &format!("a.{format}"))).exits(1);
        }
        assert!(sandbox.read(&format!("a.{format}")) == before);
        sandbox.ok(&format!("extract -C out a.{format}"));
        assert_eq!(
            (sandbox.files("out").join(" "), sandbox.read("out/d/a")),
            ("d/a d/x d/写真/b e e (2)".into(), b"newer".to_vec())
        );
        sandbox.ok(&format!("remove a.{format} *"));
        assert!(sandbox.listed(&format!("a.{format}")).is_empty());
    }
}

#[test]
fn untouched_zip_entries_keep_their_very_bytes() {
    let sandbox = Sandbox::new();
    let odd = Member {
        name: b"M\x81ller".to_vec(),
        extra: b"\x99\x99\x02\0hi".to_vec(),
        method: 97,
        ..deflated("", &prose(1, 900))
    };
    let mut archive = [b"MZ stub".to_vec(), craft::zip(&[odd.clone(), stored("gone", "x")])].concat();
    archive.splice(archive.len() - 2.., *b"\x05\0hello");
    sandbox.write("a.zip", &archive).ok("remove a.zip gone");
    let changed = sandbox.read("a.zip");
    let kept = 7 + 30 + odd.name.len() + odd.extra.len() + odd.packed.len();
    assert!(changed[..kept] == archive[..kept] && changed.ends_with(b"hello"));
    assert_eq!(sandbox.listed("a.zip"), ["Müller"]);
}

#[test]
#[cfg(unix)]
fn encrypted_entries_stay_encrypted_and_new_ones_join_them() {
    if !have(&["zip", "unzip", "7zz"]) {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox
        .write("a", prose(1, 900))
        .write("b", "2")
        .write("c", "3")
        .write("key", "secret")
        .shell("zip -P secret a.zip a b; 7zz a -psecret -mhe a.7z a b");
    sandbox.ok("rename a.zip a renamed");
    sandbox.shell("unzip -P secret -p a.zip renamed | cmp - a");
    for archive in ["a.zip", "a.7z"] {
        sandbox.run(&format!("add --json {archive} c")).exits(1).reports("password-needed");
        sandbox.ok(&format!("add --password-file key {archive} c"));
        sandbox.shell(&format!("7zz t -psecret {archive}; ! 7zz t -pnope {archive} c"));
    }
    sandbox.run("list a.7z").exits(1);
}

#[test]
fn an_archive_that_cannot_be_carried_over_whole_is_not_changed() {
    let sandbox = Sandbox::new();
    let zip = craft::zip(&[stored("a", "1"), stored("b", "2")]);
    sandbox
        .write("cut.zip", &zip[..zip.len() - 30])
        .write("cut.tar", &craft::tar(&[(b'0', b"a", b"1"), (b'0', b"b", b"2")])[..1100])
        .write("a.gz", craft::gzip(b"1"));
    let before = files_in(&sandbox.path("."));
    sandbox.run("remove cut.zip a").exits(1).says("damaged");
    sandbox.run("remove cut.tar a").exits(1).says("not changed");
    sandbox.run("rename --json a.gz a b").exits(1).reports("format-holds-one-file");
    sandbox.run("convert --force -o cut.zip cut.zip").exits(1).says("not replaced");
    assert!(files_in(&sandbox.path(".")) == before);
}

#[test]
fn a_tree_survives_conversion_through_every_container() {
    let sandbox = Sandbox::with_tree();
    sandbox.ok("create -o a.zip tree");
    let chain = ["a.zip", "b.tar.gz", "c.7z", "d.tar.zst", "e.tar", "f.zip"];
    for pair in chain.windows(2) {
        let report = sandbox.ok(&format!("convert --json --level fast -o {} {}", pair[1], pair[0])).json();
        assert_eq!(
            [&report["packed_before"], &report["packed"]],
            [sandbox.read(pair[0]).len(), sandbox.read(pair[1]).len()]
        );
    }
    sandbox.ok("extract -C out f.zip");
    sandbox.assert_same("out/tree", "tree");
    sandbox.run("convert --json -o a.gz a.zip").exits(1).reports("format-holds-one-file");
    sandbox.ok("create -o one.gz tree/large.bin");
    sandbox.ok("convert -o one.zip one.gz");
    sandbox.ok("convert -o one.zst one.zip");
    assert!(sandbox.ok("extract -C - one.zst").stdout == sandbox.read("tree/large.bin"));
}

#[test]
fn conversion_says_what_the_target_cannot_hold() {
    let sandbox = Sandbox::new();
    sandbox.write("a.tar", craft::tar(&[(b'0', b"a", b"1"), (b'1', b"twin", b"a"), (b'6', b"pipe", b"")]));
    sandbox.run("convert -o a.zip a.tar").exits(3).says("cannot hold hard links").says("pipe: left out");
    assert_eq!(sandbox.ok("extract -C - a.zip").text(), "11");
    let damaged = Member { crc: 1, ..stored("damaged", noise(1, 1_500_000)) };
    sandbox.write("b.zip", craft::zip(&[stored("same", "1"), damaged, stored("same", "2")]));
    sandbox.run("convert -o b.tar b.zip").exits(3).says("damaged: damaged: its checksum");
    assert_eq!(sandbox.listed("b.tar"), ["same", "same (2)"]);
}

#[test]
fn conversion_never_drops_a_password_unasked() {
    let sandbox = Sandbox::new();
    sandbox.write("a", "1").write("key", "secret").write("other", "new").ok("create -o a.zip --password-file key a");
    sandbox.run("convert --json --password-file key -o a.tar.gz a.zip").exits(1).reports("password-would-be-lost");
    sandbox.ok("convert --json --password-file key -o same.7z a.zip").reports("password-kept");
    sandbox.run("test --json same.7z").exits(1).reports("password-needed");
    sandbox.ok("convert --password-file key --new-password-file other -o other.zip same.7z");
    sandbox
        .ok("convert --json --password-file other --remove-password -o open.tar.gz other.zip")
        .reports("password-removed");
    assert_eq!(sandbox.ok("extract -C - open.tar.gz").text(), "1");
}

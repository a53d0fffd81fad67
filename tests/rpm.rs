//! Packages as `rpmbuild` builds them.

use std::os::unix::fs::MetadataExt;

use crate::support::{Sandbox, have, may_take_long, prose};

/// It packs the folder `tree`, and owns one file that it does not hold.
const SPEC: &str = "\
Name: a\nVersion: 1\nRelease: 1\nSummary: a\nLicense: MIT\nBuildArch: noarch\nAutoReqProv: no\nSource0: notes.txt\n\
%global __os_install_post %{nil}\n%global _build_id_links none\n\
%description\na\n\
%install\ncp -a %{_sourcedir} %{buildroot}/tree\ntouch %{buildroot}/log\n\
%post\ntrue\n\
%files\n/tree\n%ghost /log\n";

/// Leaves `a.rpm` and `a.src.rpm`.
fn build(sandbox: &Sandbox, payload: &str) {
    sandbox.write("a.spec", SPEC).shell(&format!(
        "rpmbuild --quiet -ba --nodeps a.spec --dbpath $PWD/db -D \"_topdir $PWD/top\" -D \"_tmppath $PWD\" \
         -D \"_sourcedir $PWD/tree\" -D '_binary_payload {payload}'; mv top/RPMS/*/*.rpm a.rpm; mv top/SRPMS/*.rpm a.src.rpm"
    ));
}

fn small_tree() -> Sandbox {
    let sandbox = Sandbox::with_tree();
    sandbox
        .shell("rm tree/large.bin; ln tree/notes.txt tree/a; ln tree/notes.txt tree/z; ln tree/empty.txt tree/nothing");
    sandbox
}

#[test]
fn every_payload_gives_back_the_tree_with_its_hard_links() {
    if !have(&["rpmbuild"]) {
        return;
    }
    let sandbox = small_tree();
    for payload in ["w.ufdio", "w1.gzdio", "w1.bzdio", "w1.xzdio", "w1.lzdio", "w1.zstdio"] {
        build(&sandbox, payload);
        assert_eq!(sandbox.ok(&format!("extract --json -C {payload} a.rpm")).json()["verified"], true);
        sandbox.assert_same(&format!("{payload}/tree"), "tree");
        assert!(!sandbox.path(&format!("{payload}/log")).exists());
        assert_eq!(sandbox.path(&format!("{payload}/tree/z")).metadata().unwrap().nlink(), 3);
        for name in ["a", "z"] {
            assert!(sandbox.ok(&format!("extract -C - a.rpm --only tree/{name}")).stdout == prose(1, 20_000));
        }
    }
    sandbox.ok("extract -C source a.src.rpm");
    assert_eq!(sandbox.files("source"), ["a.spec", "notes.txt"]);
}

#[test]
fn a_listing_needs_no_payload_and_each_digest_finds_its_damage() {
    if !have(&["rpmbuild"]) {
        return;
    }
    let sandbox = small_tree();
    build(&sandbox, "w.ufdio");
    let sound = sandbox.read("a.rpm");
    let find = |bytes: &[u8]| memchr::memmem::find(&sound, bytes).unwrap();
    let change = |at: usize| {
        let mut changed = sound.clone();
        changed[at] ^= 1;
        sandbox.write("changed.rpm", changed);
    };
    sandbox.write("cut.rpm", &sound[..find(b"070701") + 6]);
    assert_eq!(sandbox.listed("cut.rpm"), sandbox.listed("a.rpm"));
    assert_ne!(sandbox.run("test --json cut.rpm").reports("damaged-cut-short").code, 0);

    change(find(b"run.sh"));
    sandbox.run("list changed.rpm").exits(1);

    change(find(b"#!/bin/sh\n"));
    assert_ne!(sandbox.run("extract -C out changed.rpm").says("run.sh").code, 0);
    assert!(!sandbox.path("out/tree/run.sh").exists());
    assert_eq!(sandbox.read("out/tree/z"), prose(1, 20_000));

    // The padding after the trailer's name, which only the digest of the payload covers.
    change(sound.len() - 1);
    assert_ne!(sandbox.run("test changed.rpm").code, 0);
}

#[test]
fn a_package_is_not_trashed_after_extraction() {
    if !have(&["rpmbuild"]) {
        return;
    }
    let sandbox = Sandbox::new();
    build(sandbox.write("tree/notes.txt", "a"), "w1.gzdio");
    sandbox.run("extract --json --trash -C out a.rpm").reports("more-than-files");
    assert!(sandbox.path("a.rpm").exists() && sandbox.path("out/tree/notes.txt").exists());
}

/// rpm 4 strips its cpio only for such a file.
#[test]
fn a_package_with_a_file_of_4_gib_is_read() {
    if !may_take_long() || !have(&["rpmbuild"]) {
        return;
    }
    let sandbox = small_tree();
    sandbox.shell("truncate -s 4G tree/huge");
    build(&sandbox, "w1.zstdio");
    assert_eq!(sandbox.ok("test --json a.rpm").json()["verified"], true);
    assert!(sandbox.ok("extract -C - a.rpm --only tree/a").stdout == prose(1, 20_000));
}

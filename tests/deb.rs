//! Packages as `dpkg-deb` builds them, with `dpkg-deb -R` as the judge.

use std::os::unix::fs::MetadataExt;

use crate::support::{Sandbox, have};

const CONTROL: &str = "Package: a\nVersion: 1\nArchitecture: all\nMaintainer: A <a@example.org>\nDescription: a\n";

fn with_package_tree() -> Sandbox {
    let sandbox = Sandbox::with_tree();
    sandbox.write("tree/DEBIAN/control", CONTROL).write("tree/DEBIAN/postinst", "#!/bin/sh\n");
    sandbox.shell("rm tree/large.bin; ln tree/notes.txt tree/twin; chmod 755 tree/DEBIAN tree/DEBIAN/postinst");
    sandbox
}

#[test]
fn a_package_comes_out_as_from_dpkg_deb_in_every_codec() {
    if !have(&["dpkg-deb"]) {
        return;
    }
    let sandbox = with_package_tree();
    for codec in ["none", "gzip", "xz", "zstd"] {
        sandbox.shell(&format!("dpkg-deb -Z{codec} -z1 -b tree {codec}.deb; dpkg-deb -R {codec}.deb {codec}-judge"));
        let ran = sandbox.ok(&format!("extract --json -C {codec} {codec}.deb"));
        assert_eq!(ran.json()["verified"], codec != "none");
        sandbox.shell(&format!("touch -r {codec}-judge {codec}"));
        sandbox.assert_same(codec, &format!("{codec}-judge"));
        assert_eq!(sandbox.path(&format!("{codec}/twin")).metadata().unwrap().nlink(), 2);
        assert_eq!(sandbox.ok(&format!("extract -C - {codec}.deb --only DEBIAN/control")).text(), CONTROL);
    }
}

#[test]
fn the_tars_may_differ_in_codec_and_order_and_a_signature_is_noted() {
    if !have(&["dpkg-deb", "ar", "bzip2", "xz"]) {
        return;
    }
    let sandbox = with_package_tree();
    sandbox
        .write("_gpgorigin", "signed")
        .shell("dpkg-deb -Znone -b tree a.deb; ar x a.deb; bzip2 control.tar; xz -1 -F lzma data.tar");
    sandbox.shell("ar qc a.ipk debian-binary data.tar.lzma control.tar.bz2 _gpgorigin");
    sandbox.ok("extract --json -C out a.ipk").reports("bytes-between");
    assert_eq!(sandbox.files("out"), sandbox.files("tree"));
    sandbox.shell("echo stray >> a.deb");
    sandbox.ok("test --json a.deb").reports("bytes-after");
}

#[test]
fn a_package_without_its_data_or_of_another_version_is_no_success() {
    if !have(&["dpkg-deb", "ar"]) {
        return;
    }
    let sandbox = with_package_tree();
    sandbox.shell("dpkg-deb -Zgzip -b tree a.deb; ar x a.deb; ar qc half.deb debian-binary control.tar.gz");
    assert_ne!(sandbox.run("extract --json -C half half.deb").reports("damaged-cut-short").code, 0);
    sandbox.shell("echo 3.0 > debian-binary; ar qc later.deb debian-binary control.tar.gz data.tar.gz");
    sandbox.run("test later.deb").exits(1).says("deb version 3");
}

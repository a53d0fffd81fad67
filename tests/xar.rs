//! xar archives as bsdtar writes them, and a few tables of contents made by hand.

use std::io::Write;
use std::os::unix::fs::MetadataExt;

use crate::support::{Sandbox, have, noise};

fn archive(toc: &str, heap: &[u8]) -> Vec<u8> {
    let xml = format!("<?xml version=\"1.0\"?><xar><toc>{toc}</toc></xar>");
    let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(xml.as_bytes()).unwrap();
    let stored = encoder.finish().unwrap();
    let lengths = [stored.len() as u64, xml.len() as u64].map(u64::to_be_bytes).concat();
    [&b"xar!\0\x1c\0\x01"[..], &lengths, &[0; 4], &stored, heap].concat()
}

#[test]
fn every_compression_and_digest_gives_back_the_tree() {
    if !have(&["bsdtar"]) {
        return;
    }
    let sandbox = Sandbox::with_tree();
    sandbox.write("tree/<a> & 'b'", "marks").shell("rm tree/large.bin; ln tree/notes.txt tree/twin");
    for (compression, digest) in
        [("gzip", "sha1"), ("bzip2", "md5"), ("xz", "sha1"), ("lzma", "sha1"), ("none", "md5"), ("none", "none")]
    {
        let options = format!("compression={compression},checksum={digest},toc-checksum={digest}");
        sandbox.shell(&format!("bsdtar -cf a.xar --format xar --options {options} tree"));
        let out = format!("{compression}-{digest}");
        assert_eq!(sandbox.ok(&format!("extract --json -C {out} a.xar")).json()["verified"], digest != "none");
        sandbox.assert_same(&format!("{out}/tree"), "tree");
        assert_eq!(sandbox.path(&format!("{out}/tree/twin")).metadata().unwrap().nlink(), 2);
    }
}

#[test]
fn the_digests_find_changed_content_and_a_changed_table() {
    if !have(&["bsdtar"]) {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write("a", noise(1, 100)).shell("bsdtar -cf a.xar --format xar --options compression=none a");
    let sound = sandbox.read("a.xar");
    let content = memchr::memmem::find(&sound, &noise(1, 100)).unwrap();
    // The digest of the table lies before the content.
    for (at, verb) in [(content, "test"), (content - 1, "list")] {
        let mut changed = sound.clone();
        changed[at] ^= 1;
        assert_ne!(sandbox.write("changed.xar", changed).run(&format!("{verb} changed.xar")).code, 0);
    }
}

#[test]
fn a_link_may_come_before_its_file_and_a_signature_is_noted() {
    let toc = "<signature style='RSA'><offset>0</offset><size>3</size></signature>\
        <file id='1'><type link='2'>hardlink</type><name>link</name></file>\
        <file id='2'><data><offset>3</offset><length>2</length><size>2</size></data>\
        <ea><name>attribute</name><offset>5</offset><length>1</length><size>9</size></ea>\
        <type link='original'>hardlink</type><name>caf&#233;</name><name>caf&#xe9;</name></file>";
    let sandbox = Sandbox::new();
    sandbox.write("a.pkg", archive(toc, b"sigab!")).ok("extract --json -C out a.pkg").reports("bytes-between");
    assert_eq!(sandbox.files("out"), ["café", "link"]);
    assert_eq!((sandbox.read("out/café"), sandbox.read("out/link")), (b"ab".into(), b"ab".into()));
}

#[test]
fn the_payload_of_a_package_opens_in_its_turn_or_is_named() {
    if !have(&["bsdtar"]) {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write("App/a", "a").shell("bsdtar -czf Payload --format odc App; bsdtar -cf a.pkg --format xar Payload");
    sandbox.shell("$PACKHORSE extract -C 1 a.pkg; $PACKHORSE extract -C 2 1/Payload; $PACKHORSE extract -C 3 2/*");
    assert_eq!(sandbox.files("3"), ["App/a"]);
    sandbox.write("Payload", b"pbzx\0\0\0\0\x01\0\0\0").run("list Payload").exits(1).says("pbzx");
}

//! cpio archives as GNU cpio and bsdtar write them, and a few made by hand.

use std::os::unix::fs::MetadataExt;

use crate::support::{Sandbox, have, noise, prose};

/// Each takes paths from standard input.
const WRITERS: [&str; 7] = [
    "cpio --quiet -o -H newc",
    "cpio --quiet -o -H crc",
    "cpio --quiet -o -H odc",
    "cpio --quiet -o -H bin",
    "bsdtar -cnf - -T - --format newc",
    "bsdtar -cnf - -T - --format odc",
    "bsdtar -cnf - -T - --format bin",
];

const FILE: u32 = 0o100_644;

/// An entry in the new ASCII format.
fn entry(name: &[u8], inode: u32, mode: u32, links: u32, content: &[u8]) -> Vec<u8> {
    let fields = [inode, mode, 0, 0, links, 1_600_000_000, content.len() as u32, 0, 0, 0, 0, name.len() as u32 + 1, 0];
    let mut bytes = format!("070701{}", fields.map(|field| format!("{field:08x}")).concat()).into_bytes();
    for field in [&[name, b"\0"].concat(), content] {
        bytes.extend(field);
        bytes.resize(bytes.len().next_multiple_of(4), 0);
    }
    bytes
}

fn archive(entries: &[Vec<u8>]) -> Vec<u8> {
    [entries.concat(), entry(b"TRAILER!!!", 0, 0, 1, b"")].concat()
}

fn inode(sandbox: &Sandbox, path: &str) -> u64 {
    sandbox.path(path).metadata().unwrap().ino()
}

#[test]
fn every_variant_gives_back_the_tree_with_its_hard_links() {
    if !have(&["cpio", "bsdtar"]) {
        return;
    }
    let sandbox = Sandbox::with_tree();
    sandbox.shell("ln tree/notes.txt tree/a; ln tree/notes.txt tree/z; ln tree/empty.txt tree/nothing");
    for (number, writer) in WRITERS.iter().enumerate() {
        sandbox.shell(&format!("find tree | sort | {writer} > packed"));
        sandbox.ok(&format!("extract -C {number} packed"));
        sandbox.assert_same(&format!("{number}/tree"), "tree");
        let [first, middle, last] =
            ["a", "notes.txt", "z"].map(|name| inode(&sandbox, &format!("{number}/tree/{name}")));
        assert!(first == middle && first == last, "{writer}");
        for name in ["a", "z"] {
            assert!(
                sandbox.ok(&format!("extract -C - packed --only tree/{name}")).stdout == prose(1, 20_000),
                "{writer}"
            );
        }
    }
}

#[test]
fn only_checksums_make_it_verified() {
    if !have(&["cpio", "bsdtar"]) {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write("a", noise(1, 3000));
    for writer in WRITERS {
        sandbox.shell(&format!("echo a | {writer} > a.cpio"));
        assert_eq!(sandbox.ok("test --json a.cpio").json()["verified"], writer.ends_with("crc"), "{writer}");
    }
    sandbox.shell("echo a | cpio --quiet -o -H crc > a.cpio");
    let mut changed = sandbox.read("a.cpio");
    changed[2000] ^= 1;
    sandbox.write("a.cpio", changed).run("test a.cpio").exits(1).says("checksum");
}

#[test]
fn the_other_byte_order_is_read_as_gnu_cpio_reads_it() {
    if !have(&["cpio"]) {
        return;
    }
    let content = prose(1, 70_000);
    let mut bytes = Vec::new();
    for (name, content) in [(&b"odd\0"[..], &content[..]), (b"TRAILER!!!\0\0", b"")] {
        let name_len = name.iter().position(|byte| *byte == 0).unwrap() as u16 + 1;
        let size = content.len() as u32;
        let words =
            [0o070_707, 1, 2, FILE as u16, 0, 0, 1, 0, 0x5f5e, 0x1000, name_len, (size >> 16) as u16, size as u16];
        bytes.extend(words.into_iter().flat_map(u16::to_be_bytes));
        bytes.extend([name, content].concat());
    }
    let sandbox = Sandbox::new();
    sandbox.write("big", bytes).ok("extract -C ours big");
    sandbox.shell("mkdir theirs; cd theirs; cpio --quiet -im < ../big");
    sandbox.assert_same("ours/odd", "theirs/odd");
    assert!(sandbox.read("ours/odd") == content);
}

#[test]
fn joined_archives_are_read_as_one_and_what_follows_them_is_noted() {
    let first = archive(&[entry(b"a", 1, FILE, 2, b"old"), entry(b"b", 2, FILE, 2, b"kept")]);
    let second = archive(&[entry(b"a", 1, FILE, 2, b"new"), entry(b"c", 2, FILE, 2, b"")]);
    let joined = [first, vec![0; 300], second, vec![0; 100]].concat();
    let sandbox = Sandbox::new();
    assert!(!sandbox.write("a.cpio", &joined).ok("extract -C out a.cpio").stderr.contains("Stray"));
    assert_eq!(["a", "b", "c"].map(|name| sandbox.read(&format!("out/{name}"))), [&b"new"[..], b"kept", b""]);
    sandbox.write("b.cpio", [&joined[..], b"and more"].concat()).ok("test b.cpio").says("Stray bytes");
}

#[test]
fn files_that_only_share_an_inode_number_keep_their_own_content() {
    let sandbox = Sandbox::new();
    sandbox.write("a.cpio", archive(&[entry(b"a", 1, FILE, 2, b"one"), entry(b"b", 1, FILE, 2, b"two")]));
    sandbox.ok("extract -C out a.cpio");
    assert_eq!([sandbox.read("out/a"), sandbox.read("out/b")], [b"one", b"two"]);
}

#[test]
fn a_link_keeps_its_content_when_its_first_name_is_taken_by_another_file() {
    let entries = [entry(b"a", 1, FILE, 2, b""), entry(b"./a", 2, FILE, 1, b"two"), entry(b"b", 1, FILE, 2, b"one")];
    let sandbox = Sandbox::new();
    sandbox.write("a.cpio", archive(&entries)).ok("extract -C out a.cpio");
    assert_eq!([sandbox.read("out/a"), sandbox.read("out/b")], [b"two", b"one"]);
}

#[test]
fn a_link_whose_content_was_cut_off_is_not_taken_for_an_empty_file() {
    let sandbox = Sandbox::new();
    sandbox.write("a.cpio", [entry(b"whole", 1, FILE, 1, b"1"), entry(b"linked", 2, FILE, 2, b"")].concat());
    sandbox.run("extract -C out a.cpio").exits(3).says("cut short");
    assert!(sandbox.path("out/whole").exists() && !sandbox.path("out/linked").exists());
}

#[test]
fn devices_are_listed_and_not_made_and_old_names_are_decoded() {
    let entries = [entry(b"console", 1, 0o020_600, 1, b""), entry(b"Gr\xfc\xdfe aus M\xfcnchen.txt", 2, FILE, 1, b"1")];
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.write("a.cpio", archive(&entries)).listed("a.cpio"), ["console", "Grüße aus München.txt"]);
    sandbox.run("extract -C out a.cpio").says("device");
    assert!(sandbox.path("out/console").symlink_metadata().is_err());
    assert_eq!(sandbox.files("out"), ["Grüße aus München.txt"]);
}

#[test]
fn a_compressed_cpio_extracts_to_the_cpio_and_a_zip_in_a_cpio_stays_a_file() {
    let sandbox = Sandbox::new();
    sandbox.write("inner", "1").ok("create -o inner.zip inner");
    let bytes = archive(&[entry(b"inner.zip", 1, FILE, 1, &sandbox.read("inner.zip"))]);
    sandbox.write("x.cpio", &bytes).shell("gzip -k x.cpio");
    sandbox.ok("extract -C out x.cpio.gz");
    assert!(sandbox.read("out/x.cpio") == bytes);
    assert_eq!(sandbox.listed("x.cpio"), ["inner.zip"]);
}

#[test]
fn text_that_begins_like_the_magic_is_no_archive() {
    Sandbox::new().write("dates", "070701,12.5\n".repeat(20)).run("list dates").exits(1).says("text file");
}

#[test]
fn a_compressed_archive_after_it_is_a_problem_and_a_tar_keeps_its_owners() {
    if !have(&["cpio"]) {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write("early", "1").write("main", "2");
    sandbox.shell(
        "echo early | cpio -o -H newc -R 1234:55 >a.cpio; (cat a.cpio; echo main | cpio -o -H newc | gzip) >initrd",
    );
    sandbox.run("extract -C out initrd").exits(3).says("goes on with a compressed archive");
    assert_eq!(sandbox.ok("convert -o a.tar a.cpio").stderr, "");
    assert!(sandbox.shell("tar tvf a.tar").text().contains("1234/55"));
}

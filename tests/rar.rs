//! rar archives are read as their format's description says.

use rars::ArchiveVersion::{Rar40, Rar50};
use rars::crypto::rar50::{Rar50Cipher, Rar50Keys};

use crate::reading::rar;
use crate::support::*;

const WINDOWS: u64 = 0;
const UNIX: u64 = 1;

fn numbers(numbers: &[u64]) -> Vec<u8> {
    let mut bytes = Vec::new();
    for &(mut number) in numbers {
        while number >= 0x80 {
            bytes.push(number as u8 | 0x80);
            number >>= 7;
        }
        bytes.push(number as u8);
    }
    bytes
}

fn sized(bytes: &[u8]) -> Vec<u8> {
    [&numbers(&[bytes.len() as u64]), bytes].concat()
}

/// A block of rar 5.
#[derive(Clone)]
struct Block {
    header: Vec<u8>,
    data: Vec<u8>,
}

fn block(kind: u64, fields: &[u8], records: &[Vec<u8>], data: &[u8]) -> Block {
    let extra: Vec<u8> = records.iter().flat_map(|record| sized(record)).collect();
    let common = match extra.len() as u64 {
        0 if data.is_empty() && kind != 2 => numbers(&[kind, 0]),
        0 => numbers(&[kind, 2, data.len() as u64]),
        len => numbers(&[kind, 3, len, data.len() as u64]),
    };
    let header = sized(&[&common, fields, &extra].concat());
    Block { header: [&crc32fast::hash(&header).to_le_bytes()[..], &header].concat(), data: data.to_vec() }
}

/// A stored file of rar 5, or with `kind` 3 a service header.
#[derive(Clone)]
struct File {
    kind: u64,
    name: &'static str,
    content: &'static str,
    host: u64,
    has_crc: bool,
    records: Vec<Vec<u8>>,
}

fn file(name: &'static str, content: &'static str) -> File {
    File { kind: 2, name, content, host: UNIX, has_crc: true, records: Vec::new() }
}

fn link(name: &'static str, kind: u64, host: u64, target: &str) -> File {
    File { host, records: vec![[numbers(&[5, kind, 0]), sized(target.as_bytes())].concat()], ..file(name, "") }
}

impl File {
    fn block(&self) -> Block {
        let attributes = if self.host == UNIX { 0o100_644 } else { 0x20 };
        let mut fields = numbers(&[if self.has_crc { 4 } else { 0 }, self.content.len() as u64, attributes]);
        if self.has_crc {
            fields.extend(crc32fast::hash(self.content.as_bytes()).to_le_bytes());
        }
        fields.extend([numbers(&[0, self.host]), sized(self.name.as_bytes())].concat());
        block(self.kind, &fields, &self.records, self.content.as_bytes())
    }
}

const SIGNATURE: &[u8] = b"Rar!\x1a\x07\x01\x00";

/// The files between a main header with these fields and an end mark with these flags.
fn blocks(main: &[u64], files: &[File], end: u64) -> Vec<Block> {
    let files = files.iter().map(File::block);
    [block(1, &numbers(main), &[], b"")]
        .into_iter()
        .chain(files)
        .chain([block(5, &numbers(&[end]), &[], b"")])
        .collect()
}

fn joined(blocks: &[Block]) -> Vec<u8> {
    let bytes = blocks.iter().flat_map(|block| block.header.iter().chain(&block.data));
    SIGNATURE.iter().chain(bytes).copied().collect()
}

fn rar5(files: &[File]) -> Vec<u8> {
    joined(&blocks(&[0], files, 0))
}

fn with_hidden_names(files: &[File], password: &str) -> Vec<u8> {
    let keys = Rar50Keys::derive(password.as_bytes(), [7; 16], 4).unwrap();
    let recipe = [&[0, 1, 4][..], &[7; 16], &keys.password_check_record()].concat();
    let mut hidden = vec![block(4, &recipe, &[], b"")];
    for Block { mut header, data } in blocks(&[0], files, 0) {
        header.resize(header.len().next_multiple_of(16), 0);
        Rar50Cipher::new(keys.key, [9; 16]).encrypt_in_place(&mut header).unwrap();
        hidden.push(Block { header: [&[9; 16][..], &header].concat(), data });
    }
    joined(&hidden)
}

#[test]
fn older_versions_of_a_file_are_kept_beside_it() {
    let sandbox = Sandbox::new();
    let version = |number, content| File { records: vec![numbers(&[4, 0, number])], ..file("a.txt", content) };
    let files = [version(1, "first"), version(200, "second"), file("a.txt", "newest")];
    sandbox
        .write("plain.rar", rar5(&files))
        .write("hidden.rar", with_hidden_names(&files, "secret"))
        .write("key", "secret");
    for archive in ["plain.rar", "hidden.rar"] {
        sandbox.ok(&format!("extract --password-file key -C {archive}.out {archive}"));
        let contents = ["a.txt;1", "a.txt;200", "a.txt"].map(|name| sandbox.read(&format!("{archive}.out/{name}")));
        assert_eq!(contents, ["first", "second", "newest"].map(str::as_bytes));
    }
    if have(&["bsdtar"]) {
        assert_eq!(sandbox.shell("bsdtar -tf plain.rar").text(), "a.txt;1\na.txt;200\na.txt\n");
    }
}

#[test]
#[cfg(unix)]
fn backslashes_divide_a_link_target_only_if_it_comes_from_windows() {
    let sandbox = Sandbox::new();
    let files = [
        File { host: WINDOWS, ..file("d/f", "content") },
        link("e/symlink", 2, WINDOWS, r"..\d\f"),
        link("hard", 4, WINDOWS, r"d\f"),
        link("copy", 5, WINDOWS, r"d\f"),
        file(r"d\f", "other"),
        link("unix", 1, UNIX, r"d\f"),
    ];
    sandbox.write("a.rar", rar5(&files)).ok("extract -C out a.rar");
    for name in ["e/symlink", "hard", "copy"] {
        assert_eq!(sandbox.read(&format!("out/{name}")), b"content");
    }
    assert_eq!(sandbox.read("out/unix"), b"other");
    let refused = [link("junction", 3, WINDOWS, r"\??\C:\Users"), link("novel", 9, UNIX, "f"), file("f", "x")];
    sandbox.write("b.rar", rar5(&refused));
    sandbox.run("extract -C b b.rar").exits(3).says("points outside").says("an unknown kind of link");
    assert_eq!(sandbox.path("b").read_dir().unwrap().count(), 1);
}

#[test]
fn unix_names_that_are_no_utf8_are_decoded() {
    let sandbox = Sandbox::new();
    let name = "M\u{fffe}\u{e0e4}rz";
    sandbox.write("a.rar", rar5(&[file(name, "x"), link("twin", 4, UNIX, name)])).ok("extract -C out a.rar");
    assert_eq!(sandbox.files("out"), ["März", "twin"]);
}

#[test]
fn only_entries_with_a_checksum_are_verified() {
    let sandbox = Sandbox::new();
    let bare = |content| File { has_crc: false, ..file("bare", content) };
    let unknown_hash = File { records: vec![[numbers(&[2, 1]), vec![0; 32]].concat()], ..bare("") };
    let cases =
        [(file("b", "y"), true), (bare(""), true), (bare("y"), false), (File { content: "y", ..unknown_hash }, false)];
    for (second, is_verified) in cases {
        let ran = sandbox.write("a.rar", rar5(&[file("a", "x"), second])).run("test --json a.rar");
        assert_eq!(ran.json()["verified"], is_verified);
    }
    let wrong_blake2 = File { records: vec![[numbers(&[2, 0]), vec![0; 32]].concat()], ..bare("y") };
    sandbox.write("a.rar", rar5(&[wrong_blake2])).run("test --json a.rar").exits(1).reports("damaged-checksum");
}

#[test]
fn converting_says_what_it_leaves_behind() {
    let sandbox = Sandbox::new();
    let notes = |bytes| sandbox.write("a.rar", bytes).ok("convert --force -o a.zip a.rar").stderr;
    let service = |name| File { kind: 3, ..file(name, "data") };
    let owned = File { records: vec![[numbers(&[6, 1]), sized(b"bob")].concat()], ..file("f", "x") };
    assert!(notes(rar5(&[owned])).contains("owners of 1 item"));
    for name in ["STM", "ACL"] {
        assert!(notes(rar5(&[file("f", "x"), service(name), file("g", "y")])).contains("attributes of 1 item"));
    }
    assert!(!notes(rar5(&[file("f", "x"), service("QO")])).contains("does not keep"));
    for version in [Rar40, Rar50] {
        let mut hidden = rar(version, &[("f", b"x")]);
        hidden.set_dos_attributes(b"f", 0x22).unwrap();
        assert!(notes(hidden.to_bytes().unwrap()).contains("attributes of 1 item"));
    }
}

#[test]
fn what_lies_around_a_rar_is_noted_and_false_signatures_are_passed() {
    let sandbox = Sandbox::new();
    sandbox.write("key", "secret");
    let stub = [&b"MZ"[..], b"Rar!\x1a\x07\x00 text", SIGNATURE, &noise(1, 500), b"Rar!\x1a\x07\x05"].concat();
    for version in [Rar40, Rar50] {
        for password in [None, Some(b"secret".to_vec())] {
            let mut builder = rars::Builder::new(version).header_encryption(password.is_some()).password(password);
            builder.add_bytes(b"f".to_vec(), b"content".to_vec(), None, None).unwrap();
            let archive = builder.to_bytes().unwrap();
            let notes = |bytes: Vec<u8>| sandbox.write("a", bytes).ok("test --password-file key a").stderr;
            let alone = notes(archive.clone());
            assert!(!alone.contains("ignored"), "{alone}");
            assert!(notes([&stub[..], &archive].concat()).contains("before it"));
            if !alone.contains("no end mark") {
                assert!(notes([&archive[..], b"!"].concat()).contains("Stray bytes"));
            }
        }
    }
    let mut with_unknown = blocks(&[0], &[file("f", "x")], 0);
    with_unknown.insert(1, block(99, b"", &[], &[1; 77]));
    sandbox.write("a", joined(&with_unknown)).ok("test a").says("77 B");
}

#[test]
fn volumes_must_be_whole_and_in_their_order() {
    let sandbox = Sandbox::new();
    let volume = |number: u64, name, end| blocks(&[3, number], &[file(name, "x")], end);
    let set = [volume(0, "a", 1), volume(1, "b", 1), volume(2, "c", 0)];
    let test = |volumes: [Vec<u8>; 3]| {
        for (number, bytes) in (1..).zip(volumes) {
            sandbox.write(&format!("a.part{number}.rar"), bytes);
        }
        sandbox.run("test a.part1.rar")
    };
    let [first, second, third] = set.each_ref().map(|blocks| joined(blocks));
    let padded = [first.clone(), vec![0; 9]].concat();
    assert!(!test([padded, second.clone(), third.clone()]).exits(0).stderr.contains("Stray"));
    test([first.clone(), joined(&set[1][..2]), third.clone()]).exits(3).says("cut short");
    test([first.clone(), first.clone(), third.clone()]).exits(1).says("damaged");
    // The third is left over from a longer set.
    test([first, joined(&volume(1, "b", 0)), third.clone()]).exits(0).says("Stray bytes");
    assert_eq!(sandbox.listed("a.part1.rar"), ["a", "b"]);
    sandbox.write("renamed", third).run("test renamed").exits(1).says("missing");
}

#[test]
fn damage_to_one_file_of_a_set_spares_the_others() {
    let sandbox = Sandbox::new();
    let contents = [1, 2, 3].map(|seed| noise(seed, 5000));
    let files = [("a", &contents[0][..]), ("b", &contents[1]), ("c", &contents[2])];
    let mut volumes = rar(Rar50, &files).store(true).volume_size(Some(4000)).build_volumes(None).unwrap();
    volumes[0][1000] ^= 1;
    for (number, volume) in (1..).zip(volumes) {
        sandbox.write(&format!("a.part{number}.rar"), volume);
    }
    sandbox.run("extract -C out a.part1.rar").exits(3).says("a: damaged");
    assert!(sandbox.read("out/b") == contents[1] && sandbox.read("out/c") == contents[2]);
}

#[test]
fn a_password_is_right_if_it_opens_any_wanted_entry() {
    for version in [Rar40, Rar50] {
        let sandbox = Sandbox::new();
        let mut builder = rar(version, &[("one", b"short"), ("two", b"a little longer")]);
        for name in ["one", "two"] {
            builder.set_entry_encryption(name.as_bytes(), Some(name.into()), None).unwrap();
            sandbox.write(name, name);
        }
        sandbox.write("a.rar", builder.to_bytes().unwrap());
        assert_eq!(sandbox.ok("extract -C - --only two --password-file two a.rar").text(), "a little longer");
        sandbox.run("extract --json -C none --only two --password-file one a.rar").reports("wrong-password");
        sandbox.run("extract -C out --password-file two a.rar").exits(3).says("one: wrong password");
        assert_eq!(sandbox.files("out"), ["two"]);
    }
}

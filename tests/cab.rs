//! Cabinets as gcab writes them, and some made by hand that cabextract vouches for.

#[path = "../src/format/cab/lzx/sample.rs"]
mod lzx;

use flate2::{Compress, Compression, FlushCompress};

use crate::craft;
use crate::support::{Sandbox, files_in, have, modified, noise, prose};

const BLOCK: usize = 32 << 10;
const STORED: u16 = 0;
const MSZIP: u16 = 1;
const QUANTUM: u16 = 2;
const LZX: u16 = 15 << 8 | 3;
const FROM_PREVIOUS: u16 = 0xfffd;
const TO_NEXT: u16 = 0xfffe;
const FROM_PREVIOUS_TO_NEXT: u16 = 0xffff;

/// Packed bytes and their decoded length.
type Block = (Vec<u8>, usize);

#[derive(Default)]
struct Cabinet<'a> {
    folders: Vec<(u16, Vec<Block>)>,
    /// Name, folder, offset and length.
    files: Vec<(&'a [u8], u16, usize, usize)>,
    number: u16,
    previous: Option<&'a str>,
    next: Option<&'a str>,
    signature: &'a [u8],
    lacks_checksums: bool,
}

fn words(values: &[usize]) -> Vec<u8> {
    values.iter().flat_map(|value| (*value as u32).to_le_bytes()).collect()
}

fn halves(values: &[u16]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

fn checksum(bytes: &[u8]) -> u32 {
    let word = |chunk: &[u8]| match chunk.try_into() {
        Ok(whole) => u32::from_le_bytes(whole),
        Err(_) => chunk.iter().fold(0, |word, byte| word << 8 | u32::from(*byte)),
    };
    bytes.chunks(4).fold(0, |sum, chunk| sum ^ word(chunk))
}

impl Cabinet<'_> {
    fn build(&self) -> Vec<u8> {
        let links: String = self.previous.iter().chain(&self.next).map(|name| format!("{name}\0disk\0")).collect();
        let reserve_len = if self.signature.is_empty() { 0 } else { 24 };
        let files_start = 36 + reserve_len + links.len() + 8 * self.folders.len();
        let mut files = Vec::new();
        for &(name, folder, offset, len) in &self.files {
            files.extend([&words(&[len, offset]), &halves(&[folder, 0x52e4, 0x63c5, 0x20]), name, b"\0"].concat());
        }
        let mut folders = Vec::new();
        let mut data = Vec::new();
        for (method, blocks) in &self.folders {
            folders.extend(
                [words(&[files_start + files.len() + data.len()]), halves(&[blocks.len() as u16, *method])].concat(),
            );
            for (packed, len) in blocks {
                let sizes = halves(&[packed.len() as u16, *len as u16]);
                let sum = if self.lacks_checksums { 0 } else { checksum(packed) ^ checksum(&sizes) };
                data.extend([&sum.to_le_bytes()[..], &sizes, packed].concat());
            }
        }
        let len = files_start + files.len() + data.len();
        let flags =
            u16::from(self.previous.is_some()) | u16::from(self.next.is_some()) << 1 | u16::from(reserve_len > 0) << 2;
        let counts = halves(&[0x103, self.folders.len() as u16, self.files.len() as u16, flags, 7, self.number]);
        let reserve = &words(&[20, 0x10_0000, len, self.signature.len(), 0, 0])[..reserve_len];
        let head = [b"MSCF", &words(&[0, len, 0, files_start, 0])[..], &counts, reserve, links.as_bytes()].concat();
        [&head, &folders, &files, &data, self.signature].concat()
    }
}

/// One stored file.
fn small() -> Cabinet<'static> {
    Cabinet { folders: vec![(STORED, vec![(b"hello".into(), 5)])], files: vec![(b"a", 0, 0, 5)], ..Cabinet::default() }
}

/// Each block refers to the one before it, which those of gcab never do.
fn mszip(content: &[u8]) -> Vec<Block> {
    let pack = |start: usize| {
        let block = &content[start..content.len().min(start + BLOCK)];
        let mut compress = Compress::new(Compression::default(), false);
        compress.set_dictionary(&content[start.saturating_sub(BLOCK)..start]).unwrap();
        let mut packed = Vec::with_capacity(2 * BLOCK);
        packed.extend(b"CK");
        compress.compress_vec(block, &mut packed, FlushCompress::Finish).unwrap();
        (packed, block.len())
    };
    (0..content.len()).step_by(BLOCK).map(pack).collect()
}

#[track_caller]
fn assert_extracts_as_cabextract(sandbox: &Sandbox, name: &str) {
    sandbox.shell(&format!("rm -rf ours theirs; cabextract -q -d theirs {name}"));
    assert_eq!(sandbox.ok(&format!("extract --json -C ours {name}")).json()["verified"], true);
    assert!(files_in(&sandbox.path("ours")) == files_in(&sandbox.path("theirs")), "{name}");
}

#[test]
fn what_gcab_writes_comes_back_with_its_names_and_dates() {
    if !have(&["gcab", "cabextract"]) {
        return;
    }
    let sandbox = Sandbox::with_tree();
    for options in ["-c", "-cz"] {
        sandbox.shell(&format!("find tree -type f -print0 | xargs -0 gcab {options} a.cab"));
        assert_extracts_as_cabextract(&sandbox, "a.cab");
        assert!(sandbox.read("ours/tree/写真/é photo.jpg") == noise(2, 30_000));
        assert_eq!(modified(&sandbox.path("ours/tree/notes.txt")), modified(&sandbox.path("theirs/tree/notes.txt")));
        assert!(sandbox.ok("extract -C - a.cab --only tree/notes.txt").stdout == prose(1, 20_000));
    }
}

#[test]
fn lzx_decodes_each_kind_of_block_and_begins_anew_in_each_folder() {
    if !have(&["cabextract"]) {
        return;
    }
    // Calls to the very start, to before it, and to beyond the size up to which they are translated.
    let mut content = Vec::new();
    for (number, target) in (0..).zip([0, 5, -70, 11_999_999, 12_000_000, 12_000_900].repeat(70)) {
        let relative: i32 = target - content.len() as i32;
        content.extend(
            [&[0xe8], &relative.to_le_bytes()[..], &prose(number, 300), &[number as u8; 40], b"ababababab"].concat(),
        );
    }
    let folder = |block_len| {
        let lens = content.chunks(BLOCK).map(<[u8]>::len);
        (LZX, lzx::compress(&content, block_len).into_iter().zip(lens).collect())
    };
    let files = vec![(&b"a"[..], 0, 0, content.len()), (b"b", 1, 0, content.len()), (b"c", 2, 0, content.len())];
    let sandbox = Sandbox::new();
    sandbox.write("a.cab", Cabinet { folders: [9_001, 40_001, BLOCK].map(folder).into(), files, ..small() }.build());
    assert_extracts_as_cabextract(&sandbox, "a.cab");
    assert!(sandbox.read("ours/b") == content);
}

#[test]
fn a_set_opens_from_any_part_in_any_letter_case_and_a_missing_part_is_named() {
    if !have(&["cabextract"]) {
        return;
    }
    let content = noise(1, 20_000).repeat(4);
    let [first, second, third] = mszip(&content).try_into().unwrap();
    let long = |folder| (&b"long"[..], folder, 10, content.len() - 10);
    let parts = [
        Cabinet {
            folders: vec![(MSZIP, vec![(first.0[..100].into(), 0)])],
            files: vec![(b"short", TO_NEXT, 0, 10), long(TO_NEXT)],
            next: Some("TWO.CAB"),
            ..small()
        },
        Cabinet {
            folders: vec![(MSZIP, vec![(first.0[100..].into(), first.1), (second.0[..9].into(), 0)])],
            files: vec![(b"short", FROM_PREVIOUS, 0, 10), long(FROM_PREVIOUS_TO_NEXT)],
            number: 1,
            previous: Some("One.cab"),
            next: Some("three.cab"),
            ..small()
        },
        Cabinet {
            folders: vec![(MSZIP, vec![(second.0[9..].into(), second.1), third]), small().folders.remove(0)],
            files: vec![long(FROM_PREVIOUS), (b"last", 1, 0, 5)],
            number: 2,
            previous: Some("two.cab"),
            ..small()
        },
    ];
    let sandbox = Sandbox::new();
    let names = ["one.cab", "Two.cab", "three.cab"];
    for (name, part) in names.iter().zip(&parts) {
        sandbox.write(name, part.build());
    }
    for name in names {
        assert_extracts_as_cabextract(&sandbox, name);
        assert!(sandbox.read("ours/long") == content[10..]);
    }
    sandbox.shell("rm Two.cab");
    sandbox.run("extract -C out one.cab").exits(1).says("TWO.CAB");
    sandbox.write("two.cab", small().build());
    sandbox.run("extract --json -C out three.cab").exits(1).reports("missing-part");
}

#[test]
fn the_name_of_a_part_leads_neither_out_of_its_folder_nor_in_a_circle() {
    let sandbox = Sandbox::new();
    sandbox.write("next.cab", Cabinet { number: 1, previous: Some("a.cab"), ..small() }.build());
    for next in ["../next.cab", "..\\next.cab", "a.cab"] {
        sandbox.write("in/a.cab", Cabinet { next: Some(next), ..small() }.build());
        sandbox.run("test --json in/a.cab").exits(1).reports("missing-part");
    }
}

#[test]
fn files_that_share_their_bytes_each_get_them() {
    if !have(&["cabextract"]) {
        return;
    }
    let content = prose(1, 100_000);
    let files =
        vec![(&b"late"[..], 0, 60_000, 40_000), (b"a", 0, 0, 60_000), (b"same", 0, 0, 60_000), (b"none", 0, 9, 0)];
    let sandbox = Sandbox::new();
    sandbox.write("a.cab", Cabinet { folders: vec![(MSZIP, mszip(&content))], files, ..small() }.build());
    assert_extracts_as_cabextract(&sandbox, "a.cab");
    assert!(sandbox.ok("extract -C - a.cab --only late").stdout == content[60_000..]);
    sandbox.write("part.cab", Cabinet { files: vec![(b"a", 0, 0, 4), (b"b", 0, 2, 3)], ..small() }.build());
    assert_eq!(sandbox.ok("extract --json -C part part.cab").json()["verified"], false);
    assert_eq!([sandbox.read("part/a"), sandbox.read("part/b")], [&b"hell"[..], b"llo"]);
    let files = vec![(&b"a"[..], 0, 0, 1 << 30); 2000];
    sandbox.write("bomb.cab", Cabinet { files, ..small() }.build());
    sandbox.run("test --json bomb.cab").exits(1).reports("safety-limit");
}

#[test]
fn damage_costs_only_its_own_folder_from_there_on() {
    let content = noise(1, 3 * BLOCK);
    let folders = vec![small().folders.remove(0), (MSZIP, mszip(&content))];
    let files = vec![(&b"a"[..], 0, 0, 5), (b"b", 1, 0, BLOCK), (b"c", 1, BLOCK, BLOCK), (b"d", 1, 2 * BLOCK, BLOCK)];
    let mut cab = Cabinet { folders, files, ..small() }.build();
    let sandbox = Sandbox::new();
    sandbox.write("cut.cab", &cab[..2 * BLOCK]);
    sandbox.run("test --json cut.cab").exits(3).reports("damaged-cut-short");
    cab[BLOCK + 999] ^= 1;
    sandbox
        .write("a.cab", cab)
        .run("extract --json -C out a.cab")
        .exits(3)
        .reports("damaged-checksum")
        .reports("damaged-block");
    assert_eq!(sandbox.files("out"), ["a", "b"]);
}

#[test]
fn quantum_is_named_and_other_folders_are_still_read() {
    let mut cab = small();
    cab.folders.push((QUANTUM, vec![(noise(1, 20), 40)]));
    cab.files.push((b"q", 1, 0, 40));
    let sandbox = Sandbox::new();
    sandbox.write("a.cab", cab.build()).run("extract -C out a.cab").exits(3).says("Quantum");
    assert_eq!(sandbox.files("out"), ["a"]);
}

#[test]
fn a_cabinet_that_is_unchecked_or_more_than_its_files_stays_out_of_the_trash() {
    let cases = [
        (Cabinet { lacks_checksums: true, ..small() }.build(), "archive-kept", false),
        (Cabinet { signature: &noise(1, 300), ..small() }.build(), "bytes-between", true),
        (Cabinet { files: vec![(b"a", 0, 0, 4)], ..small() }.build(), "bytes-between", false),
        ([b"MZ MSCF\0\0\0\0", &noise(1, 999)[..], &small().build()].concat(), "bytes-before", true),
        ([small().build(), noise(1, 99)].concat(), "bytes-after", false),
    ];
    for (cab, code, is_verified) in cases {
        let sandbox = Sandbox::new();
        let ran = sandbox.write("a.cab", cab).ok("extract --json --trash -C out a.cab").reports(code);
        assert_eq!(ran.json()["verified"], is_verified, "{code}");
        assert!(sandbox.path("a.cab").exists() && sandbox.read("out/a").starts_with(b"hell"), "{code}");
    }
}

#[test]
fn a_program_gives_all_its_cabinets_unless_a_zip_is_its_load() {
    let second = Cabinet { files: vec![(b"b", 0, 0, 5)], ..small() }.build();
    let sandbox = Sandbox::new();
    sandbox.write("two.exe", [&b"MZ"[..], &small().build(), &noise(1, 500), &second].concat());
    assert_eq!(sandbox.listed("two.exe"), ["a", "b"]);
    sandbox.write("zip.exe", [&b"MZ"[..], &second, &craft::zip(&[craft::stored("load", "1")])].concat());
    assert_eq!(sandbox.listed("zip.exe"), ["load"]);
}

#[test]
fn a_name_without_the_unicode_flag_has_its_encoding_detected() {
    let (name, ..) = encoding_rs::SHIFT_JIS.encode("予定表\\ソフトの説明書.txt");
    let sandbox = Sandbox::new();
    sandbox.write("a.cab", Cabinet { files: vec![(&name, 0, 0, 5)], ..small() }.build());
    assert_eq!(sandbox.listed("a.cab"), ["予定表/ソフトの説明書.txt"]);
}

//! Compressed streams are read as their specifications say, and what is written opens in readers that cannot seek.

use crate::craft;
use crate::support::*;

/// Each format's extension, and the program that writes it.
const PROGRAMS: [(&str, &str); 5] = [("gz", "gzip"), ("bz2", "bzip2"), ("xz", "xz"), ("zst", "zstd"), ("lz4", "lz4")];

/// `None` if one of the programs is missing.
fn sandbox() -> Option<Sandbox> {
    have(&PROGRAMS.map(|(_, program)| program)).then(Sandbox::new)
}

/// What `command` makes of `content`.
fn packed(sandbox: &Sandbox, command: &str, content: impl AsRef<[u8]>) -> Vec<u8> {
    sandbox.write("plain", content).shell(&format!("{command} -c < plain")).stdout
}

fn skippable(variant: u8, data: &[u8]) -> Vec<u8> {
    [&[0x50 + variant, 0x2a, 0x4d, 0x18][..], &(data.len() as u32).to_le_bytes(), data].concat()
}

/// Checks the content of a file whose name gives nothing away, and says whether it is called verified.
#[track_caller]
fn is_verified(sandbox: &Sandbox, bytes: &[u8], content: impl AsRef<[u8]>) -> bool {
    assert!(sandbox.write("data", bytes).ok("extract -C - data").stdout == content.as_ref());
    sandbox.ok("test --json data").json()["verified"] == true
}

#[track_caller]
fn failure(sandbox: &Sandbox, bytes: &[u8]) -> Ran {
    let ran = sandbox.write("data", bytes).run("test data");
    assert_ne!(ran.code, 0, "{bytes:02x?}");
    ran
}

fn changed(bytes: &[u8], at: usize) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    bytes[at] ^= 1;
    bytes
}

#[test]
fn frames_in_a_row_are_all_read_even_if_some_are_empty() {
    let Some(sandbox) = sandbox() else { return };
    for (_, program) in PROGRAMS {
        let frames = ["", "first ", "", "second", ""].map(|content| packed(&sandbox, program, content));
        assert!(is_verified(&sandbox, &frames.concat(), "first second"), "{program}");
        assert!(is_verified(&sandbox, &frames[0], ""), "{program}");
    }
}

#[test]
fn stray_bytes_are_noted_after_gz_and_bz2_and_are_damage_after_the_others() {
    let Some(sandbox) = sandbox() else { return };
    for (extension, program) in PROGRAMS {
        let frame = packed(&sandbox, program, "content");
        for stray in [b"stray bytes".to_vec(), b"\0\0\0\0\n".to_vec(), changed(&frame, 0)] {
            let bytes = [&frame[..], &stray].concat();
            if matches!(extension, "gz" | "bz2") {
                assert_eq!(sandbox.write("data", bytes).ok("extract -C - data").says("Stray bytes").text(), "content");
                assert_eq!(sandbox.ok("test --json data").json()["verified"], false);
            } else {
                failure(&sandbox, &bytes).says("stray bytes");
            }
        }
    }
}

#[test]
fn a_later_frame_that_is_cut_or_changed_is_damage() {
    let Some(sandbox) = sandbox() else { return };
    for (_, program) in PROGRAMS {
        let frame = packed(&sandbox, program, prose(1, 300));
        for len in [1, 2, 3, 4, 5, 7, 11, frame.len() / 2, frame.len() - 4, frame.len() - 1] {
            failure(&sandbox, &[&frame[..], &frame[..len]].concat()).says("cut short");
        }
        for at in [frame.len() / 2, frame.len() - 2] {
            failure(&sandbox, &[frame.clone(), changed(&frame, at)].concat()).says("damaged");
        }
    }
}

#[test]
fn zeros_are_padding_only_where_the_format_has_padding() {
    let Some(sandbox) = sandbox() else { return };
    let zeros = |len| vec![0; len];
    for program in ["gzip", "bzip2"] {
        let frame = packed(&sandbox, program, "x");
        assert!(is_verified(&sandbox, &[frame.clone(), zeros(1001)].concat(), "x"));
        // These may have been frames.
        sandbox.write("data", [frame.repeat(2), zeros(40)].concat()).ok("test --json data").reports("bytes-after");
        sandbox.write("data", [frame.clone(), zeros(40), frame].concat());
        assert_eq!(sandbox.ok("extract -C - data").says("40 B").text(), "xx");
        assert_eq!(sandbox.ok("test --json data").json()["verified"], false);
    }
    let xz = packed(&sandbox, "xz", "x");
    assert!(is_verified(&sandbox, &[xz.clone(), zeros(8), xz.clone(), zeros(4)].concat(), "xx"));
    failure(&sandbox, &[xz.clone(), zeros(3)].concat());
    failure(&sandbox, &[xz.clone(), zeros(6), xz].concat());
    for program in ["zstd", "lz4", "lz4 -l"] {
        failure(&sandbox, &[packed(&sandbox, program, "x"), zeros(8)].concat()).says("stray bytes");
    }
}

#[test]
fn a_file_is_verified_only_if_every_frame_has_a_checksum() {
    let Some(sandbox) = sandbox() else { return };
    let pairs =
        [("zstd", "zstd --no-check"), ("xz", "xz --check=none"), ("lz4", "lz4 --no-frame-crc"), ("lz4", "lz4 -l")];
    for (with, without) in pairs {
        let checked = packed(&sandbox, with, "x");
        let unchecked = packed(&sandbox, without, "x");
        for bytes in [[&checked[..], &unchecked].concat(), [&unchecked[..], &checked].concat()] {
            let hex: String = bytes.iter().map(|byte| format!("{byte:02x}")).collect();
            assert!(!is_verified(&sandbox, &bytes, "xx"), "{without}");
            assert!(!is_verified(&sandbox, hex.as_bytes(), "xx"), "{without}");
        }
    }
}

#[test]
fn skippable_frames_may_stand_anywhere_in_zst_and_lz4() {
    let Some(sandbox) = sandbox() else { return };
    for program in ["zstd", "lz4", "lz4 -l"] {
        let frame = packed(&sandbox, program, "x");
        let lead = [skippable(0, b"1234"), skippable(15, &noise(1, 200_000))].concat();
        let bytes = [lead, frame.clone(), skippable(3, b""), frame.clone(), skippable(7, &frame)].concat();
        assert_eq!(is_verified(&sandbox, &bytes, "xx"), program != "lz4 -l", "{program}");
        sandbox.ok("test --json data").reports("bytes-between");
        for lost in [1, frame.len(), frame.len() + 2] {
            failure(&sandbox, &bytes[..bytes.len() - lost]);
        }
        let tar = packed(&sandbox, program, craft::tar(&[(b'0', b"inner", b"x")]));
        assert_eq!(sandbox.write("data", [skippable(0, b"1234"), tar].concat()).listed("data"), ["inner"]);
        assert!(!sandbox.ok("test data").stderr.contains("belong to none"));
    }
    assert!(!is_verified(&sandbox, &skippable(0, b""), ""));
}

#[test]
fn lz4_is_read_with_every_option_of_its_program() {
    let Some(sandbox) = sandbox() else { return };
    let content = [prose(1, 300_000), noise(2, 200_000), prose(1, 100_000)].concat();
    for options in ["-B4 -BD", "-B5 -BD -BX", "-B6 -BX", "-B7 --content-size", "-B100 -BD -9"] {
        let bytes = sandbox.write("plain", &content).shell(&format!("lz4 {options} -c plain")).stdout;
        assert!(is_verified(&sandbox, &bytes, &content), "{options}");
    }
    let blocks_only = packed(&sandbox, "lz4 -BX --no-frame-crc", noise(1, 100));
    failure(&sandbox, &changed(&blocks_only, 50)).says("checksum");
    // A whole legacy block that does not shrink is longer than 8 MiB.
    let content = noise(3, (8 << 20) + 10);
    assert!(!is_verified(&sandbox, &packed(&sandbox, "lz4 -l", &content), &content));
}

/// An lz4 frame with this descriptor and these stored blocks.
fn lz4_frame(descriptor: &[u8], blocks: &[&str]) -> Vec<u8> {
    let mut frame = [&[0x04, 0x22, 0x4d, 0x18][..], descriptor].concat();
    frame.push(twox_hash::XxHash32::oneshot(0, descriptor).to_le_bytes()[1]);
    for block in blocks {
        frame.extend((block.len() as u32 | 1 << 31).to_le_bytes());
        frame.extend(block.bytes());
    }
    [frame, vec![0; 4]].concat()
}

#[test]
fn an_lz4_frame_is_held_to_its_descriptor() {
    let sandbox = Sandbox::new();
    let sized = |len: u64| lz4_frame(&[&[0x68, 0x40][..], &len.to_le_bytes()].concat(), &["a", "", "b"]);
    assert!(!is_verified(&sandbox, &sized(2), "ab"));
    failure(&sandbox, &sized(1)).says("larger than its declared size");
    failure(&sandbox, &sized(3)).says("smaller than its declared size");
    failure(&sandbox, &changed(&sized(2), 14)).says("header");
    failure(&sandbox, &lz4_frame(&[0x60, 0x40], &[&"x".repeat(65_537)])).says("damaged");
    for descriptor in [[0xa0, 0x40], [0x62, 0x40], [0x60, 0x30], [0x60, 0x41]] {
        failure(&sandbox, &lz4_frame(&descriptor, &["a"])).says("a later version");
    }
    // One compressed block, which begins with a match and so reaches into the dictionary.
    let mut with_dictionary = lz4_frame(&[0x61, 0x40, 1, 2, 3, 4], &[]);
    with_dictionary.splice(11..11, *b"\x09\0\0\0\x00\x08\x00\x50abcde");
    failure(&sandbox, &with_dictionary).says("a separate lz4 dictionary");
}

#[test]
fn zstd_windows_may_be_long_and_a_missing_dictionary_is_named() {
    let sandbox = Sandbox::new();
    // After the magic number: the descriptor, the window, any dictionary's number, and one stored block.
    let frame = |header: &[u8]| [&[0x28, 0xb5, 0x2f, 0xfd][..], header, &[0x09, 0, 0, b'x']].concat();
    let window = |power: u8| (power - 10) << 3;
    assert!(!is_verified(&sandbox, &frame(&[0, window(30)]), "x"));
    failure(&sandbox, &frame(&[0, window(32)])).says("limit");
    failure(&sandbox, &frame(&[1, window(10), 7])).says("a separate zstd dictionary");
    // The reserved bit, and a declared size of 2.
    failure(&sandbox, &frame(&[0x08, window(10)])).says("damaged");
    failure(&sandbox, &frame(&[0x20, 2])).says("damaged");
}

#[test]
fn each_xz_check_is_compared_and_an_unknown_one_is_not_claimed() {
    let Some(sandbox) = sandbox() else { return };
    // The last block's check ends where the index begins, which has 8 bytes here, and the footer 12.
    let check_at = |bytes: &[u8]| bytes.len() - 21;
    for options in ["--check=crc32", "--check=crc64", "--check=sha256", "--x86 --lzma2", "--delta --lzma2"] {
        let bytes = packed(&sandbox, &format!("xz {options}"), "content");
        assert!(is_verified(&sandbox, &bytes, "content"), "{options}");
        failure(&sandbox, &changed(&bytes, check_at(&bytes)));
    }
    // Check 2 is reserved, and as long as CRC-32.
    let mut bytes = packed(&sandbox, "xz --check=crc32", "content");
    let footer = bytes.len() - 12;
    bytes[7] = 2;
    bytes[footer + 9] = 2;
    for (crc_at, covered) in [(8, 6..8), (footer, footer + 4..footer + 10)] {
        let crc = crc32fast::hash(&bytes[covered]);
        bytes[crc_at..crc_at + 4].copy_from_slice(&crc.to_le_bytes());
    }
    assert!(!is_verified(&sandbox, &bytes, "content"));
}

#[test]
fn every_field_of_a_gzip_header_is_read() {
    let sandbox = Sandbox::new();
    let member = craft::gzip(b"content");
    let mut header = [&member[..10], &u16::MAX.to_le_bytes(), &[7; 65_535], b"M\xe4rz.txt\0comment\0"].concat();
    header[3] = 0x1f;
    header.extend((crc32fast::hash(&header) as u16).to_le_bytes());
    let bytes = [&header[..], &member[10..]].concat();
    assert!(is_verified(&sandbox, &bytes, "content"));
    assert_eq!(sandbox.listed("data"), ["März.txt"]);
    failure(&sandbox, &changed(&bytes, header.len() - 1)).says("damaged");
    let mut reserved = member.clone();
    reserved[3] = 0x20;
    failure(&sandbox, &[member, reserved].concat()).says("damaged");
}

#[test]
fn an_edit_keeps_the_name_and_the_comment_in_a_gzip_header() {
    let sandbox = Sandbox::new();
    let member = craft::gzip(&craft::tar(&[(b'0', b"a", b"1"), (b'0', b"b", b"2")]));
    let texts = b"M\xe4rz.tar\0f\xfcr dich\0";
    sandbox.write("a.tar.gz", [&member[..3], &[0x18], &member[4..10], texts, &member[10..]].concat());
    sandbox.ok("remove a.tar.gz a");
    assert!(sandbox.read("a.tar.gz")[10..].starts_with(texts));
    assert_eq!(sandbox.listed("a.tar.gz"), ["b"]);
}

#[test]
fn what_is_written_opens_from_a_pipe() {
    if !have(&["python3", "bsdtar", "bzip2"]) {
        return;
    }
    let sandbox = Sandbox::new();
    // Runs of four make bzip2's blocks overflow, and zeros take each codec past its first chunk cheaply.
    let runs: Vec<u8> = noise(2, 50_000).into_iter().flat_map(|byte| [byte; 4]).collect();
    let content = [prose(1, 200_000), runs, vec![0; 9 << 20], b"end".to_vec()].concat();
    sandbox.write("f", &content);
    let python = "import sys, tarfile; tar = tarfile.open(fileobj=sys.stdin.buffer, mode='r|*'); \
        sys.stdout.buffer.write(tar.extractfile(tar.next()).read())";
    for format in ["gz", "bz2", "xz", "zst"] {
        sandbox.ok(&format!("create --level fast -o a.tar.{format} f"));
        assert!(sandbox.shell(&format!("cat a.tar.{format} | bsdtar -xOf -")).stdout == content, "{format}");
        if format != "zst" {
            assert!(sandbox.shell(&format!("python3 -c \"{python}\" < a.tar.{format}")).stdout == content, "{format}");
        }
    }
    sandbox.write("empty", "").ok("create -o empty.bz2 empty");
    sandbox.shell("bzip2 -t a.tar.bz2 empty.bz2");
}

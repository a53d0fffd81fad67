//! Archives as they really arrive.

use std::io::Write;

use base64::Engine;

use crate::craft::{self, Member, deflated, stored};
use crate::support::*;

#[test]
fn bytes_around_an_archive_and_a_wrong_extension_do_not_matter() {
    let sandbox = Sandbox::new();
    sandbox.write("f", "content").ok("create -o a.7z f");
    let zip = craft::zip(&[stored("f", "content")]);
    let stub = [&b"MZ"[..], &noise(1, 5000)].concat();
    let tar = craft::tar(&[(b'0', b"f", b"content")]);
    let cases = [
        ("setup.exe", [&stub[..], &zip, &noise(2, 100_000)].concat()),
        ("seven.exe", [stub.clone(), sandbox.read("a.7z")].concat()),
        ("rar.exe", [stub, rar(rars::ArchiveVersion::Rar50, &[("f", b"content")]).to_bytes().unwrap()].concat()),
        ("really-zip.RAR", zip),
        ("twice.tar.gz", craft::gzip(&craft::gzip(&tar))),
        ("unpacked.tar.gz", tar),
    ];
    for (name, bytes) in cases {
        sandbox.write(name, bytes).ok(&format!("extract -C {name}.out {name}"));
        assert_eq!(sandbox.read(&format!("{name}.out/f")), b"content");
    }
}

#[test]
fn a_compressed_file_that_is_itself_compressed_comes_out_as_it_went_in() {
    let sandbox = Sandbox::new();
    let inner = craft::gzip(b"<svg/>");
    sandbox
        .write("logo.svgz.gz", craft::gzip(&inner))
        .write("zeros.gz", craft::gzip(&[0; 10_240]))
        .ok("extract logo.svgz.gz zeros.gz");
    assert_eq!((sandbox.read("logo.svgz"), sandbox.read("zeros").len()), (inner, 10_240));
}

#[test]
fn several_streams_in_a_row_are_all_read() {
    let sandbox = Sandbox::new();
    sandbox.write("one", "first ").write("two", "second");
    let lz4 = |name| {
        let mut encoder = lz4_flex::frame::FrameEncoder::new(Vec::new());
        encoder.write_all(&sandbox.read(name)).unwrap();
        encoder.finish().unwrap()
    };
    for format in ["gz", "xz", "zst", "bz2", "zz", "lz4"] {
        let ours = |name| sandbox.ok(&format!("create --format {format} -o - {name}")).stdout;
        let streams = if format == "lz4" { ["one", "two"].map(lz4) } else { ["one", "two"].map(ours) };
        sandbox.write("joined", streams.concat());
        assert_eq!(sandbox.ok("extract -C - joined").text(), "first second");
        assert_eq!(sandbox.ok("list --json joined").json()["size"], 12);
    }
}

#[test]
fn data_saved_by_programs_opens_in_every_notation() {
    let sandbox = Sandbox::new();
    let text = prose(1, 300_000);
    let zlib = sandbox.write("text", &text).ok("create --format zlib -o - text").stdout;
    let with_length = [&(text.len() as u32).to_le_bytes()[..], &craft::gzip(&text)].concat();
    for (bytes, is_verified) in
        [(craft::deflate(&text), false), (zlib, true), (with_length, true), (craft::gzip(&text), true)]
    {
        let base64 = base64::engine::general_purpose::STANDARD.encode(&bytes);
        let hex: String = bytes.iter().map(|byte| format!("{byte:02X}")).collect();
        let wrapped = base64.as_bytes().chunks(76).collect::<Vec<_>>().join(&b"\r\n"[..]);
        let wide = |text: &str, convert: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(convert).collect::<Vec<_>>();
        let forms = [
            bytes,
            [b"\xef\xbb\xbf", &wrapped[..], b"\r\n"].concat(),
            wide(&format!("\u{feff}0x{hex}\r\n"), u16::to_le_bytes),
            wide(&base64, u16::to_be_bytes),
            format!("0x{}\n", hex.to_lowercase()).into(),
            base64.replace('+', "-").replace('/', "_").replace('=', "").into(),
        ];
        for form in forms {
            sandbox.write("saved.txt", form);
            assert!(sandbox.ok("extract -C - saved.txt").stdout == text);
            assert_eq!(sandbox.ok("test --json saved.txt").json()["verified"], is_verified);
        }
    }
    sandbox
        .write("trailing.bin", [craft::deflate(&text), b"more".to_vec()].concat())
        .run("test --json trailing.bin")
        .exits(1)
        .reports("not-an-archive");
    sandbox.write("word.txt", "SGVsbG8gdGhlcmU=").run("test word.txt").exits(1).says("it is a text file");
}

#[test]
fn what_is_no_archive_or_not_supported_is_called_what_it_is() {
    let sandbox = Sandbox::new();
    let cases: [(&[u8], &str); 6] = [
        (b"", "not an archive: the file is empty"),
        (b"\n<!DOCTYPE html><title>404</title>", "not an archive: it is an HTML web page"),
        (b"%PDF-1.7 and so on", "not an archive: it is a PDF"),
        (b"StuffIt (c)1997", "it uses the StuffIt format, which Packhorse cannot read; The Unarchiver opens it"),
        (b"\x04\0\0\0\x14\0\0\0\x10\0\0\0\x0c\0\0\0{\"files\":{}}", "unsupported: it uses the asar"),
        (
            &craft::zip(&[Member { method: 97, ..stored("a.wav", "x") }]),
            "a.wav: unsupported: it uses WavPack compression (method 97)",
        ),
    ];
    for (bytes, words) in cases {
        sandbox.write("a.zip", bytes).run("extract a.zip").exits(1).says(words);
    }
    assert_eq!(sandbox.files("."), ["a.zip"]);
}

#[test]
#[cfg(unix)]
fn dos_times_are_local_in_winter_and_summer_and_a_utc_field_wins() {
    let sandbox = Sandbox::new();
    let noon = |name, month: u16| Member { stamp: (40 << 9 | month << 5 | 15, 12 << 11), ..stored(name, "") };
    let extra = [&b"UT\x05\x00\x01"[..], &1_000_000_000u32.to_le_bytes()].concat();
    sandbox
        .write("a.zip", craft::zip(&[noon("d/", 1), noon("d/summer", 7), Member { extra, ..noon("d/exact", 7) }]))
        .ok("extract a.zip");
    // 11:00 and 10:00 in UTC.
    assert_eq!(
        ["d", "d/summer", "d/exact"].map(|name| modified(&sandbox.path(name))),
        [1_579_086_000, 1_594_807_200, 1_000_000_000]
    );
}

#[test]
fn a_zip64_locator_with_no_disks_and_a_comment_are_read() {
    let sandbox = Sandbox::new();
    let mut zip = craft::zip(&[stored("f", "x")]);
    let end = zip.split_off(zip.len() - 22);
    zip.extend([&craft::zip64_end(1, end[16].into(), end[12].into())[..], b"\x05\0hello"].concat());
    sandbox.write("a.zip", zip).ok("extract a.zip");
    assert_eq!(
        (sandbox.read("f"), &sandbox.ok("list --json a.zip").json()["comment"]),
        (b"x".to_vec(), &"hello".into())
    );
}

#[test]
fn the_oldest_and_newest_zip_methods_are_read() {
    // Shrink starts with codes of nine bits, the first 256 of which are the bytes themselves.
    let codes = b"shrunk".iter().rev().fold(0u64, |codes, byte| codes << 9 | u64::from(*byte));
    let shrunk = Member { method: 1, packed: codes.to_le_bytes()[..7].to_vec(), ..stored("shrink", "shrunk") };
    // Implode: two trees in which all 64 codes have six bits, then each byte behind a set bit.
    let literals = b"imploded".iter().rev().fold(0u128, |bits, byte| bits << 9 | u128::from(*byte) << 1 | 1);
    let imploded = Member {
        method: 6,
        packed: [&[3, 0xf5, 0xf5, 0xf5, 0xf5].repeat(2), &literals.to_le_bytes()[..9]].concat(),
        ..stored("implode", "imploded")
    };
    // Reduce: 256 empty sets of followers, six bits each, and then the bytes as they are.
    let reduced = Member { method: 2, packed: [&[0; 192][..], b"reduced"].concat(), ..stored("reduce", "reduced") };
    let zstd = Member { method: 93, packed: zstd::encode_all(&b"modern"[..], 3).unwrap(), ..stored("zstd", "modern") };
    let sandbox = Sandbox::new();
    sandbox.write("a.zip", craft::zip(&[shrunk, reduced, imploded, zstd, deflated("deflate", b"!")]));
    assert_eq!(sandbox.ok("extract -C - a.zip").text(), "shrunkreducedimplodedmodern!");
}

pub fn rar(version: rars::ArchiveVersion, files: &[(&str, &[u8])]) -> rars::Builder {
    let mut builder = rars::Builder::new(version);
    for (name, content) in files.iter() {
        builder.add_bytes(name.as_bytes().to_vec(), content.to_vec(), None, None).unwrap();
    }
    builder
}

#[test]
fn rar_4_and_5_are_read_solid_or_not_and_in_part() {
    let first = prose(1, 9000);
    let second = prose(2, 9000);
    for version in [rars::ArchiveVersion::Rar40, rars::ArchiveVersion::Rar50] {
        for is_solid in [false, true] {
            let sandbox = Sandbox::new();
            sandbox.write("a.rar", rar(version, &[("a", &first), ("b", &second)]).solid(is_solid).to_bytes().unwrap());
            assert!(sandbox.ok("extract -C - a.rar").stdout == [&first[..], &second].concat());
            assert!(sandbox.ok("extract -C - --only b a.rar").stdout == second);
            assert_eq!(sandbox.ok("list --json a.rar").json()["entries"][1]["packed"].is_null(), is_solid);
        }
    }
}

#[test]
fn any_part_opens_a_set_and_a_missing_part_is_named() {
    let sandbox = Sandbox::new();
    let content = noise(1, 200_000);
    sandbox.write("f", &content);
    let mut sets = Vec::new();
    for format in ["zip", "7z", "tar.gz"] {
        sandbox.ok(&format!("create -o a.{format} --split 70kB f"));
        sets.push([1, 2, 3].map(|part| format!("a.{format}.00{part}")));
    }
    let rar_sets = [
        (rars::ArchiveVersion::Rar50, ["a.part1.rar", "a.part2.rar", "a.part3.rar"]),
        (rars::ArchiveVersion::Rar40, ["old.rar", "old.r00", "old.r01"]),
    ];
    for (version, names) in rar_sets {
        let volumes =
            rar(version, &[("f", &content)]).store(true).volume_size(Some(70_000)).build_volumes(None).unwrap();
        for (name, volume) in names.iter().zip(volumes) {
            write_file(&sandbox.path(name), volume);
        }
        sets.push(names.map(String::from));
    }
    if cfg!(unix) && have(&["zip"]) {
        sandbox.shell("zip -s 70k split.zip f");
        sets.push(["split.z01", "split.z02", "split.zip"].map(String::from));
    }
    for parts in sets {
        assert!(sandbox.ok(&format!("extract -C - {}", parts.join(" "))).stdout == content);
        for (index, part) in parts.iter().enumerate() {
            assert!(sandbox.ok(&format!("extract -C - {part}")).stdout == content);
            std::fs::rename(sandbox.path(part), sandbox.path("aside")).unwrap();
            sandbox
                .run(&format!("test {}", parts[(index + 1) % 3]))
                .exits(1)
                .says(&format!("{part}: this part of the split archive is missing"));
            std::fs::rename(sandbox.path("aside"), sandbox.path(part)).unwrap();
        }
    }
}

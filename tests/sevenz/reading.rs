//! Reading, and the attributes that new archives get.

use super::handmade::{ARCHIVE, Checksums, Handmade, machine_code, sealed};
use crate::support::{Sandbox, have, noise, prose};

#[test]
fn methods_filters_and_the_cipher_work_in_any_chain() {
    if !have(&["7zz"]) {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write("in/code", machine_code(70_001)).write("in/text", prose(1, 5000)).write("pw", "secret");
    let filters = ["BCJ", "BCJ2", "ARM", "ARMT", "ARM64", "PPC", "SPARC", "IA64", "RISCV", "Delta:3", "Swap2", "Swap4"];
    let methods = ["Deflate64", "LZMA", "LZMA2", "BZip2", "PPMd", "Deflate", "Copy"];
    let chains =
        filters.iter().zip(methods.iter().cycle()).map(|(filter, method)| format!("-m0={filter} -m1={method}"));
    let others = ["-m0=Deflate64 -psecret", "-mf=BCJ2 -psecret -mhe", "-m0=Delta:2 -m1=BCJ -m2=LZMA2 -m3=BZip2"];
    for (number, chain) in chains.chain(others.map(String::from)).enumerate() {
        sandbox.shell(&format!("7zz a {chain} {number}.7z in"));
        let ran = sandbox.ok(&format!("extract --json --password-file pw -C out{number} {number}.7z"));
        assert_eq!(ran.json()["verified"], true, "{chain}");
        sandbox.assert_same(&format!("out{number}/in"), "in");
    }
}

#[test]
fn an_unknown_method_is_named() {
    let sandbox = Sandbox::new();
    let header = b"\x01\x04\x06\0\x01\x09\x01\0\x07\x0b\x01\0\x01\x04\x04\xf7\x11\x02\x0c\x01\0\0\x05\x01\0\0";
    sandbox.write("a.7z", sealed(b"x", header)).run("test a.7z").exits(1).says("Brotli");
}

#[test]
fn a_file_without_a_name_is_named_after_the_archive() {
    if !have(&["7zz"]) {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.shell("echo rows | 7zz a -si dump.sql.7z; cp dump.sql.7z bare");
    assert!(sandbox.ok("extract -q -C out dump.sql.7z").stderr.is_empty());
    assert_eq!(sandbox.read("out/dump.sql"), b"rows\n");
    assert_eq!(sandbox.listed("bare"), ["bare.out"]);
}

#[test]
fn the_header_of_an_unfinished_archive_is_found() {
    if !have(&["7zz"]) {
        return;
    }
    for options in ["", "-mhc=off", "-psecret -mhe"] {
        let sandbox = Sandbox::new();
        for number in 0..30 {
            sandbox.write(&format!("in/file {number}"), prose(number, 100));
        }
        sandbox.write("pw", "secret").shell(&format!("7zz a {options} a.7z in"));
        let mut bytes = sandbox.read("a.7z");
        bytes[8..32].fill(0);
        sandbox.write("a.7z", &bytes).ok("extract --json --password-file pw -C out a.7z").reports("unfinished");
        sandbox.assert_same("out/in", "in");
        sandbox
            .write("cut.7z", &bytes[..bytes.len() - 1])
            .run("test --json --password-file pw cut.7z")
            .exits(1)
            .reports("damaged-cut-short");
    }
}

#[test]
fn the_header_of_a_stored_inner_archive_is_not_taken_for_the_outer_one() {
    let sandbox = Sandbox::new();
    let unfinished = [&b"7z\xbc\xaf\x27\x1c\0\x04"[..], &[0; 24], &Handmade::two_files().bytes()].concat();
    sandbox.write("a.7z", unfinished).run("list --json a.7z").exits(1).reports("damaged-cut-short");
}

#[test]
fn each_password_gives_its_own_files_and_the_others_fail_by_name() {
    if !have(&["7zz"]) {
        return;
    }
    for method in ["LZMA2", "Copy", "PPMd"] {
        let sandbox = Sandbox::new();
        sandbox.write("small", "a").write("large", prose(1, 9000)).write("one", "one").write("two", "two");
        sandbox.shell(&format!("7zz a -m0={method} -pone a.7z small; 7zz a -m0={method} -ptwo a.7z large"));
        sandbox.ok("extract --password-file two --only large -C only a.7z");
        sandbox.run("extract --json --password-file one --only large -C none a.7z").exits(1).reports("wrong-password");
        for (password, opened, other) in [("one", "small", "large"), ("two", "large", "small")] {
            let ran = sandbox.run(&format!("extract --password-file {password} -C out-{password} a.7z"));
            ran.exits(3).says(&format!("{other}: it has another password"));
            assert_eq!(sandbox.files(&format!("out-{password}")), [opened]);
            assert_eq!(sandbox.read(&format!("out-{password}/{opened}")), sandbox.read(opened));
        }
    }
}

#[test]
fn content_is_verified_only_by_a_checksum() {
    let sandbox = Sandbox::new();
    for (checksums, is_verified) in
        [(Checksums::EachFile, true), (Checksums::WholeBlock, true), (Checksums::None, false)]
    {
        let mut bytes = Handmade { checksums, ..Handmade::two_files() }.bytes();
        assert_eq!(sandbox.write("a.7z", &bytes).ok("test --json a.7z").json()["verified"], is_verified);
        bytes[32] ^= 1;
        let ran = sandbox.write("a.7z", &bytes).run("extract --only a -C - a.7z");
        assert_eq!(ran.stderr.contains("checksum"), is_verified);
        assert_eq!(ran.code != 0, is_verified);
    }
}

#[test]
fn properties_and_additional_streams_are_read_past() {
    if !have(&["7zz"]) {
        return;
    }
    let sandbox = Sandbox::new();
    let archive = Handmade {
        archive_properties: b"\x40\x03abc".into(),
        file_properties: b"\x19\x02\0\0\x41\x01x".into(),
        has_external_names: true,
        ..Handmade::two_files()
    };
    sandbox.write("a.7z", archive.bytes()).ok("extract -C ours a.7z");
    sandbox.shell("7zz x -otheirs a.7z; diff -r ours theirs");
    assert_eq!(sandbox.read("ours/b"), b"second content");
}

#[test]
fn what_is_no_file_in_the_archive_is_told() {
    let plain = Handmade::two_files();
    let stub = [&b"MZ"[..], &noise(1, 500)].concat();
    for (bytes, words) in [
        ([stub, plain.bytes()].concat(), "inside another file"),
        ([plain.bytes(), b"more".into()].concat(), "Stray bytes"),
        (
            Handmade { before_block: b"xy".into(), after_block: b"z".into(), ..plain.clone() }.bytes(),
            "none of its files",
        ),
        (Handmade { deletion: Some("old"), ..plain.clone() }.bytes(), "marks 1 item for deletion"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("out/old", "mine").write("a.7z", bytes).ok("extract -C out a.7z").says(words);
        assert_eq!(sandbox.listed("a.7z"), ["a", "b"]);
        assert_eq!(sandbox.files("out"), ["a", "b", "old"]);
        assert_eq!(sandbox.read("out/old"), b"mine");
    }
}

#[test]
fn absurd_headers_are_refused() {
    let huge = b"\xff\xff\xff\xff\xff\xff\xff\xff\x7f";
    let one_block = b"\x04\x06\0\x01\x09\x01\0\x07\x0b\x01\0";
    let sandbox = Sandbox::new();
    for (header, words) in [
        ([&b"\x01\x05"[..], huge, b"\0\0"].concat(), "limit"),
        ([&b"\x01"[..], one_block, b"\x01\x01\0\x0c\x01\0\x08\x0d", huge].concat(), "limit"),
        ([&b"\x17"[..], &one_block[1..], b"\x01\x01\0\x0c", huge, b"\0\0"].concat(), "limit"),
        // LZMA with a dictionary of 4 GiB, and content to fill it.
        (
            [&b"\x01"[..], one_block, b"\x01\x23\x03\x01\x01\x05\x5d\0\xff\xff\xff\x0c", huge, b"\0\0\x05\x01\0\0"]
                .concat(),
            "limit",
        ),
        // Three coders, of which one feeds both others.
        (
            [&b"\x01"[..], one_block, b"\x03\x01\0\x01\0\x01\0\x01\0\x02\0\x0c\x01\x01\x01\0\0\x05\x01\0\0"].concat(),
            "header",
        ),
        // Two files for one stream.
        ([&b"\x01"[..], one_block, b"\x01\x01\0\x0c\x01\0\0\x05\x02\0\0"].concat(), "header"),
    ] {
        sandbox.write("a.7z", sealed(b"x", &header)).run("test a.7z").exits(1).says(words);
    }
}

#[test]
fn a_header_that_is_changed_and_sealed_again_never_yields_other_content() {
    if !have(&["7zz"]) {
        return;
    }
    let sandbox = Sandbox::new();
    let code = machine_code(300);
    sandbox.write("a", &code).write("b", "text").write("e", "").shell("7zz a -mf=BCJ2 -mhc=off -mtm=off a.7z a b e");
    let bytes = sandbox.read("a.7z");
    let (packed, header) = bytes[32..].split_at(u64::from_le_bytes(*bytes[12..].first_chunk().unwrap()) as usize);
    for (at, change) in noise(1, header.len()).into_iter().enumerate() {
        let mut header = header.to_vec();
        header[at] ^= 1 << (change % 8);
        let ran = sandbox.write("b.7z", sealed(packed, &header)).run("extract --only a -C - b.7z");
        assert!(matches!(ran.code, 0 | 1 | 3) && !ran.stderr.contains("fault of its own"), "{at}: {}", ran.stderr);
        assert!(ran.code != 0 || ran.stdout == code, "{at}");
    }
}

#[test]
fn a_backslash_divides_only_names_from_windows() {
    let sandbox = Sandbox::new();
    let archive = Handmade::of(&[("a\\b", ARCHIVE, b"x"), ("c\\d", super::handmade::unix(0o100_644), b"y")]);
    assert_eq!(sandbox.write("a.7z", archive.bytes()).listed("a.7z"), ["a/b", "c\\d"]);
}

#[cfg(unix)]
mod attributes {
    use super::super::handmade::{reparse_point, unix};
    use super::super::judge::Listing;
    use super::*;
    use crate::support::mode;

    #[test]
    fn a_mode_is_told_from_the_high_flags_of_windows() {
        let cases = [
            ("untyped", unix(0o750), 0o750),
            ("unmarked", 0o100_700 << 16, 0o700),
            ("read-only", ARCHIVE | 1, 0o444),
            ("refs", ARCHIVE | 0x8000, 0o644),
            ("pinned", ARCHIVE | 0x8_8000, 0o644),
        ];
        let sandbox = Sandbox::new();
        sandbox.write("a.7z", Handmade::of(&cases.map(|(name, attributes, _)| (name, attributes, &b"x"[..]))).bytes());
        sandbox.shell("umask 022; $PACKHORSE extract -C out a.7z");
        for (name, _, expected) in cases {
            assert_eq!(mode(&sandbox.path(&format!("out/{name}"))), expected, "{name}");
        }
    }

    #[test]
    fn a_windows_link_is_a_link_and_other_reparse_points_are_files() {
        let flagged = ARCHIVE | 0x400;
        let link = reparse_point("sub\\file");
        let archive = Handmade::of(&[("sub\\file", flagged, b"it lay in the cloud"), ("link", flagged, &link)]);
        let sandbox = Sandbox::new();
        sandbox.write("a.7z", archive.bytes()).ok("convert -o a.tar a.7z");
        for archive in ["a.7z", "a.tar"] {
            sandbox.ok(&format!("extract -C {archive}.out {archive}"));
            let link = format!("{archive}.out/link");
            assert_eq!(sandbox.path(&link).read_link().unwrap().to_str(), Some("sub/file"));
            assert_eq!(sandbox.read(&link), b"it lay in the cloud");
        }
    }

    #[test]
    fn new_entries_get_the_attributes_that_7zip_gives() {
        if !have(&["7zz"]) {
            return;
        }
        let sandbox = Sandbox::new();
        sandbox.write("in/plain", "a").write("in/locked", "b").write("in/run", "c");
        sandbox.shell("chmod 444 in/locked; chmod 750 in/run; ln -s plain in/link; 7zz a -snl theirs.7z in");
        sandbox.ok("create -o ours.7z in");
        let ours = Listing::of(&sandbox, "ours.7z");
        for entry in Listing::of(&sandbox, "theirs.7z").entries {
            assert_eq!(ours.entry(&entry["Path"])["Attributes"], entry["Attributes"]);
        }
    }

    #[test]
    fn no_mode_or_date_is_made_up() {
        if !have(&["7zz"]) {
            return;
        }
        let sandbox = Sandbox::new();
        sandbox.write("a.7z", Handmade::two_files().bytes()).ok("convert -o b.7z a.7z");
        let listing = Listing::of(&sandbox, "b.7z");
        assert_eq!(listing.entry("a")["Attributes"], "A");
        assert_eq!(listing.entry("a").get("Modified"), None);
    }
}

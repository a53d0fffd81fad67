//! An edit changes only what was asked.

use super::handmade::{ARCHIVE, Handmade, machine_code, utf16, windows_program};
use super::judge::{Listing, own_fields};
use crate::support::{Sandbox, have, noise, prose};

fn holds(bytes: &[u8], part: &[u8]) -> bool {
    bytes.windows(part.len()).any(|window| window == part)
}

/// Runs a command that must fail and leave `a.7z` as it was.
#[track_caller]
fn refused(sandbox: &Sandbox, command: &str, words: &str) {
    let before = sandbox.read("a.7z");
    sandbox.run(command).exits(1).says(words);
    assert!(sandbox.read("a.7z") == before);
}

fn with_files() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("a", machine_code(20_001)).write("b", prose(1, 3000)).write("c", machine_code(9000));
    sandbox.write("new", prose(2, 2000)).write("pw", "secret");
    sandbox
}

#[test]
fn a_block_that_loses_a_file_keeps_its_coders() {
    if !have(&["7zz"]) {
        return;
    }
    for chain in [
        "-m0=LZMA",
        "-m0=PPMd -psecret",
        "-m0=BZip2",
        "-m0=Deflate",
        "-mf=BCJ -psecret -mhe",
        "-mf=ARM64",
        "-m0=Delta:4 -m1=ARM -m2=LZMA",
    ] {
        let sandbox = with_files();
        sandbox.shell(&format!("7zz a -mtc -mta {chain} a.7z a b c"));
        let before = Listing::of(&sandbox, "a.7z");
        assert_eq!(before.blocks.len(), 1, "{chain}");
        sandbox.ok("remove --password-file pw a.7z b");
        let after = Listing::of(&sandbox, "a.7z");
        assert_eq!(after.paths(), ["a", "c"]);
        assert_eq!(after.coders("c"), before.coders("c"));
        assert_eq!(own_fields(after.entry("c")), own_fields(before.entry("c")));
        sandbox.shell("7zz x -psecret -oout a.7z; cmp a out/a; cmp c out/c");
    }
}

#[test]
fn a_method_that_cannot_be_written_is_copied_or_its_loss_is_told() {
    if !have(&["7zz"]) {
        return;
    }
    let sandbox = with_files();
    sandbox.shell("7zz a -m0=Deflate64 a.7z a b; 7zz a -mf=BCJ2 a.7z c");
    let before = Listing::of(&sandbox, "a.7z");
    assert!(sandbox.ok("rename -q a.7z a z").stderr.is_empty());
    sandbox.ok("add a.7z new");
    assert!(Listing::of(&sandbox, "a.7z").blocks[..2] == before.blocks);
    sandbox.ok("remove a.7z b").says("cannot write Deflate64");
    sandbox.shell("7zz x -oout a.7z; cmp a out/z; cmp c out/c; cmp new out/new");
}

#[test]
fn a_replaced_entry_keeps_its_place_whether_or_not_it_is_empty() {
    if !have(&["7zz", "bsdtar"]) {
        return;
    }
    // 7-Zip lists empty files before its blocks, and Packhorse among the files of a block.
    for writer in ["7zz a a.7z", "$PACKHORSE create -o a.7z"] {
        let sandbox = with_files();
        sandbox.write("b", "").shell(&format!("{writer} a b c"));
        let before = Listing::of(&sandbox, "a.7z");
        for (name, content) in [("b", "no longer empty"), ("a", ""), ("c", "other"), ("b", ""), ("c", "")] {
            sandbox.write(name, content).ok(&format!("add a.7z {name}"));
            assert_eq!(Listing::of(&sandbox, "a.7z").paths(), before.paths());
            sandbox.shell("for f in a b c; do 7zz x -so a.7z $f | cmp - $f; bsdtar xOf a.7z $f | cmp - $f; done");
        }
        sandbox.ok("remove a.7z a b c");
        sandbox.shell("7zz t a.7z; bsdtar tf a.7z; $PACKHORSE add a.7z new; 7zz x -so a.7z | cmp - new");
    }
}

#[test]
fn new_entries_follow_the_archive() {
    if !have(&["7zz"]) {
        return;
    }
    for (options, coders, are_names_hidden) in [
        ("-m0=LZMA -mtm=off -mtr=off", &["LZMA"][..], false),
        ("-m0=PPMd -psecret", &["PPMD", "7zAES"], false),
        ("-psecret -mhe", &["LZMA2", "7zAES"], true),
    ] {
        let sandbox = with_files();
        sandbox.shell(&format!("chmod 644 new; 7zz a {options} a.7z b"));
        sandbox.ok("add --password-file pw a.7z new");
        let listing = Listing::of(&sandbox, "a.7z");
        assert_eq!(listing.coders("new"), coders);
        assert!(listing.entry("new").keys().eq(listing.entry("b").keys()), "{options}");
        sandbox.shell("7zz x -psecret -so a.7z new | cmp - new");
        assert_eq!(sandbox.try_shell("7zz l -pnope a.7z").code != 0, are_names_hidden);
    }
}

#[test]
fn hidden_names_outlast_the_last_entry() {
    if !have(&["7zz"]) {
        return;
    }
    let sandbox = with_files();
    sandbox.shell("7zz a -psecret -mhe a.7z a");
    sandbox.ok("remove --password-file pw a.7z a");
    sandbox.ok("add --password-file pw a.7z new");
    assert_eq!(Listing::of(&sandbox, "a.7z").entry("new")["Encrypted"], "+");
    assert_ne!(sandbox.try_shell("7zz l -pnope a.7z").code, 0);
}

#[test]
fn only_an_edit_that_touches_encrypted_content_needs_its_password() {
    if !have(&["7zz"]) {
        return;
    }
    let sandbox = with_files();
    sandbox.shell("7zz a -pother a.7z a b; 7zz a -psecret a.7z c new");
    sandbox.ok("rename a.7z a z");
    refused(&sandbox, "remove a.7z b", "password is needed");
    refused(&sandbox, "remove --password-file pw a.7z b", "password");
    sandbox.ok("remove --password-file pw a.7z c");
    sandbox.shell("7zz x -pother -so a.7z z | cmp - a; 7zz x -psecret -so a.7z new | cmp - new");
    sandbox.ok("remove a.7z z b");
    assert_eq!(Listing::of(&sandbox, "a.7z").paths(), ["new"]);
}

#[test]
fn a_damaged_file_is_never_given_a_new_checksum_but_can_be_removed() {
    let sandbox = Sandbox::new();
    let mut bytes = Handmade::two_files().bytes();
    bytes[32] ^= 1;
    refused(sandbox.write("a.7z", bytes), "remove a.7z b", "a: damaged");
    sandbox.ok("remove a.7z a");
    assert_eq!(sandbox.ok("extract -C - a.7z").text(), "second content");
}

#[test]
fn what_lies_around_and_between_is_kept() {
    if !have(&["7zz"]) {
        return;
    }
    let sandbox = with_files();
    let stub = windows_program(1024, 0);
    let tail = noise(2, 300);
    let archive = Handmade {
        archive_properties: b"\x40\x08property".into(),
        before_block: b"before the block".into(),
        after_block: b"after the block".into(),
        deletion: Some("old"),
        ..Handmade::two_files()
    };
    sandbox.write("a.7z", [&stub[..], &archive.bytes(), &tail].concat());
    for command in ["add a.7z new", "remove a.7z a", "rename a.7z b c"] {
        assert!(!sandbox.ok(command).stderr.contains("signature"));
        let bytes = sandbox.read("a.7z");
        assert!(bytes.starts_with(&stub) && bytes.ends_with(&tail));
        for part in [&archive.archive_properties, &archive.before_block, &archive.after_block] {
            assert!(holds(&bytes, part), "{command}");
        }
        assert!(sandbox.shell("cp a.7z a.exe; 7zz t a.exe >&2; 7zz l -slt a.exe").text().contains("Anti = +"));
    }
    sandbox.write("old", "back again").ok("add a.7z old");
    assert!(!sandbox.shell("cp a.7z a.exe; 7zz l -slt a.exe").text().contains("Anti = +"));
}

#[test]
fn a_voided_signature_is_told_and_an_enclosing_program_is_left_alone() {
    let sandbox = with_files();
    let archive = Handmade::two_files().bytes();
    sandbox.write("a.7z", [&windows_program(1024, 64)[..], &archive, &[7; 64]].concat());
    sandbox.ok("add --json a.7z new").reports("signature-voided");
    sandbox.write("a.7z", [&windows_program(2048, 0)[..], &archive, &[7; 1024]].concat());
    refused(&sandbox, "add a.7z new", "around the archive");
}

#[test]
fn unknown_properties_of_files_are_kept_or_the_edit_is_refused() {
    let sandbox = with_files();
    let archive = Handmade { file_properties: b"\x41\x07unknown".into(), ..Handmade::two_files() };
    sandbox.write("a.7z", archive.bytes()).ok("rename a.7z a z");
    assert!(holds(&sandbox.read("a.7z"), &archive.file_properties));
    refused(&sandbox, "remove a.7z b", "could not be kept");
    refused(&sandbox, "add a.7z new", "could not be kept");
    sandbox.write("a.7z", Handmade { has_external_names: true, ..Handmade::two_files() }.bytes());
    refused(&sandbox, "rename a.7z a z", "could not be kept");
}

#[test]
fn names_that_only_decode_alike_are_two_files() {
    let sandbox = Sandbox::new();
    let files = vec![(vec![0xd800], ARCHIVE, b"first".into()), (vec![0xd801], ARCHIVE, b"second".into())];
    sandbox.write("a.7z", Handmade { files, ..Handmade::default() }.bytes());
    assert_eq!(sandbox.listed("a.7z"), ["\u{fffd}", "\u{fffd} (2)"]);
    sandbox.ok("remove a.7z \u{fffd}");
    assert_eq!(sandbox.ok("extract -C - a.7z").text(), "second");
}

#[test]
fn stored_names_stay_as_they_are() {
    let sandbox = with_files();
    let ill_formed = |folder: &str| [utf16(folder), vec![0xd800]].concat();
    let stored = |name: &[u16]| name.iter().chain(&[0]).flat_map(|unit| unit.to_le_bytes()).collect::<Vec<_>>();
    let mut archive = Handmade::of(&[("win\\e\u{301}", ARCHIVE, b"1"), ("./dot", ARCHIVE, b"2"), ("", ARCHIVE, b"3")]);
    archive.files.push((ill_formed("old/"), ARCHIVE, b"4".into()));
    sandbox.write("a.7z", archive.bytes()).ok("rename a.7z old young");
    let names = [utf16("win\\e\u{301}"), utf16("./dot"), Vec::new(), ill_formed("young/")];
    assert!(holds(&sandbox.read("a.7z"), &names.map(|name| stored(&name)).concat()));
    refused(&sandbox, "rename a.7z dot back\\slash", "cannot hold that name");
}

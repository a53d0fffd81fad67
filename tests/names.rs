//! Names come out as they were meant.

use crate::craft::{self, Member, stored};
use crate::support::*;

fn shift_jis(text: &str) -> Vec<u8> {
    encoding_rs::SHIFT_JIS.encode(text).0.into_owned()
}

#[test]
fn a_name_is_decoded_before_it_is_divided() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "a.zip",
        craft::zip(&[stored(shift_jis(r"資料\ソフト表.txt"), "1"), stored(shift_jis(r"資料\パソ"), "")]),
    );
    sandbox.write(
        "a.tar.gz",
        craft::gzip(&craft::tar(&[
            (b'0', &shift_jis("資料/ソフト表.txt"), b"1"),
            (b'0', &shift_jis("資料/パソ"), b""),
        ])),
    );
    for archive in ["a.zip", "a.tar.gz"] {
        sandbox.ok(&format!("extract -C {archive}.out {archive}"));
        assert_eq!(sandbox.files(&format!("{archive}.out")), ["資料/ソフト表.txt", "資料/パソ"]);
        assert_eq!(sandbox.ok(&format!("list --json {archive}")).json()["encoding"], "shift_jis");
    }
}

#[test]
fn an_encoding_can_be_chosen_but_leaves_marked_names_alone() {
    let sandbox = Sandbox::new();
    sandbox.write("a.zip", craft::zip(&[stored(b"M\x81ller", ""), Member { flags: 0x800, ..stored("é", "") }]));
    assert_eq!(sandbox.listed("a.zip"), ["Müller", "é"]);
    assert_eq!(sandbox.listed("--encoding CP866 a.zip"), ["MБller", "é"]);
}

#[test]
fn utf8_without_its_flag_and_a_unicode_field_are_understood() {
    let sandbox = Sandbox::new();
    let extra = [&b"up\x0b\x00\x01"[..], &crc32fast::hash(b"??").to_le_bytes(), "写真".as_bytes()].concat();
    sandbox.write(
        "a.zip",
        craft::zip(&[
            stored("Größe.txt", ""),
            Member { extra: extra.clone(), ..stored("??", "") },
            Member { extra, ..stored("renamed", "") },
        ]),
    );
    assert_eq!(sandbox.listed("a.zip"), ["Größe.txt", "写真", "renamed"]);
}

#[test]
fn backslashes_make_folders() {
    let sandbox = Sandbox::new();
    sandbox
        .write(
            "a.zip",
            craft::zip(&[stored(r"dir\sub\a.txt", "1"), Member { mode: Some(0o100_644), ..stored(r"dir\b.txt", "2") }]),
        )
        .ok("extract a.zip");
    assert_eq!(sandbox.files("dir"), ["b.txt", "sub/a.txt"]);
}

#[test]
fn a_repeated_name_is_kept_from_a_zip_and_replaced_from_a_tar() {
    let sandbox = Sandbox::new();
    sandbox
        .write("a.zip", craft::zip(&[stored("a.txt", "first"), stored("a.txt", "second"), stored("A.txt", "third")]));
    assert_eq!(sandbox.listed("a.zip").len(), 3);
    sandbox.ok("extract -C zip --on-conflict replace a.zip").says("two items of this name");
    assert_eq!(
        (sandbox.read("zip/a.txt"), sandbox.read("zip/a (2).txt"), sandbox.files("zip").len()),
        (b"first".to_vec(), b"second".to_vec(), 3)
    );
    sandbox
        .write("a.tar", craft::tar(&[(b'0', b"a", b"first"), (b'1', b"twin", b"a"), (b'0', b"./a", b"second")]))
        .ok("extract -C tar a.tar");
    assert_eq!(
        files_in(&sandbox.path("tar")),
        [("a".into(), b"second".to_vec()), ("twin".into(), b"first".to_vec())].into()
    );
}

#[test]
fn stored_names_that_differ_are_two_files_whatever_they_decode_to() {
    let sandbox = Sandbox::new();
    let legacy = &b"d/r\xe9sum\xe9.txt"[..];
    let unicode = "d/résumé.txt".as_bytes();
    let taken = "d/résumé (2).txt".as_bytes();
    let files = [(legacy, "1"), (unicode, "2"), (taken, "3")];
    sandbox.write("a.tar", craft::tar(&files.map(|(name, content)| (b'0', name, content.as_bytes()))));
    sandbox.write("a.zip", craft::zip(&files.map(|(name, content)| stored(name, content))));
    let mut rar = rars::Builder::new(rars::ArchiveVersion::Rar40);
    for (name, content) in files {
        rar.add_bytes(name.to_vec(), content.into(), None, None).unwrap();
    }
    sandbox.write("a.rar", rar.to_bytes().unwrap());
    let paths = ["d/résumé.txt", "d/résumé (3).txt", "d/résumé (2).txt"];
    for archive in ["a.tar", "a.zip", "a.rar"] {
        assert_eq!(sandbox.listed(archive), paths);
        sandbox.ok(&format!("extract -C {archive}.out {archive}"));
        assert_eq!(paths.map(|path| sandbox.read(&format!("{archive}.out/{path}"))), [b"1", b"2", b"3"]);
    }
}

#[test]
fn a_numbered_file_keeps_its_links_and_its_later_versions() {
    let sandbox = Sandbox::new();
    // Neither byte means anything in UTF-8.
    let entries: [(u8, &[u8], &[u8]); 6] = [
        (b'0', b"d/\xfe", b"first"),
        (b'0', b"d/\xff", b"old"),
        (b'0', b"./d/\xff", b"new"),
        (b'1', b"to-first", b"d/\xfe"),
        (b'1', b"to-second", b"d/\xff"),
        (b'2', b"e/symlink", b"../d/\xff"),
    ];
    sandbox.write("a.tar", craft::tar(&entries[..if cfg!(unix) { 6 } else { 5 }]));
    sandbox.ok("extract --encoding utf-8 -C out a.tar");
    assert_eq!(sandbox.files("out/d"), ["\u{fffd}", "\u{fffd} (2)"]);
    assert_eq!(sandbox.read("out/to-first"), b"first");
    assert_eq!(sandbox.read("out/to-second"), b"new");
    #[cfg(unix)]
    assert_eq!(sandbox.read("out/e/symlink"), b"new");
}

#[test]
fn paths_that_become_equal_by_being_kept_inside_the_destination_are_two_files() {
    let sandbox = Sandbox::new();
    let names: [&[u8]; 4] = [b"a", b"../a", b"/a", b"C:/a"];
    sandbox.write("a.tar", craft::tar(&names.map(|name| (b'0', name, name)))).ok("extract -C out a.tar");
    assert_eq!(["a", "a (2)", "a (3)", "a (4)"].map(|name| sandbox.read(&format!("out/{name}"))), names);
}

#[test]
fn a_folder_whose_name_is_valid_utf8_by_chance_is_still_one_folder() {
    let sandbox = Sandbox::new();
    let names = ["сад/1.jpg", "сад/яблоня.jpg", "чек.pdf", "Договор.doc"];
    let members = names.map(|name| stored(encoding_rs::IBM866.encode(name).0, ""));
    assert_eq!(sandbox.write("a.zip", craft::zip(&members)).listed("a.zip"), names);
}

#[test]
#[cfg(not(target_os = "macos"))]
fn mac_companions_are_left_out_but_not_files_that_only_look_like_them() {
    let sandbox = Sandbox::new();
    let apple_double = b"\0\x05\x16\x07\0\x02\0\0Mac OS X        \0\0";
    sandbox.write("a.zip", craft::zip(&["a", "._a", "__MACOSX/._a", "._alone"].map(|name| stored(name, apple_double))));
    assert_eq!(sandbox.listed("a.zip"), ["a", "._alone"]);
    sandbox.ok("extract -C out a.zip").says("2 companion files");
    sandbox.ok("extract -C all --keep-junk a.zip");
    assert_eq!((sandbox.files("out").len(), sandbox.files("all").len()), (2, 4));
}

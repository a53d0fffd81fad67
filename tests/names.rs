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
#[cfg(not(target_os = "macos"))]
fn mac_companions_are_left_out_but_not_files_that_only_look_like_them() {
    let sandbox = Sandbox::new();
    sandbox.write("a.zip", craft::zip(&["a", "._a", "__MACOSX/._a", "._alone"].map(|name| stored(name, "x"))));
    assert_eq!(sandbox.listed("a.zip"), ["a", "._alone"]);
    sandbox.ok("extract -C out a.zip").says("2 companion files");
    sandbox.ok("extract -C all --keep-junk a.zip");
    assert_eq!((sandbox.files("out").len(), sandbox.files("all").len()), (2, 4));
}

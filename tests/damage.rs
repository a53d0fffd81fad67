//! What can be saved of a damaged archive is saved, and none of it is called a success.

use crate::craft::{self, Member, deflated, stored};
use crate::support::*;

fn members() -> Vec<Member> {
    (0..10).map(|number| deflated(&format!("{number}.txt"), &prose(number, 20_000))).collect()
}

#[test]
fn a_cut_zip_gives_its_whole_files_and_marks_the_cut_one() {
    let sandbox = Sandbox::new();
    let archive = craft::zip(&members());
    sandbox.write("a.zip", &archive[..archive.len() * 74 / 100]);
    sandbox.run("test a.zip").exits(3);
    sandbox.run("list --json a.zip").exits(3).reports("damaged-index");
    sandbox.run("extract -C out a.zip").exits(3).says("7.txt: damaged: it was cut short");
    assert!((0..7).all(|number| sandbox.read(&format!("out/{number}.txt")) == prose(number, 20_000)));
    assert!(prose(7, 20_000).starts_with(&sandbox.read("out/7 (partial).txt")) && sandbox.files("out").len() == 8);
}

#[test]
fn a_cut_zip_is_not_mistaken_for_a_zip_stored_in_it() {
    let sandbox = Sandbox::new();
    let archive =
        craft::zip(&[stored("inner.zip", craft::zip(&[stored("decoy", "x")])), stored("lost", noise(1, 900))]);
    sandbox.write("a.zip", &archive[..400]).run("extract -C out a.zip").exits(3);
    assert_eq!(sandbox.files("out"), ["inner.zip", "lost (partial)"]);
}

#[test]
fn a_damaged_entry_never_replaces_a_good_file() {
    let sandbox = Sandbox::new();
    let mut members = members();
    members[3].packed[2000] ^= 0x10;
    sandbox.write("a.zip", craft::zip(&members)).write("out/3.txt", "good");
    sandbox.run("extract -C out --on-conflict replace a.zip").exits(3).says("3.txt: damaged");
    assert!(sandbox.read("out/3.txt") == b"good" && sandbox.files("out").len() == 11);
    sandbox.write("out/3 (partial).txt", "mended").run("extract -C out --on-conflict replace a.zip").exits(3);
    assert!(sandbox.read("out/3 (partial).txt") == b"mended" && sandbox.files("out").len() == 12);
}

#[test]
fn an_entry_that_ends_early_is_partial_though_no_checksum_shows_it() {
    let sandbox = Sandbox::new();
    sandbox.write("short.zip", craft::zip(&[Member { size: 6, ..deflated("short", b"12345") }]));
    sandbox.run("extract --json -C out short.zip").exits(3).reports("damaged-too-small");
    // Its size and checksum would have followed its content.
    let mut streamed = craft::zip(&[Member { flags: 8, ..stored("cut", prose(1, 900)) }]);
    streamed[14..26].fill(0);
    sandbox.write("cut.zip", &streamed[..500]).run("extract -C out cut.zip").exits(3).says("cut: damaged: it was cut");
    assert_eq!(sandbox.files("out"), ["cut (partial)", "short (partial)"]);
}

#[test]
fn an_entry_is_found_where_the_index_points_astray() {
    let sandbox = Sandbox::new();
    let mut members = members();
    members[4].offset = Some(0x7000_0000);
    sandbox.write("a.zip", craft::zip(&members)).ok("extract --json -C out a.zip").reports("found-elsewhere");
    assert!(sandbox.read("out/4.txt") == prose(4, 20_000));
}

#[test]
fn a_stream_that_was_never_closed_is_kept_as_partial() {
    let sandbox = Sandbox::new();
    let text = prose(1, 50_000);
    let whole = craft::gzip(&text);
    sandbox
        .write("log.txt.gz", &whole[..whole.len() - 8])
        .write("header.gz", &whole[..10])
        .write("raw.deflate", &whole[10..5000]);
    sandbox.run("extract --json -C out log.txt.gz").exits(3).reports("damaged-cut-short");
    sandbox.run("extract --json -C out raw.deflate").exits(3).reports("damaged-cut-short");
    sandbox.run("extract --json -C out header.gz").exits(1).reports("damaged-cut-short");
    assert_eq!(sandbox.files("out"), ["log (partial).txt", "raw (partial)"]);
    assert!(sandbox.read("out/log (partial).txt") == text && text.starts_with(&sandbox.read("out/raw (partial)")));
}

#[test]
fn a_compressed_tar_replaces_nothing_until_its_checksum_has_passed() {
    let sandbox = Sandbox::new();
    let mut archive = craft::gzip(&craft::tar(&[(b'0', b"a", b"new"), (b'0', b"b", &noise(1, 90_000))]));
    sandbox.write("cut.tar.gz", &archive[..50_000]).write("out/a", "good");
    archive[50_000] ^= 1;
    sandbox.write("garbled.tar.gz", archive);
    sandbox.run("extract --json -C out --on-conflict replace garbled.tar.gz").exits(3).reports("damaged-checksum");
    sandbox.run("extract --json -C out --on-conflict replace cut.tar.gz").exits(3).reports("damaged-cut-short");
    assert_eq!(sandbox.files("out"), ["a", "a (2)", "b (partial)", "garbled (partial)/a", "garbled (partial)/b"]);
    assert_eq!(sandbox.read("out/a"), b"good");
    sandbox.run("test garbled.tar.gz").exits(1);
}

#[test]
fn a_cut_rar_gives_the_files_before_the_cut_and_so_does_converting_a_cut_tar() {
    let sandbox = Sandbox::new();
    let second = noise(1, 9000);
    for version in [rars::ArchiveVersion::Rar40, rars::ArchiveVersion::Rar50] {
        let archive = crate::reading::rar(version, &[("first", b"whole"), ("second", &second)]).to_bytes().unwrap();
        sandbox
            .write("a.rar", &archive[..5000])
            .run("extract -C out --on-conflict replace a.rar")
            .exits(3)
            .says("cut short");
        assert_eq!(sandbox.read("out/first"), b"whole");
    }
    sandbox.write(
        "a.tar.gz",
        &craft::gzip(&craft::tar(&[(b'0', b"first", b"whole"), (b'0', b"second", &second)]))[..5000],
    );
    sandbox.run("convert -o a.zip a.tar.gz").exits(3).says("second: damaged");
    assert_eq!(sandbox.listed("a.zip"), ["first"]);
}

#[test]
fn a_tar_goes_on_after_a_damaged_header() {
    let sandbox = Sandbox::new();
    let mut archive = craft::tar(&[(b'0', b"a", b"1"), (b'0', b"b", b"2"), (b'0', b"c", b"3")]);
    archive[1024] ^= 1;
    sandbox.write("a.tar", archive).run("extract -C out a.tar").exits(3).says("the entry after a");
    assert_eq!(sandbox.files("out"), ["a", "c"]);
}

#[test]
fn an_xz_of_many_blocks_gives_the_same_on_any_number_of_threads_whole_or_cut() {
    if !have(&["xz"]) {
        return;
    }
    let sandbox = Sandbox::new();
    let text = prose(1, 5_000_000);
    let packed = sandbox.write("text", &text).shell("xz -0 -T2 --block-size=600000 -c text").stdout;
    sandbox.write("whole.xz", &packed).write("cut.xz", &packed[..packed.len() * 3 / 4]);
    let cut = [1, 4].map(|threads| {
        assert!(sandbox.ok(&format!("extract --threads {threads} -C - whole.xz")).stdout == text);
        sandbox.run(&format!("extract --threads {threads} -C - cut.xz")).exits(1).says("cut short").stdout
    });
    assert!(cut[0] == cut[1] && cut[0].len() > 3_500_000 && text.starts_with(&cut[0]));
}

//! No output replaces a source, and an input is replaced only by something that holds all of it.

use crate::craft::{self, stored};
use crate::support::*;

#[test]
fn a_source_is_never_replaced_under_any_of_its_names() {
    let sandbox = Sandbox::new();
    let zip = craft::zip(&[stored("only-copy", "1")]);
    sandbox.write("d/a.zip", &zip).write("d/a.txt", "2").shell("ln -s d way; ln -s d/a.zip link.zip");
    for (output, source) in
        [("d/a.zip", "d/a.zip"), ("way/a.zip", "d/../d/a.zip"), ("link.zip", "d/a.zip"), ("d/a.zip", "link.zip")]
    {
        sandbox.run(&format!("create --json --force -o {output} d/a.txt {source}")).exits(1).reports("output-is-input");
    }
    sandbox.run("create --json --force --format zip -o d/a.txt d").exits(1).reports("output-is-input");
    sandbox.shell("ln -s d/a.txt text.zip");
    sandbox.run("create --json --force -o text.zip d").exits(1).reports("output-is-input");
    sandbox.ok("create --each --force -o way d/a.txt d/a.zip");
    assert_eq!((sandbox.read("d/a.zip"), sandbox.read("d/a.txt")), (zip, b"2".to_vec()));
    assert_eq!([sandbox.listed("d/a~(2).zip"), sandbox.listed("d/a~(3).zip")], [["a.txt"], ["a.zip"]]);
}

#[test]
fn the_archive_that_is_replaced_does_not_go_into_its_successor() {
    let sandbox = Sandbox::new();
    sandbox.write("real/f", noise(1, 3000)).shell("ln -s real docs");
    for options in ["", "", " --split 1kB", " --split 1kB"] {
        sandbox.ok(&format!("create --force -o docs/all{}.zip docs{options}", options.len()));
    }
    assert_eq!(sandbox.listed("real/all0.zip"), ["docs", "docs/f"]);
    assert_eq!(sandbox.listed("real/all12.zip.001"), ["docs", "docs/all0.zip", "docs/f"]);
}

#[test]
fn a_backup_does_not_give_way_to_one_that_lacks_an_item() {
    let sandbox = Sandbox::new();
    sandbox.write("usb/photo", "1").write("notes", "2").shell("ln -s usb photos");
    sandbox.ok("create -o a.zip photos notes");
    let backup = sandbox.read("a.zip");
    sandbox.shell("mv usb unplugged");
    sandbox.run("create --force -o a.zip photos").exits(1);
    sandbox.run("create --force -o a.zip photos notes").exits(3).says("a.zip: not replaced");
    assert!(sandbox.read("a.zip") == backup && sandbox.listed("a~(2).zip") == ["notes"]);
}

#[test]
fn extracting_never_replaces_an_archive_that_was_named() {
    let sandbox = Sandbox::new();
    let first = craft::zip(&[stored("a.zip", "1"), stored("b.zip", "2")]);
    sandbox.write("a.zip", &first).write("b.zip", craft::zip(&[stored("c", "3")]));
    sandbox.ok("extract -C . --on-conflict replace a.zip b.zip");
    assert_eq!(sandbox.files("."), ["a (2).zip", "a.zip", "b (2).zip", "b.zip", "c"]);
    assert_eq!(sandbox.read("a.zip"), first);
}

#[test]
fn converting_in_place_needs_all_of_the_archive_to_be_carried_over() {
    let sandbox = Sandbox::new();
    let zip = craft::zip(&[stored("f", "1")]);
    let cases = [
        ([b"#!/bin/sh\n", &zip[..]].concat(), "holds more than the archive"),
        (craft::tar(&[(b'0', b"f", b"old"), (b'0', b"f", b"new")]), "older versions"),
        (craft::tar(&[(b'0', b"f", b"1"), (b'6', b"pipe", b"")]), "not all of it"),
    ];
    for (bytes, why) in cases {
        sandbox.write("a", &bytes).run("convert --force --format zip -o ./a a").exits(1).says(why);
        assert_eq!(sandbox.read("a"), bytes);
    }
    sandbox.write("a", &zip).ok("convert --force --format 7z -o ./a a");
    assert!(sandbox.read("a").starts_with(b"7z"));
}

#[test]
fn of_several_edits_at_once_none_is_lost() {
    let sandbox = Sandbox::new();
    let names = ["a", "b", "c", "d", "e", "f"];
    for archive in ["x.zip", "x.tar.gz", "x.7z"] {
        sandbox.write("seed", noise(1, 200_000)).ok(&format!("create -o {archive} seed"));
        let adding =
            names.map(|name| sandbox.write(name, name).command(PROGRAM).args(["add", archive, name]).spawn().unwrap());
        for child in adding {
            assert!(child.wait_with_output().unwrap().status.success());
        }
        let mut listed = sandbox.listed(archive);
        listed.sort();
        assert_eq!(listed, [&names[..], &["seed"]].concat());
    }
}

#[test]
#[cfg(target_os = "linux")]
fn an_edit_keeps_the_owner_and_respects_the_write_permission() {
    if !have(&["setpriv"]) || !is_root() {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write("f", "1").write("a.zip", craft::zip(&[stored("old", "2")]));
    sandbox.shell(r#"cp "$PACKHORSE" program; chmod 777 ."#);
    let add_as = |user: u32, mode: &str| {
        sandbox.shell(&format!("chown 5001:6000 a.zip; chmod {mode} a.zip"));
        let ran = sandbox.try_shell(&format!("setpriv --reuid {user} --regid 100 --groups 6000 ./program add a.zip f"));
        assert_eq!(sandbox.shell("stat -c '%u:%g %a' a.zip").text().trim(), format!("5001:6000 {mode}"));
        ran
    };
    add_as(5002, "644").exits(1).says("read-only");
    add_as(5002, "664").exits(1).says("owner and permissions could not be kept");
    assert_eq!(sandbox.listed("a.zip"), ["old"]);
    add_as(5001, "640").exits(0);
    add_as(0, "2750").exits(0);
}

#[test]
#[cfg(target_os = "linux")]
fn an_archive_gives_way_unless_it_holds_what_could_not_be_read() {
    if !have(&["setpriv"]) || !is_root() {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write("d/a", "1").write("d/sub/b", "2").write("d/never", "3");
    sandbox.shell(r#"cp "$PACKHORSE" program; chmod 777 .; chmod 755 d d/sub; chmod 644 d/a d/sub/b; chmod 0 d/never"#);
    let as_user = |line: &str| sandbox.try_shell(&format!("setpriv --reuid 5001 --regid 100 --clear-groups {line}"));
    for _ in 0..2 {
        assert!(!as_user("./program create --force -o a.zip d").exits(3).stderr.contains("not replaced"));
    }
    for unreadable in ["d/sub/b", "d/sub"] {
        sandbox.shell(&format!("chmod 0 {unreadable}"));
        as_user("./program create --force -o a.zip d").exits(3).says("a.zip: not replaced");
    }
    assert_eq!(sandbox.listed("a.zip"), ["d", "d/a", "d/sub", "d/sub/b"]);
    // A recorded owner is no loss to that owner.
    as_user("sh -c 'echo 1 >own; tar cf own.tar own; ./program convert --force --format zip -o own.tar own.tar'")
        .exits(0);
    as_user("sh -c 'echo 1 >own; zip -q own.zip own; ./program convert --force --level best -o own.zip own.zip'")
        .exits(0);
}

#[test]
fn a_sound_archive_does_not_give_way_to_the_rest_of_a_damaged_one() {
    let sandbox = Sandbox::new();
    let sound = craft::tar(&[(b'0', b"a", b"1"), (b'0', b"b", &[2; 900])]);
    sandbox.write("sound.tar", &sound).write("cut.tar", &sound[..1800]);
    sandbox.run("convert --force -o sound.tar cut.tar").exits(3).says("sound.tar: not replaced");
    assert_eq!(sandbox.read("sound.tar"), sound);
}

#[test]
fn an_archive_sent_to_standard_output_does_not_hold_itself() {
    let sandbox = Sandbox::new();
    sandbox.write("d/f", "1").shell(r#""$PACKHORSE" create --format tar -o - d >d/self.tar"#);
    assert_eq!(sandbox.listed("d/self.tar"), ["d", "d/f"]);
}

#[test]
fn of_two_spellings_only_the_one_that_was_typed_is_removed() {
    let sandbox = Sandbox::new();
    sandbox.write("a.tar", craft::tar(&[(b'0', "\u{e9}".as_bytes(), b"1"), (b'0', "e\u{301}".as_bytes(), b"2")]));
    sandbox.ok("remove a.tar \u{e9}");
    assert_eq!(sandbox.listed("a.tar"), ["e\u{301}"]);
}

#[test]
#[cfg(target_os = "linux")]
fn a_file_that_comes_through_standard_input_is_an_input_too() {
    let sandbox = Sandbox::new();
    let zip = craft::zip(&[stored("a.zip", "1")]);
    let with_letter = [&b"a letter"[..], &zip].concat();
    sandbox.write("a.zip", &with_letter);
    let run = |arguments: &str| sandbox.try_shell(&format!(r#""$PACKHORSE" {arguments} - <a.zip"#));
    run("convert --force -o a.zip").exits(1).says("holds more than the archive");
    run("create --force -o a.zip").exits(1).says("one of the files that this job reads");
    run("extract -C . --on-conflict replace").exits(0);
    assert_eq!([sandbox.read("a.zip"), sandbox.read("a (2).zip")], [with_letter, b"1".to_vec()]);
    sandbox.write("a.zip", zip);
    run("convert --force -o a.zip").exits(0);
}

//! What a zip holds besides its entries, and entries that are not as they should be.

use super::python;
use crate::craft::{self, Member, deflated, stored};
use crate::support::*;

fn notes(sandbox: &Sandbox, name: &str) -> String {
    sandbox.run(&format!("test --json {name}")).json()["notes"].to_string()
}

fn unicode_path(version: u8, written_for: &[u8], path: &str) -> Vec<u8> {
    let len = (5 + path.len() as u16).to_le_bytes();
    [b"up", &len[..], &[version], &crc32fast::hash(written_for).to_le_bytes(), path.as_bytes()].concat()
}

#[test]
fn bytes_before_between_and_after_are_each_noted() {
    if !have(&["python3"]) {
        return;
    }
    let sandbox = Sandbox::new();
    let zip = craft::zip(&[stored("a", "1"), stored("b", "2")]);
    sandbox.write("before.zip", [b"#!stub", &zip[..]].concat()).write("after.zip", [&zip[..], b"!"].concat());
    sandbox.write("salvaged.zip", [b"#!stub", &zip[..zip.len() - 30]].concat());
    python(
        &sandbox,
        r"
for name, after in [('between.zip', 'b'), ('last.zip', 'c')]:
    with ZipFile(name, 'w') as z:
        for entry in 'abc':
            info = ZipInfo(entry); info.extra = b'\x99\x99\0\0'; z.writestr(info, 'x')
            if entry == after: z.fp.write(b'odd'); z.start_dir += 3
with ZipFile('unlisted.zip', 'w') as z:
    z.writestr('a', 'x'); z.writestr('b', 'x'); del z.filelist[0]",
    );
    for (name, words) in [
        ("before.zip", "the 6 B before it"),
        ("salvaged.zip", "the 6 B before it"),
        ("between.zip", "3 B that belong to none"),
        ("last.zip", "3 B that belong to none"),
        ("unlisted.zip", "32 B that belong to none"),
        ("after.zip", "after the end"),
    ] {
        let notes = notes(&sandbox, name);
        assert!(notes.contains(words), "{name}: {notes}");
    }
}

#[test]
fn descriptors_padding_and_the_mark_of_a_split_set_are_part_of_the_archive() {
    if !have(&["zip", "7zz", "bsdtar", "zipalign"]) {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write("a", prose(1, 900)).write("b.so", noise(1, 90_000)).write("c", "").shell(
        "zip - a b.so c | cat > piped.zip; zip wide.zip - < a; zip -s 64k split.zip a b.so; zip -s 1m one.zip a
         bsdtar --format zip -cf - a c | cat > blocks.zip; bsdtar --format zip --options zip:zip64 -cf bsd.zip a c
         zip -0 plain.zip a b.so c; zipalign -p 4 plain.zip aligned.zip; 7zz a 7.zip a c",
    );
    for name in ["piped", "wide", "split", "one", "blocks", "bsd", "aligned", "7"] {
        assert_eq!(notes(&sandbox, &format!("{name}.zip")), "[]", "{name}");
    }
}

#[test]
fn an_entry_that_the_index_lists_twice_is_one_entry() {
    let sandbox = Sandbox::new();
    let twice = Member { offset: Some(0), ..stored("a", "1") };
    sandbox.write("a.zip", craft::zip(&[twice.clone(), stored("b", "2"), twice]));
    sandbox.ok("extract -C out a.zip").says("a: listed more than once");
    assert_eq!(sandbox.files("out"), ["a", "b"]);
    sandbox.ok("rename a.zip a c");
    assert_eq!(sandbox.listed("a.zip"), ["c", "b"]);
    sandbox.ok("remove a.zip c");
    assert_eq!(sandbox.listed("a.zip"), ["b"]);
}

#[test]
fn a_unicode_path_counts_only_for_the_name_that_it_was_written_for() {
    let sandbox = Sandbox::new();
    let with = |name: &str, extra| Member { extra, ..stored(name, "") };
    let members = [
        with("a?", unicode_path(1, b"a?", "aä")),
        with("renamed", unicode_path(1, b"b?", "bö")),
        with("c?", unicode_path(2, b"c?", "cü")),
    ];
    let mut zip = craft::zip(&members);
    assert_eq!(sandbox.write("a.zip", &zip).listed("a.zip"), ["aä", "renamed", "c?"]);
    // The index alone is recoded, with a name of another length.
    let index = zip.windows(4).position(|window| window == b"PK\x01\x02").unwrap();
    zip.splice(index + 46..index + 48, *b"\x84");
    zip[index + 28] -= 1;
    let index_len_at = zip.len() - 10;
    zip[index_len_at] -= 1;
    assert_eq!(sandbox.write("a.zip", &zip).listed("a.zip"), ["aä", "renamed", "c?"]);
}

#[test]
fn each_of_several_passwords_opens_its_own_entries() {
    if !have(&["zip", "7zz"]) {
        return;
    }
    for add in ["zip -P ", "7zz a -mem=AES256 -p"] {
        let sandbox = Sandbox::new();
        for number in 0..9 {
            sandbox.write(&format!("small{number}"), prose(number, 100));
        }
        sandbox.write("large", prose(1, 9000)).write("first", "one").write("second", "two").write("third", "three");
        sandbox.shell(&format!("{add}one a.zip small*; {add}two a.zip large"));
        assert!(sandbox.ok("extract -C - --only large --password-file second a.zip").stdout == sandbox.read("large"));
        sandbox.run("extract -C all --password-file second a.zip").exits(3);
        assert!(sandbox.read("all/large") == sandbox.read("large"));
        sandbox
            .run("extract --json -C none --only large --password-file first a.zip")
            .exits(1)
            .reports("wrong-password");
        sandbox.run("extract --json -C none --password-file third a.zip").exits(1).reports("wrong-password");
        assert!(sandbox.files("none").is_empty());
    }
}

#[test]
fn a_link_leads_to_its_file_however_the_name_is_encoded() {
    if !have(&["unzip"]) {
        return;
    }
    let sandbox = Sandbox::new();
    // In cp866, the first name is also valid UTF-8.
    let names = [&b"\xe7\xa5\xaa"[..], b"\xe1\xa0\xa4 1"];
    let link = |name: &str, target: &[u8]| Member { mode: Some(0o120_777), ..stored(name, target) };
    let members = [stored(names[0], "1"), stored(names[1], "2"), link("a", names[0]), link("b", names[1])];
    sandbox.write("a.zip", craft::zip(&members)).ok("extract --encoding cp866 -C out a.zip");
    assert_eq!([sandbox.read("out/a"), sandbox.read("out/b")], [b"1", b"2"]);

    sandbox.write("d/cafe\u{301}", "3").shell("ln -s cafe\u{301} d/inside; ln -s ../../cafe\u{301} d/outside");
    sandbox.ok("create -o b.zip d");
    assert_eq!(sandbox.shell("unzip -qd new b.zip; cat new/d/inside").text(), "3");
    assert_eq!(sandbox.path("new/d/outside").read_link().unwrap().to_str(), Some("../../cafe\u{301}"));
}

#[test]
fn mode_0_is_read_as_not_recorded_and_so_never_written() {
    if !have(&["unzip"]) {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write("a.zip", craft::zip(&[Member { mode: Some(0o100_000), ..stored("plain", "x") }]));
    sandbox.shell("umask 022; $PACKHORSE extract -C out a.zip");
    assert_eq!(mode(&sandbox.path("out/plain")), 0o644);
    let mut tar = tar::Builder::new(Vec::new());
    for (path, kind) in [("file", tar::EntryType::Regular), ("folder/", tar::EntryType::Directory)] {
        let mut header = tar::Header::new_ustar();
        header.set_entry_type(kind);
        header.set_mode(0);
        header.set_size(0);
        tar.append_data(&mut header, path, std::io::empty()).unwrap();
    }
    sandbox.write("shut.tar", tar.into_inner().unwrap()).ok("convert -o shut.zip shut.tar");
    sandbox.shell("unzip -d out shut.zip");
    assert_eq!(["out/file", "out/folder"].map(|path| mode(&sandbox.path(path))), [0o400, 0o500]);
}

#[test]
fn salvage_finds_an_entry_behind_any_number_of_false_headers() {
    let sandbox = Sandbox::new();
    // Each claims the longest name and extra fields that there are.
    let decoy = [&b"PK\x03\x04\x14\0"[..], &[0; 20], &[0xff; 4]].concat();
    let real = craft::zip(&[deflated("real", b"content")]);
    sandbox.write("a.zip", [decoy.repeat(200_000), real[..real.len() - 22].to_vec()].concat());
    sandbox.run("extract -C out a.zip").exits(3);
    assert_eq!((sandbox.files("out").len(), sandbox.read("out/real")), (1, b"content".to_vec()));
}

#[test]
fn entries_that_point_astray_cannot_share_one_header() {
    let sandbox = Sandbox::new();
    let astray = |number: u32| Member { offset: Some(0x7000_0000 + 1000 * number), ..deflated("a", &[0; 9000]) };
    sandbox.write("a.zip", craft::zip(&[stored("sound", "1"), astray(0), astray(1)]));
    sandbox.run("extract -C out a.zip").exits(3);
    assert_eq!(sandbox.files("out"), ["sound"]);
}

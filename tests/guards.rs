//! Extraction stays inside its destination and within the stated limits.

use crate::craft::{self, Member, deflated, stored, symlink};
use crate::support::*;

/// Extracts to `box/out`, and checks that nothing else in `box` has changed.
#[track_caller]
fn extract(sandbox: &Sandbox, archive: Vec<u8>, options: &str) -> Ran {
    sandbox.write("a", archive).write("box/secret", "untouched");
    let ran = sandbox.run(&format!("extract -C box/out --on-conflict replace{options} a"));
    let outside: Vec<_> = sandbox.files(".").into_iter().filter(|path| !path.starts_with("box/out/")).collect();
    assert_eq!((outside, sandbox.read("box/secret")), (vec!["a".into(), "box/secret".into()], b"untouched".to_vec()));
    ran
}

#[test]
fn paths_that_lead_outside_are_put_inside() {
    for (name, inside) in [
        ("../secret", "secret"),
        ("a/../../secret", "a/secret"),
        (r"..\..\secret", "secret"),
        (r"C:\secret", "secret"),
        ("/tmp/secret", "tmp/secret"),
        (r"\\host\share\x", "host/share/x"),
    ] {
        let sandbox = Sandbox::new();
        extract(&sandbox, craft::zip(&[stored(name, "evil")]), "").exits(0).says("led outside the destination");
        assert_eq!(sandbox.files("box/out"), [inside]);
    }
    let sandbox = Sandbox::new();
    let ran = extract(&sandbox, craft::zip(&[stored("two..dots", "fine"), stored("..leading", "fine")]), "").exits(0);
    assert!(ran.stderr.is_empty() && sandbox.files("box/out").len() == 2);
}

#[test]
fn every_format_goes_through_the_same_guard() {
    let seven = crate::sevenz::handmade::Handmade::of(&[("../secret", 0, b"evil")]).bytes();
    let rar = crate::reading::rar(rars::ArchiveVersion::Rar50, &[("xx/secret", b"evil")]).store(true);
    // The writer refuses such a name, so it is put in afterwards, and the header's checksum mended.
    let mut rar = rar.to_bytes().unwrap();
    let name = rar.windows(3).position(|bytes| bytes == b"xx/").unwrap();
    let span = |at: usize| {
        at + 4
            ..at + 5 + usize::from(rar[at + 4] & 0x7f) + rar[at + 4..].iter().take_while(|byte| **byte >= 0x80).count()
    };
    let start = (8..name)
        .rfind(|at| rar.get(span(*at)).is_some_and(|header| crc32fast::hash(header).to_le_bytes() == rar[*at..at + 4]))
        .unwrap();
    let header = span(start);
    rar[name..name + 2].copy_from_slice(b"..");
    let crc = crc32fast::hash(&rar[header]);
    rar[start..start + 4].copy_from_slice(&crc.to_le_bytes());
    let mut named_gzip = craft::gzip(b"evil");
    named_gzip[3] = 8;
    named_gzip.splice(10..10, *b"../secret\0");
    for archive in [craft::tar(&[(b'0', b"../secret", b"evil")]), seven, rar, named_gzip] {
        let sandbox = Sandbox::new();
        extract(&sandbox, archive, "").exits(0);
        assert_eq!(sandbox.read("box/out/secret"), b"evil");
    }
}

#[test]
#[cfg(unix)]
fn symlinks_that_point_outside_are_made_only_when_allowed() {
    let escapes = [
        vec![symlink("link", "../secret")],
        vec![symlink("link", "/etc/passwd")],
        vec![symlink("d/here", ".."), symlink("link", "d/here/../secret")],
        vec![symlink("link", "later/../secret"), symlink("later", ".")],
        // These lead outside on Windows, where the folder may be used next.
        vec![symlink("link", "C:secret")],
        vec![symlink("link", r"\secret")],
        vec![symlink("link", r"..\secret")],
        vec![symlink("link", r"d\..\..\secret")],
    ];
    for members in escapes {
        let sandbox = Sandbox::new();
        let archive = craft::zip(&[&members[..], &[stored("d/file", "x"), symlink("d/fine", "../d/file")]].concat());
        extract(&sandbox, archive.clone(), "").exits(3).says("link: link not made: it points outside");
        assert!(!sandbox.path("box/out/link").is_symlink() && sandbox.read("box/out/d/fine") == b"x");
        extract(&sandbox, archive, " --allow-outside-links").exits(0);
        assert!(sandbox.path("box/out/link").is_symlink());
    }
}

#[test]
#[cfg(unix)]
fn a_link_may_not_leave_the_new_folder_for_the_one_around_it() {
    let sandbox = Sandbox::new();
    // The new folder is the archive's own, or one made to hold several items.
    for (file, link) in [("top/file", "top/link"), ("file", "link")] {
        sandbox.write("a.zip", craft::zip(&[stored(file, "x"), symlink(link, "../a.zip")]));
        sandbox.run("extract --json a.zip").exits(3).reports("link-outside");
    }
}

#[test]
#[cfg(unix)]
fn a_folder_that_was_there_keeps_its_permissions() {
    let sandbox = Sandbox::new();
    sandbox.shell("mkdir -p box/out/mine; chmod 750 box/out/mine");
    extract(&sandbox, craft::zip(&[Member { mode: Some(0o040_500), ..stored("mine/", "") }]), "").exits(0);
    assert_eq!(mode(&sandbox.path("box/out/mine")), 0o750);
}

#[test]
#[cfg(unix)]
fn nothing_is_written_through_a_symlink() {
    let sandbox = Sandbox::new();
    extract(
        &sandbox,
        craft::tar(&[
            (b'2', b"up", b".."),
            (b'0', b"up/secret", b"evil"),
            (b'2', b"f", b"../secret"),
            (b'0', b"f", b"evil"),
        ]),
        " --allow-outside-links",
    )
    .exits(0);
    assert_eq!(sandbox.files("box/out"), ["f", "up/secret"]);

    let sandbox = Sandbox::new();
    sandbox.shell("mkdir -p box/out; ln -s .. box/out/up; ln -s ../secret box/out/f");
    extract(&sandbox, craft::zip(&[stored("up/secret", "evil"), stored("f", "evil"), symlink("via", "up/secret")]), "")
        .exits(3)
        .says("via: link not made");
    assert_eq!(sandbox.files("box/out"), ["f", "up (2)/secret"]);
}

#[test]
fn a_hard_link_reaches_only_the_archives_own_files() {
    let sandbox = Sandbox::new();
    sandbox.write("box/out/mine", "private");
    let archive = craft::tar(&[
        (b'0', b"a", b"1"),
        (b'1', b"out", b"../secret"),
        (b'1', b"in", b"mine"),
        (b'1', b"b", b"a"),
        (b'1', b"a", b"a"),
    ]);
    extract(&sandbox, archive, "").exits(3).says("out: link not made").says("in: link not made");
    assert_eq!(sandbox.files("box/out"), ["a", "b", "mine"]);
}

#[test]
#[cfg(unix)]
fn no_devices_or_privileges_are_made() {
    let sandbox = Sandbox::new();
    extract(&sandbox, craft::tar(&[(b'3', b"tty", b""), (b'6', b"pipe", b""), (b'0', b"a", b"1")]), "")
        .exits(3)
        .says("tty: left out")
        .says("pipe: left out");
    assert_eq!(sandbox.path("box/out").read_dir().unwrap().count(), 1);
    let members = [("suid", 0o106_755, "x"), ("locked/", 0o042_555, ""), ("locked/file", 0o100_444, "x")];
    extract(
        &sandbox,
        craft::zip(&members.map(|(name, mode, content)| Member { mode: Some(mode), ..stored(name, content) })),
        "",
    )
    .exits(0);
    assert_eq!(
        ["suid", "locked", "locked/file"].map(|name| mode(&sandbox.path(&format!("box/out/{name}"))) & 0o7700),
        [0o700, 0o500, 0o400]
    );
    sandbox.shell("chmod u+w box/out/locked");
}

#[test]
fn names_too_long_for_the_disk_are_shortened_and_reported() {
    let sandbox = Sandbox::new();
    let long = "x".repeat(300);
    let archive = craft::zip(&[
        stored(format!("{long}/{long}1.txt"), "1"),
        stored(format!("{long}/{long}2.txt"), "2"),
        stored("nul\0byte", "3"),
    ]);
    extract(&sandbox, archive, "").exits(0).says("cannot hold its name");
    assert_eq!(sandbox.files("box/out").len(), 3);
}

#[test]
fn names_never_reach_a_terminal_raw() {
    let sandbox = Sandbox::new();
    sandbox.write("a.zip", craft::zip(&[Member { crc: 1, ..stored("\x1b]0;title\x07\u{9b}\u{202e}gpj.exe", "x") }]));
    for command in
        ["list a.zip", "list --quiet a.zip", "list --json a.zip", "test a.zip", "test --json a.zip", "extract a.zip"]
    {
        let ran = sandbox.run(command);
        let shown = ran.text() + &ran.stderr;
        assert!(
            shown.contains("gpj") && !shown.contains(['\x1b', '\x07', '\u{9b}', '\u{202e}']),
            "{command}: {shown:?}"
        );
    }
}

#[test]
fn deep_and_long_paths_are_refused() {
    let sandbox = Sandbox::new();
    let archive = craft::zip(&[
        stored("d/".repeat(300) + "f", "x"),
        stored(format!("{}/", "n".repeat(200)).repeat(25) + "f", "x"),
        stored("e/".repeat(256) + "f", "x"),
    ]);
    extract(&sandbox, archive, "").exits(3).says("limit of 256 folders").says("limit of 4096 bytes");
    assert_eq!(sandbox.files("box/out").len(), 1);
    extract(&sandbox, craft::zip(&[symlink("link", &"d/".repeat(3000))]), "").exits(1).says("limit of 4096 bytes");
    let endless_name = craft::tar(&[(b'L', b"long", &[b'n'; 70_000]), (b'0', b"short", b"")]);
    sandbox.write("a", endless_name).run("list a").exits(1).says("limit of 4096 bytes");

    sandbox.write(&("d/".repeat(300) + "f"), "x").run("create -o a.zip d").exits(3).says("limit of 256 folders");
    sandbox.ok("extract -C again a.zip");
}

#[test]
fn bombs_are_refused_at_once() {
    let sandbox = Sandbox::new();
    let kernel = deflated("a", &[0; 100_000]);
    let copies: Vec<_> =
        (0..50).map(|n| Member { name: format!("{n}").into(), offset: Some(0), ..kernel.clone() }).collect();
    extract(&sandbox, craft::zip(&copies), "").exits(1).says("entries overlap");
    extract(&sandbox, craft::zip(&copies[..2]), "").exits(1).says("entries overlap");
    extract(&sandbox, (0..9).fold(b"core".to_vec(), |inner, _| craft::gzip(&inner)), "")
        .exits(1)
        .says("limit of 8 layers");

    let mut header = tar::Header::new_gnu();
    header.set_entry_type(tar::EntryType::GNULongName);
    header.set_size(4 << 30);
    header.set_cksum();
    extract(&sandbox, header.as_bytes().to_vec(), "").exits(1).says("header larger than the limit");
    // A zstd frame that asks for a window of 4 GiB, and an LZMA entry that asks for such a dictionary.
    extract(&sandbox, b"\x28\xb5\x2f\xfd\x00\xb0\x09\x00\x00x".to_vec(), "").exits(1).says("of memory");
    // The headers of an xz stream and of its first block, which asks for 3 GiB.
    let sealed = |bytes: &[u8]| [bytes, &crc32fast::hash(bytes).to_le_bytes()].concat();
    let xz = [b"\xfd7zXZ\0".to_vec(), sealed(&[0, 1]), sealed(&[2, 0, 0x21, 1, 39, 0, 0, 0]), vec![1, 0, 0, b'x']];
    extract(&sandbox, xz.concat(), "").exits(1).says("of memory");
    let lzma =
        Member { method: 14, size: 0xf000_0000, ..stored("a", b"\x09\x14\x05\x00\x5d\xff\xff\xff\xff\0\0\0\0\0\0") };
    sandbox.write("a", craft::zip(&[lzma])).run("test a").exits(1).says("of memory");
    assert!(sandbox.files("box/out").is_empty());
}

#[test]
#[cfg(unix)]
fn too_many_entries_are_refused_before_they_are_read() {
    use std::io::{Seek, Write};
    let sandbox = Sandbox::new();
    let count = 10_000_001u64;
    let mut file = std::fs::File::create(sandbox.path("a.zip")).unwrap();
    file.write_all(b"PK\x01\x02").unwrap();
    file.seek(std::io::SeekFrom::Start(46 * count)).unwrap();
    file.write_all(&[craft::zip64_end(count, 0, 46 * count), vec![0; 2]].concat()).unwrap();
    sandbox.run("list a.zip").exits(1).says("limit of 10,000,000 entries");
}

#[test]
fn names_cannot_fill_the_memory() {
    let entry = craft::tar(&[(b'L', b"long", &[b'n'; 65_000]), (b'0', b"short", b"")]);
    Sandbox::new().write("a", craft::gzip(&entry).repeat(8000)).run("test a").exits(3).says("names take more than");
}

#[test]
fn an_entry_may_not_outgrow_its_declared_size() {
    let sandbox = Sandbox::new();
    extract(
        &sandbox,
        craft::zip(&[Member { size: 10, ..deflated("big", &vec![0; 5_000_000]) }, stored("fine", "x")]),
        "",
    )
    .exits(3)
    .says("larger than its declared size");
    assert_eq!(
        (sandbox.files("box/out"), sandbox.read("box/out/big (partial)").len()),
        (vec!["big (partial)".into(), "fine".into()], 10)
    );
}

#[test]
fn what_cannot_fit_on_the_disk_is_refused_before_it_is_begun() {
    let sandbox = Sandbox::new();
    let extra = [&[1, 0, 8, 0][..], &(1u64 << 60).to_le_bytes()].concat();
    extract(
        &sandbox,
        craft::zip(&[stored("first", "x"), Member { size: u32::MAX, extra, ..deflated("huge", b"x") }]),
        "",
    )
    .exits(1)
    .says("not enough space");
    assert!(sandbox.files("box/out").is_empty());
}

//! Changing tars that other programs wrote. An edit changes only what was asked.

use crate::support::*;
use crate::tar_support::*;

const LONG: &str =
    "a-name-that-is-too-long-for-the-field-of-a-header-in-any-dialect-of-tar-since-it-has-more-than-100-bytes";

#[track_caller]
fn assert_refused(sandbox: &Sandbox, archive: &str, command: &str, why: &str) {
    let before = sandbox.read(archive);
    sandbox.run(command).exits(1).says(why).says("convert it");
    assert!(sandbox.read(archive) == before);
}

#[test]
fn untouched_records_stay_whether_or_not_they_are_understood() {
    if !have_tar_tools() {
        return;
    }
    let sandbox = Sandbox::new();
    python(
        &sandbox,
        r#"
        before = [header("label", type=b"V"), records(b"g", comment="abc"), header("./", type=DIRTYPE, mode=0o1777),
                  file("diary", b"monday"), header("tty", type=CHRTYPE, devmajor=5, devminor=1), header("pipe", type=FIFOTYPE)]
        shared = records(b"g", comment="between")
        junk = [records(b"x", mtime=1), shared, file("access", b"0100", type=b"A"), file("junk", b"x")]
        after = [records(b"x", **{"SCHILY.xattr.user.a": "b", "VENDOR.key": "?"}), file("/su", b"x", mode=0o4755, uname="bob"),
                 file("odd", b"data", type=b"Z"), header("dirty", size=1), b"x" * 512, file("diary", b"tuesday", mode=0)]
        for name, end in dict(padded=bytes(5000), open=b"", signed=END + b"signature" * 99, joined=END + file("z", b"z") + END).items():
            save(name + ".tar", *before, *junk, *after, end)
            save(name + ".expected", *before, shared, *after, end)
        "#,
    );
    for name in ["padded", "open", "signed", "joined"] {
        sandbox.shell(&format!("gzip -k {name}.tar"));
        sandbox.ok(&format!("remove {name}.tar junk"));
        sandbox.ok(&format!("remove {name}.tar.gz junk"));
        sandbox.shell(&format!("cmp {name}.tar {name}.expected; gzip -dc {name}.tar.gz | cmp - {name}.expected"));
    }
}

#[test]
fn a_replaced_entry_keeps_its_place_and_a_removed_one_takes_its_versions_along() {
    if !have_tar_tools() {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox
        .write("a", "1")
        .write("b", "2")
        .write("c", "3")
        .shell("tar cf a.tar ./a b c; tar rf a.tar b; tar rf a.tar c");
    sandbox.write("a", "newer").ok("add a.tar a");
    sandbox.ok("remove a.tar b");
    assert_eq!(inspect(&sandbox, "a.tar").names(), ["./a", "c", "c"]);
    assert_eq!(sandbox.shell("tar xOf a.tar ./a").text(), "newer");
}

#[test]
fn a_sparse_file_stays_sparse_and_can_be_renamed() {
    if !have_tar_tools() {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write("new", "n").shell("printf x >image; truncate -s 3M image; echo y >>image");
    let pax = |version| format!("tar --format=pax --sparse-version={version}");
    for writer in ["tar --format=gnu -S".into(), pax("0.0"), pax("0.1"), pax("1.0"), "bsdtar".into()] {
        sandbox.shell(&format!("{writer} -cf a.tar image"));
        let before = sandbox.read("a.tar").len();
        sandbox.ok("add a.tar new");
        assert_eq!(sandbox.read("a.tar").len(), before + 1024, "{writer}");
        for (from, to) in [("image", LONG), (LONG, "d/é")] {
            sandbox.ok(&format!("rename a.tar {from} {to}"));
            extract_with_others(&sandbox, "a.tar");
            sandbox.shell(&format!("cmp gnu/{to} image; ! grep -qa {from} a.tar"));
        }
        python(&sandbox, r#"assert tarfile.open("a.tar").getnames() == ["d/é", "new"]"#);
    }
}

#[test]
fn renaming_leaves_the_times_that_gnu_tar_keeps_where_ustar_has_its_prefix() {
    if !have_tar_tools() {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write("d/a", "1").shell("tar cf a.tar --format=gnu --listed-incremental=snapshot d");
    let original = sandbox.read("a.tar");
    sandbox.ok(&format!("rename a.tar d {LONG}"));
    assert_eq!(sandbox.shell("tar tf a.tar").text(), format!("{LONG}/\n{LONG}/a\n"));
    sandbox.ok(&format!("rename a.tar {LONG} d"));
    assert!(sandbox.read("a.tar") == original);
}

#[test]
fn a_new_entry_is_in_the_dialect_of_the_others() {
    if !have_tar_tools() {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write("d/a", "1").write("new", "2").write(LONG, "3").shell(&format!("touch -d 1960-01-01 {LONG}"));
    for format in ["v7", "ustar", "gnu", "pax"] {
        sandbox.shell(&format!("tar cf a.tar --format={format} -C d ."));
        let old_len: u64 = inspect(&sandbox, "a.tar").members.iter().map(|member| member.len).sum();
        sandbox.ok("add a.tar new");
        let magic = 257..265;
        let bytes = sandbox.read("a.tar");
        assert_eq!(bytes[old_len as usize..][magic.clone()], bytes[magic], "{format}");
        assert_eq!(inspect(&sandbox, "a.tar").names(), [".", "./a", "./new"]);
        if format == "v7" {
            assert_refused(&sandbox, "a.tar", &format!("add a.tar {LONG}"), "cannot hold that name");
            continue;
        }
        sandbox.ok(&format!("add a.tar {LONG}"));
        let type_flag = old_len as usize + 1024 + 156;
        assert_eq!(sandbox.read("a.tar")[type_flag], if format == "gnu" { b'L' } else { b'x' });
        extract_with_others(&sandbox, "a.tar");
        sandbox.assert_same(&format!("gnu/{LONG}"), LONG);
    }
}

#[test]
fn global_records_do_not_rub_off_on_a_new_entry() {
    if !have_tar_tools() {
        return;
    }
    let sandbox = Sandbox::new();
    python(&sandbox, r#"save("a.tar", records(b"g", mtime=1000, uid=77, uname="bob", size=1), file("a", b"1"), END)"#);
    sandbox.write("new", "longer").shell("touch -d @2000 new");
    sandbox.ok("add a.tar new");
    sandbox.shell("tar xf a.tar --no-same-owner --one-top-level=out");
    sandbox.assert_same("out/new", "new");
    assert_eq!(modified(&sandbox.path("out/a")), 1000);
    let facts = inspect(&sandbox, "a.tar").member("new").facts.clone();
    assert!(!facts.contains("bob") && !facts.contains("(77,"), "{facts}");
}

#[test]
fn the_parts_of_a_name_that_stay_keep_their_bytes() {
    if !have_tar_tools() {
        return;
    }
    let sandbox = Sandbox::new();
    python(
        &sandbox,
        r#"
        with tarfile.open("latin.tar", "w", format=GNU_FORMAT, encoding="latin-1") as tar:
            add(tar, "/srv/résumé.txt", b"1"); add(tar, "café/menu", b"2"); add(tar, "twin", type=LNKTYPE, linkname="café/menu")
        with tarfile.open("mac.tar", "w", format=PAX_FORMAT) as tar:
            add(tar, "./d/e\u0301te\u0301", b"1"); add(tar, "./cafe\u0301/menu", b"2")
        "#,
    );
    sandbox.write("café/crème", "3").write("写真", "4");
    for command in ["rename @ srv www", "add @ café 写真", "rename @ café/menu café/carte"] {
        sandbox.ok(&command.replace('@', "--encoding cp1252 latin.tar"));
    }
    let latin = inspect(&sandbox, "latin.tar");
    assert_eq!(latin.names(), [r"/www/r\xe9sum\xe9.txt", r"caf\xe9/carte", "twin", r"caf\xe9/cr\xe8me", "写真"]);
    assert_eq!(latin.member("twin").content, latin.member(r"caf\xe9/carte").content);
    assert_refused(&sandbox, "latin.tar", "rename --encoding cp1252 latin.tar www 日本", "cannot hold that name");

    sandbox.ok("rename mac.tar d e");
    sandbox.ok("add mac.tar café");
    assert_eq!(
        inspect(&sandbox, "mac.tar").names(),
        ["./e/e\u{301}te\u{301}", "./cafe\u{301}/menu", "./cafe\u{301}/crème"]
    );
    sandbox.ok("rename mac.tar e/e\u{301}te\u{301} e/été");
    assert_eq!(inspect(&sandbox, "mac.tar").names()[0], "./e/été");
}

#[test]
fn files_that_are_listed_with_a_number_stay_apart() {
    if !have_tar_tools() {
        return;
    }
    let sandbox = Sandbox::new();
    python(
        &sandbox,
        r#"
        latin = "r\udce9sum\udce9"
        save("a.tar", file("d/résumé", b"1"), file("d/" + latin, b"2"), header("twin", type=LNKTYPE, linkname="d/" + latin),
             file("d/x", b"3"), file("/d/x", b"4"), file("other/" + latin, b"5"), END)
        "#,
    );
    sandbox.ok("rename a.tar d e");
    let tar = inspect(&sandbox, "a.tar");
    assert_eq!(tar.names(), ["e/résumé", r"e/r\xe9sum\xe9", "twin", "e/x", "/e/x", r"other/r\xe9sum\xe9"]);
    assert_eq!(tar.member("twin").content, tar.members[1].content);
    assert_refused(&sandbox, "a.tar", "rename a.tar e/résumé~(2) other/résumé~(2)", "cannot hold that name");
    sandbox.ok("remove a.tar e/résumé~(2) e/x");
    assert_eq!(sandbox.ok("extract -C - a.tar").text(), "1245");
}

#[test]
fn hard_links_keep_their_content() {
    if !have_tar_tools() {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write("a", noise(1, 700_000)).write("between", "1").write("new/a", "newer").shell("ln a b; ln a c");
    for (format, archive) in [("gnu", "a.tar"), ("pax", "a.tar.gz")] {
        let edits = [
            (format!("rename {archive} a {LONG}"), format!("{LONG} between b c")),
            (format!("remove {archive} a"), "between b c".into()),
            (format!("add {archive} new/a"), "a between b c".into()),
        ];
        for (command, order) in edits {
            sandbox.shell(&format!("tar caf {archive} --format={format} a between b c"));
            sandbox.ok(&command);
            assert_eq!(sandbox.listed(archive).join(" "), order);
            extract_with_others(&sandbox, archive);
            sandbox.shell("cmp gnu/b a; test gnu/b -ef gnu/c");
        }
        assert_eq!(sandbox.read("gnu/a"), b"newer");
    }
}

#[test]
fn a_hard_link_follows_its_own_version_of_a_file_or_stops_the_edit() {
    if !have_tar_tools() {
        return;
    }
    let sandbox = Sandbox::new();
    python(
        &sandbox,
        r#"
        link = lambda name, target: header(name, type=LNKTYPE, linkname=target)
        save("a.tar", file("a", b"1"), link("first", "a"), file("./a", b"2"), link("second", "a"), link("chained", "first"), END)
        save("twice.tar", file("a", b"1"), link("b", "a"), link("b", "a"), END)
        save("carrier.tar", file("a", b"1"), file("b", b"1", type=LNKTYPE, linkname="a"), END)
        "#,
    );
    assert_refused(&sandbox, "a.tar", "remove a.tar first", "would lose the file");
    assert_refused(&sandbox, "carrier.tar", "remove carrier.tar a", "would lose the file");
    sandbox.ok("remove a.tar a");
    extract_with_others(&sandbox, "a.tar");
    assert_eq!(sandbox.shell("cd gnu; cat first second chained").text(), "121");
    sandbox.ok("remove twice.tar a");
    extract_with_others(&sandbox, "twice.tar");
    assert_eq!(sandbox.read("bsd/b"), b"1");
}

#[test]
fn joined_tars_get_a_new_entry_where_every_program_looks() {
    if !have_tar_tools() {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox
        .write("a", "1")
        .write("b", "2")
        .write("new", "3")
        .shell("(tar c a; tar c b) >a.tar; (tar c a; echo x) >b.tar");
    sandbox.ok("add a.tar new");
    assert_eq!(sandbox.shell("tar tf a.tar; tar tif a.tar").text(), "a\nnew\na\nnew\nb\n");
    sandbox.ok("remove a.tar a new");
    assert_eq!(sandbox.listed("a.tar"), ["b"]);
    assert_refused(&sandbox, "b.tar", "remove b.tar a", "what lies around");
}

#[test]
fn an_empty_tar_can_be_filled_and_emptied() {
    if !have_tar_tools() {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write("a", "1").shell("tar cf a.tar -T /dev/null; tar c a | head -c 1024 >open.tar");
    sandbox.ok("add a.tar a");
    assert_eq!(sandbox.shell("tar xOf a.tar").text(), "1");
    for archive in ["a.tar", "open.tar"] {
        sandbox.ok(&format!("remove {archive} a"));
        assert!(sandbox.listed(archive).is_empty() && sandbox.shell(&format!("tar tf {archive}")).stdout.is_empty());
    }
}

#[test]
fn the_compression_stays_whatever_the_file_is_called() {
    if !have_tar_tools() {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write("a", "1").write("b", "2").shell("tar cf original.tar a b; touch -d @1000000000 original.tar");
    for tool in ["bzip2", "xz", "zstd", "gzip"] {
        sandbox.shell(&format!("{tool} -c original.tar >a.tar.gz"));
        sandbox.ok("remove a.tar.gz a");
        assert_eq!(sandbox.shell(&format!("{tool} -dc <a.tar.gz | tar t")).text(), "b\n");
    }
    sandbox.shell("mkdir d; cd d; cp ../a.tar.gz .; gzip -dN a.tar.gz");
    assert_eq!(modified(&sandbox.path("d/original.tar")), 1_000_000_000);

    python(&sandbox, r#"import zlib; save("a.zz", zlib.compress(io.open("original.tar", "rb").read()))"#);
    sandbox.ok("remove a.zz a");
    python(&sandbox, r#"import zlib; save("inner.tar", zlib.decompress(io.open("a.zz", "rb").read()))"#);
    assert_eq!(inspect(&sandbox, "inner.tar").names(), ["b"]);
}

#[test]
fn what_lies_around_a_compressed_tar_is_not_dropped() {
    if !have_tar_tools() {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write("a", "1").write("b", "2").shell(
        r"tar cf a.tar a b; (gzip <a.tar; echo signature) >signed; gzip <a.tar | gzip >twice; gzip <a.tar | base64 >text
          (zstd <a.tar; printf '\120\052\115\030\005\0\0\0hello') >annotated",
    );
    for archive in ["signed", "twice", "text", "annotated"] {
        assert_eq!(sandbox.listed(archive), ["a", "b"]);
        assert_refused(&sandbox, archive, &format!("remove {archive} a"), "could not be kept");
    }
}

#[test]
fn a_change_to_a_signed_package_says_that_the_signature_is_void() {
    let sandbox = Sandbox::new();
    sandbox.write("data.tar.gz", "1").write("data.tar.gz.sig", "2").write("new", "3").shell("tar cf a.gem data.*");
    sandbox.ok("add --json a.gem new").reports("signature-voided");
    assert_eq!(sandbox.ok("remove a.gem data.tar.gz.sig").stderr, "");
}

//! Reading tars that other programs wrote.

use serde_json::Value;

use crate::support::*;
use crate::tar_support::*;

/// One column of `list --json`.
#[track_caller]
fn column(sandbox: &Sandbox, archive: &str, key: &str) -> Vec<Value> {
    let list = sandbox.ok(&format!("list --json {archive}")).json();
    list["entries"].as_array().unwrap().iter().map(|entry| entry[key].clone()).collect()
}

#[test]
fn global_records_hold_until_they_are_overridden_or_cancelled() {
    if !have_tar_tools() {
        return;
    }
    let sandbox = Sandbox::new();
    python(
        &sandbox,
        r#"
        save("a.tar", file("before", b""), records(b"g", mtime=1000), file("global", b""),
             records(b"x", mtime=2000), file("own", b""), records(b"x", mtime=""), file("excepted", b""),
             records(b"g", comment="other"), file("still", b""), records(b"g", mtime=""), file("cancelled", b""),
             records(b"g", mtime=3000), file("again", b""), END, file("next archive", b""), END)
        "#,
    );
    let header = 1_600_000_000;
    assert_eq!(column(&sandbox, "a.tar", "modified"), [header, 1000, 2000, header, 1000, header, 3000, header]);
}

#[test]
fn records_override_fields_whatever_those_hold() {
    if !have_tar_tools() {
        return;
    }
    let sandbox = Sandbox::new();
    python(
        &sandbox,
        r#"
        save("a.tar", records(b"x", size=5, path="real"), patched(header("short"), 124, b"not a size"), padded(b"hello"),
             records(b"g", size=2), header("b"), padded(b"hi"), records(b"x", size="", path=""), file("c", b"three"), END)
        "#,
    );
    assert_eq!(sandbox.listed("a.tar"), ["real", "b", "c"]);
    assert_eq!(sandbox.ok("extract -C - a.tar").text(), "hellohithree");
}

#[test]
fn dates_outside_the_octal_field_are_read_in_every_dialect() {
    if !have_tar_tools() {
        return;
    }
    let sandbox = Sandbox::new();
    python(
        &sandbox,
        r#"
        for name, format, dates in ("gnu.tar", GNU_FORMAT, [-86400, 2**33 + 1]), ("pax.tar", PAX_FORMAT, [-1.5, -0.25, 7.75, 2**33 + 1]):
            with tarfile.open(name, "w", format=format) as tar:
                for date in dates: add(tar, str(date), b"x", mtime=date, uid=2**22)
        save("size.tar", patched(header("a"), 124, b"\x80" + (5).to_bytes(11, "big")), padded(b"hello"), END)
        save("negative.tar", patched(header("a"), 124, b"\xff" * 12), END)
        "#,
    );
    assert_eq!(column(&sandbox, "gnu.tar", "modified"), [-86_400, (1i64 << 33) + 1]);
    assert_eq!(column(&sandbox, "pax.tar", "modified"), [-2, -1, 7, (1i64 << 33) + 1]);
    assert_eq!(sandbox.ok("extract -C - size.tar").text(), "hello");
    sandbox.run("test negative.tar").exits(1).says("the first entry: damaged");
}

#[test]
fn pax_names_are_unicode_unless_they_are_marked_as_binary() {
    if !have_tar_tools() {
        return;
    }
    let sandbox = Sandbox::new();
    python(
        &sandbox,
        r#"
        with tarfile.open("a.tar", "w", format=PAX_FORMAT, encoding="utf-8") as tar:
            add(tar, "Größe")
            add(tar, "отчёт".encode("cp866").decode("utf-8", "surrogateescape"))
            add(tar, "link", type=SYMTYPE, linkname="Größe")
        "#,
    );
    assert_eq!(sandbox.listed("--encoding cp866 a.tar"), ["Größe", "отчёт", "link"]);
    sandbox.ok("extract --encoding cp866 -C out a.tar");
    assert_eq!(sandbox.path("out/link").read_link().unwrap().to_str(), Some("Größe"));
}

#[test]
fn a_size_is_followed_by_content_only_where_there_is_some() {
    if !have_tar_tools() {
        return;
    }
    let sandbox = Sandbox::new();
    python(
        &sandbox,
        r#"
        save("a.tar", header("old/", type=AREGTYPE, size=1, mode=0o755), header("new/", type=DIRTYPE, size=4096, mode=0o755),
             file("a", b"one"), header("bare", type=LNKTYPE, linkname="a", size=3),
             file("empty", b""), file("carrier", b"two", type=LNKTYPE, linkname="empty"),
             file("slashed/", b"three"), file("unknown", b"four", type=b"Z"), header("last/", size=9, mode=0o755), END)
        "#,
    );
    sandbox.ok("extract -C out a.tar");
    assert!(["old", "new", "last"].iter().all(|name| sandbox.path("out").join(name).is_dir()));
    let contents = sandbox.shell("cd out; cat a bare carrier slashed unknown").text();
    assert_eq!(contents, "oneonetwothreefour");
}

#[test]
fn labels_and_lists_of_incremental_backups_are_no_files() {
    if !have_tar_tools() {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write("d/a", "1").write("d/sub/b", "2");
    for format in ["gnu", "pax"] {
        sandbox.shell(&format!("tar cf a.tar --format={format} --label Monday -g {format}.snapshot d"));
        sandbox.ok(&format!("extract -C {format} a.tar"));
        sandbox.assert_same(&format!("{format}/d"), "d");
        assert_eq!(sandbox.files(format), ["d/a", "d/sub/b"]);
    }
}

#[test]
fn a_file_that_spans_volumes_is_never_passed_off_as_whole() {
    if !have_tar_tools() {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write("large", noise(1, 25_000)).write("small", "1");
    for format in ["gnu", "pax"] {
        sandbox.shell(&format!("tar cM -L 20 --format={format} -f 1.tar -f 2.tar large small"));
        sandbox.run("test --json 1.tar").exits(1).reports("damaged-cut-short");
        sandbox.run(&format!("extract -C {format} 2.tar")).exits(3).says("large: unsupported").says("tape volumes");
        assert_eq!(sandbox.files(format), ["small"]);
        sandbox.run("rename 2.tar large other").exits(1).says("not changed");
    }
}

#[test]
fn every_form_of_sparse_file_is_filled_in() {
    if !have_tar_tools() {
        return;
    }
    let sandbox = Sandbox::new();
    python(
        &sandbox,
        r#"
        import os
        os.mkdir("d")
        with io.open("d/many", "wb") as many:
            for number in range(60): many.seek(number * 16384 + 8192); many.write(b"%d" % number)
        io.open("d/hollow", "wb").truncate(100000)
        number = lambda value: b"%011o " % value
        star = patched(header("d/star", type=b"S", size=515), 356, number(1024) + number(512) + number(4096) + number(3))
        save("star.tar", patched(star, 452, number(4099) + bytes(12) + number(1) + number(1)), b"a" * 512, padded(b"end"), END)
        "#,
    );
    let writers = [
        "tar --format=oldgnu -S",
        "tar --format=gnu -S",
        "tar --format=pax --sparse-version=0.0",
        "tar --format=pax --sparse-version=0.1",
        "tar --format=pax --sparse-version=1.0",
        "bsdtar --format=pax",
    ];
    for writer in writers {
        sandbox
            .shell(&format!(r#"rm -rf out; {writer} -cf a.tar d; "$PACKHORSE" extract -C out a.tar; diff -r out/d d"#));
        assert!(sandbox.read("a.tar").len() < 400_000, "{writer}");
    }
    let content = sandbox.ok("extract -C - star.tar").stdout;
    assert!(content.len() == 4099 && content == sandbox.shell("tar xOf star.tar").stdout);
}

#[test]
fn a_map_of_holes_that_does_not_match_its_content_is_a_problem() {
    if !have_tar_tools() {
        return;
    }
    let sandbox = Sandbox::new();
    python(
        &sandbox,
        r#"
        for name, map in {"overlap": "0,600,512,424", "outside": "9000,1024", "unused": "0,10", "odd": "0,1024,5"}.items():
            save(name, records(b"x", **{"GNU.sparse.size": 5000, "GNU.sparse.map": map}), file("a", b"x" * 1024), END)
        save("endless", records(b"x", **{"GNU.sparse.size": 2**62, "GNU.sparse.map": "0,1"}), file("a", b"x"), END)
        save("future", records(b"x", **{"GNU.sparse.major": 2}), file("a", b"x"), END)
        "#,
    );
    for archive in ["overlap", "outside", "unused", "odd"] {
        sandbox.run(&format!("test --json {archive}")).exits(1).reports("damaged-header");
    }
    sandbox.run("test endless").exits(1).says("holes are larger than the limit");
    sandbox.run("test future").exits(1).says("unknown form of sparse file");
}

#[test]
fn how_a_tar_ends_is_told() {
    if !have_tar_tools() {
        return;
    }
    let sandbox = Sandbox::new();
    python(
        &sandbox,
        r#"
        a, b = file("a", b"1"), file("b", b"2")
        for name, pieces in dict(whole=[a, b, END], joined=[a, END, bytes(8192), b, END], one_block=[a, b, bytes(512)],
                                 open=[a, b], stray=[a, b, END, b"signature"], lone=[a, bytes(512), b, END],
                                 in_header=[a, b[:300]], in_padding=[a, b[:600]], after_records=[a, records(b"x", mtime=1)]).items():
            save(name + ".tar", *pieces)
        "#,
    );
    sandbox.shell("gzip -k *.tar");
    for extension in ["tar", "tar.gz"] {
        let notes = [
            ("whole", None),
            ("joined", None),
            ("one_block", None),
            ("open", Some("no end mark")),
            ("stray", Some("Stray bytes")),
            ("lone", Some("belong to none of its files")),
        ];
        for (name, note) in notes {
            let ran = sandbox.ok(&format!("extract -C - {name}.{extension}"));
            assert_eq!(ran.text(), "12");
            assert!(note.map_or(ran.stderr.is_empty(), |note| ran.stderr.contains(note)), "{name}: {}", ran.stderr);
        }
        for name in ["in_header", "in_padding", "after_records"] {
            assert_ne!(sandbox.run(&format!("test --json {name}.{extension}")).reports("damaged-cut-short").code, 0);
        }
    }
}

#[test]
fn mode_000_opens_a_file_to_nobody_else() {
    if !have_tar_tools() {
        return;
    }
    let sandbox = Sandbox::new();
    python(&sandbox, r#"save("a.tar", file("shadow", b"secret", mode=0), END)"#);
    sandbox.ok("extract -C out a.tar");
    assert_eq!(mode(&sandbox.path("out/shadow")) & 0o077, 0);
}

/// Enough files that several threads make and name them.
#[test]
fn many_files_come_out_as_from_gnu_tar_whole_or_cut() {
    if !have_tar_tools() {
        return;
    }
    let sandbox = Sandbox::new();
    for number in 0..1200 {
        let len = if number % 300 == 7 { 200_000 } else { number % 90 * 7 };
        sandbox.write(&format!("tree/{}/{number}.bin", number % 13), noise(number as u64 + 1, len));
    }
    sandbox.shell(
        "ln tree/1/1.bin tree/9/twin; ln -s 2.bin tree/2/link; echo other >tree/3/3.BIN; tar cf a.tar --sort=name tree
        echo newer >tree/5/5.bin; tar rf a.tar --no-recursion tree/5 tree/5/5.bin
        gzip a.tar; head -c -100000 a.tar.gz >cut.tar.gz
        mkdir theirs theirs-cut; tar xf a.tar.gz -C theirs; ! tar xf cut.tar.gz -C theirs-cut",
    );
    for threads in [1, 4] {
        let report = sandbox.ok(&format!("extract --json --threads {threads} -C out{threads} a.tar.gz")).json();
        assert_eq!(report["files"], 1203);
        sandbox.assert_same(&format!("out{threads}/tree"), "theirs/tree");
        sandbox.run(&format!("extract --threads {threads} -C cut{threads} cut.tar.gz")).exits(3);
    }
    let recovered = sandbox.files("cut4");
    assert_eq!(recovered, sandbox.files("cut1"));
    assert!(recovered.len() >= sandbox.files("theirs-cut").len());
    for name in recovered.iter().filter(|name| !name.contains("(partial)") && !name.ends_with("/5.bin")) {
        assert!(sandbox.read(&format!("cut4/{name}")) == sandbox.read(name), "{name}");
    }
}

#[test]
fn a_numbered_copy_never_takes_the_name_of_another_file_in_the_tar() {
    if !have_tar_tools() {
        return;
    }
    let sandbox = Sandbox::new();
    for number in 0..400 {
        sandbox.write(&format!("d/{number}.txt"), "plain").write(&format!("d/{number} (2).txt"), "numbered");
    }
    sandbox.shell("tar cf a.tar --no-recursion d d/*[0-9].txt d/*\\).txt");
    let notes = [1, 4].map(|threads| {
        for number in 0..400 {
            sandbox.write(&format!("out{threads}/d/{number}.txt"), "old");
        }
        let report = sandbox.ok(&format!("extract --json --threads {threads} -C out{threads} a.tar")).json();
        for number in 0..400 {
            let contents = ["", " (2)", " (3)"].map(|tag| sandbox.read(&format!("out{threads}/d/{number}{tag}.txt")));
            assert_eq!(contents, [&b"old"[..], b"numbered", b"plain"]);
        }
        report["notes"].clone()
    });
    assert_eq!(notes[0], notes[1]);
}

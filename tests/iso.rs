//! Disc images as xorriso, genisoimage, bsdtar, mkudffs and udfclient write them.

use std::os::unix::fs::{FileExt, MetadataExt};

use crate::support::{Sandbox, files_in, have, may_take_long, noise, prose};

const XORRISO: &str = "xorriso -report_about SORRY";
const MKISOFS: &str = "xorriso -report_about SORRY -as mkisofs -quiet";
const GENISOIMAGE: &str = "genisoimage -quiet -input-charset utf-8";
/// It is not on the path of ordinary users.
const MKUDFFS: &str = "PATH=$PATH:/usr/sbin mkudffs --new-file";
const SECTOR: usize = 2048;

fn have_writers() -> bool {
    have(&["xorriso", "genisoimage"])
}

/// The usual tree as `disc/tree`, so that its own date is in the image too.
fn with_disc(changes: &str) -> Sandbox {
    let sandbox = Sandbox::with_tree();
    sandbox.shell(&format!(
        "cd tree; {changes}; cd ..; mkdir disc; mv tree disc; find disc -exec touch -h -t 202107041230.10 {{}} +"
    ));
    sandbox
}

fn with_one_file() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("disc/Long Name.txt", prose(1, 5000));
    sandbox
}

#[track_caller]
fn assert_gives_back_the_tree(sandbox: &Sandbox, writer: &str) {
    sandbox.shell(&format!("rm -rf a.iso out; {writer}"));
    let report = sandbox.ok("extract --json -C out a.iso").json();
    assert_eq!(report["verified"], false, "{writer}");
    assert_eq!(sandbox.path("out").read_dir().unwrap().count(), 1, "{writer}");
    sandbox.assert_same("out/tree", "disc/tree");
}

fn codes(sandbox: &Sandbox, image: &str) -> Vec<String> {
    let report = sandbox.ok(&format!("test --json {image}")).json();
    let codes = report["notes"].as_array().unwrap().iter().map(|note| note["code"].as_str().unwrap().to_owned());
    codes.filter(|code| code != "no-checksums").collect()
}

#[test]
fn rock_ridge_gives_back_the_tree_with_its_links_and_deep_folders() {
    if !have(&["xorriso", "genisoimage", "bsdtar"]) {
        return;
    }
    let long = "n".repeat(250);
    let sandbox = with_disc(&format!(
        "ln notes.txt twin; echo a > {long}; ln -s ./deep/../run.sh up; mkdir -p 1/2/3/4/5/6/7/8/9; echo b > 1/2/3/4/5/6/7/8/9/b"
    ));
    for writer in [
        format!("{MKISOFS} -R -J --hardlinks -o a.iso disc"),
        format!("{XORRISO} -hardlinks on -compliance deep_paths_off -rr_reloc_dir rr_moved -outdev a.iso -map disc /"),
        format!("{GENISOIMAGE} -R -o a.iso disc"),
        format!("{GENISOIMAGE} -R -XA -hide-rr-moved -o a.iso disc"),
        format!("{GENISOIMAGE} -R -D -udf -o a.iso disc"),
        "bsdtar -cf a.iso --format iso9660 --options rockridge=strict,!joliet -C disc tree".into(),
    ] {
        assert_gives_back_the_tree(&sandbox, &writer);
        let [one, other] =
            ["notes.txt", "twin"].map(|name| sandbox.path(&format!("out/tree/{name}")).metadata().unwrap());
        assert_eq!(one.ino(), other.ino(), "{writer}");
    }
}

#[test]
fn a_long_target_goes_on_through_several_entries() {
    if !have_writers() {
        return;
    }
    let target = vec!["t".repeat(240); 4].join("/");
    let sandbox = with_disc(&format!("ln -s {target} far"));
    assert_gives_back_the_tree(&sandbox, &format!("{MKISOFS} -R -o a.iso disc"));
}

#[test]
fn zisofs_is_decoded_and_its_damage_is_found() {
    if !have(&["xorriso", "genisoimage", "mkzftree"]) {
        return;
    }
    let sandbox = with_disc("truncate -s 200000 zeros");
    let filtered = "-outdev a.iso -map disc / -set_filter_r --zisofs / --";
    for writer in [
        format!("mkzftree disc packed; {GENISOIMAGE} -R -D -z -udf -o a.iso packed"),
        format!("{XORRISO} -zisofs version_2=on {filtered}"),
        format!("{XORRISO} -zisofs block_size=128k {filtered}"),
    ] {
        assert_gives_back_the_tree(&sandbox, &writer);
        let list = sandbox.ok("list --json a.iso").json();
        let zeros = list["entries"].as_array().unwrap().iter().find(|entry| entry["path"] == "tree/zeros").unwrap();
        assert!(zeros["packed"].as_u64().unwrap() < 1000, "{writer}");
    }
    let mut image = sandbox.read("a.iso");
    let file = memchr::memmem::find(&image, b"\x37\xe4\x53\x96\xc9\xdb\xd6\x07").unwrap();
    image[file + 1000] ^= 1;
    sandbox.write("a.iso", image).run("test --json a.iso").reports("damaged-data");
}

#[test]
fn joliet_and_udf_give_back_the_tree() {
    if !have_writers() {
        return;
    }
    let sandbox = with_disc("rm link; chmod 644 run.sh; mv deep/deep/deep/deep/deep/deep/* 'a b.c.d'; rm -r deep/deep");
    for number in 0..150 {
        sandbox.write(&format!("disc/tree/many/file {number}"), number.to_string());
    }
    sandbox.shell("find disc -exec touch -t 202101041230.10 {} +");
    for writer in [
        format!("{MKISOFS} --norock -J -o a.iso disc"),
        format!("{GENISOIMAGE} -J -o a.iso disc"),
        format!("{GENISOIMAGE} -udf -o a.iso disc"),
        "genisoimage -quiet -input-charset iso8859-1 -iso-level 4 -o a.iso disc".into(),
    ] {
        assert_gives_back_the_tree(&sandbox, &writer);
        assert_eq!(codes(&sandbox, "a.iso"), [""; 0], "{writer}");
    }
}

#[test]
fn the_richest_names_are_shown_and_plain_ones_have_no_version() {
    if !have_writers() {
        return;
    }
    let sandbox = Sandbox::new();
    let name = format!("a:{}", "b".repeat(70));
    sandbox.write(&format!("disc/{name}"), "a");
    for (options, shown) in [("", "A_BBBBBB"), ("-J", &name.replace(':', "_")[..64]), ("-J -R", &name)] {
        sandbox.shell(&format!("{GENISOIMAGE} {options} -o a.iso disc"));
        assert_eq!(sandbox.listed("a.iso"), [shown]);
    }
}

#[test]
fn names_that_are_not_unicode_are_detected() {
    if !have_writers() {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write("disc/Годовой отчёт компании.txt", "a");
    sandbox.shell(&format!("{XORRISO} -local_charset utf-8 -out_charset cp1251 -outdev a.iso -map disc /"));
    assert_eq!(sandbox.listed("a.iso"), ["Годовой отчёт компании.txt"]);
    assert_ne!(sandbox.listed("--encoding cp866 a.iso"), sandbox.listed("a.iso"));
}

#[test]
fn a_damaged_richer_tree_is_a_problem_even_where_a_poorer_one_stands_in() {
    if !have_writers() {
        return;
    }
    let sandbox = with_one_file();
    let cases: [(&str, &[u8]); 5] = [
        ("-udf", b"*OSTA UDF Compliant"),
        ("-udf", b"NSR02\x01"),
        ("-udf", b"BEA01\x01"),
        ("-J", b"\x02CD001"),
        ("-J -R", b"SP\x07\x01"),
    ];
    for (options, mark) in cases {
        sandbox.shell(&format!("{GENISOIMAGE} {options} -o a.iso disc"));
        let mut image = sandbox.read("a.iso");
        for at in memchr::memmem::find_iter(&image, mark).collect::<Vec<_>>() {
            image[at + 1] ^= 1;
        }
        let ran = sandbox.write("a.iso", image).run("extract --json -C out a.iso");
        assert_ne!(ran.code, 0, "{}", mark.escape_ascii());
        ran.reports("damaged-header");
    }
}

#[test]
fn a_cut_image_is_reported_and_its_whole_files_are_saved() {
    if !have_writers() {
        return;
    }
    let sandbox = with_one_file();
    sandbox.write("disc/z.bin", noise(1, 600_000));
    for options in ["-R", "-udf"] {
        sandbox.shell(&format!("{GENISOIMAGE} {options} -o a.iso disc"));
        let image = sandbox.read("a.iso");
        for lost in [SECTOR, 500_000] {
            sandbox.write("cut.iso", &image[..image.len() - lost]).shell("rm -rf out");
            assert_ne!(sandbox.run("extract --json -C out cut.iso").reports("damaged-cut-short").code, 0);
            let files = sandbox.files("out");
            assert!(files.iter().any(|path| path.ends_with("Long Name.txt")), "{files:?}");
            assert_eq!(files.iter().any(|path| path.ends_with("z.bin")), lost == SECTOR, "{files:?}");
        }
    }
}

#[test]
fn what_is_not_among_the_files_is_noted() {
    if !have_writers() {
        return;
    }
    let sandbox = with_one_file();
    sandbox.write("disc/boot", noise(1, SECTOR)).write("program", b"\x7fELF\x02\x01\x01\0AI\x01");
    sandbox.write("mbr", [&noise(2, 446)[..], &[0; 64], b"\x55\xaa"].concat());
    for (writer, code) in [
        (format!("{MKISOFS} -b boot -no-emul-boot -isohybrid-mbr mbr -o a.iso disc"), "more-than-files"),
        (format!("{GENISOIMAGE} -R -G mbr -o a.iso disc"), "more-than-files"),
        (format!("{GENISOIMAGE} -R -G program -o a.iso disc"), "more-than-files"),
        (format!("{GENISOIMAGE} -J -hide-joliet boot -o a.iso disc"), "bytes-between"),
        (format!("{GENISOIMAGE} -R -o a.iso disc; echo more >> a.iso"), "bytes-after"),
        (format!("{GENISOIMAGE} -R -o b.iso disc; cat b.iso b.iso > a.iso"), "bytes-after"),
    ] {
        sandbox.shell(&format!("rm -f a.iso; {writer}; cp a.iso nameless"));
        assert_eq!(codes(&sandbox, "nameless"), [code], "{writer}");
        assert!(sandbox.listed("nameless").contains(&"Long Name.txt".into()), "{writer}");
    }
}

#[test]
fn an_image_and_the_archives_in_or_around_it_are_told_apart() {
    if !have(&["genisoimage", "zip", "tar", "gzip"]) {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write("note", "text").shell("mkdir disc; tar cf disc/a.tar note; zip -q0 disc/z.zip note");
    sandbox.shell(&format!(
        "{GENISOIMAGE} -R -no-pad -o a.iso disc; cp a.iso nameless; tar cf outer a.iso; zip -q0 outer.zip a.iso; gzip -k a.iso
        {GENISOIMAGE} -R -G disc/a.tar -o tar.iso disc; {GENISOIMAGE} -R -G disc/z.zip -o zip.iso disc; cat a.iso disc/z.zip > end"
    ));
    for image in ["nameless", "tar.iso", "zip.iso", "end"] {
        assert_eq!(sandbox.listed(image), ["a.tar", "z.zip"], "{image}");
    }
    for around in ["outer", "outer.zip", "a.iso.gz"] {
        assert_eq!(sandbox.listed(around), ["a.iso"], "{around}");
    }
}

#[test]
fn the_last_session_is_shown() {
    if !have_writers() {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write("first/old", "old").write("second/new", "new");
    sandbox.shell(&format!(
        "{XORRISO} -outdev grown.iso -map first /; {XORRISO} -dev grown.iso -map second /
        {GENISOIMAGE} -R -o burnt.iso first; {GENISOIMAGE} -R -C 0,1000 -M burnt.iso -o session second
        dd if=session of=burnt.iso bs=2048 seek=1000"
    ));
    for image in ["grown", "burnt"] {
        sandbox.ok(&format!("extract -C {image} {image}.iso"));
        for name in ["old", "new"] {
            assert_eq!(sandbox.read(&format!("{image}/{name}")), name.as_bytes());
        }
    }
}

#[test]
fn raw_sectors_are_named_as_unsupported() {
    let sector = [&[0][..], &[0xff; 10], &[0, 0, 2, 0, 1], &[0; 2336]].concat();
    Sandbox::new().write("a.iso", sector.repeat(20)).run("list a.iso").says("BIN/CUE");
}

#[test]
fn every_layout_of_mkudffs_opens() {
    if !have(&["udfinfo"]) {
        return;
    }
    let sandbox = Sandbox::new();
    for options in [
        "-b 512 -r 1.02 --ad short",
        "-b 1024 -r 1.50 --ad long",
        "-b 4096 --bootarea erase",
        "-m dvd",
        "-m dvdram",
        "-b 8192",
        "-m cdrw",
        "-m dvdrw",
        "-m cdr -r 1.50",
        "-m dvdr --closed",
        "-m bdr -r 2.60",
    ] {
        sandbox.shell(&format!("rm -f a.udf; {MKUDFFS} {options} a.udf 20000"));
        assert_eq!(sandbox.listed("a.udf"), [""; 0], "{options}");
        assert!(!codes(&sandbox, "a.udf").iter().any(|code| code != "empty-archive"), "{options}");
        sandbox.shell("truncate -s -1000 a.udf");
        assert_ne!(sandbox.run("test --json a.udf").reports("damaged-cut-short").code, 0, "{options}");
    }
}

#[test]
fn files_that_udfclient_wrote_come_back() {
    if !have(&["udfclient"]) {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write("tree/small", "small").write("tree/d/large", noise(1, 300_000)).write("tree/empty", "");
    for block in [512, 2048, 4096] {
        sandbox.shell(&format!(
            "rm -rf a.udf out; truncate -s 200M a.udf; PATH=$PATH:/usr/sbin newfs_udf -b {block} -S v -P v -L v a.udf
            printf 'cd v:v:v:fileset\\nmput tree\\nquit\\n' | udfclient -W -b {block} a.udf"
        ));
        sandbox.ok("extract -C out a.udf");
        assert!(files_in(&sandbox.path("out/tree")) == files_in(&sandbox.path("tree")), "{block}");
    }
}

#[test]
fn a_file_over_4_gib_is_whole() {
    if !may_take_long() || !have_writers() {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write("disc/large", "");
    let file = std::fs::File::options().write(true).open(sandbox.path("disc/large")).unwrap();
    for place in [0, (1 << 30) - 3000, (1 << 32) - 3000, (1 << 32) + 100_000] {
        file.write_all_at(&noise(1, 5000), place).unwrap();
    }
    for writer in [format!("{MKISOFS} -iso-level 3"), format!("{GENISOIMAGE} -udf -R -allow-limited-size")] {
        sandbox.shell(&format!("{writer} disc | dd of=a.iso bs=1M iflag=fullblock conv=sparse"));
        sandbox.shell("$PACKHORSE extract -C - a.iso | cmp - disc/large");
    }
}

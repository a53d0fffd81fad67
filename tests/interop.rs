//! Other programs read what Packhorse writes, and it reads what they write.
#![cfg(unix)]

use crate::support::*;

const LEVELS: [&str; 4] = ["store", "fast", "normal", "best"];

#[test]
fn zips_open_in_unzip_7zip_bsdtar_and_python() {
    if !have(&["unzip", "7zz", "bsdtar", "python3"]) {
        return;
    }
    for level in LEVELS {
        let sandbox = Sandbox::with_tree();
        sandbox.ok(&format!("create -o a.zip --level {level} tree"));
        sandbox.shell("unzip -q a.zip -d unzip; 7zz x -oseven a.zip; mkdir bsd piped; bsdtar xf a.zip -C bsd; cat a.zip | bsdtar xf - -C piped");
        for copy in ["unzip", "bsd"] {
            sandbox.assert_same(&format!("{copy}/tree"), "tree");
        }
        sandbox.shell("diff -r seven/tree tree; cmp piped/tree/large.bin tree/large.bin; python3 -m zipfile -e a.zip python; diff -r -x link python/tree tree");
    }
}

#[test]
fn zips_keep_to_what_every_reader_knows() {
    if !have(&["python3"]) {
        return;
    }
    let sandbox = Sandbox::with_tree();
    sandbox.write("tree/cafe\u{301}.txt", "decomposed").write("tree/video.mp4", noise(5, 2_500_000));
    // Noise that turns into text, and noise whose first chunk promises a saving that the rest takes back.
    sandbox.write("tree/late.bin", [noise(6, 2_200_000), prose(7, 900_000)].concat());
    sandbox.ok("create -o a.zip tree");
    sandbox.write(
        "check.py",
        r#"
import struct, zipfile
archive, data = zipfile.ZipFile("a.zip"), open("a.zip", "rb").read()
assert archive.testzip() is None and b"PK\x06\x06" not in data[-200:]
for entry in archive.infolist():
    flags, method, _, _, crc, packed, size = struct.unpack_from("<HHHHIII", data, entry.header_offset + 6)
    assert flags == entry.flag_bits == 0x800 and (crc, packed, size) == (entry.CRC, entry.compress_size, entry.file_size)
    assert (method == 8 and packed < size) or (method == 0 and packed == size), entry
    assert entry.extra[:2] == b"UT" and entry.create_system == 3
assert [archive.getinfo("tree/" + name).compress_type for name in ["video.mp4", "late.bin", "notes.txt"]] == [0, 8, 8]
assert archive.getinfo("tree/notes.txt").date_time == (2021, 7, 4, 12, 30, 10)
assert archive.read("tree/caf\u00e9.txt") == b"decomposed"
"#,
    );
    sandbox.shell("python3 check.py");
}

#[test]
fn tars_open_in_gnu_tar_and_bsdtar_and_7z_in_7zip() {
    if !have(&["tar", "bsdtar", "gzip", "zstd", "xz", "bzip2", "7zz"]) {
        return;
    }
    let sandbox = Sandbox::with_tree();
    let deflate_levels = LEVELS.map(|level| format!("tar.gz --level {level}"));
    for (number, options) in deflate_levels
        .iter()
        .map(String::as_str)
        .chain(["tar", "tar.zst", "tar.xz --level fast", "tar.bz2"])
        .enumerate()
    {
        sandbox.ok(&format!("create -o a{number} --format {options} tree"));
        for tool in ["tar", "bsdtar"] {
            sandbox.shell(&format!("mkdir {tool}{number}; {tool} xf a{number} -C {tool}{number}"));
            sandbox.assert_same(&format!("{tool}{number}/tree"), "tree");
        }
    }
    for (number, options) in ["--level store", "--level fast", "--level best", "--method ppmd"].iter().enumerate() {
        if options.contains("ppmd") && !is_full_run() {
            // PPMd takes many seconds over a megabyte of noise.
            sandbox.write("tree/large.bin", prose(3, 1_100_000));
        }
        sandbox.ok(&format!("create -o {number}.7z {options} tree"));
        sandbox.shell(&format!("7zz x -oseven{number} {number}.7z; diff -r seven{number}/tree tree; mkdir b{number}; bsdtar xf {number}.7z -C b{number}"));
        sandbox.assert_same(&format!("b{number}/tree"), "tree");
    }
    sandbox.ok("create -o hollow.7z tree/hollow tree/empty.txt");
    sandbox.shell("7zz t hollow.7z");
}

#[test]
fn single_files_open_in_their_own_tools() {
    if !have(&["gzip", "zstd", "xz", "bzip2", "python3"]) {
        return;
    }
    let sandbox = Sandbox::new();
    // More than one chunk of every codec at its fast level.
    sandbox.write("long", prose(1, 900_000).repeat(10)).write("none", "");
    let inflate = |bits| {
        format!(
            "python3 -c 'import sys, zlib; sys.stdout.buffer.write(zlib.decompress(sys.stdin.buffer.read(), {bits}))'"
        )
    };
    let tools = [
        ("gz", "gzip -d".into()),
        ("zst", "zstd -d".into()),
        ("xz", "xz -d".into()),
        ("bz2", "bzip2 -d".into()),
        ("zz", inflate(15)),
        ("deflate", inflate(-15)),
    ];
    for (extension, tool) in tools {
        for name in ["long", "none"] {
            sandbox.ok(&format!("create --level fast -o {name}.{extension} {name}"));
            sandbox.shell(&format!("{tool} <{name}.{extension} >back; cmp back {name}"));
        }
    }
    // Python's zlib stops after one member.
    sandbox.shell(&format!("{} <long.gz | cmp - long", inflate(31)));
}

#[test]
fn a_gz_file_carries_its_name_and_date() {
    if !have(&["gzip"]) {
        return;
    }
    let sandbox = Sandbox::with_tree();
    sandbox.ok("create -o renamed.gz tree/notes.txt");
    sandbox.ok("extract -C ours renamed.gz");
    sandbox.shell("gzip -dN renamed.gz");
    sandbox.assert_same("notes.txt", "tree/notes.txt");
    sandbox.assert_same("ours/notes.txt", "tree/notes.txt");
}

#[test]
fn volumes_open_in_7zip() {
    if !have(&["7zz"]) {
        return;
    }
    let sandbox = Sandbox::with_tree();
    for format in ["zip", "7z"] {
        sandbox.ok(&format!("create -o a.{format} --level fast --split 500kB tree"));
        assert_eq!(sandbox.read(&format!("a.{format}.002")).len(), 500_000);
        sandbox.shell(&format!("7zz x -o{format} a.{format}.001; diff -r {format}/tree tree"));
    }
}

#[test]
fn what_other_programs_write_is_extracted_whole() {
    if !have(&["zip", "7zz", "bsdtar", "tar", "gzip", "zstd", "xz", "bzip2", "lz4"]) {
        return;
    }
    let sandbox = Sandbox::with_tree();
    // Long enough to be split, and short enough for the slow methods.
    sandbox
        .write("tree/large.bin", [prose(3, 100_000), noise(4, 150_000)].concat())
        .shell("touch -r tree/run.sh tree/large.bin");
    let lines = [
        "zip -qry a.zip tree",
        "zip -qry -fz a.zip tree",
        "zip -qry -Z bzip2 a.zip tree",
        "zip -qry - tree | cat >a.zip",
        "zip -qry -s 64k a.zip tree",
        "bsdtar -cf a.zip --format zip tree",
        "7zz a -snl a.zip tree",
        "7zz a -snl -mm=Deflate64 a.zip tree",
        "7zz a -snl -mm=LZMA -mx1 a.zip tree",
        "7zz a -snl -mm=PPMd a.zip tree",
        "7zz a -snl -mm=xz -mx1 a.zip tree",
        "7zz a -snl -mx1 a.7z tree",
        "7zz a -snl -mx1 -ms=off -m0=LZMA a.7z tree",
        "7zz a -snl -m0=PPMd a.7z tree",
        "7zz a -snl -m0=Deflate64 a.7z tree",
        "7zz a -snl -mx1 -mf=BCJ a.7z tree",
        "7zz a -snl -mx1 -mf=BCJ2 a.7z tree",
        "7zz a -snl -mx1 -v70k a.7z tree",
        "tar cf a.tar --format=gnu tree",
        "tar czf a.tar.gz --format=pax tree",
        "bsdtar cjf a.tar.bz2 tree",
        "tar cf - tree | xz -1 >a.tar.xz",
        "tar cf - tree | zstd >a.tar.zst",
        "tar cf - tree | lz4 >a.tar.lz4",
        "tar cf - tree | lz4 -l >a.tar.lz4",
    ];
    for line in lines {
        // The last name is that of the last part, where there are several.
        sandbox.shell(&format!(r#"rm -rf a.* out; {line}; last=$(ls a.* | tail -1); "$PACKHORSE" test $last; "$PACKHORSE" extract -C out $last"#));
        println!("{line}");
        sandbox.assert_same("out/tree", "tree");
    }
}

#[test]
fn python_zips_and_old_tars_are_extracted() {
    if !have(&["python3", "tar"]) {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write("d/a.txt", prose(1, 5000)).write("d/e/b.txt", "b");
    for line in ["python3 -m zipfile -c a d", "tar cf a --format=v7 d", "tar cf a --format=ustar d"] {
        sandbox.shell(&format!(r#"rm -rf a out; {line}; "$PACKHORSE" extract -C out a; diff -r out/d d"#));
    }
}

#[test]
fn sparse_files_and_hard_links_come_out_of_a_tar() {
    if !have(&["tar", "truncate"]) {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.shell("mkdir d; for block in 1 9 20 33 47 61; do echo data$block | dd of=d/holes bs=64k seek=$block conv=notrunc; done; truncate -s 6M d/holes; ln d/holes d/twin");
    for format in ["gnu", "pax --sparse-version=0.0", "pax --sparse-version=0.1", "pax --sparse-version=1.0"] {
        sandbox.shell(&format!(r#"rm -rf out; tar cSf a.tar --format={format} d; "$PACKHORSE" extract -C out a.tar; diff -r out/d d; test out/d/holes -ef out/d/twin"#));
    }
    for name in ["holes", "twin"] {
        sandbox.ok(&format!("extract -C {name} --only d/{name} a.tar"));
        assert!(sandbox.files(name).len() == 1 && sandbox.read(&format!("{name}/d/{name}")) == sandbox.read("d/holes"));
    }
}

#[test]
fn programs_get_the_x86_filter_in_a_7z_and_others_read_it() {
    if !have(&["7zz", "bsdtar"]) {
        return;
    }
    // Calls to sixteen functions from all over a program: each looks different until its target is made absolute.
    let program = |machine: u8| {
        let mut code = [&b"\x7fELF"[..], &[0; 14], &[machine, 0]].concat();
        for pick in noise(1, 40_000) {
            let distance = i32::from(pick % 16) * 1000 - code.len() as i32;
            code.extend([0x90, 0xe8].into_iter().chain(distance.to_le_bytes()));
        }
        code
    };
    let sandbox = Sandbox::new();
    sandbox
        .write("x86/a", program(62))
        .write("x86/b", prose(2, 9001))
        .write("arm/a", program(183))
        .write("pw", "secret");
    let packed = |name| sandbox.ok(&format!("create --json -o {name}.7z {name}")).json()["packed"].as_u64().unwrap();
    assert!(packed("x86") < packed("arm") / 2);
    sandbox.shell("$PACKHORSE create -o x86.tgz x86; $PACKHORSE convert -o converted.7z x86.tgz");
    sandbox.shell("$PACKHORSE create -o added.7z pw; $PACKHORSE add added.7z x86");
    for name in ["converted.7z", "added.7z"] {
        assert!(sandbox.read(name).len() < sandbox.read("x86.7z").len() + 500, "{name}");
        sandbox.shell(&format!("7zz x -oout {name}; diff -r out/x86 x86; rm -r out"));
    }
    sandbox.write("twice/a", program(62)).write("twice/b", [program(62), vec![0; 7]].concat());
    sandbox.write("twice/c", program(62)).write("twice/e", program(62));
    sandbox.shell("$PACKHORSE create -o twice.7z twice; 7zz l twice.7z >list; ! grep BCJ list");
    sandbox.ok("create --password-file pw -o locked.7z x86");
    let readers = ["7zz x -oout x86.7z", "bsdtar xf x86.7z -C out", "7zz x -psecret -oout locked.7z"];
    for reader in readers.into_iter().chain(["7zz a -mf=BCJ theirs.7z x86; $PACKHORSE extract -C out theirs.7z"]) {
        sandbox.shell(&format!("mkdir out; {reader}; diff -r out/x86 x86; rm -r out"));
    }
}

#[test]
fn lzma2_that_passes_over_pictures_opens_in_7zip_and_xz() {
    if !have(&["7zz", "bsdtar", "xz"]) {
        return;
    }
    // At Fast a chunk is 3 MiB, so stored and compressed chunks follow each other both ways.
    let sandbox = Sandbox::new();
    sandbox.write("data", [noise(1, 3 << 20), prose(2, 100_000), noise(3, 4 << 20)].concat());
    sandbox.ok("create --level fast -o a.7z data");
    sandbox.ok("create --level fast -o a.xz data");
    for reader in ["7zz x -so a.7z", "bsdtar xOf a.7z", "xz -dc a.xz", "7zz x -so a.xz"] {
        sandbox.shell(&format!("{reader} >copy; cmp copy data"));
    }
}

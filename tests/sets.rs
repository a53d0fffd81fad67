//! Whether files are one archive is decided by their content.

use crate::craft;
use crate::support::*;

#[test]
fn the_parts_that_split_makes_are_a_set() {
    let sandbox = Sandbox::new();
    let content = noise(1, 20_000);
    sandbox.write("f", &content).shell("tar czf a.tgz f; tar cf a.tar f; zip -q a.zip f");
    let cases = [
        ("-b 9000 a.tgz p.tar.gz.", "p.tar.gz.ab"),
        ("-d -b 9000 a.zip p.zip.", "p.zip.00"),
        ("-b 512 a.tar", "xac"),
        ("-n 3 a.tgz q.tgz.part-", "q.tgz.part-ac"),
        ("-l 7 a.tgz uneven.", "uneven.aa"),
        ("-b 29 a.tgz wide.", "wide.zaab"),
        ("-d -b 199 a.tgz wide_", "wide_9001"),
    ];
    for (arguments, part) in cases {
        sandbox.shell(&format!("split {arguments}"));
        assert!(sandbox.ok(&format!("extract -C - {part}")).stdout == content, "{arguments}");
    }
    assert!(sandbox.shell(r#""$PACKHORSE" extract -C - wide.*"#).stdout == content);
    sandbox.shell("rm p.tar.gz.ab");
    for part in ["aa", "ac"] {
        sandbox.run(&format!("test p.tar.gz.{part}")).exits(1).says("p.tar.gz.ab: this part");
    }
}

#[test]
fn whole_archives_with_numbers_are_each_an_archive() {
    for format in ["zip", "7z", "tar", "tar.gz", "gz"] {
        for ends in [["001", "002", "003"], ["1", "2", "3"], ["20240101", "20240102", "20240103"], ["aa", "ab", "ac"]] {
            let sandbox = Sandbox::new();
            let names = ends.map(|end| format!("db.{format}.{end}"));
            for (number, name) in names.iter().enumerate() {
                sandbox.write("f", number.to_string()).ok(&format!("create --format {format} -o {name} f"));
            }
            assert_eq!(sandbox.ok(&format!("extract -C - {}", names.join(" "))).text(), "012", "{names:?}");
            assert_eq!(sandbox.ok(&format!("extract -C - {}", names[1])).text(), "1", "{names:?}");
        }
    }
}

#[test]
fn a_cut_backup_does_not_swallow_the_next() {
    let sandbox = Sandbox::new();
    let first = craft::gzip(&noise(1, 9000));
    sandbox.write("a.gz.1", &first[..5000]).write("a.gz.2", craft::gzip(b"second"));
    assert_eq!(sandbox.ok("extract -C - a.gz.2").text(), "second");
    sandbox.run("test --json a.gz.1 a.gz.2").exits(3).reports("damaged-cut-short");
}

#[test]
fn every_set_that_is_made_opens_again() {
    let sandbox = Sandbox::new();
    let content = noise(1, 2500);
    sandbox.write("f", &content);
    for (number, options) in [
        "zip --split 2",
        "tar --split 512",
        "tar --split 3072",
        "7z --split 32",
        "zz --split 900",
        "deflate --split 900",
        "gz --split 1MB",
    ]
    .iter()
    .enumerate()
    {
        let made = sandbox.ok(&format!("create --json -o set{number} --format {options} f")).json();
        let parts = made["outputs"].as_array().unwrap();
        for part in [&parts[0], &parts[parts.len() - 1]] {
            assert!(sandbox.ok(&format!("extract -C - {}", part.as_str().unwrap())).stdout == content, "{options}");
        }
    }
    let odd = r#"name=$(printf 'caf\351.zip'); "$PACKHORSE" create -q --split 900 -o "$name" f; "$PACKHORSE" extract -C - "$name.002""#;
    assert!(sandbox.shell(odd).stdout == content);
    for name in ["a.z01", "a.r00", "a.zip.002", "a.part2.rar"] {
        sandbox.ok(&format!("create --format zip -o {name} f"));
        assert!(sandbox.ok(&format!("extract -C - {name}")).stdout == content, "{name}");
    }
}

#[test]
fn a_set_is_not_cut_where_its_parts_would_look_whole() {
    let sandbox = Sandbox::new();
    let content: Vec<u8> = (0..1_500_000).flat_map(|number| format!("{number}\n").into_bytes()).collect();
    sandbox.write("f", &content).ok("create --level fast -o whole.zst f");
    let whole = sandbox.read("whole.zst");
    let last_frame = whole.windows(4).rposition(|bytes| bytes == b"\x28\xb5\x2f\xfd").unwrap();
    assert!(last_frame > whole.len() / 2);
    sandbox.ok(&format!("create --level fast --split {last_frame} -o a.zst f"));
    assert!(sandbox.ok("extract -C - a.zst.001").stdout == content);
}

#[test]
fn a_tar_cut_between_two_files_lacks_a_part() {
    let sandbox = Sandbox::new();
    sandbox.write("a", "1").write("b", "2").write("c", "3").ok("create --split 1024 -o x.tar a b c");
    sandbox.shell("rm x.tar.003 x.tar.004");
    sandbox.run("test x.tar.001").exits(3).says("x.tar.003: this part");
    sandbox.shell("rm x.tar.001");
    sandbox.run("test x.tar.002").exits(1).says("x.tar.001: this part");
}

#[test]
fn a_new_set_replaces_the_old_set_and_nothing_else() {
    let sandbox = Sandbox::new();
    sandbox.write("large", noise(1, 4500)).write("small", noise(2, 1500)).ok("create --split 1kB -o a.zip large");
    sandbox.ok("create -o whole.zip small");
    sandbox.shell("for end in 006 2023 20240101; do cp whole.zip a.zip.$end; done; echo mine >a.zip.009");
    sandbox.write("a.zip.001.old", "mine").ok("create --force --split 1kB -o a.zip small");
    assert_eq!(sandbox.read("a.zip.001.old"), b"mine");
    sandbox.shell("rm a.zip.001.old");
    let left = [
        "a.zip.001",
        "a.zip.002",
        "a.zip.006",
        "a.zip.009",
        "a.zip.2023",
        "a.zip.20240101",
        "large",
        "small",
        "whole.zip",
    ];
    assert_eq!(sandbox.files("."), left);
    sandbox.run("create --force --split 700 -o a.zip large").exits(1).says("a.zip.006: not replaced");
    assert!(sandbox.files(".") == left && sandbox.listed("a.zip.001") == ["small"]);
}

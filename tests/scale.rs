//! Past the 16-bit and 32-bit fields of zip. The large files are sparse, so they take no room.
#![cfg(unix)]

use crate::craft::{self, Member, stored};
use crate::support::*;

const FOUR_GIB: u64 = 1 << 32;

fn sparse(sandbox: &Sandbox, name: &str, len: u64) {
    std::fs::File::create(sandbox.path(name)).unwrap().set_len(len).unwrap();
}

#[test]
fn files_around_4_gib_get_zip64_exactly_when_they_need_it() {
    if !may_take_long() || !have(&["7zz", "python3"]) {
        return;
    }
    let sandbox = Sandbox::new();
    let sizes = [FOUR_GIB - 2, FOUR_GIB - 1, FOUR_GIB, FOUR_GIB + 1];
    for size in sizes.iter() {
        sparse(&sandbox, &size.to_string(), *size);
    }
    sandbox.ok(&format!("create --level fast -o a.zip {}", sizes.map(|size| size.to_string()).join(" ")));
    let script = "import zipfile; print(*[(e.file_size == int(e.filename), e.extra[0] == 1) for e in zipfile.ZipFile('a.zip').infolist()])";
    assert_eq!(
        sandbox.shell(&format!("python3 -c \"{script}\"")).text(),
        "(True, False) (True, True) (True, True) (True, True)\n"
    );
    sandbox.shell("7zz t a.zip");
    assert_eq!(sandbox.ok("test --json a.zip").json()["size"], sizes.iter().sum::<u64>());
}

#[test]
fn a_size_stored_modulo_4_gib_is_read_whole() {
    if !may_take_long() {
        return;
    }
    let sandbox = Sandbox::new();
    sparse(&sandbox, "f", FOUR_GIB + 5);
    let gzip = sandbox.ok("create --level fast --format gz -o - f").stdout;
    let (packed, trailer) = gzip[12..].split_at(gzip.len() - 20);
    let member =
        Member { method: 8, size: 5, crc: u32::from_le_bytes(*trailer.first_chunk().unwrap()), ..stored("f", packed) };
    assert_eq!(sandbox.write("a.zip", craft::zip(&[member])).ok("test --json a.zip").json()["size"], FOUR_GIB + 5);
}

#[test]
fn more_than_65_535_entries_are_read_and_written() {
    if !have(&["unzip", "python3"]) {
        return;
    }
    let sandbox = Sandbox::new();
    // This one has no Zip64, so its count has wrapped.
    sandbox.write(
        "wrapped.zip",
        craft::zip(&(0..70_000).map(|number| stored(format!("{}/{number}", number / 1000), "x")).collect::<Vec<_>>()),
    );
    assert_eq!(sandbox.ok("convert --json -o a.zip wrapped.zip").json()["files"], 70_000);
    sandbox.shell(
        "unzip -tq a.zip; python3 -c \"import zipfile; assert len(zipfile.ZipFile('a.zip').namelist()) == 70000\"",
    );
}

#[test]
#[ignore = "writes 9 GB"]
fn an_archive_over_4_gib_is_read_by_others_and_can_be_changed() {
    if !have(&["unzip", "7zz", "bsdtar"]) {
        return;
    }
    let sandbox = Sandbox::new();
    sparse(&sandbox, "first", FOUR_GIB + 1);
    sandbox.write("second", "beyond").ok("create --level store -o a.zip first second");
    sandbox.ok("rename a.zip second third");
    assert_eq!(sandbox.shell("7zz t a.zip >&2; unzip -p a.zip third; bsdtar xOf a.zip third").text(), "beyondbeyond");
}

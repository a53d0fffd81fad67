//! lzma, lzip, `.Z` and Brotli, as their own programs write them, and streams that are decoded on several threads.

use crate::craft;
use crate::support::*;

/// Each format's extension, and a command that writes it.
const WRITERS: [(&str, &str); 4] =
    [("lzma", "xz --format=lzma"), ("lz", "lzip"), ("Z", "compress -f"), ("br", "brotli")];

fn sandbox() -> Option<Sandbox> {
    have(&["xz", "lzip", "plzip", "compress", "brotli", "bsdtar"]).then(Sandbox::new)
}

fn packed(sandbox: &Sandbox, command: &str, content: impl AsRef<[u8]>) -> Vec<u8> {
    sandbox.write("plain", content).shell(&format!("{command} -c < plain")).stdout
}

fn content_of(sandbox: &Sandbox, name: &str, bytes: &[u8]) -> Vec<u8> {
    sandbox.write(name, bytes).ok(&format!("extract -C - {name}")).stdout
}

#[test]
fn each_is_read_under_any_name_and_only_lzip_is_verified() {
    let Some(sandbox) = sandbox() else { return };
    let content = prose(1, 5000);
    for (extension, command) in WRITERS {
        let name = format!("notes.txt.{extension}");
        let bytes = packed(&sandbox, command, &content);
        for name in [&name, "data", "data.gz"] {
            assert!(content_of(&sandbox, name, &bytes) == content, "{command} as {name}");
        }
        assert_eq!(sandbox.listed(&name), ["notes.txt"]);
        assert_eq!(sandbox.ok("test --json data").json()["verified"], extension == "lz", "{command}");
        for short in ["", "x"] {
            assert_eq!(content_of(&sandbox, &name, &packed(&sandbox, command, short)), short.as_bytes(), "{command}");
        }
    }
}

#[test]
fn a_tar_inside_is_opened_under_each_of_its_names() {
    let Some(sandbox) = sandbox() else { return };
    let tar = craft::tar(&[(b'0', b"inner", b"x")]);
    for ((extension, command), short) in WRITERS.into_iter().zip(["tlz", "tlz", "taz", "tbr"]) {
        for name in [format!("a.tar.{extension}"), format!("a.{short}"), "a".into()] {
            assert_eq!(sandbox.write(&name, packed(&sandbox, command, &tar)).listed(&name), ["inner"], "{name}");
            assert!(!sandbox.ok(&format!("test {name}")).stderr.contains("end mark"), "{name}");
        }
    }
    // Into a pipe, bsdtar fills its last block with zeros.
    for option in ["-Z", "--lzma", "--lzip"] {
        sandbox.write("f", prose(1, 3000)).shell(&format!("bsdtar {option} -cf - f | cat > padded"));
        assert!(sandbox.ok("extract -C - padded").stdout == prose(1, 3000), "{option}");
    }
}

#[test]
fn the_options_of_each_program_are_read() {
    let Some(sandbox) = sandbox() else { return };
    // Enough to fill the table of `compress`, and changes that make it clear that.
    let content = [prose(1, 200_000), noise(2, 150_000), vec![0; 300_000], prose(3, 50_000)].concat();
    for command in [
        "xz --format=lzma --lzma1=preset=0,lc=0,lp=2,pb=0,dict=12KiB",
        "xz --format=lzma --lzma1=preset=0,lc=4,pb=4",
        "lzip -0 -s 100000",
        "lzip -0 -b 100000",
        "plzip -0 -B 65536",
        "compress -f -b 10",
        "compress -f -b 13",
        "compress -f -b 16",
        "brotli -q 0",
        "brotli -q 5 -w 10",
        "brotli -q 5 -w 24",
    ] {
        assert!(content_of(&sandbox, "data", &packed(&sandbox, command, &content)) == content, "{command}");
    }
    assert!(content_of(&sandbox, "a.br", &packed(&sandbox, "brotli -q 3 --large_window=26", &content)) == content);
}

#[test]
fn a_cut_is_reported_wherever_the_format_shows_it() {
    let Some(sandbox) = sandbox() else { return };
    for (extension, command) in WRITERS.into_iter().filter(|(extension, _)| *extension != "Z") {
        let bytes = packed(&sandbox, command, prose(1, 5000));
        for len in [15, bytes.len() / 2, bytes.len() - 9, bytes.len() - 1] {
            sandbox.write(&format!("a.{extension}"), &bytes[..len]);
            sandbox.run(&format!("test a.{extension}")).exits(1).says("cut short");
        }
    }
    // After the header, nine bytes hold eight codes, and one more byte holds none.
    let bytes = packed(&sandbox, "compress -f", prose(1, 5000));
    sandbox.write("a.Z", &bytes[..3 + 9 + 1]).run("test a.Z").exits(1).says("cut short");
    sandbox.write("a.Z", &bytes[..3 + 9]).ok("test --json a.Z").reports("no-end-mark");
    let tar = packed(&sandbox, "compress -f", craft::tar(&[(b'0', b"inner", &prose(1, 5000))]));
    for len in 1000..1004 {
        sandbox.write("a.taz", &tar[..len]).run("test a.taz").exits(1).says("cut short");
    }
}

#[test]
fn a_z_file_may_end_where_its_codes_widen_and_may_not_use_a_code_too_soon() {
    let Some(sandbox) = sandbox() else { return };
    // No pair of these bytes comes twice, so each is one code, and the 257th is the first of ten bits.
    let content: Vec<u8> = (0..=255).chain([1, 3, 5]).collect();
    for len in 254..=content.len() {
        assert_eq!(content_of(&sandbox, "a.Z", &packed(&sandbox, "compress -f", &content[..len])), content[..len]);
    }
    let two_codes =
        |flags: u8, second: u32| [&[0x1f, 0x9d, flags][..], &(0x61 | second << 9).to_le_bytes()[..3]].concat();
    assert_eq!(content_of(&sandbox, "a.Z", &two_codes(0x90, 257)), b"aaa");
    // The oldest files have no code that clears the table.
    assert_eq!(content_of(&sandbox, "a.Z", &two_codes(0x10, 256)), b"aaa");
    sandbox.write("a.Z", two_codes(0x90, 258)).run("test a.Z").exits(1).says("damaged");
    sandbox.write("a.Z", two_codes(0x91, 257)).run("test --json a.Z").reports("unsupported");
}

#[test]
fn every_field_of_an_lzip_member_is_held_to() {
    let Some(sandbox) = sandbox() else { return };
    let member = packed(&sandbox, "lzip", "content");
    let with = |at: usize, byte: u8| [&member[..], &member[..at], &[byte], &member[at + 1..]].concat();
    for at in [20, 16, 8].map(|before_end| member.len() - before_end) {
        sandbox.write("a.lz", with(at, member[at] ^ 1)).run("test a.lz").exits(1).says("checksum");
    }
    sandbox.write("a.lz", with(4, 2)).run("test a.lz").says("a later version");
    sandbox.write("a.lz", with(5, 30)).run("test a.lz").exits(1).says("header");
    assert_eq!(
        sandbox.write("a.lz", with(0, b'l')).ok("test --json a.lz").reports("bytes-after").json()["verified"],
        false
    );
    let version_0 = with(4, 0);
    assert_eq!(content_of(&sandbox, "a.lz", &version_0[..version_0.len() - 8]), b"contentcontent");
}

#[test]
fn lzma_may_state_its_size_and_come_in_a_row() {
    let Some(sandbox) = sandbox() else { return };
    let stream = packed(&sandbox, "xz --format=lzma", "content");
    assert_eq!(content_of(&sandbox, "data", &stream.repeat(2)), b"contentcontent");
    let with = |properties: u8, dictionary: u32, size: u64| {
        [&[properties][..], &dictionary.to_le_bytes(), &size.to_le_bytes(), &stream[13..]].concat()
    };
    assert_eq!(content_of(&sandbox, "data", &with(0x5d, 1 << 16, 7)), b"content");
    assert_eq!(content_of(&sandbox, "data", &with(0x5d, 70_001, 7)), b"content");
    for size in [6, 8] {
        sandbox.write("data", with(0x5d, 1 << 16, size)).run("test data").exits(1).says("damaged");
    }
    sandbox.write("a.lzma", with(8, 1 << 16, 7)).run("test --json a.lzma").reports("unsupported");
    sandbox.write("a.lzma", with(0x5d, u32::MAX, 7)).run("test a.lzma").says("limit");
}

#[test]
fn an_archive_that_brotli_could_not_shrink_comes_out_as_it_is() {
    let Some(sandbox) = sandbox() else { return };
    for len in [5000, 100_000] {
        sandbox.write("f", noise(1, len));
        for extension in ["gz", "zip", "7z"] {
            sandbox.ok(&format!("create --force -o a.{extension} f"));
            let inner = sandbox.read(&format!("a.{extension}"));
            let bytes = packed(&sandbox, "brotli -q 5", &inner);
            assert!(content_of(&sandbox, &format!("a.{extension}.br"), &bytes) == inner, "{extension}, {len}");
        }
    }
}

#[test]
fn other_files_are_not_taken_for_them() {
    let sandbox = Sandbox::new();
    let lzma_header_by_chance = [&[1, 0, 0, 1, 0, 40][..], &[0; 8], &noise(1, 500)].concat();
    let brotli_then_more = [&b"\x06"[..], &noise(1, 500)].concat();
    let texts = ["3", ";", "3 little pigs went to market\n", "LZIP is a compressor\n"];
    for bytes in [&lzma_header_by_chance[..], &brotli_then_more, &[0; 18]].into_iter().chain(texts.map(str::as_bytes)) {
        sandbox.write("data", bytes).run("test --json data").reports("not-an-archive");
    }
    for (extension, _) in WRITERS {
        let name = format!("a.{extension}");
        sandbox.write(&name, "<!DOCTYPE html><html>Not found</html>").run(&format!("test {name}")).says("web page");
    }
}

#[test]
fn what_parallel_programs_write_is_read_on_any_number_of_threads() {
    if !have(&["pigz", "lbzip2", "bzip2"]) {
        return;
    }
    let sandbox = Sandbox::new();
    let content = [prose(1, 500_000), noise(2, 200_000), vec![0; 600_000], prose(3, 300_000)].concat();
    for command in ["pigz -i", "pigz", "pigz -i -b 32 -0", "pigz -R", "lbzip2 -1", "bzip2 -1"] {
        let bytes = packed(&sandbox, command, &content);
        sandbox.write("data", bytes.repeat(2)).write("cut", &bytes[..bytes.len() * 9 / 10]);
        for threads in [1, 4] {
            assert!(
                sandbox.ok(&format!("extract --threads {threads} -C - data")).stdout == content.repeat(2),
                "{command}"
            );
            sandbox.run(&format!("test --threads {threads} cut")).exits(1).says("cut short");
        }
    }
}

#[test]
fn large_zip_entries_are_inflated_side_by_side_and_still_checked() {
    let sandbox = Sandbox::new();
    for seed in 0..3 {
        sandbox.write(&format!("in/{seed}"), prose(seed, 50_000).repeat(110));
    }
    sandbox.ok("create --level fast -o a.zip in");
    sandbox.ok("extract --threads 4 -C out a.zip");
    sandbox.assert_same("out/in", "in");
    let mut bytes = sandbox.read("a.zip");
    let middle = bytes.len() / 2;
    bytes[middle] ^= 0x10;
    sandbox.write("a.zip", bytes).run("test --threads 4 a.zip").exits(3).says("in/1: damaged");
}

#[test]
fn a_tar_that_ends_in_more_zeros_than_padding_may_be_an_unfinished_download() {
    let Some(sandbox) = sandbox() else { return };
    sandbox.write("a", noise(1, 40_000)).write("b", noise(2, 50_000)).write("c", vec![0; 90_000]);
    sandbox.shell("tar cf whole.tar a b c; compress -c whole.tar > whole.tar.Z");
    for name in ["tar", "tar.Z"] {
        let mut bytes = sandbox.read(&format!("whole.{name}"));
        bytes[20_000..].fill(0);
        sandbox.write(&format!("half.{name}"), bytes);
        sandbox.ok(&format!("extract --json --trash -C out-{name} half.{name}")).reports("ends-in-zeros");
        assert!(sandbox.path(&format!("half.{name}")).exists());
    }
    sandbox.shell("gzip half.tar; for b in 1 126 512 2048; do tar -b $b -cf $b.tar a b c; done");
    for name in ["whole.tar", "whole.tar.Z", "half.tar.gz", "1.tar", "126.tar", "512.tar", "2048.tar"] {
        assert!(!sandbox.ok(&format!("test --json {name}")).text().contains("ends-in-zeros"), "{name}");
    }
}

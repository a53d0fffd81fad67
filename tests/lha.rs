//! LHA archives as jlha writes them, and a few made by hand that lhasa vouches for.

use delharc::crc::Crc16;

use crate::support::{Sandbox, files_in, have, mode, modified, noise, prose};

fn crc_of(bytes: &[u8]) -> [u8; 2] {
    let mut crc = Crc16::default();
    crc.digest(bytes);
    crc.sum16().to_le_bytes()
}

/// With a header of level 2.
fn entry(method: &str, system: u8, extensions: &[(u8, &[u8])], content: &[u8]) -> Vec<u8> {
    let sizes = [content.len() as u32, content.len() as u32, 1_600_000_000].map(u32::to_le_bytes).concat();
    let mut header = [&[0, 0], method.as_bytes(), &sizes, &[0x20, 2], &crc_of(content), &[system]].concat();
    for (kind, data) in extensions {
        header.extend([&(data.len() as u16 + 3).to_le_bytes()[..], &[*kind], data].concat());
    }
    header.extend([0, 0]);
    header[0] = header.len() as u8;
    [&header, content].concat()
}

fn file(name: &[u8], content: &[u8]) -> Vec<u8> {
    entry("-lh0-", b'M', &[(1, name)], content)
}

fn archive(entries: &[Vec<u8>]) -> Vec<u8> {
    [entries.concat(), vec![0]].concat()
}

#[test]
fn each_level_and_method_of_jlha_gives_back_the_files() {
    if !have(&["jlha"]) {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write("d/a.txt", prose(1, 150_000)).write("d/sub/b.bin", noise(2, 3000)).write("d/empty", "");
    sandbox.shell("touch -t 202107041230.10 d/a.txt");
    for options in ["0o5", "1o6", "2o7"] {
        sandbox.shell(&format!("jlha aq{options} {options}.lzh d"));
        assert_eq!(sandbox.ok(&format!("extract --json -C {options} {options}.lzh")).json()["verified"], true);
        assert!(files_in(&sandbox.path(&format!("{options}/d"))) == files_in(&sandbox.path("d")), "{options}");
    }
    assert_eq!(modified(&sandbox.path("2o7/d/a.txt")), modified(&sandbox.path("d/a.txt")));
}

#[test]
fn unix_modes_and_symlinks_come_out_as_with_lhasa() {
    if !have(&["lhasa"]) {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write(
        "a.lha",
        archive(&[
            entry("-lh0-", b'U', &[(1, b"run"), (0x50, &0o100_755u16.to_le_bytes())], b"#!/bin/sh\n"),
            entry("-lhd-", b'U', &[(2, b"d\xff"), (0x50, &0o040_755u16.to_le_bytes())], b""),
            entry("-lhd-", b'U', &[(1, b"run"), (2, b"d\xfflink|..\xff"), (0x50, &0o120_777u16.to_le_bytes())], b""),
        ]),
    );
    sandbox.shell("lhasa xqw=theirs a.lha");
    sandbox.ok("extract -C ours a.lha");
    for folder in ["ours", "theirs"] {
        assert_eq!(sandbox.path(&format!("{folder}/d/link")).read_link().unwrap().to_str(), Some("../run"));
        let program = sandbox.path(&format!("{folder}/run"));
        assert_eq!((mode(&program) & 0o100, modified(&program)), (0o100, 1_600_000_000));
    }
}

#[test]
fn half_a_japanese_character_is_no_backslash() {
    let encode = |text| encoding_rs::SHIFT_JIS.encode(text).0.into_owned();
    let wide: Vec<_> = "é.txt".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let sandbox = Sandbox::new();
    sandbox.write(
        "a.lzh",
        archive(&[
            entry(
                "-lh0-",
                b'M',
                &[(1, &encode("ソフトの説明書.txt")), (2, &[encode("予定表"), vec![0xff]].concat())],
                b"1",
            ),
            file(&encode("予定表\\機能.txt"), b"2"),
            entry("-lh0-", b'M', &[(1, b"_.txt"), (0x44, &wide)], b"3"),
        ]),
    );
    assert_eq!(sandbox.listed("a.lzh"), ["予定表/ソフトの説明書.txt", "予定表/機能.txt", "é.txt"]);
}

#[test]
fn damage_and_unknown_methods_fail_only_their_own_files() {
    let mut bad = file(b"bad", b"content");
    *bad.last_mut().unwrap() ^= 1;
    let sandbox = Sandbox::new();
    sandbox.write("a.lzh", archive(&[bad, entry("-lh3-", b'M', &[(1, b"rare")], b"1"), file(b"good", b"2")]));
    sandbox.run("extract --json -C out a.lzh").exits(3).reports("damaged-checksum").reports("unsupported");
    assert!(sandbox.path("out/good").exists() && !sandbox.path("out/bad").exists());
}

#[test]
fn a_self_extractor_opens_and_stays_out_of_the_trash() {
    let sandbox = Sandbox::new();
    let own = archive(&[file(b"usage", b"0")]);
    sandbox.write("a.exe", [b"MZ -lh5-", &[0; 99][..], &own, b"code", &archive(&[file(b"a", b"1")])].concat());
    sandbox.ok("extract --json --trash -C out a.exe").reports("bytes-before");
    assert!(sandbox.read("out/a") == b"1" && sandbox.path("a.exe").exists());
}

fn in_macbinary(name: &str, data: &[u8], resources: &[u8]) -> Vec<u8> {
    let mut wrapped = [&[0, name.len() as u8], name.as_bytes()].concat();
    wrapped.resize(83, 0);
    wrapped.extend([data.len() as u32, resources.len() as u32].map(u32::to_be_bytes).concat());
    for fork in [data, resources, &[]] {
        wrapped.resize(wrapped.len().next_multiple_of(128), 0);
        wrapped.extend(fork);
    }
    wrapped
}

#[test]
fn a_mac_file_loses_its_wrapper_and_a_resource_fork_keeps_the_archive() {
    let from_mac = |name: &str, content: &[u8]| entry("-lh0-", b'm', &[(1, name.as_bytes())], content);
    let plain = in_macbinary("a", &prose(1, 300), b"");
    let mut forked = archive(&[from_mac("b", &in_macbinary("b", b"data", &noise(1, 5000)))]);
    let sandbox = Sandbox::new();
    sandbox.write("plain.lzh", archive(&[from_mac("a", &plain), from_mac("a.bin", &plain)]));
    let report = sandbox.ok("extract --json -C plain plain.lzh");
    assert!(report.json()["verified"] == true && !report.text().contains("more-than-files"));
    assert_eq!([sandbox.read("plain/a"), sandbox.read("plain/a.bin")], [prose(1, 300), plain]);

    sandbox.write("forked.lzh", &forked).ok("extract --json --trash -C forked forked.lzh").reports("more-than-files");
    assert!(sandbox.read("forked/b") == b"data" && sandbox.path("forked.lzh").exists());
    forked[5000] ^= 1;
    sandbox.write("forked.lzh", forked).run("test --json forked.lzh").reports("damaged-checksum");
}

//! Images as `mksquashfs` writes them, alone and in an AppImage.

use std::os::unix::fs::MetadataExt;

use crate::support::{Sandbox, have, noise, prose};

const MAKE: &str = "mksquashfs tree image -noappend -quiet -no-progress -keep-as-directory -processors 1";

fn with_small_tree() -> Sandbox {
    let sandbox = Sandbox::with_tree();
    sandbox.write("tree/large.bin", [prose(3, 140_000), noise(4, 140_000)].concat());
    sandbox.write("tree/one block", prose(5, 128 << 10)).write("tree/equal.txt", prose(1, 20_000));
    sandbox.shell("ln tree/notes.txt tree/twin");
    sandbox
}

#[test]
fn every_compression_and_layout_gives_back_the_tree() {
    if !have(&["mksquashfs"]) {
        return;
    }
    let sandbox = with_small_tree();
    let options = [
        "-comp gzip",
        "-comp lzma",
        "-comp lzo -Xcompression-level 1",
        "-comp xz -Xbcj x86 -always-use-fragments",
        "-comp lz4 -b 1M -no-fragments",
        "-comp zstd -b 4K -nopad",
        "-noI -noD -noF -noX",
    ];
    for (number, option) in options.iter().enumerate() {
        sandbox.shell(&format!("{MAKE} {option}"));
        assert_eq!(sandbox.ok(&format!("extract --json -C {number} image")).json()["verified"], false);
        sandbox.assert_same(&format!("{number}/tree"), "tree");
        let links = |name| sandbox.path(&format!("{number}/tree/{name}")).metadata().unwrap().nlink();
        assert_eq!((links("twin"), links("equal.txt")), (2, 1), "{option}");
    }
}

#[test]
fn holes_large_folders_and_many_fragments_are_read() {
    if !have(&["mksquashfs"]) {
        return;
    }
    let sandbox = Sandbox::new();
    for number in 0..600 {
        sandbox.write(&format!("tree/{number} {}", "long ".repeat(22)), prose(number, 2500));
    }
    sandbox.shell("truncate -s 3000000 tree/holes; echo middle >> tree/holes; truncate -s 9000001 tree/holes");
    sandbox.shell(&format!("{MAKE} -b 4K -comp lz4"));
    sandbox.ok("extract -C out image");
    sandbox.assert_same("out/tree", "tree");
    assert!(sandbox.path("out/tree/holes").metadata().unwrap().blocks() * 512 < 2_000_000);
}

#[test]
fn devices_are_reported_and_not_made() {
    if !have(&["mksquashfs"]) {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write("tree/a", "a").shell(&format!("mkfifo tree/pipe; {MAKE} -p 'null c 666 0 0 1 3'"));
    assert_eq!(sandbox.listed("image"), ["null", "tree", "tree/a", "tree/pipe"]);
    assert_eq!(sandbox.run("extract --json -C out image").json()["problems"].as_array().unwrap().len(), 2);
    assert_eq!(sandbox.files("out"), ["tree/a"]);
}

#[test]
fn a_folder_that_holds_itself_and_an_old_version_are_refused() {
    if !have(&["mksquashfs"]) {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write("tree/a", "a").shell(&format!("{MAKE} -noI"));
    let sound = sandbox.read("image");
    // The offset of an inode lies eight bytes before its name, and that of the root at 32.
    let mut looped = sound.clone();
    looped.copy_within(32..34, memchr::memmem::find(&sound, b"tree").unwrap() - 8);
    sandbox.write("looped", looped).run("list looped").exits(1).says("circle");
    let mut old = sound;
    old[28] = 3;
    sandbox.write("old", old).run("list old").exits(1).says("SquashFS version 3");
}

#[cfg(target_os = "linux")]
#[test]
fn an_appimage_gives_its_files_and_is_kept_for_its_program() {
    if !have(&["mksquashfs"]) {
        return;
    }
    let sandbox = with_small_tree();
    sandbox.shell(&format!("{MAKE}; cat /bin/true image > program"));
    sandbox.run("extract --json --trash -C out program").reports("more-than-files");
    sandbox.assert_same("out/tree", "tree");
    assert!(sandbox.path("program").exists());
}

#[test]
fn an_appimage_of_type_1_is_a_disc_image_that_begins_with_its_program() {
    if !have(&["xorriso"]) {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write("tree/AppRun", "run").write("start", b"\x7fELF\x02\x01\x01\0AI\x01");
    sandbox.shell("xorriso -as mkisofs -quiet -R -G start -o program tree");
    assert_eq!(sandbox.ok("list --json program").json()["format"], "AppImage");
    sandbox.ok("extract --json -C out program").reports("more-than-files");
    assert_eq!(sandbox.read("out/AppRun"), b"run");
}

#[test]
fn a_text_that_begins_with_the_mark_is_a_text() {
    let sandbox = Sandbox::new();
    for text in ["hsqs hello\n".into(), "hsqs hello\n".repeat(100)] {
        sandbox.write("a", text).run("list --json a").exits(1).reports("not-an-archive");
    }
    sandbox.write("a", b"hsqs\x05\0\0\0\0\0").run("list --json a").reports("damaged-cut-short");
}

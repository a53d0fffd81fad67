//! Mac disk images around volumes that xorriso and mkapfs wrote.

use crate::support::{Sandbox, have};

/// Wraps the disk `argv[1]` as the dmg `argv[2]`, in chunks of a mebibyte, with the module `argv[3]`.
const WRAP: &str = r#"
import importlib, plistlib, struct, sys, zlib
disk = open(sys.argv[1], "rb").read()
kind = {"zlib": 0x80000005, "bz2": 0x80000006, "lzma": 0x80000008}[sys.argv[3]]
data, chunks = b"", []
for start in range(0, len(disk), 1 << 20):
    chunk = disk[start:start + (1 << 20)]
    packed = importlib.import_module(sys.argv[3]).compress(chunk)
    chunks.append(struct.pack(">I4x4Q", kind, start // 512, len(chunk) // 512, len(data), len(packed)))
    data += packed
sectors, crc = len(disk) // 512, zlib.crc32(disk)
chunks.append(struct.pack(">I4x4Q", 0xffffffff, sectors, 0, len(data), 0))
table = struct.pack(">4sI2Q40x3I124xI", b"mish", 1, 0, sectors, 2, 32, crc, len(chunks)) + b"".join(chunks)
plist = plistlib.dumps({"resource-fork": {"blkx": [{"Data": table, "ID": "0", "Name": "disk"}]}})
trailer = struct.pack(">4s3I16xQ176x2Q120x3I124xIQ12x", b"koly", 4, 512, 1, len(data), len(data), len(plist),
                      2, 32, zlib.crc32(struct.pack(">I", crc)), 1, sectors)
open(sys.argv[2], "wb").write(data + plist + trailer)
"#;

/// `tree`, and the disc `hybrid.iso` that has it in ISO 9660 and in HFS+.
fn with_disc() -> Sandbox {
    let sandbox = Sandbox::with_tree();
    sandbox.write("wrap.py", WRAP);
    sandbox.shell("mkdir top; cp -a tree top; xorriso -as mkisofs -quiet -R -hfsplus -o hybrid.iso top");
    sandbox
}

/// Writes the HFS+ partition of the disc, which is the third in its map, as `volume`.
const CUT_OUT_VOLUME: &str =
    "set -- $(od -An -tu4 --endian=big -j1544 -N8 hybrid.iso); dd if=hybrid.iso of=volume skip=$1 count=$2";

/// Leaves the disc with only its Apple partition map, as `disk`.
const WIPE_ISO_MARK: &str = "cp hybrid.iso disk; dd if=/dev/zero of=disk bs=2048 seek=16 count=1 conv=notrunc";

#[test]
fn an_hfs_volume_gives_back_the_tree_and_is_verified_only_inside_a_dmg() {
    if !have(&["xorriso", "python3", "7zz"]) {
        return;
    }
    let sandbox = with_disc();
    sandbox.shell(WIPE_ISO_MARK);
    assert_eq!(sandbox.ok("extract --json disk -C raw").json()["verified"], false);
    sandbox.assert_same("raw/tree", "tree");
    for module in ["zlib", "bz2", "lzma"] {
        sandbox.shell(&format!("python3 wrap.py disk {module}.dmg {module}; 7zz t -tdmg {module}.dmg"));
        assert_eq!(sandbox.ok(&format!("extract --json {module}.dmg -C {module}")).json()["verified"], true);
        sandbox.assert_same(&format!("{module}/tree"), "tree");
    }
}

#[test]
fn a_disc_inside_a_dmg_is_read() {
    if !have(&["xorriso", "python3"]) {
        return;
    }
    let sandbox = with_disc();
    sandbox.shell("xorriso -as mkisofs -quiet -R -o plain.iso top; python3 wrap.py plain.iso a.dmg zlib");
    assert_eq!(sandbox.ok("extract --json a.dmg -C out").json()["verified"], true);
    sandbox.assert_same("out/tree", "tree");
}

#[cfg(target_os = "linux")]
#[test]
fn only_an_image_that_is_no_more_than_its_files_goes_to_the_trash() {
    if !have(&["xorriso", "python3"]) {
        return;
    }
    let sandbox = with_disc();
    sandbox.shell(&format!(
        "{CUT_OUT_VOLUME}; python3 wrap.py volume mac.dmg zlib; python3 wrap.py hybrid.iso both.dmg zlib"
    ));
    sandbox.shell("head -c 900000 mac.dmg > cut.dmg");
    for (image, is_kept) in [("mac.dmg", false), ("both.dmg", true), ("cut.dmg", true)] {
        sandbox.run(&format!("extract {image} -C {image}.out --trash"));
        assert_eq!(sandbox.path(image).exists(), is_kept, "{image}");
    }
    sandbox.assert_same("both.dmg.out/tree", "tree");
    assert!(!sandbox.path("cut.dmg.out").exists());
}

#[test]
fn a_new_apfs_container_is_empty() {
    if !have(&["mkapfs"]) {
        return;
    }
    let sandbox = Sandbox::new();
    for options in ["", "-s", "-s -z"] {
        sandbox.shell(&format!("rm -f disk; truncate -s 128M disk; mkapfs {options} disk"));
        assert!(sandbox.listed("disk").is_empty());
    }
}

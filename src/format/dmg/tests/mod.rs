//! Images from the builders in `samples`, which 7-Zip, dmg2img and QEMU judge in their turn.

use std::collections::BTreeMap;
use std::io::BufRead;
use std::process::Command;
use std::sync::{Arc, Mutex};

use super::methods::Packing;
use super::samples::udif::Map;
use super::samples::{Item, Items, MODIFIED, apfs, disks, hfs, put, udif};
use super::volumes::MORE_THAN_FILES;
use crate::disk::Input;
use crate::format::reader::{OpenOptions, Opened, ReadRequest};
use crate::model::coverage::{Anomaly, Coverage, Integrity};
use crate::model::entry::{Entry, Kind, Method, Time};
use crate::model::error::{Damage, Error, Result};
use crate::model::limits::Limit;
use crate::model::unreadable::{Feature, ForeignFormat};
use crate::runtime::progress::Control;
use crate::runtime::task::{Nobody, Task};
use crate::testing::{files_in, noise, prose, write_file};

const PACKINGS: [Packing; 6] =
    [Packing::Zlib, Packing::Stored, Packing::Adc, Packing::Bzip2, Packing::Lzfse, Packing::Xz];

type Files = BTreeMap<String, Result<Vec<u8>>>;

fn open_as(name: &str, image: &[u8]) -> Result<Opened> {
    let input = Input::from_memory(image.into());
    Ok(crate::format::open_input(&input, name, &OpenOptions::default(), &Control::default())?.1)
}

fn open(image: &[u8]) -> Result<Opened> {
    open_as("a", image)
}

/// The content of the files and symlinks whose paths begin so.
fn read(opened: &Opened, prefix: &str, control: &Control) -> (Files, Result<Coverage>) {
    let files = Mutex::new(Files::new());
    let visit = |_, entry: &Entry, content: &mut dyn BufRead| {
        let mut bytes = Vec::new();
        let content = content.read_to_end(&mut bytes).map(|_| bytes).map_err(Error::from);
        if matches!(entry.kind, Kind::File | Kind::Symlink) {
            files.lock().unwrap().insert(entry.path.to_string(), content);
        }
        Ok(())
    };
    let task = Task::new(control.clone(), 2, Arc::new(Nobody));
    let wanted = |_, entry: &Entry| entry.path.starts_with(prefix);
    let coverage =
        opened.reader.read(&ReadRequest { task: &task, threads: 2, key: None, wanted: &wanted, visit: &visit });
    (files.into_inner().unwrap(), coverage)
}

fn read_all(image: &[u8]) -> (Files, Result<Coverage>) {
    let opened = open(image).unwrap();
    assert_eq!(opened.findings.problems, []);
    read(&opened, "", &Control::default())
}

fn entry(image: &[u8], path: &str) -> Entry {
    open(image).unwrap().index.unwrap().iter().find(|entry| &*entry.path == path).unwrap().clone()
}

fn items<const N: usize>(items: [(&str, Item); N]) -> Items {
    items.map(|(path, item)| (path.into(), item)).into()
}

fn one_file() -> Items {
    items([("a", Item::File(prose(1, 100)))])
}

/// Enough for trees of several levels, and every way to store a file.
fn many_files() -> Items {
    let sparse = [noise(1, 5000), vec![0; 20_000], noise(2, 9000), vec![0; 9000]].concat();
    let mut all = items([("empty", Item::File(Vec::new())), ("d/e/scattered", Item::Scattered(sparse))]);
    all.extend((0..300).map(|number| (format!("many/{number:0100}"), Item::File(prose(number % 7, 300)))));
    all.extend([3, 7, 9, 11].map(|kind| (format!("small-{kind}"), Item::Compressed(kind, prose(3, 2000)))));
    all.extend([4, 8, 10, 12].map(|kind| (format!("large-{kind}"), Item::Compressed(kind, prose(4, 134_000)))));
    all
}

fn contents(items: &Items) -> Files {
    let content = |(path, item): &(String, Item)| match item {
        Item::File(data) | Item::Scattered(data) | Item::Compressed(_, data) => Some((path.clone(), Ok(data.clone()))),
        _ => None,
    };
    items.iter().filter_map(content).collect()
}

fn in_both_file_systems(items: &Items) -> [Vec<u8>; 2] {
    [hfs::volume(items), apfs::container(&[("label", items)])]
}

fn position(bytes: &[u8], part: &[u8]) -> usize {
    memchr::memmem::find(bytes, part).unwrap()
}

fn unsupported(format: ForeignFormat) -> Option<Error> {
    Some(Feature::Format(format).into())
}

/// What a program makes of the file `a.dmg`, in the folder `out`. `None` if it is not installed.
fn judged(image: &[u8], line: &str) -> Option<BTreeMap<String, Vec<u8>>> {
    let folder = tempfile::tempdir().unwrap();
    write_file(&folder.path().join("a.dmg"), image);
    std::fs::create_dir(folder.path().join("out")).unwrap();
    let (program, arguments) = line.split_once(' ').unwrap();
    let ran = Command::new(program).args(arguments.split(' ')).current_dir(folder.path()).output();
    assert!(ran.is_ok() || !crate::testing::is_full_run(), "{program} is missing");
    let ran = ran.ok()?;
    assert!(ran.status.success(), "{line}: {}{}", ran.stdout.escape_ascii(), ran.stderr.escape_ascii());
    Some(files_in(&folder.path().join("out")))
}

#[test]
fn every_way_to_store_a_file_gives_it_back() {
    let items = many_files();
    for volume in [hfs::volume_with_scattered_trees(&items), apfs::container(&[("label", &items)])] {
        let (files, coverage) = read_all(&volume);
        assert!(files == contents(&items));
        assert_eq!(coverage, Ok(Coverage::new(Integrity::Unchecked)));
        let large = entry(&volume, "large-12");
        assert_eq!((large.size, large.mode, large.modified), (Some(134_000), Some(0o750), Some(Time(MODIFIED))));
    }
    assert_eq!(entry(&apfs::container(&[("label", &items)]), "d/e/scattered").method, Method::Sparse);
}

#[test]
fn seven_zip_finds_the_same_files_in_the_samples() {
    let mut items = many_files();
    // It does not know LZFSE here, nor the types that merely store, and it fills a hole in APFS from block zero.
    items[1].1 = Item::Scattered(noise(1, 20_000));
    items.retain(|(_, item)| !matches!(item, Item::Compressed(9..=12, _)));
    for (volume, kind) in in_both_file_systems(&items).into_iter().zip(["hfs", "apfs"]) {
        let Some(files) = judged(&volume, &format!("7zz x -t{kind} -oout a.dmg")) else { return };
        let files: Files = files.into_iter().map(|(path, data)| (path.replace("label/", ""), Ok(data))).collect();
        assert!(files == contents(&items), "{:?}", files.keys());
    }
}

#[test]
fn every_kind_of_chunk_and_of_map_gives_the_disk() {
    let items = items([("a", Item::File([prose(1, 70_000), vec![0; 40_000], prose(2, 10)].concat()))]);
    let disk = disks::with_apple_map(&[&hfs::volume(&items)]);
    let stretches = [&disk[..512], &disk[512..4096], &disk[4096..]];
    if let Some(files) = judged(&udif::image(&stretches, &PACKINGS, Map::Plist), "7zz x -tdmg -oout a.dmg") {
        assert!(files.into_values().eq(stretches));
    }
    for (map, judge) in
        [(Map::Plist, "dmg2img -s a.dmg out/disk"), (Map::ResourceFork, "qemu-img convert -f dmg a.dmg out/disk")]
    {
        // Only these are known to every build of the judges.
        if let Some(files) = judged(&udif::image(&stretches, &PACKINGS[..2], map), judge) {
            assert!(files["disk"] == disk, "{judge}");
        }
        assert_eq!(
            read_all(&udif::image(&stretches, &PACKINGS, map)),
            (contents(&items), Ok(Coverage::new(Integrity::Checked)))
        );
    }
}

#[test]
fn a_volume_is_found_behind_any_map_and_in_a_wrapper() {
    let volume = hfs::volume(&one_file());
    let wrapped = disks::hfs_wrapper(&volume);
    let maps = [disks::with_guid_table, disks::with_apple_map, disks::with_boot_record];
    let unmapped = udif::image(&[&[1; 1024], &volume], &PACKINGS, Map::Plist);
    for disk in maps.map(|with_map| with_map(&[&volume])).into_iter().chain([wrapped, unmapped]) {
        assert_eq!(read_all(&disk).0, contents(&one_file()));
    }
}

#[test]
fn links_lead_to_their_targets() {
    let items =
        items([("d/a", Item::File(b"one".into())), ("d/b", Item::HardLink("d/a")), ("s", Item::Symlink("d/a"))]);
    for volume in in_both_file_systems(&items) {
        assert_eq!(read_all(&volume).0, [("d/a".into(), Ok(b"one".into())), ("s".into(), Ok(b"d/a".into()))].into());
        let link = entry(&volume, "d/b");
        assert_eq!((link.kind, link.link.as_deref()), (Kind::HardLink, Some("d/a")));
        assert_eq!(entry(&volume, "s").kind, Kind::Symlink);
        assert_eq!(open(&volume).unwrap().index.unwrap().len(), 4);
    }
}

#[test]
fn a_hard_link_to_a_folder_repeats_it_but_not_without_end() {
    let twice = hfs::volume(&items([("d/a", Item::File(b"one".into())), ("e", Item::HardLink("d"))]));
    assert_eq!(entry(&twice, "d/a").link.as_deref(), Some("e/a"));
    assert_eq!(read_all(&twice).0["e/a"], Ok(b"one".into()));

    let circle = items([("d", Item::Folder), ("d/a", Item::HardLink("d")), ("d/b", Item::HardLink("d"))]);
    assert_eq!(open(&hfs::volume(&circle)).err(), Some(Limit::Overlap.into()));
    assert_eq!(open(&apfs::container(&[("label", &circle)])).err(), Some(Damage::Loop.into()));
    let mut doubling = items([("0", Item::Folder)]);
    for level in 1..40 {
        let below: &str = (level - 1).to_string().leak();
        doubling.extend(["a", "b"].map(|name| (format!("{level}/{name}"), Item::HardLink(below))));
    }
    assert_eq!(open(&hfs::volume(&doubling)).err(), Some(Limit::Overlap.into()));
}

#[test]
fn hfs_names_and_targets_are_composed_and_a_slash_is_no_folder() {
    let volume = hfs::volume(&items([("e\u{301} 1:2", Item::File(vec![1])), ("s", Item::Symlink("e\u{301} 1:2"))]));
    let expected = [("\u{e9} 1:2".into(), Ok(vec![1])), ("s".into(), Ok("\u{e9} 1:2".into()))];
    assert_eq!(read_all(&volume).0, expected.into());
}

#[test]
fn what_is_not_extracted_is_an_anomaly() {
    let mut images = vec![disks::with_guid_table(&[&hfs::volume(&one_file()), &[7; 2048]])];
    for item in [Item::WithResourceFork(prose(1, 100)), Item::WithAttribute(prose(1, 100))] {
        images.extend(in_both_file_systems(&items([("a", item)])));
    }
    for image in images {
        let (files, coverage) = read_all(&udif::image(&[&image], &PACKINGS, Map::Plist));
        assert_eq!((files, coverage.unwrap().anomalies), (contents(&one_file()), vec![MORE_THAN_FILES]));
    }
}

#[test]
fn each_of_several_volumes_has_a_folder_and_an_encrypted_one_is_named() {
    let mut container = apfs::container(&[("secret", &one_file()), ("label", &one_file())]);
    let disk = disks::with_guid_table(&[&container, &hfs::volume(&one_file())]);
    assert!(read_all(&disk).0.keys().eq(["label (2)/a", "label/a", "secret/a"]));

    let superblock = position(&container, b"APSB") - 32;
    container[superblock + 264] = 0;
    apfs::seal(&mut container[superblock..][..apfs::BLOCK]);
    assert_eq!(open(&container).unwrap().findings.problems, [unsupported(ForeignFormat::EncryptedMacImage).unwrap()]);
}

#[test]
fn the_newest_sound_checkpoint_counts() {
    let mut container = apfs::container(&[("label", &one_file())]);
    container.copy_within(apfs::BLOCK..2 * apfs::BLOCK, 0);
    // The older checkpoint, which has no volumes, claims to be newer and so fails its checksum.
    container[apfs::BLOCK + 16] = 99;
    assert_eq!(read_all(&container).0, contents(&one_file()));

    let record = position(&container, b"private-dir");
    container[record] ^= 1;
    assert_eq!(open(&container).err(), Some(Damage::Checksum.into()));
}

#[test]
fn a_changed_byte_fails_the_file_or_else_the_image() {
    let items = items([("a", Item::File(noise(1, 30_000))), ("b", Item::File(noise(2, 30_000)))]);
    let changed = |packing| {
        let mut image = udif::image(&[&hfs::volume(&items)], &[packing], Map::Plist);
        let at = position(&image, &noise(2, 30_000)[15_000..15_016]);
        image[at] ^= 1;
        // Without the checksum of the stored bytes, as Apple writes them.
        let trailer = image.len() - 512;
        put(&mut image, trailer + 80, [0; 12]);
        read_all(&image)
    };
    assert_eq!(changed(Packing::Stored).1, Err(Damage::Checksum.into()));
    let (files, coverage) = changed(Packing::Zlib);
    assert!(files["a"].is_ok() && files["b"] == Err(Damage::Checksum.into()));
    assert_eq!(coverage.unwrap().integrity, Integrity::Unchecked);
}

#[test]
fn the_checksums_in_the_trailer_are_checked_and_a_table_without_one_is_unchecked() {
    let sound = udif::image(&[&hfs::volume(&one_file())], &PACKINGS, Map::ResourceFork);
    for at in [88, 360] {
        let mut image = sound.clone();
        image[sound.len() - 512 + at] ^= 1;
        assert_eq!(read_all(&image).1, Err(Damage::Checksum.into()));
    }
    let mut image = sound.clone();
    put(&mut image, position(&sound, b"mish") + 64, [0; 12]);
    assert_eq!(read_all(&image).1, Ok(Coverage::new(Integrity::Unchecked)));
}

#[test]
fn one_small_file_is_read_without_the_rest_and_so_unchecked() {
    let items = items([("large", Item::File(vec![7; 6 << 20])), ("small", Item::File(prose(1, 100)))]);
    let opened = open(&udif::image(&[&hfs::volume(&items)], &[Packing::Zlib], Map::Plist)).unwrap();
    let control = Control::default();
    assert_eq!(read(&opened, "small", &control).1.unwrap().integrity, Integrity::Unchecked);
    assert!(control.operations() < 3);
    // Helpers decode ahead, and still each chunk is read only once.
    let (files, coverage) = read(&opened, "", &control);
    assert!(files == contents(&items) && coverage.unwrap().integrity == Integrity::Checked);
    assert!(control.operations() < ((6 << 20) / udif::CHUNK + 10) as u64);
}

#[test]
fn an_image_that_has_lost_its_end_is_no_compressed_file() {
    let disk = disks::with_guid_table(&[&hfs::volume(&items([("a", Item::File(noise(1, 50_000)))]))]);
    for packing in [Packing::Zlib, Packing::Bzip2, Packing::Xz] {
        let image = udif::image(&[&disk], &[packing], Map::Plist);
        let first_chunk = super::samples::pack(packing, &disk[..udif::CHUNK]);
        for (name, cut) in [("a.dmg", &first_chunk[..]), ("a.dmg", &image[..20_000]), ("a.part", &image[..20_000])] {
            assert_eq!(open_as(name, cut).err(), Some(Damage::CutShort.into()), "{packing:?} {name}");
        }
        // A disk that was compressed as a whole is one compressed file.
        assert!(open_as("a.img", &first_chunk).unwrap().index.is_none());
    }
}

#[test]
fn what_cannot_be_read_is_named() {
    let wrapped = |disk: &[u8]| udif::image(&[disk], &PACKINGS, Map::Plist);
    let boot_sector = |at, mark: &str| {
        let mut volume = vec![0; 2048];
        put(&mut volume, at, mark);
        wrapped(&disks::with_boot_record(&[&volume]))
    };
    let mut segment = wrapped(&hfs::volume(&one_file()));
    let trailer = segment.len() - 512;
    segment[trailer + 63] = 2;
    for (image, format) in [
        ([&b"encrcdsa"[..], &noise(1, 900)].concat(), ForeignFormat::EncryptedMacImage),
        ([&noise(1, 900)[..], b"cdsaencr"].concat(), ForeignFormat::EncryptedMacImage),
        ([&b"sprs\0\0\0\x03"[..], &[0; 900]].concat(), ForeignFormat::SparseMacImage),
        (segment, ForeignFormat::SegmentedMacImage),
        (
            wrapped(&disks::hfs_wrapper(&[])),
            ForeignFormat::Needs { name: "Mac OS Standard (HFS)", program: "hfsutils" },
        ),
        (boot_sector(82, "FAT32"), ForeignFormat::Needs { name: "FAT", program: "Finder (macOS)" }),
        (boot_sector(3, "EXFAT   "), ForeignFormat::Needs { name: "exFAT", program: "Finder (macOS)" }),
        (wrapped(&noise(1, 8192)), ForeignFormat::UnknownFileSystem),
    ] {
        for name in ["a", "a.dmg"] {
            assert_eq!(open_as(name, &image).err(), unsupported(format));
        }
    }
    let (files, _) = read_all(&hfs::volume(&items([("a", Item::Compressed(13, vec![1]))])));
    assert_eq!(files["a"], Err(Feature::Method(Method::Named(&"LZBITMAP")).into()));
}

#[test]
fn a_file_that_no_folder_leads_to_is_damage() {
    let mut volume = hfs::volume(&items([("q", Item::File(vec![1]))]));
    let key = position(&volume, b"\0\x08\0\0\0\x02\0\x01\0q");
    volume[key + 5] = 99;
    assert_eq!(open(&volume).unwrap().findings.problems, [Damage::Index.into()]);
}

#[test]
fn the_folders_of_the_system_are_left_out_and_files_of_the_user_in_them_are_an_anomaly() {
    let shown = items([("d/.Trashes/a", Item::File(vec![1])), (".vol", Item::File(vec![2]))]);
    for (path, item, anomalies) in [
        (".fseventsd/log", Item::File(vec![3]), vec![]),
        (".Trashes/501", Item::Folder, vec![]),
        (".Trashes/501/letter", Item::File(vec![3]), vec![MORE_THAN_FILES]),
        (".DocumentRevisions-V100/1/dataless", Item::Compressed(5, vec![3]), vec![MORE_THAN_FILES]),
    ] {
        for volume in in_both_file_systems(&[shown.clone(), items([(path, item.clone())])].concat()) {
            let (files, coverage) = read_all(&volume);
            assert_eq!((files, &coverage.unwrap().anomalies), (contents(&shown), &anomalies), "{path}");
            assert_eq!(open(&volume).unwrap().index.unwrap().len(), 4);
        }
    }
}

#[test]
fn every_byte_is_accounted_for_or_an_anomaly() {
    let sound = udif::image(&[&hfs::volume(&one_file())], &PACKINGS, Map::Plist);
    let anomalies = |image: &[u8]| read_all(image).1.unwrap().anomalies;
    let inserted = |at: usize, bytes: &[u8]| [&sound[..at], bytes, &sound[at..]].concat();
    let trailer = sound.len() - 512;
    assert_eq!(anomalies(&inserted(trailer, &[0; 3000])), []);
    assert_eq!(anomalies(&sound.repeat(2)), [Anomaly::BytesAfter]);

    let mut signed = inserted(trailer, &[&b"\xfa\xde\x0c\xc0"[..], &noise(1, 96)].concat());
    assert_eq!(anomalies(&signed), [Anomaly::BytesAfter]);
    put(&mut signed, trailer + 100 + 296, [trailer as u64, 100].map(u64::to_be_bytes).concat());
    assert_eq!(anomalies(&signed), []);

    let plist = position(&sound, b"<?xml");
    let mut apart = inserted(plist, &noise(1, 100));
    put(&mut apart, trailer + 100 + 216, (plist as u64 + 100).to_be_bytes());
    assert_eq!(anomalies(&apart), [Anomaly::BytesBetween(100)]);
}

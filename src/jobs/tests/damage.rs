//! Cuts small archives at every length, and changes their bytes. None may pass with wrong content.

use std::io::Write;

use super::*;
use crate::disk::Input;
use crate::jobs::Status;
use crate::model::coverage::Anomaly;
use crate::model::error::Cause;
use crate::model::remark::Remark;
use crate::ops::test;
use crate::runtime::task::{Answer, Asker, Clash, Password};
use crate::testing::{files_in, noise, prose, write_file};

struct Knows;

impl Asker for Knows {
    fn password(&self, _: &Path, refused: usize) -> Option<Password> {
        (refused == 0).then(|| Password::new("secret".into()))
    }

    fn clash(&self, _: &Clash) -> Option<Answer> {
        None
    }
}

fn content() -> [(&'static str, Vec<u8>); 3] {
    [("d/a.txt", prose(1, 700)), ("d/b.bin", noise(2, 60)), ("d/c.txt", prose(3, 200))]
}

fn ours(name: &str, password: Option<&str>) -> Vec<u8> {
    let work = scratch();
    for (path, bytes) in content().iter() {
        write_file(&work.path().join(path), bytes);
    }
    let mut saving = saving(&work.path().join(name));
    saving.recipe.password = password.map(|text| Password::new(text.into()));
    let source = if saving.recipe.format.holds_one_file() { "d/a.txt" } else { "d" };
    assert_eq!(run(&creation(work.path().join(source), saving)).status, Status::Done);
    std::fs::read(work.path().join(name)).unwrap()
}

/// `marker` is the length of an end mark whose loss costs nothing.
fn assail(name: &str, archive: &[u8], marker: usize) {
    let out = scratch();
    let try_on = |bytes: Vec<u8>| {
        let origin = Origin::Bytes(name.into(), Input::from_memory(bytes));
        let task = || Task::new(Control::default(), 1, Arc::new(Knows));
        let tested = Job::Test(test::Request { origin: origin.clone(), encoding: None }).run(&task());
        let _ = std::fs::remove_dir_all(out.path());
        let extracted = extraction(origin, out.path()).run(&task());
        assert!(tested.problems.iter().chain(&extracted.problems).all(|problem| problem.cause != Cause::Panic));
        (tested, extracted, files_in(out.path()))
    };
    let (tested, _, sound) = try_on(archive.to_vec());
    assert!(tested.status == Status::Done && !sound.is_empty(), "{tested:?}");
    let check = |what: String, bytes: Vec<u8>, may_pass: bool| {
        let (tested, extracted, files) = try_on(bytes);
        let is_whole = files.values().eq(sound.values());
        for report in [&tested, &extracted].into_iter().filter(|report| report.status == Status::Done) {
            // A rar 4 without its optional end mark cannot tell a cut between files, and says so.
            let is_warned = what.starts_with("cut")
                && report.notes.iter().any(|note| note.remark == Remark::Anomaly(Anomaly::NoEndMark));
            assert!(
                is_warned || may_pass && (is_whole || !report.verified),
                "{name} {what}: {report:?} {:?}",
                files.keys()
            );
        }
        // Where each file has a checksum of its own, a real name vouches for the content.
        if !Format::split_name(name).unwrap().1.is_stream() {
            assert!(
                files.iter().all(|(path, bytes)| path.contains("partial")
                    || sound.values().any(|good| good == bytes)
                    || bytes.is_empty()),
                "{name} {what}"
            );
        }
    };
    // Deriving a key is slow by design, so an encrypted archive is tried at fewer places.
    let step = if name.starts_with("aes") { 23 } else { 1 };
    for len in (0..archive.len()).step_by(step) {
        check(format!("cut at {len}"), archive[..len].to_vec(), archive.len() - len <= marker);
    }
    for (at, change) in noise(7, archive.len()).into_iter().enumerate().step_by(step) {
        let mut changed = archive.to_vec();
        changed[at] ^= change.max(1);
        check(format!("changed at {at}"), changed, true);
    }
}

#[test]
fn zip() {
    assail("a.zip", &ours("a.zip", None), 0);
}

#[test]
fn zip_with_aes() {
    assail("aes.zip", &ours("a.zip", Some("secret")), 0);
}

#[test]
fn zip_with_data_descriptors() {
    let mut writer = zip::ZipWriter::new_stream(Vec::new());
    for ((path, bytes), method) in content().iter().zip([
        zip::CompressionMethod::Deflated,
        zip::CompressionMethod::Stored,
        zip::CompressionMethod::Ppmd,
    ]) {
        writer
            .start_file(
                *path,
                zip::write::SimpleFileOptions::default()
                    .compression_method(method)
                    .compression_level((method == zip::CompressionMethod::Ppmd).then_some(1)),
            )
            .unwrap();
        writer.write_all(bytes).unwrap();
    }
    assail("a.zip", &writer.finish().unwrap().into_inner(), 0);
}

#[test]
fn sevenz() {
    assail("a.7z", &ours("a.7z", None), 0);
}

#[test]
fn tar_plain_and_compressed() {
    assail("a.tar", &ours("a.tar", None), 1023);
    for name in ["a.tar.gz", "a.tar.zst", "a.tar.xz", "a.tar.bz2"] {
        assail(name, &ours(name, None), 0);
    }
}

#[test]
fn single_files() {
    for name in ["a.gz", "a.zst", "a.xz", "a.bz2", "a.zz", "a.deflate"] {
        assail(name, &ours(name, None), 0);
    }
    let mut encoder = lz4_flex::frame::FrameEncoder::with_frame_info(
        lz4_flex::frame::FrameInfo::new().content_checksum(true),
        Vec::new(),
    );
    encoder.write_all(&prose(1, 700)).unwrap();
    assail("a.lz4", &encoder.finish().unwrap(), 0);
}

#[test]
fn rar() {
    for version in [rars::ArchiveVersion::Rar50, rars::ArchiveVersion::Rar40] {
        let mut builder = rars::Builder::new(version);
        for (path, bytes) in content() {
            builder.add_bytes(path.into(), bytes, None, None).unwrap();
        }
        assail("a.rar", &builder.to_bytes().unwrap(), 0);
    }
}

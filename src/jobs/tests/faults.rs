//! Fails the first disk operation of a job, then the second, and so on, and looks at what is left.

use std::collections::BTreeMap;
use std::io::ErrorKind;

use super::*;
use crate::jobs::Status;
use crate::model::error::{Cause, Error};
use crate::model::picture::{Pictures, Reduction, Unreduced};
use crate::model::refusal::Refusal;
use crate::model::remark::Remark;
use crate::model::subject::Subject;
use crate::ops::{convert, edit};
use crate::runtime::progress::fault::Fault;
use crate::runtime::task::{Answer, Asker, Clash, Password};
use crate::testing::{files_in, is_full_run, noise, photo, prose, write_file};

type Files = BTreeMap<String, Vec<u8>>;

const FAULTS: [Fault; 4] =
    [Fault::Fail(ErrorKind::Other), Fault::Fail(ErrorKind::StorageFull), Fault::Cancel, Fault::Panic];

/// Small files, and one of two chunks, of which only the second shrinks.
fn sample() -> Files {
    let large = [noise(3, 1 << 20), vec![b'x'; 100_000]].concat();
    [
        ("data/a.txt", prose(1, 3000)),
        ("data/sub/b.bin", noise(2, 500)),
        ("data/large.bin", large),
        ("data/z", Vec::new()),
    ]
    .map(|(path, content)| (path.to_owned(), content))
    .into()
}

fn lay_out(root: &Path, files: &Files) {
    let _ = std::fs::remove_dir_all(root);
    std::fs::create_dir_all(root).unwrap();
    for (path, content) in files.iter() {
        write_file(&root.join(path), content);
    }
}

fn content_of(archive: &Path) -> Files {
    let out = scratch();
    let report = run(&extraction(Origin::Path(archive.into()), out.path()));
    assert_eq!(report.status, Status::Done, "{report:?}");
    files_in(out.path())
}

/// `root` holds `before` at the start of every run.
fn sweep(root: &Path, before: &Files, job: &Job, check: impl Fn(&Report, &Files)) {
    for (number, fault) in (0..).zip(FAULTS) {
        // In a quick run the faults take turns, so that every operation meets one of them.
        let (first, step) = if is_full_run() { (0, 1) } else { (number, FAULTS.len()) };
        let mut unfinished = 0;
        for at in (first..).step_by(step) {
            lay_out(root, before);
            let control = Control::with_fault(at, fault);
            let report = job.run(&task(&control));
            println!("{fault:?} at {at}: {report:?}");
            let is_hidden = |item: std::fs::DirEntry| item.file_name().to_string_lossy().starts_with(".packhorse");
            assert!(!std::fs::read_dir(root).unwrap().flatten().any(is_hidden));
            assert_eq!(report.problems.is_empty(), matches!(report.status, Status::Done | Status::Cancelled));
            assert!(report.problems.iter().all(|problem| problem.file.is_some()));
            // A failing disk must not be blamed on the archive.
            assert!(
                report
                    .problems
                    .iter()
                    .all(|problem| !matches!(problem.cause, Cause::Damaged(_) | Cause::NotAnArchive(_)))
            );
            if matches!(fault, Fault::Cancel) {
                assert!(matches!(report.status, Status::Done | Status::Cancelled));
            }
            check(&report, &files_in(root));
            unfinished += u32::from(report.status != Status::Done);
            if control.operations() <= at {
                assert_eq!(report.status, Status::Done);
                break;
            }
        }
        assert!(unfinished as usize * step > 5, "the faults did not reach the job");
    }
}

/// The result is the old archive, or a sound new one that lacks only what the report names.
fn check_archive(report: &Report, before: &Files, after: &Files, archive: &Path, wanted: &Files) {
    if !matches!(report.status, Status::Done | Status::PartlyDone) {
        return assert!(after == before);
    }
    check_content(report, &content_of(archive), wanted);
}

fn check_content(report: &Report, content: &Files, wanted: &Files) {
    assert!(content.iter().all(|(path, bytes)| wanted.get(path) == Some(bytes)));
    for missing in wanted.keys().filter(|path| !content.contains_key(*path)) {
        let is_named = |file: &Path| Path::new(missing).ancestors().any(|part| part != "" && file.ends_with(part));
        assert!(report.problems.iter().map(path_of).any(is_named), "{missing}");
    }
}

fn archive_of(files: &Files, name: &str) -> Files {
    let work = scratch();
    lay_out(work.path(), files);
    let archive = work.path().join(name);
    assert_eq!(run(&creation(work.path().join("data"), saving(&archive))).status, Status::Done);
    [(name.to_owned(), std::fs::read(archive).unwrap())].into()
}

#[test]
fn a_picture_goes_in_as_its_copy_or_the_report_says_why_not() {
    let source = scratch();
    let root = scratch();
    let originals: Files = (1..=3).map(|seed| (format!("data/{seed}.jpg"), photo(seed, 64, 48))).collect();
    lay_out(source.path(), &originals);
    let archive = root.path().join("out.zip");
    let Job::Create(request) = creation(source.path().join("data"), saving(&archive)) else { unreachable!() };
    let job = Job::Create(create::Request { pictures: Pictures::Reduce(Reduction::SMALL), ..request });
    assert_eq!(run(&job).outcome.reduced.unwrap().pictures, 3);
    let copies = content_of(&archive);
    let before = [("out.zip".to_owned(), b"old".to_vec())].into();
    sweep(root.path(), &before, &job, |report, after| {
        let mut wanted = copies.clone();
        for note in report.notes.iter().filter(|note| note.remark == Remark::PictureUnchanged(Unreduced::Unread)) {
            let is_named = |path: &String| note.file == Some(source.path().join(path).into());
            wanted.extend(originals.clone().into_iter().filter(|(path, _)| is_named(path)));
        }
        check_archive(report, &before, after, &archive, &wanted);
    });
    assert!(files_in(source.path()) == originals);
}

#[test]
fn creating_leaves_the_old_archive_or_a_sound_new_one() {
    let source = scratch();
    let root = scratch();
    let sample = sample();
    lay_out(source.path(), &sample);
    for name in ["out.zip", "out.tar.gz", "out.7z"] {
        let archive = root.path().join(name);
        let before = [(name.to_owned(), b"old".to_vec())].into();
        let mut saving = saving(&archive);
        saving.recipe.level = if name == "out.7z" { Level::Store } else { Level::Fast };
        sweep(root.path(), &before, &creation(source.path().join("data"), saving), |report, after| {
            check_archive(report, &before, after, &archive, &sample)
        });
    }
    assert!(files_in(source.path()) == sample);
}

#[test]
fn a_set_of_parts_appears_whole_or_not_at_all() {
    let source = scratch();
    let root = scratch();
    let sample = sample();
    lay_out(source.path(), &sample);
    let old = archive_of(&[("data/old".to_owned(), noise(9, 4500))].into(), "out.zip");
    let parts = old["out.zip"].chunks(1000).zip(1..);
    let before: Files = parts.map(|(part, number)| (format!("out.zip.00{number}"), part.to_vec())).collect();
    assert_eq!(before.len(), 5);
    let job = creation(
        source.path().join("data"),
        Saving { part_len: Some(400_000), ..saving(&root.path().join("out.zip")) },
    );
    sweep(root.path(), &before, &job, |report, after| {
        check_archive(report, &before, after, &root.path().join("out.zip.001"), &sample);
        assert!(report.outcome.outputs.is_empty() || after.len() == report.outcome.outputs.len());
    });
}

/// Files of which no three fit in 10 kB.
fn sample_for_series() -> Files {
    ["data/a", "data/b", "data/sub/c", "data/sub/d", "data/z"]
        .into_iter()
        .zip(1..)
        .map(|(path, seed)| (path.to_owned(), noise(seed, 4000)))
        .collect()
}

#[test]
fn a_series_appears_whole_or_not_at_all() {
    let source = scratch();
    let root = scratch();
    let sample = sample_for_series();
    lay_out(source.path(), &sample);
    for extension in ["zip", "tar.gz"] {
        let name = format!("out.{extension}");
        let old = archive_of(&[("data/old".to_owned(), noise(9, 100))].into(), &name);
        let before: Files = (1..=2).map(|number| (format!("out-00{number}.{extension}"), old[&name].clone())).collect();
        let request = request(source.path().join("data"), saving(&root.path().join(&name)));
        let job = Job::Create(create::Request { series_len: Some(10_000), ..request });
        sweep(root.path(), &before, &job, |report, after| {
            if !report.has_result() {
                return assert!(*after == before);
            }
            let outputs = &report.outcome.outputs;
            assert_eq!(after.len(), outputs.len());
            assert!(after.values().all(|archive| archive.len() <= 10_000));
            check_content(report, &outputs.iter().flat_map(|archive| content_of(archive)).collect(), &sample);
        });
    }
}

#[test]
fn an_archive_with_a_limit_is_within_it_or_the_old_one_stays() {
    let source = scratch();
    let root = scratch();
    let sample: Files = [("data/a".to_owned(), prose(1, 9000)), ("data/b".to_owned(), prose(2, 1000))].into();
    lay_out(source.path(), &sample);
    let archive = root.path().join("out.zip");
    let before = [("out.zip".to_owned(), b"old".to_vec())].into();
    let mut saving = saving(&archive);
    saving.recipe.level = Level::Store;
    let job = Job::Create(create::Request { size_limit: Some(10_000), ..request(source.path().join("data"), saving) });
    sweep(root.path(), &before, &job, |report, after| {
        check_archive(report, &before, after, &archive, &sample);
        assert!(after["out.zip"].len() <= 10_000);
    });
}

#[test]
fn extracting_a_series_is_done_only_with_all_its_files() {
    let source = scratch();
    let root = scratch();
    let sample = sample_for_series();
    lay_out(source.path(), &sample);
    let request = request(source.path().join("data"), saving(&source.path().join("in.zip")));
    let first = run(&Job::Create(create::Request { series_len: Some(10_000), ..request })).outcome.outputs.remove(0);
    let job = Job::Extract(extract::Request {
        series: extract::Series::around(&first),
        ..extract::Request::new(Origin::Path(first), extract::Target::NewItemIn(root.path().into()))
    });
    sweep(root.path(), &Files::new(), &job, |report, after| {
        assert!(after.iter().all(|(path, content)| sample.get(path) == Some(content)));
        assert!(report.status != Status::Done || *after == sample);
    });
}

#[test]
fn extracting_leaves_each_file_old_or_whole() {
    let source = scratch();
    let root = scratch();
    let sample = sample();
    let before: Files =
        ["data/a.txt", "data/large.bin", "data/mine"].map(|path| (path.to_owned(), b"old".to_vec())).into();
    for name in ["in.zip", "in.tar.gz", "in.7z"] {
        lay_out(source.path(), &archive_of(&sample, name));
        sweep(
            root.path(),
            &before,
            &extraction(Origin::Path(source.path().join(name)), root.path()),
            |report, after| {
                assert!(before.keys().all(|path| after.contains_key(path)));
                for (path, content) in after {
                    assert!(
                        [&before, &sample].iter().any(|files| files.get(&path.replace(" (2)", "")) == Some(content)),
                        "{path}"
                    );
                }
                assert!(
                    report.status != Status::Done
                        || sample.iter().all(|(path, content)| after.get(path) == Some(content))
                );
            },
        );
    }
}

#[test]
fn converting_never_touches_the_original() {
    let root = scratch();
    let sample = sample();
    for (from, to) in [("in.zip", "out.tar.zst"), ("in.tar.gz", "out.zip")] {
        let before = archive_of(&sample, from);
        let archive = root.path().join(to);
        let job = Job::Convert(convert::Request {
            origin: Origin::Path(root.path().join(from)),
            encoding: None,
            saving: saving(&archive),
            drop_password: false,
        });
        sweep(root.path(), &before, &job, |report, after| {
            assert!(after[from] == before[from]);
            check_archive(report, &before, after, &archive, &sample);
        });
    }
}

#[test]
fn changing_an_archive_loses_none_of_what_it_held() {
    let source = scratch();
    let root = scratch();
    let sample = sample();
    write_file(&source.path().join("data/a.txt"), "newer");
    let mut wanted = sample.clone();
    wanted.insert("data/a.txt".into(), b"newer".to_vec());
    for name in ["in.zip", "in.tar.gz"] {
        let before = archive_of(&sample, name);
        let archive = root.path().join(name);
        let change = edit::Change::Add {
            paths: vec![source.path().join("data")],
            rules: Rules::default(),
            on_clash: Some(Resolution::Replace),
        };
        let job = Job::Edit(edit::Request {
            origin: Origin::Path(archive.clone()),
            encoding: None,
            changes: vec![change],
            save_as: None,
            level: Level::Fast,
        });
        sweep(root.path(), &before, &job, |report, after| match report.status {
            Status::Done => assert!(after.len() == 1 && content_of(&archive) == wanted),
            _ => assert!(*after == before),
        });
    }
}

#[test]
fn an_archive_that_changed_on_disk_meanwhile_is_not_replaced() {
    let root = scratch();
    lay_out(root.path(), &archive_of(&sample(), "in.zip"));
    let path = root.path().join("in.zip");
    let opened = Origin::Path(path.clone()).open(None, &task(&Control::default())).unwrap();
    let theirs = [std::fs::read(&path).unwrap(), b"more".to_vec()].concat();
    std::fs::write(&path, &theirs).unwrap();
    let change = edit::Change::Rename { from: "data".into(), to: "other".into() };
    let report = run(&Job::Edit(edit::Request {
        origin: Origin::Open(opened),
        encoding: None,
        changes: vec![change],
        save_as: None,
        level: Level::Fast,
    }));
    assert_eq!(report.status, Status::Failed);
    assert_eq!(report.problems[0].cause, Cause::Refused(Refusal::ChangedMeanwhile));
    assert!(std::fs::read(path).unwrap() == theirs);
}

#[test]
fn a_file_that_changes_after_the_scan_is_named() {
    let root = scratch();
    for name in ["out.zip", "out.tar"] {
        let files: Files =
            ["grows", "shrinks", "stays", "vanishes"].map(|name| (format!("data/{name}"), prose(1, 1_200_000))).into();
        lay_out(root.path(), &files);
        let task = task(&Control::default());
        let data = root.path().join("data");
        let sources = crate::disk::scan(std::slice::from_ref(&data), &Rules::default(), &task).unwrap().sources;
        write_file(&data.join("grows"), prose(1, 1_300_000));
        write_file(&data.join("shrinks"), prose(1, 1_100_000));
        std::fs::remove_file(data.join("vanishes")).unwrap();
        let outcome = create::together(&sources, &request(data, saving(&root.path().join(name))), &task).unwrap();
        let mut named: Vec<_> = task
            .take_findings()
            .problems
            .iter()
            .map(|problem| path_of(problem).file_name().unwrap().to_owned())
            .collect();
        named.sort();
        assert_eq!(named, ["grows", "shrinks", "vanishes"]);
        assert_eq!(content_of(&outcome.outputs[0]).into_keys().collect::<Vec<_>>(), ["data/grows", "data/stays"]);
    }
}

/// Replaces the archive by a rename, as zip and 7-Zip save, when the job asks about a clash.
struct Rival(PathBuf);

impl Asker for Rival {
    fn password(&self, _: &Path, _: usize) -> Option<Password> {
        None
    }

    fn clash(&self, _: &Clash) -> Option<Answer> {
        write_file(&self.0.with_extension("new"), "theirs");
        std::fs::rename(self.0.with_extension("new"), &self.0).unwrap();
        Some(Answer { resolution: Resolution::Replace, for_all: true })
    }
}

#[test]
fn an_archive_that_another_program_saves_during_an_edit_is_not_replaced() {
    let root = scratch();
    for name in ["in.zip", "in.tar.gz"] {
        lay_out(root.path(), &archive_of(&sample(), name));
        write_file(&root.path().join("data/a.txt"), "newer");
        let path = root.path().join(name);
        let change =
            edit::Change::Add { paths: vec![root.path().join("data")], rules: Rules::default(), on_clash: None };
        let job = Job::Edit(edit::Request {
            origin: Origin::Path(path.clone()),
            encoding: None,
            changes: vec![change],
            save_as: None,
            level: Level::Fast,
        });
        let report = job.run(&Task::new(Control::default(), 2, Arc::new(Rival(path.clone()))));
        assert_eq!(report.problems[0].cause, Cause::Refused(Refusal::ChangedMeanwhile));
        assert_eq!(std::fs::read(path).unwrap(), b"theirs");
    }
}

fn path_of(problem: &Error) -> &Path {
    match &problem.file {
        Some(Subject::Path(path)) => Path::new(path),
        other => panic!("{other:?} is no path"),
    }
}

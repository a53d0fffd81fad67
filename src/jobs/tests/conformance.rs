//! What holds for every format in the registry. A new one is tried here without a test being written for it.
//!
//! Archives come from Packhorse's own writer and from the samples that containers and codecs supply. They are cut,
//! changed and cancelled at a few places, or at every one if `PACKHORSE_FULL_TESTS` is 1.

use std::collections::BTreeMap;
use std::io::BufRead;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::*;
use crate::disk::{Input, Output};
use crate::format::{self, Content, ContentLoader, EntrySink, Feed, Paths};
use crate::jobs::Status;
use crate::model::coverage::Anomaly;
use crate::model::entry::Entry;
use crate::model::error::{Cause, Result};
use crate::model::limits::{self, Limit};
use crate::model::remark::Remark;
use crate::ops::test;
use crate::runtime::progress::fault::Fault;
use crate::runtime::task::{Answer, Asker, Clash, Password};
use crate::testing::{files_in, noise, prose, write_file};

/// Paths with their content.
type Files = Vec<(String, Vec<u8>)>;

const PASSWORD: &str = "secret";

struct KnowsPassword;

impl Asker for KnowsPassword {
    fn password(&self, _: &Path, refused: usize) -> Option<Password> {
        (refused == 0).then(|| Password::new(PASSWORD.into()))
    }

    fn clash(&self, _: &Clash) -> Option<Answer> {
        None
    }
}

/// All formats, or only the one that `PACKHORSE_TEST_FORMAT` names.
fn formats() -> impl Iterator<Item = Format> {
    let only = std::env::var("PACKHORSE_TEST_FORMAT").ok();
    Format::all().filter(move |format| only.as_ref().is_none_or(|only| only == format.name()))
}

fn task_with(control: Control) -> Task {
    Task::new(control, 1, Arc::new(KnowsPassword))
}

/// A single compressed file is named after its archive, unless it stores a name.
fn usual_files(format: Format) -> Files {
    if format.holds_one_file() {
        return vec![("a".into(), prose(1, 700))];
    }
    let folder = if format.paths() == Paths::NamesOnly { "" } else { "d/" };
    let files = [("a.txt", prose(1, 700)), ("b.bin", noise(2, 60)), ("c.txt", prose(3, 200))];
    files.map(|(name, content)| (format!("{folder}{name}"), content)).into()
}

/// Files under any path, even one that no disk would give.
struct InMemory(Vec<(Entry, Vec<u8>)>);

impl Feed for InMemory {
    fn feed<'s>(&'s self, _: &ContentLoader, put: &mut EntrySink<'_, 's>) -> Result<()> {
        self.0.iter().try_for_each(|(entry, content)| put(entry, Content::Stream(&mut &content[..])))
    }

    fn entries(&self) -> Box<dyn Iterator<Item = &Entry> + '_> {
        Box::new(self.0.iter().map(|(entry, _)| entry))
    }
}

#[derive(Clone)]
struct Sample {
    format: Format,
    bytes: Vec<u8>,
}

impl Sample {
    /// Every form that there is of an archive with these files.
    fn all(format: Format, files: &Files) -> Vec<Self> {
        let mut samples: Vec<_> = format.samples(files).into_iter().map(|bytes| Self { format, bytes }).collect();
        if format.is_writable() {
            samples.push(Self::written(format, files));
        }
        let may_lack = format.paths() != Paths::Any && *files != usual_files(format);
        assert!(may_lack || !samples.is_empty(), "{format} is only read, so its module must supply samples");
        samples
    }

    fn of_each_format() -> impl Iterator<Item = Self> {
        formats().flat_map(|format| Self::all(format, &usual_files(format)))
    }

    fn written(format: Format, files: &Files) -> Self {
        let mut feed = InMemory(Vec::new());
        for (path, content) in files {
            let entry = Entry { path: path[..].into(), size: Some(content.len() as u64), ..Entry::default() };
            feed.0.push((entry, content.clone()));
        }
        let work = scratch();
        let task = task_with(Control::default());
        let mut output = Output::create(&work.path().join("a"), IfNameTaken::Refuse, None, &task.control).unwrap();
        let recipe = Recipe::new(format, format.nearest_level(Level::Fast));
        format::write(&recipe, &feed, &ContentLoader::new(&task, &[]), &mut output).unwrap();
        Self { format, bytes: output.written().unwrap().bytes(0, usize::MAX, &task.control).unwrap() }
    }

    /// The usual files, through a whole job.
    fn created(format: Format, password: Option<&str>) -> Self {
        let work = scratch();
        for (path, content) in usual_files(format) {
            write_file(&work.path().join(path), content);
        }
        let archive = work.path().join(format!("a.{format}"));
        let mut saving = saving(&archive);
        saving.recipe.password = password.map(|text| Password::new(text.into()));
        let source = work.path().join(if format.holds_one_file() { "a" } else { "d" });
        let report = run(&creation(source, saving));
        assert!(report.status == Status::Done && report.verified, "{format}: {report:?}");
        Self { format, bytes: std::fs::read(archive).unwrap() }
    }

    fn origin(&self) -> Origin {
        Origin::Bytes(format!("a.{}", self.format).into(), Input::from_memory(self.bytes.clone()))
    }

    fn test(&self) -> Report {
        Job::Test(test::Request { origin: self.origin(), encoding: None }).run(&task_with(Control::default()))
    }

    fn extract(&self, control: Control) -> (Report, BTreeMap<String, Vec<u8>>) {
        let out = scratch();
        let report = extraction(self.origin(), out.path()).run(&task_with(control));
        (report, files_in(out.path()))
    }

    fn assert_holds_the_usual_files(&self) {
        crate::testing::keep_as_seed(&self.bytes);
        let (report, files) = self.extract(Control::default());
        assert_eq!(report.status, Status::Done, "{}: {report:?}", self.format);
        assert!(files.into_iter().eq(usual_files(self.format)), "{}", self.format);
    }
}

/// An image is mostly padding, and too large to try at every byte.
const MOST_PLACES: usize = 1500;

/// Which of `len` places to try: all, or both ends and about `count` between them.
fn places(len: usize, count: usize) -> impl Iterator<Item = usize> {
    // An odd step meets fields at every alignment.
    let step = if crate::testing::is_full_run() { (len / MOST_PLACES) | 1 } else { (len / count) | 1 };
    (0..len).filter(move |at| at % step == 0 || *at + 1 == len)
}

#[test]
fn what_goes_in_comes_out() {
    for sample in Sample::of_each_format() {
        sample.assert_holds_the_usual_files();
    }
    for format in formats().filter(|format| format.is_writable()) {
        Sample::created(format, None).assert_holds_the_usual_files();
        if format.takes_password() {
            let locked = Sample::created(format, Some(PASSWORD));
            locked.assert_holds_the_usual_files();
            let report = run(&Job::Test(test::Request { origin: locked.origin(), encoding: None }));
            assert_eq!(report.problems[0].cause, Cause::PasswordNeeded, "{format}");
        }
    }
}

#[test]
fn a_format_is_known_by_its_content_under_any_name() {
    for Sample { format, bytes } in Sample::of_each_format() {
        for name in ["a".into(), "a.zip".into(), format!("a.{format}")] {
            let origin = Origin::Bytes(name.into(), Input::from_memory(bytes.clone()));
            assert_eq!(origin.open(None, &task_with(Control::default())).unwrap().format(), format);
        }
    }
}

#[derive(Clone, Copy, Debug)]
enum Harm {
    CutAt(usize),
    ChangedAt(usize),
}

/// None of the harmed copies may pass with wrong content. `every` thins the places out further.
fn assail(sound: &Sample, every: usize) {
    let format = sound.format;
    let len = sound.bytes.len();
    let first = sound.test();
    assert_eq!(first.status, Status::Done, "{format}: {first:?}");
    let has_checksum_for_each_file = first.verified && !format.is_stream() && !format.checks_blocks_not_files();
    let contents: Vec<_> = usual_files(format).into_iter().map(|(_, content)| content).collect();
    let changes = noise(7, len);
    for harm in places(len, 12).step_by(every).flat_map(|at| [Harm::CutAt(at), Harm::ChangedAt(at)]) {
        let mut harmed = sound.clone();
        match harm {
            Harm::CutAt(at) => harmed.bytes.truncate(at),
            Harm::ChangedAt(at) => harmed.bytes[at] ^= changes[at].max(1),
        }
        let (extracted, files) = harmed.extract(Control::default());
        let is_whole = files.len() == contents.len() && contents.iter().all(|good| files.values().any(|it| it == good));
        for report in [harmed.test(), extracted] {
            assert!(report.problems.iter().all(|problem| problem.cause != Cause::Panic), "{format} {harm:?}");
            let is_honest = is_whole || !report.verified;
            // An archive whose end mark is optional cannot tell a cut between files, and says so.
            let is_warned = report.notes.iter().any(|note| note.remark == Remark::Anomaly(Anomaly::NoEndMark));
            let may_pass = match harm {
                Harm::CutAt(_) if is_whole && !format.codec_has_end_mark() => true,
                Harm::CutAt(at) => is_warned || (len - at <= format.spare_end() && is_honest),
                Harm::ChangedAt(_) => is_honest,
            };
            assert!(report.status != Status::Done || may_pass, "{format} {harm:?}: {report:?} {:?}", files.keys());
        }
        // A real name then vouches for the content.
        if has_checksum_for_each_file {
            for (path, content) in &files {
                assert!(
                    path.contains("partial") || content.is_empty() || contents.contains(content),
                    "{format} {harm:?}"
                );
            }
        }
    }
}

#[test]
fn no_cut_or_changed_archive_of_ours_passes_with_wrong_content() {
    for format in formats().filter(|format| format.is_writable()) {
        assail(&Sample::created(format, None), 1);
    }
}

#[test]
fn no_cut_or_changed_sample_passes_with_wrong_content() {
    for format in formats() {
        for bytes in format.samples(&usual_files(format)) {
            assail(&Sample { format, bytes }, 1);
        }
    }
}

/// Deriving a key is slow by design, so these are tried at fewer places.
#[test]
fn no_cut_or_changed_encrypted_archive_passes_with_wrong_content() {
    for format in formats().filter(|format| format.is_writable() && format.takes_password()) {
        assail(&Sample::created(format, Some(PASSWORD)), 23);
    }
}

#[test]
fn a_cancelled_extraction_says_so_and_leaves_only_whole_files() {
    for sample in Sample::of_each_format() {
        let format = sample.format;
        let undisturbed = Control::default();
        sample.extract(undisturbed.clone());
        let mut cancelled = 0;
        for at in places(undisturbed.operations() as usize, 8) {
            let (report, files) = sample.extract(Control::with_fault(at as u64, Fault::Cancel));
            let is_done = report.status == Status::Done && files.len() == usual_files(format).len();
            assert!(is_done || report.status == Status::Cancelled, "{format} at {at}: {report:?}");
            assert!(files.into_iter().all(|file| usual_files(format).contains(&file)), "{format} at {at}");
            cancelled += u32::from(!is_done);
        }
        assert!(cancelled > 2, "{format}");
    }
}

#[test]
fn a_reading_stops_at_the_first_error_of_its_visitor() {
    for sample in Sample::of_each_format() {
        let task = task_with(Control::default());
        let archive = sample.origin().open(None, &task).unwrap();
        let visits = AtomicUsize::new(0);
        let read = archive.read(&task, 1, &|_, _| true, &|_, _, _: &mut dyn BufRead| {
            visits.fetch_add(1, Relaxed);
            Err(Cause::Enough.into())
        });
        assert_eq!((read.unwrap_err().cause, visits.into_inner()), (Cause::Enough, 1), "{}", sample.format);
    }
}

fn assert_is_past(limit: Limit, sample: &Sample) {
    let (report, files) = sample.extract(Control::default());
    let is_named = report.problems.iter().any(|problem| problem.cause == Cause::Limit(limit));
    assert!(is_named && files.is_empty(), "{}, {limit:?}: {report:?}", sample.format);
}

#[test]
fn a_path_past_a_limit_is_refused() {
    let deep = "d/".repeat(limits::PATH_DEPTH + 1) + "file";
    let long = format!("{}/", "n".repeat(200)).repeat(limits::PATH_BYTES / 200 + 1) + "file";
    for format in formats().filter(|format| !format.holds_one_file()) {
        for (path, limit) in [(&deep, Limit::PathDepth), (&long, Limit::PathBytes)] {
            for sample in Sample::all(format, &vec![(path.clone(), prose(1, 50))]) {
                assert_is_past(limit, &sample);
            }
        }
    }
}

#[test]
fn layers_past_the_limit_are_refused() {
    for format in formats().filter(|format| format.holds_one_file()) {
        let mut sample = Sample { format, bytes: prose(1, 50) };
        for _ in 0..=limits::LAYERS {
            sample = Sample::all(format, &vec![("a".into(), sample.bytes)]).remove(0);
        }
        // Only a mark leads on to a further layer.
        if crate::codec::by_mark(&sample.bytes).is_some() {
            assert_is_past(Limit::Layers, &sample);
        }
    }
}

#[test]
fn nothing_is_written_outside_the_destination() {
    for format in formats() {
        let root = scratch();
        let absolute = root.path().join("absolute").to_string_lossy().into_owned();
        for path in ["../up", "d/../../up", &absolute] {
            for sample in Sample::all(format, &vec![(path.into(), prose(1, 50))]) {
                let report = run(&extraction(sample.origin(), &root.path().join("out")));
                let files = files_in(root.path());
                assert!(files.keys().all(|path| path.starts_with("out/")), "{format} {path}: {:?}", files.keys());
                assert_eq!((report.status, report.outcome.files), (Status::Done, 1), "{format} {path}: {report:?}");
            }
        }
    }
}

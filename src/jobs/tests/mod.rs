//! Whole jobs under faults and on damaged archives. They run in the process, so that thousands are quick.

mod conformance;
mod faults;
mod pictures;
mod queue;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Job, Report};
use crate::codec::Level;
use crate::disk::{IfNameTaken, Rules};
use crate::format::{Format, Recipe};
use crate::ops::{Origin, Saving, Target, create, extract};
use crate::runtime::progress::Control;
use crate::runtime::task::{Nobody, Resolution, Task};

/// In memory where the system has such a disk, since each of these many jobs syncs.
fn scratch() -> tempfile::TempDir {
    tempfile::tempdir_in("/dev/shm").or_else(|_| tempfile::tempdir()).unwrap()
}

fn saving(archive: &Path) -> Saving {
    let (_, format) = Format::split_name(archive.to_str().unwrap()).unwrap();
    let recipe = Recipe::new(format, format.nearest_level(Level::Fast));
    Saving { recipe, target: Target::File(archive.into()), if_name_taken: IfNameTaken::Replace, part_len: None }
}

fn creation(source: PathBuf, saving: Saving) -> Job {
    Job::Create(request(source, saving))
}

fn request(source: PathBuf, saving: Saving) -> create::Request {
    create::Request {
        arrangement: Default::default(),
        items: create::Items::Together(vec![source]),
        rules: Rules::default(),
        saving,
        pictures: Default::default(),
        location: Default::default(),
        trash_originals: false,
        size_limit: None,
        series_len: None,
    }
}

fn extraction(origin: Origin, into: &Path) -> Job {
    Job::Extract(extract::Request {
        on_clash: Some(Resolution::Replace),
        ..extract::Request::new(origin, extract::Target::Into(into.into()))
    })
}

fn task(control: &Control) -> Task {
    Task::new(control.clone(), 2, Arc::new(Nobody))
}

fn run(job: &Job) -> Report {
    job.run(&task(&Control::default()))
}

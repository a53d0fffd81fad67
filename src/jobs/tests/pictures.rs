//! Smaller copies of pictures, where only the engine can bring the case about.

use super::*;
use crate::disk::{self, Source};
use crate::jobs::Status;
use crate::model::error::Cause;
use crate::model::picture::{Location, Pictures, Reduction};
use crate::model::remark::Remark;
use crate::ops::pictures::Album;
use crate::testing::{files_in, photo, write_file};

fn scanned(folder: &Path, task: &Task) -> (Vec<Source>, Album) {
    let sources = disk::scan(&[folder.into()], &Rules::default(), task).unwrap().sources;
    let album = Album::of(&sources, task).unwrap();
    (sources, album)
}

#[test]
fn copies_for_a_budget_keep_within_it_and_use_two_thirds() {
    let root = scratch();
    for seed in 1..=4 {
        write_file(&root.path().join(format!("{seed}.jpg")), photo(seed, 1200, 48));
    }
    let task = task(&Control::default());
    let (sources, album) = scanned(root.path(), &task);
    for percent in [3, 10, 40, 70, 99] {
        let budget = album.size() * percent / 100;
        let copies = album.reduce_within(&sources, budget, Location::Remove, &task).unwrap();
        let total: u64 = copies.sources.iter().filter_map(|source| source.entry.size).sum();
        assert!((budget * 2 / 3..=budget).contains(&total), "{total} of {budget}: {:?}", copies.reduced);
    }
    let predicted = album.largest_within(&sources, album.size() / 10, &task).unwrap().unwrap();
    let made = album.reduce(&sources, predicted, Location::Remove, &task).unwrap().reduced;
    assert!((album.size() / 15..=album.size() / 10).contains(&made.size_after));
    assert_eq!(album.largest_within(&sources, 100, &task).unwrap(), None);
    assert_eq!(album.reduce_within(&sources, 100, Location::Remove, &task).unwrap().reduced.reduction.long_side, 320);
}

#[test]
fn a_picture_that_changes_before_or_after_its_copy_is_made_is_a_problem() {
    for changes_first in [true, false] {
        let root = scratch();
        let path = root.path().join("in/a.jpg");
        write_file(&path, photo(1, 200, 48));
        let task = task(&Control::default());
        let (sources, album) = scanned(&root.path().join("in"), &task);
        let change = || write_file(&path, photo(2, 300, 48));
        if changes_first {
            change();
        }
        let copies = album.reduce(&sources, Reduction::SMALL, Location::Remove, &task).unwrap();
        assert_eq!(copies.reduced.pictures, u64::from(!changes_first));
        if !changes_first {
            change();
        }
        create::together(
            &copies.sources,
            &request(root.path().join("a.jpg"), saving(&root.path().join("a.zip"))),
            &task,
        )
        .unwrap();
        assert_eq!(task.take_findings().problems[0].cause, Cause::Changed);
    }
}

#[test]
fn predicted_copies_cannot_be_written() {
    let root = scratch();
    write_file(&root.path().join("a.jpg"), photo(1, 200, 48));
    let task = task(&Control::default());
    let (sources, album) = scanned(&root.path().join("a.jpg"), &task);
    let predicted = album.estimate(&sources, Reduction::SMALL, &task).unwrap();
    create::together(
        &predicted.sources,
        &request(root.path().join("a.jpg"), saving(&root.path().join("a.zip"))),
        &task,
    )
    .unwrap();
    assert!(task.has_problems() && !root.path().join("a.zip").exists());
}

#[test]
fn the_originals_stay_out_of_the_trash() {
    let root = scratch();
    let folder = root.path().join("in");
    write_file(&folder.join("a.jpg"), photo(1, 200, 48));
    let before = files_in(&folder);
    let Job::Create(request) = creation(folder.clone(), saving(&root.path().join("a.zip"))) else { unreachable!() };
    let pictures = Pictures::Reduce(Reduction::SMALL);
    let report = run(&Job::Create(create::Request { pictures, trash_originals: true, ..request }));
    assert_eq!((report.status, report.outcome.trashed), (Status::Done, 0));
    assert!(report.notes.iter().any(|note| note.remark == Remark::OriginalsKeptForPictures));
    assert!(files_in(&folder) == before);
}

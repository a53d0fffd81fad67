//! Makes one archive for each item.

use std::collections::HashSet;
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::{Request, at_risk, name_for, pictures, size_of, with_warnings, write};
use crate::codec::deflate::CHUNK;
use crate::disk::{self, FileSet, IfNameTaken, Scan, Source, names};
use crate::model::error::{Error, Result};
use crate::model::omission::Omission;
use crate::ops::arrange::Arrangement;
use crate::ops::write::lost::Lost;
use crate::ops::{Outcome, Saving, Target};
use crate::runtime::parallel;
use crate::runtime::task::Task;

/// One archive to be made.
struct Item {
    number: usize,
    sources: Range<usize>,
    saving: Saving,
}

/// Each path is scanned by itself, so it keeps its name and gets its archive even if it lies in another.
fn gather(paths: &[PathBuf], request: &Request, task: &Task) -> Result<Scan> {
    let mut all = Scan::default();
    let mut seen = HashSet::new();
    let at_once = if request.arrangement == Arrangement::default() { 1 } else { paths.len().max(1) };
    for paths in paths.chunks(at_once) {
        if !seen.insert(disk::absolute(&paths[0]).unwrap_or_else(|_| paths[0].clone())) {
            task.account.leave_out(Omission::NamedTwice, 1);
            continue;
        }
        let mut scan = disk::scan(paths, &request.rules, task)?;
        scan.enter_in(&task.account);
        all.sources.append(&mut scan.sources);
        all.junk.append(&mut scan.junk);
        all.unread.append(&mut scan.unread);
    }
    request.arrangement.apply(&mut all.sources);
    request.after_scanning(&all.sources, &all.junk, task)?;
    Ok(all)
}

/// `a.txt` and `a.pdf` must not both become `a.zip`, nor may one item's archive replace a source.
fn plan(sources: &[Source], folder: Option<&Path>, request: &Request, inputs: &FileSet) -> Vec<Item> {
    let saving = &request.saving;
    let replaces = saving.if_name_taken == IfNameTaken::Replace;
    let mut planned = HashSet::new();
    let mut items = Vec::new();
    let mut start = 0;
    for item in sources.chunk_by(|_, next| next.entry.path.contains('/')) {
        let name = name_for(&item[0].entry.path, item[0].entry.kind, saving.recipe.format);
        let folder = folder.unwrap_or_else(|| disk::parent(&item[0].path));
        let path = |number| folder.join(names::numbered_file(&name, number));
        // On a disk that ignores case, the second of two such names would replace the first.
        let key = |number| {
            if replaces { folder.join(names::folded(&names::numbered_file(&name, number))) } else { path(number) }
        };
        let number = names::first_free(1, |number| {
            let first_file = request.first_file(&path(number));
            let is_in_the_way = if replaces { inputs.contains(&first_file) } else { first_file.exists() };
            planned.contains(&key(number)) || is_in_the_way
        });
        planned.insert(key(number));
        let saving = Saving { target: Target::File(path(number)), ..saving.clone() };
        items.push(Item { number: items.len(), sources: start..start + item.len(), saving });
        start += item.len();
    }
    items
}

pub fn run(paths: &[PathBuf], folder: Option<&Path>, request: &Request, task: &Task) -> Result<(Outcome, Vec<Source>)> {
    let Scan { mut sources, unread, .. } = gather(paths, request, task)?;
    let reduced = pictures::reduce(&mut sources, request, task)?;
    let lost = Lost::of(unread);
    if let Some(folder) = folder.filter(|_| !sources.is_empty()) {
        std::fs::create_dir_all(folder).map_err(|error| Error::write(error).about(folder))?;
    }
    let saving = &request.saving;
    let replaces = saving.if_name_taken == IfNameTaken::Replace;
    let inputs = if replaces { at_risk(&sources, &format!(".{}", saving.recipe.format)) } else { FileSet::default() };
    let items = plan(&sources, folder, request, &inputs);
    let ledger = task.account.ledger(items.len());
    let top = |number: usize| &sources[items[number].sources.start].path;
    let make = |item: &Item, threads| {
        let step = task.step(threads);
        let made = write(&sources[item.sources.clone()], request, &item.saving, &inputs, &lost, &step);
        task.account.merge(&step.account);
        match made {
            Ok(_) => ledger.done(item.number),
            Err(ref error) => ledger.failed(item.number, task.survivable(error.clone().about(top(item.number)))?),
        }
        Ok(made.unwrap_or_default())
    };
    // A large item keeps all cores busy by itself; small ones get one each.
    let (small, large): (Vec<_>, Vec<_>) =
        items.iter().partition(|item| size_of(&sources[item.sources.clone()]) <= CHUNK as u64);
    let mut total = Outcome { reduced, ..Outcome::default() };
    with_warnings(&sources, saving, task, || {
        for (items, at_once, threads) in [(small, task.threads, 1), (large, 1, task.threads)] {
            for outcome in parallel::map(at_once, &items, || |item: &&Item| make(item, threads))? {
                total.add(outcome);
            }
        }
        Ok::<_, Error>(())
    })?;
    ledger.close(top);
    Ok((total, sources))
}

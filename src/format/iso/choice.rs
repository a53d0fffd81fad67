//! Picks the richest of an image's trees: UDF, else Rock Ridge, else Joliet, else the plain names.
//!
//! A poorer tree stands in for a richer one that cannot be read, but the reason stays a problem.

use std::collections::HashSet;

use super::content::Coding;
use super::descriptors::Descriptors;
use super::ecma119::{self, Naming};
use super::image::{Image, confine};
use super::margins::{self, After};
use super::tree::Tree;
use super::udf;
use crate::model::coverage::{Anomaly, Purpose};
use crate::model::entry::{Entry, Kind};
use crate::model::error::{Damage, Error, Result};

pub fn read(image: &Image) -> Result<(Tree, Vec<Anomaly>)> {
    let mut session = Session::at(image, 0)?;
    let mut anomalies = margins::before(image, &session.descriptors)?;
    let mut holds_more = false;
    let end = loop {
        match session.after(image)? {
            After::Session(start) => session = Session::at(image, start)?,
            After::End(end) => break end,
        }
        // An earlier session may have files that the last one has dropped or replaced.
        holds_more = true;
    };
    anomalies.extend(end.anomaly());

    let (mut tree, left_out) = session.richest_tree(image)?;
    if end == margins::End::Cut && !tree.problems.contains(&Damage::CutShort.into()) {
        tree.problems.insert(0, Damage::CutShort.into());
    }
    if holds_more || tree.has_streams {
        anomalies.push(Anomaly::MoreThanFiles(Purpose::Disk));
    }
    if left_out > 0 {
        anomalies.push(Anomaly::BytesBetween(left_out));
    }
    Ok((tree, anomalies))
}

/// What was written to the disc at one time. The last session describes all of the disc.
struct Session {
    start: u64,
    descriptors: Descriptors,
    udf: Option<udf::Volume>,
    problems: Vec<Error>,
}

impl Session {
    fn at(image: &Image, start: u64) -> Result<Self> {
        let mut descriptors = Descriptors::read(image, start)?;
        let mut problems = Vec::from_iter(descriptors.damage.take());
        let mut udf = None;
        if descriptors.has_udf {
            udf = keep_problem(udf::Volume::find(image, start), &mut problems)?;
        }
        Ok(Self { start, descriptors, udf, problems })
    }

    fn after(&self, image: &Image) -> Result<After> {
        let iso_end = self.descriptors.primary.as_deref().map(|primary| ecma119::end(primary, self.start));
        margins::after(image, iso_end, self.udf.as_ref())
    }

    /// With the bytes of the files that only the primary tree has.
    fn richest_tree(self, image: &Image) -> Result<(Tree, u64)> {
        let Self { descriptors, udf, mut problems, .. } = self;
        let mut richest = match udf {
            Some(volume) => keep_problem(udf::read_tree(image, &volume), &mut problems)?,
            None => None,
        };
        let mut primary = None;
        if let Some(descriptor) = &descriptors.primary {
            // Its damage does not matter while UDF has all.
            let problems = if richest.is_some() { &mut Vec::new() } else { &mut problems };
            primary = keep_problem(ecma119::read_primary(image, descriptor), problems)?;
        }
        let is_richer = |(tree, naming): &mut (Tree, Naming)| {
            *naming == Naming::RockRidge && richest.as_ref().is_none_or(|udf| surpasses(tree, udf))
        };
        if let Some((rock_ridge, _)) = primary.take_if(is_richer) {
            richest = Some(rock_ridge);
        }
        for (descriptor, naming) in [(&descriptors.joliet, Naming::Joliet), (&descriptors.enhanced, Naming::Enhanced)] {
            if let (None, Some(descriptor)) = (&richest, descriptor) {
                richest = keep_problem(ecma119::read_tree(image, descriptor, naming), &mut problems)?;
            }
        }
        let mut primary = primary.map(|(tree, _)| tree);
        let Some(mut tree) = richest.or_else(|| primary.take()) else {
            return Err(problems.into_iter().next().unwrap_or_else(|| Damage::Header.into()));
        };
        let mut left_out = 0;
        if let Some(primary) = primary {
            left_out = bytes_not_in(&tree, &primary);
            tree.has_streams |= primary.has_streams;
        }
        problems.dedup();
        tree.problems.splice(..0, problems);
        Ok((tree, left_out))
    }
}

fn keep_problem<T>(result: Result<T>, problems: &mut Vec<Error>) -> Result<Option<T>> {
    Ok(confine(result)?.map_err(|error| problems.push(error)).ok())
}

/// genisoimage's UDF has empty files for symlinks, no permissions, and zisofs files as they are stored. Rock Ridge is
/// the richer where it has such things, and every file that UDF has.
fn surpasses(rock_ridge: &Tree, udf: &Tree) -> bool {
    let is_of_unix = |entry: &Entry| {
        entry.kind == Kind::Symlink || (entry.kind == Kind::File && entry.mode.is_some_and(|mode| mode & 0o100 != 0))
    };
    let has_more = rock_ridge.contents.iter().any(|content| content.coding == Coding::Zisofs)
        || (rock_ridge.entries.iter().any(is_of_unix) && !udf.entries.iter().any(is_of_unix));
    if !has_more || udf.has_streams || !udf.problems.is_empty() || !rock_ridge.problems.is_empty() {
        return false;
    }
    let known: HashSet<_> = rock_ridge.contents.iter().map(|content| (content.start(), content.len())).collect();
    rock_ridge.entries.len() >= udf.entries.len()
        && udf.contents.iter().all(|content| content.len() == 0 || known.contains(&(content.start(), content.len())))
}

/// A writer can hide files from one tree.
fn bytes_not_in(shown: &Tree, other: &Tree) -> u64 {
    let mut known: HashSet<_> = shown.contents.iter().map(|content| content.start()).collect();
    let hidden = other.contents.iter().filter(|content| known.insert(content.start()));
    hidden.fold(0, |sum, content| sum.saturating_add(content.len()))
}

//! Opens a file by its path, together with the other parts of its set. Names only suggest a set; content decides.

use std::collections::HashSet;
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::container::{PossiblePart, Set, is_among};
use super::cut::{NumberedFiles, count_parts, is_whole};
use super::detect::{Mark, mark_of, open_input};
use super::foreign;
use super::reader::{OpenOptions, Opened};
use super::registry::{CONTAINERS, Format};
use crate::disk::part_names::CutName;
use crate::disk::{FileId, Input};
use crate::model::error::{Cause, Damage, Result};
use crate::model::unreadable::Impostor;
use crate::runtime::progress::Control;

/// How far past a missing name a later part is looked for.
const LOOK_AHEAD: usize = 8;

/// An archive that has been opened, with the other parts of its set.
pub struct Found {
    pub format: Format,
    pub opened: Opened,
    pub input: Input,
    /// Without the counter of a part.
    pub name: String,
}

fn input_of(path: &Path, control: &Control) -> Result<Input> {
    Input::open(&[path.into()], control)
}

fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

fn len_of(path: &Path) -> Option<u64> {
    path.metadata().ok().map(|metadata| metadata.len())
}

/// Opens the archive that `path` is, or is a part of.
pub fn open(path: &Path, options: &OpenOptions, control: &Control) -> Result<Found> {
    let alone = input_of(path, control)?;
    let Some(Set { parts, name, missing_next_part }) = find(path, &alone, control)? else {
        let name = name_of(path);
        let (format, opened) = open_input(&alone, &name, options, control)?;
        return Ok(Found { format, opened, input: alone, name });
    };
    let input = Input::open(&parts, control)?;
    let (format, mut opened) = open_input(&input, &name, options, control).map_err(|error| match error.cause {
        Cause::MissingPart | Cause::Damaged(Damage::CutShort) => missing_next_part.clone().unwrap_or(error),
        _ => error,
    })?;
    if let Some(missing) = missing_next_part
        && !format.container().parts_show_their_end(&input, control)?
    {
        if !opened.findings.problems.is_empty() {
            return Err(missing);
        }
        opened.missing_next_part = Some(missing);
    }
    Ok(Found { format, opened, input, name })
}

/// `None` if the file is an archive by itself, or none at all.
fn find(path: &Path, alone: &Input, control: &Control) -> Result<Option<Set>> {
    // A pipe has no parts, and cannot be opened twice.
    if alone.files().next().is_none() {
        return Ok(None);
    }
    let has_mark = mark_of(alone, control)?.is_some();
    let stands_alone = || Ok(has_mark && is_whole(alone, "", control)?);
    let part = PossiblePart { path, input: alone, stands_alone: &stands_alone, control };
    for container in CONTAINERS {
        if let Some(set) = container.find_parts(&part)? {
            return Ok(Some(set));
        }
    }
    let is_plainly_named = has_mark && Format::split_name(&name_of(path)).is_some();
    match CutName::of(path) {
        Some(name) if !is_plainly_named => cut_parts(&name, path, alone, control),
        _ => Ok(None),
    }
}

/// The files on disk from a first name on.
struct OnDisk<'a> {
    found: Vec<(CutName, PathBuf)>,
    next: CutName,
    control: &'a Control,
}

impl NumberedFiles for OnDisk<'_> {
    fn len_of(&mut self, index: usize) -> Option<u64> {
        while self.found.len() <= index {
            let path = self.next.find()?;
            let after = self.next.next();
            self.found.push((std::mem::replace(&mut self.next, after), path));
        }
        len_of(&self.found[index].1)
    }

    fn join(&self, indices: Range<usize>) -> Result<Input> {
        Input::open(&self.found[indices].iter().map(|(_, path)| path.clone()).collect::<Vec<_>>(), self.control)
    }
}

/// The parts from `first` on, and the name after the last.
fn parts_from(first: &CutName, control: &Control) -> Result<(Vec<PathBuf>, CutName)> {
    let mut numbered = OnDisk { found: Vec::new(), next: first.clone(), control };
    let count = count_parts(&mut numbered, &first.name_of_whole(), control)?;
    let after = numbered.found.get(count).map_or(numbered.next, |(name, _)| name.clone());
    Ok((numbered.found.into_iter().take(count).map(|(_, path)| path).collect(), after))
}

fn cut_parts(name: &CutName, path: &Path, alone: &Input, control: &Control) -> Result<Option<Set>> {
    let mark = mark_of(alone, control)?;
    let begins_archive = mark.is_some();
    let Some(first) = name.first() else {
        let has_neighbour =
            name.next().find().is_some() || name.usual_first().next().find().is_some_and(|second| second != path);
        let could_be_later = match mark {
            None => true,
            Some(Mark::Container(container)) => container.info().abilities.mark_recurs,
            Some(Mark::Codec) => false,
        };
        let suggests_set = has_neighbour || (could_be_later && Format::split_name(&name.stem()).is_some());
        let lacks_first = name.is_usual() && suggests_set && !is_whole(alone, &name.stem(), control)?;
        return if lacks_first { Err(name.usual_first().missing()) } else { Ok(None) };
    };
    let first_path = first.find();
    let second_path = first.next().find();
    let is_early = [&first_path, &second_path].iter().any(|early| early.as_deref() == Some(path));
    let is_uneven =
        second_path.is_some() && first_path.as_deref().and_then(len_of) != second_path.as_deref().and_then(len_of);
    // The usual series of backups, which this spares a reading of its first.
    if begins_archive && !is_early && is_uneven {
        return Ok(None);
    }
    let (parts, after) = parts_from(&first, control)?;
    let whole_name = first.name_of_whole();
    let is_unfinished = || is_whole(&Input::open(&parts, control)?, &whole_name, control).map(|is_whole| !is_whole);
    let ends_full = parts.last().and_then(|last| len_of(last)) == parts.first().and_then(|first| len_of(first));
    let has_gap = after.find().is_none() && ends_full && (parts.len() > 1 || first.is_usual());
    if !is_among(path, &parts) {
        let is_beyond_gap = has_gap && is_unfinished()? && !is_whole(alone, &whole_name, control)?;
        return if is_beyond_gap { Err(after.missing()) } else { Ok(None) };
    }
    let mut later = std::iter::successors(Some(after.next()), |name| Some(name.next())).take(LOOK_AHEAD);
    if has_gap && later.any(|name| name.find().is_some()) && is_unfinished()? {
        return Err(after.missing());
    }
    let is_set = parts.len() > 1 || first.is_usual();
    Ok(is_set.then(|| Set { parts, name: whole_name, missing_next_part: has_gap.then(|| after.missing()) }))
}

/// The files that make up the set whose first part this is, by their content. None if there is no such file.
pub fn parts_of_set(first: &Path, control: &Control) -> Result<Vec<PathBuf>> {
    match CutName::of(first) {
        Some(name) if first.is_file() => Ok(parts_from(&name, control)?.0),
        _ => Ok(Vec::new()),
    }
}

/// The paths without those that are further parts of a set already among them. It reads from the files.
pub fn one_for_each_set(mut paths: Vec<PathBuf>) -> Vec<PathBuf> {
    if paths.len() < 2 {
        return paths;
    }
    let control = Control::default();
    let mut covered = HashSet::new();
    let mut missing = HashSet::new();
    paths.retain(|path| {
        if !path.is_file() {
            return true;
        }
        let Some(id) = FileId::at(path) else { return true };
        if covered.contains(&id) {
            return false;
        }
        match input_of(path, &control).and_then(|alone| find(path, &alone, &control)) {
            Ok(Some(set)) => covered.extend(set.parts.iter().filter_map(|part| FileId::at(part))),
            Err(error) if error.cause == Cause::MissingPart => return missing.insert(error.file),
            _ => {}
        }
        true
    });
    paths
}

/// Whether a file begins as an archive does.
pub fn has_mark(path: &Path) -> bool {
    let control = Control::default();
    path.is_file()
        && input_of(path, &control).and_then(|input| mark_of(&input, &control)).is_ok_and(|mark| mark.is_some())
}

/// Whether a file could be one that Packhorse has written, by its mark or by its name.
pub fn could_be_ours(path: &Path, name: &str) -> bool {
    let control = Control::default();
    let mark = path.is_file().then(|| input_of(path, &control).and_then(|input| mark_of(&input, &control)).ok());
    match mark.flatten().flatten() {
        Some(Mark::Container(container)) if container.writer().is_some() => true,
        Some(Mark::Codec) => true,
        _ => Format::split_name(name).is_some_and(|(_, format)| format.is_writable()),
    }
}

/// Whether a file that can be opened is a program, a library or an installer, and so is mostly passed on as it is.
pub fn is_program(path: &Path) -> bool {
    // These are known by name, since a pkg is a xar like any other, and a snap a squashfs.
    const PROGRAMS: &str = "a lib rlib appimage deb udeb ddeb ipk rpm snap msi msm msp msu pkg mpkg xip";
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let control = Control::default();
    let head = || input_of(path, &control).and_then(|input| input.bytes(0, 4, &control)).unwrap_or_default();
    PROGRAMS.split(' ').any(|program| program == extension)
        || matches!(foreign::describe(&head()), Impostor::Program | Impostor::OfficeDocumentOrInstaller)
}

/// Whether a dropped file should open, rather than join the draft. Documents that happen to be
/// zip or gzip inside are ordinary files here.
pub fn is_archive(path: &Path) -> bool {
    const DOCUMENTS: &str = "docx docm dotx xlsx xlsm xlsb xltx pptx pptm ppsx potx vsdx odt ods odp odg ott ots epub jar war \
        aar apk aab ipa xpi crx xps oxps pages numbers key kmz 3mf kra ora sketch whl nupkg vsix appx msix npz svgz emz als rds rdata blend";
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    if !path.is_file() || DOCUMENTS.split_whitespace().any(|document| document == extension) {
        return false;
    }
    // Other kinds of file have these extensions too, so they are not enough.
    const AMBIGUOUS: [&str; 4] = ["a", "img", "pkg", "snap"];
    if has_mark(path) || (Format::split_name(&name_of(path)).is_some() && !AMBIGUOUS.contains(&&*extension)) {
        return true;
    }
    let control = Control::default();
    match input_of(path, &control).and_then(|alone| find(path, &alone, &control)) {
        Ok(Some(set)) => has_mark(&set.parts[0]) || Format::split_name(&set.name).is_some(),
        Ok(None) => false,
        Err(error) => {
            let named_as_set = CutName::of(path).is_some_and(|name| {
                Format::split_name(&name.stem()).is_some()
                    || name.first().and_then(|first| first.find()).is_some_and(|first| has_mark(&first))
            });
            error.cause == Cause::MissingPart && named_as_set
        }
    }
}

//! Finds the content of each planned file: in a cabinet inside the installer or beside it, or in a file beside it.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;

use super::compound::Compound;
use super::plan::{Plan, PlannedFile, Source};
use crate::disk::Input;
use crate::disk::beside::Beside;
use crate::format::cab::{Contents, Place};
use crate::format::digest::Digest;
use crate::format::names;
use crate::model::entry::{Entry, Separator, Time};
use crate::model::error::{Cause, Damage, Error, Result};
use crate::runtime::progress::Control;

pub enum Location {
    Packed(Place),
    Loose(PathBuf),
    Lost(Error),
}

pub struct Located {
    pub entry: Entry,
    pub md5: Option<Digest>,
    pub location: Location,
}

impl Located {
    pub fn place(&self) -> Option<Place> {
        if let Location::Packed(place) = self.location { Some(place) } else { None }
    }
}

pub struct Sources<'a> {
    control: &'a Control,
    /// `None` for an installer that is no file, such as one in another archive.
    beside: Option<Beside>,
    pub contents: Contents,
    /// Indices into the files of `contents`, by key and medium.
    by_key: HashMap<Box<str>, HashMap<usize, usize>>,
    /// Why the cabinet of a medium could not be opened.
    faults: HashMap<usize, Error>,
    used: HashSet<Place>,
}

impl<'a> Sources<'a> {
    pub fn open(plan: &Plan, compound: &Compound, input: &Input, control: &'a Control) -> Result<Self> {
        let mut sources = Self {
            control,
            beside: input.files().next().map(|(path, _)| Beside::new(path)),
            contents: Contents::default(),
            by_key: HashMap::new(),
            faults: HashMap::new(),
            used: HashSet::new(),
        };
        let has_packed_files = plan.files.iter().any(|file| matches!(file.source, Source::Cabinet { .. }));
        let mut opened = HashSet::new();
        for (medium, name) in plan.cabinets.iter().enumerate() {
            if !has_packed_files || name.is_empty() || !opened.insert(name.to_lowercase()) {
                continue;
            }
            match sources.add_cabinet(medium, name, compound) {
                Ok(()) => {}
                Err(error) if matches!(error.cause, Cause::Damaged(_) | Cause::MissingPart) => {
                    sources.faults.insert(medium, error);
                }
                Err(error) => return Err(error),
            }
        }
        Ok(sources)
    }

    fn find_beside(&mut self, path: &str) -> Result<PathBuf> {
        self.beside.as_mut().ok_or_else(|| Error::from(Cause::MissingPart).about(path))?.find(path)
    }

    fn add_cabinet(&mut self, medium: usize, name: &str, compound: &Compound) -> Result<()> {
        let cabinet = match name.strip_prefix('#') {
            Some(stream) => compound.stream(stream)?.ok_or_else(|| Error::from(Cause::MissingPart).about(stream))?,
            None => Input::open(&[self.find_beside(name)?], self.control)?,
        };
        let first = self.contents.files.len();
        self.contents.add(&cabinet, 0, self.control)?;
        for (index, file) in self.contents.files.iter().enumerate().skip(first) {
            self.by_key.entry(file.entry.path.clone()).or_default().insert(medium, index);
        }
        Ok(())
    }

    pub fn locate(&mut self, file: PlannedFile) -> Located {
        let mut entry = Entry { size: Some(file.size), ..Entry::default() };
        let location = match &file.source {
            Source::Cabinet { medium, key } => self.find_packed(*medium, key, &mut entry),
            Source::Loose(path) => self.find_beside(path).map(|path| {
                entry.modified = path.metadata().and_then(|metadata| metadata.modified()).ok().map(Time::from);
                Location::Loose(path)
            }),
        };
        entry.mode = file.is_read_only.then_some(0o444);
        names::set_path(&mut entry, &file.path, Separator::SlashOrBackslash);
        Located { entry, md5: file.md5, location: location.unwrap_or_else(Location::Lost) }
    }

    /// The cabinet gives the size, since that in the table is often out of date.
    fn find_packed(&mut self, medium: usize, key: &str, entry: &mut Entry) -> Result<Location> {
        // A file that runs on through several cabinets is listed with the first.
        let only = |by_medium: &HashMap<_, usize>| by_medium.values().next().copied().filter(|_| by_medium.len() == 1);
        let index =
            self.by_key.get(key).and_then(|by_medium| by_medium.get(&medium).copied().or_else(|| only(by_medium)));
        let Some(file) = index.map(|index| &self.contents.files[index]) else {
            return Err(self.faults.get(&medium).cloned().unwrap_or_else(|| Damage::Header.into()));
        };
        *entry = Entry {
            size: file.entry.size,
            modified: file.entry.modified,
            method: file.entry.method,
            ..Entry::default()
        };
        self.used.insert(file.place);
        Ok(Location::Packed(file.place))
    }

    /// Whether the files located so far are all that the cabinets hold.
    pub fn are_used_up(&self) -> bool {
        self.faults.is_empty() && self.contents.files.iter().all(|file| self.used.contains(&file.place))
    }
}

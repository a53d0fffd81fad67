//! Finds the name that an entry gets when its own is taken or does not suit the disk.

use std::collections::{HashMap, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::sync::Arc;

use super::folders::FolderRules;
use super::{Destination, Placed};
use crate::disk::gate::{Guard, Heritage, Permit};
use crate::disk::names::{self, Strictness};
use crate::disk::temp::Claim;
use crate::disk::{OpenFolder, platform};
use crate::model::entry::Entry;
use crate::model::error::{Cause, Error, Result};
use crate::model::note::Note;
use crate::model::remark::{Remark, SavedBecause};
use crate::runtime::progress::lock;
use crate::runtime::task::{Clash, Resolution, Version};

/// Makes the item under a name, and fails with `AlreadyExists` if a [`Claim::New`] meets something.
pub(super) type Make<'a> = dyn FnMut(&Arc<OpenFolder>, FolderRules, &str, Claim) -> io::Result<()> + 'a;

/// The paths that this job has used, by their hashes.
#[derive(Default)]
pub struct Claimed {
    pub spelled: HashSet<u64>,
    /// For each path with its case folded, the name that had it first.
    folded: HashMap<u64, Box<str>>,
}

fn path_hash(dir: &OpenFolder, name: &str) -> u64 {
    let mut hasher = DefaultHasher::new();
    (dir.path.as_os_str(), name).hash(&mut hasher);
    hasher.finish()
}

/// How a name relates to those that the job has used already.
enum Used {
    Never,
    InOtherCase(Box<str>),
    Exactly,
}

impl Used {
    /// Whether the file that is in the way is one that this job has placed.
    fn is_own(&self, dir: &OpenFolder, name: &str) -> bool {
        match self {
            Self::Never => false,
            Self::Exactly => true,
            // Through FUSE, one file may have another identity under each spelling.
            Self::InOtherCase(other) => {
                platform::id_in(dir, name.as_ref()) == platform::id_in(dir, (**other).as_ref())
                    || ignores_case(dir, name, other)
            }
        }
    }
}

/// Whether a third spelling, which the archive hardly has, leads to a file too.
fn ignores_case(dir: &OpenFolder, name: &str, other: &str) -> bool {
    let swapped = |c: char| if c.is_ascii_lowercase() { c.to_ascii_uppercase() } else { c.to_ascii_lowercase() };
    let third = [name.chars().map(swapped).collect(), name.to_ascii_uppercase(), name.to_ascii_lowercase()];
    third
        .iter()
        .find(|third| *third != name && *third != other)
        .is_some_and(|third| dir.handle.symlink_metadata(third).is_ok())
}

impl Destination<'_> {
    pub(super) fn renamed(&self, path: &str, name: &str, why: SavedBecause) {
        self.task.note(Note::about(path, Remark::SavedAs(name.into(), why)));
    }

    fn claim(&self, dir: &OpenFolder, name: &str) -> Used {
        let spelled = path_hash(dir, name);
        let folded = path_hash(dir, &names::folded(name));
        let mut claimed = lock(&self.claimed);
        if !claimed.spelled.insert(spelled) {
            return Used::Exactly;
        }
        match claimed.folded.get(&folded) {
            Some(other) => Used::InOtherCase(other.clone()),
            None => {
                claimed.folded.insert(folded, name.into());
                Used::Never
            }
        }
    }

    /// `None` if the entry was skipped.
    pub(super) fn place(
        &self,
        entry: &Entry,
        folder: &str,
        wanted: &str,
        may_replace: bool,
        make: &mut Make,
    ) -> Result<Option<Placed>> {
        let (dir, rules) = self.folder_with_rules(folder)?;
        let mut strictness = Strictness::HERE;
        let mut number = 1;
        let mut claim = Claim::New;
        let mut why = SavedBecause::Unfit;
        let name = loop {
            let fitted = names::fit(wanted, strictness);
            let name = names::numbered_file(&fitted, number);
            let used = self.claim(&dir, &name);
            match self.task.control.io(|| make(&dir, rules, &name, claim)) {
                Ok(()) => break name,
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists && claim == Claim::New => {
                    let is_own = used.is_own(&dir, &name);
                    if number == 1 {
                        why = if is_own { SavedBecause::Twice } else { SavedBecause::Taken };
                    }
                    let is_open_question = number == 1 && may_replace && !is_own && !self.layout.fresh;
                    let resolution =
                        if is_open_question { self.resolve(entry, &dir, &name)? } else { Resolution::KeepBoth };
                    match resolution {
                        Resolution::Skip => return Ok(None),
                        Resolution::Replace if let Some(permit) = self.permit(&dir, &name) => {
                            claim = Claim::Replace(permit, Heritage::Nothing);
                        }
                        Resolution::Replace | Resolution::KeepBoth => {
                            let is_taken =
                                |number| dir.handle.symlink_metadata(names::numbered_file(&fitted, number)).is_ok();
                            number = names::first_free(number + 1, is_taken);
                        }
                    }
                }
                Err(error) if strictness.is_too_lax(&error, &name) => strictness = Strictness::Strictest,
                Err(error) => return Err(Error::write(error).about(dir.path.join(name))),
            }
        };
        if name != wanted {
            self.renamed(&entry.path, &name, why);
        } else if !may_replace {
            self.renamed(&entry.path, &name, SavedBecause::Incomplete);
        }
        if folder.is_empty() {
            lock(&self.top_level).insert(dir.path.join(&name));
        }
        Ok(Some(Placed { folder: folder.into(), name }))
    }

    /// `None` for a file that must stay, whatever the user chose for the others.
    fn permit(&self, dir: &OpenFolder, name: &str) -> Option<Permit> {
        let batch = &self.settings.batch;
        if lock(&batch.only_copies).contains(&path_hash(dir, name)) {
            return None;
        }
        Guard { inputs: Some(&batch.archives), proof: None }.permit(dir, name.as_ref()).ok()?;
        Guard { inputs: Some(&self.settings.archive), proof: None }.permit(dir, name.as_ref()).ok()
    }

    fn resolve(&self, entry: &Entry, dir: &OpenFolder, name: &str) -> Result<Resolution> {
        // The lock stays held during the question, so that one "for all" answers the other threads too.
        let mut on_clash = lock(&self.on_clash);
        let existing = dir.handle.symlink_metadata(name).ok();
        if existing.as_ref().is_some_and(|existing| existing.is_dir()) {
            return Ok(on_clash.filter(|resolution| *resolution == Resolution::Skip).unwrap_or(Resolution::KeepBoth));
        }
        if let Some(resolution) = *on_clash {
            return Ok(resolution);
        }
        self.task.control.checkpoint()?;
        let clash = Clash {
            path: dir.path.join(name),
            existing: Version {
                size: existing.as_ref().map(|existing| existing.len()),
                modified: existing.and_then(|existing| existing.modified().ok()).map(|time| time.into_std().into()),
            },
            incoming: Version { size: entry.size, modified: entry.modified },
        };
        let Some(answer) = self.task.asker.clash(&clash) else {
            self.task.control.cancel();
            return Err(Cause::Cancelled.into());
        };
        *on_clash = answer.for_all.then_some(answer.resolution);
        Ok(answer.resolution)
    }
}

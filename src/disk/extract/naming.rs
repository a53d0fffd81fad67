//! Finds the name that an entry gets when its own is taken or does not suit the disk.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::sync::Arc;

use super::{Destination, Placed};
use crate::disk::names::{self, Strictness};
use crate::disk::temp::Claim;
use crate::disk::{Place, platform};
use crate::model::entry::Entry;
use crate::model::error::{Cause, Error, Result};
use crate::runtime::progress::lock;
use crate::runtime::task::{Clash, Note, Resolution, Version};
use crate::words;

/// Makes the item under a name, and fails with `AlreadyExists` if a [`Claim::New`] meets something.
pub type Make<'a> = dyn FnMut(&Arc<Place>, &str, Claim) -> io::Result<()> + 'a;

pub const UNFIT: &str = "because this disk cannot hold its name";

/// How a name relates to those that the job has used already.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Used {
    Never,
    InOtherCase,
    Exactly,
}

impl Destination<'_> {
    pub(super) fn renamed(&self, path: &str, name: &str, why: &str) {
        self.task.note(Note::about(path, format!("saved as “{}”, {why}", words::escaped(name))));
    }

    fn claim(&self, place: &Place, name: &str) -> Used {
        let hash = |name: &str, folded: bool| {
            let mut hasher = DefaultHasher::new();
            (place.path.as_os_str(), name, folded).hash(&mut hasher);
            hasher.finish()
        };
        let (exact, folded) = (hash(name, false), hash(&names::folded(name), true));
        let mut claimed = lock(&self.claimed);
        match (claimed.insert(exact), claimed.insert(folded)) {
            (false, _) => Used::Exactly,
            (true, false) => Used::InOtherCase,
            (true, true) => Used::Never,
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
        let place = self.folder(folder)?;
        let (mut strictness, mut number, mut claim, mut why) = (Strictness::HERE, 1, Claim::New, UNFIT);
        let name = loop {
            let name = names::numbered_file(&names::fit(wanted, strictness), number);
            let used = self.claim(&place, &name);
            match self.task.control.io(|| make(&place, &name, claim)) {
                Ok(()) => break name,
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists && claim == Claim::New => {
                    let is_ours = used == Used::Exactly || (used == Used::InOtherCase && !is_listed(&place, &name));
                    if number == 1 {
                        why = if is_ours {
                            "because the archive has two items of this name"
                        } else {
                            "because its name was taken"
                        };
                    }
                    let open_question = number == 1 && may_replace && !is_ours && !self.layout.fresh;
                    match if open_question { self.resolve(entry, &place, &name)? } else { Resolution::KeepBoth } {
                        Resolution::KeepBoth => number += 1,
                        Resolution::Replace => claim = Claim::Replace,
                        Resolution::Skip => {
                            self.task.note(Note::about(&*entry.path, "skipped, because it is already there"));
                            return Ok(None);
                        }
                    }
                }
                Err(error) if strictness.is_too_lax(&error, &name) => strictness = Strictness::Strictest,
                Err(error) => return Err(Error::write(error).about(place.path.join(name))),
            }
        };
        if name != wanted {
            self.renamed(&entry.path, &name, why);
        } else if !may_replace {
            self.renamed(&entry.path, &name, "as far as it could be read");
        }
        if folder.is_empty() {
            lock(&self.top_level).insert(place.path.join(&name));
        }
        Ok(Some(Placed { folder: place, name }))
    }

    fn resolve(&self, entry: &Entry, place: &Place, name: &str) -> Result<Resolution> {
        // The lock stays held during the question, so that one "for all" answers the other threads too.
        let mut on_clash = lock(&self.on_clash);
        let existing = place.dir.symlink_metadata(name).ok();
        if existing.as_ref().is_some_and(|existing| existing.is_dir()) {
            return Ok(on_clash.filter(|resolution| *resolution == Resolution::Skip).unwrap_or(Resolution::KeepBoth));
        }
        if let Some(resolution) = *on_clash {
            return Ok(resolution);
        }
        self.task.control.checkpoint()?;
        let clash = Clash {
            path: place.path.join(name),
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

/// Whether the folder has this very spelling, as against ignoring case.
fn is_listed(place: &Place, name: &str) -> bool {
    platform::names_in(place).is_ok_and(|mut listed| listed.any(|other| other == name))
}

//! Keeps every hard link on the content that it had.
//!
//! A hard link names the latest earlier entry of some path, which may be a link itself. The entry at the end of that
//! chain is the holder of the content. If the holder goes, the first link that stays is its heir, and so is any
//! later one that cannot name that heir.

use std::collections::{HashMap, HashSet};

use super::spelling::NewNames;
use super::stays;
use super::stored::{StoredName, identity, place};
use crate::format::{Edit, Fate};
use crate::model::entry::Kind;
use crate::model::error::Result;
use crate::model::refusal::Obstacle;

/// Entries are known by their numbers.
#[derive(Default)]
pub struct Links {
    /// For each link that has to name another path, that path.
    pub new_targets: HashMap<usize, Vec<u8>>,
    /// For each heir, the holder whose content it takes over.
    pub heirs: HashMap<usize, usize>,
    /// The holders that have an heir.
    pub inherited: HashSet<usize>,
    /// The places of the entries that are removed, renamed or replaced.
    changed_places: HashSet<Vec<u8>>,
}

#[derive(Clone, Copy)]
struct Link {
    target: usize,
    holder: usize,
}

impl Links {
    pub fn new(edit: &Edit, stored: &[StoredName], names: &NewNames) -> Result<Self> {
        let changed = stored.iter().zip(edit.fates).filter(|(_, fate)| !matches!(fate, Fate::Kept));
        let mut plan = Self { changed_places: changed.map(|(name, _)| place(&name.path)).collect(), ..Self::default() };
        if !edit.entries.iter().any(|entry| entry.kind == Kind::HardLink) {
            return Ok(plan);
        }
        let links = resolve(edit, stored);
        let new_path = |index: usize| names.changed.get(&index).map_or(&*stored[index].path, Vec::as_slice);
        // While the new tar is extracted: the entry that each path has so far, and each holder's latest heir.
        let mut occupants = HashMap::new();
        let mut latest_heirs = HashMap::new();
        for (index, fate) in edit.fates.iter().enumerate() {
            if matches!(fate, Fate::Removed) || edit.entries[index].kind == Kind::Dir {
                continue;
            }
            if stays(fate)
                && let Some(link) = links.get(&index)
            {
                let holder_stays = stays(&edit.fates[link.holder]);
                let can_be_named = |target: &usize| {
                    let target_path = identity(new_path(*target));
                    // bsdtar loses a file that is linked to its own name, so no such link is made here.
                    let is_new_loop = *target != link.target && target_path == identity(new_path(index));
                    occupants.get(&target_path) == Some(target) && !is_new_loop
                };
                let own_target = stays(&edit.fates[link.target]).then_some(link.target);
                let carrier = if holder_stays { Some(link.holder) } else { latest_heirs.get(&link.holder).copied() };
                match own_target.or(carrier).filter(can_be_named) {
                    Some(target) if new_path(target) == &*stored[link.target].path => {}
                    Some(target) => {
                        plan.new_targets.insert(index, new_path(target).to_vec());
                    }
                    None if holder_stays => return Err(Obstacle::LinkTarget.into()),
                    None => {
                        latest_heirs.insert(link.holder, index);
                        plan.heirs.insert(index, link.holder);
                        plan.inherited.insert(link.holder);
                    }
                }
            }
            occupants.insert(identity(new_path(index)), index);
        }
        Ok(plan)
    }

    /// Whether the edit removes, renames or replaces an entry of this path.
    pub fn is_changed(&self, path: &[u8]) -> bool {
        self.changed_places.contains(&place(path))
    }
}

/// The hard links whose content is in the tar.
fn resolve(edit: &Edit, stored: &[StoredName]) -> HashMap<usize, Link> {
    let mut links: HashMap<usize, Link> = HashMap::new();
    let mut by_identity = HashMap::new();
    // Some writers drop the leading `/` from a link and not from the entry that it names, or the other way round.
    let mut by_place = HashMap::new();
    for (index, (entry, name)) in edit.entries.iter().zip(stored).enumerate() {
        if entry.kind == Kind::HardLink
            && let Some(link) = &name.link
            && let Some(&target) = by_identity.get(&identity(link)).or_else(|| by_place.get(&place(link)))
        {
            let holder = links.get(&target).map_or(target, |link| link.holder);
            links.insert(index, Link { target, holder });
        }
        if entry.kind != Kind::Dir {
            by_identity.insert(identity(&name.path), index);
            by_place.insert(place(&name.path), index);
        }
    }
    links
}

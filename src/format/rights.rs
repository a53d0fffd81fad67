//! The mode and owner of an entry, for containers that always record them.

use crate::model::entry::{Entry, Extra, Owner};

/// A mode of 000 is meant. The bits that give the type of a file are ignored.
pub fn set_mode(entry: &mut Entry, mode: u32) {
    entry.mode = Some((mode & 0o777) as u16);
    if mode & 0o7000 != 0 {
        entry.extras.insert(Extra::SpecialBits);
    }
}

pub fn set_owner(entry: &mut Entry, owner: Owner) {
    entry.owner = owner;
    if owner != Owner::default() && !crate::disk::is_current_user(owner.user.into()) {
        entry.extras.insert(Extra::Owner);
    }
}

//! An entry as a cpio stores it.

use super::header::Header;
use crate::format::names;
use crate::model::entry::{Entry, Extra, Kind, Owner, Separator, Time};

pub struct Member {
    pub header: Header,
    pub kind: Kind,
    pub path: Vec<u8>,
    pub link: Option<Vec<u8>>,
    pub content: Content,
}

/// Where an entry's content lies in the file.
#[derive(Clone, Copy, Default)]
pub struct Content {
    pub start: u64,
    pub len: u64,
    pub sum: Option<u32>,
    /// The archive breaks off before its end.
    pub is_cut: bool,
}

impl Member {
    pub fn into_entry(self) -> (Entry, Content) {
        let Header { mode, user, group, modified, .. } = self.header;
        let mut entry = Entry {
            kind: self.kind,
            size: Some(self.content.len),
            packed: Some(self.content.len),
            modified: Some(Time(modified as i64)),
            mode: Some((mode & 0o777) as u16),
            owner: Owner { user, group },
            ..Entry::default()
        };
        if (user != 0 || group != 0) && !crate::disk::is_current_user(user.into()) {
            entry.extras.insert(Extra::Owner);
        }
        if mode & 0o7000 != 0 {
            entry.extras.insert(Extra::SpecialBits);
        }
        names::set_raw(&mut entry, &self.path, self.link.as_deref(), Separator::Slash);
        (entry, self.content)
    }
}

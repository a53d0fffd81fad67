//! An entry as a cpio stores it.

use super::header::Header;
use crate::format::{names, rights};
use crate::model::entry::{Entry, Kind, Owner, Separator, Time};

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
            ..Entry::default()
        };
        rights::set_mode(&mut entry, mode);
        rights::set_owner(&mut entry, Owner { user, group });
        names::set_raw(&mut entry, &self.path, self.link.as_deref(), Separator::Slash);
        (entry, self.content)
    }
}

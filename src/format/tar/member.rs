//! What the headers of one entry mean, taken together.

use super::blocks::Blocks;
use super::head::{Extension, Head};
use super::header::{self, Dialect, Header, flag, is_header, padding, until_nul};
use super::pax::{Charset, Setting, Values};
use super::sparse::{self, Map};
use crate::format::names;
use crate::model::entry::{Entry, Extra, Kind, Method, Owner, Separator, Time};
use crate::model::error::{Damage, Result};
use crate::model::limits::{self, Limit};

/// Longer names end the reading. One that is only past [`limits::PATH_BYTES`] costs no more than its own entry.
const LONGEST_NAME: usize = 16 * limits::PATH_BYTES;

/// How the stored bytes of an entry become its content.
pub enum Layout {
    Plain(Map),
    Sparse(Map),
    /// They are the rest of a file that began on another volume.
    Continued,
    /// By a version of GNU's sparse format that is later than 1.
    UnknownSparse,
}

/// An entry as the tar stores it.
pub struct Member {
    pub head: Head,
    /// Without its names and its method.
    entry: Entry,
    pub path: Vec<u8>,
    /// Also for a hard link that carries its content, and so counts as a file.
    pub link: Option<Vec<u8>>,
    names_are_unicode: bool,
    pub layout: Layout,
    /// The bytes of content that follow the head, without their padding.
    stored: u64,
    /// Where the next header begins.
    pub end: u64,
}

impl Member {
    /// Reads on from `header` to the first byte of the content.
    pub fn read(extensions: Vec<Extension>, header: Header, globals: &mut Values, blocks: &mut Blocks) -> Result<Self> {
        let mut head = Head { extensions, header, map: Vec::new() };
        let mut own = Values::default();
        for extension in head.extensions.iter().filter(|extension| extension.is_pax()) {
            own.read(&extension.data)?;
        }
        let continued = globals.continued.take().or(own.continued.take());
        let is_continued = continued.is_some() || head.header.flag() == flag::CONTINUED;

        let recorded_path = continued.as_ref().or(own.sparse.name.as_ref()).or(own.path.or(&globals.path).get());
        let path = name(recorded_path, &head, flag::LONG_NAME)?.unwrap_or_else(|| head.header.path());
        let recorded_link = own.link.or(&globals.link).get();
        let mut link = None;
        if matches!(head.header.flag(), flag::HARD_LINK | flag::SYMLINK) {
            let in_header = || head.header.text(header::LINK).to_vec();
            link = Some(name(recorded_link, &head, flag::LONG_LINK)?.unwrap_or_else(in_header));
        }
        let records_are_utf8 = own.charset.or(&globals.charset).get() != Some(&Charset::Unknown);
        let is_unicode = |name: &[u8], record: Option<&Vec<u8>>| {
            name.is_ascii() || (record.is_some() && records_are_utf8 && str::from_utf8(name).is_ok())
        };
        let names_are_unicode =
            is_unicode(&path, recorded_path) && link.as_ref().is_none_or(|link| is_unicode(link, recorded_link));

        // POSIX has a field ignored where a record overrides it, so it need not be valid.
        let size = own.size.or(&globals.size).get().copied().map_or_else(|| head.header.size(), Ok)?;
        let (kind, mut stored) = kind_and_stored(&head.header, &path, size, blocks)?;
        let after = padding(stored).len() as u64;
        let mut entry = describe(&head, kind, &own, globals);
        let layout = match kind {
            Kind::File if is_continued => Layout::Continued,
            Kind::File => file_layout(&mut head, own, &mut stored, blocks)?,
            _ => Layout::Plain(Map::default()),
        };
        entry.size = Some(match &layout {
            Layout::Plain(map) | Layout::Sparse(map) => map.size,
            Layout::Continued | Layout::UnknownSparse => stored,
        });
        let end = stored.checked_add(after).and_then(|len| len.checked_add(blocks.position())).ok_or(Damage::Header)?;
        Ok(Self { head, entry, path, link, names_are_unicode, layout, stored, end })
    }

    /// `method` is that of the compression around the tar.
    pub fn to_entry(&self, method: Method) -> Entry {
        let mut entry = self.entry.clone();
        entry.packed = (method == Method::Stored).then_some(self.stored);
        entry.method = match self.layout {
            Layout::Sparse(_) => Method::Sparse,
            _ => method,
        };
        let link = if entry.kind == Kind::File { None } else { self.link.as_deref() };
        names::set_raw(&mut entry, &self.path, link, Separator::Slash);
        if self.names_are_unicode {
            entry.legacy = None;
        }
        entry
    }
}

/// A name that stands in for the header's: that of a pax record, or else one of GNU's long ones.
fn name(recorded: Option<&Vec<u8>>, head: &Head, long_flag: u8) -> Result<Option<Vec<u8>>> {
    let long = head.extensions.iter().rfind(|extension| extension.header.flag() == long_flag);
    match recorded.map(Vec::as_slice).or(long.map(|extension| until_nul(&extension.data))) {
        Some(name) if name.len() > LONGEST_NAME => Err(Limit::PathBytes.into()),
        name => Ok(name.map(<[u8]>::to_vec)),
    }
}

/// What an entry is, and how much content follows it. For some, writers state a `size` with or without content, so
/// only the next block can tell.
fn kind_and_stored(header: &Header, path: &[u8], size: u64, blocks: &mut Blocks) -> Result<(Kind, u64)> {
    let mut has_content = || -> Result<bool> {
        if size == 0 {
            return Ok(false);
        }
        let next = blocks.peek()?;
        Ok(!is_header(next) && next.iter().any(|byte| *byte != 0))
    };
    Ok(match header.flag() {
        // "pax Header Block" lets a hard link carry its content. It then needs no other entry.
        flag::HARD_LINK if header.dialect() == Dialect::Ustar && has_content()? => (Kind::File, size),
        // "ustar Interchange Format": no content is stored for these, whatever their size.
        flag::HARD_LINK => (Kind::HardLink, 0),
        flag::SYMLINK => (Kind::Symlink, 0),
        flag::CHARACTER_DEVICE | flag::BLOCK_DEVICE | flag::PIPE => (Kind::Special, 0),
        flag::FOLDER => (Kind::Dir, 0),
        flag::LISTED_FOLDER => (Kind::Dir, size),
        // tar(5), "Old-Style Archive Format": a slash at the end marks a folder.
        flag::OLD_FILE | flag::FILE if path.ends_with(b"/") && !has_content()? => (Kind::Dir, 0),
        _ => (Kind::File, size),
    })
}

/// Reads the map of a sparse file into `head`, and takes what was part of the content off `stored`.
fn file_layout(head: &mut Head, own: Values, stored: &mut u64, blocks: &mut Blocks) -> Result<Layout> {
    let recorded = own.sparse;
    let (extents, size) = match recorded.version {
        _ if head.header.flag() == flag::SPARSE => {
            let (extents, size) = sparse::read_header_map(&head.header, blocks, &mut head.map)?;
            (extents, Some(size))
        }
        0 if recorded.size.is_none() && recorded.extents.is_empty() => {
            return Ok(Layout::Plain(Map::without_holes(*stored)));
        }
        0 => (recorded.extents, recorded.size),
        1 => {
            let extents = sparse::read_leading_map(blocks, &mut head.map)?;
            *stored = stored.checked_sub(head.map.len() as u64).ok_or(Damage::Header)?;
            (extents, recorded.size)
        }
        _ => return Ok(Layout::UnknownSparse),
    };
    Map::checked(extents, size, *stored).map(Layout::Sparse)
}

/// The date, the mode, the owner, and what else is recorded.
fn describe(head: &Head, kind: Kind, own: &Values, globals: &Values) -> Entry {
    let header = &head.header;
    let id =
        |record: &Setting<u64>, field| record.get().map(|id| i128::from(*id)).or(header.number(field)).unwrap_or(0);
    let user = id(own.user.or(&globals.user), header::USER);
    let group = id(own.group.or(&globals.group), header::GROUP);
    let is_named = |record: &Setting<()>, field| match record {
        Setting::Unset => header.dialect() != Dialect::V7 && !matches!(header.text(field), b"" | b"root"),
        record => record.is_set(),
    };
    let has_owner_name = is_named(own.user_name.or(&globals.user_name), header::USER_NAME)
        || is_named(own.group_name.or(&globals.group_name), header::GROUP_NAME);
    let has_access_list = head.extensions.iter().any(|extension| extension.header.flag() == flag::SOLARIS_ACCESS_LIST);
    let time_in_header = || header.number(header::MODIFIED)?.try_into().ok().map(Time);
    let mode = header.number(header::MODE);

    let mut entry = Entry {
        kind,
        modified: own.modified.or(&globals.modified).get().copied().or_else(time_in_header),
        // Every tar records a mode, so 000 is meant.
        mode: mode.map(|mode| (mode & 0o777) as u16),
        owner: Owner { user: user as u32, group: group as u32 },
        ..Entry::default()
    };
    if (user != 0 || group != 0 || has_owner_name) && !crate::disk::is_current_user(user as u64) {
        entry.extras.insert(Extra::Owner);
    }
    if mode.is_some_and(|mode| mode & 0o7000 != 0) {
        entry.extras.insert(Extra::SpecialBits);
    }
    if own.has_attributes || globals.has_attributes || has_access_list {
        entry.extras.insert(Extra::Attributes);
    }
    if own.comment.or(&globals.comment).is_set() {
        entry.extras.insert(Extra::Comment);
    }
    entry
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::format::tar::walk::{Item, Walk};
    use crate::runtime::progress::Control;

    /// Those of a file that another library wrote.
    fn extras(prepare: fn(&mut tar::Header), records: &[(&str, &str)]) -> Vec<Extra> {
        let mut builder = tar::Builder::new(Vec::new());
        let mut header = tar::Header::new_ustar();
        header.set_size(0);
        prepare(&mut header);
        builder.append_pax_extensions(records.iter().map(|(keyword, value)| (*keyword, value.as_bytes()))).unwrap();
        builder.append_data(&mut header, "a", &[][..]).unwrap();
        let bytes = builder.into_inner().unwrap();
        let mut source: &mut dyn std::io::BufRead = &mut &bytes[..];
        let Ok(Some(Item::Member(member))) = Walk::new(&mut source, &Control::default()).next() else { panic!() };
        Extra::ALL.into_iter().filter(|extra| member.entry.extras.contains(*extra)).collect()
    }

    #[test]
    fn what_an_entry_cannot_hold_is_noticed() {
        assert_eq!(extras(|header| header.set_mode(0o755), &[("atime", "1")]), []);
        assert_eq!(extras(|header| header.set_mode(0o1777), &[]), [Extra::SpecialBits]);
        assert_eq!(extras(|header| header.set_gid(33), &[]), [Extra::Owner]);
        assert_eq!(extras(|header| header.set_username("bob").unwrap(), &[]), [Extra::Owner]);
        assert_eq!(extras(|header| header.set_username("bob").unwrap(), &[("uname", "")]), []);
        assert_eq!(extras(|_| {}, &[("uid", "3000000"), ("comment", "hi")]), [Extra::Owner, Extra::Comment]);
        for keyword in ["SCHILY.xattr.user.a", "LIBARCHIVE.xattr.user.a", "SCHILY.acl.access", "SCHILY.fflags"] {
            assert_eq!(extras(|_| {}, &[(keyword, "")]), [Extra::Attributes]);
        }
    }
}

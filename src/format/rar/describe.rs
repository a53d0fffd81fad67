//! Turns a rar's headers into entries. Quoted headings are those of "RAR 5.0 archive format".

use std::borrow::Cow;

use rars::{Archive, ArchiveMember, AttrSource, rar15_40, rar50};

use super::records::{RecordReader, Records};
use super::volume::Volume;
use crate::disk::Input;
use crate::format::names;
use crate::model::coverage::Integrity;
use crate::model::entry::{Entry, Extra, Kind, Method, Separator};
use crate::model::error::{Cause, Damage, Result};
use crate::runtime::progress::Control;

// Windows' file attributes.
const READ_ONLY: u64 = 0x01;
const HIDDEN_OR_SYSTEM: u64 = 0x06;

// "File system redirection record".
const UNIX_SYMLINK: u64 = 1;
const WINDOWS_SYMLINK: u64 = 2;
const WINDOWS_JUNCTION: u64 = 3;
const HARD_LINK: u64 = 4;
const FILE_COPY: u64 = 5;

/// "File hash record": the only kind of hash so far.
const BLAKE2SP: u64 = 0;
/// rar 2's block for the owner, access lists or streams of the file before it.
const OLD_SUB_BLOCK: u8 = 0x77;

/// Where the header of one fragment of an entry lies.
#[derive(Clone, Copy)]
pub struct Fragment {
    pub volume: usize,
    pub block: usize,
}

/// Entries with equal locks were encrypted in one go, and so with one password.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Lock {
    /// "File encryption record": a value that shows whether a password is right.
    CheckValue([u8; 12]),
    /// Only the content's checksum shows it.
    Salt([u8; 8]),
    Unknown,
}

/// What reading needs to know about an entry.
pub struct Member {
    pub fragments: Vec<Fragment>,
    pub integrity: Integrity,
    pub lock: Lock,
    /// It is a link of some kind, with no content of its own.
    pub is_redirection: bool,
    /// It builds on the entries before it.
    pub is_solid: bool,
}

#[derive(Default)]
pub struct Catalogue {
    pub entries: Vec<Entry>,
    pub members: Vec<Member>,
    /// The data of blocks whose type is unknown.
    pub unknown_bytes: u64,
    /// The last entry goes on in the next volume.
    is_split: bool,
}

impl Catalogue {
    pub fn of(input: &Input, volumes: &[Volume], password: Option<&[u8]>, control: &Control) -> Result<Self> {
        let mut catalogue = Self::default();
        for (number, volume) in volumes.iter().enumerate() {
            let headers = volume.archive.members();
            match &volume.archive {
                Archive::Rar50Plus(archive) => {
                    let records = RecordReader::new(input, volume.range.start, volume.start, password, control)?;
                    catalogue.add_rar5(number, archive, headers, &records)?;
                }
                Archive::Rar15To40(archive) => catalogue.add_rar4(number, archive, headers)?,
                _ => return Err(Damage::Header.into()),
            }
        }
        Ok(catalogue)
    }

    /// `headers` has the part of each file header that all versions share.
    fn add_rar5(
        &mut self,
        volume: usize,
        archive: &rar50::Archive,
        mut headers: impl Iterator<Item = ArchiveMember>,
        records: &RecordReader,
    ) -> Result<()> {
        for (block, content) in archive.blocks.iter().enumerate() {
            match content {
                rar50::Block::File(file) => {
                    let header = headers.next().ok_or(Damage::Header)?;
                    let mut entry = common_entry(&header);
                    describe_rar5(&mut entry, file, &records.read(&file.block)?, header.meta.attr_source());
                    let check_value = file.encryption.as_ref().and_then(|encryption| encryption.check_value);
                    let lock = check_value.map_or(Lock::Unknown, Lock::CheckValue);
                    self.add(&header, Fragment { volume, block }, entry, rar5_integrity(file), lock)?;
                }
                rar50::Block::Service(service) => self.add_service(&service.name),
                rar50::Block::Unknown(unknown) => self.unknown_bytes += unknown.data_range.len() as u64,
                _ => {}
            }
        }
        Ok(())
    }

    fn add_rar4(
        &mut self,
        volume: usize,
        archive: &rar15_40::Archive,
        mut headers: impl Iterator<Item = ArchiveMember>,
    ) -> Result<()> {
        for (block, content) in archive.blocks.iter().enumerate() {
            match content {
                rar15_40::Block::File(file) => {
                    let header = headers.next().ok_or(Damage::Header)?;
                    let mut entry = common_entry(&header);
                    // The name of an older version of a file has its `;1` already.
                    match str::from_utf8(&file.name) {
                        Ok(name) if header.name_is_unicode() => {
                            names::set_path(&mut entry, name, Separator::SlashOrBackslash);
                        }
                        _ => names::set_raw(&mut entry, &file.name, None, Separator::SlashOrBackslash),
                    }
                    if file.has_file_comment() {
                        entry.extras.insert(Extra::Comment);
                    }
                    let lock = file.salt.map_or(Lock::Unknown, Lock::Salt);
                    self.add(&header, Fragment { volume, block }, entry, Integrity::Checked, lock)?;
                }
                rar15_40::Block::NewSub(service) => self.add_service(&service.file.name),
                rar15_40::Block::Unknown(unknown) if unknown.head_type == OLD_SUB_BLOCK => {
                    self.add_extra(Extra::Attributes);
                }
                rar15_40::Block::Unknown(unknown) => self.unknown_bytes += unknown.add_size.unwrap_or(0),
                _ => {}
            }
        }
        Ok(())
    }

    /// "File header and service header": only the last fragment of a split file has the checksum of its content, and
    /// only it is sure to have its size.
    fn add(
        &mut self,
        header: &ArchiveMember,
        fragment: Fragment,
        entry: Entry,
        integrity: Integrity,
        lock: Lock,
    ) -> Result<()> {
        let was_split = std::mem::replace(&mut self.is_split, header.meta.is_split_after);
        if was_split != header.meta.is_split_before {
            return Err(if self.entries.is_empty() { Cause::MissingPart.into() } else { Damage::Header.into() });
        }
        match (self.entries.last_mut(), self.members.last_mut()) {
            (Some(whole), Some(member)) if was_split => {
                whole.size = entry.size;
                whole.packed = whole.packed.map(|packed| packed.saturating_add(header.meta.packed_size));
                member.integrity = integrity;
                member.fragments.push(fragment);
            }
            _ => {
                self.entries.push(entry);
                self.members.push(Member {
                    fragments: vec![fragment],
                    integrity,
                    lock,
                    is_redirection: header.meta.is_redirection,
                    is_solid: header.is_solid(),
                });
            }
        }
        Ok(())
    }

    /// A service header after a file belongs to that file, unless it is the index for quick opening, the recovery
    /// record or the signature of the whole archive.
    fn add_service(&mut self, name: &[u8]) {
        match name {
            b"QO" | b"RR" | b"AV" => {}
            b"CMT" => self.add_extra(Extra::Comment),
            b"UOW" => self.add_extra(Extra::Owner),
            _ => self.add_extra(Extra::Attributes),
        }
    }

    fn add_extra(&mut self, extra: Extra) {
        if let Some(entry) = self.entries.last_mut() {
            entry.extras.insert(extra);
        }
    }
}

/// All but the name and the link.
fn common_entry(header: &ArchiveMember) -> Entry {
    let meta = &header.meta;
    let mut entry = Entry {
        kind: if meta.is_directory { Kind::Dir } else { Kind::File },
        size: Some(if meta.is_directory { 0 } else { meta.unpacked_size }),
        packed: Some(meta.packed_size),
        modified: meta.modification_time().map(Into::into),
        method: if meta.is_stored { Method::Stored } else { Method::Named(&"RAR") },
        encrypted: meta.is_encrypted && !meta.is_directory && !meta.is_redirection,
        ..Entry::default()
    };
    match meta.attr_source() {
        AttrSource::Unix => entry.set_unix_mode(meta.file_attr as u32),
        AttrSource::Dos => {
            if meta.file_attr & READ_ONLY != 0 && !meta.is_directory {
                entry.mode = Some(0o444);
            }
            if meta.file_attr & HIDDEN_OR_SYSTEM != 0 {
                entry.extras.insert(Extra::Attributes);
            }
        }
        _ => {}
    }
    entry
}

fn describe_rar5(entry: &mut Entry, file: &rar50::FileHeader, records: &Records, host: AttrSource) {
    // "File header and service header", Name: the bytes of a Unix name that are no UTF-8 are kept as private characters.
    let stored = |name| if host == AttrSource::Unix { rars::filename::decode_rar50(name) } else { Cow::Borrowed(name) };
    let mut name = stored(&file.name).into_owned();
    if let Some(version) = records.version {
        // As rar itself shows it.
        name.extend(format!(";{version}").bytes());
    }
    if records.has_owner {
        entry.extras.insert(Extra::Owner);
    }
    let mut target = None;
    if let Some(link) = &file.redirection {
        entry.size = Some(0);
        entry.kind = match link.redirection_type {
            UNIX_SYMLINK | WINDOWS_SYMLINK | WINDOWS_JUNCTION => Kind::Symlink,
            HARD_LINK => Kind::HardLink,
            FILE_COPY => Kind::Copy,
            _ => Kind::File,
        };
        // Names always have `/`, but a target from Windows may have `\`. One that begins with `\??\` stays absolute.
        let is_windows = host == AttrSource::Dos || matches!(link.redirection_type, WINDOWS_SYMLINK | WINDOWS_JUNCTION);
        let divided = |byte: &u8| if is_windows && *byte == b'\\' { b'/' } else { *byte };
        target = (entry.kind != Kind::File).then(|| stored(&link.target_name).iter().map(divided).collect::<Vec<_>>());
    }
    match (str::from_utf8(&name), target.as_deref().map(str::from_utf8).transpose()) {
        (Ok(name), Ok(target)) => {
            names::set_path(entry, name, Separator::Slash);
            entry.link = target.map(Into::into);
        }
        _ => names::set_raw(entry, &name, target.as_deref(), Separator::Slash),
    }
}

/// Both the CRC-32 and the hash are optional. What has no content is covered by its header's checksum.
fn rar5_integrity(file: &rar50::FileHeader) -> Integrity {
    let has_no_content = file.is_directory() || file.is_redirection() || file.known_unpacked_size() == Some(0);
    let has_hash = file.hash.as_ref().is_some_and(|hash| hash.hash_type == BLAKE2SP);
    if has_no_content || has_hash || file.data_crc32.is_some() { Integrity::Checked } else { Integrity::Unchecked }
}

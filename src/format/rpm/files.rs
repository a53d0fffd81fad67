//! Makes entries of the header's list of files, which is one tag for each property.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use super::header::{Header, tag};
use crate::format::digest::{Algorithm, Digest};
use crate::format::{cpio, names, rights};
use crate::model::encoding::Encoding;
use crate::model::entry::{Entry, Extra, Kind, Method, Separator, Time};
use crate::model::error::{Damage, Result};
use crate::model::limits::{self, Limit};
use crate::runtime::progress::Control;

/// The flag of a file that the package owns but does not hold, such as a log.
const GHOST: u64 = 1 << 6;

pub struct Files {
    /// In the order of rpm's payloads, where files with several names come last.
    pub entries: Arc<Vec<Entry>>,
    pub encoding: Option<Encoding>,
    pub inodes: Vec<Inode>,
    /// For each file in the header's order, its place in `inodes`. A ghost has none.
    pub inode_of: Vec<Option<usize>>,
    /// The header's number for each path, as [`relative`] gives it.
    pub numbers: HashMap<Vec<u8>, usize>,
}

/// A file, folder or link, with all its names.
pub struct Inode {
    /// The first has the content, and the others are hard links to it.
    pub entries: Range<usize>,
    pub digest: Option<Digest>,
    /// The header's number of the last name, under which a stripped cpio holds the content.
    pub last_number: usize,
    /// The length of that content. A symlink's is its target.
    pub stored_len: u64,
}

/// A path without the `/` of the header or the `./` of the payload.
pub fn relative(mut path: &[u8]) -> &[u8] {
    while let [b'/', rest @ ..] | [b'.', b'/', rest @ ..] = path {
        path = rest;
    }
    if path.is_empty() { b"." } else { path }
}

impl Files {
    pub fn of(header: &Header, method: Method, chosen: Option<Encoding>, control: &Control) -> Result<Self> {
        let columns = Columns::of(header)?;
        let mut entries = Vec::new();
        let mut inodes = Vec::new();
        let mut inode_of = vec![None; columns.paths.len()];
        let mut link_bytes = 0usize;
        for numbers in columns.names_of_each_inode() {
            control.checkpoint()?;
            let first = numbers[0];
            // Every hard link repeats the first path.
            link_bytes = link_bytes.saturating_add(columns.paths[first].len().saturating_mul(numbers.len()));
            if link_bytes > limits::NAME_BYTES {
                return Err(Limit::NameBytes.into());
            }
            let start = entries.len();
            for &number in &numbers {
                inode_of[number] = Some(inodes.len());
                entries.push(Entry { method, ..columns.describe(number, first) });
            }
            inodes.push(Inode {
                entries: start..entries.len(),
                digest: columns.digest(first),
                last_number: numbers[numbers.len() - 1],
                stored_len: if matches!(columns.kind(first), Kind::File | Kind::Symlink) {
                    columns.sizes[first]
                } else {
                    0
                },
            });
        }
        let encoding = names::settle(&mut entries, chosen);
        let numbers = columns.paths.into_iter().zip(0..).collect();
        Ok(Self { entries: Arc::new(entries), encoding, inodes, inode_of, numbers })
    }
}

/// `sizes` and `modes` have a value for each path. The others may be shorter.
struct Columns<'a> {
    paths: Vec<Vec<u8>>,
    sizes: Vec<u64>,
    modes: Vec<u64>,
    times: Vec<u64>,
    flags: Vec<u64>,
    devices: Vec<u64>,
    inodes: Vec<u64>,
    targets: Vec<&'a [u8]>,
    users: Vec<&'a [u8]>,
    groups: Vec<&'a [u8]>,
    capabilities: Vec<&'a [u8]>,
    digests: Vec<&'a [u8]>,
    algorithm: Option<Algorithm>,
}

impl<'a> Columns<'a> {
    fn of(header: &'a Header) -> Result<Self> {
        let long_sizes = header.numbers(tag::LONG_SIZES)?;
        let columns = Self {
            paths: paths(header)?,
            sizes: if long_sizes.is_empty() { header.numbers(tag::SIZES)? } else { long_sizes },
            modes: header.numbers(tag::MODES)?,
            times: header.numbers(tag::TIMES)?,
            flags: header.numbers(tag::FLAGS)?,
            devices: header.numbers(tag::DEVICES)?,
            inodes: header.numbers(tag::INODES)?,
            targets: header.strings(tag::LINK_TARGETS)?,
            users: header.strings(tag::USERS)?,
            groups: header.strings(tag::GROUPS)?,
            capabilities: header.strings(tag::CAPABILITIES)?,
            digests: header.strings(tag::DIGESTS)?,
            algorithm: header.algorithm(tag::DIGEST_ALGORITHM, Algorithm::Md5)?,
        };
        let count = columns.paths.len();
        if columns.sizes.len() == count && columns.modes.len() == count {
            Ok(columns)
        } else {
            Err(Damage::Index.into())
        }
    }

    fn kind(&self, number: usize) -> Kind {
        cpio::header::kind_of(self.modes[number] as u32).unwrap_or(Kind::Special)
    }

    fn digest(&self, number: usize) -> Option<Digest> {
        let digits = self.digests.get(number).filter(|_| self.kind(number) == Kind::File)?;
        Digest::from_hex(self.algorithm?, digits)
    }

    /// Some writers give all files one inode, so size and digest must agree too.
    fn names_of_each_inode(&self) -> Vec<Vec<usize>> {
        let mut all: Vec<Vec<usize>> = Vec::new();
        let mut places = HashMap::new();
        for number in 0..self.paths.len() {
            if self.flags.get(number).is_some_and(|flags| flags & GHOST != 0) {
                continue;
            }
            let mut place = all.len();
            if let Some(inode @ 1..) = self.inodes.get(number)
                && self.kind(number) == Kind::File
            {
                let identity = (self.devices.get(number), inode, self.sizes[number], self.digests.get(number));
                place = *places.entry(identity).or_insert(place);
            }
            match all.get_mut(place) {
                Some(names) => names.push(number),
                None => all.push(vec![number]),
            }
        }
        all.sort_by_key(|names| names.len() > 1);
        all
    }

    /// `first` is the number of the file's first name.
    fn describe(&self, number: usize, first: usize) -> Entry {
        let kind = if number == first { self.kind(number) } else { Kind::HardLink };
        let mut entry = Entry {
            kind,
            size: Some(if kind == Kind::File { self.sizes[number] } else { 0 }),
            modified: self.times.get(number).map(|seconds| Time(*seconds as i64)),
            ..Entry::default()
        };
        rights::set_mode(&mut entry, self.modes[number] as u32);
        let text = |column: &[&'a [u8]]| column.get(number).copied().unwrap_or_default();
        if [text(&self.users), text(&self.groups)].iter().any(|name| !matches!(*name, b"" | b"root")) {
            entry.extras.insert(Extra::Owner);
        }
        if !text(&self.capabilities).is_empty() {
            entry.extras.insert(Extra::Attributes);
        }
        let link = match kind {
            Kind::Symlink => Some(text(&self.targets)),
            Kind::HardLink => Some(&self.paths[first][..]),
            _ => None,
        };
        names::set_raw(&mut entry, &self.paths[number], link, Separator::Slash);
        entry
    }
}

fn paths(header: &Header) -> Result<Vec<Vec<u8>>> {
    let names = header.strings(tag::NAMES)?;
    if names.is_empty() {
        return within_limits(header.strings(tag::OLD_PATHS)?.into_iter().map(|path| Ok(path.to_vec())));
    }
    let folders = header.strings(tag::FOLDERS)?;
    let folder_numbers = header.numbers(tag::FOLDER_NUMBERS)?;
    within_limits(names.iter().enumerate().map(|(number, name)| {
        let folder = folder_numbers.get(number).and_then(|folder| folders.get(*folder as usize));
        Ok([*folder.ok_or(Damage::Index)?, name].concat())
    }))
}

fn within_limits(paths: impl Iterator<Item = Result<Vec<u8>>>) -> Result<Vec<Vec<u8>>> {
    let mut name_bytes = 0;
    let mut all = Vec::new();
    for path in paths {
        let path = path?;
        name_bytes += path.len();
        if name_bytes > limits::NAME_BYTES {
            return Err(Limit::NameBytes.into());
        }
        all.push(relative(&path).to_vec());
    }
    Ok(all)
}

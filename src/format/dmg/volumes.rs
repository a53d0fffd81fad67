//! Finds the volumes on a disk, and opens those that can be read.

use std::ops::Range;

use super::fields::Fields;
use super::tree::Tree;
use super::{apfs, hfs, listing, partitions};
use crate::disk::Input;
use crate::format::reader::Opened;
use crate::model::coverage::{Anomaly, Purpose};
use crate::model::error::{Damage, Error, Result};
use crate::model::limits::Limit;
use crate::model::unreadable::{Feature, ForeignFormat};
use crate::runtime::progress::Control;

pub const MORE_THAN_FILES: Anomaly = Anomaly::MoreThanFiles(Purpose::Disk);
/// Reaches past the marks of all the file systems.
const HEAD: usize = 1536;

/// Where other systems' boot sectors have their marks, and what they are called.
const FOREIGN: [(usize, &[u8], &str); 4] =
    [(3, b"EXFAT   ", "exFAT"), (3, b"NTFS    ", "NTFS"), (54, b"FAT1", "FAT"), (82, b"FAT32", "FAT")];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FileSystem {
    HfsPlus,
    Apfs,
    ClassicHfs,
    Foreign(&'static str),
}

impl FileSystem {
    pub fn of(head: &[u8]) -> Option<Self> {
        if apfs::has_mark(head) {
            return Some(Self::Apfs);
        }
        let foreign = || FOREIGN.iter().find(|(at, mark, _)| head.has(*at, mark)).map(|(.., name)| Self::Foreign(name));
        hfs::kind(head).or_else(foreign)
    }
}

struct Partition {
    range: Range<u64>,
    file_system: Option<FileSystem>,
}

impl Partition {
    fn is_readable(&self) -> bool {
        matches!(self.file_system, Some(FileSystem::HfsPlus | FileSystem::Apfs))
    }
}

/// What is on a disk.
pub struct Volumes {
    disk: Input,
    partitions: Vec<Partition>,
}

impl Volumes {
    /// A disk with no partitions is one volume.
    pub fn on(disk: &Input, control: &Control) -> Result<Self> {
        let whole = Self::at(disk, std::iter::once(0..disk.len()).collect(), control)?;
        if whole.has_known() { Ok(whole) } else { Self::at(disk, partitions::of(disk, control)?, control) }
    }

    pub fn at(disk: &Input, mut ranges: Vec<Range<u64>>, control: &Control) -> Result<Self> {
        if ranges.len() > partitions::MOST {
            return Err(Limit::Entries.into());
        }
        ranges.sort_by_key(|range| range.start);
        let mut partitions = Vec::new();
        for range in ranges {
            let file_system = FileSystem::of(&disk.slice(range.clone()).bytes(0, HEAD, control)?);
            partitions.push(Partition { range, file_system });
        }
        Ok(Self { disk: disk.clone(), partitions })
    }

    pub fn has_known(&self) -> bool {
        self.partitions.iter().any(|partition| partition.file_system.is_some())
    }

    pub fn has_readable(&self) -> bool {
        self.partitions.iter().any(Partition::is_readable)
    }

    /// Whether one has a file system of the Mac, readable or not.
    pub fn has_apples(&self) -> bool {
        self.has_readable() || self.partitions.iter().any(|it| it.file_system == Some(FileSystem::ClassicHfs))
    }

    pub fn open(&self, control: &Control) -> Result<Opened> {
        let mut trees: Vec<Result<Tree>> = Vec::new();
        let mut taken = 0;
        for Partition { range, file_system } in self.partitions.iter().filter(|it| it.is_readable()) {
            if range.start < taken {
                return Err(Limit::Overlap.into());
            }
            taken = range.end;
            let volume = self.disk.slice(range.clone());
            match file_system {
                Some(FileSystem::Apfs) => match apfs::read(&volume, control) {
                    Ok(found) => trees.extend(found),
                    Err(error) => trees.push(Err(error)),
                },
                _ => trees.push(hfs::read(&volume, control)),
            }
        }
        control.checkpoint()?;
        let mut problems: Vec<Error> = trees.iter().filter_map(|tree| tree.as_ref().err().cloned()).collect();
        let trees: Vec<_> = trees.into_iter().flatten().collect();
        if trees.is_empty() {
            return Err(problems.into_iter().next().unwrap_or_else(|| self.unsupported().into()));
        }
        if self.partitions.iter().any(|partition| partition.range.start >= self.disk.len()) {
            problems.push(Damage::CutShort.into());
        }
        let anomalies = if self.partitions.iter().all(Partition::is_readable) { vec![] } else { vec![MORE_THAN_FILES] };
        listing::open(trees, anomalies, problems, control)
    }

    /// Names the largest volume, and so not the small one that a computer starts from.
    fn unsupported(&self) -> Feature {
        let known = self.partitions.iter().filter(|partition| partition.file_system.is_some());
        Feature::Format(match known.max_by_key(|it| it.range.end - it.range.start).and_then(|it| it.file_system) {
            Some(FileSystem::ClassicHfs) => ForeignFormat::Needs { name: "Mac OS Standard (HFS)", program: "hfsutils" },
            Some(FileSystem::Foreign(name)) => ForeignFormat::Needs { name, program: "Finder (macOS)" },
            _ => ForeignFormat::UnknownFileSystem,
        })
    }
}

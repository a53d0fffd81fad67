//! AppImage, for reading only: a Linux program that mounts the file system that it carries. Nothing is run.
//!
//! By the AppImage specification, type 1 is an ISO 9660 image with the program in its unused first sectors, and type 2
//! is the program followed by a SquashFS image.

mod elf;

use super::container::{Abilities, Confidence, Container, Info, Probe};
use super::reader::{OpenOptions, Opened};
use super::{iso, squashfs};
use crate::codec::Names;
use crate::model::coverage::{Anomaly, Purpose};
use crate::model::error::{Damage, Result};
use crate::model::unreadable::{Feature, ForeignFormat};

/// It lies in the padding of the ELF header. Some AppImages have it wiped, since it confuses emulators.
const TYPE_2_MARK: &[u8] = b"AI\x02";
const MARK_START: usize = 8;
/// Enough of a file system to recognise it.
const IMAGE_HEAD: usize = 32;
/// A file system that some newer AppImages carry.
const DWARFS_MARK: &[u8] = b"DWARFS";

pub struct AppImageContainer;

static INFO: Info = Info {
    names: Some(Names {
        extensions: &["AppImage"],
        label: "AppImage",
        mime_types: &["application/vnd.appimage", "application/x-iso9660-appimage"],
    }),
    abilities: Abilities::NONE,
};

enum Carried {
    Iso,
    Squashfs {
        start: u64,
    },
    Dwarfs,
    /// The mark promises a file system that is not there.
    Missing(Damage),
}

fn find(probe: &Probe) -> Result<Option<Carried>> {
    if !probe.head.starts_with(elf::MAGIC) {
        return Ok(None);
    }
    let input = probe.input();
    let start = elf::len(&probe.head, input, probe.control)?.unwrap_or(0);
    let head = input.bytes(start, IMAGE_HEAD, probe.control)?;
    Ok(if squashfs::has_mark(&head) {
        Some(Carried::Squashfs { start })
    } else if iso::has_mark(input, probe.control)? {
        Some(Carried::Iso)
    } else if !probe.head.get(MARK_START..).is_some_and(|rest| rest.starts_with(TYPE_2_MARK)) {
        None
    } else if head.starts_with(DWARFS_MARK) {
        Some(Carried::Dwarfs)
    } else {
        Some(Carried::Missing(if head.len() < IMAGE_HEAD { Damage::CutShort } else { Damage::Index }))
    })
}

impl Container for AppImageContainer {
    fn info(&self) -> &'static Info {
        &INFO
    }

    /// It comes before iso in the registry.
    fn bid(&self, probe: &Probe) -> Result<Option<Confidence>> {
        Ok(find(probe)?.map(|_| Confidence::Mark))
    }

    fn open(&self, probe: &Probe, options: &OpenOptions) -> Result<Opened> {
        let input = probe.input();
        match find(probe)?.ok_or(Damage::Index)? {
            Carried::Iso => iso::open(input, options, probe.control),
            Carried::Squashfs { start } => {
                let program = vec![Anomaly::MoreThanFiles(Purpose::Running)];
                squashfs::open(&input.slice(start..input.len()), program, options, probe.control)
            }
            Carried::Dwarfs => {
                Err(Feature::Format(ForeignFormat::Needs { name: "DwarFS", program: "dwarfsextract" }).into())
            }
            Carried::Missing(damage) => Err(damage.into()),
        }
    }

    #[cfg(test)]
    fn samples(&self, files: &[(String, Vec<u8>)]) -> Vec<Vec<u8>> {
        let mut program = elf::sample();
        program[MARK_START..][..TYPE_2_MARK.len()].copy_from_slice(TYPE_2_MARK);
        vec![[program, squashfs::samples::image(files)].concat()]
    }
}

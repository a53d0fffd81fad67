//! How a rar is recognised, and how its volumes are found.

use super::MAGIC;
use super::layout::is_volume;
use super::open::open;
use crate::codec::Names;
use crate::disk::Input;
use crate::disk::part_names::{PartName, Scheme};
use crate::format::container::{Abilities, Confidence, Container, Embedded, Info, PossiblePart, Probe, Set, is_among};
use crate::format::{OpenOptions, Opened};
use crate::model::error::{Cause, Result};
use crate::runtime::progress::Control;

/// A self-extractor's program has the magic bytes in it too. This many places are tried.
const FALSE_STARTS: usize = 64;

pub struct RarContainer;

static INFO: Info = Info {
    names: Some(Names {
        extensions: &["rar"],
        label: "rar",
        mime_types: &["application/vnd.rar", "application/x-rar"],
    }),
    abilities: Abilities::NONE,
};

impl Container for RarContainer {
    fn info(&self) -> &'static Info {
        &INFO
    }

    fn bid(&self, probe: &Probe) -> Result<Option<Confidence>> {
        Ok(probe.head.starts_with(MAGIC).then_some(Confidence::Mark))
    }

    fn open(&self, probe: &Probe, options: &OpenOptions) -> Result<Opened> {
        open(probe.input(), 0, options, probe.control)
    }

    fn search(&self, probe: &Probe, stub: &[u8], options: &OpenOptions) -> Result<Option<Embedded>> {
        for start in memchr::memmem::find_iter(stub, MAGIC).take(FALSE_STARTS) {
            match open(probe.input(), start as u64, options, probe.control) {
                Err(error) if matches!(error.cause, Cause::Damaged(_) | Cause::Unsupported(_)) => {}
                opened => return Ok(Some(Embedded { start, opened })),
            }
        }
        Ok(None)
    }

    /// Takes every volume that has the next name. Each says whether another follows, which `open` goes by.
    fn find_parts(&self, part: &PossiblePart) -> Result<Option<Set>> {
        let Some(name @ PartName { scheme: Scheme::RarParts(_) | Scheme::RarOld, .. }) = PartName::of(part.path) else {
            return Ok(None);
        };
        if part.input.bytes(0, MAGIC.len(), part.control)? != MAGIC || !is_volume(part.input, part.control)? {
            return Ok(None);
        }
        let mut parts = Vec::new();
        let missing = loop {
            match name.part(parts.len() as u32 + 1) {
                Ok(path) => parts.push(path),
                Err(missing) => break missing,
            }
        };
        if !is_among(part.path, &parts) {
            return Err(missing);
        }
        Ok(Some(Set { parts, name: name.name_of_whole(), missing_next_part: Some(missing) }))
    }

    fn parts_show_their_end(&self, input: &Input, control: &Control) -> Result<bool> {
        is_volume(input, control)
    }

    #[cfg(test)]
    fn samples(&self, files: &[(String, Vec<u8>)]) -> Vec<Vec<u8>> {
        let versions = [rars::ArchiveVersion::Rar50, rars::ArchiveVersion::Rar40];
        versions.map(|version| super::samples::build(version, files)).into()
    }
}

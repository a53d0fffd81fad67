//! How a 7z is recognised.

use super::open::open;
use super::start::{MAGIC, is_header};
use super::write::SevenZWriter;
use crate::codec::Names;
use crate::format::container::{Abilities, Confidence, Container, Embedded, Info, Probe, Protection};
use crate::format::writer::Writer;
use crate::format::{OpenOptions, Opened};
use crate::model::error::Result;

pub struct SevenZContainer;

static INFO: Info = Info {
    names: Some(Names { extensions: &["7z"], label: "7z", mime_types: &["application/x-7z-compressed"] }),
    abilities: Abilities {
        is_solid: true,
        protection: Protection::ContentAndNames,
        has_methods: true,
        ..Abilities::NONE
    },
};

impl Container for SevenZContainer {
    fn info(&self) -> &'static Info {
        &INFO
    }

    fn bid(&self, probe: &Probe) -> Result<Option<Confidence>> {
        Ok(probe.head.starts_with(MAGIC).then_some(Confidence::Mark))
    }

    fn open(&self, probe: &Probe, options: &OpenOptions) -> Result<Opened> {
        open(probe.input(), 0, probe.name.whole, options, probe.control)
    }

    fn search(&self, probe: &Probe, stub: &[u8], options: &OpenOptions) -> Result<Option<Embedded>> {
        let Some(start) = memchr::memmem::find_iter(stub, MAGIC).find(|at| is_header(&stub[*at..])) else {
            return Ok(None);
        };
        Ok(Some(Embedded {
            start,
            opened: open(probe.input(), start as u64, probe.name.whole, options, probe.control),
        }))
    }

    fn writer(&self) -> Option<&'static dyn Writer> {
        Some(&SevenZWriter)
    }
}

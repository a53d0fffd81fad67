//! Where the content of a file lies, and how it is read.

use std::io::Read;

use super::zisofs;
use crate::disk::{Extent, Input};
use crate::format::separate::Contents;
use crate::model::error::Result;
use crate::model::unreadable::Feature;
use crate::runtime::progress::Control;

#[derive(Clone, Default)]
pub struct Content {
    pub extents: Vec<Extent>,
    pub coding: Coding,
}

#[derive(Clone, Default, PartialEq, Eq)]
pub enum Coding {
    #[default]
    Stored,
    Zisofs,
    Unsupported(Box<Feature>),
}

impl Content {
    /// Joins the extent to the last one where it can.
    pub fn push(&mut self, extent: Extent) {
        match (self.extents.last_mut(), extent) {
            _ if extent.len() == 0 => {}
            (Some(Extent::At { start, len }), Extent::At { start: next, len: more }) if *start + *len == next => {
                *len += more;
            }
            (Some(Extent::Zeros { len }), Extent::Zeros { len: more }) => *len += more,
            _ => self.extents.push(extent),
        }
    }

    pub fn len(&self) -> u64 {
        self.extents.iter().map(|extent| extent.len()).sum()
    }

    /// The bytes that it takes up in the image.
    pub fn stored_len(&self) -> u64 {
        self.extents.iter().filter(|extent| matches!(extent, Extent::At { .. })).map(|extent| extent.len()).sum()
    }

    /// Its first byte in the image, by which other trees know the same file.
    pub fn start(&self) -> Option<u64> {
        self.extents.iter().find_map(|extent| match extent {
            Extent::At { start, .. } => Some(*start),
            Extent::Zeros { .. } => None,
        })
    }

    /// The bytes as they are stored.
    pub fn within(&self, image: &Input) -> Input {
        image.joined(self.extents.iter().copied())
    }
}

pub struct Files {
    pub input: Input,
    /// One for each entry.
    pub contents: Vec<Content>,
}

impl Contents for Files {
    fn open(&self, index: usize, control: &Control) -> Result<Box<dyn Read + Send + '_>> {
        let content = &self.contents[index];
        let stored = content.within(&self.input);
        match &content.coding {
            Coding::Stored => Ok(Box::new(stored.reader(0..stored.len(), control))),
            Coding::Zisofs => Ok(Box::new(zisofs::Reader::new(stored, control)?)),
            Coding::Unsupported(feature) => Err((**feature).clone().into()),
        }
    }
}

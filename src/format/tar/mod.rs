//! tar: v7, ustar, GNU and pax.
//!
//! The `tar` crate reads and writes the fields of a header. The walk from header to header is done
//! here, because that crate buffers extended headers of any size, ignores pax dates and sparse
//! files, and cannot go on after a damaged header.

mod body;
mod extended;
mod read;
mod write;

use std::io::{BufRead, BufReader};

use super::{Container, Family, Format, Opened, Pass, single};
use crate::codec::layers::Layers;
use crate::disk::InputReader;
use crate::model::coverage::{Coverage, Integrity};
use crate::model::error::{Cause, Damage, Result};
use crate::runtime::progress::Control;

pub use write::{END, headers, padding, write};

const BLOCK: usize = 512;

/// Whether these bytes begin with a header whose checksum is right.
pub fn is_header(bytes: &[u8]) -> bool {
    let Some(block) = bytes.get(..BLOCK) else { return false };
    // The checksum field counts as spaces. Some old programs summed signed bytes.
    let summed = || block[..148].iter().chain(&[b' '; 8]).chain(&block[156..]);
    tar::Header::from_byte_slice(block).cksum().is_ok_and(|stored| {
        stored == summed().map(|byte| u32::from(*byte)).sum::<u32>()
            || stored as i32 == summed().map(|byte| i32::from(*byte as i8)).sum::<i32>()
    })
}

struct Tar(Layers);

pub fn open(layers: Layers, control: &Control) -> Result<Opened> {
    let (_, integrity) = layers.describe(control)?;
    Ok(Opened::new(Format::of(Family::Tar, layers.codec()), Tar(layers), None, integrity))
}

/// The bytes of a tar, which can be passed over more quickly than read if they are not compressed.
trait Blocks: BufRead {
    fn skip(&mut self, len: u64) -> Result<()>;
}

impl Blocks for &mut dyn BufRead {
    fn skip(&mut self, len: u64) -> Result<()> {
        if crate::codec::drain(&mut std::io::Read::take(self, len))? == len {
            Ok(())
        } else {
            Err(Damage::CutShort.into())
        }
    }
}

impl Blocks for BufReader<InputReader> {
    fn skip(&mut self, len: u64) -> Result<()> {
        // Reading the last byte shows that it is there.
        if let Some(before) = len.checked_sub(1) {
            self.seek_relative(before.try_into().map_err(|_| Damage::Header)?)?;
            std::io::Read::read_exact(self, &mut [0])?;
        }
        Ok(())
    }
}

impl Container for Tar {
    fn as_stream(&self) -> Option<&Layers> {
        Some(&self.0)
    }

    fn read(&self, pass: &Pass) -> Result<Coverage> {
        let Self(layers) = self;
        let Some(codec) = layers.codec() else {
            let mut blocks = layers.input.reader(0..layers.input.len(), &pass.task.control).counted().buffered();
            return read::Walk::new(&mut blocks, pass, None).run().map(|()| Coverage::new(Integrity::Unchecked));
        };
        single::read_layers(layers, pass.task, |mut blocks| {
            let mut walk = read::Walk::new(&mut blocks, pass, Some(codec));
            // Garbled headers before a cut show that the stream is not merely short.
            walk.run().map_err(|error| match error.cause {
                Cause::Damaged(Damage::CutShort) if walk.met_damage => Damage::Data.into(),
                _ => error,
            })
        })
    }
}

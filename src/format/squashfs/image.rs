//! The blocks of an image.

use super::superblock::{self, Superblock};
use crate::disk::Input;
use crate::format::block_cache::{Block, BlockCache};
use crate::model::error::{Cause, Damage, Result};
use crate::runtime::progress::Control;

/// "Packing Metadata": a block holds up to this many bytes, after two that give its stored length.
pub const METADATA_LEN: usize = 8192;
const METADATA_HEADER_LEN: usize = 2;
pub const METADATA_IS_STORED: u16 = 1 << 15;
/// "Packing File Data": the bit in the stored length of a block of content.
pub const CONTENT_IS_STORED: u32 = 1 << 24;

const METADATA_CACHE: usize = 16 << 20;

pub struct Image {
    /// Without what follows the image.
    input: Input,
    pub superblock: Superblock,
    /// Each block is kept with its header, which leads to the next.
    metadata: BlockCache,
}

/// A decoded block of a table.
pub struct Metadata(Block);

impl Metadata {
    pub fn bytes(&self) -> &[u8] {
        &self.0[METADATA_HEADER_LEN..]
    }

    /// In the image, with its header.
    pub fn stored_len(&self) -> u64 {
        METADATA_HEADER_LEN as u64 + u64::from(u16::from_le_bytes([self.0[0], self.0[1]]) & !METADATA_IS_STORED)
    }
}

/// Where a block of content lies.
#[derive(Clone, Copy)]
pub struct Place {
    pub start: u64,
    /// With [`CONTENT_IS_STORED`].
    pub length_word: u32,
}

impl Place {
    pub fn stored_len(self) -> usize {
        (self.length_word & !CONTENT_IS_STORED) as usize
    }
}

impl Image {
    pub fn open(input: &Input, control: &Control) -> Result<Self> {
        let mut bytes = [0; superblock::LEN];
        input.read_exact_at(&mut bytes, 0, control)?;
        let superblock = Superblock::parse(&bytes)?;
        // The tables come last, so nothing can be saved.
        if superblock.len > input.len() {
            return Err(Damage::CutShort.into());
        }
        Ok(Self { input: input.slice(0..superblock.len), superblock, metadata: BlockCache::new(METADATA_CACHE) })
    }

    /// The image is whole, so it is a table's fault if these bytes lie outside it.
    pub fn bytes(&self, start: u64, len: usize, control: &Control) -> Result<Vec<u8>> {
        let bytes = self.input.bytes(start, len, control)?;
        if bytes.len() == len { Ok(bytes) } else { Err(Damage::Index.into()) }
    }

    pub fn metadata(&self, start: u64, control: &Control) -> Result<Metadata> {
        let decode = || {
            let header = self.bytes(start, METADATA_HEADER_LEN, control)?;
            let word = u16::from_le_bytes([header[0], header[1]]);
            let mut bytes = self.bytes(start + header.len() as u64, (word & !METADATA_IS_STORED).into(), control)?;
            if word & METADATA_IS_STORED == 0 {
                bytes = self.superblock.compression.decode(&bytes, METADATA_LEN)?;
            }
            if !(1..=METADATA_LEN).contains(&bytes.len()) {
                return Err(Damage::Index.into());
            }
            Ok([header, bytes].concat())
        };
        self.metadata.get(start, decode).map(Metadata).map_err(|error| match error.cause {
            Cause::Damaged(_) => Damage::Index.into(),
            _ => error,
        })
    }

    pub fn content(&self, place: Place, control: &Control) -> Result<Vec<u8>> {
        let Superblock { block_len, compression, .. } = self.superblock;
        if place.stored_len() > block_len {
            return Err(Damage::Index.into());
        }
        let bytes = self.bytes(place.start, place.stored_len(), control)?;
        if place.length_word & CONTENT_IS_STORED == 0 { compression.decode(&bytes, block_len) } else { Ok(bytes) }
    }
}

//! Turns the blocks of a partition into bytes of the image.

use super::tag;
use crate::disk::Extent;
use crate::format::iso::content::Content;
use crate::format::iso::fields::Fields;
use crate::format::iso::image::Image;
use crate::model::error::{Damage, Result};

/// 4/7.1
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Address {
    /// The place of its map among the volume's maps.
    pub partition: u16,
    pub block: u32,
}

impl Address {
    /// That in a long allocation descriptor (4/14.14.2).
    pub fn of_long(descriptor: &[u8]) -> Self {
        Self { block: descriptor.u32_at(4), partition: descriptor.u16_at(8) }
    }
}

/// A partition of any kind, as the extents of the image that make it up. Zeros stand for blocks that it lacks.
#[derive(Default)]
pub struct Partition {
    /// Each with the place in the partition where it ends.
    extents: Vec<(u64, Extent)>,
}

impl Partition {
    pub fn of(content: &Content) -> Self {
        let mut partition = Self::default();
        let mut end = 0;
        for extent in &content.extents {
            end += extent.len();
            partition.extents.push((end, *extent));
        }
        partition
    }
}

pub struct Partitions<'a> {
    pub image: &'a Image<'a>,
    pub block_len: usize,
    /// One for each map.
    pub all: Vec<Partition>,
}

impl Partitions<'_> {
    /// Adds where `len` bytes lie that begin at `address`.
    pub fn locate(&self, address: Address, len: u64, content: &mut Content) -> Result<()> {
        let extents = &self.all.get(usize::from(address.partition)).ok_or(Damage::Header)?.extents;
        let mut position = u64::from(address.block) * self.block_len as u64;
        let end = position + len;
        let mut following = extents[extents.partition_point(|(end, _)| *end <= position)..].iter();
        while position < end {
            let Some(&(extent_end, Extent::At { start, len })) = following.next() else {
                return Err(Damage::Header.into());
            };
            let taken = extent_end.min(end) - position;
            content.push(Extent::At { start: start + len - (extent_end - position), len: taken });
            self.image.count(size_of::<Extent>())?;
            position += taken;
        }
        Ok(())
    }

    /// A descriptor of one of these kinds, which fills a block, and the byte of the image at which it lies.
    pub fn descriptor(&self, address: Address, kinds: &[u16]) -> Result<(Vec<u8>, u64)> {
        let mut place = Content::default();
        self.locate(address, self.block_len as u64, &mut place)?;
        let start = place.start().ok_or(Damage::Header)?;
        let descriptor = self.image.read(start, self.block_len)?;
        tag::check_at(&descriptor, address.block.into(), kinds)?;
        Ok((descriptor, start))
    }
}

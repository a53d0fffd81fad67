//! The disk inside an image, decoded a chunk at a time as it is read.
//!
//! Each chunk's CRC-32 is noted when it is first decoded, so that checking the image afterwards decodes only what no
//! file has touched.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use crossbeam_channel::{Receiver, Sender, bounded, select};

use super::resources::Resources;
use super::table::{Layout, Storage};
use super::trailer::Trailer;
use crate::disk::{Input, View};
use crate::format::block_cache::{Block, BlockCache};
use crate::format::dmg::methods::Packing;
use crate::model::entry::Method;
use crate::model::error::{Cause, Damage, Result, catch_panic};
use crate::model::unreadable::{Feature, ForeignFormat};
use crate::runtime::progress::Control;

/// Chunks that helpers decode ahead of each thread that reads, at most.
const MOST_AHEAD: usize = 8;
/// With more readers, what is decoded ahead of them would not fit the cache.
pub const MOST_READERS: usize = 4;
const CACHED_CHUNKS: u64 = (MOST_READERS * (MOST_AHEAD + 4)) as u64;
const LEAST_CACHE: u64 = 32 << 20;
const MOST_CACHE: u64 = 256 << 20;

#[derive(Default)]
struct ChunkState {
    crc: OnceLock<u32>,
    /// Kept so that the chunk is not tried anew for each file in it.
    damage: OnceLock<Damage>,
    was_ordered: AtomicBool,
}

pub struct Image {
    pub(super) file: Input,
    pub(super) trailer: Trailer,
    pub(super) layout: Layout,
    pub has_licence: bool,
    states: Vec<ChunkState>,
    cache: BlockCache,
    largest_chunk: u64,
    helpers: AtomicUsize,
    /// Numbers of chunks for the helpers to decode.
    orders: (Sender<usize>, Receiver<usize>),
    failed_reads: AtomicUsize,
}

impl Image {
    pub fn open(file: &Input, trailer: Trailer, control: &Control) -> Result<Arc<Self>> {
        if trailer.segments > 1 {
            return Err(Feature::Format(ForeignFormat::SegmentedMacImage).into());
        }
        let Resources { tables, has_licence } = Resources::read(file, &trailer, control)?;
        let layout = Layout::parse(&tables, &trailer, file.len())?;
        let packed = layout.chunks.iter().filter(|chunk| chunk.packing().is_some());
        let largest_chunk = packed.map(|chunk| chunk.len()).max().unwrap_or(0);
        Ok(Arc::new(Self {
            file: file.clone(),
            trailer,
            has_licence,
            states: layout.chunks.iter().map(|_| ChunkState::default()).collect(),
            layout,
            cache: BlockCache::new((largest_chunk * CACHED_CHUNKS).clamp(LEAST_CACHE, MOST_CACHE) as usize),
            largest_chunk,
            helpers: AtomicUsize::new(0),
            orders: bounded(MOST_READERS * MOST_AHEAD),
            failed_reads: AtomicUsize::new(0),
        }))
    }

    pub fn disk(self: &Arc<Self>) -> Input {
        Input::from_view(Disk(self.clone()), self.layout.disk_len())
    }

    /// The stretches of the disk that have a table of their own and are not blank.
    pub fn partitions(&self) -> Vec<Range<u64>> {
        let is_blank =
            |chunks: &Range<usize>| self.layout.chunks[chunks.clone()].iter().all(|it| it.packing().is_none());
        self.layout.tables.iter().filter(|table| !is_blank(&table.chunks)).map(|table| table.range.clone()).collect()
    }

    pub(super) fn method(&self) -> Method {
        let mut packings = self.layout.chunks.iter().filter_map(|chunk| chunk.packing());
        packings.find(|packing| *packing != Packing::Stored).map_or(Method::Stored, Packing::method)
    }

    /// `None` for a chunk that has not been decoded.
    pub(super) fn crc_of(&self, number: usize) -> Option<u32> {
        self.states[number].crc.get().copied()
    }

    /// How often a damaged chunk has failed a read of the disk.
    pub(super) fn failed_reads(&self) -> usize {
        self.failed_reads.load(Relaxed)
    }

    pub(super) fn decode(&self, number: usize, control: &Control) -> Result<Vec<u8>> {
        let chunk = &self.layout.chunks[number];
        let Storage::Packed { packing, start, len } = chunk.storage else { return Ok(Vec::new()) };
        let decoded = packing.decode(self.file.bytes(start, len as usize, control)?, chunk.len() as usize, control)?;
        let crc = crc32fast::hash(&decoded);
        // What is checked must be what was handed out, also when a chunk is decoded a second time.
        if *self.states[number].crc.get_or_init(|| crc) == crc { Ok(decoded) } else { Err(Damage::Checksum.into()) }
    }

    fn block(&self, number: usize, control: &Control) -> Result<Block> {
        let known_damage = &self.states[number].damage;
        if let Some(damage) = known_damage.get() {
            return Err((*damage).into());
        }
        self.cache.get(number as u64, || self.decode(number, control)).inspect_err(|error| {
            if let Cause::Damaged(damage) = error.cause {
                let _ = known_damage.set(damage);
            }
        })
    }

    /// Runs `work` while other threads decode the chunks that follow those which it reads.
    pub(super) fn with_helpers<T>(&self, helpers: usize, control: &Control, work: impl FnOnce() -> T) -> T {
        let has_room = self.largest_chunk * CACHED_CHUNKS <= MOST_CACHE;
        let helpers = if has_room { helpers } else { 0 };
        for state in &self.states {
            state.was_ordered.store(false, Relaxed);
        }
        let (running, ended) = bounded::<()>(0);
        std::thread::scope(|scope| {
            let _running = running;
            for _ in 0..helpers {
                scope.spawn(|| self.help(&ended, control));
            }
            work()
        })
    }

    fn help(&self, ended: &Receiver<()>, control: &Control) {
        self.helpers.fetch_add(1, Relaxed);
        while let Some(number) = select! { recv(self.orders.1) -> order => order.ok(), recv(ended) -> _ => None } {
            // A failure is for the thread that needs the chunk to meet.
            let _ = catch_panic(|| self.block(number, control));
        }
        self.helpers.fetch_sub(1, Relaxed);
    }

    fn order_those_after(&self, number: usize) {
        let ahead = (2 * self.helpers.load(Relaxed)).min(MOST_AHEAD);
        for next in (number + 1..self.states.len()).take(ahead) {
            if self.layout.chunks[next].packing().is_some() && !self.states[next].was_ordered.swap(true, Relaxed) {
                let _ = self.orders.0.try_send(next);
            }
        }
    }
}

struct Disk(Arc<Image>);

impl View for Disk {
    fn read_at(&self, buffer: &mut [u8], offset: u64, control: &Control) -> Result<usize> {
        control.checkpoint()?;
        let image = &self.0;
        let number = image.layout.chunks.partition_point(|chunk| chunk.range.end <= offset);
        let chunk = image.layout.chunks.get(number).ok_or(Damage::CutShort)?;
        let len = (chunk.range.end - offset).min(buffer.len() as u64) as usize;
        image.order_those_after(number);
        if chunk.packing().is_none() {
            buffer[..len].fill(0);
            return Ok(len);
        }
        let block = image.block(number, control).inspect_err(|_| {
            image.failed_reads.fetch_add(1, Relaxed);
        })?;
        buffer[..len].copy_from_slice(&block[(offset - chunk.range.start) as usize..][..len]);
        Ok(len)
    }
}

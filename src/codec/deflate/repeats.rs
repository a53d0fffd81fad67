//! The compressed form of chunks that are likely to come again.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use twox_hash::XxHash3_128;

use crate::runtime::progress::lock;

/// Past this many bytes nothing more is kept. The first chunks stay, since their repeats come first.
const CAPACITY: usize = 96 << 20;
/// What a chunk costs beside its bytes.
const OVERHEAD: usize = 80;

/// A chunk's hash and length, and libdeflate's level.
type Key = (u128, usize, i32);

#[derive(Default)]
struct Kept {
    chunks: HashMap<Key, Arc<[u8]>>,
    bytes: usize,
}

#[derive(Default)]
pub struct Repeats(Mutex<Kept>);

impl Repeats {
    pub(super) fn key(data: &[u8], level: i32) -> Key {
        (XxHash3_128::oneshot(data), data.len(), level)
    }

    pub(super) fn get(&self, key: Key) -> Option<Arc<[u8]>> {
        lock(&self.0).chunks.get(&key).cloned()
    }

    pub(super) fn keep(&self, key: Key, packed: &[u8]) {
        let mut kept = lock(&self.0);
        if kept.bytes < CAPACITY {
            kept.bytes += packed.len() + OVERHEAD;
            kept.chunks.insert(key, packed.into());
        }
    }
}

//! Keeps the blocks that were decoded last, for containers whose files and tables share compressed blocks.

use std::collections::{BTreeMap, HashMap};
use std::sync::{Arc, Mutex};

use crate::model::error::Result;
use crate::runtime::progress::lock;

pub type Block = Arc<Vec<u8>>;

/// What a block costs beside its bytes, so that empty ones cannot pile up.
const OVERHEAD: usize = 128;

/// Filled by the first thread that wants the block, while any others wait.
type Slot = Arc<Mutex<Option<Block>>>;

struct Kept {
    slot: Slot,
    last_use: u64,
    cost: usize,
}

#[derive(Default)]
struct Shelf {
    blocks: HashMap<u64, Kept>,
    keys_by_use: BTreeMap<u64, u64>,
    uses: u64,
    cost: usize,
}

pub struct BlockCache {
    shelf: Mutex<Shelf>,
    capacity: usize,
}

impl BlockCache {
    /// It holds this many bytes, or one block if that is larger.
    pub fn new(capacity: usize) -> Self {
        Self { shelf: Mutex::default(), capacity }
    }

    /// The block with this key, such as its offset. A failure is not kept.
    pub fn get(&self, key: u64, decode: impl FnOnce() -> Result<Vec<u8>>) -> Result<Block> {
        let slot = lock(&self.shelf).touch(key);
        let mut held = lock(&slot);
        if let Some(block) = &*held {
            return Ok(block.clone());
        }
        let decoded = decode().map(Arc::new);
        *held = decoded.clone().ok();
        lock(&self.shelf).charge(key, OVERHEAD + held.as_ref().map_or(0, |block| block.capacity()), self.capacity);
        decoded
    }
}

impl Shelf {
    fn touch(&mut self, key: u64) -> Slot {
        self.uses += 1;
        let kept = self.blocks.entry(key).or_insert_with(|| Kept { slot: Slot::default(), last_use: 0, cost: 0 });
        self.keys_by_use.remove(&std::mem::replace(&mut kept.last_use, self.uses));
        self.keys_by_use.insert(self.uses, key);
        kept.slot.clone()
    }

    fn charge(&mut self, key: u64, cost: usize, capacity: usize) {
        if let Some(kept) = self.blocks.get_mut(&key) {
            self.cost = self.cost + cost - std::mem::replace(&mut kept.cost, cost);
        }
        while self.cost > capacity
            && self.blocks.len() > 1
            && let Some((_, oldest)) = self.keys_by_use.pop_first()
        {
            self.cost -= self.blocks.remove(&oldest).map_or(0, |kept| kept.cost);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_block_that_was_used_longest_ago_is_dropped() {
        let cache = BlockCache::new(2 * (1000 + OVERHEAD));
        let mut decoded = Vec::new();
        for key in [1, 2, 1, 3, 1, 2] {
            let block = cache.get(key, || {
                decoded.push(key);
                Ok(vec![key as u8; 1000])
            });
            assert_eq!(block.unwrap()[0], key as u8);
        }
        assert_eq!(decoded, [1, 2, 3, 2]);
    }
}

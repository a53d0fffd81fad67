//! Tells whether a 7z's content is worth the x86 filter, which makes the calls in a program repeat.
//! That shrinks programs by some percent more, and may cost other data a little.

use std::collections::HashSet;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::format::Feed;
use crate::model::entry::Entry;
use crate::runtime::task::Task;

/// Only this many of the largest files are looked at.
const LOOKED_AT: usize = 64;
/// A Windows program's second header lies within this.
const HEAD: usize = 1024;

/// Whether x86 programs and libraries make up a third of the bytes that were looked at.
pub fn abound(feed: &dyn Feed, task: &Task) -> bool {
    let size = |entry: &Entry| entry.size.unwrap_or(0);
    let mut largest: Vec<_> = feed.entries().filter(|entry| size(entry) >= HEAD as u64).collect();
    largest.sort_by_key(|entry| std::cmp::Reverse(size(entry)));
    largest.truncate(LOOKED_AT);
    let total = largest.iter().copied().map(size).fold(0, u64::saturating_add);
    if total == 0 {
        return false;
    }
    let paths: HashSet<_> = largest.iter().map(|entry| &entry.path).collect();
    let programs = AtomicU64::new(0);
    feed.peek(&|entry| paths.contains(&entry.path), HEAD, task, &|entry, head| {
        if head.first_chunk().is_some_and(is_x86) {
            programs.fetch_add(size(entry), Relaxed);
        }
    });
    programs.into_inner() > total / 3
}

/// By the machine field of ELF, PE and Mach-O, for 32 and 64 bits.
fn is_x86(head: &[u8; HEAD]) -> bool {
    match head {
        [0x7f, b'E', b'L', b'F', ..] => matches!(head[18..20], [3 | 62, 0]),
        [0xce | 0xcf, 0xfa, 0xed, 0xfe, 7, 0, 0, 0 | 1, ..] => true,
        [b'M', b'Z', ..] => {
            let second = head.get(usize::from(u16::from_le_bytes([head[0x3c], head[0x3d]]))..);
            matches!(second, Some([b'P', b'E', 0, 0, 0x4c, 0x01, ..] | [b'P', b'E', 0, 0, 0x64, 0x86, ..]))
        }
        _ => false,
    }
}

//! Tells whether a 7z's content is worth the x86 filter, which makes the calls in a program repeat.
//! That shrinks programs by some percent more, and may cost other data a little.

use crate::disk::Source;
use crate::runtime::progress::Control;

/// Only this many of the largest files are looked at.
const LOOKED_AT: usize = 64;
/// A Windows program's second header lies within this.
const HEAD: usize = 1024;

/// Whether x86 programs and libraries make up a third of the bytes that were looked at.
pub fn abound(sources: &[Source], control: &Control) -> bool {
    let size = |source: &Source| source.entry.size.unwrap_or(0);
    let mut largest: Vec<_> = sources.iter().filter(|source| size(source) >= HEAD as u64).collect();
    largest.sort_by_key(|source| std::cmp::Reverse(size(source)));
    largest.truncate(LOOKED_AT);
    let is_program = |source: &&Source| {
        let mut head = [0; HEAD];
        source.sampler(control)(&mut head, 0);
        is_x86(&head)
    };
    let total: u64 = largest.iter().copied().map(size).sum();
    largest.into_iter().filter(is_program).map(size).sum::<u64>() > total / 3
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

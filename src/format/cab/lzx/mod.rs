//! LZX as cabinets use it. Clauses are those of [MS-PATCH], whose LZX DELTA adds only larger windows and longer matches.
//!
//! The output comes in frames of 32 KiB, one to each of the cabinet's blocks. LZX's own blocks, each with its Huffman
//! codes, run across them.

mod bits;
#[cfg(test)]
pub mod sample;

use crate::model::error::{Damage, Result};
use bits::{Bits, Code};

pub const FRAME: usize = 32 << 10;
/// By the window's size, from 2¹⁵ bytes on (2.1.6).
const POSITION_SLOTS: [usize; 7] = [30, 32, 34, 36, 38, 42, 50];
const SMALLEST_WINDOW_BITS: u16 = 15;
const LITERALS: usize = 256;
const LENGTH_SYMBOLS: usize = 249;
const SHORTEST_MATCH: usize = 2;
/// A match's symbol holds lengths below this itself. For this one, the length code adds the rest (2.6).
const LONG_MATCH: usize = 7;
/// Matches are copied in steps of this many bytes, so the window has as many to spare.
const STEP: usize = 16;
const CALL_OPCODE: u8 = 0xe8;
/// Calls are not translated in a frame's last bytes, nor after the first GiB (2.2.2).
const UNTRANSLATED_END: usize = 10;
const TRANSLATED_LEN: u64 = 1 << 30;

/// By position slot: its lowest formatted offset, and how many bits are added to that (2.6.2).
const SLOTS: [(usize, u32); 50] = {
    let mut slots = [(0, 0); 50];
    let mut slot = 1;
    while slot < slots.len() {
        let (base, bits) = slots[slot - 1];
        let footer_bits = (slot as u32 / 2).saturating_sub(1);
        slots[slot] = (base + (1 << bits), if footer_bits < 17 { footer_bits } else { 17 });
        slot += 1;
    }
    slots
};

/// 2.3.1.1.
#[derive(Clone, Copy, PartialEq, Eq)]
enum BlockKind {
    Verbatim,
    Aligned,
    Uncompressed,
}

pub struct Lzx {
    window_len: usize,
    /// What was decoded lately, up to `end`. It grows to twice the window, and then its later half moves down.
    window: Vec<u8>,
    end: usize,
    decoded_len: u64,
    /// Zero if calls are not translated.
    translation_size: i32,
    /// R0, R1 and R2 (2.1.4).
    recent: [usize; 3],
    kind: BlockKind,
    block_left: usize,
    /// An uncompressed block of odd length ends in a byte of padding.
    owes_padding: bool,
    /// Each block gives its code lengths as changes to these.
    main_lengths: Vec<u8>,
    length_lengths: [u8; LENGTH_SYMBOLS],
    main: Code,
    length: Code,
    aligned: Code,
}

impl Lzx {
    pub fn new(window_bits: u16) -> Result<Self> {
        let slots = POSITION_SLOTS.get(usize::from(window_bits.wrapping_sub(SMALLEST_WINDOW_BITS)));
        let slots = slots.ok_or(Damage::Header)?;
        Ok(Self {
            window_len: 1 << window_bits,
            window: Vec::new(),
            end: 0,
            decoded_len: 0,
            translation_size: 0,
            recent: [1; 3],
            kind: BlockKind::Verbatim,
            block_left: 0,
            owes_padding: false,
            main_lengths: vec![0; LITERALS + 8 * slots],
            length_lengths: [0; LENGTH_SYMBOLS],
            main: Code::empty(),
            length: Code::empty(),
            aligned: Code::empty(),
        })
    }

    /// `len` is from 1 to [`FRAME`].
    pub fn decode_frame(&mut self, packed: &[u8], len: usize, frame: &mut Vec<u8>) -> Result<()> {
        self.make_room(len);
        let mut bits = Bits::at(packed, 0);
        if self.decoded_len == 0 && bits.read(1) == 1 {
            self.translation_size = bits.read(32) as i32;
        }
        let start = self.end;
        while self.end < start + len {
            if self.block_left == 0 {
                self.pass_padding(packed, &mut bits);
                self.begin_block(packed, &mut bits)?;
            }
            let run = self.block_left.min(start + len - self.end);
            if self.kind == BlockKind::Uncompressed {
                self.window[self.end..self.end + run].copy_from_slice(take_bytes(packed, &mut bits, run)?);
            } else {
                bits = self.decode_run(bits, run)?;
            }
            self.end += run;
            self.block_left -= run;
            if bits.position() > packed.len() {
                return Err(Damage::Data.into());
            }
        }
        if self.block_left == 0 {
            self.pass_padding(packed, &mut bits);
        }
        frame.clear();
        frame.extend_from_slice(&self.window[start..self.end]);
        if self.translation_size != 0 && self.decoded_len < TRANSLATED_LEN {
            restore_calls(frame, self.decoded_len as i32, self.translation_size);
        }
        self.decoded_len += len as u64;
        Ok(())
    }

    fn make_room(&mut self, len: usize) {
        if self.end >= 2 * self.window_len {
            self.window.copy_within(self.end - self.window_len..self.end, 0);
            self.end = self.window_len;
        }
        self.window.resize(self.window.len().max(self.end + len + STEP), 0);
    }

    /// Where a block ends with a frame, its padding may lie on either side.
    fn pass_padding<'a>(&mut self, packed: &'a [u8], bits: &mut Bits<'a>) {
        if self.owes_padding && take_bytes(packed, bits, 1).is_ok() {
            self.owes_padding = false;
        }
    }

    /// 2.3.
    fn begin_block<'a>(&mut self, packed: &'a [u8], bits: &mut Bits<'a>) -> Result<()> {
        self.kind = match bits.read(3) {
            1 => BlockKind::Verbatim,
            2 => BlockKind::Aligned,
            3 => BlockKind::Uncompressed,
            _ => return Err(Damage::Data.into()),
        };
        self.block_left = bits.read(24);
        if self.kind == BlockKind::Uncompressed {
            // From 1 to 16 bits fill the word.
            bits.read(1);
            for (offset, stored) in self.recent.iter_mut().zip(take_bytes(packed, bits, 12)?.as_chunks().0) {
                *offset = u32::from_le_bytes(*stored) as usize;
            }
            self.owes_padding = self.block_left % 2 == 1;
            return Ok(());
        }
        if self.kind == BlockKind::Aligned {
            self.aligned.set(&[(); 8].map(|()| bits.read(3) as u8))?;
        }
        read_lengths(bits, &mut self.main_lengths[..LITERALS])?;
        read_lengths(bits, &mut self.main_lengths[LITERALS..])?;
        read_lengths(bits, &mut self.length_lengths)?;
        self.main.set(&self.main_lengths)?;
        self.length.set(&self.length_lengths)
    }

    /// "Decoding Matches and Literals" (2.7). No match runs past the end of a block or a frame.
    fn decode_run<'a>(&mut self, mut bits: Bits<'a>, len: usize) -> std::result::Result<Bits<'a>, Damage> {
        let window = &mut self.window[..];
        let mut recent = self.recent;
        let mut at = self.end;
        let end = at + len;
        while at < end {
            bits.refill();
            let symbol = self.main.take(&mut bits)?;
            let Some(header) = symbol.checked_sub(LITERALS) else {
                window[at] = symbol as u8;
                at += 1;
                continue;
            };
            let mut match_len = header % 8 + SHORTEST_MATCH;
            if header % 8 == LONG_MATCH {
                match_len += self.length.take(&mut bits)?;
            }
            match header / 8 {
                slot @ 0..3 => recent.swap(0, slot),
                slot => {
                    let (base, footer_bits) = SLOTS[slot];
                    bits.refill();
                    let footer = if self.kind == BlockKind::Aligned && footer_bits >= 3 {
                        (bits.take(footer_bits - 3) << 3) + self.aligned.take(&mut bits)?
                    } else {
                        bits.take(footer_bits)
                    };
                    recent = [base + footer - 2, recent[0], recent[1]];
                }
            }
            if recent[0] == 0 || recent[0] > at || match_len > end - at {
                return Err(Damage::Data);
            }
            copy_match(window, at, recent[0], match_len);
            at += match_len;
        }
        self.recent = recent;
        Ok(bits)
    }
}

/// Whole bytes, from the next word on.
fn take_bytes<'a>(packed: &'a [u8], bits: &mut Bits<'a>, len: usize) -> Result<&'a [u8]> {
    let start = bits.position();
    let bytes = packed.get(start..start + len).ok_or(Damage::Data)?;
    *bits = Bits::at(packed, start + len);
    Ok(bytes)
}

#[inline(always)]
fn copy_match(window: &mut [u8], at: usize, offset: usize, len: usize) {
    let mut to = at;
    if offset >= STEP {
        while to < at + len {
            window.copy_within(to - offset..to - offset + STEP, to);
            to += STEP;
        }
    } else if offset == 1 {
        let byte = window[at - 1];
        window[at..at + len].fill(byte);
    } else {
        while to < at + len {
            window[to] = window[to - offset];
            to += 1;
        }
    }
}

/// "Encoding the Trees and Pretrees" (2.5).
fn read_lengths(bits: &mut Bits, mut lengths: &mut [u8]) -> Result<()> {
    const FEW_ZEROS: usize = 17;
    const MANY_ZEROS: usize = 18;
    const SAME: usize = 19;
    let mut pretree = Code::empty();
    pretree.set(&[(); 20].map(|()| bits.read(4) as u8))?;
    while let Some(&previous) = lengths.first() {
        let changed = |by: usize| ((usize::from(previous) + 34 - by) % 17) as u8;
        bits.refill();
        let (count, length) = match pretree.take(bits)? {
            FEW_ZEROS => (bits.read(4) + 4, 0),
            MANY_ZEROS => (bits.read(5) + 20, 0),
            SAME => {
                let count = bits.read(1) + 4;
                (count, changed(pretree.take(bits)?))
            }
            change => (1, changed(change)),
        };
        lengths.split_off_mut(..count).ok_or(Damage::Data)?.fill(length);
    }
    Ok(())
}

/// "E8 Call Translation" (2.2.2): the targets of x86 calls were made absolute, and become relative again.
fn restore_calls(frame: &mut [u8], frame_start: i32, translation_size: i32) {
    let end = frame.len().saturating_sub(UNTRANSLATED_END);
    let mut from = 0;
    while let Some(found) = frame.get(from..end).and_then(|rest| memchr::memchr(CALL_OPCODE, rest)) {
        let call = from + found;
        let position = frame_start + call as i32;
        if let Some(operand) = frame[call + 1..].first_chunk_mut() {
            let target = i32::from_le_bytes(*operand);
            if (-position..translation_size).contains(&target) {
                let relative = if target >= 0 { target - position } else { target.wrapping_add(translation_size) };
                *operand = relative.to_le_bytes();
            }
        }
        from = call + 5;
    }
}

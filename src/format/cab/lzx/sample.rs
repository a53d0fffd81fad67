//! A plain LZX encoder for tests, since no program in Debian writes LZX. Its window is 2¹⁵ bytes.

use std::collections::HashMap;

const FRAME: usize = 32 << 10;
const TRANSLATION_SIZE: i32 = 12_000_000;
const MAIN_SYMBOLS: usize = 256 + 8 * 30;
const LENGTH_SYMBOLS: usize = 249;
const PRETREE_SYMBOLS: usize = 20;
const VERBATIM: usize = 1;
const ALIGNED: usize = 2;
const UNCOMPRESSED: usize = 3;

/// The frames. The three kinds of block take turns, each with `block_len` bytes, and calls are translated.
pub fn compress(content: &[u8], block_len: usize) -> Vec<Vec<u8>> {
    let data = translate_calls(content);
    let mut encoder = Encoder { data: &data, recent: [1; 3], ..Encoder::default() };
    encoder.put(1, 1);
    encoder.put(TRANSLATION_SIZE as usize, 32);
    for (start, kind) in (0..data.len()).step_by(block_len).zip([VERBATIM, ALIGNED, UNCOMPRESSED].into_iter().cycle()) {
        encoder.block(kind, start, data.len().min(start + block_len));
    }
    encoder.frames
}

fn translate_calls(content: &[u8]) -> Vec<u8> {
    let mut data = content.to_vec();
    for (number, frame) in data.chunks_mut(FRAME).enumerate() {
        let mut at = 0;
        while at + 10 < frame.len() {
            if frame[at] == 0xe8 {
                let position = (number * FRAME + at) as i32;
                let operand = frame[at + 1..].first_chunk_mut().unwrap();
                let relative = i32::from_le_bytes(*operand);
                if (-position..TRANSLATION_SIZE - position).contains(&relative) {
                    *operand = (relative + position).to_le_bytes();
                } else if (0..TRANSLATION_SIZE).contains(&relative) {
                    *operand = (relative - TRANSLATION_SIZE).to_le_bytes();
                }
                at += 4;
            }
            at += 1;
        }
    }
    data
}

/// A symbol's bits and their number, in a complete code whose lengths differ by one at most.
fn even_code(symbol: usize, symbols: usize) -> (usize, u32) {
    let long = symbols.next_power_of_two().ilog2();
    let short_codes = (1 << long) - symbols;
    if symbol < short_codes { (symbol, long - 1) } else { (symbol + short_codes, long) }
}

#[derive(Default)]
struct Encoder<'a> {
    data: &'a [u8],
    frames: Vec<Vec<u8>>,
    frame: Vec<u8>,
    word: Vec<bool>,
    recent: [usize; 3],
    last_seen: HashMap<&'a [u8], usize>,
}

impl Encoder<'_> {
    fn put(&mut self, value: usize, count: u32) {
        for bit in (0..count).rev() {
            self.word.push(value >> bit & 1 == 1);
            if self.word.len() == 16 {
                let word = self.word.drain(..).fold(0, |word, bit| word << 1 | u16::from(bit));
                self.frame.extend(word.to_le_bytes());
            }
        }
    }

    fn symbol(&mut self, symbol: usize, symbols: usize) {
        let (code, count) = even_code(symbol, symbols);
        self.put(code, count);
    }

    fn reach(&mut self, at: usize) {
        if at.is_multiple_of(FRAME) || at == self.data.len() {
            self.put(0, (16 - self.word.len() as u32) % 16);
            self.frames.push(std::mem::take(&mut self.frame));
        }
    }

    fn block(&mut self, kind: usize, mut at: usize, end: usize) {
        let len = end - at;
        self.put(kind, 3);
        self.put(len, 24);
        if kind == UNCOMPRESSED {
            self.put(0, 16 - self.word.len() as u32);
            self.frame.extend(self.recent.iter().flat_map(|offset| (*offset as u32).to_le_bytes()));
            for at in at..end {
                self.frame.push(self.data[at]);
                if at + 1 == end && len % 2 == 1 {
                    self.frame.push(0);
                }
                self.reach(at + 1);
            }
            return;
        }
        if kind == ALIGNED {
            self.put(0o3333_3333, 24);
        }
        for (part, symbols) in [(0..256, MAIN_SYMBOLS), (256..MAIN_SYMBOLS, MAIN_SYMBOLS), (0..249, LENGTH_SYMBOLS)] {
            for symbol in 0..PRETREE_SYMBOLS {
                self.put(even_code(symbol, PRETREE_SYMBOLS).1 as usize, 4);
            }
            for symbol in part {
                let change = if at == 0 { 17 - even_code(symbol, symbols).1 as usize } else { 0 };
                self.symbol(change, PRETREE_SYMBOLS);
            }
        }
        while at < end {
            at += self.token(at, end.min((at + 1).next_multiple_of(FRAME)));
            self.reach(at);
        }
    }

    /// Gives the number of bytes that it stands for. An aligned code of three bits each is the bits themselves.
    fn token(&mut self, at: usize, end: usize) -> usize {
        let data = self.data;
        let earlier = data.get(at..at + 3).and_then(|key| self.last_seen.insert(key, at));
        let offset = earlier.map(|earlier| at - earlier).filter(|offset| *offset < FRAME - 3);
        let same = |offset: usize| (at..end).take(257).take_while(|at| data[*at] == data[at - offset]).count();
        let Some((offset, len @ 2..)) = offset.map(|offset| (offset, same(offset))) else {
            self.symbol(data[at].into(), MAIN_SYMBOLS);
            return 1;
        };
        let formatted = match self.recent.iter().position(|recent| *recent == offset) {
            Some(place) => {
                self.recent.swap(0, place);
                place
            }
            None => {
                self.recent = [offset, self.recent[0], self.recent[1]];
                offset + 2
            }
        };
        let footer_bits = formatted.max(2).ilog2() - 1;
        let slot = 2 * footer_bits as usize + (formatted >> footer_bits);
        self.symbol(256 + 8 * slot + (len - 2).min(7), MAIN_SYMBOLS);
        if len >= 9 {
            self.symbol(len - 9, LENGTH_SYMBOLS);
        }
        self.put(formatted, footer_bits);
        len
    }
}

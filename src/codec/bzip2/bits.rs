//! Fields of any width, highest bit first.

/// Past the end of its bytes it reads zeros, which [`Self::is_past_end`] shows afterwards.
pub struct BitReader<'a> {
    bytes: &'a [u8],
    /// The first byte that is not counted in `held`.
    next: usize,
    /// The bits that come next, at the high end.
    word: u64,
    held: u32,
}

impl<'a> BitReader<'a> {
    pub fn new(bytes: &'a [u8], position: usize) -> Self {
        let mut reader = Self { bytes, next: position / 8, word: 0, held: 0 };
        reader.read(position as u32 % 8);
        reader
    }

    /// The next 32 bits.
    #[inline(always)]
    pub fn peek(&mut self) -> u32 {
        let rest = self.bytes.get(self.next..).unwrap_or_default();
        let more = rest.first_chunk().copied().unwrap_or_else(|| padded(rest));
        self.word |= u64::from_be_bytes(more) >> self.held;
        self.next += (63 - self.held as usize) / 8;
        self.held |= 56;
        (self.word >> 32) as u32
    }

    /// Passes bits that [`Self::peek`] has shown.
    #[inline(always)]
    pub fn skip(&mut self, bits: u32) {
        self.word <<= bits;
        self.held -= bits;
    }

    /// Up to 32 bits.
    pub fn read(&mut self, bits: u32) -> u32 {
        let value = u64::from(self.peek()) >> (32 - bits);
        self.skip(bits);
        value as u32
    }

    pub fn read_flag(&mut self) -> bool {
        self.read(1) == 1
    }

    pub fn read_mark(&mut self) -> u64 {
        u64::from(self.read(24)) << 24 | u64::from(self.read(24))
    }

    pub fn position(&self) -> usize {
        8 * self.next - self.held as usize
    }

    pub fn is_past_end(&self) -> bool {
        self.position() > 8 * self.bytes.len()
    }
}

#[cold]
fn padded(rest: &[u8]) -> [u8; 8] {
    std::array::from_fn(|at| rest.get(at).copied().unwrap_or(0))
}

pub struct BitWriter<'a> {
    bytes: &'a mut Vec<u8>,
    spare: Spare,
}

/// Bits that have not been written yet, at the low end.
#[derive(Clone, Copy, Default)]
pub struct Spare {
    word: u64,
    held: u32,
}

impl<'a> BitWriter<'a> {
    pub fn new(bytes: &'a mut Vec<u8>, spare: Spare) -> Self {
        Self { bytes, spare }
    }

    /// Up to 32 bits.
    #[inline(always)]
    pub fn write(&mut self, value: u32, bits: u32) {
        let Spare { word, held } = &mut self.spare;
        *word = *word << bits | u64::from(value);
        *held += bits;
        if *held >= 32 {
            *held -= 32;
            self.bytes.extend_from_slice(&((*word >> *held) as u32).to_be_bytes());
        }
    }

    pub fn write_mark(&mut self, mark: u64) {
        self.write((mark >> 32) as u32, 16);
        self.write(mark as u32, 32);
    }

    pub fn copy(&mut self, bytes: &[u8], bits: std::ops::Range<usize>) {
        let mut reader = BitReader::new(bytes, bits.start);
        for _ in 0..bits.len() / 32 {
            self.write(reader.read(32), 32);
        }
        let rest = (bits.len() % 32) as u32;
        self.write(reader.read(rest), rest);
    }

    /// What another writer must start with to go on from here.
    pub fn pause(self) -> Spare {
        self.spare
    }

    /// Fills the last byte with zeros.
    pub fn finish(self) {
        let Spare { word, held } = self.spare;
        self.bytes.extend(&((word << (32 - held)) as u32).to_be_bytes()[..held.div_ceil(8) as usize]);
    }
}

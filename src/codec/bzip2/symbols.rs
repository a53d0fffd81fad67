//! The third step of bzip2: each byte becomes its place in a list, and then moves to the front of that.
//!
//! Symbols 0 and 1 are the digits 1 and 2 of a count in base two, lowest first, of how often the front byte comes.
//! Any other symbol is one more than a place, and the last one ends the block.

pub const MOST_SYMBOLS: usize = 258;
pub const LAST_DIGIT: u16 = 1;

/// The bytes of a block, the latest first. Most places are small, and are handled within one number.
pub struct Recent {
    front: u128,
    rest: [u8; 256 - Self::FRONT],
}

impl Recent {
    const FRONT: usize = size_of::<u128>();
    /// For each place, the bits up to and with it.
    const UP_TO: [u128; Self::FRONT] = {
        let mut masks = [0; Self::FRONT];
        let mut place = 0;
        while place < Self::FRONT {
            masks[place] = u128::MAX >> (8 * (Self::FRONT - 1 - place));
            place += 1;
        }
        masks
    };

    pub fn new(used: &[u8]) -> Self {
        let byte = |place: usize| used.get(place).copied().unwrap_or(0);
        Self {
            front: u128::from_le_bytes(std::array::from_fn(byte)),
            rest: std::array::from_fn(|place| byte(Self::FRONT + place)),
        }
    }

    #[inline(always)]
    pub fn first(&self) -> u8 {
        self.front as u8
    }

    #[inline(always)]
    fn place_of(&self, byte: u8) -> usize {
        const ONES: u128 = u128::MAX / 255;
        let differences = self.front ^ (ONES * u128::from(byte));
        // The lowest bit of this lies in the first byte that is zero.
        match differences.wrapping_sub(ONES) & !differences & ONES << 7 {
            0 => Self::FRONT + memchr::memchr(byte, &self.rest).unwrap_or(0),
            zeros => zeros.trailing_zeros() as usize / 8,
        }
    }

    #[inline(always)]
    pub fn move_to_front(&mut self, place: usize) {
        if let Some(moved) = Self::UP_TO.get(place) {
            let byte = (self.front >> (8 * place)) as u8;
            self.front = self.front & !moved | self.front << 8 & moved | u128::from(byte);
        } else {
            let place = place - Self::FRONT;
            let byte = self.rest[place];
            self.rest.copy_within(..place, 1);
            self.rest[0] = self.front.to_be_bytes()[0];
            self.front = self.front << 8 | u128::from(byte);
        }
    }
}

/// The values that occur, in order.
pub fn used_bytes(bytes: &[u8]) -> Vec<u8> {
    let mut is_used = [false; 256];
    for byte in bytes {
        is_used[usize::from(*byte)] = true;
    }
    (0..=u8::MAX).filter(|byte| is_used[usize::from(*byte)]).collect()
}

/// The places of `values` in a list that starts in order.
pub fn places(values: &[u8]) -> impl Iterator<Item = usize> {
    let mut recent = Recent::new(&std::array::from_fn::<_, 256, _>(|value| value as u8));
    values.iter().map(move |value| {
        let place = recent.place_of(*value);
        recent.move_to_front(place);
        place
    })
}

pub fn of(bytes: &[u8], used: &[u8]) -> Vec<u16> {
    let mut symbols = Vec::with_capacity(bytes.len() + 1);
    let mut recent = Recent::new(used);
    let mut repeats = 0;
    for &byte in bytes {
        if byte == recent.first() {
            repeats += 1;
        } else {
            push_count(&mut symbols, std::mem::take(&mut repeats));
            let place = recent.place_of(byte);
            recent.move_to_front(place);
            symbols.push(place as u16 + 1);
        }
    }
    push_count(&mut symbols, repeats);
    symbols.push(used.len() as u16 + 1);
    symbols
}

#[inline(always)]
fn push_count(symbols: &mut Vec<u16>, mut count: usize) {
    while count > 0 {
        count -= 1;
        symbols.push(count as u16 & 1);
        count /= 2;
    }
}

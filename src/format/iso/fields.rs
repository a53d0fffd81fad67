//! Numbers and dates in the records of an image.

use jiff::civil::DateTime;
use jiff::tz::Offset;

use crate::model::entry::Time;

/// Little-endian numbers by their offsets. One that the record is too short for reads as zero.
pub trait Fields {
    fn array_at<const N: usize>(&self, offset: usize) -> [u8; N];

    fn u8_at(&self, offset: usize) -> u8 {
        u8::from_le_bytes(self.array_at(offset))
    }

    fn u16_at(&self, offset: usize) -> u16 {
        u16::from_le_bytes(self.array_at(offset))
    }

    fn u32_at(&self, offset: usize) -> u32 {
        u32::from_le_bytes(self.array_at(offset))
    }

    fn u64_at(&self, offset: usize) -> u64 {
        u64::from_le_bytes(self.array_at(offset))
    }
}

impl Fields for [u8] {
    fn array_at<const N: usize>(&self, offset: usize) -> [u8; N] {
        self.get(offset..).and_then(<[u8]>::first_chunk).copied().unwrap_or([0; N])
    }
}

pub fn is_blank(bytes: &[u8]) -> bool {
    bytes.iter().fold(0, |all, byte| all | byte) == 0
}

/// Big-endian UTF-16 as UTF-8.
pub fn decode_utf16(bytes: &[u8]) -> Vec<u8> {
    let units: Vec<_> = bytes.chunks_exact(2).map(|pair| u16::from_be_bytes([pair[0], pair[1]])).collect();
    String::from_utf16_lossy(&units).into_bytes()
}

/// `rest` is month, day, hour, minute and second. Without its minutes east of UTC, a time is local.
pub fn time(year: i16, rest: [u8; 5], minutes_east: Option<i32>) -> Option<Time> {
    let [month, day, hour, minute, second] = rest.map(u8::cast_signed);
    let wall = DateTime::new(year, month, day, hour, minute, second, 0).ok()?;
    match minutes_east {
        Some(minutes) => Some(Time(Offset::from_seconds(minutes * 60).ok()?.to_timestamp(wall).ok()?.as_second())),
        None => Time::from_local(wall),
    }
}

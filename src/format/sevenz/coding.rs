//! What a coder can do, and the id that `Methods.txt` gives to each.

use crate::model::entry::Method;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Coding {
    Copy,
    Lzma,
    Lzma2,
    Ppmd,
    Bzip2,
    Deflate,
    Deflate64,
    Zstd,
    /// Makes the targets of a program's calls absolute, so that they repeat.
    Branch(Processor),
    /// The same for x86, with the targets moved to streams of their own.
    Bcj2,
    Delta,
    /// Reverses each group of this many bytes.
    Swap(usize),
    Aes,
    /// One that is known by its name only.
    Foreign(&'static &'static str),
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Processor {
    X86,
    PowerPc,
    Itanium,
    Arm,
    ArmThumb,
    Arm64,
    Sparc,
    RiscV,
}

const IDS: [(Coding, &[u8]); 25] = [
    (Coding::Copy, &[0]),
    (Coding::Lzma, &[3, 1, 1]),
    (Coding::Lzma2, &[0x21]),
    (Coding::Ppmd, &[3, 4, 1]),
    (Coding::Bzip2, &[4, 2, 2]),
    (Coding::Deflate, &[4, 1, 8]),
    (Coding::Deflate64, &[4, 1, 9]),
    (Coding::Zstd, &[4, 0xf7, 0x11, 1]),
    (Coding::Branch(Processor::X86), &[3, 3, 1, 3]),
    (Coding::Branch(Processor::PowerPc), &[3, 3, 2, 5]),
    (Coding::Branch(Processor::Itanium), &[3, 3, 4, 1]),
    (Coding::Branch(Processor::Arm), &[3, 3, 5, 1]),
    (Coding::Branch(Processor::ArmThumb), &[3, 3, 7, 1]),
    (Coding::Branch(Processor::Arm64), &[0xa]),
    (Coding::Branch(Processor::Sparc), &[3, 3, 8, 5]),
    (Coding::Branch(Processor::RiscV), &[0xb]),
    (Coding::Bcj2, &[3, 3, 1, 0x1b]),
    (Coding::Delta, &[3]),
    (Coding::Swap(2), &[2, 3, 2]),
    (Coding::Swap(4), &[2, 3, 4]),
    (Coding::Aes, &[6, 0xf1, 7, 1]),
    (Coding::Foreign(&"Brotli"), &[4, 0xf7, 0x11, 2]),
    (Coding::Foreign(&"LZ4"), &[4, 0xf7, 0x11, 4]),
    (Coding::Foreign(&"LZ5"), &[4, 0xf7, 0x11, 5]),
    (Coding::Foreign(&"Lizard"), &[4, 0xf7, 0x11, 6]),
];

impl Coding {
    /// An id is a big-endian number, so zeros before it mean nothing.
    pub fn of(id: &[u8]) -> Self {
        let significant = |id: &[u8]| id.iter().take_while(|byte| **byte == 0).count();
        let id = &id[significant(id)..];
        IDS.iter().find(|(_, known)| known[significant(known)..] == *id).map_or(Self::Unknown, |(coding, _)| *coding)
    }

    pub fn id(self) -> &'static [u8] {
        IDS.iter().find(|(coding, _)| *coding == self).map_or(&[], |(_, id)| id)
    }

    /// How a listing names it. `None` if it does not compress.
    pub fn compression(self) -> Option<Method> {
        let name = match self {
            Self::Lzma => &"LZMA",
            Self::Lzma2 => &"LZMA2",
            Self::Ppmd => &"PPMd",
            Self::Bzip2 => &"bzip2",
            Self::Deflate => &"Deflate",
            Self::Deflate64 => &"Deflate64",
            Self::Zstd => &"Zstandard",
            Self::Foreign(name) => name,
            Self::Unknown => &"unknown",
            Self::Copy | Self::Branch(_) | Self::Bcj2 | Self::Delta | Self::Swap(_) | Self::Aes => return None,
        };
        Some(Method::Named(name))
    }
}

//! 7z. `sevenz-rust2` reads it. It is written here, so that it runs on the parallel pipeline, can be
//! cancelled, and takes its entries one at a time.

mod cipher;
mod header;
mod programs;
mod read;
mod write;

pub use header::header_len;
pub use read::open;
pub use write::{ppmd_len, write};

pub const MAGIC: &[u8] = b"7z\xbc\xaf\x27\x1c";
/// The start header: magic, version, its own checksum, and the place, size and checksum of the index.
const START_LEN: usize = 32;
/// In the attributes: a folder, a read-only file, and "the high half is a Unix mode".
const FOLDER: u32 = 0x10;
const READ_ONLY: u32 = 1;
const HAS_UNIX_MODE: u32 = 0x8000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, clap::ValueEnum)]
pub enum SevenZMethod {
    #[default]
    Lzma2,
    /// Smaller on text, slower, and on one core.
    Ppmd,
}

/// Whether these bytes begin with a start header whose checksum is right.
pub fn is_header(bytes: &[u8]) -> bool {
    bytes.get(..START_LEN).is_some_and(|start| start[8..12] == libdeflater::crc32(&start[12..]).to_le_bytes())
}

fn utf16(text: &str) -> zeroize::Zeroizing<Vec<u8>> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>().into()
}

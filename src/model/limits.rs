//! The limits that keep a hostile archive from using up the computer. `docs/safety.md` lists them.

/// Entries in one archive. Each costs about 200 bytes while the archive is open.
pub const ENTRIES: usize = 10_000_000;
/// Folders above an entry.
pub const PATH_DEPTH: usize = 256;
/// Bytes in an entry's path or a link's target.
pub const PATH_BYTES: usize = 4096;
/// Bytes in all the names of a tar, which a small compressed file could otherwise make fill the memory.
pub const NAME_BYTES: usize = 500_000_000;
/// Compression and text layers around one stream.
pub const LAYERS: usize = 8;
/// Memory for one decoder. 7-Zip's and zstd's largest presets need 1.5 and 2 GiB.
pub const DECODER_MEMORY: u64 = (2 << 30) + (64 << 20);
/// Bytes in one extended tar header, and in its map of holes.
pub const HEADER_BYTES: u64 = 16 << 20;
/// Bytes in all the holes of a tar's sparse files, which take no room in it but time to go through.
pub const HOLE_BYTES: u64 = 100_000_000_000_000;
/// Where sizes are not known beforehand, extraction stops rather than leave less than this free.
pub const SPARE_SPACE: u64 = 64 << 20;
/// Parts in a new set. More is a mistake in their size.
pub const PARTS: usize = 9999;
/// Bytes in a picture that is reduced.
pub const PICTURE_BYTES: u64 = 256_000_000;
/// Pixels in a JPEG that is reduced. It is decoded at about the size of its copy.
pub const JPEG_PIXELS: u64 = 256_000_000;
/// Pixels in a PNG that is reduced. It is decoded whole, at up to four bytes each.
pub const PNG_PIXELS: u64 = 64_000_000;
/// Memory for all the pictures that are reduced at one time. Fewer threads run where they would need more.
pub const PICTURE_MEMORY: u64 = 2 << 30;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Entries,
    PathDepth,
    PathBytes,
    NameBytes,
    Layers,
    DecoderMemory,
    HeaderBytes,
    HoleBytes,
    Overlap,
}

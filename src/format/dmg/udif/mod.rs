//! UDIF, the wrapping that makes a disk a dmg.
//!
//! The disk is cut into chunks that are each compressed alone. A trailer leads to a list of resources, of which each
//! `blkx` is the table of chunks for one partition. Apple has published no specification; the field names in comments
//! are those of libyal's "Mac OS disk image types".

mod checksums;
mod cut;
mod image;
mod read;
mod resources;
mod stray;
mod table;
mod trailer;

pub use cut::{Naming, is_cut_image};
pub use image::Image;
pub use read::with_checksums;
pub use trailer::Trailer;

pub const SECTOR: u64 = 512;

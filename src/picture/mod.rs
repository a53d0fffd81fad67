//! Makes a smaller copy of one JPEG or PNG, in memory.

mod copy;
mod exif;
mod failure;
mod header;
mod jpeg;
mod png;
mod recognise;
mod resize;
#[cfg(test)]
mod tests;
mod xmp;

pub use copy::{has_location, is_clearly_smaller, predict, reduce};
pub use header::{Coding, Header, Size};
pub use jpeg::coarseness_at;
pub use png::multiply_alpha;
pub use recognise::recognise;
pub use resize::Pixels;

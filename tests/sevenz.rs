//! 7z archives that other programs wrote: reading and changing them.

mod changing;
pub mod handmade;
mod judge;
mod random_edits;
mod reading;

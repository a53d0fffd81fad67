//! The containers. Each yields or takes entries and never touches a destination folder.
//!
//! Each is one module that implements `container::Container`, and one line in `registry`. The code outside sees only
//! a [`Format`] and what it can do.

// What a container implements, and what it is built from.
mod block_cache;
mod checked;
mod container;
mod digest;
mod edit;
mod feed;
mod key;
mod likeness;
mod little_endian;
pub mod names;
mod reader;
mod rights;
mod separate;
mod walk;
mod writer;

// The containers.
mod appimage;
mod ar;
mod cab;
mod cpio;
mod deb;
mod dmg;
mod iso;
mod lha;
mod msi;
mod rar;
mod rpm;
mod sevenz;
mod single;
mod squashfs;
mod tar;
mod tnef;
mod xar;
mod zip;

// What works with all of them.
mod cut;
mod detect;
mod foreign;
mod recipe;
mod registry;
mod sets;

#[cfg(test)]
pub use container::Paths;
pub use cut::{NumberedFiles, count_parts, is_whole};
pub use detect::open_input;
pub use edit::{Edit, Editor, Fate};
pub use feed::{Content, ContentLoader, EntrySink, Feed, Look};
pub use key::Key;
pub use likeness::{Layout, Likeness, offsets};
pub use reader::{Failing, OpenOptions, Opened, ReadRequest, Visit};
pub use recipe::{Recipe, recompress, write};
pub use registry::Format;
pub use sets::{Found, could_be_ours, has_mark, is_archive, is_program, one_for_each_set, open, parts_of_set};
#[cfg(all(test, feature = "gui"))]
pub use tar::headers as tar_headers;
#[cfg(fuzzing)]
pub use tnef::original_of as unwrap_rtf;
pub use writer::{Joining, SevenZMethod};

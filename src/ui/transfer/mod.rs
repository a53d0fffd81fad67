//! Files on their way into the window and out of it: drops, drags and the clipboard.

pub mod drop;
pub mod files;
pub mod opened_entries;
pub mod pointer;
pub mod temp_folder;

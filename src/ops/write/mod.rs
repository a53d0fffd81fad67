//! The verbs that end in an archive on disk.

pub mod arrange;
pub mod convert;
pub mod create;
pub mod edit;
mod lost;
mod order;
mod parts;
mod read_back;
mod repack;
pub(super) mod save;
pub mod warnings;

//! Opens archives and looks into them, without writing anything.

pub(super) mod archive;
pub(super) mod companions;
pub mod list;
pub mod preview;
pub mod relations;
pub(super) mod select;
pub mod test;

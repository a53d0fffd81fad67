//! What the tabs and dialogs show. Each view owns its state, and sends actions for all else.

pub mod archive;
pub mod dialogs;
pub mod draft;
pub mod preview;
pub mod start;
pub mod tree;

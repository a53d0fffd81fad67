//! Files on their way into the window and out of it: drops, drags and the clipboard.

pub mod drag_out;
pub mod drop;
pub mod files;
pub mod loans;
pub mod pointer;

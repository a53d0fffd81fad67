//! The parts that the whole window is built from.

mod controls;
pub mod icons;
mod layout;
mod text;
pub mod theme;

pub use controls::*;
pub use layout::*;
pub use text::*;

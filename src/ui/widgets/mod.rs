//! The parts that the whole window is built from.

mod bidi;
mod controls;
pub mod focus;
pub mod icons;
mod layout;
mod name;
mod scroll;
mod secret;
mod text;
pub mod theme;
mod wrapped;

pub use controls::*;
pub use layout::*;
pub use name::*;
pub use scroll::*;
pub use secret::{Legibility, Secret};
pub use text::*;
pub use wrapped::WrappedText;

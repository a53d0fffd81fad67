//! The parts that the whole window is built from.

mod bidi;
mod controls;
pub mod focus;
pub mod icons;
mod layout;
mod name;
mod scroll;
mod secret;
mod system_fonts;
mod text;
pub mod theme;
mod wrapped;

pub use controls::*;
pub use layout::*;
pub use name::*;
pub use scroll::*;
pub use secret::{Legibility, Secret};
pub use system_fonts::add_system_fonts;
pub use text::*;
pub use wrapped::WrappedText;

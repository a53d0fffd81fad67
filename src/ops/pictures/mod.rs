//! Smaller copies of the pictures among some sources: which they are, what they would take, and making them.

mod album;
mod copies;
mod forecast;
mod ladder;
mod one;
mod within;

pub use album::Album;
pub use copies::Copies;
pub use one::before_and_after;

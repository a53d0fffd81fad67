//! The only place where a value becomes words. The sentences are in `assets/text/`, and what comes out is safe to
//! show: text from outside has its control characters spelled out.

mod amounts;
mod catalogue;
mod notes;
mod plain;
mod problems;
mod refusals;
mod reports;
mod terms;
mod unreadable;

pub use amounts::*;
pub(crate) use catalogue::say;
pub use catalogue::{Key, Message};
pub use notes::*;
pub use plain::*;
pub use problems::*;
pub use refusals::refusal;
pub use reports::*;
pub use terms::*;

//! The only place where a value becomes words. The sentences are in `assets/text/`, and what comes out is safe to
//! show: text from outside has its control characters spelled out.

mod amounts;
mod catalogue;
mod language;
mod locale;
mod notes;
mod pictures;
mod plain;
mod problems;
mod refusals;
mod remedies;
mod reports;
mod terms;
mod unreadable;

pub use amounts::*;
pub use catalogue::{Catalogue, Key, Message};
pub(crate) use catalogue::{message, say};
pub use locale::{date, date_and_time, room};
pub use notes::*;
pub use pictures::*;
pub use plain::*;
pub use problems::*;
pub use refusals::refusal;
pub use remedies::*;
pub use reports::*;
pub use terms::*;

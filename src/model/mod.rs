//! What the layers talk about: entries, names and their encodings, errors and limits. No input or output.

pub mod coverage;
pub mod encoding;
pub mod entry;
pub mod error;
pub mod host;
pub mod limits;
pub mod note;
pub mod omission;
pub mod pattern;
pub mod picture;
pub mod refusal;
pub mod remark;
pub mod remedy;
pub mod spelling;
pub mod subject;
pub mod system;
pub mod unreadable;

//! How a command ends, and the exit status that says so.

use crate::jobs::Status;
use crate::model::error::Error;

/// Why a command stopped before it had a report to give.
pub enum Stop {
    Usage(String),
    Error(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

pub const WRONG_USAGE: u8 = 2;

pub fn exit_code(status: Status) -> u8 {
    match status {
        Status::Done => 0,
        Status::Failed => 1,
        Status::PartlyDone => 3,
        Status::Cancelled => 130,
    }
}

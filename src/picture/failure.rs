//! Why there is no copy.

use crate::model::error::Error;
use crate::model::picture::Unreduced;

#[derive(Debug)]
pub enum Failure {
    Unreduced(Unreduced),
    /// The job was cancelled.
    Stopped(Error),
}

pub type Attempt<T> = Result<T, Failure>;

impl From<Unreduced> for Failure {
    fn from(why: Unreduced) -> Self {
        Self::Unreduced(why)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Stopped(error)
    }
}

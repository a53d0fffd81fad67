//! What is worth telling about a zip, although nothing went wrong.

use std::fmt;

pub enum Remark {
    ListedTwice,
    FoundElsewhere,
}

impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::ListedTwice => "listed more than once in the archive’s index, and taken once",
            Self::FoundElsewhere => "found elsewhere than the archive’s index says",
        })
    }
}

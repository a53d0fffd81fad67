//! What is worth telling about a zip, although nothing went wrong.

use std::fmt;

pub enum Remark {
    ListedTwice,
    FoundElsewhere,
    LongPassword { limit: usize },
    MimetypeNotEncrypted,
    MimetypeGone,
    WeakCipher,
}

impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::ListedTwice => "listed more than once in the archive’s index, and taken once",
            Self::FoundElsewhere => "found elsewhere than the archive’s index says",
            Self::LongPassword { limit } => {
                return write!(f, "7-Zip will not open this zip, because its password is longer than {limit} bytes.");
            }
            Self::MimetypeNotEncrypted => "not encrypted, because programs recognise the document by it",
            Self::MimetypeGone => "without it, programs may no longer recognise the document",
            Self::WeakCipher => {
                "The new files have the archive’s own encryption, ZipCrypto, which is easy to break. \
                 Convert the archive to get AES."
            }
        })
    }
}

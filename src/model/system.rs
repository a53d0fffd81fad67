//! Failures of the disk and the operating system.

use std::io::{self, ErrorKind};

use crate::model::host;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum System {
    /// `text` is the system's own, for the kinds that Packhorse has no words for.
    Reported {
        kind: ErrorKind,
        text: String,
    },
    /// Another program has the file open in a way that Windows does not let us share.
    InUse,
    NearlyFull {
        free: u64,
    },
    NoTrash,
    /// Windows makes symbolic links only with a privilege that Developer Mode gives.
    #[cfg_attr(not(windows), allow(dead_code, reason = "only Windows has this rule"))]
    NoLinkPrivilege,
    /// The call was given up, because the job was cancelled.
    Cancelled,
}

impl System {
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::Reported { kind, .. } => *kind,
            Self::InUse => ErrorKind::ResourceBusy,
            Self::NearlyFull { .. } => ErrorKind::StorageFull,
            Self::NoTrash | Self::NoLinkPrivilege | Self::Cancelled => ErrorKind::Other,
        }
    }

    pub fn is_full(&self) -> bool {
        matches!(self.kind(), ErrorKind::StorageFull | ErrorKind::QuotaExceeded)
    }
}

impl From<io::Error> for System {
    fn from(error: io::Error) -> Self {
        if error.raw_os_error().is_some_and(|code| host::IN_USE_ERRORS.contains(&code)) {
            return Self::InUse;
        }
        Self::Reported { kind: error.kind(), text: error.to_string() }
    }
}

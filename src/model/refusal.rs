//! Why a request is turned down although nothing is broken.

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    #[error("not changed, because {0}; convert it to get a copy that can be changed")]
    CannotKeep(Obstacle),
    #[error("a zip cannot hold this comment: it is over 65,535 bytes long, or contains the zip’s own end mark")]
    ZipComment,
    #[error("{0}")]
    Misfit(Misfit),
}

/// Why a change does not go with the entries that are there. Each has a path that is safe to show.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Misfit {
    #[error("has no entry “{0}”")]
    NoEntry(String),
    #[error("“{0}” is not a name that an entry can have")]
    BadName(String),
    #[error("“{0}” is already in the archive")]
    Taken(String),
    #[error("a file and a folder cannot have one name in the archive, so “{0}” cannot go in")]
    FileAndFolder(String),
}

/// What an edit would have to alter without being asked to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Obstacle {
    #[error("what lies around the archive in this file could not be kept")]
    Surroundings,
    #[error("it is laid out in a way that could not be kept")]
    Layout,
    #[error("it uses a compression method that Packhorse cannot write")]
    Method,
    #[error("its encryption could not be kept")]
    Encryption,
    #[error("it cannot hold that name")]
    Name,
    #[error("a link in it would lose the file that it names")]
    LinkTarget,
}

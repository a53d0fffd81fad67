//! How hard to compress.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Level {
    Store,
    Fast,
    #[default]
    Normal,
    Best,
}

impl Level {
    pub const ALL: [Self; 4] = [Self::Store, Self::Fast, Self::Normal, Self::Best];
    /// For a codec that cannot leave its data as it is.
    pub const COMPRESSING: [Self; 3] = [Self::Fast, Self::Normal, Self::Best];
}

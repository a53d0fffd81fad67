//! What the containers that encrypt have in common.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use zeroize::Zeroizing;

use crate::model::error::{Cause, Result};
use crate::runtime::progress::lock;

/// A password in the bytes that its archive wants.
#[derive(Clone)]
pub struct Key(pub(super) Zeroizing<Vec<u8>>, pub(super) DerivedKeys);

impl Key {
    pub(super) fn new(bytes: Zeroizing<Vec<u8>>) -> Self {
        Self(bytes, DerivedKeys::default())
    }

    /// Reading back then need not derive again what writing has derived from the same password.
    #[must_use]
    pub fn knowing(self, derived: &DerivedKeys) -> Self {
        Self(self.0, derived.clone())
    }
}

pub type Salt = [u8; 16];

/// The keys that one job has derived from its password, where each entry has its own.
#[derive(Clone, Default)]
pub struct DerivedKeys(pub(super) Arc<Mutex<Derived>>);

impl DerivedKeys {
    pub(super) fn is_empty(&self) -> bool {
        lock(&self.0).by_salt.is_empty()
    }
}

#[derive(Default)]
pub(super) struct Derived {
    pub by_salt: HashMap<Salt, Zeroizing<Vec<u8>>>,
    /// Salts of `by_salt` that no entry has taken yet.
    pub spare: Vec<Salt>,
    /// Entries that have asked for a key.
    pub asked: usize,
}

/// A salt or a starting vector.
pub fn random() -> Result<Salt> {
    let mut bytes = [0; 16];
    getrandom::fill(&mut bytes).map_err(|_| Cause::NoRandomNumbers)?;
    Ok(bytes)
}

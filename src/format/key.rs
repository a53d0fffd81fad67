//! What the containers that encrypt have in common.

use zeroize::Zeroizing;

use crate::model::error::{Cause, Result};

/// A password in the bytes that its archive wants.
#[derive(Clone)]
pub struct Key(pub(super) Zeroizing<Vec<u8>>);

/// A salt or a starting vector.
pub fn random() -> Result<[u8; 16]> {
    let mut bytes = [0; 16];
    getrandom::fill(&mut bytes).map_err(|_| Cause::NoRandomNumbers)?;
    Ok(bytes)
}

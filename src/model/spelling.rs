//! The forms in which names are compared.

use std::borrow::Cow;

use unicode_normalization::{UnicodeNormalization, is_nfc};

/// The composed Unicode form, in which `é` is one character.
pub fn composed(name: &str) -> Cow<'_, str> {
    if name.is_ascii() || is_nfc(name) { name.into() } else { name.nfc().collect::<String>().into() }
}

/// Equal for names that Windows or macOS takes for the same.
pub fn folded(name: &str) -> String {
    composed(name).to_lowercase()
}

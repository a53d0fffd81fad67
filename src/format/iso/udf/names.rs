//! Names and the targets of links, as UTF-8.

use crate::format::iso::fields::decode_utf16;
use crate::model::error::{Damage, Result};

/// The first byte says how many bits each character has (UDF, 2.1.1).
pub fn decode(name: &[u8]) -> Result<Vec<u8>> {
    match name {
        [8, text @ ..] if !text.is_empty() => Ok(text.iter().copied().map(char::from).collect::<String>().into_bytes()),
        [16, text @ ..] if text.len() >= 2 => Ok(decode_utf16(text)),
        _ => Err(Damage::Header.into()),
    }
}

/// Each component has a type, the length of its name, a version and that name (4/14.16.1).
pub fn target(mut components: &[u8]) -> Result<Vec<u8>> {
    let mut target = Vec::new();
    while let [kind, len, _, _, rest @ ..] = components {
        let (name, rest) = rest.split_at_checked((*len).into()).ok_or(Damage::Header)?;
        if !target.is_empty() && !target.ends_with(b"/") {
            target.push(b'/');
        }
        match kind {
            1 | 2 => target = b"/".into(),
            3 => target.extend(b".."),
            4 => target.extend(b"."),
            5 => target.extend(decode(name)?),
            _ => return Err(Damage::Header.into()),
        }
        components = rest;
    }
    Ok(target)
}

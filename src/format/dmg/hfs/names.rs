//! Names, which HFS+ keeps in UTF-16 with their accents apart from their letters.

use crate::format::dmg::fields::Fields;
use crate::format::dmg::tree::{Content, Tree};
use crate::model::entry::Kind;
use crate::model::error::Result;
use crate::model::limits;
use crate::model::spelling;
use crate::runtime::progress::Control;

/// A name after its length in UTF-16 units.
pub fn stored(bytes: &[u8]) -> Result<String> {
    let units =
        bytes.field(2, 2 * usize::from(bytes.be16(0)?))?.as_chunks().0.iter().map(|unit| u16::from_be_bytes(*unit));
    Ok(char::decode_utf16(units).map(|unit| unit.unwrap_or(char::REPLACEMENT_CHARACTER)).collect())
}

/// As macOS shows it to programs: a name may hold `/` but not `:`, so the one stands for the other.
pub fn shown(stored: &str) -> String {
    composed(stored).replace('/', ":").replace('\0', "\u{2400}")
}

/// Makes symlinks lead to the composed names. Their targets lie among the files' content, so they are read only if a
/// name may have changed.
pub fn compose_targets(tree: &mut Tree, control: &Control) -> Result<()> {
    let may_have_changed = |c: char| !c.is_ascii() && !is_spared(c);
    if !tree.names.iter().any(|name| name.text.contains(may_have_changed)) {
        return Ok(());
    }
    let mut links = Vec::new();
    for node in tree.nodes.values_mut().filter(|node| node.kind == Kind::Symlink) {
        if let Content::Plain(fork) = &node.content
            && fork.len <= limits::PATH_BYTES as u64
        {
            links.push((fork.clone(), node));
        }
    }
    links.sort_by_key(|(fork, _)| fork.position());
    for (fork, node) in links {
        let mut stored = vec![0; fork.len as usize];
        // One that is damaged fails when it is extracted.
        if fork.open(&tree.volume).read_exact_at(&mut stored, 0, control).is_ok()
            && let Ok(target) = str::from_utf8(&stored)
        {
            node.content = Content::Target(composed(target));
        }
        control.checkpoint()?;
    }
    Ok(())
}

/// The ranges that HFS+ does not decompose.
fn is_spared(c: char) -> bool {
    matches!(c, '\u{2000}'..='\u{2fff}' | '\u{f900}'..='\u{faff}' | '\u{2f800}'..='\u{2faff}')
}

/// Undoes the "Canonical Decomposition". The characters that it spares must not be replaced by their equivalents.
fn composed(text: &str) -> String {
    let mut composed = String::with_capacity(text.len());
    for run in text.split_inclusive(is_spared) {
        let letters = run.strip_suffix(is_spared).unwrap_or(run);
        composed += &spelling::composed(letters);
        composed += &run[letters.len()..];
    }
    composed
}

#[cfg(test)]
mod tests {
    #[test]
    fn accents_are_composed_and_the_ohm_sign_stays() {
        assert_eq!(super::shown("e\u{301} 1/2 \u{2126}u\u{308}\u{f900}"), "\u{e9} 1:2 \u{2126}\u{fc}\u{f900}");
    }
}

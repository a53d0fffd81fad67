//! Text that needs no message: names made safe to show.

use std::borrow::Cow;
use std::fmt::Write;
use std::path::Path;

/// Whether a character could drive a terminal or make a name look like another.
fn is_deceptive(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Text from outside with its control and direction characters spelled out.
pub fn escaped(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~')) || !text.contains(is_deceptive) {
        return text.into();
    }
    let mut safe = String::new();
    for c in text.chars() {
        if is_deceptive(c) {
            let _ = write!(safe, "{}", c.escape_default());
        } else {
            safe.push(c);
        }
    }
    safe.into()
}

/// Like [`escaped`], for text that has lines and tabs of its own.
pub fn escaped_lines(text: &str) -> String {
    text.lines().map(|line| escaped(&line.replace('\t', "    ")).into_owned()).collect::<Vec<_>>().join("\n")
}

/// JSON text in which nothing deceptive is left raw. It parses to the same value.
pub fn escaped_json(json: &str) -> Cow<'_, str> {
    if !json.contains(is_deceptive) {
        return json.into();
    }
    json.chars().map(|c| if is_deceptive(c) { format!("\\u{:04x}", c as u32) } else { c.to_string() }).collect()
}

pub fn path(path: &Path) -> String {
    let text = path.to_string_lossy();
    escaped(text.strip_prefix(r"\\?\").unwrap_or(&text)).into_owned()
}

/// The last part of a path, or all of it where it has none.
pub fn file_name(whole: &Path) -> String {
    path(whole.file_name().map_or(whole, Path::new))
}

pub fn uncapitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_lowercase).chain(letters).collect()
}

pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_and_direction_characters_are_spelled_out() {
        assert_eq!(escaped("a\x1b[2J\n\u{202e}gpj.exe"), r"a\u{1b}[2J\n\u{202e}gpj.exe");
        assert_eq!(escaped("写真 é.txt"), "写真 é.txt");
        assert_eq!(escaped_json("\"\u{9b}\""), r#""\u009b""#);
    }
}

//! Decodes the names of one archive, which may mix UTF-8 with one legacy encoding.
//!
//! A name that is valid UTF-8 nearly always is UTF-8. But a short word in another encoding can be valid by
//! chance: `чек` in DOS 866 has the bytes of a rare Chinese character. Each part of a path is judged alone, so that
//! a folder has the same name in all its paths. In no known encoding is `/` part of another character.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use super::Encoding;
use super::detect::{detect_legacy, is_common_wide, wordiness};

/// The [`wordiness`] that valid UTF-8 needs in a legacy encoding to be taken for it: if no other name speaks for
/// that encoding, if most do, and if as UTF-8 it has a rare character besides.
const WORDY_ALONE: f32 = 0.8;
const WORDY_AMONG_OTHERS: f32 = 0.75;
const WORDY_AND_RARE: f32 = 0.3;
/// So many everyday characters, or any of three bytes, do not come about by chance.
const BEYOND_CHANCE: usize = 3;

#[derive(Clone, Copy)]
enum Utf8Parts {
    /// The user has said what all names are in.
    Ignored,
    Trusted,
    /// They are in the minority.
    Doubted,
}

#[derive(Clone, Copy)]
pub struct NameReader {
    pub encoding: Encoding,
    utf8_parts: Utf8Parts,
}

fn parts(name: &[u8]) -> impl Iterator<Item = &[u8]> {
    name.split(|byte| *byte == b'/')
}

impl NameReader {
    pub fn chosen(encoding: Encoding) -> Self {
        Self { encoding, utf8_parts: Utf8Parts::Ignored }
    }

    pub fn detect<'a>(names: impl Iterator<Item = &'a [u8]>) -> Self {
        let mut seen = HashSet::new();
        let distinct = names.flat_map(parts).filter(|part| !part.is_ascii() && seen.insert(*part));
        let (valid, legacy): (Vec<_>, Vec<_>) = distinct.partition(|part| str::from_utf8(part).is_ok());
        if legacy.is_empty() {
            return Self::chosen(disguised_as_utf8(&valid).unwrap_or(Encoding::UTF8));
        }
        let utf8_parts = if valid.len() <= legacy.len() { Utf8Parts::Doubted } else { Utf8Parts::Trusted };
        let senseless = valid.into_iter().filter(|part| is_senseless(part));
        Self { encoding: detect_legacy(legacy.into_iter().chain(senseless)), utf8_parts }
    }

    pub fn decode(&self, name: &[u8]) -> String {
        if matches!(self.utf8_parts, Utf8Parts::Ignored) {
            return self.encoding.decode(name);
        }
        let decode = |part| match str::from_utf8(part) {
            Ok(text) if !self.is_valid_by_chance(text) => text.to_owned(),
            _ => self.encoding.decode(part),
        };
        parts(name).map(decode).collect::<Vec<_>>().join("/")
    }

    fn is_valid_by_chance(&self, part: &str) -> bool {
        let characters = || part.chars().filter(|c| !c.is_ascii());
        let needed = match self.utf8_parts {
            _ if part.is_ascii() || is_beyond_chance(part) => return false,
            Utf8Parts::Doubted if characters().any(is_rare) => WORDY_AND_RARE,
            Utf8Parts::Doubted if characters().count() < BEYOND_CHANCE => WORDY_AMONG_OTHERS,
            _ if is_senseless(part.as_bytes()) => WORDY_ALONE,
            _ => return false,
        };
        wordiness(self.encoding, part.as_bytes()) >= needed
    }
}

/// The encoding in which these parts are words, although they are valid UTF-8 for nothing but nonsense.
fn disguised_as_utf8(parts: &[&[u8]]) -> Option<Encoding> {
    if parts.is_empty() || !parts.iter().all(|part| is_senseless(part)) {
        return None;
    }
    let encoding = detect_legacy(parts.iter().copied());
    // A rare character of three bytes may well be meant. Only in DOS 866 do everyday words take that shape.
    let has_wide = parts.iter().any(|part| String::from_utf8_lossy(part).chars().any(|c| c.len_utf8() > 2));
    let is_wordy = parts.iter().all(|part| wordiness(encoding, part) >= WORDY_ALONE);
    (is_wordy && (encoding == Encoding::Dos(866) || !has_wide)).then_some(encoding)
}

fn is_beyond_chance(text: &str) -> bool {
    text.chars().filter(|c| c.len_utf8() > 2).count() >= BEYOND_CHANCE
}

/// Whether this UTF-8 has only rare characters, or changes its alphabet at every other letter.
fn is_senseless(part: &[u8]) -> bool {
    let text = String::from_utf8_lossy(part);
    let neighbours = text.chars().map(alphabet).zip(text.chars().skip(1).map(alphabet));
    let changes = neighbours.filter(|pair| matches!(pair, (Some(first), Some(second)) if first != second)).count();
    let mut characters = text.chars().filter(|c| !c.is_ascii());
    !is_beyond_chance(&text) && (2 * changes >= characters.clone().count() || characters.all(is_rare))
}

/// The first character of its alphabet, for those that two bytes of Chinese or Korean can pass for.
fn alphabet(c: char) -> Option<char> {
    // Extended Latin, modifier letters, Greek, Cyrillic, Armenian, Hebrew and Arabic.
    const ALPHABETS: [RangeInclusive<char>; 7] = [
        '\u{100}'..='\u{2af}',
        '\u{2bd}'..='\u{2ff}',
        '\u{370}'..='\u{3ff}',
        '\u{400}'..='\u{52f}',
        '\u{530}'..='\u{58f}',
        '\u{590}'..='\u{5ff}',
        '\u{600}'..='\u{7ff}',
    ];
    ALPHABETS.iter().find(|alphabet| alphabet.contains(&c)).map(|alphabet| *alphabet.start())
}

/// Whether hardly any real name has this character.
fn is_rare(c: char) -> bool {
    match c {
        // Khmer, and the arrows and stars that are emoji.
        '\u{1780}'..='\u{17ff}' | '\u{2b00}'..='\u{2b55}' => false,
        // Controls, phonetic signs, small scripts, Braille and mathematics, more small scripts, private use.
        '\u{80}'..='\u{9f}'
        | '\u{250}'..='\u{2af}'
        | '\u{700}'..='\u{8ff}'
        | '\u{1400}'..='\u{1dff}'
        | '\u{2800}'..='\u{2fff}'
        | '\u{a000}'..='\u{abff}'
        | '\u{e000}'..='\u{faff}' => true,
        // Chinese characters and Korean syllables.
        '\u{3400}'..='\u{d7ff}' => !is_common_wide(c),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Reads back names that were saved in `encoding` and others that were saved in UTF-8.
    #[track_caller]
    fn assert_read_back(encoding: &str, legacy: &[&str], unicode: &[&str]) {
        let encoding: Encoding = encoding.parse().unwrap();
        let mut saved: Vec<_> = legacy.iter().map(|name| encoding.encode(name).unwrap()).collect();
        saved.extend(unicode.iter().map(|name| name.as_bytes().to_vec()));
        let reader = NameReader::detect(saved.iter().map(Vec::as_slice));
        let read: Vec<_> = saved.iter().map(|name| reader.decode(name)).collect();
        assert_eq!(read, [legacy, unicode].concat());
    }

    #[test]
    fn a_word_that_is_valid_utf8_by_chance_is_read_like_the_others() {
        let cases = [
            ("cp866", "Новая папка/письмо за май.txt", ["чек.pdf", "сад/1.jpg", "список.txt"]),
            ("gbk", "新建文件夹/合同和说明.doc", ["模式.txt", "学校/1.jpg", "图片.png"]),
        ];
        for (encoding, plain, by_chance) in cases {
            for name in by_chance {
                assert!(str::from_utf8(&encoding.parse::<Encoding>().unwrap().encode(name).unwrap()).is_ok(), "{name}");
                assert_read_back(encoding, &[plain, name], &[]);
            }
        }
        assert_read_back("cp866", &["список.txt"], &[]);
        assert_read_back("gbk", &["图片.png"], &[]);
    }

    #[test]
    fn true_utf8_stays_so_alone_and_among_legacy_names() {
        for name in
            ["résumé", "É", "Nº 1", "写真", "Привет", "Да", "⭐.txt", "😀", "नमस्ते", "ᠮᠣᠩᠭᠣᠯ", "사진", "ʻōlelo", "µΩ"]
        {
            assert_read_back("utf-8", &[], &[name]);
            assert_read_back("cp866", &["Новая папка/письмо.txt"], &[name]);
            assert_read_back("cp1251", &["Новая папка/письмо.txt"], &[name]);
            assert_read_back("cp1252", &["Größe/März.txt"], &[name]);
        }
        assert_read_back("utf-8", &[], &["章"]);
        assert_read_back("gbk", &["新建文件夹/合同.doc"], &["résumé", "写真"]);
    }

    #[test]
    fn a_path_may_change_its_encoding_at_a_folder() {
        let name = ["José/".as_bytes(), b"M\xe4rz.txt"].concat();
        assert_eq!(NameReader::detect([&name[..]].into_iter()).decode(&name), "José/März.txt");
    }
}

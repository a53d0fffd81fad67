//! The legacy encodings in which names and text were saved before Unicode.

mod detect;
mod latin;
mod reading;

use std::fmt;
use std::str::FromStr;

use oem_cp::code_table::DECODING_TABLE_CP_MAP;

pub use detect::detect;
use latin::Language;
pub use reading::NameReader;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// One that browsers know.
    Web(&'static encoding_rs::Encoding),
    /// A DOS code page, as Windows uses in zips.
    Dos(u16),
}

/// An encoding that the menu offers and the detector considers.
pub struct Known {
    pub encoding: Encoding,
    pub code_page: u16,
    /// The languages whose systems write it, as locales spell them.
    languages: &'static [&'static str],
    /// How those languages spell, if it is an encoding of the Latin alphabet.
    spelling: &'static [Language],
}

const fn web(
    encoding: &'static encoding_rs::Encoding,
    code_page: u16,
    languages: &'static [&'static str],
    spelling: &'static [Language],
) -> Known {
    Known { encoding: Encoding::Web(encoding), code_page, languages, spelling }
}

const fn dos(code_page: u16, languages: &'static [&'static str], spelling: &'static [Language]) -> Known {
    Known { encoding: Encoding::Dos(code_page), code_page, languages, spelling }
}

const WESTERN: &[&str] = &["de", "fr", "es", "it", "pt", "nl", "sv", "da", "nb", "no", "fi", "is", "ca"];
const CENTRAL: &[&str] = &["pl", "cs", "sk", "hu", "hr", "sl", "ro"];
const CYRILLIC: &[&str] = &["ru", "uk", "be", "bg", "kk"];

/// In order of how often archives use them, which settles ties.
pub static KNOWN: [Known; 22] = {
    use encoding_rs as web_;
    [
        web(&web_::UTF_8_INIT, 65001, &[], &[]),
        dos(437, &[], latin::WESTERN),
        dos(850, WESTERN, latin::WESTERN),
        dos(866, CYRILLIC, &[]),
        web(&web_::GBK_INIT, 936, &["zh-CN", "zh-SG", "zh-Hans"], &[]),
        web(&web_::SHIFT_JIS_INIT, 932, &["ja"], &[]),
        web(&web_::EUC_KR_INIT, 949, &["ko"], &[]),
        web(&web_::BIG5_INIT, 950, &["zh-TW", "zh-HK", "zh-Hant"], &[]),
        web(&web_::WINDOWS_1252_INIT, 1252, WESTERN, latin::WESTERN),
        web(&web_::WINDOWS_1251_INIT, 1251, CYRILLIC, &[]),
        dos(852, CENTRAL, latin::CENTRAL),
        web(&web_::WINDOWS_1250_INIT, 1250, CENTRAL, latin::CENTRAL),
        dos(857, &["tr"], latin::TURKISH),
        web(&web_::WINDOWS_1254_INIT, 1254, &["tr"], latin::TURKISH),
        dos(737, &["el"], &[]),
        web(&web_::WINDOWS_1253_INIT, 1253, &["el"], &[]),
        web(&web_::EUC_JP_INIT, 20932, &["ja"], &[]),
        web(&web_::KOI8_R_INIT, 20866, CYRILLIC, &[]),
        dos(775, &["lt", "lv", "et"], latin::BALTIC),
        dos(862, &["he"], &[]),
        dos(720, &["ar"], &[]),
        web(&web_::WINDOWS_874_INIT, 874, &["th"], &[]),
    ]
};

impl Encoding {
    pub const UTF8: Self = Self::Web(&encoding_rs::UTF_8_INIT);

    /// By the number that Windows gives it. `None` for one that is unknown, and for 0, which stands for the reader's own.
    pub fn of_code_page(page: u32) -> Option<Self> {
        format!("cp{page}").parse().ok()
    }

    /// Bytes that mean nothing in this encoding become U+FFFD.
    pub fn decode(self, bytes: &[u8]) -> String {
        match self {
            Self::Web(encoding) => encoding.decode_without_bom_handling(bytes).0.into_owned(),
            Self::Dos(page) => {
                DECODING_TABLE_CP_MAP.get(&page).map(|table| table.decode_string_lossy(bytes)).unwrap_or_default()
            }
        }
    }

    /// `None` if the encoding lacks one of the characters.
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        match self {
            Self::Web(encoding) => {
                let (bytes, _, lossy) = encoding.encode(text);
                (!lossy).then(|| bytes.into_owned())
            }
            Self::Dos(page) => {
                oem_cp::encode_string_checked(text, oem_cp::code_table::ENCODING_TABLE_CP_MAP.get(&page)?)
            }
        }
    }

    pub fn known(self) -> Option<&'static Known> {
        KNOWN.iter().find(|known| known.encoding == self)
    }
}

/// The name that `--encoding` takes.
impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Web(encoding) => f.write_str(&encoding.name().to_lowercase()),
            Self::Dos(page) => write!(f, "cp{page}"),
        }
    }
}

#[derive(Debug, PartialEq, Eq)]
pub struct UnknownEncoding;

impl FromStr for Encoding {
    type Err = UnknownEncoding;

    fn from_str(name: &str) -> Result<Self, UnknownEncoding> {
        let name = name.trim().to_lowercase();
        let digits =
            ["cp", "ibm", "windows", "win", "ms", "oem", "dos"].iter().find_map(|prefix| name.strip_prefix(prefix));
        let page = digits.unwrap_or(&name).trim_start_matches(['-', '_', ' ']).parse::<u16>().ok();
        let by_page = page.and_then(|page| {
            let known = KNOWN.iter().find(|known| known.code_page == page).map(|known| known.encoding);
            known.or_else(|| DECODING_TABLE_CP_MAP.get(&page).map(|_| Self::Dos(page)))
        });
        let squeezed = |text: &str| text.to_lowercase().replace(['-', '_'], "");
        let by_name =
            || KNOWN.iter().map(|known| known.encoding).find(|known| squeezed(&known.to_string()) == squeezed(&name));
        let by_label = || {
            [
                name.clone(),
                name.replace('_', "-"),
                name.replace(['-', '_'], ""),
                format!("windows-{}", page.unwrap_or(0)),
            ]
            .iter()
            .find_map(|label| encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()))
            .filter(|encoding| encoding.is_ascii_compatible())
            .map(Self::Web)
        };
        by_page.or_else(by_name).or_else(by_label).ok_or(UnknownEncoding)
    }
}

/// Text in whatever encoding it was saved: by its byte-order mark, as UTF-8, or as detected.
pub fn decode_text(bytes: &[u8]) -> String {
    if let Some((encoding, mark)) = unicode_form(bytes) {
        return encoding.decode_without_bom_handling(&bytes[mark..]).0.into_owned();
    }
    // A sample may end in the middle of a character.
    match std::str::from_utf8(bytes) {
        Err(error) if error.error_len().is_some() || bytes[..error.valid_up_to()].is_ascii() => {
            detect(bytes.split(|byte| *byte == b'\n')).decode(bytes)
        }
        _ => String::from_utf8_lossy(bytes).into_owned(),
    }
}

/// The Unicode form that a byte-order mark or the zero bytes of UTF-16 show, and the mark's length.
pub fn unicode_form(bytes: &[u8]) -> Option<(&'static encoding_rs::Encoding, usize)> {
    encoding_rs::Encoding::for_bom(bytes).or_else(|| {
        let head = &bytes[..bytes.len().min(512)];
        let zeros = |side: usize| head.chunks_exact(2).filter(|pair| pair[side] == 0).count();
        match (zeros(0), zeros(1)) {
            (0, high) if high > head.len() / 4 => Some((encoding_rs::UTF_16LE, 0)),
            (high, 0) if high > head.len() / 4 => Some((encoding_rs::UTF_16BE, 0)),
            _ => None,
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn encodings_are_named_in_their_usual_spellings() {
        let spellings: [&[&str]; 6] = [
            &["cp932", "shift_jis", "Shift-JIS", "SJIS", "windows-31j", "932", "ShiftJIS"],
            &["cp437", "IBM437", "437", "cp-437"],
            &["gbk", "cp936", "GB2312"],
            &["cp949", "euc-kr", "EUC_KR"],
            &["latin1", "latin-1", "cp1252", "iso-8859-1", "windows-1252"],
            &["cp1255", "windows-1255"],
        ];
        for same in spellings {
            let first: Encoding = same[0].parse().unwrap();
            assert!(same.iter().all(|name| name.parse() == Ok(first)), "{same:?}");
        }
        assert!(KNOWN.iter().all(|known| known.encoding.to_string().parse() == Ok(known.encoding)));
        assert!("utf-16".parse::<Encoding>().is_err() && "klingon".parse::<Encoding>().is_err());
    }

    #[test]
    fn text_reads_the_same_however_it_was_saved() {
        let text = "Größe der Datei für März";
        let wide: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let saved = [
            text.as_bytes().to_vec(),
            [b"\xef\xbb\xbf", text.as_bytes()].concat(),
            [&b"\xff\xfe"[..], &wide].concat(),
            wide,
            "cp1252".parse::<Encoding>().unwrap().encode(text).unwrap(),
            Encoding::Dos(850).encode(text).unwrap(),
        ];
        for bytes in saved {
            assert_eq!(decode_text(&bytes), text);
        }
    }
}

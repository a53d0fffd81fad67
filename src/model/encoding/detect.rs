//! Guesses the encoding of an archive's names.
//!
//! Every known encoding decodes the names, and the text that looks most like words wins: common
//! letters, one script in a word, capitals only at the start. Scores are per byte, so single-byte
//! and double-byte encodings compare fairly. `chardetng` knows letter statistics but no Western
//! DOS code page, so its choice counts as a vote, as does the user's language.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};

use super::{Encoding, KNOWN, Known};

/// Bytes of names that are looked at. More only costs time.
const SAMPLE_BYTES: usize = 32 << 10;
/// What the statistical detector's vote and the user's language add, per byte. A common letter is 1.
const VOTE: f32 = 0.2;
const LOCALE: f32 = 0.3;

pub fn detect<'a>(names: impl Iterator<Item = &'a [u8]>) -> Encoding {
    static LANGUAGE: std::sync::OnceLock<String> = std::sync::OnceLock::new();
    detect_for(names, LANGUAGE.get_or_init(|| sys_locale::get_locale().unwrap_or_default()))
}

fn detect_for<'a>(names: impl Iterator<Item = &'a [u8]>, locale: &str) -> Encoding {
    let mut sample = Vec::new();
    // A folder's name is repeated in the path of each of its files, and should count once.
    let mut seen = std::collections::HashSet::new();
    for part in names.flat_map(|name| name.split(|byte| *byte == b'/')).filter(|part| !part.is_ascii()) {
        if seen.insert(part) {
            sample.extend_from_slice(part);
            sample.push(b'\n');
        }
        if sample.len() > SAMPLE_BYTES {
            break;
        }
    }
    if std::str::from_utf8(&sample).is_ok() {
        return Encoding::UTF8;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, true);
    let vote = detector.guess(None, Utf8Detection::Deny);
    let bytes = sample.iter().filter(|byte| !byte.is_ascii()).count() as f32;
    let rate = |(rank, known): (usize, &Known)| {
        let voted = known.encoding == Encoding::Web(vote) || (known.code_page == 866 && vote == encoding_rs::IBM866);
        let local =
            known.languages.iter().any(|language| locale == *language || locale.starts_with(&format!("{language}-")));
        let bonus = if voted { VOTE } else { 0.0 } + if local { LOCALE } else { 0.0 };
        (plausibility(known, &sample) / bytes + bonus - rank as f32 * 0.008, known.encoding)
    };
    KNOWN
        .iter()
        .enumerate()
        .skip(1)
        .map(rate)
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map_or(Encoding::Dos(437), |best| best.1)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Script {
    Ascii,
    Accented,
    /// Cyrillic, Greek, Hebrew, Arabic or Thai.
    Alphabet,
    Wide,
    NoLetter,
}

fn script(c: char) -> Script {
    match c {
        _ if c.is_ascii_alphabetic() => Script::Ascii,
        '×' | '÷' => Script::NoLetter,
        'À'..='ž' => Script::Accented,
        '\u{386}'..='\u{e5b}' => Script::Alphabet,
        '\u{3041}'..='\u{d7a3}' | '\u{ff66}'..='\u{ff9f}' => Script::Wide,
        _ => Script::NoLetter,
    }
}

fn plausibility(known: &Known, sample: &[u8]) -> f32 {
    let text: Vec<char> = [' ', ' '].into_iter().chain(known.encoding.decode(sample).chars()).chain([' ']).collect();
    let score = |around: &[char]| {
        let &[earlier, before, c, after] = around else { return 0.0 };
        let beside = |wanted: Script| script(before) == wanted || script(after) == wanted;
        let odd_case = (c.is_uppercase() && before.is_lowercase())
            || (c.is_lowercase()
                && c != 'ß'
                && before.is_uppercase()
                && (earlier.is_uppercase() || after.is_uppercase()));
        let lower = c.to_lowercase().next().unwrap_or(c);
        let case = if odd_case { -1.2 } else { 0.0 };
        match script(c) {
            _ if c.is_ascii() => 0.0,
            Script::Accented if script(before) == Script::Accented && script(after) == Script::Accented => -0.5,
            Script::Accented => {
                let common = known.common.contains(lower) || known.common.contains(c);
                case + if common { 1.0 } else { 0.5 } - if beside(Script::Ascii) { 0.0 } else { 0.6 }
            }
            Script::Alphabet if beside(Script::Ascii) || is_misplaced(before, c, after) => -0.7,
            Script::Alphabet if matches!(known.code_page, 932 | 936 | 949 | 950 | 20932) => 0.0,
            Script::Alphabet => {
                let capitals = if c.is_uppercase() && before.is_uppercase() { 0.25 } else { 0.0 };
                case - capitals + letter_weight(lower) - if beside(Script::Alphabet) { 0.0 } else { 0.6 }
            }
            Script::Wide => {
                let bytes = known.encoding.encode(c.encode_utf8(&mut [0; 4])).unwrap_or_default();
                let high = bytes.iter().filter(|byte| !byte.is_ascii()).count() as f32;
                let inside_word = !beside(Script::Wide) && (before.is_ascii_alphabetic() || after.is_ascii_lowercase());
                high * (wide_weight(known.code_page, c, &bytes) - if inside_word { 0.9 } else { 0.0 })
            }
            Script::Ascii | Script::NoLetter => match c {
                '\u{3000}'..='\u{301f}' | '\u{ff01}'..='\u{ff5e}' if !beside(Script::Ascii) || beside(Script::Wide) => {
                    1.4
                }
                '\u{fffd}' | '\u{80}'..='\u{9f}' | '\u{e000}'..='\u{f8ff}' => -4.0,
                '’' | '–' | '—' | '°' | '№' | '€' | '£' | '§' | '©' | '®' | 'º' | 'ª' | '«' | '»' | '“' | '”' => {
                    0.1
                }
                _ => -1.0,
            },
        }
    };
    text.windows(4).map(score).sum()
}

/// Letters that only end a word, or never begin one.
fn is_misplaced(before: char, c: char, after: char) -> bool {
    ("ςךםןףץة".contains(c) && script(after) == Script::Alphabet)
        || ("ьъыЬЪЫ".contains(c) && script(before) != Script::Alphabet)
}

fn letter_weight(letter: char) -> f32 {
    const FREQUENT: &str = "оеаинтсрвлαοιετσνηράέίόיוהמלארתבשاليمونرتبةานรอกเงมยล่้";
    const USUAL: &str = "кмдпуяыьгзбчйυπκμλςωδγήύעדקחפנכסםعدسفهكقحجวดทีัิสตะป";
    match letter {
        _ if FREQUENT.contains(letter) => 1.1,
        _ if USUAL.contains(letter) => 0.85,
        _ => 0.35,
    }
}

/// Each East Asian standard keeps its everyday characters in one range of codes.
fn wide_weight(code_page: u16, c: char, bytes: &[u8]) -> f32 {
    let code = match bytes {
        [lead, trail] => u16::from_be_bytes([*lead, *trail]),
        _ => return 0.2,
    };
    let in_grid = bytes[1] >= 0xa1;
    match (code_page, code) {
        (932 | 20932, _) if matches!(c, '\u{3041}'..='\u{30ff}') => 1.25,
        (932, 0x889f..=0x9872) | (950, 0xa440..=0xc67e) => 1.0,
        (936, 0xb0a1..=0xd7f9) | (20932, 0xb0a1..=0xcfd3) if in_grid => 1.0,
        // Hangul fills only part of the range of Chinese, so staying inside it is evidence.
        (949, 0xb0a1..=0xc8fe) if in_grid => 1.06,
        _ => 0.1,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read_back(encoding: &str, names: &[&str], locale: &str) -> Vec<String> {
        let encoding: Encoding = encoding.parse().unwrap();
        let saved: Vec<_> = names.iter().map(|name| encoding.encode(name).unwrap()).collect();
        let found = detect_for(saved.iter().map(Vec::as_slice), locale);
        saved.iter().map(|name| found.decode(name)).collect()
    }

    #[test]
    fn a_few_names_are_enough_on_an_english_system() {
        let cases: &[(&str, &[&str])] = &[
            ("cp932", &["資料/日程.txt", "ソフト一覧.xlsx"]),
            ("cp932", &["請求書.pdf"]),
            ("cp932", &["新しいフォルダー"]),
            ("euc-jp", &["会議の資料.txt"]),
            ("gbk", &["新建文件夹/合同.doc"]),
            ("gbk", &["照片.jpg", "说明.txt"]),
            ("big5", &["會議記錄.doc", "新增資料夾"]),
            ("cp949", &["보고서.hwp"]),
            ("cp949", &["새 폴더/사진.jpg"]),
            ("cp866", &["Договор.doc"]),
            ("cp866", &["фото/отчет за май.txt"]),
            ("cp1251", &["Новая папка/письмо.txt"]),
            ("cp437", &["Müller.txt"]),
            ("cp437", &["Müller"]),
            ("cp437", &["résumé.doc", "año.txt"]),
            ("cp850", &["Größe.txt", "Übersicht März.xls"]),
            ("cp850", &["relatório de produção.doc", "São Paulo.jpg"]),
            ("cp850", &["Søknad på øya.doc"]),
            ("cp1252", &["café.txt", "Grüße.doc"]),
            ("cp852", &["zdjęcia/załącznik.pdf", "książka.txt"]),
            ("cp852", &["příloha č 1.doc", "přehled měsíců.xls"]),
            ("cp857", &["çalışma planı.doc", "öğrenci.xls"]),
            ("cp737", &["Έγγραφα/σημειώσεις.txt"]),
            ("cp862", &["מסמכים/תמונות.txt"]),
            ("cp874", &["เอกสาร/รายงานการประชุม.doc"]),
        ];
        let wrong: Vec<_> = cases
            .iter()
            .map(|(encoding, names)| (names, read_back(encoding, names, "en-US")))
            .filter(|(names, read)| read != *names)
            .collect();
        assert!(wrong.is_empty(), "{wrong:#?}");
    }

    #[test]
    fn the_users_language_settles_a_doubtful_name() {
        // These are the same two bytes.
        assert_eq!(read_back("gbk", &["啊.txt"], "zh-CN"), ["啊.txt"]);
        assert_eq!(read_back("cp949", &["가.txt"], "ko-KR"), ["가.txt"]);
    }
}

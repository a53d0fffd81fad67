//! Guesses the encoding of an archive's names.
//!
//! Every known encoding decodes the names, and the text that looks most like words wins: common
//! letters, one script in a word, capitals only at the start. Scores are per byte, so single-byte
//! and double-byte encodings compare fairly. `chardetng` knows letter statistics but no Western
//! DOS code page, so its choice counts as a vote, as does the user's language. If the winner is an
//! encoding of the Latin alphabet, [`latin`] says which.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};

use super::{Encoding, KNOWN, Known, latin};

/// Bytes of names that are looked at. More only costs time.
const SAMPLE_BYTES: usize = 32 << 10;
/// What the statistical detector's vote and the user's language add, per byte. A common letter is 1.
const VOTE: f32 = 0.2;
const LOCALE: f32 = 0.3;

/// What the user's language adds to the [`latin::likelihood`] of its encodings.
const LATIN_LOCALE: f32 = 4.0;

pub fn detect<'a>(names: impl Iterator<Item = &'a [u8]>) -> Encoding {
    let sample = sample(names);
    if str::from_utf8(&sample).is_ok() { Encoding::UTF8 } else { best_legacy(&sample, locale()) }
}

/// Like [`detect`], but UTF-8 is no candidate.
pub fn detect_legacy<'a>(names: impl Iterator<Item = &'a [u8]>) -> Encoding {
    best_legacy(&sample(names), locale())
}

/// How much these bytes look like words in this encoding: about 1 for common letters, and below 0 for rubbish.
pub fn wordiness(encoding: Encoding, bytes: &[u8]) -> f32 {
    let high_bytes = bytes.iter().filter(|byte| !byte.is_ascii()).count().max(1);
    encoding.known().map_or(0.0, |known| plausibility(known, bytes) / high_bytes as f32)
}

fn locale() -> &'static str {
    static LOCALE: std::sync::OnceLock<String> = std::sync::OnceLock::new();
    LOCALE.get_or_init(|| sys_locale::get_locale().unwrap_or_default())
}

/// The parts of the names that are not ASCII, one to a line.
fn sample<'a>(names: impl Iterator<Item = &'a [u8]>) -> Vec<u8> {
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
    sample
}

fn best_legacy(sample: &[u8], locale: &str) -> Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, true);
    let vote = Encoding::Web(detector.guess(None, Utf8Detection::Deny));
    let is_local = |known: &Known| {
        known.languages.iter().any(|language| locale == *language || locale.starts_with(&format!("{language}-")))
    };
    let winner = best(|known| {
        let is_voted = known.encoding == vote || (known.code_page == 866 && vote == Encoding::Web(encoding_rs::IBM866));
        let bonus = if is_voted { VOTE } else { 0.0 } + if is_local(known) { LOCALE } else { 0.0 };
        wordiness(known.encoding, sample) + bonus
    });
    if winner.spelling.is_empty() {
        return winner.encoding;
    }
    let latin_winner = best(|known| {
        if known.spelling.is_empty() {
            return f32::MIN;
        }
        let bonus = if is_local(known) { LATIN_LOCALE } else { 0.0 };
        latin::likelihood(known.spelling, &known.encoding.decode(sample)) + bonus
    });
    latin_winner.encoding
}

/// The legacy encoding with the highest score. The more usual one wins a near tie.
fn best(score: impl Fn(&Known) -> f32) -> &'static Known {
    const PER_RANK: f32 = 0.008;
    let legacy = KNOWN.iter().enumerate().filter(|(_, known)| known.encoding != Encoding::UTF8);
    let scored = legacy.map(|(rank, known)| (score(known) - rank as f32 * PER_RANK, known));
    scored.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(&KNOWN[0], |(_, known)| known)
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
    let text: Vec<char> =
        [' ', ' '].into_iter().chain(known.encoding.decode(sample).chars()).chain([' ', ' ']).collect();
    let score = |around: &[char]| {
        let &[earlier, before, c, after, later] = around else { return 0.0 };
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
            _ if latin::is_fitting_sign(before, c, after) => 1.0,
            // A word of its own in French.
            Script::Accented if c == 'à' && after == ' ' && later.is_ascii_alphabetic() && before.is_ascii() => 1.0,
            // The commonest accented letter, which DOS 866 would make a lone capital.
            Script::Accented if c == 'é' && !before.is_alphabetic() && after == '.' => 1.0,
            Script::Accented if script(before) == Script::Accented && script(after) == Script::Accented => -0.5,
            Script::Accented => {
                let common = latin::is_used(known.spelling, c);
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
                // A full-width letter does not begin a word of ordinary ones.
                '\u{ff21}'..='\u{ff5a}' if after.is_ascii_lowercase() => -1.0,
                '\u{3000}'..='\u{301f}' | '\u{ff01}'..='\u{ff5e}' if !beside(Script::Ascii) || beside(Script::Wide) => {
                    1.4
                }
                '\u{fffd}' | '\u{80}'..='\u{9f}' | '\u{e000}'..='\u{f8ff}' => -4.0,
                _ if latin::is_usual_sign(c) => 0.1,
                _ => -1.0,
            },
        }
    };
    text.windows(5).map(score).sum()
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

/// Whether any East Asian standard counts this among its everyday characters.
pub fn is_common_wide(c: char) -> bool {
    KNOWN.iter().filter(|known| matches!(known.code_page, 932 | 936 | 949 | 950)).any(|known| {
        let bytes = known.encoding.encode(c.encode_utf8(&mut [0; 4])).unwrap_or_default();
        wide_weight(known.code_page, c, &bytes) >= 1.0
    })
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
        let found = best_legacy(&sample(saved.iter().map(Vec::as_slice)), locale);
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

    /// One table row is a language's names, divided by commas, and the encodings that they come in.
    fn misread_alone(table: &[(&[&str], &str)]) -> Vec<String> {
        let mut wrong = Vec::new();
        for (encodings, names) in table {
            for (encoding, name) in
                encodings.iter().flat_map(|encoding| names.split(", ").map(move |name| (encoding, name)))
            {
                let name = format!("{name}.txt");
                let is_held = encoding.parse::<Encoding>().unwrap().encode(&name).is_some();
                if is_held && read_back(encoding, &[&name], "en-US") != [&*name] {
                    wrong.push(format!("{name} in {encoding}"));
                }
            }
        }
        wrong
    }

    #[test]
    fn one_western_name_is_enough() {
        let western = &["cp437", "cp850", "cp1252"][..];
        let table = [
            "Müller, Größe, Übersicht, März, Österreich, Straße, Gruß, Fußball, Änderungen, Öl, für, Köln, Tür, \
             Präsentation, Bär, groß, weiß, Ärzte, Übung, KÜNDIGUNG, Menü, schön, Öffnungszeiten, Teil 2 - ö",
            "café, résumé, été, Noël, français, élève, hôtel, fête, forêt, à faire, reçu, château, août, île, maïs, \
             École, déjà vu, où, Thèse, pièce, dîner, cœur, l’été, Élément, N° 5, 20°C, prix 5€, £100, goût, é",
            "año, España, niño, canción, Índice, día, José, número, menú, último, Álbum, página, pingüino, Nº 1, AÑO",
            "São Paulo, ação, João, relatório, informações, mãe, você, português, avô, Março, Câmara, diário, não",
            "città, perché, però, più, così, caffè, lunedì, België, ideeën, geïnd, privé, één, cliënt",
            "Malmö, Åsa, räkning, smörgås, år, Översikt, blåbær, København, Ærø, Tromsø, Årsrapport, Økonomi, hyvää",
            "pöytäkirja, Jyväskylä, Þór, Reykjavík, Guðrún, català, adreça, anàlisi",
        ];
        assert_eq!(misread_alone(&table.map(|names| (western, names))), [""; 0]);
    }

    #[test]
    fn one_name_in_another_language_is_not_taken_for_a_western_one() {
        let table: [(&[&str], &str); 8] = [
            (&["cp852", "cp1250"], "załącznik, książka, Łódź, příloha, účet, szerződés"),
            (&["cp857", "cp1254"], "çalışma, öğrenci, açıklama"),
            (&["cp866", "cp1251"], "Договор, отчет, письмо, Документы, Тест, резюме, счет 12, Новая папка"),
            (&["cp932"], "請求書, 写真, 資料, ソフト, 見積書, 議事録, めも"),
            (&["gbk"], "说明, 新建文件夹, 照片, 中文, 资料, 作业"),
            (&["big5"], "會議記錄, 新增資料夾, 說明, 報告"),
            (&["cp949"], "보고서, 사진, 문서, 새 폴더, 이력서"),
            (&["cp737"], "Έγγραφα, σημειώσεις"),
        ];
        assert_eq!(misread_alone(&table), [""; 0]);
    }

    #[test]
    fn the_users_language_settles_a_doubtful_name() {
        // These are the same two bytes.
        assert_eq!(read_back("gbk", &["啊.txt"], "zh-CN"), ["啊.txt"]);
        assert_eq!(read_back("cp949", &["가.txt"], "ko-KR"), ["가.txt"]);
        assert_eq!(read_back("cp1252", &["dugaèka"], "fr-FR"), ["dugaèka"]);
        assert_eq!(read_back("cp1250", &["dugačka"], "hr-HR"), ["dugačka"]);
    }
}

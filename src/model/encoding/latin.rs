//! Tells the encodings of the Latin alphabet apart.
//!
//! They all turn a name into letters, so what counts is whether one language uses those letters, how often, and
//! in such places. A score is the natural logarithm of a rough probability.

use Place::{
    AfterConsonant, AfterVowel, Anywhere, AtEnd, AtStart, Before, BeforeVowel, Inside, NotAfter, NotBeforeVowel,
};

/// Where in a word a letter usually stands.
#[derive(Clone, Copy)]
enum Place {
    Anywhere,
    AtStart,
    /// Not at the start.
    Inside,
    AtEnd,
    AfterVowel,
    /// And not before a vowel.
    AfterConsonant,
    BeforeVowel,
    NotBeforeVowel,
    /// Before one of these letters. A space stands for the end of the word.
    Before(&'static str),
    NotAfter(&'static str),
}

pub struct Language {
    /// How often archives come in this language, where the commonest has 100.
    share: f32,
    /// Letters of ASCII that its own words hardly have.
    lacks: &'static str,
    /// Its other letters, with the percentage of all of them that each makes. A letter may have several rows.
    letters: &'static [(&'static str, f32, Place)],
}

#[rustfmt::skip]
pub const WESTERN: &[Language] = &[
    // German
    Language { share: 100.0, lacks: "", letters: &[
        ("äü", 35.0, Anywhere), ("ö", 20.0, Anywhere), ("ß", 15.0, AfterVowel), ("é", 1.0, Anywhere),
    ] },
    // French
    Language { share: 100.0, lacks: "kw", letters: &[
        ("é", 68.0, Anywhere), ("è", 12.0, NotBeforeVowel), ("à", 4.0, AtEnd), ("ê", 4.0, Before("cltmnpv")),
        ("ç", 3.0, Before("aou")), ("ôâîû", 3.0, Before("cglmnprt")),
        ("ëï", 1.2, AfterVowel), ("œ", 0.7, Before("iu")), ("ù", 0.3, AtEnd),
    ] },
    // Spanish
    Language { share: 100.0, lacks: "kw", letters: &[
        ("ó", 33.0, NotBeforeVowel), ("í", 22.0, Before("aocmn")), ("í", 10.0, Inside), ("á", 16.0, NotAfter("aeou")),
        ("á", 12.0, Before("dlnr")), ("ñ", 15.0, BeforeVowel), ("é", 11.0, NotBeforeVowel), ("ú", 5.0, Anywhere), ("ü", 0.5, Before("eiéí")),
    ] },
    // Portuguese
    Language { share: 70.0, lacks: "kwy", letters: &[
        ("ç", 21.0, Before("aouãõúá")), ("ã", 22.0, Before("oes")), ("á", 13.0, NotAfter("aeou")), ("íóé", 8.0, Anywhere),
        ("õ", 5.0, Before("e")), ("ê", 6.0, NotBeforeVowel), ("ú", 3.0, Anywhere), ("âô", 2.5, NotBeforeVowel),
        ("à", 1.0, AtStart), ("ã", 2.0, AtEnd),
    ] },
    // Italian
    Language { share: 40.0, lacks: "jkwxy", letters: &[("à", 50.0, AtEnd), ("èéìòù", 10.0, AtEnd)] },
    // Dutch
    Language { share: 20.0, lacks: "", letters: &[
        ("ë", 55.0, AfterVowel), ("ï", 18.0, AfterVowel), ("é", 18.0, Anywhere), ("öüè", 3.0, Anywhere),
    ] },
    // Swedish and Finnish
    Language { share: 40.0, lacks: "qwz", letters: &[
        ("ä", 50.0, Anywhere), ("ö", 27.0, Anywhere), ("å", 22.0, NotBeforeVowel), ("é", 1.0, Anywhere),
    ] },
    // Danish and Norwegian
    Language { share: 30.0, lacks: "qwz", letters: &[
        ("ø", 45.0, Anywhere), ("åæ", 26.0, NotBeforeVowel), ("å", 8.0, Before("e")), ("é", 3.0, Anywhere),
    ] },
    // Catalan
    Language { share: 10.0, lacks: "kw", letters: &[
        ("óà", 23.0, NotBeforeVowel), ("èíéò", 9.0, NotBeforeVowel), ("ç", 8.0, Before("aou ")), ("ú", 4.0, Anywhere),
        ("ï", 3.0, AfterVowel), ("ü", 1.0, Before("eiíè")),
    ] },
    // Icelandic
    Language { share: 4.0, lacks: "cqwz", letters: &[
        ("ð", 26.0, Inside), ("áæíóö", 10.0, Anywhere), ("úýé", 4.0, Anywhere), ("þ", 12.0, AtStart), ("þ", 2.0, BeforeVowel),
    ] },
];

#[rustfmt::skip]
pub const CENTRAL: &[Language] = &[
    // Polish
    Language { share: 25.0, lacks: "qvx", letters: &[
        ("ł", 24.0, BeforeVowel), ("ł", 12.0, AfterVowel), ("ąę", 15.0, Inside), ("ó", 12.0, NotBeforeVowel), ("ż", 10.0, Anywhere),
        ("ś", 11.0, NotBeforeVowel), ("ć", 7.0, Before(" mw")), ("ń", 4.0, NotBeforeVowel), ("ź", 1.0, NotBeforeVowel),
    ] },
    // Czech and Slovak
    Language { share: 20.0, lacks: "qw", letters: &[
        ("íá", 19.0, Inside), ("é", 9.0, Inside), ("ýě", 8.0, AfterConsonant), ("čřšž", 8.0, Anywhere),
        ("ů", 3.0, AfterConsonant), ("ú", 3.0, Anywhere), ("ťľ", 2.0, Anywhere), ("ňďóôä", 0.5, Anywhere),
    ] },
    // Hungarian
    Language { share: 8.0, lacks: "qwx", letters: &[
        ("áé", 28.0, Anywhere), ("íóö", 9.0, Anywhere), ("ő", 8.0, Anywhere), ("üúű", 3.0, Anywhere),
    ] },
    // Croatian and Slovene
    Language { share: 5.0, lacks: "qwxy", letters: &[("čš", 30.0, Anywhere), ("ćž", 16.0, Anywhere), ("đ", 7.0, Anywhere)] },
    // Romanian
    Language { share: 6.0, lacks: "kqwy", letters: &[
        ("ă", 50.0, Inside), ("ţ", 22.0, BeforeVowel), ("ş", 14.0, Anywhere), ("î", 7.0, AtStart), ("â", 7.0, Inside),
    ] },
];

#[rustfmt::skip]
pub const TURKISH: &[Language] = &[Language { share: 10.0, lacks: "qwx", letters: &[
    ("ı", 38.0, AfterConsonant), ("şü", 15.0, Anywhere), ("çö", 9.0, Anywhere), ("ğ", 11.0, AfterVowel), ("İ", 4.0, Anywhere),
] }];

#[rustfmt::skip]
pub const BALTIC: &[Language] = &[
    // Lithuanian
    Language { share: 1.5, lacks: "qwx", letters: &[
        ("šėž", 18.0, Anywhere), ("ųą", 12.0, Inside), ("į", 9.0, Anywhere), ("čūę", 4.0, Anywhere),
    ] },
    // Latvian
    Language { share: 1.0, lacks: "qwxy", letters: &[
        ("ā", 35.0, Anywhere), ("ēī", 18.0, NotBeforeVowel), ("š", 12.0, Anywhere), ("ļņūķžģč", 2.5, Anywhere),
    ] },
    // Estonian
    Language { share: 1.0, lacks: "cqwxy", letters: &[("äõü", 30.0, Anywhere), ("ö", 8.0, Anywhere), ("šž", 1.0, Anywhere)] },
];

/// A letter that the language does not have. Names borrow from neighbours more often than from anywhere else.
const BORROWED: f32 = -7.0;
const ALIEN: f32 = -11.0;
/// Signs such as `°` and `–`, and all else that is no letter.
const SIGN: f32 = -4.0;
const FITTING_SIGN: f32 = -1.0;
const RUBBISH: f32 = -16.0;
/// What these take from a letter's score.
const MISPLACED: f32 = -3.5;
const UNPRONOUNCEABLE: f32 = -2.0;
const ODD_CASE: f32 = -5.0;
const FOREIGN_WORD: f32 = -2.0;

/// `İ` stays, since its small form is ASCII.
fn small(letter: char) -> char {
    if letter == 'İ' { letter } else { letter.to_lowercase().next().unwrap_or(letter) }
}

fn is_vowel(letter: char) -> bool {
    "aeiouyàáâãäåæèéêëìíîïòóôõöøùúûüýœąęěůőűăıİėįųūāēī".contains(letter)
}

fn is_consonant(letter: char) -> bool {
    letter != ' ' && !is_vowel(letter)
}

impl Place {
    fn holds(self, before: char, after: char) -> bool {
        match self {
            Anywhere => true,
            AtStart => before == ' ',
            Inside => before != ' ',
            AtEnd => after == ' ',
            AfterVowel => is_vowel(before),
            AfterConsonant => is_consonant(before) && !is_vowel(after),
            BeforeVowel => is_vowel(after),
            NotBeforeVowel => !is_vowel(after),
            Before(letters) => letters.contains(after),
            NotAfter(letters) => !letters.contains(before),
        }
    }
}

impl Language {
    fn rows(&self, letter: char) -> impl Iterator<Item = (f32, Place)> {
        let rows = self.letters.iter().filter(move |(letters, ..)| letters.contains(letter));
        rows.map(|(_, percent, place)| (*percent, *place))
    }

    /// `word` is in small letters, with a space at either end.
    fn score(&self, word: &[char], neighbours: &[Self]) -> f32 {
        let mut score = if word.iter().any(|letter| self.lacks.contains(*letter)) { FOREIGN_WORD } else { 0.0 };
        for &[before, letter, after] in word.array_windows().filter(|[_, letter, _]| !letter.is_ascii()) {
            let by_row = self.rows(letter).map(|(percent, place)| {
                (percent / 100.0).ln() + if place.holds(before, after) { 0.0 } else { MISPLACED }
            });
            score +=
                by_row.reduce(f32::max).unwrap_or_else(|| if is_used(neighbours, letter) { BORROWED } else { ALIEN });
        }
        score
    }
}

/// Whether any of these languages has the letter.
pub fn is_used(languages: &[Language], letter: char) -> bool {
    languages.iter().any(|language| language.rows(small(letter)).next().is_some())
}

/// Whether names have this character although it is no letter.
pub fn is_usual_sign(c: char) -> bool {
    "’–—°№€£§©®ºª«»“”".contains(c)
}

/// Whether this is a sign that goes with numbers, and stands where it would: `20°C`, `Nº 1`, `£5`, `m²`.
pub fn is_fitting_sign(before: char, c: char, after: char) -> bool {
    match c {
        '°' | 'º' | 'ª' => before.is_ascii_digit() || (matches!(before, 'n' | 'N') && !after.is_alphabetic()),
        '£' | '§' | '©' => after.is_ascii_digit() && !before.is_alphabetic(),
        '€' => before.is_ascii_digit() && !after.is_alphabetic(),
        '²' => before == 'm' && !after.is_alphabetic(),
        _ => false,
    }
}

fn is_letter(c: char) -> bool {
    c.is_ascii_alphabetic() || (matches!(c, 'À'..='ž') && c.is_alphabetic())
}

/// What counts against a word in any language. It has a space at either end.
fn oddness(word: &[char]) -> f32 {
    let capitals = word.iter().skip(2).filter(|letter| letter.is_uppercase()).count();
    let is_in_capitals = capitals > 1 && !word.iter().any(char::is_ascii_lowercase);
    let is_no_word = matches!(word, [_, lone, _] if !"àáåèéíñöø".contains(small(*lone)));
    let mut score = if is_no_word { UNPRONOUNCEABLE } else { 0.0 };
    for &[before, letter, after] in word.array_windows().filter(|[_, letter, _]| !letter.is_ascii()) {
        let is_odd_capital = letter.is_uppercase() && before != ' ' && (before.is_lowercase() || after.is_lowercase());
        let is_odd_small = letter.is_lowercase() && letter != 'ß' && (is_in_capitals || after.is_uppercase());
        if is_odd_capital || is_odd_small {
            score += ODD_CASE;
        }
        let [before, letter, after] = [before, letter, after].map(small);
        let is_among_consonants = is_consonant(letter) && is_consonant(before) && is_consonant(after);
        if is_among_consonants || [before, letter, after].into_iter().all(is_vowel) {
            score += UNPRONOUNCEABLE;
        }
    }
    score
}

/// The score of all that is neither ASCII nor a letter.
fn signs(text: &str) -> f32 {
    let text: Vec<char> = format!(" {text} ").chars().collect();
    let score = |&[before, c, after]: &[char; 3]| match c {
        _ if c.is_ascii() || is_letter(c) => 0.0,
        _ if is_fitting_sign(before, c, after) => FITTING_SIGN,
        _ if !is_usual_sign(c) => RUBBISH,
        // These belong to a word, as in `l’an`.
        '’' | '»' | '”' | '®' => SIGN,
        '«' | '“' if !is_letter(before) => SIGN,
        _ if is_letter(before) || is_letter(after) => SIGN + MISPLACED,
        _ => SIGN,
    };
    text.array_windows().map(score).sum()
}

/// How likely `text` is in the one of `languages` that suits it best.
pub fn likelihood(languages: &[Language], text: &str) -> f32 {
    let mut common = signs(text);
    let mut scores: Vec<f32> = languages.iter().map(|language| (language.share / 100.0).ln()).collect();
    for word in text.split(|c| !is_letter(c)).filter(|word| !word.is_ascii()) {
        let word: Vec<char> = format!(" {word} ").chars().collect();
        common += oddness(&word);
        let word: Vec<char> = word.into_iter().map(small).collect();
        for (language, score) in languages.iter().zip(&mut scores) {
            *score += language.score(&word, languages);
        }
    }
    common + scores.into_iter().fold(f32::MIN, f32::max)
}

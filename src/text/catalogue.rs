//! The messages of the Fluent files in `assets/text/`, and [`say!`], which fills one in.
//!
//! `build.rs` lists every message with its arguments, so a wrong name does not compile. A file is parsed when the
//! first of its messages is needed, so the command line never pays for the window's labels.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use fluent_bundle::concurrent::FluentBundle;
use fluent_bundle::{FluentArgs, FluentResource, FluentValue};

use super::locale::{self, Locale};
use super::plain::{escaped, path};

// `CATALOGUES` holds each language, English first, and `KEYS` the messages in the order of their names.
include!(concat!(env!("OUT_DIR"), "/messages.rs"));

type Bundle = FluentBundle<FluentResource>;

/// The files of one language, in the order of `FILE_NAMES`. One that it lacks is empty.
pub struct Catalogue {
    pub tag: &'static str,
    sources: [&'static str; FILE_NAMES.len()],
    bundles: [OnceLock<Bundle>; FILE_NAMES.len()],
}

impl Catalogue {
    const fn new(tag: &'static str, sources: [&'static str; FILE_NAMES.len()]) -> Self {
        Self { tag, sources, bundles: [const { OnceLock::new() }; FILE_NAMES.len()] }
    }

    pub fn all() -> &'static [Self] {
        &CATALOGUES
    }

    pub fn english() -> &'static Self {
        &CATALOGUES[0]
    }

    fn parse(&self, file: usize, region: &str) -> Bundle {
        let mut bundle = FluentBundle::new_concurrent(self.tag.parse().into_iter().collect());
        // The marks that isolate an argument's direction would show in terminals and in JSON.
        bundle.set_use_isolating(false);
        bundle.set_formatter(Some(|value, _| match value {
            FluentValue::Number(number) => Some(locale::current().count(number.value as u64)),
            _ => None,
        }));
        let region = region.to_owned();
        let _ = bundle.add_function("REGION", move |_, _| region.clone().into());
        let source = self.sources[file].trim_start_matches('\u{feff}').to_owned();
        bundle.add_resource_overriding(FluentResource::try_new(source).unwrap_or_else(|(sound_part, _)| sound_part));
        bundle
    }

    /// What the language lacks is said in English.
    pub fn words(&self, message: &Message) -> String {
        let file = message.key.file;
        let said =
            |catalogue: &Self| message.in_bundle(catalogue.bundles[file].get_or_init(|| catalogue.parse(file, "")));
        said(self).or_else(|| said(Self::english())).unwrap_or_else(|| message.key.id.to_owned())
    }

    /// For the messages that depend on `REGION()`.
    pub fn words_in(&self, region: &str, message: &Message) -> String {
        message.in_bundle(&self.parse(message.key.file, region)).unwrap_or_else(|| self.words(message))
    }

    /// Its conventions in a country, such as `CH`, or with an empty text its usual ones.
    pub fn locale(&'static self, region: &str) -> Locale {
        let said = |message| self.words_in(region, &message);
        Locale {
            tag: self.tag,
            room: said(message!("locale-room")).parse().unwrap_or(100),
            decimal_mark: said(message!("locale-decimal-mark")),
            group_mark: said(message!("locale-group-mark")),
            grouped_from: said(message!("locale-grouped-from")).parse().unwrap_or(0),
            size_units: said(message!("locale-size-units")).split_whitespace().map(String::from).collect(),
            date: said(message!("locale-date")),
            time: said(message!("locale-time")),
        }
    }

    pub fn name(&self) -> String {
        self.words(&message!("locale-name"))
    }
}

/// A message with its arguments, in no language yet.
macro_rules! message {
    ($id:literal $(, $name:ident = $value:expr)* $(,)?) => {{
        const KEY: &$crate::text::Key = $crate::text::Key::find($id, &[$(stringify!($name)),*]);
        $crate::text::Message::new(KEY)$(.with(stringify!($name), &$value))*
    }};
}
pub(crate) use message;

/// The words of a message: `say!("saving-percent", percent = 58)`.
macro_rules! say {
    ($($message:tt)*) => {
        $crate::text::message!($($message)*).words()
    };
}
pub(crate) use say;

/// A message that exists.
pub struct Key {
    id: &'static str,
    /// Its place in `FILE_NAMES`.
    file: usize,
    arguments: &'static [&'static str],
}

impl Key {
    /// Runs in the compiler, which has no iterators.
    pub const fn find(id: &str, arguments: &[&str]) -> &'static Self {
        let mut rest = KEYS;
        while rest.len() > 1 {
            let (lower, upper) = rest.split_at(rest.len() / 2);
            rest = if compare(id, upper[0].id).is_lt() { lower } else { upper };
        }
        let key = &rest[0];
        assert!(compare(id, key.id).is_eq(), "no file in assets/text/en has this message");
        assert!(arguments.len() == key.arguments.len(), "the message takes another number of arguments");
        let mut wanted = key.arguments;
        while let [name, others @ ..] = wanted {
            assert!(contains(arguments, name), "the message has other names for its arguments");
            wanted = others;
        }
        key
    }
}

const fn compare(left: &str, right: &str) -> std::cmp::Ordering {
    use std::cmp::Ordering::{Equal, Greater, Less};
    let mut pair = (left.as_bytes(), right.as_bytes());
    loop {
        pair = match pair {
            ([], []) => return Equal,
            ([a, left @ ..], [b, right @ ..]) if *a == *b => (left, right),
            ([a, ..], [b, ..]) if *a < *b => return Less,
            ([], _) => return Less,
            _ => return Greater,
        };
    }
}

const fn contains(mut names: &[&str], wanted: &str) -> bool {
    while let [name, others @ ..] = names {
        if compare(name, wanted).is_eq() {
            return true;
        }
        names = others;
    }
    false
}

/// A message with its arguments.
pub struct Message {
    key: &'static Key,
    arguments: FluentArgs<'static>,
}

impl Message {
    pub fn new(key: &'static Key) -> Self {
        Self { key, arguments: FluentArgs::new() }
    }

    pub fn with(mut self, name: &'static str, value: &impl Argument) -> Self {
        self.arguments.set(name, value.value());
        self
    }

    /// In the current language.
    pub fn words(&self) -> String {
        let tag = locale::current().tag;
        CATALOGUES.iter().find(|catalogue| catalogue.tag == tag).unwrap_or(Catalogue::english()).words(self)
    }

    fn in_bundle(&self, bundle: &Bundle) -> Option<String> {
        let pattern = bundle.get_message(self.key.id)?.value()?;
        let mut faults = Vec::new();
        let words = bundle.format_pattern(pattern, Some(&self.arguments), &mut faults);
        debug_assert!(faults.is_empty(), "{}: {faults:?}", self.key.id);
        Some(words.into_owned())
    }
}

/// What can fill a gap in a message. Text is always escaped, since it may come from an archive. A number chooses
/// among plural forms, and is shown with its digits in groups.
pub trait Argument {
    fn value(&self) -> FluentValue<'static>;
}

impl<T: Argument + ?Sized> Argument for &T {
    fn value(&self) -> FluentValue<'static> {
        (**self).value()
    }
}

macro_rules! arguments {
    ($($kind:ty),* => |$it:ident| $value:expr) => {
        $(impl Argument for $kind {
            fn value(&self) -> FluentValue<'static> {
                let $it = self;
                FluentValue::from($value)
            }
        })*
    };
}

arguments!(str, String, Box<str>, Cow<'_, str> => |text| escaped(text).into_owned());
arguments!(Path, PathBuf => |whole| path(whole));
arguments!(u8, u16, u32, u64, usize => |number| *number);

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    /// The command line stays English.
    const UNTRANSLATED: &str = "command-line.ftl";

    /// The compiler does not see a reference to a term or to another message.
    #[test]
    fn every_message_can_be_filled_in() {
        for (catalogue, key) in CATALOGUES.iter().flat_map(|catalogue| KEYS.iter().map(move |key| (catalogue, key))) {
            for number in [0u64, 1, 2, 5, 1_000_000] {
                let mut message = Message::new(key);
                for name in key.arguments {
                    message = message.with(name, &number);
                }
                let words = catalogue.words(&message);
                assert!(!words.is_empty() && !words.contains(['{', '\u{2068}']), "{}: {words}", key.id);
            }
        }
    }

    /// Each message's name, with those of its arguments.
    fn signatures(source: &str) -> BTreeSet<(&str, BTreeSet<&str>)> {
        let is_start = |line: &str| line.starts_with(|c: char| c.is_ascii_lowercase()) && line.contains(" =");
        let lines: Vec<_> = source.lines().filter(|line| !line.starts_with('#')).collect();
        let messages = lines.chunk_by(|_, next| !is_start(next)).filter(|lines| is_start(lines[0]));
        fn word(text: &str) -> &str {
            text.split(|c: char| !c.is_ascii_alphanumeric() && !"-_".contains(c)).next().unwrap()
        }
        messages
            .map(|lines| (word(lines[0]), lines.iter().flat_map(|line| line.split('$').skip(1)).map(word).collect()))
            .collect()
    }

    #[test]
    fn every_language_has_the_same_messages_with_the_same_arguments() {
        let english = Catalogue::english().sources.map(signatures);
        assert_eq!(english.iter().map(BTreeSet::len).sum::<usize>(), KEYS.len());
        for catalogue in &CATALOGUES[1..] {
            for (file, name) in FILE_NAMES.iter().enumerate().filter(|(_, name)| **name != UNTRANSLATED) {
                let translated = signatures(catalogue.sources[file]);
                let differences: Vec<_> = english[file].symmetric_difference(&translated).collect();
                assert!(differences.is_empty(), "{}/{name}: {differences:?}", catalogue.tag);
            }
        }
    }

    #[test]
    fn the_conventions_that_hold_before_any_file_is_parsed_are_those_of_english() {
        assert_eq!(Catalogue::english().locale(""), *locale::current());
    }

    #[test]
    fn text_in_a_gap_is_escaped() {
        assert_eq!(say!("refusal-no-entry", path = "a\x1b[2J{ $b }"), r"has no entry “a\u{1b}[2J{ $b }”");
    }
}

//! The messages of the Fluent files in `assets/text/`, and [`say!`], which fills one in.
//!
//! `build.rs` lists every message with its arguments, so a wrong name does not compile. A file is parsed when the
//! first of its messages is needed, so the command line never pays for the window's labels.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use fluent_bundle::concurrent::FluentBundle;
use fluent_bundle::{FluentArgs, FluentResource, FluentValue};

use super::plain::{count, escaped, path};

// `FILES` holds the text of each file, and `KEYS` the messages in the order of their names.
include!(concat!(env!("OUT_DIR"), "/messages.rs"));

/// The words of a message: `say!("saving-percent", percent = 58)`.
macro_rules! say {
    ($id:literal $(, $name:ident = $value:expr)* $(,)?) => {{
        const KEY: &$crate::text::Key = $crate::text::Key::find($id, &[$(stringify!($name)),*]);
        $crate::text::Message::new(KEY)$(.with(stringify!($name), &$value))*.words()
    }};
}
pub(crate) use say;

/// A message that exists.
pub struct Key {
    id: &'static str,
    /// Its place in `FILES`.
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

    pub fn words(&self) -> String {
        let bundle = bundle(self.key.file);
        let Some(pattern) = bundle.get_message(self.key.id).and_then(|message| message.value()) else {
            return self.key.id.to_owned();
        };
        let mut faults = Vec::new();
        let words = bundle.format_pattern(pattern, Some(&self.arguments), &mut faults);
        debug_assert!(faults.is_empty(), "{}: {faults:?}", self.key.id);
        words.into_owned()
    }
}

fn bundle(file: usize) -> &'static FluentBundle<FluentResource> {
    static BUNDLES: [OnceLock<FluentBundle<FluentResource>>; FILES.len()] = [const { OnceLock::new() }; FILES.len()];
    BUNDLES[file].get_or_init(|| {
        let mut bundle = FluentBundle::new_concurrent("en".parse().into_iter().collect());
        // The marks that isolate an argument's direction would show in terminals and in JSON.
        bundle.set_use_isolating(false);
        bundle.set_formatter(Some(|value, _| match value {
            FluentValue::Number(number) => Some(count(number.value as u64)),
            _ => None,
        }));
        let resource = FluentResource::try_new(FILES[file].to_owned()).unwrap_or_else(|(sound_part, _)| sound_part);
        bundle.add_resource_overriding(resource);
        bundle
    })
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
    use super::*;

    /// The compiler does not see a reference to a term or to another message.
    #[test]
    fn every_message_can_be_filled_in() {
        for key in KEYS {
            for number in [1u64, 2] {
                let mut message = Message::new(key);
                for name in key.arguments {
                    message = message.with(name, &number);
                }
                let words = message.words();
                assert!(!words.is_empty() && !words.contains(['{', '\u{2068}']), "{}: {words}", key.id);
            }
        }
    }

    #[test]
    fn text_in_a_gap_is_escaped() {
        assert_eq!(say!("refusal-no-entry", path = "a\x1b[2J{ $b }"), r"has no entry “a\u{1b}[2J{ $b }”");
    }
}

//! The current language, and how it writes numbers and dates. It is English until the window chooses another.

use std::sync::{Arc, LazyLock, Mutex};

use crate::model::entry::Time;
use crate::runtime::progress::lock;

/// What a language's `locale.ftl` says.
#[derive(Debug, PartialEq, Eq)]
pub struct Locale {
    pub tag: &'static str,
    pub(super) room: u16,
    pub(super) decimal_mark: String,
    pub(super) group_mark: String,
    pub(super) grouped_from: u64,
    pub(super) size_units: Vec<String>,
    pub(super) date: String,
    pub(super) time: String,
}

/// These are understood in every language.
pub(super) const SIZE_UNITS: [&str; 7] = ["B", "kB", "MB", "GB", "TB", "PB", "EB"];

fn english() -> Mutex<Arc<Locale>> {
    Mutex::new(Arc::new(Locale {
        tag: "en",
        room: 100,
        decimal_mark: ".".into(),
        group_mark: ",".into(),
        grouped_from: 1000,
        size_units: SIZE_UNITS.map(String::from).into(),
        date: "%Y-%m-%d".into(),
        time: "%H:%M".into(),
    }))
}

/// Tests run side by side, so each has a language of its own.
fn with_current<T>(act: impl FnOnce(&mut Arc<Locale>) -> T) -> T {
    static SHARED: LazyLock<Mutex<Arc<Locale>>> = LazyLock::new(english);
    thread_local!(static OWN: Mutex<Arc<Locale>> = english());
    if cfg!(test) { OWN.with(|own| act(&mut lock(own))) } else { act(&mut lock(&SHARED)) }
}

pub fn current() -> Arc<Locale> {
    with_current(|current| current.clone())
}

impl Locale {
    pub fn make_current(self) {
        with_current(|current| *current = Arc::new(self));
    }

    /// `1,284`.
    pub(super) fn count(&self, number: u64) -> String {
        let digits = number.to_string();
        let mut text = String::new();
        for (place, digit) in digits.chars().enumerate() {
            if place > 0 && number >= self.grouped_from && (digits.len() - place).is_multiple_of(3) {
                text.push_str(&self.group_mark);
            }
            text.push(digit);
        }
        text
    }

    pub(super) fn size_unit(&self, power: usize) -> &str {
        self.size_units.get(power).map_or(SIZE_UNITS[power], String::as_str)
    }
}

/// A width that suits English labels, for those of the current language.
pub fn room(english_width: f32) -> f32 {
    (english_width * f32::from(current().room) / 100.0).round()
}

/// `2.4`.
pub fn decimal(number: f64, places: usize) -> String {
    format!("{number:.places$}").replace('.', &current().decimal_mark)
}

fn written(time: Time, pattern: &str) -> Option<String> {
    jiff::fmt::strtime::format(pattern, time.local()?).ok()
}

/// In the computer's time zone. `None` outside the calendar's range.
pub fn date(time: Time) -> Option<String> {
    written(time, &current().date)
}

pub fn date_and_time(time: Time) -> Option<String> {
    Some(format!("{} {}", date(time)?, written(time, &current().time)?))
}

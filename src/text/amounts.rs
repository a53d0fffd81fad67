//! Sizes, savings and times.

use std::time::Duration;

use unicode_normalization::UnicodeNormalization;

use super::catalogue::say;
use super::locale::{self, SIZE_UNITS, date_and_time, decimal};
use crate::runtime::task::Version;

/// A decimal size: `980 B`, `7.1 kB`, `413 MB`.
pub fn size(bytes: u64) -> String {
    let locale = locale::current();
    if bytes < 1000 {
        return format!("{bytes} {}", locale.size_unit(0));
    }
    let mut value = bytes as f64;
    let mut unit = 0;
    while value >= 999.5 {
        value /= 1000.0;
        unit += 1;
    }
    format!("{} {}", decimal(value, usize::from(value < 9.95)), locale.size_unit(unit))
}

/// A mark before groups of three digits divides thousands, unless it is the language's decimal mark.
fn parse_number(typed: &str) -> Option<f64> {
    let number: String = typed.chars().filter(|c| !c.is_whitespace() && !"'’".contains(*c)).collect();
    let other_mark = if locale::current().decimal_mark == "," { '.' } else { ',' };
    let is_group = |group: &str| group.bytes().take_while(u8::is_ascii_digit).count() == 3;
    let in_thousands = !number.starts_with('0') && number.split(other_mark).skip(1).all(is_group);
    number.replace(other_mark, if in_thousands { "" } else { "." }).replace(',', ".").parse().ok()
}

/// Reads a size as people type it: `25MB`, `4 gb`, `1,5 G`, `700MiB`, in the language's own units, or plain bytes.
pub fn parse_size(text: &str) -> Result<u64, String> {
    let wrong = || say!("typed-not-a-size", text = text);
    // East Asian keyboards give wide digits and letters.
    let lower = text.trim().nfkc().collect::<String>().to_lowercase();
    let (number, unit) = lower.split_at(lower.find(char::is_alphabetic).unwrap_or(lower.len()));
    let value = parse_number(number).ok_or_else(wrong)?;
    let is_typed = |own: &String| !unit.is_empty() && own.to_lowercase().starts_with(unit);
    let own = locale::current().size_units.iter().position(is_typed);
    let unit = own.and_then(|power| SIZE_UNITS.get(power)).map_or(unit.into(), |unit| unit.to_lowercase());
    let unit = unit.trim_end_matches('b');
    let (prefix, base) = unit.strip_suffix('i').map_or((unit, 1000f64), |prefix| (prefix, 1024f64));
    let power = ["", "k", "m", "g", "t"].iter().position(|known| *known == prefix).ok_or_else(wrong)?;
    let bytes = (value * base.powi(power as i32)).round();
    if (1.0..1e18).contains(&bytes) { Ok(bytes as u64) } else { Err(wrong()) }
}

/// Like [`parse_size`], but a small number without a unit is megabytes, as in "the limit is 25".
#[cfg(feature = "gui")]
pub fn parse_limit(text: &str) -> Result<u64, String> {
    const FEWEST_BYTES: u64 = 100_000;
    let in_bytes = parse_size(text);
    if text.contains(char::is_alphabetic) || in_bytes.as_ref().is_ok_and(|bytes| *bytes >= FEWEST_BYTES) {
        return in_bytes;
    }
    parse_size(&format!("{text} MB")).or(in_bytes)
}

/// A size that [`parse_size`] reads back as the same number of bytes.
pub fn exact_size(bytes: u64) -> String {
    let in_whole = |unit: usize| format!("{} {}", bytes / 1000u64.pow(unit as u32), locale::current().size_unit(unit));
    let mut ways = [size(bytes), in_whole(3), in_whole(2), in_whole(1)].into_iter();
    ways.find(|size| parse_size(size) == Ok(bytes)).unwrap_or_else(|| in_whole(0))
}

/// The saving in whole percent. It is 100 only when nothing is left.
pub fn percent_saved(size: u64, packed: u64) -> u8 {
    if packed >= size {
        return 0;
    }
    let percent = (100.0 * (size - packed) as f64 / size as f64).round() as u8;
    if packed > 0 { percent.min(99) } else { percent }
}

/// `58% smaller`, `12 B larger` or `same size`.
pub fn saving(before: u64, after: u64) -> String {
    let percent = percent_saved(before, after);
    if after > before {
        say!("saving-larger", size = size(after - before))
    } else if after == before {
        say!("saving-none")
    } else if percent == 0 {
        say!("saving-size", size = size(before - after))
    } else {
        say!("saving-percent", percent = percent)
    }
}

/// `58% smaller · 2.4 : 1`, for totals.
pub fn saving_and_ratio(before: u64, after: u64) -> String {
    let ratio = before as f64 / after.max(1) as f64;
    if ratio < 1.05 {
        return saving(before, after);
    }
    format!("{} · {} : 1", saving(before, after), decimal(ratio, usize::from(ratio < 99.5)))
}

/// `0.4 s`, `21 s`, `3 min 5 s`, `2 h 10 min`.
pub fn duration(time: Duration) -> String {
    match time.as_secs_f64().round() as u64 {
        0..10 => say!("time-seconds", seconds = decimal(time.as_secs_f64().max(0.1), 1)),
        seconds @ 10..60 => say!("time-seconds", seconds = seconds),
        seconds @ 60..3600 => say!("time-minutes-and-seconds", minutes = seconds / 60, seconds = seconds % 60),
        seconds => say!("time-hours-and-minutes", hours = seconds / 3600, minutes = seconds / 60 % 60),
    }
}

/// A time that is only estimated: `3 s`, `4 min`.
pub fn rough_duration(time: Duration) -> String {
    match time.as_secs_f64().round() as u64 {
        seconds @ 0..90 => say!("time-seconds", seconds = seconds.max(1)),
        seconds @ 90..5400 => say!("time-minutes", minutes = (seconds + 30) / 60),
        seconds => say!("time-hours", hours = (seconds + 1800) / 3600),
    }
}

/// `1 file`, `1,284 files`.
pub fn files(count: u64) -> String {
    say!("count-files", count = count)
}

/// The size and date of a file, as far as they are known.
pub fn version(version: Version) -> String {
    let mut phrases = Vec::new();
    phrases.extend(version.size.map(size));
    phrases.extend(version.modified.and_then(date_and_time));
    phrases.join(" · ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_are_decimal_and_round_into_the_next_unit() {
        let sizes = [0, 999, 1000, 7_140, 9_960, 999_499, 999_500, 413_000_000, u64::MAX].map(size);
        assert_eq!(sizes, ["0 B", "999 B", "1.0 kB", "7.1 kB", "10 kB", "999 kB", "1.0 MB", "413 MB", "18 EB"]);
    }

    #[test]
    fn typed_sizes_are_read_in_their_usual_spellings() {
        for text in ["25MB", "25 mb", " 25M ", "25,000 kB", "0,025 GB", "0.025gb", "25000000"] {
            assert_eq!(parse_size(text), Ok(25_000_000), "{text}");
        }
        assert_eq!(parse_size("2 MiB"), Ok(2 << 20));
        for text in ["", "MB", "-1", "0", "25 apples", "1e99"] {
            assert!(parse_size(text).is_err(), "{text}");
        }
    }

    #[test]
    fn an_exact_size_is_as_short_as_it_can_be() {
        assert_eq!([2_500_000, 1_250_000, 1 << 20].map(exact_size), ["2.5 MB", "1250 kB", "1048576 B"]);
        assert_eq!([1_250_000_000, 1_250_000_000_000].map(exact_size), ["1250 MB", "1250 GB"]);
    }

    #[test]
    fn savings_read_one_way() {
        assert_eq!(saving_and_ratio(413, 172), "58% smaller · 2.4 : 1");
        assert_eq!(saving_and_ratio(24, 36), "12 B larger");
        assert_eq!(saving(1_000_000, 1), "99% smaller");
        assert_eq!(saving(1_000_000, 999_000), "1.0 kB smaller");
        assert_eq!(saving(0, 0), "same size");
    }

    #[test]
    fn numbers_choose_their_plural_and_are_grouped() {
        assert_eq!([0, 1, 1284].map(files), ["0 files", "1 file", "1,284 files"]);
    }
}

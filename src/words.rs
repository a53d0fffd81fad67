//! Sizes, ratios, times and names in the words that users see everywhere.

use std::borrow::Cow;
use std::fmt::Write;
use std::path::Path;
use std::time::Duration;

const UNITS: [&str; 7] = ["B", "kB", "MB", "GB", "TB", "PB", "EB"];

/// A decimal size: `980 B`, `7.1 kB`, `413 MB`.
pub fn size(bytes: u64) -> String {
    if bytes < 1000 {
        return format!("{bytes} B");
    }
    let (mut value, mut unit) = (bytes as f64, 0);
    while value >= 999.5 {
        (value, unit) = (value / 1000.0, unit + 1);
    }
    format!("{value:.*} {}", usize::from(value < 9.95), UNITS[unit])
}

/// Reads a size as people type it: `25MB`, `4 gb`, `1,5 G`, `700MiB`, or plain bytes.
pub fn parse_size(text: &str) -> Result<u64, String> {
    let wrong = || format!("“{}” is not a size such as 25 MB", escaped(text));
    let lower = text.trim().to_lowercase();
    let (number, unit) = lower.split_at(lower.find(char::is_alphabetic).unwrap_or(lower.len()));
    let number = number.trim();
    let in_thousands = !number.starts_with('0') && number.split(',').skip(1).all(|group| group.len() == 3);
    let value: f64 = number.replace(',', if in_thousands { "" } else { "." }).parse().map_err(|_| wrong())?;
    let unit = unit.trim_end_matches('b');
    let (prefix, base) = unit.strip_suffix('i').map_or((unit, 1000f64), |prefix| (prefix, 1024f64));
    let power = ["", "k", "m", "g", "t"].iter().position(|known| *known == prefix).ok_or_else(wrong)?;
    let bytes = (value * base.powi(power as i32)).round();
    if (1.0..1e18).contains(&bytes) { Ok(bytes as u64) } else { Err(wrong()) }
}

/// `1,284`.
pub fn count(number: u64) -> String {
    let digits = number.to_string();
    let mut text = String::new();
    for (place, digit) in digits.chars().enumerate() {
        if place > 0 && (digits.len() - place).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// `1 file`, `1,284 files`.
pub fn counted(number: u64, noun: &str) -> String {
    format!("{} {noun}{}", count(number), if number == 1 { "" } else { "s" })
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
    match percent_saved(before, after) {
        _ if after > before => format!("{} larger", size(after - before)),
        _ if after == before => "same size".into(),
        0 => format!("{} smaller", size(before - after)),
        percent => format!("{percent}% smaller"),
    }
}

/// `58% smaller · 2.4 : 1`, for totals.
pub fn saving_and_ratio(before: u64, after: u64) -> String {
    let ratio = before as f64 / after.max(1) as f64;
    if ratio < 1.05 {
        return saving(before, after);
    }
    format!("{} · {ratio:.*} : 1", saving(before, after), usize::from(ratio < 99.5))
}

/// `0.4 s`, `21 s`, `3 min 5 s`, `2 h 10 min`.
pub fn duration(time: Duration) -> String {
    match time.as_secs_f64().round() as u64 {
        0..10 => format!("{:.1} s", time.as_secs_f64().max(0.1)),
        seconds @ 10..60 => format!("{seconds} s"),
        seconds @ 60..3600 => format!("{} min {} s", seconds / 60, seconds % 60),
        seconds => format!("{} h {} min", seconds / 3600, seconds / 60 % 60),
    }
}

/// A time that is only predicted: `3 s`, `4 min`.
pub fn rough_duration(time: Duration) -> String {
    match time.as_secs_f64().round() as u64 {
        seconds @ 0..90 => format!("{} s", seconds.max(1)),
        seconds @ 90..5400 => format!("{} min", (seconds + 30) / 60),
        seconds => format!("{} h", (seconds + 1800) / 3600),
    }
}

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
    fn savings_read_one_way() {
        assert_eq!(saving_and_ratio(413, 172), "58% smaller · 2.4 : 1");
        assert_eq!(saving_and_ratio(24, 36), "12 B larger");
        assert_eq!(saving(1_000_000, 1), "99% smaller");
        assert_eq!(saving(1_000_000, 999_000), "1.0 kB smaller");
        assert_eq!(saving(0, 0), "same size");
    }

    #[test]
    fn control_and_direction_characters_are_spelled_out() {
        assert_eq!(escaped("a\x1b[2J\n\u{202e}gpj.exe"), r"a\u{1b}[2J\n\u{202e}gpj.exe");
        assert_eq!(escaped("写真 é.txt"), "写真 é.txt");
        assert_eq!(escaped_json("\"\u{9b}\""), r#""\u009b""#);
    }
}

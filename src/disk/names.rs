//! File names: what Windows forbids, what no disk can hold, and variants for a name that is taken.

use std::borrow::Cow;
use std::io;

use crate::model::host;
use crate::model::remark::WindowsObjection;

pub use crate::model::spelling::{composed, folded};

/// Bytes in one name on common disks.
const LONGEST: usize = 255;
/// A length that even encrypted home folders hold.
const LONGEST_ANYWHERE: usize = 140;
const FORBIDDEN_ON_WINDOWS: &str = r#"<>:"\|?*"#;

/// How demanding a disk is about names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Strictness {
    Unix,
    Windows,
    /// For a disk that has refused a name, such as a FAT stick on Linux.
    Strictest,
}

impl Strictness {
    pub const HERE: Self = if host::HAS_WINDOWS_NAMES { Self::Windows } else { Self::Unix };

    /// Whether `error` means that the disk wants a plainer name than `name`. Some, such as exFAT
    /// through FUSE, say "no such file" about a character that they forbid.
    pub fn is_too_lax(self, error: &io::Error, name: &str) -> bool {
        let is_disguised = error.kind() == io::ErrorKind::NotFound && windows_objection(name).is_some();
        self != Self::Strictest && (is_disguised || super::platform::is_bad_name(error))
    }
}

fn is_forbidden(c: char) -> bool {
    c < ' ' || FORBIDDEN_ON_WINDOWS.contains(c)
}

fn is_reserved(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or_default().trim_end_matches(' ');
    if stem.len() > 7 {
        return false;
    }
    let stem = stem.to_ascii_uppercase();
    let port = stem.strip_prefix("COM").or_else(|| stem.strip_prefix("LPT"));
    matches!(stem.as_str(), "CON" | "PRN" | "AUX" | "NUL" | "CONIN$" | "CONOUT$")
        || port.is_some_and(|number| number.chars().count() == 1 && "0123456789¹²³".contains(number))
}

/// Why Windows cannot use a name, if it cannot.
pub fn windows_objection(name: &str) -> Option<WindowsObjection> {
    if name.contains(is_forbidden) {
        Some(WindowsObjection::Character)
    } else if name.ends_with(['.', ' ']) {
        Some(WindowsObjection::Ending)
    } else {
        is_reserved(name).then_some(WindowsObjection::Reserved)
    }
}

/// The name itself if the disk can hold it, or else the nearest one that it can.
pub fn fit(name: &str, strictness: Strictness) -> Cow<'_, str> {
    let mut name = Cow::from(name);
    if name.contains('\0') {
        name = name.replace('\0', "_").into();
    }
    if strictness != Strictness::Unix && windows_objection(&name).is_some() {
        let kept = name.trim_end_matches(['.', ' ']);
        let guard = if is_reserved(kept) { "_" } else { "" };
        name = format!("{guard}{}{}", kept.replace(is_forbidden, "_"), "_".repeat(name.len() - kept.len())).into();
    }
    let (length, longest) = match strictness {
        Strictness::Unix => (name.len(), LONGEST),
        Strictness::Windows => (name.encode_utf16().count(), LONGEST),
        Strictness::Strictest => (name.len(), LONGEST_ANYWHERE),
    };
    if length > longest {
        // The checksum keeps two long names with the same beginning apart.
        name = tagged(split_extension(&name), &format!("~{:08x}", crc32fast::hash(name.as_bytes())), longest).into();
    }
    name
}

/// Divides `a.tar.gz` into `a` and `.tar.gz`.
pub fn split_extension(name: &str) -> (&str, &str) {
    let dot = |text: &str| text.rfind('.').filter(|at| *at > 0 && text.len() - at <= 12 && !text[*at..].contains(' '));
    let Some(last) = dot(name) else { return (name, "") };
    name.split_at(dot(&name[..last]).filter(|at| name[*at..last].eq_ignore_ascii_case(".tar")).unwrap_or(last))
}

/// Like [`split_extension`], but `a.log.gz` gives `a` too, so that a tagged copy extracts to a `.log`.
fn split_all_extensions(name: &str) -> (&str, &str) {
    const OF_ONE_FILE: &[&str] =
        &["gz", "gzip", "bz2", "bzip2", "xz", "zst", "zstd", "lz4", "zz", "deflate", "lzma", "lz", "Z", "br", "brotli"];
    let (stem, last) = split_extension(name);
    let is_compressed = OF_ONE_FILE.iter().any(|known| known.eq_ignore_ascii_case(last.trim_start_matches('.')));
    if is_compressed { name.split_at(split_extension(stem).0.len()) } else { (stem, last) }
}

fn tagged((stem, extension): (&str, &str), tag: &str, longest: usize) -> String {
    format!("{}{tag}{extension}", &stem[..stem.floor_char_boundary(longest - tag.len() - extension.len())])
}

/// `a.txt` for 1, then `a (2).txt` and so on.
pub fn numbered_file(name: &str, number: u32) -> String {
    if number < 2 { name.into() } else { tagged(split_all_extensions(name), &format!(" ({number})"), LONGEST) }
}

pub fn numbered_folder(name: &str, number: u32) -> String {
    if number < 2 { name.into() } else { tagged((name, ""), &format!(" ({number})"), LONGEST) }
}

/// The short word that marks the name of what could be saved from damage.
#[derive(Clone, Debug)]
pub struct PartialMark(pub String);

impl Default for PartialMark {
    fn default() -> Self {
        Self("partial".into())
    }
}

impl PartialMark {
    pub fn on_file(&self, name: &str) -> String {
        tagged(split_all_extensions(name), &format!(" ({})", self.0), LONGEST)
    }

    pub fn on_folder(&self, name: &str) -> String {
        tagged((name, ""), &format!(" ({})", self.0), LONGEST)
    }
}

/// A number from `start` on that is not taken, and whose predecessor is. The steps double, so that the
/// thousandth file of one name costs twenty looks and not a thousand.
pub fn first_free(start: u32, mut is_taken: impl FnMut(u32) -> bool) -> u32 {
    /// Up to here every number is tried, so that a gap among a few copies is filled.
    const ONE_BY_ONE: u32 = 10;
    if !is_taken(start) {
        return start;
    }
    let mut taken = start;
    let mut free = start.saturating_add(1);
    while free < u32::MAX && is_taken(free) {
        taken = free;
        free = if free < ONE_BY_ONE { free + 1 } else { free.saturating_mul(2) };
    }
    while free - taken > 1 {
        let middle = taken.midpoint(free);
        if is_taken(middle) {
            taken = middle;
        } else {
            free = middle;
        }
    }
    free
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_fitted_for_windows() {
        let cases = [
            ("notes 10:30.txt", "notes 10_30.txt"),
            ("a.txt:hidden", "a.txt_hidden"),
            ("con", "_con"),
            ("NUL.tar.gz", "_NUL.tar.gz"),
            ("COM¹.txt", "_COM¹.txt"),
            ("end. ", "end__"),
            ("...", "___"),
            ("..\\x", ".._x"),
            ("console.txt", "console.txt"),
        ];
        for (name, fitted) in cases {
            assert_eq!(fit(name, Strictness::Windows), fitted);
            assert_eq!(fit(name, Strictness::Unix), name);
        }
    }

    #[test]
    fn a_disk_that_calls_a_forbidden_name_missing_gets_a_plainer_one() {
        let asks_again = |strictness: Strictness, name| strictness.is_too_lax(&io::ErrorKind::NotFound.into(), name);
        assert!(asks_again(Strictness::Unix, "a:b") && !asks_again(Strictness::Unix, "a_b"));
        assert!(!asks_again(Strictness::Strictest, "a:b"));
    }

    #[test]
    fn long_names_keep_their_extension_and_stay_apart() {
        let [a, b] =
            ["a", "b"].map(|end| fit(&format!("{}{end}.txt", "写".repeat(100)), Strictness::Unix).into_owned());
        assert!(a != b && a.len() <= LONGEST && a.ends_with(".txt"));
        assert!(numbered_file(&a, 12).len() <= LONGEST);
    }

    #[test]
    fn a_free_number_is_found_in_few_looks() {
        for copies in [0, 1, 9, 10, 11, 1000, 1_000_000] {
            let mut looks = 0;
            let free = first_free(1, |number| {
                looks += 1;
                number <= copies
            });
            assert!(free == copies + 1 && looks < 50, "{copies}: {free} in {looks}");
        }
        assert_eq!(first_free(1, |number| number != 3), 3);
    }

    #[test]
    fn numbers_go_before_the_extension() {
        assert_eq!(numbered_file("logs.tar.gz", 2), "logs (2).tar.gz");
        assert_eq!(numbered_file("a.log.gz", 2), "a (2).log.gz");
        assert_eq!(numbered_file("a.gz", 2), "a (2).gz");
        assert_eq!(numbered_file(".gitignore", 3), ".gitignore (3)");
        assert_eq!(numbered_folder("v1.2", 2), "v1.2 (2)");
        assert_eq!(PartialMark::default().on_file("a.txt"), "a (partial).txt");
    }
}

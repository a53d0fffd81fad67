//! Some programs use stored entries where they lie in the archive, so their data must begin at round offsets:
//! Android at 4 bytes and its libraries at a page, USDZ and PyTorch at 64.

use super::survey::Survey;
use crate::format::zip::header::STORED;
use crate::format::zip::{Zip, mimetype};
use crate::model::entry::Kind;

const ANDROID_MANIFEST: &str = "AndroidManifest.xml";
const ANDROID: u16 = 4;
const SMALLEST_PAGE: u16 = 4 << 10;
const LARGEST_PAGE: u16 = 16 << 10;

/// Powers of two. 1 is no alignment.
#[derive(Clone, Copy)]
pub struct Alignment {
    libraries: u16,
    others: u16,
}

impl Alignment {
    const NONE: Self = Self { libraries: 1, others: 1 };

    /// Offsets can be round by chance, so they count only with padding, or in an Android package.
    pub fn of(zip: &Zip, survey: &Survey) -> Self {
        let is_android = zip.entries.iter().any(|entry| &*entry.path == ANDROID_MANIFEST);
        if !is_android && !survey.has_padding {
            return Self::NONE;
        }
        let mut all: Option<u16> = None;
        let mut libraries: Option<u16> = None;
        for ((entry, record), span) in zip.entries.iter().zip(&zip.records).zip(&survey.spans) {
            let is_stored_file = entry.kind == Kind::File && record.method == STORED && record.packed > 0;
            if !is_stored_file || entry.encrypted || &*entry.path == mimetype::NAME {
                continue;
            }
            let found = 1 << span.data.start.trailing_zeros().min(LARGEST_PAGE.ilog2());
            all = Some(all.map_or(found, |all| all.min(found)));
            if is_library(&entry.path) {
                libraries = Some(libraries.map_or(found, |libraries| libraries.min(found)));
            }
        }
        let others = if is_android { all.unwrap_or(ANDROID).min(ANDROID) } else { all.unwrap_or(1) };
        match libraries {
            _ if others < ANDROID => Self::NONE,
            Some(page @ SMALLEST_PAGE..) => Self { libraries: page, others },
            None if is_android => Self { libraries: LARGEST_PAGE, others },
            _ => Self { libraries: others, others },
        }
    }

    pub fn applies(self) -> bool {
        self.others > 1
    }

    /// For a stored entry.
    pub fn of_path(self, path: &str) -> u16 {
        if is_library(path) { self.libraries } else { self.others }
    }
}

fn is_library(path: &str) -> bool {
    path.ends_with(".so")
}

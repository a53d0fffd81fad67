//! Writes ustar, with a pax header wherever a value does not fit.

use tar::{EntryType, Header};

use super::BLOCK;
use crate::codec::{self, Chunks, Label};
use crate::disk::Output;
use crate::format::{Feed, Intake, Recipe};
use crate::model::entry::{Entry, Kind};
use crate::model::error::Result;

/// The two blocks of zeros that end an archive.
pub const END: [u8; 2 * BLOCK] = [0; 2 * BLOCK];
/// The largest values of the 8-byte and 12-byte octal fields.
const SHORT: u64 = 0o777_7777;
const LONG: u64 = 0o777_7777_7777;

pub fn padding(len: u64) -> &'static [u8] {
    &END[..(len.wrapping_neg() % BLOCK as u64) as usize]
}

fn record(records: &mut Vec<u8>, key: &str, value: impl std::fmt::Display) {
    let pair = format!(" {key}={value}\n");
    let len =
        (1..).map(|digits| pair.len() + digits).find(|len| len.to_string().len() + pair.len() == *len).unwrap_or(0);
    records.extend(format!("{len}{pair}").bytes());
}

fn fill(field: &mut [u8], text: &str) {
    let len = text.floor_char_boundary(field.len());
    field[..len].copy_from_slice(&text.as_bytes()[..len]);
}

fn header(kind: EntryType, path: (&str, &str), link: &str, numbers: [u64; 5]) -> Header {
    let [mode, user, group, size, modified] = numbers;
    let mut header = Header::new_ustar();
    header.set_entry_type(kind);
    header.set_mode(mode as u32);
    header.set_uid(user);
    header.set_gid(group);
    header.set_size(size);
    header.set_mtime(modified);
    if let Some(fields) = header.as_ustar_mut() {
        fill(&mut fields.prefix, path.0);
        fill(&mut fields.name, path.1);
        fill(&mut fields.linkname, link);
    }
    header.set_cksum();
    header
}

/// Everything that goes before an entry's content.
pub fn headers(entry: &Entry) -> Vec<u8> {
    let (kind, size, path) = match entry.kind {
        Kind::Dir => (EntryType::Directory, 0, format!("{}/", entry.path)),
        Kind::Symlink => (EntryType::Symlink, 0, entry.path.to_string()),
        Kind::HardLink => (EntryType::Link, 0, entry.path.to_string()),
        _ => (EntryType::Regular, entry.size.unwrap_or(0), entry.path.to_string()),
    };
    let link = entry.link.as_deref().unwrap_or_default();
    let modified = entry.modified.map_or(0, |time| time.0);
    let mut splits = path.match_indices('/').map(|(at, _)| (&path[..at], &path[at + 1..]));
    let fits = |(prefix, name): &(&str, &str)| prefix.len() <= 155 && (1..=100).contains(&name.len());
    let split = Some(("", path.as_str())).filter(fits).or_else(|| splits.find(fits));
    let mut records = Vec::new();
    if split.is_none() || !path.is_ascii() {
        record(&mut records, "path", &path);
    }
    if link.len() > 100 || !link.is_ascii() {
        record(&mut records, "linkpath", link);
    }
    let mut number = |key: &str, value: i128, most: u64| {
        u64::try_from(value).ok().filter(|value| *value <= most).unwrap_or_else(|| {
            record(&mut records, key, value);
            0
        })
    };
    let numbers = [
        u64::from(entry.unix_mode() & 0o777),
        number("uid", entry.owner.user.into(), SHORT),
        number("gid", entry.owner.group.into(), SHORT),
        number("size", size.into(), LONG),
        number("mtime", modified.into(), LONG),
    ];
    let main = header(kind, split.unwrap_or(("", &path)), link, numbers);
    if records.is_empty() {
        return main.as_bytes().to_vec();
    }
    let len = records.len() as u64;
    let pax = header(EntryType::XHeader, ("", "PaxHeader"), "", [0o644, 0, 0, len, 0]);
    [pax.as_bytes(), &records[..], padding(len), main.as_bytes()].concat()
}

pub fn write(recipe: &Recipe, feed: &dyn Feed, intake: &Intake, output: &mut Output) -> Result<()> {
    let produce = |chunks: &mut Chunks| {
        feed.in_turn(intake, &mut |entry, content| {
            chunks.put(&headers(entry))?;
            let len = chunks.copy(content)?;
            chunks.put(padding(len))
        })?;
        chunks.put(&END)
    };
    codec::compress(recipe.format.codec(), recipe.level, &Label::default(), intake.task, produce, &mut |bytes| {
        output.append(bytes)
    })
    .map(drop)
}

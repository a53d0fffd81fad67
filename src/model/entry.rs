//! One item of an archive, as every format and the window see it.

use std::time::{Duration, SystemTime};

/// The first bytes of the companion files, `._name`, in which macOS keeps Finder data (RFC 1740, appendix B).
pub const APPLE_DOUBLE: [u8; 4] = [0, 5, 0x16, 7];

/// What an entry is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Kind {
    #[default]
    File,
    Dir,
    Symlink,
    /// A second name for an earlier entry, which [`Entry::link`] names.
    HardLink,
    /// A separate file with the content of the earlier entry that [`Entry::link`] names.
    Copy,
    /// A device, pipe or socket. Listed, never made.
    Special,
}

impl Kind {
    /// Whether the content is another entry's.
    pub fn borrows_content(self) -> bool {
        matches!(self, Self::HardLink | Self::Copy)
    }
}

/// How an entry's bytes are kept in its archive.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    #[default]
    Stored,
    /// Stored without its runs of zeros, which become holes again on disk.
    Sparse,
    Named(&'static &'static str),
    /// A zip method that has no name in the specification.
    Numbered(u16),
}

/// Whole seconds since 1970 in UTC, which is what all formats can agree on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Time(pub i64);

/// Seconds from 1601, where Windows starts counting, to 1970.
const WINDOWS_EPOCH: i64 = 11_644_473_600;
const WINDOWS_TICKS: u64 = 10_000_000;

impl Time {
    pub fn now() -> Self {
        SystemTime::now().into()
    }

    pub fn from_windows(ticks: u64) -> Self {
        Self((ticks / WINDOWS_TICKS) as i64 - WINDOWS_EPOCH)
    }

    /// A date and a wall-clock time as DOS packs them.
    pub fn from_dos(date: u16, time: u16) -> Option<Self> {
        let year = 1980 + (date >> 9) as i16;
        let [month, day, hour, minute, second] =
            [date >> 5 & 15, date & 31, time >> 11, time >> 5 & 63, (time & 31) * 2].map(|part| part as i8);
        Self::from_local(jiff::civil::DateTime::new(year, month, day, hour, minute, second.min(59), 0).ok()?)
    }

    pub fn to_windows(self) -> u64 {
        (self.0.saturating_add(WINDOWS_EPOCH).max(0) as u64).saturating_mul(WINDOWS_TICKS)
    }

    pub fn to_system(self) -> Option<SystemTime> {
        // Dates outside the calendar's range come from damaged headers.
        jiff::Timestamp::from_second(self.0).ok()?;
        let span = Duration::from_secs(self.0.unsigned_abs());
        if self.0 < 0 { SystemTime::UNIX_EPOCH.checked_sub(span) } else { SystemTime::UNIX_EPOCH.checked_add(span) }
    }

    /// The wall-clock time in the computer's time zone.
    pub fn local(self) -> Option<jiff::civil::DateTime> {
        Some(local_zone().to_datetime(jiff::Timestamp::from_second(self.0).ok()?))
    }

    /// `2021-07-04 12:30`, in the computer's time zone.
    pub fn text(self) -> Option<String> {
        self.local().map(|date| date.strftime("%Y-%m-%d %H:%M").to_string())
    }

    pub fn from_local(wall: jiff::civil::DateTime) -> Option<Self> {
        local_zone().to_timestamp(wall).ok().map(|instant| Self(instant.as_second()))
    }
}

fn local_zone() -> &'static jiff::tz::TimeZone {
    static ZONE: std::sync::OnceLock<jiff::tz::TimeZone> = std::sync::OnceLock::new();
    ZONE.get_or_init(jiff::tz::TimeZone::system)
}

impl From<SystemTime> for Time {
    fn from(time: SystemTime) -> Self {
        Self(match time.duration_since(SystemTime::UNIX_EPOCH) {
            Ok(after) => after.as_secs() as i64,
            Err(before) => -(before.duration().as_secs_f64().ceil() as i64),
        })
    }
}

/// The bytes of a name that is not known to be Unicode, kept until the archive's encoding is settled.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LegacyName {
    pub path: Vec<u8>,
    pub link: Option<Vec<u8>>,
    pub separator: Separator,
}

/// Which characters divide a stored name into folders.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    Slash,
    SlashOrBackslash,
}

/// The numeric owner that tar records. It is carried along but never applied.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Owner {
    pub user: u32,
    pub group: u32,
}

/// Something that an archive records about an entry and [`Entry`] does not hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extra {
    /// An owner or group other than root, unless the file is the user's own.
    Owner,
    /// Setuid, setgid or sticky.
    SpecialBits,
    /// Extended attributes, access lists, alternate streams, or Windows' hidden and system flags.
    Attributes,
    Comment,
}

impl Extra {
    pub const ALL: [Self; 4] = [Self::Owner, Self::SpecialBits, Self::Attributes, Self::Comment];
}

/// A set of [`Extra`]s, so that converting can say what it leaves behind.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Extras(u8);

impl Extras {
    pub fn insert(&mut self, extra: Extra) {
        self.0 |= 1 << extra as u8;
    }

    pub fn contains(self, extra: Extra) -> bool {
        self.0 & (1 << extra as u8) != 0
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Entry {
    /// Divided by `/`, with none at the end. It comes from the archive, so it may be hostile.
    pub path: Box<str>,
    pub kind: Kind,
    pub size: Option<u64>,
    /// `None` in a solid archive, where files share their compressed bytes.
    pub packed: Option<u64>,
    pub modified: Option<Time>,
    /// Unix permission bits.
    pub mode: Option<u16>,
    pub owner: Owner,
    /// A link's target. Where this is `None`, a symlink's content is its target.
    pub link: Option<Box<str>>,
    pub crc: Option<u32>,
    pub method: Method,
    pub encrypted: bool,
    pub legacy: Option<Box<LegacyName>>,
    pub extras: Extras,
    /// Another entry's stored name differs from this one's but decodes to the same, so this path got a number.
    pub was_numbered: bool,
    /// It is the text of a mail, in one of its forms, and not an attachment.
    pub is_mail_text: bool,
}

impl Entry {
    /// The parts of the path that name something: not empty, `.` or `..`, nor a leading drive letter.
    pub fn parts(&self) -> impl Iterator<Item = &str> + Clone {
        parts(&self.path)
    }

    /// Whether the entry is `/` or `./`, which stands for the archive itself.
    pub fn is_root(&self) -> bool {
        self.kind == Kind::Dir && self.parts().next().is_none()
    }

    /// Takes the kind and the permissions from a Unix `st_mode`.
    pub fn set_unix_mode(&mut self, mode: u32) {
        if mode & 0o777 != 0 {
            self.mode = Some((mode & 0o777) as u16);
        }
        if mode & 0o7000 != 0 {
            self.extras.insert(Extra::SpecialBits);
        }
        match mode & 0o170_000 {
            0o120_000 if self.kind == Kind::File => self.kind = Kind::Symlink,
            // Writers that read a pipe or a disk record its type beside real content.
            _ if self.size.is_some_and(|size| size > 0) => {}
            0o040_000 => self.kind = Kind::Dir,
            0o020_000 | 0o060_000 | 0o140_000 => self.kind = Kind::Special,
            _ => {}
        }
    }

    /// The kind and the permissions as a Unix `st_mode`.
    pub fn unix_mode(&self) -> u32 {
        let (kind, usual) = match self.kind {
            Kind::Dir => (0o040_000, 0o755),
            Kind::Symlink => (0o120_000, 0o777),
            _ => (0o100_000, 0o644),
        };
        kind | u32::from(self.mode.unwrap_or(usual))
    }
}

/// See [`Entry::parts`].
pub fn parts(path: &str) -> impl Iterator<Item = &str> + Clone {
    let drive = matches!(path.as_bytes(), [letter, b':', b'/', ..] if letter.is_ascii_alphabetic());
    path[if drive { 2 } else { 0 }..].split('/').filter(|part| !matches!(*part, "" | "." | ".."))
}

/// The folder, with its `/` unless it is empty, and the name in it.
pub fn split_name(path: &str) -> (&str, &str) {
    path.split_at(path.rfind('/').map_or(0, |at| at + 1))
}

/// The path of [`parts`], joined again.
pub fn clean_path(path: &str) -> String {
    parts(path).collect::<Vec<_>>().join("/")
}

/// The rest of `path` if it is `top` or lies in it: nothing, or a `/` and more.
pub fn below<'a>(path: &'a str, top: &str) -> Option<&'a str> {
    path.strip_prefix(top).filter(|rest| !top.is_empty() && (rest.is_empty() || rest.starts_with('/')))
}

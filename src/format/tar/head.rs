//! Everything that goes before an entry's content, as bytes. A change to one value leaves all others as they are.

use super::header::{self, Dialect, Field, Header, flag, padding};
use super::pax::{self, Values, keyword};
use crate::model::entry::{Entry, Kind};
use crate::model::error::Result;
use crate::model::refusal::Obstacle;

/// What old programs call the file that they take a pax header for.
const PAX_NAME: &[u8] = b"PaxHeader";
const LONG_NAME_NAME: &[u8] = b"././@LongLink";

/// A header whose content describes what follows it, and is no file.
#[derive(Clone)]
pub struct Extension {
    pub header: Header,
    pub data: Vec<u8>,
    /// Up to the end of the block. Not all writers make it zeros.
    pub padding: Vec<u8>,
}

impl Extension {
    fn new(dialect: Dialect, flag: u8, name: &[u8], data: Vec<u8>) -> Self {
        let mut header = Header::new(dialect, flag);
        header.set_text(header::NAME, name);
        header.set_octal(header::MODE, 0o644);
        for field in [header::USER, header::GROUP, header::MODIFIED] {
            header.set_octal(field, 0);
        }
        let mut extension = Self { header, data: Vec::new(), padding: Vec::new() };
        extension.set_data(data);
        extension
    }

    fn set_data(&mut self, data: Vec<u8>) {
        self.header.set_octal(header::SIZE, data.len() as i128);
        self.header.seal();
        self.padding = padding(data.len() as u64).to_vec();
        self.data = data;
    }

    /// Whether it holds the pax records of one entry.
    pub fn is_pax(&self) -> bool {
        matches!(self.header.flag(), flag::PAX | flag::SOLARIS_PAX)
    }

    /// Whether it concerns the archive, and not only the next entry.
    pub fn is_shared(&self) -> bool {
        matches!(self.header.flag(), flag::PAX_GLOBAL | flag::VOLUME_LABEL)
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        [&self.header.0[..], &self.data, &self.padding].concat()
    }
}

#[derive(Clone)]
pub struct Head {
    pub extensions: Vec<Extension>,
    pub header: Header,
    /// The blocks after the header that hold the map of a sparse file.
    pub map: Vec<u8>,
}

/// The two names that an entry can have.
#[derive(Clone, Copy)]
enum Name {
    Path,
    Link,
}

impl Head {
    /// For a new entry, stored under `path`. Its own records override the `globals` that are in force at its place.
    pub fn new(entry: &Entry, path: &[u8], dialect: Dialect, globals: &Values) -> Result<Self> {
        let (flag, size) = match entry.kind {
            Kind::Dir => (flag::FOLDER, 0),
            Kind::Symlink => (flag::SYMLINK, 0),
            Kind::HardLink => (flag::HARD_LINK, 0),
            _ if dialect == Dialect::V7 => (flag::OLD_FILE, entry.size.unwrap_or(0)),
            _ => (flag::FILE, entry.size.unwrap_or(0)),
        };
        let mut head = Self { extensions: Vec::new(), header: Header::new(dialect, flag), map: Vec::new() };
        if entry.kind == Kind::Dir {
            head.set_name(Name::Path, &[path, b"/"].concat(), globals)?;
        } else {
            head.set_name(Name::Path, path, globals)?;
        }
        if let (Kind::Symlink | Kind::HardLink, Some(link)) = (entry.kind, &entry.link) {
            head.set_name(Name::Link, link.as_bytes(), globals)?;
        }
        head.header.set_octal(header::MODE, (entry.unix_mode() & 0o777).into());
        let modified = entry.modified.map_or(0, |time| time.0);
        head.set_number(header::USER, keyword::USER, entry.owner.user.into(), &globals.user)?;
        head.set_number(header::GROUP, keyword::GROUP, entry.owner.group.into(), &globals.group)?;
        head.set_number(header::SIZE, keyword::SIZE, size.into(), &globals.size)?;
        head.set_number(header::MODIFIED, keyword::MODIFIED, modified.into(), &globals.modified)?;
        for (keyword, global) in [(keyword::USER_NAME, &globals.user_name), (keyword::GROUP_NAME, &globals.group_name)]
        {
            if global.is_set() {
                head.set_record(keyword, Some(b""))?;
            }
        }
        head.header.seal();
        Ok(head)
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(header::BLOCK);
        for extension in &self.extensions {
            bytes.extend(extension.to_bytes());
        }
        bytes.extend_from_slice(&self.header.0);
        bytes.extend_from_slice(&self.map);
        bytes
    }

    /// Some writers put one dialect's extensions before another's header. The extensions then decide.
    pub fn dialect(&self) -> Dialect {
        let is_long_name = |extension: &Extension| matches!(extension.header.flag(), flag::LONG_NAME | flag::LONG_LINK);
        if self.extensions.iter().any(Extension::is_pax) {
            Dialect::Ustar
        } else if self.extensions.iter().any(is_long_name) {
            Dialect::Gnu
        } else {
            self.header.dialect()
        }
    }

    /// Changes the path in every place that holds it.
    pub fn rename(&mut self, path: &[u8], globals: &Values) -> Result<()> {
        if self.replace_record(keyword::SPARSE_NAME, Some(path))? {
            let (folder, name) = path.split_at(memchr::memrchr(b'/', path).map_or(0, |slash| slash + 1));
            self.header.set_path(&[folder, b"GNUSparseFile.0/", name].concat());
            // Python takes whichever of the two records comes last.
            self.set_record(keyword::PATH, None)?;
            self.declare_charset(path)?;
        } else {
            self.set_name(Name::Path, path, globals)?;
        }
        // Most writers name a pax header after its entry.
        for extension in self.extensions.iter_mut().filter(|extension| extension.is_pax()) {
            extension.header.set_path(PAX_NAME);
            extension.header.seal();
        }
        self.header.seal();
        Ok(())
    }

    pub fn set_link(&mut self, link: &[u8], globals: &Values) -> Result<()> {
        self.set_name(Name::Link, link, globals)?;
        self.header.seal();
        Ok(())
    }

    fn set_name(&mut self, which: Name, name: &[u8], globals: &Values) -> Result<()> {
        let dialect = self.dialect();
        let (fits, long_flag, keyword, global) = match which {
            Name::Path => (self.header.set_path(name), flag::LONG_NAME, keyword::PATH, &globals.path),
            Name::Link => (self.header.set_text(header::LINK, name), flag::LONG_LINK, keyword::LINK, &globals.link),
        };
        self.extensions.retain(|extension| extension.header.flag() != long_flag);
        let is_utf8 = str::from_utf8(name).is_ok();
        // Only a record says that a name is Unicode.
        let needs_record = dialect == Dialect::Ustar && (!fits || (is_utf8 && !name.is_ascii()));
        if needs_record || global.is_set() {
            self.declare_charset(name)?;
            return self.set_record(keyword, Some(name));
        }
        self.set_record(keyword, None)?;
        if !fits && dialect == Dialect::V7 {
            return Err(Obstacle::Name.into());
        }
        if !fits {
            self.extensions.push(Extension::new(Dialect::Gnu, long_flag, LONG_NAME_NAME, [name, b"\0"].concat()));
        }
        Ok(())
    }

    /// A name in a record is taken for UTF-8 unless another record says that it is not.
    fn declare_charset(&mut self, name: &[u8]) -> Result<()> {
        if str::from_utf8(name).is_ok() { Ok(()) } else { self.set_record(keyword::CHARSET, Some(pax::BINARY)) }
    }

    fn set_number<T>(&mut self, field: Field, keyword: &[u8], value: i128, global: &pax::Setting<T>) -> Result<()> {
        let fits = self.header.set_octal(field.clone(), value);
        if global.is_set() || (!fits && self.header.dialect() == Dialect::Ustar) {
            self.set_record(keyword, Some(value.to_string().as_bytes()))?;
        } else if !fits {
            self.header.set_base_256(field, value);
        }
        Ok(())
    }

    /// Gives the entry a pax record, or with `None` takes it away.
    fn set_record(&mut self, keyword: &[u8], value: Option<&[u8]>) -> Result<()> {
        let was_there = self.replace_record(keyword, value)?;
        if was_there {
            return Ok(());
        }
        let Some(value) = value else { return Ok(()) };
        let record = pax::record(keyword, value);
        match self.extensions.iter_mut().rfind(|extension| extension.is_pax()) {
            Some(extension) => {
                let mut rest = &extension.data[..];
                while pax::next_record(&mut rest)?.is_some() {}
                let records = &extension.data[..extension.data.len() - rest.len()];
                extension.set_data([records, &record].concat());
            }
            None => self.extensions.push(Extension::new(Dialect::Ustar, flag::PAX, PAX_NAME, record)),
        }
        Ok(())
    }

    /// Changes or removes the records that have this keyword, and says whether there were any.
    fn replace_record(&mut self, keyword: &[u8], value: Option<&[u8]>) -> Result<bool> {
        let mut found = false;
        for extension in self.extensions.iter_mut().filter(|extension| extension.is_pax()) {
            let mut data = Vec::new();
            let mut rest = &extension.data[..];
            let mut replacement = value;
            let mut is_changed = false;
            while let Some(record) = pax::next_record(&mut rest)? {
                if record.keyword != keyword {
                    data.extend_from_slice(record.bytes);
                    continue;
                }
                is_changed = true;
                if let Some(value) = replacement.take() {
                    data.extend(pax::record(keyword, value));
                }
            }
            if is_changed {
                extension.set_data(data);
                found = true;
            }
        }
        if found {
            self.extensions.retain(|extension| !extension.is_pax() || !extension.data.is_empty());
        }
        Ok(found)
    }
}

//! What an installer would install, and where it takes each file from. Quoted names are those of tables in Microsoft's
//! Windows Installer reference.

use std::collections::HashMap;

use super::database::{Database, StringId};
use crate::format::digest::{Algorithm, Digest};
use crate::model::encoding::{Encoding, NameReader};
use crate::model::error::{Damage, Result};
use crate::model::limits::{self, Limit};

/// Folders that Windows places itself, whatever the installer calls them ("System Folder Properties").
const SYSTEM_FOLDERS: [(&str, &str); 17] = [
    ("ProgramFilesFolder", "Program Files/"),
    ("ProgramFiles64Folder", "Program Files/"),
    ("CommonFilesFolder", "Program Files/Common Files/"),
    ("CommonFiles64Folder", "Program Files/Common Files/"),
    ("WindowsFolder", "Windows/"),
    ("SystemFolder", "Windows/SysWOW64/"),
    ("System64Folder", "Windows/System32/"),
    ("FontsFolder", "Windows/Fonts/"),
    ("CommonAppDataFolder", "ProgramData/"),
    ("AppDataFolder", "AppData/Roaming/"),
    ("LocalAppDataFolder", "AppData/Local/"),
    ("TempFolder", "AppData/Local/Temp/"),
    ("DesktopFolder", "Desktop/"),
    ("PersonalFolder", "Documents/"),
    ("StartMenuFolder", "Start Menu/"),
    ("ProgramMenuFolder", "Start Menu/Programs/"),
    ("StartupFolder", "Start Menu/Programs/Startup/"),
];

/// Bits of "Word Count Summary".
const SOURCES_HAVE_SHORT_NAMES: u32 = 1;
const SOURCES_ARE_COMPRESSED: u32 = 2;
const IS_ADMINISTRATIVE_IMAGE: u32 = 4;
/// Bits of a file's attributes.
const IS_READ_ONLY: i32 = 1;
const IS_NOT_COMPRESSED: i32 = 0x2000;
const IS_COMPRESSED: i32 = 0x4000;
/// A merge module has no "Media", and this one cabinet.
const MODULE_CABINET: &str = "#MergeModule.CABinet";

pub enum Source {
    /// In the cabinet of this medium, under the file's key.
    Cabinet { medium: usize, key: String },
    /// Beside the installer, at this path.
    Loose(String),
}

pub struct PlannedFile {
    pub path: String,
    pub size: u64,
    pub is_read_only: bool,
    pub md5: Option<Digest>,
    pub source: Source,
}

pub struct Plan {
    pub files: Vec<PlannedFile>,
    /// By medium. A name that begins with `#` is that of a stream.
    pub cabinets: Vec<String>,
    /// `None` if all names are ASCII.
    pub encoding: Option<Encoding>,
}

/// Each is empty or ends in `/`.
#[derive(Clone, Default)]
struct Folder {
    target: String,
    source: String,
}

/// `short|long`, or one name for both.
fn short_and_long(names: &str) -> (&str, &str) {
    names.split_once('|').unwrap_or((names, names))
}

struct Planner<'a> {
    database: &'a Database<'a>,
    reader: NameReader,
    flags: u32,
    /// The parent and the names of each row of "Directory".
    directories: HashMap<StringId, (StringId, StringId)>,
    folders: HashMap<StringId, Folder>,
    name_bytes: usize,
}

impl Plan {
    pub fn of(database: &Database, chosen: Option<Encoding>) -> Result<Self> {
        let files =
            database.select("File", ["File", "Component_", "FileName", "FileSize", "Attributes", "Sequence"])?;
        let directories = database.select("Directory", ["Directory", "Directory_Parent", "DefaultDir"])?;
        let components = database.select("Component", ["Component", "Directory_"])?;
        let components: HashMap<_, _> = components.iter().map(|[key, directory]| (key.id(), directory.id())).collect();
        let hashes = hashes(database)?;
        let mut media = database.select("Media", ["DiskId", "LastSequence", "Cabinet"])?;
        media.sort_by_key(|[disk, last, _]| (last.number(), disk.number()));

        let mut names: Vec<_> = files.iter().map(|[_, _, name, ..]| name.id()).collect();
        names.extend(directories.iter().map(|[.., name]| name.id()));
        names.sort_unstable();
        names.dedup();
        let mut names = names.into_iter().map(|name| database.string(name));
        let declared = chosen.or_else(|| Encoding::of_code_page(database.code_page));
        let reader = declared.map_or_else(|| NameReader::detect(names.clone()), NameReader::chosen);
        let mut planner = Planner {
            database,
            reader,
            flags: database.source_flags()?.unwrap_or(SOURCES_ARE_COMPRESSED),
            directories: directories.iter().map(|[key, parent, name]| (key.id(), (parent.id(), name.id()))).collect(),
            folders: HashMap::new(),
            name_bytes: 0,
        };
        let mut plan = Self {
            files: Vec::new(),
            cabinets: media.iter().map(|[.., cabinet]| planner.text(cabinet.id())).collect::<Result<_>>()?,
            encoding: names.any(|name| !name.is_ascii()).then_some(planner.reader.encoding),
        };
        if media.is_empty() {
            plan.cabinets.push(MODULE_CABINET.into());
        }
        for [key, component, name, size, attributes, sequence] in files {
            let folder = planner.folder(*components.get(&component.id()).ok_or(Damage::Header)?)?;
            let name = planner.text(name.id())?;
            let medium = media.partition_point(|[_, last, _]| last.number() < sequence.number());
            let medium = medium.min(plan.cabinets.len() - 1);
            let has_cabinet = !plan.cabinets[medium].is_empty();
            let source = if has_cabinet && (media.is_empty() || planner.is_compressed(attributes.number())) {
                Source::Cabinet { medium, key: planner.text(key.id())? }
            } else {
                Source::Loose(planner.loose_path(&folder, &name))
            };
            plan.files.push(PlannedFile {
                path: folder.target + short_and_long(&name).1,
                size: (size.number() as u32).into(),
                is_read_only: attributes.number() & IS_READ_ONLY != 0,
                md5: hashes.get(&key.id()).cloned(),
                source,
            });
        }
        Ok(plan)
    }
}

/// "MsiFileHash" has the MD5 of files without a version, as four integers.
fn hashes(database: &Database) -> Result<HashMap<StringId, Digest>> {
    let mut hashes = HashMap::new();
    for [file, parts @ ..] in
        database.select("MsiFileHash", ["File_", "HashPart1", "HashPart2", "HashPart3", "HashPart4"])?
    {
        let mut md5 = [0; 16];
        for (bytes, part) in md5.as_chunks_mut().0.iter_mut().zip(parts) {
            // The one integer that cannot be stored looks like none.
            *bytes = if part.id() == 0 { i32::MIN } else { part.number() }.to_le_bytes();
        }
        // Windows gives an empty file zeros.
        if md5 != [0; 16] && parts.iter().any(|part| part.id() != 0) {
            hashes.insert(file.id(), Digest { algorithm: Algorithm::Md5, value: md5.into() });
        }
    }
    Ok(hashes)
}

impl Planner<'_> {
    fn count(&mut self, len: usize) -> Result<()> {
        self.name_bytes += len;
        if self.name_bytes > limits::NAME_BYTES { Err(Limit::NameBytes.into()) } else { Ok(()) }
    }

    /// Names are decoded before they are divided, since `|` may be half of a Japanese character.
    fn text(&mut self, id: StringId) -> Result<String> {
        let bytes = self.database.string(id);
        self.count(bytes.len())?;
        Ok(self.reader.decode(bytes))
    }

    fn is_compressed(&self, attributes: i32) -> bool {
        let is_usually = self.flags & SOURCES_ARE_COMPRESSED != 0 && attributes & IS_NOT_COMPRESSED == 0;
        self.flags & IS_ADMINISTRATIVE_IMAGE == 0 && (is_usually || attributes & IS_COMPRESSED != 0)
    }

    fn source_name<'n>(&self, names: &'n str) -> &'n str {
        let (short, long) = short_and_long(names);
        if self.flags & SOURCES_HAVE_SHORT_NAMES != 0 { short } else { long }
    }

    /// Where most files are compressed, the others lie right beside the installer ("Compressed and Uncompressed Sources").
    fn loose_path(&self, folder: &Folder, names: &str) -> String {
        let has_tree = self.flags & (SOURCES_ARE_COMPRESSED | IS_ADMINISTRATIVE_IMAGE) != SOURCES_ARE_COMPRESSED;
        format!("{}{}", if has_tree { &folder.source } else { "" }, self.source_name(names))
    }

    fn folder(&mut self, key: StringId) -> Result<Folder> {
        let mut unknown = Vec::new();
        let mut above = key;
        let mut folder = loop {
            if let Some(known) = self.folders.get(&above) {
                break known.clone();
            }
            match self.directories.get(&above) {
                Some(&(parent, names)) if parent != 0 && parent != above => {
                    unknown.push((above, names));
                    above = parent;
                }
                // A root, or a folder that only a property names.
                _ => break Folder::default(),
            }
            if unknown.len() > self.directories.len() {
                return Err(Damage::Loop.into());
            }
        };
        for (key, names) in unknown.into_iter().rev() {
            let names = self.text(names)?;
            let (target, source) = names.split_once(':').unwrap_or((&names, &names));
            append(&mut folder.source, self.source_name(source));
            match SYSTEM_FOLDERS.iter().find(|(property, _)| property.as_bytes() == self.database.string(key)) {
                Some((_, path)) => folder.target = (*path).into(),
                None => append(&mut folder.target, short_and_long(target).1),
            }
            self.count(folder.target.len() + folder.source.len())?;
            self.folders.insert(key, folder.clone());
        }
        self.count(folder.target.len() + folder.source.len())?;
        Ok(folder)
    }
}

/// A dot stands for the parent itself.
fn append(path: &mut String, name: &str) {
    if !matches!(name, "" | ".") {
        path.push_str(name);
        path.push('/');
    }
}

//! Reads the table of contents as it is decompressed, and keeps only what is needed of it.

use std::io::{self, BufRead};

use base64::Engine as _;
use quick_xml::events::{BytesStart, Event};

use crate::format::digest::{Algorithm, Digest};
use crate::model::entry::{Owner, Time};
use crate::model::error::{Damage, Error, Result};
use crate::model::limits::{self, Limit};
use crate::runtime::progress::Control;

/// Elements that may be open at once: one for each folder, and those around and inside them.
const DEEPEST: usize = limits::PATH_DEPTH + 32;
/// With its attributes. The tags of all open elements are kept.
const LONGEST_TAG: usize = 64 << 10;

#[derive(Default)]
pub struct Toc {
    /// A folder comes before what is in it.
    pub files: Vec<File>,
    /// Of the table's own digest.
    pub algorithm: Option<Algorithm>,
    pub checksum: Span,
    /// As far as anything refers to it.
    pub heap_len: u64,
    /// The bytes in the heap that are signatures and extended attributes.
    pub other_bytes: u64,
}

/// A stretch of the heap.
#[derive(Clone, Copy, Default)]
pub struct Span {
    pub offset: u64,
    pub len: u64,
}

#[derive(Default)]
pub struct File {
    /// The number of its folder.
    pub parent: Option<usize>,
    pub id: String,
    pub name: Vec<u8>,
    pub kind: FileKind,
    pub target: Vec<u8>,
    pub mode: Option<u32>,
    pub owner: Owner,
    pub modified: Option<Time>,
    pub has_attributes: bool,
    pub data: Option<Data>,
}

#[derive(Default)]
pub enum FileKind {
    #[default]
    File,
    Folder,
    Symlink,
    /// Another name for the file with this id.
    HardLink(String),
    Special,
}

#[derive(Clone, Default)]
pub struct Data {
    pub stored: Span,
    pub size: u64,
    /// A MIME type.
    pub encoding: Option<String>,
    pub stored_digest: Option<Digest>,
    pub digest: Option<Digest>,
}

/// What an open element is.
enum Scope {
    Xar,
    Toc,
    Checksum,
    File(usize),
    Data(usize),
    /// A signature or an extended attribute.
    Other(Span),
    /// A value of the element around it, or something unknown.
    Field(BytesStart<'static>),
}

impl Toc {
    pub fn parse(xml: impl BufRead, control: &Control) -> Result<Self> {
        let mut reader = quick_xml::Reader::from_reader(xml.take(0));
        reader.config_mut().expand_empty_elements = true;
        let mut parser = Parser::default();
        let mut buffer = Vec::new();
        loop {
            control.checkpoint()?;
            buffer.clear();
            // The reader holds each tag or text whole.
            reader.get_mut().set_limit(limits::HEADER_BYTES);
            let event = reader.read_event_into(&mut buffer);
            if reader.get_ref().limit() == 0 || parser.text.len() as u64 > limits::HEADER_BYTES {
                return Err(Limit::HeaderBytes.into());
            }
            match event.map_err(explain)? {
                Event::Start(element) => parser.open(element)?,
                Event::End(_) => parser.close()?,
                Event::Text(text) => parser.text.extend_from_slice(&text),
                Event::CData(text) => parser.text.extend_from_slice(&text),
                Event::GeneralRef(name) => {
                    let reference = format!("&{};", String::from_utf8_lossy(&name));
                    parser.text.extend(quick_xml::escape::unescape(&reference).map_err(|_| Damage::Index)?.bytes());
                }
                Event::Eof if parser.has_toc && parser.scopes.is_empty() => return Ok(parser.toc),
                Event::Eof => return Err(Damage::Index.into()),
                Event::Empty(_) | Event::Comment(_) | Event::Decl(_) | Event::PI(_) | Event::DocType(_) => {}
            }
        }
    }
}

fn explain(error: quick_xml::Error) -> Error {
    match error {
        quick_xml::Error::Io(error) => {
            std::sync::Arc::<io::Error>::into_inner(error).map_or(Damage::Index.into(), Error::from)
        }
        _ => Damage::Index.into(),
    }
}

#[derive(Default)]
struct Parser {
    toc: Toc,
    has_toc: bool,
    scopes: Vec<Scope>,
    /// Since the last tag.
    text: Vec<u8>,
    /// Of all the values that were looked at.
    value_bytes: usize,
}

impl Parser {
    fn open(&mut self, element: BytesStart) -> Result<()> {
        self.text.clear();
        if self.scopes.len() >= DEEPEST {
            return Err(Limit::PathDepth.into());
        }
        if element.len() > LONGEST_TAG {
            return Err(Damage::Index.into());
        }
        let scope = match (self.scopes.last(), element.name().as_ref()) {
            (None, b"xar") => Scope::Xar,
            (Some(Scope::Xar), b"toc") => {
                self.has_toc = true;
                Scope::Toc
            }
            (Some(Scope::Toc), b"checksum") => {
                self.toc.algorithm = algorithm(&element);
                Scope::Checksum
            }
            (Some(Scope::Toc), b"signature" | b"x-signature") => Scope::Other(Span::default()),
            (Some(Scope::Toc), b"file") => self.open_file(None, &element)?,
            (Some(&Scope::File(parent)), b"file") => self.open_file(Some(parent), &element)?,
            (Some(&Scope::File(number)), b"data") => {
                self.toc.files[number].data = Some(Data::default());
                Scope::Data(number)
            }
            (Some(&Scope::File(number)), b"ea") => {
                self.toc.files[number].has_attributes = true;
                Scope::Other(Span::default())
            }
            _ => Scope::Field(element.to_owned()),
        };
        self.scopes.push(scope);
        Ok(())
    }

    fn open_file(&mut self, parent: Option<usize>, element: &BytesStart) -> Result<Scope> {
        if self.toc.files.len() >= limits::ENTRIES {
            return Err(Limit::Entries.into());
        }
        self.count(element.len())?;
        self.toc.files.push(File { parent, id: attribute(element, "id").unwrap_or_default(), ..File::default() });
        Ok(Scope::File(self.toc.files.len() - 1))
    }

    /// A small table could otherwise fill the memory.
    fn count(&mut self, bytes: usize) -> Result<()> {
        self.value_bytes += bytes;
        if self.value_bytes > limits::NAME_BYTES { Err(Limit::NameBytes.into()) } else { Ok(()) }
    }

    fn close(&mut self) -> Result<()> {
        let text = std::mem::take(&mut self.text);
        let span = match self.scopes.pop() {
            Some(Scope::Field(element)) => return self.set_field(&element, text),
            Some(Scope::Checksum) => self.toc.checksum,
            Some(Scope::Data(number)) => {
                self.toc.files[number].data.as_ref().map(|data| data.stored).unwrap_or_default()
            }
            Some(Scope::Other(span)) => {
                self.toc.other_bytes = self.toc.other_bytes.saturating_add(span.len);
                span
            }
            Some(Scope::Xar | Scope::Toc | Scope::File(_)) | None => return Ok(()),
        };
        if span.len > 0 {
            self.toc.heap_len = self.toc.heap_len.max(span.offset.checked_add(span.len).ok_or(Damage::Index)?);
        }
        Ok(())
    }

    fn set_field(&mut self, element: &BytesStart, text: Vec<u8>) -> Result<()> {
        self.count(element.attributes_raw().len() + text.len())?;
        match (self.scopes.last_mut(), element.name().as_ref()) {
            (Some(Scope::Checksum), b"offset") => self.toc.checksum.offset = amount(&text)?,
            (Some(Scope::Checksum), b"size") => self.toc.checksum.len = amount(&text)?,
            (Some(Scope::Other(span)), b"offset") => span.offset = amount(&text)?,
            // An attribute's `size` is that of its decoded bytes, and a signature has no `length`.
            (Some(Scope::Other(span)), b"length") => span.len = amount(&text)?,
            (Some(Scope::Other(span)), b"size") if span.len == 0 => span.len = amount(&text)?,
            (Some(Scope::File(number)), _) => self.toc.files[*number].set(element, text)?,
            (Some(Scope::Data(number)), _) => {
                self.toc.files[*number].data.get_or_insert_default().set(element, &text)?
            }
            _ => {}
        }
        Ok(())
    }
}

impl File {
    fn set(&mut self, element: &BytesStart, text: Vec<u8>) -> Result<()> {
        match element.name().as_ref() {
            b"name" => self.name = decoded(element, text)?,
            b"link" => self.target = decoded(element, text)?,
            b"type" => {
                self.kind = match text.trim_ascii() {
                    b"file" => FileKind::File,
                    b"directory" => FileKind::Folder,
                    b"symlink" => FileKind::Symlink,
                    b"hardlink" => attribute(element, "link")
                        .filter(|id| id != "original")
                        .map_or(FileKind::File, FileKind::HardLink),
                    _ => FileKind::Special,
                }
            }
            b"mode" => self.mode = number(&text, 8).map(|mode| mode as u32),
            b"uid" => self.owner.user = number(&text, 10).unwrap_or(0) as u32,
            b"gid" => self.owner.group = number(&text, 10).unwrap_or(0) as u32,
            b"mtime" => self.modified = time(&text),
            b"acl" => self.has_attributes = true,
            _ => {}
        }
        Ok(())
    }
}

impl Data {
    fn set(&mut self, element: &BytesStart, text: &[u8]) -> Result<()> {
        let digest = || Digest::from_hex(algorithm(element)?, text.trim_ascii());
        match element.name().as_ref() {
            b"offset" => self.stored.offset = amount(text)?,
            b"length" => self.stored.len = amount(text)?,
            b"size" => self.size = amount(text)?,
            b"encoding" => self.encoding = attribute(element, "style"),
            b"archived-checksum" => self.stored_digest = digest(),
            b"extracted-checksum" | b"unarchived-checksum" => self.digest = digest(),
            _ => {}
        }
        Ok(())
    }
}

fn attribute(element: &BytesStart, name: &str) -> Option<String> {
    let mut attributes = element.attributes();
    let found = attributes.with_checks(false).map_while(|it| it.ok()).find(|it| it.key.as_ref() == name.as_bytes())?;
    Some(String::from_utf8_lossy(&found.value).into())
}

fn algorithm(element: &BytesStart) -> Option<Algorithm> {
    match &attribute(element, "style")?.to_ascii_lowercase()[..] {
        "md5" => Some(Algorithm::Md5),
        "sha1" => Some(Algorithm::Sha1),
        "sha224" => Some(Algorithm::Sha224),
        "sha256" => Some(Algorithm::Sha256),
        "sha384" => Some(Algorithm::Sha384),
        "sha512" => Some(Algorithm::Sha512),
        _ => None,
    }
}

/// A name that is not Latin-1 is stored as Base64, in lines.
fn decoded(element: &BytesStart, mut text: Vec<u8>) -> Result<Vec<u8>> {
    if attribute(element, "enctype").as_deref() != Some("base64") {
        return Ok(text);
    }
    text.retain(|byte| !byte.is_ascii_whitespace());
    base64::engine::general_purpose::STANDARD.decode(text).map_err(|_| Damage::Index.into())
}

fn number(text: &[u8], radix: u32) -> Option<u64> {
    u64::from_str_radix(str::from_utf8(text.trim_ascii()).ok()?, radix).ok()
}

/// A size or an offset, without which nothing can be read.
fn amount(text: &[u8]) -> Result<u64> {
    Ok(number(text, 10).ok_or(Damage::Index)?)
}

/// It is in UTC, with or without the `Z` that says so.
fn time(text: &[u8]) -> Option<Time> {
    let wall: jiff::civil::DateTime = str::from_utf8(text.trim_ascii()).ok()?.trim_end_matches('Z').parse().ok()?;
    Some(Time(jiff::tz::Offset::UTC.to_timestamp(wall).ok()?.as_second()))
}

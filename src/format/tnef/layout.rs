//! Lays a message out as files: its text, its attachments, and a folder for each message that is attached to it.

use std::collections::HashMap;
use std::ops::Range;

use super::form::{Form, LONGEST_TEXT, text_of};
use super::message::{Item, Message};
use super::ole::Package;
use super::properties::{GUID_LEN, Value, kind, tag};
use super::rtf::Rtf;
use super::wrapped::Original;
use crate::disk::Input;
use crate::disk::names::numbered_folder;
use crate::format::little_endian::Fields;
use crate::format::names;
use crate::model::coverage::Integrity;
use crate::model::encoding::Encoding;
use crate::model::entry::{Entry, Kind, Separator, Time};
use crate::model::error::{Cause, Damage, Error, Result};
use crate::model::limits::{self, Limit};
use crate::runtime::progress::Control;

/// IID_IMessage, with which an object begins that is a TNEF stream itself (2.1.3.4).
const MESSAGE_INTERFACE: &[u8] = b"\x07\x03\x02\0\0\0\0\0\xc0\0\0\0\0\0\0\x46";
/// Messages inside messages. Each is read once more for its checksum.
const DEEPEST: usize = 32;
/// Up to here, a name past the limit for paths fails only its own entry.
const LONGEST_NAME: usize = 64 << 10;
/// Characters of a subject that go into the name of a folder.
const SUBJECT_LEN: usize = 60;
const BODY_STEM: &str = "message";
const NAMELESS_STEM: &str = "attachment";

pub struct Content {
    pub form: Form,
    pub damage: Option<Damage>,
}

pub struct Layout<'a> {
    input: &'a Input,
    control: &'a Control,
    chosen: Option<Encoding>,
    name_bytes: usize,
    pub entries: Vec<Entry>,
    pub contents: Vec<Content>,
    /// That of the names which are not Unicode.
    pub encoding: Option<Encoding>,
    /// Damage that no entry shows.
    pub damage: Option<Damage>,
    /// No checksum covers an attribute's identifier. A changed one shows as an attachment without its start or its data.
    pub integrity: Integrity,
}

impl<'a> Layout<'a> {
    pub fn of(input: &'a Input, chosen: Option<Encoding>, control: &'a Control) -> Result<Self> {
        let mut layout = Self {
            input,
            control,
            chosen,
            name_bytes: 0,
            entries: Vec::new(),
            contents: Vec::new(),
            encoding: None,
            damage: None,
            integrity: Integrity::Checked,
        };
        layout.add_message(0..input.len(), "", 0)?;
        Ok(layout)
    }

    /// `folder` is empty or ends in `/`.
    fn add_message(&mut self, stream: Range<u64>, folder: &str, depth: usize) -> Result<()> {
        if depth > DEEPEST {
            return Err(Limit::PathDepth.into());
        }
        let message = Message::read(self.input, stream, self.control)?;
        let code_page = self.chosen.or(message.code_page);
        self.damage = self.damage.or(message.damage).or(message.own.damage);
        let mut subjects = HashMap::new();
        for attachment in &message.attachments {
            if attachment.lacks_start {
                self.integrity = Integrity::Unchecked;
            }
            let name = self.name_of(attachment, code_page)?;
            let entry = Entry { modified: self.time_of(attachment, tag::LAST_MODIFICATION_TIME)?, ..Entry::default() };
            let Some(Value { kind, range }) = attachment.values.get(&tag::ATTACH_DATA).cloned() else {
                self.integrity = Integrity::Unchecked;
                self.add(entry, folder, &name, Content { form: Form::Bytes(0..0), damage: attachment.damage })?;
                continue;
            };
            // An object begins with the identifier of its interface. One that is no message is a compound file.
            let data =
                if kind == kind::OBJECT { range.end.min(range.start + GUID_LEN)..range.end } else { range.clone() };
            if kind != kind::OBJECT || self.bytes(&range, GUID_LEN as usize)? != MESSAGE_INTERFACE {
                let package = match kind {
                    kind::OBJECT => Package::inside(&self.input.slice(data.clone()), code_page, self.control)?,
                    _ => None,
                };
                let (name, form) = match package {
                    Some(package) => (package.name.unwrap_or(name), Form::Packaged(package.content)),
                    None => (name, Form::Bytes(data)),
                };
                self.add(entry, folder, &name, Content { form, damage: attachment.damage })?;
                continue;
            }
            let subject: String = as_one_name(&name).chars().take(SUBJECT_LEN).collect();
            let subject = Some(subject.trim_matches(['.', ' '])).filter(|it| !it.is_empty()).unwrap_or(NAMELESS_STEM);
            let number = subjects.entry(subject.to_lowercase()).and_modify(|number| *number += 1).or_insert(1);
            let name = numbered_folder(subject, *number);
            self.damage = self.damage.or(attachment.damage);
            self.add(
                Entry { kind: Kind::Dir, ..entry },
                folder,
                &name,
                Content { form: Form::Bytes(0..0), damage: None },
            )?;
            self.add_message(data, &format!("{folder}{name}/"), depth + 1)?;
        }
        // Last, so that an attachment of the same name keeps it.
        self.add_bodies(&message.own, folder, code_page)
    }

    fn add_bodies(&mut self, own: &Item, folder: &str, code_page: Option<Encoding>) -> Result<()> {
        let modified = self.time_of(own, tag::SUBMIT_TIME)?;
        let mut taken = Vec::new();
        for (tag, mut extension) in [(tag::BODY, "txt"), (tag::HTML, "html"), (tag::RTF_COMPRESSED, "rtf")] {
            let Some(value) = own.values.get(&tag).cloned() else { continue };
            let range = value.range.clone();
            let mut entry = Entry { modified, is_mail_text: folder.is_empty(), ..Entry::default() };
            let mut form = match (tag, value.kind) {
                (tag::RTF_COMPRESSED, _) => match Rtf::at(self.input, range, self.control) {
                    Ok(Rtf::Plain(range)) => Form::Bytes(range),
                    Ok(Rtf::Compressed { packed, size, crc }) => {
                        entry.size = Some(size);
                        Form::Rtf { packed, crc }
                    }
                    Err(Error { cause: Cause::Damaged(damage), .. }) => {
                        self.damage = self.damage.or(Some(damage));
                        continue;
                    }
                    Err(error) => return Err(error),
                },
                _ if value.kind == kind::BINARY || range.end - range.start > LONGEST_TEXT => Form::Bytes(range),
                _ => {
                    let text = text_of(&self.bytes(&range, usize::MAX)?, &value, code_page);
                    if text.trim().is_empty() {
                        continue;
                    }
                    // A byte-order mark overrules the encoding that the page names.
                    let prefix = if tag == tag::HTML { "\u{feff}" } else { "" };
                    entry.size = Some((prefix.len() + text.len()) as u64);
                    Form::Text { value, code_page, prefix }
                }
            };
            // Beside a body of the kind that it wraps, RTF stays as it is.
            if tag == tag::RTF_COMPRESSED
                && let Some((inner, len)) = self.wrapped_in(&form)?.filter(|(inner, _)| !taken.contains(inner))
            {
                extension = inner;
                entry.size = Some(len);
                form = Form::Wrapped(form.into());
            }
            if !matches!(&form, Form::Bytes(range) if range.is_empty()) {
                taken.push(extension);
                self.add(entry, folder, &format!("{BODY_STEM}.{extension}"), Content { form, damage: own.damage })?;
            }
        }
        Ok(())
    }

    /// The extension and the size of what the RTF wraps. Damaged RTF is left to fail when it is read.
    fn wrapped_in(&self, rtf: &Form) -> Result<Option<(&'static str, u64)>> {
        match rtf.original(self.input, self.control) {
            Ok(Some((Original::Html, html))) => Ok(Some(("html", html.len() as u64))),
            Ok(Some((Original::Text, text))) => Ok(Some(("txt", text.len() as u64))),
            Ok(None) | Err(Error { cause: Cause::Damaged(_), .. }) => Ok(None),
            Err(error) => Err(error),
        }
    }

    fn add(&mut self, mut entry: Entry, folder: &str, name: &str, content: Content) -> Result<()> {
        self.name_bytes += folder.len() + name.len();
        if self.name_bytes > limits::NAME_BYTES {
            return Err(Limit::NameBytes.into());
        }
        if self.entries.len() >= limits::ENTRIES {
            return Err(Limit::Entries.into());
        }
        entry.packed = match &content.form {
            Form::Bytes(range) => Some(range.end - range.start),
            Form::Packaged(content) => Some(content.len()),
            _ => None,
        };
        entry.size = entry.size.or(entry.packed);
        names::set_path(&mut entry, &format!("{folder}{name}"), Separator::SlashOrBackslash);
        self.entries.push(entry);
        self.contents.push(content);
        Ok(())
    }

    fn name_of(&mut self, attachment: &Item, code_page: Option<Encoding>) -> Result<String> {
        let mut text = |tag| {
            let Some(value) = attachment.values.get(&tag) else { return Ok(None) };
            let bytes = self.bytes(&value.range, LONGEST_NAME)?;
            if value.kind != kind::UNICODE && !bytes.is_ascii() {
                self.encoding = self.encoding.or(code_page);
            }
            let text = text_of(&bytes, value, code_page);
            Ok::<_, Error>(Some(text).filter(|text| !text.trim_matches(['/', '\\', '.', ' ']).is_empty()))
        };
        for tag in [tag::ATTACH_LONG_FILENAME, tag::ATTACH_FILENAME] {
            if let Some(name) = text(tag)? {
                return Ok(name);
            }
        }
        let stem = text(tag::DISPLAY_NAME)?.unwrap_or_else(|| NAMELESS_STEM.into());
        let extension = text(tag::ATTACH_EXTENSION)?.filter(|extension| !stem.ends_with(extension));
        Ok(as_one_name(&(stem + &extension.unwrap_or_default())))
    }

    /// The property is in UTC, which the attribute is not.
    fn time_of(&self, item: &Item, tag: u16) -> Result<Option<Time>> {
        let Some(value) = item.values.get(&tag).filter(|value| value.kind == kind::TIME) else { return Ok(item.date) };
        Ok(Some(Time::from_windows(Fields(&self.bytes(&value.range, 8)?).u64()?)))
    }

    fn bytes(&self, range: &Range<u64>, most: usize) -> Result<Vec<u8>> {
        self.input.bytes(range.start, (range.end - range.start).min(most as u64) as usize, self.control)
    }
}

fn as_one_name(text: &str) -> String {
    text.replace(['/', '\\'], "_")
}

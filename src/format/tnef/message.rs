//! Gathers what a stream says about its message and about each attachment.

use std::collections::HashMap;
use std::ops::Range;

use super::attribute::{ATTACHMENT_LEVEL, Attribute, SIGNATURE, STREAM_HEADER_LEN, id};
use super::properties::{self, Value, kind, tag};
use crate::disk::Input;
use crate::format::little_endian::Fields;
use crate::model::encoding::Encoding;
use crate::model::entry::Time;
use crate::model::error::{Cause, Damage, Error, Result};
use crate::model::limits::{self, Limit};
use crate::runtime::progress::Control;

/// The properties that say what to extract. No others are kept.
const USED: [u16; 10] = [
    tag::SUBMIT_TIME,
    tag::BODY,
    tag::RTF_COMPRESSED,
    tag::HTML,
    tag::DISPLAY_NAME,
    tag::LAST_MODIFICATION_TIME,
    tag::ATTACH_DATA,
    tag::ATTACH_EXTENSION,
    tag::ATTACH_FILENAME,
    tag::ATTACH_LONG_FILENAME,
];

/// The message itself, or an attachment. Attributes stand in for the properties that they mean (2.3), unless those are
/// there too.
#[derive(Default)]
pub struct Item {
    pub values: HashMap<u16, Value>,
    /// On the sender's clock.
    pub date: Option<Time>,
    /// Of any of its attributes.
    pub damage: Option<Damage>,
    /// No attAttachRendData began it.
    pub lacks_start: bool,
    has_properties: bool,
}

#[derive(Default)]
pub struct Message {
    pub own: Item,
    pub attachments: Vec<Item>,
    pub code_page: Option<Encoding>,
    /// Why the stream could not be followed to its end.
    pub damage: Option<Damage>,
}

impl Message {
    pub fn read(input: &Input, stream: Range<u64>, control: &Control) -> Result<Self> {
        let mut message = Self::default();
        let mut rest = stream.start + STREAM_HEADER_LEN..stream.end;
        if rest.is_empty() {
            message.damage = Some(Damage::CutShort);
        } else if input.bytes(stream.start, SIGNATURE.len(), control)? != SIGNATURE {
            message.damage = Some(Damage::Header);
        }
        while message.damage.is_none() {
            match Attribute::read(input, &mut rest, control) {
                Ok(Some(attribute)) => message.take(attribute, input, control)?,
                Ok(None) => break,
                Err(Error { cause: Cause::Damaged(damage), .. }) => message.damage = Some(damage),
                Err(error) => return Err(error),
            }
        }
        Ok(message)
    }

    fn take(&mut self, attribute: Attribute, input: &Input, control: &Control) -> Result<()> {
        let start = || input.bytes(attribute.data.start, attribute.data.clone().take(12).count(), control);
        if attribute.id == id::CODE_PAGE {
            self.code_page = Fields(&start()?).u32().ok().and_then(Encoding::of_code_page);
        }
        let item = self.item_for(&attribute)?;
        item.damage = item.damage.or(attribute.damage);
        let mut stand_in = |tag, kind| {
            item.values.entry(tag).or_insert(Value { kind, range: attribute.data.clone() });
        };
        match attribute.id {
            id::BODY => stand_in(tag::BODY, kind::STRING8),
            id::ATTACH_DATA => stand_in(tag::ATTACH_DATA, kind::BINARY),
            id::ATTACH_TITLE => stand_in(tag::ATTACH_FILENAME, kind::STRING8),
            id::DATE_SENT | id::ATTACH_MODIFY_DATE => item.date = date_in(&start()?),
            id::MESSAGE_PROPERTIES | id::ATTACHMENT_PROPERTIES => {
                item.has_properties = true;
                let read = properties::read(input, attribute.data.clone(), control, &mut |tag, value| {
                    if USED.contains(&tag) && !(value.range.is_empty() && item.values.contains_key(&tag)) {
                        item.values.insert(tag, value);
                    }
                });
                match read {
                    Err(Error { cause: Cause::Damaged(damage), .. }) => item.damage = item.damage.or(Some(damage)),
                    read => read?,
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// An attachment begins with attAttachRendData (2.1.3.3.15). Where that is missing, no data replaces other data.
    fn item_for(&mut self, attribute: &Attribute) -> Result<&mut Item> {
        let is_of_attachment = matches!(attribute.id, id::ATTACH_DATA | id::ATTACHMENT_PROPERTIES);
        if attribute.level != ATTACHMENT_LEVEL && !is_of_attachment {
            return Ok(&mut self.own);
        }
        let has_data = |item: &Item| item.values.get(&tag::ATTACH_DATA).is_some_and(|data| data.kind == kind::BINARY);
        let is_new = self.attachments.last().is_none_or(|last| match attribute.id {
            id::ATTACH_REND_DATA => true,
            id::ATTACH_DATA => has_data(last),
            id::ATTACHMENT_PROPERTIES => last.has_properties,
            _ => false,
        });
        if is_new {
            if self.attachments.len() >= limits::ENTRIES {
                return Err(Limit::Entries.into());
            }
            self.attachments.push(Item { lacks_start: attribute.id != id::ATTACH_REND_DATA, ..Item::default() });
        }
        Ok(self.attachments.last_mut().unwrap_or(&mut self.own))
    }
}

/// DTR (2.1.3.3.7): year, month, day, hour, minute and second, in 16 bits each.
fn date_in(bytes: &[u8]) -> Option<Time> {
    let mut fields = Fields(bytes);
    let year = fields.u16().ok()? as i16;
    let mut next = || i8::try_from(fields.u16().ok()?).ok();
    Time::from_local(jiff::civil::DateTime::new(year, next()?, next()?, next()?, next()?, next()?, 0).ok()?)
}

//! A file that was dropped into the text of a mail, which Windows wraps as an OLE package.
//!
//! [MS-OLEDS] 2.3.6 gives the stream and its length. What a package puts in it is not published.

use crate::disk::Input;
use crate::format::little_endian::{Fields, until_nul, wide_text};
use crate::format::msi::compound::{Compound, MAGIC};
use crate::model::encoding::{Encoding, decode_text};
use crate::model::error::{Cause, Damage, Error, Result};
use crate::runtime::progress::Control;

const STREAM: &str = "\u{1}Ole10Native";
const PACKAGE_MARK: [u8; 2] = [2, 0];
/// The file is in the package, and not merely named by it.
const EMBEDDED: u16 = 3;
/// Room for the names on either side of the content.
const NAMES_LEN: usize = 8 << 10;

pub struct Package {
    pub name: Option<String>,
    pub content: Input,
}

impl Package {
    /// `None` for any other object, and for one that is not sound.
    pub fn inside(object: &Input, code_page: Option<Encoding>, control: &Control) -> Result<Option<Self>> {
        match Self::read(object, code_page, control) {
            Err(Error { cause: Cause::Damaged(_), .. }) => Ok(None),
            read => read,
        }
    }

    fn read(object: &Input, code_page: Option<Encoding>, control: &Control) -> Result<Option<Self>> {
        if object.bytes(0, MAGIC.len(), control)? != MAGIC {
            return Ok(None);
        }
        let Some(stream) = Compound::open(object, str::to_owned, control)?.stream(STREAM)? else { return Ok(None) };
        let head = stream.bytes(0, NAMES_LEN, control)?;
        let mut fields = Fields(&head);
        let _stream_len = fields.u32()?;
        if fields.array()? != PACKAGE_MARK {
            return Ok(None);
        }
        let label = terminated(&mut fields)?;
        let _icon_path = terminated(&mut fields)?;
        let _icon_number = fields.u16()?;
        if fields.u16()? != EMBEDDED {
            return Ok(None);
        }
        let path_len = fields.u32()?;
        let path = until_nul(fields.bytes(path_len as usize)?);
        let len = u64::from(fields.u32()?);
        let start = (head.len() - fields.0.len()) as u64;
        if start + len > stream.len() {
            return Err(Damage::CutShort.into());
        }
        let decode = |bytes| code_page.map_or_else(|| decode_text(bytes), |page| page.decode(bytes));
        let tail = stream.bytes(start + len, NAMES_LEN, control)?;
        let [path, label] = wide_names(&tail).unwrap_or_else(|_| [path, label].map(decode));
        // A label is the file's name unless the sender has changed it. The path is of a copy, and may be shortened.
        let names = if label.contains('.') { [label, path] } else { [path, label] };
        let mut names = names.iter().filter_map(|name| name.rsplit(['/', '\\']).next());
        let name = names.find(|name| !name.trim_matches(['.', ' ']).is_empty()).map(Into::into);
        Ok(Some(Self { name, content: stream.slice(start..start + len) }))
    }
}

fn terminated<'a>(fields: &mut Fields<'a>) -> Result<&'a [u8]> {
    Ok(until_nul(fields.bytes(until_nul(fields.0).len() + 1)?))
}

/// Later writers repeat the path and the label in UTF-16.
fn wide_names(tail: &[u8]) -> Result<[String; 2]> {
    let mut fields = Fields(tail);
    let mut next = || -> Result<String> {
        match fields.u32()? as usize {
            0 => Err(Damage::Header.into()),
            units => Ok(wide_text(fields.bytes(units.saturating_mul(2))?)),
        }
    };
    Ok([next()?, next()?])
}

#[cfg(test)]
mod tests {
    use super::super::form::Form;
    use super::super::layout::Layout;
    use super::super::samples::with_object;
    use super::*;
    use crate::format::msi::samples::compound_file;

    fn laid_out(native: &[u8]) -> (String, Option<Vec<u8>>) {
        let mail = with_object(&compound_file(&[(STREAM.into(), native.into())]));
        crate::testing::keep_as_seed(&mail);
        let mail = Input::from_memory(mail[..].into());
        let control = Control::default();
        let layout = Layout::of(&mail, None, &control).unwrap();
        let content = match &layout.contents[0].form {
            Form::Packaged(content) => Some(content.bytes(0, usize::MAX, &control).unwrap()),
            _ => None,
        };
        (layout.entries[0].path.to_string(), content)
    }

    #[test]
    fn a_package_gives_its_file_and_any_other_object_stays_whole() {
        let package = b"\0\0\0\0\x02\0a b.txt\0C:\\icon\0\0\0\x03\0\x0a\0\0\0C:\\AB.TXT\0\x05\0\0\0hello";
        assert_eq!(laid_out(package), ("a b.txt".into(), Some(b"hello".into())));
        let with_wide_names = [&package[..], b"\x01\0\0\0p\0\x03\0\0\0\x4f\x04.\0c\0"].concat();
        assert_eq!(laid_out(&with_wide_names), ("я.c".into(), Some(b"hello".into())));
        for other in [&package[..package.len() - 1], b"\x04\0\0\0BM\0\0"] {
            assert_eq!(laid_out(other), ("attachment".into(), None));
        }
    }
}

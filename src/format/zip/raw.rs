//! A header as the bytes that it is stored in, for changing one thing about it and nothing else.

use std::io::Read;
use std::ops::Range;

use super::header::*;
use crate::model::error::{Damage, Result};
use crate::model::refusal::Obstacle;

/// Within an extra field (4.5.1).
const FIELD_LEN_AT: usize = 2;
/// Of each size and offset in the Zip64 field (4.5.3).
const WIDE_LEN: usize = 8;
/// Places that only the central header has (4.3.12).
const PACKED_AT: usize = 20;
const SIZE_AT: usize = 24;
const COMMENT_LEN_AT: usize = 32;
const OFFSET_AT: usize = 42;

/// Where the parts that both headers have lie in one of them.
pub struct Form {
    signature: &'static [u8; 4],
    fixed_len: usize,
    needed_at: usize,
    flags_at: usize,
    name_len_at: usize,
    extra_len_at: usize,
}

impl Form {
    /// 4.3.7.
    pub const LOCAL: Self =
        Self { signature: LOCAL, fixed_len: LOCAL_LEN, needed_at: 4, flags_at: 6, name_len_at: 26, extra_len_at: 28 };
    /// 4.3.12.
    pub const CENTRAL: Self = Self {
        signature: CENTRAL,
        fixed_len: CENTRAL_LEN,
        needed_at: 6,
        flags_at: 8,
        name_len_at: 28,
        extra_len_at: 30,
    };
}

pub struct Raw {
    form: &'static Form,
    bytes: Vec<u8>,
}

impl Raw {
    pub fn read(form: &'static Form, source: &mut impl Read) -> Result<Self> {
        let mut raw = Self { form, bytes: vec![0; form.fixed_len] };
        source.read_exact(&mut raw.bytes)?;
        if !raw.bytes.starts_with(form.signature) {
            return Err(Damage::Header.into());
        }
        let comment_len = if form.signature == CENTRAL { raw.u16_at(COMMENT_LEN_AT) } else { 0 };
        raw.bytes.resize(raw.extra().end + usize::from(comment_len), 0);
        source.read_exact(&mut raw.bytes[form.fixed_len..])?;
        Ok(raw)
    }

    pub fn local(header: &Header) -> Self {
        let mut bytes = Vec::new();
        header.write_local(&mut bytes);
        Self { form: &Form::LOCAL, bytes }
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    fn u16_at(&self, at: usize) -> u16 {
        Fields(&self.bytes[at..]).u16()
    }

    fn put(&mut self, at: usize, bytes: &[u8]) {
        self.bytes[at..at + bytes.len()].copy_from_slice(bytes);
    }

    fn name(&self) -> Range<usize> {
        self.form.fixed_len..self.form.fixed_len + usize::from(self.u16_at(self.form.name_len_at))
    }

    fn extra(&self) -> Range<usize> {
        self.name().end..self.name().end + usize::from(self.u16_at(self.form.extra_len_at))
    }

    /// The ID of each well-formed extra field, and where it lies with its ID and length.
    fn fields(&self) -> Vec<(u16, Range<usize>)> {
        let mut end = self.extra().start;
        let place = |(id, data): (u16, &[u8])| {
            let start = end;
            end += FIELD_HEAD + data.len();
            (id, start..end)
        };
        extra_fields(&self.bytes[self.extra()]).map(place).collect()
    }

    pub fn has_fields(&self) -> bool {
        !self.extra().is_empty()
    }

    /// Replaces a stretch of the extra fields.
    fn splice_extra(&mut self, place: Range<usize>, with: &[u8]) -> Result<()> {
        let len = u16::try_from(self.extra().len() - place.len() + with.len()).map_err(|_| Obstacle::Layout)?;
        self.bytes.splice(place, with.iter().copied());
        self.put(self.form.extra_len_at, &len.to_le_bytes());
        Ok(())
    }

    /// It goes behind the last well-formed field, where readers still find it.
    pub fn add_field(&mut self, id: u16, data: &[u8]) -> Result<()> {
        let at = self.fields().last().map_or(self.extra().start, |(_, place)| place.end);
        let mut field = Vec::new();
        push_field(&mut field, id, data);
        self.splice_extra(at..at, &field)
    }

    pub fn remove_fields(&mut self, unwanted: &[u16]) -> Result<()> {
        let fields = self.fields();
        let well_formed = self.extra().start..fields.last().map_or(self.extra().start, |(_, place)| place.end);
        let places = fields.into_iter().filter(|(id, _)| !unwanted.contains(id)).map(|(_, place)| place);
        let kept: Vec<u8> = places.flat_map(|place| &self.bytes[place]).copied().collect();
        self.splice_extra(well_formed, &kept)
    }

    pub fn set_name(&mut self, name: &[u8]) -> Result<()> {
        let len = u16::try_from(name.len()).map_err(|_| Obstacle::Name)?;
        self.bytes.splice(self.name(), name.iter().copied());
        self.put(self.form.name_len_at, &len.to_le_bytes());
        Ok(())
    }

    pub fn set_flag(&mut self, flag: u16) {
        let flags = self.u16_at(self.form.flags_at) | flag;
        self.put(self.form.flags_at, &flags.to_le_bytes());
    }

    /// Pads a local header that will lie at `offset`, so that its data begins at a multiple of `alignment`.
    pub fn align(&mut self, offset: u64, alignment: u16) -> Result<()> {
        let lacking = |len: usize| (offset + len as u64).wrapping_neg() % u64::from(alignment);
        if lacking(self.bytes.len()) == 0 {
            return Ok(());
        }
        self.remove_fields(&PADDING_FIELDS)?;
        let loose = self.fields().last().map_or(self.extra().start, |(_, place)| place.end)..self.extra().end;
        if self.bytes[loose.clone()].iter().all(|byte| *byte == 0) {
            self.splice_extra(loose, &[])?;
        }
        if lacking(self.bytes.len()) == 0 {
            return Ok(());
        }
        let mut data = alignment.to_le_bytes().to_vec();
        data.resize(data.len() + lacking(self.bytes.len() + FIELD_HEAD + data.len()) as usize, 0);
        self.add_field(ALIGNMENT_FIELD, &data)
    }

    /// Makes a central header point to a local one. The Zip64 field holds, in this order, those of size, packed
    /// size and offset that did not fit (4.5.3).
    pub fn set_offset(&mut self, offset: u64) -> Result<()> {
        let is_wide = |at: usize| u64::from(Fields(&self.bytes[at..]).u32()) == WIDE;
        let was_wide = is_wide(OFFSET_AT);
        if !was_wide && offset < WIDE {
            self.put(OFFSET_AT, &(offset as u32).to_le_bytes());
            return Ok(());
        }
        let skipped = FIELD_HEAD + WIDE_LEN * [SIZE_AT, PACKED_AT].into_iter().filter(|at| is_wide(*at)).count();
        match self.fields().into_iter().find(|(id, _)| *id == ZIP64_FIELD) {
            Some((_, field)) if was_wide && field.len() >= skipped + WIDE_LEN => {
                self.put(field.start + skipped, &offset.to_le_bytes());
                return Ok(());
            }
            Some((_, field)) if field.len() >= skipped => {
                let at = field.start + skipped;
                self.splice_extra(at..at, &offset.to_le_bytes())?;
                self.put(field.start + FIELD_LEN_AT, &((field.len() - FIELD_HEAD + WIDE_LEN) as u16).to_le_bytes());
            }
            None if skipped == FIELD_HEAD => self.add_field(ZIP64_FIELD, &offset.to_le_bytes())?,
            _ => return Err(Obstacle::Layout.into()),
        }
        self.put(OFFSET_AT, &(WIDE as u32).to_le_bytes());
        let needed = &mut self.bytes[self.form.needed_at];
        *needed = (*needed).max(VERSION_ZIP64 as u8);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_offset_that_outgrows_its_place_moves_into_the_zip64_field() {
        for (size, offset) in [(1, 2), (5 << 30, 2), (1, 6 << 30), (5 << 30, 6 << 30)] {
            for new_offset in [7, WIDE, 7 << 30] {
                let mut header = Header { size, packed: 3, offset, comment: b"note".into(), ..Header::default() };
                push_field(&mut header.extra, 0x9999, b"odd");
                let mut bytes = Vec::new();
                header.write_central(&mut bytes);
                let mut raw = Raw::read(&Form::CENTRAL, &mut &bytes[..]).unwrap();
                raw.set_offset(new_offset).unwrap();
                header.read_central(&mut raw.bytes()).unwrap();
                assert_eq!([header.size, header.packed, header.offset], [size, 3, new_offset]);
                assert_eq!((header.field(0x9999), &header.comment[..]), (Some(&b"odd"[..]), &b"note"[..]));
            }
        }
    }
}

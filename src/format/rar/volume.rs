//! Reads the headers of one rar file, and finds where they end.

use std::io::BufRead;
use std::ops::Range;

use rars::{Archive, rar15_40, rar50};

use super::layout::Start;
use super::{is_damage, options, translate};
use crate::disk::Input;
use crate::model::error::{Cause, Result};
use crate::runtime::progress::Control;

/// In the flags of rar 4's end mark.
const RAR4_NEXT_VOLUME: u16 = 0x0001;
/// rar 4 puts this much salt before an encrypted header, and fills it up to whole blocks of AES.
const RAR4_SALT: u64 = 8;
const AES_BLOCK: u64 = 16;

pub struct Volume {
    pub archive: Archive,
    pub start: Start,
    /// Where it lies in the input.
    pub range: Range<u64>,
    /// Whether all its headers are sound.
    pub is_sound: bool,
}

#[derive(Clone, Copy)]
pub struct EndMark {
    pub has_next_volume: bool,
    /// Where it ends in the input.
    end: u64,
}

impl Volume {
    /// The volume as far as its headers are sound.
    pub fn read(input: &Input, range: Range<u64>, password: Option<&[u8]>, control: &Control) -> Result<Self> {
        let start = Start::read(input, range.start, control)?;
        // The reader outlives this job, so it gets no share in its control.
        let read = |end: u64| {
            let reader = input.reader(range.start..end, &Control::default());
            rars::ArchiveReader::read_reader_with_options(reader, options(password))
        };
        let error = match read(range.end) {
            Ok(archive) => return Ok(Self { archive, start, range, is_sound: true }),
            Err(error) => error,
        };
        if !is_damage(&translate(&error)) {
            return Err(translate(&error));
        }
        let sound_end = match error {
            rars::Error::AtArchiveOffset { offset, .. } => range.start + offset as u64,
            _ => start.whole_blocks_end(input, &range, control)?,
        };
        match read(sound_end.min(range.end)) {
            Ok(archive) if archive.member_refs().next().is_some() => {
                Ok(Self { archive, start, range, is_sound: false })
            }
            // rar 4 has no check for a password: a wrong one just yields nonsense.
            _ if matches!(start, Start::Rar4 { hides_names: true, .. }) && password.is_some() => {
                Err(Cause::WrongPassword.into())
            }
            _ => Err(translate(&error)),
        }
    }

    pub fn end_mark(&self) -> Option<EndMark> {
        let (has_next_volume, end) = match &self.archive {
            Archive::Rar50Plus(archive) => {
                let rar50::Block::End(mark) = archive.blocks.last()? else { return None };
                (mark.has_next_volume(), mark.block.data_range.end as u64)
            }
            Archive::Rar15To40(archive) => {
                let rar15_40::Block::End(mark) = archive.blocks.last()? else { return None };
                let mut len = u64::from(mark.head_size);
                if archive.main.has_encrypted_headers() {
                    len = RAR4_SALT + len.next_multiple_of(AES_BLOCK);
                }
                (mark.flags & RAR4_NEXT_VOLUME != 0, mark.offset as u64 + len + mark.add_size.unwrap_or(0))
            }
            _ => return None,
        };
        Some(EndMark { has_next_volume, end: self.range.start + end })
    }

    /// Before rar 5 the end mark is optional.
    pub fn is_whole(&self) -> bool {
        self.is_sound && (self.end_mark().is_some() || matches!(self.start, Start::Rar4 { .. }))
    }

    /// `None` if it does not say whether another volume follows.
    pub fn has_next(&self) -> Option<bool> {
        let ends_within_file = self.archive.members().last().is_some_and(|last| last.meta.is_split_after);
        if ends_within_file { Some(true) } else { self.end_mark().map(|mark| mark.has_next_volume) }
    }

    /// Its place in its set, from 0. Only rar 5 records it.
    pub fn number(&self) -> Option<u64> {
        self.archive.as_rar50().map(|archive| archive.main.volume_number.unwrap_or(0))
    }

    /// Whether the archive as a whole is marked as solid.
    pub fn is_solid(&self) -> bool {
        match &self.archive {
            Archive::Rar50Plus(archive) => archive.main.is_solid(),
            Archive::Rar15To40(archive) => archive.main.is_solid(),
            _ => false,
        }
    }

    /// Whether anything follows the end mark, other than the zeros that fill a volume up to its size.
    pub fn has_bytes_after(&self, input: &Input, control: &Control) -> Result<bool> {
        let Some(mark) = self.end_mark().filter(|mark| mark.end < self.range.end) else { return Ok(false) };
        if !mark.has_next_volume {
            return Ok(true);
        }
        let mut rest = input.reader(mark.end..self.range.end, control).buffered();
        loop {
            let bytes = rest.fill_buf()?;
            if bytes.is_empty() || bytes.iter().any(|byte| *byte != 0) {
                return Ok(!bytes.is_empty());
            }
            let len = bytes.len();
            rest.consume(len);
        }
    }
}

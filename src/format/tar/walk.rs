//! Walks a tar from header to header. Every byte of a sound one belongs to exactly one [`Item`].
//!
//! It goes on past the end mark, since archives get joined and damage can look like an end.

use std::io::{BufRead, Read};

use super::blocks::{Blocks, Skip};
use super::head::Extension;
use super::header::{BLOCK, Header, flag, is_header, padding};
use super::member::Member;
use super::pax::{Setting, Values};
use crate::codec::read_full;
use crate::model::coverage::Anomaly;
use crate::model::error::{Cause, Damage, Error, Result};
use crate::model::limits::{self, Limit};
use crate::runtime::progress::Control;

/// Some writers leave up to this many bytes of an old buffer in the second block of the end mark.
const LEFTOVER_BYTES: usize = 15;
/// In blocks. Writers pad a tar to a whole record, of this size unless they are told another.
const USUAL_RECORD: u64 = 20;
/// The other sizes in use: the largest for old tapes, and powers of two up to the second of these.
const TAPE_RECORD: u64 = 126;
const LARGEST_RECORD: u64 = 8192;

pub enum Item {
    /// [`Walk::blocks`] stands at its content. What is not read of that is skipped.
    Member(Box<Member>),
    /// A global pax header or a volume label.
    Shared(Box<Extension>),
    /// This many bytes of an end mark, or of the padding after it.
    Zeros(usize),
    /// Other bytes after an end mark.
    Stray(Vec<u8>),
    /// Something other than a header, where one should be. The walk goes on at the next that it finds.
    Damage,
}

/// What the walk has passed since the last header.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Passed {
    Nothing,
    ZeroBlock,
    /// "ustar Interchange Format": two blocks of zeros end an archive.
    EndMark,
    Stray,
    Damage,
}

pub struct Walk<'a> {
    pub blocks: Blocks<'a>,
    control: &'a Control,
    globals: Values,
    globals_version: u64,
    /// Those that wait for their entry.
    extensions: Vec<Extension>,
    extension_bytes: u64,
    passed: Passed,
    /// A header that is dealt with once the damage before it has been told.
    held: Option<Header>,
    next_header: u64,
    members: usize,
    name_bytes: usize,
    lone_zero_blocks: u64,
    /// The bytes that are no header, since the last that was.
    passed_bytes: u64,
}

impl<'a> Walk<'a> {
    pub fn new(source: &'a mut dyn Skip, control: &'a Control) -> Self {
        Self {
            blocks: Blocks::new(source),
            control,
            globals: Values::default(),
            globals_version: 0,
            extensions: Vec::new(),
            extension_bytes: 0,
            passed: Passed::Nothing,
            held: None,
            next_header: 0,
            members: 0,
            name_bytes: 0,
            lone_zero_blocks: 0,
            passed_bytes: 0,
        }
    }

    /// The global pax records that are in force here.
    pub fn globals(&self) -> &Values {
        &self.globals
    }

    /// Differs between two places of the tar if [`Self::globals`] may.
    pub fn globals_version(&self) -> u64 {
        self.globals_version
    }

    /// What was odd about the tar, once the walk has ended.
    pub fn anomalies(&self) -> impl Iterator<Item = Anomaly> {
        let between =
            (self.lone_zero_blocks > 0).then_some(Anomaly::BytesBetween(self.lone_zero_blocks * BLOCK as u64));
        let ending = match self.passed {
            Passed::Nothing => Some(Anomaly::NoEndMark),
            Passed::Stray => Some(Anomaly::BytesAfter),
            Passed::ZeroBlock | Passed::EndMark | Passed::Damage => None,
        };
        between.into_iter().chain(ending)
    }

    /// Whether more zeros end the tar than an end mark and the padding of a record, once the walk has ended. Zeros in
    /// the content of the last file do not count, since it may well end so.
    pub fn ends_in_too_many_zeros(&self) -> bool {
        let block = BLOCK as u64;
        let padding = self.passed_bytes.saturating_sub(2 * block);
        let fills = |record: u64| padding < record * block && self.blocks.position().is_multiple_of(record * block);
        let mut large_records = (0..=LARGEST_RECORD.ilog2()).map(|power| 1 << power).chain([TAPE_RECORD]);
        self.passed == Passed::EndMark && padding > USUAL_RECORD * block && !large_records.any(fills)
    }

    pub fn next(&mut self) -> Result<Option<Item>> {
        self.blocks.skip_to(self.next_header)?;
        match self.next_sound() {
            Err(error) if error.cause == Cause::Damaged(Damage::Header) => {
                // If it is a header of the compression around the tar, nothing more will come.
                if self.blocks.fill_buf().is_err_and(|again| Error::from(again).cause == error.cause) {
                    return Err(error);
                }
                self.take_extensions();
                self.passed = Passed::Damage;
                Ok(Some(Item::Damage))
            }
            item => item,
        }
    }

    fn next_sound(&mut self) -> Result<Option<Item>> {
        loop {
            self.control.checkpoint()?;
            let header = match self.held.take() {
                Some(header) => header,
                None => {
                    let mut block = [0; BLOCK];
                    let len = read_full(&mut self.blocks, &mut block)?;
                    if is_header(&block[..len]) {
                        Header(block)
                    } else if self.passed == Passed::Damage && len > 0 {
                        continue;
                    } else {
                        return self.pass_other(&block[..len]);
                    }
                }
            };
            self.passed_bytes = 0;
            match std::mem::replace(&mut self.passed, Passed::Nothing) {
                // Entries after them show that the stray bytes were once entries too.
                Passed::Stray => {
                    self.held = Some(header);
                    return Err(Damage::Header.into());
                }
                // It may have been the header of a folder, a link or an empty file.
                Passed::ZeroBlock => self.lone_zero_blocks += 1,
                // Another archive begins, to which the records of this one do not apply.
                Passed::EndMark => {
                    self.globals = Values::default();
                    self.globals_version = 0;
                }
                Passed::Nothing | Passed::Damage => {}
            }
            if let Some(item) = self.pass_header(header)? {
                return Ok(Some(item));
            }
        }
    }

    /// Deals with a block that is no header. At the end of the tar it is short or empty.
    fn pass_other(&mut self, block: &[u8]) -> Result<Option<Item>> {
        let is_last = block.len() < BLOCK;
        let damage = if is_last { Damage::CutShort } else { Damage::Header };
        if !self.extensions.is_empty() {
            return Err(damage.into());
        }
        if block.is_empty() {
            return Ok(None);
        }
        self.passed_bytes += block.len() as u64;
        let others = block.iter().filter(|byte| **byte != 0).count();
        self.passed = match self.passed {
            Passed::Nothing if others == 0 => Passed::ZeroBlock,
            Passed::ZeroBlock | Passed::EndMark if others == 0 => Passed::EndMark,
            Passed::ZeroBlock if is_last || others <= LEFTOVER_BYTES => Passed::Stray,
            Passed::EndMark | Passed::Stray => Passed::Stray,
            Passed::Nothing | Passed::ZeroBlock | Passed::Damage => return Err(damage.into()),
        };
        Ok(Some(if self.passed == Passed::Stray { Item::Stray(block.to_vec()) } else { Item::Zeros(block.len()) }))
    }

    /// `None` if the header only says something about an entry that is still to come.
    fn pass_header(&mut self, header: Header) -> Result<Option<Item>> {
        use flag::{LONG_LINK, LONG_NAME, PAX, PAX_GLOBAL, SOLARIS_ACCESS_LIST, SOLARIS_PAX, VOLUME_LABEL};
        if !matches!(
            header.flag(),
            PAX | PAX_GLOBAL | LONG_NAME | LONG_LINK | VOLUME_LABEL | SOLARIS_PAX | SOLARIS_ACCESS_LIST
        ) {
            return self.read_member(header).map(|member| Some(Item::Member(member.into())));
        }
        let extension = self.read_extension(header)?;
        match extension.header.flag() {
            PAX_GLOBAL => {
                self.globals.read_global(&extension.data)?;
                self.globals_version = self.blocks.position();
            }
            VOLUME_LABEL => self.globals.comment = Setting::Set(()),
            _ => {}
        }
        if extension.is_shared() && self.extensions.is_empty() {
            return Ok(Some(Item::Shared(extension.into())));
        }
        self.extension_bytes += (BLOCK + extension.data.len()) as u64;
        self.extensions.push(extension);
        Ok(None)
    }

    fn read_extension(&mut self, header: Header) -> Result<Extension> {
        let len = header.size()?;
        if len.saturating_add(self.extension_bytes) > limits::HEADER_BYTES {
            return Err(Limit::HeaderBytes.into());
        }
        let mut extension = Extension { header, data: vec![0; len as usize], padding: padding(len).to_vec() };
        self.blocks.read_exact(&mut extension.data)?;
        self.blocks.read_exact(&mut extension.padding)?;
        Ok(extension)
    }

    fn take_extensions(&mut self) -> Vec<Extension> {
        self.extension_bytes = 0;
        std::mem::take(&mut self.extensions)
    }

    fn read_member(&mut self, header: Header) -> Result<Member> {
        let extensions = self.take_extensions();
        let member = Member::read(extensions, header, &mut self.globals, &mut self.blocks)?;
        self.next_header = member.end;
        self.members += 1;
        if self.members > limits::ENTRIES {
            return Err(Limit::Entries.into());
        }
        self.name_bytes += member.path.len() + member.link.as_ref().map_or(0, Vec::len);
        if self.name_bytes > limits::NAME_BYTES {
            return Err(Limit::NameBytes.into());
        }
        Ok(member)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::format::reader::Failing;

    #[test]
    fn a_damaged_header_of_the_compression_ends_the_walk() {
        let mut source: &mut dyn BufRead = &mut Failing(Damage::Header.into());
        let control = Control::default();
        assert_eq!(Walk::new(&mut source, &control).next().err(), Some(Damage::Header.into()));
    }
}

//! Walks a tar from header to header.

use tar::Header;

use super::body::{Body, check_extents};
use super::extended::{Extended, Extent, number};
use super::{BLOCK, Blocks, is_header, padding};
use crate::codec::{Codec, read_full};
use crate::format::{Failing, Pass, names};
use crate::model::entry::{Entry, Kind, Method, Owner, Separator, Time};
use crate::model::error::{Cause, Damage, Error, Result};
use crate::model::limits::{self, Limit};
use crate::runtime::task::Note;

pub struct Walk<'a> {
    blocks: &'a mut dyn Blocks,
    pass: &'a Pass<'a>,
    codec: Option<Codec>,
    index: usize,
    name_bytes: usize,
    /// The last entry that was sound, to say where damage lies.
    previous: Box<str>,
    pub met_damage: bool,
}

/// What the walk has passed since the last header.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Passed {
    Nothing,
    Zeros(usize),
    /// Other bytes after the two blocks of zeros that end an archive.
    Stray,
    Damage,
}

impl<'a> Walk<'a> {
    pub fn new(blocks: &'a mut dyn Blocks, pass: &'a Pass<'a>, codec: Option<Codec>) -> Self {
        Self { blocks, pass, codec, index: 0, name_bytes: 0, previous: "".into(), met_damage: false }
    }

    /// Goes on past the end mark, since archives get joined and damage can look like an end.
    pub fn run(&mut self) -> Result<()> {
        let (mut extended, mut passed, mut block) = (None, Passed::Nothing, [0; BLOCK]);
        loop {
            self.pass.task.control.checkpoint()?;
            let len = read_full(self.blocks, &mut block)?;
            let is_zero = block[..len].iter().all(|byte| *byte == 0);
            if len < BLOCK {
                return match passed {
                    // A checksum around the archive vouches for a missing end mark.
                    Passed::Nothing if extended.is_none() && is_zero && (self.codec.is_some() || len > 0) => Ok(()),
                    Passed::Nothing => Err(Damage::CutShort.into()),
                    Passed::Zeros(_) | Passed::Stray if passed == Passed::Stray || !is_zero => {
                        self.pass.task.note(Note::new("Stray bytes after the end of the archive were ignored."));
                        Ok(())
                    }
                    _ => Ok(()),
                };
            }
            let outcome = match passed {
                _ if is_header(&block) => {
                    if passed == Passed::Stray {
                        self.damaged();
                    }
                    self.header(Header::from_byte_slice(&block), &mut extended).map(|()| Passed::Nothing)
                }
                Passed::Stray | Passed::Damage => Ok(passed),
                Passed::Nothing if is_zero && extended.is_none() => Ok(Passed::Zeros(1)),
                Passed::Zeros(count) if is_zero => Ok(Passed::Zeros(count + 1)),
                Passed::Zeros(2..) => Ok(Passed::Stray),
                // Some writers leave a few bytes of an old buffer in the second block of the end mark.
                Passed::Zeros(_) if block.iter().filter(|byte| **byte != 0).count() < 16 => Ok(Passed::Stray),
                _ => Err(Damage::Header.into()),
            };
            passed = match outcome {
                Err(error) if error.cause == Cause::Damaged(Damage::Header) => {
                    extended = None;
                    self.damaged();
                    Passed::Damage
                }
                outcome => outcome?,
            };
        }
    }

    fn damaged(&mut self) {
        self.met_damage = true;
        self.pass.task.problem(Error::from(Damage::Header).about(format!("the entry after {}", self.previous)));
    }

    fn extension(&mut self, len: u64) -> Result<Vec<u8>> {
        if len > limits::HEADER_BYTES {
            return Err(Limit::HeaderBytes.into());
        }
        let mut bytes = vec![0; len as usize];
        self.blocks.read_exact(&mut bytes)?;
        self.blocks.skip(padding(len).len() as u64)?;
        Ok(bytes)
    }

    fn header(&mut self, header: &Header, pending: &mut Option<Extended>) -> Result<()> {
        let stored =
            header.entry_size().or_else(|_| if header.as_old().size == [0; 12] { Ok(0) } else { Err(Damage::Header) });
        let name = |mut bytes: Vec<u8>| {
            bytes.truncate(memchr::memchr(0, &bytes).unwrap_or(bytes.len()));
            Some(bytes)
        };
        match header.entry_type().as_byte() {
            b'L' => pending.get_or_insert_default().path = name(self.extension(stored?)?),
            b'K' => pending.get_or_insert_default().link = name(self.extension(stored?)?),
            b'x' | b'X' => pending.get_or_insert_default().read_pax(&self.extension(stored?)?)?,
            // Global records, volume labels and Solaris access lists describe no file.
            b'g' | b'V' | b'A' | b'N' => drop(self.extension(stored?)?),
            _ => {
                let extended = pending.take().unwrap_or_default();
                self.entry(header, extended.size.map_or(stored, Ok)?, extended)?;
            }
        }
        Ok(())
    }

    fn entry(&mut self, header: &Header, mut stored: u64, mut extended: Extended) -> Result<()> {
        let flag = header.entry_type().as_byte();
        let kind = match flag {
            b'1' => Kind::HardLink,
            b'2' => Kind::Symlink,
            b'3' | b'4' | b'6' => Kind::Special,
            b'5' | b'D' => Kind::Dir,
            _ => Kind::File,
        };
        if kind != Kind::File && flag != b'D' && !(flag == b'1' && header.as_ustar().is_some() && self.has_content()?) {
            stored = 0;
        }
        let after = padding(stored).len() as u64;
        if flag == b'S' {
            self.old_sparse_map(header, &mut extended)?;
        } else if extended.map_in_content {
            stored = stored.checked_sub(self.sparse_map(&mut extended)?).ok_or(Damage::Header)?;
        }
        let size = if kind == Kind::File { extended.sparse_size.unwrap_or(stored) } else { 0 };
        if extended.sparse_size.is_none() {
            extended.extents = vec![Extent { offset: 0, len: size }];
        }
        check_extents(&extended.extents, size, stored)?;
        let mut entry = Entry {
            kind,
            size: Some(size),
            packed: self.codec.is_none().then_some(stored),
            modified: extended.modified.or_else(|| header.mtime().ok().map(|seconds| Time(seconds as i64))),
            mode: header.mode().ok().map(|mode| (mode & 0o777) as u16).filter(|mode| *mode != 0),
            owner: Owner {
                user: extended.user.unwrap_or_else(|| header.uid().unwrap_or(0) as u32),
                group: extended.group.unwrap_or_else(|| header.gid().unwrap_or(0) as u32),
            },
            method: if extended.sparse_size.is_some() {
                Method::Sparse
            } else {
                self.codec.map(Codec::method).unwrap_or_default()
            },
            ..Entry::default()
        };
        let path = extended.sparse_name.or(extended.path).unwrap_or_else(|| header.path_bytes().into());
        let link = matches!(kind, Kind::HardLink | Kind::Symlink)
            .then(|| extended.link.or_else(|| header.link_name_bytes().map(Into::into)).unwrap_or_default());
        if path.len().max(link.as_ref().map_or(0, Vec::len)) > 16 * limits::PATH_BYTES {
            return Err(Limit::PathBytes.into());
        }
        self.name_bytes += path.len() + link.as_ref().map_or(0, Vec::len);
        if self.name_bytes > limits::NAME_BYTES {
            return Err(Limit::NameBytes.into());
        }
        names::set_raw(&mut entry, &path, link.as_deref(), Separator::Slash);
        if extended.is_unicode
            && [Some(&path), link.as_ref()].into_iter().flatten().all(|name| std::str::from_utf8(name).is_ok())
        {
            entry.legacy = None;
        }
        if self.index >= limits::ENTRIES {
            return Err(Limit::Entries.into());
        }
        if (self.pass.wanted)(self.index, &entry) {
            let mut body = Body::new(self.blocks, &extended.extents, size);
            match flag {
                b'M' => (self.pass.visit)(
                    self.index,
                    &entry,
                    &mut Failing(Cause::Unsupported("several tape volumes".into()).into()),
                )?,
                _ => (self.pass.visit)(self.index, &entry, &mut body)?,
            }
            stored -= body.taken;
        }
        self.index += 1;
        self.previous = entry.path;
        self.blocks.skip(stored.checked_add(after).ok_or(Damage::Header)?)
    }

    /// A hard link may declare a size with or without the content following.
    fn has_content(&mut self) -> Result<bool> {
        let next = self.blocks.fill_buf()?;
        Ok(next.len() >= BLOCK && !is_header(next) && next[..BLOCK].iter().any(|byte| *byte != 0))
    }

    /// GNU's first sparse format: four extents in the header, and more in the blocks after it.
    fn old_sparse_map(&mut self, header: &Header, extended: &mut Extended) -> Result<()> {
        let gnu = header.as_gnu().ok_or(Damage::Header)?;
        extended.sparse_size = Some(gnu.real_size().map_err(|_| Damage::Header)?);
        let mut add = |slots: &[tar::GnuSparseHeader]| {
            for slot in slots.iter().filter(|slot| !slot.is_empty()) {
                extended.add_extents(&[
                    slot.offset().map_err(|_| Damage::Header)?,
                    slot.length().map_err(|_| Damage::Header)?,
                ]);
            }
            if extended.extents.len() as u64 > limits::HEADER_BYTES / 16 {
                Err(Error::from(Limit::HeaderBytes))
            } else {
                Ok(())
            }
        };
        add(&gnu.sparse)?;
        let mut goes_on = gnu.is_extended();
        while goes_on {
            let mut more = tar::GnuExtSparseHeader::new();
            self.blocks.read_exact(more.as_mut_bytes())?;
            add(more.sparse())?;
            goes_on = more.is_extended();
        }
        Ok(())
    }

    /// GNU's sparse format 1.0: a count and then the extents, one number a line. Returns its length.
    fn sparse_map(&mut self, extended: &mut Extended) -> Result<u64> {
        let (mut numbers, mut digits, mut len) = (Vec::<u64>::new(), Vec::new(), 0);
        let is_complete =
            |numbers: &[u64]| numbers.first().is_some_and(|count| (numbers.len() as u64 - 1) / 2 >= *count);
        while !is_complete(&numbers) {
            len += BLOCK as u64;
            if len > limits::HEADER_BYTES {
                return Err(Limit::HeaderBytes.into());
            }
            for byte in self.extension(BLOCK as u64)? {
                match byte {
                    _ if is_complete(&numbers) => break,
                    b'\n' => numbers.push(number(&std::mem::take(&mut digits))?),
                    _ => digits.push(byte),
                }
            }
        }
        extended.add_extents(&numbers[1..]);
        Ok(len)
    }
}

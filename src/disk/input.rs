//! The bytes of an archive, whether in one file, in several parts or in memory, readable from any thread.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use super::{Stamp, platform};
use crate::model::error::{Cause, Damage, Error, Result};
use crate::model::unreadable::Impostor;
use crate::runtime::progress::{Control, lock};

/// Parts that stay open. A larger set opens the others as it reaches them.
const OPEN_PARTS: usize = 3;

/// Random access to bytes.
pub trait Bytes: Send + Sync {
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize>;

    /// As it is now, for bytes that another program could change.
    fn stamp(&self) -> Option<Stamp> {
        None
    }
}

impl Bytes for File {
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        platform::read_at(self, buffer, offset)
    }

    fn stamp(&self) -> Option<Stamp> {
        self.metadata().ok().as_ref().map(Stamp::of)
    }
}

impl Bytes for Vec<u8> {
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        self.get(offset as usize..).unwrap_or_default().read(buffer)
    }
}

/// A part of a large set. All of them share one open file.
struct Closed {
    path: PathBuf,
    current: Arc<Mutex<Option<(PathBuf, File)>>>,
}

impl Bytes for Closed {
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        let mut current = lock(&self.current);
        let open = current.take().filter(|(path, _)| *path == self.path);
        let open = open.map_or_else(|| platform::open_to_read(&self.path).map(|file| (self.path.clone(), file)), Ok)?;
        platform::read_at(&current.insert(open).1, buffer, offset)
    }

    fn stamp(&self) -> Option<Stamp> {
        Stamp::at(&self.path)
    }
}

/// Other bytes, from an offset on.
struct Shifted(Arc<dyn Bytes>, u64);

impl Bytes for Shifted {
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        self.0.read_at(buffer, self.1 + offset)
    }
}

/// Bytes that are worked out from another [`Input`], such as a volume inside a compressed disk image.
pub trait View: Send + Sync {
    /// Reads at least one byte. The buffer is not empty, and does not reach past the view's length.
    fn read_at(&self, buffer: &mut [u8], offset: u64, control: &Control) -> Result<usize>;
}

#[derive(Clone)]
enum Backing {
    Stored(Arc<dyn Bytes>),
    View(Arc<dyn View>),
}

impl Backing {
    fn read_at(&self, buffer: &mut [u8], offset: u64, control: &Control) -> Result<usize> {
        match self {
            Self::Stored(bytes) => control.io(|| bytes.read_at(buffer, offset)).map_err(Error::read),
            Self::View(view) => view.read_at(buffer, offset, control),
        }
    }
}

#[derive(Clone)]
struct Part {
    range: Range<u64>,
    bytes: Backing,
    file: Option<(PathBuf, Stamp)>,
}

#[derive(Clone)]
pub struct Input(Arc<[Part]>);

impl Input {
    /// The files, read as one.
    pub fn open(paths: &[PathBuf], control: &Control) -> Result<Self> {
        let mut parts = Vec::new();
        let mut start = 0;
        let current = Arc::default();
        for path in paths {
            let failed = |error| Error::read(error).about(path);
            let file = control.io(|| platform::open_to_read(path)).map_err(failed)?;
            let metadata = file.metadata().map_err(failed)?;
            if metadata.is_dir() {
                return Err(Error::from(Cause::NotAnArchive(Impostor::Folder)).about(path));
            }
            if !metadata.is_file() {
                return Self::spool(&mut FromSystem(File::open(path).map_err(failed)?), control)
                    .map_err(|error| error.about(path));
            }
            let bytes: Arc<dyn Bytes> = if parts.len() < OPEN_PARTS {
                Arc::new(file)
            } else {
                Arc::new(Closed { path: path.clone(), current: Arc::clone(&current) })
            };
            parts.push(Part {
                range: start..start + metadata.len(),
                bytes: Backing::Stored(bytes),
                file: Some((path.clone(), Stamp::of(&metadata))),
            });
            start += metadata.len();
        }
        Ok(Self(parts.into()))
    }

    pub fn from_bytes(bytes: Arc<dyn Bytes>, len: u64) -> Self {
        Self(Arc::new([Part { range: 0..len, bytes: Backing::Stored(bytes), file: None }]))
    }

    pub fn from_view(view: impl View + 'static, len: u64) -> Self {
        Self(Arc::new([Part { range: 0..len, bytes: Backing::View(Arc::new(view)), file: None }]))
    }

    pub(super) fn from_range(bytes: Arc<dyn Bytes>, range: Range<u64>) -> Self {
        Self::from_bytes(Arc::new(Shifted(bytes, range.start)), range.end - range.start)
    }

    pub fn from_memory(bytes: Vec<u8>) -> Self {
        let len = bytes.len() as u64;
        Self::from_bytes(Arc::new(bytes), len)
    }

    /// Copies a stream to a nameless temporary file, so that it can be read more than once.
    pub fn spool(stream: &mut dyn Read, control: &Control) -> Result<Self> {
        let failed = |error| Error::write(error).about(std::env::temp_dir());
        let file = control.io(tempfile::tempfile).map_err(failed)?;
        let mut buffer = vec![0; 256 << 10];
        let mut len = 0;
        loop {
            match stream.read(&mut buffer)? {
                0 => return Ok(Self::from_bytes(Arc::new(file), len)),
                read => {
                    control.io(|| platform::write_all_at(&file, &buffer[..read], len)).map_err(failed)?;
                    len += read as u64;
                }
            }
        }
    }

    pub fn len(&self) -> u64 {
        self.0.last().map_or(0, |part| part.range.end)
    }

    /// Where each part lies in the whole.
    pub fn parts(&self) -> impl ExactSizeIterator<Item = Range<u64>> {
        self.0.iter().map(|part| part.range.clone())
    }

    /// The files on disk, as they were when opened.
    pub fn files(&self) -> impl Iterator<Item = (&Path, Stamp)> {
        self.0.iter().filter_map(|part| part.file.as_ref()).map(|(path, stamp)| (path.as_path(), *stamp))
    }

    /// Fails if another program has written to one of the files since they were opened.
    pub fn check_unchanged(&self) -> Result<()> {
        for part in self.0.iter() {
            if let Some((path, then)) = &part.file
                && let Backing::Stored(bytes) = &part.bytes
                && bytes.stamp().is_some_and(|now| !now.has_content_of(then))
            {
                return Err(Error::from(Cause::Changed).about(path));
            }
        }
        Ok(())
    }

    /// Fills as much of the buffer as the input has, and says how much that was.
    pub fn read_at(&self, buffer: &mut [u8], offset: u64, control: &Control) -> Result<usize> {
        let mut filled = 0;
        while filled < buffer.len() {
            let at = offset.saturating_add(filled as u64);
            let Some(part) = self.0.get(self.0.partition_point(|part| part.range.end <= at)) else { break };
            let end = filled + (part.range.end - at).min((buffer.len() - filled) as u64) as usize;
            match part.bytes.read_at(&mut buffer[filled..end], at - part.range.start, control)? {
                // The file was longer when it was opened.
                0 => return Err(self.check_unchanged().err().unwrap_or_else(|| Damage::CutShort.into())),
                read => filled += read,
            }
        }
        Ok(filled)
    }

    pub fn read_exact_at(&self, buffer: &mut [u8], offset: u64, control: &Control) -> Result<()> {
        if self.read_at(buffer, offset, control)? == buffer.len() { Ok(()) } else { Err(Damage::CutShort.into()) }
    }

    /// Up to `len` bytes from `offset`.
    pub fn bytes(&self, offset: u64, len: usize, control: &Control) -> Result<Vec<u8>> {
        let mut bytes = vec![0; self.len().saturating_sub(offset).min(len as u64) as usize];
        let read = self.read_at(&mut bytes, offset, control)?;
        bytes.truncate(read);
        Ok(bytes)
    }

    pub fn reader(&self, range: Range<u64>, control: &Control) -> InputReader {
        InputReader { input: self.clone(), position: range.start, range, control: control.clone(), counted: false }
    }
}

/// A stream whose failures are the system's, and not a decoder's complaints.
pub struct FromSystem<R>(pub R);

impl<R: Read> Read for FromSystem<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).map_err(|error| Error::read(error).into())
    }
}

/// A range of an [`Input`] as a stream.
pub struct InputReader {
    input: Input,
    range: Range<u64>,
    position: u64,
    control: Control,
    counted: bool,
}

impl InputReader {
    /// Makes what is read count as the job's progress.
    pub fn counted(self) -> Self {
        Self { counted: true, ..self }
    }

    pub fn buffered(self) -> BufReader<Self> {
        BufReader::with_capacity(self.range.end.saturating_sub(self.range.start).clamp(1, 256 << 10) as usize, self)
    }
}

impl Read for InputReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let wanted = self.range.end.saturating_sub(self.position).min(buffer.len() as u64) as usize;
        let read = self.input.read_at(&mut buffer[..wanted], self.position, &self.control)?;
        self.position += read as u64;
        if self.counted {
            self.control.advance(read as u64);
        }
        Ok(read)
    }
}

impl Seek for InputReader {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(offset) => self.range.start.checked_add(offset),
            SeekFrom::End(offset) => self.range.end.checked_add_signed(offset),
            SeekFrom::Current(offset) => self.position.checked_add_signed(offset),
        };
        self.position = position.filter(|position| *position >= self.range.start).ok_or(Damage::Header)?;
        Ok(self.position - self.range.start)
    }
}

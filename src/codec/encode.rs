//! Compresses one long stream on all cores.
//!
//! The stream is cut into chunks of a fixed size, so the result does not depend on the number of
//! threads. Each chunk is compressed, then decompressed and compared with the input, before it is
//! passed on in order.

use std::io::{BufRead, Read, Write};

use super::deflate::{self, Deflater, Position};
use super::framing::Sum;
use super::sequence::Setting;
use super::{Codec, Decoder, Filter, Framing, Level, Lookahead, StreamHeader, bzip2, lzma2, read_full};
use crate::model::error::{Cause, Error, Result};
use crate::model::refusal::Refusal;
use crate::runtime::parallel::{Buffers, Shape, Submit, pipeline};
use crate::runtime::progress::Control;
use crate::runtime::task::Task;

/// Slow codecs take a chunk in slices of this size, and report progress and notice a cancel between them.
pub const SLICE: usize = 64 << 10;
/// The chunks in flight may take this much, which caps the threads at the largest chunk sizes.
const MEMORY: usize = 768 << 20;

/// One worker's compressor.
pub struct Coder {
    codec: Codec,
    level: Level,
    deflater: Option<Deflater>,
    zstd: Option<zstd::bulk::Compressor<'static>>,
}

impl Coder {
    pub fn new(codec: Codec, level: Level) -> Self {
        Self { codec, level, deflater: None, zstd: None }
    }

    /// The size of a chunk. Larger ones compress better and share out less evenly.
    pub fn chunk_len(codec: Codec, level: Level) -> usize {
        match (codec, level) {
            (Codec::Xz | Codec::Lzma2, _) => lzma2::chunk_len(level),
            (Codec::Bzip2, _) => bzip2::chunk_len(level),
            (Codec::Zstd, Level::Best) => 32 << 20,
            (Codec::Zstd, _) => 8 << 20,
            _ => deflate::CHUNK,
        }
    }

    /// Replaces the content of `packed` with the checked compressed form of `data`.
    pub fn code(&mut self, data: &[u8], position: Position, packed: &mut Vec<u8>, control: &Control) -> Result<()> {
        let tick = |bytes: usize| {
            control.advance(bytes as u64);
            control.checkpoint()
        };
        packed.clear();
        match self.codec {
            Codec::Deflate | Codec::Zlib | Codec::Gzip => {
                match self.deflater.get_or_insert_with(|| Deflater::new(self.level)).pack(data, position)? {
                    Some(deflated) => packed.extend_from_slice(deflated),
                    None => deflate::store(data, position, packed),
                }
                return tick(data.len());
            }
            Codec::Xz | Codec::Lzma2 => lzma2::encode(self.level, data, packed, &tick)?,
            Codec::Bzip2 => {
                bzip2::encode(self.level, data, packed)?;
                tick(data.len())?;
            }
            Codec::Zstd => self.zstd(data, packed, &tick)?,
            Codec::Lz4 => return Err(Refusal::ReadOnlyFormat { format: "lz4" }.into()),
        }
        self.verify(data, packed, control)?;
        if self.codec == Codec::Lzma2 && position == Position::Inner {
            // Without its end mark, the next chunk continues the stream.
            packed.pop();
        }
        Ok(())
    }

    fn zstd(&mut self, data: &[u8], packed: &mut Vec<u8>, tick: &dyn Fn(usize) -> Result<()>) -> Result<()> {
        if self.level == Level::Best {
            let mut encoder = zstd::Encoder::new(packed, 19).map_err(Error::write)?;
            encoder
                .include_checksum(true)
                .and_then(|()| encoder.set_pledged_src_size(Some(data.len() as u64)))
                .map_err(Error::write)?;
            data.chunks(SLICE).try_for_each(|slice| {
                encoder.write_all(slice).map_err(Error::write).and_then(|()| tick(slice.len()))
            })?;
            return encoder.do_finish().map_err(Error::write);
        }
        let encoder = self.zstd.get_or_insert_default();
        packed.reserve(zstd::zstd_safe::compress_bound(data.len()));
        encoder
            .set_compression_level(if self.level == Level::Normal { 3 } else { 1 })
            .and_then(|()| encoder.include_checksum(true))
            .and_then(|()| encoder.compress_to_buffer(data, packed))
            .map_err(Error::write)?;
        tick(data.len())
    }

    fn verify(&self, mut data: &[u8], packed: &[u8], control: &Control) -> Result<()> {
        let mut decoded = Lookahead::new(match self.codec {
            Codec::Xz | Codec::Lzma2 => Decoder::lzma2(
                lzma2::dictionary_byte(self.level, data.len() as u64),
                Filter::None,
                Lookahead::new(packed),
            )?,
            codec => Decoder::new(codec, Lookahead::new(packed), Setting::Contained),
        });
        loop {
            control.checkpoint()?;
            let bytes = decoded.fill_buf().map_err(|_| Cause::Unverified)?;
            match (bytes.len(), data.strip_prefix(bytes)) {
                (0, Some([])) => return Ok(()),
                (len @ 1.., Some(rest)) => {
                    data = rest;
                    decoded.consume(len);
                }
                _ => return Err(Cause::Unverified.into()),
            }
        }
    }
}

struct Chunk {
    data: Vec<u8>,
    position: Position,
}

struct Coded {
    packed: Vec<u8>,
    len: u64,
    sum: Sum,
}

/// Where the producer of a stream writes it.
pub struct Chunks<'a> {
    submit: &'a Submit<Chunk, Coded>,
    buffers: &'a Buffers,
    buffer: Vec<u8>,
    filled: usize,
}

impl Chunks<'_> {
    /// A full chunk waits for one more byte, which shows that it is not the last.
    fn send(&mut self, position: Position) -> Result<()> {
        let next = if position == Position::Inner { self.buffers.take(self.buffer.len()) } else { Vec::new() };
        let mut data = std::mem::replace(&mut self.buffer, next);
        data.truncate(std::mem::take(&mut self.filled));
        self.submit.send(Chunk { data, position })
    }

    pub fn put(&mut self, mut bytes: &[u8]) -> Result<()> {
        while !bytes.is_empty() {
            if self.filled == self.buffer.len() {
                self.send(Position::Inner)?;
            }
            self.filled += bytes.read(&mut self.buffer[self.filled..])?;
        }
        Ok(())
    }

    /// Reads `source` to its end, straight into the chunks, and says how long it was.
    pub fn copy(&mut self, source: &mut dyn Read) -> Result<u64> {
        let mut total = 0;
        loop {
            let read = read_full(source, &mut self.buffer[self.filled..])?;
            self.filled += read;
            total += read as u64;
            let mut next = [0];
            if self.filled < self.buffer.len() || read_full(source, &mut next)? == 0 {
                return Ok(total);
            }
            self.put(&next)?;
            total += 1;
        }
    }
}

impl Write for Chunks<'_> {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        Ok(self.put(bytes).map(|()| bytes.len())?)
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

/// Passes what `produce` writes to `sink`, compressed if there is a codec. Returns its length before that.
pub fn compress(
    codec: Option<Codec>,
    level: Level,
    label: &StreamHeader,
    task: &Task,
    produce: impl FnOnce(&mut Chunks) -> Result<()> + Send,
    sink: &mut dyn FnMut(&[u8]) -> Result<()>,
) -> Result<u64> {
    let chunk_len = codec.map_or(deflate::CHUNK, |codec| Coder::chunk_len(codec, level));
    let threads = task.threads.min(MEMORY / chunk_len);
    let shape = Shape { threads, depth: if chunk_len > deflate::CHUNK { threads } else { 3 * threads } };
    let (inputs, outputs) = (&Buffers::default(), &Buffers::default());
    let mut framing = codec.map(|codec| Framing::new(codec, level));
    let mut total = 0;
    sink(&framing.as_ref().map(|framing| framing.header(label)).unwrap_or_default())?;
    let producer = |submit: &Submit<Chunk, Coded>| {
        let mut chunks = Chunks { submit, buffers: inputs, buffer: inputs.take(chunk_len), filled: 0 };
        produce(&mut chunks)?;
        chunks.send(Position::Last)
    };
    let worker = || {
        let mut coder = codec.map(|codec| Coder::new(codec, level));
        move |Chunk { data, position }| {
            let len = data.len() as u64;
            let Some(coder) = &mut coder else {
                task.control.advance(len);
                return Ok(Coded { packed: data, len, sum: Sum::default() });
            };
            let mut packed = outputs.take(0);
            coder.code(&data, position, &mut packed, &task.control)?;
            let sum = Sum::of(coder.codec, level, &data);
            inputs.give(data);
            Ok(Coded { packed, len, sum })
        }
    };
    pipeline(shape, producer, worker, |Coded { mut packed, len, sum }| {
        total += len;
        let (before, after) = match &mut framing {
            Some(framing) => framing.join(&mut packed, len, sum)?,
            None => Default::default(),
        };
        [&before, &packed, &after].into_iter().try_for_each(|bytes| sink(bytes))?;
        if codec.is_some() { outputs } else { inputs }.give(packed);
        Ok(())
    })?;
    sink(&framing.map(|framing| framing.trailer()).unwrap_or_default())?;
    Ok(total)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::prose;

    #[test]
    fn a_chunk_that_decodes_to_something_else_is_caught() {
        let (data, control) = (prose(1, 5000), Control::default());
        for codec in [Codec::Xz, Codec::Zstd, Codec::Bzip2] {
            let (mut coder, mut packed) = (Coder::new(codec, Level::Fast), Vec::new());
            coder.code(&data, Position::Last, &mut packed, &control).unwrap();
            for other in [&prose(2, 5000)[..], &data[..4999], &[&data[..], b"!"].concat()] {
                assert_eq!(coder.verify(other, &packed, &control), Err(Cause::Unverified.into()), "{codec:?}");
            }
        }
    }
}

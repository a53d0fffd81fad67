//! The smaller copy of a PNG. It has fewer pixels, 8 bits for each channel, and loses nothing else.

mod chunks;
mod pixels;

use std::io::{Cursor, Write};

use ::png::chunk::ChunkType;
use ::png::{ColorType, Decoder, DeflateCompression, Encoder, Filter, InterlaceInfo, Transformations};
use fast_image_resize::Resizer;

pub use chunks::{MARK, has_location};
pub use pixels::multiply_alpha;

use super::failure::{Attempt, Failure};
use super::header::{Coding, Header, Size};
use super::resize::{Bands, Pixels, Rows};
use crate::model::limits;
use crate::model::picture::Unreduced::{self, Damaged};
use crate::model::picture::{Location, Reduction};
use crate::runtime::progress::Control;

pub fn header(head: &[u8]) -> Result<Header, Unreduced> {
    let mut chunks = chunks::chunks(head);
    let (_, body) = chunks.next().filter(|(name, _)| name == b"IHDR").ok_or(Damaged)?;
    let [width, height, ..] = body.as_chunks().0 else { return Err(Damaged) };
    let size = Size { width: u32::from_be_bytes(*width), height: u32::from_be_bytes(*height) };
    if size.pixels() > limits::PNG_PIXELS || size.long_side() > u16::MAX.into() {
        return Err(Unreduced::TooLarge);
    }
    match chunks.find(|(name, _)| matches!(name, b"acTL" | b"IDAT")) {
        Some((name, _)) if &name == b"acTL" => Err(Unreduced::Animated),
        Some(_) if size.pixels() > 0 => Ok(Header { coding: Coding::Png, size }),
        _ => Err(Damaged),
    }
}

pub fn reduce(original: &[u8], reduction: Reduction, location: Location, control: &Control) -> Attempt<Vec<u8>> {
    let size = header(original)?.size.after(reduction);
    let metadata = chunks::for_copy(original, size, location);
    encode(original, size, &Bands::new(size, Rows::All), &metadata, control)
}

pub fn len_from(original: &[u8], reduction: Reduction, rows: Rows, control: &Control) -> Attempt<u64> {
    let size = header(original)?.size.after(reduction);
    let bands = Bands::new(size, rows);
    let metadata: usize = chunks::for_copy(original, size, Location::Remove).iter().map(|(_, body)| body.len()).sum();
    Ok(bands.extrapolate(encode(original, size, &bands, &[], control)?.len()) + metadata as u64)
}

fn damaged<E>(_: E) -> Failure {
    Damaged.into()
}

fn decode(file: &[u8], control: &Control) -> Attempt<(Pixels, ColorType)> {
    let mut decoder = Decoder::new(Cursor::new(file));
    decoder.set_transformations(Transformations::normalize_to_color8());
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let mut reader = decoder.read_info().map_err(damaged)?;
    let (width, height) = reader.info().size();
    let (colour, _) = reader.output_color_type();
    let channels = colour.samples();
    let row_len = width as usize * channels;
    let mut bytes = vec![0; row_len * height as usize];
    let mut filled = 0;
    while let Some(row) = reader.next_interlaced_row().map_err(damaged)? {
        control.checkpoint()?;
        match row.interlace() {
            InterlaceInfo::Adam7(pass) => {
                ::png::expand_interlaced_row(&mut bytes, row_len, row.data(), pass, channels as u8 * 8)
            }
            InterlaceInfo::Null(_) => bytes[filled..filled + row_len].copy_from_slice(row.data()),
        }
        filled += row.data().len();
    }
    reader.finish().map_err(damaged)?;
    Ok((Pixels::new(bytes, Size { width, height }, channels), colour))
}

fn encode(
    original: &[u8],
    size: Size,
    bands: &Bands,
    metadata: &[(chunks::Name, Vec<u8>)],
    control: &Control,
) -> Attempt<Vec<u8>> {
    /// Higher levels take several times as long on photos, for a few hundredths.
    const DEFLATE_LEVEL: u8 = 6;
    const CHUNK_LEN: usize = 256 << 10;
    let (mut pixels, colour) = decode(original, control)?;
    let is_scaled = size != pixels.size;
    if is_scaled {
        if pixels::has_text(&pixels) {
            return Err(Unreduced::HasText.into());
        }
        multiply_alpha(&mut pixels.bytes, pixels.channels);
    }
    let mut copy = Vec::new();
    let mut encoder = Encoder::new(&mut copy, size.width, bands.size().height);
    encoder.set_color(colour);
    encoder.set_deflate_compression(DeflateCompression::Level(DEFLATE_LEVEL));
    encoder.set_filter(Filter::Adaptive);
    let mut writer = encoder.write_header().map_err(damaged)?;
    for (name, body) in metadata {
        writer.write_chunk(ChunkType(*name), body).map_err(damaged)?;
    }
    let mut rows = writer.stream_writer_with_size(CHUNK_LEN).map_err(damaged)?;
    let mut resizer = Resizer::new();
    for range in &bands.ranges {
        control.checkpoint()?;
        let mut band = pixels.band(size, range.clone(), &mut resizer)?;
        if is_scaled {
            pixels::divide_by_alpha(&mut band, pixels.channels);
        }
        rows.write_all(&band).map_err(damaged)?;
    }
    rows.finish().map_err(damaged)?;
    writer.finish().map_err(damaged)?;
    Ok(copy)
}

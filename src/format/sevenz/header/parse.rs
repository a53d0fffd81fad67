//! Parses a header. Every count is held to a limit or to the bytes that are there before memory is taken for it.

use super::fields::Fields;
use super::{Binding, Block, Body, Coder, File, Header, Packed, Property, Stream, coder_flag, id};
use crate::model::error::{Damage, Error, Result};
use crate::model::limits::{self, Limit};
use crate::model::unreadable::Feature;

/// The most coders, and the most inputs, in one block. It is 7-Zip's limit too.
const BLOCK_CODERS: usize = 64;
/// The most coders in all blocks: an encrypted and filtered block for each entry.
const ALL_CODERS: usize = 3 * limits::ENTRIES;
/// The most properties in one list. The specification has ids for a dozen.
const PROPERTIES: usize = 1000;

/// "Header". `unpack` yields the content of additional streams.
pub fn parse(bytes: &[u8], unpack: impl Fn(&[Block]) -> Result<Vec<Vec<u8>>>) -> Result<Header> {
    let fields = &mut Fields(bytes);
    let mut header = Header::default();
    fields.expect(id::HEADER)?;
    if fields.has(id::ARCHIVE_PROPERTIES) {
        while let Some(id) = fields.next_id()? {
            keep_property(&mut header.properties, id, fields.sized()?)?;
        }
    }
    if fields.has(id::ADDITIONAL_STREAMS) {
        (header.additional, _) = streams_info(fields, &[])?;
    }
    let additional = unpack(&header.additional)?;
    let mut streams = Vec::new();
    if fields.has(id::MAIN_STREAMS) {
        (header.blocks, streams) = streams_info(fields, &additional)?;
    }
    if fields.has(id::FILES) {
        files_info(fields, &additional, &streams, &mut header)?;
    } else if !streams.is_empty() {
        return Err(Damage::Header.into());
    }
    fields.expect(id::END)?;
    Ok(header)
}

/// "HeaderInfo", which stands in for a header that is packed as a block. `None` if the bytes are something else.
pub fn parse_pointer(bytes: &[u8]) -> Result<Option<Block>> {
    let fields = &mut Fields(bytes);
    if !fields.has(id::ENCODED_HEADER) {
        return Ok(None);
    }
    let (blocks, streams) = streams_info(fields, &[])?;
    match (&blocks[..], &streams[..]) {
        ([block], [stream]) => Ok(Some(Block { crc: stream.crc, ..block.clone() })),
        _ => Err(Damage::Header.into()),
    }
}

fn keep_property(properties: &mut Vec<Property>, id: u64, data: &[u8]) -> Result<()> {
    if properties.len() == PROPERTIES {
        return Err(Damage::Header.into());
    }
    properties.push(Property { id, data: data.into() });
    Ok(())
}

/// "Streams Info": the blocks, and the streams of all of them in order.
fn streams_info(fields: &mut Fields, additional: &[Vec<u8>]) -> Result<(Vec<Block>, Vec<Stream>)> {
    let packed = if fields.has(id::PACK_INFO) { pack_info(fields)? } else { Vec::new() };
    let mut blocks = if fields.has(id::UNPACK_INFO) { coders_info(fields, additional, packed)? } else { Vec::new() };
    let streams = if fields.has(id::SUBSTREAMS) {
        substreams_info(fields, &mut blocks)?
    } else {
        blocks.iter().map(|block| Stream { len: block.unpacked(), crc: block.crc }).collect()
    };
    fields.expect(id::END)?;
    Ok((blocks, streams))
}

/// The checksums that may end "PackInfo", "Coders Info" and "SubStreams Info". Like 7-Zip, it skips what it does not know.
fn closing_checksums(fields: &mut Fields, count: usize) -> Result<Vec<Option<u32>>> {
    let mut checksums = None;
    while let Some(id) = fields.next_id()? {
        match id {
            id::CRC if checksums.is_none() => checksums = Some(fields.checksums(count)?),
            _ => drop(fields.sized()?),
        }
    }
    Ok(checksums.unwrap_or_else(|| vec![None; count]))
}

/// "PackInfo". The blocks say later which input each run of bytes feeds.
fn pack_info(fields: &mut Fields) -> Result<Vec<Packed>> {
    let mut offset = fields.number()?;
    let count = fields.count()?;
    let mut all = Vec::new();
    if fields.has(id::SIZE) {
        for _ in 0..count {
            let end = offset.checked_add(fields.number()?).ok_or(Damage::Header)?;
            all.push(Packed { input: 0, place: offset..end, crc: None });
            offset = end;
        }
    }
    for (packed, crc) in all.iter_mut().zip(closing_checksums(fields, count)?) {
        packed.crc = crc;
    }
    Ok(all)
}

/// "Coders Info".
fn coders_info(fields: &mut Fields, additional: &[Vec<u8>], packed: Vec<Packed>) -> Result<Vec<Block>> {
    fields.expect(id::BLOCKS)?;
    let count = fields.count()?;
    let packed = &mut packed.into_iter();
    let mut blocks = match fields.external(additional)? {
        Some(mut external) => block_list(&mut external, count, packed)?,
        None => block_list(fields, count, packed)?,
    };
    fields.expect(id::UNPACKED_SIZES)?;
    for coder in blocks.iter_mut().flat_map(|block| &mut block.coders) {
        coder.unpacked = fields.number()?;
    }
    for (block, crc) in blocks.iter_mut().zip(closing_checksums(fields, count)?) {
        block.crc = crc;
    }
    Ok(blocks)
}

fn block_list(fields: &mut Fields, count: usize, packed: &mut dyn Iterator<Item = Packed>) -> Result<Vec<Block>> {
    let mut blocks = Vec::new();
    let mut coders = 0;
    for _ in 0..count {
        let block = block(fields, packed)?;
        coders += block.coders.len();
        if coders > ALL_CODERS {
            return Err(Limit::Entries.into());
        }
        blocks.push(block);
    }
    Ok(blocks)
}

/// "Folder". Each input and each output is used once, so what feeds the last coder is a tree.
fn block(fields: &mut Fields, packed: &mut dyn Iterator<Item = Packed>) -> Result<Block> {
    let count = fields.index(BLOCK_CODERS + 1)?;
    let coders = (0..count).map(|_| coder(fields)).collect::<Result<Vec<_>>>()?;
    let inputs: usize = coders.iter().map(|coder| coder.inputs).sum();
    if !(1..=BLOCK_CODERS).contains(&inputs) {
        return Err(Damage::Header.into());
    }
    let mut block = Block { coders, streams: 1, ..Block::default() };
    let mut used_inputs = [false; BLOCK_CODERS];
    let mut used_outputs = [false; BLOCK_CODERS];
    for _ in 1..count {
        let input = use_once(&mut used_inputs, fields.index(inputs)?)?;
        let coder = use_once(&mut used_outputs, fields.index(count)?)?;
        block.bindings.push(Binding { input, coder });
    }
    let unbound = inputs - block.bindings.len();
    for _ in 0..unbound {
        // A single packed stream is not named: it feeds the one input that is left.
        let input = match unbound {
            1 => used_inputs.iter().take_while(|used| **used).count(),
            _ => use_once(&mut used_inputs, fields.index(inputs)?)?,
        };
        block.packed.push(Packed { input, ..packed.next().ok_or(Damage::Header)? });
    }
    Ok(block)
}

fn use_once(used: &mut [bool], index: usize) -> Result<usize> {
    if std::mem::replace(&mut used[index], true) { Err(Damage::Header.into()) } else { Ok(index) }
}

fn coder(fields: &mut Fields) -> Result<Coder> {
    let unusual = || Error::from(Feature::SevenZArrangement);
    let flags = fields.byte()?;
    if flags & coder_flag::RESERVED != 0 {
        return Err(unusual());
    }
    let id = fields.bytes((flags & coder_flag::ID_LEN).into())?;
    let mut inputs = 1;
    if flags & coder_flag::IS_COMPLEX != 0 {
        inputs = fields.index(BLOCK_CODERS + 1)?;
        let outputs = fields.number()?;
        if inputs == 0 || outputs != 1 {
            return Err(unusual());
        }
    }
    let properties = if flags & coder_flag::HAS_PROPERTIES != 0 { fields.sized()? } else { &[] };
    Ok(Coder { id: id.into(), properties: properties.into(), inputs, unpacked: 0 })
}

/// "SubStreams Info".
fn substreams_info(fields: &mut Fields, blocks: &mut [Block]) -> Result<Vec<Stream>> {
    if fields.has(id::STREAM_COUNTS) {
        let mut total = 0;
        for block in blocks.iter_mut() {
            block.streams = fields.count()?;
            total += block.streams;
            if total > limits::ENTRIES {
                return Err(Limit::Entries.into());
            }
        }
    }
    let has_sizes = fields.has(id::SIZE);
    let mut streams = Vec::new();
    for block in blocks.iter().filter(|block| block.streams > 0) {
        // The last size of a block is what the others leave.
        let mut left = block.unpacked();
        for _ in 1..block.streams {
            let len = if has_sizes { fields.number()? } else { return Err(Damage::Header.into()) };
            left = left.checked_sub(len).ok_or(Damage::Header)?;
            streams.push(Stream { len, crc: None });
        }
        // The checksum of a block with one stream is that stream's, and is not stored again.
        streams.push(Stream { len: left, crc: if block.streams == 1 { block.crc } else { None } });
    }
    let unknown: Vec<_> = streams.iter_mut().filter(|stream| stream.crc.is_none()).collect();
    let checksums = closing_checksums(fields, unknown.len())?;
    for (stream, crc) in unknown.into_iter().zip(checksums) {
        stream.crc = crc;
    }
    Ok(streams)
}

/// "FilesInfo".
fn files_info(fields: &mut Fields, additional: &[Vec<u8>], streams: &[Stream], header: &mut Header) -> Result<()> {
    let count = fields.count()?;
    let mut columns = Vec::new();
    while let Some(id) = fields.next_id()? {
        let data = fields.sized()?;
        match id {
            id::PADDING => {}
            id::EMPTY_STREAM..=id::ATTRIBUTES | id::START_POSITION if columns.len() < PROPERTIES => {
                columns.push((id, data));
            }
            _ => keep_property(&mut header.opaque, id, data)?,
        }
    }
    let column = |wanted: u64| columns.iter().rfind(|(id, _)| *id == wanted).map(|(_, data)| Fields(data));
    let flags = |id: u64, count: usize| column(id).map_or_else(|| Ok(vec![false; count]), |mut data| data.bits(count));

    let is_empty = flags(id::EMPTY_STREAM, count)?;
    let empties = is_empty.iter().filter(|is_empty| **is_empty).count();
    if count - empties != streams.len() {
        return Err(Damage::Header.into());
    }
    // These two have a bit for each file without a stream only.
    let mut empties = flags(id::EMPTY_FILE, empties)?.into_iter().zip(flags(id::ANTI, empties)?);
    let mut streams = streams.iter();
    let files = &mut header.files;
    files.resize(count, File::default());
    for (file, is_empty) in files.iter_mut().zip(is_empty) {
        if is_empty {
            let (is_file, is_deletion) = empties.next().ok_or(Damage::Header)?;
            file.body = if is_file { Body::EmptyFile } else { Body::Folder };
            file.is_deletion = is_deletion;
        } else {
            file.body = Body::Stream(*streams.next().ok_or(Damage::Header)?);
        }
    }

    if let Some(mut data) = column(id::NAMES) {
        names(data.external(additional)?.unwrap_or(data), files)?;
    }
    let wide = |bytes| Some(u64::from_le_bytes(bytes));
    values(column(id::CREATED), additional, files, |file, bytes| file.created = wide(bytes))?;
    values(column(id::ACCESSED), additional, files, |file, bytes| file.accessed = wide(bytes))?;
    values(column(id::MODIFIED), additional, files, |file, bytes| file.modified = wide(bytes))?;
    values(column(id::START_POSITION), additional, files, |file, bytes| file.start_position = wide(bytes))?;
    values(column(id::ATTRIBUTES), additional, files, |file, bytes| file.attributes = Some(u32::from_le_bytes(bytes)))
}

/// "kNames": each ends in a zero.
fn names(mut data: Fields, files: &mut [File]) -> Result<()> {
    for file in files {
        let (units, _) = data.0.as_chunks();
        let len = units.iter().position(|unit| *unit == [0, 0]).ok_or(Damage::Header)?;
        file.name = units[..len].iter().copied().map(u16::from_le_bytes).collect();
        data.bytes(2 * (len as u64 + 1))?;
    }
    Ok(())
}

/// Times and attributes: which files have one, then the values.
fn values<const LEN: usize>(
    column: Option<Fields>,
    additional: &[Vec<u8>],
    files: &mut [File],
    set: impl Fn(&mut File, [u8; LEN]),
) -> Result<()> {
    let Some(mut column) = column else { return Ok(()) };
    let defined = column.defined(files.len())?;
    let mut data = column.external(additional)?.unwrap_or(column);
    for (file, is_defined) in files.iter_mut().zip(defined) {
        if is_defined {
            set(file, data.array()?);
        }
    }
    Ok(())
}

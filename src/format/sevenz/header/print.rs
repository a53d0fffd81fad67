//! Turns a header into bytes. Parts that would say nothing are left out, as 7-Zip does.

use super::{Block, Body, Coder, File, Header, Stream, coder_flag, id};

const ALL_DEFINED: u8 = 1;
const SOME_DEFINED: u8 = 0;
const NOT_EXTERNAL: u8 = 0;

/// "Header". The blocks must lie one after the other. Additional streams are not printed.
pub fn print(header: &Header) -> Vec<u8> {
    let mut out = Out::default();
    out.number(id::HEADER);
    if !header.properties.is_empty() {
        out.number(id::ARCHIVE_PROPERTIES);
        for property in &header.properties {
            out.property(property.id, &property.data);
        }
        out.number(id::END);
    }
    if !header.blocks.is_empty() {
        let streams: Vec<_> = header.files.iter().filter_map(File::stream).collect();
        out.number(id::MAIN_STREAMS);
        out.pack_info(&header.blocks);
        out.coders_info(&header.blocks);
        out.substreams_info(&header.blocks, &streams);
        out.number(id::END);
    }
    out.files_info(header);
    out.number(id::END);
    out.0
}

/// "HeaderInfo", which stands in for the header that is packed in this block.
pub fn print_pointer(block: &Block) -> Vec<u8> {
    let blocks = std::slice::from_ref(block);
    let mut out = Out::default();
    out.number(id::ENCODED_HEADER);
    out.pack_info(blocks);
    out.coders_info(blocks);
    out.number(id::END);
    out.0
}

#[derive(Default)]
struct Out(Vec<u8>);

impl Out {
    /// "UINT64": the first byte has as many leading ones as there are further bytes.
    fn number(&mut self, value: u64) {
        let more = (0..8).find(|more| value >> (7 * (more + 1)) == 0).unwrap_or(8);
        self.0.push((0xff00u16 >> more) as u8 | value.checked_shr(8 * more).unwrap_or(0) as u8);
        self.0.extend(&value.to_le_bytes()[..more as usize]);
    }

    fn sized(&mut self, data: &[u8]) {
        self.number(data.len() as u64);
        self.0.extend(data);
    }

    fn property(&mut self, id: u64, data: &[u8]) {
        self.number(id);
        self.sized(data);
    }

    /// "Digests".
    fn checksums(&mut self, checksums: impl Iterator<Item = Option<u32>> + Clone) {
        if checksums.clone().any(|crc| crc.is_some()) {
            self.number(id::CRC);
            self.0.extend(defined(checksums.clone().map(|crc| crc.is_some())));
            self.0.extend(checksums.flatten().flat_map(u32::to_le_bytes));
        }
    }

    /// "PackInfo".
    fn pack_info(&mut self, blocks: &[Block]) {
        let packed = blocks.iter().flat_map(|block| &block.packed);
        self.number(id::PACK_INFO);
        self.number(blocks.first().map_or(0, |block| block.place().start));
        self.number(packed.clone().count() as u64);
        self.number(id::SIZE);
        for packed in packed.clone() {
            self.number(packed.place.end - packed.place.start);
        }
        self.checksums(packed.map(|packed| packed.crc));
        self.number(id::END);
    }

    /// "Coders Info".
    fn coders_info(&mut self, blocks: &[Block]) {
        self.number(id::UNPACK_INFO);
        self.number(id::BLOCKS);
        self.number(blocks.len() as u64);
        self.0.push(NOT_EXTERNAL);
        for block in blocks {
            self.block(block);
        }
        self.number(id::UNPACKED_SIZES);
        for coder in blocks.iter().flat_map(|block| &block.coders) {
            self.number(coder.unpacked);
        }
        self.checksums(blocks.iter().map(|block| block.crc));
        self.number(id::END);
    }

    /// "Folder".
    fn block(&mut self, block: &Block) {
        self.number(block.coders.len() as u64);
        for coder in &block.coders {
            self.coder(coder);
        }
        for binding in &block.bindings {
            self.number(binding.input as u64);
            self.number(binding.coder as u64);
        }
        if block.packed.len() > 1 {
            for packed in &block.packed {
                self.number(packed.input as u64);
            }
        }
    }

    fn coder(&mut self, coder: &Coder) {
        let is_complex = coder.inputs != 1;
        let has_properties = !coder.properties.is_empty();
        let complex = if is_complex { coder_flag::IS_COMPLEX } else { 0 };
        let properties = if has_properties { coder_flag::HAS_PROPERTIES } else { 0 };
        self.0.push(coder.id.len() as u8 | complex | properties);
        self.0.extend(&coder.id);
        if is_complex {
            let outputs = 1;
            self.number(coder.inputs as u64);
            self.number(outputs);
        }
        if has_properties {
            self.sized(&coder.properties);
        }
    }

    /// "SubStreams Info".
    fn substreams_info(&mut self, blocks: &[Block], streams: &[Stream]) {
        self.number(id::SUBSTREAMS);
        if blocks.iter().any(|block| block.streams != 1) {
            self.number(id::STREAM_COUNTS);
            for block in blocks {
                self.number(block.streams as u64);
            }
        }
        if blocks.iter().any(|block| block.streams > 1) {
            self.number(id::SIZE);
        }
        let mut streams = streams.iter();
        let mut checksums = Vec::new();
        for block in blocks {
            for (number, stream) in streams.by_ref().take(block.streams).enumerate() {
                let is_last = number + 1 == block.streams;
                if !is_last {
                    self.number(stream.len);
                }
                if block.streams > 1 || block.crc.is_none() {
                    checksums.push(stream.crc);
                }
            }
        }
        self.checksums(checksums.into_iter());
        self.number(id::END);
    }

    /// "FilesInfo".
    fn files_info(&mut self, header: &Header) {
        let files = &header.files;
        let empties = files.iter().filter(|file| file.stream().is_none());
        self.number(id::FILES);
        self.number(files.len() as u64);
        self.flags(id::EMPTY_STREAM, files.iter().map(|file| file.stream().is_none()));
        self.flags(id::EMPTY_FILE, empties.clone().map(|file| matches!(file.body, Body::EmptyFile)));
        self.flags(id::ANTI, empties.map(|file| file.is_deletion));
        if files.iter().any(|file| !file.name.is_empty()) {
            let mut names = vec![NOT_EXTERNAL];
            for file in files {
                names.extend(file.name.iter().chain(&[0]).flat_map(|unit| unit.to_le_bytes()));
            }
            self.property(id::NAMES, &names);
        }
        self.values(id::CREATED, files, |file| file.created.map(u64::to_le_bytes));
        self.values(id::ACCESSED, files, |file| file.accessed.map(u64::to_le_bytes));
        self.values(id::MODIFIED, files, |file| file.modified.map(u64::to_le_bytes));
        self.values(id::START_POSITION, files, |file| file.start_position.map(u64::to_le_bytes));
        self.values(id::ATTRIBUTES, files, |file| file.attributes.map(u32::to_le_bytes));
        for property in &header.opaque {
            self.property(property.id, &property.data);
        }
        self.number(id::END);
    }

    fn flags(&mut self, id: u64, flags: impl Iterator<Item = bool> + Clone) {
        if flags.clone().any(|flag| flag) {
            self.property(id, &bits(flags));
        }
    }

    fn values<const LEN: usize>(&mut self, id: u64, files: &[File], value: impl Fn(&File) -> Option<[u8; LEN]>) {
        if files.iter().any(|file| value(file).is_some()) {
            let mut data = defined(files.iter().map(|file| value(file).is_some()));
            data.push(NOT_EXTERNAL);
            data.extend(files.iter().filter_map(value).flatten());
            self.property(id, &data);
        }
    }
}

fn bits(flags: impl Iterator<Item = bool>) -> Vec<u8> {
    let mut bytes = Vec::new();
    for (bit, flag) in flags.enumerate() {
        bytes.resize(bit / 8 + 1, 0);
        bytes[bit / 8] |= u8::from(flag) << (7 - bit % 8);
    }
    bytes
}

/// "AllAreDefined", and the bits if not all are.
fn defined(flags: impl Iterator<Item = bool> + Clone) -> Vec<u8> {
    if flags.clone().all(|flag| flag) { vec![ALL_DEFINED] } else { [vec![SOME_DEFINED], bits(flags)].concat() }
}

#[cfg(test)]
mod tests {
    use super::super::fields::Fields;
    use super::*;

    #[test]
    fn numbers_of_every_length_are_read_as_they_were_printed() {
        for value in (0..64).flat_map(|bit| [(1 << bit) - 1, 1 << bit]).chain([u64::MAX]) {
            let mut out = Out::default();
            out.number(value);
            let mut fields = Fields(&out.0);
            assert_eq!(fields.number(), Ok(value));
            assert!(fields.0.is_empty());
        }
        assert_eq!(Fields(&[0xc1, 0x03, 0x02]).number(), Ok(0x01_02_03));
    }
}

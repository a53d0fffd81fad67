//! Stored archives with what 7-Zip on Linux does not write, put together after `7zFormat.txt`.

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Checksums {
    #[default]
    EachFile,
    WholeBlock,
    None,
}

/// All content is in one block. The other fields are raw parts of the header.
#[derive(Clone, Default)]
pub struct Handmade {
    /// Name, attributes and content, which is not empty.
    pub files: Vec<(Vec<u16>, u32, Vec<u8>)>,
    pub checksums: Checksums,
    /// The name of a mark for deletion, which comes last.
    pub deletion: Option<&'static str>,
    pub archive_properties: Vec<u8>,
    pub file_properties: Vec<u8>,
    pub before_block: Vec<u8>,
    pub after_block: Vec<u8>,
    /// Puts the names into an additional stream.
    pub has_external_names: bool,
}

pub const ARCHIVE: u32 = 0x20;
/// One coder with an id of one byte, that of Copy.
const STORED: [u8; 3] = [1, 1, 0];

pub fn utf16(text: &str) -> Vec<u16> {
    text.encode_utf16().collect()
}

pub fn unix(mode: u32) -> u32 {
    mode << 16 | 0x8000
}

/// In its longest form.
fn number(value: usize) -> Vec<u8> {
    [&[0xff][..], &(value as u64).to_le_bytes()].concat()
}

fn property(id: u8, data: &[u8]) -> Vec<u8> {
    [&[id][..], &number(data.len()), data].concat()
}

fn crc(bytes: &[u8]) -> [u8; 4] {
    crc32fast::hash(bytes).to_le_bytes()
}

/// "PackInfo" and "Coders Info" for one stored block, without the end of the latter.
fn stored_block(offset: usize, len: usize) -> Vec<u8> {
    [&[6][..], &number(offset), &[1, 9], &number(len), &[0, 7, 0xb, 1, 0], &STORED, &[0xc], &number(len)].concat()
}

/// The start header, then the two parts.
pub fn sealed(packed: &[u8], header: &[u8]) -> Vec<u8> {
    let fields =
        [&(packed.len() as u64).to_le_bytes()[..], &(header.len() as u64).to_le_bytes(), &crc(header)].concat();
    [&b"7z\xbc\xaf\x27\x1c\0\x04"[..], &crc(&fields), &fields, packed, header].concat()
}

impl Handmade {
    pub fn of(files: &[(&str, u32, &[u8])]) -> Self {
        let files = files.iter().map(|(name, attributes, content)| (utf16(name), *attributes, content.to_vec()));
        Self { files: files.collect(), ..Self::default() }
    }

    pub fn two_files() -> Self {
        Self::of(&[("a", ARCHIVE, b"first content"), ("b", ARCHIVE, b"second content")])
    }

    pub fn bytes(&self) -> Vec<u8> {
        let content: Vec<u8> = self.files.iter().flat_map(|(.., content)| content.clone()).collect();
        let names = self.files.iter().map(|(name, ..)| name.clone()).chain(self.deletion.map(utf16));
        let names: Vec<u8> = names.flat_map(|name| name.into_iter().chain([0])).flat_map(u16::to_le_bytes).collect();
        let mut packed = [&self.before_block[..], &content, &self.after_block].concat();
        let mut header = vec![1];
        if !self.archive_properties.is_empty() {
            header.extend([&[2][..], &self.archive_properties, &[0]].concat());
        }
        if self.has_external_names {
            header.extend([&[3][..], &stored_block(packed.len(), names.len()), &[0, 0]].concat());
            packed.extend(&names);
        }
        header.extend(self.main_streams(&content));
        header.extend(self.files_info(&names));
        header.push(0);
        sealed(&packed, &header)
    }

    fn main_streams(&self, content: &[u8]) -> Vec<u8> {
        let mut out = [&[4][..], &stored_block(self.before_block.len(), content.len())].concat();
        if self.checksums == Checksums::WholeBlock {
            out.extend([&[0xa, 1][..], &crc(content)].concat());
        }
        out.extend([&[0, 8, 0xd][..], &number(self.files.len()), &[9]].concat());
        out.extend(self.files[..self.files.len() - 1].iter().flat_map(|(.., content)| number(content.len())));
        if self.checksums == Checksums::EachFile {
            out.extend([0xa, 1]);
            out.extend(self.files.iter().flat_map(|(.., content)| crc(content)));
        }
        out.extend([0, 0]);
        out
    }

    fn files_info(&self, names: &[u8]) -> Vec<u8> {
        let mut out = [&[5][..], &number(self.files.len() + self.deletion.iter().len())].concat();
        if self.deletion.is_some() {
            out.extend(property(0xe, &[0x80 >> self.files.len()]));
            out.extend(property(0xf, &[0x80]));
            out.extend(property(0x10, &[0x80]));
        }
        out.extend(property(0x11, &if self.has_external_names { vec![1, 0] } else { [&[0], names].concat() }));
        let attributes = self.files.iter().map(|(_, attributes, _)| *attributes).chain(self.deletion.map(|_| 0));
        out.extend(property(
            0x15,
            &[1, 0].into_iter().chain(attributes.flat_map(u32::to_le_bytes)).collect::<Vec<_>>(),
        ));
        out.extend(&self.file_properties);
        out.push(0);
        out
    }
}

/// A relative symlink as Windows keeps it, after [MS-FSCC] 2.1.2.4.
pub fn reparse_point(target: &str) -> Vec<u8> {
    let name: Vec<u8> = target.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let len = name.len() as u16;
    let fields = [12 + 2 * len, 0, len, len, 0, len, 1, 0].map(u16::to_le_bytes);
    [&0xa000_000c_u32.to_le_bytes()[..], fields.as_flattened(), &name, &name].concat()
}

/// The first kilobyte of a 64-bit Windows program with one section, after Microsoft's "PE Format".
pub fn windows_program(section_end: u32, signature_len: u32) -> Vec<u8> {
    let mut program = vec![0; 1024];
    let mut put = |at: usize, bytes: &[u8]| program[at..at + bytes.len()].copy_from_slice(bytes);
    let optional = 0x80 + 24;
    put(0, b"MZ");
    put(0x3c, &[0x80]);
    put(0x80, b"PE\0\0\x64\x86\x01\0");
    put(0x80 + 20, &[240]);
    put(optional, &[0x0b, 0x02]);
    put(optional + 108, &[16]);
    put(optional + 148, &signature_len.to_le_bytes());
    put(optional + 240 + 16, &(section_end - 512).to_le_bytes());
    put(optional + 240 + 20, &512_u32.to_le_bytes());
    program
}

/// Bytes in which every branch filter finds something to change.
pub fn machine_code(len: usize) -> Vec<u8> {
    let calls: [&[u8]; 5] = [
        &[0xe8, 0x10, 0x20, 0, 0, 0x90, 0x90, 0x90],
        &[0x10, 0, 0, 0xeb, 0x10, 0, 0, 0x94],
        &[0x48, 0, 0x10, 1, 0x40, 0, 0, 0x10],
        &[0x10, 0xf0, 0x10, 0xf8, 0xef, 0x10, 0x20, 0],
        &crate::support::noise(1, 64),
    ];
    calls.concat().into_iter().cycle().take(len).collect()
}

//! An image for the conformance suite. Its tables are not compressed, so that a changed byte changes a field.

use std::collections::BTreeMap;
use std::io::Write;

use super::image::{METADATA_IS_STORED, METADATA_LEN};
use super::inode::{FILE, FOLDER, NONE, UNSTORED_BYTES};
use super::superblock::{self as at, MAGIC};

const BLOCK_LOG: u64 = 12;
const ZLIB: u64 = 1;
/// A shorter file goes into the fragment block.
const OWN_BLOCKS_FROM: usize = 500;

#[derive(Default)]
struct Node<'a> {
    content: Option<&'a [u8]>,
    children: BTreeMap<&'a str, Node<'a>>,
}

#[derive(Default)]
struct Builder {
    image: Vec<u8>,
    fragment: Vec<u8>,
    inodes: Vec<u8>,
    listings: Vec<u8>,
}

/// Appends numbers, each of its width in bytes.
fn put(bytes: &mut Vec<u8>, fields: &[(u64, usize)]) {
    for (number, width) in fields {
        bytes.extend(&number.to_le_bytes()[..*width]);
    }
}

/// The block and the offset at which the next record of a table will lie.
fn end_of(table: &[u8]) -> (u64, u64) {
    ((table.len() / METADATA_LEN * (METADATA_LEN + 2)) as u64, (table.len() % METADATA_LEN) as u64)
}

/// Says how long the block became.
fn append_block(image: &mut Vec<u8>, content: &[u8]) -> u64 {
    let before = image.len();
    let mut encoder = flate2::write::ZlibEncoder::new(&mut *image, flate2::Compression::fast());
    encoder.write_all(content).unwrap();
    (encoder.finish().unwrap().len() - before) as u64
}

/// Says where the table begins.
fn append_table(image: &mut Vec<u8>, table: &[u8]) -> u64 {
    let start = image.len() as u64;
    for block in table.chunks(METADATA_LEN) {
        image.extend((block.len() as u16 | METADATA_IS_STORED).to_le_bytes());
        image.extend(block);
    }
    start
}

fn append_lookup_table(image: &mut Vec<u8>, table: &[u8]) -> u64 {
    let block = append_table(image, table);
    put(image, &[(block, 8)]);
    image.len() as u64 - 8
}

impl Builder {
    /// Gives the type of the inode, and where it lies.
    fn add(&mut self, node: &Node) -> (u16, (u64, u64)) {
        let (kind, fields) = match node.content {
            Some(content) => (FILE, self.file_fields(content)),
            None => (FOLDER, self.folder_fields(node)),
        };
        let place = end_of(&self.inodes);
        put(&mut self.inodes, &[(kind.into(), 2), (0o755, 2), (0, 2), (0, 2), (1_600_000_000, 4), (1, 4)]);
        put(&mut self.inodes, &fields);
        (kind, place)
    }

    fn file_fields(&mut self, content: &[u8]) -> Vec<(u64, usize)> {
        let size = (content.len() as u64, 4);
        if content.len() < OWN_BLOCKS_FROM {
            let offset = self.fragment.len() as u64;
            self.fragment.extend(content);
            return vec![(0, 4), (0, 4), (offset, 4), size];
        }
        let mut fields = vec![(self.image.len() as u64, 4), (NONE.into(), 4), (0, 4), size];
        for block in content.chunks(1 << BLOCK_LOG) {
            fields.push((append_block(&mut self.image, block), 4));
        }
        fields
    }

    fn folder_fields(&mut self, folder: &Node) -> Vec<(u64, usize)> {
        let mut listing = Vec::new();
        for (name, child) in &folder.children {
            let (kind, (block, offset)) = self.add(child);
            put(&mut listing, &[(0, 4), (block, 4), (1, 4)]);
            put(&mut listing, &[(offset, 2), (0, 2), (kind.into(), 2), (name.len() as u64 - 1, 2)]);
            listing.extend(name.bytes());
        }
        let (block, offset) = end_of(&self.listings);
        self.listings.extend(&listing);
        vec![(block, 4), (2, 4), (listing.len() as u64 + u64::from(UNSTORED_BYTES), 2), (offset, 2), (1, 4)]
    }
}

pub fn image(files: &[(String, Vec<u8>)]) -> Vec<u8> {
    let mut root = Node::default();
    for (path, content) in files {
        let names = path.split('/').filter(|name| !name.is_empty());
        names.fold(&mut root, |node, name| node.children.entry(name).or_default()).content = Some(content);
    }
    let mut builder = Builder { image: MAGIC.to_vec(), ..Builder::default() };
    builder.image.resize(at::LEN, 0);
    let (_, (root_block, root_offset)) = builder.add(&root);
    let Builder { mut image, fragment, inodes, listings } = builder;
    let mut fragments = Vec::new();
    put(&mut fragments, &[(image.len() as u64, 8), (append_block(&mut image, &fragment), 4), (0, 4)]);
    let fields = [
        (at::BLOCK_LEN, 1 << BLOCK_LOG, 4),
        (at::FRAGMENT_COUNT, 1, 4),
        (at::COMPRESSION, ZLIB, 2),
        (at::BLOCK_LOG, BLOCK_LOG, 2),
        (at::ID_COUNT, 1, 2),
        (at::MAJOR_VERSION, 4, 2),
        (at::ROOT, root_block << 16 | root_offset, 8),
        (at::INODE_TABLE, append_table(&mut image, &inodes), 8),
        (at::FOLDER_TABLE, append_table(&mut image, &listings), 8),
        (at::FRAGMENT_TABLE, append_lookup_table(&mut image, &fragments), 8),
        (at::ID_TABLE, append_lookup_table(&mut image, &[0; 4]), 8),
        (at::BYTES_USED, image.len() as u64, 8),
    ];
    for (offset, number, width) in fields {
        image[offset..offset + width].copy_from_slice(&number.to_le_bytes()[..width]);
    }
    image
}

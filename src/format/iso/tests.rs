//! Images that no program writes: the samples, with one thing changed.

use super::fields::Fields;
use super::samples::{self, Extension, put};
use super::udf::sample::{self, BLOCK, Map, numbers, seal};
use super::*;
use crate::model::entry::Method;
use crate::model::error::{Damage, Error};
use crate::testing::noise;

const FILE_IDENTIFIER: u16 = 257;
const ALLOCATION_EXTENT: u16 = 258;
const FILE_ENTRY: u16 = 266;

fn files() -> Vec<(String, Vec<u8>)> {
    vec![("d/é.bin".into(), noise(1, 700))]
}

fn open_bytes(image: Vec<u8>) -> Result<Opened> {
    open(&Input::from_memory(image), &OpenOptions::default(), &Control::default())
}

/// The paths, and the problems.
fn listing(image: Vec<u8>) -> (Vec<String>, Vec<Error>) {
    let opened = open_bytes(image).unwrap();
    (opened.index.unwrap().iter().map(|entry| entry.path.to_string()).collect(), opened.findings.problems)
}

fn find(image: &[u8], bytes: &[u8]) -> usize {
    memchr::memmem::find(image, bytes).unwrap()
}

/// The first block that begins with such a descriptor.
fn block_with(image: &[u8], is_it: impl Fn(&[u8]) -> bool) -> usize {
    image.chunks(BLOCK).position(is_it).unwrap() * BLOCK
}

/// Changes a descriptor, and makes its checksums agree.
fn change(image: &mut [u8], start: usize, offset: usize, value: &[u8]) {
    let mut descriptor = image[start..][..16 + usize::from(image.u16_at(start + 10))].to_vec();
    put(&mut descriptor, offset, value);
    put(image, start, seal(descriptor, image.u16_at(start), image.u32_at(start + 12) as usize));
}

#[test]
fn loops_in_iso_9660_are_refused() {
    let sound = samples::iso(&files(), Extension::RockRidge).unwrap();
    let continuation = find(&sound, b"CE\x1c\x01");

    let mut image = sound.clone();
    let root = sound.u32_at(descriptors::SYSTEM_AREA + 158);
    put(&mut image, continuation - 32, root.to_le_bytes());
    assert_eq!(open_bytes(image).err(), Some(Damage::Loop.into()));

    let mut image = sound.clone();
    let area = sound.u32_at(continuation + 4) as usize * descriptors::SECTOR;
    put(&mut image, area, &sound[continuation..][..28]);
    put(&mut image, area + 20, numbers([28]));
    put(&mut image, continuation + 20, numbers([28]));
    assert_eq!(open_bytes(image).err(), Some(Damage::Loop.into()));
}

#[test]
fn a_damaged_rock_ridge_entry_costs_only_its_own_file() {
    let mut image = samples::iso(&[("a".into(), vec![1]), ("b".into(), vec![2])], Extension::RockRidge).unwrap();
    let after_name = find(&image, b"NM\x06\x01\0a") + 6;
    image[after_name + 2] = 1;
    assert_eq!(listing(image), (vec!["b".into()], vec![Error::from(Damage::Header).about("a")]));
}

#[test]
fn a_folder_is_listed_whole_if_one_of_its_two_lengths_is_too_small() {
    let sound = samples::iso(&files(), Extension::RockRidge).unwrap();
    let in_descriptor = descriptors::SYSTEM_AREA + 156;
    for record in [in_descriptor, sound.u32_at(in_descriptor + 2) as usize * descriptors::SECTOR] {
        let mut image = sound.clone();
        put(&mut image, record + 10, numbers([sound[record].into()]));
        assert_eq!(listing(image), listing(sound.clone()));
    }
}

#[test]
fn loops_in_udf_are_refused() {
    let sound = sample::image(&files(), Map::Metadata);

    let mut image = sound.clone();
    let parent = block_with(&image, |block| block.u16_at(0) == FILE_IDENTIFIER);
    change(&mut image, parent + 40, 20, &sound[parent + 20..][..16]);
    assert_eq!(open_bytes(image).err(), Some(Damage::Loop.into()));

    let mut image = sound.clone();
    let continuation = block_with(&image, |block| block.u16_at(0) == ALLOCATION_EXTENT);
    change(&mut image, continuation, 24, &numbers([(3 << 30) | BLOCK, sound.u32_at(continuation + 12) as usize, 1]));
    assert_eq!(open_bytes(image).err(), Some(Damage::Loop.into()));
}

#[test]
fn the_copies_of_udf_tables_stand_in_for_damaged_ones() {
    let mut image = sample::image(&files(), Map::Metadata);
    let metadata_file = block_with(&image, |block| block.u16_at(0) == FILE_ENTRY && block[27] == 250);
    for start in [256 * BLOCK, sample::MAIN_SEQUENCE * BLOCK, metadata_file] {
        image[start + 21] ^= 1;
    }
    assert_eq!(listing(image), (vec!["d".into(), "d/é.bin".into()], vec![]));
}

#[test]
fn a_damaged_file_entry_is_a_problem_that_names_its_file() {
    for map in Map::ALL {
        let mut image = sample::image(&files(), map);
        let entry = block_with(&image, |block| block.u16_at(0) == FILE_ENTRY && block[27] == 5);
        image[entry + 56] ^= 1;
        let problem = Error::from(Damage::Header).about("d/é.bin");
        assert_eq!(listing(image), (vec!["d".into()], vec![problem]), "{map:?}");
    }
}

#[test]
fn an_extent_that_is_not_recorded_is_a_hole() {
    let mut image = sample::image(&files(), Map::Virtual);
    let continuation = block_with(&image, |block| block.u16_at(0) == ALLOCATION_EXTENT);
    change(&mut image, continuation, 24, &numbers([(2 << 30) | BLOCK, 0]));
    let input = Input::from_memory(image);
    let control = Control::default();
    let (tree, _) = choice::read(&Image::new(&input, &control)).unwrap();
    assert_eq!(tree.entries[1].method, Method::Sparse);
    let content = tree.contents[1].within(&input).bytes(0, usize::MAX, &control).unwrap();
    assert_eq!(content, [&[0; BLOCK], &files()[0].1[BLOCK..]].concat());
}

//! Damaged files and rare layouts. `tests/pictures.rs` has those that other programs write.

use mozjpeg_rs::{Encoder, Preset};

use super::failure::Failure;
use super::{has_location, jpeg, reduce};
use crate::model::picture::{Location, Reduction, Unreduced};
use crate::runtime::progress::Control;
use crate::testing::{noise, photo};

const BEST: Reduction = Reduction { long_side: 1000, quality: 100 };

/// Sequential and progressive, and one with restart markers.
fn layouts() -> [Vec<u8>; 3] {
    let pixels = image::load_from_memory(&photo(1, 45, 35)).unwrap().into_rgb8();
    let plain = || Encoder::new(Preset::BaselineFastest).quality(90);
    [plain(), Encoder::new(Preset::ProgressiveSmallest), plain().restart_interval(1)]
        .map(|encoder| encoder.encode_rgb(&pixels, 45, 35).unwrap())
}

/// Unlike [`reduce`], this lets a panic through.
fn copy_of(file: &[u8]) -> Result<Vec<u8>, Failure> {
    jpeg::reduce(file, BEST, Location::Keep, &Control::default())
}

#[test]
fn the_decoder_agrees_with_another() {
    let brightness = |file: &[u8]| image::load_from_memory(file).unwrap().into_luma8().into_raw();
    for file in layouts() {
        let pairs = brightness(&file).into_iter().zip(brightness(&copy_of(&file).unwrap()));
        assert!(pairs.map(|(theirs, ours)| theirs.abs_diff(ours)).max().unwrap() <= 3);
    }
}

#[test]
fn a_jpeg_that_is_cut_anywhere_gets_no_copy_even_with_a_new_end() {
    for file in layouts() {
        for len in 0..file.len() - 2 {
            assert!(copy_of(&file[..len]).is_err(), "{len}");
            assert!(copy_of(&[&file[..len], b"\xff\xd9"].concat()).is_err(), "{len}");
        }
    }
}

#[test]
fn no_changed_byte_causes_a_panic() {
    for file in layouts() {
        let mut refused = 0;
        for (at, change) in noise(7, file.len()).into_iter().enumerate() {
            let mut changed = file.clone();
            changed[at] ^= change;
            has_location(&changed);
            refused += usize::from(copy_of(&changed).is_err());
        }
        assert!(refused > file.len() / 10);
    }
}

#[test]
fn a_cancelled_job_is_not_taken_for_damage() {
    let control = Control::default();
    assert_eq!(reduce(&layouts()[0], BEST, Location::Remove, &control), Ok(Err(Unreduced::NotSmaller)));
    control.cancel();
    assert!(reduce(&layouts()[0], BEST, Location::Remove, &control).is_err());
}

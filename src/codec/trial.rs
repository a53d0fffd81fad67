//! For the tests of decoders that use several threads.

use std::io::Read;

use super::{Codec, Decoder, Lookahead};
use crate::model::error::{Error, Result};

/// The content as far as it goes, and how it ends.
pub type Outcome = (Vec<u8>, Result<()>);

pub fn decoded(codec: &dyn Codec, threads: usize, packed: &[u8]) -> Outcome {
    // An odd size puts the ends of reads inside marks and headers.
    let mut decoder = Decoder::on_threads(codec, threads, Lookahead::with_capacity(4099, packed));
    let mut content = Vec::new();
    let ending = decoder.read_to_end(&mut content).map(drop).map_err(Error::from);
    (content, ending)
}

/// Several threads must give just what one does.
#[track_caller]
pub fn assert_alike(codec: &dyn Codec, packed: &[u8]) -> Outcome {
    let by_one = decoded(codec, 1, packed);
    let by_several = decoded(codec, 3, packed);
    assert_eq!((by_several.0.len(), &by_several.1), (by_one.0.len(), &by_one.1));
    assert!(by_several.0 == by_one.0);
    by_one
}

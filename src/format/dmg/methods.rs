//! Apple's ways to compress a block whose decoded size is known: a chunk of an image, or a block of a file.

use std::cell::RefCell;
use std::io::Read;

use flate2::{Decompress, FlushDecompress, Status};
use lzfse_rust::LzfseRingDecoder;

use crate::codec::{Bzip2, Codec, Decoder, Lookahead, Xz};
use crate::model::entry::Method;
use crate::model::error::{Damage, Result};
use crate::runtime::progress::Control;

/// Bytes that a slow decoder gives between two looks at whether the job is cancelled.
const STEP: usize = 256 << 10;
const LZVN_END: [u8; 8] = [6, 0, 0, 0, 0, 0, 0, 0];
const ZLIB_HEADER: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Packing {
    Stored,
    Adc,
    Zlib,
    Bzip2,
    Lzvn,
    Lzfse,
    Xz,
}

impl Packing {
    pub fn method(self) -> Method {
        match self {
            Self::Stored => Method::Stored,
            Self::Adc => Method::Named(&"ADC"),
            Self::Zlib => Method::Named(&"Deflate"),
            Self::Bzip2 => Method::Named(&"bzip2"),
            Self::Lzvn => Method::Named(&"LZVN"),
            Self::Lzfse => Method::Named(&"LZFSE"),
            Self::Xz => Method::Named(&"LZMA2"),
        }
    }

    /// Fails unless `packed` gives exactly `len` bytes.
    pub fn decode(self, packed: Vec<u8>, len: usize, control: &Control) -> Result<Vec<u8>> {
        let decoded = match self {
            Self::Stored => packed,
            Self::Adc => adc(&packed, len).ok_or(Damage::Data)?,
            Self::Zlib => zlib(&packed, len)?,
            Self::Bzip2 => stream(&Bzip2, &packed, len, control)?,
            Self::Lzvn => lzvn(&packed, len)?,
            Self::Lzfse => lzfse(&packed, len)?,
            Self::Xz => stream(&Xz, &packed, len, control)?,
        };
        if decoded.len() == len { Ok(decoded) } else { Err(Damage::Data.into()) }
    }
}

fn zlib(packed: &[u8], len: usize) -> Result<Vec<u8>> {
    let mut decoded = vec![0; len];
    if libdeflater::Decompressor::new().zlib_decompress(packed, &mut decoded) == Ok(len) {
        return Ok(decoded);
    }
    // macOS leaves the Adler-32 off some compressed files. The deflate data then ends with the block.
    let deflate = packed.get(ZLIB_HEADER..).ok_or(Damage::Data)?;
    let mut inflater = Decompress::new(false);
    let status = inflater.decompress(deflate, &mut decoded, FlushDecompress::Finish);
    if !matches!(status, Ok(Status::StreamEnd)) || inflater.total_out() != len as u64 {
        return Err(Damage::Data.into());
    }
    if inflater.total_in() == deflate.len() as u64 { Ok(decoded) } else { Err(Damage::Checksum.into()) }
}

fn stream(codec: &dyn Codec, packed: &[u8], len: usize, control: &Control) -> Result<Vec<u8>> {
    let mut decoder = Decoder::new(codec, Lookahead::new(packed));
    let mut decoded = vec![0; len];
    for step in decoded.chunks_mut(STEP) {
        control.checkpoint()?;
        decoder.read_exact(step)?;
    }
    if decoder.read(&mut [0])? == 0 { Ok(decoded) } else { Err(Damage::Data.into()) }
}

fn lzfse(packed: &[u8], len: usize) -> Result<Vec<u8>> {
    thread_local! {
        /// Its buffers are larger than a file's block. It is put back only after a sound block.
        static SPARE: RefCell<Option<LzfseRingDecoder>> = const { RefCell::new(None) };
    }
    let mut decoder = SPARE.take().unwrap_or_default();
    let mut decoded = vec![0; len];
    let (_, given) = decoder.decode(&mut &packed[..], &mut &mut decoded[..]).map_err(|_| Damage::Data)?;
    SPARE.set(Some(decoder));
    decoded.truncate(given as usize);
    Ok(decoded)
}

/// LZVN is one of the kinds of block in LZFSE, so it is framed as that, with an end mark of the exact length.
fn lzvn(packed: &[u8], len: usize) -> Result<Vec<u8>> {
    let end = packed.iter().rposition(|byte| *byte != 0).filter(|at| packed[*at] == LZVN_END[0]);
    let payload = &packed[..end.ok_or(Damage::Data)?];
    let sizes = [len, payload.len() + LZVN_END.len()].map(|size| (size as u32).to_le_bytes());
    lzfse(&[b"bvxn", sizes.as_flattened(), payload, &LZVN_END, b"bvx$"].concat(), len)
}

/// Apple Data Compression. The top bits of a code say whether literals follow, or a distance of two bytes or of one.
fn adc(mut packed: &[u8], len: usize) -> Option<Vec<u8>> {
    let mut decoded = Vec::with_capacity(len);
    while decoded.len() < len {
        let code = usize::from(*packed.split_off_first()?);
        let (count, high) = match code {
            0x80.. => {
                decoded.extend_from_slice(packed.split_off(..code - 0x7f)?);
                continue;
            }
            0x40.. => ((code & 0x3f) + 4, usize::from(*packed.split_off_first()?)),
            _ => ((code >> 2) + 3, code & 3),
        };
        let distance = (high << 8 | usize::from(*packed.split_off_first()?)) + 1;
        let start = decoded.len().checked_sub(distance)?;
        for at in start..start + count {
            decoded.push(decoded[at]);
        }
    }
    Some(decoded)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decode(packing: Packing, packed: &[u8], len: usize) -> Result<Vec<u8>> {
        packing.decode(packed.into(), len, &Control::default())
    }

    #[test]
    fn adc_has_literals_and_two_kinds_of_match_that_may_overlap() {
        let packed = [0x82, b'a', b'b', b'c', 0x04, 0x01, 0x41, 0x00, 0x06];
        assert_eq!(decode(Packing::Adc, &packed, 12).unwrap(), b"abcbcbcabcbc");
        assert_eq!(decode(Packing::Adc, &packed, 11), Err(Damage::Data.into()));
        assert_eq!(decode(Packing::Adc, &packed, 13), Err(Damage::Data.into()));
        assert_eq!(decode(Packing::Adc, &[0x80, b'a', 0x00, 0x01], 4), Err(Damage::Data.into()));
    }

    #[test]
    fn zlib_may_lack_its_checksum_but_not_have_a_wrong_one() {
        let mut packed = super::super::samples::pack(Packing::Zlib, b"some text");
        assert_eq!(decode(Packing::Zlib, &packed[..packed.len() - 4], 9).unwrap(), b"some text");
        *packed.last_mut().unwrap() ^= 1;
        assert_eq!(decode(Packing::Zlib, &packed, 9), Err(Damage::Checksum.into()));
    }

    #[test]
    fn no_block_gives_more_or_less_than_its_size() {
        let text = crate::testing::prose(1, 1000);
        for packing in [Packing::Zlib, Packing::Bzip2, Packing::Lzvn, Packing::Lzfse, Packing::Xz] {
            let packed = super::super::samples::pack(packing, &text);
            assert!(decode(packing, &packed, 999).is_err() && decode(packing, &packed, 1001).is_err(), "{packing:?}");
            assert_eq!(decode(packing, &packed, 1000).unwrap(), text, "{packing:?}");
        }
    }
}

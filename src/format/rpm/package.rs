//! Divides a package into its parts, and holds the header to its digests.

use super::header::{Header, signature_tag, tag};
use super::payload::{Payload, Seal};
use crate::codec::{self, Codec};
use crate::disk::Input;
use crate::format::digest::{Algorithm, Digest};
use crate::model::error::{Damage, Result};
use crate::model::unreadable::Feature;
use crate::runtime::progress::Control;

// "Lead format".
pub const MAGIC: &[u8] = b"\xed\xab\xee\xdb";
pub const LEAD_LEN: usize = 96;
const MAJOR_VERSION: usize = 4;
/// "Signature": it is padded to a multiple of this.
pub const SIGNATURE_ALIGNMENT: usize = 8;

/// What a package requires of rpm if its payload has padding that a cpio does not.
const ALIGNED_PAYLOAD: &[u8] = b"rpmlib(PayloadAlignment)";
/// The start of every cpio that rpm writes.
const CPIO_MARK: &[u8] = b"07070";

pub struct Package {
    pub header: Header,
    pub payload: Payload,
}

impl Package {
    pub fn read(input: &Input, control: &Control) -> Result<Self> {
        let mut lead = [0; LEAD_LEN];
        input.read_exact_at(&mut lead, 0, control)?;
        // Packages of version 6 say 4 here.
        if !matches!(lead[MAJOR_VERSION], 3 | 4) {
            return Err(Feature::Version { format: "rpm", version: lead[MAJOR_VERSION].to_string() }.into());
        }
        let signature = Header::read(input, LEAD_LEN as u64, control)?;
        let header_start = (LEAD_LEN + signature.bytes.len().next_multiple_of(SIGNATURE_ALIGNMENT)) as u64;
        let header = Header::read(input, header_start, control)?;
        check_header(&signature, &header)?;
        refuse_other_payloads(&header)?;
        let start = header_start + header.bytes.len() as u64;
        let codec = codec_of(&input.bytes(start, codec::layers::HEAD, control)?, &header)?;
        let seal = seal_of(&signature, &header, header_start..start)?;
        Ok(Self { header, payload: Payload { input: input.clone(), start, codec, seal } })
    }
}

fn check_header(signature: &Header, header: &Header) -> Result<()> {
    let digests = [(signature_tag::HEADER_SHA_256, Algorithm::Sha256), (signature_tag::HEADER_SHA_1, Algorithm::Sha1)];
    for (tag, algorithm) in digests {
        if let Some(digest) = signature.string(tag)?.and_then(|digits| Digest::from_hex(algorithm, digits)) {
            return digest.check(&header.bytes).map_err(|_| Damage::Index.into());
        }
    }
    Ok(())
}

fn refuse_other_payloads(header: &Header) -> Result<()> {
    // Such as `drpm`, the difference from another package.
    if let Some(name) = header.string(tag::PAYLOAD_FORMAT)?.filter(|name| *name != b"cpio") {
        return Err(unsupported(name).into());
    }
    if header.strings(tag::REQUIREMENTS)?.contains(&ALIGNED_PAYLOAD) {
        return Err(Feature::LaterVersion { format: "rpm" }.into());
    }
    Ok(())
}

fn unsupported(name: &[u8]) -> Feature {
    Feature::MethodOf { format: "rpm", name: String::from_utf8_lossy(name).chars().take(32).collect() }
}

/// The bytes come first, since the header names no codec both for gzip and for none.
fn codec_of(head: &[u8], header: &Header) -> Result<Option<&'static dyn Codec>> {
    if head.starts_with(CPIO_MARK) {
        return Ok(None);
    }
    let name = header.string(tag::PAYLOAD_CODEC)?.unwrap_or(b"gzip");
    let codec = codec::by_mark(head).or_else(|| codec::by_extension(&String::from_utf8_lossy(name)));
    Ok(Some(codec.ok_or_else(|| unsupported(name))?))
}

/// The digest that rpm has written since version 4.14, or else the older one.
fn seal_of(signature: &Header, header: &Header, header_place: std::ops::Range<u64>) -> Result<Option<Seal>> {
    let mut digests = Vec::new();
    if let Some(algorithm) = header.algorithm(tag::PAYLOAD_DIGEST_ALGORITHM, Algorithm::Sha256)? {
        // The second lets a payload be stored without its compression.
        for tag in [tag::PAYLOAD_DIGEST, tag::DECODED_PAYLOAD_DIGEST] {
            digests.extend(header.string(tag)?.and_then(|digits| Digest::from_hex(algorithm, digits)));
        }
    }
    if let Some(first) = digests.first() {
        return Ok(Some(Seal { algorithm: first.algorithm, digests, start: header_place.end }));
    }
    let algorithm = Algorithm::Md5;
    Ok(signature.binary(signature_tag::HEADER_AND_PAYLOAD_MD5)?.map(|value| Seal {
        algorithm,
        digests: vec![Digest { algorithm, value: value.into() }],
        start: header_place.start,
    }))
}

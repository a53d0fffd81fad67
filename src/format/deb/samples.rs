//! Packages for the conformance suite.

use std::io::Write;

use crate::format::ar::{members::MAGIC, samples::append};
use crate::format::container::Container;
use crate::format::tar::TarContainer;

/// One with gzip around its tars, and one with nothing.
pub fn all(files: &[(String, Vec<u8>)]) -> Vec<Vec<u8>> {
    let build = |extension: &str, pack: fn(&[u8]) -> Vec<u8>| {
        let mut package = MAGIC.to_vec();
        append(&mut package, "debian-binary", b"2.0\n");
        append(&mut package, &format!("control.tar{extension}"), &pack(&TarContainer.samples(&[])[0]));
        append(&mut package, &format!("data.tar{extension}"), &pack(&TarContainer.samples(files)[0]));
        package
    };
    vec![build(".gz", gzip), build("", <[u8]>::to_vec)]
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

//! Zips that other programs wrote, and what other programs make of ours.
#![cfg(unix)]

mod documents;
mod editing;
mod random_edits;
mod reading;
mod records;

use crate::support::{Ran, Sandbox, finish};

/// Runs Python with `zipfile` at hand.
#[track_caller]
fn python(sandbox: &Sandbox, code: &str) -> Ran {
    let code = format!("import struct, zipfile, zlib\nfrom zipfile import ZipFile, ZipInfo\n{code}");
    finish(sandbox.command("python3").args(["-W", "ignore", "-c", &code])).exits(0)
}

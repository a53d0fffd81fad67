//! The program as users run it, with other archivers as the judges. One binary, so it is linked once.
#![allow(clippy::unwrap_used, reason = "helpers of tests may panic as tests do")]
#![allow(clippy::disallowed_methods, reason = "tests make and remove their own files")]

#[cfg(unix)]
mod account;
#[cfg(unix)]
mod ar;
#[cfg(target_os = "linux")]
mod cab;
mod changing;
mod command_line;
#[cfg(target_os = "linux")]
mod cost;
#[cfg(target_os = "linux")]
mod cpio;
mod craft;
mod damage;
#[cfg(unix)]
mod deb;
#[cfg(target_os = "linux")]
mod desktop;
#[cfg(unix)]
mod dmg;
mod estimate;
mod fit;
mod framing;
#[cfg(unix)]
mod gate;
mod guards;
mod interop;
#[cfg(target_os = "linux")]
mod iso;
#[cfg(target_os = "linux")]
mod lha;
mod likeness;
#[cfg(target_os = "linux")]
mod msi;
mod names;
mod passwords;
#[cfg(target_os = "linux")]
mod pictures;
#[cfg(target_os = "linux")]
mod privacy;
mod rar;
mod reading;
mod round_trip;
#[cfg(unix)]
mod rpm;
mod scale;
#[cfg(target_os = "linux")]
mod sets;
mod sevenz;
mod source_tree;
#[cfg(unix)]
mod squashfs;
mod streams;
mod support;
#[cfg(target_os = "linux")]
mod tar_archives;
#[cfg(target_os = "linux")]
mod tar_edits;
#[cfg(target_os = "linux")]
mod tar_random_edits;
#[cfg(target_os = "linux")]
mod tar_support;
#[path = "../src/testing.rs"]
mod testing;
#[cfg(target_os = "linux")]
mod tnef;
#[cfg(target_os = "linux")]
mod trash;
mod writing;
#[cfg(unix)]
mod xar;
mod zip_archives;

//! Entry points for the targets in `.fuzz/`. They exist only in the build that `.fuzz/run` makes.

use std::io::{BufRead, Read};
use std::sync::Arc;

use crate::codec::drain;
use crate::disk::{Input, names};
use crate::ops::{Origin, list, relations};
use crate::runtime::progress::Control;
use crate::runtime::task::{Nobody, Task};

/// Opens, lists and reads `bytes` as a file of this name. Any error is fine; a panic or a hang is not.
pub fn archive(name: &str, bytes: Vec<u8>) {
    let task = Task::new(Control::default(), 1, Arc::new(Nobody));
    let Ok(archive) = Origin::Bytes(name.into(), Input::from_memory(bytes)).open(None, &task) else { return };
    // A small archive may hold gigabytes, which is slow but no fault.
    let visit = |_, _: &_, content: &mut dyn BufRead| match drain(&mut content.take(1 << 20)) {
        Ok(0x10_0000) => Err(crate::model::error::Cause::Enough.into()),
        _ => Ok(()),
    };
    if archive.read(&task, 1, &|_, _| true, &visit).is_ok()
        && let Ok(listing) = list::run(&archive, &task, &|_| {})
    {
        listing.visible(crate::ops::list::Companions::Hidden);
        relations::Links::of(&listing.entries, archive.format());
    }
}

/// Whatever the bytes, the name that comes of them must suit Windows and be safe to show.
pub fn name(bytes: &[u8]) {
    let text = crate::model::encoding::decode_text(bytes);
    let _ = crate::text::parse_size(&text);
    assert!(!crate::text::escaped(&text).contains(char::is_control));
    let _ = crate::disk::part_names::PartName::of(text.as_ref());
    for part in crate::model::entry::parts(&text) {
        let fitted = names::fit(part, names::Strictness::Strictest);
        assert!(names::windows_objection(&fitted).is_none() && names::numbered_file(&fitted, 22).len() <= 255);
    }
}

/// Makes a copy of `bytes` if they are a picture, and reads its metadata in any case.
pub fn picture(bytes: &[u8]) {
    use crate::model::picture::{Location, Reduction};
    crate::picture::has_location(bytes);
    let head = |len: usize| bytes[..len.min(bytes.len())].to_vec();
    // A small file may hold many pixels, which is slow but no fault.
    if let Some(Ok(header)) = crate::picture::recognise("", bytes.len() as u64, head)
        && header.size.pixels() < 100_000
    {
        let location = if bytes.len().is_multiple_of(2) { Location::Keep } else { Location::Remove };
        let _ = crate::picture::reduce(bytes, Reduction { long_side: 24, quality: 50 }, location, &Control::default());
    }
}

/// Takes the text of a mail out of the RTF around it.
pub fn rtf(bytes: &[u8]) {
    crate::format::unwrap_rtf(bytes);
}

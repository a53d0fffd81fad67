//! Finds the hard links. A cpio does not mark them: entries with the same device and inode are one file.
//!
//! The older variants store its content under every name. "New ASCII Format" stores it once, and most writers put it
//! with the last name. Here the first name gets it, wherever it lies, and the others become links to that.

use std::collections::HashMap;

use super::member::{Content, Member};
use crate::disk::Input;
use crate::model::entry::{Kind, clean_path};
use crate::model::error::Result;
use crate::runtime::progress::Control;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Trailer,
    BrokenOff,
}

/// Short fields make inodes collide, so all else that one file's names share must agree too.
#[derive(PartialEq, Eq, Hash)]
struct File {
    /// Each of several joined archives has its own inodes.
    archive: usize,
    device: u64,
    inode: u64,
    mode: u32,
    modified: u64,
}

/// `starts` has the number of the first member of each joined archive, and `ending` is that of the last.
pub fn resolve(
    members: &mut [Member],
    starts: &[usize],
    ending: Ending,
    input: &Input,
    control: &Control,
) -> Result<()> {
    let mut files = HashMap::<_, Vec<_>>::new();
    for (index, Member { header, kind, .. }) in members.iter().enumerate() {
        if *kind == Kind::File && header.links > 1 {
            let archive = starts.partition_point(|start| *start <= index);
            let file = File {
                archive,
                device: header.device,
                inode: header.inode,
                mode: header.mode,
                modified: header.modified,
            };
            files.entry(file).or_default().push(index);
        }
    }
    if files.is_empty() {
        return Ok(());
    }
    let mut uses_of_path = HashMap::<_, usize>::new();
    for member in members.iter() {
        *uses_of_path.entry(path_of(member)).or_default() += 1;
    }
    for (file, names) in files {
        let stored = names.iter().map(|index| members[*index].content).rfind(|content| content.len > 0);
        let mut content = stored.unwrap_or(members[names[0]].content);
        // The content may have been with a name that is lost.
        let lacks_names = names.len() < members[names[0]].header.links as usize;
        content.is_cut |=
            stored.is_none() && lacks_names && ending == Ending::BrokenOff && file.archive == starts.len();
        let mut target: Option<Vec<u8>> = None;
        for index in names {
            let member = &mut members[index];
            if member.content.len > 0 && !is_same(member.content, content, input, control)? {
                continue;
            }
            if target.is_some() {
                member.kind = Kind::HardLink;
                member.link.clone_from(&target);
                member.content = Content::default();
                continue;
            }
            member.content = content;
            // A link goes by the path, which must not lead to another entry.
            if uses_of_path[&path_of(member)] == 1 {
                target = Some(member.path.clone());
            }
        }
    }
    Ok(())
}

fn path_of(member: &Member) -> String {
    clean_path(&String::from_utf8_lossy(&member.path))
}

fn is_same(one: Content, other: Content, input: &Input, control: &Control) -> Result<bool> {
    const STEP: usize = 256 << 10;
    if one.start == other.start {
        return Ok(true);
    }
    if one.len != other.len || one.sum != other.sum || one.is_cut || other.is_cut {
        return Ok(false);
    }
    for offset in (0..one.len).step_by(STEP) {
        let len = (one.len - offset).min(STEP as u64) as usize;
        if input.bytes(one.start + offset, len, control)? != input.bytes(other.start + offset, len, control)? {
            return Ok(false);
        }
    }
    Ok(true)
}

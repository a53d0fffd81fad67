//! Finds the files that are copies of others, whatever their names.
//!
//! Only files of one size can be alike, so most are never opened. Those of one size are told apart by a hash of their
//! start, then of samples from all over, and then of all their bytes. A file may change afterwards: whoever stores one
//! file in place of another must still check that the two are the same.

use twox_hash::XxHash3_128;

use super::Source;
use crate::model::error::Result;
use crate::runtime::parallel;
use crate::runtime::progress::Control;
use crate::runtime::task::Task;

const SAMPLE: u64 = 4 << 10;
const SAMPLES: u64 = 32;
/// Of a whole file, this much is read at a time.
const READ: u64 = 256 << 10;

/// The numbers of two or more sources with the same content, in their order.
pub type Identical = Vec<usize>;

#[derive(Clone, Copy)]
enum Look {
    Start,
    Samples,
    Whole,
}

/// The copies among the sources with these numbers, by their first. Empty and unreadable files are never copies.
/// At most `budget` bytes go into reading files whole, the smallest first. For the others the samples decide.
pub fn find(
    sources: &[Source],
    among: impl Iterator<Item = usize>,
    budget: u64,
    task: &Task,
) -> Result<Vec<Identical>> {
    let size = |group: &Identical| sources[group[0]].size();
    let sizes = among.map(|index| (sources[index].size(), index)).filter(|(size, _)| *size > 0);
    let of_one_size = alike(sizes.collect());
    let (mut found, open): (Vec<_>, Vec<_>) =
        split(sources, &of_one_size, Look::Start, task)?.into_iter().partition(|group| size(group) <= SAMPLE);
    let mut left = budget;
    let mut to_read_whole = Vec::new();
    for group in split(sources, &open, Look::Samples, task)? {
        match left.checked_sub(size(&group).saturating_mul(group.len() as u64)) {
            Some(rest) if size(&group) > SAMPLE * SAMPLES => {
                left = rest;
                to_read_whole.push(group);
            }
            _ => found.push(group),
        }
    }
    found.extend(split(sources, &to_read_whole, Look::Whole, task)?);
    found.sort_unstable();
    Ok(found)
}

/// The numbers that share their key with another, in the order of the keys.
fn alike<K: Ord>(mut keyed: Vec<(K, usize)>) -> Vec<Identical> {
    keyed.sort_unstable();
    let runs = keyed.chunk_by(|a, b| a.0 == b.0).filter(|run| run.len() > 1);
    runs.map(|run| run.iter().map(|(_, index)| *index).collect()).collect()
}

/// What is left of the groups after this look at their files, the smallest files first.
fn split(sources: &[Source], groups: &[Identical], look: Look, task: &Task) -> Result<Vec<Identical>> {
    let files = groups.concat();
    let hashes = parallel::map(task.threads, &files, || {
        let mut buffer = Vec::new();
        move |index: &usize| hash(&sources[*index], look, &mut buffer, &task.control)
    })?;
    let keyed = files.into_iter().zip(hashes).filter_map(|(index, hash)| Some(((sources[index].size(), hash?), index)));
    Ok(alike(keyed.collect()))
}

/// `None` if the file cannot be read.
fn hash(source: &Source, look: Look, buffer: &mut Vec<u8>, control: &Control) -> Result<Option<u128>> {
    let size = source.size();
    let (reads, len) = match look {
        Look::Start => (1, SAMPLE),
        Look::Samples if size > SAMPLE * SAMPLES => (SAMPLES, SAMPLE),
        Look::Samples | Look::Whole => (size.div_ceil(READ), READ),
    };
    let len = len.min(size);
    // The last read ends where the file does.
    let step = (size - len).div_ceil((reads - 1).max(1));
    let read = source.sampler(control);
    let mut hasher = XxHash3_128::new();
    buffer.resize(len as usize, 0);
    for number in 0..reads {
        control.checkpoint()?;
        if read(buffer, (number * step).min(size - len)) < buffer.len() {
            return Ok(None);
        }
        hasher.write(buffer);
    }
    Ok(Some(hasher.finish_128()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::disk::sources_of;
    use crate::testing::noise;

    #[test]
    fn one_byte_anywhere_tells_two_files_apart() {
        let task = Task::unattended(Control::default());
        for len in [1, 4096, 4097, 131_072, 131_073, 600_001] {
            let original = noise(1, len);
            let changed_at = |place: usize| {
                let mut changed = original.clone();
                changed[place] ^= 1 + (place % 7) as u8;
                changed
            };
            let mut files = vec![original.clone(), Vec::new(), original.clone(), Vec::new(), changed_at(0)];
            files.extend([len / 3, len - 1].into_iter().filter(|place| *place > 0).map(changed_at));
            let (_folder, sources) = sources_of(&files);
            assert_eq!(find(&sources, 0..sources.len(), u64::MAX, &task), Ok(vec![vec![0, 2]]), "{len}");
        }
    }

    #[test]
    fn files_that_cannot_be_read_are_not_alike() {
        let (folder, sources) = sources_of(&[noise(1, 9000), noise(1, 9000)]);
        drop(folder);
        assert_eq!(find(&sources, 0..2, u64::MAX, &Task::unattended(Control::default())), Ok(Vec::new()));
    }
}

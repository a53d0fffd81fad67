//! The order in which files go to a solid compressor.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use super::{LARGE_COPY, Likeness};
use crate::codec::deflate::likely_saving;
use crate::disk::Source;
use crate::disk::copies::Identical;
use crate::model::entry::Kind;
use crate::runtime::progress::Control;

/// A file whose copies add up to this gains more by not being searched than it loses by being compressed alone.
const MANY_COPIED_BYTES: u64 = 1 << 20;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Layout {
    /// The numbers of all sources that are not among the copies.
    pub order: Vec<usize>,
    /// The stretches of `order` whose files are alike, and so should not be parted by the end of a chunk.
    pub families: Vec<Range<usize>>,
    /// Groups of files that are stored apart from the others. Each file is a copy or a version of the one before.
    pub copies: Vec<Vec<usize>>,
    /// The stretches of those versions that the file before lacks.
    pub changes: Vec<(usize, Range<u64>)>,
}

impl Layout {
    pub fn as_given(sources: &[Source]) -> Self {
        Self { order: (0..sources.len()).collect(), families: Vec::new(), copies: Vec::new(), changes: Vec::new() }
    }

    /// Each file follows its model, and all else keeps its order, since the files of one folder are alike too.
    /// `window` is how far the compressor looks back.
    pub fn by_likeness(sources: &[Source], likeness: &Likeness, window: u64, control: &Control) -> Self {
        let all = Families::new(sources, likeness.models.clone());
        let is_out_of_reach = |index: usize| is_out_of_reach(sources[index].size(), window);
        let mut identical: BTreeMap<_, _> = likeness.copies.iter().map(|group| (group[0], group)).collect();
        let mut copies = Vec::new();
        let mut changes = Vec::new();
        for run in &likeness.versions {
            // Within reach, the compressor's own search wastes fewer bytes around each change.
            if run.iter().any(|version| is_out_of_reach(version.source)) {
                let with_copies = |source| identical.remove(&source).map_or_else(|| vec![source], Vec::clone);
                copies.push(run.iter().map(|version| version.source).flat_map(with_copies).collect());
                for version in &run[1..] {
                    changes.extend(version.changes.iter().map(|change| (version.source, change.clone())));
                }
            }
        }
        let goes_apart = |group: &&Identical| {
            let source = &sources[group[0]];
            let has_no_other_relatives = all.models[group[0]].is_none() && all.sizes[group[0]].files == group.len();
            let copied = source.size() * (group.len() as u64 - 1);
            is_out_of_reach(group[0])
                || has_no_other_relatives && (copied >= MANY_COPIED_BYTES || !shrinks(source, control))
        };
        copies.extend(identical.into_values().filter(goes_apart).cloned());
        let mut stays = vec![true; sources.len()];
        for index in copies.iter().flatten() {
            stays[*index] = false;
        }
        let is_of_use = |index: usize, model: usize| stays[index] && stays[model] && sources[model].size() < window;
        let models = all.models.iter().enumerate().map(|(index, model)| model.filter(|model| is_of_use(index, *model)));
        let families = Families::new(sources, models.collect());

        let mut eldest: Vec<_> =
            (0..sources.len()).filter(|index| stays[*index] && families.models[*index].is_none()).collect();
        // A file that moves up must still come after its folder.
        if families.models.iter().any(Option::is_some) {
            eldest.sort_by_key(|index| sources[*index].entry.kind != Kind::Dir);
        }
        let mut layout = Self { order: Vec::new(), families: Vec::new(), copies, changes };
        for index in eldest {
            let start = layout.order.len();
            families.list(index, &mut layout.order);
            if layout.order.len() > start + 1 {
                layout.families.push(start..layout.order.len());
            }
        }
        layout
    }
}

/// Whether a compressor would miss the copy of a file this long. Smaller relatives may come between the two.
pub fn is_out_of_reach(len: u64, window: u64) -> bool {
    len > window - window / 8
}

/// Judged by the file's middle.
fn shrinks(source: &Source, control: &Control) -> bool {
    const WORTHWHILE: f32 = 0.02;
    let mut middle = vec![0; LARGE_COPY as usize];
    source.sampler(control)(&mut middle, source.size().saturating_sub(LARGE_COPY) / 2);
    likely_saving(&middle, WORTHWHILE) >= WORTHWHILE
}

/// Of a file with all that follow it, directly or not.
#[derive(Clone, Copy)]
struct Size {
    files: usize,
    bytes: u64,
}

/// The trees that files make with their models.
struct Families {
    models: Vec<Option<usize>>,
    followers: Vec<Vec<usize>>,
    sizes: Vec<Size>,
}

impl Families {
    fn new(sources: &[Source], models: Vec<Option<usize>>) -> Self {
        let mut followers = vec![Vec::new(); sources.len()];
        let mut sizes: Vec<_> = sources.iter().map(|source| Size { files: 1, bytes: source.size() }).collect();
        for (index, model) in models.iter().enumerate().rev() {
            // The smallest branch is listed first, so that it keeps the others least far from their model.
            followers[index].sort_by_key(|follower: &usize| Reverse((sizes[*follower].bytes, *follower)));
            if let Some(model) = *model {
                followers[model].push(index);
                sizes[model].files += sizes[index].files;
                sizes[model].bytes = sizes[model].bytes.saturating_add(sizes[index].bytes);
            }
        }
        Self { models, followers, sizes }
    }

    fn list(&self, eldest: usize, order: &mut Vec<usize>) {
        let mut due = vec![eldest];
        while let Some(index) = due.pop() {
            order.push(index);
            due.extend(&self.followers[index]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::disk::sources_of;
    use crate::runtime::task::Task;
    use crate::testing::noise;

    fn layout(files: &[Vec<u8>], window: u64) -> Layout {
        let task = Task::unattended(Control::default());
        let (_folder, sources) = sources_of(files);
        Layout::by_likeness(&sources, &Likeness::of(&sources, &task).unwrap(), window, &task.control)
    }

    fn edited(file: &[u8]) -> Vec<u8> {
        [b"new start", &file[..file.len() / 2], b"new middle", &file[file.len() / 2..]].concat()
    }

    #[test]
    fn an_edited_file_follows_its_original_whatever_its_name() {
        let [a, b, c] = [1, 2, 3].map(|seed| noise(seed, 50_000));
        let layout = layout(&[a.clone(), b.clone(), c, edited(&b), edited(&a), a], 1 << 20);
        assert_eq!((layout.order, layout.families), (vec![0, 5, 4, 1, 3, 2], vec![0..3, 3..5]));
    }

    #[test]
    fn copies_go_apart_if_searching_would_be_slow_or_would_not_reach() {
        let picture = noise(1, 40_000);
        let large = noise(2, 100_000);
        let files = [picture.clone(), large.clone(), edited(&large), picture, large];
        assert_eq!(layout(&files, 1 << 20).copies, [[0, 3]]);
        let Layout { order, copies, .. } = layout(&files, 1 << 16);
        assert_eq!((order, copies), (vec![2], vec![vec![0, 3], vec![1, 4]]));
    }

    #[test]
    fn versions_of_a_large_file_follow_it_and_go_apart_with_their_copies_if_out_of_reach() {
        let film = noise(1, 900_000);
        let with_cover = [&noise(2, 100_000), &film[..]].concat();
        let files = [film.clone(), noise(3, 900_000), with_cover, film];
        assert_eq!(layout(&files, 8 << 20).order, [0, 3, 2, 1]);
        let Layout { order, copies, changes, .. } = layout(&files, 1 << 20);
        assert_eq!((order, copies), (vec![1], vec![vec![0, 3, 2]]));
        assert!(matches!(changes[..], [(2, Range { start: 0, end: 100_000..300_000 })]), "{changes:?}");
    }

    #[test]
    fn files_that_share_their_ends_and_little_else_are_no_versions() {
        let (head, middle, tail) = (noise(1, 20_000), noise(2, 100_000), noise(3, 20_000));
        let picture =
            |seed, middle: &[u8]| [&head, &noise(seed, 400_000), middle, &noise(seed + 1, 400_000), &tail[..]].concat();
        let files = [picture(10, &middle), picture(20, &middle), picture(30, &noise(4, 100_000))];
        assert!(layout(&files, 1 << 20).copies.is_empty());
    }
}

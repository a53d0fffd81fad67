//! An archive as it will be once its changes are saved. All of this runs off the UI thread.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::sync::Arc;

use super::load::Loaded;
use crate::codec::Level;
use crate::disk::{self, Rules, Source};
use crate::format::{Fate, Recipe};
use crate::model::entry::{Entry, Kind, clean_path, split_name};
use crate::model::error::Result;
use crate::ops::edit::{Change, Move, Plan};
use crate::ops::estimate::{Effort, Estimator};
use crate::ops::{Archive, Selection};
use crate::runtime::task::Task;
use crate::ui::transfer::opened_entries::EntryVersion;
use crate::ui::tree::{Id, Mark, PackedSizes, ROOT, Rearrangement, Selected, Tree, joined};

/// What added files are compressed at.
pub const LEVEL: Level = Level::Normal;

/// Something that the user asks for.
pub enum ChangeRequest {
    /// The top is `""`.
    Add {
        paths: Vec<PathBuf>,
        folder: String,
    },
    /// `file` is a changed copy of the entry that the saved archive has at `path`.
    Edited {
        file: PathBuf,
        path: String,
        /// Of the entry, when the copy was made.
        version: EntryVersion,
    },
    Rearrange(Rearrangement),
}

/// What a request came to, with every question answered, so that it can be applied again.
#[derive(Clone, Default)]
pub struct Step {
    pub changes: Vec<Change>,
    /// The archive's entries as the user saw them. Only these may be replaced or removed without a question.
    known: Arc<Vec<Entry>>,
    /// For each file that it brings.
    estimated: HashMap<PathBuf, u64>,
    /// What the archive spends on each of them besides.
    header: u64,
    /// The path to show afterwards.
    pub result: Option<String>,
    /// The file of an opened entry that it brings back.
    pub edited: Option<PathBuf>,
}

pub fn changes_of(steps: &[Arc<Step>]) -> Vec<Change> {
    steps.iter().flat_map(|step| step.changes.iter().cloned()).collect()
}

/// The archive as it is saved.
#[derive(Clone)]
pub struct SavedArchive {
    pub archive: Arc<Archive>,
    pub loaded: Arc<Loaded>,
}

pub struct Staged {
    pub plan: Plan,
    /// Its nodes have the numbers of the archive's entries, and after those, of the added ones.
    pub tree: Arc<Tree>,
    pub packed_sizes: Arc<PackedSizes>,
    /// The estimated size of the whole file.
    pub packed: u64,
}

impl Step {
    /// Whether it names entries by their numbers, which hold only for the file that it was made for.
    pub fn goes_by_number(&self) -> bool {
        self.changes.iter().any(|change| matches!(change, Change::Remove(_)))
    }

    pub fn apply(&self, plan: &mut Plan, task: &Task) -> Result<()> {
        for change in &self.changes {
            plan.apply(change, task)?;
        }
        Ok(())
    }
}

impl SavedArchive {
    pub fn plan(&self) -> Plan {
        Plan::new(self.loaded.entries.clone(), self.archive.path.clone())
    }

    /// `plan` has had `steps` applied.
    pub fn step(&self, request: ChangeRequest, plan: &Plan, steps: &[Arc<Step>], task: &Task) -> Result<Step> {
        Ok(Step { known: self.loaded.entries.clone(), ..self.work_out(request, plan, steps, task)? })
    }

    /// Fits a step to an archive that has been read again since, and asks before it replaces an entry that is new
    /// or different. `None` if it would remove such an entry, or nothing is left of it.
    pub fn carry_over(&self, step: &Arc<Step>, plan: &Plan, task: &Task) -> Option<Arc<Step>> {
        let entries = &self.loaded.entries;
        if Arc::ptr_eq(&step.known, entries) {
            return Some(step.clone());
        }
        let mut known = HashMap::<_, Vec<_>>::new();
        for entry in step.known.iter() {
            known.entry(clean_path(&entry.path)).or_default().push(EntryVersion::of(entry));
        }
        let is_unknown = |entry: &Entry| {
            let mut versions = known.get(&clean_path(&entry.path)).into_iter().flatten();
            entry.kind != Kind::Dir && !versions.any(|version| version.is_that_of(entry))
        };
        let mut carried = Step { known: entries.clone(), ..Step::clone(step) };
        if let [Change::AddOrReplace(sources)] = &mut carried.changes[..] {
            *sources = plan.ask_before_replacing(sources.to_vec(), &is_unknown, task).ok()?.into();
            carried.result = Some(sources.first()?.entry.path.to_string());
            return Some(Arc::new(carried));
        }
        let mut after = plan.clone();
        carried.apply(&mut after, task).ok()?;
        let is_removed_now = |index: usize| {
            matches!((&plan.fates()[index], &after.fates()[index]), (Fate::Kept | Fate::Renamed(_), Fate::Removed))
        };
        let loses_unknown = entries.iter().enumerate().any(|(index, entry)| is_removed_now(index) && is_unknown(entry));
        (!loses_unknown).then(|| Arc::new(carried))
    }

    fn work_out(&self, request: ChangeRequest, plan: &Plan, steps: &[Arc<Step>], task: &Task) -> Result<Step> {
        match request {
            ChangeRequest::Add { paths, folder } => {
                self.bringing(plan.gather(&paths, &folder, &Rules::default(), None, task)?, task)
            }
            ChangeRequest::Edited { file, path, version } => {
                let path = Change::path_after(&changes_of(steps), &path);
                let scan = disk::scan(std::slice::from_ref(&file), &Rules::default(), task)?;
                task.absorb(scan.findings);
                let mut sources: Vec<_> = scan.sources.into_iter().take(1).collect();
                for source in &mut sources {
                    // The copy has the permissions of a private folder, not those of the entry.
                    if let Some(old) = plan.entry_at(&path) {
                        source.entry.mode = old.mode;
                        source.entry.owner = old.owner;
                    }
                    source.entry.path = path.as_str().into();
                    source.path.clone_from(&file);
                }
                // A question that is turned down leaves the edit out, like Skip.
                let is_other = |entry: &Entry| !version.is_that_of(entry);
                let sources = plan.ask_before_replacing(sources, &is_other, task).unwrap_or_default();
                Ok(Step { edited: Some(file), ..self.bringing(sources, task)? })
            }
            ChangeRequest::Rearrange(change) => {
                Ok(Step { result: change.result(), changes: self.changes(change), ..Step::default() })
            }
        }
    }

    fn bringing(&self, sources: Vec<Source>, task: &Task) -> Result<Step> {
        let Some(first) = sources.first() else { return Ok(Step::default()) };
        let format = self.archive.format();
        let recipe = Recipe::new(format, format.nearest_level(LEVEL));
        let mut estimator = Estimator::new(&sources, Effort::Rough, task);
        let packed = estimator.files(&recipe)?;
        let headers = estimator.archive(&recipe)?.packed.saturating_sub(packed.iter().sum());
        Ok(Step {
            estimated: sources.iter().map(|source| source.path.clone()).zip(packed).collect(),
            header: headers / sources.len() as u64,
            result: Some(first.entry.path.to_string()),
            changes: vec![Change::AddOrReplace(sources.into())],
            ..Step::default()
        })
    }

    fn changes(&self, change: Rearrangement) -> Vec<Change> {
        let moves: Arc<[Move]> = match change {
            Rearrangement::NewFolder { folder, name } => {
                return vec![Change::AddOrReplace([Source::new_folder(&joined(&folder, &name))].into())];
            }
            Rearrangement::Remove(selected) => return self.removal(&selected),
            Rearrangement::Rename { path, name } => {
                [Move { to: format!("{}{name}", split_name(&path).0), from: path }].into()
            }
            Rearrangement::Move { selected, folder } => {
                let tree = &selected.tree;
                let mut seen = HashSet::new();
                let mut moves = Vec::new();
                for id in selected.tops() {
                    let from = tree.path(id);
                    let to = joined(&folder, tree.name(id));
                    if from != to && seen.insert(from.clone()) {
                        moves.push(Move { from, to });
                    }
                }
                moves.into()
            }
        };
        if moves.is_empty() { Vec::new() } else { vec![Change::Move(moves)] }
    }

    /// By path, except for a file that its path does not single out.
    fn removal(&self, selected: &Selected) -> Vec<Change> {
        let tree = &selected.tree;
        let entries = &self.loaded.entries;
        let place = |id: Id| (tree.nodes[id].parent(), tree.name(id));
        let places: HashSet<_> = selected.tops().map(place).collect();
        let staying = (1..tree.nodes.len()).filter(|id| !selected.contains(*id) && !tree.nodes[*id].is_removed());
        let shared: HashSet<_> = staying.map(place).filter(|place| places.contains(place)).collect();
        let mut paths = Vec::new();
        let mut numbered = vec![false; entries.len()];
        for id in selected.tops() {
            let node = &tree.nodes[id];
            let stored = node.entry().filter(|index| *index < entries.len() && !node.is_folder());
            let has_no_name = |index: usize| matches!(split_name(&entries[index].path).1, "" | "." | "..");
            match stored.filter(|index| shared.contains(&place(id)) || has_no_name(*index)) {
                Some(index) => numbered[index] = true,
                None => paths.push(tree.path(id)),
            }
        }
        let mut changes = Vec::new();
        if !paths.is_empty() {
            changes.push(Change::RemovePaths(paths.into()));
        }
        if numbered.contains(&true) {
            changes.push(Change::Remove(Selection::Chosen { entries: Arc::new(numbered), strip: 0 }));
        }
        changes
    }
}

impl Staged {
    pub fn new(saved: &SavedArchive, plan: Plan, steps: &[Arc<Step>]) -> Self {
        let loaded = &saved.loaded;
        let mut estimated = HashMap::new();
        for step in steps {
            estimated.extend(step.estimated.iter().map(|(file, packed)| (file.as_path(), (*packed, step.header))));
        }
        let estimate = |source: &Source| estimated.get(source.path.as_path()).copied().unwrap_or_default();
        let mut tree = marked_tree(loaded, &plan);
        mark_moved_folders(&mut tree, steps);
        let packed_sizes = tree.sum(|index| match source_of(&plan, index) {
            Some(source) => Some(estimate(source).0),
            None => loaded.entries[index].packed,
        });

        // Where files are packed together, each is taken to shrink as the whole does.
        let before = saved.archive.input.len();
        let ratio = before as f64 / loaded.tree.nodes[ROOT].size.unwrap_or(before).max(1) as f64;
        let own_share = |entry: &Entry| entry.packed.unwrap_or((entry.size.unwrap_or(0) as f64 * ratio) as u64);
        let leaving = loaded
            .entries
            .iter()
            .zip(plan.fates())
            .filter(|(_, fate)| matches!(fate, Fate::Removed | Fate::Replaced(_)));
        let freed = leaving.map(|(entry, _)| own_share(entry)).fold(0, u64::saturating_add);
        let incoming = (0..loaded.entries.len() + plan.added().len()).filter_map(|index| source_of(&plan, index));
        let needed: u64 = incoming.map(estimate).map(|(packed, header)| packed + header).sum();
        Self {
            packed: before.saturating_sub(freed) + needed,
            packed_sizes: Arc::new(packed_sizes),
            tree: Arc::new(tree),
            plan,
        }
    }

    /// The file on disk that a node's content comes from.
    pub fn source(&self, id: Id) -> Option<&Source> {
        source_of(&self.plan, self.tree.nodes[id].entry()?).filter(|source| source.entry.kind != Kind::Dir)
    }
}

fn source_of(plan: &Plan, index: usize) -> Option<&Source> {
    match plan.fates().get(index) {
        Some(Fate::Replaced(source)) => Some(source),
        Some(_) => None,
        None => plan.added().get(index - plan.fates().len()),
    }
}

fn marked_tree(loaded: &Loaded, plan: &Plan) -> Tree {
    let stored = || loaded.entries.iter().zip(plan.fates()).enumerate();
    let mut renamed = HashMap::new();
    for (index, (entry, fate)) in stored() {
        if let Fate::Renamed(path) = fate {
            renamed.insert(index, Entry { path: path.as_str().into(), ..entry.clone() });
        }
    }
    let visible = stored().filter(|(index, (_, fate))| loaded.visible[*index] || matches!(fate, Fate::Replaced(_)));
    let old = visible.map(|(index, (entry, fate))| match fate {
        Fate::Kept => (index, entry, Mark::Unchanged),
        Fate::Removed => (index, entry, Mark::Removed),
        Fate::Replaced(source) => (index, &source.entry, Mark::Edited),
        Fate::Renamed(path) if split_name(path).1 == split_name(&entry.path).1 => {
            (index, &renamed[&index], Mark::Moved)
        }
        Fate::Renamed(_) => (index, &renamed[&index], Mark::Renamed),
    });
    let new = (loaded.entries.len()..).zip(plan.added()).map(|(index, source)| (index, &source.entry, Mark::Added));
    Tree::marked(old.chain(new))
}

/// A folder that has no entry of its own gets its mark from the move that named it.
fn mark_moved_folders(tree: &mut Tree, steps: &[Arc<Step>]) {
    let mut marks = HashMap::new();
    for change in steps.iter().flat_map(|step| &step.changes) {
        let Change::Move(moves) = change else { continue };
        for Move { from, to } in moves.iter() {
            marks.insert(to.as_str(), if split_name(from).1 == split_name(to).1 { Mark::Moved } else { Mark::Renamed });
        }
    }
    for id in 1..tree.nodes.len() {
        let node = &tree.nodes[id];
        if node.entry().is_none()
            && node.has_changes
            && !node.is_removed()
            && let Some(mark) = marks.get(tree.path(id).as_str())
        {
            tree.nodes[id].mark = *mark;
        }
    }
}

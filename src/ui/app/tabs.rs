//! The draft, the open archives, and which of them is in front.

use crate::ops::Origin;
use crate::ui::action::OpenedBy;
use crate::ui::asker::SharedAsker;
use crate::ui::background;
use crate::ui::tab::{ArchiveId, Tab};
use crate::ui::views::archive::{ArchiveTab, Batch};
use crate::ui::views::draft::Draft;
use crate::ui::views::tree::TreeView;

pub struct Tabs {
    pub draft: Draft,
    pub archives: Vec<ArchiveTab>,
    pub front: Tab,
    /// Tabs and batches take their numbers from this.
    last_number: u64,
}

impl Default for Tabs {
    fn default() -> Self {
        Self { draft: Draft::default(), archives: Vec::new(), front: Tab::Draft, last_number: 0 }
    }
}

impl Tabs {
    pub fn get(&self, id: ArchiveId) -> Option<&ArchiveTab> {
        self.archives.iter().find(|tab| tab.id == id)
    }

    pub fn get_mut(&mut self, id: ArchiveId) -> Option<&mut ArchiveTab> {
        self.archives.iter_mut().find(|tab| tab.id == id)
    }

    /// `None` while the draft is in front.
    pub fn archive(&self) -> Option<&ArchiveTab> {
        self.archives.iter().find(|tab| Tab::Archive(tab.id) == self.front)
    }

    pub fn archive_mut(&mut self) -> Option<&mut ArchiveTab> {
        self.archives.iter_mut().find(|tab| Tab::Archive(tab.id) == self.front)
    }

    pub fn view_mut(&mut self) -> &mut TreeView {
        let archive = self.archives.iter_mut().find(|tab| Tab::Archive(tab.id) == self.front);
        archive.map_or(&mut self.draft.view, |tab| &mut tab.view)
    }

    /// The tabs that were opened together with the one in front.
    pub fn batch(&self) -> impl Iterator<Item = &ArchiveTab> {
        let number = self.archive().map(|front| front.batch.number);
        self.archives.iter().filter(move |tab| Some(tab.batch.number) == number)
    }

    pub fn show(&mut self, tab: Tab) {
        let is_open = match tab {
            Tab::Draft => true,
            Tab::Archive(id) => self.get(id).is_some(),
        };
        if is_open {
            self.front = tab;
        }
    }

    /// Goes this many tabs to the right, and round at the ends.
    pub fn turn(&mut self, by: isize) {
        let order: Vec<_> =
            [Tab::Draft].into_iter().chain(self.archives.iter().map(|tab| Tab::Archive(tab.id))).collect();
        let at = order.iter().position(|tab| *tab == self.front).unwrap_or(0);
        self.front = order[(at as isize + by).rem_euclid(order.len() as isize) as usize];
    }

    fn next_number(&mut self) -> u64 {
        self.last_number += 1;
        self.last_number
    }

    /// An archive that is open already keeps its tab, and with it any changes.
    pub fn open(&mut self, origins: Vec<Origin>, asker: SharedAsker, opened_by: OpenedBy) {
        let batch = Batch { number: self.next_number(), asker, opened_by };
        let mut first = None;
        for origin in origins {
            let is_same = |tab: &&mut ArchiveTab| matches!(&origin, Origin::Path(path) if tab.path() == Some(path));
            let id = if let Some(tab) = self.archives.iter_mut().find(is_same) {
                tab.batch = batch.clone();
                if !tab.has_changes() {
                    tab.reload();
                }
                tab.id
            } else {
                let id = self.next_number();
                self.archives.push(ArchiveTab::new(id, origin, batch.clone()));
                id
            };
            first.get_or_insert(Tab::Archive(id));
        }
        self.front = first.unwrap_or(self.front);
    }

    pub fn close(&mut self, id: ArchiveId) {
        let Some(index) = self.archives.iter().position(|tab| tab.id == id) else { return };
        background::discard(self.archives.remove(index));
        if self.front == Tab::Archive(id) {
            let neighbour = self.archives.get(index).or(self.archives.last());
            self.front = neighbour.map_or(Tab::Draft, |tab| Tab::Archive(tab.id));
        }
    }
}

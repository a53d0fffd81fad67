//! What becomes of files that are dropped, pasted or named at the start.

use std::path::PathBuf;

use crate::disk::{Rules, volumes};
use crate::ops::{Origin, edit};
use crate::runtime::process::Intent;
use crate::ui::app::App;
use crate::ui::asker::Keyring;
use crate::ui::background::{self, Background};
use crate::ui::command::Action;
use crate::ui::transfer::files::Item;
use crate::ui::views::archive::ArchiveTab;
use crate::ui::views::start;
use crate::words;

/// The files that are being held over the window.
#[derive(Default)]
pub struct Hover {
    paths: Vec<PathBuf>,
    looking: Option<Background<Vec<Item>>>,
    items: Option<Vec<Item>>,
}

enum Fate {
    Open,
    JoinDraft,
    JoinArchive(u64),
}

fn look_at(paths: &[PathBuf]) -> Vec<Item> {
    paths.iter().map(|path| Item::look_at(path)).collect()
}

impl App {
    /// The overlay and the drop both ask this, so the one cannot promise what the other does not do.
    fn fate(&self, items: &[Item]) -> Fate {
        match self.tab().filter(|tab| tab.is_changeable()) {
            _ if self.draft.is_empty() && items.iter().all(|item| item.is_archive) => Fate::Open,
            Some(tab) => Fate::JoinArchive(tab.id),
            None => Fate::JoinDraft,
        }
    }

    pub(super) fn show_hover(&mut self, ctx: &egui::Context) {
        let paths: Vec<_> =
            ctx.input(|input| input.raw.hovered_files.iter().filter_map(|file| file.path.clone()).collect());
        if paths != self.hover.paths {
            let held = paths.clone();
            self.hover = Hover {
                looking: (!paths.is_empty()).then(|| Background::once(ctx, move |_| look_at(&held))),
                paths,
                items: None,
            };
        }
        self.hover.items = background::poll(&mut self.hover.looking).pop().or(self.hover.items.take());
        let what = match &self.hover.paths[..] {
            [] => return,
            [only] => words::file_name(only),
            several => words::counted(several.len() as u64, "item"),
        };
        let headline = match self.hover.items.as_deref().map(|items| self.fate(items)) {
            None => "Drop here".into(),
            Some(Fate::Open) => "Drop to look inside".into(),
            Some(Fate::JoinDraft) => "Drop to add to the new archive".into(),
            Some(Fate::JoinArchive(_)) => format!("Drop to add to {}", self.tab().map_or("", |tab| &tab.title)),
        };
        start::overlay(ctx, &headline, &what);
    }

    pub(super) fn receive(&mut self, ctx: &egui::Context, paths: Vec<PathBuf>, intent: Intent) {
        self.arriving += 1;
        self.errands.push(Background::once(ctx, move |_| Action::Sorted(look_at(&paths), intent)));
    }

    pub(super) fn place(&mut self, ctx: &egui::Context, items: Vec<Item>, intent: Intent) {
        self.arriving -= 1;
        let fate = match intent {
            Intent::AsIfDropped => self.fate(&items),
            Intent::Compress => Fate::JoinDraft,
            Intent::ExtractHere => Fate::Open,
        };
        let paths = || items.iter().map(|item| item.path.clone()).collect();
        match fate {
            Fate::JoinDraft => {
                self.draft.add(ctx, items);
                self.current = None;
            }
            Fate::JoinArchive(tab) => self.add_to_archive(tab, paths()),
            Fate::Open => {
                self.open_paths(ctx, paths(), true);
                if intent == Intent::ExtractHere {
                    self.actions.push(Action::ExtractAll { into_one_folder: false });
                }
            }
        }
    }

    pub(super) fn add_to_archive(&mut self, tab: u64, paths: Vec<PathBuf>) {
        self.actions.push(Action::Change(tab, edit::Change::Add { paths, rules: Rules::default(), on_clash: None }));
    }

    pub(super) fn open_paths(&mut self, ctx: &egui::Context, paths: Vec<PathBuf>, were_dropped: bool) {
        let origins = volumes::one_for_each_set(paths)
            .into_iter()
            .map(|path| Origin::Path(std::path::absolute(&path).unwrap_or(path)));
        self.open(ctx, origins.collect(), were_dropped);
    }

    pub(super) fn open(&mut self, ctx: &egui::Context, origins: Vec<Origin>, were_dropped: bool) {
        let (batch, keyring) = (self.next_id, Keyring::new(&self.questions.0, ctx));
        for origin in origins {
            // An archive that is open already gets a fresh tab, since its file may have changed.
            let is_same = |tab: &mut ArchiveTab| matches!(&origin, Origin::Path(path) if tab.path() == Some(path));
            self.tabs.extract_if(.., is_same).for_each(background::discard);
            self.tabs.push_mut(ArchiveTab::new(self.next_id, batch, origin, keyring.clone())).was_dropped =
                were_dropped;
            self.next_id += 1;
        }
        self.current = self.tabs.iter().find(|tab| tab.batch == batch).map(|tab| tab.id).or(self.current);
    }
}

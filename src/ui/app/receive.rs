//! What becomes of files that are dropped, pasted or named at a start.

use std::path::PathBuf;

use egui::ViewportCommand;

use super::App;
use crate::disk::Input;
use crate::format;
use crate::ops::Origin;
use crate::runtime::process::Intent;
use crate::text::{self, say};
use crate::ui::action::{Action, ExtractInto, OpenedBy, Prompt};
use crate::ui::background::Background;
use crate::ui::tab::{ArchiveId, Tab};
use crate::ui::transfer::drop::{self, DropPlace, DropTarget, Hover, ItemKind, TargetBackground};
use crate::ui::transfer::files::{self, Item};
use crate::ui::tree::ROOT;
use crate::ui::views::archive::ChangeRequest;
use crate::ui::views::start;
use crate::ui::views::tree::TreeView;

/// Files on their way in.
#[derive(Default)]
pub struct Arrivals {
    hover: Hover,
    /// How many lots are being looked at.
    pub pending: usize,
    /// Compress or Extract was pressed meanwhile, and waits for them.
    pub wants_to_compress_or_extract: bool,
}

impl App {
    /// Paths from a start of the program never go into an open archive.
    pub fn receive_from_start(&mut self, paths: Vec<PathBuf>, intent: Intent) {
        let place = match intent {
            _ if paths.is_empty() => return,
            Intent::AsIfDropped => DropPlace::Beside,
            Intent::Compress => DropPlace::Draft { folder: String::new() },
            Intent::ExtractHere => DropPlace::ExtractHere,
        };
        self.actions.push(Action::PathsArrived(paths, place));
    }

    /// The overlay and the drop both ask this, so the one cannot promise what the other does not do.
    fn drop_place(&self, ctx: &egui::Context, pointer: Option<egui::Pos2>) -> DropPlace {
        let folder = |view: &TreeView| pointer.map(|at| view.tree().path(view.folder_at(at))).unwrap_or_default();
        match (self.tabs.archive(), pointer) {
            (None, _) if !self.tabs.draft.is_empty() => DropPlace::Draft { folder: folder(&self.tabs.draft.view) },
            (Some(tab), _) if !tab.is_changeable() => DropPlace::Anywhere,
            (None, _) => DropPlace::Anywhere,
            (Some(tab), None) => DropPlace::Undecided(tab.id),
            (Some(tab), Some(at)) if drop::halves(ctx).0.contains(at) => {
                DropPlace::Archive { tab: tab.id, folder: folder(&tab.view) }
            }
            (Some(_), Some(_)) => DropPlace::Beside,
        }
    }

    fn beside_label(&self, kind: ItemKind) -> String {
        match kind {
            ItemKind::Archives => say!("drop-open"),
            ItemKind::Other if self.tabs.draft.is_empty() => say!("drop-new-archive"),
            ItemKind::Other => say!("drop-waiting-archive"),
        }
    }

    fn opens(&self, place: &DropPlace, kind: ItemKind) -> bool {
        let are_archives = kind == ItemKind::Archives;
        match place {
            DropPlace::Anywhere => are_archives && self.tabs.draft.is_empty(),
            DropPlace::Beside | DropPlace::Undecided(_) => are_archives,
            DropPlace::ExtractHere => true,
            DropPlace::Draft { .. } | DropPlace::Archive { .. } => false,
        }
    }

    pub(super) fn take_drop(&mut self, ctx: &egui::Context) {
        let dropped: Vec<_> =
            ctx.input(|input| input.raw.dropped_files.iter().map(|file| file.path().to_owned()).collect());
        if !dropped.is_empty() {
            // Under a dialog, the user cannot have aimed at anything.
            let pointer = ctx.pointer_latest_pos().filter(|_| self.dialogs.is_empty());
            self.actions.push(Action::PathsArrived(dropped, self.drop_place(ctx, pointer)));
            // The keyboard is still with the file manager, and Ctrl+Enter is likely to come next.
            ctx.send_viewport_cmd(ViewportCommand::Focus);
        }
    }

    pub(super) fn take_paste(&mut self, ctx: &egui::Context) {
        if ctx.text_edit_focused() {
            return;
        }
        let text_of = |event: &egui::Event| match event {
            egui::Event::Paste(text) => Some(text.clone()),
            _ => None,
        };
        if let Some(text) = ctx.input(|input| input.events.iter().find_map(text_of)) {
            let place = self.drop_place(ctx, None);
            self.background_tasks.push(Background::once(ctx, |_| pasted(text, place)));
        }
    }

    pub(super) fn show_hover(&mut self, ctx: &egui::Context) {
        self.arrivals.hover.update(ctx);
        let hover = &self.arrivals.hover;
        let Some(kind) = hover.kind() else { return };
        let what = drop::describe(hover.paths());
        let pointer = ctx.pointer_latest_pos().filter(|_| self.dialogs.is_empty());
        let place = self.drop_place(ctx, pointer);
        let over_list = |view: &TreeView, area: egui::Rect, headline| {
            let is_under_pointer = matches!(place, DropPlace::Draft { .. } | DropPlace::Archive { .. });
            let folder = match pointer {
                Some(at) if is_under_pointer => view.folder_at(at),
                _ => ROOT,
            };
            let detail = match folder {
                ROOT => what.clone(),
                folder => drop::describe_into_folder(hover.paths(), view.tree().name(folder)),
            };
            let background =
                TargetBackground::List { top: view.top().unwrap_or(area.top() + 160.0), row: view.row_of(folder) };
            DropTarget { area, headline, detail, is_under_pointer, background }
        };
        match (&place, self.tabs.archive()) {
            (DropPlace::Anywhere, _) if self.opens(&place, kind) => start::overlay(ctx, &say!("drop-to-open"), &what),
            (DropPlace::Anywhere, _) => start::overlay(ctx, &say!("drop-to-draft"), &what),
            (_, None) => {
                let headline = say!("drop-to-draft");
                drop::show_targets(ctx, &[over_list(&self.tabs.draft.view, ctx.content_rect(), headline)]);
            }
            (_, Some(tab)) => {
                let (list, side) = drop::halves(ctx);

                let beside = DropTarget {
                    area: side,
                    headline: self.beside_label(kind),
                    detail: match kind {
                        ItemKind::Archives => say!("drop-open-detail"),
                        ItemKind::Other => say!("drop-new-archive-detail", archive = tab.title),
                    },
                    is_under_pointer: place == DropPlace::Beside,
                    background: TargetBackground::Solid,
                };
                let add = over_list(&tab.view, list, say!("drop-add-to", archive = tab.title));
                drop::show_targets(ctx, &[add, beside]);
            }
        }
    }

    pub(super) fn look_at(&mut self, ctx: &egui::Context, paths: Vec<PathBuf>, place: DropPlace) {
        self.arrivals.pending += 1;
        self.background_tasks.push(Background::once(ctx, move |_| {
            Action::ItemsArrived(paths.iter().map(|path| Item::look_at(path)).collect(), place)
        }));
    }

    pub(super) fn take_items(&mut self, ctx: &egui::Context, items: Vec<Item>, place: DropPlace) {
        self.arrivals.pending -= 1;
        let paths: Vec<_> = items.iter().map(|item| item.path.clone()).collect();
        let kind = ItemKind::of(items.iter());
        match &place {
            DropPlace::Archive { tab, folder } => {
                if let Some(tab) = self.tabs.get_mut(*tab) {
                    tab.stage(ChangeRequest::Add { paths, folder: folder.clone() });
                }
            }
            DropPlace::Undecided(tab) => self.ask_where(*tab, paths, kind),
            _ if self.opens(&place, kind) => {
                let then = (place == DropPlace::ExtractHere).then_some(Action::ExtractAll(ExtractInto::BesideEach));
                self.open_paths(ctx, paths, OpenedBy::Drop, then);
            }
            _ => {
                let folder = if let DropPlace::Draft { folder } = &place { folder } else { "" };
                self.tabs.draft.add(ctx, items, folder, &self.settings);
                self.tabs.show(Tab::Draft);
            }
        }
    }

    fn ask_where(&mut self, id: ArchiveId, paths: Vec<PathBuf>, kind: ItemKind) {
        // The key was meant for the files, not for the archive that happens to be in front.
        self.arrivals.wants_to_compress_or_extract = false;
        let Some(tab) = self.tabs.get(id) else { return };
        let into_archive = DropPlace::Archive { tab: id, folder: String::new() };
        let title = match &paths[..] {
            [only] => say!("drop-where-file", name = text::file_name(only)),
            several => say!("drop-where-items", count = several.len()),
        };
        let prompt = Prompt::new(title, say!("drop-where-text", archive = tab.title))
            .answer(self.beside_label(kind), [Action::PathsArrived(paths.clone(), DropPlace::Beside)])
            .answer(say!("drop-add-to", archive = tab.title), [Action::PathsArrived(paths, into_archive)])
            .answer(say!("button-cancel"), []);
        self.actions.ask(prompt);
    }

    /// Looks which of them are parts of one set, and opens the rest. `then` follows that.
    pub(super) fn open_paths(
        &mut self,
        ctx: &egui::Context,
        paths: Vec<PathBuf>,
        opened_by: OpenedBy,
        then: Option<Action>,
    ) {
        self.arrivals.pending += 1;
        self.background_tasks.push(Background::stream(ctx, move |outbox| {
            let whole =
                format::one_for_each_set(paths).into_iter().map(|path| std::path::absolute(&path).unwrap_or(path));
            outbox.send(Action::OpenTabs(whole.collect(), opened_by));
            if let Some(then) = then {
                outbox.send(then);
            }
        }));
    }

    pub(super) fn open_tabs(&mut self, ctx: &egui::Context, paths: Vec<PathBuf>, opened_by: OpenedBy) {
        self.arrivals.pending -= 1;
        self.tabs.open(paths.into_iter().map(Origin::Path).collect(), self.dialogs.asker(ctx), opened_by);
    }
}

/// Pasted text is either files that were copied, or compressed data written as text. This reads the disk.
fn pasted(text: String, place: DropPlace) -> Action {
    if let Some(paths) = files::listed_in(&text) {
        return Action::PathsArrived(paths, place);
    }
    let folder = dirs::download_dir().filter(|folder| folder.is_dir()).or_else(dirs::home_dir).unwrap_or_default();
    Action::OpenBytes(folder.join(say!("drop-pasted-name")), Input::from_memory(text.into_bytes()))
}

//! What becomes of files that are dropped, pasted or named at a start.

use std::path::PathBuf;

use egui::ViewportCommand;

use super::App;
use crate::format;
use crate::ops::Origin;
use crate::runtime::process::Intent;
use crate::text;
use crate::ui::background::Background;
use crate::ui::command::{Action, ArchiveId, Tab};
use crate::ui::transfer::drop::{self, Backing, Hover, Landing, Target};
use crate::ui::transfer::files::{self, Item};
use crate::ui::views::archive::Request;
use crate::ui::views::dialogs::Prompt;
use crate::ui::views::start;
use crate::ui::views::tree::{ROOT, TreeView};

/// Files on their way in.
#[derive(Default)]
pub struct Arrivals {
    hover: Hover,
    /// How many lots are being looked at.
    pub pending: usize,
    /// The main button was pressed meanwhile, and waits for them.
    pub wants_main: bool,
}

impl App {
    /// Paths from a start of the program never go into an open archive.
    pub fn receive_from_start(&mut self, paths: Vec<PathBuf>, intent: Intent) {
        let landing = match intent {
            _ if paths.is_empty() => return,
            Intent::AsIfDropped => Landing::Beside,
            Intent::Compress => Landing::Draft { folder: String::new() },
            Intent::ExtractHere => Landing::ExtractHere,
        };
        self.actions.push(Action::Landed(paths, landing));
    }

    /// The overlay and the drop both ask this, so the one cannot promise what the other does not do.
    fn landing(&self, ctx: &egui::Context, pointer: Option<egui::Pos2>) -> Landing {
        let folder = |view: &TreeView| pointer.map(|at| view.tree().path(view.folder_at(at))).unwrap_or_default();
        match (self.tabs.archive(), pointer) {
            (None, _) if !self.tabs.draft.is_empty() => Landing::Draft { folder: folder(&self.tabs.draft.view) },
            (Some(tab), _) if !tab.is_changeable() => Landing::Anywhere,
            (None, _) => Landing::Anywhere,
            (Some(tab), None) => Landing::Undecided(tab.id),
            (Some(tab), Some(at)) if drop::halves(ctx).0.contains(at) => {
                Landing::Archive { tab: tab.id, folder: folder(&tab.view) }
            }
            (Some(_), Some(_)) => Landing::Beside,
        }
    }

    fn opens(&self, landing: &Landing, are_archives: bool) -> bool {
        match landing {
            Landing::Anywhere => are_archives && self.tabs.draft.is_empty(),
            Landing::Beside | Landing::Undecided(_) => are_archives,
            Landing::ExtractHere => true,
            Landing::Draft { .. } | Landing::Archive { .. } => false,
        }
    }

    pub(super) fn take_drop(&mut self, ctx: &egui::Context) {
        let dropped: Vec<_> =
            ctx.input(|input| input.raw.dropped_files.iter().map(|file| file.path().to_owned()).collect());
        if !dropped.is_empty() {
            // Under a dialog, the user cannot have aimed at anything.
            let pointer = ctx.pointer_latest_pos().filter(|_| self.dialogs.is_empty());
            self.actions.push(Action::Landed(dropped, self.landing(ctx, pointer)));
            // The keyboard is still with the file manager, and Ctrl+Enter is likely to come next.
            ctx.send_viewport_cmd(ViewportCommand::Focus);
        }
    }

    pub(super) fn take_paste(&mut self, ctx: &egui::Context) {
        let pasted = |event: &egui::Event| if let egui::Event::Paste(text) = event { Some(text.clone()) } else { None };
        if let Some(text) = ctx.input(|input| input.events.iter().find_map(pasted)).filter(|_| !ctx.text_edit_focused())
        {
            let landing = self.landing(ctx, None);
            self.errands.push(Background::once(ctx, |_| files::pasted(text, landing)));
        }
    }

    pub(super) fn show_hover(&mut self, ctx: &egui::Context) {
        self.arrivals.hover.update(ctx);
        let Some(what) = self.arrivals.hover.what() else { return };
        let Some(are_archives) = self.arrivals.hover.are_archives() else { return };
        let pointer = ctx.pointer_latest_pos().filter(|_| self.dialogs.is_empty());
        let landing = self.landing(ctx, pointer);
        let over_list = |view: &TreeView, area: egui::Rect, headline, is_under_pointer: bool| {
            let folder = pointer.filter(|_| is_under_pointer).map_or(ROOT, |at| view.folder_at(at));
            let detail = match folder {
                ROOT => what.clone(),
                folder => format!("{what}, into the folder {}", text::escaped(view.tree().name(folder))),
            };
            let backing = Backing::List { top: view.top().unwrap_or(area.top() + 160.0), row: view.row_of(folder) };
            Target { area, headline, detail, is_under_pointer, backing }
        };
        match (&landing, self.tabs.archive()) {
            (Landing::Anywhere, _) if self.opens(&landing, are_archives) => {
                start::overlay(ctx, "Drop to look inside", &what)
            }
            (Landing::Anywhere, _) => start::overlay(ctx, "Drop to add to the new archive", &what),
            (_, None) => {
                let headline = "Drop to add to the new archive".into();
                drop::show_targets(ctx, &[over_list(&self.tabs.draft.view, ctx.content_rect(), headline, true)]);
            }
            (_, Some(tab)) => {
                let (list, side) = drop::halves(ctx);
                let is_over_list = matches!(landing, Landing::Archive { .. });
                let beside = Target {
                    area: side,
                    headline: beside_label(are_archives).into(),
                    detail: if are_archives {
                        "In a tab of its own".into()
                    } else {
                        format!("{} stays as it is", tab.title)
                    },
                    is_under_pointer: landing == Landing::Beside,
                    backing: Backing::Solid,
                };
                let add = over_list(&tab.view, list, format!("Add to {}", tab.title), is_over_list);
                drop::show_targets(ctx, &[add, beside]);
            }
        }
    }

    pub(super) fn look_at(&mut self, ctx: &egui::Context, paths: Vec<PathBuf>, landing: Landing) {
        self.arrivals.pending += 1;
        self.errands.push(Background::once(ctx, move |_| {
            Action::Sorted(paths.iter().map(|path| Item::look_at(path)).collect(), landing)
        }));
    }

    pub(super) fn place(&mut self, ctx: &egui::Context, items: Vec<Item>, landing: Landing) {
        self.arrivals.pending -= 1;
        let paths: Vec<_> = items.iter().map(|item| item.path.clone()).collect();
        let are_archives = items.iter().all(|item| item.is_archive);
        match &landing {
            Landing::Archive { tab, folder } => {
                if let Some(tab) = self.tabs.get_mut(*tab) {
                    tab.stage(Request::Add { paths, folder: folder.clone() });
                }
            }
            Landing::Undecided(tab) => self.ask_where(*tab, paths, are_archives),
            _ if self.opens(&landing, are_archives) => {
                let then = (landing == Landing::ExtractHere).then_some(Action::ExtractAll { into_one_folder: false });
                self.open_paths(ctx, paths, true, then);
            }
            _ => {
                let folder = if let Landing::Draft { folder } = &landing { folder } else { "" };
                self.tabs.draft.add(ctx, items, folder, &self.settings);
                self.tabs.show(Tab::Draft);
            }
        }
    }

    fn ask_where(&mut self, id: ArchiveId, paths: Vec<PathBuf>, are_archives: bool) {
        // The key was meant for the files, not for the archive that happens to be in front.
        self.arrivals.wants_main = false;
        let Some(tab) = self.tabs.get(id) else { return };
        let into_archive = Landing::Archive { tab: id, folder: String::new() };
        let text = format!("What is added to {} waits there until you save.", tab.title);
        let prompt = Prompt::new(format!("Where should {} go?", drop::describe(&paths)), text)
            .answer(beside_label(are_archives), [Action::Landed(paths.clone(), Landing::Beside)])
            .answer(format!("Add to {}", tab.title), [Action::Landed(paths, into_archive)])
            .answer("Cancel", []);
        self.actions.ask(prompt);
    }

    /// Looks which of them are parts of one set, and opens the rest. `then` follows that.
    pub(super) fn open_paths(
        &mut self,
        ctx: &egui::Context,
        paths: Vec<PathBuf>,
        were_dropped: bool,
        then: Option<Action>,
    ) {
        self.arrivals.pending += 1;
        self.errands.push(Background::stream(ctx, move |outbox| {
            let whole =
                format::one_for_each_set(paths).into_iter().map(|path| std::path::absolute(&path).unwrap_or(path));
            outbox.send(Action::OpenTabs { paths: whole.collect(), were_dropped });
            if let Some(then) = then {
                outbox.send(then);
            }
        }));
    }

    pub(super) fn open_tabs(&mut self, ctx: &egui::Context, paths: Vec<PathBuf>, were_dropped: bool) {
        self.arrivals.pending -= 1;
        self.tabs.open(paths.into_iter().map(Origin::Path).collect(), self.dialogs.keyring(ctx), were_dropped);
    }
}

fn beside_label(are_archives: bool) -> &'static str {
    if are_archives { "Open" } else { "New archive" }
}

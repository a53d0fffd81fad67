//! The one place where actions are carried out, and commands are passed to the tab that they are for.

use super::App;
use crate::model::error::Result;
use crate::ops::{Origin, Selection};
use crate::ui::background::Background;
use crate::ui::command::{Action, ArchiveId, Command, Tab};
use crate::ui::desktop::{Desktop, Wanted};
use crate::ui::transfer::drop::Landing;
use crate::ui::transfer::files::{self, Purpose};
use crate::ui::views::archive::{ArchiveTab, Request};
use crate::ui::views::dialogs::Dialog;

impl App {
    pub(super) fn act_all(&mut self, ctx: &egui::Context) {
        while !self.actions.0.is_empty() {
            for action in std::mem::take(&mut self.actions.0) {
                self.act(ctx, action);
            }
        }
    }

    fn act(&mut self, ctx: &egui::Context, action: Action) {
        match action {
            Action::Command(command) => self.run(ctx, command),
            Action::CommandFor(id, command) => self.run_on_archive(id, command),
            Action::Landed(paths, landing) => self.look_at(ctx, paths, landing),
            Action::Sorted(items, landing) => self.place(ctx, items, landing),
            Action::OpenPaths(paths) => self.open_paths(ctx, paths, false, None),
            Action::OpenTabs { paths, were_dropped } => self.open_tabs(ctx, paths, were_dropped),
            Action::OpenBytes(path, input) => {
                self.tabs.open(vec![Origin::Bytes(path, input)], self.dialogs.keyring(ctx), false);
            }
            Action::Pick(purpose) => self.pick(ctx, purpose),
            Action::Picked(purpose, paths) => self.picked(ctx, purpose, paths),
            Action::ShowTab(tab) => self.tabs.show(tab),
            Action::CloseTab(id) => self.close_tab(id),
            Action::Abandon(id) => self.with_tab(id, ArchiveTab::abandon_changes),
            Action::SetEncoding(id, encoding) => self.with_tab(id, |tab| tab.set_encoding(encoding)),
            Action::ShowCompanions => self.settings.keep_companions = true,
            Action::ExtractAll { into_one_folder } => self.extract_all(into_one_folder),
            Action::Submit(id, job) => self.submit(id, *job),
            Action::Rearrange(Tab::Draft, change) => self.tabs.draft.rearrange(ctx, &change),
            Action::Rearrange(Tab::Archive(id), change) => self.with_tab(id, |tab| {
                if tab.is_changeable() {
                    tab.stage(Request::Rearrange(change));
                }
            }),
            Action::Save { tab, save_as, then } => {
                if let Some(tab) = self.tabs.get_mut(tab) {
                    tab.save(save_as, then, &mut self.actions);
                }
            }
            Action::RowsLeft => self.drag_rows_out(),
            Action::DragOut(cargo) => self.drag_out.start(ctx, cargo),
            Action::HandOverFiles(paths, usage) => self.hand_over_files(ctx, paths, usage),
            Action::HandOverEntries(id, selection, usage) => self.hand_over_entries(ctx, id, selection, usage),
            Action::Lend(lent) => self.loans.add(ctx, lent),
            Action::Rescue { file, to } => self.rescue(ctx, file, to),
            Action::Release(file) => self.loans.set_stranded(&file, false),
            Action::Warn(ticket, text) => self.strip.warn(&ticket, text),
            Action::Remember(path) => self.settings.remember(&path),
            Action::Forget(paths) => self.settings.recent.retain(|path| !paths.contains(path)),
            Action::Reveal(path) => self.ask_desktop(ctx, move |desktop| desktop.reveal(&path)),
            Action::Launch(path) => self.ask_desktop(ctx, move |desktop| desktop.launch(&path)),
            Action::ExplorerMenu(is_wanted) => {
                self.ask_desktop(ctx, move |desktop| desktop.set_explorer_menu(is_wanted));
            }
            Action::Say(text) => self.strip.say(text),
            Action::Dialog(dialog) => self.dialogs.push(dialog),
            Action::StopAndQuit => {
                self.strip.cancel_all();
                self.is_quitting = true;
            }
        }
    }

    fn with_tab(&mut self, id: ArchiveId, change: impl FnOnce(&mut ArchiveTab)) {
        if let Some(tab) = self.tabs.get_mut(id) {
            change(tab);
        }
    }

    fn run(&mut self, ctx: &egui::Context, command: Command) {
        let changeable = self.tabs.archive().filter(|tab| tab.is_changeable());
        let adds_to = changeable.map_or(Tab::Draft, |tab| Tab::Archive(tab.id));
        match (command, self.tabs.front) {
            (Command::AddFiles, _) => self.pick(ctx, Purpose::Add(Wanted::Files, adds_to)),
            (Command::AddFolder, _) => self.pick(ctx, Purpose::Add(Wanted::Folder, adds_to)),
            (Command::Open, _) => self.pick(ctx, Purpose::Open),
            (Command::Main, _) if self.is_main_early() => self.arrivals.wants_main = true,
            (Command::SelectAll, _) => self.tabs.view_mut().select_all(),
            (Command::Find, _) => self.tabs.view_mut().focus_search(),
            (Command::ToggleMap, _) => self.tabs.view_mut().toggle_map(),
            (Command::TogglePreview, _) => self.settings.preview ^= true,
            (Command::NextTab, _) => self.tabs.turn(1),
            (Command::PreviousTab, _) => self.tabs.turn(-1),
            (Command::Preferences, _) => self.dialogs.push(Dialog::Preferences),
            (Command::Shortcuts, _) => self.dialogs.push(Dialog::Shortcuts),
            (Command::About, _) => self.dialogs.push(Dialog::About),
            (Command::Quit, _) => self.quit(),
            (Command::CompressInstead, _) => self.compress_instead(ctx),
            (Command::Main, Tab::Draft) => self.compress(ctx),
            (_, Tab::Draft) => self.tabs.draft.run(ctx, command, &mut self.actions),
            (_, Tab::Archive(id)) => self.run_on_archive(id, command),
        }
    }

    /// Whether it is still unknown what Compress or Extract would act on.
    pub(super) fn is_main_early(&self) -> bool {
        self.arrivals.pending > 0 || self.tabs.archive().is_some_and(ArchiveTab::is_opening)
    }

    fn run_on_archive(&mut self, id: ArchiveId, command: Command) {
        if let Some(tab) = self.tabs.get_mut(id) {
            tab.run(command, &self.settings, &mut self.actions);
        }
    }

    fn compress_instead(&mut self, ctx: &egui::Context) {
        let mut paths = Vec::new();
        for tab in self.tabs.batch() {
            paths.extend(tab.path().cloned());
            if tab.path().is_some() && !tab.has_changes() {
                self.actions.push(Action::CloseTab(tab.id));
            }
        }
        self.look_at(ctx, paths, Landing::Draft { folder: String::new() });
    }

    fn extract_all(&mut self, into_one_folder: bool) {
        if !self.tabs.batch().all(|tab| tab.is_as_listed(Action::ExtractAll { into_one_folder }, &mut self.actions)) {
            return;
        }
        let paths: Vec<_> = self.tabs.batch().map(|tab| tab.origin.path()).collect();
        let folder = files::series_name(&paths).filter(|_| into_one_folder).map(|name| paths[0].with_file_name(name));
        for tab in self.tabs.batch() {
            tab.extract(folder.clone(), Selection::All, &self.settings, &mut self.actions);
        }
    }

    fn ask_desktop(&mut self, ctx: &egui::Context, call: impl FnOnce(&dyn Desktop) -> Result<()> + Send + 'static) {
        let desktop = self.around.desktop.clone();
        self.errands.push(Background::stream(ctx, move |outbox| {
            if let Err(error) = call(&*desktop) {
                outbox.send(Action::Dialog(Dialog::Error(error)));
            }
        }));
    }
}

//! The one place where actions and commands are carried out.

use std::path::PathBuf;

use crate::jobs::Job;
use crate::model::error::Result;
use crate::ops::{Origin, Selection, edit, test};
use crate::runtime::process::Intent;
use crate::runtime::progress::Control;
use crate::ui::app::App;
use crate::ui::app::handover::Use;
use crate::ui::asker::Keyring;
use crate::ui::background::{self, Background};
use crate::ui::command::{Action, Command};
use crate::ui::desktop::{Desktop, Wanted};
use crate::ui::transfer::files::{self, Purpose};
use crate::ui::views::archive::ArchiveTab;
use crate::ui::views::dialogs::{Conversion, Dialog};
use crate::ui::views::tree::TreeView;
use crate::words;

impl App {
    pub(super) fn act_all(&mut self, ctx: &egui::Context) {
        while !self.actions.0.is_empty() {
            std::mem::take(&mut self.actions.0).into_iter().for_each(|action| self.act(ctx, action));
        }
    }

    fn tab_by_id(&self, id: u64) -> Option<&ArchiveTab> {
        self.tabs.iter().find(|tab| tab.id == id)
    }

    fn act(&mut self, ctx: &egui::Context, action: Action) {
        match action {
            Action::Command(command) => self.run(ctx, command),
            Action::Received(paths, intent) => self.receive(ctx, paths, intent),
            Action::Sorted(items, intent) => self.place(ctx, items, intent),
            Action::OpenPaths(paths) => self.open_paths(ctx, paths, false),
            Action::OpenBytes(path, input) => self.open(ctx, vec![Origin::Bytes(path, input)], false),
            Action::Pick(purpose) => self.pick(ctx, purpose),
            Action::Picked(purpose, paths) => self.picked(ctx, purpose, paths),
            Action::ShowTab(tab) => self.current = tab,
            Action::CloseTab(tab) => self.close_tab(tab),
            Action::Reload(encoding) => self
                .tabs
                .iter_mut()
                .filter(|tab| Some(tab.id) == self.current)
                .for_each(|tab| tab.set_encoding(encoding)),
            Action::ExtractAll { into_one_folder } => {
                let paths: Vec<_> = self.batch().into_iter().map(|tab| tab.origin.path()).collect();
                let folder =
                    files::series_name(&paths).filter(|_| into_one_folder).map(|name| paths[0].with_file_name(name));
                let ids: Vec<_> = self.batch().into_iter().map(|tab| tab.id).collect();
                ids.into_iter().for_each(|tab| self.extract(tab, folder.clone(), Selection::All));
            }
            Action::Submit(tab, job) => self.submit(tab, *job),
            Action::Change(id, change) => {
                self.tab_by_id(id).map(|tab| tab.edit(change)).into_iter().for_each(|job| self.submit(id, job))
            }
            Action::Reveal(path) => self.ask_desktop(ctx, move |desktop| desktop.reveal(&path)),
            Action::Launch(path) => self.ask_desktop(ctx, move |desktop| desktop.launch(&path)),
            Action::ExplorerMenu(is_wanted) => {
                self.ask_desktop(ctx, move |desktop| desktop.set_explorer_menu(is_wanted))
            }
            Action::DragOut(cargo) => self.drag_out.start(ctx, cargo),
            Action::Say(text) => self.strip.say(text),
            Action::Dialog(dialog) => {
                self.is_picking &= !matches!(dialog, Dialog::TypePath { .. });
                self.dialogs.push(dialog);
            }
            Action::StopAndQuit => {
                self.strip.cancel_all();
                self.is_quitting = true;
            }
        }
    }

    fn view(&mut self) -> &mut TreeView {
        self.tabs.iter_mut().find(|tab| Some(tab.id) == self.current).map_or(&mut self.draft.view, |tab| &mut tab.view)
    }

    fn run(&mut self, ctx: &egui::Context, command: Command) {
        let changeable = self.tab().filter(|tab| tab.is_changeable()).map(|tab| tab.id);
        match command {
            Command::AddFiles => self.pick(ctx, Purpose::Add(Wanted::Files, changeable)),
            Command::AddFolder => self.pick(ctx, Purpose::Add(Wanted::Folder, changeable)),
            Command::Open => self.pick(ctx, Purpose::Open),
            Command::Main if self.arriving > 0 || self.tab().is_some_and(ArchiveTab::is_opening) => {
                self.wants_main = true
            }
            Command::SelectAll => self.view().select_all(),
            Command::Find => self.view().focus_search(),
            Command::ToggleMap => self.view().toggle_map(),
            Command::TogglePreview => self.settings.preview ^= true,
            Command::NextTab | Command::PreviousTab => {
                let order: Vec<_> = [None].into_iter().chain(self.tabs.iter().map(|tab| Some(tab.id))).collect();
                let at = order.iter().position(|tab| *tab == self.current).unwrap_or(0);
                self.current =
                    order[(at + if command == Command::NextTab { 1 } else { order.len() - 1 }) % order.len()];
            }
            Command::Preferences => self.dialogs.push(Dialog::Preferences),
            Command::Shortcuts => self.dialogs.push(Dialog::Shortcuts),
            Command::About => self.dialogs.push(Dialog::About),
            Command::Quit => self.quit(),
            _ if self.current.is_some() => self.run_on_archive(ctx, command),
            _ => self.run_on_draft(ctx, command),
        }
    }

    fn run_on_draft(&mut self, ctx: &egui::Context, command: Command) {
        match command {
            Command::Undo => self.draft.undo(ctx),
            _ if self.draft.is_empty() => {}
            Command::Main => match self.draft.take_job(ctx, &mut self.settings) {
                Ok((job, draft)) => {
                    let ticket =
                        self.strip.queue.submit(job, Keyring::new(&self.questions.0, ctx).task(&Control::default()));
                    self.drafts_at_work.push((ticket.clone(), draft));
                    self.strip.add(ticket);
                }
                Err(why) => self.strip.say(format!("{why}.")),
            },
            Command::Remove => self.draft.remove_selected(ctx),
            Command::Clear => self.draft.clear(ctx),
            Command::Compare => self.dialogs.push(Dialog::Compare(self.draft.comparison(ctx))),
            Command::ShowInFolder => self.actions.0.extend(self.draft.selected_paths().pop().map(Action::Reveal)),
            Command::OpenEntry => self.hand_over_files(ctx, self.draft.selected_paths(), Use::Open),
            Command::Copy => self.hand_over_files(ctx, self.draft.selected_paths(), Use::Copy),
            _ => {}
        }
    }

    fn run_on_archive(&mut self, ctx: &egui::Context, command: Command) {
        let Some(tab) = self.tab() else { return };
        let id = tab.id;
        let needs_selection = matches!(
            command,
            Command::ExtractSelection
                | Command::ExtractSelectionTo
                | Command::OpenEntry
                | Command::Copy
                | Command::Remove
        );
        match (command, needs_selection.then(|| tab.selection()).flatten()) {
            (Command::CloseTab, _) => self.close_tab(id),
            (Command::CompressInstead, _) => {
                let batch: Vec<_> =
                    self.batch().into_iter().filter_map(|tab| Some((tab.id, tab.path()?.clone()))).collect();
                batch.iter().for_each(|(tab, _)| self.close_tab(*tab));
                self.receive(ctx, batch.into_iter().map(|(_, path)| path).collect(), Intent::Compress);
            }
            _ if tab.has_failed() => {}
            (Command::Main, _) => self.extract(id, None, Selection::All),
            (Command::ExtractTo, _) => self.pick(ctx, Purpose::ExtractTo(id, Selection::All)),
            (Command::ExtractSelection, Some(selection)) => self.extract(id, None, selection),
            (Command::ExtractSelectionTo, Some(selection)) => self.pick(ctx, Purpose::ExtractTo(id, selection)),
            (Command::Test, _) => {
                let (origin, encoding) = tab.job_origin();
                self.submit(id, Job::Test(test::Request { origin, encoding }));
            }
            (Command::Convert, _) => {
                self.dialogs.extend(Conversion::of(tab).map(|conversion| Dialog::Convert(conversion.into())))
            }
            (Command::OpenEntry, Some(selection)) => self.hand_over_entries(ctx, selection, Use::Open),
            (Command::Copy, Some(selection)) => self.hand_over_entries(ctx, selection, Use::Copy),
            (Command::Rename, _) if tab.is_changeable() => {
                let tree = tab.view.tree();
                let dialog = tab.view.single().map(|node| Dialog::Rename {
                    tab: id,
                    from: tree.path(node),
                    to: tree.name(node).into(),
                });
                self.dialogs.extend(dialog);
            }
            (Command::Remove, Some(selection)) if tab.is_changeable() => {
                let several = || words::counted(tab.view.selected_count() as u64, "item");
                let what = tab
                    .view
                    .single()
                    .map_or_else(several, |node| format!("“{}”", words::escaped(tab.view.tree().name(node))));
                let removal = Action::Submit(id, tab.edit(edit::Change::Remove(selection)).into());
                let text = format!("This changes {} and cannot be undone.", tab.title);
                self.dialogs.push(Dialog::confirm(
                    format!("Remove {what} from the archive?"),
                    text,
                    ["Remove from the archive", "Cancel"],
                    removal,
                ));
            }
            _ => {}
        }
    }

    fn submit(&mut self, tab: u64, job: Job) {
        if let Some(task) = self.tab_by_id(tab).map(|tab| tab.keyring.task(&Control::default())) {
            self.strip.add(self.strip.queue.submit(job, task));
        }
    }

    fn extract(&mut self, id: u64, into: Option<PathBuf>, selection: Selection) {
        if let Some(request) = self.tab_by_id(id).map(|tab| tab.extraction(into, selection, &self.settings)) {
            self.submit(id, Job::Extract(request));
        }
    }

    fn close_tab(&mut self, id: u64) {
        let Some(index) = self.tabs.iter().position(|tab| tab.id == id) else { return };
        background::discard(self.tabs.remove(index));
        if self.current == Some(id) {
            self.current = self.tabs.get(index).or(self.tabs.last()).map(|tab| tab.id);
        }
    }

    fn ask_desktop(&mut self, ctx: &egui::Context, call: impl FnOnce(&dyn Desktop) -> Result<()> + Send + 'static) {
        let desktop = self.around.desktop.clone();
        self.errands.push(Background::stream(ctx, move |outbox| {
            call(&*desktop).unwrap_or_else(|error| outbox.send(Action::Dialog(Dialog::Error(error))))
        }));
    }

    fn pick(&mut self, ctx: &egui::Context, purpose: Purpose) {
        if std::mem::replace(&mut self.is_picking, true) {
            return;
        }
        let (desktop, start) = (self.around.desktop.clone(), self.tab().map(ArchiveTab::folder));
        self.errands.push(Background::once(ctx, move |_| {
            match desktop.pick(purpose.title(), purpose.wanted(), start.as_deref()) {
                Some(paths) => Action::Picked(purpose, paths),
                None => Action::Dialog(Dialog::TypePath { purpose, text: String::new() }),
            }
        }));
    }

    fn picked(&mut self, ctx: &egui::Context, purpose: Purpose, mut paths: Vec<PathBuf>) {
        self.is_picking = false;
        match purpose {
            _ if paths.is_empty() => {}
            Purpose::Add(_, None) => self.receive(ctx, paths, Intent::Compress),
            Purpose::Add(_, Some(tab)) => self.add_to_archive(tab, paths),
            Purpose::Open => self.open_paths(ctx, paths, false),
            Purpose::SaveIn => self.draft.options.folder = paths.pop(),
            Purpose::ExtractTo(tab, selection) => self.extract(tab, paths.pop(), selection),
        }
    }
}

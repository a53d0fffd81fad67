//! The one place where actions are carried out, and commands are passed to the tab that they are for.

use super::App;
use crate::jobs::Job;
use crate::model::error::Result;
use crate::ops::extract::Request;
use crate::ops::{Origin, Selection};
use crate::text::say;
use crate::ui::action::{Action, ExtractInto, Leaving, Notice, OpenedBy};
use crate::ui::background::Background;
use crate::ui::command::Command;
use crate::ui::desktop::{Desktop, PickKind};
use crate::ui::settings::Settings;
use crate::ui::tab::{ArchiveId, Tab};
use crate::ui::transfer::drop::DropPlace;
use crate::ui::transfer::files::PickPurpose;
use crate::ui::views::archive::{ArchiveTab, ChangeRequest};
use crate::ui::views::dialogs::{BeforeAndAfter, Comparison, Conversion, Dialog, NameEntry, Preferences};

impl App {
    pub(super) fn act_all(&mut self, ctx: &egui::Context) {
        while !self.actions.is_empty() {
            for action in self.actions.take() {
                self.act(ctx, action);
            }
        }
    }

    fn act(&mut self, ctx: &egui::Context, action: Action) {
        match action {
            Action::Command(command) => self.run(ctx, command),
            Action::CommandFor(id, command) => self.run_on_archive(id, command),
            Action::CommandForRows(id, command, rows) => self.with_tab(id, |tab| tab.run_when_listed(command, rows)),
            Action::PathsArrived(paths, place) => self.look_at(ctx, paths, place),
            Action::ItemsArrived(items, place) => self.take_items(ctx, items, place),
            Action::OpenPaths(paths) => self.open_paths(ctx, paths, OpenedBy::Command, None),
            Action::OpenTabs(paths, opened_by) => self.open_tabs(ctx, paths, opened_by),
            Action::OpenBytes(path, input) => {
                self.tabs.open(vec![Origin::Bytes(path, input)], self.dialogs.asker(ctx), OpenedBy::Command);
            }
            Action::Pick(purpose) => self.pick(ctx, purpose),
            Action::Picked(purpose, paths) => self.picked(ctx, purpose, paths),
            Action::ShowTab(tab) => self.tabs.show(tab),
            Action::CloseTab(id) => self.prepare_to_leave(ctx, Leaving::Tab(id)),
            Action::Leave(leaving, sightings) => self.leave(leaving, sightings),
            Action::AbandonChanges(id) => self.with_tab(id, ArchiveTab::abandon_changes),
            Action::SetEncoding(id, encoding) => self.with_tab(id, |tab| tab.set_encoding(encoding)),
            Action::ChooseFormat(format, level) => {
                self.tabs.draft.options.format = format;
                self.tabs.draft.options.choose_level(level);
            }
            Action::KeepPreset(preset) => {
                self.strip.set_status(say!("preset-saved", name = preset.name));
                self.settings.keep_preset(preset);
            }
            Action::ExtractAll(into) => self.extract_all(into),
            Action::Submit(id, job) => self.submit(id, *job),
            Action::Rearrange(Tab::Draft, change) => self.tabs.draft.rearrange(ctx, &change),
            Action::Rearrange(Tab::Archive(id), change) => self.with_tab(id, |tab| {
                if tab.is_changeable() {
                    tab.stage(ChangeRequest::Rearrange(change));
                }
            }),
            Action::Save { tab, save_as, then } => {
                if let Some(tab) = self.tabs.get_mut(tab) {
                    tab.save(save_as, then, &mut self.actions);
                }
            }
            Action::RowsLeft => self.drag_rows_out(),
            Action::DragOut(content) => self.drag_out.start(ctx, content),
            Action::HandOverFiles(paths, handover) => self.hand_over_files(ctx, paths, handover),
            Action::HandOverEntries(id, selection, handover) => self.hand_over_entries(ctx, id, selection, handover),
            Action::WatchForEdits(opened) => self.opened_entries.add(ctx, opened),
            Action::SaveCopy { file, to } => self.save_copy(ctx, file, to),
            Action::ForgetEdits(file) => self.forget_edits(&file),
            Action::OfferCopy(file) => self.offer_to_save_copy(&file),
            Action::AddToRecent(path) => self.settings.remember(&path),
            Action::RemoveFromRecent(paths) => self.settings.recent.retain(|path| !paths.contains(path)),
            Action::ShowInFolder(path) => self.ask_desktop(ctx, move |desktop| desktop.reveal(&path)),
            Action::Launch(path) => self.ask_desktop(ctx, move |desktop| desktop.launch(&path)),
            Action::SetPreferences(settings) => self.set_preferences(ctx, *settings),
            Action::ShowStatus(text) => self.strip.set_status(text),
            Action::Tell(notice) => self.dialogs.push(Dialog::Notice(notice)),
            Action::Ask(prompt) => self.dialogs.push(Dialog::Prompt(prompt)),
            Action::AskForPath(purpose) => self.dialogs.push(Dialog::TypePath { purpose, text: String::new() }),
            Action::AskForName(tab, command) => self.ask_for_name(tab, command),
            Action::AskHowToConvert(id) => {
                if let Some(conversion) = self.tabs.get(id).and_then(Conversion::of) {
                    self.dialogs.push(Dialog::Convert(conversion.into()));
                }
            }
            Action::CompareFormats => self.dialogs.push(Dialog::Compare(Comparison::start(ctx, &self.tabs.draft))),
            Action::ComparePictures { pictures, reduction } => {
                self.dialogs.push(Dialog::Pictures(BeforeAndAfter::start(ctx, pictures, reduction)));
            }
            Action::StopAndQuit => self.prepare_to_leave(ctx, Leaving::WindowAndJobs),
        }
    }

    fn set_preferences(&mut self, ctx: &egui::Context, mut settings: Settings) {
        settings.recent = std::mem::take(&mut self.settings.recent);
        if settings.keep_companions != self.settings.keep_companions {
            for tab in &mut self.tabs.archives {
                tab.reload();
            }
        }
        if settings.archive_folder != self.settings.archive_folder {
            self.tabs.draft.options.folder.clone_from(&settings.archive_folder);
        }
        if settings.explorer_menu != self.settings.explorer_menu {
            let is_wanted = settings.explorer_menu;
            self.ask_desktop(ctx, move |desktop| desktop.set_explorer_menu(is_wanted));
        }
        self.settings = settings;
    }

    /// Most words are made anew in each frame. This sees to the others.
    pub(super) fn change_language(&mut self, ctx: &egui::Context) {
        self.strip.set_status(String::new());
        self.tabs.draft.run(ctx, Command::Reload, &mut self.actions);
        if self.settings.explorer_menu {
            self.ask_desktop(ctx, |desktop| desktop.set_explorer_menu(true));
        }
    }

    fn ask_for_name(&mut self, tab: Tab, command: Command) {
        let view = match tab {
            Tab::Draft => Some(&self.tabs.draft.view),
            Tab::Archive(id) => self.tabs.get(id).map(|archive| &archive.view),
        };
        if let Some(view) = view
            && let Some(entry) = NameEntry::of(command, tab, view)
        {
            self.dialogs.push(Dialog::NameEntry(entry));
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
            (Command::AddFiles, _) => self.pick(ctx, PickPurpose::Add(PickKind::Files, adds_to)),
            (Command::AddFolder, _) => self.pick(ctx, PickPurpose::Add(PickKind::Folder, adds_to)),
            (Command::Open, _) => self.pick(ctx, PickPurpose::Open),
            (Command::CompressOrExtract, _) if self.is_waiting_for_files() => {
                self.arrivals.wants_to_compress_or_extract = true
            }
            (Command::SelectAll, _) => self.tabs.view_mut().select_all(),
            (Command::Find, _) => self.tabs.view_mut().focus_search(),
            (Command::ToggleMap, _) => self.tabs.view_mut().toggle_map(),
            (Command::TogglePreview, _) => self.settings.preview = !self.settings.preview,
            (Command::NextTab, _) => self.tabs.turn(1),
            (Command::PreviousTab, _) => self.tabs.turn(-1),
            (Command::Preferences, _) => {
                self.dialogs.push(Dialog::Preferences(Preferences::new(ctx, &self.environment.keyring)))
            }
            (Command::Shortcuts, _) => self.dialogs.push(Dialog::Shortcuts),
            (Command::About, _) => self.dialogs.push(Dialog::About),
            (Command::Quit, _) => self.prepare_to_leave(ctx, Leaving::Window),
            (Command::CompressInstead, _) => self.compress_instead(ctx),
            (Command::CompressOrExtract, Tab::Draft) => self.compress(ctx),
            (_, Tab::Draft) => self.tabs.draft.run(ctx, command, &mut self.actions),
            (_, Tab::Archive(id)) => self.run_on_archive(id, command),
        }
    }

    /// Whether it is still unknown what Compress or Extract would act on.
    pub(super) fn is_waiting_for_files(&self) -> bool {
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
        self.look_at(ctx, paths, DropPlace::Draft { folder: String::new() });
    }

    fn extract_all(&mut self, into: ExtractInto) {
        for tab in self.tabs.batch() {
            if !tab.is_as_listed(Action::ExtractAll(into), &mut self.actions) {
                return;
            }
        }
        if into != ExtractInto::OneFolder {
            let mut settings = self.settings.clone();
            settings.extract_folder.take_if(|_| into == ExtractInto::BesideEach);
            for tab in self.tabs.batch() {
                tab.extract(None, Selection::All, &settings, &mut self.actions);
            }
        } else if let Some(tab) = self.tabs.archive() {
            let batch: Vec<_> = self.tabs.batch().map(|tab| tab.origin.path()).collect();
            let request =
                Request { series: tab.series(&batch), ..tab.extraction(None, Selection::All, &self.settings) };
            self.actions.push(Action::Submit(tab.id, Job::Extract(request).into()));
        }
    }

    fn ask_desktop(&mut self, ctx: &egui::Context, call: impl FnOnce(&dyn Desktop) -> Result<()> + Send + 'static) {
        let desktop = self.environment.desktop.clone();
        self.background_tasks.push(Background::stream(ctx, move |outbox| {
            if let Err(error) = call(&*desktop) {
                outbox.send(Action::Tell(Notice::Error(error)));
            }
        }));
    }
}

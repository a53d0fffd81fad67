//! Everything that a user can ask for. Views queue these, and `App::act` alone carries them out.

mod prompt;

use std::path::PathBuf;
use std::sync::Arc;

use egui::Ui;

pub use prompt::Prompt;

use crate::codec::Level;
use crate::disk::{Input, Source};
use crate::format::Format;
use crate::jobs::{Job, Report};
use crate::model::encoding::Encoding;
use crate::model::error::Error;
use crate::model::note::Findings;
use crate::model::picture::Reduction;
use crate::ops::preset::Preset;
use crate::ops::{Selection, extract};
use crate::ui::asker::SharedAsker;
use crate::ui::command::Command;
use crate::ui::settings::Settings;
use crate::ui::tab::{ArchiveId, Tab};
use crate::ui::transfer::drop::DropPlace;
use crate::ui::transfer::files::{Item, PickPurpose};
use crate::ui::transfer::opened_entries::{OpenedEntry, Sighting};
use crate::ui::tree::{Rearrangement, Selected};
use crate::ui::widgets::{Button, Look};

pub enum Action {
    /// For the tab in front.
    Command(Command),
    CommandFor(ArchiveId, Command),
    /// For rows that were selected before the archive was saved.
    CommandForRows(ArchiveId, Command, Selected),

    /// Paths that are yet to be looked at.
    PathsArrived(Vec<PathBuf>, DropPlace),
    ItemsArrived(Vec<Item>, DropPlace),
    OpenPaths(Vec<PathBuf>),
    /// One tab for each path.
    OpenTabs(Vec<PathBuf>, OpenedBy),
    /// An archive that is no file of the user's. The path says where it would lie.
    OpenBytes(PathBuf, Input),
    /// Opens the system's file dialog.
    Pick(PickPurpose),
    Picked(PickPurpose, Vec<PathBuf>),

    ShowTab(Tab),
    /// Asks first if it has changes.
    CloseTab(ArchiveId),
    /// Goes on with closing, now that the opened entries have been looked at.
    Leave(Leaving, Vec<Sighting>),
    /// Forgets the tab's changes for good.
    AbandonChanges(ArchiveId),
    SetEncoding(ArchiveId, Option<Encoding>),
    /// For the draft.
    ChooseFormat(Format, Level),
    KeepPreset(Preset),
    /// The archives that were opened together with the one in front.
    ExtractAll(ExtractInto),
    /// A job for the archive in this tab.
    Submit(ArchiveId, Box<Job>),
    Rearrange(Tab, Rearrangement),
    /// `then` follows only if the changes were saved.
    Save {
        tab: ArchiveId,
        save_as: Option<PathBuf>,
        then: Vec<Action>,
    },

    /// The rows that are being dragged have left the window.
    RowsLeft,
    DragOut(DraggedContent),
    HandOverFiles(Vec<PathBuf>, Handover),
    HandOverEntries(ArchiveId, Selection, Handover),
    /// An entry has been extracted for another program, which may change it.
    WatchForEdits(OpenedEntry),
    /// Saves such a file under another path.
    SaveCopy {
        file: PathBuf,
        to: PathBuf,
    },
    /// The edits to such a file have not gone into its archive.
    OfferCopy(PathBuf),
    /// The edits to such a file need no more looking after.
    ForgetEdits(PathBuf),
    ShowInFolder(PathBuf),
    Launch(PathBuf),

    AddToRecent(PathBuf),
    RemoveFromRecent(Vec<PathBuf>),
    /// All of the settings but the recent archives.
    SetPreferences(Box<Settings>),

    /// A passing line in the job strip. An empty one takes the last away.
    ShowStatus(String),
    Tell(Notice),
    Ask(Prompt),
    /// In place of the system's file dialog, where there is none.
    AskForPath(PickPurpose),
    /// For New folder, Rename or Move to folder.
    AskForName(Tab, Command),
    AskHowToConvert(ArchiveId),
    CompareFormats,
    /// Shows each beside its smaller copy.
    ComparePictures {
        pictures: Vec<Source>,
        reduction: Reduction,
    },
    StopAndQuit,
}

/// What is to close.
#[derive(Clone, Copy)]
pub enum Leaving {
    Tab(ArchiveId),
    Window,
    /// The user has agreed to stop the jobs.
    WindowAndJobs,
}

/// What a dialog tells the user, with nothing to decide.
pub enum Notice {
    Error(Error),
    Report(Arc<Report>),
    Findings { title: String, findings: Findings },
    Text { title: String, text: String },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OpenedBy {
    /// The user may have meant to compress the archives.
    Drop,
    Command,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ExtractInto {
    OneFolder,
    SeparateFolders,
    /// Even if the preferences name a folder.
    BesideEach,
}

/// What another program is to do with files.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Handover {
    Open,
    Copy,
}

pub enum DraggedContent {
    /// What is on disk already.
    Files(Vec<PathBuf>),
    /// The request's target is replaced.
    Entries { request: Box<extract::Request>, asker: SharedAsker },
}

/// The actions that wait to be carried out, and the controls that add a command to them.
#[derive(Default)]
pub struct Actions(Vec<Action>);

impl Actions {
    pub fn push(&mut self, action: Action) {
        self.0.push(action);
    }

    pub fn extend(&mut self, actions: impl IntoIterator<Item = Action>) {
        self.0.extend(actions);
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn take(&mut self) -> Vec<Action> {
        std::mem::take(&mut self.0)
    }

    pub fn ask(&mut self, prompt: Prompt) {
        self.push(Action::Ask(prompt));
    }

    pub fn tell(&mut self, notice: Notice) {
        self.push(Action::Tell(notice));
    }

    pub fn run(&mut self, command: Command) {
        self.push(Action::Command(command));
    }

    pub fn button(&mut self, ui: &mut Ui, command: Command, enabled: bool) {
        self.widget(ui, command, enabled, Button::new(&command.label(), Look::Plain));
    }

    pub fn widget(&mut self, ui: &mut Ui, command: Command, enabled: bool, button: Button) {
        let mut response = ui.add_enabled(enabled, button);
        if let Some(keys) = command.keys(ui) {
            response = response.on_hover_text(keys);
        }
        if response.clicked() {
            self.run(command);
        }
    }

    pub fn menu_item(&mut self, ui: &mut Ui, command: Command, enabled: bool) {
        let label = command.label();
        let item = egui::Button::new(&label)
            .shortcut_text(command.keys(ui).unwrap_or_default())
            .min_size(egui::vec2(210.0, 26.0));
        if ui.add_enabled(enabled, item).accessible_name(label).clicked() {
            self.run(command);
            ui.close();
        }
    }
}

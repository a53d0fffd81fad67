//! Everything that a user can ask for. Widgets queue these, and `App::act` alone carries them out.

use std::path::PathBuf;
use std::sync::Arc;

use egui::{Key, KeyboardShortcut, Modifiers, Ui};

use crate::disk::Input;
use crate::jobs::{Job, Ticket};
use crate::model::encoding::Encoding;
use crate::ops::Selection;
use crate::ui::transfer::drop::Landing;
use crate::ui::transfer::files::{Item, Purpose};
use crate::ui::transfer::loans::Lent;
use crate::ui::views::dialogs::Dialog;
use crate::ui::views::tree::Rearrangement;
use crate::ui::widgets::{Button, Look};

/// What menus, buttons and shortcuts share.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    AddFiles,
    AddFolder,
    Open,
    /// Compress or Extract, by the tab.
    Main,
    ExtractTo,
    ExtractSelection,
    ExtractSelectionTo,
    Test,
    Convert,
    CompressInstead,
    OpenEntry,
    ShowInFolder,
    Copy,
    NewFolder,
    Rename,
    MoveTo,
    Remove,
    Clear,
    Undo,
    Redo,
    Save,
    SaveAs,
    Discard,
    Reload,
    SelectAll,
    Find,
    ToggleMap,
    TogglePreview,
    Compare,
    NextTab,
    PreviousTab,
    CloseTab,
    Preferences,
    Shortcuts,
    About,
    Quit,
}

const fn keys(modifiers: Modifiers, key: Key) -> Option<KeyboardShortcut> {
    Some(KeyboardShortcut::new(modifiers, key))
}

/// Ctrl, or Cmd on macOS.
const COMMAND: Modifiers = Modifiers::COMMAND;
const COMMAND_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

/// In the order of the list of shortcuts.
pub const COMMANDS: [(Command, &str, Option<KeyboardShortcut>); 36] = [
    (Command::Main, "Compress or extract", keys(COMMAND, Key::Enter)),
    (Command::AddFiles, "Add files…", keys(COMMAND, Key::I)),
    (Command::AddFolder, "Add folder…", keys(COMMAND_SHIFT, Key::I)),
    (Command::Open, "Open archive…", keys(COMMAND, Key::O)),
    (Command::ExtractTo, "Extract to…", keys(COMMAND_SHIFT, Key::Enter)),
    (Command::ExtractSelection, "Extract selection", keys(COMMAND, Key::E)),
    (Command::ExtractSelectionTo, "Extract selection to…", keys(COMMAND_SHIFT, Key::E)),
    (Command::Test, "Test", keys(COMMAND, Key::T)),
    (Command::Convert, "Convert…", None),
    (Command::CompressInstead, "Compress it instead", None),
    (Command::OpenEntry, "Open with default app", None),
    (Command::ShowInFolder, "Show in folder", None),
    (Command::Copy, "Copy", keys(COMMAND, Key::C)),
    (Command::NewFolder, "New folder…", keys(COMMAND_SHIFT, Key::N)),
    (Command::Rename, "Rename…", keys(Modifiers::NONE, Key::F2)),
    (Command::MoveTo, "Move to folder…", keys(COMMAND_SHIFT, Key::M)),
    (
        Command::Remove,
        "Remove",
        if cfg!(target_os = "macos") { keys(COMMAND, Key::Backspace) } else { keys(Modifiers::NONE, Key::Delete) },
    ),
    (Command::Clear, "Remove all", None),
    (Command::Undo, "Undo", keys(COMMAND, Key::Z)),
    (Command::Redo, "Redo", keys(COMMAND_SHIFT, Key::Z)),
    (Command::Save, "Save", keys(COMMAND, Key::S)),
    (Command::SaveAs, "Save as…", keys(COMMAND_SHIFT, Key::S)),
    (Command::Discard, "Discard", None),
    (Command::Reload, "Reload", keys(Modifiers::NONE, Key::F5)),
    (Command::SelectAll, "Select all", keys(COMMAND, Key::A)),
    (Command::Find, "Search", keys(COMMAND, Key::F)),
    (Command::ToggleMap, "List or map", keys(COMMAND, Key::L)),
    (Command::TogglePreview, "Show or hide the preview", keys(COMMAND, Key::P)),
    (Command::Compare, "Compare formats…", None),
    (Command::NextTab, "Next tab", keys(Modifiers::CTRL, Key::PageDown)),
    (Command::PreviousTab, "Previous tab", keys(Modifiers::CTRL, Key::PageUp)),
    (Command::CloseTab, "Close tab", keys(COMMAND, Key::W)),
    (Command::Preferences, "Preferences…", keys(COMMAND, Key::Comma)),
    (Command::Shortcuts, "Keyboard shortcuts", keys(Modifiers::NONE, Key::F1)),
    (Command::About, "About Packhorse", None),
    (Command::Quit, "Quit", keys(COMMAND, Key::Q)),
];

impl Command {
    fn row(self) -> (&'static str, Option<KeyboardShortcut>) {
        COMMANDS.iter().find(|row| row.0 == self).map_or(("", None), |row| (row.1, row.2))
    }

    pub fn label(self) -> &'static str {
        self.row().0
    }

    pub fn keys(self, ui: &Ui) -> Option<String> {
        self.row().1.map(|shortcut| ui.ctx().format_shortcut(&shortcut))
    }

    /// The commands whose keys were pressed. A text field keeps the keys that edit text.
    pub fn pressed(ctx: &egui::Context) -> Vec<Self> {
        let is_typing = ctx.text_edit_focused();
        let is_free = |command: Self| {
            !is_typing || !matches!(command, Self::Copy | Self::Remove | Self::Undo | Self::Redo | Self::SelectAll)
        };
        ctx.input_mut(|input| {
            let mut pressed = Vec::new();
            input.events.retain(|event| {
                let command = match event {
                    egui::Event::Copy => Some(Self::Copy),
                    egui::Event::Key { key, modifiers, pressed: true, repeat, .. } => COMMANDS
                        .iter()
                        .find(|row| {
                            row.2
                                .is_some_and(|keys| keys.logical_key == *key && modifiers.matches_exact(keys.modifiers))
                        })
                        .map(|row| row.0)
                        // Holding the keys down must not start the job again and again.
                        .filter(|command| {
                            !repeat || matches!(command, Self::Undo | Self::Redo | Self::NextTab | Self::PreviousTab)
                        }),
                    _ => None,
                };
                command.filter(|command| is_free(*command)).map(|command| pressed.push(command)).is_none()
            });
            pressed
        })
    }
}

/// The number of an archive's tab. None is used twice.
pub type ArchiveId = u64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tab {
    Draft,
    Archive(ArchiveId),
}

/// What another program is to do with files.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Use {
    Open,
    Copy,
}

pub enum Action {
    /// For the tab in front.
    Command(Command),
    CommandFor(ArchiveId, Command),
    /// Paths that are yet to be looked at.
    Landed(Vec<PathBuf>, Landing),
    Sorted(Vec<Item>, Landing),
    OpenPaths(Vec<PathBuf>),
    /// One tab for each path.
    OpenTabs {
        paths: Vec<PathBuf>,
        were_dropped: bool,
    },
    /// An archive that is no file of the user's. The path says where it would lie.
    OpenBytes(PathBuf, Input),
    Pick(Purpose),
    Picked(Purpose, Vec<PathBuf>),
    ShowTab(Tab),
    /// Asks first if it has changes.
    CloseTab(ArchiveId),
    /// Forgets the tab's changes for good.
    Abandon(ArchiveId),
    SetEncoding(ArchiveId, Option<Encoding>),
    ShowCompanions,
    ExtractAll {
        into_one_folder: bool,
    },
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
    HandOverFiles(Vec<PathBuf>, Use),
    HandOverEntries(ArchiveId, Selection, Use),
    /// An entry has been extracted for another program, which may change it.
    Lend(Lent),
    /// Saves a lent file under this path.
    Rescue {
        file: PathBuf,
        to: PathBuf,
    },
    /// The changes to this lent file need no more looking after.
    Release(PathBuf),
    /// Puts a warning on the line of a job that has ended.
    Warn(Arc<Ticket>, String),
    Remember(PathBuf),
    Forget(Vec<PathBuf>),
    ExplorerMenu(bool),
    Reveal(PathBuf),
    Launch(PathBuf),
    DragOut(crate::ui::transfer::drag_out::Cargo),
    /// A passing word in the job strip. An empty one takes the last away.
    Say(String),
    Dialog(Dialog),
    StopAndQuit,
}

#[derive(Default)]
pub struct Actions(pub Vec<Action>);

impl Actions {
    pub fn push(&mut self, action: Action) {
        self.0.push(action);
    }

    pub fn ask(&mut self, dialog: impl Into<Dialog>) {
        self.push(Action::Dialog(dialog.into()));
    }

    pub fn run(&mut self, command: Command) {
        self.push(Action::Command(command));
    }

    pub fn button(&mut self, ui: &mut Ui, command: Command, enabled: bool) {
        self.widget(ui, command, enabled, Button::new(command.label(), Look::Plain));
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
        let item = egui::Button::new(command.label())
            .shortcut_text(command.keys(ui).unwrap_or_default())
            .min_size(egui::vec2(210.0, 26.0));
        if ui.add_enabled(enabled, item).accessible_name(command.label()).clicked() {
            self.run(command);
            ui.close();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_commands_share_a_row_or_a_shortcut() {
        for (index, (command, _, keys)) in COMMANDS.iter().enumerate() {
            assert!(
                COMMANDS[..index].iter().all(|other| other.0 != *command && (keys.is_none() || other.2 != *keys)),
                "{command:?}"
            );
        }
        assert_eq!(COMMANDS.len(), Command::Quit as usize + 1);
    }
}

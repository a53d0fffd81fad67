//! The commands that menus, buttons and shortcuts share, with their labels and keys.

use egui::{Key, KeyboardShortcut, Modifiers, Ui};

use crate::text::say;
use crate::ui::desktop::system;
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    AddFiles,
    AddFolder,
    Open,
    /// Whichever suits the tab.
    CompressOrExtract,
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
pub const COMMANDS: [(Command, Option<KeyboardShortcut>); 36] = [
    (Command::CompressOrExtract, keys(COMMAND, Key::Enter)),
    (Command::AddFiles, keys(COMMAND, Key::I)),
    (Command::AddFolder, keys(COMMAND_SHIFT, Key::I)),
    (Command::Open, keys(COMMAND, Key::O)),
    (Command::ExtractTo, keys(COMMAND_SHIFT, Key::Enter)),
    (Command::ExtractSelection, keys(COMMAND, Key::E)),
    (Command::ExtractSelectionTo, keys(COMMAND_SHIFT, Key::E)),
    (Command::Test, keys(COMMAND, Key::T)),
    (Command::Convert, None),
    (Command::CompressInstead, None),
    (Command::OpenEntry, None),
    (Command::ShowInFolder, None),
    (Command::Copy, keys(COMMAND, Key::C)),
    (Command::NewFolder, keys(COMMAND_SHIFT, Key::N)),
    (Command::Rename, keys(Modifiers::NONE, Key::F2)),
    (Command::MoveTo, keys(COMMAND_SHIFT, Key::M)),
    (Command::Remove, Some(system::REMOVE_KEYS)),
    (Command::Clear, None),
    (Command::Undo, keys(COMMAND, Key::Z)),
    (Command::Redo, keys(COMMAND_SHIFT, Key::Z)),
    (Command::Save, keys(COMMAND, Key::S)),
    (Command::SaveAs, keys(COMMAND_SHIFT, Key::S)),
    (Command::Discard, None),
    (Command::Reload, keys(Modifiers::NONE, Key::F5)),
    (Command::SelectAll, keys(COMMAND, Key::A)),
    (Command::Find, keys(COMMAND, Key::F)),
    (Command::ToggleMap, keys(COMMAND, Key::L)),
    (Command::TogglePreview, keys(COMMAND, Key::P)),
    (Command::Compare, None),
    (Command::NextTab, keys(Modifiers::CTRL, Key::PageDown)),
    (Command::PreviousTab, keys(Modifiers::CTRL, Key::PageUp)),
    (Command::CloseTab, keys(COMMAND, Key::W)),
    (Command::Preferences, keys(COMMAND, Key::Comma)),
    (Command::Shortcuts, keys(Modifiers::NONE, Key::F1)),
    (Command::About, None),
    (Command::Quit, keys(COMMAND, Key::Q)),
];

impl Command {
    pub fn label(self) -> String {
        match self {
            Self::CompressOrExtract => say!("command-compress-or-extract"),
            Self::AddFiles => say!("command-add-files"),
            Self::AddFolder => say!("command-add-folder"),
            Self::Open => say!("command-open"),
            Self::ExtractTo => say!("command-extract-to"),
            Self::ExtractSelection => say!("command-extract-selection"),
            Self::ExtractSelectionTo => say!("command-extract-selection-to"),
            Self::Test => say!("command-test"),
            Self::Convert => say!("command-convert"),
            Self::CompressInstead => say!("command-compress-instead"),
            Self::OpenEntry => say!("command-open-entry"),
            Self::ShowInFolder => say!("command-show-in-folder"),
            Self::Copy => say!("command-copy"),
            Self::NewFolder => say!("command-new-folder"),
            Self::Rename => say!("command-rename"),
            Self::MoveTo => say!("command-move-to"),
            Self::Remove => say!("command-remove"),
            Self::Clear => say!("command-clear"),
            Self::Undo => say!("command-undo"),
            Self::Redo => say!("command-redo"),
            Self::Save => say!("command-save"),
            Self::SaveAs => say!("command-save-as"),
            Self::Discard => say!("command-discard"),
            Self::Reload => say!("command-reload"),
            Self::SelectAll => say!("command-select-all"),
            Self::Find => say!("command-find"),
            Self::ToggleMap => say!("command-toggle-map"),
            Self::TogglePreview => say!("command-toggle-preview"),
            Self::Compare => say!("command-compare"),
            Self::NextTab => say!("command-next-tab"),
            Self::PreviousTab => say!("command-previous-tab"),
            Self::CloseTab => say!("command-close-tab"),
            Self::Preferences => say!("command-preferences"),
            Self::Shortcuts => say!("command-shortcuts"),
            Self::About => say!("command-about"),
            Self::Quit => say!("command-quit"),
        }
    }

    pub fn keys(self, ui: &Ui) -> Option<String> {
        let (_, shortcut) = COMMANDS.iter().find(|(command, _)| *command == self)?;
        let keys = ui.ctx().format_shortcut(shortcut.as_ref()?);
        Some(keys.split('+').map(key_name).collect::<Vec<_>>().join("+"))
    }

    /// Takes the commands whose keys were pressed out of the input. A text field keeps the keys that edit text.
    pub fn pressed(ctx: &egui::Context) -> Vec<Self> {
        let is_typing = ctx.text_edit_focused();
        let mut pressed = Vec::new();
        ctx.input_mut(|input| {
            for event in std::mem::take(&mut input.events) {
                match Self::of_event(&event) {
                    Some(command) if !(is_typing && command.also_edits_text()) => pressed.push(command),
                    _ => input.events.push(event),
                }
            }
        });
        pressed
    }

    fn of_event(event: &egui::Event) -> Option<Self> {
        match event {
            egui::Event::Copy => Some(Self::Copy),
            egui::Event::Key { key, modifiers, pressed: true, repeat, .. } => {
                let is_pressed =
                    |keys: KeyboardShortcut| keys.logical_key == *key && modifiers.matches_exact(keys.modifiers);
                let (command, _) = COMMANDS.iter().find(|(_, keys)| keys.is_some_and(is_pressed))?;
                if *repeat && !command.repeats() { None } else { Some(*command) }
            }
            _ => None,
        }
    }

    fn also_edits_text(self) -> bool {
        matches!(self, Self::Copy | Self::Remove | Self::Undo | Self::Redo | Self::SelectAll)
    }

    /// Whether holding its keys down runs it again and again, which must not happen to a job.
    fn repeats(self) -> bool {
        matches!(self, Self::Undo | Self::Redo | Self::NextTab | Self::PreviousTab)
    }
}

/// What this language's keyboards have on the key that egui calls `name`.
fn key_name(name: &str) -> String {
    let names = egui::ModifierNames::NAMES;
    match Key::from_name(name) {
        Some(Key::Enter) => say!("key-enter"),
        Some(Key::Delete) => say!("key-delete"),
        Some(Key::PageUp) => say!("key-page-up"),
        Some(Key::PageDown) => say!("key-page-down"),
        Some(Key::Comma) => ",".into(),
        _ if name == names.ctrl => say!("key-ctrl"),
        _ if name == names.shift => say!("key-shift"),
        _ => name.into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_commands_share_a_row_or_a_shortcut() {
        for (index, (command, keys)) in COMMANDS.iter().enumerate() {
            assert!(
                COMMANDS[..index].iter().all(|other| other.0 != *command && (keys.is_none() || other.1 != *keys)),
                "{command:?}"
            );
        }
        assert_eq!(COMMANDS.len(), Command::Quit as usize + 1);
    }
}

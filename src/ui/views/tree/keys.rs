//! The list's selection, by pointer and by keyboard.

use egui::{Event, Key, Modifiers, Ui};

use super::TreeView;
use crate::ui::action::Actions;
use crate::ui::command::Command;
use crate::ui::tree::{Id, ROOT};

/// How the cursor comes to a row.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Step {
    Click,
    /// An arrow key, or the start of a drag.
    Move,
}

impl TreeView {
    /// A click or an arrow key: Shift selects a range, and Ctrl leaves the others as they are.
    pub(super) fn go_to_row(&mut self, row: usize, modifiers: Modifiers, step: Step) {
        let Some(id) = self.shown.rows.get(row).map(|id| *id as Id) else { return };
        if modifiers.shift {
            let anchor = self.anchor_row.min(self.shown.rows.len() - 1);
            self.select_rows(anchor.min(row)..anchor.max(row) + 1);
        } else {
            self.anchor_row = row;
            if !modifiers.command {
                self.select_only(Some(id));
            } else if step == Step::Click {
                self.toggle_selected(id);
            }
        }
        self.query.cursor = Some(id);
        self.cursor_row = Some(row);
    }

    pub(super) fn activate(&mut self, id: Id, actions: &mut Actions) {
        if !self.query.tree.nodes[id].is_folder() {
            return actions.run(Command::OpenEntry);
        }
        if self.shown.is_flat {
            // From a search, go to where the folder is.
            self.query.search.clear();
            self.query.only = None;
            for folder in self.query.tree.clone().ancestry(id) {
                self.unfold(folder);
            }
            self.is_stale = true;
        } else if self.query.unfolded.contains(&id) {
            self.fold(id);
        } else {
            self.unfold(id);
        }
    }

    /// Returns whether the context menu was asked for.
    pub(super) fn take_keys(&mut self, ui: &Ui, page: usize, actions: &mut Actions) -> bool {
        let mut wants_menu = false;
        for event in ui.input(|input| input.events.clone()) {
            match event {
                _ if self.wants_search_focus => self.type_into_search(&event),
                Event::Key { key: Key::F10, pressed: true, modifiers, .. } => wants_menu |= modifiers.shift,
                Event::Key { key, pressed: true, modifiers, .. } => self.take_key(ui, key, modifiers, page, actions),
                // Typing searches.
                Event::Text(ref text) if !text.trim().is_empty() && !self.keyboard_was_elsewhere => {
                    self.type_into_search(&event);
                    self.focus_search();
                }
                _ => {}
            }
        }
        wants_menu
    }

    /// Stands in for the search field until that has the keyboard.
    pub(super) fn type_into_search(&mut self, event: &Event) {
        match event {
            Event::Text(text) => self.query.search.push_str(text),
            Event::Key { key: Key::Backspace, pressed: true, .. } => _ = self.query.search.pop(),
            _ => return,
        }
        self.narrowed();
    }

    fn take_key(&mut self, ui: &Ui, key: Key, modifiers: Modifiers, page: usize, actions: &mut Actions) {
        if key == Key::Escape {
            self.query.search.clear();
            self.select_only(None);
            self.is_stale |= self.shown.is_flat;
        }
        let Some(last) = self.shown.rows.len().checked_sub(1) else { return };
        let at = self.cursor_row.filter(|row| *row <= last);
        let id = at.map(|row| self.shown.rows[row] as Id);
        let tree = self.query.tree.clone();
        let folder = id.filter(|id| tree.nodes[*id].is_folder() && !self.shown.is_flat);
        let is_open = folder.is_some_and(|folder| self.query.unfolded.contains(&folder));
        let row = match (key, id, folder) {
            (Key::ArrowDown, ..) => at.map_or(0, |row| row + 1),
            (Key::ArrowUp, ..) => at.map_or(0, |row| row.saturating_sub(1)),
            (Key::PageDown, ..) => at.unwrap_or(0) + page,
            (Key::PageUp, ..) => at.unwrap_or(0).saturating_sub(page),
            (Key::Home, ..) => 0,
            (Key::End, ..) => last,
            (Key::ArrowRight, _, Some(_)) if is_open => at.unwrap_or(0) + 1,
            (Key::ArrowRight, _, Some(folder)) => return self.unfold(folder),
            (Key::ArrowLeft, _, Some(folder)) if is_open => return self.fold(folder),
            (Key::ArrowLeft, Some(id), _) if tree.nodes[id].parent() != ROOT => {
                let above = self.shown.rows[..at.unwrap_or(0)]
                    .iter()
                    .rposition(|other| *other as Id == tree.nodes[id].parent());
                above.or(at).unwrap_or(0)
            }
            (Key::Space, Some(id), _) => return self.toggle_selected(id),
            (Key::Enter, Some(id), _) if modifiers.is_none() => {
                self.select_only(Some(id));
                return self.activate(id, actions);
            }
            _ => return,
        };
        self.go_to_row(row.min(last), modifiers, Step::Move);
        self.scroll_to = self.cursor_row;
        // The arrows move in the list, and must not also move the focus to a neighbouring control.
        ui.memory_mut(|memory| memory.move_focus(egui::FocusDirection::None));
    }
}

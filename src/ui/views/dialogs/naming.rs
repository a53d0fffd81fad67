//! Asks for a name: that of a new folder, a new one for an item, or that of the folder to move items to.

use std::sync::Arc;

use egui::text::{CCursor, CCursorRange};

use super::{buttons, modal, offer_focus};
use crate::disk::names;
use crate::text::{self, say};
use crate::ui::action::{Action, Actions};
use crate::ui::command::Command;
use crate::ui::tab::Tab;
use crate::ui::tree::{Id, ROOT, Rearrangement, Selected, Tree};
use crate::ui::views::tree::TreeView;
use crate::ui::widgets;
use crate::ui::widgets::theme::palette;

enum Subject {
    NewFolderIn(Id),
    Rename(Id),
    Move(Selected),
}

pub struct NameEntry {
    tab: Tab,
    tree: Arc<Tree>,
    subject: Subject,
    text: String,
    /// How many characters to select when the field first shows, so that typing replaces them.
    to_select: Option<usize>,
}

impl NameEntry {
    /// `None` if the command asks for no name, or the selection does not suit it.
    pub fn of(command: Command, tab: Tab, view: &TreeView) -> Option<Self> {
        let tree = view.tree().clone();
        let (subject, text) = match command {
            Command::NewFolder => {
                let folder = view.folder_in_use();
                let usual = say!("new-folder-name");
                let mut names = (1..).map(|number| names::numbered_folder(&usual, number));
                (Subject::NewFolderIn(folder), names.find(|name| !is_taken(&tree, folder, name))?)
            }
            Command::Rename => {
                let id = view.single().filter(|id| !tree.nodes[*id].is_removed())?;
                (Subject::Rename(id), tree.name(id).into())
            }
            Command::MoveTo if view.selected_count() > 0 => (Subject::Move(view.selected()), String::new()),
            _ => return None,
        };
        let stem = match subject {
            Subject::Rename(id) if !tree.nodes[id].is_folder() => names::split_extension(&text).0,
            _ => &text,
        };
        Some(Self { tab, to_select: Some(stem.chars().count()), tree, subject, text })
    }

    /// The change that the text asks for, or what is wrong with it.
    fn change(&self) -> Result<Option<Rearrangement>, String> {
        let name = self.text.trim();
        let check = |folder: Id| match name {
            "" => Err(say!("naming-empty")),
            "." | ".." => Err(say!("naming-only-dots")),
            _ if name.contains(['/', '\\']) => Err(say!("naming-has-slash")),
            _ if is_taken(&self.tree, folder, name) => Err(say!("naming-taken")),
            _ => Ok(name.to_owned()),
        };
        Ok(Some(match &self.subject {
            Subject::NewFolderIn(folder) => {
                Rearrangement::NewFolder { folder: self.tree.path(*folder), name: check(*folder)? }
            }
            Subject::Rename(id) if self.tree.name(*id) == self.text || self.tree.name(*id) == name => return Ok(None),
            Subject::Rename(id) => {
                Rearrangement::Rename { path: self.tree.path(*id), name: check(self.tree.nodes[*id].parent())? }
            }
            Subject::Move(selected) => {
                let found = self.tree.find(name.trim_matches('/'));
                let folder = found
                    .filter(|id| self.tree.nearest_folder(*id) == *id)
                    .ok_or_else(|| say!("move-no-such-folder"))?;
                if self.tree.ancestry(folder).any(|above| selected.contains(above)) {
                    return Err(say!("move-into-itself"));
                }
                Rearrangement::Move { selected: selected.clone(), folder: self.tree.path(folder) }
            }
        }))
    }

    pub(super) fn show(&mut self, ctx: &egui::Context, actions: &mut Actions) -> bool {
        let path = |id: Id| text::escaped(&self.tree.path(id)).into_owned();
        let lead = match self.subject {
            Subject::NewFolderIn(ROOT) => say!("new-folder-at-top"),
            Subject::NewFolderIn(id) => say!("new-folder-in", folder = path(id)),
            Subject::Rename(id) => path(id),
            Subject::Move(_) => say!("move-lead"),
        };
        let (title, field, verb) = match self.subject {
            Subject::NewFolderIn(_) => (say!("new-folder-title"), say!("new-folder-field"), say!("new-folder-button")),
            Subject::Rename(_) => (say!("rename-title"), say!("rename-field"), say!("rename-button")),
            Subject::Move(_) => (say!("move-title"), say!("move-field"), say!("move-button")),
        };
        modal(ctx, Some(&title), 420.0, |ui| {
            widgets::line(ui, egui::RichText::new(lead).weak());
            let field = widgets::field(ui, &mut self.text, &field, ui.available_width());
            offer_focus(&field);
            if field.has_focus()
                && !ui.is_sizing_pass()
                && let Some(count) = self.to_select.take()
            {
                let mut state = egui::TextEdit::load_state(ctx, field.id).unwrap_or_default();
                state.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(count))));
                state.store(ctx, field.id);
            }
            let change = self.change();
            match &change {
                Err(why) => widgets::small(ui, why, palette(ui).warning),
                Ok(_) if self.tab == Tab::Draft => widgets::caption(ui, say!("naming-in-draft")),
                Ok(_) => widgets::caption(ui, say!("naming-in-archive")),
            };
            match (buttons(ui, &[verb, say!("button-cancel")]), change) {
                (Some(0), Ok(Some(change))) => actions.push(Action::Rearrange(self.tab, change)),
                (Some(0), Err(_)) | (None, _) => return false,
                (Some(_), _) => {}
            }
            true
        })
    }
}

fn is_taken(tree: &Tree, folder: Id, name: &str) -> bool {
    tree.child(folder, name).is_some_and(|id| !tree.nodes[id].is_removed())
}

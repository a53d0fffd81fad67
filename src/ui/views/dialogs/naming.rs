//! Asks for a name: that of a new folder, a new one for an item, or that of the folder to move items to.

use std::sync::Arc;

use egui::text::{CCursor, CCursorRange};

use super::{Dialog, buttons, modal, offer_focus};
use crate::disk::names;
use crate::text;
use crate::ui::command::{Action, Actions, Command, Tab};
use crate::ui::views::tree::{Id, ROOT, Rearrangement, Selected, Tree, TreeView};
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
                let mut names = (1..).map(|number| names::numbered_folder("New folder", number));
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
    fn change(&self) -> Result<Option<Rearrangement>, &'static str> {
        let name = self.text.trim();
        let check = |folder: Id| match name {
            "" => Err("Type a name."),
            "." | ".." => Err("A name cannot be only dots."),
            _ if name.contains(['/', '\\']) => Err("A name cannot contain a slash."),
            _ if is_taken(&self.tree, folder, name) => Err("That name is taken in this folder."),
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
                let folder =
                    found.filter(|id| self.tree.nearest_folder(*id) == *id).ok_or("There is no such folder.")?;
                if self.tree.ancestry(folder).any(|above| selected.contains(above)) {
                    return Err("A folder cannot go into itself.");
                }
                Rearrangement::Move { selected: selected.clone(), folder: self.tree.path(folder) }
            }
        }))
    }

    pub(super) fn show(&mut self, ctx: &egui::Context, actions: &mut Actions) -> bool {
        let path = |id: Id| text::escaped(&self.tree.path(id)).into_owned();
        let (title, lead, field, verb) = match self.subject {
            Subject::NewFolderIn(ROOT) => ("New folder", "At the top".into(), "Name of the folder", "Make folder"),
            Subject::NewFolderIn(id) => ("New folder", format!("In {}", path(id)), "Name of the folder", "Make folder"),
            Subject::Rename(id) => ("Rename", path(id), "New name", "Rename"),
            Subject::Move(_) => {
                ("Move to folder", "Such as Reports/2024, or nothing for the top".into(), "Folder", "Move")
            }
        };
        modal(ctx, Some(title), 420.0, |ui| {
            widgets::line(ui, egui::RichText::new(lead).weak());
            let field = widgets::field(ui, &mut self.text, field, ui.available_width());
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
            match change {
                Err(why) => widgets::small(ui, why, palette(ui).warning),
                Ok(_) if self.tab == Tab::Draft => widgets::caption(ui, "Your files on the disk stay as they are."),
                Ok(_) => widgets::caption(ui, "The archive changes when you save."),
            };
            match (buttons(ui, &[verb, "Cancel"]), change) {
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

impl From<NameEntry> for Dialog {
    fn from(naming: NameEntry) -> Self {
        Self::NameEntry(naming)
    }
}

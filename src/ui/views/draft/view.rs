//! The draft's side of the window: toolbar, tree, warnings and count.

use std::time::Duration;

use egui::{CentralPanel, Frame, Panel, RichText, Ui};

use super::Draft;
use super::content::Content;
use super::estimates::Estimates;
use crate::codec::Level;
use crate::format::Format;
use crate::text;
use crate::ui::command::{Action, Actions, Command, Tab};
use crate::ui::settings::Settings;
use crate::ui::views::dialogs::Dialog;
use crate::ui::views::preview::Subject;
use crate::ui::views::tree::{Extras, Figures, Id, TreeView};
use crate::ui::widgets::theme::{CONTROL_HEIGHT, MARGIN, palette};
use crate::ui::widgets::{self, Button, Look, Tone};

struct DraftExtras<'a> {
    content: &'a Content,
    estimates: &'a Estimates,
    format: Format,
    level: Level,
}

impl Extras for DraftExtras<'_> {
    fn changeable_tab(&self) -> Option<Tab> {
        Some(Tab::Draft)
    }

    fn shows_packed(&self) -> bool {
        !self.format.is_solid()
    }

    fn shows_dates(&self) -> bool {
        false
    }

    fn was_compressed(&self) -> bool {
        self.level != Level::Store
    }

    fn is_estimated(&self, id: Id) -> bool {
        !self.estimates.is_exact(self.content, id)
    }

    fn packed(&self, figures: &Figures, id: Id) -> Option<u64> {
        figures.get(id).or_else(|| self.estimates.measured(id))
    }

    fn warning(&self, id: Id) -> Option<&str> {
        self.content.trouble.get(&id).map(String::as_str)
    }

    fn context_menu(&self, ui: &mut Ui, view: &TreeView, actions: &mut Actions) {
        let (is_one, is_any) = (view.selected_count() == 1, view.selected_count() > 0);
        let is_on_disk = view.single().is_some_and(|id| self.content.source(id).is_some());
        actions.menu_item(ui, Command::OpenEntry, is_on_disk);
        actions.menu_item(ui, Command::ShowInFolder, is_on_disk);
        actions.menu_item(ui, Command::Copy, is_any);
        ui.separator();
        actions.menu_item(ui, Command::NewFolder, true);
        actions.menu_item(ui, Command::Rename, is_one);
        actions.menu_item(ui, Command::MoveTo, is_any);
        ui.separator();
        actions.menu_item(ui, Command::SelectAll, true);
        actions.menu_item(ui, Command::Remove, is_any);
        actions.menu_item(ui, Command::Clear, true);
    }
}

impl Draft {
    pub fn show(&mut self, ui: &mut Ui, settings: &Settings, actions: &mut Actions) {
        let colours = palette(ui);
        let width = if ui.available_width() < 900.0 { 280.0 } else { 320.0 };
        Panel::right("draft options")
            .exact_size(width)
            .resizable(false)
            .frame(Frame::new().fill(colours.panel))
            .show(ui, |ui| self.show_panel(ui, actions));
        widgets::band(ui, Panel::top("draft tools"), 12).show(ui, |ui| self.toolbar(ui, actions));
        widgets::band(ui, Panel::bottom("draft count"), 8).show(ui, |ui| self.footer(ui, actions));
        let selected = self
            .view
            .single()
            .and_then(|id| Some((id, self.content.source(id)?.clone())))
            .filter(|(id, _)| settings.preview && !self.view.tree().nodes[*id].is_folder());
        match selected {
            Some((id, source)) => {
                let frame = widgets::panel_frame(colours.panel, MARGIN, 8);
                let panel = Panel::bottom("draft preview")
                    .exact_size((ui.available_height() * 0.42).max(130.0))
                    .resizable(false)
                    .frame(frame);
                panel.show(ui, |ui| self.preview.show_below(ui, id, Subject::Source(&source), actions));
            }
            None => self.preview.clear(),
        }
        CentralPanel::default().frame(Frame::new().fill(colours.background)).show(ui, |ui| {
            let format = self.format();
            if let Some(error) = &self.failure {
                return widgets::centred(ui, 120.0, |ui| widgets::explain(ui, error));
            }
            if self.content.scan.sources.is_empty() && self.scanning.is_some() {
                return widgets::centred(ui, 30.0, |ui| drop(ui.weak("Looking through the folders…")));
            }
            let extras = DraftExtras {
                content: &self.content,
                estimates: &self.estimates,
                format,
                level: format.nearest_level(self.options.level),
            };
            self.view.show(ui, &extras, actions);
        });
    }

    fn toolbar(&mut self, ui: &mut Ui, actions: &mut Actions) {
        let is_narrow = ui.available_width() < 600.0;
        let right = |ui: &mut Ui, draft: &mut &mut Self| draft.view.tools(ui, if is_narrow { 120.0 } else { 170.0 });
        widgets::sides_sharing(ui, CONTROL_HEIGHT, &mut &mut *self, right, |ui, draft| {
            if is_narrow {
                let add = ui.add(Button::new("Add", Look::Plain).icon(crate::ui::widgets::icons::Icon::Down));
                egui::Popup::menu(&add).show(|ui| {
                    [Command::AddFiles, Command::AddFolder, Command::NewFolder]
                        .map(|command| actions.menu_item(ui, command, true))
                });
            } else {
                actions.button(ui, Command::AddFiles, true);
                actions.button(ui, Command::AddFolder, true);
            }
            actions.button(ui, Command::Remove, draft.view.selected_count() > 0);
        });
    }

    fn footer(&mut self, ui: &mut Ui, actions: &mut Actions) {
        let (content, format) = (self.content.clone(), self.format());
        if format != self.options.format {
            let text =
                format!("{} cannot hold a folder, so this will be a {}", self.options.format.label(), format.label());
            if widgets::banner(ui, Tone::Offer, &text, &[&format!("Use {}", format.label())]).is_some() {
                self.options.format = format;
            }
        }
        let problems = &content.scan.findings.problems;
        if !problems.is_empty()
            && widgets::banner(
                ui,
                Tone::Warning,
                &format!("{} cannot be included", text::counted(problems.len() as u64, "item")),
                &["See why"],
            )
            .is_some()
        {
            actions.push(Action::Dialog(Dialog::findings("These cannot be included", &content.scan.findings)));
        }
        if !content.trouble.is_empty() {
            let text = format!("{} will not work on Windows", text::counted(content.trouble.len() as u64, "name"));
            if widgets::banner(ui, Tone::Warning, &text, &["Show"]).is_some() {
                self.view.show_only(
                    content.trouble.keys().copied().collect(),
                    "Names that will not work on Windows. Point at one to see why.",
                );
            }
        }
        ui.horizontal(|ui| {
            let mut parts = vec![text::counted(content.files, "file")];
            if let Some(scanning) = &self.scanning {
                parts = vec![format!("Scanning… {} so far", text::counted(scanning.control.progress().done, "item"))];
                ui.ctx().request_repaint_after(Duration::from_millis(100));
            }
            parts.extend(
                (self.view.selected_count() > 1)
                    .then(|| format!("{} selected", text::count(self.view.selected_count() as u64))),
            );
            parts.extend(if self.choice.keep_junk {
                Some("system files included".into())
            } else {
                content.junk.clone()
            });
            let has_junk = self.choice.keep_junk || content.junk.is_some();
            let links_width = if has_junk { 76.0 } else { 0.0 } + if self.has_just_removed { 100.0 } else { 0.0 };
            ui.scope(|ui| {
                ui.set_max_width(ui.available_width() - links_width);
                widgets::line(ui, RichText::new(parts.join(" · ")).weak());
            });
            if has_junk && widgets::link(ui, if self.choice.keep_junk { "Leave out" } else { "Include" }).clicked() {
                self.change(ui.ctx(), |choice| choice.keep_junk = !choice.keep_junk);
            }
            self.undo_link(ui, actions);
        });
    }

    pub fn undo_link(&self, ui: &mut Ui, actions: &mut Actions) {
        if self.has_just_removed {
            actions.widget(ui, Command::Undo, true, Button::new("Undo removal", Look::Link));
        }
    }
}

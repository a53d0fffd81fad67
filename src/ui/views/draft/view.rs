//! The draft's side of the window: toolbar, tree, warnings and count.

use std::time::Duration;

use egui::{CentralPanel, Frame, Panel, RichText, Ui};

use super::Draft;
use super::content::Content;
use super::estimates::Estimates;
use crate::codec::Level;
use crate::format::Format;
use crate::text::{self, say};
use crate::ui::action::{Actions, Notice};
use crate::ui::command::Command;
use crate::ui::settings::Settings;
use crate::ui::tab::Tab;
use crate::ui::tree::{Id, PackedSizes};
use crate::ui::views::preview::Subject;
use crate::ui::views::tree::{TreeOwner, TreeView};
use crate::ui::widgets::theme::{CONTROL_HEIGHT, MARGIN, palette};
use crate::ui::widgets::{self, Button, Look, Tone};

struct DraftTree<'a> {
    content: &'a Content,
    estimates: &'a Estimates,
    format: Format,
    level: Level,
}

impl TreeOwner for DraftTree<'_> {
    fn changeable_tab(&self) -> Option<Tab> {
        Some(Tab::Draft)
    }

    fn shows_packed(&self) -> bool {
        !self.format.is_solid() || self.estimates.reduced().is_some()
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

    fn packed(&self, packed_sizes: &PackedSizes, id: Id) -> Option<u64> {
        packed_sizes.get(id).or_else(|| self.estimates.measured(id))
    }

    fn warning(&self, id: Id) -> Option<&str> {
        self.content.windows_objections.get(&id).map(String::as_str)
    }

    fn context_menu(&self, ui: &mut Ui, view: &TreeView, actions: &mut Actions) {
        let is_one = view.selected_count() == 1;
        let is_any = view.selected_count() > 0;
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
        let width = text::room(if ui.available_width() < text::room(900.0) { 280.0 } else { 320.0 });
        Panel::right("draft-options")
            .exact_size(width)
            .resizable(false)
            .frame(Frame::new().fill(colours.panel))
            .show(ui, |ui| self.show_panel(ui, &settings.presets, actions));
        widgets::band(ui, Panel::top("draft-tools"), 12).show(ui, |ui| self.toolbar(ui, actions));
        widgets::band(ui, Panel::bottom("draft-count"), 8).show(ui, |ui| self.footer(ui, actions));
        self.show_remedies(ui, actions);
        let previewed = if settings.preview { self.selected_file() } else { None };
        match previewed {
            Some((id, source)) => {
                let frame = widgets::panel_frame(colours.panel, MARGIN, 8);
                let panel = Panel::bottom("draft-preview")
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
                return widgets::placeholder(ui, 30.0, &say!("draft-looking"));
            }
            let owner = DraftTree {
                content: &self.content,
                estimates: &self.estimates,
                format,
                level: format.nearest_level(self.options.level),
            };
            self.view.show(ui, &owner, actions);
        });
    }

    /// The one file that is selected.
    fn selected_file(&self) -> Option<(Id, crate::disk::Source)> {
        let id = self.view.single()?;
        if self.view.tree().nodes[id].is_folder() {
            return None;
        }
        Some((id, self.content.source(id)?.clone()))
    }

    fn toolbar(&mut self, ui: &mut Ui, actions: &mut Actions) {
        let is_narrow = ui.available_width() < text::room(600.0);
        let right = |ui: &mut Ui, draft: &mut &mut Self| draft.view.tools(ui, if is_narrow { 120.0 } else { 170.0 });
        widgets::sides_sharing(ui, CONTROL_HEIGHT, &mut &mut *self, right, |ui, draft| {
            if is_narrow {
                let add =
                    ui.add(Button::new(&say!("draft-add"), Look::Plain).icon(crate::ui::widgets::icons::Icon::Down));
                egui::Popup::menu(&add).show(|ui| {
                    for command in [Command::AddFiles, Command::AddFolder, Command::NewFolder] {
                        actions.menu_item(ui, command, true);
                    }
                });
            } else {
                actions.button(ui, Command::AddFiles, true);
                actions.button(ui, Command::AddFolder, true);
            }
            actions.button(ui, Command::Remove, draft.view.selected_count() > 0);
        });
    }

    fn footer(&mut self, ui: &mut Ui, actions: &mut Actions) {
        self.banners(ui, actions);
        ui.horizontal(|ui| self.counts(ui, actions));
    }

    fn banners(&mut self, ui: &mut Ui, actions: &mut Actions) {
        let content = self.content.clone();
        let format = self.format();
        if format != self.options.format {
            let text = say!("draft-needs-container", chosen = self.options.format.label(), format = format.label());
            if widgets::banner(ui, Tone::Offer, &text, &[say!("draft-use-format", format = format.label())]).is_some() {
                self.options.format = format;
            }
        }
        self.offer_to_fit_in_mail(ui);
        let problems = &content.scan.findings.problems;
        if !problems.is_empty() {
            let text = say!("draft-unreadable", count = problems.len());
            if widgets::banner(ui, Tone::Warning, &text, &[say!("button-see-why")]).is_some() {
                actions.tell(Notice::Findings {
                    title: say!("draft-unreadable-title"),
                    findings: content.scan.findings.clone(),
                });
            }
        }
        if !content.windows_objections.is_empty() {
            let text = say!("draft-windows-names", count = content.windows_objections.len());
            if widgets::banner(ui, Tone::Warning, &text, &[say!("draft-windows-names-show")]).is_some() {
                self.view.show_only(
                    content.windows_objections.keys().copied().collect(),
                    &say!("draft-windows-names-shown"),
                );
            }
        }
    }

    fn counts(&mut self, ui: &mut Ui, actions: &mut Actions) {
        let mut parts = Vec::new();
        if let Some(scanning) = &self.scanning {
            parts.push(say!("draft-scanning-count", count = scanning.control.progress().done));
            ui.ctx().request_repaint_after(Duration::from_millis(100));
        } else {
            parts.push(text::files(self.content.files));
        }
        if self.view.selected_count() > 1 {
            parts.push(say!("window-selected", count = self.view.selected_count()));
        }
        let mut junk_link = None;
        if self.chosen_files.keep_junk {
            parts.push(say!("draft-system-files-included"));
            junk_link = Some(say!("draft-system-files-leave-out"));
        } else if let Some(junk) = &self.content.junk {
            parts.push(junk.clone());
            junk_link = Some(say!("draft-system-files-include"));
        }
        let junk_link_width = junk_link.as_ref().map_or(0.0, |label| widgets::link_width(ui, label));
        let undo_link_width =
            if self.has_just_removed { widgets::link_width(ui, &say!("draft-undo-removal")) } else { 0.0 };
        ui.scope(|ui| {
            ui.set_max_width(ui.available_width() - junk_link_width - undo_link_width);
            widgets::line(ui, RichText::new(parts.join(" · ")).weak());
        });
        if let Some(label) = junk_link
            && widgets::link(ui, &label).clicked()
        {
            self.change(ui.ctx(), |chosen_files| chosen_files.keep_junk = !chosen_files.keep_junk);
        }
        self.undo_link(ui, actions);
    }

    pub fn undo_link(&self, ui: &mut Ui, actions: &mut Actions) {
        if self.has_just_removed {
            actions.widget(ui, Command::Undo, true, Button::new(&say!("draft-undo-removal"), Look::Link));
        }
    }
}

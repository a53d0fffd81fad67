//! Draws an archive's tab.

use std::time::Duration;

use egui::{CentralPanel, Frame, Panel, Popup, Ui, vec2};

use super::ArchiveTab;
use super::load::Loaded;
use super::staged::Staged;
use crate::model::encoding::KNOWN;
use crate::model::error::{Cause, Error};
use crate::text::{self, say};
use crate::ui::action::{Action, Actions};
use crate::ui::command::Command;
use crate::ui::settings::Settings;
use crate::ui::tab::Tab;
use crate::ui::tree::{Id, ROOT};
use crate::ui::views::preview::Subject;
use crate::ui::views::tree::{TreeOwner, TreeView};
use crate::ui::widgets::icons::Icon;
use crate::ui::widgets::theme::{self, BODY, CONTROL_HEIGHT, MARGIN, palette};
use crate::ui::widgets::{self, Button, Look};

struct ArchiveTree<'a> {
    loaded: &'a Loaded,
    staged: Option<&'a Staged>,
    changeable_tab: Option<Tab>,
}

impl TreeOwner for ArchiveTree<'_> {
    fn changeable_tab(&self) -> Option<Tab> {
        self.changeable_tab
    }

    fn shows_packed(&self) -> bool {
        self.loaded.has_packed_sizes
    }

    fn shows_dates(&self) -> bool {
        true
    }

    fn was_compressed(&self) -> bool {
        self.loaded.has_compression
    }

    fn is_estimated(&self, id: Id) -> bool {
        self.staged.is_some_and(|staged| staged.tree.nodes[id].has_new_content)
    }

    /// The estimate, where there is no column for it.
    fn mark_detail(&self, id: Id) -> Option<String> {
        let staged = self.staged.filter(|staged| !self.shows_packed() && staged.source(id).is_some())?;
        Some(say!("window-about-size", size = text::size(staged.packed_sizes.get(id)?)))
    }

    fn context_menu(&self, ui: &mut Ui, view: &TreeView, actions: &mut Actions) {
        let single = view.single().map(|id| &view.tree().nodes[id]);
        let is_any = view.has_usable_selection();
        let is_changeable = self.changeable_tab.is_some();
        actions.menu_item(ui, Command::OpenEntry, is_any && single.is_some_and(|node| !node.is_folder()));
        actions.menu_item(ui, Command::ExtractSelection, is_any);
        actions.menu_item(ui, Command::ExtractSelectionTo, is_any);
        actions.menu_item(ui, Command::Copy, is_any);
        ui.separator();
        actions.menu_item(ui, Command::NewFolder, is_changeable);
        actions.menu_item(ui, Command::Rename, is_changeable && is_any && single.is_some());
        actions.menu_item(ui, Command::MoveTo, is_changeable && is_any);
        ui.separator();
        actions.menu_item(ui, Command::SelectAll, true);
        actions.menu_item(ui, Command::Remove, is_changeable && is_any);
    }
}

impl ArchiveTab {
    /// `batch` holds the archives that were opened together, this one among them.
    pub fn show(&mut self, ui: &mut Ui, batch: &[std::path::PathBuf], settings: &Settings, actions: &mut Actions) {
        let colours = palette(ui);
        let central = CentralPanel::default().frame(Frame::new().fill(colours.background));
        if let Some(error) = &self.failure {
            central.show(ui, |ui| self.show_failure(ui, error, actions));
            return;
        }
        Panel::top("archive-head")
            .resizable(false)
            .frame(widgets::panel_frame(colours.panel, MARGIN, 12))
            .show(ui, |ui| self.head(ui, actions));
        if self.has_changes() {
            let bar = Panel::bottom("archive-changes").resizable(false);
            bar.frame(widgets::panel_frame(colours.selected, MARGIN, 8)).show(ui, |ui| self.changes_bar(ui, actions));
        }
        let is_wide = ui.available_width() >= text::room(900.0);
        if settings.preview && self.loaded.is_some() && (is_wide || self.previewed().is_some()) {
            let panel =
                Panel::right("archive-preview").exact_size(if is_wide { 320.0 } else { 240.0 }).resizable(false);
            panel.frame(widgets::panel_frame(colours.panel, 18, 18)).show(ui, |ui| self.side(ui, actions));
        } else {
            self.preview.clear();
        }
        widgets::band(ui, Panel::top("archive-tools"), 12).show(ui, |ui| self.toolbar(ui, actions));
        widgets::band(ui, Panel::bottom("archive-notes"), 8).show(ui, |ui| self.notes(ui, batch, settings, actions));
        let changeable_tab = self.is_changeable().then_some(Tab::Archive(self.id));
        central.show(ui, |ui| match &self.loaded {
            None => widgets::placeholder(ui, 30.0, &say!("archive-opening")),
            Some(_) if !self.has_rows() => widgets::placeholder(ui, 30.0, &say!("archive-empty")),
            Some(loaded) => {
                let staged = self.staging.staged().map(|staged| &**staged);
                let owner = ArchiveTree { loaded, staged, changeable_tab };
                ui.push_id(self.id, |ui| self.view.show(ui, &owner, actions));
            }
        });
    }

    fn show_failure(&self, ui: &mut Ui, error: &Error, actions: &mut Actions) {
        widgets::centred(ui, 200.0, |ui| {
            ui.spacing_mut().item_spacing.y = 10.0;
            let needs_password = matches!(error.cause, Cause::PasswordNeeded | Cause::WrongPassword);
            widgets::icon(ui, if needs_password { Icon::Locked } else { Icon::Alert }, palette(ui).warning);
            widgets::explain(ui, error);
            ui.add_space(6.0);
            let mut labels =
                vec![if needs_password { say!("button-enter-password") } else { say!("archive-try-again") }];
            if self.path().is_some() {
                labels.push(Command::CompressInstead.label());
            }
            match widgets::centred_buttons(ui, &labels) {
                Some(0) => actions.run(Command::Reload),
                Some(_) => actions.run(Command::CompressInstead),
                None => {}
            }
        });
    }

    fn head(&self, ui: &mut Ui, actions: &mut Actions) {
        let width = ui.available_width();
        let buttons = |ui: &mut Ui| {
            // While there are changes, Save is what comes next.
            let look = if self.has_changes() { Look::Plain } else { Look::Primary };
            actions.widget(ui, Command::CompressOrExtract, true, Button::new(&say!("archive-extract"), look));
            actions.button(ui, Command::ExtractTo, true);
            actions.button(ui, Command::Test, true);
            self.encoding_menu(ui, width, actions);
        };
        widgets::sides(ui, 40.0, buttons, |ui| {
            ui.vertical(|ui| {
                ui.spacing_mut().item_spacing = vec2(0.0, 1.0);
                ui.spacing_mut().interact_size.y = 16.0;
                widgets::name_label(ui, &self.title, theme::bold(16.5)).on_hover_text(text::path(&self.origin.path()));
                self.totals(ui);
            });
        });
    }

    fn totals(&self, ui: &mut Ui) {
        let colours = palette(ui);
        let (Some(loaded), Some(archive)) = (&self.loaded, &self.archive) else {
            ui.weak(say!("archive-opening"));
            return;
        };
        let root = &loaded.tree.nodes[ROOT];
        let packed = archive.input.len();
        let files = text::files(root.files.into());
        let mut text = egui::text::LayoutJob::default();
        let mut add =
            |part: String, colour| text.append(&part, 0.0, egui::TextFormat::simple(theme::regular(BODY), colour));
        match root.size {
            _ if !loaded.is_complete => {
                let done = self.loading.as_ref().map_or(0, |loading| loading.control.progress().done);
                add(
                    say!("archive-files-so-far", count = root.files, percent = done * 100 / packed.max(1)),
                    colours.muted,
                );
                ui.ctx().request_repaint_after(Duration::from_millis(200));
            }
            Some(size) => {
                let sizes = say!("archive-packed-into", size = text::size(size), packed = text::size(packed));
                add(format!("{files} · {sizes} · "), colours.muted);
                add(text::saving_and_ratio(size, packed), if packed < size { colours.saved } else { colours.muted });
            }
            None => add(format!("{files} · {}", text::size(packed)), colours.muted),
        }
        ui.add(egui::Label::new(text).truncate());
    }

    fn encoding_menu(&self, ui: &mut Ui, head_width: f32, actions: &mut Actions) {
        let Some(encoding) = self.loaded.as_ref().and_then(|loaded| loaded.encoding).or(self.encoding) else { return };
        let label = match self.encoding {
            Some(_) => say!("archive-names-in", encoding = text::encoding(encoding)),
            None => say!("archive-names-detected", encoding = text::encoding(encoding)),
        };
        let shown = if head_width > text::room(860.0) { &label } else { &say!("archive-names") };
        let tip = format!("{label}\n{}", say!("archive-names-tip"));
        let button = ui.add(Button::new(shown, Look::Plain).icon(Icon::Down)).on_hover_text(tip);
        Popup::menu(&button).show(|ui| {
            egui::ScrollArea::vertical().max_height(ui.ctx().content_rect().height() - 140.0).show(ui, |ui| {
                let mut choices = vec![(None, say!("archive-names-detect"))];
                choices.extend(KNOWN.iter().map(|known| (Some(known.encoding), text::encoding(known.encoding))));
                for (choice, label) in choices {
                    let item = egui::Button::selectable(choice == self.encoding, label).min_size(vec2(220.0, 24.0));
                    if ui.add(item).clicked() {
                        actions.push(Action::SetEncoding(self.id, choice));
                    }
                }
            });
        });
    }

    fn toolbar(&mut self, ui: &mut Ui, actions: &mut Actions) {
        let width = ui.available_width();
        let is_changeable = self.is_changeable();
        let is_any = self.view.has_usable_selection();
        let count = self.view.selected_count();
        let right = |ui: &mut Ui| self.view.tools(ui, if width < text::room(660.0) { 120.0 } else { 170.0 });
        widgets::sides(ui, CONTROL_HEIGHT, right, |ui| {
            let is_narrow = width < text::room(660.0);
            let mut menu = [Command::AddFiles, Command::AddFolder, Command::NewFolder]
                .map(|command| (command, is_changeable))
                .to_vec();
            if is_narrow {
                menu.extend([
                    (Command::Rename, is_changeable && is_any && count == 1),
                    (Command::MoveTo, is_changeable && is_any),
                    (Command::Remove, is_changeable && is_any),
                    (Command::Convert, true),
                ]);
            }
            if is_narrow || is_changeable {
                let label = if is_narrow { say!("archive-edit-menu") } else { say!("archive-add-menu") };
                let button = ui.add(Button::new(&label, Look::Plain).icon(Icon::Down));
                Popup::menu(&button).show(|ui| {
                    for (command, enabled) in menu {
                        actions.menu_item(ui, command, enabled);
                    }
                });
            }
            if !is_narrow {
                actions.button(ui, Command::Convert, true);
            }
            if is_any {
                actions.button(ui, Command::ExtractSelection, true);
            }
            if is_any && is_changeable && !is_narrow {
                actions.button(ui, Command::Remove, true);
            }
        });
    }

    /// The node and the entry of the one file that is selected.
    fn previewed(&self) -> Option<(Id, usize)> {
        let id = self.view.single()?;
        let node = &self.view.tree().nodes[id];
        if self.is_outdated() || node.is_folder() || node.is_removed() {
            return None;
        }
        Some((id, node.entry()?))
    }

    fn explain_no_preview(&self, ui: &mut Ui) {
        let tree = self.view.tree();
        let text = match self.view.single() {
            _ if self.is_outdated() => say!("preview-outdated"),
            Some(id) if tree.nodes[id].is_removed() => say!("preview-removed"),
            Some(folder) => {
                widgets::line(ui, widgets::strong(text::escaped(tree.name(folder)), BODY + 0.5));
                say!("preview-folder", count = tree.nodes[folder].files)
            }
            None => say!("preview-select"),
        };
        ui.weak(text);
    }

    fn side(&mut self, ui: &mut Ui, actions: &mut Actions) {
        let (Some((id, index)), Some(loaded), Some(archive)) = (self.previewed(), &self.loaded, &self.archive) else {
            self.preview.clear();
            return widgets::centred(ui, 40.0, |ui| self.explain_no_preview(ui));
        };
        let source = self.staging.staged().and_then(|staged| staged.source(id));
        let subject = source.map_or(Subject::Entry(archive, &loaded.entries, index), Subject::Source);
        if self.preview.show_beside(ui, id, self.view.tree().name(id), subject, actions) {
            self.unlock(ui.ctx());
        }
    }
}

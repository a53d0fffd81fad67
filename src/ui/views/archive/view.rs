//! Draws an archive's tab.

use std::time::Duration;

use egui::{CentralPanel, Frame, Panel, Popup, Ui, vec2};

use super::ArchiveTab;
use super::load::Loaded;
use super::staged::Staged;
use crate::model::encoding::KNOWN;
use crate::model::error::{Cause, Error};
use crate::text;
use crate::ui::command::{Action, Actions, Command, Tab};
use crate::ui::settings::Settings;
use crate::ui::views::preview::Subject;
use crate::ui::views::tree::{Extras, Id, ROOT, TreeView};
use crate::ui::widgets::icons::Icon;
use crate::ui::widgets::theme::{self, BODY, CONTROL_HEIGHT, MARGIN, palette};
use crate::ui::widgets::{self, Button, Look};

struct ArchiveExtras<'a> {
    loaded: &'a Loaded,
    staged: Option<&'a Staged>,
    changeable_tab: Option<Tab>,
}

impl Extras for ArchiveExtras<'_> {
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
        Some(format!("≈ {}", text::size(staged.figures.get(id)?)))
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
        Panel::top("archive head")
            .resizable(false)
            .frame(widgets::panel_frame(colours.panel, MARGIN, 12))
            .show(ui, |ui| self.head(ui, actions));
        if self.has_changes() {
            let bar = Panel::bottom("archive changes").resizable(false);
            bar.frame(widgets::panel_frame(colours.selected, MARGIN, 8)).show(ui, |ui| self.changes_bar(ui, actions));
        }
        let is_wide = ui.available_width() >= 900.0;
        if settings.preview && self.loaded.is_some() && (is_wide || self.previewed().is_some()) {
            let panel =
                Panel::right("archive preview").exact_size(if is_wide { 320.0 } else { 240.0 }).resizable(false);
            panel.frame(widgets::panel_frame(colours.panel, 18, 18)).show(ui, |ui| self.side(ui, actions));
        } else {
            self.preview.clear();
        }
        widgets::band(ui, Panel::top("archive tools"), 12).show(ui, |ui| self.toolbar(ui, actions));
        widgets::band(ui, Panel::bottom("archive notes"), 8).show(ui, |ui| self.notes(ui, batch, settings, actions));
        let changeable_tab = self.is_changeable().then_some(Tab::Archive(self.id));
        central.show(ui, |ui| match &self.loaded {
            None => widgets::centred(ui, 30.0, |ui| drop(ui.weak("Opening…"))),
            Some(_) if !self.has_rows() => widgets::centred(ui, 30.0, |ui| drop(ui.weak("This archive is empty"))),
            Some(loaded) => {
                let staged = self.staging.staged().map(|staged| &**staged);
                let extras = ArchiveExtras { loaded, staged, changeable_tab };
                ui.push_id(self.id, |ui| self.view.show(ui, &extras, actions));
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
            let labels =
                [if needs_password { "Enter the password…" } else { "Try again" }, Command::CompressInstead.label()];
            match widgets::centred_buttons(ui, &labels[..1 + usize::from(self.path().is_some())]) {
                Some(0) => actions.run(Command::Reload),
                Some(_) => actions.run(Command::CompressInstead),
                None => {}
            }
        });
    }

    fn head(&self, ui: &mut Ui, actions: &mut Actions) {
        let is_wide = ui.available_width() > 860.0;
        let buttons = |ui: &mut Ui| {
            // While there are changes, Save is what comes next.
            let look = if self.has_changes() { Look::Plain } else { Look::Primary };
            actions.widget(ui, Command::Main, true, Button::new("Extract", look));
            actions.button(ui, Command::ExtractTo, true);
            actions.button(ui, Command::Test, true);
            self.encoding_menu(ui, is_wide, actions);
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
        let (colours, Some((loaded, archive))) = (palette(ui), self.loaded.as_ref().zip(self.archive.as_ref())) else {
            ui.weak("Opening…");
            return;
        };
        let (root, packed) = (&loaded.tree.nodes[ROOT], archive.input.len());
        let files = text::counted(root.files.into(), "file");
        let mut text = egui::text::LayoutJob::default();
        let mut add =
            |part: String, colour| text.append(&part, 0.0, egui::TextFormat::simple(theme::regular(BODY), colour));
        match root.size {
            _ if !loaded.is_complete => {
                let done = self.loading.as_ref().map_or(0, |loading| loading.control.progress().done);
                add(format!("{files} so far · {}% read", done * 100 / packed.max(1)), colours.muted);
                ui.ctx().request_repaint_after(Duration::from_millis(200));
            }
            Some(size) => {
                add(format!("{files} · {} packed into {} · ", text::size(size), text::size(packed)), colours.muted);
                add(text::saving_and_ratio(size, packed), if packed < size { colours.saved } else { colours.muted });
            }
            None => add(format!("{files} · {}", text::size(packed)), colours.muted),
        }
        ui.add(egui::Label::new(text).truncate());
    }

    fn encoding_menu(&self, ui: &mut Ui, is_wide: bool, actions: &mut Actions) {
        let Some(encoding) = self.loaded.as_ref().and_then(|loaded| loaded.encoding).or(self.encoding) else { return };
        let label =
            format!("Names: {}{}", text::encoding(encoding), if self.encoding.is_none() { " (detected)" } else { "" });
        let button = ui
            .add(Button::new(if is_wide { &label } else { "Names" }, Look::Plain).icon(Icon::Down))
            .on_hover_text(format!("{label}\nIf the names look garbled, try another."));
        Popup::menu(&button).show(|ui| {
            egui::ScrollArea::vertical().max_height(ui.ctx().content_rect().height() - 140.0).show(ui, |ui| {
                for (choice, label) in [(None, "Detect".into())]
                    .into_iter()
                    .chain(KNOWN.iter().map(|known| (Some(known.encoding), text::encoding(known.encoding))))
                {
                    if ui
                        .add(egui::Button::selectable(choice == self.encoding, label).min_size(vec2(220.0, 24.0)))
                        .clicked()
                    {
                        actions.push(Action::SetEncoding(self.id, choice));
                    }
                }
            });
        });
    }

    fn toolbar(&mut self, ui: &mut Ui, actions: &mut Actions) {
        let (width, is_changeable, is_any) =
            (ui.available_width(), self.is_changeable(), self.view.has_usable_selection());
        let count = self.view.selected_count();
        let right = |ui: &mut Ui| self.view.tools(ui, if width < 660.0 { 120.0 } else { 170.0 });
        widgets::sides(ui, CONTROL_HEIGHT, right, |ui| {
            let is_narrow = width < 660.0;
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
                let button = ui.add(Button::new(if is_narrow { "Edit" } else { "Add…" }, Look::Plain).icon(Icon::Down));
                Popup::menu(&button)
                    .show(|ui| menu.iter().for_each(|(command, enabled)| actions.menu_item(ui, *command, *enabled)));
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
        let id = self.view.single().filter(|_| !self.is_outdated())?;
        let node = &self.view.tree().nodes[id];
        Some((id, node.entry().filter(|_| !node.is_folder() && !node.is_removed())?))
    }

    fn side(&mut self, ui: &mut Ui, actions: &mut Actions) {
        let (Some((id, index)), Some(loaded), Some(archive)) = (self.previewed(), &self.loaded, &self.archive) else {
            self.preview.clear();
            return widgets::centred(ui, 40.0, |ui| match self.view.single() {
                _ if self.is_outdated() => drop(ui.weak("Reload to look inside the files")),
                Some(id) if self.view.tree().nodes[id].is_removed() => drop(ui.weak("This goes when you save")),
                Some(folder) => {
                    widgets::line(ui, widgets::strong(text::escaped(self.view.tree().name(folder)), BODY + 0.5));
                    ui.weak(format!("Folder · {}", text::counted(self.view.tree().nodes[folder].files.into(), "file")));
                }
                None => drop(ui.weak("Select a file to look inside it")),
            });
        };
        let source = self.staging.staged().and_then(|staged| staged.source(id));
        let subject = source.map_or(Subject::Entry(archive, &loaded.entries, index), Subject::Source);
        if self.preview.show_beside(ui, id, self.view.tree().name(id), subject, actions) {
            self.unlock(ui.ctx());
        }
    }
}

//! Draws an archive's tab.

use std::time::Duration;

use egui::{CentralPanel, Frame, Panel, Popup, RichText, Ui, vec2};

use super::ArchiveTab;
use super::load::Loaded;
use crate::model::encoding::KNOWN;
use crate::model::error::{Cause, Error};
use crate::ui::command::{Action, Actions, Command};
use crate::ui::settings::Settings;
use crate::ui::views::dialogs::Dialog;
use crate::ui::views::preview::Subject;
use crate::ui::views::tree::{Extras, Id, ROOT, TreeView};
use crate::ui::widgets::icons::Icon;
use crate::ui::widgets::theme::{BODY, CONTROL_HEIGHT, MARGIN, palette};
use crate::ui::widgets::{self, Button, Look, Tone};
use crate::words;

impl Extras for Loaded {
    fn shows_packed(&self) -> bool {
        self.has_packed_sizes
    }

    fn shows_dates(&self) -> bool {
        true
    }

    fn was_compressed(&self) -> bool {
        self.has_compression
    }

    fn context_menu(&self, ui: &mut Ui, view: &TreeView, actions: &mut Actions) {
        let is_any = view.selected_count() > 0;
        actions.menu_item(ui, Command::OpenEntry, view.single().is_some_and(|id| !view.tree().nodes[id].is_folder()));
        actions.menu_item(ui, Command::ExtractSelection, is_any);
        actions.menu_item(ui, Command::ExtractSelectionTo, is_any);
        actions.menu_item(ui, Command::Copy, is_any);
        ui.separator();
        actions.menu_item(ui, Command::SelectAll, true);
        actions.menu_item(ui, Command::Rename, self.is_changeable && view.selected_count() == 1);
        actions.menu_item(ui, Command::Remove, self.is_changeable && is_any);
    }
}

impl ArchiveTab {
    /// `batch` holds the archives that were opened together, this one among them.
    pub fn show(&mut self, ui: &mut Ui, batch: &[std::path::PathBuf], settings: &mut Settings, actions: &mut Actions) {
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
        central.show(ui, |ui| match &self.loaded {
            None => widgets::centred(ui, 30.0, |ui| drop(ui.weak("Opening…"))),
            Some(loaded) if loaded.tree.nodes.len() == 1 => {
                widgets::centred(ui, 30.0, |ui| drop(ui.weak("This archive is empty")))
            }
            Some(loaded) => drop(ui.push_id(self.id, |ui| self.view.show(ui, loaded, actions))),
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
                Some(0) => actions.push(Action::Reload(self.encoding)),
                Some(_) => actions.run(Command::CompressInstead),
                None => {}
            }
        });
    }

    fn head(&self, ui: &mut Ui, actions: &mut Actions) {
        let is_wide = ui.available_width() > 860.0;
        let buttons = |ui: &mut Ui| {
            actions.widget(ui, Command::Main, true, Button::new("Extract", Look::Primary));
            actions.button(ui, Command::ExtractTo, true);
            actions.button(ui, Command::Test, true);
            self.encoding_menu(ui, is_wide, actions);
        };
        widgets::sides(ui, 40.0, buttons, |ui| {
            ui.vertical(|ui| {
                ui.spacing_mut().item_spacing = vec2(0.0, 1.0);
                ui.spacing_mut().interact_size.y = 16.0;
                widgets::line(ui, widgets::strong(&self.title, 16.5)).on_hover_text(words::path(&self.origin.path()));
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
        let files = words::counted(root.files.into(), "file");
        let mut text = egui::text::LayoutJob::default();
        let mut add = |part: String, colour| {
            text.append(&part, 0.0, egui::TextFormat::simple(crate::ui::widgets::theme::regular(BODY), colour))
        };
        match root.size {
            _ if !loaded.is_complete => {
                let done = self.loading.as_ref().map_or(0, |loading| loading.control.progress().done);
                add(format!("{files} so far · {}% read", done * 100 / packed.max(1)), colours.muted);
                ui.ctx().request_repaint_after(Duration::from_millis(200));
            }
            Some(size) => {
                add(format!("{files} · {} packed into {} · ", words::size(size), words::size(packed)), colours.muted);
                add(words::saving_and_ratio(size, packed), if packed < size { colours.saved } else { colours.muted });
            }
            None => add(format!("{files} · {}", words::size(packed)), colours.muted),
        }
        ui.add(egui::Label::new(text).truncate());
    }

    fn encoding_menu(&self, ui: &mut Ui, is_wide: bool, actions: &mut Actions) {
        let Some(encoding) = self.loaded.as_ref().and_then(|loaded| loaded.encoding).or(self.encoding) else { return };
        let label = format!("Names: {}{}", encoding.label(), if self.encoding.is_none() { " (detected)" } else { "" });
        let button = ui
            .add(Button::new(if is_wide { &label } else { "Names" }, Look::Plain).icon(Icon::Down))
            .on_hover_text(format!("{label}\nIf the names look garbled, try another."));
        Popup::menu(&button).show(|ui| {
            egui::ScrollArea::vertical().max_height(ui.ctx().content_rect().height() - 140.0).show(ui, |ui| {
                for (choice, label) in
                    [(None, "Detect")].into_iter().chain(KNOWN.iter().map(|known| (Some(known.encoding), known.label)))
                {
                    if ui
                        .add(egui::Button::selectable(choice == self.encoding, label).min_size(vec2(220.0, 24.0)))
                        .clicked()
                    {
                        actions.push(Action::Reload(choice));
                    }
                }
            });
        });
    }

    fn toolbar(&mut self, ui: &mut Ui, actions: &mut Actions) {
        let (width, is_changeable, is_any) =
            (ui.available_width(), self.is_changeable(), self.view.selected_count() > 0);
        let right = |ui: &mut Ui| self.view.tools(ui, if width < 660.0 { 120.0 } else { 170.0 });
        widgets::sides(ui, CONTROL_HEIGHT, right, |ui| {
            let is_narrow = width < 660.0;
            let mut menu = vec![(Command::AddFiles, is_changeable), (Command::AddFolder, is_changeable)];
            if is_narrow {
                menu.extend([
                    (Command::Rename, is_changeable && is_any),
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

    fn notes(&mut self, ui: &mut Ui, batch: &[std::path::PathBuf], settings: &mut Settings, actions: &mut Actions) {
        if batch.len() > 1 {
            let links = ["Extract all", "Extract all into one folder"];
            let is_series = crate::ui::transfer::files::series_name(batch).is_some();
            let text =
                format!("{} archives{}", batch.len(), if is_series { " that belong together" } else { " are open" });
            if let Some(clicked) = widgets::banner(ui, Tone::Offer, &text, &links[..1 + usize::from(is_series)]) {
                actions.push(Action::ExtractAll { into_one_folder: clicked == 1 });
            }
        }
        let mut remarks = Vec::new();
        if let Some((loaded, archive)) = self.loaded.as_ref().zip(self.archive.as_ref()) {
            if let Some(problem) = loaded.findings.problems.first() {
                let text = format!("{}. What is left of it can be extracted.", problem.headline());
                if widgets::banner(ui, Tone::Warning, &text, &["See why"]).is_some() {
                    actions.push(Action::Dialog(Dialog::findings(&self.title, &loaded.findings)));
                }
            }
            if let Some(comment) = &archive.opened.comment
                && widgets::banner(
                    ui,
                    Tone::Offer,
                    &format!("Comment: {}", words::escaped(comment.trim().lines().next().unwrap_or_default())),
                    &["Read"],
                )
                .is_some()
            {
                actions.push(Action::Dialog(Dialog::Text {
                    title: "Comment".into(),
                    text: words::escaped_lines(comment),
                }));
            }
            remarks.push(format!("Format: {}", archive.format().label()));
            remarks.extend(
                (self.view.selected_count() > 1)
                    .then(|| format!("{} selected", words::count(self.view.selected_count() as u64))),
            );
            remarks.extend(loaded.is_encrypted.then(|| "has a password".into()));
            remarks.extend(
                (!loaded.has_packed_sizes && archive.has_checksums() && loaded.tree.nodes[ROOT].files > 0)
                    .then(|| "its files are packed together".into()),
            );
            remarks.extend(
                loaded.findings.notes.iter().map(|note| words::uncapitalised(note.to_string().trim_end_matches('.'))),
            );
            remarks.extend(
                (loaded.companions > 0)
                    .then(|| format!("{} of macOS hidden", words::counted(loaded.companions, "companion file"))),
            );
        }
        let has_companions = self.loaded.as_ref().is_some_and(|loaded| loaded.companions > 0);
        let mut shows_companions = false;
        let links = |ui: &mut Ui| {
            if self.was_dropped {
                actions.widget(
                    ui,
                    Command::CompressInstead,
                    true,
                    Button::new(Command::CompressInstead.label(), Look::Link),
                );
            }
            shows_companions = has_companions && widgets::link(ui, "Show them").clicked();
        };
        widgets::sides(ui, 20.0, links, |ui| drop(widgets::line(ui, RichText::new(remarks.join(" · ")).weak())));
        settings.keep_companions |= shows_companions;
    }

    /// The node and the entry of the one file that is selected.
    fn previewed(&self) -> Option<(Id, usize)> {
        let id = self.view.single().filter(|id| !self.view.tree().nodes[*id].is_folder())?;
        Some((id, self.view.tree().nodes[id].entry()?))
    }

    fn side(&mut self, ui: &mut Ui, actions: &mut Actions) {
        let (Some((id, index)), Some(loaded), Some(archive)) = (self.previewed(), &self.loaded, &self.archive) else {
            self.preview.clear();
            return widgets::centred(ui, 40.0, |ui| match self.view.single() {
                Some(folder) => {
                    widgets::line(ui, widgets::strong(words::escaped(self.view.tree().name(folder)), BODY + 0.5));
                    ui.weak(format!(
                        "Folder · {}",
                        words::counted(self.view.tree().nodes[folder].files.into(), "file")
                    ));
                }
                None => drop(ui.weak("Select a file to look inside it")),
            });
        };
        if self.preview.show_beside(ui, id, Subject::Entry(archive, &loaded.entries, index), actions) {
            self.unlock(ui.ctx());
        }
    }
}

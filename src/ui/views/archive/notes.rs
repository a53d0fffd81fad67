//! What an archive's tab says under its list: the changes that wait for Save, offers and remarks.

use std::path::PathBuf;

use egui::{RichText, Ui};

use super::ArchiveTab;
use super::load::OnDisk;
use crate::text;
use crate::ui::command::{Action, Actions, Command};
use crate::ui::settings::Settings;
use crate::ui::transfer::files;
use crate::ui::views::dialogs::Dialog;
use crate::ui::views::tree::ROOT;
use crate::ui::widgets::theme::{BODY, CONTROL_HEIGHT};
use crate::ui::widgets::{self, Button, Look, Tone};

impl ArchiveTab {
    pub(super) fn changes_bar(&self, ui: &mut Ui, actions: &mut Actions) {
        let changes = text::counted(self.staging.count() as u64, "change");
        let (lead, rest) = match (self.staging.staged(), &self.archive) {
            _ if self.is_saving() => (format!("Saving {changes}…"), String::new()),
            (Some(staged), Some(archive)) if self.staging.is_settled() => {
                (changes, format!("· {} becomes ≈ {}", text::size(archive.input.len()), text::size(staged.packed)))
            }
            _ if self.may_take_changes() => ("Working it out…".into(), String::new()),
            _ => (changes, "· this file cannot take them".into()),
        };
        let is_free = self.is_changeable();
        let buttons = |ui: &mut Ui| {
            let save = Button::new(Command::Save.label(), Look::Primary).size(76.0, CONTROL_HEIGHT);
            actions.widget(ui, Command::Save, is_free, save);
            actions.button(ui, Command::SaveAs, is_free);
            actions.button(ui, Command::Discard, is_free);
            actions.widget(ui, Command::Undo, self.can_undo(), Button::new(Command::Undo.label(), Look::Quiet));
        };
        widgets::sides(ui, CONTROL_HEIGHT, buttons, |ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            widgets::line(ui, widgets::strong(lead, BODY));
            if !rest.is_empty() {
                widgets::line(ui, rest);
            }
        });
    }

    /// `batch` holds the archives that were opened together, this one among them.
    pub(super) fn notes(&self, ui: &mut Ui, batch: &[PathBuf], settings: &Settings, actions: &mut Actions) {
        self.file_banner(ui, actions);
        if batch.len() > 1 {
            let links = ["Extract all", "Extract all into one folder"];
            let is_series = files::series_name(batch).is_some();
            let text =
                format!("{} archives{}", batch.len(), if is_series { " that belong together" } else { " are open" });
            if let Some(clicked) = widgets::banner(ui, Tone::Offer, &text, &links[..1 + usize::from(is_series)]) {
                actions.push(Action::ExtractAll { into_one_folder: clicked == 1 });
            }
        }
        self.content_banners(ui, actions);
        let has_companions = self.loaded.as_ref().is_some_and(|loaded| loaded.companions > 0);
        let links = |ui: &mut Ui| {
            if self.batch.was_dropped && !self.has_changes() {
                let link = Button::new(Command::CompressInstead.label(), Look::Link);
                actions.widget(ui, Command::CompressInstead, true, link);
            }
            if has_companions && widgets::link(ui, "Show them").clicked() {
                actions.push(Action::ShowCompanions);
            }
        };
        let remarks = self.remarks(settings).join(" · ");
        widgets::sides(ui, 20.0, links, |ui| drop(widgets::line(ui, RichText::new(remarks).weak())));
    }

    fn file_banner(&self, ui: &mut Ui, actions: &mut Actions) {
        let (text, command) = match self.on_disk {
            OnDisk::Changed if self.is_outdated() => ("Another program has changed this archive", Command::Reload),
            OnDisk::Gone if !self.is_saving() => ("This archive has been moved or deleted", Command::CloseTab),
            _ => return,
        };
        if widgets::banner(ui, Tone::Warning, text, &[command.label()]).is_some() {
            actions.run(command);
        }
    }

    fn content_banners(&self, ui: &mut Ui, actions: &mut Actions) {
        let (Some(loaded), Some(archive)) = (&self.loaded, &self.archive) else { return };
        if let Some(problem) = loaded.findings.problems.first() {
            let text = format!("{}. What is left of it can be extracted.", text::headline(problem));
            if widgets::banner(ui, Tone::Warning, &text, &["See why"]).is_some() {
                actions.ask(Dialog::findings(&self.title, &loaded.findings));
            }
        }
        if let Some(comment) = &archive.opened.comment {
            let text = format!("Comment: {}", text::escaped(comment.trim().lines().next().unwrap_or_default()));
            if widgets::banner(ui, Tone::Offer, &text, &["Read"]).is_some() {
                actions.ask(Dialog::Text { title: "Comment".into(), text: text::escaped_lines(comment) });
            }
        }
    }

    fn remarks(&self, settings: &Settings) -> Vec<String> {
        let (Some(loaded), Some(archive)) = (&self.loaded, &self.archive) else { return Vec::new() };
        let selected = self.view.selected_count() as u64;
        let is_solid = !loaded.has_packed_sizes && archive.has_checksums() && loaded.tree.nodes[ROOT].files > 0;
        let facts = [
            (settings.trash_archive && self.path().is_some()).then(|| "Extract moves it to the trash".into()),
            settings.allow_outside_links.then(|| "Links may point outside".into()),
            Some(format!("Format: {}", archive.format().label())),
            (selected > 1).then(|| format!("{} selected", text::count(selected))),
            loaded.is_encrypted.then(|| "has a password".into()),
            is_solid.then(|| "its files are packed together".into()),
        ];
        let mut remarks: Vec<_> = facts.into_iter().flatten().collect();
        for note in &loaded.findings.notes {
            remarks.push(text::uncapitalised(text::note(note).trim_end_matches('.')));
        }
        if loaded.companions > 0 {
            remarks.push(format!("{} of macOS hidden", text::counted(loaded.companions, "companion file")));
        }
        remarks
    }
}

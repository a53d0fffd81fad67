//! What an archive's tab says under its list: the changes that wait for Save, offers and remarks.

use std::path::PathBuf;

use egui::{RichText, Ui};

use super::ArchiveTab;
use super::load::OnDisk;
use crate::text::{self, say};
use crate::ui::action::{Action, Actions, ExtractInto, Notice, OpenedBy};
use crate::ui::command::Command;
use crate::ui::settings::Settings;
use crate::ui::tree::ROOT;
use crate::ui::widgets::theme::{BODY, CONTROL_HEIGHT};
use crate::ui::widgets::{self, Button, Look, Tone};

impl ArchiveTab {
    pub(super) fn changes_bar(&self, ui: &mut Ui, actions: &mut Actions) {
        let count = self.staging.count();
        let changes = say!("changes-count", count = count);
        let (lead, detail) = match (self.staging.staged(), &self.archive) {
            _ if self.is_saving() => (say!("changes-saving", count = count), None),
            (Some(staged), Some(archive)) if self.staging.is_settled() => {
                let before = text::size(archive.input.len());
                (changes, Some(say!("changes-estimate", before = before, after = text::size(staged.packed))))
            }
            _ if self.may_take_changes() => (say!("window-working-it-out"), None),
            _ => (changes, Some(say!("changes-refused"))),
        };
        let is_free = self.is_changeable();
        let buttons = |ui: &mut Ui| {
            let label = Command::Save.label();
            let save = Button::new(&label, Look::Primary).size(76.0, CONTROL_HEIGHT);
            actions.widget(ui, Command::Save, is_free, save);
            actions.button(ui, Command::SaveAs, is_free);
            actions.button(ui, Command::Discard, is_free);
            actions.widget(ui, Command::Undo, self.can_undo(), Button::new(&Command::Undo.label(), Look::Quiet));
        };
        widgets::sides(ui, CONTROL_HEIGHT, buttons, |ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            widgets::line(ui, widgets::strong(lead, BODY));
            if let Some(detail) = detail {
                widgets::line(ui, format!("· {detail}"));
            }
        });
    }

    /// `batch` holds the archives that were opened together, this one among them.
    pub(super) fn notes(&self, ui: &mut Ui, batch: &[PathBuf], settings: &Settings, actions: &mut Actions) {
        self.file_banner(ui, actions);
        self.offer_to_extract_all(ui, batch, actions);
        self.content_banners(ui, actions);
        let has_companions = self.loaded.as_ref().is_some_and(|loaded| loaded.companions > 0);
        let links = |ui: &mut Ui| {
            if self.batch.opened_by == OpenedBy::Drop && !self.has_changes() {
                let label = Command::CompressInstead.label();
                actions.widget(ui, Command::CompressInstead, true, Button::new(&label, Look::Link));
            }
            if has_companions && widgets::link(ui, &say!("archive-companions-show")).clicked() {
                let mut settings = settings.clone();
                settings.keep_companions = true;
                actions.push(Action::SetPreferences(settings.into()));
            }
        };
        let remarks = self.remarks(settings).join(" · ");
        widgets::sides(ui, 20.0, links, |ui| drop(widgets::line(ui, RichText::new(remarks).weak())));
    }

    fn offer_to_extract_all(&self, ui: &mut Ui, batch: &[PathBuf], actions: &mut Actions) {
        let mut offers = Vec::new();
        if batch.len() > 1 {
            offers.push((say!("archive-extract-all"), ExtractInto::SeparateFolders));
        }
        let text = match self.series(batch).filter(|_| !self.was_trashed) {
            Some(series) => {
                offers.push((say!("archive-extract-all-together"), ExtractInto::OneFolder));
                let count = series.archives.len();
                if count == batch.len() {
                    say!("archive-series", count = count)
                } else {
                    say!("archive-one-of-series", count = count)
                }
            }
            None if offers.is_empty() => return,
            None => say!("archive-several-open", count = batch.len()),
        };
        let (links, ways): (Vec<_>, Vec<_>) = offers.into_iter().unzip();
        if let Some(clicked) = widgets::banner(ui, Tone::Offer, &text, &links) {
            actions.push(Action::ExtractAll(ways[clicked]));
        }
    }

    fn file_banner(&self, ui: &mut Ui, actions: &mut Actions) {
        let (text, command) = match self.on_disk {
            OnDisk::Changed if self.is_outdated() => (say!("archive-changed"), Command::Reload),
            OnDisk::Gone if self.was_trashed => (say!("archive-trashed"), Command::CloseTab),
            OnDisk::Gone if !self.is_saving() => (say!("archive-gone"), Command::CloseTab),
            _ => return,
        };
        if widgets::banner(ui, Tone::Warning, &text, &[command.label()]).is_some() {
            actions.run(command);
        }
    }

    fn content_banners(&self, ui: &mut Ui, actions: &mut Actions) {
        let (Some(loaded), Some(archive)) = (&self.loaded, &self.archive) else { return };
        if let Some(problem) = loaded.findings.problems.first() {
            let text = say!("archive-damaged", headline = text::headline(problem));
            if widgets::banner(ui, Tone::Warning, &text, &[say!("button-see-why")]).is_some() {
                actions.tell(Notice::Findings { title: self.title.clone(), findings: loaded.findings.clone() });
            }
        }
        if let Some(comment) = &archive.opened.comment {
            let text = say!("archive-comment", line = comment.trim().lines().next().unwrap_or_default());
            if widgets::banner(ui, Tone::Offer, &text, &[say!("archive-comment-read")]).is_some() {
                actions.tell(Notice::Text { title: say!("archive-comment-title"), text: text::escaped_lines(comment) });
            }
        }
    }

    fn remarks(&self, settings: &Settings) -> Vec<String> {
        let (Some(loaded), Some(archive)) = (&self.loaded, &self.archive) else { return Vec::new() };
        let selected = self.view.selected_count() as u64;
        let is_solid = !loaded.has_packed_sizes && archive.has_checksums() && loaded.tree.nodes[ROOT].files > 0;
        let mut remarks = Vec::new();
        if let Some(folder) = &settings.extract_folder {
            remarks.push(say!("archive-goes-to-folder", folder = text::file_name(folder)));
        }
        if settings.trash_archive && self.path().is_some() {
            remarks.push(say!("archive-goes-to-trash"));
        }
        if settings.allow_outside_links {
            remarks.push(say!("archive-outside-links"));
        }
        remarks.push(say!("archive-format", format = archive.format().label()));
        if selected > 1 {
            remarks.push(say!("window-selected", count = selected));
        }
        if loaded.is_encrypted {
            remarks.push(say!("archive-encrypted"));
        }
        if is_solid {
            remarks.push(say!("archive-solid"));
        }
        for note in &loaded.findings.notes {
            remarks.push(text::note(note).trim_end_matches(['.', '。']).into());
        }
        if loaded.companions > 0 {
            remarks.push(say!("archive-companions", count = loaded.companions));
        }
        remarks
    }
}

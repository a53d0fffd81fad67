//! Asks how an open archive is to be written again.

use super::{buttons, modal, scrolling};
use crate::disk::IfNameTaken;
use crate::jobs::Job;
use crate::ops::{Origin, Saving, Target, convert};
use crate::text::say;
use crate::ui::action::{Action, Actions};
use crate::ui::tab::ArchiveId;
use crate::ui::views::archive::ArchiveTab;
use crate::ui::views::draft::options::{Options, with_extension};
use crate::ui::widgets;
use crate::ui::widgets::theme::palette;

pub struct Conversion {
    tab: ArchiveId,
    origin: Origin,
    encoding: Option<crate::model::encoding::Encoding>,
    stem: String,
    is_encrypted: bool,
    drops_password: bool,
    /// The tab has changes, which go over to the copy.
    has_changes: bool,
    options: Options,
}

impl Conversion {
    pub fn of(tab: &ArchiveTab) -> Option<Self> {
        let archive = tab.archive()?;
        let format = match archive.format() {
            same if tab.has_changes() => same,
            other => other.usual_conversion(),
        };
        let options = Options { format, folder: Some(tab.folder()), ..Options::default() };
        let (origin, encoding) = tab.job_origin();
        Some(Self {
            tab: tab.id,
            origin,
            encoding,
            stem: archive.stem().into(),
            is_encrypted: tab.is_encrypted(),
            drops_password: false,
            has_changes: tab.has_changes(),
            options,
        })
    }

    fn name(&self) -> String {
        with_extension(self.options.typed_name().unwrap_or(&self.stem), self.options.format)
    }

    fn job(&self) -> Result<Job, String> {
        let format = self.options.format;
        if self.is_encrypted && !self.drops_password && !format.takes_password() {
            return Err(say!("convert-loses-password", format = format.label()));
        }
        let (recipe, part_len) = self.options.settle(format)?;
        let saving = Saving {
            recipe,
            target: Target::File(self.options.folder.clone().unwrap_or_default().join(self.name())),
            if_name_taken: IfNameTaken::Number,
            part_len,
        };
        let drop_password = self.drops_password && saving.recipe.password.is_none();
        Ok(Job::Convert(convert::Request {
            origin: self.origin.clone(),
            encoding: self.encoding,
            saving,
            drop_password,
        }))
    }

    pub fn show(&mut self, ctx: &egui::Context, actions: &mut Actions) -> bool {
        modal(ctx, Some(&say!("convert-title")), 380.0, |ui| {
            scrolling(ui, |ui| {
                self.options.keeps_password = self.is_encrypted && !self.drops_password;
                self.options.format_picker(ui);
                let format = self.options.format;
                self.options.level_picker(ui);
                if self.is_encrypted {
                    widgets::checkbox(ui, &mut self.drops_password, &say!("convert-drop-password"));
                }
                if self.drops_password || !self.is_encrypted {
                    self.options.protection(ui, format);
                }
                if self.has_changes {
                    widgets::caption(ui, say!("convert-keeps-changes"));
                } else {
                    self.options.parts(ui, format);
                }
                widgets::caption(ui, say!("convert-save-as"));
                let id = ui.scope_id().with("name");
                let is_typing = ui.memory(|memory| memory.has_focus(id));
                let mut name = match &self.options.name {
                    Some(typed) if is_typing => typed.clone(),
                    _ => self.name(),
                };
                if ui
                    .add(widgets::text_edit(&mut name, "", ui.available_width()).id(id))
                    .accessible_name(say!("convert-name-field"))
                    .changed()
                {
                    self.options.name = Some(name);
                }
            });
            let job = self.job();
            if let Err(why) = &job {
                widgets::small(ui, why, palette(ui).warning);
            }
            match (buttons(ui, &[say!("convert-button"), say!("button-cancel")]), job) {
                (Some(0), Ok(job)) => actions.push(Action::Submit(self.tab, job.into())),
                (Some(1), _) => {}
                _ => return false,
            }
            true
        })
    }
}

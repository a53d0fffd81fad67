//! Asks how an open archive is to be written again.

use super::{buttons, modal, scrolling};
use crate::codec::Level;
use crate::disk::IfNameTaken;
use crate::jobs::Job;
use crate::ops::{Origin, Saving, Target, convert};
use crate::text;
use crate::ui::command::{Action, Actions, ArchiveId};
use crate::ui::views::archive::ArchiveTab;
use crate::ui::views::draft::options::{Options, with_extension};
use crate::ui::widgets;
use crate::ui::widgets::theme::palette;

pub struct Conversion {
    tab: ArchiveId,
    source: (Origin, Option<crate::model::encoding::Encoding>),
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
        Some(Self {
            tab: tab.id,
            source: tab.job_origin(),
            stem: archive.stem().into(),
            is_encrypted: tab.is_encrypted(),
            drops_password: false,
            has_changes: tab.has_changes(),
            options,
        })
    }

    fn name(&self) -> String {
        with_extension(
            self.options.name.as_deref().map(str::trim).filter(|name| !name.is_empty()).unwrap_or(&self.stem),
            self.options.format,
        )
    }

    fn job(&self) -> Result<Job, String> {
        let format = self.options.format;
        if self.is_encrypted && !self.drops_password && !format.takes_password() {
            return Err(format!("{} cannot keep the password. Choose zip or 7z, or remove it", format.label()));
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
            origin: self.source.0.clone(),
            encoding: self.source.1,
            saving,
            drop_password,
        }))
    }

    pub fn show(&mut self, ctx: &egui::Context, actions: &mut Actions) -> bool {
        modal(ctx, Some("Convert"), 380.0, |ui| {
            scrolling(ui, |ui| {
                self.options.keeps_password = self.is_encrypted && !self.drops_password;
                self.options.format_picker(ui);
                let format = self.options.format;
                let levels: Vec<(Level, _)> =
                    format.levels().iter().map(|level| (*level, text::level(*level))).collect();
                let mut level = format.nearest_level(self.options.level);
                if widgets::choice(ui, ui.available_width(), &mut level, &levels) {
                    self.options.level = level;
                }
                if self.is_encrypted {
                    widgets::checkbox(ui, &mut self.drops_password, "Remove or change the password");
                }
                if self.drops_password || !self.is_encrypted {
                    self.options.protection(ui, format);
                }
                if self.has_changes {
                    widgets::caption(ui, "The copy opens in this tab, with your changes still waiting for Save.");
                } else {
                    self.options.parts(ui, format);
                }
                widgets::caption(ui, "Save beside the original as");
                let id = ui.scope_id().with("name");
                let mut name = self
                    .options
                    .name
                    .clone()
                    .filter(|_| ui.memory(|memory| memory.has_focus(id)))
                    .unwrap_or_else(|| self.name());
                if ui
                    .add(widgets::text_edit(&mut name, "", ui.available_width()).id(id))
                    .accessible_name("Name of the new archive")
                    .changed()
                {
                    self.options.name = Some(name);
                }
            });
            let job = self.job().inspect_err(|why| drop(widgets::small(ui, why, palette(ui).warning)));
            match (buttons(ui, &["Convert", "Cancel"]), job) {
                (Some(0), Ok(job)) => actions.push(Action::Submit(self.tab, job.into())),
                (Some(1), _) => {}
                _ => return false,
            }
            true
        })
    }
}

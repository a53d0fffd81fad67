//! What a job asks while it runs: a password, or what to do about a file that is already there.

use super::{buttons, modal, offer_focus};
use crate::disk;
use crate::runtime::task::{Answer, Resolution};
use crate::text;
use crate::ui::asker::{About, Question};
use crate::ui::views::draft::options::Secret;
use crate::ui::widgets;
use crate::ui::widgets::theme::palette;

pub struct Asking {
    question: Question,
    password: Secret,
    /// "Show" for a password, "for all" for a clash.
    is_ticked: bool,
}

impl Asking {
    pub fn new(question: Question) -> Self {
        Self { question, password: Secret::default(), is_ticked: false }
    }

    /// Returns whether it is to close.
    pub fn show(&mut self, ctx: &egui::Context) -> bool {
        match &self.question.about {
            _ if self.question.control.is_cancelled() => true,
            About::Password { archive, was_wrong, reply } => modal(ctx, Some("Enter the password"), 400.0, |ui| {
                ui.label(format!("{} is protected.", text::file_name(archive)));
                ui.horizontal(|ui| {
                    offer_focus(&self.password.field(ui, "Password", ui.available_width() - 48.0, self.is_ticked));
                    self.is_ticked ^= widgets::link(ui, if self.is_ticked { "Hide" } else { "Show" }).clicked();
                });
                if *was_wrong {
                    ui.colored_label(palette(ui).danger, "That password is wrong. Try again.");
                }
                match buttons(ui, &["Unlock", "Cancel"]) {
                    Some(0) => self.password.password().map(|password| reply.send(password)).is_some(),
                    clicked => clicked.is_some(),
                }
            }),
            About::Clash { clash, reply } => {
                modal(ctx, Some(&format!("“{}” is already there", text::file_name(&clash.path))), 440.0, |ui| {
                    if clash.path.parent().is_some_and(|folder| !folder.as_os_str().is_empty()) {
                        ui.weak(format!("In {}", text::path(disk::parent(&clash.path))));
                    }
                    ui.label(format!("The one that is there: {}", text::version(clash.existing)));
                    ui.label(format!("The new one: {}", text::version(clash.incoming)));
                    widgets::checkbox(ui, &mut self.is_ticked, "Do the same for all");
                    let clicked = buttons(ui, &["Keep both", "Skip", "Replace", "Stop"]);
                    if let Some(resolution) = clicked
                        .and_then(|clicked| [Resolution::KeepBoth, Resolution::Skip, Resolution::Replace].get(clicked))
                    {
                        let _ = reply.send(Answer { resolution: *resolution, for_all: self.is_ticked });
                    }
                    clicked.is_some()
                })
            }
        }
    }
}

//! What a job asks while it runs: a password, or what to do about a file that is already there.

use super::{buttons, modal, offer_focus};
use crate::disk;
use crate::runtime::task::{Answer, Resolution};
use crate::text::{self, say};
use crate::ui::asker::{About, Question, Remembering, Typed};
use crate::ui::widgets::theme::palette;
use crate::ui::widgets::{self, Legibility, Secret};

pub struct Asking {
    question: Question,
    password: Secret,
    legibility: Legibility,
    is_for_all: bool,
    is_to_be_remembered: bool,
}

impl Asking {
    pub fn new(question: Question) -> Self {
        let is_to_be_remembered = matches!(question.about, About::Password { remembering: Remembering::Ticked, .. });
        Self {
            question,
            password: Secret::default(),
            legibility: Legibility::Hidden,
            is_for_all: false,
            is_to_be_remembered,
        }
    }

    /// Returns whether it is to close.
    pub fn show(&mut self, ctx: &egui::Context) -> bool {
        match &self.question.about {
            _ if self.question.control.is_cancelled() => true,
            About::Password { archive, was_wrong, remembering, reply } => {
                modal(ctx, Some(&say!("unlock-title")), 400.0, |ui| {
                    ui.label(say!("unlock-text", archive = text::file_name(archive)));
                    ui.horizontal(|ui| {
                        offer_focus(&self.password.field(ui, &say!("password-field"), self.legibility));
                        self.legibility.switch(ui);
                    });
                    if *remembering != Remembering::NoKeyring {
                        widgets::checkbox(ui, &mut self.is_to_be_remembered, &say!("unlock-remember"));
                    }
                    if *was_wrong {
                        ui.colored_label(palette(ui).danger, say!("unlock-wrong"));
                    }
                    match buttons(ui, &[say!("unlock-button"), say!("button-cancel")]) {
                        Some(0) => {
                            let Some(password) = self.password.password() else { return false };
                            let _ = reply.send(Typed { password, is_to_be_remembered: self.is_to_be_remembered });
                            true
                        }
                        clicked => clicked.is_some(),
                    }
                })
            }
            About::NotRemembered { archive } => modal(ctx, Some(&say!("unlock-not-remembered-title")), 400.0, |ui| {
                ui.label(say!("unlock-not-remembered", archive = text::file_name(archive)));
                buttons(ui, &[say!("button-close")]).is_some()
            }),
            About::Clash { clash, reply } => {
                modal(ctx, Some(&say!("clash-title", name = text::file_name(&clash.path))), 440.0, |ui| {
                    if clash.path.parent().is_some_and(|folder| !folder.as_os_str().is_empty()) {
                        ui.weak(say!("clash-folder", folder = disk::parent(&clash.path)));
                    }
                    ui.label(say!("clash-existing", details = text::version(clash.existing)));
                    ui.label(say!("clash-incoming", details = text::version(clash.incoming)));
                    widgets::checkbox(ui, &mut self.is_for_all, &say!("clash-for-all"));
                    let labels =
                        [say!("clash-keep-both"), say!("clash-skip"), say!("clash-replace"), say!("clash-stop")];
                    let resolution = match buttons(ui, &labels) {
                        None => return false,
                        Some(0) => Resolution::KeepBoth,
                        Some(1) => Resolution::Skip,
                        Some(2) => Resolution::Replace,
                        Some(_) => return true,
                    };
                    let _ = reply.send(Answer { resolution, for_all: self.is_for_all });
                    true
                })
            }
        }
    }
}

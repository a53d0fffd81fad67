//! The options that are folded away until someone wants them.

use egui::{Align, Role, Ui, WidgetInfo, vec2};

use super::options::Options;
use crate::format::{Format, SevenZMethod};
use crate::ui::widgets;
use crate::ui::widgets::icons::Icon;
use crate::ui::widgets::theme::{self, BODY, palette};

const TITLE: &str = "Password, split and more";

impl Options {
    pub(super) fn more(&mut self, ui: &mut Ui, format: Format, items: usize) {
        let (colours, (_, rect)) = (palette(ui), ui.allocate_space(vec2(ui.available_width(), 24.0)));
        let response = widgets::hit(ui, rect, TITLE, || WidgetInfo::labeled(Role::Button, true, TITLE));
        self.is_unfolded ^= response.clicked();
        let colour = if response.hovered() { colours.text } else { colours.muted };
        if self.is_unfolded { Icon::Down } else { Icon::Right }.paint(
            ui.painter(),
            rect.left_center() + vec2(3.5, 0.0),
            colour,
        );
        widgets::paint_text(ui, rect.with_min_x(rect.left() + 13.0), Align::Min, TITLE, theme::regular(BODY), colour);
        if !self.is_unfolded {
            return;
        }
        self.protection(ui, format);
        self.parts(ui, format);
        if items > 1 && !format.holds_one_file() {
            widgets::checkbox(ui, &mut self.each, "One archive for each item");
        }
        widgets::checkbox(ui, &mut self.trash_originals, "Move the originals to the trash")
            .on_hover_text("Only after the archive has been checked and saved");
        if response.clicked() {
            ui.scroll_to_cursor(None);
        }
    }

    pub fn protection(&mut self, ui: &mut Ui, format: Format) {
        if !format.takes_password() && self.password.0.is_empty() {
            widgets::caption(ui, "For a password, choose zip or 7z.");
            return;
        }
        ui.horizontal(|ui| {
            self.password.field(ui, "Password", ui.available_width() - 48.0, self.shows_password);
            self.shows_password ^= widgets::link(ui, if self.shows_password { "Hide" } else { "Show" }).clicked();
        });
        if self.password.0.is_empty() {
            self.repeated = Default::default();
            return;
        }
        self.repeated.field(ui, "Repeat the password", ui.available_width() - 48.0, self.shows_password);
        if format.can_hide_names() {
            let mut hides_names = !self.visible_names;
            widgets::checkbox(ui, &mut hides_names, "Hide the names too");
            self.visible_names = !hides_names;
            widgets::caption(
                ui,
                "AES-256. It opens with 7-Zip, Keka or Packhorse, but not with Windows or macOS alone. A lost password cannot be recovered.",
            );
        } else {
            widgets::caption(
                ui,
                "AES-256. Windows’ built-in extractor cannot open it, and the names stay visible. A lost password cannot be recovered.",
            );
        }
    }

    pub fn parts(&mut self, ui: &mut Ui, format: Format) {
        ui.add(widgets::text_edit(&mut self.split, "Split into parts of, say, 25 MB", ui.available_width()))
            .accessible_name("Size of each part");
        if !self.split.trim().is_empty() {
            widgets::caption(ui, "Send all the parts. None of them opens alone.");
        }
        if format.has_methods() {
            widgets::choice(
                ui,
                ui.available_width(),
                &mut self.method,
                &[(SevenZMethod::Lzma2, "LZMA2"), (SevenZMethod::Ppmd, "PPMd, for text")],
            );
        }
    }
}

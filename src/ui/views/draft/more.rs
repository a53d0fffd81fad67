//! The options that are folded away until someone wants them.

use egui::{Align, Role, Ui, WidgetInfo, vec2};

use super::options::{Field, Options};
use crate::format::{Format, SevenZMethod};
use crate::model::picture::Pictures;
use crate::ops::preset::Preset;
use crate::text::say;
use crate::ui::action::Actions;
use crate::ui::widgets;
use crate::ui::widgets::icons::Icon;
use crate::ui::widgets::theme::{self, BODY, palette};

impl Options {
    pub(super) fn more(
        &mut self,
        ui: &mut Ui,
        format: Format,
        items: usize,
        presets: &[Preset],
        actions: &mut Actions,
    ) {
        let colours = palette(ui);
        let (_, rect) = ui.allocate_space(vec2(ui.available_width(), 24.0));
        let title = say!("options-more");
        let response =
            widgets::click_area(ui, rect, "more-options", || WidgetInfo::labeled(Role::Button, true, &title));
        if response.clicked() {
            self.is_unfolded = !self.is_unfolded;
        }
        let colour = if response.hovered() { colours.text } else { colours.muted };
        let arrow = if self.is_unfolded { Icon::Down } else { Icon::Right };
        arrow.paint(ui.painter(), rect.left_center() + vec2(3.5, 0.0), colour);
        widgets::paint_text(ui, rect.with_min_x(rect.left() + 13.0), Align::Min, &title, theme::regular(BODY), colour);
        if !self.is_unfolded {
            return;
        }
        self.protection(ui, format);
        self.parts(ui, format);
        if items > 1 && !format.holds_one_file() {
            widgets::checkbox(ui, &mut self.each, &say!("options-each"));
        }
        if self.pictures() == Pictures::Keep {
            widgets::checkbox(ui, &mut self.trash_originals, &say!("options-trash"))
                .on_hover_text(say!("options-trash-tip"));
        } else {
            widgets::caption(ui, say!("options-no-trash"));
        }
        if response.clicked() {
            ui.scroll_to_cursor(None);
        }
        self.exclusions_and_preset(ui, presets, actions);
    }

    pub fn protection(&mut self, ui: &mut Ui, format: Format) {
        if !format.takes_password() && self.password.is_empty() {
            widgets::caption(ui, say!("options-no-password"));
            return;
        }
        let first = ui
            .horizontal(|ui| {
                let field = self.password.field(ui, &say!("password-field"), self.legibility);
                self.legibility.switch(ui);
                field
            })
            .inner;
        if self.password.is_empty() {
            self.repeated = Default::default();
            return widgets::keep_in_view(ui, first.rect, first.has_focus(), "password");
        }
        let second = self.repeated.field(ui, &say!("password-repeat-field"), self.legibility);
        self.offer_focus(Field::RepeatedPassword, &second);
        widgets::keep_in_view(ui, first.rect.union(second.rect), first.has_focus() || second.has_focus(), "password");
        if format.can_hide_names() {
            let mut hides_names = !self.visible_names;
            widgets::checkbox(ui, &mut hides_names, &say!("options-hide-names"));
            self.visible_names = !hides_names;
            widgets::caption(ui, say!("options-password-hides-names"));
        } else {
            widgets::caption(ui, say!("options-password-shows-names"));
        }
    }

    pub fn parts(&mut self, ui: &mut Ui, format: Format) {
        ui.add(widgets::text_edit(&mut self.split, &say!("options-parts-hint"), ui.available_width()))
            .accessible_name(say!("options-parts-field"));
        if !self.split.trim().is_empty() {
            widgets::caption(ui, say!("options-parts-advice"));
        }
        if format.has_methods() {
            widgets::choice(
                ui,
                ui.available_width(),
                &mut self.method,
                &[(SevenZMethod::Lzma2, "LZMA2".to_owned()), (SevenZMethod::Ppmd, say!("options-ppmd"))],
            );
        }
    }
}

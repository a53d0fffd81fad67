//! The draft's right-hand panel: what it will become, format, level, name and Compress.

use egui::{Align, Margin, Panel, Rect, Role, ScrollArea, Stroke, StrokeKind, Ui, WidgetInfo, vec2};

use super::Draft;
use crate::codec::Level;
use crate::format::SevenZMethod;
use crate::ops::estimate::{Estimate, Precision, StoredOnce};
use crate::ops::preset::Preset;
use crate::text::{self, say};
use crate::ui::action::{Action, Actions};
use crate::ui::command::Command;
use crate::ui::transfer::files::PickPurpose;
use crate::ui::widgets::theme::{self, BODY, CONTROL_HEIGHT, RADIUS, palette};
use crate::ui::widgets::{self, Button, Look, paint_text};

const SIDE: i8 = 18;

/// How much height the window leaves the panel.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Height {
    Ample,
    Low,
}

pub fn estimated_size(estimate: &Estimate) -> String {
    let size = text::size(estimate.packed);
    if estimate.precision == Precision::Exact { size } else { say!("window-about-size", size = size) }
}

impl Draft {
    pub(super) fn show_panel(&mut self, ui: &mut Ui, presets: &[Preset], actions: &mut Actions) {
        let height = if ui.available_height() < 480.0 { Height::Low } else { Height::Ample };
        let is_low = height == Height::Low;
        let frame = |top, bottom| egui::Frame::new().inner_margin(Margin { left: SIDE, right: SIDE, top, bottom });
        let foot = Panel::bottom("draft-save").resizable(false).show_separator_line(is_low || self.options.is_unfolded);
        foot.frame(frame(8, if is_low { 10 } else { SIDE })).show(ui, |ui| self.save_as(ui, height, actions));
        widgets::scroll_with_sign(ui, ScrollArea::vertical().auto_shrink(false), palette(ui).panel, |ui| {
            frame(if is_low { 10 } else { SIDE }, 8).show(ui, |ui| {
                self.headline(ui, height);
                self.offer_of_storing_once(ui);
                self.options.preset_picker(ui, presets);
                self.options.format_picker(ui);
                ui.add_space(2.0);
                ui.spacing_mut().item_spacing.y = 5.0;
                for level in self.format().levels() {
                    self.level_card(ui, *level, if is_low { 26.0 } else { 32.0 });
                }
                ui.add_space(4.0);
                self.limit(ui, actions);
                let format = self.format();
                self.options.more(ui, format, self.chosen_files.items.len(), presets, actions);
            });
        });
    }

    fn headline(&mut self, ui: &mut Ui, height: Height) {
        let is_low = height == Height::Low;
        let colours = palette(ui);
        let size = self.content.size;
        let estimate = self.estimates.at(self.format().nearest_level(self.options.level)).cloned();
        let estimate = estimate.as_ref();
        ui.scope(|ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            ui.spacing_mut().interact_size.y = 16.0;
            let is_rough = estimate.is_some_and(|estimate| estimate.precision == Precision::Rough);
            let lead = if self.scanning.is_some() {
                say!("draft-scanning")
            } else if is_rough {
                say!("draft-becomes-roughly", size = text::size(size))
            } else {
                say!("draft-becomes", size = text::size(size))
            };
            let status = |ui: &mut Ui| {
                if self.estimates.is_refining() {
                    widgets::caption(ui, say!("draft-refining"));
                }
            };
            widgets::sides(ui, 17.0, status, |ui| drop(widgets::line(ui, egui::RichText::new(lead).weak())));
            let figure = widgets::strong(estimate.map_or("…".into(), estimated_size), if is_low { 24.0 } else { 30.0 });
            let figure = ui.label(figure).rect;
            self.offer_of_smaller_pictures(ui, figure);
            let (text, colour) = match estimate.map(|estimate| estimate.packed) {
                None => (" ".into(), colours.muted),
                Some(packed) if packed > size => {
                    (say!("draft-larger", size = text::size(packed - size)), colours.warning)
                }
                Some(packed) if text::percent_saved(size, packed) < 2 => (say!("draft-hardly-shrinks"), colours.muted),
                Some(packed) => (text::saving_and_ratio(size, packed), colours.saved),
            };
            widgets::line(ui, widgets::strong(text, BODY).color(colour));
        });
        ui.add_space(if is_low { 0.0 } else { 4.0 });
    }

    fn offer_of_storing_once(&mut self, ui: &mut Ui) {
        let found = self.estimates.stored_once(self.format().nearest_level(self.options.level));
        let Some(StoredOnce { size, format }) = found.filter(|_| !self.makes_several()) else { return };
        let offer = ui.scope(|ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            ui.label(say!("draft-copies", size = text::size(size), format = format.label()));
            widgets::link(ui, &say!("draft-switch-format", format = format.label()))
        });
        if offer.inner.clicked() {
            self.options.format = format;
            self.options.method = SevenZMethod::default();
            if self.options.level == Level::Store {
                self.options.choose_level(Level::Normal);
            }
        }
    }

    fn level_card(&mut self, ui: &mut Ui, level: Level, height: f32) {
        let colours = palette(ui);
        let (_, rect) = ui.allocate_space(vec2(ui.available_width(), height));
        let is_chosen = self.format().nearest_level(self.options.level) == level;
        let estimate = self.estimates.at(level);
        let (size, time) = estimate
            .map(|estimate| (estimated_size(estimate), text::rough_duration(estimate.time)))
            .unwrap_or_default();
        let response = widgets::click_area(ui, rect, level, || {
            WidgetInfo::selected(Role::RadioButton, true, is_chosen, text::level(level))
        });
        ui.ctx().accesskit_node_builder(response.id, |described| described.set_description(format!("{size} · {time}")));
        let edge = if is_chosen {
            colours.accent
        } else if response.hovered() {
            colours.muted.gamma_multiply(0.5)
        } else {
            colours.line
        };
        ui.painter().rect(
            rect,
            RADIUS,
            if is_chosen { colours.selected } else { colours.background },
            Stroke::new(1.0, edge),
            StrokeKind::Inside,
        );
        let inner = rect.shrink2(vec2(12.0, 0.0));
        let is_too_large = estimate.zip(self.options.limit()).is_some_and(|(estimate, limit)| {
            let is_divided = self.options.fitting_part_len().or(self.options.series_len(self.format())).is_some();
            estimate.packed > limit && !is_divided && !self.makes_several()
        });
        paint_text(ui, inner, Align::Min, &text::level(level), theme::bold(BODY), colours.text);
        paint_text(
            ui,
            inner.with_max_x(inner.right() - 54.0),
            Align::Max,
            &size,
            theme::regular(BODY),
            if is_too_large { colours.warning } else { colours.text },
        );
        paint_text(ui, inner, Align::Max, &time, theme::regular(BODY), colours.muted);
        if response.clicked() {
            self.options.choose_level(level);
        }
    }

    fn save_as(&mut self, ui: &mut Ui, height: Height, actions: &mut Actions) {
        let colours = palette(ui);
        let folder = self.folder();
        if let Err(why) = self.options.settle(self.format())
            && !self.options.is_repeating_password(self.format())
        {
            widgets::small(ui, why, colours.warning);
        } else if height == Height::Ample {
            widgets::caption(ui, say!("draft-save-as"));
        }
        let (_, rect) = ui.allocate_space(vec2(ui.available_width(), CONTROL_HEIGHT));
        ui.painter().rect(rect, RADIUS, colours.background, Stroke::new(1.0, colours.line), StrokeKind::Inside);
        let is_beside_each = self.makes_several() && self.folder_for_each().is_none();
        let place = if is_beside_each { say!("draft-beside-each") } else { text::file_name(&folder) };
        let inner = rect.shrink2(vec2(12.0, 4.0));
        let (link, _) = paint_text(
            ui,
            inner.with_min_x(inner.right() - 100.0),
            Align::Max,
            &place,
            theme::bold(BODY),
            colours.accent,
        );
        let change = widgets::click_area(ui, link.expand(2.0), "folder", || {
            WidgetInfo::labeled(Role::Button, true, say!("draft-folder"))
        });
        if change
            .on_hover_cursor(egui::CursorIcon::PointingHand)
            .on_hover_text(say!("draft-folder-tip", path = folder))
            .clicked()
        {
            actions.push(Action::Pick(PickPurpose::SaveIn));
        }
        let name_area = Rect::from_x_y_ranges(inner.left()..=link.left() - 10.0, inner.y_range());
        if self.makes_several() {
            paint_text(
                ui,
                name_area,
                Align::Min,
                &say!("draft-one-each", extension = self.format().name()),
                theme::regular(BODY),
                colours.text,
            );
        } else {
            let id = ui.scope_id().with("name");
            let is_typing = ui.memory(|memory| memory.has_focus(id));
            let mut name = match &self.options.name {
                Some(typed) if is_typing => typed.clone(),
                _ => self.name(),
            };
            let edit =
                egui::TextEdit::singleline(&mut name).id(id).frame(egui::Frame::NONE).align(egui::Align2::LEFT_CENTER);
            if ui.place(name_area, edit).accessible_name(say!("draft-name-field")).changed() {
                self.options.name = Some(name);
            }
        }
        let mut in_use = self.options.in_use(self.format(), self.chosen_files.items.len());
        if self.chosen_files.keep_junk {
            in_use.push(say!("in-use-system-files"));
        }
        if in_use.is_empty() {
            ui.add_space(4.0);
        } else {
            let colour = if self.options.trashes_originals() { colours.warning } else { colours.text };
            ui.label(widgets::strong(in_use.join(" · "), theme::SMALL).color(colour));
        }
        actions.widget(
            ui,
            Command::CompressOrExtract,
            true,
            Button::new(&say!("draft-compress"), Look::Primary).size(ui.available_width(), 36.0),
        );
    }
}

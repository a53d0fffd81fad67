//! The draft's right-hand panel: what it will become, format, level, name and Compress.

use egui::{Align, Margin, Panel, Rect, RichText, Role, ScrollArea, Stroke, StrokeKind, Ui, WidgetInfo, vec2};

use super::Draft;
use crate::codec::Level;
use crate::ops::estimate::{Estimate, Fit, Precision};
use crate::text;
use crate::ui::command::{Action, Actions, Command};
use crate::ui::transfer::files::Purpose;
use crate::ui::widgets::icons::Icon;
use crate::ui::widgets::theme::{self, BODY, CONTROL_HEIGHT, RADIUS, palette};
use crate::ui::widgets::{self, Button, Look, paint_text};

const SIDE: i8 = 18;
/// Sizes that people have to meet. FAT32 holds a little more, but sticks are sold in these units.
const LIMITS: [(&str, &str); 2] = [("25 MB", "25 MB, for e-mail"), ("4 GB", "4 GB, for a FAT32 stick")];

pub fn about(estimate: &Estimate) -> String {
    format!("{}{}", if estimate.precision == Precision::Exact { "" } else { "≈ " }, text::size(estimate.packed))
}

impl Draft {
    pub(super) fn show_panel(&mut self, ui: &mut Ui, actions: &mut Actions) {
        let is_low = ui.available_height() < 480.0;
        let frame = |top, bottom| egui::Frame::new().inner_margin(Margin { left: SIDE, right: SIDE, top, bottom });
        let foot = Panel::bottom("draft save").resizable(false).show_separator_line(is_low || self.options.is_unfolded);
        foot.frame(frame(8, if is_low { 10 } else { SIDE })).show(ui, |ui| self.save_as(ui, is_low, actions));
        widgets::signposted(ui, ScrollArea::vertical().auto_shrink(false), palette(ui).panel, |ui| {
            frame(if is_low { 10 } else { SIDE }, 8).show(ui, |ui| {
                self.headline(ui, is_low);
                self.options.format_picker(ui);
                ui.add_space(2.0);
                ui.spacing_mut().item_spacing.y = 5.0;
                for level in self.format().levels() {
                    self.level_card(ui, *level, if is_low { 26.0 } else { 32.0 });
                }
                ui.add_space(4.0);
                self.fit(ui, actions);
                let format = self.format();
                self.options.more(ui, format, self.choice.items.len());
            });
        });
    }

    fn headline(&self, ui: &mut Ui, is_low: bool) {
        let (colours, size) = (palette(ui), self.content.size);
        let estimate = self.estimates.at(self.format().nearest_level(self.options.level));
        ui.scope(|ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            ui.spacing_mut().interact_size.y = 16.0;
            let is_rough = estimate.is_some_and(|estimate| estimate.precision == Precision::Rough);
            let lead = if self.scanning.is_some() {
                "Scanning…".into()
            } else {
                format!("{} becomes{}", text::size(size), if is_rough { " roughly" } else { "" })
            };
            let status = |ui: &mut Ui| drop(self.estimates.is_refining().then(|| widgets::caption(ui, "Refining…")));
            widgets::sides(ui, 17.0, status, |ui| drop(ui.weak(lead)));
            ui.label(widgets::strong(estimate.map_or("…".into(), about), if is_low { 24.0 } else { 30.0 }));
            let (text, colour) = match estimate.map(|estimate| estimate.packed) {
                None => (" ".into(), colours.muted),
                Some(packed) if packed > size => {
                    (format!("{} than the files", text::saving(size, packed)), colours.warning)
                }
                Some(packed) if text::percent_saved(size, packed) < 2 => {
                    ("Already compressed: it will hardly shrink".into(), colours.muted)
                }
                Some(packed) => (text::saving_and_ratio(size, packed), colours.saved),
            };
            widgets::line(ui, widgets::strong(text, BODY).color(colour));
        });
        ui.add_space(if is_low { 0.0 } else { 4.0 });
    }

    fn level_card(&mut self, ui: &mut Ui, level: Level, height: f32) {
        let (colours, (_, rect)) = (palette(ui), ui.allocate_space(vec2(ui.available_width(), height)));
        let is_chosen = self.format().nearest_level(self.options.level) == level;
        let estimate = self.estimates.at(level);
        let (size, time) =
            estimate.map(|estimate| (about(estimate), text::rough_duration(estimate.time))).unwrap_or_default();
        let response = widgets::hit(ui, rect, level, || {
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
            estimate.packed.min(self.options.part_len().ok().flatten().unwrap_or(u64::MAX)) > limit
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

    fn fit(&mut self, ui: &mut Ui, actions: &mut Actions) {
        let mut is_new = false;
        let compare = |ui: &mut Ui| {
            actions.widget(
                ui,
                Command::Compare,
                self.scanning.is_none(),
                Button::new(Command::Compare.label(), Look::Link),
            )
        };
        widgets::sides(ui, 22.0, compare, |ui| {
            egui::Popup::menu(&widgets::link(ui, "Must fit in…")).show(|ui| {
                for (size, label) in LIMITS.into_iter().chain([("", "Another size…")]) {
                    if ui.add(egui::Button::new(label).min_size(vec2(190.0, 26.0))).clicked() {
                        self.options.set_limit(Some(size.into()));
                        is_new = size.is_empty();
                    }
                }
            });
        });
        let Some(text) = &mut self.options.limit else { return };
        let is_dropped = ui.horizontal(|ui| {
            let field = ui
                .add(widgets::text_edit(text, "Such as 100 MB", ui.available_width() - CONTROL_HEIGHT - 8.0))
                .accessible_name("Size to fit in");
            if field.changed() {
                self.options.least_level.get_or_insert(self.options.level);
            }
            if is_new {
                field.request_focus();
            }
            widgets::icon_button(ui, Icon::Close, "Remove the size limit").clicked()
        });
        if is_dropped.inner {
            self.options.set_limit(None);
        }
        self.fit_verdict(ui);
        ui.add_space(4.0);
    }

    fn fit_verdict(&mut self, ui: &mut Ui) {
        let (colours, Some(limit)) = (palette(ui), self.options.limit()) else { return };
        let chosen =
            self.estimates.at(self.format().nearest_level(self.options.level)).map_or(0, |estimate| estimate.packed);
        let is_split = self.options.part_len().is_ok_and(|part_len| part_len.is_some_and(|part_len| part_len <= limit));
        let (text, colour) = match self.estimates.fit(limit) {
            None => ("Working it out…".into(), colours.muted),
            Some(_) if is_split && chosen > limit => (
                format!(
                    "Each of about {} parts will fit",
                    chosen.div_ceil(self.options.part_len().ok().flatten().unwrap_or(limit))
                ),
                colours.saved,
            ),
            Some(Fit::At(level) | Fit::Barely(level)) if chosen > limit => {
                (format!("Will not fit at this level, but will at {}", text::level(*level)), colours.warning)
            }
            Some(Fit::At(_)) => (format!("Will fit, with {} to spare", text::size(limit - chosen)), colours.saved),
            Some(Fit::Barely(_)) => ("Should only just fit".into(), colours.warning),
            Some(Fit::No { excess, .. }) => {
                (format!("Will not fit: ≈ {} too large", text::size(*excess)), colours.warning)
            }
        };
        ui.label(RichText::new(text).color(colour));
        if let Some(Fit::No { in_the_way, .. }) = self.estimates.fit(limit).filter(|_| !is_split) {
            if widgets::link(ui, &format!("Show the {} in the way", text::counted(in_the_way.len() as u64, "file")))
                .clicked()
            {
                let label = format!("Without these, the rest will fit in {}.", text::size(limit));
                self.view.show_only(in_the_way.iter().map(|source| self.content.nodes[*source]).collect(), &label);
            }
            if widgets::link(ui, &format!("Split into parts of {}", text::size(limit))).clicked() {
                self.options.split = self.options.limit.clone().unwrap_or_default();
            }
        }
    }

    fn save_as(&mut self, ui: &mut Ui, is_low: bool, actions: &mut Actions) {
        let (colours, folder) = (palette(ui), self.folder());
        match self.options.settle(self.format()) {
            Err(why) => drop(widgets::small(ui, why, colours.warning)),
            Ok(_) if !is_low => drop(widgets::caption(ui, "Save as")),
            Ok(_) => {}
        }
        let (_, rect) = ui.allocate_space(vec2(ui.available_width(), CONTROL_HEIGHT));
        ui.painter().rect(rect, RADIUS, colours.background, Stroke::new(1.0, colours.line), StrokeKind::Inside);
        let is_beside_each = self.makes_several() && self.folder_for_each().is_none();
        let place = if is_beside_each { "Beside each".into() } else { text::file_name(&folder) };
        let inner = rect.shrink2(vec2(12.0, 4.0));
        let (link, _) = paint_text(
            ui,
            inner.with_min_x(inner.right() - 100.0),
            Align::Max,
            &place,
            theme::bold(BODY),
            colours.accent,
        );
        let change = widgets::hit(ui, link.expand(2.0), "folder", || {
            WidgetInfo::labeled(Role::Button, true, "Choose the folder")
        });
        if change
            .on_hover_cursor(egui::CursorIcon::PointingHand)
            .on_hover_text(format!("{}\nClick to choose another folder", text::path(&folder)))
            .clicked()
        {
            actions.push(Action::Pick(Purpose::SaveIn));
        }
        let name_area = Rect::from_x_y_ranges(inner.left()..=link.left() - 10.0, inner.y_range());
        if self.makes_several() {
            paint_text(
                ui,
                name_area,
                Align::Min,
                &format!("One .{} each", self.format()),
                theme::regular(BODY),
                colours.text,
            );
        } else {
            let id = ui.scope_id().with("name");
            let is_typing = ui.memory(|memory| memory.has_focus(id));
            let mut name = self.options.name.clone().filter(|_| is_typing).unwrap_or_else(|| self.name());
            let edit =
                egui::TextEdit::singleline(&mut name).id(id).frame(egui::Frame::NONE).align(egui::Align2::LEFT_CENTER);
            if ui.place(name_area, edit).accessible_name("Name of the archive").changed() {
                self.options.name = Some(name);
            }
        }
        let mut in_use = self.options.in_use(self.format(), self.choice.items.len());
        in_use.extend(self.choice.keep_junk.then(|| "System files included".into()));
        if in_use.is_empty() {
            ui.add_space(4.0);
        } else {
            let colour = if self.options.trash_originals { colours.warning } else { colours.text };
            ui.label(widgets::strong(in_use.join(" · "), theme::SMALL).color(colour));
        }
        actions.widget(
            ui,
            Command::Main,
            true,
            Button::new("Compress", Look::Primary).size(ui.available_width(), 36.0),
        );
    }
}

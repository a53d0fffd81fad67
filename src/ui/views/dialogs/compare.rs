//! Estimated size and time for the formats and levels, side by side.

use egui::{Align, Rect, Role, Sense, Stroke, Ui, WidgetInfo, vec2};

use super::{buttons, modal, scrolling};
use crate::codec::Level;
use crate::format::{Format, Recipe};
use crate::ops::estimate::{Effort, Estimate, Estimator, Precision};
use crate::runtime::task::Task;
use crate::text::{self, say};
use crate::ui::action::{Action, Actions};
use crate::ui::background::{self, Background, Cores};
use crate::ui::views::draft::options::Options;
use crate::ui::views::draft::{Draft, estimated_size};
use crate::ui::widgets::theme::{self, BODY, SMALL, palette};
use crate::ui::widgets::{self, paint_text};

/// Where each column begins and ends, as shares of a row's width.
const FORMAT: [f32; 2] = [0.01, 0.12];
const LEVEL: [f32; 2] = [0.12, 0.22];
const SIZE_BAR: [f32; 2] = [0.22, 0.55];
const SIZE: [f32; 2] = [0.55, 0.68];
const TIME_BAR: [f32; 2] = [0.72, 0.9];
const TIME: [f32; 2] = [0.9, 0.985];

fn cell(row: Rect, [from, to]: [f32; 2]) -> Rect {
    Rect::from_x_y_ranges(egui::lerp(row.x_range(), from)..=egui::lerp(row.x_range(), to), row.y_range())
}

fn headings(ui: &mut Ui) {
    let colours = palette(ui);
    let (id, row) = ui.allocate_space(vec2(ui.available_width(), 22.0));
    for (column, label) in [
        (FORMAT, say!("compare-format")),
        (LEVEL, say!("compare-level")),
        (SIZE_BAR, say!("compare-size")),
        (TIME_BAR, say!("compare-time")),
    ] {
        let (place, _) = paint_text(ui, cell(row, column), Align::Min, &label, theme::regular(SMALL), colours.muted);
        ui.interact(place, id.with(&label), Sense::hover())
            .widget_info(|| WidgetInfo::labeled(Role::ColumnHeader, true, &label));
    }
    ui.painter().hline(row.x_range(), row.bottom(), Stroke::new(1.0, colours.line));
}

struct Row {
    format: Format,
    level: Level,
    estimate: Option<Estimate>,
}

pub struct Comparison {
    rows: Vec<Row>,
    working: Option<Background<(usize, Estimate)>>,
    size: u64,
}

impl Comparison {
    /// Single compressed files are compared with each other, and containers with each other.
    pub fn start(ctx: &egui::Context, draft: &Draft) -> Self {
        let content = draft.content().clone();
        let like = draft.format();
        let formats = Format::writable().filter(|format| format.holds_one_file() == like.holds_one_file());
        let mut rows = Vec::new();
        for format in formats {
            for &level in format.levels().iter().filter(|level| **level != Level::Store) {
                rows.push(Row { format, level, estimate: None });
            }
        }
        let recipes: Vec<_> = rows.iter().map(|row| Recipe::new(row.format, row.level)).collect();
        let size = content.size;
        let working = Background::stream(ctx, move |outbox| {
            let task = Task::unattended(outbox.control.clone());
            for effort in [Effort::Rough, Effort::Fine] {
                let mut estimator = Estimator::new(&content.scan.sources, effort, &task);
                for (index, recipe) in recipes.iter().enumerate() {
                    let Ok(estimate) = estimator.archive(recipe) else { return };
                    outbox.send((index, estimate));
                }
            }
        });
        Self { rows, working: Some(working), size }
    }

    pub fn give_way(&self, cores: Cores) {
        if let Some(working) = &self.working {
            working.control.set_paused(cores == Cores::Busy);
        }
    }

    pub fn show(&mut self, ctx: &egui::Context, options: &Options, actions: &mut Actions) -> bool {
        for (index, estimate) in background::poll(&mut self.working) {
            self.rows[index].estimate = Some(estimate);
        }
        modal(ctx, Some(&say!("compare-title")), 620.0, |ui| {
            let size = text::size(self.size);
            let lead = if self.working.is_some() {
                say!("compare-lead-refining", size = size)
            } else {
                say!("compare-lead", size = size)
            };
            widgets::caption(ui, lead);
            headings(ui);
            let mut chosen = None;
            scrolling(ui, |ui| {
                ui.spacing_mut().item_spacing.y = 0.0;
                for (index, row) in self.rows.iter().enumerate() {
                    if self.row(ui, index, options) {
                        chosen = Some(row);
                    }
                }
            });
            if let Some(row) = chosen {
                actions.push(Action::ChooseFormat(row.format, row.level));
            }
            buttons(ui, &[say!("button-close")]).is_some() || chosen.is_some()
        })
    }

    /// Returns whether it was clicked.
    fn row(&self, ui: &mut Ui, index: usize, options: &Options) -> bool {
        let colours = palette(ui);
        let Row { format, level, estimate } = &self.rows[index];
        let is_first = index == 0 || self.rows[index - 1].format != *format;
        ui.add_space(if is_first && index > 0 { 5.0 } else { 0.0 });
        let (_, rect) = ui.allocate_space(vec2(ui.available_width(), 22.0));
        let is_chosen = (options.format, options.level) == (*format, *level);
        let response = widgets::click_area(ui, rect, index, || {
            WidgetInfo::selected(
                Role::RadioButton,
                true,
                is_chosen,
                say!("compare-row", format = format.label(), level = text::level(*level)),
            )
        });
        if is_chosen || response.hovered() {
            ui.painter().rect_filled(rect, 4, if is_chosen { colours.selected } else { colours.panel });
        }
        paint_text(
            ui,
            cell(rect, FORMAT),
            Align::Min,
            if is_first { format.label() } else { "" },
            theme::bold(BODY),
            colours.text,
        );
        paint_text(ui, cell(rect, LEVEL), Align::Min, &text::level(*level), theme::regular(SMALL), colours.text);
        if let Some(estimate) = estimate {
            let known = || self.rows.iter().filter_map(|row| row.estimate.as_ref());
            let largest = known().map(|other| other.packed).max().unwrap_or(1);
            let slowest = known().map(|other| other.time).max().unwrap_or_default();
            let shade = |colour: egui::Color32| {
                if estimate.precision == Precision::Rough { colour.gamma_multiply(0.55) } else { colour }
            };
            widgets::bar(ui, cell(rect, SIZE_BAR), estimate.packed as f32 / largest as f32, shade(colours.accent));
            paint_text(
                ui,
                cell(rect, SIZE),
                Align::Max,
                &estimated_size(estimate),
                theme::regular(SMALL),
                colours.text,
            );
            widgets::bar(ui, cell(rect, TIME_BAR), estimate.time.div_duration_f32(slowest), shade(colours.folder));
            paint_text(
                ui,
                cell(rect, TIME),
                Align::Max,
                &text::rough_duration(estimate.time),
                theme::regular(SMALL),
                colours.muted,
            );
        }
        response.on_hover_text_at_pointer(text::who_can_open(*format).unwrap_or_default()).clicked()
    }
}

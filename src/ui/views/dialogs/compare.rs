//! Estimated size and time for the formats and levels, side by side.

use std::sync::Arc;

use egui::{Align, Rect, Role, Sense, Stroke, Ui, WidgetInfo, vec2};

use super::{buttons, modal, scrolling};
use crate::codec::Level;
use crate::format::{Format, Recipe};
use crate::ops::estimate::{Effort, Estimate, Estimator, Precision};
use crate::runtime::task::Task;
use crate::text;
use crate::ui::background::{self, Background};
use crate::ui::views::draft::options::Options;
use crate::ui::views::draft::{Content, about};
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
    for (column, label) in
        [(FORMAT, "Format"), (LEVEL, "Level"), (SIZE_BAR, "Archive size"), (TIME_BAR, "Time to make it")]
    {
        let (place, _) = paint_text(ui, cell(row, column), Align::Min, label, theme::regular(SMALL), colours.muted);
        ui.interact(place, id.with(label), Sense::hover())
            .widget_info(|| WidgetInfo::labeled(Role::ColumnHeader, true, label));
    }
    ui.painter().hline(row.x_range(), row.bottom(), Stroke::new(1.0, colours.line));
}

pub struct Comparison {
    rows: Vec<(Format, Level, Option<Estimate>)>,
    working: Option<Background<(usize, Estimate)>>,
    size: u64,
}

impl Comparison {
    /// Single compressed files are compared with each other, and containers with each other.
    pub fn start(ctx: &egui::Context, content: Arc<Content>, like: Format) -> Self {
        let formats = Format::writable().filter(|format| format.holds_one_file() == like.holds_one_file());
        let rows: Vec<_> = formats
            .flat_map(|format| format.levels().iter().map(move |level| (format, *level, None)))
            .filter(|row| row.1 != Level::Store)
            .collect();
        let (recipes, size): (Vec<_>, _) = (rows.iter().map(|row| Recipe::new(row.0, row.1)).collect(), content.size);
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

    pub fn set_yielding(&self, yields: bool) {
        self.working.iter().for_each(|working| working.control.set_paused(yields));
    }

    pub fn show(&mut self, ctx: &egui::Context, options: &mut Options) -> bool {
        background::poll(&mut self.working)
            .into_iter()
            .for_each(|(index, estimate)| self.rows[index].2 = Some(estimate));
        modal(ctx, Some("Compare formats"), 620.0, |ui| {
            let state = if self.working.is_some() { "Still refining…" } else { "A pale bar is only a rough guess." };
            widgets::caption(
                ui,
                format!("Estimated size and time for {}. Click a row to choose it. {state}", text::size(self.size)),
            );
            headings(ui);
            let mut chosen = None;
            scrolling(ui, |ui| {
                ui.spacing_mut().item_spacing.y = 0.0;
                chosen = (0..self.rows.len()).filter(|index| self.row(ui, *index, options)).max();
            });
            if let Some((format, level, _)) = chosen.map(|index| &self.rows[index]) {
                options.format = *format;
                options.choose_level(*level);
            }
            buttons(ui, &["Close"]).is_some() || chosen.is_some()
        })
    }

    /// Returns whether it was clicked.
    fn row(&self, ui: &mut Ui, index: usize, options: &Options) -> bool {
        let (colours, (format, level, estimate)) = (palette(ui), &self.rows[index]);
        let is_first = index == 0 || self.rows[index - 1].0 != *format;
        ui.add_space(if is_first && index > 0 { 5.0 } else { 0.0 });
        let (_, rect) = ui.allocate_space(vec2(ui.available_width(), 22.0));
        let is_chosen = (options.format, options.level) == (*format, *level);
        let response = widgets::hit(ui, rect, index, || {
            WidgetInfo::selected(
                Role::RadioButton,
                true,
                is_chosen,
                format!("{} {}", format.label(), text::level(*level)),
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
            let known = || self.rows.iter().filter_map(|row| row.2.as_ref());
            let (largest, slowest) = (
                known().map(|other| other.packed).max().unwrap_or(1),
                known().map(|other| other.time).max().unwrap_or_default(),
            );
            let shade = |colour: egui::Color32| {
                if estimate.precision == Precision::Rough { colour.gamma_multiply(0.55) } else { colour }
            };
            widgets::bar(ui, cell(rect, SIZE_BAR), estimate.packed as f32 / largest as f32, shade(colours.accent));
            paint_text(ui, cell(rect, SIZE), Align::Max, &about(estimate), theme::regular(SMALL), colours.text);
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

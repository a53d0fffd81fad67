//! Errors, and a job's problems and notes file by file.

use egui::{RichText, ScrollArea, Ui};

use super::{buttons, modal};
use crate::jobs::{Report, Status};
use crate::model::error::Error;
use crate::model::note::Note;
use crate::text;
use crate::ui::widgets;
use crate::ui::widgets::icons::Icon;
use crate::ui::widgets::theme::{BODY, palette};

/// Up to this many items have their text wrapped. More are one line each, so that only those on screen are laid out.
const WRAPPED: usize = 60;

pub fn error(ctx: &egui::Context, error: &Error) -> bool {
    modal(ctx, None, 440.0, |ui| {
        widgets::explain(ui, error);
        buttons(ui, &["Close"]).is_some()
    })
}

pub fn report(ctx: &egui::Context, report: &Report) -> bool {
    match (report.status, &report.problems[..], &report.notes[..]) {
        (Status::Failed, [only], []) => error(ctx, only),
        _ => list(ctx, &text::report_name(report), Some(&text::summary(report)), &report.problems, &report.notes),
    }
}

pub fn list(ctx: &egui::Context, title: &str, summary: Option<&str>, problems: &[Error], notes: &[Note]) -> bool {
    let item = |index: usize| match problems.get(index) {
        Some(problem) => (true, problem.file.as_ref(), text::cause(&problem.cause)),
        None => {
            (false, notes[index - problems.len()].file.as_ref(), text::remark(&notes[index - problems.len()].remark))
        }
    };
    let count = problems.len() + notes.len();
    let row = |ui: &mut Ui, index: usize| {
        let ((is_problem, file, text), colours) = (item(index), palette(ui));
        let file = file.map(text::subject);
        ui.horizontal_top(|ui| {
            widgets::icon(
                ui,
                Icon::Alert,
                if is_problem { colours.warning } else { colours.muted.gamma_multiply(0.6) },
            );
            ui.vertical(|ui| {
                ui.spacing_mut().item_spacing.y = 1.0;
                let text = RichText::new(text::capitalised(&text));
                if count > WRAPPED {
                    widgets::line(ui, widgets::strong(file.as_deref().unwrap_or(" "), BODY));
                    widgets::line(ui, text);
                } else {
                    file.into_iter().for_each(|file| drop(ui.label(widgets::strong(file, BODY))));
                    ui.label(text);
                }
            });
        });
    };
    modal(ctx, Some(title), 560.0, |ui| {
        summary.into_iter().for_each(|summary| drop(ui.weak(summary)));
        let most = ctx.content_rect().height() - 260.0;
        let area = ScrollArea::vertical().max_height(most).min_scrolled_height(most).auto_shrink([false, true]);
        if count > WRAPPED {
            area.show_rows(ui, 2.0 * ui.text_style_height(&egui::TextStyle::Body) + 1.0, count, |ui, rows| {
                rows.for_each(|index| row(ui, index))
            });
        } else {
            area.show(ui, |ui| (0..count).for_each(|index| row(ui, index)));
        }
        problems.first().and_then(text::remedy).into_iter().for_each(|remedy| drop(ui.label(remedy)));
        let clicked = buttons(ui, &["Close", "Copy the list"]);
        if clicked == Some(1) {
            ctx.copy_text(
                problems.iter().map(text::problem).chain(notes.iter().map(text::note)).collect::<Vec<_>>().join("\n"),
            );
        }
        clicked == Some(0)
    })
}

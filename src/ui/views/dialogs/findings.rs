//! Errors, and a job's problems and notes file by file.

use egui::{RichText, ScrollArea, Ui};

use super::{buttons, modal, scrolling};
use crate::jobs::{Report, Status};
use crate::model::error::Error;
use crate::model::note::Note;
use crate::text::{self, say};
use crate::ui::action::Notice;
use crate::ui::widgets;
use crate::ui::widgets::icons::Icon;
use crate::ui::widgets::theme::{BODY, palette};

/// Up to this many items have their text wrapped. More are one line each, so that only those on screen are laid out.
const WRAPPED: usize = 60;

/// Returns whether it is to close.
pub fn notice(ctx: &egui::Context, notice: &Notice) -> bool {
    match notice {
        Notice::Error(problem) => error(ctx, problem),
        Notice::Report(ended) => report(ctx, ended),
        Notice::Findings { title, findings } => list(ctx, title, None, &findings.problems, &findings.notes),
        Notice::Text { title, text } => modal(ctx, Some(title), 480.0, |ui| {
            scrolling(ui, |ui| {
                ui.add(egui::Label::new(text).selectable(true));
            });
            buttons(ui, &[say!("button-close")]).is_some()
        }),
    }
}

fn error(ctx: &egui::Context, error: &Error) -> bool {
    modal(ctx, None, 440.0, |ui| {
        widgets::explain(ui, error);
        buttons(ui, &[say!("button-close")]).is_some()
    })
}

fn report(ctx: &egui::Context, report: &Report) -> bool {
    match (report.status, &report.problems[..], &report.notes[..]) {
        (Status::Failed, [only], []) => error(ctx, only),
        _ => list(ctx, &text::report_name(report), Some(&text::summary(report)), &report.problems, &report.notes),
    }
}

fn list(ctx: &egui::Context, title: &str, summary: Option<&str>, problems: &[Error], notes: &[Note]) -> bool {
    let count = problems.len() + notes.len();
    let row = |ui: &mut Ui, index: usize| {
        let colours = palette(ui);
        let (file, text, colour) = match problems.get(index) {
            Some(problem) => (problem.file.as_ref(), text::cause(&problem.cause), colours.warning),
            None => {
                let note = &notes[index - problems.len()];
                (note.file.as_ref(), text::remark(&note.remark), colours.muted.gamma_multiply(0.6))
            }
        };
        let file = file.map(text::subject);
        ui.horizontal_top(|ui| {
            widgets::icon(ui, Icon::Alert, colour);
            ui.vertical(|ui| {
                ui.spacing_mut().item_spacing.y = 1.0;
                let text = RichText::new(text::capitalised(&text));
                if count > WRAPPED {
                    widgets::line(ui, widgets::strong(file.as_deref().unwrap_or(" "), BODY));
                    widgets::line(ui, text);
                } else {
                    if let Some(file) = file {
                        ui.label(widgets::strong(file, BODY));
                    }
                    ui.label(text);
                }
            });
        });
    };
    modal(ctx, Some(title), 560.0, |ui| {
        if let Some(summary) = summary {
            ui.weak(summary);
        }
        let most = ctx.content_rect().height() - 260.0;
        let area = ScrollArea::vertical().max_height(most).min_scrolled_height(most).auto_shrink([false, true]);
        if count > WRAPPED {
            area.show_rows(ui, 2.0 * ui.text_style_height(&egui::TextStyle::Body) + 1.0, count, |ui, rows| {
                for index in rows {
                    row(ui, index);
                }
            });
        } else {
            area.show(ui, |ui| {
                for index in 0..count {
                    row(ui, index);
                }
            });
        }
        if let Some(remedy) = problems.first().and_then(text::remedy_in_window) {
            ui.label(remedy);
        }
        let clicked = buttons(ui, &[say!("button-close"), say!("findings-copy")]);
        if clicked == Some(1) {
            ctx.copy_text(
                problems.iter().map(text::problem).chain(notes.iter().map(text::note)).collect::<Vec<_>>().join("\n"),
            );
        }
        clicked == Some(0)
    })
}

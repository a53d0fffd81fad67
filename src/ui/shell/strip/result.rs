//! The row of a job that has ended: what it made, where that is, and what it left out.

use std::sync::Arc;

use egui::{CursorIcon, Rect, RichText, Role, Sense, Ui, WidgetInfo};

use super::{Destination, ROW, two_lines};
use crate::jobs::{Report, Status, Verb};
use crate::model::omission::Omission;
use crate::text::{self, say};
use crate::ui::action::{Action, Actions, DraggedContent, Notice};
use crate::ui::command::Command;
use crate::ui::widgets;
use crate::ui::widgets::icons::Icon;
use crate::ui::widgets::theme::palette;

/// Follows the job's name: `saved in Documents`, or `extracted as “trip” in Downloads`.
fn whereabouts(report: &Report, destination: Destination) -> Option<String> {
    let outputs = &report.outcome.outputs;
    let first = outputs.first()?;
    let name = text::file_name(first);
    let count = outputs.len();
    if destination == Destination::Drag {
        return Some(match count {
            _ if report.status != Status::Done => say!("job-nothing-handed-over"),
            1 => say!("job-ready-to-drag-one", name = name),
            _ => say!("job-ready-to-drag-several", count = count),
        });
    }
    let folder = text::file_name(crate::disk::parent(first));
    let is_scattered = outputs.iter().any(|output| output.parent() != first.parent());
    Some(match (report.verb, count) {
        (Verb::Extract, 1) => say!("job-extracted-one", name = name, folder = folder),
        (Verb::Extract, _) if is_scattered => say!("job-extracted-scattered", count = count),
        (Verb::Extract, _) => say!("job-extracted-several", count = count, folder = folder),
        (_, 1) => say!("job-saved-one", folder = folder),
        _ if is_scattered => say!("job-saved-scattered", count = count),
        _ => say!("job-saved-several", count = count, folder = folder),
    })
}

/// `left out: 2 system files, 1 excluded item`.
fn left_out(report: &Report) -> Option<String> {
    // Who extracts a selection does not expect the rest.
    let unasked = report.left_out.iter().filter(|(omission, _)| *omission != Omission::NotSelected);
    let parts: Vec<_> = unasked.map(|(omission, count)| text::left_out(*omission, *count)).collect();
    if !report.has_result() || parts.is_empty() {
        return None;
    }
    Some(say!("job-left-out", list = parts.join(&say!("window-list-separator"))))
}

/// Returns whether it was dismissed.
pub(super) fn show(
    ui: &mut Ui,
    report: &Arc<Report>,
    warning: Option<&str>,
    destination: Destination,
    actions: &mut Actions,
) -> bool {
    let colours = palette(ui);
    let (icon, colour) = match report.status {
        Status::Done if warning.is_some() => (Icon::Alert, colours.warning),
        Status::Done => (Icon::Check, colours.saved),
        Status::PartlyDone => (Icon::Alert, colours.warning),
        Status::Failed => (Icon::Alert, colours.danger),
        Status::Cancelled => (Icon::Close, colours.muted),
    };
    let is_whole_enough = destination == Destination::UsersFolder || report.status == Status::Done;
    let can_be_dragged = is_whole_enough && !report.outcome.outputs.is_empty();
    let beside = |ui: &mut Ui| {
        let parts: Vec<_> = whereabouts(report, destination).into_iter().chain(left_out(report)).collect();
        if !parts.is_empty() {
            widgets::line(ui, parts.join(" · "));
        }
    };
    let below = |ui: &mut Ui| {
        let text = match warning {
            Some(warning) => format!("{warning} · {}", text::summary(report)),
            None => text::summary(report),
        };
        let colour = if icon == Icon::Check { colours.muted } else { colour };
        widgets::line(ui, RichText::new(text).small().color(colour));
    };
    let mut is_dismissed = false;
    let right = |ui: &mut Ui, actions: &mut Actions| {
        is_dismissed = widgets::icon_button(ui, Icon::Close, &say!("job-dismiss")).clicked();
        buttons(ui, report, destination, actions);
    };
    widgets::sides_sharing(ui, ROW, actions, right, |ui, actions| {
        if can_be_dragged {
            handle(ui, ui.max_rect(), report, destination, actions);
            widgets::icon(ui, Icon::Grip, colours.muted);
            ui.add_space(-6.0);
        }
        widgets::icon(ui, icon, colour);
        two_lines(ui, &text::report_name(report), beside, below);
    });
    is_dismissed
}

/// From right to left.
fn buttons(ui: &mut Ui, report: &Arc<Report>, destination: Destination, actions: &mut Actions) {
    if destination == Destination::UsersFolder
        && let Some(first) = report.outcome.outputs.first()
    {
        if widgets::button(ui, &Command::ShowInFolder.label()).on_hover_text(text::path(first)).clicked() {
            actions.push(Action::ShowInFolder(first.clone()));
        }
        if matches!(report.verb, Verb::Create | Verb::Convert) && widgets::button(ui, &say!("job-review")).clicked() {
            actions.push(Action::OpenPaths(report.outcome.outputs.clone()));
        }
    }
    let label = match (report.problems.len(), report.notes.len()) {
        (0, 0) => return,
        (0, notes) => say!("job-notes", count = notes),
        _ => say!("button-see-why"),
    };
    if widgets::button(ui, &label).clicked() {
        actions.push(Action::Tell(Notice::Report(report.clone())));
    }
}

/// Lets what the job made be dragged by any part of `rect`.
fn handle(ui: &Ui, rect: Rect, report: &Report, destination: Destination, actions: &mut Actions) {
    let response = ui.interact(rect, ui.scope_id().with("drag"), Sense::CLICK | Sense::DRAG);
    response.widget_info(|| WidgetInfo::labeled(Role::Image, true, say!("job-drag", name = text::report_name(report))));
    if response.drag_started_by(egui::PointerButton::Primary) {
        actions.push(Action::DragOut(DraggedContent::Files(report.outcome.outputs.clone())));
    }
    response.on_hover_cursor(CursorIcon::Grab).on_hover_ui_at_pointer(|ui| {
        if destination == Destination::UsersFolder
            && let [only] = &report.outcome.outputs[..]
        {
            ui.label(text::path(only));
        }
        ui.weak(say!("job-drag-tip"));
    });
}

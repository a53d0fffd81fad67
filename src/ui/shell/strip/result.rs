//! The row of a job that has ended: what it made, where that is, and what it left out.

use std::sync::Arc;

use egui::{CursorIcon, Rect, RichText, Role, Sense, Ui, WidgetInfo};

use super::{Destination, ROW, two_lines};
use crate::jobs::{Report, Status, Verb};
use crate::model::omission::Omission;
use crate::text;
use crate::ui::command::{Action, Actions};
use crate::ui::transfer::drag_out::Cargo;
use crate::ui::views::dialogs::Dialog;
use crate::ui::widgets;
use crate::ui::widgets::icons::Icon;
use crate::ui::widgets::theme::palette;

/// Follows the job's name: `saved in Documents`, or `extracted as “trip” in Downloads`.
fn whereabouts(report: &Report, destination: Destination) -> Option<String> {
    let outputs = &report.outcome.outputs;
    let first = outputs.first()?;
    let folder = text::file_name(crate::disk::parent(first));
    let is_in_one_folder = outputs.iter().all(|output| output.parent() == first.parent());
    let place = if is_in_one_folder { folder } else { "several folders".into() };
    let count = outputs.len() as u64;
    let items = if count == 1 { format!("“{}”", text::file_name(first)) } else { text::counted(count, "item") };
    Some(match (destination, report.verb) {
        (Destination::Drag, _) if report.status == Status::Done => format!("{items} ready to drag from here"),
        (Destination::Drag, _) => "nothing was handed over".into(),
        (Destination::UsersFolder, Verb::Extract) => format!("extracted as {items} in {place}"),
        (Destination::UsersFolder, _) if count == 1 => format!("saved in {place}"),
        (Destination::UsersFolder, _) => format!("saved as {} in {place}", text::counted(count, "file")),
    })
}

/// `left out: 2 system files, 1 excluded item`.
fn left_out(report: &Report) -> Option<String> {
    // Who extracts a selection does not expect the rest.
    let unasked = report.left_out.iter().filter(|(omission, _)| *omission != Omission::NotSelected);
    let parts: Vec<_> = unasked.map(|(omission, count)| text::left_out(*omission, *count)).collect();
    (report.has_result() && !parts.is_empty()).then(|| format!("left out: {}", parts.join(", ")))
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
        is_dismissed = widgets::icon_button(ui, Icon::Close, "Dismiss").clicked();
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
        if widgets::button(ui, "Show in folder").on_hover_text(text::path(first)).clicked() {
            actions.push(Action::Reveal(first.clone()));
        }
        if matches!(report.verb, Verb::Create | Verb::Convert) && widgets::button(ui, "Review").clicked() {
            actions.push(Action::OpenPaths(report.outcome.outputs.clone()));
        }
    }
    let label = match (report.problems.len(), report.notes.len()) {
        (0, 0) => return,
        (0, notes) => text::counted(notes as u64, "note"),
        _ => "See why".into(),
    };
    if widgets::button(ui, &label).clicked() {
        actions.push(Action::Dialog(Dialog::Report(report.clone())));
    }
}

/// Lets what the job made be dragged by any part of `rect`.
fn handle(ui: &Ui, rect: Rect, report: &Report, destination: Destination, actions: &mut Actions) {
    let response = ui.interact(rect, ui.scope_id().with("drag"), Sense::CLICK | Sense::DRAG);
    response.widget_info(|| WidgetInfo::labeled(Role::Image, true, format!("Drag from {}", text::report_name(report))));
    if response.drag_started_by(egui::PointerButton::Primary) {
        actions.push(Action::DragOut(Cargo::Files(report.outcome.outputs.clone())));
    }
    response.on_hover_cursor(CursorIcon::Grab).on_hover_ui_at_pointer(|ui| {
        if destination == Destination::UsersFolder
            && let [only] = &report.outcome.outputs[..]
        {
            ui.label(text::path(only));
        }
        ui.weak("Drag it into a folder, a mail or a chat");
    });
}

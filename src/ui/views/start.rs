//! The start screen, and the overlay that says what a drop will do.

use std::path::PathBuf;

use egui::{
    Align, CentralPanel, Color32, Painter, Panel, Rect, Role, Sense, Shape, Stroke, Ui, WidgetInfo, pos2, vec2,
};

use crate::text::{self, say};
use crate::ui::action::{Action, Actions};
use crate::ui::command::Command;
use crate::ui::desktop::system::Drops;
use crate::ui::views::draft::Draft;
use crate::ui::widgets;
use crate::ui::widgets::icons::Icon;
use crate::ui::widgets::theme::{self, BODY, palette};

/// The width of a recent archive's name.
const LONGEST_RECENT: f32 = 260.0;

fn dashed_frame(painter: &Painter, rect: Rect, colour: Color32) {
    const CORNER: f32 = 16.0;
    let inner = rect.shrink(CORNER);
    let arc = |(quarter, centre): (usize, egui::Pos2)| {
        (0..=6u8).map(move |step| {
            centre + CORNER * egui::Vec2::angled((quarter as f32 + f32::from(step) / 6.0) * std::f32::consts::FRAC_PI_2)
        })
    };
    let corners = [inner.right_bottom(), inner.left_bottom(), inner.left_top(), inner.right_top()];
    let outline: Vec<_> =
        corners.into_iter().enumerate().flat_map(arc).chain([pos2(rect.right(), inner.bottom())]).collect();
    painter.extend(Shape::dashed_line(&outline, Stroke::new(2.0, colour), 6.0, 4.0));
}

/// Where no drop would arrive, it leads with the buttons and invites none.
pub fn show(ui: &mut Ui, drops: Drops, recent: &[PathBuf], draft: &Draft, actions: &mut Actions) {
    let colours = palette(ui);
    let foot_height = if recent.is_empty() { 36.0 } else { 66.0 };
    let foot = Panel::bottom("recent").resizable(false).show_separator_line(false).exact_size(foot_height);
    foot.frame(widgets::panel_frame(colours.background, 40, 0)).show(ui, |ui| {
        ui.add_space(if recent.is_empty() { 8.0 } else { 16.0 });
        ui.spacing_mut().item_spacing.x = 22.0;
        widgets::sides_sharing(
            ui,
            20.0,
            actions,
            |ui, actions| draft.undo_link(ui, actions),
            |ui, actions| {
                if !recent.is_empty() {
                    ui.weak(say!("start-recent"));
                }
                for path in recent {
                    let whole = text::file_name(path);
                    let font = theme::bold(BODY);
                    let name = widgets::shortened_name(ui, &whole, &font, LONGEST_RECENT);
                    if widgets::elided(ui, &name, font, colours.accent, f32::INFINITY).size().x > ui.available_width() {
                        break;
                    }
                    if widgets::link(ui, &name).on_hover_text(text::path(path)).clicked() {
                        actions.push(Action::OpenPaths(vec![path.clone()]));
                    }
                }
            },
        );
    });
    let margin = egui::Margin { left: 36, right: 36, top: 36, bottom: 2 };
    CentralPanel::default().frame(egui::Frame::new().fill(colours.background).inner_margin(margin)).show(ui, |ui| {
        if drops == Drops::Supported {
            dashed_frame(ui.painter(), ui.max_rect(), colours.line);
        }
        widgets::centred(ui, 190.0, |ui| {
            let (_, rect) = ui.allocate_space(vec2(60.0, 64.0));
            Icon::Tray.paint(ui.painter(), rect.center(), colours.accent);
            ui.add_space(6.0);
            let (headline, hint) = match drops {
                Drops::Supported => (say!("start-drop-headline"), say!("start-drop-hint")),
                Drops::Unsupported => (say!("start-add-headline"), say!("start-add-hint")),
            };
            ui.label(widgets::strong(headline, 22.0));
            ui.add_space(4.0);
            ui.weak(hint);
            ui.add_space(18.0);
            let commands = [Command::AddFiles, Command::AddFolder, Command::Open];
            if let Some(clicked) = widgets::centred_buttons(ui, &commands.map(Command::label)) {
                actions.run(commands[clicked]);
            }
        });
    });
}

pub fn overlay(ctx: &egui::Context, headline: &str, detail: &str) {
    egui::Area::new(egui::Id::unique("drop-overlay"))
        .order(egui::Order::Tooltip)
        .fixed_pos(pos2(0.0, 0.0))
        .fade_in(false)
        .interactable(false)
        .show(ctx, |ui| {
            let colours = palette(ui);
            let whole = ctx.content_rect();
            ui.allocate_rect(whole, Sense::hover()).widget_info(|| WidgetInfo::labeled(Role::Status, true, headline));
            ui.painter().rect_filled(whole, 0, colours.selected);
            dashed_frame(ui.painter(), whole.shrink(14.0), colours.accent);
            Icon::Tray.paint(ui.painter(), whole.center() - vec2(0.0, 50.0), colours.accent);
            let line =
                |down: f32| Rect::from_center_size(whole.center() + vec2(0.0, down), vec2(whole.width() - 80.0, 30.0));
            widgets::paint_text(ui, line(10.0), Align::Center, headline, theme::bold(22.0), colours.text);
            widgets::paint_text(ui, line(42.0), Align::Center, detail, theme::regular(BODY), colours.muted);
        });
}

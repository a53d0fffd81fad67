//! The dialogs of the menu that only inform: shortcuts and About.

use egui::{Grid, RichText};

use super::{buttons, modal, scrolling};
use crate::format::Format;
use crate::text::say;
use crate::ui::command::COMMANDS;

pub fn shortcuts(ctx: &egui::Context) -> bool {
    let in_the_list = [
        (say!("shortcuts-move"), say!("shortcuts-move-keys")),
        (say!("shortcuts-range"), say!("shortcuts-range-keys")),
        (say!("shortcuts-toggle"), say!("shortcuts-toggle-keys")),
        (say!("shortcuts-open"), say!("shortcuts-open-keys")),
        (say!("shortcuts-menu"), say!("shortcuts-menu-keys")),
        (say!("shortcuts-up"), say!("shortcuts-up-keys")),
        (say!("shortcuts-next"), say!("shortcuts-next-keys")),
    ];
    modal(ctx, Some(&say!("shortcuts-title")), 480.0, |ui| {
        scrolling(ui, |ui| {
            let column = (ui.available_width() - 28.0) / 2.0;
            Grid::new("shortcuts").spacing([20.0, 4.0]).min_col_width(column).max_col_width(column).show(ui, |ui| {
                let of_commands: Vec<_> =
                    COMMANDS.iter().filter_map(|(command, _)| Some((command.label(), command.keys(ui)?))).collect();
                for (label, keys) in of_commands.into_iter().chain(in_the_list) {
                    ui.label(label.trim_end_matches('…'));
                    ui.weak(keys);
                    ui.end_row();
                }
            });
        });
        buttons(ui, &[say!("button-close")]).is_some()
    })
}

pub fn about(ctx: &egui::Context) -> bool {
    modal(ctx, Some(&say!("about-title", version = env!("CARGO_PKG_VERSION"))), 420.0, |ui| {
        let separator = say!("window-list-separator");
        let writable: Vec<_> = Format::writable().map(Format::name).collect();
        let readable: Vec<_> =
            Format::all().filter(|format| !writable.contains(&format.name())).map(Format::name).collect();
        ui.label(say!("about-description"));
        ui.label(say!("about-formats", writable = writable.join(&separator), readable = readable.join(&separator)));
        ui.label(RichText::new(say!("about-licence")).weak());
        buttons(ui, &[say!("button-close")]).is_some()
    })
}

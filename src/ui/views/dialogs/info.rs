//! The dialogs of the menu: preferences, shortcuts and About.

use egui::{Grid, RichText};

use super::{buttons, modal, scrolling};
use crate::format::Format;
use crate::ui::command::{Actions, COMMANDS};
use crate::ui::settings::{Appearance, Settings};
use crate::ui::widgets;

pub fn preferences(ctx: &egui::Context, settings: &mut Settings, actions: &mut Actions) -> bool {
    modal(ctx, Some("Preferences"), 440.0, |ui| {
        scrolling(ui, |ui| {
            widgets::caption(ui, "Appearance");
            let looks =
                [(Appearance::System, "Like the system"), (Appearance::Light, "Light"), (Appearance::Dark, "Dark")];
            widgets::choice(ui, ui.available_width(), &mut settings.appearance, &looks);
            widgets::checkbox(ui, &mut settings.preview, "Preview the selected file");
            widgets::checkbox(ui, &mut settings.notify, "Notify me when a long job ends in the background");
            if cfg!(windows)
                && widgets::checkbox(ui, &mut settings.explorer_menu, "Show Packhorse in Explorer’s menu").changed()
            {
                actions.push(crate::ui::command::Action::ExplorerMenu(settings.explorer_menu));
            }
            ui.add_space(4.0);
            crate::ui::views::draft::options::preferred(ui, settings);
            ui.add_space(4.0);
            widgets::caption(ui, "Extracting");
            widgets::checkbox(ui, &mut settings.trash_archive, "Move the archive to the trash afterwards")
                .on_hover_text("Only when all of it has been extracted, checked and saved");
            widgets::checkbox(ui, &mut settings.keep_companions, "Keep the companion files of macOS (__MACOSX, ._*)");
            widgets::checkbox(ui, &mut settings.allow_outside_links, "Allow links that point outside the destination")
                .on_hover_text("Only for archives from someone you trust");
        });
        let clicked = buttons(ui, &["Close", "Forget recent archives"][..1 + usize::from(!settings.recent.is_empty())]);
        if clicked == Some(1) {
            settings.recent.clear();
        }
        clicked == Some(0)
    })
}

pub fn shortcuts(ctx: &egui::Context) -> bool {
    const IN_THE_LIST: [(&str, &str); 7] = [
        ("Move in the list", "Arrows, Home, End, Page up, Page down"),
        ("Select a range", "Shift and an arrow"),
        ("Select or unselect", "Space"),
        ("Open a file or folder", "Enter"),
        ("Menu for the selection", "Shift+F10"),
        ("Up in the map", "Backspace"),
        ("Next control", "Tab"),
    ];
    modal(ctx, Some("Keyboard shortcuts"), 480.0, |ui| {
        scrolling(ui, |ui| {
            let commands: Vec<_> = COMMANDS
                .iter()
                .filter_map(|(command, label, _)| Some((label.trim_end_matches('…'), command.keys(ui)?)))
                .collect();
            Grid::new("shortcuts").spacing([28.0, 4.0]).show(ui, |ui| {
                for (what, keys) in commands.iter().map(|(what, keys)| (*what, keys.as_str())).chain(IN_THE_LIST) {
                    ui.label(what);
                    ui.weak(keys);
                    ui.end_row();
                }
            });
        });
        buttons(ui, &["Close"]).is_some()
    })
}

pub fn about(ctx: &egui::Context) -> bool {
    modal(ctx, Some(concat!("Packhorse ", env!("CARGO_PKG_VERSION"))), 420.0, |ui| {
        let names =
            |formats: &mut dyn Iterator<Item = Format>| formats.map(Format::name).collect::<Vec<_>>().join(", ");
        ui.label(concat!(env!("CARGO_PKG_DESCRIPTION"), "."));
        ui.label(format!(
            "It makes {}, and also opens {}.",
            names(&mut Format::writable()),
            names(&mut Format::all().filter(|format| !format.is_writable()))
        ));
        ui.label(RichText::new("Free software under the MIT or Apache 2.0 licence. The Inter typeface is under the SIL Open Font License.").weak());
        buttons(ui, &["Close"]).is_some()
    })
}

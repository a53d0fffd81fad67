//! The dialogs of the menu: preferences, shortcuts and About.

use egui::{Grid, RichText};

use super::{buttons, modal, scrolling};
use crate::format::Format;
use crate::text::{Catalogue, say};
use crate::ui::action::{Action, Actions};
use crate::ui::command::COMMANDS;
use crate::ui::desktop::system;
use crate::ui::settings::{Appearance, Settings};
use crate::ui::views::draft::options::Options;
use crate::ui::widgets::{self, theme};

pub fn preferences(ctx: &egui::Context, current: &Settings, actions: &mut Actions) -> bool {
    let mut settings = current.clone();
    modal(ctx, Some(&say!("preferences-title")), 440.0, |ui| {
        scrolling(ui, |ui| {
            language(ui, &mut settings.language);
            widgets::caption(ui, say!("preferences-appearance"));
            let looks = [
                (Appearance::System, say!("preferences-like-system")),
                (Appearance::Light, say!("preferences-light")),
                (Appearance::Dark, say!("preferences-dark")),
            ];
            widgets::choice(ui, ui.available_width(), &mut settings.appearance, &looks);
            widgets::checkbox(ui, &mut settings.preview, &say!("preferences-preview"));
            widgets::checkbox(ui, &mut settings.notify, &say!("preferences-notify"));
            if system::HAS_EXPLORER_MENU {
                widgets::checkbox(ui, &mut settings.explorer_menu, &say!("preferences-explorer"));
            }
            ui.add_space(4.0);
            format_and_level(ui, &mut settings);
            ui.add_space(4.0);
            widgets::caption(ui, say!("preferences-extracting"));
            widgets::checkbox(ui, &mut settings.trash_archive, &say!("preferences-trash"))
                .on_hover_text(say!("preferences-trash-tip"));
            widgets::checkbox(ui, &mut settings.keep_companions, &say!("preferences-companions"));
            widgets::checkbox(ui, &mut settings.allow_outside_links, &say!("preferences-outside-links"))
                .on_hover_text(say!("preferences-outside-links-tip"));
        });
        if settings != *current {
            actions.push(Action::SetPreferences(settings.into()));
        }
        let mut labels = vec![say!("button-close")];
        if !current.recent.is_empty() {
            labels.push(say!("preferences-forget-recent"));
        }
        let clicked = buttons(ui, &labels);
        if clicked == Some(1) {
            actions.push(Action::RemoveFromRecent(current.recent.clone()));
        }
        clicked == Some(0)
    })
}

/// Each language is listed by its own name, so that it can be found from any other.
fn language(ui: &mut egui::Ui, chosen: &mut Option<String>) {
    let system = say!("preferences-like-system");
    let name_of = |ui: &egui::Ui, catalogue: &Catalogue| {
        Some(catalogue.name()).filter(|name| theme::can_show(ui.ctx(), name)).unwrap_or_else(|| catalogue.tag.into())
    };
    let current = Catalogue::for_first_of(chosen.as_slice()).map(|catalogue| name_of(ui, catalogue));
    let label = say!("preferences-language");
    widgets::caption(ui, &label);
    let menu = egui::ComboBox::from_id_salt("language").width(ui.available_width()).height(400.0);
    let shown = menu.selected_text(current.as_ref().unwrap_or(&system)).show_ui(ui, |ui| {
        ui.selectable_value(chosen, None, &system);
        for catalogue in Catalogue::all() {
            ui.selectable_value(chosen, Some(catalogue.tag.into()), name_of(ui, catalogue));
        }
    });
    shown.response.accessible_name(label);
}

/// Those that each draft starts with. Nothing else changes them.
fn format_and_level(ui: &mut egui::Ui, settings: &mut Settings) {
    widgets::caption(ui, say!("preferences-new-archives"));
    let mut options = Options::new(settings);
    options.format_picker(ui);
    options.level_picker(ui);
    settings.format = options.format;
    settings.level = options.level;
}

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
            Grid::new("shortcuts").spacing([28.0, 4.0]).show(ui, |ui| {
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

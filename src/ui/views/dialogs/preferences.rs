//! The preferences. A change takes effect at once.

use std::path::PathBuf;

use egui::Ui;

use super::{buttons, modal, scrolling};
use crate::ops::preset::Preset;
use crate::text::{self, Catalogue, say};
use crate::ui::action::{Action, Actions};
use crate::ui::background::{self, Background};
use crate::ui::desktop::system;
use crate::ui::keyring::Keyring;
use crate::ui::settings::{Appearance, Settings};
use crate::ui::transfer::files::PickPurpose;
use crate::ui::views::draft::options::Options;
use crate::ui::widgets::icons::Icon;
use crate::ui::widgets::{self, theme};

pub struct Preferences {
    keyring: Keyring,
    /// The archives whose passwords are remembered.
    remembered: Vec<String>,
    asking_keyring: Option<Background<Result<Vec<String>, Trouble>>>,
    trouble: Option<Trouble>,
}

enum Trouble {
    NotListed,
    NotForgotten(String),
}

impl Preferences {
    pub fn new(ctx: &egui::Context, keyring: &Keyring) -> Self {
        let mut preferences =
            Self { keyring: keyring.clone(), remembered: Vec::new(), asking_keyring: None, trouble: None };
        preferences.ask_keyring(ctx, None);
        preferences
    }

    #[cfg(test)]
    pub fn is_working(&self) -> bool {
        self.asking_keyring.is_some()
    }

    fn ask_keyring(&mut self, ctx: &egui::Context, to_forget: Option<String>) {
        let keyring = self.keyring.clone();
        self.trouble = None;
        self.asking_keyring = Some(Background::once(ctx, move |_| {
            if let Some(name) = to_forget {
                keyring.forget(&name).map_err(|_| Trouble::NotForgotten(name))?;
            }
            keyring.names().or_else(|_| if keyring.is_there() { Err(Trouble::NotListed) } else { Ok(Vec::new()) })
        }));
    }

    pub fn show(&mut self, ctx: &egui::Context, current: &Settings, actions: &mut Actions) -> bool {
        match background::poll(&mut self.asking_keyring).pop() {
            Some(Ok(names)) => self.remembered = names,
            Some(Err(trouble)) => self.trouble = Some(trouble),
            None => {}
        }
        let mut settings = current.clone();
        modal(ctx, Some(&say!("preferences-title")), 480.0, |ui| {
            scrolling(ui, |ui| {
                general(ui, &mut settings);
                ui.add_space(4.0);
                format_and_level(ui, &mut settings);
                let beside = say!("preferences-beside-originals");
                folder(ui, &mut settings.archive_folder, &beside, PickPurpose::FolderForArchives, actions);
                ui.add_space(4.0);
                extracting(ui, &mut settings, actions);
                presets(ui, &mut settings.presets);
                self.passwords(ui);
            });
            // Outside what scrolls, where it cannot be missed.
            let colours = theme::palette(ui);
            match &self.trouble {
                Some(Trouble::NotListed) => drop(widgets::small(ui, say!("preferences-keyring-locked"), colours.muted)),
                Some(Trouble::NotForgotten(name)) => {
                    widgets::small(ui, say!("preferences-not-forgotten", name = name), colours.danger);
                }
                None => {}
            }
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

    fn passwords(&mut self, ui: &mut Ui) {
        if self.remembered.is_empty() {
            return;
        }
        ui.add_space(4.0);
        widgets::caption(ui, say!("preferences-passwords"));
        let mut clicked = None;
        for name in &self.remembered {
            let forget = |ui: &mut Ui| {
                let button = widgets::button(ui, &say!("preferences-forget"));
                if is_first_click(&button.accessible_name(say!("preferences-forget-password", name = name))) {
                    clicked = Some(name.clone());
                }
            };
            widgets::sides(ui, theme::CONTROL_HEIGHT, forget, |ui| drop(widgets::line(ui, text::escaped(name))));
        }
        if clicked.is_some() && self.asking_keyring.is_none() {
            self.ask_keyring(ui.ctx(), clicked);
        }
    }
}

/// A removal moves another row under the pointer, which the second click of a double click must not remove too.
fn is_first_click(button: &egui::Response) -> bool {
    button.clicked() && !button.double_clicked() && !button.triple_clicked()
}

fn general(ui: &mut Ui, settings: &mut Settings) {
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
}

fn extracting(ui: &mut Ui, settings: &mut Settings, actions: &mut Actions) {
    widgets::caption(ui, say!("preferences-extracting"));
    let beside = say!("preferences-beside-archive");
    folder(ui, &mut settings.extract_folder, &beside, PickPurpose::FolderForExtracting, actions);
    widgets::checkbox(ui, &mut settings.show_extracted, &say!("preferences-show-extracted"));
    widgets::checkbox(ui, &mut settings.extract_at_once, &say!("preferences-at-once"))
        .on_hover_text(say!("preferences-at-once-tip"));
    widgets::checkbox(ui, &mut settings.trash_archive, &say!("preferences-trash"))
        .on_hover_text(say!("preferences-trash-tip"));
    widgets::checkbox(ui, &mut settings.keep_companions, &say!("preferences-companions"));
    widgets::checkbox(ui, &mut settings.allow_outside_links, &say!("preferences-outside-links"))
        .on_hover_text(say!("preferences-outside-links-tip"));
}

fn presets(ui: &mut Ui, presets: &mut Vec<Preset>) {
    if presets.is_empty() {
        return;
    }
    ui.add_space(4.0);
    widgets::caption(ui, say!("preferences-presets"));
    presets.retain(|preset| {
        let mut is_removed = false;
        let label = say!("preferences-remove-preset", name = preset.name);
        let remove = |ui: &mut Ui| is_removed = is_first_click(&widgets::icon_button(ui, Icon::Close, &label));
        let text = format!("{} · {}", text::escaped(&preset.name), text::preset(preset));
        widgets::sides(ui, theme::CONTROL_HEIGHT, remove, |ui| drop(widgets::line(ui, text)));
        !is_removed
    });
}

/// `usual` says where files go while no folder is fixed.
fn folder(ui: &mut Ui, fixed: &mut Option<PathBuf>, usual: &str, purpose: PickPurpose, actions: &mut Actions) {
    let place = fixed.as_ref().map_or(usual.into(), |folder| say!("preferences-in-folder", folder = folder));
    let change = |ui: &mut Ui| {
        if fixed.is_some() && widgets::icon_button(ui, Icon::Close, usual).clicked() {
            *fixed = None;
        }
        if widgets::button(ui, &say!("preferences-choose-folder")).accessible_name(purpose.title()).clicked() {
            actions.push(Action::Pick(purpose));
        }
    };
    widgets::sides(ui, theme::CONTROL_HEIGHT, change, |ui| drop(widgets::line(ui, place)));
}

/// Each language is listed by its own name, so that it can be found from any other.
fn language(ui: &mut Ui, chosen: &mut Option<String>) {
    let system = say!("preferences-like-system");
    let name_of = |ui: &Ui, catalogue: &Catalogue| {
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
fn format_and_level(ui: &mut Ui, settings: &mut Settings) {
    widgets::caption(ui, say!("preferences-new-archives"));
    let mut options = Options::new(settings);
    options.format_picker(ui);
    options.level_picker(ui);
    settings.format = options.format;
    settings.level = options.level;
}

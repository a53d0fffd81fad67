//! Presets in the draft's panel, and the names to leave out, which they can hold.

use egui::Ui;

use super::options::Options;
use crate::disk::Exclusions;
use crate::model::error::Result;
use crate::ops::preset::Preset;
use crate::text::{self, say};
use crate::ui::action::{Action, Actions};
use crate::ui::widgets;

impl Options {
    pub(super) fn patterns(&self) -> Vec<String> {
        // A comma in braces belongs to its pattern: `*.{jpg,png}`.
        let mut depth = 0u32;
        let divides = |letter: char| {
            depth = match letter {
                '{' => depth + 1,
                '}' => depth.saturating_sub(1),
                _ => depth,
            };
            depth == 0 && [',', ';', '、', '，'].contains(&letter)
        };
        self.exclude.split(divides).map(str::trim).filter(|pattern| !pattern.is_empty()).map(String::from).collect()
    }

    pub(super) fn exclusions(&self) -> Result<Exclusions> {
        Exclusions::new(&self.patterns())
    }

    fn as_preset(&self, name: &str) -> Preset {
        let level = self.least_level.unwrap_or(self.level);
        Preset { name: name.trim().into(), format: self.format, level, limit: self.limit(), exclude: self.patterns() }
    }

    fn take_preset(&mut self, preset: &Preset) {
        self.format = preset.format;
        self.choose_level(preset.level);
        self.set_limit(preset.limit.map(text::exact_size));
        self.exclude = preset.exclude.join(", ");
    }

    pub(super) fn preset_picker(&mut self, ui: &mut Ui, presets: &[Preset]) {
        if presets.is_empty() {
            return;
        }
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing = egui::vec2(4.0, 4.0);
            for preset in presets {
                let is_taken = self.as_preset(&preset.name) == *preset;
                let button = egui::Button::new(text::escaped(&preset.name)).selected(is_taken).truncate();
                if ui.add(button).on_hover_text(text::preset(preset)).clicked() {
                    self.take_preset(preset);
                }
            }
        });
    }

    pub(super) fn exclusions_and_preset(&mut self, ui: &mut Ui, presets: &[Preset], actions: &mut Actions) {
        ui.add(widgets::text_edit(&mut self.exclude, &say!("options-exclude-hint"), ui.available_width()))
            .accessible_name(say!("options-exclude-field"));
        let field = ui
            .add(widgets::text_edit(&mut self.preset_name, &say!("preset-name-hint"), ui.available_width()))
            .accessible_name(say!("preset-name-field"));
        if self.preset_name.trim().is_empty() {
            return;
        }
        let is_known = presets.iter().any(|preset| preset.is_named(&self.preset_name));
        widgets::caption(ui, text::preset(&self.as_preset("")));
        let save = widgets::button(ui, &if is_known { say!("preset-replace") } else { say!("preset-save") });
        widgets::keep_in_view(ui, field.rect.union(save.rect), field.has_focus(), "preset");
        let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
        if save.clicked() || is_entered {
            let name = std::mem::take(&mut self.preset_name);
            actions.push(Action::KeepPreset(self.as_preset(&name)));
        }
    }
}

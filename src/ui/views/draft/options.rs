//! How a new archive is to be made, and the controls for that which Convert shares.

use std::path::PathBuf;

use egui::{Popup, Ui};
use zeroize::Zeroizing;

use crate::codec::Level;
use crate::format::{Family, Format, Recipe, SevenZMethod};
use crate::runtime::task::Password;
use crate::ui::settings::Settings;
use crate::ui::widgets;
use crate::words;

/// Formats that have a place of their own in the picker. The others are under "More".
const IN_SIGHT: usize = 4;

/// Text that is wiped when dropped. It has room from the start, so that growing leaves no copy behind.
pub struct Secret(pub Zeroizing<String>);

impl Default for Secret {
    fn default() -> Self {
        Self(Zeroizing::new(String::with_capacity(1024)))
    }
}

impl Secret {
    /// The field's own undo history would keep the text, so it is cleared as it goes.
    pub fn field(&mut self, ui: &mut Ui, name: &str, width: f32, is_shown: bool) -> egui::Response {
        let mut output = widgets::text_edit(&mut self.0, name, width).password(!is_shown).show(ui);
        output.state.clear_undoer();
        output.state.store(ui.ctx(), output.response.id);
        output.response.response.accessible_name(name)
    }

    pub fn password(&self) -> Option<Password> {
        (!self.0.is_empty()).then(|| Password::new(self.0.to_string()))
    }
}

#[derive(Default)]
pub struct Options {
    pub format: Format,
    pub level: Level,
    pub method: SevenZMethod,
    pub password: Secret,
    pub repeated: Secret,
    pub shows_password: bool,
    pub visible_names: bool,
    /// As typed.
    pub split: String,
    pub each: bool,
    pub trash_originals: bool,
    /// As typed, while "Must fit in…" is in use.
    pub limit: Option<String>,
    /// The level follows the limit until the user picks one.
    pub level_follows_limit: bool,
    /// `None` until the user changes them.
    pub name: Option<String>,
    pub folder: Option<PathBuf>,
    pub is_unfolded: bool,
}

impl Options {
    pub fn new(settings: &Settings) -> Self {
        Self { format: settings.format, level: settings.level, ..Self::default() }
    }

    /// Only whether there is a password counts here.
    pub fn recipe_to_predict(&self, format: Format) -> Recipe {
        let password = (format.takes_password() && !self.password.0.is_empty()).then(|| Password::new(String::new()));
        Recipe { method: self.method, password, ..Recipe::new(format, format.nearest_level(self.level)) }
    }

    pub fn volume(&self) -> Result<Option<u64>, String> {
        /// Smaller than any disk or attachment, so surely a number that lacks its unit.
        const SMALLEST: u64 = 10_000;
        let size = Some(self.split.trim()).filter(|text| !text.is_empty()).map(words::parse_size).transpose()?;
        if size.is_some_and(|size| size < SMALLEST) {
            Err("Give the size of the parts with a unit, such as 25 MB".into())
        } else {
            Ok(size)
        }
    }

    pub fn limit(&self) -> Option<u64> {
        words::parse_size(self.limit.as_deref()?).ok()
    }

    /// The recipe and the size of the parts, or what the user has to put right first.
    pub fn settle(&self, format: Format) -> Result<(Recipe, Option<u64>), String> {
        let password = self.password.password();
        if password.is_some() && !format.takes_password() {
            return Err(format!("{} cannot have a password. Choose zip or 7z, or clear it", format.label()));
        }
        if *self.password.0 != *self.repeated.0 {
            return Err("The two passwords are not the same".into());
        }
        if self.name.as_ref().is_some_and(|name| name.contains(std::path::is_separator)) {
            return Err("A name cannot contain a slash".into());
        }
        Ok((Recipe { password, visible_names: self.visible_names, ..self.recipe_to_predict(format) }, self.volume()?))
    }

    pub fn format_picker(&mut self, ui: &mut Ui) {
        let (common, rare): (Vec<_>, Vec<_>) =
            (Format::writable().take(IN_SIGHT).collect(), Format::writable().skip(IN_SIGHT).collect());
        let chosen = common.iter().position(|format| *format == self.format);
        let labels: Vec<_> = common
            .iter()
            .map(|format| format.label())
            .chain([if chosen.is_some() { "More" } else { self.format.label() }])
            .collect();
        let mut responses = widgets::segments(ui, ui.available_width(), &labels, chosen.or(Some(IN_SIGHT)));
        if let Some(more) = responses.pop() {
            Popup::menu(&more).align(egui::RectAlign::BOTTOM_END).show(|ui| {
                for format in rare {
                    let hint = egui::RichText::new(format.audience().unwrap_or_default()).small();
                    let item = egui::Button::selectable(format == self.format, format.label())
                        .shortcut_text(hint)
                        .min_size(egui::vec2(380.0, 26.0));
                    if ui.add(item).accessible_name(format.label()).clicked() {
                        self.format = format;
                    }
                }
            });
        }
        if let Some(clicked) = responses.iter().position(egui::Response::clicked) {
            self.format = common[clicked];
        }
        let is_locked_zip = self.format.family() == Family::Zip && !self.password.0.is_empty();
        widgets::caption(
            ui,
            if is_locked_zip {
                "Opens with the password in 7-Zip, Keka and others"
            } else {
                self.format.audience().unwrap_or_default()
            },
        );
    }
}

/// A typed name with the format's extension, in place of any other archive's.
pub fn with_extension(typed: &str, format: Format) -> String {
    match Format::split_name(typed) {
        Some((_, named)) if named == format => typed.into(),
        Some((stem, _)) if format.family() != Family::Single => format!("{stem}.{format}"),
        _ => format!("{typed}.{format}"),
    }
}

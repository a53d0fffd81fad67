//! How a new archive is to be made, and the controls for that which Convert shares.

use std::path::PathBuf;

use egui::{Popup, Ui};
use zeroize::Zeroizing;

use crate::codec::Level;
use crate::format::{Format, Recipe, SevenZMethod};
use crate::runtime::task::Password;
use crate::text;
use crate::ui::settings::Settings;
use crate::ui::widgets;

/// Formats that have a place of their own in the picker. The others are under "More".
const IN_SIGHT: usize = 4;

/// Text that is wiped when dropped. It has room from the start, so that growing leaves no copy behind.
pub struct Secret(pub Zeroizing<String>);

impl Default for Secret {
    fn default() -> Self {
        Self(Zeroizing::new(String::with_capacity(1024)))
    }
}

impl Clone for Secret {
    fn clone(&self) -> Self {
        let mut copy = Self::default();
        copy.0.push_str(&self.0);
        copy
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

/// They last as long as their draft.
#[derive(Clone, Default)]
pub struct Options {
    pub format: Format,
    pub level: Level,
    pub method: SevenZMethod,
    pub password: Secret,
    pub repeated: Secret,
    pub shows_password: bool,
    /// A converted archive gets the password of the original.
    pub keeps_password: bool,
    pub visible_names: bool,
    /// As typed.
    pub split: String,
    pub each: bool,
    pub trash_originals: bool,
    /// As typed, while "Must fit in…" is in use.
    pub limit: Option<String>,
    /// The level that the user chose, while a limit may raise it. A limit never lowers it.
    pub least_level: Option<Level>,
    /// `None` until the user changes them.
    pub name: Option<String>,
    pub folder: Option<PathBuf>,
    pub is_unfolded: bool,
}

impl Options {
    pub fn new(settings: &Settings) -> Self {
        Self { format: settings.format, level: settings.level, ..Self::default() }
    }

    pub fn choose_level(&mut self, level: Level) {
        self.level = level;
        self.least_level = None;
    }

    pub fn set_limit(&mut self, limit: Option<String>) {
        self.level = self.least_level.unwrap_or(self.level);
        self.least_level = limit.is_some().then_some(self.level);
        self.limit = limit;
    }

    /// Takes the level that the limit needs, if that is above the user's own. Returns whether the level changed.
    pub fn follow_limit(&mut self, needed: Option<Level>) -> bool {
        let Some(least) = self.least_level else { return false };
        let level = needed.filter(|needed| *needed as u8 > least as u8).unwrap_or(least);
        std::mem::replace(&mut self.level, level) != level
    }

    /// Who can open the archive, in this format and with these options.
    pub fn who_can_open(&self, format: Format) -> String {
        let is_locked = format.takes_password() && (self.keeps_password || !self.password.0.is_empty());
        match (is_locked, self.split.trim().is_empty()) {
            (true, false) => "Needs the password, all the parts, and 7-Zip or Keka".into(),
            (false, false) => "Needs all the parts, and 7-Zip, Keka or Packhorse".into(),
            (true, true) => "Opens with the password in 7-Zip, Keka and others".into(),
            (false, true) => text::who_can_open(format).unwrap_or_default(),
        }
    }

    /// In words, the options that are on and can be folded or scrolled out of sight.
    pub fn in_use(&self, format: Format, items: usize) -> Vec<String> {
        let is_locked = !self.password.0.is_empty();
        let options = [
            is_locked.then(|| "Password".into()),
            (is_locked && format.can_hide_names() && self.visible_names).then(|| "Names stay visible".into()),
            self.part_len().ok().flatten().map(|size| format!("Parts of {}", text::size(size))),
            self.limit().map(|size| format!("Must fit in {}", text::size(size))),
            (format.has_methods() && self.method == SevenZMethod::Ppmd).then(|| "PPMd".into()),
            (self.each && items > 1).then(|| "One archive each".into()),
            self.trash_originals.then(|| "Originals go to the trash".into()),
        ];
        options.into_iter().flatten().collect()
    }

    /// Only whether there is a password counts here.
    pub fn recipe_to_estimate(&self, format: Format) -> Recipe {
        let password = (format.takes_password() && !self.password.0.is_empty()).then(|| Password::new(String::new()));
        Recipe { method: self.method, password, ..Recipe::new(format, format.nearest_level(self.level)) }
    }

    pub fn part_len(&self) -> Result<Option<u64>, String> {
        /// Smaller than any disk or attachment, so surely a number that lacks its unit.
        const SMALLEST: u64 = 10_000;
        let size = Some(self.split.trim()).filter(|text| !text.is_empty()).map(text::parse_size).transpose()?;
        if size.is_some_and(|size| size < SMALLEST) {
            Err("Give the size of the parts with a unit, such as 25 MB".into())
        } else {
            Ok(size)
        }
    }

    pub fn limit(&self) -> Option<u64> {
        text::parse_size(self.limit.as_deref()?).ok()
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
        Ok((
            Recipe { password, visible_names: self.visible_names, ..self.recipe_to_estimate(format) },
            self.part_len()?,
        ))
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
                    let hint = egui::RichText::new(self.who_can_open(format)).small();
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
        widgets::caption(ui, self.who_can_open(self.format));
    }
}

/// The format and level that each draft starts with. Nothing else changes them.
pub fn preferred(ui: &mut Ui, settings: &mut Settings) {
    widgets::caption(ui, "New archives start as");
    let mut options = Options::new(settings);
    options.format_picker(ui);
    settings.format = options.format;
    let levels: Vec<_> = settings.format.levels().iter().map(|level| (*level, text::level(*level))).collect();
    let mut level = settings.format.nearest_level(settings.level);
    if widgets::choice(ui, ui.available_width(), &mut level, &levels) {
        settings.level = level;
    }
}

/// A typed name with the format's extension, in place of any other archive's.
pub fn with_extension(typed: &str, format: Format) -> String {
    match Format::split_name(typed) {
        Some((_, named)) if named == format => typed.into(),
        Some((stem, _)) if !format.holds_one_file() => format!("{stem}.{format}"),
        _ => format!("{typed}.{format}"),
    }
}

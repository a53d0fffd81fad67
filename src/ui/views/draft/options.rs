//! How a new archive is to be made, and the controls for that which Convert shares.

use std::path::PathBuf;

use egui::{Popup, Ui};

use crate::codec::Level;
use crate::format::{Format, Recipe, SevenZMethod};
use crate::model::picture::{Location, Pictures};
use crate::runtime::task::Password;
use crate::text::{self, say};
use crate::ui::settings::Settings;
use crate::ui::widgets::{self, Legibility, Secret};

/// Formats that have a place of their own in the picker. The others are under "More".
const IN_SIGHT: usize = 4;
/// Less is smaller than any disk or attachment, so surely a number that lacks its unit.
pub const SMALLEST_PART: u64 = 10_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Field {
    Limit,
    RepeatedPassword,
}

/// The options that a remedy sets, as a step of Undo.
#[derive(Clone)]
pub struct Remedied {
    /// `None` leaves it as it is.
    pub format: Option<Format>,
    pub split: String,
    pub wants_series: bool,
    pub pictures: Pictures,
}

/// They last as long as their draft.
#[derive(Clone, Default)]
pub struct Options {
    pub format: Format,
    pub level: Level,
    pub method: SevenZMethod,
    pub password: Secret,
    pub repeated: Secret,
    pub legibility: Legibility,
    /// A converted archive gets the password of the original.
    pub keeps_password: bool,
    pub visible_names: bool,
    /// As typed.
    pub split: String,
    /// As typed: patterns with commas between them.
    pub exclude: String,
    pub preset_name: String,
    pub each: bool,
    pub trash_originals: bool,
    /// As typed, while "Must fit in…" is in use.
    pub limit: Option<String>,
    /// Several whole archives, each within the limit.
    pub wants_series: bool,
    pub pictures: Pictures,
    pub location: Location,
    /// The level that the user chose, while a limit may raise it. A limit never lowers it.
    pub least_level: Option<Level>,
    /// `None` until the user changes them.
    pub name: Option<String>,
    pub folder: Option<PathBuf>,
    pub is_unfolded: bool,
    /// The field that is to get the keyboard.
    pub wanted_field: Option<Field>,
}

impl Options {
    pub fn new(settings: &Settings) -> Self {
        Self {
            format: settings.format,
            level: settings.level,
            folder: settings.archive_folder.clone(),
            ..Self::default()
        }
    }

    /// Gives `field` the keyboard if it is the one that is wanted. A click or a menu that closes would take that
    /// away again, so it goes on until they are over.
    pub(super) fn offer_focus(&mut self, field: Field, response: &egui::Response) {
        if self.wanted_field != Some(field) {
            return;
        }
        let ctx = &response.ctx;
        if response.has_focus() && !Popup::is_any_open(ctx) && !ctx.input(|input| input.pointer.any_click()) {
            self.wanted_field = None;
        }
        response.request_focus();
        ctx.request_repaint();
    }

    /// Whether the password may yet be repeated rightly by typing on.
    pub(super) fn is_repeating_password(&self, format: Format) -> bool {
        format.takes_password() && self.password != self.repeated && self.password.starts_with(&self.repeated)
    }

    pub fn choose_level(&mut self, level: Level) {
        self.level = level;
        self.least_level = None;
    }

    pub fn set_limit(&mut self, limit: Option<String>) {
        self.level = self.least_level.unwrap_or(self.level);
        self.least_level = limit.is_some().then_some(self.level);
        self.limit = limit;
        if self.limit.is_none() {
            self.wants_series = false;
            self.pictures = self.pictures();
        }
    }

    /// That takes a limit on one whole archive.
    pub fn can_fit_pictures(&self) -> bool {
        self.limit().is_some() && !self.wants_series && self.fitting_part_len().is_none()
    }

    pub fn pictures(&self) -> Pictures {
        if self.pictures == Pictures::Fit && !self.can_fit_pictures() { Pictures::Keep } else { self.pictures }
    }

    /// The size of each archive, if they are to be a series.
    pub fn series_len(&self, format: Format) -> Option<u64> {
        self.limit().filter(|_| self.wants_series && !format.holds_one_file() && self.split.trim().is_empty())
    }

    /// The size of the parts, if it keeps them within the limit.
    pub fn fitting_part_len(&self) -> Option<u64> {
        self.part_len().ok().flatten().filter(|part_len| self.limit().is_some_and(|limit| *part_len <= limit))
    }

    pub fn trashes_originals(&self) -> bool {
        self.trash_originals && self.pictures() == Pictures::Keep
    }

    pub fn remedied(&self) -> Remedied {
        Remedied { format: None, split: self.split.clone(), wants_series: self.wants_series, pictures: self.pictures }
    }

    /// Returns what undoes it.
    pub fn set_remedied(&mut self, new: Remedied) -> Remedied {
        let old = Remedied { format: new.format.and(Some(self.format)), ..self.remedied() };
        self.format = new.format.unwrap_or(self.format);
        self.split = new.split;
        self.wants_series = new.wants_series;
        self.pictures = new.pictures;
        old
    }

    /// Takes the level that the limit needs, if that is above the user's own. Returns whether the level changed.
    pub fn follow_limit(&mut self, needed: Option<Level>) -> bool {
        let Some(least) = self.least_level else { return false };
        let level = match needed {
            Some(needed) if needed as u8 > least as u8 => needed,
            _ => least,
        };
        let has_changed = self.level != level;
        self.level = level;
        has_changed
    }

    /// Who can open the archive, in this format and with these options.
    pub fn who_can_open(&self, format: Format) -> String {
        let is_locked = format.takes_password() && (self.keeps_password || !self.password.is_empty());
        match (is_locked, self.split.trim().is_empty()) {
            (true, false) => say!("options-needs-password-and-parts"),
            (false, false) => say!("options-needs-parts"),
            (true, true) => say!("options-needs-password"),
            (false, true) => text::who_can_open(format).unwrap_or_default(),
        }
    }

    /// In words, the options that are on and can be folded or scrolled out of sight.
    pub fn in_use(&self, format: Format, items: usize) -> Vec<String> {
        let is_locked = !self.password.is_empty();
        let mut in_use = Vec::new();
        if is_locked {
            in_use.push(say!("in-use-password"));
        }
        if is_locked && format.can_hide_names() && self.visible_names {
            in_use.push(say!("in-use-visible-names"));
        }
        if let Ok(Some(size)) = self.part_len() {
            in_use.push(say!("in-use-parts", size = text::size(size)));
        }
        if let Some(size) = self.limit() {
            in_use.push(say!("in-use-limit", size = text::size(size)));
        }
        if self.series_len(format).is_some() {
            in_use.push(say!("in-use-series"));
        }
        if self.pictures() != Pictures::Keep {
            in_use.push(say!("in-use-pictures"));
        }
        if !self.patterns().is_empty() {
            in_use.push(say!("in-use-exclusions", patterns = self.exclude.trim()));
        }
        if format.has_methods() && self.method == SevenZMethod::Ppmd {
            in_use.push("PPMd".into());
        }
        if self.each && items > 1 {
            in_use.push(say!("in-use-each"));
        }
        if self.trashes_originals() {
            in_use.push(say!("in-use-trash"));
        }
        in_use
    }

    /// Only whether there is a password counts here.
    pub fn recipe_to_estimate(&self, format: Format) -> Recipe {
        let password = (format.takes_password() && !self.password.is_empty()).then(|| Password::new(String::new()));
        Recipe { method: self.method, password, ..Recipe::new(format, format.nearest_level(self.level)) }
    }

    pub fn part_len(&self) -> Result<Option<u64>, String> {
        let typed = self.split.trim();
        if typed.is_empty() {
            return Ok(None);
        }
        let size = text::parse_size(typed)?;
        if size < SMALLEST_PART {
            return Err(say!("options-parts-need-unit"));
        }
        Ok(Some(size))
    }

    pub fn typed_name(&self) -> Option<&str> {
        self.name.as_deref().map(str::trim).filter(|name| !name.is_empty())
    }

    pub fn limit(&self) -> Option<u64> {
        text::parse_limit(self.limit.as_deref()?).ok()
    }

    /// The limit and the size of the parts, as the current language reads them.
    pub fn typed_sizes(&self) -> [Option<u64>; 2] {
        [self.limit(), self.part_len().ok().flatten()]
    }

    /// After a change of language, since `1,250` is another number in German.
    pub fn retype_sizes(&mut self, [limit, part_len]: [Option<u64>; 2]) {
        self.limit = limit.map(text::exact_size).or(self.limit.take());
        if let Some(part_len) = part_len {
            self.split = text::exact_size(part_len);
        }
    }

    /// The recipe and the size of the parts, or what the user has to put right first.
    pub fn settle(&self, format: Format) -> Result<(Recipe, Option<u64>), String> {
        let password = self.password.password();
        if password.is_some() && !format.takes_password() {
            return Err(say!("options-password-impossible", format = format.label()));
        }
        if password.is_some() && self.repeated.is_empty() {
            return Err(say!("options-password-not-repeated"));
        }
        if self.password != self.repeated {
            return Err(say!("options-passwords-differ"));
        }
        if let Some(typed) = self.limit.as_deref().filter(|typed| !typed.trim().is_empty()) {
            text::parse_limit(typed)?;
        }
        self.exclusions().map_err(|error| text::problem(&error))?;
        if self.name.as_ref().is_some_and(|name| name.contains(std::path::is_separator)) {
            return Err(say!("options-name-has-slash"));
        }
        Ok((
            Recipe { password, visible_names: self.visible_names, ..self.recipe_to_estimate(format) },
            self.part_len()?,
        ))
    }

    pub fn format_picker(&mut self, ui: &mut Ui) {
        let common: Vec<_> = Format::writable().take(IN_SIGHT).collect();
        let chosen = common.iter().position(|format| *format == self.format);
        let more = say!("options-more-formats");
        let mut labels: Vec<_> = common.iter().map(|format| format.label()).collect();
        labels.push(if chosen.is_some() { &more } else { self.format.label() });
        let mut responses = widgets::segments(ui, ui.available_width(), &labels, chosen.or(Some(IN_SIGHT)));
        if let Some(more) = responses.pop() {
            Popup::menu(&more).align(egui::RectAlign::BOTTOM_END).show(|ui| {
                for format in Format::writable().skip(IN_SIGHT) {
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

    pub fn level_picker(&mut self, ui: &mut Ui) {
        let levels: Vec<_> = self.format.levels().iter().map(|level| (*level, text::level(*level))).collect();
        let mut level = self.format.nearest_level(self.level);
        if widgets::choice(ui, ui.available_width(), &mut level, &levels) {
            self.level = level;
        }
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

//! What is remembered between runs, in one JSON file.
//!
//! Each key is read by itself, so a damaged value costs only that setting. Keys that this version
//! does not know are written back as they were, so running it loses nothing that a newer one stored.
//! A window saves only what it has changed itself, since another may have saved meanwhile.

use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

use crate::codec::Level;
use crate::disk::{self, IfNameTaken, Output};
use crate::format::Format;
use crate::model::error::{Error, Result};
pub use crate::ops::preset::settings_file as usual_path;
use crate::ops::preset::{self, Preset};
use crate::runtime::progress::Control;

const VERSION: u32 = 1;
const RECENT: usize = 8;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Appearance {
    #[default]
    System,
    Light,
    Dark,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    pub format: Format,
    pub level: Level,
    pub appearance: Appearance,
    pub preview: bool,
    /// A tag such as `pt-BR`. `None` follows the system.
    pub language: Option<String>,
    pub notify: bool,
    pub trash_archive: bool,
    pub allow_outside_links: bool,
    pub keep_companions: bool,
    pub explorer_menu: bool,
    /// Where new archives go, in place of beside their originals.
    pub archive_folder: Option<PathBuf>,
    /// Where extracted files go, in place of beside their archive.
    pub extract_folder: Option<PathBuf>,
    pub show_extracted: bool,
    /// An archive that is opened from a file manager is extracted, and not shown.
    pub extract_at_once: bool,
    pub presets: Vec<Preset>,
    /// The latest first.
    pub recent: Vec<PathBuf>,
    stored: Map<String, Value>,
}

impl Default for Settings {
    fn default() -> Self {
        Self::parse(b"")
    }
}

impl Settings {
    pub fn load(path: &Path) -> Self {
        Self::of(preset::read_settings(path))
    }

    fn parse(bytes: &[u8]) -> Self {
        Self::of(preset::parse_settings(bytes))
    }

    fn of(stored: Map<String, Value>) -> Self {
        fn get<T: DeserializeOwned>(stored: &Map<String, Value>, key: &str) -> Option<T> {
            T::deserialize(stored.get(key)?).ok()
        }
        Self {
            format: get::<String>(&stored, "format").and_then(|name| name.parse().ok()).unwrap_or_default(),
            level: get(&stored, "level").unwrap_or_default(),
            appearance: get(&stored, "appearance").unwrap_or_default(),
            preview: get(&stored, "preview").unwrap_or(true),
            language: get(&stored, "language"),
            notify: get(&stored, "notify").unwrap_or(true),
            trash_archive: get(&stored, "trash_archive").unwrap_or(false),
            allow_outside_links: get(&stored, "allow_outside_links").unwrap_or(false),
            keep_companions: get(&stored, "keep_companions").unwrap_or(crate::ops::list::KEEPS_COMPANIONS),
            explorer_menu: get(&stored, "explorer_menu").unwrap_or(false),
            archive_folder: get(&stored, "archive_folder"),
            extract_folder: get(&stored, "extract_folder"),
            show_extracted: get(&stored, "show_extracted").unwrap_or(false),
            extract_at_once: get(&stored, "extract_at_once").unwrap_or(false),
            presets: Preset::all_in(&stored),
            recent: get::<Vec<PathBuf>>(&stored, "recent").unwrap_or_default().into_iter().take(RECENT).collect(),
            stored,
        }
    }

    fn values(&self) -> Map<String, Value> {
        let mut stored = self.stored.clone();
        let known = [
            ("format", json!(self.format.name())),
            ("level", json!(self.level)),
            ("appearance", json!(self.appearance)),
            ("preview", json!(self.preview)),
            ("notify", json!(self.notify)),
            ("trash_archive", json!(self.trash_archive)),
            ("allow_outside_links", json!(self.allow_outside_links)),
            ("keep_companions", json!(self.keep_companions)),
            ("explorer_menu", json!(self.explorer_menu)),
            ("recent", self.recent.iter().filter_map(|path| path.to_str()).collect()),
        ];
        stored.extend(known.map(|(key, value)| (key.to_owned(), value)));
        let folder = |folder: &Option<PathBuf>| json!(folder.as_deref().and_then(Path::to_str));
        let only_where_set = [
            ("language", json!(self.language)),
            ("archive_folder", folder(&self.archive_folder)),
            ("extract_folder", folder(&self.extract_folder)),
            ("show_extracted", json!(self.show_extracted)),
            ("extract_at_once", json!(self.extract_at_once)),
        ];
        for (key, value) in only_where_set {
            match value {
                Value::Null | Value::Bool(false) => stored.remove(key),
                value => stored.insert(key.to_owned(), value),
            };
        }
        if self.presets != Preset::all_in(&stored) {
            stored.insert(preset::KEY.into(), json!(self.presets));
        }
        stored.entry("version").or_insert(VERSION.into());
        stored
    }

    fn text(&self) -> String {
        format!("{:#}\n", Value::Object(self.values()))
    }

    /// `saved`, with what has changed from `before` to these.
    fn merged_into(&self, before: &Self, mut saved: Self) -> Self {
        let is_gone = |name: &str| !self.presets.iter().any(|preset| preset.is_named(name));
        for removed in before.presets.iter().filter(|preset| is_gone(&preset.name)) {
            saved.presets.retain(|preset| !preset.is_named(&removed.name));
        }
        for changed in self.presets.iter().filter(|preset| !before.presets.contains(preset)) {
            saved.keep_preset(changed.clone());
        }
        let (old, new, mut merged) = (before.values(), self.values(), saved.values());
        for key in old.keys().chain(new.keys()).filter(|key| *key != preset::KEY && old.get(*key) != new.get(*key)) {
            match new.get(key) {
                Some(value) => merged.insert(key.clone(), value.clone()),
                None => merged.remove(key),
            };
        }
        Self::of(merged)
    }

    fn save(&self, before: &Self, path: &Path) -> Result<()> {
        let saved = Self::load(path);
        let is_unread = saved.stored.is_empty();
        if is_unread && path.is_file() {
            // One slip in an editor must not cost all the presets.
            let damaged = std::fs::read(path).map_err(Error::read)?;
            if damaged.iter().any(u8::is_ascii_alphanumeric) {
                write(&path.with_extension("damaged.json"), IfNameTaken::Number, &damaged)?;
            }
        }
        let text = if is_unread { self.text() } else { self.merged_into(before, saved).text() };
        std::fs::create_dir_all(disk::parent(path)).map_err(Error::write)?;
        write(path, IfNameTaken::Replace, text.as_bytes())
    }

    /// It takes the place of any of the same name.
    pub fn keep_preset(&mut self, preset: Preset) {
        match self.presets.iter_mut().find(|other| other.is_named(&preset.name)) {
            Some(other) => *other = preset,
            None => self.presets.push(preset),
        }
    }

    pub fn remember(&mut self, archive: &Path) {
        self.recent.retain(|other| other != archive);
        self.recent.insert(0, archive.into());
        self.recent.truncate(RECENT);
    }
}

fn write(path: &Path, if_name_taken: IfNameTaken, content: &[u8]) -> Result<()> {
    let mut output = Output::create(path, if_name_taken, None, &Control::default())?;
    output.append(content)?;
    output.commit().map(drop)
}

/// Saves on a thread of its own, and finishes doing so when dropped.
pub struct SettingsWriter {
    last: Settings,
    thread: Option<(crossbeam_channel::Sender<Settings>, std::thread::JoinHandle<()>)>,
}

impl SettingsWriter {
    pub fn new(path: Option<PathBuf>, loaded: &Settings) -> Self {
        let thread = path.map(|path| {
            let (sender, changes) = crossbeam_channel::unbounded::<Settings>();
            let mut before = loaded.clone();
            let thread = std::thread::spawn(move || {
                for settings in &changes {
                    let latest = changes.try_iter().last().unwrap_or(settings);
                    // Settings that cannot be saved only cost their memory, which is not worth an interruption.
                    if latest.save(&before, &path).is_ok() {
                        before = latest;
                    }
                }
            });
            (sender, thread)
        });
        Self { last: loaded.clone(), thread }
    }

    pub fn keep_up_with(&mut self, settings: &Settings) {
        if let Some((sender, _)) = &self.thread
            && self.last != *settings
        {
            self.last = settings.clone();
            let _ = sender.send(settings.clone());
        }
    }
}

impl Drop for SettingsWriter {
    fn drop(&mut self) {
        if let Some((sender, thread)) = self.thread.take() {
            drop(sender);
            let _ = thread.join();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Later versions must go on reading this.
    const VERSION_1: &str = r#"{"version": 1, "format": "tar.gz", "level": "best", "appearance": "dark", "preview": false,
        "notify": false, "trash_archive": true, "allow_outside_links": true, "keep_companions": true,
        "explorer_menu": true, "recent": ["/a/写真.zip"]}"#;

    #[test]
    fn version_1_is_read_whole_and_written_back_the_same() {
        let settings = Settings::parse(VERSION_1.as_bytes());
        assert_eq!(
            (settings.format.name(), settings.level, settings.appearance),
            ("tar.gz", Level::Best, Appearance::Dark)
        );
        let fresh = Settings { stored: Map::new(), ..settings };
        assert_eq!(
            serde_json::from_str::<Value>(&fresh.text()).unwrap(),
            serde_json::from_str::<Value>(VERSION_1).unwrap()
        );
    }

    #[test]
    fn a_newer_file_keeps_what_this_version_does_not_know() {
        let settings = Settings::parse(br#"{"version": 7, "level": "fast", "format": {"new": 1}, "columns": [3]}"#);
        assert_eq!((settings.level, settings.format), (Level::Fast, Format::default()));
        let written: Value = serde_json::from_str(&settings.text()).unwrap();
        assert_eq!((&written["version"], &written["columns"]), (&json!(7), &json!([3])));
    }

    #[test]
    fn two_windows_keep_each_others_changes() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("settings.json");
        let preset = |name: &str| Preset {
            name: name.into(),
            format: Format::default(),
            level: Level::Fast,
            limit: None,
            exclude: Vec::new(),
        };
        let start = Settings { presets: vec![preset("old")], language: Some("de".into()), ..Settings::default() };
        let change_in_a_window = |change: &dyn Fn(&mut Settings)| {
            let mut settings = start.clone();
            change(&mut settings);
            SettingsWriter::new(Some(path.clone()), &start).keep_up_with(&settings);
        };
        change_in_a_window(&|settings| {
            settings.keep_preset(preset("first"));
            settings.level = Level::Best;
        });
        change_in_a_window(&|settings| {
            settings.presets = vec![preset("second")];
            settings.language = None;
        });
        let saved = Settings::load(&path);
        assert_eq!(saved.presets, [preset("first"), preset("second")]);
        assert_eq!((saved.level, saved.language), (Level::Best, None));
    }

    #[test]
    fn a_damaged_file_is_kept_beside_the_one_that_replaces_it() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("settings.json");
        let damaged = format!("{VERSION_1},");
        std::fs::write(&path, &damaged).unwrap();
        let loaded = Settings::load(&path);
        for level in [Level::Fast, Level::Store] {
            Settings { level, ..loaded.clone() }.save(&loaded, &path).unwrap();
            assert_eq!(Settings::load(&path).level, level);
        }
        assert_eq!(std::fs::read_to_string(folder.path().join("settings.damaged.json")).unwrap(), damaged);
        assert_eq!(folder.path().read_dir().unwrap().count(), 2);
    }

    #[test]
    fn a_damaged_file_gives_the_defaults_and_a_resaved_one_its_values() {
        for damaged in [&VERSION_1.as_bytes()[..40], b"[1]", &crate::testing::noise(1, 300)] {
            assert_eq!(Settings::parse(damaged), Settings::default());
        }
        assert_eq!(
            Settings::parse(format!("\u{feff}{}", VERSION_1.replace('\n', "\r\n")).as_bytes()).level,
            Level::Best
        );
    }
}

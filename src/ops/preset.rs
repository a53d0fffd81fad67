//! Named ways to make an archive. The window keeps them in its settings, where the command line reads them too.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::{Map, Value};

use crate::codec::Level;
use crate::format::Format;

/// Their key in the settings.
pub const KEY: &str = "presets";
const LARGEST_SETTINGS: u64 = 1 << 20;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Preset {
    pub name: String,
    #[serde(default, serialize_with = "write_format", deserialize_with = "read_format")]
    pub format: Format,
    #[serde(default)]
    pub level: Level,
    /// In bytes.
    pub limit: Option<u64>,
    /// Patterns, as for `--exclude`.
    #[serde(default)]
    pub exclude: Vec<String>,
}

fn write_format<S: Serializer>(format: &Format, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(format.name())
}

fn read_format<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Format, D::Error> {
    let name = String::deserialize(deserializer)?;
    name.parse().map_err(|_| serde::de::Error::custom(name))
}

impl Preset {
    /// Those that can be read.
    pub fn all_in(settings: &Map<String, Value>) -> Vec<Self> {
        let stored = settings.get(KEY).and_then(Value::as_array).into_iter().flatten();
        stored.filter_map(|preset| Self::deserialize(preset).ok()).collect()
    }

    /// In any letter case.
    pub fn is_named(&self, name: &str) -> bool {
        self.name.to_lowercase() == name.trim().to_lowercase()
    }
}

pub fn settings_file() -> Option<PathBuf> {
    Some(dirs::config_dir()?.join("packhorse").join("settings.json"))
}

/// Empty if the file is missing or damaged.
pub fn read_settings(path: &Path) -> Map<String, Value> {
    let is_sane = path.metadata().is_ok_and(|file| file.is_file() && file.len() < LARGEST_SETTINGS);
    parse_settings(&is_sane.then(|| std::fs::read(path).ok()).flatten().unwrap_or_default())
}

pub fn parse_settings(bytes: &[u8]) -> Map<String, Value> {
    serde_json::from_str(&crate::model::encoding::decode_text(bytes)).unwrap_or_default()
}

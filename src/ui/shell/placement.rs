//! The window's size and zoom, which are kept between runs in `window.json` beside the settings.

use std::path::Path;

use egui::{Vec2, ViewportBuilder};
use serde::{Deserialize, Serialize};

use super::zoom;
use crate::disk::{self, IfNameTaken, Output};
use crate::model::error::{Error, Result};
use crate::runtime::progress::Control;

const LARGEST: Vec2 = Vec2::splat(16_000.0);
/// What Ctrl with plus and minus can reach.
const ZOOMS: std::ops::RangeInclusive<f32> = 0.2..=5.0;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Placement {
    /// When it is not maximised, in points without any zoom.
    size: [f32; 2],
    maximised: bool,
    pub zoom: f32,
    /// The system may report the maximised size a frame before it says why.
    #[serde(skip)]
    size_before: Option<[f32; 2]>,
}

impl Default for Placement {
    fn default() -> Self {
        Self { size: [1120.0, 700.0], maximised: false, zoom: 1.0, size_before: None }
    }
}

impl Placement {
    pub fn load(path: &Path) -> Self {
        let stored: Self =
            std::fs::read(path).ok().and_then(|text| serde_json::from_slice(&text).ok()).unwrap_or_default();
        let size = Vec2::from(stored.size).clamp(zoom::SMALLEST, LARGEST).into();
        Self { size, zoom: if ZOOMS.contains(&stored.zoom) { stored.zoom } else { 1.0 }, ..stored }
    }

    pub fn save(&self, path: &Path) -> Result<()> {
        std::fs::create_dir_all(disk::parent(path)).map_err(Error::write)?;
        let mut output = Output::create(path, IfNameTaken::Replace, None, &Control::default())?;
        output.append(format!("{:#}\n", serde_json::json!(self)).as_bytes())?;
        output.commit().map(drop)
    }

    /// eframe makes a size smaller if the screen is.
    pub fn apply(&self, viewport: ViewportBuilder) -> ViewportBuilder {
        viewport.with_inner_size(self.size).with_maximized(self.maximised)
    }

    pub fn follow(&mut self, ctx: &egui::Context) {
        let (maximised, fullscreen) = ctx.input(|input| (input.viewport().maximized, input.viewport().fullscreen));
        self.zoom = zoom::wanted(ctx);
        if fullscreen != Some(true) {
            self.note((ctx.viewport_rect().size() * ctx.zoom_factor()).round().into(), maximised == Some(true));
        }
    }

    fn note(&mut self, size: [f32; 2], maximised: bool) {
        self.maximised = maximised;
        if !maximised && size != self.size {
            self.size_before = Some(std::mem::replace(&mut self.size, size));
        } else if maximised
            && size == self.size
            && let Some(before) = self.size_before.take()
        {
            self.size = before;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_maximised_window_comes_back_with_its_earlier_size_behind_it() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("config/window.json");
        let mut placement = Placement::default();
        placement.note([900.0, 600.0], false);
        placement.note([1920.0, 1050.0], false);
        placement.note([1920.0, 1050.0], true);
        placement.save(&path).unwrap();
        let viewport = Placement::load(&path).apply(ViewportBuilder::default());
        assert_eq!((viewport.inner_size, viewport.maximized), (Some(Vec2::new(900.0, 600.0)), Some(true)));
    }

    #[test]
    fn a_damaged_or_absurd_file_gives_a_usable_window() {
        let folder = tempfile::tempdir().unwrap();
        let load = |text: &str| {
            crate::testing::write_file(&folder.path().join("window.json"), text);
            Placement::load(&folder.path().join("window.json"))
        };
        assert_eq!(load(r#"{"size": [9"#), Placement::default());
        let absurd = load(r#"{"size": [-3, 1e30], "zoom": 0}"#);
        assert_eq!((absurd.size, absurd.zoom), ([720.0, 16_000.0], 1.0));
    }
}

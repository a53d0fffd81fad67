//! A window to test, with a folder and a desktop of its own.

mod desktop;
mod files;
mod gestures;
mod screen;

use std::sync::Arc;
use std::time::{Duration, Instant};

use egui_kittest::Harness;

use desktop::FakeDesktop;
pub use files::{with_draft, with_large_draft, zip_of};

use crate::runtime::process::Intent;
use crate::ui::app::{App, Environment, Start};
use crate::ui::desktop::system::Drops;
use crate::ui::keyring::Keyring;
use crate::ui::settings::Settings;

pub struct Window {
    pub harness: Harness<'static, Option<App>>,
    pub desktop: Arc<FakeDesktop>,
    pub home: Arc<tempfile::TempDir>,
}

impl Window {
    pub fn new() -> Self {
        Self::start(Arc::new(tempfile::tempdir().unwrap()), &[], Intent::AsIfDropped, Drops::Supported)
    }

    pub fn start(home: Arc<tempfile::TempDir>, paths: &[&str], intent: Intent, drops: Drops) -> Self {
        Self::start_with(home, paths, intent, |environment| environment.drops = drops)
    }

    pub fn start_with(
        home: Arc<tempfile::TempDir>,
        paths: &[&str],
        intent: Intent,
        adjust: impl Fn(&mut Environment),
    ) -> Self {
        let desktop = Arc::<FakeDesktop>::default();
        let settings_file = home.path().join("config/settings.json");
        let temp_folder = home.path().join("temp");
        std::fs::create_dir_all(&temp_folder).unwrap();
        let settings = Settings::load(&settings_file);
        let paths = paths.iter().map(|path| home.path().join("files").join(path)).collect();
        let mut environment = Environment {
            keyring: Keyring::new(|| None),
            desktop: desktop.clone(),
            settings_file: Some(settings_file),
            temp_folder,
            drops: Drops::Supported,
            long_job: Duration::ZERO,
            languages: Vec::new(),
        };
        adjust(&mut environment);
        let mut parts = Some((environment, settings, paths));
        let frame = move |ui: &mut egui::Ui, app: &mut Option<App>| {
            if let Some((environment, settings, paths)) = parts.take() {
                let start = Start::of(paths, intent, &settings);
                app.insert(App::new(ui.ctx(), environment, settings)).begin(ui.ctx(), start);
            }
            let app = app.as_mut().unwrap();
            app.logic(ui.ctx());
            app.frame(ui);
        };
        // The harness also fails any frame in which a control has no name for screen readers.
        let harness = Harness::builder()
            .with_size([1120.0, 700.0])
            .with_max_steps(100)
            .allow_missing_glyphs()
            .build_ui_state(frame, None);
        let mut window = Self { harness, desktop, home };
        window.settle();
        window
    }

    pub fn restart(self) -> Self {
        let home = self.home.clone();
        drop(self);
        Self::start(home, &[], Intent::AsIfDropped, Drops::Supported)
    }

    pub fn app(&mut self) -> &mut App {
        self.harness.state_mut().as_mut().unwrap()
    }

    /// Draws frames until the condition has held for three in a row. The limit only ends a test that is stuck.
    #[track_caller]
    pub fn until(&mut self, is_reached: impl Fn(&mut Self) -> bool) -> &mut Self {
        let started = Instant::now();
        let mut calm = 0;
        // The pause grows, so that drawing does not take the processor from the work that is waited for.
        let mut pause = Duration::from_millis(5);
        while calm < 3 {
            self.harness.step();
            if is_reached(self) {
                calm += 1;
                continue;
            }
            calm = 0;
            assert!(started.elapsed() < Duration::from_secs(120), "stuck at {:#?}", self.texts());
            std::thread::sleep(pause);
            pause = Duration::from_millis(100).min(pause * 3 / 2);
        }
        self
    }

    #[track_caller]
    pub fn settle(&mut self) -> &mut Self {
        self.until(|window| !window.app().is_working())
    }
}

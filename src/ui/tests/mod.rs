//! The window, used through its labels and keys as a person would, with a stand-in for the desktop.

mod archive;
mod arranging;
mod changes;
mod draft;
mod drag_out;
mod frame_times;
mod in_sight;
mod jobs;
mod looks;
mod review;
mod shell;

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use egui::{Key, Modifiers, Role};
use egui_kittest::kittest::{NodeT, Queryable};
use egui_kittest::{Harness, Node};

use crate::model::error::Result;
use crate::runtime::process::Intent;
use crate::runtime::progress::lock;
use crate::testing::{files_in, noise, prose, write_file};
use crate::ui::app::{App, Environment};
use crate::ui::desktop::drag::{Drag, Ending};
use crate::ui::desktop::system::Drops;
use crate::ui::desktop::{Desktop, PickKind};
use crate::ui::settings::Settings;

#[derive(Default)]
struct FakeDesktop {
    /// What the file dialog answers. `None` is a desktop that has none.
    answer: Mutex<Option<Vec<PathBuf>>>,
    /// What was asked of it, and the files concerned.
    calls: Mutex<Vec<(String, Vec<PathBuf>)>>,
    is_dark: Mutex<Option<bool>>,
}

impl FakeDesktop {
    fn log(&self, what: &str, paths: &[PathBuf]) -> Result<()> {
        lock(&self.calls).push((what.into(), paths.into()));
        Ok(())
    }
}

impl Desktop for FakeDesktop {
    fn pick(&self, _: &str, _: PickKind, _: Option<&Path>) -> Option<Vec<PathBuf>> {
        lock(&self.answer).take()
    }

    fn launch(&self, file: &Path) -> Result<()> {
        self.log("launch", &[file.into()])
    }

    fn reveal(&self, item: &Path) -> Result<()> {
        self.log("reveal", &[item.into()])
    }

    fn copy_files(&self, items: &[PathBuf]) -> Result<()> {
        self.log("copy", items)
    }

    fn drag(&self, drag: &Arc<Drag>) -> Ending {
        drag_out::receive(self, drag)
    }

    fn notify(&self, title: &str, _: &str) {
        self.log("notify", &[title.into()]).unwrap();
    }

    fn set_explorer_menu(&self, _: bool) -> Result<()> {
        self.log("explorer", &[])
    }

    fn is_dark(&self) -> Option<bool> {
        *lock(&self.is_dark)
    }
}

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> std::result::Result<Vec<u8>, String> {
        Err("only the path is used".into())
    }
}

struct Window {
    harness: Harness<'static, Option<App>>,
    desktop: Arc<FakeDesktop>,
    home: Arc<tempfile::TempDir>,
}

impl Window {
    fn new() -> Self {
        Self::start(Arc::new(tempfile::tempdir().unwrap()), &[], Intent::AsIfDropped, Drops::Supported)
    }

    fn start(home: Arc<tempfile::TempDir>, paths: &[&str], intent: Intent, drops: Drops) -> Self {
        let desktop = Arc::<FakeDesktop>::default();
        let settings_file = home.path().join("config/settings.json");
        let temp_folder = home.path().join("temp");
        std::fs::create_dir_all(&temp_folder).unwrap();
        let settings = Settings::load(&settings_file);
        let paths = paths.iter().map(|path| home.path().join("files").join(path)).collect();
        let environment = Environment {
            desktop: desktop.clone(),
            settings_file: Some(settings_file),
            temp_folder,
            drops,
            long_job: Duration::ZERO,
        };
        let mut parts = Some((environment, settings, paths));
        let frame = move |ui: &mut egui::Ui, app: &mut Option<App>| {
            if let Some((environment, settings, paths)) = parts.take() {
                *app = Some(App::new(ui.ctx(), environment, settings, paths, intent));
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

    fn restart(self) -> Self {
        let home = self.home.clone();
        drop(self);
        Self::start(home, &[], Intent::AsIfDropped, Drops::Supported)
    }

    fn app(&mut self) -> &mut App {
        self.harness.state_mut().as_mut().unwrap()
    }

    fn path(&self, name: &str) -> PathBuf {
        self.home.path().canonicalize().unwrap().join("files").join(name)
    }

    fn write(&mut self, name: &str, content: impl AsRef<[u8]>) -> &mut Self {
        write_file(&self.path(name), content);
        self
    }

    fn files(&self, folder: &str) -> Vec<String> {
        files_in(&self.path(folder)).into_keys().collect()
    }

    /// A zip made by another writer.
    fn write_zip(&mut self, name: &str, files: &[(&str, &[u8])]) -> &mut Self {
        self.write(name, zip_of(files, None))
    }

    #[track_caller]
    fn until(&mut self, is_reached: impl Fn(&mut Self) -> bool) -> &mut Self {
        let started = Instant::now();
        let mut calm = 0;
        while calm < 3 {
            self.harness.step();
            calm = if is_reached(self) { calm + 1 } else { 0 };
            assert!(started.elapsed() < Duration::from_secs(60), "stuck at {:#?}", self.texts());
            std::thread::sleep(Duration::from_millis(if calm == 0 { 5 } else { 0 }));
        }
        self
    }

    #[track_caller]
    fn settle(&mut self) -> &mut Self {
        self.until(|window| !window.app().is_working())
    }

    /// At a place that the window is not told.
    fn let_go(&mut self, names: &[&str]) -> &mut Self {
        self.harness.input_mut().events.push(egui::Event::PointerGone);
        self.let_go_here(names)
    }

    fn let_go_here(&mut self, names: &[&str]) -> &mut Self {
        let dropped = names.iter().map(|name| Arc::new(Dropped(self.path(name))) as _).collect();
        self.harness.input_mut().dropped_files = dropped;
        self.harness.input_mut().hovered_files = Vec::new();
        self
    }

    fn drop(&mut self, names: &[&str]) -> &mut Self {
        self.let_go(names).settle()
    }

    fn hover(&mut self, names: &[&str]) -> &mut Self {
        self.harness.input_mut().hovered_files =
            names.iter().map(|name| egui::HoveredFile { path: Some(self.path(name)), mime: String::new() }).collect();
        self.until(|window| window.shows("Drop to ") || window.shows("Add to "))
    }

    fn point_at(&mut self, place: egui::Pos2) -> &mut Self {
        self.send(egui::Event::PointerMoved(place))
    }

    #[track_caller]
    fn drop_on(&mut self, row: &str, names: &[&str]) -> &mut Self {
        let place = self.row(row).rect().center();
        self.point_at(place).let_go_here(names).settle()
    }

    fn button(&mut self, pos: egui::Pos2, pressed: bool) -> &mut Self {
        let button = egui::PointerButton::Primary;
        self.send(egui::Event::PointerButton { pos, button, pressed, modifiers: Modifiers::NONE })
    }

    /// Takes a row to `place`, and keeps the button down.
    #[track_caller]
    fn carry(&mut self, row: &str, place: egui::Pos2) -> &mut Self {
        let start = self.row(row).rect().center();
        self.point_at(start).button(start, true).point_at(start + egui::vec2(20.0, 0.0)).point_at(place)
    }

    #[track_caller]
    fn drag(&mut self, row: &str, onto: &str) -> &mut Self {
        let place = self.find(onto).rect().center();
        self.carry(row, place).button(place, false)
    }

    fn ask_to_close(&mut self) -> &mut Self {
        let viewport = self.harness.input_mut().viewports.entry(egui::ViewportId::ROOT).or_default();
        viewport.events.push(egui::ViewportEvent::Close);
        self
    }

    fn is_chosen(&self, label: &str) -> bool {
        let node = self.find(label).accesskit_node();
        node.toggled() == Some(egui::accesskit::Toggled::True) || node.is_selected() == Some(true)
    }

    fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    /// What another reader finds in a zip: `name=content` for a short file, or else the name.
    fn zip_holds(&self, name: &str) -> Vec<String> {
        let mut archive = zip::ZipArchive::new(std::fs::File::open(self.path(name)).unwrap()).unwrap();
        let mut found = Vec::new();
        for index in 0..archive.len() {
            let mut file = archive.by_index(index).unwrap();
            let mut content = Vec::new();
            std::io::Read::read_to_end(&mut file, &mut content).unwrap();
            let name = file.name().unwrap().into_owned();
            let is_short = (1..20).contains(&content.len());
            found.push(if is_short { format!("{name}={}", String::from_utf8_lossy(&content)) } else { name });
        }
        found.sort();
        found
    }

    fn will_pick(&mut self, names: &[&str]) -> &mut Self {
        *lock(&self.desktop.answer) = Some(names.iter().map(|name| self.path(name)).collect());
        self
    }

    /// The control of this name. Of several, it is the one drawn last, which is on top.
    #[track_caller]
    fn find<'a>(&'a self, label: &'a str) -> Node<'a> {
        self.harness
            .query_all_by_label(label)
            .last()
            .unwrap_or_else(|| panic!("no “{label}” among {:#?}", self.texts()))
    }

    #[track_caller]
    fn click(&mut self, label: &str) -> &mut Self {
        self.click_with(Modifiers::NONE, label)
    }

    #[track_caller]
    fn click_with(&mut self, modifiers: Modifiers, label: &str) -> &mut Self {
        self.find(label).click_modifiers(modifiers);
        self.settle()
    }

    #[track_caller]
    fn menu(&mut self, row: &str, item: &str) -> &mut Self {
        self.row(row).click_secondary();
        self.settle().click(item)
    }

    fn press(&mut self, modifiers: Modifiers, key: Key) -> &mut Self {
        self.harness.key_press_modifiers(modifiers, key);
        self.settle()
    }

    fn keys(&mut self, keys: &[Key]) -> &mut Self {
        keys.iter().fold(self, |window, key| window.press(Modifiers::NONE, *key))
    }

    fn ctrl(&mut self, key: Key) -> &mut Self {
        self.press(Modifiers::COMMAND, key)
    }

    fn send(&mut self, event: egui::Event) -> &mut Self {
        self.harness.event(event);
        self.settle()
    }

    /// Replaces what a field holds.
    #[track_caller]
    fn fill(&mut self, field: &str, text: &str) -> &mut Self {
        self.find(field).focus();
        self.settle().ctrl(Key::A).send(egui::Event::Text(text.into()))
    }

    fn texts(&self) -> Vec<String> {
        let nodes = self.harness.root().children_recursive().map(|node| node.accesskit_node());
        nodes
            .filter(|node| node.role() != Role::TextRun)
            .flat_map(|node| [node.label(), node.value()])
            .flatten()
            .collect()
    }

    fn shows(&self, words: &str) -> bool {
        self.texts().iter().any(|text| text.contains(words))
    }

    #[track_caller]
    fn sees(&mut self, words: &str) -> &mut Self {
        assert!(self.shows(words), "no “{words}” among {:#?}", self.texts());
        self
    }

    fn rows(&self) -> Vec<String> {
        self.harness.query_all_by_role(Role::TreeItem).filter_map(|row| row.accesskit_node().label()).collect()
    }

    #[track_caller]
    fn row<'a>(&'a self, name: &'a str) -> Node<'a> {
        self.harness.get_by_role_and_label(Role::TreeItem, name)
    }

    #[track_caller]
    fn select(&mut self, name: &str) -> &mut Self {
        self.row(name).click();
        self.settle()
    }

    /// A row's or a level's figures, as a screen reader gives them.
    #[track_caller]
    fn figures(&self, name: &str) -> String {
        self.harness.query_all_by_label(name).find_map(|node| node.accesskit_node().description()).unwrap()
    }

    fn calls(&self, what: &str) -> Vec<PathBuf> {
        lock(&self.desktop.calls).iter().filter(|call| call.0 == what).flat_map(|call| call.1.clone()).collect()
    }
}

fn zip_of(files: &[(&str, &[u8])], password: Option<&str>) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    let options = zip::write::SimpleFileOptions::default();
    for (name, content) in files {
        writer
            .start_file(
                *name,
                password.map_or(options, |password| options.with_aes_encryption(zip::AesMode::Aes256, password)),
            )
            .unwrap();
        std::io::Write::write_all(&mut writer, content).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

/// A draft of the folder `trip`.
fn with_draft() -> Window {
    let mut window = Window::new();
    window
        .write("trip/words.jpg", prose(1, 600_000))
        .write("trip/noise.txt", noise(2, 300_000))
        .write("trip/sub/deep.txt", prose(3, 9000))
        .write("trip/todo", "milk");
    window.drop(&["trip"]);
    window
}

//! What a person does with the pointer and the keyboard. Most wait until the window is at rest again.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::{Key, Modifiers};

use super::Window;

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        Err("only the path is used".into())
    }
}

impl Window {
    /// At a place that the window is not told.
    pub fn let_go(&mut self, names: &[&str]) -> &mut Self {
        self.harness.input_mut().events.push(egui::Event::PointerGone);
        self.let_go_here(names)
    }

    pub fn let_go_here(&mut self, names: &[&str]) -> &mut Self {
        let dropped = names.iter().map(|name| Arc::new(Dropped(self.path(name))) as _).collect();
        self.harness.input_mut().dropped_files = dropped;
        self.harness.input_mut().hovered_files = Vec::new();
        self
    }

    pub fn drop(&mut self, names: &[&str]) -> &mut Self {
        self.let_go(names).settle()
    }

    pub fn hover(&mut self, names: &[&str]) -> &mut Self {
        self.harness.input_mut().hovered_files =
            names.iter().map(|name| egui::HoveredFile { path: Some(self.path(name)), mime: String::new() }).collect();
        self.until(|window| window.shows("Drop to ") || window.shows("Add to "))
    }

    pub fn point_at(&mut self, place: egui::Pos2) -> &mut Self {
        self.send(egui::Event::PointerMoved(place))
    }

    #[track_caller]
    pub fn drop_on(&mut self, row: &str, names: &[&str]) -> &mut Self {
        let place = self.row(row).rect().center();
        self.point_at(place).let_go_here(names).settle()
    }

    pub fn button(&mut self, pos: egui::Pos2, pressed: bool) -> &mut Self {
        let button = egui::PointerButton::Primary;
        self.send(egui::Event::PointerButton { pos, button, pressed, modifiers: Modifiers::NONE })
    }

    /// Takes a row to `place`, and keeps the button down.
    #[track_caller]
    pub fn carry(&mut self, row: &str, place: egui::Pos2) -> &mut Self {
        let start = self.row(row).rect().center();
        self.point_at(start).button(start, true).point_at(start + egui::vec2(20.0, 0.0)).point_at(place)
    }

    #[track_caller]
    pub fn drag(&mut self, row: &str, onto: &str) -> &mut Self {
        let place = self.find(onto).rect().center();
        self.carry(row, place).button(place, false)
    }

    pub fn ask_to_close(&mut self) -> &mut Self {
        let viewport = self.harness.input_mut().viewports.entry(egui::ViewportId::ROOT).or_default();
        viewport.events.push(egui::ViewportEvent::Close);
        self
    }

    #[track_caller]
    pub fn click(&mut self, label: &str) -> &mut Self {
        self.click_with(Modifiers::NONE, label)
    }

    #[track_caller]
    pub fn click_with(&mut self, modifiers: Modifiers, label: &str) -> &mut Self {
        self.find(label).click_modifiers(modifiers);
        self.settle()
    }

    #[track_caller]
    pub fn menu(&mut self, row: &str, item: &str) -> &mut Self {
        self.row(row).click_secondary();
        self.settle().click(item)
    }

    pub fn press(&mut self, modifiers: Modifiers, key: Key) -> &mut Self {
        self.harness.key_press_modifiers(modifiers, key);
        self.settle()
    }

    pub fn keys(&mut self, keys: &[Key]) -> &mut Self {
        keys.iter().fold(self, |window, key| window.press(Modifiers::NONE, *key))
    }

    pub fn ctrl(&mut self, key: Key) -> &mut Self {
        self.press(Modifiers::COMMAND, key)
    }

    pub fn send(&mut self, event: egui::Event) -> &mut Self {
        self.harness.event(event);
        self.settle()
    }

    /// Replaces what a field holds.
    #[track_caller]
    pub fn fill(&mut self, field: &str, text: &str) -> &mut Self {
        self.find(field).focus();
        self.settle().ctrl(Key::A).send(egui::Event::Text(text.into()))
    }

    #[track_caller]
    pub fn select(&mut self, name: &str) -> &mut Self {
        self.row(name).click();
        self.settle()
    }
}

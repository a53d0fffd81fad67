//! Windows and macOS, where the libraries do most of it.

use std::path::PathBuf;
use std::sync::{Arc, Mutex};

pub fn choose_display(_: &mut eframe::NativeOptions) -> super::Drops {
    super::Drops::Supported
}

/// winit follows the system's style here.
pub fn watch_dark_style(_: &egui::Context, _: Arc<Mutex<Option<bool>>>) {}

/// There may be no console to print on.
pub fn report_failure(text: &str) {
    eprintln!("packhorse: {text}");
    rfd::MessageDialog::new().set_title("Packhorse").set_description(text).show();
}

pub struct Clipboard(arboard::Clipboard);

impl Clipboard {
    pub fn open() -> Option<Self> {
        arboard::Clipboard::new().ok().map(Self)
    }

    pub fn set_files(&mut self, items: &[PathBuf]) -> Option<()> {
        self.0.set().file_list(items).ok()
    }
}

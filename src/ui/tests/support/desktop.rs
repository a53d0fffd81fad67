//! A stand-in for the desktop, which answers as it is told to and notes what it is asked.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use super::Window;
use crate::model::error::Result;
use crate::runtime::progress::lock;
use crate::ui::desktop::drag::{Drag, Ending, Readiness};
use crate::ui::desktop::{Desktop, PickKind};

#[derive(Default)]
pub struct FakeDesktop {
    /// What the file dialog answers. `None` is a desktop that has none.
    answer: Mutex<Option<Vec<PathBuf>>>,
    /// What was asked of it, and the files concerned.
    calls: Mutex<Vec<(String, Vec<PathBuf>)>>,
    pub is_dark: Mutex<Option<bool>>,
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
        // The receiver takes whatever it is given as soon as it may.
        loop {
            match drag.readiness() {
                Readiness::Pending => std::thread::sleep(Duration::from_millis(1)),
                Readiness::Never => return Ending::Abandoned,
                Readiness::Ready(paths) => {
                    self.log("drag", &paths).unwrap();
                    return Ending::Delivered;
                }
            }
        }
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

impl Window {
    pub fn will_pick(&mut self, names: &[&str]) -> &mut Self {
        *lock(&self.desktop.answer) = Some(names.iter().map(|name| self.path(name)).collect());
        self
    }

    pub fn calls(&self, what: &str) -> Vec<PathBuf> {
        lock(&self.desktop.calls).iter().filter(|call| call.0 == what).flat_map(|call| call.1.clone()).collect()
    }
}

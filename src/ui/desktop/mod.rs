//! What the window asks of the desktop around it. Every call may block, so none is made in a frame.

pub mod drag;
pub mod gather;
pub mod instance;
pub mod system;

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use crate::format::Format;
use crate::model::error::{Cause, Error, Result};
use crate::runtime::progress::lock;
use crate::text::say;
use crate::ui::desktop::drag::{Drag, Ending};
use crate::ui::desktop::system::{Clipboard, SystemDrag};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PickKind {
    Files,
    Archives,
    Folder,
    /// With the name to suggest.
    NewFile(String),
}

/// The seam at which tests answer in place of the user.
pub trait Desktop: Send + Sync {
    /// Empty if the user cancels. `None` if the system has no file dialog.
    fn pick(&self, title: &str, wanted: PickKind, start: Option<&Path>) -> Option<Vec<PathBuf>>;
    fn launch(&self, file: &Path) -> Result<()>;
    fn reveal(&self, item: &Path) -> Result<()>;
    fn copy_files(&self, items: &[PathBuf]) -> Result<()>;
    /// Takes over a drag whose button is down, and returns when it has ended.
    fn drag(&self, drag: &Arc<Drag>) -> Ending;
    fn notify(&self, title: &str, text: &str);
    fn set_explorer_menu(&self, is_wanted: bool) -> Result<()>;
    /// Whether the system prefers a dark style, where winit cannot tell. This one does not block.
    fn is_dark(&self) -> Option<bool>;
}

pub struct System {
    is_dark: Arc<Mutex<Option<bool>>>,
    clipboard: Mutex<Option<Clipboard>>,
    system_drag: SystemDrag,
}

impl System {
    pub fn new(ctx: &egui::Context, system_drag: SystemDrag) -> Self {
        let is_dark = Arc::default();
        crate::ui::desktop::system::watch_dark_style(ctx, Arc::clone(&is_dark));
        Self { is_dark, clipboard: Mutex::default(), system_drag }
    }
}

/// Opens a file through which several starts of the program meet, and makes it if there is none.
#[expect(clippy::suspicious_open_options, reason = "what another start has written must stay")]
fn open_shared(path: &Path) -> std::io::Result<std::fs::File> {
    std::fs::File::options().read(true).write(true).create(true).open(path)
}

/// On Linux, rfd needs a desktop portal or zenity, and reports their absence as a cancel.
fn dialog_is_missing(answered_in: Duration) -> bool {
    let is_in = |list: &str, default: &str, file: &str| {
        std::env::split_paths(&std::env::var_os(list).unwrap_or(default.into()))
            .any(|folder| folder.join(file).exists())
    };
    let has_portal =
        is_in("XDG_DATA_DIRS", "/usr/local/share:/usr/share", "dbus-1/services/org.freedesktop.portal.Desktop.service");
    let is_too_quick = answered_in < Duration::from_millis(250);
    let has_tool = has_portal || Path::new("/.flatpak-info").exists() || is_in("PATH", "", "zenity");
    cfg!(all(unix, not(target_os = "macos"))) && (is_too_quick || !has_tool)
}

impl Desktop for System {
    fn pick(&self, title: &str, wanted: PickKind, start: Option<&Path>) -> Option<Vec<PathBuf>> {
        let mut dialog = rfd::FileDialog::new().set_title(title);
        let asked = Instant::now();
        if let Some(start) = start {
            dialog = dialog.set_directory(start);
        }
        let picked = match wanted {
            PickKind::Files => dialog.pick_files(),
            PickKind::Folder => dialog.pick_folder().map(|folder| vec![folder]),
            PickKind::NewFile(name) => dialog.set_file_name(name).save_file().map(|file| vec![file]),
            PickKind::Archives => {
                let known = Format::all()
                    .flat_map(Format::extensions)
                    .filter(|extension| !extension.contains('.'))
                    .chain(&["001"]);
                let extensions: Vec<_> =
                    known.flat_map(|extension| [extension.to_string(), extension.to_uppercase()]).collect();
                // A macOS dialog has no choice of filters, and any file may turn out to be an archive.
                if !cfg!(target_os = "macos") {
                    dialog = dialog
                        .add_filter(say!("pick-filter-archives"), &extensions)
                        .add_filter(say!("pick-filter-all"), &["*"]);
                }
                dialog.pick_files()
            }
        };
        if picked.is_none() && dialog_is_missing(asked.elapsed()) {
            return None;
        }
        Some(picked.unwrap_or_default())
    }

    fn launch(&self, file: &Path) -> Result<()> {
        opener::open(file).map_err(|_| Error::from(Cause::NoApp).about(file))
    }

    fn reveal(&self, item: &Path) -> Result<()> {
        let shown = opener::reveal(item).or_else(|_| opener::open(crate::disk::parent(item)));
        shown.map_err(|_| Error::from(Cause::NoFileManager).about(item))
    }

    fn copy_files(&self, items: &[PathBuf]) -> Result<()> {
        let mut slot = lock(&self.clipboard);
        if slot.is_none() {
            *slot = Clipboard::open();
        }
        let clipboard = slot.as_mut().ok_or(Cause::NoClipboard)?;
        clipboard.set_files(items).ok_or_else(|| Cause::NoClipboard.into())
    }

    fn drag(&self, drag: &Arc<Drag>) -> Ending {
        self.system_drag.carry(drag)
    }

    fn set_explorer_menu(&self, is_wanted: bool) -> Result<()> {
        crate::ui::desktop::system::set_explorer_menu(is_wanted)
            .map_err(|error| Error::write(error).about(say!("explorer-menu")))
    }

    fn is_dark(&self) -> Option<bool> {
        *lock(&self.is_dark)
    }

    fn notify(&self, title: &str, text: &str) {
        // Notification servers read markup in the text.
        let text = text.replace('&', "&amp;").replace('<', "&lt;");
        let _ =
            notify_rust::Notification::new().appname("Packhorse").icon("packhorse").summary(title).body(&text).show();
    }
}

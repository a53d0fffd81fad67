//! The parts of the window that differ between systems.

#[cfg(windows)]
mod explorer;
#[cfg(all(unix, not(target_os = "macos")))]
mod freedesktop;
#[cfg(any(windows, target_os = "macos"))]
mod native;
#[cfg(any(windows, target_os = "macos"))]
mod native_drag;
#[cfg(all(unix, not(target_os = "macos")))]
mod xdnd;

#[cfg(windows)]
pub use explorer::{has_explorer_menu, set_explorer_menu, set_open_with};
#[cfg(all(unix, not(target_os = "macos")))]
pub use freedesktop::*;
#[cfg(any(windows, target_os = "macos"))]
pub use native::*;
#[cfg(any(windows, target_os = "macos"))]
pub use native_drag::SystemDrag;
#[cfg(all(unix, not(target_os = "macos")))]
pub use xdnd::SystemDrag;

pub const HAS_EXPLORER_MENU: bool = cfg!(windows);

/// The keys that remove a file in the system's own file manager.
pub const REMOVE_KEYS: egui::KeyboardShortcut = if cfg!(target_os = "macos") {
    egui::KeyboardShortcut::new(egui::Modifiers::COMMAND, egui::Key::Backspace)
} else {
    egui::KeyboardShortcut::new(egui::Modifiers::NONE, egui::Key::Delete)
};

/// Whether files that are dropped on the window reach it. On Wayland they do not.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Drops {
    Supported,
    #[cfg_attr(any(windows, target_os = "macos"), allow(dead_code, reason = "only Wayland has none"))]
    Unsupported,
}

/// Takes what follows `file://`. On Windows, a slash stands before the drive there.
pub fn path_in_file_address(address: &str) -> &str {
    if cfg!(windows) { address.strip_prefix('/').unwrap_or(address) } else { address }
}

#[cfg(not(windows))]
pub fn set_explorer_menu(_: bool) -> std::io::Result<()> {
    Err(std::io::ErrorKind::Unsupported.into())
}

#[cfg(not(windows))]
pub use set_explorer_menu as set_open_with;

/// `None` where there is no Explorer.
#[cfg(not(windows))]
pub fn has_explorer_menu() -> Option<bool> {
    None
}

pub fn connect_to_keyring() -> Option<crate::ui::keyring::Connection> {
    #[cfg(all(unix, not(target_os = "macos")))]
    return Some((zbus_secret_service_keyring_store::Store::new().ok()?, &["service"]));
    #[cfg(target_os = "macos")]
    return Some((apple_native_keyring_store::keychain::Store::new().ok()?, &["service"]));
    #[cfg(windows)]
    return Some((windows_native_keyring_store::Store::new().ok()?, &["pattern"]));
}

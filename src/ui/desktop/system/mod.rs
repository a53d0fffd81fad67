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
pub use explorer::set_explorer_menu;
#[cfg(all(unix, not(target_os = "macos")))]
pub use freedesktop::*;
#[cfg(any(windows, target_os = "macos"))]
pub use native::*;
#[cfg(any(windows, target_os = "macos"))]
pub use native_drag::Carrier;
#[cfg(all(unix, not(target_os = "macos")))]
pub use xdnd::Carrier;

#[cfg(not(windows))]
pub fn set_explorer_menu(_: bool) -> std::io::Result<()> {
    Err(std::io::ErrorKind::Unsupported.into())
}

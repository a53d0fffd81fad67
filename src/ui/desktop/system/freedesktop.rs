//! Linux and its relatives: X11, Wayland and the desktop portal.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use clipboard_rs::{Clipboard as _, ClipboardContent, ClipboardContext};

use crate::runtime::progress::lock;

pub(super) fn is_wayland_session() -> bool {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    is_set("WAYLAND_DISPLAY") || is_set("WAYLAND_SOCKET")
}

/// Prefers X11, since winit delivers no dropped files on Wayland.
pub fn choose_display(options: &mut eframe::NativeOptions) -> super::Drops {
    use winit::platform::x11::EventLoopBuilderExtX11;
    // `DISPLAY` is often left set where no XWayland runs.
    let has_x11 = !is_wayland_session() || x11rb::connect(None).is_ok();
    if !has_x11 {
        return super::Drops::Unsupported;
    }
    options.event_loop_builder = Some(Box::new(|builder| {
        builder.with_x11();
    }));
    super::Drops::Supported
}

/// winit learns nothing of the dark style on X11, so the desktop portal is asked and listened to.
pub fn watch_dark_style(ctx: &egui::Context, is_dark: Arc<Mutex<Option<bool>>>) {
    use zbus::zvariant::{OwnedValue, Value};
    const SETTING: (&str, &str) = ("org.freedesktop.appearance", "color-scheme");
    fn means_dark(value: &Value) -> bool {
        if let Value::Value(inner) = value { means_dark(inner) } else { *value == Value::U32(1) }
    }
    let ctx = ctx.clone();
    std::thread::spawn(move || -> zbus::Result<()> {
        let set = |dark| {
            *lock(&is_dark) = Some(dark);
            ctx.request_repaint();
        };
        if std::env::var("GTK_THEME").is_ok_and(|theme| theme.to_lowercase().ends_with("dark")) {
            set(true);
            return Ok(());
        }
        let bus = zbus::blocking::Connection::session()?;
        let portal = zbus::blocking::Proxy::new(
            &bus,
            "org.freedesktop.portal.Desktop",
            "/org/freedesktop/portal/desktop",
            "org.freedesktop.portal.Settings",
        )?;
        let changes = portal.receive_signal_with_args("SettingChanged", &[(0, SETTING.0), (1, SETTING.1)])?;
        set(means_dark(&portal.call::<_, _, OwnedValue>("Read", &SETTING)?.into()));
        for change in changes {
            set(means_dark(&change.body().deserialize::<(String, String, OwnedValue)>()?.2));
        }
        Ok(())
    });
}

pub fn report_failure(text: &str) {
    eprintln!("packhorse: {text}");
}

/// Its content lives only as long as the process.
pub struct Clipboard(ClipboardContext);

impl Clipboard {
    pub fn open() -> Option<Self> {
        ClipboardContext::new().ok().map(Self)
    }

    pub fn set_files(&mut self, items: &[PathBuf]) -> Option<()> {
        let forms = clipboard_forms(items).map(|(form, text)| ClipboardContent::Other(form.into(), text.into()));
        self.0.set(forms.into()).ok()
    }
}

fn address(item: &Path) -> String {
    const RESERVED: &percent_encoding::AsciiSet = &percent_encoding::NON_ALPHANUMERIC.remove(b'/').remove(b'.');
    format!("file://{}", percent_encoding::percent_encode(item.as_os_str().as_encoded_bytes(), RESERVED))
}

/// As `text/uri-list` (RFC 2483, section 5).
pub(super) fn uri_list(items: &[PathBuf]) -> String {
    items.iter().map(|item| address(item) + "\r\n").collect()
}

/// Dolphin and Nautilus take the standard list. Nemo and others take only GNOME's older form, and Caja its own.
fn clipboard_forms(items: &[PathBuf]) -> [(&'static str, String); 4] {
    let addresses: Vec<_> = items.iter().map(|item| address(item)).collect();
    let copied = format!("copy\n{}", addresses.join("\n"));
    [
        ("text/uri-list", uri_list(items)),
        ("x-special/gnome-copied-files", copied.clone()),
        ("x-special/mate-copied-files", copied),
        ("UTF8_STRING", items.iter().map(|item| crate::text::path(item)).collect::<Vec<_>>().join("\n")),
    ]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn copied_files_are_offered_as_every_file_manager_wants_them() {
        let forms = std::collections::HashMap::from(clipboard_forms(&["/t/a b#.txt".into(), "/t/é\n".into()]));
        assert_eq!(forms["text/uri-list"], "file:///t/a%20b%23.txt\r\nfile:///t/%C3%A9%0A\r\n");
        assert_eq!(forms["x-special/gnome-copied-files"], "copy\nfile:///t/a%20b%23.txt\nfile:///t/%C3%A9%0A");
    }
}

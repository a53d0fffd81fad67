//! The parts of the window that differ between systems.

pub use imp::*;

#[cfg(all(unix, not(target_os = "macos")))]
mod imp {
    use std::sync::{Arc, Mutex};

    use crate::progress::lock;

    /// Prefers X11, since winit delivers no dropped files on Wayland. Returns whether drops will arrive.
    pub fn choose_display(options: &mut eframe::NativeOptions) -> bool {
        use winit::platform::x11::EventLoopBuilderExtX11;
        let has_wayland = ["WAYLAND_DISPLAY", "WAYLAND_SOCKET"]
            .iter()
            .any(|name| std::env::var_os(name).is_some_and(|value| !value.is_empty()));
        // `DISPLAY` is often left set where no XWayland runs.
        let has_x11 = !has_wayland || x11rb::connect(None).is_ok();
        if has_x11 {
            options.event_loop_builder = Some(Box::new(|builder| {
                builder.with_x11();
            }));
        }
        has_x11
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
}

#[cfg(not(all(unix, not(target_os = "macos"))))]
mod imp {
    use std::sync::{Arc, Mutex};

    pub fn choose_display(_: &mut eframe::NativeOptions) -> bool {
        true
    }

    /// winit follows the system's style here.
    pub fn watch_dark_style(_: &egui::Context, _: Arc<Mutex<Option<bool>>>) {}

    /// There may be no console to print on.
    pub fn report_failure(text: &str) {
        eprintln!("packhorse: {text}");
        rfd::MessageDialog::new().set_title("Packhorse").set_description(text).show();
    }
}

/// Adds or removes the two entries of Explorer's menu, for the current user.
#[cfg(windows)]
pub fn set_explorer_menu(is_wanted: bool) -> std::io::Result<()> {
    use windows_registry::CURRENT_USER;
    let program = std::env::current_exe()?.display().to_string();
    let compress = ["*".to_owned(), "Directory".to_owned()]
        .map(|class| (class, "Packhorse.Compress", "Compress with Packhorse", "--compress"));
    let extensions = crate::format::Format::all()
        .flat_map(crate::format::Format::extensions)
        .filter(|extension| !extension.contains('.'));
    let extract = extensions.chain(&["001"]).map(|extension| {
        (format!(r"SystemFileAssociations\.{extension}"), "Packhorse.Extract", "Extract here", "--extract-here")
    });
    for (class, verb, label, flag) in compress.into_iter().chain(extract) {
        let path = format!(r"Software\Classes\{class}\shell\{verb}");
        if is_wanted {
            let key = CURRENT_USER.create(&path)?;
            key.set_string("", label)?;
            key.set_string("Icon", &program)?;
            // Explorer starts a program once for each selected item, and `--gather` joins them.
            key.set_string("MultiSelectModel", "Player")?;
            key.create("command")?.set_string("", format!(r#""{program}" {flag} --gather "%1""#))?;
        } else if CURRENT_USER.open(&path).is_ok() {
            CURRENT_USER.remove_tree(&path)?;
        }
    }
    Ok(())
}

#[cfg(not(windows))]
pub fn set_explorer_menu(_: bool) -> std::io::Result<()> {
    Err(std::io::ErrorKind::Unsupported.into())
}

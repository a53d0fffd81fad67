//! Packhorse's place in Windows Explorer, for the current user: two entries in its menu, and one under "Open with".

use std::io;

use windows_registry::CURRENT_USER;

use crate::format::Format;
use crate::text::say;

const CLASSES: &str = r"Software\Classes";
const COMPRESS: &str = "Packhorse.Compress";
const EXTRACT: &str = "Packhorse.Extract";
/// The kind of file that "Open with" offers Packhorse for. It is never made an extension's default.
const PROG_ID: &str = "Packhorse.Archive";

/// Explorer goes by the last extension alone.
fn extensions() -> impl Iterator<Item = &'static str> {
    Format::all().flat_map(Format::extensions).copied().filter(|extension| !extension.contains('.')).chain(["001"])
}

fn program() -> io::Result<String> {
    Ok(std::env::current_exe()?.display().to_string())
}

/// Removes a key below `CLASSES` if it holds nothing, and so on upwards.
fn remove_if_empty(mut path: &str) -> io::Result<()> {
    while path != CLASSES
        && let Some((parent, _)) = path.rsplit_once('\\')
    {
        if let Ok(key) = CURRENT_USER.open(path) {
            if key.keys()?.next().is_some() || key.values()?.next().is_some() {
                break;
            }
            CURRENT_USER.remove_tree(path)?;
        }
        path = parent;
    }
    Ok(())
}

fn remove(path: &str) -> io::Result<()> {
    if CURRENT_USER.open(path).is_ok() {
        CURRENT_USER.remove_tree(path)?;
    }
    remove_if_empty(path)
}

/// The installer adds the entries too, so the registry is asked and not the settings.
pub fn has_explorer_menu() -> Option<bool> {
    Some(CURRENT_USER.open(format!(r"{CLASSES}\*\shell\{COMPRESS}")).is_ok())
}

pub fn set_explorer_menu(is_wanted: bool) -> io::Result<()> {
    let program = program()?;
    let compress = ["*", "Directory"].map(|class| (class.to_owned(), COMPRESS, say!("desktop-compress"), "--compress"));
    let extract = extensions().map(|extension| {
        (format!(r"SystemFileAssociations\.{extension}"), EXTRACT, say!("desktop-extract"), "--extract-here")
    });
    for (class, verb, label, flag) in compress.into_iter().chain(extract) {
        let path = format!(r"{CLASSES}\{class}\shell\{verb}");
        if is_wanted {
            let key = CURRENT_USER.create(&path)?;
            key.set_string("", &label)?;
            key.set_string("Icon", &program)?;
            // Explorer starts a program once for each selected item, and `--gather` joins them.
            key.set_string("MultiSelectModel", "Player")?;
            key.create("command")?.set_string("", format!(r#""{program}" {flag} --gather "%1""#))?;
        } else {
            remove(&path)?;
        }
    }
    Ok(())
}

pub fn set_open_with(is_wanted: bool) -> io::Result<()> {
    let program = program()?;
    let kind = format!(r"{CLASSES}\{PROG_ID}");
    if is_wanted {
        let key = CURRENT_USER.create(&kind)?;
        key.set_string("", say!("desktop-archive"))?;
        key.create("DefaultIcon")?.set_string("", format!("{program},0"))?;
        let open = key.create(r"shell\open")?;
        open.set_string("FriendlyAppName", "Packhorse")?;
        open.create("command")?.set_string("", format!(r#""{program}" --gather "%1""#))?;
    } else {
        remove(&kind)?;
    }
    for extension in extensions() {
        let path = format!(r"{CLASSES}\.{extension}\OpenWithProgids");
        if is_wanted {
            CURRENT_USER.create(&path)?.set_string(PROG_ID, "")?;
        } else if CURRENT_USER.open(&path).is_ok_and(|key| key.get_type(PROG_ID).is_ok()) {
            CURRENT_USER.create(&path)?.remove_value(PROG_ID)?;
            remove_if_empty(&path)?;
        }
    }
    Ok(())
}

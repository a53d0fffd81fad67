//! The entries in the menu of Windows Explorer.

use windows_registry::CURRENT_USER;

use crate::format::Format;
use crate::text::say;

/// Adds or removes the two entries of Explorer's menu, for the current user.
pub fn set_explorer_menu(is_wanted: bool) -> std::io::Result<()> {
    let program = std::env::current_exe()?.display().to_string();
    let compress = ["*".to_owned(), "Directory".to_owned()]
        .map(|class| (class, "Packhorse.Compress", say!("explorer-compress"), "--compress"));
    let extensions = Format::all().flat_map(Format::extensions).filter(|extension| !extension.contains('.'));
    let extract = extensions.chain(&["001"]).map(|extension| {
        (
            format!(r"SystemFileAssociations\.{extension}"),
            "Packhorse.Extract",
            say!("explorer-extract"),
            "--extract-here",
        )
    });
    for (class, verb, label, flag) in compress.into_iter().chain(extract) {
        let path = format!(r"Software\Classes\{class}\shell\{verb}");
        if is_wanted {
            let key = CURRENT_USER.create(&path)?;
            key.set_string("", &label)?;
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

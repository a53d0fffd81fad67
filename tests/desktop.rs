//! The real window on an X server of its own, and the files that give it a place on the desktop.

use crate::support::*;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

#[cfg(feature = "gui")]
mod window {
    use super::*;

    /// A sandbox with a tree in it, if all that the scripts need is installed.
    fn desktop() -> Option<Sandbox> {
        if !have(&["xvfb-run", "xauth", "openbox", "xdotool", "zip", "unzip"]) {
            return None;
        }
        let sandbox = Sandbox::with_tree();
        let has_gtk =
            sandbox.try_shell("/usr/bin/python3 -c \"import gi; gi.require_version('Gtk', '3.0')\"").code == 0;
        (has_gtk || skip("python3-gi with GTK 3 is not installed")).then_some(sandbox)
    }

    /// Runs one of `tests/tools`. Two `xvfb-run -a` that start together would choose the same display.
    #[track_caller]
    fn play(sandbox: &Sandbox, script: &str, first_display: u32) {
        let server = format!("xvfb-run -n {first_display} -a -s '-screen 0 1400x900x24'");
        sandbox.shell(&format!("env -u WAYLAND_DISPLAY TMPDIR=\"$PWD\" {server} sh '{ROOT}/tests/tools/{script}'"));
    }

    #[test]
    fn a_real_drop_and_ctrl_enter_compress_and_extract() {
        let Some(sandbox) = desktop() else { return };
        play(&sandbox, "drop-and-press", 71);
        sandbox.shell("unzip -q tree.zip -d unzipped");
        sandbox.assert_same("unzipped/tree", "tree");
        sandbox.assert_same("tree (2)", "tree");
    }

    #[test]
    fn an_archive_and_its_entries_are_dragged_out_whole_also_when_encrypted() {
        if !may_take_long() {
            return;
        }
        let Some(sandbox) = desktop() else { return };
        sandbox.shell("zip -qry -P sesame locked.zip tree; cp locked.zip again.zip");
        play(&sandbox, "drag-out", 73);
        assert_eq!(sandbox.read("from-job-line/tree.zip"), sandbox.read("tree.zip"));
        sandbox.assert_same("from-archive/tree", "tree");
        sandbox.assert_same("from-locked/tree", "tree");
        sandbox.assert_same("from-again/tree", "tree");
    }

    #[test]
    fn a_second_start_goes_to_the_open_window_unless_that_is_hung_or_gone() {
        let Some(sandbox) = desktop() else { return };
        sandbox.shell(
            "mkdir elsewhere; for name in elsewhere/handed own hung killed; do
                echo $name > $name.txt; zip -qjm $name.zip $name.txt
            done",
        );
        play(&sandbox, "start-twice", 75);
        // A start that was served twice would have left a numbered copy.
        let mut extracted = sandbox.files(".");
        extracted.retain(|path| path.ends_with(".txt") && !path.starts_with("tree/"));
        assert_eq!(extracted, ["elsewhere/handed.txt", "hung.txt", "killed.txt", "own.txt"]);
    }
}

#[test]
fn the_desktop_entry_and_the_appstream_data_are_valid() {
    if !have(&["desktop-file-validate", "appstreamcli"]) {
        return;
    }
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.shell(&format!("desktop-file-validate '{ROOT}/assets/linux/packhorse.desktop'")).text(), "");
    sandbox.shell(&format!("appstreamcli validate --no-net '{ROOT}'/assets/linux/*.metainfo.xml"));
}

#[test]
fn the_desktop_entries_have_the_words_of_every_language() {
    if have(&["python3"]) {
        Sandbox::new().shell(&format!("python3 '{ROOT}/packaging/translate-entries' --check"));
    }
}

#[test]
fn the_manual_page_and_the_completions_cover_the_commands() {
    for what in ["man", "bash", "zsh", "fish"] {
        let text = Sandbox::new().ok(&format!("--generate {what}")).text();
        assert!(["estimate", "conflict", "tar.zst"].iter().all(|word| text.contains(word)), "{what}");
    }
}

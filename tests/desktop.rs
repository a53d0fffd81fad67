//! The real window on an X server of its own, and the files that give it a place on the desktop.

use crate::support::*;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

#[test]
#[cfg(feature = "gui")]
fn a_real_drop_and_ctrl_enter_compress_and_extract() {
    if !have(&["xvfb-run", "xauth", "openbox", "xdotool", "unzip"]) {
        return;
    }
    let sandbox = Sandbox::with_tree();
    if sandbox.try_shell("/usr/bin/python3 -c \"import gi; gi.require_version('Gtk', '3.0')\"").code != 0
        && !skip("python3-gi with GTK 3 is not installed")
    {
        return;
    }
    sandbox.shell(&format!("env -u WAYLAND_DISPLAY xvfb-run -a -s '-screen 0 1400x900x24' sh '{ROOT}/tests/tools/drop-and-press'; unzip -q tree.zip -d unzipped"));
    sandbox.assert_same("unzipped/tree", "tree");
    sandbox.assert_same("tree (2)", "tree");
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
fn the_manual_page_and_the_completions_cover_the_commands() {
    for what in ["man", "bash", "zsh", "fish"] {
        let text = Sandbox::new().ok(&format!("--generate {what}")).text();
        assert!(["estimate", "conflict", "tar.zst"].iter().all(|word| text.contains(word)), "{what}");
    }
}

//! The preferences that change where files go and what is asked.

use std::sync::Arc;

use super::*;
use crate::ui::desktop::system;
use crate::ui::keyring::Keyring;

impl Window {
    fn prefer(&mut self, label: &str) -> &mut Self {
        // It may be scrolled out of sight.
        self.ctrl(Key::Comma).find(label).click_accesskit();
        self.settle().click("Close")
    }

    fn start_again(self, paths: &[&str], intent: Intent) -> Self {
        let home = self.home.clone();
        drop(self);
        Self::start_with(home, paths, intent, |_| {})
    }
}

#[test]
fn fixed_folders_take_new_archives_and_extracted_files_but_not_those_of_extract_here() {
    let mut window = Window::new();
    window.write("in/a.txt", "a").write("archives/.keep", "").write("extracted/.keep", "");
    window.will_pick(&["archives"]).prefer("Folder for new archives");
    window.will_pick(&["extracted"]).prefer("Folder for extracted files").prefer("Open the folder afterwards");
    let mut window = window.restart();
    window.drop(&["in"]).ctrl(Key::Enter);
    assert!(window.calls("reveal").is_empty());
    window.drop(&["archives/in.zip"]).sees("Extract saves in extracted").ctrl(Key::Enter);
    assert_eq!(window.read("extracted/in/a.txt"), b"a");
    assert_eq!(window.calls("reveal"), [window.path("extracted/in")]);
    std::fs::rename(window.path("extracted"), window.path("moved")).unwrap();
    window.ctrl(Key::Enter).sees("o such file or folder");
    assert!(!window.path("extracted").exists());
    let window = window.start_again(&["archives/in.zip"], Intent::ExtractHere);
    assert_eq!(window.read("archives/in/a.txt"), b"a");
    std::fs::rename(window.path("archives"), window.path("gone")).unwrap();
    let mut window = window.restart();
    window.write("in/.DS_Store", "a note goes with the problem").drop(&["in"]).ctrl(Key::Enter);
    window.sees("A fixed folder is changed in Preferences");
}

#[test]
fn an_opened_archive_is_extracted_at_once_and_only_a_problem_keeps_the_window() {
    let mut window = Window::new();
    window.write_zip("good.zip", &[("good.txt", b"good")]).write("letter.txt", "a");
    let mut damaged = zip_of(&[("bad.txt", b"some content")], None);
    damaged[40] ^= 1;
    window.write("bad.zip", damaged);
    window.prefer("Extract at once when an archive is opened from the file manager");

    let mut window = window.start_again(&["good.zip"], Intent::AsIfDropped);
    assert!(window.app().is_quitting());
    assert_eq!(window.read("good.txt"), b"good");
    let mut window = window.start_again(&["bad.zip", "good.zip"], Intent::AsIfDropped);
    assert!(!window.app().is_quitting() && window.shows("See why"));
    let mut window = window.start_again(&["letter.txt"], Intent::AsIfDropped);
    assert!(!window.app().is_quitting());
    assert_eq!(window.rows(), ["letter.txt"]);
    window.write_zip("trip-001.zip", &[("1.txt", b"1")]).write_zip("trip-002.zip", &[("2.txt", b"2")]);
    let mut window = window.start_again(&["trip-001.zip"], Intent::AsIfDropped);
    assert!(!window.app().is_quitting() && window.shows("Extract all into one folder"));
}

#[test]
fn without_a_keyring_no_password_is_offered_to_be_remembered() {
    let mut window = Window::new();
    window.write("a.zip", zip_of(&[("a.txt", b"a")], Some("sesame"))).drop(&["a.zip"]).ctrl(Key::Enter);
    assert!(window.shows("Unlock") && !window.shows("Remember this password"));
}

/// Set for the copy of a test that runs on a bus of its own.
const ON_OWN_BUS: &str = "PACKHORSE_TEST_BUS";

fn output_of(script: &str) -> std::process::Output {
    std::process::Command::new("sh").args(["-ec", script]).output().unwrap()
}

#[test]
#[cfg(target_os = "linux")]
fn a_right_password_is_kept_in_the_secret_service_until_it_is_forgotten() {
    if std::env::var_os(ON_OWN_BUS).is_some() {
        return remember_and_forget();
    }
    if !output_of("for tool in dbus-run-session gnome-keyring-daemon secret-tool; do command -v $tool; done")
        .status
        .success()
    {
        assert!(std::env::var_os("CI").is_none(), "gnome-keyring is not installed");
        return println!("SKIPPED: gnome-keyring is not installed");
    }
    let home = tempfile::tempdir().unwrap();
    let script = r#"printf login | gnome-keyring-daemon --foreground --unlock --components=secrets & daemon=$!
        until dbus-send --print-reply --dest=org.freedesktop.DBus / org.freedesktop.DBus.GetNameOwner \
            string:org.freedesktop.secrets >/dev/null 2>&1; do kill -0 $daemon || exit; sleep 0.05; done
        "$@"; status=$?; kill $daemon; exit $status"#;
    let mut command = std::process::Command::new("dbus-run-session");
    command.args(["--", "sh", "-c", script, "sh"]).arg(std::env::current_exe().unwrap());
    command.args(["--exact", std::thread::current().name().unwrap()]).env(ON_OWN_BUS, "1");
    let ran =
        command.envs(["HOME", "XDG_DATA_HOME", "XDG_RUNTIME_DIR"].map(|name| (name, home.path()))).output().unwrap();
    let said = String::from_utf8_lossy(&ran.stdout);
    assert!(ran.status.success() && said.contains("1 passed"), "{said}{}", String::from_utf8_lossy(&ran.stderr));
}

fn remember_and_forget() {
    let home = Arc::new(tempfile::tempdir().unwrap());
    let extract = |name: &str, password: &str| {
        let mut window = Window::start_with(home.clone(), &[], Intent::AsIfDropped, |environment| {
            environment.keyring = Keyring::new(system::connect_to_keyring);
        });
        let archive = format!("{name}.zip");
        window.write(&archive, zip_of(&[(&format!("{password}.txt"), b"content")], Some(password)));
        window.drop(&[&archive]).ctrl(Key::Enter);
        window
    };
    let stored = || String::from_utf8(output_of("secret-tool search --all service packhorse").stdout).unwrap();

    extract("a", "unticked").fill("Password", "unticked").click("Unlock");
    let mut window = extract("a", "first");
    window.click("Remember this password").fill("Password", "mistyped").click("Unlock");
    assert_eq!(stored(), "");
    window.fill("Password", "first").click("Unlock");
    drop(window);
    extract("a", "second").click("Remember this password").fill("Password", "second").click("Unlock");
    assert!(stored().contains("secret = first") && stored().contains("secret = second"));

    let mut window = extract("b", "second");
    assert_eq!(window.read("second (2).txt"), b"content");
    window.prefer("Forget the password of a.zip (2)");
    assert!(stored().contains("secret = first") && !stored().contains("second"));
    drop(window);
    assert!(!std::fs::read_to_string(home.path().join("config/settings.json")).unwrap().contains("first"));
    assert!(extract("c", "second").shows("Unlock"));
}

#[test]
fn letters_that_arrive_with_the_enter_of_a_field_start_no_search() {
    let mut window = Window::new();
    window.write("a.txt", "a").drop(&["a.txt"]).click("Password, split and more").fill("Name of the preset", "Ti");
    let modifiers = egui::Modifiers::NONE;
    let enter = egui::Event::Key { key: Key::Enter, physical_key: None, pressed: true, repeat: false, modifiers };
    window.harness.input_mut().events.extend([egui::Event::Text("dy".into()), enter]);
    window.settle().sees("Tidy");
    assert_eq!(window.rows(), ["a.txt"]);
}

#[test]
fn a_preset_brings_back_format_level_limit_and_exclusions_in_one_click() {
    let mut window = Window::new();
    window.write("in/a.txt", prose(1, 900)).write("in/b.tmp", "b").write("in/c.log", "c").drop(&["in"]);
    window.click("Fast").click("Password, split and more").fill("Names to leave out", "*.{tmp,log}");
    window.fill("Name of the preset", "Tidy").keys(&[Key::Enter]).sees("Saved the preset “Tidy”");
    let mut window = window.restart();
    window.drop(&["in"]).click("7z").click("Tidy").sees("Without *.{tmp,log}");
    assert!(window.is_chosen("Fast"));
    window.ctrl(Key::Enter);
    assert_eq!(window.zip_holds("in.zip"), ["in/", "in/a.txt"]);
    window.prefer("Remove the preset Tidy");
    assert!(!window.restart().drop(&["in"]).shows("Tidy"));
}

#[test]
fn a_double_click_removes_only_one_preset() {
    let mut window = Window::new();
    window.write("a.txt", "a").drop(&["a.txt"]).click("Password, split and more");
    for name in ["First", "Second"] {
        window.fill("Name of the preset", name).keys(&[Key::Enter]);
    }
    window.harness.set_size(egui::vec2(1120.0, 1200.0));
    window.ctrl(Key::Comma);
    // Any two clicks now count as a double click.
    window.harness.ctx.options_mut(|options| {
        options.input_options.max_double_click_delay = 1000.0;
        options.input_options.max_click_dist = 100.0;
    });
    window.click("Remove the preset First").click("Remove the preset Second");
    assert!(!window.shows("Remove the preset First") && window.shows("Remove the preset Second"));
}

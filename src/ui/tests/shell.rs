//! Around the tabs: starting, file dialogs, settings and the menu.

use super::*;

#[test]
fn the_start_screens_buttons_use_the_file_dialog() {
    let mut window = Window::new();
    window
        .write("a", "1")
        .write("d/b", "22")
        .write_zip("z.zip", &[("c", b"3")])
        .will_pick(&[])
        .click("Add files…")
        .sees("Drop files");
    assert_eq!(window.will_pick(&["z.zip"]).click("Open archive…").rows(), ["c"]);
    window.click("New archive").will_pick(&["a"]).click("Add files…").will_pick(&["d"]).click("Add folder…");
    assert_eq!(window.rows(), ["d", "a"]);
}

#[test]
fn without_a_file_dialog_a_path_is_typed() {
    let mut window = Window::new();
    let path = format!("\"{}\"", window.write("a b", "1").path("a b").display());
    window.click("Add files…").sees("no file dialog").fill("Path", &path).keys(&[Key::Enter]);
    assert_eq!(window.rows(), ["a b"]);
}

#[test]
fn where_drops_cannot_arrive_none_is_invited() {
    let window = Window::start(Window::new().home, &[], Intent::AsIfDropped, Drops::Unsupported);
    assert!(window.shows("Add files to compress them") && !window.texts().concat().to_lowercase().contains("drop"));
}

#[test]
fn arguments_act_as_a_drop_or_as_the_file_manager_asks() {
    let mut first = Window::new();
    first.write_zip("a.zip", &[("inside", b"1")]);
    let start = |intent| Window::start(first.home.clone(), &["a.zip"], intent, Drops::Supported);
    assert_eq!([start(Intent::AsIfDropped).rows(), start(Intent::Compress).rows()], [["inside"], ["a.zip"]]);
    assert_eq!(start(Intent::ExtractHere).files(""), ["a.zip", "inside"]);
}

#[test]
fn recent_archives_and_preferences_are_remembered() {
    let mut window = with_draft();
    window
        .click("Compress")
        .click("Menu")
        .click("Preferences…")
        .click("Dark")
        .click("tar.gz")
        .click("Fast")
        .click("Close");
    let mut window = window.restart();
    assert_eq!(window.harness.ctx.theme(), egui::Theme::Dark);
    window.click("trip.zip").sees("4 files").click("New archive").drop(&["trip/todo"]).sees("todo.tar.gz");
    assert!(window.is_chosen("Fast"));
    write_file(&window.home.path().join("config/settings.json"), noise(1, 99));
    window.restart().sees("Drop files");
}

#[test]
fn preferences_forget_the_recent_archives_and_show_companions_in_open_tabs() {
    let mut window = Window::new();
    window.write_zip("a.zip", &[("a", b"1"), ("__MACOSX/._a", b"\0\x05\x16\x07")]).drop(&["a.zip"]);
    let rows_before = window.rows();
    window.click("Menu").click("Preferences…").click("Forget recent archives");
    assert!(!window.shows("Forget recent archives"));
    window.find("Keep the companion files of macOS (__MACOSX, ._*)").click_accesskit();
    window.settle().click("Close");
    // They are kept by default on macOS only.
    let mut both = [rows_before, window.rows()];
    both.sort();
    assert_eq!(both, [vec!["__MACOSX", "a"], vec!["a"]]);
}

#[test]
fn the_theme_follows_the_system() {
    let mut window = Window::new();
    for (is_dark, theme) in [(true, egui::Theme::Dark), (false, egui::Theme::Light)] {
        *lock(&window.desktop.is_dark) = Some(is_dark);
        assert_eq!(window.settle().harness.ctx.theme(), theme);
    }
}

#[test]
fn the_menu_leads_to_the_shortcuts_and_about() {
    let mut window = Window::new();
    window.click("Menu").click("Keyboard shortcuts").sees("Compress or extract").keys(&[Key::Escape]);
    window.click("Menu").click("About Packhorse").sees(env!("CARGO_PKG_VERSION"));
}

#[test]
fn an_idle_window_does_not_repaint() {
    let mut window = with_draft();
    for _ in 0..2 {
        window.select("todo").fill("Search", "t").harness.run();
        window.harness.run_steps(8);
        assert_eq!(window.harness.output().viewport_output[&egui::ViewportId::ROOT].repaint_delay, Duration::MAX);
        if !window.shows("Review") {
            window.click("Compress").click("Review");
        }
    }
}

#[test]
fn at_the_smallest_size_no_controls_overlap_or_leave_the_window() {
    let mut window = with_draft();
    window.harness.set_size([720.0, 480.0].into());
    for labels in [
        ["Add", "Remove", "List", "Search", "More", "Compress", "Menu"],
        ["Edit", "Extract selection", "List", "Search", "Test", "Extract", "Review"],
    ] {
        window.settle().select("words.jpg");
        let places = labels.map(|label| window.find(label).rect());
        let whole = egui::Rect::from_min_size(egui::Pos2::ZERO, window.harness.ctx.content_rect().size());
        for (index, place) in places.iter().enumerate() {
            assert!(
                whole.contains_rect(*place) && places[..index].iter().all(|other| !other.intersects(*place)),
                "{} at {place:?}",
                labels[index]
            );
        }
        window.ctrl(Key::Enter);
        if labels[0] == "Add" {
            window.click("Review");
        }
    }
}

#[test]
fn recent_drops_an_archive_that_is_gone() {
    let mut window = Window::new();
    window.write_zip("a.zip", &[("x", b"1")]).write_zip("b.zip", &[("x", b"1")]).drop(&["a.zip"]).ctrl(Key::W);
    window.drop(&["b.zip"]);
    std::fs::remove_file(window.path("a.zip")).unwrap();
    window.ctrl(Key::W).sees("b.zip");
    assert!(!window.shows("a.zip"));
}

#[test]
fn each_of_many_tabs_can_be_reached() {
    let mut window = Window::new();
    let names: Vec<_> = (0..20).map(|number| format!("archive number {number}.zip")).collect();
    for name in &names {
        window.write_zip(name, &[(&format!("in {name}.txt"), b"1")]);
    }
    window.drop(&names.iter().map(String::as_str).collect::<Vec<_>>()).click("All 20");
    let is_in_menu = |node: &Node| node.accesskit_node().role() != Role::Tab;
    window.harness.query_all_by_label(&names[14]).find(is_in_menu).unwrap().click();
    assert_eq!(window.settle().rows(), [format!("in {}.txt", names[14])]);
    window.harness.run();
    let tab = window.harness.get_by_role_and_label(Role::Tab, &names[14]).rect();
    assert!(tab.left() > 0.0 && tab.right() < window.find("All 20").rect().left(), "{tab:?}");
}

impl Window {
    /// The names of the controls that so many presses of Tab reach.
    fn tab_stops(&mut self, count: usize) -> Vec<String> {
        let mut stop = || {
            self.keys(&[Key::Tab]);
            let focused = self.harness.root().children_recursive().find(|node| node.is_focused());
            focused.and_then(|node| node.accesskit_node().label()).unwrap_or_default()
        };
        (0..count).map(|_| stop()).collect()
    }
}

#[test]
fn tab_goes_through_the_controls_in_reading_order() {
    let mut window = with_draft();
    let expected = "New archive|Open…|Menu|Add files…|Add folder…|List|Map|Search|Sort by name|Sort by size|\
        Sort by packed|Sort by saved|Files|zip|tar.gz|gzip|7z|More|Store|Fast|Normal|Best|Must fit in…|Compare formats…|\
        Password, split and more|Name of the archive|Choose the folder|Compress|New archive";
    assert_eq!(window.tab_stops(29).join("|"), expected);
    window.press(Modifiers::SHIFT, Key::Tab);
    assert!(window.find("Compress").is_focused());
    window.menu("todo", "Rename…");
    assert_eq!(window.tab_stops(3), ["Cancel", "Rename", "New name"]);
}

#[test]
fn at_the_smallest_size_a_sign_leads_to_the_options_that_are_cut_off() {
    let mut window = with_draft();
    assert!(!window.shows("More below"));
    window.click("Password, split and more").harness.set_size([720.0, 480.0].into());
    while window.settle().shows("More below") {
        window.click("More below");
    }
    let last = window.find("Move the originals to the trash").rect();
    assert!(last.top() > 42.0 && last.bottom() < window.find("Name of the archive").rect().top());
}

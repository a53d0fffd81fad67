//! Dragging out, with a receiver that takes whatever it is given as soon as it may.

use egui::{Event, PointerButton, vec2};

use super::*;

impl Window {
    fn drag_out_all_of(&mut self, archive: &str) -> &mut Self {
        let first = self.drop(&[archive]).ctrl(Key::A).rows().remove(0);
        let outside = egui::pos2(-30.0, 300.0);
        self.carry(&first, outside).button(outside, false)
    }

    fn until_the_drag_ends(&mut self) -> &mut Self {
        self.until(|window| !window.app().is_dragging_out()).settle()
    }
}

#[test]
fn a_finished_archive_is_dragged_from_its_job_line() {
    let mut window = with_draft();
    window.ctrl(Key::Enter);
    let pos = window.find("Drag from trip.zip").rect().left_center() + vec2(60.0, 0.0);
    window.send(Event::PointerMoved(pos));
    window.send(Event::PointerButton {
        pos,
        button: PointerButton::Primary,
        pressed: true,
        modifiers: Modifiers::NONE,
    });
    window.send(Event::PointerMoved(pos - vec2(0.0, 40.0))).until_the_drag_ends();
    assert_eq!(window.calls("drag"), [window.path("trip.zip")]);
}

#[test]
fn encrypted_entries_are_handed_over_only_once_they_are_whole_and_go_with_the_window() {
    let mut window = Window::new();
    let content = prose(1, 300_000);
    window.write("secret.zip", zip_of(&[("plans/a.txt", &content)], Some("sesame"))).drag_out_all_of("secret.zip");
    window.until(|window| window.shows("Password"));
    assert!(window.calls("drag").is_empty());
    window.fill("Password", "sesame").keys(&[Key::Enter]).until_the_drag_ends();
    let [folder] = &window.calls("drag")[..] else { panic!("not one item") };
    assert!(folder.ends_with("plans") && folder.starts_with(window.home.path().join("temp")));
    assert_eq!(std::fs::read(folder.join("a.txt")).unwrap(), content);
    assert!(!window.shows("extracted"));
    let _next = window.restart();
    assert!(!folder.exists());
}

#[test]
fn nothing_is_handed_over_when_one_of_the_entries_is_damaged() {
    let mut window = Window::new();
    let mut zip = zip_of(&[("bad.bin", &noise(1, 5000)), ("good.txt", b"fine")], None);
    zip[2000] ^= 1;
    window.write("a.zip", zip).drag_out_all_of("a.zip").until_the_drag_ends();
    window.sees("nothing was handed over").click("See why").sees("bad.bin");
    assert!(window.calls("drag").is_empty());
}

#[test]
fn rows_with_changes_leave_only_as_they_are_listed() {
    let mut window = Window::new();
    let outside = egui::pos2(-30.0, 300.0);
    window.write_zip("a.zip", &[("old", b"1")]).write("new", "2").drop(&["a.zip"]).drop_on("old", &["new"]);
    window.carry("new", outside).button(outside, false).until_the_drag_ends();
    assert_eq!(window.calls("drag"), [window.path("new")]);
    window.menu("old", "Rename…").fill("New name", "other").click("Rename");
    window.carry("other", outside).button(outside, false).until_the_drag_ends().sees("Save the changes first?");
    assert_eq!(window.calls("drag").len(), 1);
}

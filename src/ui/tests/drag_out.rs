//! Dragging out, with a receiver that takes whatever it is given as soon as it may.

use egui::{Event, PointerButton, vec2};

use super::*;
use crate::ops::{Origin, extract};
use crate::ui::asker::Keyring;
use crate::ui::command::Action;
use crate::ui::desktop::drag::Readiness;
use crate::ui::transfer::drag_out::Cargo;

pub fn receive(desktop: &FakeDesktop, drag: &Drag) -> Ending {
    loop {
        match drag.readiness() {
            Readiness::Pending => std::thread::sleep(Duration::from_millis(1)),
            Readiness::Never => return Ending::Abandoned,
            Readiness::Ready(paths) => return desktop.log("drag", &paths).map(|()| Ending::Delivered).unwrap(),
        }
    }
}

impl Window {
    fn drag_out_all_of(&mut self, archive: &str) -> &mut Self {
        let request = extract::Request::new(Origin::Path(self.path(archive)), extract::Target::Stdout);
        let ctx = self.harness.ctx.clone();
        let keyring = Keyring::new(&self.app().questions.0, &ctx);
        self.app().actions.push(Action::DragOut(Cargo::Entries { request, keyring }));
        self.settle()
    }

    fn until_the_drag_ends(&mut self) -> &mut Self {
        self.until(|window| !window.app().drag_out.is_working()).settle()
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
    assert!(!window.shows("secret.zip"));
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

//! What is typed reaches the field that it is meant for, and that field is in sight.

use super::changes::with_client;
use super::*;

fn text(typed: &str) -> egui::Event {
    egui::Event::Text(typed.into())
}

#[test]
fn another_size_takes_the_keyboard() {
    let mut window = with_draft();
    for label in ["Must fit in…", "Another size…"] {
        let place = window.find(label).rect().center();
        window.point_at(place).button(place, true).button(place, false);
    }
    window.send(text("3 MB")).sees("Must fit in 3.0 MB");
}

#[test]
fn the_repeated_password_is_waited_for_and_brought_into_sight() {
    let mut window = with_draft();
    window.harness.set_size(egui::vec2(1120.0, 600.0));
    window.settle().click("Password, split and more").fill("Password", "secret");
    assert!(!window.shows("not the same"));
    window.ctrl(Key::Enter).sees("a second time").send(text("sec"));
    assert!(window.find("Repeat the password").is_focused() && !window.shows("not the same"));
    assert!(window.find("Repeat the password").rect().bottom() < window.find("More below").rect().top());
    window.send(text("x")).sees("not the same");
}

#[test]
fn fast_typing_reaches_the_search_whole() {
    let mut window = with_client();
    for frame in [&["a", " ", "b"][..], &["c"], &["d"], &["e"]] {
        window.harness.input_mut().events.extend(frame.iter().map(|typed| text(typed)));
        window.harness.step();
    }
    assert_eq!(window.settle().find("Search").value().unwrap(), "a bcde");
}

#[test]
fn what_is_added_during_a_search_gets_a_row() {
    let mut window = with_client();
    assert_eq!(window.fill("Search", "b.t").rows().len(), 1);
    assert!(window.will_pick(&["private"]).click("Add…").click("Add files…").rows().contains(&"private".into()));
    let mut window = with_draft();
    assert!(window.write("late", "1").fill("Search", "todo").drop(&["late"]).rows().contains(&"late".into()));
}

#[test]
fn the_list_of_shortcuts_scrolls_by_keys() {
    let mut window = Window::new();
    let top = |window: &Window| window.find("Select all").rect().top();
    let before = top(window.keys(&[Key::F1]));
    window.keys(&[Key::PageDown]).until(|window| top(window) < before - 30.0);
}

#[test]
fn a_field_keeps_the_keyboard_when_the_lines_above_it_change() {
    let mut window = with_draft();
    window
        .click("Must fit in…")
        .click("Another size…")
        .fill("Size to fit in", "1 kB")
        .click("Password, split and more");
    for field in ["Password", "Size of each part"] {
        window.sees("Must fit in 1.0 kB").fill(field, "1");
        assert!(window.find(field).is_focused(), "{field}");
    }
}

//! Moving, renaming and new folders in the draft, none of which touches the disk.

use super::*;

const ON_DISK: [&str; 4] = ["noise.txt", "sub/deep.txt", "todo", "words.jpg"];

#[test]
fn the_archive_gets_the_drafts_arrangement_and_the_disk_does_not() {
    let mut window = with_draft();
    window.menu("todo", "New folder…").send(egui::Event::Text("Lists".into())).keys(&[Key::Enter]);
    window.drag("todo", "Lists").drag("noise.txt", "Sort by name");
    window.menu("trip", "Rename…").fill("New name", "Holiday").click("Rename");
    window.menu("noise.txt", "Move to folder…").fill("Folder", "absent").sees("no such folder");
    window.fill("Folder", "Holiday/sub").click("Move").click("Compress");
    let files: Vec<_> = window.zip_holds("Holiday.zip").into_iter().filter(|name| !name.ends_with('/')).collect();
    assert_eq!(
        files,
        ["Holiday/Lists/todo=milk", "Holiday/sub/deep.txt", "Holiday/sub/noise.txt", "Holiday/words.jpg"]
    );
    assert_eq!(window.files("trip"), ON_DISK);
}

#[test]
fn rename_selects_the_name_without_its_extension_and_refuses_one_that_is_taken() {
    let mut window = with_draft();
    window.select("words.jpg").keys(&[Key::F2]).send(egui::Event::Text("photo".into())).keys(&[Key::Enter]);
    assert!(window.rows().contains(&"photo.jpg".into()));
    window.keys(&[Key::F2]).fill("New name", "todo").keys(&[Key::Enter]).sees("That name is taken").click("Cancel");
    assert!(window.ctrl(Key::Z).rows().contains(&"words.jpg".into()));
}

#[test]
fn a_removed_folder_takes_what_was_moved_in_and_leaves_what_was_moved_out() {
    let mut window = with_draft();
    window.drag("todo", "sub").drag("deep.txt", "Sort by name").menu("sub", "Remove").click("Compress");
    assert_eq!(window.zip_holds("trip.zip"), ["deep.txt", "trip/", "trip/noise.txt", "trip/words.jpg"]);
}

#[test]
fn a_drag_onto_itself_or_ended_by_escape_moves_nothing() {
    let mut window = with_draft();
    let before = window.rows();
    let folder = window.row("sub").rect().center();
    window
        .drag("trip", "sub")
        .carry("todo", folder)
        .sees("Move todo into sub")
        .keys(&[Key::Escape])
        .button(folder, false);
    assert!(window.rows().ends_with(&["todo".into()]) && window.rows().starts_with(&before[..4]));
    window.ctrl(Key::Z).sees("Drop files");
}

#[test]
fn a_drop_goes_into_the_folder_under_the_pointer() {
    let mut window = with_draft();
    window.write("extra", "1").drop_on("sub", &["extra"]).click("Compress");
    assert!(window.zip_holds("trip.zip").contains(&"trip/sub/extra=1".into()));
}

#[test]
fn a_file_from_a_removed_folder_can_be_added_by_itself() {
    let mut window = with_draft();
    window.menu("sub", "Remove").drop(&["trip/sub/deep.txt"]).click("Compress");
    assert_eq!(window.zip_holds("files.zip")[..2], ["deep.txt", "trip/"]);
}

#[test]
fn one_archive_for_each_item_follows_the_arrangement() {
    let mut window = Window::new();
    window.write("a", "1").write("b", "2").drop(&["a", "b"]).menu("a", "New folder…").keys(&[Key::Enter]);
    window
        .drag("a", "New folder")
        .click("Password, split and more")
        .click("One archive for each item")
        .click("Compress");
    assert_eq!(window.zip_holds("New folder.zip"), ["New folder/", "New folder/a=1"]);
    assert_eq!(window.zip_holds("b.zip"), ["b=2"]);
}

//! Nothing acts from out of sight: options end with their draft, and what is said stays true.

use super::*;

fn with_every_option() -> Window {
    let mut window = with_draft();
    window
        .write("next", "1")
        .click("Password, split and more")
        .fill("Password", "secret")
        .fill("Repeat the password", "secret");
    window.find("Move the originals to the trash").click_accesskit();
    window.settle().fill("Name of the archive", "Secret");
    window
}

#[test]
fn options_that_are_on_show_beside_compress_and_end_with_an_emptied_draft() {
    let mut window = with_every_option();
    window.sees("Password · Originals go to the trash").menu("trip", "Remove").drop(&["next"]);
    assert!(!window.shows("trash"));
    assert_eq!(window.click("Compress").zip_holds("next.zip"), ["next=1"]);
    assert!(window.path("next").exists());
}

#[test]
fn undo_brings_a_draft_back_whole_even_from_behind_the_next() {
    let mut window = with_every_option();
    window.find("Move the originals to the trash").click_accesskit();
    window.settle().click("Compress").drop(&["next"]).sees("next.zip");
    assert!(!window.shows("Repeat the password"));
    window.ctrl(Key::Z).sees("Drop files").ctrl(Key::Z).sees("Secret.zip").click("Compress");
    let mut archive = zip::ZipArchive::new(std::fs::File::open(window.path("Secret (2).zip")).unwrap()).unwrap();
    assert!(archive.by_name("trip/todo").is_err() && archive.by_name_decrypt("trip/todo", b"secret").is_ok());
}

#[test]
fn the_format_and_level_of_one_job_do_not_stick() {
    let mut window = Window::new();
    window.write("a.txt", "1").drop(&["a.txt"]).click("gzip").click("Best").click("Compress").drop(&["a.txt"]);
    assert!(window.is_chosen("zip") && window.is_chosen("Normal"));
    let mut window = window.restart();
    assert!(window.drop(&["a.txt"]).is_chosen("zip") && window.is_chosen("Normal"));
}

#[test]
fn the_draft_follows_the_disk() {
    let mut window = with_large_draft();
    window.write("trip/sub/deep.txt", prose(3, 109_000)).until(|window| window.shows("1.0 MB becomes"));
    window.write("trip/late", "1").until(|window| window.rows().contains(&"late".into()));
}

#[test]
fn who_can_open_it_follows_the_password_and_the_split() {
    const ANYONE: &str = "Opens on any computer";
    let mut window = with_draft();
    window
        .sees(ANYONE)
        .click("Password, split and more")
        .fill("Size of each part", "25 MB")
        .sees("Needs all the parts");
    assert!(!window.shows(ANYONE));
    window.write("locked.zip", zip_of(&[("a", b"1")], Some("secret"))).will_pick(&["locked.zip"]).click("Open…");
    window.click("Convert…").click("zip").sees("Opens with the password");
    assert!(!window.shows(ANYONE));
}

#[test]
fn an_archive_says_that_extracting_will_trash_it() {
    let mut window = Window::new();
    window.ctrl(Key::Comma).click("Move the archive to the trash afterwards").click("Close");
    window.write_zip("a.zip", &[("a", b"1")]).drop(&["a.zip"]).sees("Extract moves it to the trash");
}

#[test]
fn a_draft_without_files_does_not_say_that_it_fits() {
    let mut window = Window::new();
    window.write("d/a", "1").drop(&["d"]).click("Must fit in…").click("25 MB, for e-mail").sees("Will fit");
    assert!(!window.menu("a", "Remove").shows("Will fit"));
}

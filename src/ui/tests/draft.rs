//! From a drop to an archive.

use super::*;

const ROWS_OF_THE_DRAFT: [&str; 5] = ["trip", "words.jpg", "noise.txt", "sub", "todo"];

fn names_in(window: &Window, archive: &str) -> Vec<String> {
    let archive = zip::ZipArchive::new(std::fs::File::open(window.path(archive)).unwrap()).unwrap();
    archive.file_names().map(|name| name.unwrap().into_owned()).filter(|name| !name.ends_with('/')).collect()
}

#[test]
fn a_dropped_folder_is_compressed_beside_itself_and_can_be_reviewed() {
    let mut window = with_large_draft();
    window.write("trip.zip", "taken").click("Compress").sees("trip (2).zip").sees("909 kB → ").sees("verified");
    assert_eq!(
        names_in(&window, "trip (2).zip"),
        ["trip/noise.txt", "trip/sub/deep.txt", "trip/todo", "trip/words.jpg"]
    );
    window.click("Show in folder").click("Review").sees("4 files · 909 kB packed into");
    assert_eq!(window.calls("reveal"), [window.path("trip (2).zip")]);
    assert!(window.figures("words.jpg").ends_with("% smaller") && !window.figures("words.jpg").contains('≈'));
}

#[test]
fn ctrl_enter_straight_after_a_drop_waits_for_the_drop() {
    let mut window = Window::new();
    window
        .write("a.txt", "1")
        .write("b.txt", "2")
        .let_go(&["a.txt", "b.txt"])
        .ctrl(Key::Enter)
        .until(|window| window.shows("verified"));
    assert_eq!(names_in(&window, "files.zip"), ["a.txt", "b.txt"]);
}

#[test]
fn sizes_are_estimated_by_content_for_each_file_and_level() {
    let mut window = with_large_draft();
    assert!(window.figures("words.jpg").starts_with("600 kB · packed ≈ 1"), "{}", window.figures("words.jpg"));
    assert_eq!(
        [window.figures("noise.txt"), window.figures("todo")],
        ["300 kB · packed 300 kB · Already compressed", "4 B · packed 4 B · Too small to shrink"]
    );
    assert!(
        window.figures("trip").contains("packed ≈ 4")
            && window.figures("Best").starts_with("≈ 4")
            && window.figures("Store") == "910 kB · 1 s"
    );
    window.sees("909 kB becomes").sees("% smaller · 2.").click("Store").sees("B larger than the files");
    assert_eq!(window.figures("words.jpg"), "600 kB · packed 600 kB · 0% smaller");
}

#[test]
fn copies_are_pointed_out_with_a_way_to_store_them_once() {
    let mut window = Window::new();
    let picture = noise(1, 1_200_000);
    window.write("trip/a.jpg", &picture).write("trip/copy.jpg", &picture).drop(&["trip"]);
    window.sees("1.2 MB are copies of other files; 7z would store them once").find("Switch to 7z").click_accesskit();
    window.until(|window| window.shows("trip.7z")).until(|window| {
        assert!(!window.shows("≈ 2.4 MB"), "the copies are counted twice");
        window.shows("≈ 1.2 MB")
    });
    window.settle();
    assert!(!window.shows("copies of other files"));
    window.click("Compress").sees("2.4 MB → 1.2 MB");
}

#[test]
fn a_solid_format_has_a_total_but_no_packed_size_for_a_file() {
    let mut window = Window::new();
    window.write("trip/words.jpg", prose(1, 6000)).write("trip/noise.txt", noise(2, 41_000)).drop(&["trip"]);
    window.click("tar.gz").click("Normal").sees("trip.tar.gz").sees("≈ 4");
    assert!(!window.figures("words.jpg").contains("packed") && !window.shows("Sort by packed"));
    window
        .click("More")
        .click("tar.xz")
        .sees("becomes roughly")
        .click("Compress")
        .click("Review")
        .sees("packed together");
    assert_eq!(window.figures("words.jpg"), "6.0 kB");
}

#[test]
fn gzip_makes_one_file_each_and_offers_tar_gz_for_a_folder() {
    let mut window = Window::new();
    window.write("a.txt", "1").write("b.txt", "2").drop(&["a.txt", "b.txt"]).click("gzip").click("Compress");
    assert_eq!(window.files(""), ["a.txt", "a.txt.gz", "b.txt", "b.txt.gz"]);
    window
        .write("d/c", "3")
        .drop(&["d"])
        .click("gzip")
        .sees("gzip cannot hold a folder")
        .click("Use tar.gz")
        .click("Compress")
        .sees("d.tar.gz");
}

#[test]
fn removal_can_be_undone_and_what_is_removed_stays_out() {
    let mut window = with_draft();
    window.select("noise.txt").click_with(Modifiers::COMMAND, "sub").click("Remove");
    assert_eq!(window.rows(), ["trip", "words.jpg", "todo"]);
    assert_eq!(window.click("Undo removal").rows(), ROWS_OF_THE_DRAFT);
    window
        .menu("trip", "Remove all")
        .sees("Drop files to compress them")
        .ctrl(Key::Z)
        .menu("sub", "Remove")
        .ctrl(Key::Enter);
    assert_eq!(names_in(&window, "trip.zip"), ["trip/noise.txt", "trip/todo", "trip/words.jpg"]);
}

#[test]
fn the_name_and_the_folder_can_be_changed() {
    let mut window = with_draft();
    window
        .write("elsewhere/x", "")
        .will_pick(&["elsewhere"])
        .click("Choose the folder")
        .fill("Name of the archive", "Holiday")
        .ctrl(Key::Enter);
    assert_eq!(window.files("elsewhere"), ["Holiday.zip", "x"]);
}

#[test]
fn junk_is_left_out_until_it_is_included() {
    let mut window = Window::new();
    window.write("d/.DS_Store", "x").write("d/a", "1").drop(&["d"]).sees("1 system file left out (.DS_Store)");
    assert_eq!(window.rows(), ["d", "a"]);
    window.click("Include").sees("system files included").click("Compress");
    assert_eq!(names_in(&window, "d.zip"), ["d/.DS_Store", "d/a"]);
}

#[test]
#[cfg(unix)]
fn names_that_windows_cannot_use_are_pointed_out() {
    let mut window = Window::new();
    window
        .write("d/fine", "1")
        .write("d/e/why?.txt", "2")
        .drop(&["d"])
        .sees("1 name will not work on Windows")
        .click("Show");
    assert_eq!(window.rows(), ["why?.txt"]);
    assert_eq!(window.click("Show everything").rows(), ["d", "e", "fine"]);
}

#[test]
fn a_size_limit_raises_the_level_and_never_lowers_it() {
    let mut window = with_large_draft();
    window.click("Must fit in…").click("25 MB, for e-mail").sees("Will fit");
    assert!(window.is_chosen("Normal"));
    window.click("Store").fill("Size to fit in", "600 kB").sees("Will fit");
    assert!(window.is_chosen("Fast"));
    assert!(window.fill("Size to fit in", "2 MB").is_chosen("Store"));
}

#[test]
fn a_click_in_the_comparison_chooses_format_and_level() {
    let mut window = Window::new();
    window.write("a.txt", prose(1, 50_000)).drop(&["a.txt"]).click("Compare formats…");
    window.until(|window| window.shows("A pale bar")).click("7z Fast").sees("a.7z");
    assert!(window.is_chosen("Fast"));
}

#[test]
fn a_password_must_be_repeated_and_is_never_dropped_silently() {
    let mut window = with_draft();
    window
        .click("Password, split and more")
        .fill("Password", "secret")
        .sees("names stay visible")
        .click("Compress")
        .sees("a second time");
    window.fill("Repeat the password", "secret").click("tar.gz").click("Compress").sees("cannot have a password");
    assert!(window.files("").iter().all(|path| path.starts_with("trip/")));
    window.click("zip").click("Compress");
    let mut archive = zip::ZipArchive::new(std::fs::File::open(window.path("trip.zip")).unwrap()).unwrap();
    assert!(archive.by_name("trip/todo").is_err() && archive.by_name_decrypt("trip/todo", b"secret").is_ok());
}

#[test]
fn each_item_can_get_its_own_archive() {
    let mut window = Window::new();
    window
        .write("a.txt", "1")
        .write("d/b", "2")
        .drop(&["a.txt", "d"])
        .click("Password, split and more")
        .click("One archive for each item")
        .click("Compress");
    assert_eq!([names_in(&window, "a.zip"), names_in(&window, "d.zip")], [["a.txt"], ["d/b"]]);
}

#[test]
fn a_job_that_fails_says_why_and_gives_the_draft_back() {
    let mut window = with_draft();
    window
        .will_pick(&["absent"])
        .click("Choose the folder")
        .click("Compress")
        .sees("Could not save")
        .sees("no such file or folder")
        .click("Close");
    assert_eq!(window.rows(), ROWS_OF_THE_DRAFT);
}

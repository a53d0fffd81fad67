//! Looking through the tree: sorting, searching, selecting, the map and the preview.

use super::*;

fn with_archive() -> Window {
    let mut window = Window::new();
    let text = prose(1, 90_000);
    let random = noise(2, 40_000);
    window
        .write_zip(
            "a.zip",
            &[
                ("10.txt", &text),
                ("2.bin", &random),
                ("Docs/Größe.txt", "Zeile eins\r\nZeile zwei".as_bytes()),
                ("Docs/z", b"z"),
            ],
        )
        .drop(&["a.zip"]);
    window
}

#[test]
fn every_column_sorts_both_ways() {
    let mut window = with_archive();
    assert_eq!(window.rows(), ["Docs", "2.bin", "10.txt"]);
    assert_eq!(window.click("Sort by name").rows(), ["Docs", "10.txt", "2.bin"]);
    assert_eq!(window.click("Sort by size").rows(), ["10.txt", "2.bin", "Docs"]);
    assert_eq!(window.click("Sort by size").rows(), ["Docs", "2.bin", "10.txt"]);
    assert_eq!(window.click("Sort by packed").rows(), ["2.bin", "10.txt", "Docs"]);
    assert_eq!(window.click("Sort by packed").rows(), ["Docs", "10.txt", "2.bin"]);
    assert_eq!(window.click("Sort by saved").rows(), ["10.txt", "Docs", "2.bin"]);
    assert_eq!(window.click("Sort by saved").rows(), ["2.bin", "Docs", "10.txt"]);
}

#[test]
fn dates_sort_both_ways() {
    let mut writer = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, year) in [("a", 2010), ("b", 2020), ("c", 2000)] {
        let date = zip::DateTime::from_date_and_time(year, 6, 15, 12, 0, 0).unwrap();
        writer.start_file(name, zip::write::SimpleFileOptions::default().last_modified_time(date)).unwrap();
    }
    let mut window = Window::new();
    window.write("a.zip", writer.finish().unwrap().into_inner()).drop(&["a.zip"]);
    assert_eq!(window.click("Sort by modified").rows(), ["b", "a", "c"]);
    assert_eq!(window.click("Sort by modified").rows(), ["c", "a", "b"]);
}

#[test]
fn typing_searches_all_folders_without_regard_to_case() {
    let mut window = with_archive();
    window.send(egui::Event::Text("G".into())).send(egui::Event::Text("RÖ".into()));
    assert_eq!(window.rows(), ["Größe.txt"]);
    assert_eq!(window.fill("Search", "*.txt").rows(), ["10.txt", "Größe.txt"]);
    assert_eq!(window.sees("2 items found").click("Clear search").rows(), ["Docs", "2.bin", "10.txt"]);
    window.fill("Search", "absent").sees("Nothing matches");
    assert_eq!(window.keys(&[Key::Escape]).rows(), ["Docs", "2.bin", "10.txt"]);
}

#[test]
fn the_keyboard_opens_folders_selects_ranges_and_reaches_the_menu() {
    let mut window = with_archive();
    window
        .keys(&[Key::ArrowDown, Key::ArrowRight, Key::ArrowDown])
        .press(Modifiers::SHIFT, Key::ArrowDown)
        .sees("2 selected")
        .ctrl(Key::E);
    assert_eq!(window.files("a"), ["Größe.txt", "z"]);
    assert_eq!(window.keys(&[Key::ArrowLeft, Key::ArrowLeft]).rows(), ["Docs", "2.bin", "10.txt"]);
    window
        .ctrl(Key::A)
        .sees("3 selected")
        .keys(&[Key::End])
        .press(Modifiers::SHIFT, Key::F10)
        .click("Extract selection");
    assert_eq!(window.read("10.txt"), prose(1, 90_000));
}

#[test]
fn only_the_rows_on_screen_are_laid_out() {
    let mut window = Window::new();
    let names = (0..5000).map(|number| format!("{number}")).collect::<Vec<_>>();
    window.write_zip("a.zip", &names.iter().map(|name| (name.as_str(), &b""[..])).collect::<Vec<_>>()).drop(&["a.zip"]);
    assert!((10..25).contains(&window.rows().len()));
    assert_eq!(window.keys(&[Key::End]).rows().last().unwrap(), "4999");
    assert_eq!(window.fill("Search", "4321").rows(), ["4321"]);
}

#[test]
fn the_map_gives_area_by_packed_size_and_descends_on_a_click() {
    let mut window = with_large_draft();
    window.click("Map");
    let area = |label| window.find(label).rect().area();
    assert!((2.1..2.9).contains(&(area("noise.txt in the map") / area("words.jpg in the map"))));
    window.find("noise.txt in the map").hover();
    window
        .until(|window| window.shows("300 kB · packed 300 kB · Already compressed"))
        .click("Everything")
        .click("sub in the map")
        .sees("deep.txt in the map");
    assert!(!window.shows("noise.txt in the map"));
    window.keys(&[Key::Backspace]).sees("noise.txt in the map");
}

#[test]
fn text_in_any_encoding_and_pictures_are_previewed() {
    let mut window = Window::new();
    let mut picture = std::io::Cursor::new(Vec::new());
    image::RgbImage::new(1200, 30).write_to(&mut picture, image::ImageFormat::Png).unwrap();
    let japanese = encoding_rs::SHIFT_JIS.encode("東京から京都へ行きます").0;
    let files: [(&str, &[u8]); 4] = [
        ("jis", &japanese),
        ("picture.txt", picture.get_ref()),
        ("noise", &noise(1, 5000)),
        ("long", &prose(1, 900_000)),
    ];
    window
        .write_zip("a.zip", &files)
        .drop(&["a.zip"])
        .select("jis")
        .sees("東京から京都へ行きます")
        .sees("Text · 22 bytes · Deflate · CRC");
    window
        .select("picture.txt")
        .sees("Picture, 1200 × 30")
        .select("noise")
        .sees("No preview")
        .select("long")
        .sees("900,000 bytes");
    window
        .click("New archive")
        .write("note", "in the draft")
        .drop(&["note"])
        .select("note")
        .sees("in the draft")
        .click("Hide the preview");
    assert!(!window.shows("in the draft"));
}

#[test]
fn an_entry_opens_from_a_private_folder_that_goes_with_the_window() {
    let mut window = Window::new();
    window
        .write_zip("a.zip", &[("d/letter.txt", b"dear"), ("d/photo.jpg", b"#!/bin/sh"), ("d/setup.EXE", b"")])
        .drop(&["a.zip"])
        .select("letter.txt")
        .click("Open with default app");
    let opened = window.calls("launch").pop().unwrap();
    assert_eq!(std::fs::read(&opened).unwrap(), b"dear");
    #[cfg(unix)]
    assert_eq!(
        std::os::unix::fs::MetadataExt::mode(&opened.ancestors().nth(2).unwrap().metadata().unwrap()) & 0o777,
        0o700
    );
    window.select("photo.jpg").keys(&[Key::Enter]).sees("is a program or script").keys(&[Key::Enter]);
    assert_eq!(window.calls("launch"), [opened]);
    window.select("setup.EXE").keys(&[Key::Enter]).click("Open it anyway");
    assert!(matches!(&window.calls("launch")[..], [_, second] if second.ends_with("setup.EXE")));
    assert_eq!(window.restart().home.path().join("temp").read_dir().unwrap().count(), 0);
}

#[test]
fn entries_are_copied_as_files() {
    let mut window = with_archive();
    window.select("Docs").send(egui::Event::Copy).sees("1 item copied");
    assert_eq!(files_in(&window.calls("copy")[0]).into_keys().collect::<Vec<_>>(), ["Größe.txt", "z"]);
}

#[test]
fn a_long_name_has_a_tooltip_and_a_deceptive_one_is_spelled_out() {
    let mut window = Window::new();
    let long = "long ".repeat(40) + "end";
    window
        .write_zip("a.zip", &[(&format!("d/{long}"), b"1"), ("d/\u{202e}gpj.exe", b"2")])
        .drop(&["a.zip"])
        .sees(r"\u{202e}gpj.exe");
    window.row(&long).hover();
    window.until(|window| window.shows(&format!("d/{long}")));
}

#[test]
fn the_arrows_move_in_a_menu_and_escape_leaves_the_selection() {
    let mut window = with_archive();
    window.keys(&[Key::ArrowDown, Key::ArrowDown]).press(Modifiers::SHIFT, Key::F10).keys(&[Key::Escape]);
    window.press(Modifiers::SHIFT, Key::F10).keys(&[Key::ArrowDown, Key::ArrowDown, Key::Enter]);
    assert_eq!(window.files(""), ["2.bin", "a.zip"]);
}

#[test]
fn the_keyboard_keeps_its_place_when_a_row_goes() {
    let mut window = with_draft();
    window.select("noise.txt").keys(&[Key::Delete, Key::Space, Key::Delete]);
    assert_eq!(window.rows(), ["trip", "words.jpg", "todo"]);
}

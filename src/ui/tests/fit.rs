//! "Must fit in…", its remedies, and extracting what they make.

use super::*;

/// A draft of the folder `d`, with files of these sizes in kB that do not shrink.
fn with_limit(files: &[(&str, usize)], limit: &str) -> Window {
    let mut window = Window::new();
    for ((name, size), seed) in files.iter().zip(1..) {
        window.write(&format!("d/{name}"), noise(seed, size * 1000));
    }
    limit_to(window.drop(&["d"]), limit);
    window
}

fn limit_to<'w>(window: &'w mut Window, limit: &str) -> &'w mut Window {
    window.click("Must fit in…").click("Another size…").fill("Size to fit in", limit)
}

/// The labels of the remedies on offer, from the top.
fn offers(window: &Window) -> Vec<String> {
    let buttons = window.harness.query_all_by_role(Role::Button).map(|button| button.accesskit_node());
    buttons
        .filter(|button| button.description().is_some_and(|text| text.starts_with('≈')))
        .filter_map(|button| button.label())
        .collect()
}

/// A grainy picture that is wider than the usual reduction.
fn photo(seed: u64) -> Vec<u8> {
    const SIZE: (u32, u32) = (3200, 96);
    let grain = noise(seed, (SIZE.0 * SIZE.1) as usize);
    let pixel = |x: u32, y: u32| {
        let shade = (x / 20) as u8 + grain[(y * SIZE.0 + x) as usize] / 6;
        image::Rgb([shade, shade / 2 + y as u8, 255 - shade])
    };
    let mut jpeg = Vec::new();
    let picture = image::RgbImage::from_fn(SIZE.0, SIZE.1, pixel);
    image::codecs::jpeg::JpegEncoder::new_with_quality(&mut jpeg, 98).encode_image(&picture).unwrap();
    jpeg
}

fn with_photos() -> Window {
    let mut window = Window::new();
    for seed in 1..=3 {
        window.write(&format!("d/{seed}.jpg"), photo(seed));
    }
    window.drop(&["d"]);
    window
}

const THREE_FILES: [(&str, usize); 3] = [("a", 60), ("b", 50), ("c", 30)];
const SERIES: &str = "2 archives, each opens alone";
const SPLIT: &str = "Split into 2 parts, none opens alone";

#[test]
fn what_does_not_fit_is_not_saved_and_its_draft_comes_back() {
    let mut window = with_limit(&THREE_FILES, "100 kB");
    window.click("Password, split and more").find("Move the originals to the trash").click_accesskit();
    window.settle().click("Compress").sees("It does not fit").sees("over the limit of 100 kB").sees(SERIES);
    assert_eq!(window.files(""), ["d/a", "d/b", "d/c"]);
    assert_eq!(offers(window.keys(&[Key::Escape])), [SERIES, "Leave out “a”", SPLIT]);
    window.fill("Size to fit in", "lots").click("Compress").sees("lots");
    assert_eq!(window.files("").len(), 3);
}

#[test]
fn several_archives_are_made_with_one_click_and_any_of_them_extracts_all() {
    let mut window = with_limit(&THREE_FILES, "100 kB");
    window.click(SERIES).sees("Each archive will fit").sees("d-001.zip and so on");
    assert!(offers(&window).is_empty());
    window.click("Compress").sees("2 archives, each opens alone and fits in 100 kB");
    assert_eq!(
        [window.zip_holds("d-001.zip"), window.zip_holds("d-002.zip")],
        [&["d/", "d/a"][..], &["d/", "d/b", "d/c"]]
    );
    window
        .drop(&["d-002.zip"])
        .sees("one of 2 archives")
        .click("Extract all into one folder")
        .sees("3 files extracted");
    assert_eq!(files_in(&window.path("d (2)")), files_in(&window.path("d")));
}

#[test]
fn each_remedy_is_shown_once_taken_and_can_be_undone() {
    let mut window = with_limit(&THREE_FILES, "100 kB");
    let all = offers(&window);
    assert_eq!(window.click("Show").rows(), ["a"]);
    assert_eq!(window.click("Leave out “a”").sees("Will fit").rows(), ["d", "b", "c"]);
    assert_eq!(offers(window.click("Undo: 1 file is left out")), all);
    window.click(SPLIT).sees("Needs all the parts").sees("Each of about 2 parts");
    assert_eq!(offers(window.click("Undo: One archive, split into parts of 100 kB")), all);
    assert_eq!(offers(window.click(SERIES).sees("Several archives").ctrl(Key::Z)), all);
    window.click(SPLIT).click("Compress").sees("each fits in 100 kB");
    assert_eq!(window.read("d.zip.001").len(), 100_000);
}

#[test]
fn two_remedies_are_taken_and_undone_as_one() {
    let mut window = with_limit(&[("film", 300), ("a", 60), ("b", 60)], "100 kB");
    let both = "Leave out “film”, and 2 archives, each opens alone";
    assert_eq!(offers(&window)[0], both);
    assert_eq!(window.click(both).sees("Each archive will fit").rows().len(), 3);
    assert_eq!(offers(window.ctrl(Key::Z))[0], both);
    assert!(!window.shows("Several archives"));
}

#[test]
fn a_stronger_format_comes_first_and_says_who_can_open_it() {
    let mut window = Window::new();
    for number in 0..6 {
        window.write(&format!("d/{number}"), [noise(1, 20_000), vec![number]].concat());
    }
    assert_eq!(offers(limit_to(window.drop(&["d"]), "60 kB"))[0], "Use 7z");
    assert!(window.figures("Use 7z").contains("7-Zip"));
    window.click("Use 7z").sees("The format is now 7z").click("Compress").sees("fits in 60 kB");
}

#[test]
fn photos_are_fitted_to_the_limit_and_their_originals_stay() {
    let mut window = with_photos();
    let originals = files_in(&window.path("d"));
    let before = window.figures("1.jpg");
    window.click("Password, split and more").find("Move the originals to the trash").click_accesskit();
    let remedy = offers(limit_to(window.settle(), "120 kB")).remove(0);
    assert!(remedy.starts_with("Smaller pictures"), "{remedy}");
    window.click(&remedy).sees("Reducing 3 pictures").sees("lose their location").sees("Will fit");
    assert!(window.figures("1.jpg") != before && !window.shows("Originals go to the trash"));
    window.click("Compress").sees("fits in 120 kB").sees("3 pictures reduced");
    assert!((80_000..=120_000).contains(&window.read("d.zip").len()));
    assert!(files_in(&window.path("d")) == originals);
}

#[test]
fn each_picture_can_be_seen_upright_beside_its_copy() {
    /// Exif data whose one field says that the picture lies on its side.
    const TURNED: &[u8] = b"\xff\xe1\0\x22Exif\0\0MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0";
    let mut window = Window::new();
    let jpeg = photo(1);
    window.write("d/1.jpg", &jpeg).write("d/2.jpg", [&jpeg[..2], TURNED, &jpeg[2..]].concat());
    window.write("d/3.jpg", &jpeg[..9000]).drop(&["d"]);
    window.click("Smaller pictures").click("Compare…").until(|window| window.shows("Smaller copy · 2560 × 77"));
    window.sees("Original · 3200 × 96").click("Original at 100%").keys(&[Key::ArrowRight]).click("Next");
    window.until(|window| window.shows("Smaller copy · 77 × 2560")).sees("2 of 3").keys(&[Key::PageDown]);
    window.until(|window| window.shows("because it is damaged")).click("Close");
    assert!(!window.shows("3 of 3"));
}

#[test]
fn smaller_pictures_are_offered_quietly_and_never_remembered() {
    let mut window = with_photos();
    window
        .sees("would give ≈")
        .click("Smaller pictures")
        .sees("Reducing 3 pictures to 2560 px")
        .click("1600 px")
        .sees("Reducing 3 pictures to 1600 px");
    window
        .click("Keep location")
        .sees("show where they were taken")
        .click("Compress")
        .sees("3 pictures reduced to 1600 px");
    assert!(!window.drop(&["d"]).shows("Reducing") && window.shows("would give ≈"));
    assert!(!with_limit(&THREE_FILES, "").shows("Smaller pictures"));
}

#[test]
fn a_file_that_leaves_no_room_for_the_pictures_goes_and_they_all_stay() {
    let mut window = with_photos();
    let offers = offers(limit_to(window.write("film", noise(9, 400_000)).drop(&["film"]), "120 kB"));
    assert!(offers.iter().any(|offer| offer.starts_with("Leave out “film”, and smaller pictures")), "{offers:?}");
}

#[test]
fn what_will_not_shrink_and_is_too_large_for_mail_is_one_click_from_its_remedies() {
    let mut window = Window::new();
    assert!(!window.write("d/a", noise(1, 13_000_000)).drop(&["d"]).shows("Too large for most e-mail"));
    window.write("b", noise(2, 13_000_000)).drop(&["b"]).click("Make it fit in 25 MB");
    assert_eq!(offers(&window)[0], SERIES);
}

#[test]
fn in_the_smallest_window_the_keyboard_reaches_each_remedy_and_brings_it_into_sight() {
    let mut window = with_limit(&THREE_FILES, "100 kB");
    window.harness.set_size(egui::vec2(720.0, 480.0));
    for remedy in offers(window.settle()) {
        let mut presses = 0;
        while !window.find(&remedy).is_focused() {
            window.keys(&[Key::Tab]);
            presses += 1;
            assert!(presses < 40, "{remedy}");
        }
        assert!(window.find(&remedy).rect().bottom() < window.find("3 files").rect().top());
    }
    window.keys(&[Key::Enter]).sees("Parts of 100 kB");
}

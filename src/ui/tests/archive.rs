//! An archive's tab.

use super::*;

const FILES: [(&str, &[u8]); 3] = [("a.txt", b"one"), ("b.txt", b"two"), ("d/c.txt", b"three")];

#[test]
fn a_dropped_archive_is_tested_and_extracted_beside_itself() {
    let mut window = Window::new();
    window
        .write_zip("pack.zip", &FILES)
        .drop(&["pack.zip"])
        .sees("3 files · 11 B packed into")
        .click("Test")
        .sees("3 files intact");
    window.click("Extract").sees("3 files extracted").ctrl(Key::Enter);
    assert_eq!([window.files("pack"), window.files("pack (2)")], [FILES.map(|file| file.0); 2]);
}

#[test]
fn extract_to_merges_and_asks_about_each_clash() {
    let mut window = Window::new();
    for path in ["out/a.txt", "out/b.txt", "out/d/c.txt", "out/mine"] {
        window.write(path, "old");
    }
    window
        .write_zip("pack.zip", &FILES)
        .drop(&["pack.zip"])
        .will_pick(&["out"])
        .click("Extract to…")
        .sees("“a.txt” is already there");
    window
        .click("Skip")
        .sees("“b.txt” is already there")
        .click("Do the same for all")
        .click("Replace")
        .sees("2 files extracted");
    assert_eq!(
        files_in(&window.path("out")).into_values().collect::<Vec<_>>(),
        [&b"old"[..], b"two", b"three", b"old"]
    );
    window.will_pick(&["out"]).click("Extract to…").click("Keep both").click("Stop").sees("Cancelled");
    assert!(window.path("out/a (2).txt").exists());
}

#[test]
fn documents_join_the_draft_and_an_archive_can_be_compressed_instead() {
    let mut window = Window::new();
    window
        .write_zip("letter.DOCX", &FILES)
        .write_zip("pack.zip", &FILES)
        .hover(&["pack.zip"])
        .sees("Drop to look inside");
    assert_eq!(window.drop(&["pack.zip"]).click("Compress it instead").rows(), ["pack.zip"]);
    assert!(!window.shows("Close pack.zip"));
    window
        .menu("pack.zip", "Remove all")
        .hover(&["letter.DOCX"])
        .sees("Drop to add to the new archive")
        .drop(&["letter.DOCX"])
        .sees("letter.zip");
    assert_eq!(window.will_pick(&["letter.DOCX"]).click("Open…").rows(), ["d", "a.txt", "b.txt"]);
}

#[test]
fn what_is_no_archive_is_explained_and_damage_is_listed_by_file() {
    let mut window = Window::new();
    let mut damaged = zip_of(&[("bad", &noise(1, 900)), ("good", b"1")], None);
    damaged[400] ^= 1;
    window
        .write("page.zip", "<html>")
        .drop(&["page.zip"])
        .sees("This is not an archive")
        .sees("HTML web page")
        .ctrl(Key::W);
    window
        .write("a.zip", damaged)
        .drop(&["a.zip"])
        .click("Extract")
        .sees("Partly done · 1 problem")
        .click("See why")
        .sees("Damaged: its checksum does not match");
    assert_eq!(window.files("a"), ["bad (partial)", "good"]);
}

#[test]
fn the_encoding_of_names_is_shown_and_can_be_changed() {
    let mut window = Window::new();
    let mut zip = zip_of(&[("XXXX.txt", b"1")], None);
    while let Some(at) = zip.windows(4).position(|bytes| bytes == b"XXXX") {
        zip[at..at + 4].copy_from_slice(b"\x92\xa5\xe1\xe2");
    }
    assert_eq!(window.write("a.zip", zip).drop(&["a.zip"]).rows(), ["Тест.txt"]);
    window.click("Names: Cyrillic (DOS) (detected)").click("Western (DOS 437)").click("Extract");
    assert!(window.path("ÆÑßΓ.txt").exists());
}

#[test]
fn one_password_serves_a_batch_and_a_wrong_one_writes_nothing() {
    let mut window = Window::new();
    window
        .write("x-001.zip", zip_of(&FILES[..1], Some("secret")))
        .write("x-002.zip", zip_of(&FILES[1..], Some("secret")));
    window
        .drop(&["x-001.zip", "x-002.zip"])
        .click("Extract all into one folder")
        .fill("Password", "nope")
        .click("Show")
        .sees("nope")
        .click("Unlock")
        .sees("That password is wrong");
    assert!(!window.path("x").exists());
    window.fill("Password", "secret").keys(&[Key::Enter]).sees("3 files extracted");
    assert_eq!(window.files("x"), FILES.map(|file| file.0));
    window.click("Extract all");
    assert!(window.path("a.txt").exists() && window.path("x-002/b.txt").exists());
}

#[test]
fn a_locked_entry_is_previewed_after_its_password() {
    let mut window = Window::new();
    window.write("a.zip", zip_of(&FILES, Some("secret"))).drop(&["a.zip"]).select("b.txt").click("Enter the password…");
    window.fill("Password", "secret").click("Unlock").sees("two");
}

#[test]
fn an_archive_in_an_archive_opens_in_a_tab_and_extracts_beside_the_outer_one() {
    let mut window = Window::new();
    window
        .write_zip("outer.zip", &[("inner.zip", &zip_of(&FILES, None))])
        .drop(&["outer.zip"])
        .select("inner.zip")
        .click("Open in a new tab");
    window.sees("Close inner.zip").click("Extract");
    assert_eq!(window.files("inner"), FILES.map(|file| file.0));
}

#[test]
fn pasted_base64_opens_and_pasted_paths_join_the_draft() {
    use base64::Engine;
    let mut window = Window::new();
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    std::io::Write::write_all(&mut encoder, b"<order id='7'/>").unwrap();
    let text = base64::engine::general_purpose::STANDARD.encode(encoder.finish().unwrap());
    window.send(egui::Event::Paste(text.clone())).keys(&[Key::ArrowDown]).sees("<order id='7'/>").ctrl(Key::W);
    assert_eq!(window.write("saved.txt", text).drop(&["saved.txt"]).rows(), ["saved.txt"]);
    let path = window.write("a b", "").path("a b").display().to_string();
    assert_eq!(window.send(egui::Event::Paste(path)).rows(), ["saved.txt", "a b"]);
}

#[test]
fn conversion_keeps_a_password_unless_told_otherwise() {
    let mut window = Window::new();
    window
        .write("a.zip", zip_of(&FILES, Some("secret")))
        .drop(&["a.zip"])
        .click("Convert…")
        .click("tar.gz")
        .click("Convert")
        .sees("cannot keep the password");
    window
        .click("Remove or change the password")
        .click("Convert")
        .fill("Password", "secret")
        .click("Unlock")
        .sees("a.tar.gz")
        .sees(" → ");
    assert_eq!(window.click("Review").rows(), ["d", "a.txt", "b.txt"]);
}

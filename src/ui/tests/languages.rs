//! The window in other languages.

use std::sync::Arc;

use super::*;
use crate::text::{self, Catalogue, say};

fn window_for(languages: &[&str]) -> Window {
    Window::start_with(Arc::new(tempfile::tempdir().unwrap()), &[], Intent::AsIfDropped, |environment| {
        environment.languages = languages.iter().map(|tag| tag.to_string()).collect();
    })
}

#[test]
fn the_window_follows_the_system_until_the_preferences_name_a_language() {
    let mut window = window_for(&["nl-NL", "de-DE"]);
    window.write("a.bin", noise(1, 2500)).drop(&["a.bin"]).sees("Komprimieren").sees("2,5 kB");
    window.ctrl(Key::Comma).click("Sprache").click("Русский").sees("Сжать").sees("2,5 кБ");
    window.restart().sees("Новый архив");
}

#[test]
fn a_typed_limit_keeps_its_size_in_another_language() {
    let mut window = window_for(&["de-DE"]);
    window.write("a.bin", noise(1, 2500)).drop(&["a.bin"]);
    window.click(&say!("fit-menu")).click(&say!("fit-other")).fill(&say!("fit-field"), "1,250 MB");
    window.ctrl(Key::Comma).click("Sprache").click("English").sees("Must fit in 1.2 MB");
}

#[test]
fn a_small_limit_without_a_unit_is_megabytes() {
    let mut window = window_for(&["de-DE"]);
    window.write("a.bin", noise(1, 2500)).drop(&["a.bin"]).click(&say!("fit-menu")).click(&say!("fit-other"));
    for (typed, meant) in [("10", "10 MB"), ("0,4", "400 kB"), ("3000000", "3,0 MB"), ("9000 B", "9,0 kB")] {
        window.fill(&say!("fit-field"), typed).sees(&format!("Höchstens {meant}"));
    }
}

#[test]
fn what_is_saved_of_a_damaged_file_is_marked_in_the_language_of_the_window() {
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    std::io::Write::write_all(&mut gzip, &noise(1, 100_000)).unwrap();
    let mut window = window_for(&["de-DE"]);
    window.write("Brief.txt.gz", &gzip.finish().unwrap()[..60_000]).drop(&["Brief.txt.gz"]).ctrl(Key::Enter);
    assert!(window.path("Brief (unvollständig).txt").is_file());
    for catalogue in Catalogue::all() {
        let mark = catalogue.words(&text::message!("partial-mark"));
        assert!(mark.len() < 40 && crate::disk::names::windows_objection(&mark).is_none(), "{mark}");
    }
}

#[test]
fn a_menu_opens_above_a_dialog_that_is_opened_again() {
    let mut window = window_for(&["en-US"]);
    window.ctrl(Key::Comma).click("Language").click("English").click("Close");
    window.ctrl(Key::Comma).click("Language").click("Deutsch").sees("Einstellungen");
}

/// The harness has only the fonts that are built in.
#[test]
fn a_language_without_a_font_gives_way_to_english_and_says_so() {
    window_for(&["ja-JP"]).sees("no font for your language (Japanese)").sees("New archive");
}

#[test]
fn a_tag_finds_the_language_that_its_speakers_can_read() {
    let found = |tag: &str| Catalogue::for_first_of(&[tag.into()]).map(|catalogue| catalogue.tag);
    let tags = ["de_AT.UTF-8", "pt-PT", "zh-Hans-SG", "zh", "zh-TW", "zh-Hant", "C"];
    assert_eq!(tags.map(found), [Some("de"), Some("pt-BR"), Some("zh-CN"), Some("zh-CN"), None, None, None]);
}

#[test]
fn sizes_are_written_and_read_as_in_each_country() {
    let speak = |tag: &str| {
        let tags = [tag.to_owned()];
        Catalogue::for_first_of(&tags).unwrap().locale_among(&tags).make_current();
    };
    for (tag, typed, bytes) in [
        ("de-DE", "2,5 MB", 2_500_000),
        ("de-DE", "2,500 MB", 2_500_000),
        ("de-DE", "2.500 kB", 2_500_000),
        ("de-DE", "2.5 MB", 2_500_000),
        ("es-MX", "2,500 kB", 2_500_000),
        ("fr-FR", "2 500 ko", 2_500_000),
        ("ru-RU", "2,5 мб", 2_500_000),
        ("ja-JP", "２５ＭＢ", 25_000_000),
    ] {
        speak(tag);
        assert_eq!(text::parse_size(typed), Ok(bytes), "{tag}: {typed}");
    }
    for catalogue in Catalogue::all() {
        speak(catalogue.tag);
        for bytes in [900, 2500, 25_000_000, 4_000_000_000] {
            assert_eq!(text::parse_size(&text::size(bytes)), Ok(bytes), "{}", catalogue.tag);
        }
        assert_eq!(text::parse_limit(&text::exact_size(1234)), Ok(1234), "{}", catalogue.tag);
        assert!(text::date_and_time(crate::model::entry::Time(1_625_400_000)).unwrap().contains("2021"));
    }
    speak("ru");
    assert_eq!([1, 3, 5, 21].map(text::files), ["1 файл", "3 файла", "5 файлов", "21 файл"]);
}

//! What is painted: the order of letters, shortened names, icons, wrapping, headings and colours.

use egui::epaint::TextShape;
use egui::{Color32, Shape};

use super::*;
use crate::ui::widgets::icons::Icon;
use crate::ui::widgets::theme::{self, BODY, palette_of};

fn texts_in(shapes: &[egui::epaint::ClippedShape]) -> Vec<TextShape> {
    let text = |shape: &Shape| if let Shape::Text(text) = shape { Some(text.clone()) } else { None };
    shapes.iter().filter_map(|clipped| text(&clipped.shape)).collect()
}

/// Each row's letters from left to right, as they are on the screen.
fn rows_as_seen(text: &TextShape) -> Vec<String> {
    let rows = text.galley.rows.iter();
    rows.map(|row| row.glyphs.iter().filter(|glyph| glyph.advance_width > 0.0).map(|glyph| glyph.chr).collect())
        .collect()
}

impl Window {
    fn painted(&self) -> Vec<String> {
        texts_in(&self.harness.output().shapes).iter().flat_map(rows_as_seen).collect()
    }
}

/// What is painted by `content` in a column of this width.
fn paint(width: f32, content: impl Fn(&mut egui::Ui) + 'static) -> Vec<TextShape> {
    let frame = move |ui: &mut egui::Ui| {
        ui.set_max_width(width);
        content(ui);
    };
    let mut harness = Harness::builder().allow_missing_glyphs().build_ui(frame);
    theme::install(&harness.ctx);
    harness.run_steps(3);
    texts_in(&harness.output().shapes)
}

fn label_as_seen(width: f32, text: &'static str) -> Vec<String> {
    rows_as_seen(&paint(width, move |ui| drop(ui.label(text)))[0])
}

fn backwards(text: &str) -> String {
    text.chars().rev().collect()
}

#[test]
fn a_hebrew_name_reads_from_the_right_in_the_list_and_in_its_logical_order_to_a_screen_reader() {
    let mut window = Window::new();
    window.write("שלום עולם.txt", "a").drop(&["שלום עולם.txt"]);
    assert!(window.painted().contains(&format!("{}.txt", backwards("שלום עולם"))), "{:?}", window.painted());
    assert_eq!(window.rows(), ["שלום עולם.txt"]);
}

#[test]
fn numbers_brackets_and_folders_keep_their_order_among_right_to_left_words() {
    let report = backwards("דוח");
    let yearly = backwards("שנתי");
    assert_eq!(label_as_seen(600.0, "דוח 2024 (שנתי).pdf"), [format!("({yearly}) 2024 {report}.pdf")]);
    assert_eq!(label_as_seen(600.0, "דוח/שנתי · 12 MB"), [format!("{report}/{yearly} · 12 MB")]);
    assert_eq!(label_as_seen(600.0, "تقرير ٢٠٢٤ جديد"), [format!("{} ٢٠٢٤ {}", backwards("جديد"), backwards("تقرير"))]);
}

#[test]
fn right_to_left_text_that_wraps_or_is_cut_begins_with_its_first_words() {
    const TEXT: &str = "אחת שתיים שלוש ארבע חמש שש שבע שמונה תשע עשר";
    let rows = label_as_seen(120.0, TEXT);
    assert!(rows.len() > 1);
    assert_eq!(rows.iter().map(|row| backwards(row)).collect::<Vec<_>>().join(" "), TEXT);
    let cut = backwards(&rows_as_seen(&paint(120.0, |ui| drop(crate::ui::widgets::line(ui, TEXT)))[0])[0]);
    assert!(cut.starts_with("אחת ש") && TEXT.starts_with(cut.strip_suffix('…').unwrap()), "{cut}");
}

#[test]
fn a_letter_is_the_same_letter_between_digits() {
    for font in [theme::regular(BODY), theme::bold(BODY)] {
        let texts = paint(600.0, move |ui| {
            if ui.fonts(|fonts| fonts.families().contains(&font.family)) {
                ui.label(egui::RichText::new("1920x1080 x").font(font.clone()));
            }
        });
        let glyphs = &texts[0].galley.rows[0].glyphs;
        assert!((glyphs[4].uv_rect.size.x - glyphs[10].uv_rect.size.x).abs() <= 1.0);
        assert_eq!(glyphs[4].uv_rect.size.y, glyphs[10].uv_rect.size.y);
        assert_eq!(glyphs[4].uv_rect.offset.y, glyphs[10].uv_rect.offset.y);
    }
}

#[test]
fn a_shortened_name_keeps_its_end() {
    let mut window = Window::new();
    let names = ["pdf", "tar.gz"].map(|extension| format!("{}.{extension}", "a long name ".repeat(15)));
    window.write(&names[0], "a").write(&names[1], "b").drop(&[&names[0], &names[1]]);
    for end in ["…name .pdf", "…name .tar.gz"] {
        assert!(window.painted().iter().any(|row| row.starts_with("a long") && row.ends_with(end)), "{end}");
    }
}

#[test]
fn each_kind_of_file_has_its_own_icon_in_the_list() {
    let kinds = [
        ("IMG_1.JPG", Icon::Picture),
        ("letter.docx", Icon::Document),
        ("film.mp4", Icon::Media),
        ("old.tar.zst", Icon::Archive),
        ("setup.exe", Icon::Program),
    ];
    let mut window = Window::new();
    for (name, icon) in kinds {
        assert_eq!(Icon::of_file(name), icon);
        let colour = format!("{:?}", icon.colour(palette_of(&egui::Visuals::dark())));
        *lock(&window.desktop.is_dark) = Some(true);
        let is_painted = |window: &Window| format!("{:?}", window.harness.output().shapes).contains(&colour);
        assert!(!is_painted(window.settle()), "{name}");
        assert!(is_painted(window.write(name, "a").drop(&[name])), "{name}");
    }
    assert_eq!(["jpg", "a.unknown"].map(Icon::of_file), [Icon::File; 2]);
}

#[test]
fn the_text_preview_wraps_and_shows_the_end_of_a_long_line() {
    let mut window = Window::new();
    let line = format!("{}end", "word ".repeat(100));
    window.write_zip("a.zip", &[("a.txt", line.as_bytes())]).drop(&["a.zip"]).select("a.txt");
    window.until(|window| window.shows("word word"));
    let texts = texts_in(&window.harness.output().shapes);
    let text = texts.iter().find(|text| text.galley.text() == line).unwrap();
    assert!(text.galley.rows.len() > 5 && text.visual_bounding_rect().right() < 1120.0);
}

#[test]
fn compare_has_column_headings() {
    let mut window = with_draft();
    window.click("Compare formats…");
    let headings =
        window.harness.query_all_by_role(Role::ColumnHeader).filter_map(|node| node.accesskit_node().label());
    assert!(
        headings
            .collect::<Vec<_>>()
            .ends_with(&["Format", "Level", "Archive size", "Time to make it"].map(String::from))
    );
}

/// As WCAG 2.2 defines it.
fn contrast(a: Color32, b: Color32) -> f32 {
    let luminance = |colour: Color32| {
        let linear = egui::Rgba::from(colour);
        0.2126 * linear.r() + 0.7152 * linear.g() + 0.0722 * linear.b() + 0.05
    };
    (luminance(a) / luminance(b)).max(luminance(b) / luminance(a))
}

#[test]
fn the_map_has_a_legend_and_can_be_read_in_both_themes() {
    let mut window = with_draft();
    window.click("Map").sees("Area: packed size").sees("Saved:").sees("under 10%").sees("70% or more");
    for visuals in [egui::Visuals::light(), egui::Visuals::dark()] {
        let colours = palette_of(&visuals);
        for tile in colours.map {
            assert!(contrast(tile, colours.on_map) >= 4.5);
            assert!(!visuals.dark_mode || contrast(tile, colours.background) >= 3.0);
        }
    }
}

#[test]
fn a_result_says_what_was_made_and_where_and_what_was_left_out() {
    let mut window = with_draft();
    window.write("more/.DS_Store", "junk").write("more/a.txt", "a").drop(&["more"]);
    window.ctrl(Key::Enter).sees("files.zip").sees("saved in files · left out: 1 system file");
    window.drop(&["files.zip"]).ctrl(Key::Enter).sees("extracted as “files” in files");
}

#[test]
fn tabs_differ_by_the_ends_of_their_names_and_the_one_in_front_stays_in_view() {
    let mut window = Window::new();
    let names = [1, 2, 3].map(|number| format!("The quarterly report number {number}.zip"));
    for name in &names {
        window.write_zip(name, &[("a", b"1")]).will_pick(&[name]).click("Open…");
    }
    assert!(window.painted().iter().any(|row| row.starts_with("The") && row.ends_with("…mber 1.zip")));
    window.harness.set_size(egui::vec2(720.0, 500.0));
    let right = |window: &Window| window.harness.get_by_role_and_label(Role::Tab, &names[2]).rect().right();
    window.until(|window| right(window) < window.find("Open…").rect().left());
}

//! A long text that wraps, of which only the paragraphs in view are laid out.

use egui::{Label, Rect, RichText, ScrollArea, Ui};

/// A longer line becomes several paragraphs, since one is always laid out whole.
const PARAGRAPH_BYTES: usize = 2000;
const ROW: f32 = 19.0;
const SCROLL_BAR_ROOM: f32 = 6.0;

struct Paragraph {
    text: String,
    /// When it was last in view. Until then it counts as one row.
    height: Option<f32>,
}

pub struct WrappedText {
    paragraphs: Vec<Paragraph>,
    footnote: Option<String>,
}

impl WrappedText {
    pub fn new(text: &str, footnote: Option<String>) -> Self {
        let mut paragraphs = Vec::new();
        for mut line in text.lines() {
            while line.len() > PARAGRAPH_BYTES {
                let most = &line[..line.floor_char_boundary(PARAGRAPH_BYTES)];
                let (first, rest) = line.split_at(most.rfind(' ').map_or(most.len(), |space| space + 1));
                paragraphs.push(Paragraph { text: first.into(), height: None });
                line = rest;
            }
            paragraphs.push(Paragraph { text: line.into(), height: None });
        }
        Self { paragraphs, footnote }
    }

    /// Each `salt` has a scroll position of its own.
    pub fn show(&mut self, ui: &mut Ui, salt: impl std::hash::Hash + std::fmt::Debug) {
        let area = ScrollArea::vertical().id_salt(salt).auto_shrink(false).min_scrolled_height(0.0);
        area.show_viewport(ui, |ui, view| self.show_part(ui, view));
    }

    fn show_part(&mut self, ui: &mut Ui, view: Rect) {
        ui.spacing_mut().item_spacing.y = 0.0;
        ui.set_max_width(ui.available_width() - SCROLL_BAR_ROOM);
        let mut top = 0.0;
        let mut passed_over = 0.0;
        for (index, paragraph) in self.paragraphs.iter_mut().enumerate() {
            let expected = paragraph.height.unwrap_or(ROW);
            if top + expected < view.top() || top > view.bottom() {
                passed_over += expected;
                top += expected;
                continue;
            }
            ui.add_space(std::mem::take(&mut passed_over));
            let before = ui.cursor().top();
            let text = RichText::new(&paragraph.text).line_height(Some(ROW));
            ui.push_id(index, |ui| ui.add(Label::new(text).wrap().selectable(true)));
            top += *paragraph.height.insert(ui.cursor().top() - before);
        }
        ui.add_space(passed_over);
        if let Some(footnote) = &self.footnote {
            ui.weak(footnote);
        }
    }
}

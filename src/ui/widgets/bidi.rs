//! Shows Hebrew, Arabic and other right-to-left text in its right order.
//!
//! egui turns the letters of such a word round, but sets the words from left to right. So at the end of
//! each pass, every text that has such letters is laid out again in the order of the Unicode
//! Bidirectional Algorithm (UAX #9). Widgets and screen readers keep the logical order.

use std::collections::HashMap;
use std::ops::Range;

use egui::layers::ShapeIdx;
use egui::text::{ByteIndex, LayoutJob, LayoutSection, TextFormat};
use egui::{Context, Galley, LayerId, Rect, Shape, Ui};
use unicode_bidi::{BidiClass, Level, ParagraphBidiInfo, bidi_class};

/// No row on a screen holds more, so the search for a row's end looks no further.
const LONGEST_ROW_BYTES: usize = 2048;
const LEFT_TO_RIGHT_MARK: char = '\u{200e}';
const RIGHT_TO_LEFT_MARK: char = '\u{200f}';

#[derive(Default)]
pub struct RightToLeft {
    /// The reordered texts of the last pass, by a hash of the original.
    known: HashMap<u64, LayoutJob>,
}

impl egui::Plugin for RightToLeft {
    fn debug_name(&self) -> &'static str {
        "right-to-left"
    }

    fn on_end_pass(&mut self, ui: &mut Ui) {
        let ctx = ui.ctx();
        let mut earlier = std::mem::take(&mut self.known);
        let mut layers: Vec<_> = ctx.memory(|memory| memory.layer_ids().collect());
        if !layers.contains(&LayerId::background()) {
            layers.push(LayerId::background());
        }
        let edited = field_being_edited(ctx);
        for layer in layers {
            for (index, galley) in texts_to_reorder(ctx, layer, edited) {
                let key = egui::util::hash(&*galley.job);
                let job = self.known.entry(key);
                let job = job.or_insert_with(|| earlier.remove(&key).unwrap_or_else(|| reordered(ctx, &galley)));
                let replacement = ctx.fonts_mut(|fonts| fonts.layout_job(job.clone()));
                ctx.graphics_mut(|graphics| {
                    graphics.entry(layer).mutate_shape(index, |clipped| {
                        if let Shape::Text(text) = &mut clipped.shape {
                            text.galley = replacement;
                        }
                    });
                });
            }
        }
    }
}

/// Its text stays as egui set it, since the cursor and the selection are placed by that.
fn field_being_edited(ctx: &Context) -> Option<(LayerId, Rect)> {
    let focused = ctx.memory(|memory| memory.focused()).filter(|_| ctx.text_edit_focused())?;
    ctx.read_response(focused).map(|field| (field.layer_id, field.rect))
}

fn texts_to_reorder(
    ctx: &Context,
    layer: LayerId,
    edited: Option<(LayerId, Rect)>,
) -> Vec<(ShapeIdx, std::sync::Arc<Galley>)> {
    let mut found = Vec::new();
    ctx.graphics(|graphics| {
        let shapes = graphics.get(layer).into_iter().flat_map(|list| list.all_entries());
        for (index, clipped) in shapes.enumerate() {
            let Shape::Text(text) = &clipped.shape else { continue };
            if text.galley.text().is_ascii() || !text.galley.text().contains(is_right_to_left) {
                continue;
            }
            let middle = text.visual_bounding_rect().intersect(clipped.clip_rect).center();
            if !edited.is_some_and(|(field_layer, field)| field_layer == layer && field.contains(middle)) {
                found.push((ShapeIdx(index), text.galley.clone()));
            }
        }
    });
    found
}

fn is_right_to_left(c: char) -> bool {
    matches!(bidi_class(c), BidiClass::R | BidiClass::AL)
}

/// The same text with its rows broken beforehand, each in the order in which it is seen.
fn reordered(ctx: &Context, galley: &Galley) -> LayoutJob {
    let original = &*galley.job;
    let mut job = LayoutJob { halign: original.halign, ..LayoutJob::default() };
    for (number, (start, row)) in rows(ctx, galley).into_iter().enumerate() {
        if number > 0 {
            push_section(&mut job, "\n", original.format_at_byte(ByteIndex(start)));
        }
        for (offset, section) in sections_as_seen(&row) {
            push_section(&mut job, &section, original.format_at_byte(ByteIndex(start + offset)));
        }
    }
    job
}

/// `LayoutJob::append` would join sections of one format, and each must be shaped by itself.
fn push_section(job: &mut LayoutJob, text: &str, format: &TextFormat) {
    let start = ByteIndex(job.text.len());
    job.text.push_str(text);
    let byte_range = start..ByteIndex(job.text.len());
    job.sections.push(LayoutSection { leading_space: 0.0, byte_range, format: format.clone() });
}

/// Where each row begins, and its text. A galley's own rows cannot tell, since it pads right-to-left words.
fn rows(ctx: &Context, galley: &Galley) -> Vec<(usize, String)> {
    let job = &galley.job;
    if galley.rows.len() == 1 && !galley.elided {
        return vec![(0, job.text.clone())];
    }
    let mut rows = Vec::new();
    let mut start = 0;
    while start < job.text.len() && rows.len() < job.wrap.max_rows {
        let paragraph = job.text[start..].split('\n').next().unwrap_or_default();
        let fitting = |suffix: &str| {
            super::longest_prefix(&paragraph[..paragraph.floor_char_boundary(LONGEST_ROW_BYTES)], |prefix| {
                let row =
                    LayoutJob::simple_format([prefix, suffix].concat(), job.format_at_byte(ByteIndex(start)).clone());
                ctx.fonts_mut(|fonts| fonts.layout_job(row)).size().x <= job.wrap.max_width
            })
        };
        let row = fitting("");
        if row.len() == paragraph.len() {
            rows.push((start, row.into()));
            start += row.len() + '\n'.len_utf8();
        } else if rows.len() + 1 == job.wrap.max_rows {
            rows.push((start, format!("{}…", fitting("…"))));
        } else {
            let whole_words = if paragraph[row.len()..].starts_with(' ') { Some(row.len()) } else { row.rfind(' ') };
            let end = whole_words.map_or(row.len(), |space| space + 1).max(paragraph.ceil_char_boundary(1));
            rows.push((start, paragraph[..end].trim_end().into()));
            start += end;
        }
    }
    rows
}

/// The text that decides the order, with the same length in bytes. The marks that the window puts between
/// a name and its own words, and those between folders, end a right-to-left run.
fn with_separators_fixed(row: &str) -> String {
    let fixed = |(at, c): (usize, char)| {
        let before = &row[..at];
        let after = &row[at + c.len_utf8()..];
        match c {
            '/' | '\\' if !(before.ends_with(char::is_numeric) && after.starts_with(char::is_numeric)) => 'a',
            '·' => 'é',
            '“' | '”' | '→' => LEFT_TO_RIGHT_MARK,
            '…' if before.chars().rfind(|c| c.is_alphabetic()).is_some_and(is_right_to_left) => RIGHT_TO_LEFT_MARK,
            other => other,
        }
    };
    row.char_indices().map(fixed).collect()
}

/// One row as sections from left to right, each with its offset. The window itself reads from left to right.
fn sections_as_seen(row: &str) -> Vec<(usize, String)> {
    if row.is_empty() {
        return Vec::new();
    }
    let deciding = with_separators_fixed(row);
    let (levels, runs) = ParagraphBidiInfo::new(&deciding, Some(Level::ltr())).visual_runs(0..row.len());
    let mut sections = Vec::new();
    for run in runs {
        let is_reversed = levels[run.start].is_rtl();
        let mut ranges = shaped_together(row, run, is_reversed);
        if is_reversed {
            ranges.reverse();
        }
        for range in ranges {
            let text = &row[range.clone()];
            sections.push((range.start, if is_reversed { text.chars().map(mirrored).collect() } else { text.into() }));
        }
    }
    sections
}

/// Cuts a run into what egui gets right by itself: right-to-left words, and left-to-right text without
/// Arabic digits, which it would turn round as well. Any other character stands alone.
fn shaped_together(row: &str, run: Range<usize>, is_reversed: bool) -> Vec<Range<usize>> {
    let joins = |c: char| if is_reversed { is_right_to_left(c) } else { c.is_ascii() || !c.is_numeric() };
    let mut ranges: Vec<Range<usize>> = Vec::new();
    let mut is_open = false;
    for (offset, c) in row[run.clone()].char_indices() {
        let start = run.start + offset;
        let end = start + c.len_utf8();
        let is_mark = matches!(bidi_class(c), BidiClass::NSM | BidiClass::BN);
        match ranges.last_mut() {
            Some(last) if is_mark || (is_open && joins(c)) => last.end = end,
            _ => {
                ranges.push(start..end);
                is_open = joins(c);
            }
        }
    }
    ranges
}

/// Rule L4 of UAX #9, for the brackets that names have.
fn mirrored(c: char) -> char {
    const PAIRS: [[char; 2]; 6] = [['(', ')'], ['[', ']'], ['{', '}'], ['<', '>'], ['«', '»'], ['‹', '›']];
    match PAIRS.iter().find(|pair| pair.contains(&c)) {
        Some([open, close]) if c == *open => *close,
        Some([open, _]) => *open,
        None => c,
    }
}

//! One row of the list, and the words for one node that the map shares.

use egui::{Align, Rangef, Rect, Response, Role, Sense, Stroke, StrokeKind, Ui, WidgetInfo, pos2};

use super::list::Columns;
use super::{TreeOwner, TreeView};
use crate::model::entry::Kind;
use crate::ops::estimate::Verdict;
use crate::text::{self, say};
use crate::ui::tree::{Id, Mark};
use crate::ui::widgets::icons::Icon;
use crate::ui::widgets::theme::{self, BODY, SMALL, palette};
use crate::ui::widgets::{self, paint_text};

const INDENT: f32 = 20.0;

/// What the Saved column has to say.
pub enum Saved {
    Unknown,
    Percent(u8),
    Words(String),
}

pub struct Cells {
    pub size: String,
    pub packed: String,
    pub saved: Saved,
}

impl Cells {
    /// For tooltips and screen readers.
    pub fn sentence(&self) -> String {
        let mut parts = Vec::new();
        if !self.size.is_empty() {
            parts.push(self.size.clone());
        }
        if !self.packed.is_empty() {
            parts.push(say!("tree-packed", size = self.packed));
        }
        match &self.saved {
            Saved::Unknown => {}
            Saved::Percent(percent) => parts.push(say!("saving-percent", percent = percent)),
            Saved::Words(words) => parts.push(words.clone()),
        }
        parts.join(" · ")
    }
}

impl TreeView {
    pub(super) fn cells(&self, id: Id, owner: &dyn TreeOwner) -> Cells {
        let node = &self.tree().nodes[id];
        let has_content = !node.is_removed() && (node.kind == Kind::File || node.files > 0 && node.is_folder());
        let size = node.size.filter(|_| has_content);
        let packed = owner.packed(self.packed_sizes(), id).filter(|_| has_content);
        let saved = match size.zip(packed) {
            None | Some((0, _)) => Saved::Unknown,
            Some((size, packed)) => match Verdict::of(size, packed, node.files.into()) {
                Some(_) if packed > size && !owner.is_estimated(id) => Saved::Words(text::saving(size, packed)),
                Some(verdict) if owner.was_compressed() => Saved::Words(text::verdict(verdict)),
                _ => Saved::Percent(text::percent_saved(size, packed)),
            },
        };
        let packed = match packed {
            Some(packed) if owner.shows_packed() => {
                let is_estimate = owner.is_estimated(id) && Some(packed) != size;
                if is_estimate { say!("window-about-size", size = text::size(packed)) } else { text::size(packed) }
            }
            _ => String::new(),
        };
        Cells { size: size.map(text::size).unwrap_or_default(), packed, saved }
    }

    /// The word for a change that is not yet saved. What only goes along with its folder has none.
    fn tag(&self, id: Id, owner: &dyn TreeOwner) -> Option<String> {
        let nodes = &self.tree().nodes;
        let is_moved = |id: Id| matches!(nodes[id].mark, Mark::Moved | Mark::Renamed);
        if nodes[id].mark == Mark::Moved && !self.shown.is_flat && self.tree().ancestry(id).skip(1).any(is_moved) {
            return None;
        }
        let label = nodes[id].mark.label()?;
        match owner.mark_detail(id) {
            Some(detail) => Some(format!("{label} · {detail}")),
            None => Some(label),
        }
    }

    /// Also says whether the pointer is on a folder's arrow.
    pub(super) fn show_row(
        &self,
        ui: &Ui,
        rect: Rect,
        id: Id,
        columns: &Columns,
        owner: &dyn TreeOwner,
    ) -> (Response, bool) {
        let tree = self.tree();
        let colours = palette(ui);
        let painter = ui.painter();
        let node = &tree.nodes[id];
        let cells = self.cells(id, owner);
        let name = text::escaped(tree.name(id));
        let warning = owner.warning(id);
        let mut response = ui.interact(rect, ui.scope_id().with(id), Sense::CLICK | Sense::DRAG);
        let is_selected = self.selected[id];
        let is_open = self.query.unfolded.contains(&id);
        let tag = self.tag(id, owner);
        response.widget_info(|| WidgetInfo::labeled(Role::TreeItem, true, &name));
        ui.ctx().accesskit_node_builder(response.id, |described| {
            let sentence = cells.sentence();
            let parts = tag.iter().chain([&sentence]).filter(|part| !part.is_empty());
            described.set_description(parts.map(String::as_str).collect::<Vec<_>>().join(" · "));
            described.set_selected(is_selected);
            described.set_level(node.depth.into());
            if node.is_folder() {
                described.set_expanded(is_open);
            }
        });
        if is_selected || response.hovered() {
            painter.rect_filled(rect, 0, if is_selected { colours.selected } else { colours.panel });
        }
        if self.query.cursor == Some(id) && (!is_selected || self.selected_count > 1) {
            painter.rect_stroke(
                rect.shrink(1.0),
                2,
                Stroke::new(1.0, colours.accent.gamma_multiply(0.5)),
                StrokeKind::Inside,
            );
        }

        let depth = if self.shown.is_flat { 0.0 } else { f32::from(node.depth - 1) };
        let left = columns.name.min + (depth * INDENT).min(columns.name.span() - 110.0).max(0.0);
        let has_arrow = !self.shown.is_flat && tree.children(id).len() > 0;
        if has_arrow {
            let arrow = if is_open { Icon::Down } else { Icon::Right };
            arrow.paint(painter, pos2(left + 4.0, rect.center().y), colours.muted);
        }
        let (icon, colour) = match node.kind {
            _ if warning.is_some() => (Icon::Alert, colours.warning),
            Kind::Dir => (Icon::Folder, colours.folder),
            Kind::Symlink | Kind::HardLink => (Icon::Link, colours.muted),
            _ if node.encrypted => (Icon::Locked, colours.muted),
            _ => {
                let icon = Icon::of_file(&name);
                (icon, icon.colour(colours))
            }
        };
        icon.paint(painter, pos2(left + 25.0, rect.center().y.round()), colour);
        let cell = |span: Rangef| Rect::from_x_y_ranges(span, rect.y_range());
        let text =
            |span, align, text: &str, colour| paint_text(ui, cell(span), align, text, theme::regular(BODY), colour);
        let mut right = columns.name.max;
        if let Some(tag) = &tag {
            let colour = if node.is_removed() { colours.danger } else { colours.accent };
            let span = Rangef::new(left + 90.0, right);
            right = paint_text(ui, cell(span), Align::Max, tag, theme::bold(SMALL), colour).0.left() - 8.0;
        }
        let name_colour = if node.is_removed() { colours.muted } else { colours.text };
        let name_cell = cell(Rangef::new(left + 40.0, right));
        let (place, was_cut) = widgets::paint_name(ui, name_cell, &name, theme::regular(BODY), name_colour);
        if node.is_removed() {
            painter.hline(place.x_range(), place.center().y + 1.0, Stroke::new(1.0, colours.muted));
        }
        if self.shown.is_flat && right - place.right() > 50.0 {
            let folder = text::escaped(&tree.path(node.parent())).into_owned();
            paint_text(
                ui,
                cell(Rangef::new(place.right() + 10.0, right)),
                Align::Min,
                &folder,
                theme::regular(SMALL),
                colours.muted,
            );
        }
        text(columns.size, Align::Max, &cells.size, colours.text);
        if let Some(span) = columns.packed {
            text(span, Align::Max, &cells.packed, colours.text);
        }
        match (columns.saved, &cells.saved) {
            (Some(span), Saved::Percent(percent)) => {
                widgets::bar(
                    ui,
                    cell(Rangef::new(span.min, span.max - 48.0)),
                    f32::from(*percent) / 100.0,
                    colours.saved,
                );
                text(
                    Rangef::new(span.max - 40.0, span.max),
                    Align::Min,
                    &say!("tree-percent", percent = percent),
                    colours.text,
                );
            }
            (Some(span), Saved::Words(words)) => {
                text(Rangef::new(span.min, span.max + 12.0), Align::Min, words, colours.muted);
            }
            _ => {}
        }
        if let Some((span, date)) = columns.modified.zip(node.modified.and_then(text::date)) {
            text(span, Align::Max, &date, colours.muted);
        }

        let on_arrow = has_arrow
            && response.interact_pointer_pos().is_some_and(|pointer| (left - 8.0..left + 16.0).contains(&pointer.x));
        if response.hovered() && (was_cut || self.shown.is_flat || warning.is_some()) {
            let mut tip = text::escaped(&tree.path(id)).into_owned();
            if let Some(why) = warning {
                tip = format!("{tip}\n{}", widgets::sentence(why));
            }
            response = response.on_hover_text_at_pointer(tip);
        }
        (response, on_arrow)
    }
}

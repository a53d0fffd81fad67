//! One row of the list, and the words for one node that the map shares.

use egui::{Align, Rangef, Rect, Response, Role, Sense, Stroke, StrokeKind, Ui, WidgetInfo, pos2};

use super::list::Columns;
use super::{Extras, Id, Mark, TreeView};
use crate::model::entry::{Kind, Time};
use crate::ops::estimate::Verdict;
use crate::text;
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
        let saved = match &self.saved {
            Saved::Unknown => String::new(),
            Saved::Percent(percent) => format!("{percent}% smaller"),
            Saved::Words(words) => words.clone(),
        };
        let packed = if self.packed.is_empty() { String::new() } else { format!("packed {}", self.packed) };
        [&*self.size, &packed, &saved].into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" · ")
    }
}

impl TreeView {
    pub(super) fn cells(&self, id: Id, extras: &dyn Extras) -> Cells {
        let node = &self.tree().nodes[id];
        let has_content = !node.is_removed() && (node.kind == Kind::File || node.files > 0 && node.is_folder());
        let (size, packed) =
            (node.size.filter(|_| has_content), extras.packed(self.figures(), id).filter(|_| has_content));
        let saved = match size.zip(packed) {
            None | Some((0, _)) => Saved::Unknown,
            Some((size, packed)) => match Verdict::of(size, packed, node.files.into()) {
                Some(_) if packed > size && !extras.is_estimated(id) => Saved::Words(text::saving(size, packed)),
                Some(verdict) if extras.was_compressed() => Saved::Words(text::verdict(verdict)),
                _ => Saved::Percent(text::percent_saved(size, packed)),
            },
        };
        let about = if extras.is_estimated(id) && packed != size { "≈ " } else { "" };
        let packed = packed
            .filter(|_| extras.shows_packed())
            .map_or(String::new(), |packed| format!("{about}{}", text::size(packed)));
        Cells { size: size.map(text::size).unwrap_or_default(), packed, saved }
    }

    /// The word for a change that is not yet saved. What only goes along with its folder has none.
    fn tag(&self, id: Id, extras: &dyn Extras) -> Option<String> {
        let nodes = &self.tree().nodes;
        let is_moved = |id: Id| matches!(nodes[id].mark, Mark::Moved | Mark::Renamed);
        if nodes[id].mark == Mark::Moved && !self.shown.is_flat && self.tree().ancestry(id).skip(1).any(is_moved) {
            return None;
        }
        let label = nodes[id].mark.label()?;
        Some(extras.mark_detail(id).map_or(label.into(), |detail| format!("{label} · {detail}")))
    }

    /// Also says whether the pointer is on a folder's arrow.
    pub(super) fn show_row(
        &self,
        ui: &Ui,
        rect: Rect,
        id: Id,
        columns: &Columns,
        extras: &dyn Extras,
    ) -> (Response, bool) {
        let (tree, colours, painter) = (self.tree(), palette(ui), ui.painter());
        let (node, cells, name, warning) =
            (&tree.nodes[id], self.cells(id, extras), text::escaped(tree.name(id)), extras.warning(id));
        let mut response = ui.interact(rect, ui.scope_id().with(id), Sense::CLICK | Sense::DRAG);
        let (is_selected, is_open) = (self.selected[id], self.query.unfolded.contains(&id));
        let tag = self.tag(id, extras);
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
            if is_open { Icon::Down } else { Icon::Right }.paint(
                painter,
                pos2(left + 4.0, rect.center().y),
                colours.muted,
            );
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
                text(Rangef::new(span.max - 40.0, span.max), Align::Min, &format!("{percent}%"), colours.text);
            }
            (Some(span), Saved::Words(words)) => {
                text(Rangef::new(span.min, span.max + 12.0), Align::Min, words, colours.muted);
            }
            _ => {}
        }
        if let Some((span, date)) = columns.modified.zip(node.modified.and_then(Time::local)) {
            text(span, Align::Max, &date.strftime("%Y-%m-%d").to_string(), colours.muted);
        }

        let on_arrow = has_arrow
            && response.interact_pointer_pos().is_some_and(|pointer| (left - 8.0..left + 16.0).contains(&pointer.x));
        if response.hovered() && (was_cut || self.shown.is_flat || warning.is_some()) {
            let path = text::escaped(&tree.path(id)).into_owned();
            response = response.on_hover_text_at_pointer(
                warning.map_or(path.clone(), |why| format!("{path}\n{}.", text::capitalised(why))),
            );
        }
        (response, on_arrow)
    }
}

//! Where files that are brought to the window go, and the overlay that says so while they are held over it.

use std::borrow::Borrow;
use std::path::PathBuf;

use egui::{Align, Rect, Role, Sense, Stroke, StrokeKind, Ui, WidgetInfo, pos2, vec2};

use crate::text::{self, say};
use crate::ui::background::{self, Background};
use crate::ui::tab::ArchiveId;
use crate::ui::transfer::files::Item;
use crate::ui::widgets;
use crate::ui::widgets::icons::Icon;
use crate::ui::widgets::theme::{self, BODY, RADIUS, palette};

/// Where paths have arrived. Folders are given by their paths; the top is `""`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DropPlace {
    /// On a window that has no targets.
    Anywhere,
    /// Clear of every list: archives open, and anything else joins the draft.
    Beside,
    Draft {
        folder: String,
    },
    Archive {
        tab: ArchiveId,
        folder: String,
    },
    /// At an archive that can be changed, but at no known place.
    Undecided(ArchiveId),
    ExtractHere,
}

/// What files that come together are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ItemKind {
    Archives,
    /// At least one is no archive.
    Other,
}

impl ItemKind {
    /// A program or an installer opens only when it comes alone.
    pub fn of(mut items: impl ExactSizeIterator<Item = impl Borrow<Item>>) -> Self {
        let is_alone = items.len() == 1;
        let opens = |item: &Item| item.is_archive && (is_alone || !item.is_program);
        if items.all(|item| opens(item.borrow())) { Self::Archives } else { Self::Other }
    }
}

/// The files that are being held over the window.
#[derive(Default)]
pub struct Hover {
    paths: Vec<PathBuf>,
    looking: Option<Background<ItemKind>>,
    kind: Option<ItemKind>,
}

impl Hover {
    pub fn update(&mut self, ctx: &egui::Context) {
        let paths: Vec<_> =
            ctx.input(|input| input.raw.hovered_files.iter().filter_map(|file| file.path.clone()).collect());
        if paths != self.paths {
            let held = paths.clone();
            let look = move |_: &_| ItemKind::of(held.iter().map(|path| Item::look_at(path)));
            let looking = (!paths.is_empty()).then(|| Background::once(ctx, look));
            *self = Self { paths, looking, kind: None };
        }
        if let Some(kind) = background::poll(&mut self.looking).pop() {
            self.kind = Some(kind);
        }
    }

    pub fn paths(&self) -> &[PathBuf] {
        &self.paths
    }

    /// `None` until something is held over the window and has been looked at.
    pub fn kind(&self) -> Option<ItemKind> {
        self.kind
    }
}

pub fn describe(paths: &[PathBuf]) -> String {
    match paths {
        [only] => text::file_name(only),
        several => say!("window-items", count = several.len()),
    }
}

pub fn describe_into_folder(paths: &[PathBuf], folder: &str) -> String {
    match paths {
        [only] => say!("drop-file-into-folder", name = text::file_name(only), folder = folder),
        several => say!("drop-items-into-folder", count = several.len(), folder = folder),
    }
}

/// The part of the window that lies over the list, and the part beside it.
pub fn halves(ctx: &egui::Context) -> (Rect, Rect) {
    let whole = ctx.content_rect();
    whole.split_left_right_at_x(whole.right() - if whole.width() < 900.0 { 240.0 } else { 320.0 })
}

/// A place to drop on.
pub struct DropTarget {
    pub area: Rect,
    pub headline: String,
    pub detail: String,
    pub is_under_pointer: bool,
    pub background: TargetBackground,
}

pub enum TargetBackground {
    Solid,
    /// The list shows through from its top down, with the row of the folder that would take the files.
    List {
        top: f32,
        row: Option<Rect>,
    },
}

pub fn show_targets(ctx: &egui::Context, targets: &[DropTarget]) {
    let overlay = egui::Area::new(egui::Id::unique("drop-targets")).order(egui::Order::Tooltip);
    overlay.fixed_pos(pos2(0.0, 0.0)).fade_in(false).interactable(false).show(ctx, |ui| {
        for target in targets {
            target.show(ui);
        }
    });
}

impl DropTarget {
    fn show(&self, ui: &mut Ui) {
        let colours = palette(ui);
        let response = ui.allocate_rect(self.area, Sense::hover());
        response.widget_info(|| {
            WidgetInfo::selected(
                Role::Status,
                true,
                self.is_under_pointer,
                say!("drop-target", headline = self.headline, detail = self.detail),
            )
        });
        let (fill, edge, text) = if self.is_under_pointer {
            (colours.selected, colours.accent, colours.text)
        } else {
            (colours.panel, colours.line, colours.muted)
        };
        let painter = ui.painter();
        let inner = self.area.shrink(8.0);
        let words = match self.background {
            TargetBackground::Solid => {
                painter.rect_filled(self.area, 0, colours.background);
                painter.rect_filled(inner, RADIUS, fill);
                Icon::Tray.paint(
                    painter,
                    inner.center() - vec2(0.0, 56.0),
                    if self.is_under_pointer { edge } else { text },
                );
                inner.center() + vec2(0.0, 16.0)
            }
            TargetBackground::List { top, row } => {
                if let Some(row) = row {
                    painter.rect(
                        row.shrink2(vec2(12.0, 0.0)),
                        RADIUS,
                        edge.gamma_multiply(0.12),
                        Stroke::new(1.5, edge),
                        StrokeKind::Inside,
                    );
                }
                let plate = self.area.with_max_y(top);
                painter.rect_filled(plate, 0, colours.background);
                painter.rect_filled(plate.intersect(inner), RADIUS, fill);
                plate.intersect(inner).center()
            }
        };
        painter.rect_stroke(inner, RADIUS, Stroke::new(2.0, edge), StrokeKind::Inside);
        let line = |down: f32| Rect::from_center_size(words + vec2(0.0, down), vec2(inner.width() - 24.0, 26.0));
        widgets::paint_text(ui, line(-12.0), Align::Center, &self.headline, theme::bold(20.0), text);
        widgets::paint_text(ui, line(16.0), Align::Center, &self.detail, theme::regular(BODY), colours.muted);
    }
}

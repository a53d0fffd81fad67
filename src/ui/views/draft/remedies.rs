//! The band under the list: the remedies that have been taken, and those that would make the draft fit.

use egui::{Align, Layout, Panel, Rect, Role, ScrollArea, Stroke, StrokeKind, Ui, UiBuilder, WidgetInfo, vec2};

use super::advice::Standing;
use super::options::{Remedied, SMALLEST_PART};
use super::{Draft, Snapshot};
use crate::disk::series;
use crate::format::Format;
use crate::model::entry::split_name;
use crate::model::picture::{Location, Pictures, Reduction};
use crate::model::remedy::{Remedy, Step};
use crate::text::{self, say};
use crate::ui::action::{Action, Actions};
use crate::ui::command::Command;
use crate::ui::tree::{Id, Rearrangement, Selected};
use crate::ui::widgets::theme::{self, BODY, CONTROL_HEIGHT, RADIUS, SMALL, palette};
use crate::ui::widgets::{self, paint_text};

/// A card has a title, and a line under it.
const CARD: f32 = 44.0;
const HEADING: f32 = 20.0;
const GAP: f32 = 4.0;
/// Of the height that the band shares with the list. What needs more scrolls.
const LARGEST_SHARE: f32 = 0.68;

enum Row {
    /// A remedy that no option stands for, while Undo would take it back.
    JustTaken(Step),
    Pictures,
    /// With the estimate, once there is one.
    Series(Option<Remedy>),
    Split(u64),
    Heading(String),
    Offer(Remedy),
    /// Holds the place of an offer, so that the others do not move when it comes.
    AwaitedPictures,
}

impl Row {
    fn height(&self) -> f32 {
        match self {
            Self::Heading(_) => HEADING,
            Self::Pictures => CARD + CONTROL_HEIGHT + 2.0 * GAP,
            _ => CARD,
        }
    }
}

impl Draft {
    pub(super) fn show_remedies(&mut self, ui: &mut Ui, actions: &mut Actions) {
        let rows = self.remedy_rows();
        if rows.is_empty() {
            return;
        }
        let wanted: f32 = rows.iter().map(|row| row.height() + GAP).sum();
        let height = (wanted + 2.0 * GAP).min(ui.available_height() * LARGEST_SHARE);
        widgets::band(ui, Panel::bottom("draft-remedies"), GAP as i8).exact_size(height).show(ui, |ui| {
            let area = ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0);
            widgets::scroll_with_sign(ui, area, palette(ui).background, |ui| {
                ui.spacing_mut().item_spacing = vec2(14.0, GAP);
                ui.spacing_mut().interact_size.y = HEADING - 2.0;
                for (number, row) in rows.iter().enumerate() {
                    let (_, rect) = ui.allocate_space(vec2(ui.available_width(), row.height()));
                    // The ring of the focus lies outside the card.
                    let rect = rect.shrink2(vec2(2.0, 1.0));
                    let salt = (std::mem::discriminant(row), number);
                    self.show_row(&mut ui.new_child(UiBuilder::new().id_salt(salt).max_rect(rect)), row, actions);
                }
            });
        });
    }

    fn remedy_rows(&self) -> Vec<Row> {
        let standing = self.estimates.advice().map(|advice| &advice.standing);
        let still_holds = |step: &Step| !matches!(step, Step::Format(name) if *name != self.format().name());
        let mut rows = Vec::from_iter(self.just_taken.clone().filter(still_holds).map(Row::JustTaken));
        if self.options.pictures() != Pictures::Keep {
            rows.push(Row::Pictures);
        }
        if self.options.series_len(self.format()).is_some() {
            let series = if let Some(Standing::SeriesFits(series)) = standing { Some(series.clone()) } else { None };
            rows.push(Row::Series(series));
        }
        rows.extend(self.options.fitting_part_len().map(Row::Split));
        let Some(limit) = self.question().limit else { return rows };
        match standing {
            None if rows.is_empty() => rows.push(Row::Heading(say!("remedies-looking", limit = text::size(limit)))),
            Some(Standing::Over(packed, remedies)) => {
                let can_be_taken =
                    |remedy: &&Remedy| limit >= SMALLEST_PART || !matches!(remedy.steps[..], [Step::Split(_)]);
                let mut offers: Vec<_> = remedies.iter().filter(can_be_taken).cloned().map(Row::Offer).collect();
                if self.estimates.advice().is_some_and(|advice| advice.awaits_pictures) {
                    let loses_nothing = |remedy: &&Remedy| matches!(remedy.steps[0], Step::Format(_) | Step::Series(_));
                    offers.insert(remedies.iter().take_while(loses_nothing).count(), Row::AwaitedPictures);
                }
                let size = text::size(*packed);
                let shown_limit = text::size(limit);
                rows.push(Row::Heading(if offers.is_empty() {
                    say!("remedies-nothing-works", limit = shown_limit)
                } else if *packed <= limit || size == shown_limit {
                    say!("remedies-close", limit = shown_limit)
                } else {
                    say!("remedies-over", size = size, limit = shown_limit)
                }));
                rows.extend(offers);
            }
            _ => {}
        }
        rows
    }

    fn show_row(&mut self, ui: &mut Ui, row: &Row, actions: &mut Actions) {
        let without = self.options.remedied();
        let without = match row {
            Row::Heading(text) => return drop(widgets::line(ui, widgets::strong(text, BODY))),
            Row::AwaitedPictures => {
                ui.painter().rect_stroke(ui.max_rect(), RADIUS, Stroke::new(1.0, palette(ui).line), StrokeKind::Inside);
                return drop(ui.centered_and_justified(|ui| ui.weak(say!("remedies-awaited-pictures"))));
            }
            Row::Offer(remedy) => return self.show_offer(ui, remedy, actions),
            Row::Pictures => return self.show_pictures(ui, actions),
            Row::JustTaken(step) => {
                let title = match step {
                    Step::LeaveOut(paths) => say!("remedies-left-out", count = paths.len()),
                    _ => say!("remedies-format-changed", format = self.format().label()),
                };
                if taken(ui, &title, &self.consequence(step), |_| {}) {
                    actions.run(Command::Undo);
                }
                return;
            }
            Row::Series(series) => {
                let title = series.as_ref().map_or_else(|| say!("remedies-series"), text::remedy_and_size);
                let first = text::file_name(&series::path(self.name().as_ref(), 0));
                let line = if self.makes_several() {
                    say!("remedies-series-line")
                } else {
                    say!("remedies-series-names", first = first)
                };
                taken(ui, &title, &line, |_| {}).then_some(Remedied { wants_series: false, ..without })
            }
            Row::Split(part_len) => {
                let title = say!("remedies-split", size = text::size(*part_len));
                taken(ui, &title, &say!("remedies-split-line"), |_| {})
                    .then_some(Remedied { split: String::new(), ..without })
            }
        };
        if let Some(without) = without {
            self.set_remedied(ui.ctx(), without);
        }
    }

    fn show_offer(&mut self, ui: &mut Ui, remedy: &Remedy, actions: &mut Actions) {
        let colours = palette(ui);
        let rect = ui.max_rect();
        let title = text::steps(remedy);
        let size = text::remedy_size(remedy);
        // Of two steps, the first is the one that loses something.
        let line = self.consequence(&remedy.steps[0]);
        let card = widgets::click_area(ui, rect, "take", || WidgetInfo::labeled(Role::Button, true, &title));
        ui.ctx().accesskit_node_builder(card.id, |described| described.set_description(format!("{size} · {line}")));
        let edge = if card.hovered() { colours.accent } else { colours.line };
        ui.painter().rect(rect, RADIUS, colours.panel, Stroke::new(1.0, edge), StrokeKind::Inside);
        let (upper, lower) = lines_of(rect);
        let (size_place, _) = paint_text(ui, upper, Align::Max, &size, theme::bold(BODY), colours.saved);
        paint_text(ui, upper.with_max_x(size_place.left() - 10.0), Align::Min, &title, theme::bold(BODY), colours.text);
        let mut links = ui.new_child(UiBuilder::new().max_rect(lower).layout(Layout::right_to_left(Align::Center)));
        for step in &remedy.steps {
            match step {
                Step::FitPictures(to) | Step::ReducePictures(to) => self.compare_link(&mut links, *to, actions),
                Step::LeaveOut(paths) if widgets::link(&mut links, &say!("remedies-show-files")).clicked() => {
                    self.view.show_only(self.nodes_at(paths), &say!("remedies-files-shown"));
                }
                _ => {}
            }
        }
        paint_text(ui, links.available_rect_before_wrap(), Align::Min, &line, theme::regular(SMALL), colours.muted);
        if card.on_hover_cursor(egui::CursorIcon::PointingHand).on_hover_text(format!("{title}\n{line}")).clicked() {
            self.take(ui.ctx(), remedy);
        }
    }

    fn show_pictures(&mut self, ui: &mut Ui, actions: &mut Actions) {
        let reduced = self.estimates.reduced();
        let title = match reduced {
            Some(reduced) => {
                say!("remedies-pictures-taken", count = reduced.pictures, size = text::reduction(reduced.reduction))
            }
            None if self.estimates.is_refining() => say!("in-use-pictures"),
            None => say!("remedies-pictures-if-needed"),
        };
        let line = match self.options.location {
            Location::Remove => say!("remedies-pictures-line"),
            Location::Keep => say!("remedies-pictures-line-with-location"),
        };
        let compare = |ui: &mut Ui| {
            if let Some(reduced) = reduced {
                self.compare_link(ui, reduced.reduction, actions);
            }
        };
        let mut pictures = if taken(ui, &title, &line, compare) { Pictures::Keep } else { self.options.pictures };

        let place = ui.max_rect().shrink2(vec2(12.0, 0.0)).with_min_y(ui.max_rect().top() + CARD - GAP);
        let mut controls = ui.new_child(UiBuilder::new().max_rect(place).layout(Layout::left_to_right(Align::Center)));
        let mut sizes = Vec::new();
        if self.options.can_fit_pictures() {
            sizes.push((Pictures::Fit, say!("remedies-pictures-fit")));
        }
        sizes.extend(Reduction::PRESETS.map(|preset| (Pictures::Reduce(preset), text::reduction(preset))));
        widgets::choice(&mut controls, text::room(64.0) * sizes.len() as f32, &mut pictures, &sizes);
        let mut keeps_location = self.options.location == Location::Keep;
        widgets::checkbox(&mut controls, &mut keeps_location, &say!("remedies-keep-location"));
        self.options.location = if keeps_location { Location::Keep } else { Location::Remove };
        if pictures != self.options.pictures {
            self.set_remedied(ui.ctx(), Remedied { pictures, ..self.options.remedied() });
        }
    }

    fn compare_link(&self, ui: &mut Ui, reduction: Reduction, actions: &mut Actions) {
        if widgets::link(ui, &say!("remedies-compare")).clicked() {
            actions.push(Action::ComparePictures { pictures: self.content.pictures(), reduction });
        }
    }

    /// What the user or the recipient has to put up with.
    fn consequence(&self, step: &Step) -> String {
        /// More do not fit in the line.
        const NAMES_SHOWN: usize = 12;
        match step {
            Step::Format(name) => name.parse().map(|format| self.options.who_can_open(format)).unwrap_or_default(),
            Step::Series(_) => say!("remedies-series-line"),
            Step::FitPictures(_) | Step::ReducePictures(_) => say!("remedies-pictures-offer-line"),
            Step::LeaveOut(paths) => {
                let names: Vec<_> =
                    paths.iter().take(NAMES_SHOWN).map(|path| text::escaped(split_name(path).1)).collect();
                names.join(&say!("window-list-separator"))
            }
            Step::Split(_) => say!("remedies-split-line"),
        }
    }

    fn nodes_at(&self, paths: &[Box<str>]) -> Vec<Id> {
        paths.iter().filter_map(|path| self.content.tree.find(path)).collect()
    }

    /// All its steps are one change to Undo.
    fn take(&mut self, ctx: &egui::Context, remedy: &Remedy) {
        let mut chosen_files = self.chosen_files.clone();
        let mut remedied = self.options.remedied();
        for step in &remedy.steps {
            match step {
                Step::Format(name) => remedied.format = name.parse::<Format>().ok(),
                Step::FitPictures(_) => {
                    remedied.pictures = Pictures::Fit;
                    remedied.wants_series = false;
                }
                Step::ReducePictures(to) => remedied.pictures = Pictures::Reduce(*to),
                Step::Series(_) => {
                    remedied.wants_series = true;
                    remedied.split.clear();
                }
                Step::Split(_) => {
                    remedied.wants_series = false;
                    remedied.split = self.options.limit.clone().unwrap_or_default();
                }
                Step::LeaveOut(paths) => {
                    let tree = &self.content.tree;
                    let mut is_going = vec![false; tree.nodes.len()];
                    for id in self.nodes_at(paths) {
                        is_going[id] = true;
                    }
                    chosen_files
                        .rearrange(&Rearrangement::Remove(Selected::new(tree.clone(), is_going)), &self.content);
                    self.view.show_everything();
                }
            }
        }
        // Several files have no one size to fit the pictures to, so they keep the size that was shown.
        if remedied.pictures == Pictures::Fit && matches!(remedy.steps.last(), Some(Step::Series(_) | Step::Split(_))) {
            remedied.pictures =
                self.estimates.reduced().map_or(Pictures::Keep, |reduced| Pictures::Reduce(reduced.reduction));
        }
        self.advance(ctx, Snapshot { chosen_files, options: None, remedied: Some(remedied) });
        self.just_taken = remedy.steps.iter().find(|step| matches!(step, Step::Format(_) | Step::LeaveOut(_))).cloned();
    }

    pub(super) fn set_remedied(&mut self, ctx: &egui::Context, remedied: Remedied) {
        self.advance(
            ctx,
            Snapshot { chosen_files: self.chosen_files.clone(), options: None, remedied: Some(remedied) },
        );
    }
}

/// The places of a card's title and of the line under it.
fn lines_of(card: Rect) -> (Rect, Rect) {
    /// Each is as high as a link, so they overlap a little.
    const LINE: f32 = 20.0;
    let upper = Rect::from_min_size(card.min + vec2(12.0, 2.0), vec2(card.width() - 24.0, LINE));
    (upper, upper.translate(vec2(0.0, LINE - 2.0)))
}

/// The card of a remedy that has been taken. `more_links` go before Undo. Returns whether that was clicked.
fn taken(ui: &mut Ui, title: &str, line: &str, more_links: impl FnOnce(&mut Ui)) -> bool {
    let colours = palette(ui);
    ui.painter().rect_filled(ui.max_rect(), RADIUS, colours.selected);
    let (upper, lower) = lines_of(ui.max_rect());
    let mut links = ui.new_child(UiBuilder::new().max_rect(upper).layout(Layout::right_to_left(Align::Center)));
    let undo =
        widgets::link(&mut links, &say!("remedies-undo")).accessible_name(say!("remedies-undo-named", remedy = title));
    more_links(&mut links);
    let labels = [
        (links.available_rect_before_wrap(), widgets::strong(title, BODY)),
        (lower, egui::RichText::new(line).size(SMALL)),
    ];
    for (place, label) in labels {
        widgets::line(
            &mut ui.new_child(UiBuilder::new().max_rect(place).layout(Layout::left_to_right(Align::Center))),
            label,
        );
    }
    undo.clicked()
}

//! "Must fit in…" and its verdict, and what a draft without a limit is offered.

use egui::{Align, Layout, Rect, RichText, Ui, UiBuilder, vec2};

use super::Draft;
use super::advice::{Archives, Question, Standing, USUAL_REDUCTION};
use super::options::{Field, Remedied};
use crate::codec::Level;
use crate::model::picture::Pictures;
use crate::ops::estimate::Fit;
use crate::text::{self, say};
use crate::ui::action::Actions;
use crate::ui::command::Command;
use crate::ui::widgets::icons::Icon;
use crate::ui::widgets::theme::{CONTROL_HEIGHT, SMALL, palette};
use crate::ui::widgets::{self, Button, Look, Tone};

const MAIL_LIMIT: u64 = 25_000_000;
/// For the providers who allow 25 MB for the whole message, in which Base64 adds 37% to an attachment.
const STRICT_MAIL_LIMIT: u64 = 18_000_000;
/// FAT32 holds a little more, but sticks are sold in these units.
const STICK_LIMIT: u64 = 4_000_000_000;

impl Draft {
    /// With the options as they are.
    fn packed(&self) -> Option<u64> {
        Some(self.estimates.at(self.format().nearest_level(self.options.level))?.packed)
    }

    /// Pictures that are fitted to the limit come close to it on purpose.
    fn is_fitting_pictures(&self) -> bool {
        self.options.pictures() == Pictures::Fit
    }

    pub(super) fn question(&self) -> Question {
        let is_series = self.options.series_len(self.format()).is_some();
        let may_be_over = |limit: &u64| match self.estimates.fit(*limit) {
            _ if is_series => true,
            _ if self.options.fitting_part_len().is_some() || self.content.files == 0 => false,
            Some(Fit::No { .. }) => true,
            Some(Fit::Barely(_)) => !self.is_fitting_pictures(),
            Some(Fit::At(_)) | None => false,
        };
        Question {
            limit: self.options.limit().filter(may_be_over),
            level: self.format().nearest_level(self.options.level),
            archives: if is_series { Archives::Series } else { Archives::One },
            is_for_each_item: self.makes_several(),
            keeps_pictures: self.options.pictures() == Pictures::Keep,
        }
    }

    /// It goes beside the `estimate`, where it moves nothing by turning up.
    pub(super) fn offer_of_smaller_pictures(&mut self, ui: &mut Ui, estimate: Rect) {
        const HEIGHT: f32 = 35.0;
        let Some(packed) = self.estimates.advice().and_then(|advice| advice.with_smaller_pictures) else { return };
        let place = Rect::from_x_y_ranges(
            estimate.right()..=ui.max_rect().right(),
            estimate.bottom() - HEIGHT..=estimate.bottom(),
        );
        let mut ui = ui.new_child(UiBuilder::new().max_rect(place).layout(Layout::top_down(Align::Max)));
        let muted = palette(&ui).muted;
        let label = say!("fit-offer-pictures");
        let link = ui.add(Button::new(&label, Look::Link).at_most(place.width() - 6.0));
        let link = link.on_hover_text(say!("remedies-pictures-offer-line"));
        let caption = RichText::new(say!("fit-offer-pictures-size", size = text::size(packed)));
        widgets::line(&mut ui, caption.size(SMALL).color(muted));
        if link.clicked() {
            let pictures = Pictures::Reduce(USUAL_REDUCTION);
            self.set_remedied(ui.ctx(), Remedied { pictures, ..self.options.remedied() });
        }
    }

    /// For a draft that compressing will not help, and that is not far beyond what a mail holds.
    pub(super) fn offer_to_fit_in_mail(&mut self, ui: &mut Ui) {
        const LARGEST_FACTOR: u64 = 20;
        let Some(packed) = self.packed() else { return };
        let limit = MAIL_LIMIT;
        let hardly_shrinks = self.options.level != Level::Store && text::percent_saved(self.content.size, packed) < 10;
        if self.options.limit.is_some() || !hardly_shrinks || !(limit + 1..=limit * LARGEST_FACTOR).contains(&packed) {
            return;
        }
        let link = say!("fit-offer-mail-link", size = text::size(MAIL_LIMIT));
        if widgets::banner(ui, Tone::Offer, &say!("fit-offer-mail"), &[link]).is_some() {
            self.options.set_limit(Some(text::size(MAIL_LIMIT)));
        }
    }

    pub(super) fn limit(&mut self, ui: &mut Ui, actions: &mut Actions) {
        let label = Command::Compare.label();
        let mut is_just_chosen = false;
        let can_compare = self.scanning.is_none();
        let compare = |ui: &mut Ui| actions.widget(ui, Command::Compare, can_compare, Button::new(&label, Look::Link));
        widgets::sides(ui, 22.0, compare, |ui| {
            egui::Popup::menu(&widgets::link(ui, &say!("fit-menu"))).show(|ui| {
                let choices = [
                    (text::size(MAIL_LIMIT), say!("fit-mail", size = text::size(MAIL_LIMIT))),
                    (text::size(STRICT_MAIL_LIMIT), say!("fit-strict-mail", size = text::size(STRICT_MAIL_LIMIT))),
                    (text::size(STICK_LIMIT), say!("fit-stick", size = text::size(STICK_LIMIT))),
                    (String::new(), say!("fit-other")),
                ];
                for (size, label) in choices {
                    if ui.add(egui::Button::new(label).min_size(vec2(220.0, 26.0))).clicked() {
                        self.options.wanted_field = size.is_empty().then_some(Field::Limit);
                        self.options.set_limit(Some(size));
                        is_just_chosen = true;
                    }
                }
            });
        });
        let Some(text) = &mut self.options.limit else { return };
        let row = ui.horizontal(|ui| {
            let field = ui
                .add(widgets::text_edit(text, &say!("fit-field-hint"), ui.available_width() - CONTROL_HEIGHT - 8.0))
                .accessible_name(say!("fit-field"));
            if field.changed() {
                self.options.least_level.get_or_insert(self.options.level);
            }
            (field, widgets::icon_button(ui, Icon::Close, &say!("fit-remove")))
        });
        let (field, remove) = row.inner;
        self.options.offer_focus(Field::Limit, &field);
        if remove.clicked() {
            self.options.set_limit(None);
        }
        if let Some(limit) = self.options.limit().filter(|_| self.content.files > 0) {
            let colours = palette(ui);
            ui.label(match self.verdict(limit) {
                Some((text, Tone::Offer)) => RichText::new(text).color(colours.saved),
                Some((text, Tone::Warning)) => RichText::new(text).color(colours.warning),
                None => RichText::new(say!("window-working-it-out")).color(colours.muted),
            });
        }
        let with_verdict = field.rect.with_max_y(field.rect.bottom() + 22.0);
        widgets::keep_in_view(ui, with_verdict, is_just_chosen || field.has_focus(), "limit");
        ui.add_space(4.0);
    }

    /// `None` until it is known.
    fn verdict(&self, limit: u64) -> Option<(String, Tone)> {
        let packed = self.packed()?;
        let fit = self.estimates.fit(limit)?;
        if let Some(part_len) = self.options.fitting_part_len().filter(|_| packed > limit) {
            return Some((say!("fit-parts", count = packed.div_ceil(part_len)), Tone::Offer));
        }
        let question = self.question();
        if question.limit.is_some() && (question.is_for_each_item || question.archives == Archives::Series) {
            return match self.estimates.advice()?.standing {
                Standing::EachFits | Standing::SeriesFits(_) => Some((say!("fit-each"), Tone::Offer)),
                Standing::Over(..) => Some((say!("fit-not-each"), Tone::Warning)),
                Standing::NotAsked => None,
            };
        }
        Some(match fit {
            Fit::At(level) | Fit::Barely(level) if packed > limit => {
                (say!("fit-at-level", level = text::level(*level)), Tone::Warning)
            }
            Fit::At(_) | Fit::Barely(_) if self.is_fitting_pictures() && self.estimates.reduced().is_some() => {
                (say!("fit-pictures"), Tone::Offer)
            }
            Fit::At(_) => (say!("fit-spare", size = text::size(limit - packed)), Tone::Offer),
            Fit::Barely(_) => (say!("fit-barely"), Tone::Warning),
            Fit::No { excess, .. } => (say!("fit-not", size = text::size(*excess)), Tone::Warning),
        })
    }
}

//! The bar at the top: the tabs, Open and the menu.

use egui::{Panel, Popup, Rect, Role, ScrollArea, Stroke, StrokeKind, Ui, WidgetInfo, vec2};

use crate::text::say;
use crate::ui::action::{Action, Actions};
use crate::ui::command::Command;
use crate::ui::tab::Tab;
use crate::ui::views::archive::ArchiveTab;
use crate::ui::views::draft::Draft;
use crate::ui::widgets::icons::Icon;
use crate::ui::widgets::theme::{self, BODY, CONTROL_HEIGHT, RADIUS, palette};
use crate::ui::widgets::{self, Button, Look};

pub struct TabBar<'a> {
    pub draft: &'a Draft,
    pub archives: &'a [ArchiveTab],
    pub front: Tab,
}

const GAP: f32 = 3.0;

/// As wide as it is in bold, so that the tabs stay in place when another is chosen.
fn text_width(ui: &Ui, title: &str) -> f32 {
    widgets::elided(ui, title, theme::bold(BODY), palette(ui).text, 190.0).size().x.ceil()
}

/// The room around a tab's title, with that for its dot and its button.
fn padding(archive: Option<&ArchiveTab>) -> f32 {
    archive.map_or(30.0, |tab| if tab.has_changes() { 56.0 } else { 44.0 })
}

impl TabBar<'_> {
    pub fn show(&self, ui: &mut Ui, actions: &mut Actions) {
        let panel = Panel::top("tabs").resizable(false).exact_size(42.0);
        panel.frame(widgets::panel_frame(palette(ui).panel, 9, 5)).show(ui, |ui| {
            let right = |ui: &mut Ui, actions: &mut Actions| {
                Popup::menu(&widgets::icon_button(ui, Icon::Menu, &say!("tabs-menu")))
                    .align(egui::RectAlign::BOTTOM_END)
                    .show(|ui| self.menu(ui, actions));
                actions.widget(ui, Command::Open, true, Button::new(&say!("tabs-open"), Look::Quiet));
                if self.width(ui) > ui.available_width() {
                    self.list_of_tabs(ui, actions);
                }
            };
            widgets::sides_sharing(ui, CONTROL_HEIGHT + 2.0, actions, right, |ui, actions| {
                ui.spacing_mut().item_spacing.x = GAP;
                self.tab(ui, None, actions);
                ui.style_mut().always_scroll_the_only_direction = true;
                ui.spacing_mut().scroll.bar_width = 5.0;
                ScrollArea::horizontal().show(ui, |ui| {
                    for archive in self.archives {
                        self.tab(ui, Some(archive), actions);
                    }
                    widgets::focus::scroll_to_focus(ui);
                });
            });
        });
    }

    fn width(&self, ui: &Ui) -> f32 {
        let archives: f32 = self.archives.iter().map(|tab| text_width(ui, &tab.title) + padding(Some(tab)) + GAP).sum();
        text_width(ui, &say!("tabs-draft")) + padding(None) + archives
    }

    /// Leads to the tabs that are scrolled out of sight.
    fn list_of_tabs(&self, ui: &mut Ui, actions: &mut Actions) {
        let label = say!("tabs-all", count = self.archives.len());
        let button = ui.add(Button::new(&label, Look::Quiet).icon(Icon::Down)).on_hover_text(say!("tabs-all-tip"));
        Popup::menu(&button).align(egui::RectAlign::BOTTOM_END).show(|ui| {
            let most = ui.ctx().content_rect().height() - 80.0;
            ScrollArea::vertical().max_height(most).min_scrolled_height(most).show(ui, |ui| {
                for archive in self.archives {
                    let tab = Tab::Archive(archive.id);
                    let item = egui::Button::selectable(tab == self.front, &archive.title).min_size(vec2(240.0, 26.0));
                    let item =
                        item.shortcut_text(if archive.has_changes() { say!("tabs-not-saved") } else { String::new() });
                    if ui.add(item).accessible_name(&archive.title).clicked() {
                        actions.push(Action::ShowTab(tab));
                    }
                }
                widgets::focus::scroll_to_focus(ui);
            });
        });
    }

    fn menu(&self, ui: &mut Ui, actions: &mut Actions) {
        let archive = self.archives.iter().find(|tab| Tab::Archive(tab.id) == self.front);
        actions.menu_item(ui, Command::Open, true);
        if let Some(tab) = archive.filter(|tab| tab.is_changeable()) {
            actions.menu_item(ui, Command::Save, tab.has_changes());
            actions.menu_item(ui, Command::SaveAs, true);
        }
        actions.menu_item(ui, Command::Undo, archive.map_or(self.draft.can_undo(), ArchiveTab::can_undo));
        actions.menu_item(ui, Command::Redo, archive.map_or(self.draft.can_redo(), ArchiveTab::can_redo));
        actions.menu_item(ui, Command::TogglePreview, true);
        ui.separator();
        for command in [Command::Preferences, Command::Shortcuts, Command::About] {
            actions.menu_item(ui, command, true);
        }
        ui.separator();
        actions.menu_item(ui, Command::Quit, true);
    }

    /// `None` is the draft.
    fn tab(&self, ui: &mut Ui, archive: Option<&ArchiveTab>, actions: &mut Actions) {
        let colours = palette(ui);
        let (id, title) = match archive {
            Some(tab) => (Tab::Archive(tab.id), &tab.title),
            None => (Tab::Draft, &say!("tabs-draft")),
        };
        let is_current = self.front == id;
        let text_width = text_width(ui, title);
        let (_, rect) = ui.allocate_space(vec2(text_width + padding(archive), CONTROL_HEIGHT));
        let mut response =
            widgets::click_area(ui, rect, id, || WidgetInfo::selected(Role::Tab, true, is_current, title));
        if is_current {
            ui.painter().rect(rect, RADIUS, colours.background, Stroke::new(1.0, colours.line), StrokeKind::Inside);
            let last_shown = egui::Id::unique("last-tab-shown");
            let now = Some((id, rect.width(), ui.clip_rect().width()));
            if ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or_default(last_shown), now)) != now {
                response.scroll_to_me(None);
            }
        }
        let (font, colour) = if is_current {
            (theme::bold(BODY), colours.text)
        } else {
            (theme::regular(BODY), if response.hovered() { colours.text } else { colours.muted })
        };
        let title_area = Rect::from_min_size(rect.min + vec2(15.0, 0.0), vec2(text_width + 1.0, rect.height()));
        let (_, was_cut) = widgets::paint_name(ui, title_area, title, font, colour);
        if archive.is_some_and(ArchiveTab::has_changes) {
            ui.painter().circle_filled(rect.right_center() - vec2(33.0, 0.0), 3.0, colours.accent);
            ui.ctx().accesskit_node_builder(response.id, |described| described.set_description(say!("tabs-not-saved")));
        }
        if let Tab::Archive(id) = id {
            let close = Rect::from_center_size(rect.right_center() - vec2(16.0, 0.0), vec2(20.0, 20.0));
            if widgets::icon_button_at(ui, close, Icon::Close, &say!("tabs-close", archive = title), id).clicked()
                || response.middle_clicked()
            {
                actions.push(Action::CloseTab(id));
            }
        }
        if was_cut {
            response = response.on_hover_text(title);
        }
        if response.clicked() {
            actions.push(Action::ShowTab(id));
        }
    }
}

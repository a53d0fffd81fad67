//! The bar at the top: the tabs, Open and the menu.

use egui::{Align, Panel, Popup, Rect, Role, ScrollArea, Stroke, StrokeKind, Ui, WidgetInfo, vec2};

use crate::ui::command::{Action, Actions, Command};
use crate::ui::views::archive::ArchiveTab;
use crate::ui::widgets::icons::Icon;
use crate::ui::widgets::theme::{self, BODY, CONTROL_HEIGHT, RADIUS, palette};
use crate::ui::widgets::{self, Button, Look};

pub struct Bar<'a> {
    pub tabs: &'a [ArchiveTab],
    /// `None` is the draft.
    pub current: Option<u64>,
    pub can_undo: bool,
}

impl Bar<'_> {
    pub fn show(&self, ui: &mut Ui, actions: &mut Actions) {
        Panel::top("tabs").resizable(false).exact_size(42.0).frame(widgets::panel_frame(palette(ui).panel, 9, 5)).show(
            ui,
            |ui| {
                let right = |ui: &mut Ui, actions: &mut Actions| {
                    Popup::menu(&widgets::icon_button(ui, Icon::Menu, "Menu"))
                        .align(egui::RectAlign::BOTTOM_END)
                        .show(|ui| self.menu(ui, actions));
                    actions.widget(ui, Command::Open, true, Button::new("Open…", Look::Quiet));
                };
                widgets::sides_sharing(ui, CONTROL_HEIGHT + 2.0, actions, right, |ui, actions| {
                    ui.spacing_mut().item_spacing.x = 3.0;
                    self.tab(ui, None, "New archive", actions);
                    ui.style_mut().always_scroll_the_only_direction = true;
                    ScrollArea::horizontal()
                        .scroll_bar_visibility(egui::scroll_area::ScrollBarVisibility::AlwaysHidden)
                        .show(ui, |ui| {
                            self.tabs.iter().for_each(|tab| self.tab(ui, Some(tab.id), &tab.title, actions));
                        });
                });
            },
        );
    }

    fn menu(&self, ui: &mut Ui, actions: &mut Actions) {
        actions.menu_item(ui, Command::Open, true);
        actions.menu_item(ui, Command::Undo, self.can_undo && self.current.is_none());
        actions.menu_item(ui, Command::TogglePreview, true);
        ui.separator();
        [Command::Preferences, Command::Shortcuts, Command::About]
            .into_iter()
            .for_each(|command| actions.menu_item(ui, command, true));
        ui.separator();
        actions.menu_item(ui, Command::Quit, true);
    }

    fn tab(&self, ui: &mut Ui, id: Option<u64>, title: &str, actions: &mut Actions) {
        let (colours, is_current) = (palette(ui), self.current == id);
        // As wide as it is in bold, so that the tabs stay in place when another is chosen.
        let text_width = widgets::elided(ui, title, theme::bold(BODY), colours.text, 190.0).size().x.ceil();
        let (_, rect) = ui.allocate_space(vec2(text_width + if id.is_some() { 44.0 } else { 30.0 }, CONTROL_HEIGHT));
        let response = widgets::hit(ui, rect, id, || WidgetInfo::selected(Role::Tab, true, is_current, title));
        if is_current {
            ui.painter().rect(rect, RADIUS, colours.background, Stroke::new(1.0, colours.line), StrokeKind::Inside);
            let last_shown = egui::Id::unique("last tab shown");
            if ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or_default::<Option<u64>>(last_shown), id)) != id
            {
                response.scroll_to_me(None);
            }
        }
        let (font, colour) = if is_current {
            (theme::bold(BODY), colours.text)
        } else {
            (theme::regular(BODY), if response.hovered() { colours.text } else { colours.muted })
        };
        let (_, was_cut) = widgets::paint_text(
            ui,
            Rect::from_min_size(rect.min + vec2(15.0, 0.0), vec2(text_width + 1.0, rect.height())),
            Align::Min,
            title,
            font,
            colour,
        );
        if let Some(id) = id {
            let close = Rect::from_center_size(rect.right_center() - vec2(16.0, 0.0), vec2(20.0, 20.0));
            if widgets::icon_button_at(ui, close, Icon::Close, &format!("Close {title}"), id).clicked()
                || response.middle_clicked()
            {
                actions.push(Action::CloseTab(id));
            }
        }
        if if was_cut { response.on_hover_text(title) } else { response }.clicked() {
            actions.push(Action::ShowTab(id));
        }
    }
}

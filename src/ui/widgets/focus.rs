//! Takes Tab through the controls in reading order. Left to itself, egui goes by the order in which
//! they are made, and a row is made from its right end so that the left can have what remains.

use std::collections::HashMap;

use egui::{FocusDirection, Id, Key, LayerId, Order, Popup, Rect, Ui, WidgetRect};

/// A control, or a container with the controls that are in it.
struct Block {
    rect: Rect,
    controls: Vec<Id>,
}

/// Call it before anything is drawn. In a menu, the arrows do what Tab does.
pub fn take_tab(ctx: &egui::Context) {
    let is_menu_open = Popup::is_any_open(ctx);
    let presses: Vec<bool> = ctx.input(|input| {
        let goes_back = |event: &egui::Event| match event {
            egui::Event::Key { key: Key::Tab, pressed: true, modifiers, .. } if !modifiers.ctrl && !modifiers.alt => {
                Some(modifiers.shift)
            }
            egui::Event::Key { key: key @ (Key::ArrowUp | Key::ArrowDown), pressed: true, .. } if is_menu_open => {
                Some(*key == Key::ArrowUp)
            }
            _ => None,
        };
        input.events.iter().filter_map(goes_back).collect()
    });
    if presses.is_empty() {
        return;
    }
    let order = reading_order(ctx);
    let Some(last) = order.len().checked_sub(1) else { return };
    ctx.memory_mut(|memory| {
        memory.move_focus(FocusDirection::None);
        for goes_back in presses {
            let at = order.iter().position(|id| memory.has_focus(*id));
            let next = if goes_back {
                at.and_then(|at| at.checked_sub(1)).unwrap_or(last)
            } else {
                at.filter(|at| *at < last).map_or(0, |at| at + 1)
            };
            memory.request_focus(order[next]);
        }
    });
}

/// The controls of the open menu, or else of the dialog, or else of the window.
fn reading_order(ctx: &egui::Context) -> Vec<Id> {
    let is_menu_open = Popup::is_any_open(ctx);
    let layer = ctx.memory(|memory| {
        let menu = memory.areas().top_layer_id(Order::Foreground).filter(|_| is_menu_open);
        menu.or(memory.top_modal_layer()).unwrap_or(LayerId::background())
    });
    let widgets: Vec<_> = ctx.viewport(|viewport| viewport.prev_pass.widgets.get_layer(layer).copied().collect());
    let mut content = HashMap::<_, Vec<_>>::new();
    for widget in &widgets {
        let has_parent = widget.parent_id != widget.id && widgets.iter().any(|other| other.id == widget.parent_id);
        content.entry(has_parent.then_some(widget.parent_id)).or_default().push(*widget);
    }
    controls_in(None, &mut content)
}

fn controls_in(parent: Option<Id>, content: &mut HashMap<Option<Id>, Vec<WidgetRect>>) -> Vec<Id> {
    let mut blocks = Vec::new();
    for widget in content.remove(&parent).unwrap_or_default() {
        let mut controls = controls_in(Some(widget.id), content);
        if widget.enabled && widget.visible && widget.sense.is_focusable() && widget.sense.senses_click() {
            controls.insert(0, widget.id);
        }
        if !controls.is_empty() {
            blocks.push(Block { rect: widget.rect.shrink(1.0), controls });
        }
    }
    in_order(blocks)
}

/// Cuts the blocks into rows where they can be, and else into columns, again and again.
fn in_order(mut blocks: Vec<Block>) -> Vec<Id> {
    const DOWN: usize = 1;
    const ACROSS: usize = 0;
    for axis in [DOWN, ACROSS] {
        blocks.sort_by(|a, b| a.rect.min[axis].total_cmp(&b.rect.min[axis]));
        let is_gap_before =
            |at: &usize| blocks[..*at].iter().all(|block| block.rect.max[axis] <= blocks[*at].rect.min[axis]);
        if let Some(at) = (1..blocks.len()).find(is_gap_before) {
            let rest = blocks.split_off(at);
            return [in_order(blocks), in_order(rest)].concat();
        }
    }
    blocks.sort_by(|a, b| a.rect.top().total_cmp(&b.rect.top()));
    blocks.into_iter().flat_map(|block| block.controls).collect()
}

/// Scrolls to a control that has just got the keyboard. Call it at the end of what a scroll area holds.
pub fn scroll_to_focus(ui: &Ui) {
    let gained = ui.memory(|memory| memory.focused().filter(|id| !memory.had_focus_last_frame(*id)));
    let Some(id) = gained else { return };
    let place = ui.ctx().viewport(|viewport| {
        let widgets = &viewport.this_pass.widgets;
        let parent = |widget: &&WidgetRect| widgets.get(widget.parent_id).filter(|parent| parent.id != widget.id);
        let is_inside = std::iter::successors(widgets.get(id), parent).any(|widget| widget.parent_id == ui.unique_id());
        widgets.get(id).filter(|_| is_inside).map(|widget| widget.rect)
    });
    if let Some(place) = place {
        ui.scroll_to_rect(place.expand(28.0), None);
    }
}

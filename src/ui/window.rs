//! The real window around the app: its size, later starts, and drags that cross its edge.

use std::path::PathBuf;

use egui::{Ui, ViewportCommand};

use crate::ui::app::App;
use crate::ui::desktop::instance::Inbox;
use crate::ui::desktop::system::SystemDrag;
use crate::ui::shell::placement::Placement;
use crate::ui::transfer::pointer::{self, HoverTracker};

pub struct Window {
    pub app: App,
    pub system_drag: SystemDrag,
    pub hover: HoverTracker,
    pub inbox: Option<Inbox>,
    pub placement: Placement,
    pub placement_file: Option<PathBuf>,
}

impl eframe::App for Window {
    fn raw_input_hook(&mut self, ctx: &egui::Context, input: &mut egui::RawInput) {
        self.system_drag.amend(input);
        self.hover.amend(ctx, input, || self.system_drag.hover_place());
    }

    fn logic(&mut self, ctx: &egui::Context, frame: &mut eframe::Frame) {
        // A window that is closing leaves later starts unanswered, and they open their own.
        let is_closing = ctx.input(|input| input.viewport().close_requested());
        let requests = match &self.inbox {
            Some(inbox) if !is_closing => inbox.take(ctx),
            _ => Vec::new(),
        };
        for request in requests {
            let intent = request.intent;
            self.app.receive_from_start(request.into_paths(), intent);
            ctx.send_viewport_cmd(ViewportCommand::Minimized(false));
            ctx.send_viewport_cmd(ViewportCommand::Focus);
        }
        let is_dragging = ctx.input(|input| input.pointer.primary_down() && input.pointer.is_decidedly_dragging());
        pointer::set_covered(ctx, is_dragging && self.system_drag.is_over_other_window());
        self.system_drag.tend(ctx, frame);
        self.app.logic(ctx);
    }

    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        self.app.frame(ui);
        if pointer::take_may_leave(ui.ctx()) {
            self.system_drag.prepare();
        }
        self.placement.follow(ui.ctx());
    }

    fn on_exit(&mut self, _: Option<&eframe::glow::Context>) {
        self.inbox = None;
        if let Some(path) = &self.placement_file {
            // A size that cannot be saved is not worth an interruption.
            let _ = self.placement.save(path);
        }
    }

    fn clear_color(&self, visuals: &egui::Visuals) -> [f32; 4] {
        visuals.panel_fill.to_normalized_gamma_f32()
    }
}

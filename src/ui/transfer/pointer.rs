//! Where the pointer is during a drag, which winit does not tell.

use std::time::Duration;

use egui::{Context, Event, Id, Pos2, RawInput};

/// While files hover, the window gets no events, so it looks for the pointer this often.
const LOOK_EVERY: Duration = Duration::from_millis(40);

/// Gives egui the pointer while files hover and when they are dropped, or tells it that there is none.
#[derive(Default)]
pub struct HoverTracker {
    /// Where the last frame showed the files hovering. A drop lands there, whatever the pointer has done since.
    shown_at: Option<Pos2>,
}

impl HoverTracker {
    /// `find` gives the pointer's place in the window, in pixels.
    pub fn amend(&mut self, ctx: &Context, input: &mut RawInput, find: impl FnOnce() -> Option<Pos2>) {
        let place = if !input.dropped_files.is_empty() {
            self.shown_at.take()
        } else if !input.hovered_files.is_empty() {
            ctx.request_repaint_after(LOOK_EVERY);
            self.shown_at = find().map(|pixels| pixels / ctx.pixels_per_point());
            self.shown_at
        } else if self.shown_at.take().is_some() {
            None
        } else {
            return;
        };
        // An event has egui draw again at once, so there is none while nothing changes.
        let has_moved = input.events.iter().any(|event| matches!(event, Event::PointerMoved(_) | Event::PointerGone));
        if has_moved || place != ctx.input(|input| input.pointer.latest_pos()) {
            input.events.push(place.map_or(Event::PointerGone, Event::PointerMoved));
        }
    }
}

fn covered_id() -> Id {
    Id::unique("pointer-over-another-window")
}

/// While a button is down the window keeps the pointer's events, even under a window that covers it.
pub fn set_covered(ctx: &Context, is_covered: bool) {
    ctx.data_mut(|data| data.insert_temp(covered_id(), is_covered));
}

fn may_leave_id() -> Id {
    Id::unique("a-drag-may-leave")
}

/// Says, in each frame of it, that a drag in the window would become a drag out if it left.
pub fn note_may_leave(ctx: &Context) {
    ctx.data_mut(|data| data.insert_temp(may_leave_id(), true));
}

pub fn take_may_leave(ctx: &Context) -> bool {
    ctx.data_mut(|data| data.remove_temp(may_leave_id())).unwrap_or(false)
}

/// Whether a drag that began in the window is now outside it, or over another window.
pub fn has_left(ctx: &Context) -> bool {
    let is_covered = ctx.data(|data| data.get_temp(covered_id())).unwrap_or(false);
    let is_outside = |place| !ctx.viewport_rect().contains(place);
    is_covered || ctx.input(|input| input.pointer.latest_pos()).is_none_or(is_outside)
}

#[cfg(test)]
mod tests {
    use std::path::Path;
    use std::sync::Arc;

    use egui::pos2;

    use super::*;

    #[derive(Debug)]
    struct Dropped;

    impl egui::DroppedFile for Dropped {
        fn path(&self) -> &Path {
            Path::new("a.txt")
        }

        fn bytes(&self) -> Result<Vec<u8>, String> {
            Ok(Vec::new())
        }
    }

    /// Where egui has the pointer when files are dropped after hovering at `hovered`.
    fn place_of_drop(hovered: Option<Pos2>) -> Option<Pos2> {
        let ctx = Context::default();
        let mut tracker = HoverTracker::default();
        let mut frame = |mut input: RawInput, found: Option<Pos2>| {
            tracker.amend(&ctx, &mut input, || found);
            ctx.run_ui(input, |_| {}).textures_delta.clear();
        };
        frame(RawInput { events: vec![Event::PointerMoved(pos2(1.0, 1.0))], ..RawInput::default() }, None);
        frame(RawInput { hovered_files: vec![egui::HoveredFile::default()], ..RawInput::default() }, hovered);
        frame(RawInput { dropped_files: vec![Arc::new(Dropped)], ..RawInput::default() }, Some(pos2(9.0, 9.0)));
        ctx.input(|input| input.pointer.latest_pos())
    }

    #[test]
    fn a_drop_lands_where_it_was_shown_hovering_or_nowhere() {
        assert_eq!(place_of_drop(Some(pos2(300.0, 200.0))), Some(pos2(300.0, 200.0)));
        assert_eq!(place_of_drop(None), None);
    }
}

//! Keeps the layout at its smallest size or above, by drawing everything smaller if need be. A tiling
//! window manager ignores a window's minimum size, and so does zooming in with Ctrl and plus.

use egui::Vec2;

pub const SMALLEST: Vec2 = Vec2::new(720.0, 480.0);
/// Below this nothing could be read, so the controls may as well overlap.
const LEAST: f32 = 0.5;

pub struct Zoom {
    /// What the user chose, which comes back when there is room again.
    wanted: f32,
    applied: f32,
}

impl Default for Zoom {
    fn default() -> Self {
        Self { wanted: 1.0, applied: 1.0 }
    }
}

fn wanted_id() -> egui::Id {
    egui::Id::unique("wanted-zoom")
}

/// The zoom that the user chose, whether or not there is room for it.
pub fn wanted(ctx: &egui::Context) -> f32 {
    ctx.data(|data| data.get_temp(wanted_id())).unwrap_or_else(|| ctx.zoom_factor())
}

impl Zoom {
    pub fn fit(&mut self, ctx: &egui::Context) {
        let now = ctx.zoom_factor();
        let next = self.next(now, ctx.content_rect().size() * now);
        if next != now {
            ctx.set_zoom_factor(next);
        }
        ctx.data_mut(|data| data.insert_temp(wanted_id(), self.wanted));
    }

    /// `room` is the window's size without any zoom.
    fn next(&mut self, now: f32, room: Vec2) -> f32 {
        if now != self.applied {
            self.wanted = now;
        }
        // In steps, since each new factor has the letters drawn anew. The slack absorbs rounding to pixels.
        let needed = Vec2::new(crate::text::room(SMALLEST.x), SMALLEST.y);
        let fitting = (((room + Vec2::splat(2.0)) / needed).min_elem() * 20.0).floor() / 20.0;
        self.applied = self.wanted.min(fitting.max(LEAST));
        self.applied
    }
}

#[cfg(test)]
mod tests {
    use egui::vec2;

    use super::*;

    #[test]
    fn a_small_window_is_drawn_smaller_until_it_grows_again() {
        let mut zoom = Zoom::default();
        assert_eq!(zoom.next(1.0, SMALLEST), 1.0);
        assert_eq!(zoom.next(1.0, vec2(540.0, 900.0)), 0.75);
        assert_eq!(zoom.next(0.75, vec2(100.0, 100.0)), LEAST);
        assert_eq!(zoom.next(LEAST, vec2(1440.0, 960.0)), 1.0);
        assert_eq!(zoom.next(3.0, vec2(1440.0, 960.0)), 2.0);
    }
}

//! The icons, drawn as shapes so that they are crisp at any scale.

use egui::{Color32, Painter, Pos2, Rect, Shape, Stroke, StrokeKind, Vec2, vec2};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Icon {
    Folder,
    File,
    Link,
    Locked,
    Right,
    Down,
    Up,
    Close,
    Menu,
    Check,
    Alert,
    Tray,
}

impl Icon {
    pub fn paint(self, painter: &Painter, centre: Pos2, colour: Color32) {
        let points =
            |offsets: &[(f32, f32)]| offsets.iter().map(|offset| centre + Vec2::from(*offset)).collect::<Vec<_>>();
        let line = |width: f32, offsets: &[(f32, f32)]| _ = painter.line(points(offsets), Stroke::new(width, colour));
        let solid =
            |offsets: &[(f32, f32)]| _ = painter.add(Shape::convex_polygon(points(offsets), colour, Stroke::NONE));
        let block = |min: (f32, f32), size: (f32, f32)| Rect::from_min_size(centre + Vec2::from(min), size.into());
        match self {
            Self::Folder => {
                painter.rect_filled(block((-7.0, -6.0), (7.0, 5.0)), 1.5, colour);
                painter.rect_filled(block((-7.0, -4.0), (14.0, 10.0)), 1.5, colour);
            }
            Self::File => line(1.0, &[(-4.5, -6.5), (1.5, -6.5), (4.5, -3.5), (4.5, 6.5), (-4.5, 6.5), (-4.5, -7.0)]),
            Self::Link => {
                line(1.3, &[(-4.0, 4.0), (4.0, -4.0)]);
                line(1.3, &[(-2.0, -4.0), (4.0, -4.0), (4.0, 2.0)]);
            }
            Self::Locked => {
                painter.rect_stroke(
                    block((-3.5, -6.5), (7.0, 10.0)),
                    3.5,
                    Stroke::new(1.2, colour),
                    StrokeKind::Inside,
                );
                painter.rect_filled(block((-5.0, -1.5), (10.0, 8.0)), 1.5, colour);
            }
            Self::Right => solid(&[(-2.0, -3.5), (3.0, 0.0), (-2.0, 3.5)]),
            Self::Down => solid(&[(-3.5, -2.0), (3.5, -2.0), (0.0, 3.0)]),
            Self::Up => solid(&[(-3.5, 2.5), (0.0, -2.5), (3.5, 2.5)]),
            Self::Close => {
                [1.0, -1.0].into_iter().for_each(|side| line(1.3, &[(-3.5, -3.5 * side), (3.5, 3.5 * side)]))
            }
            Self::Menu => [-4.5, -0.5, 3.5].into_iter().for_each(|y| line(1.2, &[(-6.0, y), (6.0, y)])),
            Self::Check => line(1.7, &[(-4.5, 0.0), (-1.5, 3.5), (4.5, -3.5)]),
            Self::Alert => {
                painter.circle_stroke(centre, 7.0, Stroke::new(1.3, colour));
                line(1.5, &[(0.0, -4.0), (0.0, 1.0)]);
                painter.circle_filled(centre + vec2(0.0, 3.4), 1.0, colour);
            }
            Self::Tray => {
                line(3.0, &[(0.0, -27.0), (0.0, 9.0)]);
                line(3.0, &[(-13.0, -3.0), (0.0, 10.0), (13.0, -3.0)]);
                line(3.0, &[(-26.0, 4.0), (-26.0, 25.0), (26.0, 25.0), (26.0, 4.0)]);
            }
        }
    }
}

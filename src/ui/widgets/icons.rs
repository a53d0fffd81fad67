//! The icons, drawn as shapes so that they are crisp at any scale.

use egui::{Color32, Painter, Pos2, Rect, Shape, Stroke, StrokeKind, Vec2, vec2};

use super::theme::Palette;
use crate::format::Format;

/// The extensions that have an icon of their own. Those of archives come from the registry of formats.
const KINDS: [(Icon, &str); 4] = [
    (
        Icon::Picture,
        ".jpg .jpeg .png .gif .bmp .webp .tif .tiff .heic .heif .avif .jxl .svg .ico .psd .dng .cr2 .cr3 .nef .arw",
    ),
    (
        Icon::Document,
        ".pdf .txt .md .rtf .doc .docx .odt .pages .xls .xlsx .ods .numbers .csv .ppt .pptx .odp .epub .html .htm",
    ),
    (
        Icon::Media,
        ".mp3 .m4a .aac .wav .flac .ogg .opus .wma .aiff .mp4 .m4v .mov .mkv .webm .avi .wmv .mpg .mpeg .3gp",
    ),
    (
        Icon::Program,
        ".exe .com .msi .bat .cmd .scr .ps1 .vbs .lnk .sh .command .desktop .appimage .jar .apk .deb .rpm .pkg",
    ),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Icon {
    Folder,
    File,
    Picture,
    Document,
    /// Sound or film.
    Media,
    Archive,
    Program,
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
    /// Marks what can be dragged.
    Grip,
}

impl Icon {
    /// Goes by the name alone, so it is a hint and no judgement of what is safe to open.
    pub fn of_file(name: &str) -> Self {
        let extension = name.rfind('.').map_or("", |dot| &name[dot..]);
        let has_it = |extensions: &str| extensions.split(' ').any(|known| known.eq_ignore_ascii_case(extension));
        match KINDS.iter().find(|(_, extensions)| has_it(extensions)) {
            Some((icon, _)) => *icon,
            None if Format::split_name(name).is_some() => Self::Archive,
            None => Self::File,
        }
    }

    pub fn colour(self, colours: &Palette) -> Color32 {
        match self {
            Self::Folder => colours.folder,
            Self::Picture => colours.picture,
            Self::Document => colours.document,
            Self::Media => colours.media,
            Self::Archive => colours.archive,
            Self::Program => colours.program,
            _ => colours.muted,
        }
    }

    pub fn paint(self, painter: &Painter, centre: Pos2, colour: Color32) {
        let points =
            |offsets: &[(f32, f32)]| offsets.iter().map(|offset| centre + Vec2::from(*offset)).collect::<Vec<_>>();
        let line = |width: f32, offsets: &[(f32, f32)]| _ = painter.line(points(offsets), Stroke::new(width, colour));
        let solid =
            |offsets: &[(f32, f32)]| _ = painter.add(Shape::convex_polygon(points(offsets), colour, Stroke::NONE));
        let block = |min: (f32, f32), size: (f32, f32)| Rect::from_min_size(centre + Vec2::from(min), size.into());
        let outline = |rect: Rect| _ = painter.rect_stroke(rect, 2.0, Stroke::new(1.2, colour), StrokeKind::Inside);
        match self {
            Self::Folder => {
                painter.rect_filled(block((-7.0, -6.0), (7.0, 5.0)), 1.5, colour);
                painter.rect_filled(block((-7.0, -4.0), (14.0, 10.0)), 1.5, colour);
            }
            Self::File => line(1.0, &[(-4.5, -6.5), (1.5, -6.5), (4.5, -3.5), (4.5, 6.5), (-4.5, 6.5), (-4.5, -7.0)]),
            Self::Picture => {
                outline(block((-7.0, -6.0), (14.0, 12.0)));
                solid(&[(-6.0, 5.0), (-2.0, -1.0), (2.5, 5.0)]);
                solid(&[(-0.5, 5.0), (3.0, 1.0), (6.0, 5.0)]);
                painter.circle_filled(centre + vec2(3.0, -2.3), 1.3, colour);
            }
            Self::Document => {
                outline(block((-6.0, -7.0), (12.0, 14.0)));
                for (top, width) in [(-4.0, 6.0), (-1.0, 6.0), (2.0, 4.0)] {
                    painter.rect_filled(block((-3.0, top), (width, 1.0)), 0.0, colour);
                }
            }
            Self::Media => {
                painter.circle_stroke(centre, 6.4, Stroke::new(1.2, colour));
                solid(&[(-2.0, -3.3), (3.5, 0.0), (-2.0, 3.3)]);
            }
            Self::Archive => {
                painter.rect_filled(block((-7.0, -6.0), (14.0, 4.0)), 1.0, colour);
                outline(block((-6.0, -4.0), (12.0, 10.0)));
                painter.rect_filled(block((-2.0, 0.0), (4.0, 1.5)), 0.5, colour);
            }
            Self::Program => {
                outline(block((-7.0, -6.0), (14.0, 12.0)));
                line(1.3, &[(-4.0, -2.5), (-1.5, 0.0), (-4.0, 2.5)]);
                painter.rect_filled(block((0.0, 2.0), (4.0, 1.0)), 0.0, colour);
            }
            Self::Grip => {
                for (x, y) in [-2.0, 2.0].into_iter().flat_map(|x| [(x, -4.0), (x, 0.0), (x, 4.0)]) {
                    painter.circle_filled(centre + vec2(x, y), 1.1, colour);
                }
            }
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
                line(1.3, &[(-3.5, -3.5), (3.5, 3.5)]);
                line(1.3, &[(-3.5, 3.5), (3.5, -3.5)]);
            }
            Self::Menu => {
                for y in [-4.5, -0.5, 3.5] {
                    line(1.2, &[(-6.0, y), (6.0, y)]);
                }
            }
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

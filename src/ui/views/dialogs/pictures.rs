//! A picture beside its smaller copy, pixel for pixel.

use std::io::Cursor;

use egui::{
    Align, Color32, ColorImage, Key, Rect, Role, Sense, TextureHandle, TextureOptions, Ui, Vec2, WidgetInfo, pos2, vec2,
};
use image::{DynamicImage, ImageDecoder};

use super::modal;
use crate::disk::Source;
use crate::model::error::{Result, catch_panic};
use crate::model::picture::Reduction;
use crate::ops::pictures::before_and_after;
use crate::picture::{Pixels, Size, multiply_alpha};
use crate::runtime::progress::Control;
use crate::runtime::task::Task;
use crate::text::{self, say};
use crate::ui::background::{self, Background};
use crate::ui::widgets::theme::{self, BODY, CONTROL_HEIGHT, SMALL, palette};
use crate::ui::widgets::{self, Button, Look, paint_text};

/// The decoded pixels of one picture may take this much.
const PIXEL_BYTES: u64 = 400 << 20;
const RGBA: usize = 4;
const GAP: f32 = 10.0;

/// One half of the view. A picture may be larger than any texture, so only the part in sight becomes one.
struct Side {
    /// Upright, and with alpha multiplied in.
    pixels: Pixels,
    caption: String,
    in_sight: Option<([usize; 4], TextureHandle)>,
}

struct Sides {
    original: Side,
    /// The original at the size of the copy.
    scaled: Side,
    copy: Side,
}

enum Shown {
    Sides(Box<Sides>),
    Nothing(String),
}

/// Whose pixels are those of the screen.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Scale {
    Copy,
    Original,
}

pub struct BeforeAndAfter {
    pictures: Vec<Source>,
    reduction: Reduction,
    current: usize,
    loading: Option<Background<Shown>>,
    shown: Option<Shown>,
    scale: Scale,
    /// The point in the middle of each half, as shares of the picture's width and height.
    centre: Vec2,
}

fn upright(bytes: &[u8]) -> image::ImageResult<Pixels> {
    let mut reader = image::ImageReader::new(Cursor::new(bytes)).with_guessed_format()?;
    let mut limits = image::Limits::default();
    limits.max_alloc = Some(PIXEL_BYTES);
    reader.limits(limits.clone());
    let mut decoder = reader.into_decoder()?;
    limits.reserve(decoder.total_bytes())?;
    let orientation = decoder.orientation()?;
    let mut picture = DynamicImage::from_decoder(decoder)?;
    picture.apply_orientation(orientation);
    let size = Size { width: picture.width(), height: picture.height() };
    let mut bytes = picture.into_rgba8().into_raw();
    multiply_alpha(&mut bytes, RGBA);
    Ok(Pixels::new(bytes, size, RGBA))
}

fn load(source: &Source, reduction: Reduction, task: &Task) -> Result<Shown> {
    let pair = before_and_after(source, reduction, task)?;
    Ok(match pair.copy {
        Ok(copy) => match Sides::of(&pair.original, &copy, &task.control) {
            Some(sides) => Shown::Sides(sides.into()),
            None => Shown::Nothing(say!("preview-bad-picture")),
        },
        Err(why) => Shown::Nothing(widgets::sentence(&text::unreduced(why))),
    })
}

impl Sides {
    fn of(original: &[u8], copy: &[u8], control: &Control) -> Option<Self> {
        let decode = |bytes: &[u8]| {
            control.checkpoint().ok()?;
            let pixels = upright(bytes).ok()?;
            let width = pixels.size.width.to_string();
            let height = pixels.size.height.to_string();
            let facts =
                say!("before-after-facts", width = width, height = height, size = text::size(bytes.len() as u64));
            Some((pixels, facts))
        };
        let (pixels, facts) = decode(copy)?;
        let copy = Side::new(pixels, say!("before-after-copy", facts = facts));
        let (pixels, facts) = decode(original)?;
        let original = Side::new(pixels, say!("before-after-original", facts = facts));
        let scaled = Side::new(original.pixels.scaled(copy.pixels.size)?, original.caption.clone());
        Some(Self { original, scaled, copy })
    }
}

impl Side {
    fn new(pixels: Pixels, caption: String) -> Self {
        Self { pixels, caption, in_sight: None }
    }

    fn size(&self) -> Vec2 {
        vec2(self.pixels.size.width as f32, self.pixels.size.height as f32)
    }

    /// Draws what lies within `frame`, if the whole picture lies at `whole`.
    fn paint(&mut self, ui: &Ui, frame: Rect, whole: Rect) {
        let points_per_pixel = whole.size() / self.size();
        let first = ((frame.min - whole.min) / points_per_pixel).floor().max(Vec2::ZERO);
        let end = ((frame.max - whole.min) / points_per_pixel).ceil().min(self.size());
        let part = [first.x, first.y, end.x, end.y].map(|pixels| pixels as usize);
        if self.in_sight.as_ref().is_none_or(|(shown, _)| *shown != part) {
            let texture = ui.ctx().load_texture("before-and-after", self.cut(part), TextureOptions::LINEAR);
            self.in_sight = Some((part, texture));
        }
        if let Some((_, texture)) = &self.in_sight {
            let place = Rect::from_min_max(whole.min + first * points_per_pixel, whole.min + end * points_per_pixel);
            let all = Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0));
            ui.painter_at(frame).image(texture.id(), place, all, Color32::WHITE);
        }
    }

    fn cut(&self, [left, top, right, bottom]: [usize; 4]) -> ColorImage {
        let rows = self.pixels.bytes.chunks(self.pixels.size.width as usize * RGBA).take(bottom).skip(top);
        let parts: Vec<_> = rows.map(|row| &row[left * RGBA..right * RGBA]).collect();
        ColorImage::from_rgba_premultiplied([right - left, bottom - top], &parts.concat())
    }
}

impl BeforeAndAfter {
    pub fn start(ctx: &egui::Context, pictures: Vec<Source>, reduction: Reduction) -> Self {
        let mut dialog = Self {
            pictures,
            reduction,
            current: 0,
            loading: None,
            shown: None,
            scale: Scale::Copy,
            centre: Vec2::ZERO,
        };
        dialog.go_to(ctx, 0);
        dialog
    }

    fn go_to(&mut self, ctx: &egui::Context, number: usize) {
        let Some(source) = self.pictures.get(number).cloned() else { return };
        self.current = number;
        self.centre = Vec2::splat(0.5);
        background::discard(self.shown.take());
        let reduction = self.reduction;
        self.loading = Some(Background::once(ctx, move |control| {
            catch_panic(|| load(&source, reduction, &Task::unattended(control.clone())))
                .unwrap_or_else(|error| Shown::Nothing(text::capitalised(&text::cause(&error.cause))))
        }));
    }

    pub fn show(&mut self, ctx: &egui::Context) -> bool {
        /// Of the title, the rows above and below the pictures, and the dialog's margins.
        const AROUND: f32 = 250.0;
        if let Some(shown) = background::poll(&mut self.loading).pop() {
            self.shown = Some(shown);
        }
        let title = say!("before-after-title", size = text::reduction(self.reduction));
        modal(ctx, Some(&title), 1400.0, |ui| {
            self.heading(ui);
            let height = (ctx.content_rect().height() - AROUND).clamp(120.0, 800.0);
            let (area, response) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::drag());
            response.widget_info(|| WidgetInfo::labeled(Role::Image, true, say!("before-after-view")));
            self.halves(ui, area, response.drag_delta() + moved_by_keys(ui));
            response.on_hover_cursor(egui::CursorIcon::Grab);
            self.foot(ui)
        })
    }

    fn heading(&mut self, ui: &mut Ui) {
        let mut wanted = None;
        let count = self.pictures.len();
        let steps = |ui: &mut Ui| {
            let next = Some(self.current + 1).filter(|next| *next < count);
            let previous = self.current.checked_sub(1);
            for (label, key, to) in [
                (say!("before-after-next"), Key::PageDown, next),
                (say!("before-after-previous"), Key::PageUp, previous),
            ] {
                let button = ui.add_enabled(to.is_some(), Button::new(&label, Look::Plain));
                if button.clicked() || ui.input(|input| input.key_pressed(key)) {
                    wanted = to;
                }
            }
            widgets::caption(ui, say!("before-after-number", number = self.current + 1, count = count));
        };
        let name = self.pictures.get(self.current).map_or("", |source| &source.entry.path);
        widgets::sides(ui, CONTROL_HEIGHT, steps, |ui| {
            drop(widgets::name_label(ui, &text::escaped(name), theme::bold(BODY)))
        });
        if let Some(number) = wanted {
            self.go_to(ui.ctx(), number);
        }
    }

    fn halves(&mut self, ui: &Ui, area: Rect, moved: Vec2) {
        const CAPTION_HEIGHT: f32 = 22.0;
        let colours = palette(ui);
        let write = |place: Rect, align, words: &str| {
            let (place, _) = paint_text(ui, place, align, words, theme::regular(SMALL), colours.text);
            ui.interact(place, ui.scope_id().with(words), Sense::hover())
                .widget_info(|| WidgetInfo::labeled(Role::Label, true, words));
        };
        let Some(Shown::Sides(sides)) = &mut self.shown else {
            ui.painter().rect_filled(area, 0, colours.panel);
            let words = if let Some(Shown::Nothing(why)) = &self.shown { why } else { &say!("preview-reading") };
            return write(area, Align::Center, words);
        };
        let frame_size = vec2((area.width() - GAP) / 2.0, area.height() - CAPTION_HEIGHT);
        let before = if self.scale == Scale::Copy { &mut sides.scaled } else { &mut sides.original };
        let size = before.size() / ui.pixels_per_point();
        let margin = (frame_size / size / 2.0).min(Vec2::splat(0.5));
        self.centre = (self.centre - moved / size).clamp(margin, Vec2::splat(1.0) - margin);
        for (side, left) in [(before, area.left()), (&mut sides.copy, area.right() - frame_size.x)] {
            let caption = Rect::from_min_size(pos2(left, area.top()), vec2(frame_size.x, CAPTION_HEIGHT));
            write(caption, Align::Min, &side.caption);
            let frame = Rect::from_min_size(caption.left_bottom(), frame_size);
            ui.painter().rect_filled(frame, 0, colours.panel);
            // On whole pixels of the screen, or the picture would be blurred.
            let corner =
                ((frame.center() - self.centre * size) * ui.pixels_per_point()).round() / ui.pixels_per_point();
            side.paint(ui, frame, Rect::from_min_size(corner, size));
        }
    }

    /// Returns whether the dialog is to close.
    fn foot(&mut self, ui: &mut Ui) -> bool {
        let mut closes = false;
        let scales =
            [(Scale::Copy, say!("before-after-scale-copy")), (Scale::Original, say!("before-after-scale-original"))];
        let close = |ui: &mut Ui| {
            let button = ui.add(Button::new(&say!("button-close"), Look::Primary).size(76.0, CONTROL_HEIGHT));
            let is_free = ui.memory(|memory| memory.focused().is_none());
            closes = button.clicked() || (is_free && ui.input(|input| input.key_pressed(Key::Enter)));
        };
        widgets::sides(ui, CONTROL_HEIGHT, close, |ui| {
            widgets::choice(ui, 300.0, &mut self.scale, &scales);
            widgets::caption(ui, say!("before-after-hint"));
        });
        closes
    }
}

fn moved_by_keys(ui: &Ui) -> Vec2 {
    const STEP: f32 = 80.0;
    let arrows = [
        (Key::ArrowLeft, Vec2::RIGHT),
        (Key::ArrowRight, Vec2::LEFT),
        (Key::ArrowUp, Vec2::DOWN),
        (Key::ArrowDown, Vec2::UP),
    ];
    ui.input(|input| {
        let pressed = arrows.iter().filter(|(key, _)| input.key_pressed(*key));
        pressed.fold(input.smooth_scroll_delta, |moved, (_, direction)| moved + *direction * STEP)
    })
}

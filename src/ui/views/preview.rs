//! Shows what one file holds: its text or its picture, read in the background within fixed limits.

use std::sync::Arc;

use egui::{Align, Frame, Layout, RichText, TextureHandle, Ui, vec2};
use image::ImageDecoder;

use crate::disk::Source;
use crate::model::encoding;
use crate::model::entry::{Entry, Kind};
use crate::model::error::{Cause, Result};
use crate::ops::{Archive, preview};
use crate::runtime::task::Task;
use crate::text::{self, say};
use crate::ui::action::Actions;
use crate::ui::background::{self, Background};
use crate::ui::command::Command;
use crate::ui::tree::Id;
use crate::ui::widgets::icons::Icon;
use crate::ui::widgets::theme::{self, BODY, CONTROL_HEIGHT, RADIUS, palette};
use crate::ui::widgets::{self, Button, Look, WrappedText};

/// Of a text, this much is read.
const TEXT_BYTES: u64 = 64 << 10;
/// A picture's file and its decoded pixels may take this much.
const PICTURE_BYTES: u64 = 48 << 20;
const PIXEL_BYTES: u64 = 200 << 20;
const THUMBNAIL: u32 = 800;

pub enum Subject<'a> {
    Source(&'a Source),
    Entry(&'a Arc<Archive>, &'a Arc<Vec<Entry>>, usize),
}

enum Shown {
    Text(WrappedText),
    Picture { texture: TextureHandle, size: (u32, u32) },
    Locked,
    Nothing(String),
}

#[derive(Default)]
pub struct Preview {
    node: Option<Id>,
    loading: Option<Background<Shown>>,
    shown: Option<Shown>,
}

fn is_picture(head: &[u8]) -> bool {
    // `BM` also begins ordinary words, but a bitmap has zeros soon after.
    image::guess_format(head)
        .is_ok_and(|format| format.reading_enabled() && (format != image::ImageFormat::Bmp || head.contains(&0)))
}

fn limit(head: &[u8]) -> u64 {
    if is_picture(head) { PICTURE_BYTES } else { TEXT_BYTES }
}

fn picture(bytes: &[u8], ctx: &egui::Context) -> image::ImageResult<Shown> {
    let mut reader = image::ImageReader::new(std::io::Cursor::new(bytes)).with_guessed_format()?;
    let mut limits = image::Limits::default();
    limits.max_alloc = Some(PIXEL_BYTES);
    reader.limits(limits.clone());
    let mut decoder = reader.into_decoder()?;
    limits.reserve(decoder.total_bytes())?;
    let orientation = decoder.orientation()?;
    let mut picture = image::DynamicImage::from_decoder(decoder)?;
    let size = (picture.width(), picture.height());
    if size.0.max(size.1) > THUMBNAIL {
        picture = picture.thumbnail(THUMBNAIL, THUMBNAIL);
    }
    picture.apply_orientation(orientation);
    let pixels = egui::ColorImage::from_rgba_unmultiplied(
        [picture.width() as usize, picture.height() as usize],
        &picture.to_rgba8(),
    );
    Ok(Shown::Picture { texture: ctx.load_texture("preview", pixels, egui::TextureOptions::LINEAR), size })
}

fn interpret(read: Result<Vec<u8>>, ctx: &egui::Context) -> Shown {
    let bytes = match read {
        Ok(bytes) if bytes.is_empty() => return Shown::Nothing(say!("preview-empty")),
        Ok(bytes) => bytes,
        Err(error) if error.cause == Cause::PasswordNeeded => return Shown::Locked,
        Err(error) => return Shown::Nothing(text::capitalised(&text::cause(&error.cause))),
    };
    if is_picture(&bytes) {
        return picture(&bytes, ctx).unwrap_or_else(|_| Shown::Nothing(say!("preview-bad-picture")));
    }
    let text = encoding::decode_text(&bytes).replace("\r\n", "\n").replace('\r', "\n");
    if text.contains('\0')
        || text.chars().filter(|c| c.is_control() && !c.is_whitespace()).count() > text.len() / 50 + 4
    {
        return Shown::Nothing(say!("preview-unknown-kind"));
    }
    let footnote = (bytes.len() as u64 >= TEXT_BYTES).then(|| say!("preview-cut-short"));
    Shown::Text(WrappedText::new(&text::escaped_lines(&text), footnote))
}

impl Subject<'_> {
    fn entry(&self) -> &Entry {
        match self {
            Self::Source(source) => &source.entry,
            Self::Entry(_, entries, index) => &entries[*index],
        }
    }

    fn load(&self, ctx: &egui::Context) -> Background<Shown> {
        type Reading = Box<dyn FnOnce(&Task) -> Result<Vec<u8>> + Send>;
        let read: Reading = match *self {
            Self::Source(source) => {
                let source = source.clone();
                Box::new(move |task| preview::of_source(&source, &limit, task))
            }
            Self::Entry(archive, entries, index) => {
                let archive = archive.clone();
                let entries = entries.clone();
                Box::new(move |task| preview::of_entry(&archive, &entries, index, &limit, task))
            }
        };
        let for_texture = ctx.clone();
        let is_link = self.entry().kind == Kind::Symlink;
        let target = self.entry().link.clone().filter(|_| is_link);
        Background::once(ctx, move |control| {
            let task = Task::unattended(control.clone());
            if !is_link {
                return crate::model::error::catch_panic(|| Ok(interpret(read(&task), &for_texture)))
                    .unwrap_or_else(|error| interpret(Err(error), &for_texture));
            }
            let target = target.map_or_else(|| encoding::decode_text(&read(&task).unwrap_or_default()), String::from);
            Shown::Nothing(say!("preview-link", target = target))
        })
    }
}

impl Preview {
    pub fn clear(&mut self) {
        *self = Self::default();
    }

    #[cfg(test)]
    pub fn is_loading(&self) -> bool {
        self.loading.is_some()
    }

    fn details(&mut self, ui: &Ui, node: Id, subject: &Subject) -> String {
        if self.node != Some(node) {
            *self = Self { node: Some(node), loading: Some(subject.load(ui.ctx())), shown: None };
        }
        if let Some(shown) = background::poll(&mut self.loading).pop() {
            self.shown = Some(shown);
        }
        let entry = subject.entry();
        let is_file = entry.kind == Kind::File;
        let mut facts = Vec::new();
        match &self.shown {
            Some(Shown::Text(_)) => facts.push(say!("preview-text")),
            Some(Shown::Picture { size: (width, height), .. }) => {
                facts.push(say!("preview-picture", width = width.to_string(), height = height.to_string()));
            }
            _ => {}
        }
        if is_file && let Some(size) = entry.size {
            facts.push(say!("preview-bytes", count = size));
        }
        if matches!(subject, Subject::Entry(..)) {
            facts.push(text::method(entry.method));
        }
        if entry.encrypted {
            facts.push(say!("preview-encrypted"));
        }
        if let Some(crc) = entry.crc {
            facts.push(say!("preview-checksum", checksum = format!("{crc:08X}")));
        }
        if let Some(date) = entry.modified.and_then(text::date_and_time) {
            facts.push(date.replace(' ', "\u{a0}"));
        }
        if is_file && entry.mode.is_some_and(|mode| mode & 0o100 != 0) {
            facts.push(say!("preview-executable"));
        }
        facts.join(" · ")
    }

    /// Returns whether the user asked to give the password.
    fn content(&mut self, ui: &mut Ui) -> bool {
        let colours = palette(ui);
        let frame = Frame::new()
            .fill(colours.background)
            .stroke(egui::Stroke::new(1.0, colours.line))
            .corner_radius(RADIUS)
            .inner_margin(10);
        let mut unlocks = false;
        frame.show(ui, |ui| {
            ui.set_min_size(ui.available_size());
            match &mut self.shown {
                None => widgets::placeholder(ui, 20.0, &say!("preview-reading")),
                Some(Shown::Nothing(why)) => widgets::placeholder(ui, 20.0, why),
                Some(Shown::Locked) => widgets::centred(ui, 30.0, |ui| {
                    unlocks = widgets::button(ui, &say!("button-enter-password")).clicked()
                }),
                Some(Shown::Picture { texture, .. }) => {
                    let picture = egui::Image::new(&*texture)
                        .max_size(ui.available_size())
                        .alt_text(say!("preview-picture-name"));
                    ui.centered_and_justified(|ui| ui.add(picture));
                }
                Some(Shown::Text(text)) => text.show(ui, self.node),
            }
        });
        unlocks
    }

    /// As a column. Returns whether the user asked to give the password.
    pub fn show_beside(&mut self, ui: &mut Ui, node: Id, name: &str, subject: Subject, actions: &mut Actions) -> bool {
        let details = self.details(ui, node, &subject);
        let name = text::escaped(name);
        widgets::name_label(ui, &name, theme::bold(BODY + 0.5));
        widgets::caption(ui, details);
        let room = vec2(ui.available_width(), (ui.available_height() - CONTROL_HEIGHT - 10.0).max(40.0));
        let unlocks = ui.allocate_ui_with_layout(room, Layout::top_down(Align::Min), |ui| self.content(ui)).inner;
        ui.add_space(4.0);
        let label = if crate::format::Format::split_name(&name).is_some() {
            say!("preview-open-in-tab")
        } else {
            Command::OpenEntry.label()
        };
        actions.widget(
            ui,
            Command::OpenEntry,
            subject.entry().kind != Kind::Symlink,
            Button::new(&label, Look::Plain).size(ui.available_width(), CONTROL_HEIGHT),
        );
        unlocks
    }

    /// As a band under the tree.
    pub fn show_below(&mut self, ui: &mut Ui, node: Id, subject: Subject, actions: &mut Actions) {
        let details = self.details(ui, node, &subject);
        let buttons = |ui: &mut Ui| {
            if widgets::icon_button(ui, Icon::Close, &say!("preview-hide")).clicked() {
                actions.run(Command::TogglePreview);
            }
            actions.widget(ui, Command::OpenEntry, true, Button::new(&Command::OpenEntry.label(), Look::Link));
        };
        widgets::sides(ui, CONTROL_HEIGHT, buttons, |ui| {
            drop(widgets::line(ui, RichText::new(details).small().weak()))
        });
        self.content(ui);
    }
}

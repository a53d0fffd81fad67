//! Colours by role, fonts and spacing. No other file has a colour in it.

use std::sync::Arc;

use egui::{
    Color32, CornerRadius, FontData, FontDefinitions, FontFamily, FontId, Margin, Stroke, TextStyle, Theme, vec2,
};

pub const ROW_HEIGHT: f32 = 30.0;
pub const CONTROL_HEIGHT: f32 = 30.0;
pub const RADIUS: u8 = 7;
/// Between the edge of a panel and its content.
pub const MARGIN: i8 = 16;
pub const BODY: f32 = 13.5;
pub const SMALL: f32 = 12.0;

pub struct Palette {
    pub background: Color32,
    pub panel: Color32,
    pub line: Color32,
    pub text: Color32,
    pub muted: Color32,
    pub accent: Color32,
    pub on_accent: Color32,
    pub selected: Color32,
    pub saved: Color32,
    pub warning: Color32,
    pub warning_fill: Color32,
    pub danger: Color32,
    pub folder: Color32,
    pub picture: Color32,
    pub document: Color32,
    pub media: Color32,
    pub archive: Color32,
    pub program: Color32,
    /// The map's colours, from the least saving to the most.
    pub map: [Color32; 4],
    /// The words on the map's tiles.
    pub on_map: Color32,
    /// Behind a dialog.
    pub veil: Color32,
}

const fn rgb(hex: u32) -> Color32 {
    Color32::from_rgb((hex >> 16) as u8, (hex >> 8) as u8, hex as u8)
}

static LIGHT: Palette = Palette {
    background: rgb(0xffffff),
    panel: rgb(0xf5f6f8),
    line: rgb(0xe2e5ea),
    text: rgb(0x1b1f27),
    muted: rgb(0x667085),
    accent: rgb(0x2563eb),
    on_accent: rgb(0xffffff),
    selected: rgb(0xe7effd),
    saved: rgb(0x15945c),
    warning: rgb(0xb26a00),
    warning_fill: rgb(0xfff4e0),
    danger: rgb(0xc9362c),
    folder: rgb(0xe0a438),
    picture: rgb(0x0e8f8a),
    document: rgb(0x3b6fd4),
    media: rgb(0x9350d6),
    archive: rgb(0xa8681c),
    program: rgb(0xc9473d),
    map: [rgb(0xd5dae3), rgb(0xf3dd9a), rgb(0xb2e0a8), rgb(0x4cc790)],
    on_map: rgb(0x1b1f27),
    veil: Color32::from_black_alpha(90),
};

static DARK: Palette = Palette {
    background: rgb(0x16181d),
    panel: rgb(0x1e2128),
    line: rgb(0x2e323c),
    text: rgb(0xe8eaee),
    muted: rgb(0x98a1b3),
    accent: rgb(0x4f8cff),
    on_accent: rgb(0xffffff),
    selected: rgb(0x23304d),
    saved: rgb(0x3ec486),
    warning: rgb(0xf0b050),
    warning_fill: rgb(0x33291a),
    danger: rgb(0xff7b72),
    folder: rgb(0xe0a438),
    picture: rgb(0x45c7c0),
    document: rgb(0x7aa7ff),
    media: rgb(0xc193f5),
    archive: rgb(0xdba464),
    program: rgb(0xf58b82),
    map: [rgb(0x8b94a6), rgb(0xcdb56c), rgb(0x93c389), rgb(0x35b47a)],
    on_map: rgb(0x0d0f13),
    veil: Color32::from_black_alpha(150),
};

pub fn palette(ui: &egui::Ui) -> &'static Palette {
    palette_of(ui.visuals())
}

pub fn palette_of(visuals: &egui::Visuals) -> &'static Palette {
    if visuals.dark_mode { &DARK } else { &LIGHT }
}

pub fn regular(size: f32) -> FontId {
    FontId::proportional(size)
}

pub fn bold(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name("bold".into()))
}

pub fn install(ctx: &egui::Context) {
    let mut fonts = FontDefinitions::default();
    let fallbacks = fonts.families.get(&FontFamily::Proportional).cloned().unwrap_or_default();
    // egui cannot turn a font's features off, so `calt` is emptied in these files: it shows `1920x1080` with a `×`.
    let faces: [(_, _, &'static [u8]); 2] = [
        ("Inter", FontFamily::Proportional, include_bytes!("../../../assets/fonts/Inter-Regular.otf")),
        ("Inter SemiBold", bold(BODY).family, include_bytes!("../../../assets/fonts/Inter-SemiBold.otf")),
    ];
    for (name, family, bytes) in faces {
        fonts.font_data.insert(name.into(), Arc::new(FontData::from_static(bytes)));
        fonts.families.insert(family, [name.into()].into_iter().chain(fallbacks.iter().cloned()).collect());
    }
    ctx.set_fonts(fonts);
    ctx.add_plugin(super::bidi::RightToLeft::default());
    ctx.style_mut_of(Theme::Light, |style| apply(style, &LIGHT));
    ctx.style_mut_of(Theme::Dark, |style| apply(style, &DARK));
    ctx.options_mut(|options| options.fallback_theme = Theme::Light);
}

fn apply(style: &mut egui::Style, colours: &Palette) {
    style.text_styles.extend([
        (TextStyle::Body, regular(BODY)),
        (TextStyle::Button, regular(BODY)),
        (TextStyle::Small, regular(SMALL)),
        (TextStyle::Heading, bold(17.0)),
        (TextStyle::Monospace, FontId::monospace(SMALL)),
    ]);
    style.interaction.selectable_labels = false;
    let spacing = &mut style.spacing;
    spacing.item_spacing = vec2(8.0, 6.0);
    spacing.button_padding = vec2(12.0, 5.0);
    spacing.interact_size = vec2(24.0, 20.0);
    spacing.menu_margin = Margin::same(6);
    spacing.icon_width = 16.0;
    spacing.icon_spacing = 7.0;
    spacing.scroll = egui::style::ScrollStyle {
        foreground_color: true,
        dormant_handle_opacity: 0.3,
        floating_width: 4.0,
        ..egui::style::ScrollStyle::floating()
    };

    let visuals = &mut style.visuals;
    let line = Stroke::new(1.0, colours.line);
    visuals.panel_fill = colours.background;
    visuals.window_fill = colours.background;
    visuals.extreme_bg_color = colours.background;
    visuals.window_stroke = line;
    visuals.window_corner_radius = CornerRadius::same(12);
    visuals.menu_corner_radius = CornerRadius::same(RADIUS + 2);
    visuals.weak_text_color = Some(colours.muted);
    visuals.hyperlink_color = colours.accent;
    visuals.selection.bg_fill = colours.accent.gamma_multiply(0.25);
    visuals.selection.stroke = Stroke::new(1.0, colours.accent);
    visuals.popup_shadow =
        egui::Shadow { offset: [0, 4], blur: 16, spread: 0, color: colours.veil.gamma_multiply(0.4) };
    // A blinking cursor would repaint an idle window.
    visuals.text_cursor.blink = false;
    visuals.text_cursor.stroke = Stroke::new(1.5, colours.accent);
    let widgets = &mut visuals.widgets;
    let hovered = colours.background.lerp_to_gamma(colours.line, 0.6);
    for (state, fill, stroke) in [
        (&mut widgets.noninteractive, colours.background, line),
        (&mut widgets.inactive, colours.background, line),
        (&mut widgets.hovered, hovered, Stroke::new(1.0, colours.muted.gamma_multiply(0.5))),
        (&mut widgets.active, hovered, Stroke::new(1.0, colours.accent)),
        (&mut widgets.open, hovered, line),
    ] {
        state.bg_fill = fill;
        state.weak_bg_fill = fill;
        state.bg_stroke = stroke;
        state.fg_stroke = Stroke::new(1.5, colours.text);
        state.corner_radius = CornerRadius::same(RADIUS);
        state.expansion = 0.0;
    }
}

/// Whether some font, built in or the system's, has all these letters.
pub fn can_show(ctx: &egui::Context, text: &str) -> bool {
    text.is_ascii() || ctx.fonts_mut(|fonts| fonts.has_glyphs(&regular(BODY), text))
}

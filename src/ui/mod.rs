//! The window: turns gestures into jobs, and shows their progress and reports. It has no archive logic.
//!
//! Imports point down this list only:
//!
//! - `window`, `app`: the state of the whole window, and the one place where actions are carried out.
//! - `shell`, `views`: what is drawn. Each view owns its state, and sends actions for all else.
//! - `action`: everything that a user can ask for.
//! - `transfer`, `command`, `tab`, `tree`: the data that actions carry.
//! - `desktop`: other programs, and all code that differs between systems.
//! - `widgets`, `settings`, `asker`, `keyring`, `background`: tools that know nothing of the above.

mod action;
mod app;
mod asker;
mod background;
mod command;
mod desktop;
mod keyring;
mod settings;
mod shell;
mod tab;
#[cfg(test)]
mod tests;
mod transfer;
mod tree;
mod views;
mod widgets;
mod window;

use std::process::ExitCode;

use app::{App, Environment, QUICK_SIZE, Start};
use desktop::instance::{self, Inbox, Request, Role};
use desktop::{gather, system};
use settings::Settings;
use shell::placement::Placement;
use shell::zoom;
use transfer::pointer::HoverTracker;
use window::Window;

use crate::model::error::Error;
use crate::runtime::process::Launch;
use crate::text::{self, Catalogue, say};

/// Scripts and desktops find the window by its title, so it is the same in every language.
const TITLE: &str = "Packhorse";

pub fn run(Launch { paths, intent, gathers, wants_new_window }: Launch) -> ExitCode {
    crate::runtime::process::leave_own_console();
    let paths = if gathers { gather::gather(paths, intent) } else { Some(paths) };
    let Some(paths) = paths else {
        return ExitCode::SUCCESS;
    };
    let mut settings = settings::usual_path().as_deref().map(Settings::load).unwrap_or_default();
    settings.explorer_menu = system::has_explorer_menu().unwrap_or(settings.explorer_menu);
    let start = Start::of(paths, intent, &settings);
    if wants_new_window || start.is_quick {
        return open_window(start, settings, None);
    }
    match instance::hand_over_or_listen(&Request::new(&start.paths, intent)) {
        Role::HandedOver => ExitCode::SUCCESS,
        Role::Window(inbox) => open_window(start, settings, inbox),
    }
}

/// Enters Packhorse in Explorer or takes it out, as the installer and the uninstaller ask.
pub fn register(is_wanted: bool) -> ExitCode {
    let chosen = settings::usual_path().and_then(|path| Settings::load(&path).language);
    let tags: Vec<_> = chosen.into_iter().chain(sys_locale::get_locales()).collect();
    Catalogue::for_first_of(&tags).unwrap_or(Catalogue::english()).locale_among(&tags).make_current();
    match system::set_explorer_menu(is_wanted).and_then(|()| system::set_open_with(is_wanted)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("packhorse: {}", text::problem(&Error::write(error).about(say!("explorer-menu"))));
            ExitCode::FAILURE
        }
    }
}

fn viewport(placement: &Placement) -> egui::ViewportBuilder {
    let viewport = egui::ViewportBuilder::default()
        .with_title(TITLE)
        .with_app_id("packhorse")
        .with_min_inner_size(zoom::SMALLEST)
        .with_drag_and_drop(true);
    let viewport = match eframe::icon_data::from_png_bytes(include_bytes!("../../assets/icons/packhorse-256.png")) {
        Ok(icon) => viewport.with_icon(icon),
        Err(_) => viewport,
    };
    placement.apply(viewport)
}

fn open_window(start: Start, settings: Settings, inbox: Option<Inbox>) -> ExitCode {
    let placement_file = settings::usual_path().map(|path| path.with_file_name("window.json"));
    let placement = placement_file.as_deref().map(Placement::load).unwrap_or_default();
    let mut viewport = viewport(&placement);
    if start.is_quick {
        let size = QUICK_SIZE * placement.zoom;
        viewport = viewport.with_min_inner_size(size).with_inner_size(size).with_maximized(false);
    }
    // The small window's size is not the one to come back to.
    let placement_file = placement_file.filter(|_| !start.is_quick);
    let mut options = eframe::NativeOptions {
        viewport,
        centered: true,
        system_font_fallback: false,
        ..eframe::NativeOptions::default()
    };
    let drops = system::choose_display(&mut options);
    let create = |context: &eframe::CreationContext| {
        let ctx = &context.egui_ctx;
        widgets::add_system_fonts(ctx);
        ctx.set_zoom_factor(placement.zoom);
        let system_drag = system::SystemDrag::new(context);
        let mut app = App::new(ctx, Environment::real(ctx, drops, system_drag.clone()), settings);
        app.begin(ctx, start);
        let window = Window { app, system_drag, hover: HoverTracker::default(), inbox, placement, placement_file };
        Ok(Box::new(window) as Box<dyn eframe::App>)
    };
    let ran = crate::model::error::catch_panic(|| Ok(eframe::run_native(TITLE, options, Box::new(create))));
    let failure = match ran {
        Ok(Ok(())) => return ExitCode::SUCCESS,
        Ok(Err(eframe::Error::WinitEventLoop(_))) => say!("window-no-display"),
        Ok(Err(_)) => say!("window-no-opengl"),
        Err(_) => say!("window-crashed"),
    };
    system::report_failure(&failure);
    ExitCode::FAILURE
}

//! The window: turns gestures into jobs, and shows their progress and reports. It has no archive logic.

mod app;
mod asker;
mod background;
mod command;
mod desktop;
mod settings;
mod shell;
#[cfg(test)]
mod tests;
mod transfer;
mod views;
mod widgets;

use std::process::ExitCode;

use app::{App, Surroundings};
use desktop::{gather, system};
use settings::Settings;
use shell::zoom;

use crate::runtime::process::Launch;

pub fn run(Launch { paths, intent, gathers }: Launch) -> ExitCode {
    crate::runtime::process::leave_own_console();
    let Some(paths) = (if gathers { gather::gather(paths, intent) } else { Some(paths) }) else {
        return ExitCode::SUCCESS;
    };
    let mut viewport = egui::ViewportBuilder::default()
        .with_title("Packhorse")
        .with_app_id("packhorse")
        .with_inner_size([1120.0, 700.0])
        .with_min_inner_size(zoom::SMALLEST)
        .with_drag_and_drop(true);
    if let Ok(icon) = eframe::icon_data::from_png_bytes(include_bytes!("../../assets/icons/packhorse-256.png")) {
        viewport = viewport.with_icon(icon);
    }
    let mut options = eframe::NativeOptions { viewport, centered: true, ..eframe::NativeOptions::default() };
    let takes_drops = system::choose_display(&mut options);
    let settings = settings::usual_path().map(|path| Settings::load(&path)).unwrap_or_default();
    let create = |context: &eframe::CreationContext| {
        let around = Surroundings::real(&context.egui_ctx, takes_drops);
        Ok(Box::new(App::new(&context.egui_ctx, around, settings, paths, intent)) as Box<dyn eframe::App>)
    };
    let ran = crate::model::error::contain(|| Ok(eframe::run_native("Packhorse", options, Box::new(create))));
    let why = match ran {
        Ok(Ok(())) => return ExitCode::SUCCESS,
        Ok(Err(eframe::Error::WinitEventLoop(_))) => "there is no display to open it on",
        Ok(Err(_)) => "OpenGL could not be started",
        Err(_) => {
            "a system library that it needs is missing, or it met a fault of its own (RUST_BACKTRACE=1 shows which)"
        }
    };
    system::report_failure(&format!(
        "The window cannot be shown: {why}. The commands still work; see packhorse --help."
    ));
    ExitCode::FAILURE
}

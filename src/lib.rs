//! Packhorse is a program, not a library: [`run`] is its only public item, and the command line is
//! the interface for other programs. `docs/architecture.md` maps the modules.

// Without the window, the parts of the engine that only it uses are left idle.
#![cfg_attr(not(feature = "gui"), allow(dead_code, unused_imports))]
#![cfg_attr(test, allow(clippy::disallowed_methods, reason = "tests make and remove their own files"))]

mod cli;
mod codec;
mod disk;
mod format;
#[cfg(fuzzing)]
pub mod fuzzing;
mod jobs;
mod model;
mod ops;
mod picture;
mod runtime;
#[cfg(test)]
mod testing;
mod text;
#[cfg(feature = "gui")]
mod ui;

use std::process::ExitCode;

/// Runs the command that the process's arguments name, or opens the window if they name none.
pub fn run() -> ExitCode {
    runtime::process::prepare();
    match cli::run() {
        cli::Next::Exit(code) => code,
        #[cfg(feature = "gui")]
        cli::Next::Window(launch) => ui::run(launch),
        #[cfg(feature = "gui")]
        cli::Next::Register { is_wanted } => ui::register(is_wanted),
        #[cfg(not(feature = "gui"))]
        cli::Next::Window(..) | cli::Next::Register { .. } => {
            eprintln!("packhorse: {}", text::say!("cli-no-window"));
            ExitCode::from(2)
        }
    }
}

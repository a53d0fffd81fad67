//! The window's state, and one frame of it.

mod act;
mod drag_out;
mod handover;
mod jobs;
mod language;
mod leaving;
mod pick;
mod quick;
mod receive;
mod tabs;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use egui::{ThemePreference, Ui, ViewportCommand};

use drag_out::DragOut;
pub use quick::{QUICK_SIZE, Start};

use crate::jobs::Ticket;
use crate::ui::action::{Action, Actions};
use crate::ui::background::{Background, Cores};
use crate::ui::command::Command;
use crate::ui::desktop::Desktop;
use crate::ui::desktop::system::Drops;
use crate::ui::keyring::Keyring;
use crate::ui::settings::{Appearance, Settings, SettingsWriter};
use crate::ui::shell::strip::Strip;
use crate::ui::shell::tabs::TabBar;
use crate::ui::shell::zoom::Zoom;
use crate::ui::tab::Tab;
use crate::ui::transfer::opened_entries::OpenedEntries;
use crate::ui::transfer::temp_folder::TempFolder;
use crate::ui::views::dialogs::Dialogs;
use crate::ui::views::start;
use crate::ui::widgets::{focus, theme};

/// A job that took this long may have been left alone, so its end is worth a notification.
const LONG_JOB: Duration = Duration::from_secs(5);

/// What the window needs from outside, so that tests can supply their own.
pub struct Environment {
    pub desktop: Arc<dyn Desktop>,
    pub keyring: Keyring,
    pub settings_file: Option<PathBuf>,
    /// Where entries go that are opened in other programs.
    pub temp_folder: PathBuf,
    pub drops: Drops,
    pub long_job: Duration,
    /// The tags of the languages that the user has told the system, from the most wanted.
    pub languages: Vec<String>,
}

impl Environment {
    pub fn real(ctx: &egui::Context, drops: Drops, system_drag: crate::ui::desktop::system::SystemDrag) -> Self {
        let desktop = Arc::new(crate::ui::desktop::System::new(ctx, system_drag));
        Self {
            desktop,
            keyring: Keyring::new(crate::ui::desktop::system::connect_to_keyring),
            settings_file: crate::ui::settings::usual_path(),
            temp_folder: std::env::temp_dir(),
            drops,
            long_job: LONG_JOB,
            languages: sys_locale::get_locales().collect(),
        }
    }
}

/// Its fields are private to this folder: views are handed what they show, and answer with actions.
pub struct App {
    environment: Environment,
    settings: Settings,
    settings_writer: SettingsWriter,
    tabs: tabs::Tabs,
    dialogs: Dialogs,
    strip: Strip,
    drag_out: DragOut,
    /// For each job that has not ended.
    job_sources: Vec<(Arc<Ticket>, jobs::JobSource)>,
    arrivals: receive::Arrivals,
    opened_entries: OpenedEntries,
    temp_folder: Arc<TempFolder>,
    actions: Actions,
    /// Short background work that ends in actions.
    background_tasks: Vec<Background<Action>>,
    /// Whether Recent has been checked since the start screen came into view.
    is_recent_checked: bool,
    is_quitting: bool,
    is_styled: bool,
    zoom: Zoom,
    quick: Option<quick::Quick>,
    language: language::Language,
}

impl App {
    pub fn new(ctx: &egui::Context, environment: Environment, settings: Settings) -> Self {
        theme::install(ctx);
        let temp_folder = Arc::new(TempFolder::within(&environment.temp_folder));
        Self {
            settings_writer: SettingsWriter::new(environment.settings_file.clone(), &settings),
            drag_out: DragOut::new(environment.desktop.clone(), temp_folder.clone()),
            language: language::Language::new(environment.languages.clone(), settings.language.as_ref()),
            dialogs: Dialogs::new(environment.keyring.clone()),
            quick: None,
            environment,
            settings,
            tabs: tabs::Tabs::default(),
            strip: Strip::new(ctx),
            job_sources: Vec::new(),
            arrivals: receive::Arrivals::default(),
            opened_entries: OpenedEntries::default(),
            temp_folder,
            actions: Actions::default(),
            background_tasks: Vec::new(),
            is_recent_checked: false,
            is_quitting: false,
            is_styled: false,
            zoom: Zoom::default(),
        }
    }

    /// Whether anything is still going on, apart from a job that is paused or waits for an answer.
    #[cfg(test)]
    pub fn is_working(&self) -> bool {
        let draft = &self.tabs.draft;
        let is_front_working = match self.tabs.archive() {
            _ if self.is_quick() => false,
            Some(tab) => tab.is_working(),
            None => !draft.is_empty() && draft.view.is_arranging(),
        };
        let has_background = is_front_working || !self.background_tasks.is_empty() || self.strip.unfinished() > 0;
        (has_background && !self.dialogs.is_job_asking())
            || draft.is_working()
            || self.dialogs.is_working()
            || !self.actions.is_empty()
    }

    #[cfg(test)]
    pub fn is_draft_working(&self) -> bool {
        self.tabs.draft.is_working()
    }

    #[cfg(test)]
    pub fn is_dragging_out(&self) -> bool {
        self.drag_out.is_working()
    }

    #[cfg(test)]
    pub fn is_quitting(&self) -> bool {
        self.is_quitting
    }

    /// Everything but drawing. It also runs while the window is hidden.
    pub fn logic(&mut self, ctx: &egui::Context) {
        self.background_tasks.retain_mut(|task| {
            self.actions.extend(task.take());
            !task.is_done()
        });
        self.drag_out.update(&mut self.strip, &mut self.actions);
        for (ticket, report) in self.strip.take_ended() {
            self.job_ended(ctx, &ticket, &report);
        }
        self.take_back_edited_entries();
        if ctx.input(|input| input.viewport().close_requested()) && !self.may_close() {
            ctx.send_viewport_cmd(ViewportCommand::CancelClose);
            self.actions.run(Command::Quit);
        }
        self.act_all(ctx);

        let cores = if self.strip.queue.is_busy() { Cores::Busy } else { Cores::Free };
        self.tabs.draft.update(ctx, cores);
        // The small window shows no list, so it reads none.
        for tab in self.tabs.archives.iter_mut().filter(|_| self.quick.is_none()) {
            tab.update(ctx, self.tabs.front, &self.settings, &mut self.actions);
        }
        if self.arrivals.wants_to_compress_or_extract && !self.is_waiting_for_files() {
            self.arrivals.wants_to_compress_or_extract = false;
            self.actions.run(Command::CompressOrExtract);
        }
        self.act_all(ctx);
        self.dialogs.update(cores);
        self.check_recent(ctx);
        self.close_if_quickly_done();
        if self.is_quitting && self.may_close() {
            ctx.send_viewport_cmd(ViewportCommand::Close);
        }
        self.settings_writer.keep_up_with(&self.settings);
    }

    fn may_close(&self) -> bool {
        if self.is_quitting {
            return self.strip.unfinished() == 0;
        }
        self.opened_entries.is_empty() && self.question_before_quitting().is_none()
    }

    /// Drops the recent archives that are gone, whenever the user comes back to the start screen.
    fn check_recent(&mut self, ctx: &egui::Context) {
        let has_focus = ctx.input(|input| input.viewport().focused != Some(false));
        let is_in_view = has_focus && self.tabs.front == Tab::Draft && self.tabs.draft.is_empty();
        let was_checked = std::mem::replace(&mut self.is_recent_checked, is_in_view);
        if is_in_view && !was_checked && !self.settings.recent.is_empty() {
            let mut paths = self.settings.recent.clone();
            self.background_tasks.push(Background::once(ctx, move |_| {
                paths.retain(|path| matches!(path.try_exists(), Ok(false)));
                Action::RemoveFromRecent(paths)
            }));
        }
    }

    pub fn frame(&mut self, ui: &mut Ui) {
        let ctx = &ui.ctx().clone();
        // Fonts that are installed during a frame, as in a test, arrive with the next.
        self.is_styled = self.is_styled || ctx.fonts(|fonts| fonts.families().contains(&theme::bold(1.0).family));
        if !self.is_styled {
            return ctx.request_repaint();
        }
        ctx.set_theme(match self.settings.appearance {
            Appearance::System => self.system_theme(),
            Appearance::Light => ThemePreference::Light,
            Appearance::Dark => ThemePreference::Dark,
        });
        let sizes = self.tabs.draft.options.typed_sizes();
        if self.language.follow(ctx, self.settings.language.as_ref(), &mut self.actions) {
            self.tabs.draft.options.retype_sizes(sizes);
            self.change_language(ctx);
        }
        if self.is_quick() {
            self.show_quick(ui);
        } else {
            self.show_whole(ui);
        }

        // What was clicked or typed takes effect in the next frame's logic.
        let is_command =
            |event: &egui::Event| matches!(event, egui::Event::Key { .. } | egui::Event::AccessKitActionRequest(_));
        let has_input = ctx.input(|input| input.pointer.any_click() || input.events.iter().any(is_command));
        if has_input || !self.actions.is_empty() || self.tabs.draft.wants_update() {
            ctx.request_repaint();
        }
    }

    fn show_whole(&mut self, ui: &mut Ui) {
        let ctx = &ui.ctx().clone();
        self.zoom.fit(ctx);
        self.take_input(ctx);

        TabBar { draft: &self.tabs.draft, archives: &self.tabs.archives, front: self.tabs.front }
            .show(ui, &mut self.actions);
        self.strip.show(ui, &mut self.actions);
        self.show_front(ui);
        self.dialogs.show(ctx, &self.settings, &self.tabs.draft.options, &mut self.actions);
        self.show_hover(ctx);
        self.drag_out.show(ctx);
    }

    fn show_front(&mut self, ui: &mut Ui) {
        let batch: Vec<_> = self.tabs.batch().filter_map(|tab| tab.path().cloned()).collect();
        if let Some(tab) = self.tabs.archive_mut() {
            tab.show(ui, &batch, &self.settings, &mut self.actions);
        } else if self.tabs.draft.is_empty() {
            start::show(ui, self.environment.drops, &self.settings.recent, &self.tabs.draft, &mut self.actions);
        } else {
            self.tabs.draft.show(ui, &self.settings, &mut self.actions);
        }
    }

    fn system_theme(&self) -> ThemePreference {
        match self.environment.desktop.is_dark() {
            Some(true) => ThemePreference::Dark,
            Some(false) => ThemePreference::Light,
            None => ThemePreference::System,
        }
    }

    fn take_input(&mut self, ctx: &egui::Context) {
        focus::take_tab(ctx);
        self.take_drop(ctx);
        if self.dialogs.is_empty() {
            for command in Command::pressed(ctx) {
                self.actions.run(command);
            }
            self.take_paste(ctx);
        }
    }
}

impl Drop for App {
    fn drop(&mut self) {
        // A thread may still hold the folder, and will not be waited for.
        self.temp_folder.remove();
    }
}

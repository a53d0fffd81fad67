//! The window's state, and one frame of it.

mod act;
mod handover;
mod jobs;
mod leaving;
mod pick;
mod receive;
mod tabs;

use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use egui::{ThemePreference, Ui, ViewportCommand};

use crate::disk::PrivateFolder;
use crate::jobs::Ticket;
use crate::runtime::process::Intent;
use crate::runtime::progress::lock;
use crate::ui::background::Background;
use crate::ui::command::{Action, Actions, Command, Tab};
use crate::ui::desktop::Desktop;
use crate::ui::settings::{Appearance, Saver, Settings};
use crate::ui::shell::strip::Strip;
use crate::ui::shell::tabs::Bar;
use crate::ui::shell::zoom::Zoom;
use crate::ui::transfer::drag_out::DragOut;
use crate::ui::transfer::loans::Loans;
use crate::ui::views::dialogs::Dialogs;
use crate::ui::views::start;
use crate::ui::widgets::{focus, theme};

/// A job that took this long may have been left alone, so its end is worth a notification.
const LONG_JOB: Duration = Duration::from_secs(5);

/// What the window needs from outside, so that tests can supply their own.
pub struct Surroundings {
    pub desktop: Arc<dyn Desktop>,
    pub settings_file: Option<PathBuf>,
    /// Where entries go that are opened in other programs.
    pub temp_folder: PathBuf,
    /// False on Wayland, where no drop arrives.
    pub takes_drops: bool,
    pub long_job: Duration,
}

impl Surroundings {
    pub fn real(ctx: &egui::Context, takes_drops: bool, carrier: crate::ui::desktop::system::Carrier) -> Self {
        let desktop = Arc::new(crate::ui::desktop::System::new(ctx, carrier));
        Self {
            desktop,
            settings_file: crate::ui::settings::usual_path(),
            temp_folder: std::env::temp_dir(),
            takes_drops,
            long_job: LONG_JOB,
        }
    }
}

/// Its fields are private to this folder: views are handed what they show, and answer with actions.
pub struct App {
    around: Surroundings,
    settings: Settings,
    saver: Saver,
    tabs: tabs::Tabs,
    dialogs: Dialogs,
    strip: Strip,
    drag_out: DragOut,
    /// For each job that has not ended.
    senders: Vec<(Arc<Ticket>, jobs::Sender)>,
    arrivals: receive::Arrivals,
    loans: Loans,
    private_folder: Arc<Mutex<Option<PrivateFolder>>>,
    actions: Actions,
    /// Short background work that ends in actions.
    errands: Vec<Background<Action>>,
    /// Whether Recent has been checked since the start screen came into view.
    is_recent_checked: bool,
    is_quitting: bool,
    is_styled: bool,
    zoom: Zoom,
}

impl App {
    pub fn new(
        ctx: &egui::Context,
        around: Surroundings,
        settings: Settings,
        paths: Vec<PathBuf>,
        intent: Intent,
    ) -> Self {
        theme::install(ctx);
        let mut app = Self {
            saver: Saver::new(around.settings_file.clone(), &settings),
            drag_out: DragOut::new(around.desktop.clone(), &around.temp_folder),
            around,
            settings,
            tabs: tabs::Tabs::default(),
            dialogs: Dialogs::default(),
            strip: Strip::new(ctx),
            senders: Vec::new(),
            arrivals: receive::Arrivals::default(),
            loans: Loans::default(),
            private_folder: Arc::default(),
            actions: Actions::default(),
            errands: Vec::new(),
            is_recent_checked: false,
            is_quitting: false,
            is_styled: false,
            zoom: Zoom::default(),
        };
        app.receive_from_start(paths, intent);
        app
    }

    /// Whether anything is still going on, apart from a job that is paused or waits for an answer.
    #[cfg(test)]
    pub fn is_working(&self) -> bool {
        let draft = &self.tabs.draft;
        let is_front_working = match self.tabs.archive() {
            Some(tab) => tab.is_working(),
            None => !draft.is_empty() && draft.view.is_arranging(),
        };
        let has_background = is_front_working || !self.errands.is_empty() || self.strip.unfinished() > 0;
        (has_background && !self.dialogs.is_job_asking()) || draft.is_working() || !self.actions.0.is_empty()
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
        self.errands.retain_mut(|errand| {
            self.actions.0.extend(errand.take());
            !errand.is_done()
        });
        self.drag_out.update(&mut self.strip, &mut self.actions);
        for (ticket, report) in self.strip.take_ended() {
            self.job_ended(ctx, &ticket, &report);
        }
        self.take_back_lent_files();
        if ctx.input(|input| input.viewport().close_requested()) && !self.may_close() {
            ctx.send_viewport_cmd(ViewportCommand::CancelClose);
            self.actions.run(Command::Quit);
        }
        let kept_companions = self.settings.keep_companions;
        self.act_all(ctx);
        self.follow_settings(kept_companions);

        let yields = self.strip.queue.is_busy();
        self.tabs.draft.update(ctx, yields);
        for tab in &mut self.tabs.archives {
            tab.update(ctx, Tab::Archive(tab.id) == self.tabs.front, &self.settings, &mut self.actions);
        }
        if self.arrivals.wants_main && !self.is_main_early() {
            self.arrivals.wants_main = false;
            self.actions.run(Command::Main);
        }
        self.act_all(ctx);
        self.dialogs.update(yields);
        self.check_recent(ctx);
        if self.is_quitting && self.may_close() {
            ctx.send_viewport_cmd(ViewportCommand::Close);
        }
        self.saver.keep_up_with(&self.settings);
    }

    fn may_close(&self) -> bool {
        if self.is_quitting { self.strip.unfinished() == 0 } else { self.question_before_quitting().is_none() }
    }

    fn follow_settings(&mut self, kept_companions: bool) {
        if self.settings.keep_companions != kept_companions {
            for tab in &mut self.tabs.archives {
                tab.reload();
            }
        }
    }

    /// Drops the recent archives that are gone, whenever the user comes back to the start screen.
    fn check_recent(&mut self, ctx: &egui::Context) {
        let has_focus = ctx.input(|input| input.viewport().focused != Some(false));
        let is_in_view = has_focus && self.tabs.front == Tab::Draft && self.tabs.draft.is_empty();
        let was_checked = std::mem::replace(&mut self.is_recent_checked, is_in_view);
        if is_in_view && !was_checked && !self.settings.recent.is_empty() {
            let mut paths = self.settings.recent.clone();
            self.errands.push(Background::once(ctx, move |_| {
                paths.retain(|path| matches!(path.try_exists(), Ok(false)));
                Action::Forget(paths)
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
        self.zoom.fit(ctx);
        self.take_input(ctx);

        Bar { draft: &self.tabs.draft, archives: &self.tabs.archives, front: self.tabs.front }
            .show(ui, &mut self.actions);
        self.strip.show(ui, &mut self.actions);
        self.show_front(ui);
        let kept_companions = self.settings.keep_companions;
        self.dialogs.show(ctx, &mut self.settings, &mut self.tabs.draft.options, &mut self.actions);
        self.follow_settings(kept_companions);
        self.show_hover(ctx);
        self.drag_out.show(ctx);

        // What was clicked or typed takes effect in the next frame's logic.
        let is_command =
            |event: &egui::Event| matches!(event, egui::Event::Key { .. } | egui::Event::AccessKitActionRequest(_));
        let has_input = ctx.input(|input| input.pointer.any_click() || input.events.iter().any(is_command));
        if has_input || !self.actions.0.is_empty() || self.tabs.draft.wants_update() {
            ctx.request_repaint();
        }
    }

    fn show_front(&mut self, ui: &mut Ui) {
        let batch: Vec<_> = self.tabs.batch().filter_map(|tab| tab.path().cloned()).collect();
        if let Some(tab) = self.tabs.archive_mut() {
            tab.show(ui, &batch, &self.settings, &mut self.actions);
        } else if self.tabs.draft.is_empty() {
            start::show(ui, self.around.takes_drops, &self.settings.recent, &self.tabs.draft, &mut self.actions);
        } else {
            self.tabs.draft.show(ui, &self.settings, &mut self.actions);
        }
    }

    fn system_theme(&self) -> ThemePreference {
        match self.around.desktop.is_dark() {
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
        // An errand may still hold the folder, and its thread will not be waited for.
        lock(&self.private_folder).take();
    }
}

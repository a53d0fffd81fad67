//! The window's state, and one frame of it.

mod act;
mod handover;
mod receive;

use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use crossbeam_channel::{Receiver, Sender, unbounded};
use egui::{ThemePreference, Ui, ViewportCommand};

use crate::disk::PrivateFolder;
use crate::jobs::{Report, Status, Ticket, Verb};
use crate::runtime::process::Intent;
use crate::runtime::progress::lock;
use crate::ui::app::receive::Hover;
use crate::ui::asker::Question;
use crate::ui::background::Background;
use crate::ui::command::{Action, Actions, Command};
use crate::ui::desktop::Desktop;
use crate::ui::settings::{Appearance, Saver, Settings};
use crate::ui::shell::strip::Strip;
use crate::ui::shell::tabs;
use crate::ui::shell::zoom::Zoom;
use crate::ui::transfer::drag_out::DragOut;
use crate::ui::transfer::files;
use crate::ui::views::archive::ArchiveTab;
use crate::ui::views::dialogs::{Asking, Dialog};
use crate::ui::views::draft::options::Options;
use crate::ui::views::draft::{Choice, Draft};
use crate::ui::views::start;
use crate::words;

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

pub struct App {
    pub(in crate::ui) around: Surroundings,
    pub(in crate::ui) settings: Settings,
    saver: Saver,
    pub(in crate::ui) draft: Draft,
    /// The drafts of running jobs, which come back if nothing is made.
    pub(in crate::ui) drafts_at_work: Vec<(Arc<Ticket>, (Choice, Options))>,
    pub(in crate::ui) tabs: Vec<ArchiveTab>,
    /// `None` is the draft.
    pub(in crate::ui) current: Option<u64>,
    pub(in crate::ui) next_id: u64,
    pub(in crate::ui) strip: Strip,
    pub(in crate::ui) drag_out: DragOut,
    pub(in crate::ui) dialogs: Vec<Dialog>,
    pub(in crate::ui) questions: (Sender<Question>, Receiver<Question>),
    asking: Option<Asking>,
    /// Short background work that ends in an action.
    pub(in crate::ui) errands: Vec<Background<Action>>,
    /// Drops that are being looked at. The main button waits for them.
    pub(in crate::ui) arriving: usize,
    pub(in crate::ui) wants_main: bool,
    pub(in crate::ui) is_picking: bool,
    pub(in crate::ui) hover: Hover,
    pub(in crate::ui) private_folder: Arc<Mutex<Option<PrivateFolder>>>,
    pub(in crate::ui) is_quitting: bool,
    pub(in crate::ui) actions: Actions,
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
        crate::ui::widgets::theme::install(ctx);
        Self {
            saver: Saver::new(around.settings_file.clone(), &settings),
            draft: Draft::new(&settings),
            drafts_at_work: Vec::new(),
            tabs: Vec::new(),
            current: None,
            next_id: 0,
            strip: Strip::new(ctx),
            drag_out: DragOut::new(around.desktop.clone(), &around.temp_folder),
            dialogs: Vec::new(),
            questions: unbounded(),
            asking: None,
            errands: Vec::new(),
            arriving: 0,
            wants_main: false,
            is_picking: false,
            hover: Hover::default(),
            private_folder: Arc::default(),
            is_quitting: false,
            actions: Actions((!paths.is_empty()).then_some(Action::Received(paths, intent)).into_iter().collect()),
            is_styled: false,
            zoom: Zoom::default(),
            around,
            settings,
        }
    }

    pub(in crate::ui) fn tab(&self) -> Option<&ArchiveTab> {
        self.tabs.iter().find(|tab| Some(tab.id) == self.current)
    }

    /// Whether anything is still going on, apart from a job that is paused or waits for an answer.
    #[cfg(test)]
    pub(in crate::ui) fn is_working(&self) -> bool {
        let view = self.tab().map_or(&self.draft.view, |tab| &tab.view);
        let is_asked = self.asking.is_some();
        let has_background =
            !self.errands.is_empty() || self.tab().is_some_and(ArchiveTab::is_working) || self.strip.unfinished() > 0;
        let is_on_show = self.tab().map_or(!self.draft.is_empty(), ArchiveTab::has_rows);
        (has_background && !is_asked)
            || self.draft.is_working()
            || !self.actions.0.is_empty()
            || (is_on_show && view.is_arranging())
    }

    /// Takes the paths of a later start.
    pub fn receive_from_start(&mut self, paths: Vec<PathBuf>, intent: Intent) {
        if !paths.is_empty() {
            self.actions.push(Action::Received(paths, intent));
        }
    }

    /// Everything but drawing. It also runs while the window is hidden.
    pub fn logic(&mut self, ctx: &egui::Context) {
        for mut errand in std::mem::take(&mut self.errands) {
            self.actions.0.extend(errand.take());
            self.errands.extend((!errand.is_done()).then_some(errand));
        }
        self.drag_out.update(&mut self.strip, &mut self.actions);
        for (ticket, report) in self.strip.take_ended() {
            self.job_ended(ctx, &ticket, &report);
        }
        if ctx.input(|input| input.viewport().close_requested()) && self.strip.unfinished() > 0 {
            ctx.send_viewport_cmd(ViewportCommand::CancelClose);
            self.actions.run(Command::Quit);
        }
        self.act_all(ctx);
        let yields = self.strip.queue.is_busy();
        self.draft.update(ctx, yields);
        if let Some(Dialog::Compare(comparison)) = self.dialogs.last() {
            comparison.set_yielding(yields);
        }
        for tab in &mut self.tabs {
            if tab.update(ctx, Some(tab.id) == self.current, &self.settings) {
                tab.path().into_iter().for_each(|path| self.settings.remember(path));
            }
        }
        if self.wants_main && self.arriving == 0 && !self.tab().is_some_and(ArchiveTab::is_opening) {
            self.wants_main = false;
            self.actions.run(Command::Main);
            self.act_all(ctx);
        }
        if self.is_quitting && self.strip.unfinished() == 0 {
            ctx.send_viewport_cmd(ViewportCommand::Close);
        }
        self.saver.keep_up_with(&self.settings);
    }

    fn job_ended(&mut self, ctx: &egui::Context, ticket: &Arc<Ticket>, report: &Arc<Report>) {
        if let Some(index) = self.drafts_at_work.iter().position(|(other, _)| Arc::ptr_eq(other, ticket)) {
            let (_, draft) = self.drafts_at_work.remove(index);
            if !report.has_result() {
                self.draft.restore(ctx, draft);
            }
        }
        match (report.verb, &report.outcome.outputs[..]) {
            (Verb::Edit, _) => {
                self.tabs.iter_mut().filter(|tab| tab.path() == Some(&report.subject)).for_each(ArchiveTab::reload)
            }
            (Verb::Create | Verb::Convert, [only]) => self.settings.remember(only),
            _ => {}
        }
        if report.status == Status::Failed && self.dialogs.is_empty() {
            self.dialogs.push(Dialog::Report(report.clone()));
        }
        let is_unseen = ctx.input(|input| input.viewport().focused == Some(false));
        if self.settings.notify
            && is_unseen
            && report.time >= self.around.long_job
            && report.status != Status::Cancelled
        {
            let (desktop, report) = (self.around.desktop.clone(), report.clone());
            self.errands.push(Background::stream(ctx, move |_| desktop.notify(&report.name(), &report.summary())));
            ctx.send_viewport_cmd(ViewportCommand::RequestUserAttention(egui::UserAttentionType::Informational));
        }
    }

    pub fn frame(&mut self, ui: &mut Ui) {
        let ctx = &ui.ctx().clone();
        // Fonts that are installed during a frame, as in a test, arrive with the next.
        self.is_styled = self.is_styled
            || ctx.fonts(|fonts| fonts.families().contains(&crate::ui::widgets::theme::bold(1.0).family));
        if !self.is_styled {
            return ctx.request_repaint();
        }
        ctx.set_theme(match self.settings.appearance {
            Appearance::System => self.system_theme(),
            Appearance::Light => ThemePreference::Light,
            Appearance::Dark => ThemePreference::Dark,
        });
        self.zoom.fit(ctx);
        self.asking = self.asking.take().or_else(|| self.questions.1.try_recv().ok().map(Asking::new));
        self.take_input(ctx);
        let keep_companions = self.settings.keep_companions;

        tabs::Bar { tabs: &self.tabs, current: self.current, can_undo: self.draft.can_undo() }
            .show(ui, &mut self.actions);
        self.strip.show(ui, &mut self.actions);
        let batch = self.batch().into_iter().filter_map(|tab| tab.path().cloned()).collect::<Vec<_>>();
        match self.tabs.iter_mut().find(|tab| Some(tab.id) == self.current) {
            Some(tab) => tab.show(ui, &batch, &mut self.settings, &mut self.actions),
            None if self.draft.is_empty() => {
                start::show(ui, self.around.takes_drops, &self.settings.recent, &self.draft, &mut self.actions)
            }
            None => self.draft.show(ui, &mut self.settings, &mut self.actions),
        }
        self.show_dialog(ctx);
        self.show_hover(ctx);
        self.drag_out.show(ctx);

        if self.settings.keep_companions != keep_companions {
            self.tabs.iter_mut().for_each(ArchiveTab::reload);
        }
        // What was clicked or typed takes effect in the next frame's logic.
        let has_input = ctx.input(|input| {
            input.pointer.any_click()
                || input
                    .events
                    .iter()
                    .any(|event| matches!(event, egui::Event::Key { .. } | egui::Event::AccessKitActionRequest(_)))
        });
        if has_input || !self.actions.0.is_empty() || self.draft.wants_update() {
            ctx.request_repaint();
        }
    }

    fn system_theme(&self) -> ThemePreference {
        self.around.desktop.is_dark().map_or(ThemePreference::System, |is_dark| {
            if is_dark { ThemePreference::Dark } else { ThemePreference::Light }
        })
    }

    /// The tabs that were opened together with the current one.
    pub(in crate::ui) fn batch(&self) -> Vec<&ArchiveTab> {
        self.tab()
            .map(|current| self.tabs.iter().filter(|tab| tab.batch == current.batch).collect())
            .unwrap_or_default()
    }

    fn take_input(&mut self, ctx: &egui::Context) {
        let dropped: Vec<_> =
            ctx.input(|input| input.raw.dropped_files.iter().map(|file| file.path().to_owned()).collect());
        if !dropped.is_empty() {
            self.actions.push(Action::Received(dropped, Intent::AsIfDropped));
            // The keyboard is still with the file manager, and Ctrl+Enter is likely to come next.
            ctx.send_viewport_cmd(ViewportCommand::Focus);
        }
        if self.asking.is_some() || !self.dialogs.is_empty() {
            return;
        }
        Command::pressed(ctx).into_iter().for_each(|command| self.actions.run(command));
        let pasted = ctx.input(|input| {
            input
                .events
                .iter()
                .find_map(|event| if let egui::Event::Paste(text) = event { Some(text.clone()) } else { None })
        });
        if let Some(text) = pasted.filter(|_| !ctx.text_edit_focused()) {
            self.errands.push(Background::once(ctx, |_| files::pasted(text)));
        }
    }

    fn show_dialog(&mut self, ctx: &egui::Context) {
        let asks_to_quit = self.asks_to_quit();
        if let Some(asking) = self.asking.as_mut().filter(|_| !asks_to_quit) {
            if asking.show(ctx) {
                self.asking = None;
                ctx.request_repaint();
            }
        } else if self
            .dialogs
            .last_mut()
            .is_some_and(|dialog| dialog.show(ctx, &mut self.settings, &mut self.draft.options, &mut self.actions))
        {
            self.dialogs.pop();
        }
    }

    fn asks_to_quit(&self) -> bool {
        matches!(self.dialogs.last(), Some(Dialog::Confirm { then: Some(then), .. }) if matches!(**then, Action::StopAndQuit))
    }

    pub(in crate::ui) fn quit(&mut self) {
        let unfinished = self.strip.unfinished() as u64;
        if unfinished == 0 {
            self.is_quitting = true;
        } else if !self.asks_to_quit() && !self.is_quitting {
            let title = format!(
                "{} not finished",
                if unfinished == 1 {
                    "A job has".into()
                } else {
                    format!("{} have", words::counted(unfinished, "job"))
                }
            );
            let text = "If you quit now, no half-written file stays behind, and your originals are not touched.";
            self.dialogs.push(Dialog::confirm(title, text, ["Stop and quit", "Keep working"], Action::StopAndQuit));
        }
    }
}

impl Drop for App {
    fn drop(&mut self) {
        // An errand may still hold the folder, and its thread will not be waited for.
        lock(&self.private_folder).take();
    }
}

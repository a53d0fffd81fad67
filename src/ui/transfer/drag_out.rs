//! Drags files out of the window.
//!
//! An archive's entries are extracted by a job into a private folder, which goes when the window closes.
//! The receiver hears of them only when that job is done, so it never sees part of a file.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use egui::{CursorIcon, Key};

use crate::disk::PrivateFolder;
use crate::jobs::{Job, Queue, State, Status, Ticket};
use crate::model::error::{Error, Result};
use crate::ops::extract;
use crate::runtime::progress::{Control, Phase, lock};
use crate::runtime::task::Resolution;
use crate::ui::asker::Keyring;
use crate::ui::background::{Background, Outbox};
use crate::ui::command::{Action, Actions};
use crate::ui::desktop::Desktop;
use crate::ui::desktop::drag::{Drag, Ending, Load, Readiness, Stage};
use crate::ui::shell::strip::Strip;
use crate::ui::views::dialogs::Dialog;

/// How soon the cursor follows what the receiver says.
const CURSOR_LAG: Duration = Duration::from_millis(100);
/// Files that took longer to unpack stay on offer when a drop misses.
const SLOW_JOB: Duration = Duration::from_secs(2);

pub enum Cargo {
    /// What is on disk already.
    Files(Vec<PathBuf>),
    /// The request's target is replaced.
    Entries { request: extract::Request, keyring: Keyring },
}

enum Event {
    Began(Arc<Drag>),
    Ended(Ending),
    Failed(Error),
}

struct Underway {
    thread: Background<Event>,
    drag: Option<Arc<Drag>>,
}

/// Where dragged entries are extracted.
struct Depot {
    within: PathBuf,
    folder: Mutex<Option<PrivateFolder>>,
}

impl Depot {
    fn fresh_path(&self) -> Result<PathBuf> {
        let mut slot = lock(&self.folder);
        let folder = match slot.take() {
            Some(folder) => folder,
            None => PrivateFolder::create(&self.within).map_err(|error| Error::write(error).about(&self.within))?,
        };
        Ok(slot.insert(folder).fresh_path())
    }
}

pub struct DragOut {
    desktop: Arc<dyn Desktop>,
    depot: Arc<Depot>,
    /// One that was let go early may still wait for its files while the next begins.
    underway: Vec<Underway>,
}

impl DragOut {
    pub fn new(desktop: Arc<dyn Desktop>, temp_folder: &Path) -> Self {
        let depot = Depot { within: temp_folder.into(), folder: Mutex::default() };
        Self { desktop, depot: Arc::new(depot), underway: Vec::new() }
    }

    /// The button must be down.
    pub fn start(&mut self, ctx: &egui::Context, cargo: Cargo) {
        let desktop = self.desktop.clone();
        let depot = self.depot.clone();
        let for_job = ctx.clone();
        let thread = Background::stream(ctx, move |outbox: &Outbox<Event>| match load(cargo, &depot, for_job) {
            Ok(load) => {
                let drag = Arc::new(Drag::new(load, outbox.control.clone()));
                outbox.send(Event::Began(drag.clone()));
                outbox.send(Event::Ended(desktop.drag(&drag)));
            }
            Err(error) => outbox.send(Event::Failed(error)),
        });
        self.underway.push(Underway { thread, drag: None });
    }

    pub fn update(&mut self, strip: &mut Strip, actions: &mut Actions) {
        for underway in &mut self.underway {
            for event in underway.thread.take() {
                match event {
                    Event::Began(drag) => {
                        if let Some(ticket) = drag.ticket() {
                            strip.add_for_drag(ticket.clone());
                        }
                        underway.drag = Some(drag);
                    }
                    Event::Ended(ending) => underway.end(ending, strip),
                    Event::Failed(error) => actions.push(Action::Dialog(Dialog::Error(error))),
                }
            }
        }
        self.underway.retain(|underway| !underway.thread.is_done());
    }

    /// While the button is down, sets the cursor and lets Escape call the drag off. It comes last in a frame.
    pub fn show(&self, ctx: &egui::Context) {
        let Some(Underway { thread, drag: Some(drag) }) = self.underway.last() else { return };
        ctx.set_cursor_icon(match drag.stage() {
            Stage::Released => return,
            Stage::Waiting => CursorIcon::Progress,
            Stage::Held => CursorIcon::Grabbing,
            Stage::Welcome => CursorIcon::Copy,
        });
        if ctx.input(|input| input.key_pressed(Key::Escape)) {
            thread.control.cancel();
        }
        ctx.request_repaint_after(CURSOR_LAG);
    }

    #[cfg(test)]
    pub fn is_working(&self) -> bool {
        !self.underway.is_empty()
    }
}

impl Drop for DragOut {
    fn drop(&mut self) {
        // A drag's thread may still hold the depot, and will not be waited for.
        lock(&self.depot.folder).take();
    }
}

fn load(cargo: Cargo, depot: &Depot, ctx: egui::Context) -> Result<Load> {
    match cargo {
        Cargo::Files(paths) => {
            for path in &paths {
                path.symlink_metadata().map_err(|error| Error::from(error).about(path))?;
            }
            Ok(Load::Files(paths))
        }
        Cargo::Entries { mut request, keyring } => {
            request.target = extract::Target::Into(depot.fresh_path()?);
            request.on_clash = Some(Resolution::KeepBoth);
            request.trash_archive = false;
            // A queue of its own, since a hand on the button cannot wait for other jobs.
            let queue = Queue::new(move || ctx.request_repaint());
            Ok(Load::Job(queue.submit(Job::Extract(request), keyring.task(&Control::default()))))
        }
    }
}

impl Underway {
    fn end(&mut self, ending: Ending, strip: &mut Strip) {
        let Some(drag) = self.drag.take() else { return };
        match (ending, drag.readiness()) {
            (Ending::Unsupported, _) => {
                strip.say("This desktop takes no drags from Packhorse. Use Extract or Show in folder instead.".into());
            }
            (Ending::Delivered, Readiness::Ready(paths)) if drag.ticket().is_none() => strip.note_delivered(&paths),
            _ => {}
        }
        let Some(ticket) = drag.ticket() else { return };
        let is_unwanted_for_now = ending == Ending::Abandoned && !drag.is_called_off();
        if ending == Ending::TooEarly {
            strip.warn(ticket, "Not dropped, since it was not ready in time".into());
        } else if !(has_something_to_say(ticket) || is_unwanted_for_now && is_worth_keeping(ticket)) {
            ticket.control.cancel();
            strip.dismiss(ticket);
        }
    }
}

fn has_something_to_say(ticket: &Ticket) -> bool {
    let State::Finished(report) = ticket.state() else { return false };
    report.status != Status::Cancelled && !(report.problems.is_empty() && report.notes.is_empty())
}

fn is_worth_keeping(ticket: &Ticket) -> bool {
    match ticket.state() {
        State::Finished(report) => report.status == Status::Done && report.time > SLOW_JOB,
        // The user may have let go only to type the password.
        State::Waiting | State::Running => ticket.control.progress().phase == Phase::Preparing,
    }
}

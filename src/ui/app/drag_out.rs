//! Drags files out of the window.
//!
//! An archive's entries are extracted by a job into a private folder, which goes when the window closes.
//! The receiver hears of them only when that job is done, so it never sees part of a file.

use std::sync::Arc;
use std::time::Duration;

use egui::{CursorIcon, Key};

use crate::jobs::{Job, Queue, State, Status, Ticket};
use crate::model::error::{Error, Result};
use crate::ops::extract;
use crate::runtime::progress::{Control, Phase};
use crate::runtime::task::Resolution;
use crate::text::say;
use crate::ui::action::{Action, Actions, DraggedContent, Notice};
use crate::ui::background::{Background, Outbox};
use crate::ui::desktop::Desktop;
use crate::ui::desktop::drag::{Drag, Ending, Payload, Readiness, Stage};
use crate::ui::shell::strip::Strip;
use crate::ui::transfer::temp_folder::TempFolder;

/// How soon the cursor follows what the receiver says.
const CURSOR_LAG: Duration = Duration::from_millis(100);
/// Files that took longer to extract stay on offer when a drop misses.
const SLOW_JOB: Duration = Duration::from_secs(2);

enum Event {
    Began(Arc<Drag>),
    Ended(Ending),
    Failed(Error),
}

struct ActiveDrag {
    thread: Background<Event>,
    drag: Option<Arc<Drag>>,
}

pub struct DragOut {
    desktop: Arc<dyn Desktop>,
    temp_folder: Arc<TempFolder>,
    /// One that was let go early may still wait for its files while the next begins.
    active: Vec<ActiveDrag>,
}

impl DragOut {
    pub fn new(desktop: Arc<dyn Desktop>, temp_folder: Arc<TempFolder>) -> Self {
        Self { desktop, temp_folder, active: Vec::new() }
    }

    /// The button must be down.
    pub fn start(&mut self, ctx: &egui::Context, content: DraggedContent) {
        let desktop = self.desktop.clone();
        let temp_folder = self.temp_folder.clone();
        let for_job = ctx.clone();
        let thread =
            Background::stream(ctx, move |outbox: &Outbox<Event>| match payload(content, &temp_folder, for_job) {
                Ok(payload) => {
                    let drag = Arc::new(Drag::new(payload, outbox.control.clone()));
                    outbox.send(Event::Began(drag.clone()));
                    outbox.send(Event::Ended(desktop.drag(&drag)));
                }
                Err(error) => outbox.send(Event::Failed(error)),
            });
        self.active.push(ActiveDrag { thread, drag: None });
    }

    pub fn update(&mut self, strip: &mut Strip, actions: &mut Actions) {
        for active in &mut self.active {
            for event in active.thread.take() {
                match event {
                    Event::Began(drag) => {
                        if let Some(ticket) = drag.ticket() {
                            strip.add_for_drag(ticket.clone());
                        }
                        active.drag = Some(drag);
                    }
                    Event::Ended(ending) => active.end(ending, strip),
                    Event::Failed(error) => actions.push(Action::Tell(Notice::Error(error))),
                }
            }
        }
        self.active.retain(|active| !active.thread.is_done());
    }

    /// While the button is down, sets the cursor and lets Escape call the drag off. It comes last in a frame.
    pub fn show(&self, ctx: &egui::Context) {
        let Some(ActiveDrag { thread, drag: Some(drag) }) = self.active.last() else { return };
        ctx.set_cursor_icon(match drag.stage() {
            Stage::Released => return,
            Stage::Waiting => CursorIcon::Progress,
            Stage::Held => CursorIcon::Grabbing,
            Stage::OverReceiver => CursorIcon::Copy,
        });
        if ctx.input(|input| input.key_pressed(Key::Escape)) {
            thread.control.cancel();
        }
        ctx.request_repaint_after(CURSOR_LAG);
    }

    #[cfg(test)]
    pub fn is_working(&self) -> bool {
        !self.active.is_empty()
    }
}

fn payload(content: DraggedContent, temp_folder: &TempFolder, ctx: egui::Context) -> Result<Payload> {
    match content {
        DraggedContent::Files(paths) => {
            for path in &paths {
                path.symlink_metadata().map_err(|error| Error::from(error).about(path))?;
            }
            Ok(Payload::Files(paths))
        }
        DraggedContent::Entries { mut request, asker } => {
            request.target = extract::Target::Into(temp_folder.fresh_path()?);
            request.on_clash = Some(Resolution::KeepBoth);
            request.trash_archive = false;
            // A queue of its own, since a hand on the button cannot wait for other jobs.
            let queue = Queue::new(move || ctx.request_repaint());
            Ok(Payload::Job(queue.submit(Job::Extract(*request), asker.task(&Control::default()))))
        }
    }
}

impl ActiveDrag {
    fn end(&mut self, ending: Ending, strip: &mut Strip) {
        let Some(drag) = self.drag.take() else { return };
        match (ending, drag.readiness()) {
            (Ending::Unsupported, _) => {
                strip.set_status(say!("drag-unsupported"));
            }
            (Ending::Delivered, Readiness::Ready(paths)) if drag.ticket().is_none() => strip.note_delivered(&paths),
            _ => {}
        }
        let Some(ticket) = drag.ticket() else { return };
        let is_unwanted_for_now = ending == Ending::Abandoned && !drag.is_called_off();
        if ending == Ending::TooEarly {
            strip.warn(ticket, say!("drag-too-early"));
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

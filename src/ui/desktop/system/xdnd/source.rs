//! The source's half of the conversation, as in the "Client Messages" of the XDND specification.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    Atom, AtomEnum, ClientMessageEvent, ConnectionExt, CreateWindowAux, EventMask, PropMode, SELECTION_NOTIFY_EVENT,
    SelectionNotifyEvent, SelectionRequestEvent, Timestamp, Window, WindowClass,
};
use x11rb::wrapper::ConnectionExt as _;

use super::display::{Display, Point, Result, Target};
use crate::ui::desktop::system::freedesktop::uri_list;

/// A pointer at rest is reported again this often, so that the receiver can scroll or change its mind.
const REPEAT: Duration = Duration::from_millis(100);
/// The bit that says yes, in `XdndStatus` and `XdndFinished`.
const ACCEPTED: u32 = 1;
/// From this version on, `XdndFinished` says whether the drop was taken.
const REPORTS_RESULT: u32 = 5;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Turn {
    /// The next position may be sent.
    Ours,
    /// An `XdndStatus` is due.
    Theirs,
    Dropped,
    Finished,
}

/// The pointer's stay over one target.
struct Visit {
    target: Target,
    turn: Turn,
    is_welcome: bool,
    told: Option<(Point, Instant)>,
}

/// Offers files to copy. Dropping it ends a visit that has seen no drop.
pub struct Source {
    /// A connection of its own, so that it gets no other drag's events.
    display: Display,
    window: Window,
    /// When the selection became ours.
    time: Timestamp,
    uri_list: Option<String>,
    visit: Option<Visit>,
}

impl Source {
    /// Takes the selection, with no files in it yet.
    pub fn claim() -> Result<Self> {
        let display = Display::open()?;
        let Display { connection, root, atoms } = &display;
        let window = connection.generate_id()?;
        let settings = CreateWindowAux::new().event_mask(EventMask::PROPERTY_CHANGE);
        connection.create_window(0, window, *root, 0, 0, 1, 1, 0, WindowClass::INPUT_ONLY, 0, &settings)?.check()?;
        // The change of a property also gives the server's time (ICCCM 2.1).
        connection
            .change_property32(PropMode::REPLACE, window, atoms.XdndTypeList, AtomEnum::ATOM, &[atoms.UriList])?
            .check()?;
        let time = loop {
            if let Event::PropertyNotify(change) = connection.wait_for_event()? {
                break change.time;
            }
        };
        connection.set_selection_owner(window, atoms.XdndSelection, time)?.check()?;
        Ok(Self { display, window, time, uri_list: None, visit: None })
    }

    pub fn offer(&mut self, paths: &[PathBuf]) {
        self.uri_list = Some(uri_list(paths));
    }

    pub fn has_target(&self) -> bool {
        self.visit.is_some()
    }

    pub fn is_welcome(&self) -> bool {
        self.visit.as_ref().is_some_and(|visit| visit.is_welcome)
    }

    pub fn has_answered(&self) -> bool {
        self.visit.as_ref().is_some_and(|visit| visit.turn == Turn::Ours)
    }

    pub fn is_finished(&self) -> bool {
        self.visit.as_ref().is_none_or(|visit| visit.turn == Turn::Finished)
    }

    /// Every message begins with the source's window.
    fn send(&self, target: Target, kind: Atom, [a, b, c, d]: [u32; 4]) -> Result<()> {
        let message = ClientMessageEvent::new(32, target.window, kind, [self.window, a, b, c, d]);
        self.display.connection.send_event(false, target.mailbox, EventMask::NO_EVENT, message)?;
        Ok(self.display.connection.flush()?)
    }

    pub fn move_to(&mut self, target: Option<Target>, at: Point) -> Result<()> {
        if self.visit.as_ref().map(|visit| visit.target) != target {
            self.leave()?;
            if let Some(target) = target {
                let atoms = &self.display.atoms;
                self.send(target, atoms.XdndEnter, [target.version << 24, atoms.UriList, x11rb::NONE, x11rb::NONE])?;
                self.visit = Some(Visit { target, turn: Turn::Ours, is_welcome: false, told: None });
            }
        }
        self.tell_position(at)
    }

    fn leave(&mut self) -> Result<()> {
        match self.visit.take() {
            Some(Visit { target, turn: Turn::Ours | Turn::Theirs, .. }) => {
                self.send(target, self.display.atoms.XdndLeave, [0; 4])
            }
            _ => Ok(()),
        }
    }

    /// Sends nothing while the last position is unanswered.
    pub fn tell_position(&mut self, at: Point) -> Result<()> {
        let Some(visit) = self.visit.as_mut().filter(|visit| visit.turn == Turn::Ours) else { return Ok(()) };
        if visit.told.is_some_and(|(told, when)| told == at && when.elapsed() < REPEAT) {
            return Ok(());
        }
        visit.told = Some((at, Instant::now()));
        visit.turn = Turn::Theirs;
        let target = visit.target;
        let place = u32::from(at.x.cast_unsigned()) << 16 | u32::from(at.y.cast_unsigned());
        let atoms = &self.display.atoms;
        self.send(target, atoms.XdndPosition, [0, place, self.time, atoms.XdndActionCopy])
    }

    /// Whether the receiver has said yes to this very place.
    pub fn is_welcome_at(&self, at: Point) -> bool {
        let was_told = self.visit.as_ref().and_then(|visit| visit.told).is_some_and(|(told, _)| told == at);
        was_told && self.has_answered() && self.is_welcome()
    }

    pub fn drop_files(&mut self) -> Result<()> {
        let Some(visit) = &mut self.visit else { return Ok(()) };
        visit.turn = Turn::Dropped;
        let target = visit.target;
        self.send(target, self.display.atoms.XdndDrop, [0, self.time, 0, 0])
    }

    /// Deals with whatever receivers have sent. Errors from windows that have closed are passed over.
    pub fn listen(&mut self) -> Result<()> {
        while let Some(event) = self.display.connection.poll_for_event()? {
            match event {
                Event::SelectionRequest(request) => self.answer(&request)?,
                Event::ClientMessage(message) => self.hear(&message),
                _ => {}
            }
        }
        Ok(())
    }

    fn hear(&mut self, message: &ClientMessageEvent) {
        let [sender, flags, ..] = message.data.as_data32();
        let Some(visit) = &mut self.visit else { return };
        if sender != visit.target.window && sender != visit.target.mailbox {
            return;
        }
        let atoms = &self.display.atoms;
        match visit.turn {
            Turn::Ours | Turn::Theirs if message.type_ == atoms.XdndStatus => {
                visit.turn = Turn::Ours;
                visit.is_welcome = flags & ACCEPTED != 0;
            }
            Turn::Dropped if message.type_ == atoms.XdndFinished => {
                visit.turn = Turn::Finished;
                visit.is_welcome = visit.target.version < REPORTS_RESULT || flags & ACCEPTED != 0;
            }
            _ => {}
        }
    }

    /// Gives the list of files, or the forms that it comes in (ICCCM 2.2).
    fn answer(&self, request: &SelectionRequestEvent) -> Result<()> {
        let Display { connection, atoms, .. } = &self.display;
        let SelectionRequestEvent { time, requestor, selection, target: form, .. } = *request;
        let mut property = if request.property == x11rb::NONE { form } else { request.property };
        if form == atoms.UriList
            && let Some(list) = &self.uri_list
        {
            connection.change_property8(PropMode::REPLACE, requestor, property, form, list.as_bytes())?;
        } else if form == atoms.TARGETS {
            connection.change_property32(
                PropMode::REPLACE,
                requestor,
                property,
                AtomEnum::ATOM,
                &[form, atoms.UriList],
            )?;
        } else {
            property = x11rb::NONE;
        }
        let notice = SelectionNotifyEvent {
            response_type: SELECTION_NOTIFY_EVENT,
            sequence: 0,
            time,
            requestor,
            selection,
            target: form,
            property,
        };
        connection.send_event(false, requestor, EventMask::NO_EVENT, notice)?;
        Ok(connection.flush()?)
    }
}

impl Drop for Source {
    fn drop(&mut self) {
        // The round trip sees the last message out before the connection closes.
        let _ = self.leave();
        let _ = self.display.connection.sync();
    }
}

//! Drags on X11: a source for the XDND protocol, version 5, and the pointer's place during a drop.
//!
//! winit keeps the pointer's events while a button is down, so a drag has a connection and a thread of
//! its own, and asks where the pointer is.
//!
//! A receiver may ask for the files as soon as they hover over it, so it is told nothing until they are
//! complete. If the user lets go before that, the drop is played to the same window afterwards. A file
//! manager or chat program that has moved on meanwhile has another title, and then gets nothing.
//! Under XWayland no drop is played late, since the window that X sees there may lie under a Wayland one.

mod display;
mod source;

use std::sync::{Arc, Mutex};
use std::thread::sleep;
use std::time::{Duration, Instant};

use egui::Pos2;
use x11rb::protocol::xproto::Window;

use crate::runtime::progress::lock;
use crate::ui::desktop::drag::{Drag, Ending, Readiness, Stage};
use crate::ui::desktop::system::freedesktop::is_wayland_session;
use display::{Display, Point, Result, Target, Under};
use source::Source;

/// How often the pointer and the receiver are looked at.
const TICK: Duration = Duration::from_millis(15);
/// How long a receiver gets to say that it takes a drop.
const ANSWER_TIME: Duration = Duration::from_secs(3);
/// Some receivers refuse until they have read the list of files, so a refusal counts only after this long.
const SETTLING_TIME: Duration = Duration::from_millis(600);
/// How long the list of files stays on offer after a drop. The receiver may be asking its user what to do.
const FETCH_TIME: Duration = Duration::from_secs(60);

/// Carries drags into and out of one window.
#[derive(Clone)]
pub struct SystemDrag {
    /// `None` on Wayland.
    own: Option<(Arc<Display>, Window)>,
    /// For the drag that may be about to leave the window.
    prepared: Arc<Mutex<Option<Source>>>,
}

impl SystemDrag {
    pub fn new(context: &eframe::CreationContext) -> Self {
        use winit::raw_window_handle::{HasWindowHandle, RawWindowHandle};
        let window = match context.window_handle().map(|handle| handle.as_raw()) {
            Ok(RawWindowHandle::Xlib(handle)) => Window::try_from(handle.window).ok(),
            Ok(RawWindowHandle::Xcb(handle)) => Some(handle.window.get()),
            _ => None,
        };
        Self {
            own: window.and_then(|window| Some((Arc::new(Display::open().ok()?), window))),
            prepared: Arc::default(),
        }
    }

    /// In pixels from the window's corner. XWayland does not see the pointer of a drag from a Wayland
    /// program, and then reports an old place with no button down.
    pub fn hover_place(&self) -> Option<Pos2> {
        let (display, window) = self.own.as_ref()?;
        let pointer = display.pointer(*window).ok().filter(|pointer| pointer.is_held)?;
        Some(Pos2::new(pointer.at.x.into(), pointer.at.y.into()))
    }

    pub fn is_over_other_window(&self) -> bool {
        let Some((display, window)) = &self.own else { return false };
        let under = display.pointer(display.root).and_then(|pointer| display.under(pointer.at, *window));
        under.is_ok_and(|under| !matches!(under, Under::OwnWindow))
    }

    /// Returns when the drag has ended.
    pub fn carry(&self, drag: &Arc<Drag>) -> Ending {
        let Some((display, window)) = &self.own else { return Ending::Unsupported };
        let prepared = lock(&self.prepared).take();
        let Ok(source) = prepared.map_or_else(Source::claim, Ok) else { return Ending::Unsupported };
        Gesture { display, own: *window, drag }.run(source).unwrap_or(Ending::Abandoned)
    }

    /// Claims the selection while the pointer is still in the window, as a compositor expects. Mutter 43
    /// otherwise passes over the window on which the last drag ended (`repick_drop_surface`).
    pub fn prepare(&self) {
        let mut prepared = lock(&self.prepared);
        if prepared.is_none() && is_wayland_session() && self.own.is_some() {
            *prepared = Source::claim().ok();
        }
    }

    /// Gives up what was prepared for a drag that has ended in the window.
    pub fn tend(&self, ctx: &egui::Context, _: &eframe::Frame) {
        let is_held = ctx.input(|input| input.pointer.primary_down());
        lock(&self.prepared).take_if(|source| !is_held || source.listen().is_err());
    }

    /// winit's events are right as they are.
    pub fn amend(&self, _: &mut egui::RawInput) {}
}

struct Gesture<'a> {
    display: &'a Display,
    own: Window,
    drag: &'a Drag,
}

impl Gesture<'_> {
    fn run(&self, mut source: Source) -> Result<Ending> {
        let mut was_held = false;
        loop {
            let pointer = self.display.pointer(self.display.root)?;
            match self.drag.readiness() {
                Readiness::Never => return Ok(Ending::Abandoned),
                Readiness::Ready(paths) if pointer.is_held => {
                    source.offer(&paths);
                    return self.follow(source);
                }
                Readiness::Pending if pointer.is_held => self.drag.set_stage(Stage::Waiting),
                // Where the pointer went after a drag that was never seen held says nothing of the user's aim.
                _ if !was_held => return Ok(Ending::TooEarly),
                _ => return self.drop_later(pointer.at),
            }
            was_held = true;
            source.listen()?;
            sleep(TICK);
        }
    }

    /// Keeps the window under the pointer informed until the button is released.
    fn follow(&self, mut source: Source) -> Result<Ending> {
        while !self.drag.is_called_off() {
            let pointer = self.display.pointer(self.display.root)?;
            source.move_to(self.target_at(pointer.at), pointer.at)?;
            if !pointer.is_held {
                self.drag.set_stage(Stage::Released);
                return if source.has_target() { self.let_go(&mut source, pointer.at) } else { Ok(Ending::Abandoned) };
            }
            source.listen()?;
            self.drag.set_stage(if source.is_welcome() { Stage::OverReceiver } else { Stage::Held });
            sleep(TICK);
        }
        Ok(Ending::Abandoned)
    }

    /// A window that closes while it is looked at is no target.
    fn target_at(&self, at: Point) -> Option<Target> {
        match self.display.under(at, self.own) {
            Ok(Under::Target(target)) => Some(target),
            _ => None,
        }
    }

    fn drop_later(&self, at: Point) -> Result<Ending> {
        self.drag.set_stage(Stage::Released);
        let target = match self.display.under(at, self.own)? {
            Under::OwnWindow => return Ok(Ending::Abandoned),
            Under::Target(target) if !self.display.is_xwayland()? => target,
            _ => return Ok(Ending::TooEarly),
        };
        let as_aimed_at = self.display.appearance(target.window).ok();
        let paths = loop {
            match self.drag.readiness() {
                Readiness::Never => return Ok(Ending::Abandoned),
                // With a button down, another drag may be under way, and there is only one selection for all.
                Readiness::Ready(paths) if !self.display.pointer(self.display.root)?.is_held => break paths,
                _ => sleep(TICK),
            }
        };
        if as_aimed_at.is_none() || self.display.appearance(target.window).ok() != as_aimed_at {
            return Ok(Ending::TooEarly);
        }
        let mut source = Source::claim()?;
        source.offer(&paths);
        source.move_to(Some(target), at)?;
        let ending = self.let_go(&mut source, at)?;
        Ok(if ending == Ending::Delivered { ending } else { Ending::TooEarly })
    }

    fn let_go(&self, source: &mut Source, at: Point) -> Result<Ending> {
        let released = Instant::now();
        loop {
            source.listen()?;
            if source.is_welcome_at(at) {
                break;
            }
            let patience = if source.has_answered() { SETTLING_TIME } else { ANSWER_TIME };
            if released.elapsed() > patience {
                return Ok(Ending::Abandoned);
            }
            source.tell_position(at)?;
            sleep(TICK);
        }
        source.drop_files()?;
        while !source.is_finished() && released.elapsed() < FETCH_TIME && !self.drag.is_called_off() {
            sleep(TICK);
            source.listen()?;
        }
        Ok(if source.is_welcome() { Ending::Delivered } else { Ending::Abandoned })
    }
}

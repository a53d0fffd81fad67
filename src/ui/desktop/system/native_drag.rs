//! Drags on Windows and macOS. The system carries the files, which must be complete when it takes them
//! over. So it is given the drag only once they are, and only if the button is still down.

use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use crossbeam_channel::{Sender, bounded};
use egui::{Event, PointerButton, Pos2};

use crate::runtime::progress::lock;
use crate::ui::desktop::drag::{Drag, Ending, Readiness, Stage};

const PICTURE: &[u8] = include_bytes!("../../../../assets/icons/packhorse-48.png");
/// winit reports a drop on the window itself only after the drag has ended, but within this time.
const ECHO_TIME: Duration = Duration::from_millis(500);

#[derive(Default)]
enum State {
    #[default]
    Idle,
    /// For the files, or for the window's thread.
    Waiting(Arc<Drag>, Sender<Ending>),
    WithTheSystem,
    Ended {
        at: Instant,
        owes_release: bool,
    },
}

/// Carries drags into and out of one window.
#[derive(Clone)]
pub struct SystemDrag {
    state: Arc<Mutex<State>>,
    ctx: egui::Context,
    window: Option<std::sync::Weak<winit::window::Window>>,
}

impl SystemDrag {
    pub fn new(context: &eframe::CreationContext) -> Self {
        Self {
            state: Arc::default(),
            ctx: context.egui_ctx.clone(),
            window: context.winit_window().map(Arc::downgrade),
        }
    }

    /// In pixels from the window's corner.
    pub fn hover_place(&self) -> Option<Pos2> {
        let corner = self.window.as_ref()?.upgrade()?.inner_position().ok()?;
        let [x, y] = pointer_on_screen()?;
        Some(Pos2::new((x - corner.x) as f32, (y - corner.y) as f32))
    }

    /// A click raises the window here, so a drag from it starts with nothing on top of it.
    pub fn is_over_other_window(&self) -> bool {
        false
    }

    /// Returns when the drag has ended.
    pub fn carry(&self, drag: &Arc<Drag>) -> Ending {
        let (sender, ending) = bounded(1);
        *lock(&self.state) = State::Waiting(drag.clone(), sender);
        self.ctx.request_repaint();
        ending.recv().unwrap_or(Ending::Abandoned)
    }

    /// The system needs no notice of a drag.
    pub fn prepare(&self) {}

    /// Does the part that only the window's thread may do.
    pub fn tend(&self, ctx: &egui::Context, frame: &eframe::Frame) {
        let (drag, sender) = match &*lock(&self.state) {
            State::Waiting(drag, sender) => (drag.clone(), sender.clone()),
            _ => return,
        };
        let ending = match drag.readiness() {
            Readiness::Never => Ending::Abandoned,
            _ if !ctx.input(|input| input.pointer.primary_down()) => Ending::TooEarly,
            Readiness::Pending => return drag.set_stage(Stage::Waiting),
            Readiness::Ready(paths) => {
                drag.set_stage(Stage::Released);
                if self.give_to_system(frame, paths, sender.clone()) {
                    return;
                }
                Ending::Unsupported
            }
        };
        *lock(&self.state) = State::Idle;
        let _ = sender.send(ending);
    }

    /// Windows returns from this when the drag is over, and macOS at once.
    fn give_to_system(&self, frame: &eframe::Frame, paths: Vec<PathBuf>, sender: Sender<Ending>) -> bool {
        *lock(&self.state) = State::WithTheSystem;
        let state = self.state.clone();
        let on_end = move |result, _| {
            *lock(&state) = State::Ended { at: Instant::now(), owes_release: true };
            let _ = sender.send(match result {
                drag::DragResult::Dropped => Ending::Delivered,
                drag::DragResult::Cancel => Ending::Abandoned,
            });
        };
        let picture = drag::Image::Raw(PICTURE.into());
        let start = || drag::start_drag(frame, drag::DragItem::Files(paths), picture, on_end, drag::Options::default());
        // The crate panics when the shell refuses a path.
        crate::model::error::catch_panic(|| Ok(start().is_ok())).unwrap_or(false)
    }

    /// Keeps the window from taking its own drag, and gives egui the button's release, which the system kept.
    pub fn amend(&self, input: &mut egui::RawInput) {
        match &mut *lock(&self.state) {
            State::WithTheSystem => {}
            State::Ended { at, owes_release } if *owes_release || at.elapsed() < ECHO_TIME => {
                if std::mem::take(owes_release) {
                    let button = PointerButton::Primary;
                    let release = Event::PointerButton {
                        pos: Pos2::new(-1.0, -1.0),
                        button,
                        pressed: false,
                        modifiers: egui::Modifiers::NONE,
                    };
                    input.events.extend([release, Event::PointerGone]);
                }
            }
            _ => return,
        }
        input.hovered_files.clear();
        input.dropped_files.clear();
    }
}

#[cfg(windows)]
#[allow(unsafe_code)]
fn pointer_on_screen() -> Option<[i32; 2]> {
    let mut point = windows_sys::Win32::Foundation::POINT { x: 0, y: 0 };
    // SAFETY: it only writes to the point, which outlives the call.
    let is_known = unsafe { windows_sys::Win32::UI::WindowsAndMessaging::GetCursorPos(&raw mut point) } != 0;
    is_known.then_some([point.x, point.y])
}

#[cfg(target_os = "macos")]
fn pointer_on_screen() -> Option<[i32; 2]> {
    None
}

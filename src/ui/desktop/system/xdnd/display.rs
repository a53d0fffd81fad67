//! What the X server knows of the pointer and of the windows under it.

use x11rb::connection::Connection;
use x11rb::protocol::xproto::{Atom, AtomEnum, ConnectionExt, KeyButMask, MapState, Window};
use x11rb::rust_connection::RustConnection;

use crate::ui::desktop::system::freedesktop::is_wayland_session;

pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// The XDND version spoken here, and the oldest that it works with.
const VERSION: u32 = 5;
const OLDEST_VERSION: u32 = 3;
/// In units of four bytes.
const LONGEST_TITLE: u32 = 1024;

x11rb::atom_manager! {
    pub Atoms: AtomsCookie {
        XdndAware,
        XdndProxy,
        XdndSelection,
        XdndEnter,
        XdndPosition,
        XdndStatus,
        XdndLeave,
        XdndDrop,
        XdndFinished,
        XdndActionCopy,
        XdndTypeList,
        TARGETS,
        _NET_WM_NAME,
        UriList: b"text/uri-list",
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Point {
    pub x: i16,
    pub y: i16,
}

pub struct Pointer {
    pub at: Point,
    pub is_held: bool,
}

/// A window that takes drops.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Target {
    pub window: Window,
    /// Gets the messages: the window itself, or its `XdndProxy`.
    pub mailbox: Window,
    pub version: u32,
}

pub enum Under {
    OwnWindow,
    Target(Target),
    Nothing,
}

/// What can be seen from outside of what a window shows, and where.
#[derive(PartialEq, Eq)]
pub struct Appearance {
    titles: [Vec<u8>; 2],
    corner: Point,
    size: (u16, u16),
    is_shown: bool,
}

pub struct Display {
    pub connection: RustConnection,
    pub root: Window,
    pub atoms: Atoms,
}

impl Display {
    pub fn open() -> Result<Self> {
        let (connection, screen) = x11rb::connect(None)?;
        let root = connection.setup().roots.get(screen).ok_or(x11rb::errors::ConnectError::InvalidScreen)?.root;
        let atoms = Atoms::new(&connection)?.reply()?;
        Ok(Self { connection, root, atoms })
    }

    /// Only XWayland 23.1 and later say so themselves.
    pub fn is_xwayland(&self) -> Result<bool> {
        Ok(is_wayland_session() || self.connection.query_extension(b"XWAYLAND")?.reply()?.present)
    }

    /// Its place is given from the corner of `window`.
    pub fn pointer(&self, window: Window) -> Result<Pointer> {
        let reply = self.connection.query_pointer(window)?.reply()?;
        let is_held = reply.mask.intersects(KeyButMask::BUTTON1 | KeyButMask::BUTTON2 | KeyButMask::BUTTON3);
        Ok(Pointer { at: Point { x: reply.win_x, y: reply.win_y }, is_held })
    }

    /// Goes down through the window manager's frames to the first window with `XdndAware`.
    pub fn under(&self, at: Point, own: Window) -> Result<Under> {
        let mut window = self.root;
        loop {
            let child = self.connection.translate_coordinates(self.root, window, at.x, at.y)?.reply()?.child;
            if child == own {
                return Ok(Under::OwnWindow);
            }
            if child == x11rb::NONE {
                let desktop = if window == self.root { self.as_target(window)? } else { None };
                return Ok(desktop.map_or(Under::Nothing, Under::Target));
            }
            if let Some(target) = self.as_target(child)? {
                return Ok(Under::Target(target));
            }
            window = child;
        }
    }

    fn as_target(&self, window: Window) -> Result<Option<Target>> {
        // A proxy that does not name itself is left over from a crash (XDND, "XdndProxy").
        let proxy_of = |window| self.number(window, self.atoms.XdndProxy).ok().flatten();
        let mailbox = proxy_of(window).filter(|proxy| proxy_of(*proxy) == Some(*proxy)).unwrap_or(window);
        let version = self.number(mailbox, self.atoms.XdndAware)?.filter(|version| *version >= OLDEST_VERSION);
        Ok(version.map(|version| Target { window, mailbox, version: version.min(VERSION) }))
    }

    fn number(&self, window: Window, property: Atom) -> Result<Option<u32>> {
        let reply = self.connection.get_property(false, window, property, AtomEnum::ANY, 0, 1)?.reply()?;
        Ok(reply.value32().and_then(|mut values| values.next()))
    }

    pub fn appearance(&self, window: Window) -> Result<Appearance> {
        let text = |property: Atom| -> Result<_> {
            Ok(self.connection.get_property(false, window, property, AtomEnum::ANY, 0, LONGEST_TITLE)?.reply()?.value)
        };
        let corner = self.connection.translate_coordinates(window, self.root, 0, 0)?.reply()?;
        let geometry = self.connection.get_geometry(window)?.reply()?;
        Ok(Appearance {
            titles: [text(self.atoms._NET_WM_NAME)?, text(AtomEnum::WM_NAME.into())?],
            corner: Point { x: corner.dst_x, y: corner.dst_y },
            size: (geometry.width, geometry.height),
            is_shown: self.connection.get_window_attributes(window)?.reply()?.map_state == MapState::VIEWABLE,
        })
    }
}

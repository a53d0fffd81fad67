//! The frame around every view: the tabs, the menu and the job strip.

pub mod placement;
pub mod strip;
pub mod tabs;
pub mod zoom;

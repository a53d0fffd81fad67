//! The window, used through its labels and keys as a person would, with a stand-in for the desktop.

mod archive;
mod arranging;
mod changes;
mod draft;
mod drag_out;
mod fit;
mod frame_times;
mod habits;
mod in_sight;
mod jobs;
mod keyboard;
mod languages;
mod looks;
mod other_programs;
mod review;
mod shell;
mod support;

use std::time::{Duration, Instant};

use egui::{Key, Modifiers, Role};
use egui_kittest::kittest::{NodeT, Queryable};
use egui_kittest::{Harness, Node};

use support::{Window, with_draft, with_large_draft, zip_of};

use crate::runtime::process::Intent;
use crate::runtime::progress::lock;
use crate::testing::{files_in, noise, prose, write_file};
use crate::ui::desktop::system::Drops;

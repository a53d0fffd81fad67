//! tar: V7, ustar, GNU and pax.
//!
//! A tar is a row of entries, each a head and its content, and then an end mark. `walk` divides the bytes into those
//! and keeps every head as it was stored. `read` asks what the heads mean; `edit` copies them.
//!
//! The comments cite POSIX's page on `pax`, and for all that is older or GNU's own, libarchive's tar(5).

mod blocks;
mod edit;
mod head;
mod header;
mod member;
mod pax;
mod read;
mod sparse;
mod walk;
mod write;

use super::{Container, Editor, Family, Format, Opened, ReadRequest, single};
use crate::codec::layers::Layers;
use crate::model::coverage::{Coverage, Integrity};
use crate::model::error::Result;
use crate::runtime::progress::Control;
use crate::runtime::task::Task;
use walk::Walk;

pub use header::{is_header, padding};
pub use write::{END, headers, write};

struct Tar {
    layers: Layers,
}

pub fn open(layers: Layers, control: &Control) -> Result<Opened> {
    let (_, integrity) = layers.describe(control)?;
    Ok(Opened::new(Format::of(Family::Tar, layers.codec()), Tar { layers }, None, integrity))
}

impl Tar {
    /// Lets `follow` walk through the tar. The result covers the layers around it, since a tar checks only its headers.
    fn walk(&self, task: &Task, follow: impl FnOnce(&mut Walk) -> Result<()>) -> Result<Coverage> {
        if self.layers.codec().is_some() {
            return single::read_layers(&self.layers, task, |mut decoded| {
                follow(&mut Walk::new(&mut decoded, &task.control))
            });
        }
        let input = &self.layers.input;
        let mut file = input.reader(0..input.len(), &task.control).counted().buffered();
        follow(&mut Walk::new(&mut file, &task.control))?;
        Ok(Coverage::new(Integrity::Unchecked))
    }
}

impl Container for Tar {
    fn read(&self, request: &ReadRequest) -> Result<Coverage> {
        let mut anomalies = Vec::new();
        let mut coverage = self.walk(request.task, |walk| {
            read::visit_entries(walk, request, self.layers.codec())?;
            anomalies.extend(walk.anomalies());
            Ok(())
        })?;
        for anomaly in anomalies {
            coverage.add(anomaly);
        }
        Ok(coverage)
    }

    fn editor(&self) -> Option<&dyn Editor> {
        Some(self)
    }

    fn as_stream(&self) -> Option<&Layers> {
        Some(&self.layers)
    }
}

//! A series being written. Its archives get their names together, or not at all.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::files::{Division, Files, Parts};
use super::{IfNameTaken, Output, Saved};
use crate::disk::Openness;
use crate::disk::gate::Guard;
use crate::disk::temp::Temp;
use crate::model::error::{Cause, Error, Result};
use crate::runtime::progress::Control;

pub struct SeriesOutput(Output);

/// A finished archive that waits for the others. It vanishes if dropped.
pub struct Member {
    temp: Temp,
    len: u64,
}

impl Member {
    pub fn len(&self) -> u64 {
        self.len
    }
}

impl SeriesOutput {
    /// `whole` is the path that a single archive would have.
    pub fn create(whole: &Path, if_name_taken: IfNameTaken, openness: Openness, control: &Control) -> Result<Self> {
        let mut output = Output::without_file(whole, if_name_taken, Division::Series, control)?;
        output.limit_openness(openness);
        Ok(Self(output))
    }

    /// Begins one archive, which [`Self::set_aside`] ends.
    pub fn begin(&self) -> Result<Output> {
        let series = self.0.files.as_ref().ok_or(Cause::Unaccounted)?;
        let mut files = Files::new(series.scratch.clone(), series.name.clone(), IfNameTaken::Refuse, Division::None);
        files.part(0).map_err(|error| self.failed(error))?;
        Ok(Output { files: Some(files), path: self.0.path.clone(), ..Output::stdout(&self.0.control) })
    }

    pub fn set_aside(&self, mut output: Output) -> Result<Member> {
        output.flush()?;
        let mut files = output.files.ok_or(Cause::Unaccounted)?;
        let mut temp = Files::temps(&mut files.parts).map_err(|error| self.failed(error))?.remove(0);
        files.scratch.park(&mut temp).map_err(|error| self.failed(error))?;
        Ok(Member { temp, len: output.flushed })
    }

    /// Leaves the old series, and gives the new one a number.
    pub fn spare_old_files(&mut self) {
        self.0.spare_old_file();
    }

    /// Syncs the archives and names them. `old` are the files that give way.
    pub fn commit(mut self, members: Vec<Member>, guard: Guard, old: &[PathBuf]) -> Result<Saved> {
        let files = self.0.files.as_mut().ok_or(Cause::Unaccounted)?;
        self.0.flushed = members.iter().map(Member::len).sum();
        let temps = members.into_iter().map(|member| member.temp).collect();
        files.parts = Arc::new(Parts { temps, part_len: u64::MAX });
        self.0.commit_through(guard, old)
    }

    fn failed(&self, error: std::io::Error) -> Error {
        Error::write(error).about(&self.0.path)
    }
}

//! An image while its tables are read.

use std::cell::Cell;

use crate::disk::Input;
use crate::model::error::{Cause, Damage, Error, Result};
use crate::runtime::progress::Control;

/// How many times over the tables may cover the image. In a sound one no two share any bytes, but some are read twice.
const TABLES_PER_IMAGE: u64 = 4;

pub struct Image<'a> {
    pub input: &'a Input,
    pub control: &'a Control,
    /// Bytes of tables that may yet be read.
    allowance: Cell<u64>,
}

impl<'a> Image<'a> {
    pub fn new(input: &'a Input, control: &'a Control) -> Self {
        Self { input, control, allowance: Cell::new(input.len().saturating_mul(TABLES_PER_IMAGE)) }
    }

    pub fn len(&self) -> u64 {
        self.input.len()
    }

    /// Exactly these bytes. The caller keeps `len` small.
    pub fn read(&self, offset: u64, len: usize) -> Result<Vec<u8>> {
        let mut bytes = vec![0; len];
        self.input.read_exact_at(&mut bytes, offset, self.control)?;
        Ok(bytes)
    }

    /// As many of these bytes as there are.
    pub fn read_up_to(&self, offset: u64, len: usize) -> Result<Vec<u8>> {
        self.input.bytes(offset, len, self.control)
    }

    /// Counts bytes of tables, so that tables that overlap cost no more time or memory than the image's size explains.
    pub fn count(&self, bytes: usize) -> Result<()> {
        self.allowance.set(self.allowance.get().checked_sub(bytes as u64).ok_or(Damage::Loop)?);
        Ok(())
    }
}

/// Sets apart an error that concerns only the table that was being read. Any other ends the opening.
pub fn confine<T>(result: Result<T>) -> Result<std::result::Result<T, Error>> {
    let is_confined = |cause: &Cause| match cause {
        Cause::Damaged(damage) => *damage != Damage::Loop,
        Cause::Unsupported(_) => true,
        _ => false,
    };
    match result {
        Err(error) if !is_confined(&error.cause) => Err(error),
        confined => Ok(confined),
    }
}

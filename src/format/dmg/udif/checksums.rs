//! The three kinds of CRC-32 in an image: of each table's decoded chunks, of those checksums, and of the stored bytes.

use crc32fast::Hasher;

use super::image::Image;
use super::table::{Storage, Table};
use crate::codec::read_full;
use crate::model::coverage::Integrity;
use crate::model::error::{Damage, Result};
use crate::runtime::parallel;
use crate::runtime::progress::Control;

impl Image {
    /// Only the tables' own checksums count, since the one of the stored bytes does not cover where they belong.
    pub(super) fn integrity(&self) -> Integrity {
        let has_data = |table: &Table| self.layout.chunks[table.chunks.clone()].iter().any(|it| it.packing().is_some());
        let is_covered = self.layout.tables.iter().all(|table| table.crc.is_some() || !has_data(table));
        if is_covered { Integrity::Checked } else { Integrity::Unchecked }
    }

    fn undecoded(&self) -> Vec<usize> {
        let is_undecoded =
            |number: &usize| self.layout.chunks[*number].packing().is_some() && self.crc_of(*number).is_none();
        (0..self.layout.chunks.len()).filter(is_undecoded).collect()
    }

    /// The bytes that [`Self::decode_the_rest`] would go through.
    pub(super) fn undecoded_len(&self) -> u64 {
        self.undecoded().into_iter().map(|number| self.layout.chunks[number].len()).sum()
    }

    pub(super) fn decode_the_rest(&self, threads: usize, control: &Control) -> Result<()> {
        parallel::for_each(threads, &self.undecoded(), || |number: &usize| self.decode(*number, control).map(drop))
    }

    /// Call [`Self::decode_the_rest`] first.
    pub(super) fn check(&self, control: &Control) -> Result<()> {
        let mut master = Hasher::new();
        for table in &self.layout.tables {
            control.checkpoint()?;
            if let Some(crc) = table.crc {
                agree(self.crc_of_table(table)?, crc)?;
                master.update(&crc.to_be_bytes());
            }
        }
        if let Some(crc) = self.trailer.master_crc
            && self.layout.tables.iter().all(|table| table.crc.is_some())
        {
            agree(master.finalize(), crc)?;
        }
        match self.trailer.data_crc {
            Some(crc) => agree(self.crc_of_data_fork(control)?, crc),
            None => Ok(()),
        }
    }

    fn crc_of_table(&self, table: &Table) -> Result<u32> {
        let mut crc = 0;
        for number in table.chunks.clone() {
            let chunk = &self.layout.chunks[number];
            crc = match chunk.storage {
                Storage::Ignored => crc,
                // Zeros only shift the register, which is the checksum inverted.
                Storage::Zeros => combined(!crc, !0, chunk.len()),
                Storage::Packed { .. } => combined(crc, self.crc_of(number).ok_or(Damage::Checksum)?, chunk.len()),
            };
        }
        Ok(crc)
    }

    fn crc_of_data_fork(&self, control: &Control) -> Result<u32> {
        let mut fork = self.file.reader(self.trailer.data_fork.clone(), control);
        let mut hasher = Hasher::new();
        let mut buffer = vec![0; 256 << 10];
        loop {
            match read_full(&mut fork, &mut buffer)? {
                0 => return Ok(hasher.finalize()),
                read => hasher.update(&buffer[..read]),
            }
        }
    }
}

fn combined(first: u32, second: u32, second_len: u64) -> u32 {
    let mut hasher = Hasher::new_with_initial(first);
    hasher.combine(&Hasher::new_with_initial_len(second, second_len));
    hasher.finalize()
}

fn agree(found: u32, stated: u32) -> Result<()> {
    if found == stated { Ok(()) } else { Err(Damage::Checksum.into()) }
}

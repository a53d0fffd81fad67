//! What is known of a picture before it is decoded.

use crate::model::picture::Reduction;

/// In pixels. Neither side is zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    pub width: u32,
    pub height: u32,
}

impl Size {
    pub fn pixels(self) -> u64 {
        u64::from(self.width) * u64::from(self.height)
    }

    pub fn long_side(self) -> u32 {
        self.width.max(self.height)
    }

    /// The size of the copy.
    pub fn after(self, reduction: Reduction) -> Self {
        let scale = (f64::from(reduction.long_side) / f64::from(self.long_side())).min(1.0);
        let scaled = |side: u32| ((f64::from(side) * scale).round() as u32).max(1);
        Self { width: scaled(self.width), height: scaled(self.height) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Coding {
    /// With the typical step of its quantiser, which is 1 at the best quality.
    Jpeg {
        coarseness: f64,
    },
    Png,
}

#[derive(Clone, Copy, Debug)]
pub struct Header {
    pub coding: Coding,
    pub size: Size,
}

impl Header {
    /// Generously, the bytes that making a copy takes besides the file itself.
    pub fn memory(&self, reduction: Reduction) -> u64 {
        let copy = self.size.after(reduction).pixels();
        match self.coding {
            Coding::Jpeg { .. } => self.size.pixels() + 10 * copy,
            Coding::Png => 4 * self.size.pixels() + 4 * copy,
        }
    }
}

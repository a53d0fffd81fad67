//! The choice to put smaller copies of pictures into an archive, and what came of it.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Reduction {
    /// In pixels. A smaller picture keeps its size.
    pub long_side: u32,
    /// Of a JPEG, from 1 to 100.
    pub quality: u8,
}

impl Reduction {
    pub const LARGE: Self = Self { long_side: 3840, quality: 82 };
    pub const MEDIUM: Self = Self { long_side: 2560, quality: 80 };
    pub const SMALL: Self = Self { long_side: 1600, quality: 76 };
    pub const PRESETS: [Self; 3] = [Self::LARGE, Self::MEDIUM, Self::SMALL];
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Pictures {
    #[default]
    Keep,
    Reduce(Reduction),
    /// No more than the archive's limit demands.
    Fit,
}

/// What becomes of a picture's record of where it was taken.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Location {
    #[default]
    Remove,
    Keep,
}

/// The pictures that went in as smaller copies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reduced {
    pub pictures: u64,
    /// Its long side is that of the largest copy.
    pub reduction: Reduction,
    pub location: Location,
    pub size_before: u64,
    pub size_after: u64,
    /// How many other pictures went in as they were.
    pub unchanged: u64,
}

impl Reduced {
    /// For two archives, whose pictures may have been fitted to different sizes.
    #[must_use]
    pub fn and(self, other: Self) -> Self {
        let larger = if other.reduction.long_side > self.reduction.long_side { other } else { self };
        Self {
            pictures: self.pictures + other.pictures,
            unchanged: self.unchanged + other.unchanged,
            size_before: self.size_before + other.size_before,
            size_after: self.size_after + other.size_after,
            ..larger
        }
    }

    pub fn saved(&self) -> u64 {
        self.size_before - self.size_after
    }
}

/// Why a picture goes in as it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unreduced {
    NotSmaller,
    /// The limit leaves room for it.
    NotNeeded,
    /// A screenshot or a drawing, whose text would blur.
    HasText,
    Damaged,
    Unread,
    Animated,
    /// Neither JPEG nor PNG.
    OtherKind,
    /// A JPEG in CMYK or RGB, with 12 bits, or with arithmetic or lossless coding.
    RareCoding,
    TooLarge,
}

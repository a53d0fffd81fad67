//! Words for smaller copies of pictures.

use super::catalogue::say;
use crate::model::picture::{Location, Reduced, Reduction, Unreduced};

/// `2560 px`.
pub fn reduction(reduction: Reduction) -> String {
    say!("pictures-size", pixels = reduction.long_side.to_string())
}

/// `46 pictures reduced to 2560 px, without location`.
pub fn reduced(reduced: &Reduced) -> String {
    let size = reduction(reduced.reduction);
    match (reduced.pictures, reduced.location) {
        (0, _) => say!("pictures-none-reduced"),
        (count, Location::Keep) => say!("pictures-reduced", count = count, size = size),
        (count, Location::Remove) => say!("pictures-reduced-without-location", count = count, size = size),
    }
}

pub fn unreduced(why: Unreduced) -> String {
    match why {
        Unreduced::NotSmaller => say!("picture-not-smaller"),
        Unreduced::NotNeeded => say!("picture-not-needed"),
        Unreduced::HasText => say!("picture-has-text"),
        Unreduced::Damaged => say!("picture-damaged"),
        Unreduced::Unread => say!("picture-unread"),
        Unreduced::Animated => say!("picture-animated"),
        Unreduced::OtherKind => say!("picture-other-kind"),
        Unreduced::RareCoding => say!("picture-rare-coding"),
        Unreduced::TooLarge => say!("picture-too-large"),
    }
}

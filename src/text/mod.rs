//! The only place where a value becomes words.

mod catalogue;

pub use crate::words::*;
pub use catalogue::{Key, Message};
pub(crate) use catalogue::{message, say};

/// `1 file`, `1,284 files`.
pub fn files(count: u64) -> String {
    say!("count-files", count = count)
}

#[cfg(test)]
mod tests {
    #[test]
    fn numbers_choose_their_plural_and_are_grouped() {
        assert_eq!([0, 1, 1284].map(super::files), ["0 files", "1 file", "1,284 files"]);
    }
}

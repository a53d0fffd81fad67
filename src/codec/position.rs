//! Where a chunk lies in its stream.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Position {
    Inner,
    Last,
}

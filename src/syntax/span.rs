//! Places in a pattern or a string.

/// A run of code points: `start` is included and `end` is not.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    /// The index of the first code point.
    pub start: u32,
    /// The index after the last code point.
    pub end: u32,
}

impl Span {
    pub(crate) const fn new(start: u32, end: u32) -> Self {
        Self { start, end }
    }
}

//! Tree to program; program and string to steps.

/// The part of a string that a pattern must match.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fragment {
    /// The string from its start to its end.
    #[default]
    Whole,
    /// The leftmost match.
    First,
    /// Every match, from left to right.
    All,
}

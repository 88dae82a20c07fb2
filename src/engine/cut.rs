//! What a verb does once it is triggered: unwind the stack, and take none of its choices.

use crate::hir::{MarkId, NodeId};

/// A cut under way. It ends at the verb's own call, at a negative lookaround or a condition, or
/// with the attempt.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cut {
    pub kind: CutKind,
    /// How many calls that had returned before the verb it has unwound into.
    pub returned_calls: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum CutKind {
    /// No other attempt follows.
    Commit,
    Prune,
    /// The next attempt starts at this position, if that is later.
    Skip(u32),
    /// It becomes a `Skip` at the newest mark with this name.
    SkipToMark(MarkId),
    /// It also ends at a barrier of this node.
    Then(NodeId),
}

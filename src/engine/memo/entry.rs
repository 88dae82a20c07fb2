//! What is remembered of one state.

use crate::engine::cut::Cut;
use crate::hir::MarkId;
use crate::index::index_type;

index_type! {
    pub(in crate::engine) struct EntryId;
}

/// Counts stop growing here, far past what can be reported, so that adding two never overflows.
pub(in crate::engine) const MAX_STEPS: u64 = 1 << 62;

/// The part of the trace from a state to its failure.
#[derive(Clone, Copy, Debug)]
pub(in crate::engine) struct CountedFailure {
    pub steps: u64,
    /// The position after its last step.
    pub position: u32,
}

/// What is known about a state when its steps do not matter.
#[derive(Clone, Copy, Debug)]
pub(in crate::engine) enum Outcome {
    Unknown,
    /// It fails, if its loop has this many repetitions behind it or more.
    Fails {
        from_count: u32,
    },
    /// It reaches the end of the atomic part around it, at `position`.
    Reaches {
        position: u32,
    },
}

/// What a failure leaves behind when it passes verbs. Skipping the failure must do the same.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::engine) struct VerbEffects {
    /// How many marks the run had passed when it entered the state.
    pub marks_before: u64,
    pub last_mark: Option<MarkId>,
    /// The cut that goes on past the state.
    pub cut: Option<Cut>,
}

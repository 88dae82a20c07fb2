//! What the machine's slots, its stack and its list of calls hold.

use crate::engine::instruction::{LoopId, Pc, SlotId};
use crate::engine::memo::EntryId;
use crate::engine::text::NOWHERE;
use crate::footprint::Footprint;
use crate::hir::{GroupId, MarkId, NodeId};
use crate::index::index_type;

/// The changing state of one construct.
///
/// | construct | `start` | `value` | `saved` |
/// | --- | --- | --- | --- |
/// | the match | of the match | its mark plus one, or 0 | |
/// | group | of its capture | the capture's end | where it began, while it is open |
/// | loop | where it began | repetitions begun | where the last one began |
/// | alternation | where it began | | |
/// | branch of a lookbehind | where it stepped back to | the distance stepped back | where it stepped back from |
/// | script run | | | where it began |
/// | non-atomic lookaround | where it began | the stack's height there | the string's end there |
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Slot {
    pub start: u32,
    pub value: u32,
    pub saved: u32,
}

impl Slot {
    pub const UNSET: Self = Self::starting(NOWHERE);

    pub const fn starting(start: u32) -> Self {
        Self { start, value: 0, saved: NOWHERE }
    }

    pub fn is_set(self) -> bool {
        self.start != NOWHERE
    }

    /// Of the match's slot.
    pub fn mark(self) -> MarkId {
        MarkId(self.value.wrapping_sub(1))
    }

    pub fn with_mark(self, mark: MarkId) -> Self {
        Self { value: mark.0 + 1, ..self }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Frame {
    /// A choice left open when `steps` steps were written.
    Choice {
        node: NodeId,
        pc: Pc,
        position: u32,
        steps: u64,
    },
    /// The choices to end a greedy loop over one character at each position from `first` to `last`.
    /// The first was left when `steps` steps were written, and each other one a step later.
    Choices {
        id: LoopId,
        first: u32,
        last: u32,
        steps: u64,
    },
    Undo {
        slot: SlotId,
        old: Slot,
    },
    /// The same, where a construct began that writes a step when it is unwound.
    Entered {
        node: NodeId,
        slot: SlotId,
        old: Slot,
    },
    /// The instruction at `pc` began an atomic part, which has not ended.
    Atomic {
        pc: Pc,
        position: u32,
        steps: u64,
    },
    /// The state of a memo's entry was entered, when the step log stood at `place`.
    Counting {
        entry: EntryId,
        place: u32,
        steps: u64,
    },
    /// The same where steps do not matter, with the count of repetitions that the entry leaves out.
    Trying {
        entry: EntryId,
        count: u32,
    },
    /// A call began; it is the newest in the list of calls.
    Called,
    Returned {
        call: CallId,
    },
    /// All the open choices of a scan, which stands at `position` and can move as far as `bound`.
    Scan {
        id: LoopId,
        position: u32,
        bound: u32,
    },
    /// A verb was passed, in the last of `steps` steps.
    Verb {
        trigger: Pc,
        position: u32,
        steps: u64,
    },
    /// A mark that a `(*SKIP:name)` looks for.
    Mark {
        mark: MarkId,
        position: u32,
    },
    /// An alternative or the contents of a lookaround began, and hold a `(*THEN)`.
    Barrier {
        node: NodeId,
    },
    /// The instruction at `pc` failed, and so many excuses for that have been `tried`.
    Forgivable {
        pc: Pc,
        position: u32,
        tried: u8,
    },
    /// The end of the string was moved from `old`.
    StringEnd {
        old: u32,
    },
}

index_type! {
    pub(super) struct CallId;
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Call {
    pub group: GroupId,
    pub position: u32,
    /// The memo's number for all that steers the match after the return, if it has one.
    pub context: Option<u32>,
    pub pc: Pc,
    pub caller: CallId,
    /// How many of its callers began at the same position.
    pub idle: u32,
    /// Where its saved slots start.
    pub saved: usize,
    pub stack_height: usize,
}

/// A call can be backtracked into after it has returned, so its record stays until the stack
/// unwinds past it.
#[derive(Debug, Default)]
pub(super) struct Calls {
    pub records: Vec<Call>,
    pub saved: Vec<Slot>,
    /// The innermost call that has not returned.
    pub current: CallId,
}

impl Calls {
    pub fn clear(&mut self) {
        self.records.clear();
        self.saved.clear();
        self.current = CallId::NONE;
    }

    #[inline]
    pub fn current(&self) -> Option<&Call> {
        self.records.get(self.current.index())
    }

    pub fn undo_call(&mut self) {
        if let Some(call) = self.records.pop() {
            self.saved.truncate(call.saved);
            self.current = call.caller;
        }
    }

    pub fn footprint(&self) -> Footprint {
        Footprint::default().and(&self.records).and(&self.saved)
    }
}

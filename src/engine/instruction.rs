//! The machine's instructions, and the indices that they hold.

use crate::hir::{Assertion, ClassId, GroupId, GroupList, MarkId, NodeId, ScannedGroups};
use crate::index::index_type;
use crate::syntax::ast::VerbKind;
use crate::unicode::{Casing, Newline};

index_type! {
    /// The address of an instruction.
    pub(super) struct Pc;
}
index_type! {
    /// The changing state of one group, loop, alternation or lookaround.
    pub(super) struct SlotId;
}
index_type! {
    pub(super) struct LoopId;
}
index_type! {
    pub(super) struct AtomicId;
}
index_type! {
    pub(super) struct ConditionalId;
}
index_type! {
    pub(super) struct RareId;
}

impl Pc {
    /// Where the machine goes after a failure.
    pub const UNWIND: Self = Self(0);
    /// Where it goes to try the next start position.
    pub const ATTEMPT: Self = Self(1);
    /// Where the pattern's own code starts.
    pub const START: Self = Self(2);
}

impl SlotId {
    /// It holds the start of the match, and its mark.
    pub const MATCH: Self = Self(0);
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Instruction {
    pub op: Op,
    /// The node whose steps it writes.
    pub node: NodeId,
}

/// One instruction. Each writes at most one step, so that the machine can stop after any step.
#[derive(Clone, Copy, Debug)]
pub(super) enum Op {
    Unwind,
    Attempt,
    Accept,
    Jump(Pc),
    Literal {
        c: u32,
        digest: u8,
    },
    /// A caseless literal is a class too, but fails for a literal's reason.
    Class {
        class: ClassId,
        is_literal: bool,
    },
    Assert(Assertion),
    Backreference(GroupList, Casing),
    BeginGroup,
    EndGroup,
    BeginCapture {
        slot: SlotId,
    },
    EndCapture {
        slot: SlotId,
    },
    BeginAlternatives {
        slot: SlotId,
    },
    /// Tries `alternative`, and leaves open the choice to go on at `otherwise`.
    Branch {
        alternative: NodeId,
        otherwise: Pc,
    },
    /// Alternative `index` matched. A [`Op::Jump`] past the others follows.
    EndAlternative {
        slot: SlotId,
        index: u32,
    },
    BeginLoop(LoopId),
    /// Starts a repetition, for a lazy loop that takes its open choice.
    Again(LoopId),
    /// Decides between another repetition and the end.
    Head(LoopId),
    EndLoop(LoopId),
    BeginAtomic(AtomicId),
    /// Drops the choices left open since the atomic part began.
    EndAtomic(AtomicId),
    /// Reports whether a lookaround's contents `matched`. A `fatal` result is a failure.
    EndLookaround {
        matched: bool,
        negated: bool,
        fatal: bool,
    },
    /// Moves back by `max` characters, leaving open the choice of fewer, down to `min`.
    StepBack {
        slot: SlotId,
        min: u16,
        max: u16,
    },
    /// Follows [`Op::StepBack`], and takes that choice.
    StepBackLess {
        slot: SlotId,
        min: u16,
    },
    /// Fails unless a lookbehind's branch ended where it stepped back from.
    Arrive {
        slot: SlotId,
    },
    Test(ConditionalId),
    /// Takes a branch of the conditional, as a lookaround has decided.
    Decide(ConditionalId, bool),
    Call(GroupId),
    /// Returns, if the innermost call is to this group.
    Return(GroupId),
    Rare(RareId),
}

/// An instruction that few patterns have. These run outside the machine's main loop, which
/// therefore stays small enough to keep its state in registers.
#[derive(Clone, Copy, Debug)]
pub(super) enum RareOp {
    NotCrLf,
    LineBreak(Newline),
    Grapheme,
    ResetMatchStart,
    /// Fails an attempt of a search unless this class holds the next character.
    RequireStart(ClassId),
    /// Moves back by a fixed distance that [`Op::StepBack`] cannot hold.
    StepBackFar {
        slot: SlotId,
        distance: u32,
    },
    /// Saves the position, for [`RareOp::CheckScriptRun`].
    BeginScriptRun {
        slot: SlotId,
    },
    CheckScriptRun {
        slot: SlotId,
    },
    /// Begins a lookaround that can be backtracked into, or a scan of a substring.
    BeginNonAtomic {
        slot: SlotId,
    },
    /// Moves to the start of a capture, and ends the string at its end.
    EnterSubstring(ScannedGroups),
    /// Puts the position and the string's end back.
    EndNonAtomic {
        slot: SlotId,
    },
    /// Passes a verb. If backtracking can trigger it, a [`RareOp::Trigger`] follows, and is skipped.
    Verb(VerbKind, MarkId),
    /// Starts to discard choices. `(*THEN)` stops at the barrier of the node `within`.
    Trigger {
        verb: VerbKind,
        mark: MarkId,
        within: NodeId,
    },
    /// Pops one frame, and takes no choice.
    Discard,
    /// Leaves a barrier for `(*THEN)` on the stack.
    Barrier,
    /// The next three end something for `(*ACCEPT)`. This one: the call, if it is to this group.
    AcceptCall(GroupId),
    AcceptNonAtomic {
        slot: SlotId,
    },
    AcceptMatch,
    /// Unsets the slots from `first` up to `end`: those of a loop's body.
    ClearCaptures {
        first: SlotId,
        end: SlotId,
    },
    /// Ends a loop's body, and fails if it consumed nothing though the minimum was met before.
    RejectEmpty(LoopId),
    /// Does what this instruction does, towards the start of the string.
    Backward(BackwardOp),
}

/// The instructions that depend on the direction, as they are where that is backwards.
#[derive(Clone, Copy, Debug)]
pub(super) enum BackwardOp {
    Literal(u32),
    Class { class: ClassId, is_literal: bool },
    Backreference(GroupList, Casing),
    EndCapture { slot: SlotId },
    EndAlternative { slot: SlotId, index: u32 },
    EndLoop(LoopId),
}

//! A pattern as the direct machine runs it. Nothing here writes steps, so neighbouring parts of
//! the pattern share instructions, and a group that only brackets has none.

use foldhash::HashMap;

use super::characters::{CharTest, Wide};
use super::starts::Starts;
use super::trie::Trie;
use crate::engine::instruction::{Pc, SlotId};
use crate::engine::thresholds::Thresholds;
use crate::footprint::Footprint;
use crate::hir::{Assertion, ClassId, GroupList};
use crate::index::index_type;
use crate::unicode::{Casing, DigestSet, Newline};

index_type! {
    pub(super) struct TestId;
}
index_type! {
    /// A set of the bytes that can come next. It holds none from inside a character.
    pub(super) struct SetId;
}

/// A slot is two numbers. Those of the groups come first, by group number.
///
/// | construct | first | second |
/// | --- | --- | --- |
/// | group | its start | its end, or [`NOWHERE`](crate::engine::text::NOWHERE) while it is unset |
/// | counted loop | the repetitions begun | where the last one began |
/// | atomic part | the stack's height at its start | the position there |
pub(super) type Slot = [u32; 2];

#[derive(Clone, Copy, Debug)]
// A plain tag is quicker to match on than one packed into a field.
#[repr(u8)]
pub(super) enum Op {
    Accept,
    Jump(Pc),
    Byte(u8),
    /// Up to eight bytes, of which `mask` leaves out the bits that only tell cases apart.
    Bytes {
        length: u8,
        value: u64,
        mask: u64,
    },
    Char(TestId),
    /// Moves back over a character, in a JavaScript lookbehind.
    CharBefore(TestId),
    /// A lookaround of one character.
    Peek {
        behind: bool,
        negated: bool,
        test: TestId,
    },
    /// `sides` has a bit for each case that passes: 2 for a word character before, plus 1 for one after.
    Boundary {
        sides: u8,
        needs_text: bool,
        test: TestId,
    },
    Assert(Assertion),
    LineBreak(Newline),
    Run(Run),
    LazyRun(LazyRun),
    /// Goes on at the first target, and leaves the second open. Each is taken only if the next byte
    /// is in its set.
    Fork {
        targets: [Pc; 2],
        sets: [SetId; 2],
    },
    Switch(u32),
    Words(u32),
    /// Starts a group that every match passes exactly once, so that it needs no undoing.
    Start(SlotId),
    /// Starts any other group. `rank` is its place in reports.
    Open {
        slot: SlotId,
        rank: u32,
    },
    Close(SlotId),
    ClearCaptures {
        first: SlotId,
        end: SlotId,
    },
    Backreference(GroupList, Casing),
    /// The four instructions of a [`Counted`] loop, in their order.
    BeginCount(u32),
    Again(u32),
    RejectEmpty(u32),
    Head(u32),
    BeginAtomic(SlotId),
    /// Drops the choices since then, and with them the undo records unless it `captures`.
    EndAtomic {
        captures: bool,
        is_lookaround: bool,
        slot: SlotId,
    },
    /// Leaves open the choice to go on `after` a negative lookaround.
    BeginNegative {
        slot: SlotId,
        after: Pc,
    },
    /// Its contents matched, so it fails.
    EndNegative(SlotId),
    /// Moves back by `max` characters, and leaves open the choice of fewer, down to `min`.
    StepBack {
        min: u32,
        max: u32,
    },
    /// Fails unless this is where the lookbehind with this slot began.
    Arrive(SlotId),
}

/// A greedy or possessive loop over one character, with what stands next to it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Run {
    pub test: TestId,
    pub min: u32,
    pub max: u32,
    /// The most bytes that it takes in one go, which is at most `max`.
    pub chunk: u16,
    /// What can follow, or [`SetId::NONE`] if it never gives a character back.
    pub follow: SetId,
    /// An [`Op::Start`] before it and an [`Op::Close`] after it, or [`SlotId::NONE`].
    pub starts: SlotId,
    pub closes: SlotId,
    /// An [`Op::Byte`] after those, or [`END`](crate::unicode::END).
    pub then: u8,
    /// It begins every match, so an attempt from inside its run could only try the same ends again.
    pub leads: bool,
}

/// A lazy loop over one character, whose minimum is met.
#[derive(Clone, Copy, Debug)]
pub(super) struct LazyRun {
    pub test: TestId,
    /// Some of the characters of `test` that are not in `follow`.
    pub skip: TestId,
    pub max: u32,
    pub follow: SetId,
    pub leads: bool,
}

/// A loop that needs a count, or may repeat without consuming. The limits are those of its
/// [`Loop`](crate::engine::program::Loop).
#[derive(Clone, Copy, Debug)]
pub(super) struct Counted {
    pub slot: SlotId,
    pub min: u32,
    pub max: u32,
    pub empty_ends_from: u32,
    pub lazy: bool,
    pub again: Pc,
    pub head: Pc,
    pub body_set: SetId,
    pub follow: SetId,
}

/// Picks among alternatives by the next two bytes.
#[derive(Debug)]
pub(super) struct Switch {
    /// For each of the two, by its value: a bit for each target that allows it.
    pub masks: [[u32; 256]; 2],
    pub targets: [Pc; Self::WIDTH],
}

impl Switch {
    pub const WIDTH: usize = 32;
}

#[derive(Debug, Default)]
pub(super) struct Plan {
    pub thresholds: Thresholds,
    /// It starts at [`Pc::START`].
    pub code: Vec<Op>,
    pub tests: Vec<CharTest>,
    pub sets: Vec<DigestSet>,
    pub counted: Vec<Counted>,
    pub switches: Vec<Switch>,
    pub tries: Vec<Trie>,
    pub starts: Starts,
    pub slot_count: u32,
    /// By group: its place in reports.
    pub ranks: Vec<u32>,
    /// A bit for each rank whose group has an [`Op::Start`], and whether any has none.
    pub certain: Vec<u64>,
    pub has_optional_groups: bool,
    /// As in [`SearchRules`](crate::hir::SearchRules).
    pub sticky: bool,
    pub steps_over_empty: bool,
    pub splits_pairs: bool,
    /// The next two serve only while compiling.
    pub known_tests: HashMap<(u128, Wide), TestId>,
    pub cached_classes: Vec<ClassId>,
}

impl Plan {
    pub fn footprint(&self) -> Footprint {
        let tries =
            self.tries.iter().map(Trie::footprint).fold(Footprint::default(), Footprint::plus);
        let tables = tries.and(&self.tries).and(&self.code).and(&self.tests).and(&self.sets);
        let tables = tables.and(&self.counted).and(&self.switches).and(&self.ranks);
        tables.and(&self.certain).and_map(&self.known_tests)
    }
}

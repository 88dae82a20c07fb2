//! All that steers the backtracker, but for the string. Each configuration becomes one state.

use super::ledger::Set;
use crate::hir::NodeId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Point {
    /// An attempt here, and then the later ones.
    Search,
    Attempt,
    Enter(NodeId),
    Exit(NodeId),
    /// This alternative, and then those after it.
    Branch(NodeId),
    /// A loop decides whether to repeat, after this many repetitions.
    Head(NodeId, u32),
    /// A backreference has matched this many letters.
    Reference(NodeId, u32),
}

/// What an attempt has consumed, where that decides what follows its match.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Progress {
    Consumed,
    Empty,
    /// Nothing, and an empty match was found here before.
    MustAdvance,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Config {
    pub point: Point,
    pub stack: StackId,
    /// How many of the innermost repetitions that mind being empty began at this position.
    pub empty_repetitions: u32,
    pub progress: Progress,
    /// It stands where its search started, as `\G` asks. `None` if that is not kept track of.
    pub at_search_start: Option<bool>,
    /// An index into the texts that [`References`](super::references::References) holds.
    pub captured: u32,
}

impl Config {
    pub fn new(point: Point) -> Self {
        Self {
            point,
            stack: StackId::EMPTY,
            empty_repetitions: 0,
            progress: Progress::Consumed,
            at_search_start: None,
            captured: 0,
        }
    }

    pub fn at(self, point: Point) -> Self {
        Self { point, ..self }
    }

    /// At `point`, one character on.
    pub fn consuming(self, point: Point) -> Self {
        let at_search_start = self.at_search_start.and(Some(false));
        Self { point, empty_repetitions: 0, progress: Progress::Consumed, at_search_start, ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Frame {
    /// A repetition under way, with the number before it.
    Repetition(u32),
    /// A subroutine call under way.
    Call(NodeId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct StackId(u32);

impl StackId {
    const EMPTY: Self = Self(u32::MAX);
}

/// Equal stacks have one id.
#[derive(Default)]
pub(super) struct Stacks(Set<(StackId, Frame)>);

impl Stacks {
    pub fn push(&mut self, below: StackId, frame: Frame) -> StackId {
        StackId(self.0.insert_full((below, frame)).0 as u32)
    }

    /// What is left without the top frame, and that frame.
    pub fn pop(&self, stack: StackId) -> Option<(StackId, Frame)> {
        self.0.get_index(stack.0 as usize).copied()
    }
}

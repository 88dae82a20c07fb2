//! The states of an ordered automaton.

use smallvec::{SmallVec, smallvec};

use super::letters::Letters;
use crate::hir::{GroupId, NodeId};
use crate::index::index_type;

index_type! {
    pub(in crate::analysis) struct StateId;
}

impl StateId {
    pub(in crate::analysis) const FAIL: Self = Self(0);
}

#[derive(Clone, Debug)]
pub(in crate::analysis) enum State {
    Fail,
    /// The pattern or a lookaround has matched. The search for the next match starts at `then`.
    Accept {
        then: StateId,
    },
    /// Consumes one of `letters`. The search's own step to its next start has no `node`.
    Char {
        letters: Letters,
        node: NodeId,
        next: StateId,
    },
    Goto(StateId),
    /// The second is tried if the first fails.
    Split(StateId, StateId),
    If {
        test: Test,
        yes: StateId,
        no: StateId,
    },
    BeginAtomic(StateId),
    /// Drops the choices that were left open since its `BeginAtomic`.
    EndAtomic(StateId),
    Mark(Mark, StateId),
}

#[derive(Clone, Copy, Debug)]
pub(in crate::analysis) enum Test {
    /// Whether a run from this state is accepted.
    Ahead(StateId),
    /// Whether this one of [`Nfa::lookbehinds`] matches up to the position.
    Behind(usize),
    /// It may go either way.
    Unknown,
}

/// What a path passes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::analysis) enum Mark {
    /// Group 0 is the match.
    Open(GroupId),
    Close(GroupId),
    /// A repetition unsets this group, and may not set it again.
    Clear(GroupId),
    /// An alternative, or what a quantifier repeats.
    Part(NodeId),
}

/// Which marks an automaton has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::analysis) enum Marks {
    None,
    Captures,
    Parts,
}

impl State {
    /// The states that it leads to at the same position.
    pub(super) fn epsilon_targets(&self) -> SmallVec<[StateId; 3]> {
        match *self {
            Self::Fail | Self::Char { .. } => smallvec![],
            Self::Accept { then: next }
            | Self::Goto(next)
            | Self::BeginAtomic(next)
            | Self::EndAtomic(next)
            | Self::Mark(_, next) => smallvec![next],
            Self::If { test: Test::Ahead(body), yes, no } => smallvec![body, yes, no],
            Self::Split(first, second)
            | Self::If { test: Test::Behind(_) | Test::Unknown, yes: first, no: second } => {
                smallvec![first, second]
            }
        }
    }

    /// All the states that it leads to.
    pub(super) fn targets_mut(&mut self) -> SmallVec<[&mut StateId; 3]> {
        match self {
            Self::Fail => smallvec![],
            Self::Accept { then: next }
            | Self::Char { next, .. }
            | Self::Goto(next)
            | Self::BeginAtomic(next)
            | Self::EndAtomic(next)
            | Self::Mark(_, next) => smallvec![next],
            Self::If { test: Test::Ahead(body), yes, no } => smallvec![body, yes, no],
            Self::Split(first, second)
            | Self::If { test: Test::Behind(_) | Test::Unknown, yes: first, no: second } => {
                smallvec![first, second]
            }
        }
    }
}

/// The states of one or more patterns, which may still look behind.
pub(in crate::analysis) struct Nfa {
    pub(super) states: Vec<State>,
    /// For each state, the most steps that the matcher writes for a visit.
    pub(super) steps: Vec<u32>,
    /// Where each pattern starts.
    pub(super) entries: Vec<StateId>,
    pub(super) lookbehinds: Vec<Lookbehind>,
    pub(super) gap: Option<&'static str>,
}

/// The contents of a lookbehind, as states that read forwards.
pub(super) struct Lookbehind {
    pub start: StateId,
    /// A lookbehind has a greater one than any that holds it.
    pub node: NodeId,
    /// It may fail where its states accept.
    pub is_approximate: bool,
}

impl Default for Nfa {
    fn default() -> Self {
        let (states, steps) = (vec![State::Fail], vec![0]);
        Self { states, steps, entries: Vec::new(), lookbehinds: Vec::new(), gap: None }
    }
}

impl Nfa {
    pub(super) fn push(&mut self, state: State) -> StateId {
        self.states.push(state);
        self.steps.push(0);
        StateId(self.states.len() as u32 - 1)
    }
}

/// States that never look behind. Each comes after those that it leads to at the same position.
pub(in crate::analysis) struct Automaton {
    pub states: Vec<State>,
    /// For each state, the most steps that the matcher writes for a visit.
    pub steps: Vec<u32>,
    /// For each text that may precede the start, where each pattern starts. The empty text is first.
    pub entries: Vec<Vec<StateId>>,
    /// A construct whose runs are not all among the automaton's, so that it proves nothing.
    pub gap: Option<&'static str>,
}

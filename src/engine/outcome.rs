//! What a search finds out about a string.

use std::fmt;

use super::program::Program;
use super::text::Decoder;
use crate::footprint::Footprint;
use crate::hir::{MarkId, NodeId};
use crate::reserve::{Exhausted, reserve_ahead};
use crate::syntax::Span;

/// The greatest count that every JSON reader holds exactly. Greater ones are cut down to it.
pub(crate) const MAX_EXACT_COUNT: u64 = (1 << 53) - 1;

/// Keeping a capture is quick, but each one is written out later.
pub(super) const WORK_PER_CAPTURE: usize = 8;

/// Whether a string matches.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Verdict {
    /// It matches.
    Match,
    /// It does not.
    #[default]
    NoMatch,
    /// The matcher reached a limit before it knew.
    Undecided(Limit),
}

/// What can leave a string undecided.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// [`Options::max_work`](crate::Options::max_work)
    Work,
    /// [`Options::max_memory`](crate::Options::max_memory)
    Memory,
    /// A group keeps calling itself without consuming a character.
    EndlessRecursion,
}

impl fmt::Display for Limit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Work => "the matcher used up its budget of work",
            Self::Memory => "the matcher used up its budget of memory",
            Self::EndlessRecursion => {
                "the pattern calls itself endlessly without consuming a character"
            }
        })
    }
}

/// A place where matching failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Failure {
    /// The position in the string.
    pub position: u32,
    /// The part of the pattern. It is the empty span at the pattern's end if the pattern was
    /// through before the string.
    pub regex_span: Span,
    /// The index of the failure's step, or of the next step if it has none of its own.
    pub step: u64,
}

/// What one group captured. Group 0 is the whole match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Capture {
    pub group: u32,
    pub span: Span,
}

/// The matches found so far.
#[derive(Debug, Default)]
pub(crate) struct Matches {
    /// For each match: group 0, then the groups that are set, in the order of their report.
    pub captures: Vec<Capture>,
    /// The mark of each, if the pattern has marks.
    pub(super) marks: Vec<MarkId>,
    pub count: usize,
    /// There are more than were kept.
    pub truncated: bool,
}

impl Matches {
    /// The captures of each match, from the one whose group 0 is at `offset` in `captures`.
    pub(crate) fn from(&self, offset: usize) -> impl Iterator<Item = &[Capture]> {
        self.captures[offset..].chunk_by(|_, next| next.group != 0)
    }

    /// Where the last match stands.
    pub(super) fn last(&self) -> Option<Span> {
        self.captures.iter().rfind(|capture| capture.group == 0).map(|whole| whole.span)
    }

    /// The mark of the match with this index, or [`MarkId::NONE`].
    pub(crate) fn mark(&self, index: usize) -> MarkId {
        self.marks.get(index).copied().unwrap_or(MarkId::NONE)
    }

    pub(super) fn clear(&mut self) {
        self.captures.clear();
        self.marks.clear();
        (self.count, self.truncated) = (0, false);
    }

    pub(super) fn reserve(&mut self) -> Result<(), Exhausted> {
        reserve_ahead(&mut self.captures)?;
        reserve_ahead(&mut self.marks)
    }

    pub(super) fn footprint(&self) -> Footprint {
        Footprint::default().and(&self.captures).and(&self.marks)
    }
}

/// The matcher's state right after the first step of a window.
#[derive(Debug, Default)]
pub(crate) struct Window {
    /// The node that took the step.
    pub node: NodeId,
    /// From the start of the match under way to the position.
    pub so_far: Span,
    pub captures: Vec<Capture>,
    /// The number and the start of each capturing group that is open.
    pub open_groups: Vec<(u32, u32)>,
}

impl Window {
    /// From indices in the text to the positions that results give.
    pub(super) fn move_positions(&mut self, decoder: &Decoder) {
        self.so_far = decoder.span(self.so_far);
        self.captures.iter_mut().for_each(|capture| capture.span = decoder.span(capture.span));
        self.open_groups.iter_mut().for_each(|(_, start)| *start = decoder.position(*start));
    }

    pub(super) fn footprint(&self) -> Footprint {
        Footprint::default().and(&self.captures).and(&self.open_groups)
    }
}

/// The counts that describe a full trace.
pub(crate) struct Profile<'s> {
    pub steps: u64,
    pub furthest: Option<Failure>,
    pub exact: bool,
    pub(super) program: &'s Program,
    /// By node.
    pub node_steps: &'s [u64],
}

impl Profile<'_> {
    /// The span and the steps of each node that takes any, the pattern as a whole aside.
    pub(crate) fn nodes(&self) -> impl Iterator<Item = (Span, u64)> {
        let counted = self.program.hir.nodes.iter().zip(self.node_steps).skip(1);
        counted
            .filter(|(_, steps)| **steps > 0)
            .map(|(node, steps)| (node.span, MAX_EXACT_COUNT.min(*steps)))
    }
}

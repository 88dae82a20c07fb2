//! The state of a run that may forgive a few failures, to find a string's nearest match.
//!
//! The best run matches the most characters, and then has its first failure latest. So the
//! machine goes on after each success.

use smallvec::SmallVec;

use super::instruction::Pc;
use super::text::Decoder;
use crate::hir::NodeId;
use crate::syntax::Span;

/// The most runs that are kept when they tie. Each blames another node.
const MAX_TIES: usize = 7;

/// A failure, and how the run went on past it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Forgiven {
    /// [`NodeId::ROOT`] if the pattern was through before the string.
    pub node: NodeId,
    pub position: u32,
    pub excuse: Excuse,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Excuse {
    Wrong,
    Missing,
    Extra,
    /// An assertion or a lookaround is taken to hold.
    Waived,
    /// A backreference is taken to match `length` characters.
    Repeated {
        captured: Option<Span>,
        length: u32,
    },
}

/// The assertions and lookarounds that a run may take to hold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Waivers {
    #[default]
    None,
    /// All but those like `^`, with which one failure would pass over any amount of text.
    AllButStarts,
    All,
}

/// The failures that one run forgave, in order.
pub(crate) type NearMatch = SmallVec<[Forgiven; 3]>;

/// How good the way to a state is. Less is better.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    /// The characters so far that matched nothing, those before the attempt included.
    lost: u32,
    /// From the first failure to the string's end.
    earliness: u32,
    /// It falls with each tie that is found, so that another may explore the same states.
    room_for_ties: u32,
}

#[derive(Clone, Copy, Debug)]
struct Link {
    forgiven: Forgiven,
    /// The place of its frame on the stack.
    place: usize,
    rank: Rank,
}

#[derive(Debug, Default)]
pub(crate) struct Forgiveness {
    /// The most failures that a run may have.
    pub(super) allowed: usize,
    pub(super) waivers: Waivers,
    length: u32,
    /// The failures of the run under way.
    path: Vec<Link>,
    /// The best runs so far, with the characters that they match.
    pub runs: Vec<NearMatch>,
    pub matched: u32,
    /// By node: how far into the pattern it stands.
    depths: Vec<u32>,
    /// Of the failures of the plain trace, the one deepest in the pattern, with what ranks it.
    deepest: Option<((u32, u32), Forgiven)>,
    /// The place and the instruction of the frame of the last outermost lookaround.
    pub(super) lookaround: Option<(usize, Pc)>,
    /// The states on the stack below this height led to a success, or might have on a better way.
    promising_below: usize,
}

impl Forgiveness {
    /// `depths` ranks the nodes, for [`Self::deepest_failure`].
    pub(crate) fn new(waivers: Waivers, depths: Vec<u32>) -> Self {
        Self { waivers, depths, ..Self::default() }
    }

    pub(super) fn begin_round(&mut self, allowed: usize, length: u32) {
        (self.allowed, self.length, self.lookaround, self.promising_below) =
            (allowed, length, None, 0);
        self.path.clear();
    }

    /// Turns the indices of the text into the positions that results give, once the search is over.
    pub(super) fn move_positions(&mut self, decoder: &Decoder) {
        for failure in
            self.runs.iter_mut().flatten().chain(self.deepest.as_mut().map(|(_, failure)| failure))
        {
            let index = failure.position;
            failure.position = decoder.position(index);
            if let Excuse::Repeated { captured, length } = &mut failure.excuse {
                *captured = captured.map(|span| decoder.span(span));
                *length = decoder.position(index + *length) - failure.position;
            }
        }
    }

    /// Outside lookarounds. Of equals, the one furthest from the start of its attempt.
    pub(crate) fn deepest_failure(&self) -> Option<Forgiven> {
        self.deepest.map(|(_, failure)| failure)
    }

    #[inline]
    pub(super) fn left(&self) -> usize {
        self.allowed - self.path.len()
    }

    #[inline]
    pub(super) fn is_exact(&self) -> bool {
        self.path.is_empty()
    }

    /// Whether a failure was forgiven since the stack had this height.
    #[inline]
    pub(super) fn has_forgiven_above(&self, height: usize) -> bool {
        self.path.last().is_some_and(|link| link.place >= height)
    }

    #[inline]
    pub(super) fn note_failure(&mut self, node: NodeId, position: u32, attempt: u32) {
        let reach = (self.depths[node], position.saturating_sub(attempt));
        if self.deepest.is_none_or(|(deepest, _)| reach > deepest) {
            self.deepest = Some((reach, Forgiven { node, position, excuse: Excuse::Waived }));
        }
    }

    #[inline]
    fn rank(&self, attempt: u32) -> Rank {
        self.path.last().map_or(Rank { lost: attempt, ..Rank::default() }, |link| link.rank)
    }

    /// The rank as a number from 1 that the memo can hold. On a long text, near ranks share one.
    #[inline]
    pub(super) fn packed_rank(&self, attempt: u32) -> u32 {
        let Rank { lost, earliness, room_for_ties } = self.rank(attempt);
        let width = u32::BITS - self.length.leading_zeros();
        let packed =
            (u128::from(lost) << width | u128::from(earliness)) << 3 | u128::from(room_for_ties);
        (packed >> (2 * width + 3).saturating_sub(30)) as u32 + 1
    }

    /// Goes on past a failure, whose frame is at `place`, and passes over `lost` characters.
    #[inline]
    pub(super) fn forgive(&mut self, forgiven: Forgiven, lost: u32, place: usize, attempt: u32) {
        let mut rank = self.rank(attempt);
        rank.lost += lost;
        if self.is_exact() {
            rank.earliness = self.length - forgiven.position;
            rank.room_for_ties = (MAX_TIES - self.runs.len()) as u32;
        }
        self.path.push(Link { forgiven, place, rank });
    }

    #[inline]
    pub(super) fn retract(&mut self) {
        self.path.pop();
    }

    /// Whether the run under way would be kept if it ended at `end`.
    #[inline]
    pub(super) fn would_be_kept(&self, end: u32) -> bool {
        let (Some(first), Some(last), Some(best)) =
            (self.path.first(), self.path.last(), self.runs.first())
        else {
            return true;
        };
        let score = (end.saturating_sub(last.rank.lost), first.forgiven.position);
        let is_new = || {
            self.runs.len() < MAX_TIES
                && self.runs.iter().all(|run| run[0].node != first.forgiven.node)
        };
        score > (self.matched, best[0].position)
            || score == (self.matched, best[0].position) && is_new()
    }

    /// The run under way has succeeded at `end`.
    pub(super) fn succeed(&mut self, end: u32) {
        let (Some(first), Some(last)) = (self.path.first(), self.path.last()) else {
            return;
        };
        if self.would_be_kept(end) {
            let score = (end.saturating_sub(last.rank.lost), first.forgiven.position);
            self.runs.retain(|run| (self.matched, run[0].position) == score);
            self.runs.push(self.path.iter().map(|link| link.forgiven).collect());
            self.matched = score.0;
        }
    }

    /// The states now on a stack of this height did not simply fail.
    #[inline]
    pub(super) fn mark_promising(&mut self, height: usize) {
        self.promising_below = height;
    }

    /// A state is entered at this place on the stack.
    #[inline]
    pub(super) fn enter_state(&mut self, place: usize) {
        self.promising_below = self.promising_below.min(place);
    }

    #[inline]
    pub(super) fn is_promising(&self, place: usize) -> bool {
        place < self.promising_below
    }
}

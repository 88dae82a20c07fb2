//! The places where two ways through a pattern meet.

use crate::engine::{Event, Inspector};
use crate::hir::{Hir, Kind, NodeId};
use crate::syntax::Span;

const MAX_MEETINGS: usize = 20_000;

/// The node whose choice opened a way, or the root for a new attempt, and the node at which it met another.
pub(super) type Pair = (NodeId, NodeId);

#[derive(Default)]
struct Record {
    /// The oldest choice that was taken since the last meeting: the step that it keeps, and its node.
    divergence: Option<(u64, NodeId)>,
    /// With the position in the string.
    found: Vec<(Pair, u32)>,
}

impl Record {
    fn choose(&mut self, kept: u64, node: NodeId) {
        if node == NodeId::ROOT || self.divergence.is_none_or(|(oldest, _)| kept < oldest) {
            self.divergence = Some((kept, node));
        }
    }

    fn meet(&mut self, node: NodeId, position: u32) {
        if let Some((_, opened)) = self.divergence.take()
            && self.found.len() < MAX_MEETINGS
        {
            self.found.push(((opened, node), position));
        }
    }
}

pub(super) struct Meetings<'h> {
    hir: &'h Hir,
    in_one_state: Record,
    busiest_loop: Option<NodeId>,
    /// The stretch of text that the busiest loop has last been over, without a gap.
    covered: Option<Span>,
    in_busiest_loop: Record,
}

impl<'h> Meetings<'h> {
    pub fn new(hir: &'h Hir, busiest_loop: Option<NodeId>) -> Self {
        let (in_one_state, in_busiest_loop) = Default::default();
        Self { hir, in_one_state, busiest_loop, covered: None, in_busiest_loop }
    }

    /// Whether the meetings may lie on only a part of the text that is gone over.
    pub fn is_partial(&self) -> bool {
        !(1..MAX_MEETINGS).contains(&self.in_one_state.found.len())
    }

    pub fn into_found(self) -> Vec<(Pair, u32)> {
        let has_met = !self.in_one_state.found.is_empty();
        if has_met { self.in_one_state.found } else { self.in_busiest_loop.found }
    }

    fn follow_busiest_loop(&mut self, node: NodeId, event: Event) {
        let position = event.position();
        let mut covered = self.covered.unwrap_or(Span::new(position, position));
        if let Event::Began(_) = event {
            if self.covered.is_some() && (covered.start..covered.end).contains(&position) {
                self.in_busiest_loop.meet(node, position);
            } else if position > covered.end {
                covered.start = position;
            }
        }
        self.covered = Some(Span::new(covered.start.min(position), covered.end.max(position)));
    }
}

impl Inspector for Meetings<'_> {
    fn step(&mut self, _step: u64, node: NodeId, event: Event) {
        let kept = if let Event::Backtracked(_, kept) = event { Some(kept) } else { None };
        let is_lookaround = || matches!(self.hir.nodes[node].kind, Kind::Lookaround { .. });
        if node == NodeId::ROOT || kept.is_some() && !is_lookaround() {
            self.in_one_state.choose(kept.unwrap_or(0), node);
            self.in_busiest_loop.choose(kept.unwrap_or(0), node);
        }
        if Some(node) == self.busiest_loop {
            self.follow_busiest_loop(node, event);
        }
    }

    fn revisit(&mut self, node: NodeId, position: u32) {
        self.in_one_state.meet(node, position);
    }

    fn has_seen_enough(&self) -> bool {
        let met = self.in_one_state.found.len();
        met >= MAX_MEETINGS || met == 0 && self.in_busiest_loop.found.len() >= MAX_MEETINGS
    }
}

//! The parts of a pattern that an attack goes round.

use super::ambiguity::Attack;
use super::order::Order;
use crate::analysis::automaton::Set;
use crate::hir::{Hir, Kind, NodeId, UNBOUNDED};

#[derive(Clone, Debug, Default)]
pub(in crate::analysis) struct Culprits {
    /// The quantifiers that compete, sorted. A cycle that has none gives what consumes its text.
    pub nodes: Vec<NodeId>,
    /// The search competes too, by starting again at each position.
    pub includes_search: bool,
}

impl Culprits {
    pub(super) fn new(hir: &Hir, attack: &Attack) -> Self {
        let loops_around = |node: NodeId| {
            let ancestors = std::iter::successors(Some(node), |&id| {
                Some(hir.nodes[id].parent).filter(|&parent| parent != NodeId::NONE)
            });
            ancestors.filter(|&id| matches!(hir.nodes[id].kind, Kind::Repeat(all) if all.max > 1))
        };
        let is_unbounded =
            |&id: &NodeId| matches!(hir.nodes[id].kind, Kind::Repeat(all) if all.max == UNBOUNDED);
        let (mut nodes, mut outside_loops, mut includes_search) = (Set::default(), None, false);
        for cycle in &attack.cycles {
            let (Some(&first), Some(&last)) = (cycle.iter().min(), cycle.iter().max()) else {
                continue;
            };
            if last == NodeId::NONE {
                includes_search = true;
            } else if attack.order == Order::EXPONENTIAL {
                // The two paths may part at any loop around what they consume.
                let consumers: Set<_> = cycle.iter().copied().collect();
                nodes.extend(consumers.into_iter().take(16).flat_map(loops_around));
            } else {
                let around_all = || loops_around(first).filter(|&id| hir.encloses(id, last));
                nodes.extend(around_all().find(is_unbounded).or_else(|| around_all().next()));
            }
            outside_loops = outside_loops.or((first != NodeId::NONE).then_some(first));
        }
        let mut nodes: Vec<_> = nodes.into_iter().collect();
        if nodes.is_empty() {
            nodes.extend(outside_loops);
        }
        nodes.sort_unstable();
        Self { nodes, includes_search }
    }

    /// Whether any is a counted repeat with a maximum.
    pub(super) fn has_maximum(&self, hir: &Hir) -> bool {
        let mut kinds = self.nodes.iter().map(|&id| hir.nodes[id].kind);
        kinds.any(|kind| matches!(kind, Kind::Repeat(repeat) if repeat.max != UNBOUNDED))
    }
}

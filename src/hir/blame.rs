//! Which part of a lookbehind gives it a length that is refused.

use bumpalo::Bump;

use super::node::Kind;
use super::tree::{Hir, Node};
use crate::syntax::{self, Source, Span};

/// The part to blame, if the pattern is refused for the length of a lookbehind.
pub(crate) fn blame(source: Source<'_>) -> Option<Span> {
    let (arena, mut hir) = (Bump::new(), Hir::default());
    let error = hir.lower(&syntax::parse(source, &arena).ok()?, &arena).err()?;
    hir.blame_lookbehind(error.span().start)
}

impl Hir {
    fn blame_lookbehind(&self, position: u32) -> Option<Span> {
        let is_refused = |node: &Node| {
            node.span.start == position
                && matches!(node.kind, Kind::Lookaround { behind: true, .. })
        };
        let lookbehind = self.ids().find(|&id| is_refused(&self.nodes[id]))?;
        let (mut parts, mut id) = (Vec::new(), lookbehind.next());
        while id < self.nodes[lookbehind].end {
            let node = &self.nodes[id];
            parts.extend(suspicion(node).map(|suspicion| (suspicion, node.span)));
            id = if matches!(node.kind, Kind::Lookaround { .. }) { node.end } else { id.next() };
        }
        let first_worst = parts.into_iter().rev().max_by_key(|&(suspicion, _)| suspicion);
        Some(first_worst.map_or(self.nodes[lookbehind].span, |(_, span)| span))
    }
}

/// How surely the node is at fault, if its own length varies.
fn suspicion(node: &Node) -> Option<u8> {
    let varies = node.facts.width.min != node.facts.width.max;
    if let Kind::Repeat(repeat) = node.kind {
        return if repeat.is_open_ended {
            Some(4)
        } else {
            (repeat.min != repeat.max).then_some(3)
        };
    }
    let is_choice =
        matches!(node.kind, Kind::Alternatives | Kind::Conditional | Kind::LineBreak(_));
    let is_reference = matches!(node.kind, Kind::Backreference(..) | Kind::Call(_));
    [(node.kind == Kind::Grapheme, 4), (is_reference, 2), (is_choice && varies, 1)]
        .into_iter()
        .find_map(|(holds, suspicion)| holds.then_some(suspicion))
}

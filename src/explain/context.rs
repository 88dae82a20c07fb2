//! What sentences about a match refer to.

use super::quoting::{character, code, escape, part, quoted};
use crate::hir::{GroupId, Hir, NodeId};
use crate::syntax::Span;
use crate::unicode::IndexedText;

/// A pattern with its meaning, and a string.
#[derive(Clone, Copy)]
pub(crate) struct Context<'s> {
    pub hir: &'s Hir,
    pub pattern: &'s IndexedText,
    pub string: &'s IndexedText,
}

impl Context<'_> {
    /// The node as it is written.
    pub(super) fn source(&self, node: NodeId) -> String {
        code(part(self.pattern, self.hir.nodes[node].span))
    }

    pub(super) fn text(&self, span: Span) -> String {
        let half = self.half_at(span.start).filter(|_| span.end == span.start + 1);
        half.unwrap_or_else(|| quoted(part(self.string, span)))
    }

    pub(super) fn found(&self, position: u32) -> String {
        self.half_at(position).unwrap_or_else(|| character(self.string.get(position)))
    }

    pub(super) fn found_before(&self, position: u32) -> String {
        position.checked_sub(1).map_or("the start of the string".into(), |at| self.found(at))
    }

    /// A pattern that reads UTF-16 units sees only one half of a character past U+FFFF.
    fn half_at(&self, position: u32) -> Option<String> {
        let c = self.string.get(position).filter(|&c| self.hir.rules.characters.width(c) == 2)?;
        let start = |position| self.string.bytes(position..position).start;
        let which = if start(position) == start(position + 1) { "first" } else { "second" };
        Some(format!("the {which} half of {}", character(Some(c))))
    }

    pub(super) fn group(&self, group: GroupId) -> String {
        match self.hir.groups.name(group) {
            Some(name) => format!("group {} ({})", group.0, escape(name)),
            None if group == GroupId::WHOLE => "the whole pattern".into(),
            None => format!("group {}", group.0),
        }
    }
}

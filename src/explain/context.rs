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
        quoted(part(self.string, span))
    }

    pub(super) fn found(&self, position: u32) -> String {
        character(self.string.get(position))
    }

    pub(super) fn group(&self, group: GroupId) -> String {
        match self.hir.groups.name(group) {
            Some(name) => format!("group {} ({})", group.0, escape(name)),
            None if group == GroupId::WHOLE => "the whole pattern".into(),
            None => format!("group {}", group.0),
        }
    }
}

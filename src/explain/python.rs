//! The lines that Python's own rules change.

use bumpalo::Bump;

use super::{classes, phrases};
use crate::syntax::ast::{Anchor, Condition, Kind, Mode, Node};
use crate::syntax::{Groups, Span, Tree, walk};

/// What must be known of a whole Python pattern to word one of its nodes.
pub(super) struct Wording {
    /// From group 1 on.
    group_spans: Vec<Span>,
    start_class: Option<Span>,
}

impl Wording {
    pub(super) fn new<'a>(tree: &Tree<'a>, arena: &'a Bump) -> Self {
        let nodes = walk(tree.root, arena).filter(|visit| visit.entering).map(|visit| visit.node);
        let groups = nodes.filter(
            |node| matches!(node.kind, Kind::Group(group) if group.kind.number().is_some()),
        );
        Self {
            group_spans: groups.map(|group| group.span).collect(),
            start_class: tree.start_class(arena).map(|class| class.span),
        }
    }

    /// The words for `node`, if the general ones would be untrue or leave something out.
    pub(super) fn of(&self, node: &Node<'_>) -> Option<String> {
        const AS_START: &str = "; a search also needs it to match without this group's a or u flag";
        let is_start = self.start_class == Some(node.span);
        if let Kind::Class(class) = node.kind
            && is_start
        {
            Some(phrases::class(class, node.flags) + AS_START)
        } else if let Kind::NamedClass(class) = node.kind
            && is_start
        {
            Some(classes::named(class) + AS_START)
        } else if let Kind::Anchor(anchor @ Anchor::NotWordBoundary) = node.kind {
            Some(phrases::anchor(anchor, node.flags) + ", unless the string is empty")
        } else if let Kind::Repeat(repeat) = node.kind
            && repeat.mode == Mode::Possessive
            && repeat.min > 1
            && repeat.inner.child(0).is_some()
        {
            Some(phrases::repeat(repeat) + "; each repetition keeps the first way that it matches")
        } else {
            None
        }
    }

    /// What to add to the words for a condition that stands at `span`.
    pub(super) fn proviso(
        &self,
        condition: Condition<'_>,
        span: Span,
        groups: &Groups<'_>,
    ) -> &'static str {
        if let Condition::Captured(target) = condition
            && let Some(number) = groups.resolve(target)
            && let group = self.group_spans[number as usize - 1]
            && (group.start..group.end).contains(&span.start)
        {
            ", and that capture reaches to where the group began this time"
        } else {
            ""
        }
    }
}

//! The tables that hold a pattern's meaning, and the ways through them.

use std::ops::Range;

use super::class::{ClassId, Classes};
use super::facts::{Facts, Features};
use super::groups::Groups;
use super::node::{Kind, MarkId, NodeId};
use crate::footprint::Footprint;
use crate::syntax::Span;
use crate::unicode::Units;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    pub kind: Kind,
    /// Where it is written.
    pub span: Span,
    /// [`NodeId::NONE`] for the root.
    pub parent: NodeId,
    /// The first node after all its descendants: its next sibling, if it has one.
    pub end: NodeId,
    pub facts: Facts,
    /// It consumes the text before the position, and moves towards the string's start. The
    /// children of such a sequence are in the reverse of their written order.
    pub backward: bool,
}

/// A name that verbs use.
#[derive(Clone, Debug)]
pub(super) struct Mark {
    /// Its part of [`Hir::mark_names`].
    pub name: Range<usize>,
    pub is_sought: bool,
}

/// Which matches count, and where a search tries for them.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct SearchRules {
    pub not_empty: bool,
    /// An empty match does not count where the search starts.
    pub not_empty_at_start: bool,
    /// After an empty match, the next search starts past a whole CR LF.
    pub advances_past_crlf: bool,
    /// No attempt but the first of a search starts inside a CR LF.
    pub skips_inside_crlf: bool,
    /// An attempt of a search fails at once unless its first character is in this class. The
    /// failure is put down to the node.
    pub start_class: Option<(ClassId, NodeId)>,
    /// After an empty match, the next search starts one character on, and tries for no longer one.
    pub steps_over_empty: bool,
    /// A search makes only its first attempt.
    pub sticky: bool,
    /// A backreference to a group that has captured nothing matches the empty string.
    pub unset_matches_empty: bool,
    /// What the pattern takes for one character of the string.
    pub characters: Units,
    /// What the positions in results count.
    pub positions: Units,
}

/// What a pattern means. It is lowered into again and again.
#[derive(Debug, Default)]
pub(crate) struct Hir {
    /// Each node is followed by its descendants.
    pub nodes: Vec<Node>,
    pub classes: Classes,
    pub groups: Groups,
    /// For each group, its first [`Kind::Capture`], where calls go. A branch reset makes more.
    pub definitions: Vec<NodeId>,
    pub rules: SearchRules,
    pub(super) marks: Vec<Mark>,
    pub(super) mark_names: String,
}

impl Hir {
    /// Whether the pattern has any of `features`.
    #[inline]
    pub(crate) fn has(&self, features: Features) -> bool {
        self.nodes[NodeId::ROOT].facts.features.any(features)
    }

    pub(crate) fn ids(&self) -> impl DoubleEndedIterator<Item = NodeId> + use<> {
        (0..self.nodes.len() as u32).map(NodeId)
    }

    #[inline]
    pub(crate) fn children(&self, parent: NodeId) -> impl Iterator<Item = NodeId> {
        let (mut child, end) = (parent.next(), self.nodes[parent].end);
        std::iter::from_fn(move || {
            (child < end).then(|| {
                let sibling = self.nodes[child].end;
                std::mem::replace(&mut child, sibling)
            })
        })
    }

    #[inline]
    pub(crate) fn next_sibling(&self, id: NodeId) -> Option<NodeId> {
        let node = &self.nodes[id];
        (node.end < self.nodes.get(node.parent.index())?.end).then_some(node.end)
    }

    /// Whether `inner` is `outer` or one of its descendants.
    pub(crate) fn encloses(&self, outer: NodeId, inner: NodeId) -> bool {
        (outer..self.nodes[outer].end).contains(&inner)
    }

    pub(crate) fn mark_count(&self) -> usize {
        self.marks.len()
    }

    /// `None` for [`MarkId::NONE`].
    pub(crate) fn mark_name(&self, mark: MarkId) -> Option<&str> {
        Some(&self.mark_names[self.marks.get(mark.index())?.name.clone()])
    }

    /// Whether a `(*SKIP:name)` looks for this mark.
    pub(crate) fn is_sought(&self, mark: MarkId) -> bool {
        self.marks[mark].is_sought
    }

    pub(crate) fn footprint(&self) -> Footprint {
        let tables = self.classes.footprint().plus(self.groups.footprint());
        tables.and(&self.nodes).and(&self.definitions).and(&self.marks).and_text(&self.mark_names)
    }
}

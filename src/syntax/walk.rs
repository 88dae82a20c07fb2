//! Visiting a tree in constant stack, because users choose its depth.

use bumpalo::Bump;
use bumpalo::collections::Vec;

use super::ast::Node;

/// A node, met once on the way in and once on the way out.
#[derive(Clone, Copy)]
pub(crate) struct Visit<'a> {
    pub node: &'a Node<'a>,
    pub parent: Option<&'a Node<'a>>,
    /// The node's index among its parent's children.
    pub index: usize,
    pub entering: bool,
}

/// Visits `root` and all below it, in the order in which they are written.
pub(crate) fn walk<'a>(root: &'a Node<'a>, arena: &'a Bump) -> impl Iterator<Item = Visit<'a>> {
    let mut ancestors: Vec<Visit<'a>> = Vec::with_capacity_in(16, arena);
    let mut upcoming = Some(Visit { node: root, parent: None, index: 0, entering: true });
    std::iter::from_fn(
        #[inline(always)]
        move || {
            let visit = upcoming?;
            let enter = |parent: &'a Node<'a>, index| {
                let node = parent.child(index)?;
                Some(Visit { node, parent: Some(parent), index, entering: true })
            };
            upcoming = if visit.entering {
                let leave = Visit { entering: false, ..visit };
                enter(visit.node, 0).inspect(|_| ancestors.push(leave)).or(Some(leave))
            } else {
                let sibling = visit.parent.and_then(|parent| enter(parent, visit.index + 1));
                sibling.or_else(|| ancestors.pop())
            };
            Some(visit)
        },
    )
}

//! The nodes that a parser has read and not yet joined: the branches of every open group, in one list.

use bumpalo::Bump;
use bumpalo::collections::Vec;

use super::ast::{Kind, Node};
use super::flags::Flags;
use super::span::Span;

/// How deep groups may nest.
pub(super) const MAX_NESTING: usize = 1000;

/// Where one open group's parts lie in [`Branches::nodes`].
#[derive(Clone, Copy, Default)]
pub(super) struct Level {
    /// The finished branches start here.
    pub first: usize,
    /// The items of the current branch start here.
    pub items: usize,
    /// The position in the pattern at which the current branch starts.
    pub start: u32,
}

pub(super) struct Branches<'a> {
    pub nodes: Vec<'a, Node<'a>>,
    /// That of the innermost open group.
    pub level: Level,
}

impl<'a> Branches<'a> {
    #[inline]
    pub fn new(arena: &'a Bump) -> Self {
        Self { nodes: Vec::with_capacity_in(16, arena), level: Level::default() }
    }

    /// The items of the current branch.
    #[inline]
    pub fn items(&self) -> &[Node<'a>] {
        &self.nodes[self.level.items..]
    }

    /// Opens a group whose contents begin at `start`. Returns the level to go back to.
    #[inline]
    pub fn enter(&mut self, start: u32) -> Level {
        let first = self.nodes.len();
        std::mem::replace(&mut self.level, Level { first, items: first, start })
    }

    /// Ends the current branch, and begins one at `start`. An empty branch gets these `flags`.
    #[inline]
    pub fn next_branch(&mut self, flags: Flags, start: u32) {
        self.finish_branch(flags);
        (self.level.items, self.level.start) = (self.nodes.len(), start);
    }

    #[inline]
    pub fn finish_branch(&mut self, flags: Flags) {
        // A single item is its own branch.
        if self.items().len() != 1 {
            let branch = self.join(self.level.items, flags, Kind::Sequence);
            self.nodes.push(branch);
        }
    }

    /// Takes the innermost group's contents as one node, and goes back to the level `outer`.
    #[inline(always)]
    pub fn leave(&mut self, flags: Flags, outer: Level) -> Node<'a> {
        let contents = if self.level.first == self.level.items {
            self.join(self.level.items, flags, Kind::Sequence)
        } else {
            self.finish_branch(flags);
            self.join(self.level.first, flags, Kind::Alternatives)
        };
        self.level = outer;
        contents
    }

    /// Takes the nodes from `first` on as one node: itself if it is alone, and else a `list`.
    #[inline(always)]
    fn join(
        &mut self,
        first: usize,
        flags: Flags,
        list: fn(&'a [Node<'a>]) -> Kind<'a>,
    ) -> Node<'a> {
        let node = match self.nodes[first..] {
            [] => Node {
                span: Span::new(self.level.start, self.level.start),
                flags,
                kind: Kind::Empty,
            },
            [only] => only,
            [head, .., tail] => Node {
                span: Span::new(head.span.start, tail.span.end),
                flags: head.flags,
                kind: list(self.nodes.bump().alloc_slice_copy(&self.nodes[first..])),
            },
        };
        self.nodes.truncate(first);
        node
    }
}

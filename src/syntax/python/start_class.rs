//! The class that Python's search skips ahead to.
//!
//! Where a pattern begins with a class, `re` tries only the positions of its members. It reads the
//! class for that with the whole pattern's `a` or `u`, even inside a group that sets the other.

use bumpalo::Bump;

use super::escape::members_of;
use crate::syntax::ast::{Class, GroupKind, Kind, NamedClass, Node};
use crate::syntax::{Dialect, Flags, Tree};
use crate::unicode::Casing;

impl<'a> Tree<'a> {
    /// The leading class as a search reads it, if that differs from how it is matched.
    #[inline]
    pub(crate) fn start_class(&self, arena: &'a Bump) -> Option<&'a Node<'a>> {
        if self.dialect == Dialect::Python { find(self.root, arena) } else { None }
    }
}

fn find<'a>(root: &'a Node<'a>, arena: &'a Bump) -> Option<&'a Node<'a>> {
    let mut node = first_item(root)?;
    let global = node.flags;
    while let Kind::Group(group) = node.kind
        && !matches!(group.kind, GroupKind::Atomic)
    {
        node = first_item(&group.inner)?;
    }
    let class = if let Kind::Class(class) = node.kind {
        class
    } else if let Kind::NamedClass(named) = node.kind {
        &Class { inverted: false, ranges: &[], named: std::slice::from_ref(named) }
    } else {
        return None;
    };
    let differs = node.flags.contains(Flags::ASCII) != global.contains(Flags::ASCII);
    if !differs || class.named.is_empty() || may_fold(class, node.flags) {
        return None;
    }
    let reread =
        |named: &NamedClass<'a>| NamedClass { property: members_of(named.name, global), ..*named };
    let named = arena.alloc_slice_fill_iter(class.named.iter().map(reread));
    let kind = Kind::Class(arena.alloc(Class { named, ..*class }));
    Some(arena.alloc(Node { span: node.span, flags: Flags::NONE, kind }))
}

fn first_item<'a>(node: &'a Node<'a>) -> Option<&'a Node<'a>> {
    let items =
        if let Kind::Sequence(items) = node.kind { items } else { std::slice::from_ref(node) };
    items.iter().find(|item| !matches!(item.kind, Kind::Comment(_) | Kind::SetFlags(_)))
}

/// Python skips ahead to no class that the `i` flag may add to.
fn may_fold(class: &Class<'_>, flags: Flags) -> bool {
    let casing = if flags.contains(Flags::ASCII) { Casing::Ascii } else { Casing::FoldedWithOneI };
    let ranges = || class.ranges.iter().map(|range| range.codes);
    flags.contains(Flags::CASELESS)
        && (ranges().any(|(first, last)| first < last && last > 0xffff)
            || casing.applies_to(&ranges().map(|(first, last)| first..=last).collect()))
}

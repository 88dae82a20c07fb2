//! Classes that hold strings. They become alternatives: the strings of several characters, longest
//! first, then the class of single characters, then the empty string.

use std::cmp::Reverse;

use bumpalo::collections::Vec;

use super::{Lowering, Task};
use crate::hir::node::Kind;
use crate::syntax::ast::{self, SetOperator};
use crate::syntax::{Span, walk};
use crate::unicode::Property;

/// A string in a class, of any length but one.
#[derive(Clone, Copy)]
struct Member<'a> {
    /// Its characters, folded if case is ignored.
    key: &'a [u32],
    node: ast::Node<'a>,
}

impl<'a> Lowering<'a, '_> {
    /// Opens the alternatives for `class`, which `rest` follow, unless it holds no string.
    #[cold]
    pub(super) fn open_strings(
        &mut self,
        class: &'a ast::Node<'a>,
        rest: &'a [ast::Node<'a>],
    ) -> bool {
        let mut members = self.strings_of(class);
        if members.is_empty() {
            return false;
        }
        members.sort_unstable_by_key(|member| {
            (Reverse(member.key.len()), member.node.span.start, member.key)
        });
        let nodes = &*self.arena.alloc_slice_fill_iter(members.iter().map(|member| member.node));
        let (long, empty) = nodes.split_at(members.partition_point(|member| member.key.len() > 1));
        self.tasks.push(Task::Children(rest));
        self.open(Kind::Alternatives, class.span);
        self.tasks.extend([Task::Children(empty), Task::Characters(class), Task::Children(long)]);
        true
    }

    /// Works through the set operations, with the operands' strings side by side in one list.
    fn strings_of(&self, class: &'a ast::Node<'a>) -> Vec<'a, Member<'a>> {
        let (mut members, mut starts) = (Vec::new_in(self.arena), Vec::new_in(self.arena));
        for visit in walk(class, self.arena) {
            if visit.entering {
                starts.push(members.len());
                self.add_strings(visit.node, &mut members);
                continue;
            }
            let own = starts.pop().expect("the node was entered");
            if let Some(ast::Kind::SetOperation(operation)) = visit.parent.map(|parent| parent.kind)
                && operation.operator != SetOperator::Union
                && visit.index > 0
            {
                let first = *starts.last().expect("the parent is open");
                keep_by_operand(&mut members, first, own, operation.operator);
            }
        }
        members.sort_unstable_by_key(|member| (member.key, member.node.span.start));
        members.dedup_by_key(|member| member.key);
        members
    }

    /// Adds the strings that `node` itself lists or names.
    fn add_strings(&self, node: &ast::Node<'a>, members: &mut Vec<'a, Member<'a>>) {
        let (arena, casing) = (self.arena, self.casing(node.flags));
        let mut add = |node: ast::Node<'a>| {
            let characters = if let ast::Kind::Sequence(items) = node.kind { items } else { &[] };
            let folded = |item: &ast::Node<'_>| casing.fold(item.code().unwrap_or_default());
            members.push(Member {
                key: arena.alloc_slice_fill_iter(characters.iter().map(folded)),
                node,
            });
        };
        if let ast::Kind::Strings(strings) = node.kind {
            strings.iter().filter(|string| string.code().is_none()).copied().for_each(add);
        } else if let ast::Kind::NamedClass(named) = node.kind
            && let Property::Emoji(set) = named.property
        {
            let part = |span: Span, kind| ast::Node { span, flags: node.flags, kind };
            for string in set.strings() {
                let literals = string.iter().map(|&c| part(node.span, ast::Kind::Literal(c)));
                add(part(node.span, ast::Kind::Sequence(arena.alloc_slice_fill_iter(literals))));
            }
        }
    }
}

/// Intersects the members from `first` to `operand` with those after them, or subtracts those.
fn keep_by_operand(
    members: &mut Vec<'_, Member<'_>>,
    first: usize,
    operand: usize,
    operator: SetOperator,
) {
    if operand == members.len() && operator == SetOperator::Difference {
        return;
    }
    members[operand..].sort_unstable_by_key(|member| member.key);
    let mut kept = first;
    for place in first..operand {
        let member = members[place];
        let is_shared =
            members[operand..].binary_search_by_key(&member.key, |other| other.key).is_ok();
        if is_shared == (operator == SetOperator::Intersection) {
            members[kept] = member;
            kept += 1;
        }
    }
    members.truncate(kept);
}

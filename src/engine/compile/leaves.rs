//! The one instruction of each node that has no children.

use super::Compiler;
use crate::engine::casing::Casing;
use crate::engine::program::Op;
use crate::engine::text::unit_of;
use crate::engine::{Construct, NONE};
use crate::syntax::ast::{Anchor, ClassName, Kind, NamedClass, Node};
use crate::syntax::{Flags, Property};

impl<'a> Compiler<'a, '_> {
    pub(super) fn leaf(&mut self, node: &'a Node<'a>) -> (Construct, Op) {
        let (sets, casing) = (&mut self.program.sets, Casing::under(node.flags));
        match node.kind {
            Kind::Literal(c) => {
                let exact = Op::Literal { c, unit: unit_of(c) };
                (Construct::Literal(c), sets.add_cases(c, casing).map_or(exact, Op::Set))
            }
            Kind::Wildcard => {
                let excluded = (!node.flags.contains(Flags::DOT_ALL)).then_some(('\n', '\n'));
                (
                    Construct::Wildcard,
                    Op::Set(sets.add(excluded.into_iter(), &[], true, Casing::Exact)),
                )
            }
            Kind::Class(class) => {
                let ranges = class.ranges.iter().map(|range| (range.first, range.last));
                (Construct::Class, Op::Set(sets.add(ranges, class.named, class.inverted, casing)))
            }
            Kind::NamedClass(class) => (Construct::Class, Op::Set(self.add_named_set(*class))),
            Kind::LineBreak => (Construct::LineBreak, Op::LineBreak),
            Kind::Anchor(anchor) => {
                self.has_search_start |= anchor == Anchor::SearchStart;
                let word_flags = match anchor {
                    Anchor::WordBoundary
                    | Anchor::NotWordBoundary
                    | Anchor::WordStart
                    | Anchor::WordEnd => Some(node.flags),
                    _ => None,
                };
                let word = word_flags.map(|flags| NamedClass {
                    span: node.span,
                    inverted: false,
                    name: ClassName::Word,
                    property: Property::word(flags),
                });
                (
                    Construct::Anchor,
                    Op::Anchor(anchor, word.map_or(NONE, |word| self.add_named_set(word))),
                )
            }
            Kind::Backreference(target) => {
                let targets = self.references.targets(self.program, self.tree, target);
                self.references.note_read(self.program, targets, true, self.outermost_loop);
                (Construct::Backreference, Op::Backreference(targets, casing))
            }
            Kind::Subroutine(target) => {
                let number = self.tree.groups.resolve(target).expect("the parser checked it");
                self.references.note_call(self.program, number);
                self.last_other_effect = self.pc();
                (Construct::Subroutine, Op::Call(number))
            }
            Kind::ResetMatchStart => {
                self.last_other_effect = self.pc();
                (Construct::ResetMatchStart, Op::ResetMatchStart)
            }
            _ => unreachable!("not a leaf"),
        }
    }

    fn add_named_set(&mut self, class: NamedClass<'_>) -> u32 {
        self.program.sets.add(std::iter::empty(), &[class], false, Casing::Exact)
    }
}

//! The meaning of what tests characters: literals, classes, wildcards and anchors.

use bumpalo::Bump;
use bumpalo::collections::Vec;

use super::Lowering;
use crate::hir::class::{ClassId, Term};
use crate::hir::node::{Assertion, Kind, Spelling, WordEdge};
use crate::syntax::ast::{self, Anchor, ClassName, NamedClass, SetOperator};
use crate::syntax::{Flags, Tree, walk, word_class};
use crate::unicode::{Casing, Newline};

#[inline]
pub(super) fn casing(flags: Flags) -> Casing {
    match flags.contains(Flags::CASELESS) {
        false => Casing::Exact,
        true if flags.contains(Flags::CASELESS_RESTRICT) => Casing::FoldedApart,
        true if flags.contains(Flags::TURKISH_CASING) => Casing::Turkish,
        true => Casing::Folded,
    }
}

impl<'a> Lowering<'a, '_> {
    #[inline(always)]
    pub(super) fn literal(&mut self, c: char, flags: Flags) -> Kind {
        let c = u32::from(c);
        if flags.contains(Flags::CASELESS)
            && let Some(cases) = self.hir.classes.add_cases(c, casing(flags))
        {
            return Kind::Class(cases, Spelling::Literal(c));
        }
        Kind::Literal(c)
    }

    pub(super) fn wildcard(&mut self, flags: Flags) -> Kind {
        match flags.contains(Flags::DOT_ALL) {
            true => Kind::Class(self.all_but(&[]), Spelling::Wildcard),
            false => self.not_newline(Spelling::Wildcard),
        }
    }

    fn not_newline(&mut self, spelling: Spelling) -> Kind {
        match self.tree.settings.newline {
            Newline::CrLf => Kind::NotCrLf(spelling),
            newline => Kind::Class(self.all_but(newline.characters()), spelling),
        }
    }

    fn all_but(&mut self, excluded: &[u32]) -> ClassId {
        self.hir.classes.add(excluded.iter().map(|&c| (c, c)), [], true, Casing::Exact)
    }

    #[inline(always)]
    pub(super) fn class(&mut self, node: &'a ast::Node<'a>) -> Kind {
        if let ast::Kind::NamedClass(NamedClass { name: ClassName::Newline, .. }) = node.kind {
            return self.not_newline(Spelling::Class);
        }
        let class = self.plain_class(node).unwrap_or_else(|| self.extended_class(node));
        Kind::Class(class, Spelling::Class)
    }

    /// The class of a node that needs no set operation.
    fn plain_class(&mut self, node: &ast::Node<'_>) -> Option<ClassId> {
        let (classes, casing) = (&mut self.hir.classes, casing(node.flags));
        let property = |named: &NamedClass<'_>| (named.property, named.inverted);
        if let ast::Kind::Class(class) = node.kind {
            let ranges = class.ranges.iter().map(|range| (range.first.into(), range.last.into()));
            Some(classes.add(ranges, class.named.iter().map(property), class.inverted, casing))
        } else if let ast::Kind::NamedClass(named) = node.kind {
            Some(classes.add([], [property(named)], false, Casing::Exact))
        } else if let ast::Kind::Literal(c) = node.kind {
            Some(classes.add([(c.into(), c.into())], [], false, casing))
        } else {
            None
        }
    }

    fn extended_class(&mut self, root: &'a ast::Node<'a>) -> ClassId {
        let mut terms = Vec::new_in(self.arena);
        for visit in walk(root, self.arena).filter(|visit| !visit.entering) {
            terms.extend(self.plain_class(visit.node).map(Term::Operand));
            if let Some(ast::Kind::SetOperation(operation)) = visit.parent.map(|parent| parent.kind)
                && (visit.index > 0 || operation.operator == SetOperator::Complement)
            {
                terms.push(Term::Operator(operation.operator));
            }
        }
        self.hir.classes.add_expression(&terms)
    }

    pub(super) fn anchor(&mut self, anchor: Anchor, flags: Flags) -> Kind {
        let newline = self.tree.settings.newline;
        let mut word = |edge| {
            let class =
                self.hir.classes.add([], [(word_class(flags), false)], false, Casing::Exact);
            Assertion::Word(edge, class)
        };
        Kind::Assertion(match anchor {
            Anchor::StringStart => Assertion::Start,
            Anchor::StringEnd => Assertion::End,
            Anchor::StringEndOrFinalNewline => Assertion::EndOrFinalNewline(newline),
            Anchor::LineStart => Assertion::LineStart(newline),
            Anchor::LineEnd => Assertion::LineEnd(newline),
            Anchor::SearchStart => Assertion::SearchStart,
            Anchor::WordBoundary => word(WordEdge::Either),
            Anchor::NotWordBoundary => word(WordEdge::Neither),
            Anchor::WordStart => word(WordEdge::Start),
            Anchor::WordEnd => word(WordEdge::End),
        })
    }
}

/// Whether the pattern spells out a CR or an LF, alone or at an end of a range.
pub(super) fn names_cr_or_lf<'a>(tree: &Tree<'a>, arena: &'a Bump) -> bool {
    let is_cr_or_lf = |c| c == '\r' || c == '\n';
    walk(tree.root, arena).any(|visit| {
        if let ast::Kind::Class(class) = visit.node.kind {
            // PCRE2 compiles a class that only excludes one character without looking at it.
            let excludes_one = class.inverted
                && class.named.is_empty()
                && matches!(class.ranges, [only] if only.first == only.last);
            let mut ends = class.ranges.iter().flat_map(|range| [range.first, range.last]);
            return !excludes_one && ends.any(is_cr_or_lf);
        }
        matches!(visit.node.kind, ast::Kind::Literal(c) if is_cr_or_lf(c))
    })
}

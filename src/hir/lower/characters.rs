//! The meaning of what tests characters: literals, classes, wildcards and anchors.

use bumpalo::Bump;
use bumpalo::collections::Vec;

use super::{Lowering, rules};
use crate::hir::class::{ClassId, Term};
use crate::hir::node::{Assertion, Kind, NodeId, Spelling, WordEdge};
use crate::syntax::ast::{self, Anchor, ClassName, NamedClass, SetOperator};
use crate::syntax::{Dialect, Flags, Tree, walk, word_class};
use crate::unicode::{Casing, Newline, Property};

impl<'a> Lowering<'a, '_> {
    #[inline]
    pub(super) fn casing(&self, flags: Flags) -> Casing {
        rules::casing(self.tree.dialect, flags)
    }

    #[inline(always)]
    pub(super) fn literal(&mut self, c: u32, flags: Flags) -> Kind {
        if flags.contains(Flags::CASELESS)
            && let Some(cases) = self.hir.classes.add_cases(c, self.casing(flags))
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

    /// The class of `reread`, and the node that is written at the same place.
    pub(super) fn start_class(&mut self, reread: &ast::Node<'_>) -> Option<(ClassId, NodeId)> {
        let written = self.hir.ids().rfind(|&id| self.hir.nodes[id].span == reread.span);
        self.plain_class(reread).zip(written)
    }

    /// The class of a node that needs no set operation.
    fn plain_class(&mut self, node: &ast::Node<'_>) -> Option<ClassId> {
        let casing = self.casing(node.flags);
        let class = if let ast::Kind::Class(class) = node.kind {
            class
        } else if let ast::Kind::NamedClass(named) = node.kind {
            &ast::Class { inverted: false, ranges: &[], named: std::slice::from_ref(named) }
        } else if let ast::Kind::Strings(strings) = node.kind {
            let singles = strings.iter().filter_map(ast::Node::code).map(|c| (c, c));
            return Some(self.hir.classes.add(singles, [], false, casing));
        } else {
            return node.code().map(|c| self.hir.classes.add([(c, c)], [], false, casing));
        };
        let has_property =
            || class.named.iter().any(|named| matches!(named.name, ClassName::Property(_)));
        if casing != Casing::Exact && self.tree.dialect == Dialect::JavaScript && has_property() {
            return Some(self.class_of_all_cases(class, node.flags));
        }
        let casing = if class.ranges.is_empty() { Casing::Exact } else { casing };
        let (ranges, named) = (class.ranges.iter().map(|range| range.codes), class.named.iter());
        Some(self.hir.classes.add(ranges, named.map(property), class.inverted, casing))
    }

    /// In JavaScript, a property too takes in the other cases of its members. Under `u`, `\P`
    /// inverts it before that, and under `v` afterwards.
    fn class_of_all_cases(&mut self, class: &ast::Class<'_>, flags: Flags) -> ClassId {
        let (casing, classes) = (self.casing(flags), &mut self.hir.classes);
        let inverts_last =
            |named: &&NamedClass<'_>| named.inverted && flags.contains(Flags::UNICODE_SETS);
        let ranges = class.ranges.iter().map(|range| range.codes);
        let others = class.named.iter().filter(|named| !inverts_last(named)).map(property);
        let members = classes.add(ranges, others, false, Casing::Exact);
        if !class.named.iter().any(|named| inverts_last(&named)) {
            return classes.add_closure(members, casing, class.inverted);
        }
        let mut terms = Vec::new_in(self.arena);
        terms.push(Term::Operand(classes.add_closure(members, casing, false)));
        for named in class.named.iter().filter(inverts_last) {
            let members = classes.add([], [(named.property, false)], false, Casing::Exact);
            let excluded = classes.add_closure(members, casing, true);
            terms.extend([Term::Operand(excluded), Term::Operator(SetOperator::Union)]);
        }
        terms.extend(class.inverted.then_some(Term::Operator(SetOperator::Complement)));
        classes.add_expression(&terms)
    }

    fn extended_class(&mut self, root: &'a ast::Node<'a>) -> ClassId {
        let mut terms = Vec::new_in(self.arena);
        for visit in walk(root, self.arena).filter(|visit| !visit.entering) {
            if matches!(
                visit.parent.map(|parent| parent.kind),
                Some(ast::Kind::Strings(_) | ast::Kind::Sequence(_))
            ) {
                continue;
            }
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
        let (dialect, newline) = (self.tree.dialect, self.tree.settings.newline);
        let mut word = |edge| {
            let word = word_class(dialect, flags);
            let class = self.hir.classes.add([], [(word, false)], false, Casing::Exact);
            Assertion::Word(edge, class)
        };
        Kind::Assertion(match anchor {
            Anchor::StringStart => Assertion::Start,
            Anchor::StringEnd => Assertion::End,
            Anchor::StringEndOrFinalNewline => Assertion::EndOrFinalNewline(newline),
            Anchor::LineStart => rules::line_start(dialect, newline),
            Anchor::LineEnd => Assertion::LineEnd(newline),
            Anchor::SearchStart => Assertion::SearchStart,
            Anchor::WordBoundary => word(WordEdge::Either),
            Anchor::NotWordBoundary => word(rules::not_word_boundary(dialect)),
            Anchor::WordStart => word(WordEdge::Start),
            Anchor::WordEnd => word(WordEdge::End),
        })
    }
}

fn property(named: &NamedClass<'_>) -> (Property, bool) {
    (named.property, named.inverted)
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

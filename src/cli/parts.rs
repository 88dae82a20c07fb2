//! The parts of a pattern, looked up by the spans that steps and profiles give.

use std::collections::HashMap;

use bumpalo::Bump;

use super::excerpt::Text;
use crate::syntax::ast::{GroupKind, Kind, Mode, NamedClass, Verb};
use crate::syntax::{Source, Span, Tree, walk};
use crate::unicode::Property;

/// The kinds of part that the terminal's wording tells apart.
#[derive(Clone, Copy)]
pub(super) enum Part<'a> {
    Group(GroupKind<'a>),
    Lookaround {
        behind: bool,
    },
    ScanSubstring,
    Verb(&'a Verb<'a>),
    Conditional,
    Repeat(Mode),
    Alternatives,
    /// A part that is only ever quoted.
    Other,
}

/// A pattern's text and its parts.
pub(super) struct Parts<'a> {
    pub text: Text,
    /// Of the nodes that share a span, the outermost is kept.
    by_span: HashMap<Span, Part<'a>>,
}

impl<'a> Parts<'a> {
    pub(super) fn new(source: Source<'_>, tree: &Tree<'a>, arena: &'a Bump) -> Self {
        let nodes = walk(tree.root, arena).map(|visit| visit.node);
        Self {
            text: Text::pattern(source.pattern).read_as(source),
            by_span: nodes.map(|node| (node.span, Part::of(node.kind))).collect(),
        }
    }

    pub(super) fn at(&self, span: Span) -> Part<'a> {
        self.by_span.get(&span).copied().unwrap_or(Part::Other)
    }
}

impl<'a> Part<'a> {
    fn of(kind: Kind<'a>) -> Self {
        match kind {
            Kind::Group(group) => Self::Group(group.kind),
            Kind::Lookaround(lookaround) => Self::Lookaround { behind: lookaround.behind },
            Kind::Conditional(_) => Self::Conditional,
            Kind::Repeat(repeat) => Self::Repeat(repeat.mode),
            // A class leaves choices only if it holds strings, which are its alternatives.
            Kind::Alternatives(_)
            | Kind::ExtendedClass(_)
            | Kind::NamedClass(NamedClass { property: Property::Emoji(_), .. }) => {
                Self::Alternatives
            }
            Kind::ScanSubstring(_) => Self::ScanSubstring,
            Kind::Verb(verb) => Self::Verb(verb),
            Kind::Empty
            | Kind::Grapheme
            | Kind::Setting(_)
            | Kind::Surrogate(_)
            | Kind::Strings(_)
            | Kind::SetOperation(_)
            | Kind::Literal(_)
            | Kind::Wildcard
            | Kind::Class(_)
            | Kind::NamedClass(_)
            | Kind::LineBreak
            | Kind::Sequence(_)
            | Kind::Anchor(_)
            | Kind::Backreference(_)
            | Kind::Subroutine(_)
            | Kind::ResetMatchStart
            | Kind::SetFlags(_)
            | Kind::Comment(_) => Self::Other,
        }
    }
}

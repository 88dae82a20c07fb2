//! The lines that JavaScript's own rules change.

use std::collections::HashSet;

use bumpalo::Bump;

use super::flags::casing;
use super::{classes, phrases};
use crate::syntax::ast::{Anchor, Class, ClassName, Kind, NamedClass, Node};
use crate::syntax::{Flags, Groups, Span, Tree, walk};
use crate::unicode::Property;

/// What must be known of a whole JavaScript pattern to word one of its nodes.
pub(super) struct Wording {
    /// The quantifiers that hold a capturing group, and the classes that hold strings.
    marked: HashSet<Span>,
}

impl Wording {
    pub(super) fn new<'a>(tree: &Tree<'a>, arena: &'a Bump) -> Self {
        let (mut marked, mut last_group, mut last_strings) = (HashSet::new(), None, None);
        for visit in walk(tree.root, arena).filter(|visit| !visit.entering) {
            let Node { span, kind, .. } = *visit.node;
            if matches!(kind, Kind::Group(group) if group.kind.number().is_some()) {
                last_group = Some(span.start);
            } else if matches!(
                kind,
                Kind::Strings(_)
                    | Kind::NamedClass(NamedClass { property: Property::Emoji(_), .. })
            ) {
                last_strings = Some(span.start);
            } else if matches!(kind, Kind::Repeat(_)) && last_group >= Some(span.start)
                || matches!(kind, Kind::ExtendedClass(_)) && last_strings >= Some(span.start)
            {
                marked.insert(span);
            }
        }
        Self { marked }
    }

    /// The words for `node`, if the general ones would be untrue or leave something out.
    pub(super) fn of(&self, node: &Node<'_>, groups: &Groups<'_>) -> Option<String> {
        let Node { span, flags, kind } = *node;
        let is_caseless = flags.contains(Flags::CASELESS);
        match kind {
            Kind::Wildcard => Some(wildcard(flags)),
            Kind::Class(Class { inverted, ranges: [], named: [] }) => Some(match inverted {
                true => wildcard(flags | Flags::DOT_ALL),
                false => "an empty class, which never matches".into(),
            }),
            Kind::Class(class) => (is_caseless && class.named.iter().any(is_property))
                .then(|| phrases::class(class, Flags::NONE) + casing(flags)),
            Kind::NamedClass(class) => (is_caseless && is_property(class)).then(|| {
                let inverts_first = class.inverted && !flags.contains(Flags::UNICODE_SETS);
                classes::named(class)
                    + if inverts_first {
                        ", or another case of such a character"
                    } else {
                        casing(flags)
                    }
            }),
            Kind::Anchor(anchor) => {
                let is_of_words = matches!(anchor, Anchor::WordBoundary | Anchor::NotWordBoundary);
                let folds = is_of_words && is_caseless && flags.has_u_or_v();
                let others =
                    if folds { "; the long s and the Kelvin sign count as letters" } else { "" };
                Some(phrases::anchor(anchor, Flags::NONE) + others)
            }
            Kind::Lookaround(look) => look
                .behind
                .then(|| format!("{}, matched from right to left", phrases::lookaround(look))),
            Kind::Backreference(target) => {
                Some(phrases::backreference(target, groups, flags) + ", or nothing if it is unset")
            }
            Kind::Repeat(repeat) => (repeat.max.is_none_or(|max| max > 1)
                && self.marked.contains(&span))
            .then(|| phrases::repeat(repeat) + "; each repetition unsets the groups inside"),
            Kind::ExtendedClass(_) => self
                .marked
                .contains(&span)
                .then(|| "one character or string, the longest first, that is".into()),
            Kind::Empty
            | Kind::Literal(_)
            | Kind::Surrogate(_)
            | Kind::Strings(_)
            | Kind::LineBreak
            | Kind::Sequence(_)
            | Kind::Alternatives(_)
            | Kind::Group(_)
            | Kind::Subroutine(_)
            | Kind::Conditional(_)
            | Kind::ResetMatchStart
            | Kind::SetFlags(_)
            | Kind::Comment(_)
            | Kind::Grapheme
            | Kind::Verb(_)
            | Kind::Setting(_)
            | Kind::ScanSubstring(_)
            | Kind::SetOperation(_) => None,
        }
    }
}

/// Whether the `i` flag adds the other cases of its members.
fn is_property(class: &NamedClass<'_>) -> bool {
    matches!(class.name, ClassName::Property(_)) && class.property != Property::ANY
}

fn wildcard(flags: Flags) -> String {
    let which = match flags.contains(Flags::DOT_ALL) {
        true => "any character, even one that ends a line",
        false => "any character but a newline, carriage return, or line or paragraph separator",
    };
    let unit = if flags.has_u_or_v() { "" } else { " (one UTF-16 unit, so half of an emoji)" };
    format!("{which}{unit}")
}

//! The rules of matching in which the dialects differ.

use bumpalo::Bump;

use super::characters::names_cr_or_lf;
use crate::hir::node::{Assertion, EmptyRepetition};
use crate::hir::tree::SearchRules;
use crate::syntax::{Dialect, Flags, Tree};
use crate::unicode::{Casing, Newline};

#[inline]
pub(super) fn search_rules<'a>(tree: &Tree<'a>, arena: &'a Bump) -> SearchRules {
    let (settings, flags) = (tree.settings, tree.root.flags);
    match tree.dialect {
        Dialect::Pcre2 | Dialect::Python => SearchRules {
            not_empty: settings.not_empty,
            not_empty_at_start: settings.not_empty_at_start,
            advances_past_crlf: settings.newline.has_pair(),
            skips_inside_crlf: settings.newline.has_pair() && !names_cr_or_lf(tree, arena),
            ..SearchRules::default()
        },
        Dialect::JavaScript => SearchRules {
            steps_over_empty: true,
            sticky: flags.contains(Flags::STICKY),
            unset_matches_empty: true,
            characters: tree.dialect.characters(flags),
            positions: tree.dialect.units(),
            ..SearchRules::default()
        },
    }
}

/// What follows an empty repetition, and whether each repetition clears the captures inside.
#[inline]
pub(super) fn of_loops(dialect: Dialect) -> (EmptyRepetition, bool) {
    match dialect {
        Dialect::Pcre2 | Dialect::Python => (EmptyRepetition::EndsUnboundedLoop, false),
        Dialect::JavaScript => (EmptyRepetition::Fails, true),
    }
}

pub(super) fn looks_behind_backwards(dialect: Dialect) -> bool {
    dialect == Dialect::JavaScript
}

/// What `^` means under `m`.
pub(super) fn line_start(dialect: Dialect, newline: Newline) -> Assertion {
    match dialect {
        Dialect::Pcre2 => Assertion::LineStart(newline),
        Dialect::JavaScript | Dialect::Python => Assertion::AfterNewline(newline),
    }
}

#[inline]
pub(super) fn casing(dialect: Dialect, flags: Flags) -> Casing {
    match dialect {
        _ if !flags.contains(Flags::CASELESS) => Casing::Exact,
        Dialect::Pcre2 if flags.contains(Flags::CASELESS_RESTRICT) => Casing::FoldedApart,
        Dialect::Pcre2 if flags.contains(Flags::TURKISH_CASING) => Casing::Turkish,
        Dialect::JavaScript if !flags.has_u_or_v() => Casing::Uppercased,
        Dialect::Pcre2 | Dialect::JavaScript | Dialect::Python => Casing::Folded,
    }
}

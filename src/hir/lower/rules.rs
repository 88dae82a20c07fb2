//! The rules of matching in which the dialects differ.

use bumpalo::Bump;

use super::characters::names_cr_or_lf;
use crate::hir::node::{Assertion, EmptyRepetition, WordEdge};
use crate::hir::tree::SearchRules;
use crate::syntax::ast::{self, Mode};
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
        Dialect::Pcre2 => (EmptyRepetition::EndsUnboundedLoop, false),
        Dialect::Python => (EmptyRepetition::EndsLoop, false),
        Dialect::JavaScript => (EmptyRepetition::Fails, true),
    }
}

/// Python's possessive quantifiers do. It shows only where a later repetition is required.
#[inline]
pub(super) fn commits_each_repetition(dialect: Dialect, repeat: &ast::Repeat<'_>) -> bool {
    dialect == Dialect::Python && repeat.mode == Mode::Possessive && repeat.min > 1
}

/// What `\B` means.
pub(super) fn not_word_boundary(dialect: Dialect) -> WordEdge {
    match dialect {
        Dialect::Pcre2 | Dialect::JavaScript => WordEdge::Neither,
        Dialect::Python => WordEdge::NeitherInText,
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
        Dialect::Pcre2 | Dialect::JavaScript => Casing::Folded,
        Dialect::Python if flags.contains(Flags::ASCII) => Casing::Ascii,
        Dialect::Python => Casing::FoldedWithOneI,
    }
}

/// Python's backreferences only lower both sides, and so miss pairs such as `σ` and `ς`.
pub(super) fn casing_of_references(dialect: Dialect, flags: Flags) -> Casing {
    let of_literals = casing(dialect, flags);
    if of_literals == Casing::FoldedWithOneI { Casing::Lowercased } else { of_literals }
}

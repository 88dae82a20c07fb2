//! The pattern that a pasted literal stands for, with no string to try it on.

use std::sync::Arc;

use bumpalo::Bump;

use super::hint::{Change, Hint, Slip};
use super::{MAX_PATTERN_BYTES, literal};
use crate::analysis::diagnosis::case::Case;
use crate::engine::Fragment;
use crate::hir::{Hir, parse_checked};
use crate::syntax::{Dialect, Flags, Source};
use crate::unicode::IndexedText;

/// How literals start that only one language has.
const OPENINGS: [(&str, Dialect); 9] = [
    ("new RegExp(", Dialect::JavaScript),
    ("RegExp(", Dialect::JavaScript),
    ("re.compile(", Dialect::Python),
    ("r'", Dialect::Python),
    ("r\"", Dialect::Python),
    ("'/", Dialect::Pcre2),
    ("\"/", Dialect::Pcre2),
    ("'~", Dialect::Pcre2),
    ("'#", Dialect::Pcre2),
];

/// The change is to a pattern that parses: in the dialect that the literal's form shows, or else
/// in the one that was asked for, or else in any.
pub(crate) fn unquote(source: Source<'_>) -> Option<Hint> {
    if source.pattern.len() > MAX_PATTERN_BYTES {
        return None;
    }
    let written = source.pattern.trim().trim_end_matches([';', ',']);
    let letters = flag_letters(written);
    let is_javascript = written.starts_with('/') && letters.contains(['d', 'g', 'v', 'y']);
    let opening = OPENINGS.iter().find(|(opening, _)| written.starts_with(opening));
    let shown =
        opening.map(|&(_, dialect)| dialect).or(is_javascript.then_some(Dialect::JavaScript));
    let mut dialects = shown.into_iter().chain([source.dialect]).chain(Dialect::ALL);

    dialects.find_map(|dialect| {
        // A bare string says nothing of flags, so those in force stay.
        let is_bare = opening.is_none() && written.starts_with(['"', '\'', '`', '“']);
        let kept = if is_bare && dialect == source.dialect { source.flags } else { Flags::NONE };
        let case = Case {
            pattern: Arc::new(IndexedText::new(written, dialect.units())),
            dialect,
            flags: kept,
            string: IndexedText::default(),
            fragment: Fragment::First,
        };
        let proposal = literal::proposals(&case).into_iter().find(|it| it.slip == Slip::Literal)?;
        let (regex, flags) = (proposal.change.regex?, proposal.change.flags.unwrap_or(kept));
        let read = Source { pattern: &regex, dialect, flags };
        parse_checked(read, &Bump::new(), &mut Hir::default()).ok()?;
        let change = Change {
            flags: Some(flags),
            dialect: (dialect != source.dialect).then_some(dialect),
            fragment: letters.contains('g').then_some(Fragment::All),
            ..Change::of_regex(regex)
        };
        let message = match shown.filter(|&shown| shown == dialect) {
            Some(Dialect::Pcre2) => "this looks like a pattern from PHP source code".into(),
            Some(dialect) => format!("this looks like a pattern from {dialect} source code"),
            None => "this looks like a pattern with its quotes or delimiters".into(),
        };
        Some(Hint::new(Slip::Literal, message, change))
    })
}

/// Those after `/…/`, or in the second argument of `RegExp`.
fn flag_letters(written: &str) -> &str {
    let letters = match written.strip_suffix(')') {
        Some(call) if written.contains("RegExp(") => {
            call.rsplit_once(',').map(|(_, flags)| flags.trim().trim_matches(['"', '\'']))
        }
        _ => written.rsplit_once('/').map(|(_, flags)| flags),
    };
    letters.filter(|letters| letters.bytes().all(|byte| byte.is_ascii_alphabetic())).unwrap_or("")
}

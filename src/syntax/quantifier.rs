//! What the dialects' quantifiers have in common.

use super::ast::Quantifier;
use super::cursor::{Cursor, Parsed};

pub(super) const NOTHING_TO_REPEAT: &str =
    "something to repeat before the quantifier, or a backslash to match it as a character";
pub(super) const REPEATED_REPETITION: &str =
    "one quantifier for each item; to repeat a repetition, group it, as in (?:a+)*";
pub(super) const REPEATED_ANCHOR: &str =
    "something that can repeat before the quantifier: an anchor cannot";

/// A minimum, and a maximum if there is one.
pub(super) type Counts = (u32, Option<u32>);

/// Reads a quantifier without its lazy or possessive mark, if one comes next. `read_braces` gets
/// a cursor just past a `{`, and gives `None` if what follows makes that a literal.
#[inline]
pub(super) fn read(
    cursor: &mut Cursor<'_>,
    read_braces: impl FnOnce(&mut Cursor<'_>) -> Result<Option<Counts>, &'static str>,
) -> Parsed<Option<(Quantifier, Counts)>> {
    let mut ahead = Cursor { at: cursor.at + 1, ..*cursor };
    let quantifier = match cursor.peek() {
        Some('?') => (Quantifier::Optional, (0, Some(1))),
        Some('*') => (Quantifier::Star, (0, None)),
        Some('+') => (Quantifier::Plus, (1, None)),
        Some('{') => match read_braces(&mut ahead).map_err(|expected| cursor.error(expected))? {
            Some((min, Some(max))) if max < min => {
                return Err(cursor.error("the smaller count first in {n,m}"));
            }
            Some(counts) => (Quantifier::Counted, counts),
            None => return Ok(None),
        },
        _ => return Ok(None),
    };
    cursor.at = ahead.at;
    Ok(Some(quantifier))
}

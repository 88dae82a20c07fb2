//! Reading `?`, `*`, `+` and `{n,m}`.

use crate::syntax::ast::Quantifier;
use crate::syntax::cursor::{Cursor, Parsed};

/// V8 reads any greater count as this, and as a maximum takes it for no bound.
const MAX_COUNT: u32 = i32::MAX as u32;

/// Reads a quantifier, with its minimum and maximum, if one comes next.
pub(super) fn read(cursor: &mut Cursor<'_>) -> Parsed<Option<(Quantifier, u32, Option<u32>)>> {
    let counts = match cursor.peek() {
        Some('?') => (Quantifier::Optional, 0, Some(1)),
        Some('*') => (Quantifier::Star, 0, None),
        Some('+') => (Quantifier::Plus, 1, None),
        Some('{') => return read_braces(cursor),
        _ => return Ok(None),
    };
    cursor.at += 1;
    Ok(Some(counts))
}

fn read_braces(cursor: &mut Cursor<'_>) -> Parsed<Option<(Quantifier, u32, Option<u32>)>> {
    let mut ahead = Cursor { at: cursor.at + 1, ..*cursor };
    let min = ahead.decimal();
    let max = if ahead.eat(',') { ahead.decimal() } else { min };
    let (Some(min), true) = (min, ahead.eat('}')) else {
        return Ok(None);
    };
    let (min, max) = (min.min(MAX_COUNT), max.filter(|&max| max < MAX_COUNT));
    if max.is_some_and(|max| max < min) {
        return Err(cursor.error("the smaller count first in {n,m}"));
    }
    *cursor = ahead;
    Ok(Some((Quantifier::Counted, min, max)))
}

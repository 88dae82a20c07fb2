//! Reading `?`, `*`, `+` and `{n,m}`.

use crate::syntax::ast::Quantifier;
use crate::syntax::cursor::{Cursor, Parsed};

const MAX_COUNT: u32 = 65_535;

/// A quantifier without its lazy or possessive mark.
pub(super) struct Counts {
    pub quantifier: Quantifier,
    pub min: u32,
    pub max: Option<u32>,
}

/// Reads a quantifier if one comes next. Braces that hold anything but counts are literal.
pub(super) fn read(cursor: &mut Cursor<'_>) -> Parsed<Option<Counts>> {
    let (quantifier, min, max) = match cursor.peek() {
        Some('?') => (Quantifier::Optional, 0, Some(1)),
        Some('*') => (Quantifier::Star, 0, None),
        Some('+') => (Quantifier::Plus, 1, None),
        Some('{') => return read_braces(cursor),
        _ => return Ok(None),
    };
    cursor.at += 1;
    Ok(Some(Counts { quantifier, min, max }))
}

fn read_braces(cursor: &mut Cursor<'_>) -> Parsed<Option<Counts>> {
    let mut ahead = *cursor;
    ahead.at += 1;
    let min = read_count(&mut ahead);
    let max = if ahead.eat(',') { read_count(&mut ahead) } else { min };
    if !ahead.eat('}') || min.or(max).is_none() {
        return Ok(None);
    }
    let min = min.unwrap_or(0);
    if min.max(max.unwrap_or(0)) > MAX_COUNT {
        return Err(cursor.error("counts of at most 65535 in {n,m}"));
    }
    if max.is_some_and(|max| max < min) {
        return Err(cursor.error("the smaller count first in {n,m}"));
    }
    *cursor = ahead;
    Ok(Some(Counts { quantifier: Quantifier::Counted, min, max }))
}

fn read_count(cursor: &mut Cursor<'_>) -> Option<u32> {
    cursor.skip_blanks();
    let count = cursor.decimal();
    cursor.skip_blanks();
    count
}

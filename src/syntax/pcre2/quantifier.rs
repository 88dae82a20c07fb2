//! Counts in braces.

use crate::syntax::cursor::Cursor;
use crate::syntax::quantifier::Counts;

const MAX_COUNT: u32 = 65_535;

/// Braces that hold anything but counts are literal.
pub(super) fn read_braces(cursor: &mut Cursor<'_>) -> Result<Option<Counts>, &'static str> {
    let min = read_count(cursor);
    let max = if cursor.eat(',') { read_count(cursor) } else { min };
    if !cursor.eat('}') || min.or(max).is_none() {
        return Ok(None);
    }
    if min.max(max) > Some(MAX_COUNT) {
        return Err("counts of at most 65535 in {n,m}");
    }
    Ok(Some((min.unwrap_or(0), max)))
}

fn read_count(cursor: &mut Cursor<'_>) -> Option<u32> {
    cursor.skip_blanks();
    let count = cursor.decimal();
    cursor.skip_blanks();
    count
}

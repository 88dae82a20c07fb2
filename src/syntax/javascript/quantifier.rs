//! Counts in braces.

use crate::syntax::cursor::Cursor;
use crate::syntax::quantifier::Counts;

/// V8 reads any greater count as this, and as a maximum takes it for no bound.
const MAX_COUNT: u32 = i32::MAX as u32;

/// Braces that hold anything but `n`, `n,` or `n,m` are no quantifier.
pub(super) fn read_braces(cursor: &mut Cursor<'_>) -> Option<Counts> {
    let min = cursor.decimal()?;
    let max = if cursor.eat(',') { cursor.decimal() } else { Some(min) };
    cursor.eat('}').then(|| (min.min(MAX_COUNT), max.filter(|&max| max < MAX_COUNT)))
}

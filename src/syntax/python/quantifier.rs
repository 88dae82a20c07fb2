//! Counts in braces, and what a quantifier may follow.

use crate::syntax::ast::{Kind, Node};
use crate::syntax::cursor::Cursor;
use crate::syntax::quantifier::{Counts, NOTHING_TO_REPEAT, REPEATED_ANCHOR, REPEATED_REPETITION};

/// Either count may be left out, and with a comma both: `{,}` is `*`.
pub(super) fn read_braces(cursor: &mut Cursor<'_>) -> Result<Option<Counts>, &'static str> {
    let is_empty = cursor.sees("}");
    let min = cursor.decimal();
    let max = if cursor.eat(',') { cursor.decimal() } else { min };
    if is_empty || !cursor.eat('}') {
        return Ok(None);
    }
    if min.max(max) == Some(u32::MAX) {
        return Err("counts of at most 4294967294 in {n,m}");
    }
    Ok(Some((min.unwrap_or(0), max)))
}

/// The item before a quantifier, or what is expected if that cannot be repeated.
pub(super) fn repeatable<'a>(item: Option<&Node<'a>>) -> Result<Node<'a>, &'static str> {
    match item {
        None | Some(Node { kind: Kind::SetFlags(_), .. }) => Err(NOTHING_TO_REPEAT),
        Some(Node { kind: Kind::Repeat(_), .. }) => Err(REPEATED_REPETITION),
        Some(Node { kind: Kind::Anchor(_), .. }) => Err(REPEATED_ANCHOR),
        Some(item) => Ok(*item),
    }
}

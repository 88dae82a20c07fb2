//! Classes in brackets.

use bumpalo::collections::Vec;

use super::escape::{self, Member};
use crate::syntax::Flags;
use crate::syntax::ast::{Class, ClassRange, Kind};
use crate::syntax::cursor::{Cursor, Parsed};

const HYPHEN_BY_CLASS: &str = r"\- or the hyphen last in the class, as in [\w_-]: Python's ranges cannot start or end with a class such as \w";

/// Reads a class from its `[`. A `]` that comes first is a member.
pub(super) fn read<'a>(cursor: &mut Cursor<'a>, flags: Flags) -> Parsed<Kind<'a>> {
    cursor.at += 1;
    let inverted = cursor.eat('^');
    let unclosed = match cursor.peek() {
        Some(']') => {
            r"] to close the class: a ] that comes first is a member, so write [\s\S] for JavaScript's [^]"
        }
        _ => "] to close the class",
    };
    let member = |cursor: &mut Cursor<'a>| match cursor.peek() {
        Some('\\') => escape::read_member(cursor, flags),
        _ => cursor.take(unclosed).map(|c| Member::Code(c.into())),
    };
    let (mut ranges, mut named) = (Vec::new_in(cursor.arena), Vec::new_in(cursor.arena));
    loop {
        let start = cursor.at;
        let first = member(cursor)?;
        let hyphen = cursor.at;
        let last = if !cursor.sees("-]") && cursor.eat('-') { Some(member(cursor)?) } else { None };
        let span = cursor.span_from(start);
        match (first, last) {
            (Member::Named(class), None) => named.push(class),
            (Member::Code(code), None) => ranges.push(ClassRange::new(span, code, code)?),
            (Member::Code(first), Some(Member::Code(last))) => {
                ranges.push(ClassRange::new(span, first, last)?);
            }
            (Member::Named(_), Some(_)) | (_, Some(Member::Named(_))) => {
                return Err(cursor.error_at(hyphen, HYPHEN_BY_CLASS));
            }
        }
        if cursor.eat(']') {
            let (ranges, named) = (ranges.into_bump_slice(), named.into_bump_slice());
            return Ok(Kind::Class(cursor.arena.alloc(Class { inverted, ranges, named })));
        }
    }
}

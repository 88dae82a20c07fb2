//! Reading a class in brackets, without the `v` flag.

use bumpalo::collections::Vec;

use super::escape::Member;
use super::reader::Reader;
use crate::syntax::Span;
use crate::syntax::ast::{Class, ClassRange, Kind};
use crate::syntax::cursor::Parsed;

pub(super) const HYPHEN_BY_CLASS: &str =
    r"\- for a hyphen: under u and v, a range cannot start or end with a class such as \w";

impl<'a> Reader<'a> {
    /// Reads from `[` to its `]`.
    pub fn read_class(&mut self) -> Parsed<Kind<'a>> {
        let arena = self.cursor.arena;
        let (mut ranges, mut named) = (Vec::with_capacity_in(4, arena), Vec::new_in(arena));
        self.cursor.at += 1;
        let inverted = self.cursor.eat('^');
        while !self.cursor.eat(']') {
            let start = self.cursor.at;
            let first = (self.read_member()?, self.cursor.span_from(start));
            let (hyphen, mut others) = (self.cursor.at, None);
            if !self.cursor.sees("-]") && self.cursor.eat('-') {
                let last = (self.read_member()?, self.cursor.span_from(hyphen + 1));
                if let (Member::Code(first), Member::Code(last)) = (&first.0, &last.0) {
                    ranges.push(ClassRange::new(self.cursor.span_from(start), *first, *last)?);
                    continue;
                } else if self.is_strict() {
                    return Err(self.cursor.error_at(hyphen, HYPHEN_BY_CLASS));
                }
                // Beside a named class, the hyphen is a member like its neighbours.
                others = Some([(Member::Code('-'.into()), Span::new(hyphen, hyphen + 1)), last]);
            }
            for (member, span) in [first].into_iter().chain(others.into_iter().flatten()) {
                match member {
                    Member::Code(code) => ranges.push(ClassRange::new(span, code, code)?),
                    Member::Named(class) => named.push(class),
                }
            }
        }
        let (ranges, named) = (ranges.into_bump_slice(), named.into_bump_slice());
        Ok(Kind::Class(arena.alloc(Class { inverted, ranges, named })))
    }
}

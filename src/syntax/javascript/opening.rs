//! Reading the text that opens a group.

use super::reader::Reader;
use crate::syntax::Flags;
use crate::syntax::ast::{FlagChange, GroupKind, NameFlavor};
use crate::syntax::cursor::Parsed;

#[derive(Clone, Copy)]
pub(super) enum Opening<'a> {
    Group(GroupKind<'a>),
    Lookaround { behind: bool, negated: bool },
}

/// What other dialects write after `(?`, and what to write here. The first that fits is used.
const FOREIGN: [(&str, &str); 12] = [
    ("P<", "(?<name>…): JavaScript has no (?P<name>…)"),
    ("'", "(?<name>…): JavaScript has no (?'name'…)"),
    ("P=", r"\k<name>: JavaScript has no (?P=name)"),
    (">", r"(?=(…))\1 with the group's own number: JavaScript has no atomic groups"),
    ("#", "no comment: JavaScript has none in a pattern"),
    ("(", "alternatives that each start with a lookaround: JavaScript has no conditionals"),
    ("|", "(?:…), and one name for the groups of its alternatives: JavaScript has no (?|…)"),
    ("P>", NO_CALLS),
    ("&", NO_CALLS),
    ("R", NO_CALLS),
    ("+", NO_CALLS),
    ("*", "(?=…): JavaScript has no non-atomic lookarounds"),
];
const NO_CALLS: &str =
    "the group's pattern written out: JavaScript has no recursion or subroutine calls";

impl<'a> Reader<'a> {
    /// Reads from `(` to the group's contents. If it captures, it gets this `number`.
    pub fn read_opening(&mut self, number: u32) -> Parsed<Opening<'a>> {
        self.cursor.at += 1;
        if !self.cursor.eat('?') {
            return Ok(Opening::Group(GroupKind::Numbered(number)));
        }
        let behind = self.cursor.eat('<');
        let negated = self.cursor.eat('!');
        if negated || self.cursor.eat('=') {
            return Ok(Opening::Lookaround { behind, negated });
        }
        Ok(Opening::Group(if behind {
            GroupKind::Named(number, self.read_name()?, NameFlavor::Angles)
        } else if self.cursor.eat(':') {
            GroupKind::NonCapturing
        } else {
            GroupKind::Flags(self.read_modifiers()?)
        }))
    }

    fn read_modifiers(&mut self) -> Parsed<&'a FlagChange<'a>> {
        let cursor = &mut self.cursor;
        if let Some((_, expected)) = FOREIGN.iter().find(|(text, _)| cursor.sees(text)) {
            return Err(cursor.error(expected));
        }
        let (start, mut result, mut named, mut clears) =
            (cursor.at, self.flags, Flags::NONE, false);
        loop {
            match cursor.peek() {
                Some(letter @ ('i' | 'm' | 's')) => {
                    let flag = Flags::from_letter(letter).unwrap_or_default();
                    if named.contains(flag) {
                        return Err(cursor.error("each flag at most once in a group's modifiers"));
                    }
                    named = named | flag;
                    result = if clears { result.without(flag) } else { result | flag };
                }
                Some('-') if !clears => clears = true,
                Some(':') if named != Flags::NONE => break,
                Some(':') => {
                    return Err(cursor.error("one of the flags i, m and s beside the hyphen"));
                }
                Some('0'..='9') if named == Flags::NONE => return Err(cursor.error(NO_CALLS)),
                Some(')') if named != Flags::NONE => {
                    return Err(cursor.error("a colon and the part that the flags govern, as in (?i:abc), or the flags on the whole pattern: JavaScript has no (?i)"));
                }
                _ if cursor.at == start => {
                    return Err(cursor.error(
                        "one of :, =, !, <=, <! and <name> after (?, or flags among i, m and s",
                    ));
                }
                _ => {
                    return Err(
                        cursor.error("flags among i, m and s, then a colon, as in (?i-s:abc)")
                    );
                }
            }
            cursor.at += 1;
        }
        let letters = cursor.text_from(start);
        cursor.at += 1;
        Ok(cursor.arena.alloc(FlagChange { letters, result }))
    }
}

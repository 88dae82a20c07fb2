//! A cursor over UTF-16 units, with what must be known to read the next item.

use bumpalo::Bump;
use bumpalo::collections::Vec;

use crate::syntax::Flags;
use crate::syntax::ast::{Kind, Node};
use crate::syntax::cursor::{Cursor, Parsed};

pub(super) struct Reader<'a> {
    /// A surrogate pair takes two items: its character, then U+FFFD.
    pub cursor: Cursor<'a>,
    pub flags: Flags,
    /// The capturing groups of the whole pattern. A greater number is no backreference.
    pub group_count: u32,
    /// Whether any has a name. If none has, `\k` can be a literal.
    pub has_names: bool,
    /// How many properties of strings were read.
    pub string_properties: u32,
}

impl<'a> Reader<'a> {
    pub fn new(pattern: &str, flags: Flags, arena: &'a Bump) -> Self {
        let mut units = Vec::with_capacity_in(pattern.len(), arena);
        for c in pattern.chars() {
            units.push(c);
            if c.len_utf16() == 2 {
                units.push(char::REPLACEMENT_CHARACTER);
            }
        }
        let cursor = Cursor { arena, pattern: units.into_bump_slice(), at: 0 };
        let (group_count, has_names) = count_groups(cursor, flags.contains(Flags::UNICODE_SETS));
        Self { cursor, flags, group_count, has_names, string_properties: 0 }
    }

    pub fn is_strict(&self) -> bool {
        self.flags.has_u_or_v()
    }

    /// The next character, which must be there: without `u` or `v`, one UTF-16 unit.
    pub fn take(&mut self, expected: &'static str) -> Parsed<u32> {
        if self.is_strict() {
            return self.take_code_point(expected).map(u32::from);
        }
        let before = self.cursor.at.checked_sub(1).map(|at| self.cursor.pattern[at as usize]);
        let (next, mut units) = (self.cursor.take(expected)?, [0; 2]);
        Ok(u32::from(match before {
            Some(pair) if pair.len_utf16() == 2 => pair.encode_utf16(&mut units)[1],
            _ => next.encode_utf16(&mut units)[0],
        }))
    }

    pub fn take_code_point(&mut self, expected: &'static str) -> Parsed<char> {
        let next = self.cursor.take(expected)?;
        self.cursor.at += next.len_utf16() as u32 - 1;
        Ok(next)
    }

    /// The node from `start` to the cursor.
    pub fn node(&self, start: u32, kind: Kind<'a>) -> Node<'a> {
        Node { span: self.cursor.span_from(start), flags: self.flags, kind }
    }
}

/// How many groups capture, and whether any has a name.
fn count_groups(mut cursor: Cursor<'_>, classes_nest: bool) -> (u32, bool) {
    let (mut count, mut has_names, mut brackets) = (0, false, 0u32);
    while let Some(c) = cursor.peek() {
        cursor.at += 1;
        match c {
            '\\' => cursor.at += 1,
            '[' if brackets == 0 || classes_nest => brackets += 1,
            ']' => brackets = brackets.saturating_sub(1),
            '(' if brackets == 0 => {
                let is_named = cursor.sees("?<") && !matches!(cursor.peek_at(2), Some('=' | '!'));
                has_names |= is_named;
                count += u32::from(is_named || !cursor.sees("?"));
            }
            _ => {}
        }
    }
    (count, has_names)
}

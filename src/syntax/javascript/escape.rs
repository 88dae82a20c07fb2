//! Reading what follows a backslash.

use super::reader::Reader;
use crate::syntax::ast::{Anchor, Kind, NamedClass, Reference};
use crate::syntax::cursor::{Cursor, Parsed};

/// What an escape, or any member of a class, stands for.
pub(super) enum Member<'a> {
    Code(u32),
    Named(NamedClass<'a>),
}

impl<'a> Reader<'a> {
    /// Reads an escape outside a class.
    pub fn read_escape(&mut self) -> Parsed<Kind<'a>> {
        let start = self.cursor.at;
        for (text, anchor) in [(r"\b", Anchor::WordBoundary), (r"\B", Anchor::NotWordBoundary)] {
            if self.cursor.eat_text(text) {
                return Ok(Kind::Anchor(anchor));
            }
        }
        if (self.is_strict() || self.has_names) && self.cursor.eat_text(r"\k") {
            self.cursor.expect('<', r"a group's name in angle brackets, as in \k<name>")?;
            return Ok(Kind::Backreference(Reference::Name(self.read_name()?)));
        }
        let mut ahead = Cursor { at: start + 1, ..self.cursor };
        if let Some('1'..='9') = ahead.peek()
            && let Some(number) = ahead.decimal()
        {
            if number <= self.group_count {
                self.cursor = ahead;
                return Ok(Kind::Backreference(Reference::Number(number)));
            } else if self.is_strict() {
                return Err(self.cursor.error("a reference to a capturing group that the pattern has: no group has this number"));
            }
        }
        let member = self.read_shared_escape(false)?;
        Ok(self.kind_of(member))
    }

    /// Reads a character or an escape inside a class.
    pub fn read_member(&mut self) -> Parsed<Member<'a>> {
        if self.cursor.eat_text(r"\b") {
            Ok(Member::Code(8))
        } else if self.cursor.eat_text(r"\-") {
            Ok(Member::Code('-'.into()))
        } else if self.cursor.sees(r"\") {
            self.read_shared_escape(true)
        } else {
            self.take("] to close the class").map(Member::Code)
        }
    }

    pub fn kind_of(&self, member: Member<'a>) -> Kind<'a> {
        match member {
            Member::Code(code) => Kind::from_code(code),
            Member::Named(class) => Kind::NamedClass(self.cursor.arena.alloc(class)),
        }
    }

    /// Reads the escapes that may stand both inside and outside a class.
    fn read_shared_escape(&mut self, in_class: bool) -> Parsed<Member<'a>> {
        if let Some(class) = self.read_named_class()? {
            return Ok(Member::Named(class));
        }
        let (start, is_strict) = (self.cursor.at, self.is_strict());
        self.cursor.at += 1;
        let mut ahead = self.cursor;
        let letter = ahead.take(r"a character after the backslash, or \\ to match a backslash")?;
        let code = match letter {
            'f' => Some(0x0c),
            'n' => Some(0x0a),
            'r' => Some(0x0d),
            't' => Some(0x09),
            'v' => Some(0x0b),
            'c' => read_control(&mut ahead, in_class && !is_strict),
            'x' => read_hex(&mut ahead, 2),
            'u' => read_unicode(&mut ahead, is_strict),
            '0' if !matches!(ahead.peek(), Some('0'..='9')) => Some(0),
            '0'..='7' if !is_strict => {
                ahead = self.cursor;
                ahead.digits(8, if letter < '4' { 3 } else { 2 })
            }
            '^' | '$' | '\\' | '.' | '*' | '+' | '?' | '(' | ')' | '[' | ']' | '{' | '}' | '|'
            | '/' => Some(letter.into()),
            _ => None,
        };
        Ok(Member::Code(match code {
            Some(code) => {
                self.cursor = ahead;
                code
            }
            None if is_strict || letter == 'k' && self.has_names => {
                return Err(self.cursor.error_at(start, in_place_of(letter, in_class)));
            }
            // The backslash then stands for itself, and the `c` is read next.
            None if letter == 'c' => '\\'.into(),
            None => self.take("the character that was seen")?,
        }))
    }
}

/// Reads the letter of `\cA`. A class without `u` or `v` also takes a digit or `_`.
fn read_control(cursor: &mut Cursor<'_>, is_lenient: bool) -> Option<u32> {
    let is_allowed =
        |c: &char| c.is_ascii_alphabetic() || is_lenient && (c.is_ascii_digit() || *c == '_');
    let letter = cursor.peek().filter(is_allowed)?;
    cursor.at += 1;
    Some(u32::from(letter) % 32)
}

fn read_hex(cursor: &mut Cursor<'_>, length: u32) -> Option<u32> {
    let start = cursor.at;
    cursor.digits(16, length).filter(|_| cursor.at - start == length)
}

/// Reads what follows `\u`. If it may give `any_code_point`, that is also one in braces, or a
/// surrogate pair in two escapes.
pub(super) fn read_unicode(cursor: &mut Cursor<'_>, any_code_point: bool) -> Option<u32> {
    if any_code_point && cursor.eat('{') {
        return cursor.digits(16, u32::MAX).filter(|&code| code <= 0x10_ffff && cursor.eat('}'));
    }
    let first = read_hex(cursor, 4)?;
    let mut ahead = *cursor;
    if any_code_point
        && (0xd800..0xdc00).contains(&first)
        && ahead.eat_text(r"\u")
        && let Some(second @ 0xdc00..0xe000) = read_hex(&mut ahead, 4)
    {
        *cursor = ahead;
        return Some(0x1_0000 + ((first - 0xd800) << 10) + (second - 0xdc00));
    }
    Some(first)
}

/// What to write where the escape with this `letter` is refused.
fn in_place_of(letter: char, in_class: bool) -> &'static str {
    match letter {
        'c' => r"a letter after \c, as in \cJ",
        'x' => r"two hexadecimal digits after \x; for a greater code write \u{…}",
        'u' => r"four hexadecimal digits after \u, or a code of at most 10FFFF in braces",
        '0'..='9' => r"\x and two hexadecimal digits: under u and v there are no octal escapes",
        'k' => "k without the backslash: a class cannot hold a backreference",
        'q' => r"q without the backslash: \q{…} needs the v flag, and stands inside a class",
        _ if in_class => {
            r"an escape that JavaScript has in a class: under u and v, write any other character without the backslash"
        }
        'A' => r"^ without the m flag: JavaScript has no \A",
        'z' | 'Z' => r"$ without the m flag: JavaScript has no \z or \Z",
        'G' => r"the y flag: JavaScript has no \G",
        'K' => r"a lookbehind, as in (?<=a)b: JavaScript has no \K",
        'h' => r"[ \t]: JavaScript has no \h",
        'R' => r"(?:\r\n|[\n\r]): JavaScript has no \R",
        'N' => r"[^\n], or \u{…} for a character: JavaScript has no \N",
        'g' => r"\1 or \k<name>: JavaScript has no \g",
        'Q' | 'E' => r"a backslash before each special character: JavaScript has no \Q…\E",
        _ => {
            "an escape that JavaScript has: under u and v, write any other character without the backslash"
        }
    }
}

//! What follows a backslash.

use icu_properties::props::GeneralCategoryGroup as Categories;

use super::character_name;
use crate::syntax::Flags;
use crate::syntax::ast::{Anchor, ClassName, Kind, NamedClass, Reference};
use crate::syntax::cursor::{Cursor, Parsed};
use crate::unicode::{Property, ascii};

pub(super) const AFTER_BACKSLASH: &str = r"a character after the backslash; \\ matches a backslash";

/// An escape that may stand in a class.
pub(super) enum Member<'a> {
    /// A code point, which may be a surrogate.
    Code(u32),
    Named(NamedClass<'a>),
}

/// Reads an escape outside a class.
pub(super) fn read<'a>(cursor: &mut Cursor<'a>, flags: Flags) -> Parsed<Kind<'a>> {
    let is_octal = |ahead| matches!(cursor.peek_at(ahead), Some('0'..='7'));
    let anchor = match cursor.peek_at(1) {
        Some('A') => Anchor::StringStart,
        Some('Z') => Anchor::StringEnd,
        Some('b') => Anchor::WordBoundary,
        Some('B') => Anchor::NotWordBoundary,
        Some('1'..='9') if !(1..=3).all(is_octal) => {
            cursor.at += 1;
            let number = cursor.digits(10, 2).expect("a digit is next");
            return Ok(Kind::Backreference(Reference::Number(number)));
        }
        _ => {
            return Ok(match read_member(cursor, flags)? {
                Member::Code(code) => Kind::from_code(code),
                Member::Named(class) => Kind::NamedClass(cursor.arena.alloc(class)),
            });
        }
    };
    cursor.at += 2;
    Ok(Kind::Anchor(anchor))
}

/// Reads an escape as it is read inside a class.
pub(super) fn read_member<'a>(cursor: &mut Cursor<'a>, flags: Flags) -> Parsed<Member<'a>> {
    let start = cursor.at;
    cursor.at += 1;
    let letter = cursor.take(AFTER_BACKSLASH)?;
    if let Some(name) = class_name(letter) {
        let property = members_of(name, flags);
        let (span, inverted) = (cursor.span_from(start), letter.is_ascii_uppercase());
        return Ok(Member::Named(NamedClass { span, inverted, name, property }));
    }
    let code = match letter {
        'a' => Ok(0x07),
        'b' => Ok(0x08),
        't' => Ok(0x09),
        'n' => Ok(0x0a),
        'v' => Ok(0x0b),
        'f' => Ok(0x0c),
        'r' => Ok(0x0d),
        'x' => hexadecimal(cursor, 2).ok_or(
            r"two hexadecimal digits after \x, as in \xe9; for more, write \u20ac or \U0001F600",
        ),
        'u' => hexadecimal(cursor, 4)
            .ok_or(r"four hexadecimal digits after \u, as in \u00e9; for more, write \U0001F600"),
        'U' => hexadecimal(cursor, 8).ok_or(r"eight hexadecimal digits after \U, up to \U0010FFFF"),
        'N' => named_character(cursor),
        '0'..='7' => {
            cursor.at -= 1;
            let code = cursor.digits(8, 3).filter(|&code| code <= 0o377);
            code.ok_or(r"an octal escape of at most \377; for more, write \u0100")
        }
        _ if letter.is_ascii_alphanumeric() => Err(instead_of(letter)),
        _ => Ok(letter.into()),
    };
    code.map(Member::Code).map_err(|expected| cursor.error_at(start, expected))
}

fn class_name(letter: char) -> Option<ClassName<'static>> {
    match letter {
        'd' | 'D' => Some(ClassName::Digit),
        's' | 'S' => Some(ClassName::Space),
        'w' | 'W' => Some(ClassName::Word),
        _ => None,
    }
}

/// `name` is one of Python's three.
pub(super) fn members_of(name: ClassName<'_>, flags: Flags) -> Property {
    match (name, flags.contains(Flags::ASCII)) {
        (ClassName::Digit, true) => ascii!(b'0'..=b'9'),
        (ClassName::Digit, false) => Property::of(Categories::DecimalNumber),
        (ClassName::Space, true) => ascii!(b'\t'..=b'\r' | b' '),
        (ClassName::Space, false) => Property::SpaceOrInformationSeparator,
        _ => word(flags),
    }
}

pub(in crate::syntax) fn word(flags: Flags) -> Property {
    match flags.contains(Flags::ASCII) {
        true => Property::ASCII_WORD,
        false => Property::AlphanumericOrUnderscore,
    }
}

/// A code point of exactly `length` digits.
fn hexadecimal(cursor: &mut Cursor<'_>, length: u32) -> Option<u32> {
    let start = cursor.at;
    cursor
        .digits(16, length)
        .filter(|&code| cursor.at - start == length && code <= char::MAX.into())
}

fn named_character(cursor: &mut Cursor<'_>) -> Result<u32, &'static str> {
    if !cursor.eat('{') {
        return Err(
            r"a character's name in braces after \N, as in \N{EM DASH}; for any character but a newline, write [^\n]",
        );
    }
    let start = cursor.at;
    cursor.skip_while(|c| c != '}');
    let name = cursor.text_from(start);
    if !cursor.eat('}') {
        return Err(r"} to close the name in \N{…}");
    }
    character_name::find(name).map(u32::from).ok_or(
        r"the exact Unicode name of a character, as in \N{EM DASH}; for a number, write \u2014",
    )
}

/// What to write for an escape that Python lacks, or lacks inside a class.
fn instead_of(letter: char) -> &'static str {
    match letter {
        'A' | 'B' | 'Z' => r"no anchor inside a class: put it outside, as in (?:[ab]|\Z)",
        '8' | '9' => "the digit without a backslash: a class holds no backreference",
        'z' => r"\Z, which in Python is the very end of the string",
        'G' => r"no \G: Python lacks it; call match() with a position",
        'K' => r"no \K: Python lacks it; use a lookbehind, or capture the part that you want",
        'p' | 'P' => r"no Unicode property: Python's re has none; [^\W\d_] is close to \p{L}",
        'k' | 'g' => r"(?P=name) or \1 to refer to a group; \g<…> belongs in a replacement",
        'Q' | 'E' => r"a backslash before each special character: Python has no \Q…\E",
        'h' => r"[ \t] for horizontal white space: Python has no \h",
        'H' => r"[^ \t] for all but horizontal white space: Python has no \H",
        'R' => r"(?:\r\n|[\r\n]) for a line break: Python has no \R",
        'e' => r"\x1b for the escape character: Python has no \e",
        'c' => r"a control character by its number, as in \x01: Python has no \c",
        'o' => r"octal digits straight after the backslash, as in \141: Python has no \o",
        _ => {
            r"an escape that Python knows: drop the backslash to match the letter, or write \\ to match a backslash"
        }
    }
}

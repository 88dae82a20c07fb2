//! Reading what follows a backslash.

use super::quantifier::read_braces;
use super::{property, reference};
use crate::syntax::Flags;
use crate::syntax::ast::{Anchor, ClassName, Kind, NamedClass, Reference};
use crate::syntax::cursor::{Cursor, Parsed};
use crate::syntax::quantifier;
use crate::unicode::{Property, ascii};

const MAX_PROPERTY_NAME: usize = 48;

/// What an escape that may stand in a class means.
pub(super) enum Member<'a> {
    Char(char),
    Named(NamedClass<'a>),
}

/// Reads an escape outside a class, with `opened` capturing groups before it.
pub(super) fn read<'a>(cursor: &mut Cursor<'a>, flags: Flags, opened: u32) -> Parsed<Kind<'a>> {
    let start = cursor.at;
    let letter = cursor.peek_at(1);
    let mut after = Cursor { at: start + 2, ..*cursor };
    let kind = match letter {
        Some('A') => Kind::Anchor(Anchor::StringStart),
        Some('z') => Kind::Anchor(Anchor::StringEnd),
        Some('Z') => Kind::Anchor(Anchor::StringEndOrFinalNewline),
        Some('b') => Kind::Anchor(Anchor::WordBoundary),
        Some('B') => Kind::Anchor(Anchor::NotWordBoundary),
        Some('G') => Kind::Anchor(Anchor::SearchStart),
        Some('K') => Kind::ResetMatchStart,
        Some('R') => Kind::LineBreak,
        Some('X') => Kind::Grapheme,
        Some('g') => after_g(&mut after, opened)?,
        Some('k') => after_k(&mut after)?,
        Some('N')
            if after.peek() != Some('{')
                || quantifier::read(&mut { after }, read_braces)?.is_some() =>
        {
            Kind::NamedClass(cursor.arena.alloc(NamedClass {
                span: after.span_from(start),
                inverted: true,
                name: ClassName::Newline,
                property: ascii!(b'\n'),
            }))
        }
        _ => {
            if let Some(number) = backreference_number(cursor, opened) {
                return Ok(Kind::Backreference(Reference::Number(number)));
            }
            return Ok(match read_member(cursor, flags)? {
                Member::Char(c) => Kind::Literal(c),
                Member::Named(class) => Kind::NamedClass(cursor.arena.alloc(class)),
            });
        }
    };
    *cursor = after;
    Ok(kind)
}

/// Reads an escape inside a class.
pub(super) fn read_in_class<'a>(cursor: &mut Cursor<'a>, flags: Flags) -> Parsed<Member<'a>> {
    let c = match cursor.peek_at(1) {
        Some('b') => '\u{8}',
        Some(plain @ ('g' | 'k' | '8' | '9')) => plain,
        Some('A' | 'B' | 'G' | 'K' | 'R' | 'X' | 'Z' | 'z') => {
            return Err(cursor.error(
                r"an escape for one character: \A \B \G \K \R \X \Z and \z only work outside a class",
            ));
        }
        Some('N') if cursor.peek_at(2) != Some('{') => {
            return Err(cursor.error(r"\N outside the class, or [^\n]"));
        }
        _ => return read_member(cursor, flags),
    };
    cursor.at += 2;
    Ok(Member::Char(c))
}

/// `\12` is a backreference if it can hardly be anything else, and otherwise an octal code.
pub(crate) fn backreference_number(cursor: &mut Cursor<'_>, opened: u32) -> Option<u32> {
    let mut ahead = Cursor { at: cursor.at + 1, ..*cursor };
    let first = ahead.peek().filter(|digit| *digit != '0')?;
    let number =
        ahead.decimal().filter(|&number| number < 10 || first >= '8' || number <= opened)?;
    *cursor = ahead;
    Some(number)
}

fn after_g<'a>(cursor: &mut Cursor<'a>, opened: u32) -> Parsed<Kind<'a>> {
    const EXPECTED: &str = r"a group after \g, as in \g1, \g{-1}, \g{name} or \g<name>";
    let terminator = match cursor.peek() {
        Some('{') => '}',
        Some('<') => '>',
        Some('\'') => '\'',
        _ => {
            let number =
                reference::number(cursor, opened)?.ok_or_else(|| cursor.error(EXPECTED))?;
            return Ok(Kind::Backreference(Reference::Number(number)));
        }
    };
    cursor.at += 1;
    let braced = terminator == '}';
    if braced {
        cursor.skip_blanks();
    }
    let target = match reference::number(cursor, opened)? {
        Some(number) => {
            if braced {
                cursor.skip_blanks();
            }
            cursor.expect(terminator, "the closing bracket or quote after the group's number")?;
            Reference::Number(number)
        }
        None => Reference::Name(reference::name(cursor, terminator)?),
    };
    Ok(if braced { Kind::Backreference(target) } else { Kind::Subroutine(target) })
}

fn after_k<'a>(cursor: &mut Cursor<'a>) -> Parsed<Kind<'a>> {
    let terminator = match cursor.peek() {
        Some('{') => '}',
        Some('<') => '>',
        Some('\'') => '\'',
        _ => return Err(cursor.error(r"a group name after \k, as in \k<name>")),
    };
    cursor.at += 1;
    Ok(Kind::Backreference(Reference::Name(reference::name(cursor, terminator)?)))
}

/// Reads the escapes that mean the same inside a class and outside.
fn read_member<'a>(cursor: &mut Cursor<'a>, flags: Flags) -> Parsed<Member<'a>> {
    let start = cursor.at;
    cursor.at += 1;
    let letter =
        cursor.take(r"a character after the backslash; write \\ for a backslash itself")?;
    let mut inverted = letter.is_ascii_uppercase();
    let (name, property) = match letter.to_ascii_lowercase() {
        'd' => (ClassName::Digit, property::digit(flags)),
        'w' => (ClassName::Word, property::word(flags)),
        's' => (ClassName::Space, property::space(flags)),
        'h' => (ClassName::HorizontalSpace, Property::HorizontalSpace),
        'v' => (ClassName::VerticalSpace, Property::VerticalSpace),
        'p' => {
            let (name, property, caret) = read_property(cursor, start, flags)?;
            inverted ^= caret;
            (ClassName::Property(name), property)
        }
        _ => return read_char(cursor, start, letter).map(Member::Char),
    };
    Ok(Member::Named(NamedClass { span: cursor.span_from(start), inverted, name, property }))
}

/// Reads the rest of an escape for one character, which began at `start` with `letter`.
pub(crate) fn read_char(cursor: &mut Cursor<'_>, start: u32, letter: char) -> Parsed<char> {
    let code = match letter {
        'a' => 0x07,
        'e' => 0x1b,
        'f' => 0x0c,
        'n' => 0x0a,
        'r' => 0x0d,
        't' => 0x09,
        '0'..='7' => {
            cursor.at -= 1;
            cursor.digits(8, 3).unwrap_or_default()
        }
        'o' => {
            cursor.expect('{', r"an octal code in braces, as in \o{351}")?;
            cursor.skip_blanks();
            braced_code(cursor, 8, r"octal digits and }, as in \o{351}")?
        }
        'x' if cursor.eat('{') => {
            cursor.skip_blanks();
            braced_code(cursor, 16, r"hexadecimal digits and }, as in \x{e9}")?
        }
        'x' => cursor
            .digits(16, 2)
            .ok_or_else(|| cursor.error(r"hexadecimal digits, as in \xe9 or \x{e9}"))?,
        'N' => {
            cursor.at += 1;
            cursor.skip_blanks();
            if !cursor.eat_text("U+") {
                return Err(cursor.error_at(
                    start,
                    r"a code, as in \N{U+e9}: characters by name, \N{name}, are not supported",
                ));
            }
            braced_code(cursor, 16, r"hexadecimal digits and }, as in \N{U+e9}")?
        }
        'c' => {
            let named = cursor.peek().filter(|c| matches!(c, ' '..='~'));
            let named =
                named.ok_or_else(|| cursor.error(r"a printable ASCII character after \c"))?;
            cursor.at += 1;
            named.to_ascii_uppercase() as u32 ^ 0x40
        }
        _ if letter.is_ascii_alphanumeric() => {
            return Err(cursor.error_at(start, instead_of(letter)));
        }
        _ => letter as u32,
    };
    char::from_u32(code).ok_or_else(|| {
        cursor.error_at(start, r"a code up to 10FFFF that is no surrogate; write a surrogate pair as one code, as in \x{1F600}")
    })
}

fn instead_of(letter: char) -> &'static str {
    match letter {
        'u' => r"the same digits in \x{…}: this dialect has no \u",
        'U' => r"the same digits in \x{…}: this dialect has no \U",
        'l' | 'L' | 'F' => {
            r"the letters in the case you want, or (?i): \l, \L and \F are not supported"
        }
        'C' => r"a dot for one character: \C (one byte) is not supported",
        'm' | 'M' | 'y' | 'Y' => {
            r"\b or \B for a word boundary: this dialect has no \m, \M, \y or \Y"
        }
        _ => "a known escape; a letter that stands for itself needs no backslash",
    }
}

fn braced_code(cursor: &mut Cursor<'_>, radix: u32, expected: &'static str) -> Parsed<u32> {
    let code = cursor.digits(radix, u32::MAX).ok_or_else(|| cursor.error(expected))?;
    cursor.skip_blanks();
    cursor.expect('}', expected)?;
    Ok(code)
}

/// Reads the name after `\p`. Returns it as written, its meaning, and whether `^` inverts it.
fn read_property<'a>(
    cursor: &mut Cursor<'a>,
    start: u32,
    flags: Flags,
) -> Parsed<(&'a str, Property, bool)> {
    const EXPECTED: &str = r"a property, as in \pL or \p{Greek}";
    let is_separator = |c| matches!(c, '_' | '-' | ' ' | '\t'..='\r');
    let mut caret = false;
    let written = if cursor.eat('{') {
        cursor.skip_while(is_separator);
        caret = cursor.eat('^');
        let name_start = cursor.at;
        cursor.skip_while(|c| is_separator(c) || matches!(c, '&'..='z'));
        let written = cursor.text_from(name_start);
        cursor.expect('}', "} after the name of a property")?;
        written
    } else if cursor.peek().is_some_and(|c| c.is_ascii_alphabetic()) {
        cursor.at += 1;
        cursor.text_from(cursor.at - 1)
    } else {
        return Err(cursor.error(EXPECTED));
    };
    let significant = written.chars().filter(|&c| !is_separator(c)).take(MAX_PROPERTY_NAME);
    let name = bumpalo::collections::String::from_iter_in(
        significant.map(|c| c.to_ascii_lowercase()),
        cursor.arena,
    );
    let property = property::named(&name, flags).ok_or_else(|| {
        cursor.error_at(start, r"a general category by its short name (\p{Lu}), a script (\p{Greek}, with no Is or In), a binary property (\p{Alphabetic}) or a bidi class (\p{bc=L})")
    })?;
    Ok((written, property, caret))
}

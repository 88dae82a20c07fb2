//! What follows a backslash in a PCRE2 template.

use icu_properties::props::{GeneralCategory, GeneralCategoryGroup};

use super::parser::{Parsed, Parser};
use crate::replace::case::{Case, Forcing};
use crate::syntax::{ParseError, pcre2_backreference_number, pcre2_escaped_char};
use crate::unicode::category;

pub(super) enum Escape<'a> {
    Char(char),
    /// A group's name or number, which may not exist.
    Group {
        label: &'a str,
        is_enclosed: bool,
    },
    Force(Forcing),
    /// `\Q`
    Quote,
}

/// Reads the escape whose backslash is at `start`, and has been read.
pub(super) fn read<'a>(parser: &mut Parser<'a, '_>, start: u32) -> Parsed<Escape<'a>> {
    let mut ahead = parser.cursor;
    ahead.at = start;
    if pcre2_backreference_number(&mut ahead, parser.group_count()).is_some() {
        parser.cursor = ahead;
        return Ok(Escape::Group { label: ahead.text_from(start + 1), is_enclosed: false });
    }
    let Some(letter) = parser.next() else {
        return Err(parser.error(start, r"nothing follows the backslash: for one, write \\"));
    };
    let (upper, lower) = (Some(Case::Upper), Some(Case::Lower));
    // `\u\L` and `\l\U` are one escape, but only if something follows them.
    let mut pairs_with =
        |other| parser.cursor.peek_at(2).is_some() && parser.cursor.eat_text(other);
    let (next, rest) = match letter {
        'U' => (upper, upper),
        'L' => (lower, lower),
        'u' => (upper, lower.filter(|_| pairs_with(r"\L"))),
        'l' => (lower, upper.filter(|_| pairs_with(r"\U"))),
        'E' => (None, None),
        'Q' => return Ok(Escape::Quote),
        'g' => return bracketed(parser, start),
        _ => return character(parser, start, letter).map(Escape::Char),
    };
    Ok(Escape::Force(Forcing { next, rest }))
}

fn character(parser: &mut Parser<'_, '_>, start: u32, letter: char) -> Parsed<char> {
    let is_known = !letter.is_ascii_alphabetic()
        || "acefnortx".contains(letter)
        || letter == 'N' && parser.cursor.peek() == Some('{');
    match letter {
        'b' => Ok('\x08'),
        'v' => Ok('\x0b'),
        _ if is_known => {
            let read = pcre2_escaped_char(&mut parser.cursor, start, letter);
            read.map_err(|error| match error {
                ParseError::UnexpectedChar { expected, .. }
                | ParseError::UnexpectedEnd { expected, .. } => {
                    parser.error(start, format!("the escape is malformed: write {expected}"))
                }
                ParseError::ExpectedEnd { .. } | ParseError::InvalidRange { .. } => {
                    parser.error(start, error.to_string())
                }
            })
        }
        _ => Err(parser.refuse(
            start,
            format!(r"\{letter} is no escape here: for a backslash and {letter}, write \\{letter}"),
        )),
    }
}

/// Reads the rest of `\g<name>` or `\g<1>`.
fn bracketed<'a>(parser: &mut Parser<'a, '_>, start: u32) -> Parsed<Escape<'a>> {
    let label = if parser.cursor.eat('<') { read_label(parser) } else { "" };
    if label.is_empty() || !parser.cursor.eat('>') {
        let form = r"\g takes a group in angle brackets: write \g<1> or \g<name>";
        return Err(parser.refuse(start, form));
    }
    Ok(Escape::Group { label, is_enclosed: true })
}

/// Reads a number, or else a name. It is empty if there is neither.
pub(super) fn read_label<'a>(parser: &mut Parser<'a, '_>) -> &'a str {
    let start = parser.cursor.at;
    if parser.cursor.decimal().is_some() {
        parser.cursor.text_from(start)
    } else {
        read_name(parser)
    }
}

pub(super) fn read_name<'a>(parser: &mut Parser<'a, '_>) -> &'a str {
    let start = parser.cursor.at;
    parser.cursor.skip_while(|c| {
        let category = category(c.into());
        c == '_'
            || category == GeneralCategory::DecimalNumber
            || GeneralCategoryGroup::Letter.contains(category)
    });
    parser.cursor.text_from(start)
}

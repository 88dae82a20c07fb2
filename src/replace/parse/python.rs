//! The templates of `re.sub`.

use super::parser::{Parsed, Parser};

pub(super) fn parse(parser: &mut Parser<'_, '_>) -> Parsed<()> {
    while let Some(c) = parser.next() {
        let start = parser.cursor.at - 1;
        match c {
            '\\' => escape(parser, start)?,
            '$' => {
                parser.warn_if_foreign(start);
                parser.template.push_char(c);
            }
            _ => parser.template.push_char(c),
        }
    }
    Ok(())
}

fn escape(parser: &mut Parser<'_, '_>, start: u32) -> Parsed<()> {
    let Some(letter) = parser.next() else {
        return Err(parser.error(start, r"nothing follows the backslash: for one, write \\"));
    };
    let c = match letter {
        'a' => '\x07',
        'b' => '\x08',
        'f' => '\x0c',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'v' => '\x0b',
        '\\' => '\\',
        'g' => return bracketed(parser, start),
        '0'..='9' => return digits(parser, start, letter),
        _ if letter.is_ascii_alphabetic() => return Err(parser.refuse(start, instead_of(letter))),
        _ => {
            parser.template.push_char('\\');
            letter
        }
    };
    parser.template.push_char(c);
    Ok(())
}

/// Reads the rest of `\g<name>` or `\g<1>`.
fn bracketed(parser: &mut Parser<'_, '_>, start: u32) -> Parsed<()> {
    const FORM: &str = r"\g takes a group in angle brackets: write \g<1> or \g<name>";
    if !parser.cursor.eat('<') {
        return Err(parser.refuse(start, FORM));
    }
    parser.cursor.skip_while(|c| c != '>');
    let label = parser.cursor.text_from(start + 3);
    if !parser.cursor.eat('>') || label.is_empty() {
        return Err(parser.error(start, FORM));
    }
    let target = parser.find(label).ok_or_else(|| parser.no_such_group(start, label, true))?;
    parser.push_group(target);
    Ok(())
}

/// A leading zero or three octal digits make a character. One or two other digits make a reference.
fn digits(parser: &mut Parser<'_, '_>, start: u32, first: char) -> Parsed<()> {
    parser.cursor.at = start + 1;
    let mut octal = parser.cursor;
    let code = octal.digits(8, 3).filter(|_| first == '0' || octal.at == start + 4);
    let Some(code) = code else {
        parser.cursor.digits(10, 2);
        let label = parser.cursor.text_from(start + 1);
        let target = parser.find(label).ok_or_else(|| parser.no_such_group(start, label, false))?;
        parser.push_group(target);
        return Ok(());
    };
    parser.cursor = octal;
    let as_group = |parser: &Parser<'_, '_>, what: &str| {
        let rest = parser.cursor.text_from(start + 2);
        let advice = match parser.numbered(code >> 6) {
            Some(_) => format!(r"for group {first} followed by {rest}, write \g<{first}>{rest}"),
            None => "write the character itself".into(),
        };
        parser.error(start, format!(r"\{first}{rest} is {what}: {advice}"))
    };
    let Ok(byte) = u8::try_from(code) else {
        return Err(as_group(parser, r"an octal code past \377, the greatest"));
    };
    if octal.at == start + 2 {
        parser.warn(|parser| parser.foreign_reference(start, "is the character NUL"));
    } else if first != '0' && parser.numbered(code >> 6).is_some() {
        parser.warn(|parser| Some(as_group(parser, "the octal code of a character")));
    }
    parser.template.push_char(byte.into());
    Ok(())
}

fn instead_of(letter: char) -> String {
    let advice = match letter {
        'x' | 'N' => "write the character itself",
        'u' | 'U' => "write the character itself, or to change case, a function in Python",
        'l' | 'L' | 'E' => "to change case, write a function in Python",
        'e' => r"for the character ESC, write \033",
        _ => {
            return format!(
                r"\{letter} is no escape here: for a backslash and {letter}, write \\{letter}"
            );
        }
    };
    format!(r"Python's templates have no \{letter}: {advice}")
}

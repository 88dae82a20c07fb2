//! Reading group names and numbers.

use icu_properties::props::{GeneralCategory, GeneralCategoryGroup};

use crate::syntax::ast::Reference;
use crate::syntax::cursor::{Cursor, Parsed};
use crate::unicode::category;

const MAX_NAME_BYTES: usize = 128;

/// Reads a group name and the `terminator` after it.
pub(super) fn name<'a>(cursor: &mut Cursor<'a>, terminator: char) -> Parsed<&'a str> {
    let is_digit = |c: char| category(c.into()) == GeneralCategory::DecimalNumber;
    let is_letter = |c: char| c == '_' || GeneralCategoryGroup::Letter.contains(category(c.into()));
    if terminator == '}' {
        cursor.skip_blanks();
    }
    if !cursor.peek().is_some_and(is_letter) {
        return Err(cursor.error("a group name, which starts with a letter or an underscore"));
    }
    let start = cursor.at;
    cursor.skip_while(|c| is_letter(c) || is_digit(c));
    let name = cursor.text_from(start);
    if name.len() > MAX_NAME_BYTES {
        return Err(cursor.error_at(start, "a group name of at most 128 bytes"));
    }
    let expected = match terminator {
        '>' => "letters, digits or underscores in a group name, then >",
        '\'' => "letters, digits or underscores in a group name, then '",
        '}' => "letters, digits or underscores in a group name, then }",
        _ => "letters, digits or underscores in a group name, then )",
    };
    if terminator == '}' {
        cursor.skip_blanks();
    }
    cursor.expect(terminator, expected)?;
    Ok(name)
}

/// Reads a number, `<name>` or `'name'` if one comes next.
pub(super) fn marked<'a>(cursor: &mut Cursor<'a>, opened: u32) -> Parsed<Option<Reference<'a>>> {
    Ok(if cursor.eat('<') {
        Some(Reference::Name(name(cursor, '>')?))
    } else if cursor.eat('\'') {
        Some(Reference::Name(name(cursor, '\'')?))
    } else {
        number(cursor, opened)?.map(Reference::Number)
    })
}

/// Reads a group number if one comes next. A signed one counts from the `opened` groups so far.
pub(super) fn number(cursor: &mut Cursor<'_>, opened: u32) -> Parsed<Option<u32>> {
    let mut ahead = *cursor;
    let forward = ahead.eat('+');
    let backward = !forward && ahead.eat('-');
    let Some(count) = ahead.decimal() else {
        return Ok(None);
    };
    if (forward || backward) && count == 0 {
        return Err(cursor.error("a relative group number other than zero"));
    }
    if backward && count > opened {
        return Err(cursor.error("a relative number that leads to a group: too few come before"));
    }
    *cursor = ahead;
    Ok(Some(match (forward, backward) {
        (true, _) => opened.saturating_add(count),
        (_, true) => opened + 1 - count,
        _ => count,
    }))
}

//! What follows a `(`.

use icu_properties::CodePointSetData;
use icu_properties::props::{XidContinue, XidStart};

use super::inline_flags;
use crate::syntax::Flags;
use crate::syntax::ast::{FlagChange, GroupKind, NameFlavor, Reference};
use crate::syntax::cursor::{Cursor, Parsed};

const NO_CALLS: &str =
    "no recursion or call of a group: Python has neither; write the group out again";

/// A construct whose contents and `)` are still to come.
#[derive(Clone, Copy)]
pub(super) enum Opening<'a> {
    Group(GroupKind<'a>),
    Lookaround { behind: bool, negated: bool },
    Conditional(Reference<'a>),
}

pub(super) enum Parenthesis<'a> {
    Opens(Opening<'a>),
    /// `(?P=name)`
    Backreference(&'a str),
    /// `(?i)`, with the flags that it names.
    GlobalFlags(&'a FlagChange<'a>, Flags),
}

/// Reads from a `(` that starts no comment. A capturing group gets `number`.
pub(super) fn read<'a>(
    cursor: &mut Cursor<'a>,
    flags: Flags,
    number: u32,
) -> Parsed<Parenthesis<'a>> {
    let start = cursor.at;
    cursor.at += 1;
    let opening = if cursor.sees("*") && cursor.peek_at(1).is_some_and(char::is_alphabetic) {
        return Err(
            cursor.error("something to repeat before the *: Python has no verbs such as (*SKIP)")
        );
    } else if !cursor.eat('?') {
        Opening::Group(GroupKind::Numbered(number))
    } else if cursor.eat(':') {
        Opening::Group(GroupKind::NonCapturing)
    } else if cursor.eat('>') {
        Opening::Group(GroupKind::Atomic)
    } else if cursor.eat_text("P<") {
        let name = name(cursor)?;
        cursor.expect('>', "> after the group's name, which has only letters, digits and _")?;
        Opening::Group(GroupKind::Named(number, name, NameFlavor::AnglesWithP))
    } else if cursor.eat_text("P=") {
        let name = name(cursor)?;
        cursor.expect(')', ") after the group's name, which has only letters, digits and _")?;
        return Ok(Parenthesis::Backreference(name));
    } else if let Some(lookaround) = lookaround(cursor) {
        lookaround
    } else if cursor.eat('(') {
        Opening::Conditional(condition(cursor)?)
    } else if let Some(expected) = instead_of_extension(cursor) {
        return Err(
            cursor.error_at(if cursor.peek().is_some() { start } else { cursor.at }, expected)
        );
    } else {
        let (change, named) = inline_flags::read(cursor, flags)?;
        if cursor.eat(')') {
            return Ok(Parenthesis::GlobalFlags(change, named));
        }
        cursor.at += 1;
        Opening::Group(GroupKind::Flags(change))
    };
    Ok(Parenthesis::Opens(opening))
}

fn lookaround<'a>(cursor: &mut Cursor<'a>) -> Option<Opening<'a>> {
    let forms = [("=", false, false), ("!", false, true), ("<=", true, false), ("<!", true, true)];
    let (_, behind, negated) = forms.into_iter().find(|(text, ..)| cursor.eat_text(text))?;
    Some(Opening::Lookaround { behind, negated })
}

fn condition<'a>(cursor: &mut Cursor<'a>) -> Parsed<Reference<'a>> {
    let target = match cursor.peek() {
        Some('?') => return Err(cursor.error("a group's number or name: Python takes no lookaround as a condition; write (?:(?=x)a|(?!x)b)")),
        Some('<' | '\'' | '+' | '-') => return Err(cursor.error("a group's plain number or name as the condition, as in (?(1)…) or (?(name)…)")),
        _ if let Some(number) = cursor.decimal() => Reference::Number(number),
        _ => Reference::Name(name(cursor)?),
    };
    cursor.expect(')', ") after the group's number or name")?;
    Ok(target)
}

/// A Python identifier.
fn name<'a>(cursor: &mut Cursor<'a>) -> Parsed<&'a str> {
    let start = cursor.at;
    if !cursor.peek().is_some_and(|c| c == '_' || CodePointSetData::new::<XidStart>().contains(c)) {
        return Err(cursor.error("a group's name, which starts with a letter or _"));
    }
    cursor.skip_while(|c| CodePointSetData::new::<XidContinue>().contains(c));
    Ok(cursor.text_from(start))
}

/// What to write for the text after `(?`, unless it may be flags.
fn instead_of_extension(cursor: &Cursor<'_>) -> Option<&'static str> {
    Some(match (cursor.peek(), cursor.peek_at(1)) {
        (Some('R' | '&' | '0'..='9'), _) | (Some('+' | '-'), Some('0'..='9')) => NO_CALLS,
        (Some('P'), Some('>')) => NO_CALLS,
        (Some('P'), _) => "(?P<name>…) to name a group, or (?P=name) to refer to one",
        (Some('<' | '\''), _) => {
            "(?P<name>…), as Python names a group, or (?<=…) or (?<!…) to look behind"
        }
        (Some('|'), _) => "(?:…): Python has no branch reset",
        (Some('['), _) => "a plain class: Python has no extended ones",
        (Some(next), _) if next == '-' || next.is_ascii_alphabetic() => return None,
        _ => "one of Python's extensions after (?, such as (?:…), (?P<name>…), (?=…) or (?i)",
    })
}

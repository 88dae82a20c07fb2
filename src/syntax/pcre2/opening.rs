//! Reading what follows an opening parenthesis.

use super::starred::{self, Starred};
use super::{extended_class, reference};
use crate::syntax::Flags;
use crate::syntax::ast::{Condition, FlagChange, GroupKind, Kind, NameFlavor, Reference};
use crate::syntax::cursor::{Cursor, Parsed};

/// The version of PCRE2 whose dialect this is, as `(?(VERSION>=…)` compares it.
const VERSION: (u32, u32) = (10, 46);

pub(super) enum Opening<'a> {
    /// The parenthesis and its partner hold one item, now read whole.
    Item(Kind<'a>),
    Group(GroupKind<'a>),
    Lookaround {
        behind: bool,
        negated: bool,
        atomic: bool,
    },
    ScanSubstring(&'a [Reference<'a>]),
    /// With no condition yet, a lookaround comes next.
    Conditional(Option<Condition<'a>>),
}

/// Reads from `(` to where the contents start, with `opened` capturing groups before it.
pub(super) fn read<'a>(cursor: &mut Cursor<'a>, flags: Flags, opened: u32) -> Parsed<Opening<'a>> {
    let start = cursor.at;
    cursor.at += 1;
    if cursor.peek() == Some('*')
        && let Some(starred) = starred::read(cursor, start, opened)?
    {
        return Ok(match starred {
            Starred::Verb(verb) => Opening::Item(Kind::Verb(verb)),
            Starred::Group(kind) => Opening::Group(kind),
            Starred::Lookaround { behind, negated, atomic } => {
                Opening::Lookaround { behind, negated, atomic }
            }
            Starred::ScanSubstring(groups) => Opening::ScanSubstring(groups),
        });
    }
    if !cursor.eat('?') {
        let captures = !flags.contains(Flags::NO_AUTO_CAPTURE);
        return Ok(Opening::Group(if captures {
            GroupKind::Numbered(opened + 1)
        } else {
            GroupKind::NonCapturing
        }));
    }
    if let Some(number) = reference::number(cursor, opened)? {
        cursor.expect(')', ") after the number of the group to call")?;
        return Ok(Opening::Item(Kind::Subroutine(Reference::Number(number))));
    }
    let named = |cursor: &mut Cursor<'a>, terminator, flavor| {
        let name = reference::name(cursor, terminator)?;
        Ok(Opening::Group(GroupKind::Named(opened + 1, name, flavor)))
    };
    let by_name = |cursor: &mut Cursor<'a>| reference::name(cursor, ')').map(Reference::Name);
    let lookaround = |behind, negated, atomic| Opening::Lookaround { behind, negated, atomic };
    Ok(match cursor.take("the kind of group after (?, as in (?:…) or (?<name>…)")? {
        ':' => Opening::Group(GroupKind::NonCapturing),
        '>' => Opening::Group(GroupKind::Atomic),
        '|' => Opening::Group(GroupKind::BranchReset),
        '=' => lookaround(false, false, true),
        '!' => lookaround(false, true, true),
        '*' => lookaround(false, false, false),
        '<' if cursor.eat('=') => lookaround(true, false, true),
        '<' if cursor.eat('!') => lookaround(true, true, true),
        '<' if cursor.eat('*') => lookaround(true, false, false),
        'C' => {
            return Err(
                cursor.error_at(start, "a pattern without callouts: (?C…) is not supported")
            );
        }
        '[' => Opening::Item(extended_class::read(cursor, flags)?),
        '<' => named(cursor, '>', NameFlavor::Angles)?,
        '\'' => named(cursor, '\'', NameFlavor::Apostrophes)?,
        'P' if cursor.eat('<') => named(cursor, '>', NameFlavor::AnglesWithP)?,
        'P' if cursor.eat('=') => Opening::Item(Kind::Backreference(by_name(cursor)?)),
        'P' if cursor.eat('>') => Opening::Item(Kind::Subroutine(by_name(cursor)?)),
        'P' => return Err(cursor.error("(?P<name>…), (?P=name) or (?P>name)")),
        '&' => Opening::Item(Kind::Subroutine(by_name(cursor)?)),
        'R' => {
            cursor.expect(')', ") after (?R")?;
            Opening::Item(Kind::Subroutine(Reference::Number(0)))
        }
        '(' => Opening::Conditional(read_condition(cursor, opened)?),
        _ => {
            cursor.at -= 1;
            let change = read_flags(cursor, flags)?;
            match cursor.take(") or : after the flags")? {
                ':' => Opening::Group(GroupKind::Flags(change)),
                _ => Opening::Item(Kind::SetFlags(change)),
            }
        }
    })
}

/// Reads flag letters up to the `)` or `:` after them.
fn read_flags<'a>(cursor: &mut Cursor<'a>, before: Flags) -> Parsed<&'a FlagChange<'a>> {
    const ASCII_POSIX: Flags = Flags::ASCII_POSIX.with(Flags::ASCII_POSIX_DIGIT);
    const EXTENDED_MORE: Flags = Flags::EXTENDED.with(Flags::EXTENDED_MORE);
    let start = cursor.at;
    let resets = cursor.eat('^');
    let (mut set, mut cleared, mut clearing) = (Flags::NONE, Flags::NONE, false);
    while let Some(letter) = cursor.peek().filter(|c| !matches!(c, ')' | ':')) {
        let position = cursor.at;
        cursor.at += 1;
        let flag = match letter {
            '-' if !clearing && !resets => {
                clearing = true;
                continue;
            }
            '-' => return Err(cursor.error_at(position, "at most one - among flags, and none after ^")),
            'x' if cursor.eat('x') => EXTENDED_MORE,
            'r' => Flags::CASELESS_RESTRICT,
            'a' if cursor.eat('D') => Flags::ASCII_DIGIT,
            'a' if cursor.eat('S') => Flags::ASCII_SPACE,
            'a' if cursor.eat('W') => Flags::ASCII_WORD,
            'a' if cursor.eat('P') => ASCII_POSIX,
            'a' if cursor.eat('T') => Flags::ASCII_POSIX_DIGIT,
            'a' => Flags::ASCII_DIGIT | Flags::ASCII_SPACE | Flags::ASCII_WORD | ASCII_POSIX,
            'u' => return Err(cursor.error_at(position, "u among the flags outside the pattern: it cannot be set inline")),
            _ => Flags::from_letter(letter).filter(|_| Flags::PCRE2_LETTERS.contains(letter)).ok_or_else(|| {
                cursor.error_at(position, "a kind of group, as in (?:…), (?=…) or (?<name>…), or flags of i m s x n J U r a")
            })?,
        };
        if clearing { cleared = cleared | flag } else { set = set | flag }
    }
    // A single x, set or cleared, also ends (?xx).
    if cleared.contains(Flags::EXTENDED)
        || set.contains(Flags::EXTENDED) && !set.contains(EXTENDED_MORE)
    {
        cleared = cleared | Flags::EXTENDED_MORE;
    }
    let reset = Flags::CASELESS
        | Flags::MULTILINE
        | Flags::NO_AUTO_CAPTURE
        | Flags::DOT_ALL
        | EXTENDED_MORE
        | Flags::CASELESS_RESTRICT;
    let kept = if resets { before.without(reset) } else { before };
    Ok(cursor.arena.alloc(FlagChange {
        letters: cursor.text_from(start),
        result: kept.with(set).without(cleared),
    }))
}

/// Reads a condition after `(?(`. For a lookaround it steps back to the parenthesis.
fn read_condition<'a>(cursor: &mut Cursor<'a>, opened: u32) -> Parsed<Option<Condition<'a>>> {
    const CLOSE: &str = ") after the condition";
    if matches!(cursor.peek(), Some('?' | '*')) {
        cursor.at -= 1;
        return Ok(None);
    }
    let condition = if let Some(target) = reference::marked(cursor, opened)? {
        Condition::Captured(target)
    } else if !cursor.sees("VERSION)") && cursor.eat_text("VERSION") {
        Condition::Version(read_version(cursor)?)
    } else if cursor.eat_text("R&") {
        return Ok(Some(Condition::InSubroutine(Some(Reference::Name(reference::name(
            cursor, ')',
        )?)))));
    } else {
        return Ok(Some(match reference::name(cursor, ')')? {
            "DEFINE" => Condition::Define,
            // `R` and `R1` test for a call unless a group has that name, which is known later.
            name => Condition::Captured(Reference::Name(name)),
        }));
    };
    cursor.expect(')', CLOSE)?;
    Ok(Some(condition))
}

fn read_version(cursor: &mut Cursor<'_>) -> Parsed<bool> {
    const EXPECTED: &str = "a version test, as in (?(VERSION>=10.4)…)";
    let at_least = cursor.eat('>');
    cursor.expect('=', EXPECTED)?;
    let major =
        cursor.decimal().filter(|major| *major <= 1000).ok_or_else(|| cursor.error(EXPECTED))?;
    let mut minor = 0;
    if cursor.eat('.') {
        minor = 10 * cursor.digits(10, 1).ok_or_else(|| cursor.error(EXPECTED))?;
        minor += cursor.digits(10, 1).unwrap_or(0);
    }
    Ok(if at_least { VERSION >= (major, minor) } else { VERSION == (major, minor) })
}

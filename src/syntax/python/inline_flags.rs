//! `(?i)` and `(?i-s:`, and the rule that exactly one of `a` and `u` is in force.

use crate::syntax::ast::FlagChange;
use crate::syntax::cursor::{Cursor, Parsed};
use crate::syntax::{Dialect, Flags};

const ALPHABETS: Flags = Flags::ASCII.with(Flags::UNICODE);
const ONE_ALPHABET: &str = "only one of the flags a and u";

/// `flags` with `u`, unless they have `a`.
pub(super) fn with_default(flags: Flags) -> Flags {
    if flags.contains(Flags::ASCII) { flags } else { flags | Flags::UNICODE }
}

/// Checks all the flags that were given for the whole pattern, the last of them at `position`.
pub(super) fn check_global(cursor: &Cursor<'_>, given: Flags, position: u32) -> Parsed<()> {
    if given.contains(ALPHABETS) { Err(cursor.error_at(position, ONE_ALPHABET)) } else { Ok(()) }
}

/// Reads the letters after `(?`, and stops at the `:` or `)`. Also returns the flags turned on.
pub(super) fn read<'a>(
    cursor: &mut Cursor<'a>,
    before: Flags,
) -> Parsed<(&'a FlagChange<'a>, Flags)> {
    let start = cursor.at;
    let (mut on, mut off) = (Flags::NONE, Flags::NONE);
    while let Some(flag) = next_flag(cursor) {
        on = on | flag;
        check_global(cursor, on, cursor.at)?;
        cursor.at += 1;
    }
    let turns_off = cursor.eat('-');
    while turns_off && let Some(flag) = next_flag(cursor) {
        if ALPHABETS.contains(flag) {
            return Err(cursor.error(
                "i, m, s or x after the hyphen: to undo a or u, turn on the other, as in (?u:…)",
            ));
        }
        if on.contains(flag) {
            return Err(cursor.error("a flag either before the hyphen or after it"));
        }
        off = off | flag;
        cursor.at += 1;
    }
    let expected = match cursor.peek() {
        Some('L') => "no L flag: Python allows it only on bytes",
        _ if turns_off && off == Flags::NONE => "i, m, s or x after the hyphen",
        Some(')') if turns_off => {
            "a colon: Python turns flags off only inside a group, as in (?-i:…)"
        }
        Some(':' | ')') => {
            let names_alphabet = on.without(ALPHABETS) != on;
            let kept = if names_alphabet { before.without(ALPHABETS) } else { before };
            let (letters, result) = (cursor.text_from(start), (kept | on).without(off));
            return Ok((cursor.arena.alloc(FlagChange { letters, result }), on));
        }
        _ => "one of Python's flags a, i, m, s, u and x, then : or )",
    };
    Err(cursor.error(expected))
}

fn next_flag(cursor: &Cursor<'_>) -> Option<Flags> {
    Dialect::Python.flags(cursor.peek()?.encode_utf8(&mut [0; 4])).ok()
}

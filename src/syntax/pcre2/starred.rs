//! Reading what is written `(*…)`: verbs, and groups spelt out.

use bumpalo::collections::Vec;

use super::{reference, setting};
use crate::syntax::ast::{GroupKind, Reference, Verb, VerbKind};
use crate::syntax::cursor::{Cursor, Parsed};

const MAX_MARK_BYTES: usize = 255;

pub(super) enum Starred<'a> {
    Verb(&'a Verb<'a>),
    Group(GroupKind<'a>),
    Lookaround { behind: bool, negated: bool, atomic: bool },
    ScanSubstring(&'a [Reference<'a>]),
}

/// Reads from the star after the `(` at `start`, with `opened` capturing groups before it.
/// A star with no name is a stray quantifier, and is left.
pub(super) fn read<'a>(
    cursor: &mut Cursor<'a>,
    start: u32,
    opened: u32,
) -> Parsed<Option<Starred<'a>>> {
    if !cursor.peek_at(1).is_some_and(|c| c.is_ascii_alphabetic() || c == ':') {
        return Ok(None);
    }
    cursor.at += 1;
    cursor.skip_while(|c| c.is_ascii_alphanumeric() || c == '_');
    let name = cursor.text_from(start + 2);
    if !name.starts_with(|c: char| c.is_ascii_lowercase()) {
        return read_verb(cursor, start, name).map(|verb| Some(Starred::Verb(verb)));
    }
    let lookaround = |behind, negated, atomic| Starred::Lookaround { behind, negated, atomic };
    let starred = match name {
        "pla" | "positive_lookahead" => lookaround(false, false, true),
        "plb" | "positive_lookbehind" => lookaround(true, false, true),
        "nla" | "negative_lookahead" => lookaround(false, true, true),
        "nlb" | "negative_lookbehind" => lookaround(true, true, true),
        "napla" | "non_atomic_positive_lookahead" => lookaround(false, false, false),
        "naplb" | "non_atomic_positive_lookbehind" => lookaround(true, false, false),
        "atomic" => Starred::Group(GroupKind::Atomic),
        "sr" | "script_run" => Starred::Group(GroupKind::ScriptRun),
        "asr" | "atomic_script_run" => Starred::Group(GroupKind::AtomicScriptRun),
        "scs" | "scan_substring" => Starred::ScanSubstring(&[]),
        _ => {
            return Err(cursor.error_at(
                start,
                "a kind of group after (*: pla, plb, nla, nlb, napla, naplb, atomic, sr, asr or scs; verbs are in capitals, as in (*SKIP)",
            ));
        }
    };
    cursor.expect(':', "a colon after the kind of group, as in (*pla:…)")?;
    Ok(Some(match starred {
        Starred::ScanSubstring(_) => Starred::ScanSubstring(read_groups(cursor, opened)?),
        Starred::Verb(_) | Starred::Group(_) | Starred::Lookaround { .. } => starred,
    }))
}

fn read_verb<'a>(cursor: &mut Cursor<'a>, start: u32, verb: &str) -> Parsed<&'a Verb<'a>> {
    let kind = match verb {
        "ACCEPT" => VerbKind::Accept,
        "F" | "FAIL" => VerbKind::Fail,
        "" | "MARK" => VerbKind::Mark,
        "COMMIT" => VerbKind::Commit,
        "PRUNE" => VerbKind::Prune,
        "SKIP" => VerbKind::Skip,
        "THEN" => VerbKind::Then,
        _ if setting::kind_of(verb).is_some() => {
            return Err(cursor.error_at(start, "this setting at the very start of the pattern"));
        }
        _ => {
            return Err(cursor.error_at(
                start,
                "a verb: (*ACCEPT), (*FAIL), (*MARK:name), (*COMMIT), (*PRUNE), (*SKIP) or (*THEN)",
            ));
        }
    };
    let mut name = "";
    if cursor.eat(':') {
        let name_start = cursor.at;
        cursor.skip_while(|c| c != ')');
        name = cursor.text_from(name_start);
        if name.len() > MAX_MARK_BYTES {
            return Err(cursor.error_at(name_start, "a name of at most 255 bytes"));
        }
    }
    if kind == VerbKind::Mark && name.is_empty() {
        return Err(cursor.error("a name for the mark, as in (*MARK:name)"));
    }
    cursor.expect(')', ") to close the verb")?;
    Ok(cursor.arena.alloc(Verb { kind, name: Some(name).filter(|name| !name.is_empty()) }))
}

/// Reads the list in `(*scs:(1,<name>)…)`.
fn read_groups<'a>(cursor: &mut Cursor<'a>, opened: u32) -> Parsed<&'a [Reference<'a>]> {
    const EXPECTED: &str = "the groups to scan, as in (*scs:(1)…) or (*scs:(1,<name>)…)";
    cursor.expect('(', EXPECTED)?;
    let mut groups = Vec::new_in(cursor.arena);
    loop {
        groups.push(reference::marked(cursor, opened)?.ok_or_else(|| cursor.error(EXPECTED))?);
        if !cursor.eat(',') {
            cursor.expect(')', EXPECTED)?;
            return Ok(groups.into_bump_slice());
        }
    }
}

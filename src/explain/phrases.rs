//! The words for each construct.

use super::characters::{self, has_case};
use super::classes;
use super::flags::{casing, effects};
use crate::syntax::ast::{
    Anchor, Class, Condition, GroupKind, Lookaround, Mode, Reference, Repeat, SetOperator,
};
use crate::syntax::{Dialect, Flags, Groups};
use crate::unicode::Newline;

pub(super) fn literals(run: &[u32], dialect: Dialect, flags: Flags) -> String {
    let has_cases = run.iter().copied().any(has_case);
    characters::run(run, dialect.characters(flags)) + if has_cases { casing(flags) } else { "" }
}

pub(super) fn wildcard(flags: Flags) -> &'static str {
    if flags.contains(Flags::DOT_ALL) {
        "any character, even a newline"
    } else {
        "any character but a newline"
    }
}

pub(super) fn line_break(convention: Newline) -> &'static str {
    match convention {
        Newline::AnyCrLf => "a line break (a carriage return, a newline, or the two together)",
        _ => "a line break (a carriage return with its newline, or one vertical white space)",
    }
}

pub(super) fn class(class: &Class<'_>, flags: Flags) -> String {
    let which = if class.inverted { "not " } else { "" };
    let has_cases = flags.contains(Flags::CASELESS) && classes::may_have_cases(class);
    let casing = if has_cases { casing(flags) } else { "" };
    format!("one character that is {which}among these{casing}")
}

pub(super) fn group(kind: GroupKind<'_>, flags: Flags) -> String {
    match kind {
        GroupKind::Numbered(number) => format!("group {number}, which captures"),
        GroupKind::Named(number, name, _) => {
            let name = characters::prose(name);
            format!("group {number}, named “{name}”, which captures")
        }
        GroupKind::NonCapturing => "a group that does not capture".into(),
        GroupKind::Flags(change) => {
            format!("a group that does not capture; inside it, {}", effects(flags, change))
        }
        GroupKind::Atomic => {
            "an atomic group, which once matched is never tried another way".into()
        }
        GroupKind::ScriptRun => "a group whose characters must all be of one script".into(),
        GroupKind::AtomicScriptRun => {
            "an atomic group whose characters must all be of one script".into()
        }
        GroupKind::BranchReset => {
            "a group whose alternatives each number their groups from the same start".into()
        }
    }
}

pub(super) fn repeat(repeat: &Repeat<'_>) -> String {
    let count = match (repeat.min, repeat.max) {
        (0, Some(0)) => return "zero times, so this is skipped".into(),
        (0, Some(1)) => {
            return String::from(match repeat.mode {
                Mode::Greedy => "optional, and taken if possible",
                Mode::Lazy => "optional, and taken only if needed (lazy)",
                Mode::Possessive => "optional, taken if possible and never given back (possessive)",
            });
        }
        (1, Some(1)) => "exactly once".into(),
        (0, None) => "zero or more times".into(),
        (1, None) => "one or more times".into(),
        (min, None) => format!("{min} or more times"),
        (min, Some(max)) if min == max => format!("exactly {min} times"),
        (0, Some(max)) => format!("up to {max} times"),
        (min, Some(max)) => format!("{min} to {max} times"),
    };
    let is_fixed = repeat.max == Some(repeat.min);
    count
        + match (repeat.mode, is_fixed) {
            (Mode::Possessive, true) => ", and never tried another way (possessive)",
            (_, true) => "",
            (Mode::Greedy, _) => ", as many as possible",
            (Mode::Lazy, _) => ", as few as possible (lazy)",
            (Mode::Possessive, _) => ", as many as possible, never giving any back (possessive)",
        }
}

pub(super) fn anchor(anchor: Anchor, flags: Flags) -> String {
    let words = if flags.is_unicode_unless(Flags::ASCII_WORD) {
        "words of any script"
    } else {
        "words of ASCII letters, digits and “_”"
    };
    match anchor {
        Anchor::StringStart => "the start of the string".into(),
        Anchor::StringEnd => "the very end of the string".into(),
        Anchor::StringEndOrFinalNewline => {
            "the end of the string, or just before a newline that ends it".into()
        }
        Anchor::LineStart => "the start of a line".into(),
        Anchor::LineEnd => "the end of a line".into(),
        Anchor::WordBoundary => format!("the start or end of a word ({words})"),
        Anchor::NotWordBoundary => format!("a place where no word starts or ends ({words})"),
        Anchor::WordStart => format!("the start of a word ({words})"),
        Anchor::WordEnd => format!("the end of a word ({words})"),
        Anchor::SearchStart => {
            "the start of the search: where the last match ended, or the start of the string".into()
        }
    }
}

pub(super) fn lookaround(lookaround: &Lookaround<'_>) -> &'static str {
    match (lookaround.behind, lookaround.negated) {
        (false, _) if !lookaround.atomic => {
            "a place followed by this, in any way that it can match (non-atomic lookahead)"
        }
        (true, _) if !lookaround.atomic => {
            "a place preceded by this, in any way that it can match (non-atomic lookbehind)"
        }
        (false, false) => "a place followed by this (lookahead)",
        (false, true) => "a place not followed by this (negative lookahead)",
        (true, false) => "a place preceded by this (lookbehind)",
        (true, true) => "a place not preceded by this (negative lookbehind)",
    }
}

pub(super) fn backreference(target: Reference<'_>, groups: &Groups<'_>, flags: Flags) -> String {
    format!("the same text as last captured by {}{}", source(target, groups), casing(flags))
}

pub(super) fn scan_substring(targets: &[Reference<'_>], groups: &Groups<'_>) -> String {
    let sources: Vec<_> = targets.iter().map(|&target| source(target, groups)).collect();
    format!("a test that the text captured by {} starts with this", sources.join(", or else by "))
}

/// The group whose capture `target` reads.
fn source(target: Reference<'_>, groups: &Groups<'_>) -> String {
    match shared_name(target, groups) {
        Some(name) => format!("the first group named “{name}” that has captured"),
        None => one_group(target, groups),
    }
}

pub(super) fn set_operation(operator: SetOperator) -> &'static str {
    match operator {
        SetOperator::Union => "in any of these",
        SetOperator::Intersection => "in all of these",
        SetOperator::Difference => "in the first of these, and in no other",
        SetOperator::SymmetricDifference => "in an odd number of these",
        SetOperator::Complement => "not in this",
    }
}

pub(super) fn subroutine(target: Reference<'_>, groups: &Groups<'_>) -> String {
    match target {
        Reference::Number(0) => "the whole pattern again, from here (recursion)".into(),
        _ => format!(
            "the pattern of {}, matched anew from here (subroutine call)",
            one_group(target, groups)
        ),
    }
}

pub(super) fn condition(condition: Condition<'_>, groups: &Groups<'_>) -> String {
    let any_group = |target| match shared_name(target, groups) {
        Some(name) => format!("any group named “{name}”"),
        None => one_group(target, groups),
    };
    match condition {
        Condition::Captured(target) => format!("if {} has captured", any_group(target)),
        Condition::InSubroutine(None) => "if this is inside a recursion or subroutine call".into(),
        Condition::InSubroutine(Some(target)) => {
            format!("if this is directly inside a call of {}", any_group(target))
        }
        Condition::Version(holds) => {
            let outcome = if holds { "does" } else { "does not" };
            format!("if PCRE2's version passes this test, which 10.46 {outcome}")
        }
        Condition::Assertion(_) => "if this holds here".into(),
        Condition::Define => "definitions, which are skipped here and can be called".into(),
    }
}

/// The name in `target`, if several groups bear it.
fn shared_name(target: Reference<'_>, groups: &Groups<'_>) -> Option<String> {
    match target {
        Reference::Name(name) if groups.find(name).len() > 1 => Some(characters::prose(name)),
        _ => None,
    }
}

fn one_group(target: Reference<'_>, groups: &Groups<'_>) -> String {
    let number = groups.resolve(target).expect("the parser checked it");
    match groups.name(number) {
        Some(name) => format!("group {number} (“{}”)", characters::prose(name)),
        None => format!("group {number}"),
    }
}

//! Verbs and settings in words.

use super::characters::prose;
use crate::syntax::ast::{Setting, SettingKind, Verb, VerbKind};

pub(super) fn verb(verb: &Verb<'_>) -> String {
    const IF_FAILS: &str = "if what follows fails,";
    let name = verb.name.map(prose);
    let effect = match (verb.kind, &name) {
        (VerbKind::Mark, _) => {
            return format!("the mark “{}”, which the result reports", name.unwrap_or_default());
        }
        (VerbKind::Skip, Some(name)) => {
            return format!(
                "{IF_FAILS} this attempt is given up, and the next starts at the last mark “{name}” (skip)"
            );
        }
        (VerbKind::Skip, None) => {
            format!("{IF_FAILS} this attempt is given up, and the next starts here (skip)")
        }
        (VerbKind::Commit, _) => format!("{IF_FAILS} the whole search is given up (commit)"),
        (VerbKind::Prune, _) => format!("{IF_FAILS} this attempt is given up (prune)"),
        (VerbKind::Then, _) => format!("{IF_FAILS} this alternative is given up (then)"),
        (VerbKind::Fail, _) => "a failure, so that the matcher backtracks".into(),
        (VerbKind::Accept, _) => {
            "the match ends here, or only the call or lookaround that is under way (accept)".into()
        }
    };
    match name {
        Some(name) => format!("the mark “{name}”; {effect}"),
        None => effect,
    }
}

pub(super) fn setting(setting: &Setting<'_>) -> String {
    let newlines = match setting.name {
        "CR" => "a carriage return",
        "LF" => "a line feed",
        "NUL" => "a null character",
        "CRLF" => "a carriage return with a line feed",
        "ANYCRLF" | "BSR_ANYCRLF" => "a carriage return, a line feed, or the two together",
        _ => "any vertical white space, or a carriage return with a line feed",
    };
    String::from(match setting.kind {
        SettingKind::Newline => return format!("in this pattern, a newline is {newlines}"),
        SettingKind::LineBreak => return format!(r"in this pattern, \R is {newlines}"),
        SettingKind::Utf => "the pattern and the string are Unicode, as they always are here",
        SettingKind::UnicodeProperties => r"\d, \w, \s, \b and POSIX classes follow Unicode",
        SettingKind::NotEmpty => "an empty match does not count",
        SettingKind::NotEmptyAtStart => "an empty match does not count where the search starts",
        SettingKind::CaselessRestrict => "ASCII and other letters are never cases of each other",
        SettingKind::TurkishCasing => "where case is ignored, “i” goes with “İ”, and “I” with “ı”",
        SettingKind::Optimisation => {
            "one of PCRE2's optimisations is off; the trace has none anyway"
        }
        SettingKind::Limit => "one of PCRE2's limits is lowered; rxtrace keeps to its own",
    })
}

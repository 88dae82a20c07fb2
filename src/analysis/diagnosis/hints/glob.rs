//! A shell wildcard in place of a regex.

use super::hint::{Change, Hint, Slip};
use super::tokens::tokens;
use crate::analysis::diagnosis::case::Case;

pub(super) fn proposal(case: &Case) -> Option<Hint> {
    let pattern = case.pattern.as_str();
    let has_regex_syntax = pattern.contains(['\\', '^', '$', '+', '(', ')', '|'])
        || !pattern.starts_with('*') && !pattern.ends_with(".*") && pattern.contains(".*")
        || !pattern.starts_with('*') && pattern.contains("]*");
    // One question mark alone is more likely an optional letter.
    let has_wildcard = pattern.contains('*')
        || pattern.contains("??")
        || pattern.contains('?') && pattern.contains('.');
    if has_regex_syntax || !has_wildcard {
        return None;
    }
    let (mut regex, mut braces) = (String::from("^"), 0);
    for token in tokens(pattern) {
        let before = &pattern[..token.start];
        let translated = match token.text {
            "!" if token.in_class && before.ends_with('[') => "^",
            text if token.in_class => text,
            "*" if before.ends_with('*') => "",
            // `**/` stands for any number of folders.
            "/" if before.ends_with("**") => {
                regex.truncate(regex.len() - ".*".len());
                "(?:.*/)?"
            }
            "*" => ".*",
            "?" => ".",
            "." => r"\.",
            "{" => {
                braces += 1;
                "(?:"
            }
            "," if braces > 0 => "|",
            "}" if braces > 0 => {
                braces -= 1;
                ")"
            }
            text => text,
        };
        regex += translated;
    }
    let message = "this is a shell wildcard; in a regex, `.*` is any text and `.` is any character";
    Some(Hint::new(Slip::Glob, message, Change::of_regex(regex + "$")))
}

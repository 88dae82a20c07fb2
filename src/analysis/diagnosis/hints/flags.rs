//! One flag that is missing, or is one too many.

use super::hint::{Change, Hint, Slip};
use crate::analysis::diagnosis::case::Case;
use crate::syntax::Dialect;

pub(super) fn proposals(case: &Case, is_refused: bool) -> Vec<Hint> {
    let (pattern, string) = (case.pattern.as_str(), case.string.as_str());
    let has = |parts: &[&str]| parts.iter().any(|part| pattern.contains(part));
    let has_lines = !is_refused && (string.contains('\n') || string.contains('\r'));
    let is_javascript = case.dialect == Dialect::JavaScript;
    let beyond_ascii = !is_refused && !string.is_ascii();
    // One stray space is a slip of its own, which ignoring all of them would only hide.
    let is_laid_out = has(&["\n", " #", "  ", " | ", "( ", " )"])
        || pattern.matches(' ').count() > 1 && !string.contains(' ') && !pattern.starts_with('^');
    // A pattern that asks for one case, as a rule for passwords does, means it.
    let minds_case = has(&["{Lu}", "{Ll}", "[:upper:]", "[:lower:]"])
        || has(&["(?="]) && has(&["[A-Z]", "[a-z]"]);
    // Each: the letter, whether to add it, whether there is a sign of it, and what it does.
    let candidates = [
        (
            "i",
            true,
            !is_refused && !minds_case,
            "the string differs only in case: add the `i` flag",
        ),
        (
            "m",
            true,
            has_lines && has(&["^", "$"]),
            "`^` and `$` match at every line only under the `m` flag",
        ),
        ("s", true, has_lines && has(&["."]), "`.` matches a newline only under the `s` flag"),
        (
            "x",
            true,
            is_laid_out,
            "white space and `#` comments in the pattern are ignored only under the `x` flag",
        ),
        (
            "u",
            true,
            case.dialect == Dialect::Pcre2 && beyond_ascii,
            r"`\w`, `\d`, `\s` and `\b` know more than ASCII only under the `u` flag",
        ),
        (
            "u",
            true,
            is_javascript && (!string.is_ascii() || has(&[r"\p{", r"\P{", r"\u{"])),
            r"`\p{…}`, `\u{…}` and characters past U+FFFF need the `u` flag",
        ),
        ("v", true, has(&["&&", "--", r"\q{"]), "set operations in a class need the `v` flag"),
        ("J", true, is_refused, "groups may share a name only under the `J` flag"),
        (
            "x",
            false,
            has(&[" ", "#"]),
            "the `x` flag makes the pattern ignore its spaces and `#`: drop it, or escape them",
        ),
        ("y", false, !is_refused, "the `y` flag lets a match start only at the beginning: drop it"),
        (
            "a",
            false,
            beyond_ascii,
            r"the `a` flag keeps `\w`, `\d`, `\s` and `\b` to ASCII: drop it",
        ),
        (
            "i",
            false,
            !is_refused && has(&["[^", "(?!", "(?<!"]),
            "the `i` flag makes the pattern exclude both cases: drop it",
        ),
        (
            "s",
            false,
            has_lines && has(&["(?!", "(?<!"]),
            "the `s` flag lets `.` look past a newline: drop it",
        ),
        ("n", false, is_refused, "under the `n` flag only named groups capture: drop it"),
        (
            "u",
            false,
            is_javascript && is_refused,
            "the `u` flag makes the syntax stricter: drop it, or mend the pattern",
        ),
        (
            "v",
            false,
            is_refused,
            "the `v` flag makes the syntax stricter: drop it, or mend the pattern",
        ),
    ];
    let proposal = |(letter, adds, has_sign, message): (&str, bool, bool, &str)| {
        let flag = case
            .dialect
            .flags(letter)
            .ok()
            .filter(|&flag| has_sign && case.flags.contains(flag) != adds)?;
        let flags = Some(if adds { case.flags.with(flag) } else { case.flags.without(flag) });
        Some(Hint::new(Slip::Flag, message, Change { flags, ..Change::default() }))
    };
    candidates.into_iter().filter_map(proposal).collect()
}

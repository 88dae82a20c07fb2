//! Generated templates, and what must hold of any replacement.

use rxtrace::internals::replace_in_slices;
use rxtrace::{Dialect, Fragment, Options, Regex, Replacement, Template, TemplateError};

use super::agreement::{self, Comparison};
use super::generate::{Case, Choose};

#[rustfmt::skip]
const TEXT: &[&str] = &["x", "Y", "0", "1", "8", "-", "é", "ß", "😀", " ", ":", "}", ">", "n", "\n"];
#[rustfmt::skip]
const PCRE2: &[&str] = &[
    "$0", "$1", "$&", "${1}", "$$", "$`", "$'", "$_", r"\U", r"\L", r"\u", r"\l", r"\E", r"\u\L",
    r"\l\U", r"\Q", r"\Q$}\E", "$2", "${01}", "$n", "${n}", "$<n>", r"\g<n>", r"\g<0>", r"\1", r"\12",
    "$*MARK", "${*MARK}", r"\n", r"\b", r"\v", r"\e", r"\0", r"\101", r"\x41", r"\x{e9}", r"\o{ 101 }",
    r"\N{U+3c3}", r"\c}", r"\\", r"\$", r"\:", r"\}", r"\é", "$${}",
];
#[rustfmt::skip]
const JAVASCRIPT: &[&str] = &[
    "$1", "$&", "$2", "$$", "$`", "$'", "$01", "$02", "$00", "$0", "$10", "$11", "$<n>", "$<m>", "$<>",
    "$<é>", "$<", "$",
];
#[rustfmt::skip]
const PYTHON: &[&str] = &[
    r"\1", r"\g<0>", r"\g<1>", r"\2", r"\g<01>", r"\g<n>", r"\g<é>", r"\11", r"\0", r"\07", r"\101",
    r"\377", r"\n", r"\b", r"\v", r"\a", r"\f", r"\r", r"\t", r"\\", r"\-", r"\é", r"\_", "$",
];
#[rustfmt::skip]
const NOISE: &[&str] = &[
    "$", "\\", "${", "{", "$<", r"\g", r"\g<", "*", "+", "$9", "$<1>", "$*X", r"\g<+1>", r"\g<٣>", r"\400",
    r"\8", r"\d", r"\k<n>", r"\N", r"\x", r"\x{d800}", r"\o", r"\c", "${1:", "${ 1}", "${1:+",
];
const CONDITIONS: &[&str] = &["${1:+", "${1:-", "${0:+", "${2:+", "${n:-", "${n:+"];

/// Patterns with the groups that the templates name, and with each dialect's surprises.
#[rustfmt::skip]
const PATTERNS: &[&str] = &[
    "(?<n>a)|(b)", r"(?<n>\w)(\W)?", "(a)(?<é>b)?", "(?<n>.*)()", "(x*)(?<n>b??)", r"(\b)(?<n>)",
    "(?<n>.)(.)", "(?=(?<n>.))(.?)", "(?<=(?<n>.))(?=(.)|$)", "^(?<n>)|($)", "[^a]", "",
    "(a)?(b)?(c)?()()()()()()(?<n>.)(.)?(.)?",
];
#[rustfmt::skip]
const PCRE2_PATTERNS: &[&str] = &[
    r"(?<=\G.)()(?<n>)", r"(?<n>.)\K(b)?", "(*CRLF)(?<n>)()", r"(*ANY)(?<n>\b|$)()",
    "(*:é)(?<n>a)|(*:z)(b)|c", "(?J)(?<n>a)|(?<n>b)|(?<n>c)",
];
const JAVASCRIPT_PATTERNS: &[&str] =
    &["(?<n>a)|(?<n>b)", r"[\ud800-\udbff]", r"(?<n>[\udc00-\udfff])(.)?", "(.)"];
const LETTERS: &[&str] = &["a", "b", "a", "c", "A", " ", "é", "Σ", "ǅ", "😀", "𐐨", "\r\n", "\n"];

fn pick<'a>(choose: Choose<'_>, options: &[&'a str]) -> &'a str {
    options[choose(options.len())]
}

pub fn case(dialect: Dialect, choose: Choose<'_>) -> Case {
    let (own, flags): (&[&str], &[&str]) = match dialect {
        Dialect::Pcre2 => (PCRE2_PATTERNS, &["", "s", "m", "iu"]),
        Dialect::JavaScript => (JAVASCRIPT_PATTERNS, &["", "s", "m", "u", "y"]),
        _ => (&[], &["", "s", "m", "a"]),
    };
    let opening = if dialect == Dialect::Python { "(?P<" } else { "(?<" };
    let pattern = pick(choose, &[PATTERNS, own].concat());
    let pattern = pattern.replace("(?<", opening).replace("(?P<=", "(?<=");
    let text = (0..choose(7)).map(|_| pick(choose, LETTERS)).collect();
    Case { dialect, pattern, flags: pick(choose, flags).into(), text }
}

/// Mostly in the language of `dialect`.
pub fn template(dialect: Dialect, choose: Choose<'_>) -> String {
    let own = match dialect {
        Dialect::Pcre2 => PCRE2,
        Dialect::JavaScript => JAVASCRIPT,
        _ => PYTHON,
    };
    let (mut template, mut open) = (String::new(), 0);
    for _ in 0..choose(8) {
        template += match choose(24) {
            0..=5 => pick(choose, TEXT),
            6 => pick(choose, NOISE),
            7 => pick(choose, &[PCRE2, JAVASCRIPT, PYTHON].concat()),
            8..=10 if dialect == Dialect::Pcre2 => {
                open += 1;
                pick(choose, CONDITIONS)
            }
            11 | 12 if open > 0 => ":",
            13 | 14 if open > 0 => {
                open -= 1;
                "}"
            }
            _ => pick(choose, own),
        };
    }
    template + &"}".repeat(open)
}

/// What positions count. A lone half and the U+FFFD that stands for it are made the same.
fn units(dialect: Dialect, text: &str) -> Vec<u32> {
    let level = |unit: u16| if (0xd800..0xe000).contains(&unit) { 0xfffd } else { unit.into() };
    match dialect {
        Dialect::JavaScript => text.encode_utf16().map(level).collect(),
        _ => text.chars().map(u32::from).collect(),
    }
}

/// Outside the spans, the new string is the old one; and pausing changes nothing.
fn check(case: &Case, template: &Template<'_>, options: &Options, new: &Replacement) {
    let [old_units, new_units] = [&case.text, new.as_str()].map(|text| units(case.dialect, text));
    let (mut old_end, mut new_end) = (0, 0);
    for (from, to) in new.spans() {
        assert_eq!(old_units[old_end..from.start as usize], new_units[new_end..to.start as usize]);
        (old_end, new_end) = (from.end as usize, to.end as usize);
    }
    assert_eq!(old_units[old_end..], new_units[new_end..]);
    assert_eq!(replace_in_slices(template, &case.text, options, 1).as_ref(), Ok(new));
}

/// The new strings under `first` and `all`, or `None` for one that reaches a limit.
pub fn replace(
    regex: &Regex,
    case: &Case,
    source: &str,
) -> Result<[Option<String>; 2], TemplateError> {
    let template = regex.template(source);
    if let Some(fault) = template.as_ref().map_or_else(Some, Template::warning) {
        let span = fault.span();
        assert!(span.start < span.end && span.end as usize <= units(case.dialect, source).len());
        assert!(fault.to_string().contains("write"), "{fault}");
    }
    let template = template?;
    Ok([Fragment::First, Fragment::All].map(|fragment| {
        let options = agreement::options(fragment, 0, 0);
        let new = template.replace(&case.text, &options).ok()?;
        check(case, &template, &options, &new);
        Some(new.into_string())
    }))
}

/// Compares acceptance and the new strings with `pcre2_substitute`.
pub fn with_pcre2(case: &Case, source: &str) -> Comparison {
    let (regex, mut peer) = match agreement::compile_both(case) {
        Ok(both) => both,
        Err(outcome) => return outcome,
    };
    let Ok(matched) = peer.find(&case.text, 0, 0).map(|found| found.is_some()) else {
        return Comparison::Pcre2GaveUp;
    };
    let theirs = [false, true].map(|is_global| peer.substitute(&case.text, source, is_global));
    let ours = replace(&regex, case, source);
    let context = format!("{source:?} on {case:?}: we say {ours:?}, and PCRE2 {theirs:?}");
    match ours {
        Ok([Some(first), Some(all)]) if peer.find_all(&case.text, |_| {}).is_ok() => {
            assert_eq!([Ok(first), Ok(all)], theirs, "{context}");
            if matched { Comparison::Match } else { Comparison::NoMatch }
        }
        Ok(_) => Comparison::Pcre2GaveUp,
        Err(_) if theirs[1].is_err() => Comparison::BothRefuse,
        // PCRE2 reads only what it reaches: nothing without a match, one branch of a condition,
        // and what an open `\Q` makes of the template only at a second match.
        Err(_) => {
            let is_lazy = !matched || [":+", ":-", r"\Q"].iter().any(|part| source.contains(part));
            assert!(is_lazy, "{context}");
            Comparison::KnownDifference
        }
    }
}

//! What may be typed next in a pattern that need not be valid yet.

use super::vocabulary;
use crate::syntax::{Dialect, Source};

/// Text to put in place of what was typed from `start` on.
pub(crate) struct Completions {
    pub start: usize,
    /// Each with what it means.
    pub choices: Vec<(String, String)>,
}

/// What stands before a group's name in a reference to it, and what after.
fn references(dialect: Dialect) -> &'static [(&'static str, char)] {
    match dialect {
        Dialect::JavaScript => &[(r"\k<", '>')],
        Dialect::Python => &[("(?P=", ')'), ("(?(", ')')],
        Dialect::Pcre2 => &[
            (r"\k<", '>'),
            (r"\k'", '\''),
            (r"\k{", '}'),
            (r"\g<", '>'),
            (r"\g'", '\''),
            (r"\g{", '}'),
            ("(?P=", ')'),
            ("(?P>", ')'),
            ("(?&", ')'),
            ("(?(", ')'),
            ("(?(<", '>'),
            ("(?('", '\''),
            ("(?(R&", ')'),
        ],
    }
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '$'
}

/// Whether what follows `text` has a backslash before it.
fn escapes_next(text: &str) -> bool {
    (text.len() - text.trim_end_matches('\\').len()) % 2 == 1
}

fn ends_in(text: &str, syntax: &str) -> bool {
    text.strip_suffix(syntax).is_some_and(|before| !escapes_next(before))
}

pub(crate) fn complete(source: Source<'_>, offset: usize) -> Option<Completions> {
    let (before, after) = source.pattern.split_at_checked(offset)?;
    let closed =
        |text: &str, closing: char| match after.trim_start_matches(is_in_name).starts_with(closing)
        {
            true => text.to_owned(),
            false => format!("{text}{closing}"),
        };
    let head = before.trim_end_matches(|c| is_in_name(c) || c == '=');
    if ends_in(head, r"\p{") || ends_in(head, r"\P{") {
        let properties = vocabulary::properties(source).into_iter();
        let choices = properties.map(|(name, meaning)| (closed(&name, '}'), meaning)).collect();
        return Some(Completions { start: head.len(), choices });
    }
    let head = before.trim_end_matches(is_in_name);
    let mut forms = references(source.dialect).iter();
    if let Some(&(_, closing)) = forms.find(|(opening, _)| ends_in(head, opening)) {
        let names = group_names(source.pattern);
        let choices = names.map(|name| (closed(name, closing), format!("The group {name}")));
        return Some(Completions { start: head.len(), choices: choices.collect() });
    }
    let head = before.strip_suffix(|c: char| c.is_ascii_alphabetic()).unwrap_or(before);
    let start = head.len().checked_sub(1).filter(|_| escapes_next(head))?;
    Some(Completions { start, choices: vocabulary::escapes(source, is_in_class(&head[..start])) })
}

/// Read from the text, since a pattern with half a reference in it has no tree.
fn group_names(pattern: &str) -> impl Iterator<Item = &str> {
    let openings = pattern.match_indices("(?").filter(|&(at, _)| !escapes_next(&pattern[..at]));
    let names = openings.filter_map(|(at, _)| {
        let rest = pattern[at + 2..].trim_start_matches('P').strip_prefix(['<', '\''])?;
        let (name, rest) = rest.split_at(rest.find(|c| !is_in_name(c))?);
        (!name.is_empty() && rest.starts_with(['>', '\''])).then_some(name)
    });
    names.collect::<indexmap::IndexSet<_>>().into_iter()
}

fn is_in_class(before: &str) -> bool {
    let mut brackets = before.rmatch_indices(['[', ']']);
    let last = brackets.find(|&(at, _)| !escapes_next(&before[..at]));
    last.is_some_and(|(at, bracket)| bracket == "[" || before[..at].ends_with(':'))
}

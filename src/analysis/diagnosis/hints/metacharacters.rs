//! A character that was meant literally, and is not escaped.

use super::hint::{Change, Hint, Slip};
use super::tokens::{Token, tokens};
use crate::analysis::diagnosis::case::Case;
use crate::explain::{code, list};

/// How many single places are tried, from the one nearest to the fault.
const MAX_PLACES: usize = 4;
/// A match fails within so many bytes of a metacharacter that was meant literally.
const MAX_DISTANCE: usize = 12;
const SPECIAL: &str = r"\^$.|?*+()[]{}";

/// The pattern fails at `position`, on the character at `string_position`.
pub(super) fn for_no_match(case: &Case, position: u32, string_position: u32) -> Vec<Hint> {
    let nearby = case.string.slice(string_position.saturating_sub(1)..string_position + 1);
    proposals(case, position, nearby, MAX_DISTANCE)
}

/// A pattern can be refused far from the cause, as for a parenthesis that is never closed.
pub(super) fn for_refusal(case: &Case, position: u32) -> Vec<Hint> {
    proposals(case, position, case.string.as_str(), usize::MAX)
}

/// The pattern is at fault within `reach` bytes of `position`, where the string shows `nearby`.
fn proposals(case: &Case, position: u32, nearby: &str, reach: usize) -> Vec<Hint> {
    let pattern = case.pattern.as_str();
    let special_in = |text: &str| String::from_iter(SPECIAL.chars().filter(|&c| text.contains(c)));
    let (nearby, held) = (special_in(nearby), special_in(case.string.as_str()));
    let is_echoed = |text: &str| case.sample().contains(text);
    let body = pattern.strip_prefix('^').unwrap_or(pattern);
    let body = body.strip_suffix('$').filter(|_| !is_echoed(body)).unwrap_or(body);
    let mut choices: Vec<Vec<usize>> = Vec::new();
    if !nearby.is_empty() {
        let (tokens, fault) = (tokens(pattern), case.pattern.bytes(position..position).start);
        let mut echoed = suspects(&tokens);
        let distance = |place: &&Vec<usize>| place.iter().map(|at| at.abs_diff(fault)).min();
        let is_shown =
            |place: &&Vec<usize>| place.iter().any(|&at| nearby.contains(&pattern[at..=at]));
        let mut places: Vec<_> = echoed
            .iter()
            .filter(|place| distance(place) <= Some(reach) && is_shown(place))
            .collect();
        places.sort_by_key(distance);
        choices.extend(places.into_iter().take(MAX_PLACES).cloned());
        echoed.retain(|place| place.iter().all(|&at| held.contains(&pattern[at..=at])));
        choices.extend((echoed.len() > 1 && !choices.is_empty()).then(|| echoed.concat()));
    }
    // The whole pattern is plain text.
    if is_echoed(body) {
        let start = usize::from(pattern.starts_with('^'));
        let all = body.match_indices(|c| SPECIAL.contains(c)).map(|(at, _)| start + at).collect();
        choices.insert(0, all);
    }
    choices
        .into_iter()
        .filter(|places| !places.is_empty())
        .map(|places| escaped(pattern, places))
        .collect()
}

/// The bytes of each metacharacter that may be meant literally, with those of its partner.
fn suspects(tokens: &[Token<'_>]) -> Vec<Vec<usize>> {
    let (mut places, mut parentheses, mut bracket) = (Vec::new(), Vec::new(), None);
    for (index, token) in tokens.iter().enumerate().filter(|(_, token)| !token.in_class) {
        let (before, after) =
            (index.checked_sub(1).map(|index| &tokens[index]), tokens.get(index + 1));
        // After a class, a group or a dot, a quantifier is surely meant as one.
        let follows_text = before.is_none_or(|before| {
            !matches!(before.text, "]" | ")" | "." | "}") && !before.text.starts_with('\\')
        });
        let opens_group = token.text == "?" && before.is_some_and(|before| before.is("("));
        match token.text {
            "(" => parentheses.push((token.start, after.is_some_and(|after| after.text == "?"))),
            ")" => match parentheses.pop() {
                Some((_, true)) => {}
                Some((open, false)) => places.push(vec![open, token.start]),
                None => places.push(vec![token.start]),
            },
            "[" => bracket = Some(token.start),
            "]" => places.extend(bracket.take().map(|open| vec![open, token.start])),
            "*" | "+" | "?" | "{" if follows_text && !opens_group => places.push(vec![token.start]),
            "|" => places.push(vec![token.start]),
            "^" if before.is_some_and(|before| !before.is("(") && !before.is("|")) => {
                places.push(vec![token.start])
            }
            "$" if after.is_some_and(|after| !after.is(")") && !after.is("|")) => {
                places.push(vec![token.start])
            }
            _ => {}
        }
    }
    places.extend(
        parentheses.into_iter().map(|(open, _)| open).chain(bracket).map(|open| vec![open]),
    );
    places
}

fn escaped(pattern: &str, mut places: Vec<usize>) -> Hint {
    places.sort_unstable();
    let (mut regex, mut marks) = (String::new(), Vec::new());
    for (at, c) in pattern.char_indices() {
        if places.binary_search(&at).is_ok() {
            regex.push('\\');
            marks.extend(Some(code(&c.to_string())).filter(|mark| !marks.contains(mark)));
        }
        regex.push(c);
    }
    let (verb, pronoun) = if marks.len() == 1 { ("has", "it") } else { ("have", "each") };
    let message = format!(
        "{} {verb} a meaning in a pattern; to match {pronoun} as a character, put a backslash before it",
        list(marks, "and")
    );
    Hint::new(Slip::Metacharacter, message, Change::of_regex(regex))
}

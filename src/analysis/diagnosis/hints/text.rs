//! A string or a pattern that holds what the eye misses.

use icu_normalizer::ComposingNormalizerBorrowed;

use super::hint::{Change, Hint, Slip};
use crate::analysis::diagnosis::case::Case;
use crate::explain::{character, is_invisible, list};

/// Each proposal is a copy of the string.
const MAX_BYTES: usize = 64 << 10;

/// Gives the string without one kind of slip, and that slip in words, if the string has it.
type Cleaner = fn(&str) -> Option<(String, String)>;

const CLEANERS: [Cleaner; 8] = [
    |text| replace(text, |c| (c == '\r').then_some("")),
    |text| {
        Some((
            text.strip_prefix('\u{feff}')?.into(),
            "starts with a byte-order mark (U+FEFF)".into(),
        ))
    },
    |text| replace(text, |c| (!c.is_whitespace() && is_invisible(c)).then_some("")),
    |text| replace(text, |c| (c.is_whitespace() && !c.is_ascii()).then_some(" ")),
    |text| {
        Some((
            text.trim_end().into(),
            format!(
                "ends with {}",
                character(Some(text.chars().next_back().filter(|c| c.is_whitespace())?))
            ),
        ))
    },
    |text| {
        Some((
            text.trim_start().into(),
            format!(
                "starts with {}",
                character(Some(text.chars().next().filter(|c| c.is_whitespace())?))
            ),
        ))
    },
    |text| replace(text, plain_punctuation),
    |text| {
        let composed = ComposingNormalizerBorrowed::new_nfc().normalize(text);
        (composed != text).then(|| {
            (
                composed.into(),
                "holds an accent that is a character of its own, after its letter".into(),
            )
        })
    },
];

pub(super) fn proposals(case: &Case) -> Vec<Hint> {
    let hint = |(string, slip)| {
        let change = Change { string: Some(string), ..Change::default() };
        Hint::new(Slip::Text, format!("the string {slip}"), change)
    };
    cleanings(case.string.as_str()).into_iter().map(hint).collect()
}

/// A blank that can be typed is taken to be meant, even at an end of a pattern.
pub(super) fn pattern_proposals(case: &Case) -> Vec<Hint> {
    let pattern = case.pattern.as_str();
    let hint = |(regex, slip)| {
        Hint::new(Slip::Text, format!("the pattern {slip}"), Change::of_regex(regex))
    };
    let is_more_than_trimmed =
        |(regex, _): &(String, String)| regex.trim_matches(' ') != pattern.trim_matches(' ');
    cleanings(pattern).into_iter().filter(is_more_than_trimmed).map(hint).collect()
}

/// `string` without each kind of slip that it has, and without all of them.
fn cleanings(string: &str) -> Vec<(String, String)> {
    let is_plain = || {
        string.bytes().all(|byte| matches!(byte, b' '..=b'~'))
            && string.trim().len() == string.len()
    };
    if string.len() > MAX_BYTES || is_plain() {
        return Vec::new();
    }
    let mut cleaned: Vec<_> = CLEANERS.iter().filter_map(|clean| clean(string)).collect();
    if cleaned.len() > 1 {
        let (mut text, mut slips) = (string.to_owned(), Vec::new());
        for clean in CLEANERS {
            if let Some((cleaner, slip)) = clean(&text) {
                text = cleaner;
                slips.push(slip);
            }
        }
        cleaned.push((text, list(slips, "and")));
    }
    cleaned
}

fn replace(text: &str, plain: impl Fn(char) -> Option<&'static str>) -> Option<(String, String)> {
    let (first, instead) = text.chars().find_map(|c| Some((c, plain(c)?)))?;
    let mut cleaned = String::with_capacity(text.len());
    text.chars()
        .for_each(|c| if let Some(plain) = plain(c) { cleaned += plain } else { cleaned.push(c) });
    let code =
        if is_invisible(first) { String::new() } else { format!(" (U+{:04X})", u32::from(first)) };
    let likeness =
        instead.chars().next().map(|c| format!(", which only looks like {}", character(Some(c))));
    Some((
        cleaned,
        format!("holds {}{code}{}", character(Some(first)), likeness.unwrap_or_default()),
    ))
}

fn plain_punctuation(c: char) -> Option<&'static str> {
    Some(match c {
        '‘' | '’' | '‚' | '′' => "'",
        '“' | '”' | '„' | '″' => "\"",
        '\u{2010}'..='\u{2015}' | '−' => "-",
        '…' => "...",
        _ => return None,
    })
}

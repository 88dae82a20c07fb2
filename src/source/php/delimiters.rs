//! The delimiters around a pattern of PHP's, and the modifiers after them.

use std::ops::Range;

use crate::syntax::{Dialect, Flags};

/// To put around a mended pattern that holds its own delimiter.
const SPARE_DELIMITERS: [char; 5] = ['/', '~', '#', '%', '@'];

pub(super) struct Parts {
    /// The bytes between the delimiters, which PCRE2 gets as they are.
    pub body: Range<usize>,
    /// The modifiers that are flags of the dialect.
    pub letters: String,
    pub flags: Flags,
    /// The modifier `A`.
    pub anchored: bool,
}

/// Why PHP refuses a string, and the bytes of it to point at.
pub(super) type Fault = (String, Range<usize>);

pub(super) fn split(value: &str) -> Result<Parts, Fault> {
    let start =
        value.len() - value.trim_start_matches([' ', '\t', '\n', '\x0b', '\x0c', '\r']).len();
    let Some(opening) = value[start..].chars().next() else {
        return Err(("the pattern is empty: it needs delimiters, as in `//`".into(), 0..start));
    };
    let body_start = start + opening.len_utf8();
    if opening.is_ascii_alphanumeric() || matches!(opening, '\\' | '\0') || !opening.is_ascii() {
        let message = format!("{opening:?} cannot be a delimiter: put the pattern between slashes");
        return Err((message, start..body_start));
    }
    let closing = match opening {
        '(' => ')',
        '[' => ']',
        '{' => '}',
        '<' => '>',
        _ => opening,
    };
    let (mut depth, mut is_escaped) = (1, false);
    let length = value[body_start..].find(|c: char| {
        if !std::mem::take(&mut is_escaped) {
            is_escaped = c == '\\';
            depth += if c == closing { -1 } else { i32::from(c == opening) };
        }
        depth == 0
    });
    let Some(length) = length else {
        return Err((
            format!("the pattern lacks its closing delimiter {closing:?}"),
            start..body_start,
        ));
    };
    with_modifiers(value, body_start..body_start + length, closing)
}

fn with_modifiers(value: &str, body: Range<usize>, closing: char) -> Result<Parts, Fault> {
    let start = body.end + 1;
    let mut parts = Parts { body, letters: String::new(), flags: Flags::NONE, anchored: false };
    for (at, modifier) in value[start..].char_indices() {
        match modifier {
            'A' => parts.anchored = true,
            'D' => parts.flags = parts.flags.with(Flags::DOLLAR_END_ONLY),
            'r' => parts.flags = parts.flags.with(Flags::CASELESS_RESTRICT),
            'S' | 'X' | ' ' | '\n' | '\r' => {}
            _ if let Ok(flag) = Dialect::Pcre2.flags(modifier.encode_utf8(&mut [0; 4])) => {
                parts.letters.extend((!parts.flags.contains(flag)).then_some(modifier));
                parts.flags = parts.flags.with(flag);
            }
            _ => {
                let advice = match modifier {
                    _ if value[start..].contains(closing) => {
                        format!(
                            "the {closing:?} before it ends the pattern, unless it has a backslash"
                        )
                    }
                    'g' => "use preg_match_all to find every match".into(),
                    _ => "the modifiers are i m s x n r u A D J S U X".into(),
                };
                let message = format!("unknown modifier {modifier:?}: {advice}");
                return Err((message, start + at..start + at + modifier.len_utf8()));
            }
        }
    }
    Ok(parts)
}

/// The strings that have `regex` in place of the `body` of `value`. Its own delimiters come first.
pub(in crate::source) fn delimited(
    value: &str,
    body: &Range<usize>,
    regex: &str,
) -> impl Iterator<Item = String> {
    let own = [&value[..body.start], regex, &value[body.end..]].concat();
    let modifiers = value.get(body.end + 1..).unwrap_or_default();
    let others = SPARE_DELIMITERS.into_iter().map(move |c| format!("{c}{regex}{c}{modifiers}"));
    let holds_it = move |new: &String| split(new).is_ok_and(|parts| new[parts.body] == *regex);
    [own].into_iter().chain(others).filter(holds_it)
}

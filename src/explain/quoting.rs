//! Users' text inside a sentence: short, and with nothing that cannot be seen.

use super::characters::{is_invisible, single};
use crate::syntax::Span;
use crate::unicode::IndexedText;

/// The most characters that are shown of one piece.
const SHOWN: usize = 32;

/// `text` with an escape in place of each character that would not show, or would act.
pub(crate) fn escape(text: &str) -> String {
    let mut shown = String::new();
    for c in text.chars() {
        if is_invisible(c) { push_escape(&mut shown, c) } else { shown.push(c) }
    }
    shown
}

pub(crate) fn push_escape(shown: &mut String, c: char) {
    match c {
        '\t' => *shown += r"\t",
        '\n' => *shown += r"\n",
        '\r' => *shown += r"\r",
        _ => *shown += &format!(r"\x{{{:02x}}}", u32::from(c)),
    }
}

fn shorten(text: &str) -> String {
    match text.char_indices().nth(SHOWN) {
        Some((end, _)) => escape(&text[..end]) + "…",
        None => escape(text),
    }
}

/// A part of a pattern, as a code span of Markdown.
pub(crate) fn code(text: &str) -> String {
    let shown = shorten(text);
    let longest = shown.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let (ticks, blank) = ("`".repeat(longest + 1), if longest > 0 { " " } else { "" });
    format!("{ticks}{blank}{shown}{blank}{ticks}")
}

/// A piece of a string, in quotation marks. A backtick in it is escaped, or it would open a code span.
pub(crate) fn quoted(text: &str) -> String {
    format!("“{}”", shorten(text).replace('`', r"\x{60}"))
}

/// A character in quotation marks or by name, or else the end of the string.
pub(crate) fn character(c: Option<char>) -> String {
    match c {
        Some('`') => "a backtick".into(),
        Some(c) => single(c.into()),
        None => "the end of the string".into(),
    }
}

/// As in `a, b or c`.
pub(crate) fn list(mut items: Vec<String>, conjunction: &str) -> String {
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} {conjunction} {last}", items.join(", ")) }
}

pub(super) fn part(text: &IndexedText, span: Span) -> &str {
    text.slice(span.start..span.end)
}

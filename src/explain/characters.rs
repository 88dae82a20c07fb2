//! Characters in words: visible ones in quotes, and the others by name.

use icu_properties::props::{
    ChangesWhenCasemapped, DefaultIgnorableCodePoint, GeneralCategory,
    GeneralCategoryGroup as Categories,
};
use icu_properties::{CodePointMapData, CodePointSetData};

use crate::unicode::Units;

fn category(c: char) -> GeneralCategory {
    CodePointMapData::<GeneralCategory>::new().get(c)
}

/// Whether `c` shows as nothing, passes for a plain space, or steers the text around it.
pub(crate) fn is_invisible(c: char) -> bool {
    const BLANK_BRAILLE: char = '\u{2800}';
    if c.is_ascii() {
        return c.is_ascii_control();
    }
    let unseen = Categories::Other.union(Categories::Separator);
    unseen.contains(category(c))
        || CodePointSetData::new::<DefaultIgnorableCodePoint>().contains(c)
        || c == BLANK_BRAILLE
}

/// Whether `c` is drawn onto the character before it.
pub(crate) fn is_mark(c: char) -> bool {
    !c.is_ascii() && Categories::Mark.contains(category(c))
}

pub(super) fn has_case(code: u32) -> bool {
    CodePointSetData::new::<ChangesWhenCasemapped>().contains32(code)
}

/// One character or half of a surrogate pair, as in `“a”` or `a tab (U+0009)`.
pub(super) fn single(code: u32) -> String {
    match char::from_u32(code) {
        Some(c) if needs_name(c) => name(c),
        Some(c) => format!("“{c}”"),
        None if code < 0xdc00 => format!("the first half of a surrogate pair (U+{code:04X})"),
        None => format!("the second half of a surrogate pair (U+{code:04X})"),
    }
}

/// A run of literals, each one of `units`, as in `the text “ab”, then a tab (U+0009) 2 times`.
pub(super) fn run(codes: &[u32], units: Units) -> String {
    let decoded: Vec<Result<char, u32>> = match units {
        Units::CodePoints => codes.iter().map(|&code| char::from_u32(code).ok_or(code)).collect(),
        Units::Utf16 => char::decode_utf16(codes.iter().map(|&code| code as u16))
            .map(|c| c.map_err(|half| half.unpaired_surrogate().into()))
            .collect(),
    };
    let parts = decoded.chunk_by(|a, b| a.is_ok() && b.is_ok()).map(|part| match part[0] {
        Ok(_) => whole_characters(&part.iter().flatten().copied().collect::<Vec<_>>()),
        Err(half) => single(half),
    });
    parts.collect::<Vec<_>>().join(", then ")
}

fn whole_characters(mut rest: &[char]) -> String {
    let mut parts = Vec::new();
    while let [first, ..] = *rest {
        let visible = rest.iter().take_while(|&&c| !is_invisible(c));
        let is_blank = || visible.clone().all(|&c| c == ' ');
        let length;
        parts.push(if is_mark(first) || is_blank() {
            length = rest.iter().take_while(|&&c| c == first).count();
            match length {
                1 => name(first),
                _ => format!("{} {length} times", name(first)),
            }
        } else {
            length = visible.clone().count();
            let noun = if length == 1 { "character" } else { "text" };
            format!("the {noun} “{}”", String::from_iter(visible))
        });
        rest = &rest[length..];
    }
    parts.join(", then ")
}

/// Free text, such as a comment, with `<U+0007>` in place of what cannot be seen.
pub(super) fn prose(text: &str) -> String {
    let mut shown = String::new();
    for c in text.trim().chars() {
        match c {
            '\t' => shown.push(' '),
            _ if is_invisible(c) => shown += &format!("<{}>", code(c)),
            _ => shown.push(c),
        }
    }
    shown
}

fn needs_name(c: char) -> bool {
    c == ' ' || is_invisible(c) || is_mark(c)
}

fn name(c: char) -> String {
    // Unicode gives control characters no names.
    let name = match (c, category(c)) {
        (' ', _) => return "a space".into(),
        ('\0', _) => "a null character",
        ('\x07', _) => "a bell character",
        ('\x08', _) => "a backspace",
        ('\t', _) => "a tab",
        ('\n', _) => "a newline",
        ('\x0b', _) => "a vertical tab",
        ('\x0c', _) => "a form feed",
        ('\r', _) => "a carriage return",
        ('\x1b', _) => "an escape character",
        ('\x7f', _) => "a delete character",
        ('\u{85}', _) => "a next-line character",
        (_, GeneralCategory::Control) => "a control character",
        (_, GeneralCategory::PrivateUse) => "a private-use character",
        _ => &match unicode_names2::name(c) {
            Some(name) => format!("the {}", name.to_string().to_lowercase()),
            None => "an unassigned character".into(),
        },
    };
    format!("{name} ({})", code(c))
}

fn code(c: char) -> String {
    format!("U+{:04X}", u32::from(c))
}

//! Characters in words: visible ones in quotes, and the others by name.

use icu_properties::props::{
    ChangesWhenCasemapped, DefaultIgnorableCodePoint, GeneralCategory,
    GeneralCategoryGroup as Categories,
};
use icu_properties::{CodePointMapData, CodePointSetData};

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

pub(super) fn has_case(c: char) -> bool {
    CodePointSetData::new::<ChangesWhenCasemapped>().contains(c)
}

/// One character, as in `“a”` or `a tab (U+0009)`.
pub(super) fn single(c: char) -> String {
    if needs_name(c) { name(c) } else { format!("“{c}”") }
}

/// A run of characters, as in `the text “ab”, then a tab (U+0009) 2 times`.
pub(super) fn run(mut rest: &[char]) -> String {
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

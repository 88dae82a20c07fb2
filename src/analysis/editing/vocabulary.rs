//! The escapes and the properties of a dialect: the candidates that its parser takes.

use bumpalo::Bump;
use icu_properties::props::{GeneralCategory, Script};
use icu_properties::{PropertyNamesLong, PropertyNamesShort};

use crate::explain::explain;
use crate::syntax::ast::Kind;
use crate::syntax::{self, Source};
use crate::unicode::{BinaryProperty, EmojiSet};

/// What the parser makes of `part`, in words. `None` if it is refused, or read as plain text.
fn meaning(source: Source<'_>, part: &str) -> Option<String> {
    let (arena, mut lines) = (Bump::new(), Vec::new());
    let tree = syntax::parse(Source { pattern: part, ..source }, &arena).ok()?;
    let is_letter = |c: char| c.is_ascii_alphabetic();
    let is_plain = match tree.root.kind {
        Kind::Class(class) => class.ranges.iter().any(|range| is_letter(range.first)),
        Kind::Literal(c) => is_letter(c),
        kind => matches!(kind, Kind::Sequence(_) | Kind::Empty),
    };
    explain(&tree, &arena, |line| lines.push(line.text.to_owned()));
    lines.pop().filter(|_| !is_plain)
}

/// Each with its meaning.
pub(super) fn escapes(source: Source<'_>, is_in_class: bool) -> Vec<(String, String)> {
    let letters = ('a'..='z').flat_map(|c| [c, c.to_ascii_uppercase()]);
    let longer = [r"\p{L}", r"\P{L}", r"\x7f", r"\u2603", r"\x{2603}", r"\u{2603}"];
    let candidates = letters.map(|letter| format!("\\{letter}")).chain(longer.map(String::from));
    let known = candidates.filter_map(|escape| {
        let part = if is_in_class { format!("[{escape}]") } else { escape.clone() };
        Some((escape, meaning(source, &part)?))
    });
    known.collect()
}

/// Each name with its meaning.
pub(super) fn properties(source: Source<'_>) -> Vec<(String, String)> {
    let short = PropertyNamesShort::<GeneralCategory>::new();
    let categories = GeneralCategory::ALL_VALUES.iter().filter_map(|&category| short.get(category));
    let long = PropertyNamesLong::<Script>::new();
    let scripts = Script::ALL_VALUES.iter().filter_map(|&script| long.get(script));
    let plain =
        ["L", "M", "N", "P", "S", "Z", "C", "Any", "Assigned"].into_iter().chain(categories);
    let plain =
        plain.chain(BinaryProperty::names()).chain(EmojiSet::names()).chain(scripts.clone());
    let names = plain.map(String::from).chain(scripts.map(|script| format!("Script={script}")));
    let known = names.filter_map(|name| {
        let meaning = meaning(source, &format!("\\p{{{name}}}"))?;
        Some((name, meaning))
    });
    known.collect()
}

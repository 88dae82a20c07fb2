//! Patterns from the whole grammar of Python's `re`, and some from other dialects.

use rxtrace::Dialect;

use super::{Case, Choose, LOOKAROUNDS, Writer};

const GLOBAL_FLAGS: &[&str] =
    &["(?i)", "(?x)", "(?a)", "(?ms)", "(?u)", "(?ai)", "(?#c)", "(?x) ", "(?-i)", "(?L)", "(?)"];
/// Beside the characters that all dialects get.
const CHARACTERS: &[&str] = &["I", "𐐀", "𐐨", "½", "‿", "\u{1c}", "\u{b}", "µ", "μ", "\u{345}", "{"];
#[rustfmt::skip]
const ESCAPES: &[&str] = &[
    r"\d", r"\D", r"\w", r"\W", r"\s", r"\S", r"\d", r"\w", r"\W", r"\s", r"\n", r"\r", r"\t",
    r"\v", r"\a", r"\f", r"\.", r"\\", r"\-", r"\]", r"\ ", r"\é", r"\_", "\\\n", r"\x61", r"\xe9",
    r"\u0062", r"\u212A", r"\ud83d", r"\U0001F600", r"\141", r"\0", r"\012", r"\08",
    r"\N{LATIN SMALL LETTER A}", r"\N{low line}", r"\N{LF}", r"\N{CJK UNIFIED IDEOGRAPH-4E2D}",
];
#[rustfmt::skip]
const FOREIGN: &[&str] = &[
    r"\z", r"\G", r"\K", r"\h", r"\R", r"\e", r"\cJ", r"\pL", r"\x{61}", r"\u{61}", r"\Qa\E",
    r"\k<n>", r"\g<1>", r"\N", r"\N{U+61}", r"\N{LOWLINE}", r"\400", r"\U00110000", "(?<n>a)",
    "(?R)", "(?|a)", "(*F)", "(?P>n)", "(?(?=a)b)", "[^]", "[[:alpha:]]", "a{ 1}", "a{2,1}", "(?i)",
];
#[rustfmt::skip]
const RANGES: &[&str] = &[
    "a-c", "A-Z", "a-a", "0-9", "h-t", "b-é", "À-ſ", r"\0-a", r"\u2100-\u2200", "ς-σ", "+--", r"\b",
    r"\1", r"\ud800-\udfff", r"z-\U0001F600", "𐐀-𐐁", "a-b", "a-c",
];
const ASSERTIONS: &[&str] = &["^", "$", r"\b", r"\B", r"\A", r"\Z"];
#[rustfmt::skip]
const QUANTIFIERS: &[&str] = &[
    "*", "+", "?", "*", "+", "{2}", "{0,2}", "{1,3}", "{2,}", "{,2}", "{0}", "{1}", "{,}", "{2,3}",
    "{1,9}", "{0,70000}",
];
#[rustfmt::skip]
const OPENINGS: &[&str] = &[
    "(", "(?:", "(", "(?:", "(", "(", "(?>", "(?P<n>", "(?P<é_1>", "(?i:", "(?-i:", "(?sm-x:",
    "(?x:", "(?a:", "(?u:",
];
const COMMENTS: &[&str] = &["(?#c)", r"(?#\))", " ", "#c\n", "#\\\n"];

pub fn case(choose: Choose<'_>) -> Case {
    let mut writer = Writer::new(choose, item);
    while writer.chance(8) {
        writer.put(GLOBAL_FLAGS);
    }
    writer.alternatives(0);
    writer.maybe_damage();
    let flags = writer.flags(&[('i', 4), ('m', 5), ('s', 4), ('x', 10), ('a', 6), ('u', 20)]);
    let text = (0..(writer.choose)(9)).map(|_| character(&mut writer)).collect();
    Case { dialect: Dialect::Python, pattern: writer.pattern, flags, text }
}

fn character(writer: &mut Writer<'_>) -> &'static str {
    if writer.is_unusual() && writer.chance(4) {
        writer.pick(CHARACTERS)
    } else {
        writer.character()
    }
}

fn put_character(writer: &mut Writer<'_>) {
    let character = character(writer);
    writer.pattern.push_str(character);
}

fn item(writer: &mut Writer<'_>, depth: usize) {
    let may_refer = writer.groups > 0 || writer.chance(12);
    match (writer.choose)(24) {
        0..=3 if writer.is_unusual() => writer.put(ESCAPES),
        4 if writer.is_unusual() && writer.chance(4) => writer.put(FOREIGN),
        5 => writer.pattern.push('.'),
        6 | 7 => class(writer),
        8 => return writer.put(ASSERTIONS),
        9 if writer.variety > 0 => writer.put(COMMENTS),
        10..=15 if depth < 5 => {
            writer.put(OPENINGS);
            writer.groups += usize::from(writer.pattern.ends_with('('));
            writer.alternatives(depth + 1);
            writer.pattern.push(')');
        }
        16 | 17 if depth < 5 => lookaround(writer, depth),
        18 | 19 if may_refer && (depth == 0 || writer.chance(2)) => {
            writer.put(&[r"\1", r"\1", r"\1", r"\1", r"\2", "(?P=n)"]);
        }
        20 | 21 if may_refer && depth < 5 => {
            writer.put(&["(?(1)", "(?(1)", "(?(1)", "(?(01)", "(?(2)", "(?(n)"]);
            writer.branches_of_conditional(depth);
        }
        _ => put_character(writer),
    }
    if writer.behind > 0 && !writer.chance(8) {
        writer.put(&["", "", "", "{2}", "{0}"]);
    } else if writer.wants_quantifier() {
        writer.put(QUANTIFIERS);
        writer.put(&["", "", "", "?", "", "?", "+"]);
    }
}

fn class(writer: &mut Writer<'_>) {
    writer.put(&["[", "[", "[^"]);
    for _ in 0..=(writer.choose)(3) {
        match (writer.choose)(4) {
            1 => writer.put(RANGES),
            2 if writer.variety > 0 => writer.put(ESCAPES),
            _ => put_character(writer),
        }
    }
    writer.pattern.push(']');
}

fn lookaround(writer: &mut Writer<'_>, depth: usize) {
    writer.put(LOOKAROUNDS);
    let behind = usize::from(writer.pattern.ends_with("<=") || writer.pattern.ends_with("<!"));
    writer.behind += behind;
    writer.alternatives(depth + 1);
    writer.behind -= behind;
    writer.pattern.push(')');
}

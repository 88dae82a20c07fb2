//! Patterns from the whole grammar of JavaScript, and some from other dialects.

use rxtrace::Dialect;

use super::{Case, Choose, LOOKAROUNDS, Writer};

/// Beside the characters that all dialects get.
#[rustfmt::skip]
const CHARACTERS: &[&str] = &[
    "I", "S", "𐐀", "𐐨", "😀", "😁", "µ", "μ", "\u{345}", "ᾳ", "ᾼ", "\u{feff}", "\u{2029}", "\u{180e}",
    "\u{fffd}", "1\u{fe0f}\u{20e3}", "🇫🇷", "👍🏽",
];
#[rustfmt::skip]
const ESCAPES: &[&str] = &[
    r"\d", r"\D", r"\w", r"\W", r"\s", r"\S", r"\d", r"\w", r"\W", r"\s", r"\n", r"\r", r"\t", r"\v",
    r"\f", r"\.", r"\\", r"\/", r"\]", r"\x61", r"\xe9", r"\u0062", r"\u212A", r"\ud83d", r"\ude00",
    r"\ud83d\ude00", r"\u{61}", r"\u{1F600}", r"\u{d83d}", r"\0", r"\cJ", r"\cj", r"\p{L}", r"\p{Lu}",
    r"\P{Lu}", r"\P{Ll}", r"\p{Lt}", r"\p{gc=Nd}", r"\p{Letter}", r"\p{Any}", r"\P{Any}", r"\p{ASCII}",
    r"\P{ASCII}", r"\p{Assigned}", r"\p{sc=Greek}", r"\P{Script=Latn}", r"\p{scx=Zyyy}", r"\p{scx=Hira}",
    r"\P{Lowercase}", r"\p{space}", r"\p{Emoji}",
];
/// Only Annex B allows most of these.
#[rustfmt::skip]
const LENIENT: &[&str] = &[
    r"\-", r"\a", r"\é", r"\😀", r"\_", r"\ ", r"\141", r"\012", r"\08", r"\400", r"\8", r"\19", r"\c",
    r"\c1", r"\c_", r"\x6", r"\u006", r"\u{110000}", r"\k", r"\k<x>", r"\pL", r"\p{Greek}", r"\p{lu}",
    r"\A", r"\z", r"\B", r"\&", "{", "}", "a{,2}", "a{1",
];
#[rustfmt::skip]
const FOREIGN: &[&str] = &[
    "(?P<n>a)", "(?'n'a)", "(?P=n)", "(?>a)", "(?#c)", "(?R)", "(?1)", "(?|a)", "(*F)", "(?(1)a)", "(?i)",
    "(?x:a)", "(?ii:a)", "(?i-i:a)", "(?-:a)", "a++", "a{2,1}", "{1}", "[[:alpha:]]", "(?<1>a)", "(?<>a)",
];
#[rustfmt::skip]
const RANGES: &[&str] = &[
    "a-c", "A-Z", "a-a", "0-9", "h-t", "b-é", "À-ſ", r"\0-a", r"\u2100-\u2200", "ς-σ", r"\b", "a-b",
    r"\ud800-\udfff", "a-c",
];
const ODD_RANGES: &[&str] = &["+--", r"\w-a", r"a-\d", "😀-😁", "𐐀-𐐁", "b-a", "-", r"\-", "^", "&"];
#[rustfmt::skip]
const QUANTIFIERS: &[&str] = &[
    "*", "+", "?", "*", "+", "{2}", "{0,2}", "{1,3}", "{2,}", "{0}", "{1}", "{2,3}", "{1,9}",
    "{0,99999999999}",
];
#[rustfmt::skip]
const OPENINGS: &[&str] = &[
    "(", "(?:", "(", "(?:", "(", "(", "(", "(?:", "(?<n>", r"(?<\u006e>", "(?<𐐀$>", "(?i:", "(?-i:",
    "(?sm-i:", "(?i-ms:",
];
#[rustfmt::skip]
const STRING_PROPERTIES: &[&str] = &[
    r"\p{Emoji_Keycap_Sequence}", r"\p{Emoji_Keycap_Sequence}", r"\p{RGI_Emoji_Tag_Sequence}",
    r"\P{Basic_Emoji}",
];

pub fn case(choose: Choose<'_>) -> Case {
    let mode = ["", "u", "v", "", "v"][choose(5)];
    let mut writer = Writer::new(choose, if mode == "v" { item::<true> } else { item::<false> });
    writer.alternatives(0);
    writer.maybe_damage();
    let flags = writer.flags(&[('i', 3), ('m', 5), ('s', 4), ('y', 8)]) + mode;
    let text = (0..(writer.choose)(9)).map(|_| character(&mut writer)).collect();
    Case { dialect: Dialect::JavaScript, pattern: writer.pattern, flags, text }
}

fn character(writer: &mut Writer<'_>) -> &'static str {
    if writer.is_unusual() && writer.chance(3) {
        writer.pick(CHARACTERS)
    } else {
        writer.character()
    }
}

fn put_character(writer: &mut Writer<'_>) {
    let character = character(writer);
    writer.pattern.push_str(character);
}

fn put_escape(writer: &mut Writer<'_>) {
    let escapes = if writer.chance(5) { LENIENT } else { ESCAPES };
    writer.put(escapes);
}

fn item<const HAS_SETS: bool>(writer: &mut Writer<'_>, depth: usize) {
    let may_refer = writer.groups > 0 || writer.chance(6);
    match (writer.choose)(25) {
        0..=3 if writer.is_unusual() => put_escape(writer),
        4 if writer.is_unusual() && writer.chance(6) => writer.put(FOREIGN),
        5 => writer.pattern.push('.'),
        6..=8 if HAS_SETS => set_class(writer, 0),
        6 | 7 => class(writer),
        9 => return writer.put(&["^", "$", r"\b", r"\B"]),
        10..=15 if depth < 5 => {
            writer.put(OPENINGS);
            writer.groups += usize::from(writer.pattern.ends_with('('));
            writer.alternatives(depth + 1);
            writer.pattern.push(')');
        }
        16..=18 if depth < 5 => {
            writer.put(LOOKAROUNDS);
            writer.alternatives(depth + 1);
            writer.pattern.push(')');
            if !writer.chance(8) {
                return;
            }
        }
        19 | 20 if may_refer => writer.put(&[r"\1", r"\1", r"\1", r"\1", r"\2", r"\k<n>"]),
        _ => put_character(writer),
    }
    if writer.wants_quantifier() {
        writer.put(QUANTIFIERS);
        writer.put(&["", "", "?"]);
    }
}

fn class(writer: &mut Writer<'_>) {
    writer.put(&["[", "[", "[^"]);
    for _ in 0..[1, 2, 3, 2, 1, 0][(writer.choose)(6)] {
        member(writer);
    }
    writer.pattern.push(']');
}

fn member(writer: &mut Writer<'_>) {
    match (writer.choose)(5) {
        1 => writer.put(RANGES),
        2 if writer.variety > 0 => put_escape(writer),
        3 if writer.is_unusual() && writer.chance(2) => writer.put(ODD_RANGES),
        _ => put_character(writer),
    }
}

fn set_class(writer: &mut Writer<'_>, depth: usize) {
    writer.put(&["[", "[", "[", "[^"]);
    let operator = writer.pick(&["", "", "--", "&&"]);
    for index in 0..[2, 1, 2, 3, 2, 0][(writer.choose)(6)] {
        writer.pattern.push_str(if index > 0 { operator } else { "" });
        match (writer.choose)(8) {
            1 | 2 if depth < 3 => set_class(writer, depth + 1),
            3 => strings(writer),
            4 if writer.is_unusual() && writer.chance(4) => writer.put(STRING_PROPERTIES),
            5 if writer.variety > 0 => put_escape(writer),
            _ if operator.is_empty() => member(writer),
            _ => put_character(writer),
        }
    }
    writer.pattern.push(']');
}

fn strings(writer: &mut Writer<'_>) {
    for index in 0..=(writer.choose)(3) {
        writer.pattern.push_str(if index == 0 { r"\q{" } else { "|" });
        (0..[2, 1, 2, 3, 0][(writer.choose)(5)]).for_each(|_| put_character(writer));
    }
    writer.pattern.push('}');
}

//! What PCRE2's named classes stand for, under the flags in force.

use icu_properties::PropertyParser;
use icu_properties::props::{BidiClass, GeneralCategoryGroup as Categories, Script};

use crate::syntax::Flags;
use crate::unicode::{BinaryProperty, Property, ascii, is_script_in_use};

const ALPHANUMERIC: Categories = Categories::Letter.union(Categories::Number);
const WORD: Categories =
    ALPHANUMERIC.union(Categories::NonspacingMark).union(Categories::ConnectorPunctuation);

pub(super) fn digit(flags: Flags) -> Property {
    match flags.is_unicode_unless(Flags::ASCII_DIGIT) {
        true => Property::of(Categories::DecimalNumber),
        false => ascii!(b'0'..=b'9'),
    }
}

pub(super) fn space(flags: Flags) -> Property {
    match flags.is_unicode_unless(Flags::ASCII_SPACE) {
        true => Property::UnicodeSpace,
        false => ascii!(b'\t'..=b'\r' | b' '),
    }
}

pub(crate) fn word(flags: Flags) -> Property {
    match flags.is_unicode_unless(Flags::ASCII_WORD) {
        true => Property::of(WORD),
        false => Property::ASCII_WORD,
    }
}

pub(super) fn posix(name: &str, flags: Flags) -> Option<Property> {
    let letters = ascii!(b'A'..=b'Z' | b'a'..=b'z');
    let cased = |case| if flags.contains(Flags::CASELESS) { letters } else { case };
    let (ascii, unicode) = match name {
        "alpha" => (letters, Property::of(Categories::Letter)),
        "lower" => (cased(ascii!(b'a'..=b'z')), Property::of(Categories::LowercaseLetter)),
        "upper" => (cased(ascii!(b'A'..=b'Z')), Property::of(Categories::UppercaseLetter)),
        "alnum" => (ascii!(b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z'), Property::of(ALPHANUMERIC)),
        "ascii" => (Property::Ascii(u128::MAX), Property::Ascii(u128::MAX)),
        "blank" => (ascii!(b'\t' | b' '), Property::HorizontalSpace),
        "cntrl" => (ascii!(0..=0x1f | 0x7f), Property::of(Categories::Control)),
        "digit" => (digit(Flags::NONE), digit(Flags::UNICODE)),
        "graph" => (ascii!(b'!'..=b'~'), Property::Graphic),
        "print" => (ascii!(b' '..=b'~'), Property::Printable),
        "punct" => {
            (ascii!(b'!'..=b'/' | b':'..=b'@' | b'['..=b'`' | b'{'..=b'~'), Property::Punctuation)
        }
        "space" => (space(Flags::NONE), space(Flags::UNICODE)),
        "word" => (word(Flags::NONE), word(Flags::UNICODE)),
        "xdigit" => (ascii!(b'0'..=b'9' | b'A'..=b'F' | b'a'..=b'f'), Property::HexDigit),
        _ => return None,
    };
    let ascii_digits = name.ends_with("digit") && flags.contains(Flags::ASCII_POSIX_DIGIT);
    let is_unicode = flags.is_unicode_unless(Flags::ASCII_POSIX) && !ascii_digits;
    Some(if is_unicode { unicode } else { ascii })
}

/// The property that `\p{name}` means. `name` is in lower case, without separators.
pub(super) fn named(name: &str, flags: Flags) -> Option<Property> {
    if let Some((key, value)) = name.split_once([':', '=']) {
        return match key {
            "sc" | "script" => script(value).map(Property::Script),
            "scx" | "scriptextensions" => script(value).map(Property::ScriptOrExtension),
            // PCRE2 joins the two parts, so that a value may also complete a binary property.
            "bc" | "bidiclass" => bidi(value),
            _ => None,
        };
    }
    match name {
        "any" => Some(Property::ANY),
        "l&" => Some(Property::of(Categories::CasedLetter)),
        "xan" => Some(Property::of(ALPHANUMERIC)),
        "xsp" | "xps" => Some(Property::UnicodeSpace),
        "xuc" => Some(Property::UniversalName),
        "xwd" => Some(Property::of(WORD)),
        _ if let Some(value) = name.strip_prefix("bidi") => bidi(value),
        _ => category(name, flags)
            .or_else(|| script(name).map(Property::ScriptOrExtension))
            .or_else(|| binary("", name)),
    }
}

/// PCRE2 knows general categories by their short names only. Under `i`, it reads each case of
/// letter as any cased letter.
fn category(name: &str, flags: Flags) -> Option<Property> {
    let short = Some(name).filter(|name| name.len() <= 2)?;
    let categories = PropertyParser::<Categories>::new().get_loose(short)?;
    let is_case = Categories::CasedLetter.union(categories) == Categories::CasedLetter;
    let widens = is_case && flags.contains(Flags::CASELESS);
    Some(Property::of(if widens { Categories::CasedLetter } else { categories }))
}

fn script(name: &str) -> Option<Script> {
    PropertyParser::<Script>::new().get_loose(name).filter(|&script| is_script_in_use(script))
}

/// Bidi classes too are known by their short names only.
fn bidi(value: &str) -> Option<Property> {
    match value {
        "m" | "mirrored" => Some(Property::Mirrored),
        _ if value.len() <= 3
            && let Some(class) = PropertyParser::<BidiClass>::new().get_loose(value) =>
        {
            Some(Property::Bidi(class))
        }
        _ => binary("bidi", value),
    }
}

/// The binary property whose name is `prefix` and `rest`.
fn binary(prefix: &str, rest: &str) -> Option<Property> {
    let rest = if prefix.is_empty() && rest == "wspace" { "space" } else { rest };
    let found = BinaryProperty::find(|known| {
        let letters = known.iter().filter(|&&byte| byte != b'_').map(u8::to_ascii_lowercase);
        letters.eq(prefix.bytes().chain(rest.bytes()))
    });
    found.filter(|found| found.name() != "Changes_When_NFKC_Casefolded").map(Property::Binary)
}

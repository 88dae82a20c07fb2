//! Classes of characters in words.

use icu_properties::PropertyNamesLong;
use icu_properties::props::{BidiClass, GeneralCategoryGroup as Categories, Script};

use super::characters::{has_case, single};
use super::quoting::list;
use crate::syntax::Span;
use crate::syntax::ast::{Class, ClassName, ClassRange, NamedClass};
use crate::unicode::{EmojiSet, Property};

const ASCII_WORD: &str = "a word character (an ASCII letter, a digit or “_”)";
const UNICODE_WORD: &str = "a word character (a letter, number or non-spacing mark of any script, or a connector such as “_”)";
const ASCII_SPACE: &str = "ASCII white space (such as a space, tab or newline)";
const UNICODE_SPACE: &str = "Unicode white space (such as a space, no-break space or newline)";
const HORIZONTAL_SPACE: &str = "horizontal white space (such as a space, tab or no-break space)";
const ALPHANUMERIC: &str = "a letter or number of any script";

/// The members of a class in brackets, in their order. Neighbouring characters share a line.
pub(super) fn members(class: &Class<'_>) -> Vec<(Span, String)> {
    let is_single = |range: &ClassRange| range.codes.0 == range.codes.1;
    let neighbours =
        class.ranges.chunk_by(|a, b| is_single(a) && is_single(b) && a.span.end == b.span.start);
    let ranges = neighbours.map(|ranges| {
        let (head, tail) = (ranges[0], ranges[ranges.len() - 1]);
        let text = if is_single(&head) {
            list(ranges.iter().map(|range| single(range.codes.0)).collect(), "or")
        } else {
            format!("from {} to {}", single(head.codes.0), single(head.codes.1))
        };
        (Span::new(head.span.start, tail.span.end), text)
    });
    let named = class.named.iter().map(|class| (class.span, named(class)));
    let mut members: Vec<_> = ranges.chain(named).collect();
    members.sort_by_key(|(span, _)| span.start);
    members
}

/// Whether the `i` flag may add to the class. A long range is taken to, without a search.
pub(super) fn may_have_cases(class: &Class<'_>) -> bool {
    const SEARCHED: usize = 128;
    class.ranges.iter().any(|range| {
        let mut members = range.codes.0..=range.codes.1;
        members.by_ref().take(SEARCHED).any(has_case) || members.next().is_some()
    })
}

/// A class that is known by a name. The words follow the set that the flags made of it.
pub(super) fn named(class: &NamedClass<'_>) -> String {
    let is_ascii = matches!(class.property, Property::Ascii(_));
    let either = |ascii, unicode| String::from(if is_ascii { ascii } else { unicode });
    let member = match class.name {
        ClassName::Digit | ClassName::Posix("digit") if is_ascii => "a digit (0 to 9)".into(),
        ClassName::Word
            if matches!(
                class.property,
                Property::FoldedWord | Property::AlphanumericOrUnderscore
            ) =>
        {
            unicode(class.property)
        }
        ClassName::Word | ClassName::Posix("word") => either(ASCII_WORD, UNICODE_WORD),
        ClassName::Newline => "a newline".into(),
        ClassName::Space => either(ASCII_SPACE, UNICODE_SPACE),
        ClassName::Posix(name) if is_ascii => ascii_posix(name, class.property).into(),
        _ if class.property == Property::ANY => {
            return match class.inverted {
                true => "no character at all, so it never matches".into(),
                false => "any character".into(),
            };
        }
        _ => unicode(class.property),
    };
    match class.inverted {
        true => format!("any character but {member}"),
        false => member,
    }
}

fn ascii_posix(name: &str, set: Property) -> &'static str {
    match name {
        "lower" if !set.contains('A'.into()) => "a lower-case ASCII letter",
        "upper" if !set.contains('a'.into()) => "an upper-case ASCII letter",
        "alpha" | "lower" | "upper" => "an ASCII letter of either case",
        "alnum" => "an ASCII letter or digit",
        "blank" => "a space or tab",
        "cntrl" => "an ASCII control character",
        "graph" => "a visible ASCII character",
        "print" => "a visible ASCII character or a space",
        "punct" => "an ASCII punctuation mark or symbol",
        "space" => ASCII_SPACE,
        "xdigit" => "a hexadecimal digit (0 to 9, a to f, A to F)",
        _ => "an ASCII character",
    }
}

fn unicode(set: Property) -> String {
    let script_name = |script| {
        let name = PropertyNamesLong::<Script>::new().get(script);
        name.unwrap_or("given").replace('_', " ")
    };
    String::from(match set {
        Property::Script(script) => {
            return format!("a character of the {} script", script_name(script));
        }
        Property::ScriptOrExtension(script) | Property::ScriptExtension(script) => {
            return format!("a character used in the {} script", script_name(script));
        }
        Property::Binary(property) => {
            return format!(
                "a character with Unicode's property “{}”",
                property.name().replace('_', " ")
            );
        }
        Property::Bidi(class) => {
            let name = PropertyNamesLong::<BidiClass>::new().get(class).unwrap_or("given");
            return format!("a character of the bidirectional class “{}”", name.replace('_', " "));
        }
        Property::Mirrored => "a character that has a mirror image for right-to-left text",
        Property::Categories(bits) => categories(bits),
        Property::Ascii(_) => "an ASCII character",
        Property::HorizontalSpace => HORIZONTAL_SPACE,
        Property::VerticalSpace => "vertical white space (such as a newline or carriage return)",
        Property::UnicodeSpace
        | Property::SpaceOrByteOrderMark
        | Property::SpaceOrInformationSeparator => UNICODE_SPACE,
        Property::AlphanumericOrUnderscore => {
            "a word character (a letter or number of any script, or “_”)"
        }
        Property::FoldedWord => {
            "a word character (an ASCII letter, a digit, “_”, the long s or the Kelvin sign)"
        }
        Property::Emoji(set) => emoji(set),
        Property::Graphic => "a visible character of any script",
        Property::Printable => "a space or visible character of any script",
        Property::Punctuation => "a Unicode punctuation mark or ASCII symbol",
        Property::HexDigit => "a hexadecimal digit (0 to 9, a to f, A to F, full-width ones too)",
        Property::UniversalName => "“$”, “@”, “`” or a character from U+00A0 on",
    })
}

fn emoji(set: EmojiSet) -> &'static str {
    match set {
        EmojiSet::Basic => "an emoji of one character, with its variation selector if it needs one",
        EmojiSet::Keycaps => "a keycap emoji (three characters)",
        EmojiSet::WithSkinTone => "an emoji with a skin tone (two characters)",
        EmojiSet::Flags => "the flag of a country or region (two characters)",
        EmojiSet::Tagged => "a flag that is spelt in tags, such as Scotland's (seven characters)",
        EmojiSet::Joined => "an emoji made of several, with zero-width joiners between them",
        EmojiSet::All => "an emoji, however many characters it takes",
    }
}

fn categories(bits: u32) -> &'static str {
    match Categories::from(bits) {
        Categories::Letter => "a letter of any script",
        Categories::CasedLetter => "a letter that has case (upper, lower or title)",
        Categories::UppercaseLetter => "an upper-case letter of any script",
        Categories::LowercaseLetter => "a lower-case letter of any script",
        Categories::TitlecaseLetter => "a title-case letter (such as “ǅ”)",
        Categories::ModifierLetter => "a modifier letter (such as “ʰ”)",
        Categories::OtherLetter => "a letter without case (such as “中”)",
        Categories::Mark => "a combining mark",
        Categories::NonspacingMark => "a non-spacing mark (such as an accent)",
        Categories::SpacingMark => "a spacing combining mark",
        Categories::EnclosingMark => "an enclosing mark",
        Categories::Number => "a number character of any script",
        Categories::DecimalNumber => "a decimal digit of any script",
        Categories::LetterNumber => "a number written as a letter (such as “Ⅷ”)",
        Categories::OtherNumber => "a number that is neither digit nor letter (such as “½”)",
        Categories::Punctuation => "a punctuation mark",
        Categories::ConnectorPunctuation => "a connector (such as “_”)",
        Categories::DashPunctuation => "a dash or hyphen",
        Categories::OpenPunctuation => "an opening bracket",
        Categories::ClosePunctuation => "a closing bracket",
        Categories::InitialPunctuation => "an opening quotation mark",
        Categories::FinalPunctuation => "a closing quotation mark",
        Categories::OtherPunctuation => "a punctuation mark of no special kind (such as “!”)",
        Categories::Symbol => "a symbol",
        Categories::MathSymbol => "a mathematical symbol",
        Categories::CurrencySymbol => "a currency symbol",
        Categories::ModifierSymbol => "a modifier symbol (such as “^”)",
        Categories::OtherSymbol => "a symbol of no special kind (such as “©”)",
        Categories::Separator => "a space, line or paragraph separator",
        Categories::SpaceSeparator => "a space of any width",
        Categories::LineSeparator => "the line separator (U+2028)",
        Categories::ParagraphSeparator => "the paragraph separator (U+2029)",
        Categories::Other => "a control, formatting, private-use or unassigned character",
        Categories::Control => "a control character",
        Categories::Format => "an invisible formatting character",
        Categories::PrivateUse => "a private-use character",
        Categories::Surrogate => "a surrogate (which no string holds alone)",
        Categories::Unassigned => "an unassigned character",
        union if union == Categories::Unassigned.complement() => "an assigned character",
        // PCRE2's own two unions, Xwd and Xan, are all that is left.
        union if u32::from(union) & u32::from(Categories::Mark) != 0 => UNICODE_WORD,
        _ => ALPHANUMERIC,
    }
}

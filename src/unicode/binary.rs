//! The properties that a character either has or lacks, such as `Alphabetic`.

use std::sync::LazyLock;

use icu_properties::props::{self, IndicConjunctBreak};
use icu_properties::{CodePointMapData, CodePointSetData};

use super::set::CharSet;

/// One of Unicode's binary properties.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct BinaryProperty(u8);

struct Definition {
    /// The long name, then the short one.
    names: [&'static [u8]; 2],
    /// With its ASCII members, one bit for each. Made when the property is first used.
    members: LazyLock<(CharSet, u128)>,
}

macro_rules! define {
    ($long:expr, $short:expr, $ranges:expr) => {
        Definition {
            names: [$long, $short],
            members: LazyLock::new(|| with_ascii_bits($ranges.into_iter().collect())),
        }
    };
    // ICU4X 2.0 has the case of some long names wrong.
    ($name:ident, $long:literal) => {
        define!(
            $long,
            <props::$name as props::BinaryProperty>::SHORT_NAME,
            CodePointSetData::new::<props::$name>().iter_ranges()
        )
    };
    ($name:ident) => {
        define!(
            <props::$name as props::BinaryProperty>::NAME,
            <props::$name as props::BinaryProperty>::SHORT_NAME,
            CodePointSetData::new::<props::$name>().iter_ranges()
        )
    };
}

/// The signs for a partial derivative and for nabla in their styles, and the one for infinity.
const MATH_START: &str = "∂∇∞𝛁𝛛𝛻𝜕𝜵𝝏𝝯𝞉𝞩𝟃";
const SUPERSCRIPTS_AND_SUBSCRIPTS: &str = "²³¹⁰⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎";
const MODIFIER_MARKS: &str = "\u{654}\u{655}\u{658}\u{6dc}\u{6e3}\u{6e7}\u{6e8}\u{8ca}\u{8cb}\u{8cd}\u{8ce}\u{8cf}\u{8d3}\u{8f3}";

static DEFINITIONS: [Definition; 58] = [
    define!(AsciiHexDigit),
    define!(Alphabetic),
    define!(BidiControl),
    define!(BidiMirrored),
    define!(Cased),
    define!(CaseIgnorable),
    define!(ChangesWhenCasefolded),
    define!(ChangesWhenCasemapped),
    define!(ChangesWhenLowercased),
    define!(ChangesWhenNfkcCasefolded),
    define!(ChangesWhenTitlecased),
    define!(ChangesWhenUppercased),
    define!(Dash),
    define!(Deprecated),
    define!(DefaultIgnorableCodePoint),
    define!(Diacritic),
    define!(Emoji),
    define!(EmojiComponent),
    define!(EmojiModifier),
    define!(EmojiModifierBase),
    define!(EmojiPresentation),
    define!(Extender),
    define!(ExtendedPictographic),
    define!(GraphemeBase),
    define!(GraphemeExtend),
    define!(GraphemeLink),
    define!(HexDigit),
    define!(IdContinue, b"ID_Continue"),
    define!(IdStart, b"ID_Start"),
    define!(Ideographic),
    define!(IdsBinaryOperator, b"IDS_Binary_Operator"),
    define!(IdsTrinaryOperator, b"IDS_Trinary_Operator"),
    define!(JoinControl),
    define!(LogicalOrderException),
    define!(Lowercase),
    define!(Math),
    define!(NoncharacterCodePoint),
    define!(PatternSyntax),
    define!(PatternWhiteSpace),
    define!(PrependedConcatenationMark),
    define!(QuotationMark),
    define!(Radical),
    define!(RegionalIndicator),
    define!(SentenceTerminal),
    define!(SoftDotted),
    define!(TerminalPunctuation),
    define!(UnifiedIdeograph),
    define!(Uppercase),
    define!(VariationSelector),
    define!(WhiteSpace),
    define!(XidContinue),
    define!(XidStart),
    // ICU4X 2.0 has no sets for these.
    define!(b"ASCII", b"ASCII", [0..=0x7f]),
    define!(b"IDS_Unary_Operator", b"IDSU", [0x2ffe..=0x2fff]),
    define!(b"Modifier_Combining_Mark", b"MCM", each_of(MODIFIER_MARKS)),
    define!(b"ID_Compat_Math_Start", b"ID_Compat_Math_Start", each_of(MATH_START)),
    define!(
        b"ID_Compat_Math_Continue",
        b"ID_Compat_Math_Continue",
        each_of(MATH_START).chain(each_of(SUPERSCRIPTS_AND_SUBSCRIPTS))
    ),
    define!(
        b"InCB",
        b"InCB",
        CodePointMapData::new().iter_ranges_for_value_complemented(IndicConjunctBreak::None)
    ),
];

fn each_of(text: &str) -> impl Iterator<Item = std::ops::RangeInclusive<u32>> {
    text.chars().map(|c| c.into()..=c.into())
}

fn with_ascii_bits(set: CharSet) -> (CharSet, u128) {
    let bits = (0..128).fold(0, |bits, c| bits | u128::from(set.contains(c)) << c);
    (set, bits)
}

impl BinaryProperty {
    /// The property that has a name which `is_wanted` accepts, in Unicode's own spelling.
    pub(crate) fn find(is_wanted: impl Fn(&[u8]) -> bool) -> Option<Self> {
        let found = DEFINITIONS.iter().position(|known| known.names.into_iter().any(&is_wanted));
        found.map(|index| Self(index as u8))
    }

    #[cfg(feature = "lsp")]
    pub(crate) fn names() -> impl Iterator<Item = &'static str> {
        (0..DEFINITIONS.len() as u8).map(|index| Self(index).name())
    }

    pub(crate) fn name(self) -> &'static str {
        str::from_utf8(DEFINITIONS[usize::from(self.0)].names[0]).expect("the names are ASCII")
    }

    pub(super) fn members(self) -> &'static CharSet {
        &DEFINITIONS[usize::from(self.0)].members.0
    }

    pub(super) fn ascii_bits(self) -> u128 {
        DEFINITIONS[usize::from(self.0)].members.1
    }
}

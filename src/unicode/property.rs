//! The sets of characters that named classes stand for.

use std::sync::{LazyLock, OnceLock};

use icu_properties::CodePointMapData;
use icu_properties::props::{
    BidiClass, GeneralCategory, GeneralCategoryGroup as Categories, Script,
};
use icu_properties::script::ScriptWithExtensions;

use super::binary::BinaryProperty;
use super::emoji::EmojiSet;
use super::set::CharSet;

/// A set of characters that needs no memory of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Property {
    /// ASCII characters only, one bit for each.
    Ascii(u128),
    /// General categories, one bit for each.
    Categories(u32),
    Script(Script),
    ScriptOrExtension(Script),
    /// Unlike the last, it lacks the Common and Inherited characters that list their scripts.
    ScriptExtension(Script),
    Binary(BinaryProperty),
    /// The single characters of a set that also holds strings.
    Emoji(EmojiSet),
    Bidi(BidiClass),
    /// The characters that have a mirror image among the others.
    Mirrored,
    HorizontalSpace,
    VerticalSpace,
    UnicodeSpace,
    /// Unicode's white space with U+FEFF, and without U+0085.
    SpaceOrByteOrderMark,
    /// ASCII's word characters, and the two others that fold to them.
    FoldedWord,
    /// Unicode's white space with U+001C to U+001F.
    SpaceOrInformationSeparator,
    AlphanumericOrUnderscore,
    Graphic,
    Printable,
    Punctuation,
    HexDigit,
    /// What C++ lets a universal character name stand for.
    UniversalName,
}

/// The [`Property`] of the ASCII bytes that fit a pattern.
macro_rules! ascii {
    ($pattern:pat) => {
        const {
            let (mut bits, mut byte) = (0u128, 0u8);
            while byte < 128 {
                bits |= (matches!(byte, $pattern) as u128) << byte;
                byte += 1;
            }
            $crate::unicode::Property::Ascii(bits)
        }
    };
}
pub(crate) use ascii;

#[inline]
pub(crate) fn category(c: u32) -> GeneralCategory {
    CodePointMapData::<GeneralCategory>::new().get32(c)
}

/// ICU4X also names writing systems that no character belongs to.
pub(crate) fn is_script_in_use(script: Script) -> bool {
    static IN_USE: LazyLock<Vec<Script>> = LazyLock::new(|| {
        let ranges = CodePointMapData::<Script>::new().iter_ranges();
        let mut scripts: Vec<_> = ranges.map(|range| range.value).collect();
        scripts.sort_unstable();
        scripts.dedup();
        scripts
    });
    IN_USE.binary_search(&script).is_ok()
}

/// Where the hand-made properties can change their answer though the general category stays.
const OTHER_BOUNDS: [std::ops::RangeInclusive<u32>; 8] = [
    0..=0xa0,
    0x17f..=0x180,
    0x212a..=0x212b,
    0x61c..=0x61d,
    0x180e..=0x180f,
    0x2028..=0x206a,
    0xfeff..=0xff00,
    0xff10..=0xff47,
];

impl Property {
    pub(crate) const ANY: Self = Self::Categories(u32::MAX);
    pub(crate) const ASCII_WORD: Self = ascii!(b'0'..=b'9' | b'A'..=b'Z' | b'_' | b'a'..=b'z');

    pub(crate) fn of(categories: Categories) -> Self {
        Self::Categories(categories.into())
    }

    #[inline]
    pub(crate) fn contains(self, c: u32) -> bool {
        let is = |categories: Categories| categories.contains(category(c));
        // PCRE2 counts format characters as visible, but for a few that only steer direction.
        let is_visible_format = || is(Categories::Format) && !matches!(c, 0x61c | 0x2066..=0x2069);
        match self {
            Self::Ascii(bits) => c < 0x80 && bits >> c & 1 == 1,
            Self::Categories(bits) => bits >> category(c) as u32 & 1 == 1,
            Self::Script(script) => CodePointMapData::<Script>::new().get32(c) == script,
            Self::ScriptOrExtension(script) => {
                Self::Script(script).contains(c)
                    || ScriptWithExtensions::new().has_script32(c, script)
            }
            Self::ScriptExtension(script) => ScriptWithExtensions::new().has_script32(c, script),
            Self::Binary(property) => property.members().contains(c),
            Self::Emoji(set) => set.characters().contains(c),
            Self::SpaceOrByteOrderMark => {
                matches!(c, 0x09..=0x0d | 0xfeff) || is(Categories::Separator)
            }
            Self::SpaceOrInformationSeparator => {
                matches!(c, 0x09..=0x0d | 0x1c..=0x1f | 0x85) || is(Categories::Separator)
            }
            Self::AlphanumericOrUnderscore => {
                c == u32::from(b'_') || is(Categories::Letter.union(Categories::Number))
            }
            Self::FoldedWord => matches!(c, 0x17f | 0x212a) || Self::ASCII_WORD.contains(c),
            Self::Bidi(class) => CodePointMapData::<BidiClass>::new().get32(c) == class,
            Self::Mirrored => mirrored().contains(c),
            Self::HorizontalSpace => matches!(c, 0x09 | 0x180e) || is(Categories::SpaceSeparator),
            Self::VerticalSpace => matches!(c, 0x0a..=0x0d | 0x85 | 0x2028 | 0x2029),
            Self::UnicodeSpace => {
                Self::HorizontalSpace.contains(c) || Self::VerticalSpace.contains(c)
            }
            Self::Graphic => {
                !is(Categories::Separator.union(Categories::Other))
                    || c != 0x180e && is_visible_format()
            }
            Self::Printable => {
                !(is(Categories::Other) || matches!(c, 0x2028 | 0x2029)) || is_visible_format()
            }
            Self::Punctuation => is(Categories::Punctuation) || c < 0x80 && is(Categories::Symbol),
            Self::HexDigit => {
                const TO_FULL_WIDTH: u32 = 0xfee0;
                let is_digit = |c| u8::try_from(c).is_ok_and(|byte| byte.is_ascii_hexdigit());
                is_digit(c) || is_digit(c.wrapping_sub(TO_FULL_WIDTH))
            }
            Self::UniversalName => matches!(c, 0x24 | 0x40 | 0x60 | 0xa0..),
        }
    }

    /// The ASCII characters in the set, one bit for each. It is quick, since compiling needs it.
    pub(crate) fn ascii_bits(self) -> u128 {
        static BY_CATEGORY: LazyLock<[u128; 32]> = LazyLock::new(|| {
            std::array::from_fn(|bit| Property::Categories(1 << bit).test_each_ascii())
        });
        match self {
            Self::Ascii(bits) => bits,
            Self::Categories(mut bits) => {
                let (by_category, mut all) = (&*BY_CATEGORY, 0);
                while bits != 0 {
                    all |= by_category[bits.trailing_zeros() as usize];
                    bits &= bits - 1;
                }
                all
            }
            // ASCII is all Latin letters and Common signs.
            Self::Script(script)
            | Self::ScriptOrExtension(script)
            | Self::ScriptExtension(script) => match script {
                Script::Latin => Self::of(Categories::Letter).ascii_bits(),
                Script::Common => !Self::of(Categories::Letter).ascii_bits(),
                _ => 0,
            },
            Self::Binary(property) => property.ascii_bits(),
            Self::HorizontalSpace => ascii!(b'\t' | b' ').ascii_bits(),
            Self::VerticalSpace => ascii!(b'\n'..=b'\r').ascii_bits(),
            Self::Emoji(_) => 0,
            Self::FoldedWord | Self::AlphanumericOrUnderscore => Self::ASCII_WORD.ascii_bits(),
            Self::SpaceOrInformationSeparator => ascii!(b'\t'..=b'\r' | 0x1c..=b' ').ascii_bits(),
            Self::UnicodeSpace | Self::SpaceOrByteOrderMark => {
                ascii!(b'\t'..=b'\r' | b' ').ascii_bits()
            }
            Self::Bidi(_)
            | Self::Mirrored
            | Self::Graphic
            | Self::Printable
            | Self::Punctuation
            | Self::HexDigit
            | Self::UniversalName => self.test_each_ascii(),
        }
    }

    fn test_each_ascii(self) -> u128 {
        (0..128).fold(0, |bits, c| bits | u128::from(self.contains(c)) << c)
    }

    /// All its members. At first this can take a millisecond, so matching never asks for it.
    pub(crate) fn to_set(self) -> CharSet {
        /// Those behind `\s`, `\w` and `\d` are asked for by nearly every analysis.
        static COMMON: LazyLock<[(Property, OnceLock<CharSet>); 7]> = LazyLock::new(|| {
            let common = [
                Property::SpaceOrByteOrderMark,
                Property::SpaceOrInformationSeparator,
                Property::UnicodeSpace,
                Property::HorizontalSpace,
                Property::AlphanumericOrUnderscore,
                Property::FoldedWord,
                Property::of(Categories::DecimalNumber),
            ];
            common.map(|property| (property, OnceLock::new()))
        });
        match COMMON.iter().find(|(common, _)| *common == self) {
            Some((_, set)) => set.get_or_init(|| self.find_members()).clone(),
            None => self.find_members(),
        }
    }

    fn find_members(self) -> CharSet {
        static BOUNDS: LazyLock<Vec<u32>> = LazyLock::new(|| {
            let categories = CodePointMapData::<GeneralCategory>::new().iter_ranges();
            let starts = categories.map(|run| *run.range.start());
            let mut bounds: Vec<_> = starts.chain(OTHER_BOUNDS.into_iter().flatten()).collect();
            bounds.push(u32::from(char::MAX) + 1);
            bounds.sort_unstable();
            bounds.dedup();
            bounds
        });
        match self {
            Self::Script(script) => CodePointMapData::new().iter_ranges_for_value(script).collect(),
            Self::ScriptOrExtension(script) => {
                Self::Script(script).to_set().union(&Self::ScriptExtension(script).to_set())
            }
            Self::ScriptExtension(script) => {
                ScriptWithExtensions::new().get_script_extensions_ranges(script).collect()
            }
            Self::Emoji(set) => set.characters().clone(),
            Self::Binary(property) => property.members().clone(),
            Self::Bidi(class) => CodePointMapData::new().iter_ranges_for_value(class).collect(),
            Self::Mirrored => mirrored().clone(),
            Self::Ascii(_) => (0..0x80).filter(|&c| self.contains(c)).map(|c| c..=c).collect(),
            Self::Categories(_)
            | Self::HorizontalSpace
            | Self::VerticalSpace
            | Self::UnicodeSpace
            | Self::SpaceOrByteOrderMark
            | Self::FoldedWord
            | Self::SpaceOrInformationSeparator
            | Self::AlphanumericOrUnderscore
            | Self::Graphic
            | Self::Printable
            | Self::Punctuation
            | Self::HexDigit
            | Self::UniversalName => {
                let runs = BOUNDS.windows(2).filter(|run| self.contains(run[0]));
                runs.map(|run| run[0]..=run[1] - 1).collect()
            }
        }
    }
}

fn mirrored() -> &'static CharSet {
    static MEMBERS: LazyLock<CharSet> = LazyLock::new(|| {
        let runs = CodePointMapData::<icu_properties::props::BidiMirroringGlyph>::new();
        let runs = runs.iter_ranges().filter(|run| run.value.mirroring_glyph.is_some());
        runs.map(|run| run.range).collect()
    });
    &MEMBERS
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_property_has_the_same_members_in_all_three_forms() {
        for property in [
            ascii!(b'a'..=b'f'),
            Property::of(Categories::Letter),
            Property::Script(Script::Latin),
            Property::ScriptOrExtension(Script::Common),
            Property::ScriptOrExtension(Script::Han),
            Property::Binary(BinaryProperty::find(|name| name == b"Emoji").unwrap()),
            Property::Bidi(BidiClass::EuropeanNumber),
            Property::Mirrored,
            Property::HorizontalSpace,
            Property::VerticalSpace,
            Property::UnicodeSpace,
            Property::SpaceOrByteOrderMark,
            Property::FoldedWord,
            Property::SpaceOrInformationSeparator,
            Property::AlphanumericOrUnderscore,
            Property::ScriptExtension(Script::Common),
            Property::Emoji(EmojiSet::Basic),
            Property::Graphic,
            Property::Printable,
            Property::Punctuation,
            Property::HexDigit,
            Property::UniversalName,
        ] {
            let set = property.to_set();
            let differs = |&c: &u32| set.contains(c) != property.contains(c);
            assert_eq!(
                (0..0x2_0000).chain(0x10_fff0..0x11_0000).find(differs),
                None,
                "{property:?}"
            );
            assert_eq!(property.ascii_bits(), property.test_each_ascii(), "{property:?}");
        }
    }
}

//! The sets of characters that named classes stand for. Unicode data comes from ICU4X.

use std::sync::LazyLock;

use icu_properties::props::{GeneralCategory, GeneralCategoryGroup as Categories, Script};
use icu_properties::script::ScriptWithExtensions;
use icu_properties::{CodePointMapData, PropertyParser};

use super::Flags;

/// A set of characters that needs no memory of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Property {
    /// ASCII characters only, one bit for each.
    Ascii(u128),
    /// General categories, one bit for each.
    Categories(u32),
    Script(Script),
    ScriptOrExtension(Script),
    HorizontalSpace,
    VerticalSpace,
    UnicodeSpace,
    Graphic,
    Printable,
    Punctuation,
    HexDigit,
    /// What C++ lets a universal character name stand for.
    UniversalName,
}

macro_rules! ascii {
    ($pattern:pat) => {
        const {
            let (mut bits, mut byte) = (0u128, 0u8);
            while byte < 128 {
                bits |= (matches!(byte, $pattern) as u128) << byte;
                byte += 1;
            }
            Property::Ascii(bits)
        }
    };
}

const ALPHANUMERIC: Categories = Categories::Letter.union(Categories::Number);
const WORD: Categories =
    ALPHANUMERIC.union(Categories::NonspacingMark).union(Categories::ConnectorPunctuation);

#[inline]
pub(super) fn category(c: char) -> GeneralCategory {
    CodePointMapData::<GeneralCategory>::new().get(c)
}

impl Property {
    pub(super) const NEWLINE: Self = ascii!(b'\n');

    fn of(categories: Categories) -> Self {
        Self::Categories(categories.into())
    }

    /// Under `i`, PCRE2 reads each case of letter as any cased letter.
    fn of_case(categories: Categories, flags: Flags) -> Self {
        let is_case = Categories::CasedLetter.union(categories) == Categories::CasedLetter;
        let widen = is_case && flags.contains(Flags::CASELESS);
        Self::of(if widen { Categories::CasedLetter } else { categories })
    }

    pub(super) fn digit(flags: Flags) -> Self {
        match flags.is_unicode_unless(Flags::ASCII_DIGIT) {
            true => Self::of(Categories::DecimalNumber),
            false => ascii!(b'0'..=b'9'),
        }
    }

    pub(super) fn space(flags: Flags) -> Self {
        match flags.is_unicode_unless(Flags::ASCII_SPACE) {
            true => Self::UnicodeSpace,
            false => ascii!(b'\t'..=b'\r' | b' '),
        }
    }

    pub(crate) fn word(flags: Flags) -> Self {
        match flags.is_unicode_unless(Flags::ASCII_WORD) {
            true => Self::of(WORD),
            false => ascii!(b'0'..=b'9' | b'A'..=b'Z' | b'_' | b'a'..=b'z'),
        }
    }

    pub(super) fn posix(name: &str, flags: Flags) -> Option<Self> {
        let letters = ascii!(b'A'..=b'Z' | b'a'..=b'z');
        let cased = |case| {
            if flags.contains(Flags::CASELESS) { letters } else { case }
        };
        let (ascii, unicode) = match name {
            "alpha" => (letters, Self::of(Categories::Letter)),
            "lower" => (cased(ascii!(b'a'..=b'z')), Self::of(Categories::LowercaseLetter)),
            "upper" => (cased(ascii!(b'A'..=b'Z')), Self::of(Categories::UppercaseLetter)),
            "alnum" => (ascii!(b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z'), Self::of(ALPHANUMERIC)),
            "ascii" => (Self::Ascii(u128::MAX), Self::Ascii(u128::MAX)),
            "blank" => (ascii!(b'\t' | b' '), Self::HorizontalSpace),
            "cntrl" => (ascii!(0..=0x1f | 0x7f), Self::of(Categories::Control)),
            "digit" => (Self::digit(Flags::NONE), Self::digit(Flags::UNICODE)),
            "graph" => (ascii!(b'!'..=b'~'), Self::Graphic),
            "print" => (ascii!(b' '..=b'~'), Self::Printable),
            "punct" => {
                (ascii!(b'!'..=b'/' | b':'..=b'@' | b'['..=b'`' | b'{'..=b'~'), Self::Punctuation)
            }
            "space" => (Self::space(Flags::NONE), Self::space(Flags::UNICODE)),
            "word" => (Self::word(Flags::NONE), Self::word(Flags::UNICODE)),
            "xdigit" => (ascii!(b'0'..=b'9' | b'A'..=b'F' | b'a'..=b'f'), Self::HexDigit),
            _ => return None,
        };
        let ascii_digits = name.ends_with("digit") && flags.contains(Flags::ASCII_POSIX_DIGIT);
        let is_unicode = flags.is_unicode_unless(Flags::ASCII_POSIX) && !ascii_digits;
        Some(if is_unicode { unicode } else { ascii })
    }

    /// The property that `\p{name}` means. `name` is in lower case, without separators.
    pub(super) fn named(name: &str, flags: Flags) -> Option<Self> {
        if let Some((key, value)) = name.split_once([':', '=']) {
            return match key {
                "sc" | "script" => script(value).map(Self::Script),
                "scx" | "scriptextensions" => script(value).map(Self::ScriptOrExtension),
                _ => None,
            };
        }
        Some(match name {
            "any" => Self::Categories(u32::MAX),
            "l&" => Self::of(Categories::CasedLetter),
            "xan" => Self::of(ALPHANUMERIC),
            "xsp" | "xps" => Self::UnicodeSpace,
            "xuc" => Self::UniversalName,
            "xwd" => Self::of(WORD),
            // PCRE2 knows general categories by their short names only.
            _ if name.len() <= 2 && name != "yi" => {
                Self::of_case(PropertyParser::<Categories>::new().get_loose(name)?, flags)
            }
            _ => Self::ScriptOrExtension(script(name)?),
        })
    }

    #[inline]
    pub(crate) fn contains(self, c: char) -> bool {
        let is = |categories: Categories| categories.contains(category(c));
        // PCRE2 counts format characters as visible, but for a few that only steer direction.
        let is_visible_format =
            || is(Categories::Format) && !matches!(c, '\u{61c}' | '\u{2066}'..='\u{2069}');
        match self {
            Self::Ascii(bits) => c.is_ascii() && bits >> c as u32 & 1 == 1,
            Self::Categories(bits) => bits >> category(c) as u32 & 1 == 1,
            Self::Script(script) => CodePointMapData::<Script>::new().get(c) == script,
            Self::ScriptOrExtension(script) => {
                Self::Script(script).contains(c)
                    || ScriptWithExtensions::new().has_script(c, script)
            }
            Self::HorizontalSpace => {
                matches!(c, '\t' | '\u{180e}') || is(Categories::SpaceSeparator)
            }
            Self::VerticalSpace => matches!(c, '\n'..='\r' | '\u{85}' | '\u{2028}' | '\u{2029}'),
            Self::UnicodeSpace => {
                Self::HorizontalSpace.contains(c) || Self::VerticalSpace.contains(c)
            }
            Self::Graphic => {
                !is(Categories::Separator.union(Categories::Other))
                    || c != '\u{180e}' && is_visible_format()
            }
            Self::Printable => {
                !(is(Categories::Other) || matches!(c, '\u{2028}' | '\u{2029}'))
                    || is_visible_format()
            }
            Self::Punctuation => is(Categories::Punctuation) || c.is_ascii_punctuation(),
            Self::HexDigit => {
                c.is_ascii_hexdigit() || matches!(c, '０'..='９' | 'Ａ'..='Ｆ' | 'ａ'..='ｆ')
            }
            Self::UniversalName => matches!(c, '$' | '@' | '`' | '\u{a0}'..),
        }
    }

    /// The ASCII characters in the set, one bit for each.
    pub(crate) fn ascii_bits(self) -> u128 {
        static BY_CATEGORY: LazyLock<[u128; 32]> = LazyLock::new(|| {
            std::array::from_fn(|bit| Property::Categories(1 << bit).test_each_ascii())
        });
        match self {
            Self::Ascii(bits) => bits,
            Self::Categories(bits) => {
                let members =
                    BY_CATEGORY.iter().enumerate().filter(|(bit, _)| bits >> bit & 1 == 1);
                members.fold(0, |all, (_, ascii)| all | ascii)
            }
            // ASCII is all Latin letters and Common signs; a shortcut keeps compiling quick.
            Self::Script(script) | Self::ScriptOrExtension(script) => match script {
                Script::Latin => Self::of(Categories::Letter).ascii_bits(),
                Script::Common => !Self::of(Categories::Letter).ascii_bits(),
                _ => 0,
            },
            Self::HorizontalSpace => ascii!(b'\t' | b' ').ascii_bits(),
            Self::VerticalSpace => ascii!(b'\n'..=b'\r').ascii_bits(),
            Self::UnicodeSpace => Self::space(Flags::NONE).ascii_bits(),
            _ => self.test_each_ascii(),
        }
    }

    fn test_each_ascii(self) -> u128 {
        (0..128u8).fold(0, |bits, byte| bits | u128::from(self.contains(byte.into())) << byte)
    }
}

/// ICU4X also names writing systems that no character belongs to, which PCRE2 does not know.
fn script(name: &str) -> Option<Script> {
    static IN_USE: LazyLock<Vec<Script>> = LazyLock::new(|| {
        let ranges = CodePointMapData::<Script>::new().iter_ranges();
        let mut scripts: Vec<_> = ranges.map(|range| range.value).collect();
        scripts.sort_unstable();
        scripts.dedup();
        scripts
    });
    let script = PropertyParser::<Script>::new().get_loose(name)?;
    IN_USE.binary_search(&script).is_ok().then_some(script)
}

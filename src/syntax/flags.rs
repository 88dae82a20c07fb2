//! The options that change what a pattern means.

use std::fmt;
use std::ops::BitOr;
use std::str::FromStr;

/// A set of pattern flags. The default is PCRE2's: none.
///
/// ```
/// use rxtrace::Flags;
///
/// let flags: Flags = "im".parse()?;
/// assert_eq!(flags, Flags::CASELESS | Flags::MULTILINE);
/// assert_eq!(flags.to_string(), "im");
/// # Ok::<(), rxtrace::UnknownFlag>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Flags(u32);

impl Flags {
    /// No flags.
    pub const NONE: Self = Self(0);
    /// `i`: letters match in either case.
    pub const CASELESS: Self = Self(1);
    /// `m`: `^` and `$` match at every line.
    pub const MULTILINE: Self = Self(1 << 1);
    /// `s`: `.` matches a newline too.
    pub const DOT_ALL: Self = Self(1 << 2);
    /// `x`: white space and `#` comments in the pattern are ignored.
    pub const EXTENDED: Self = Self(1 << 3);
    /// `n`: only named groups capture.
    pub const NO_AUTO_CAPTURE: Self = Self(1 << 4);
    /// `J`: groups may share a name.
    pub const DUPLICATE_NAMES: Self = Self(1 << 5);
    /// `U`: quantifiers are lazy, and greedy with `?`.
    pub const UNGREEDY: Self = Self(1 << 6);
    /// `u`: `\d`, `\w`, `\s`, `\b` and POSIX classes follow Unicode.
    pub const UNICODE: Self = Self(1 << 7);

    /// `v`, in JavaScript: like `u`, and classes have set operations.
    pub const UNICODE_SETS: Self = Self(1 << 16);
    /// `y`, in JavaScript: a match must start where the search does.
    pub const STICKY: Self = Self(1 << 17);
    /// `a`, in Python: `\d`, `\w`, `\s`, `\b` and cases keep to ASCII.
    pub const ASCII: Self = Self(1 << 18);

    // These can only be set inside a pattern.
    /// `(?xx)`: spaces and tabs in a class are ignored too.
    pub(crate) const EXTENDED_MORE: Self = Self(1 << 8);
    /// `(?r)`: ASCII and other letters are never cases of each other.
    pub(crate) const CASELESS_RESTRICT: Self = Self(1 << 9);
    /// `(?aD)`: `\d` stays ASCII under `u`.
    pub(crate) const ASCII_DIGIT: Self = Self(1 << 10);
    /// `(?aS)`: `\s` stays ASCII under `u`.
    pub(crate) const ASCII_SPACE: Self = Self(1 << 11);
    /// `(?aW)`: `\w` and `\b` stay ASCII under `u`.
    pub(crate) const ASCII_WORD: Self = Self(1 << 12);
    /// `(?aP)`: POSIX classes stay ASCII under `u`.
    pub(crate) const ASCII_POSIX: Self = Self(1 << 13);
    /// `(?aT)`: `[:digit:]` and `[:xdigit:]` stay ASCII under `u`.
    pub(crate) const ASCII_POSIX_DIGIT: Self = Self(1 << 14);
    /// `(*TURKISH_CASING)`: the dotted and the dotless i are different letters.
    pub(crate) const TURKISH_CASING: Self = Self(1 << 15);

    /// PHP's modifier `D`: without `m`, `$` holds only at the very end.
    pub(crate) const DOLLAR_END_ONLY: Self = Self(1 << 19);

    pub(super) const PCRE2_LETTERS: &str = "i m s x n J U u";

    const LETTERS: [(char, Self); 11] = [
        ('a', Self::ASCII),
        ('i', Self::CASELESS),
        ('m', Self::MULTILINE),
        ('s', Self::DOT_ALL),
        ('x', Self::EXTENDED),
        ('n', Self::NO_AUTO_CAPTURE),
        ('J', Self::DUPLICATE_NAMES),
        ('U', Self::UNGREEDY),
        ('u', Self::UNICODE),
        ('v', Self::UNICODE_SETS),
        ('y', Self::STICKY),
    ];

    /// Whether every flag of `other` is set.
    pub const fn contains(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }

    pub(crate) const fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub(crate) const fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    /// Whether `u` is in force, and the inline flag `restriction` does not lift it.
    pub(crate) const fn is_unicode_unless(self, restriction: Self) -> bool {
        self.contains(Self::UNICODE) && !self.contains(restriction)
    }

    /// Whether a JavaScript pattern has the strict syntax, and matches by code points.
    pub(crate) const fn has_u_or_v(self) -> bool {
        self.contains(Self::UNICODE) || self.contains(Self::UNICODE_SETS)
    }

    /// Reads `letters`, which must be among those `allowed`.
    pub(super) fn from_letters(letters: &str, allowed: &'static str) -> Result<Self, UnknownFlag> {
        letters.chars().try_fold(Self::NONE, |flags, letter| {
            match letter != ' ' && allowed.contains(letter) {
                true => Ok(flags | Self::from_letter(letter).unwrap_or_default()),
                false => Err(UnknownFlag { letter, allowed }),
            }
        })
    }

    /// The flag that `letter` names in any dialect.
    pub(crate) fn from_letter(letter: char) -> Option<Self> {
        let known = Self::LETTERS.iter().find(|(known, _)| *known == letter);
        known.map(|(_, flag)| *flag)
    }
}

impl BitOr for Flags {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        self.with(other)
    }
}

/// Reads PCRE2's letters. [`Dialect::flags`](crate::Dialect::flags) reads those of any dialect.
impl FromStr for Flags {
    type Err = UnknownFlag;

    fn from_str(letters: &str) -> Result<Self, UnknownFlag> {
        Self::from_letters(letters, Self::PCRE2_LETTERS)
    }
}

impl fmt::Display for Flags {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        Self::LETTERS
            .iter()
            .filter(|(_, flag)| self.contains(*flag))
            .try_for_each(|(letter, _)| write!(out, "{letter}"))
    }
}

/// A letter that names no flag.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct UnknownFlag {
    letter: char,
    allowed: &'static str,
}

impl fmt::Display for UnknownFlag {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "unknown flag {:?}: the flags are {}", self.letter, self.allowed)
    }
}

impl std::error::Error for UnknownFlag {}

//! The engines whose patterns are understood.

use std::fmt;

use super::flags::{Flags, UnknownFlag};
use crate::unicode::Units;

/// A regex engine, with its syntax, its flags and its rules for matching.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// PCRE2 10.46 in UTF mode.
    #[default]
    Pcre2,
    /// ECMAScript 2025 with Annex B, as in Node 24. Positions count UTF-16 units.
    JavaScript,
    /// The `re` module of Python 3.13, on `str`.
    Python,
}

impl Dialect {
    pub(crate) const ALL: [Self; 3] = [Self::Pcre2, Self::JavaScript, Self::Python];

    /// Its name in requests and options: `pcre2`, `javascript` or `python`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Pcre2 => "pcre2",
            Self::JavaScript => "javascript",
            Self::Python => "python",
        }
    }

    /// The dialect with this [name](Self::name).
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|dialect| dialect.name() == name)
    }

    /// Reads flags in this dialect's letters.
    ///
    /// ```
    /// use rxtrace::{Dialect, Flags};
    ///
    /// assert_eq!(Dialect::JavaScript.flags("gy"), Ok(Flags::STICKY));
    /// assert!(Dialect::Python.flags("y").is_err());
    /// ```
    pub fn flags(self, letters: &str) -> Result<Flags, UnknownFlag> {
        Flags::from_letters(letters, self.flag_letters())
    }

    /// Set apart by spaces. JavaScript's `g` and `d` change nothing.
    pub(crate) fn flag_letters(self) -> &'static str {
        match self {
            Self::Pcre2 => Flags::PCRE2_LETTERS,
            Self::JavaScript => "d g i m s u v y",
            Self::Python => "a i m s u x",
        }
    }

    /// What positions count, in the pattern and in strings.
    pub(crate) fn units(self) -> Units {
        match self {
            Self::Pcre2 | Self::Python => Units::CodePoints,
            Self::JavaScript => Units::Utf16,
        }
    }

    /// What a pattern with these `flags` takes for one character.
    pub(crate) fn characters(self, flags: Flags) -> Units {
        if flags.has_u_or_v() { Units::CodePoints } else { self.units() }
    }
}

/// Its name in a sentence.
impl fmt::Display for Dialect {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Pcre2 => "PCRE2",
            Self::JavaScript => "JavaScript",
            Self::Python => "Python",
        })
    }
}

/// A pattern as its user gives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Source<'p> {
    pub pattern: &'p str,
    pub dialect: Dialect,
    pub flags: Flags,
}

impl<'p> Source<'p> {
    pub(crate) fn pcre2(pattern: &'p str, flags: Flags) -> Self {
        Self { pattern, dialect: Dialect::Pcre2, flags }
    }
}

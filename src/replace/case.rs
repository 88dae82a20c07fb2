//! PCRE2's forcing of case: `\U`, `\L`, `\u` and `\l`.

use icu_casemap::CaseMapper;
use icu_properties::props::{GeneralCategory, GeneralCategoryGroup};

use crate::unicode::{Casing, category};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Case {
    Upper,
    Lower,
}

/// The case of the next character that is inserted, and of those after it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Forcing {
    pub next: Option<Case>,
    pub rest: Option<Case>,
}

impl Forcing {
    /// The case for one character, which uses up [`Self::next`].
    pub fn take(&mut self) -> Option<Case> {
        std::mem::replace(&mut self.next, self.rest)
    }
}

impl Case {
    /// PCRE2 has one "other case" for each letter, and takes that for any letter which is not in
    /// the wanted case. It is not always Unicode's mapping: `ß` becomes `ẞ`, and `ς` becomes `σ`.
    pub fn apply(self, c: char) -> char {
        let wanted = match self {
            Self::Upper if c.is_ascii() => return c.to_ascii_uppercase(),
            Self::Lower if c.is_ascii() => return c.to_ascii_lowercase(),
            Self::Upper => GeneralCategory::UppercaseLetter,
            Self::Lower => GeneralCategory::LowercaseLetter,
        };
        let found = category(c.into());
        if found != wanted && GeneralCategoryGroup::Letter.contains(found) {
            other_case(c)
        } else {
            c
        }
    }
}

/// What `c` folds to, or else the first character that folds to `c`. It is never in ASCII.
fn other_case(c: char) -> char {
    let folded = CaseMapper::new().simple_fold(c);
    if folded.is_ascii() {
        return c;
    }
    if folded != c {
        return folded;
    }
    let mut first = u32::MAX;
    Casing::Folded.for_other_cases(c.into(), |other| first = first.min(other));
    char::from_u32(first).unwrap_or(c)
}

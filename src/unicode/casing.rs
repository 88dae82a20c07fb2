//! Matching letters whatever their case.

use std::sync::OnceLock;

use icu_casemap::{CaseMapper, ClosureSink};
use icu_properties::CodePointSetData;
use icu_properties::props::CaseSensitive;

use super::set::CharSet;

/// Which characters count as the same letter. Each rule is an equivalence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Casing {
    Exact,
    /// Unicode's simple case folding.
    Folded,
    /// The same, but ASCII and other letters never fold together.
    FoldedApart,
    /// The same as `Folded`, but `i` goes with `İ`, and `I` with `ı`.
    Turkish,
    /// The same upper case, where that is one character. ASCII and other letters stay apart.
    Uppercased,
    /// The same as `Folded`, but `i`, `I`, `İ` and `ı` are one letter.
    FoldedWithOneI,
    /// The same simple lower case.
    Lowercased,
    /// Only ASCII letters have cases.
    Ascii,
}

impl Casing {
    const COUNT: usize = 8;

    /// The character that stands for all the cases of `c`.
    fn canonical(self, c: char) -> char {
        let folded = || CaseMapper::new().simple_fold(c);
        match self {
            Self::Exact => c,
            Self::Folded => folded(),
            Self::FoldedApart if folded().is_ascii() != c.is_ascii() => c,
            Self::FoldedApart => folded(),
            Self::Turkish => CaseMapper::new().simple_fold_turkic(c),
            Self::FoldedWithOneI if matches!(c, 'İ' | 'ı') => 'i',
            Self::FoldedWithOneI => folded(),
            Self::Lowercased => CaseMapper::new().simple_lowercase(c),
            Self::Ascii => c.to_ascii_lowercase(),
            Self::Uppercased => {
                let upper = CaseMapper::new().simple_uppercase(c);
                let is_single = c.to_uppercase().len() == 1;
                if is_single && upper.is_ascii() == c.is_ascii() { upper } else { c }
            }
        }
    }

    /// The same for any code point.
    pub(crate) fn fold(self, c: u32) -> u32 {
        char::from_u32(c).map_or(c, |c| self.canonical(c).into())
    }

    #[inline]
    pub(crate) fn equates(self, a: u32, b: u32) -> bool {
        if a == b || self == Self::Exact {
            return a == b;
        }
        if a | b < 0x80 {
            return a ^ b == 0x20 && self.paired_in_ascii() >> a & 1 == 1;
        }
        let chars = char::from_u32(a).zip(char::from_u32(b));
        chars.is_some_and(|(a, b)| self.canonical(a) == self.canonical(b))
    }

    /// Calls `visit` with each other case of `c`.
    pub(crate) fn for_other_cases(self, c: u32, mut visit: impl FnMut(u32)) {
        struct Chars<F>(F);
        impl<F: FnMut(char)> ClosureSink for Chars<F> {
            fn add_char(&mut self, c: char) {
                self.0(c);
            }
            fn add_string(&mut self, _: &str) {}
        }
        let Some(letter) = char::from_u32(c).filter(|_| self != Self::Exact) else {
            return;
        };
        let mut candidates = Chars(|other: char| {
            if other != letter && self.equates(c, other.into()) {
                visit(other.into());
            }
        });
        // ICU4X's closure keeps the Turkish letters apart from the ASCII ones.
        match letter {
            'i' | 'I' | 'İ' | 'ı' => "iIİı".chars().for_each(|other| candidates.add_char(other)),
            _ => CaseMapper::new().add_case_closure_to(letter, &mut candidates),
        }
    }

    /// The ASCII letters that go with their other ASCII case, one bit for each.
    #[inline]
    fn paired_in_ascii(self) -> u128 {
        const LETTERS: u128 = ((1 << 26) - 1) << b'A' | ((1 << 26) - 1) << b'a';
        match self {
            Self::Exact => 0,
            Self::Folded
            | Self::FoldedApart
            | Self::Uppercased
            | Self::FoldedWithOneI
            | Self::Lowercased
            | Self::Ascii => LETTERS,
            Self::Turkish => LETTERS & !(1 << b'I' | 1 << b'i'),
        }
    }

    /// `members` with their other cases within ASCII.
    pub(crate) fn close_within_ascii(self, members: u128) -> u128 {
        let paired = self.paired_in_ascii();
        members | ((members & paired) << 32 | (members & paired) >> 32) & paired
    }

    /// Each ASCII letter that has a case outside ASCII, such as `k` with the Kelvin sign.
    pub(crate) fn across_ascii(self) -> &'static [(u32, u32)] {
        static PAIRS: [OnceLock<Vec<(u32, u32)>>; Casing::COUNT] =
            [const { OnceLock::new() }; Casing::COUNT];
        PAIRS[self as usize].get_or_init(|| {
            let mut pairs = Vec::new();
            for letter in ('A'..='Z').chain('a'..='z').map(u32::from) {
                self.for_other_cases(letter, |other| pairs.push((letter, other)));
            }
            pairs.retain(|&(_, other)| other >= 0x80);
            pairs
        })
    }

    /// Whether any member of `set` has another case.
    pub(crate) fn applies_to(self, set: &CharSet) -> bool {
        let mut found = false;
        self.for_other_cases_of_all(set, |_| found = true);
        found
    }

    fn for_other_cases_of_all(self, set: &CharSet, mut visit: impl FnMut(u32)) {
        let cased: CharSet = CodePointSetData::new::<CaseSensitive>().iter_ranges().collect();
        for member in set.intersection(&cased).ranges().flatten() {
            self.for_other_cases(member, &mut visit);
        }
    }

    /// `set` with every case of its members.
    pub(crate) fn close(self, set: &CharSet) -> CharSet {
        let mut others = Vec::new();
        self.for_other_cases_of_all(set, |other| others.push(other..=other));
        set.union(&others.into_iter().collect())
    }
}

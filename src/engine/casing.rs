//! Matching letters whatever their case, by ICU4X's data.

use std::sync::LazyLock;

use icu_casemap::{CaseMapper, ClosureSink};

use crate::syntax::Flags;

/// Which characters count as the same letter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Casing {
    Exact,
    /// Unicode's simple case folding.
    Folded,
    /// The same, but ASCII and other letters never fold together.
    FoldedApart,
}

impl Casing {
    pub fn under(flags: Flags) -> Self {
        match (flags.contains(Flags::CASELESS), flags.contains(Flags::CASELESS_RESTRICT)) {
            (false, _) => Self::Exact,
            (true, false) => Self::Folded,
            (true, true) => Self::FoldedApart,
        }
    }

    #[inline]
    pub fn equates(self, a: char, b: char) -> bool {
        if a == b || self == Self::Exact {
            return a == b;
        }
        if a.is_ascii() && b.is_ascii() || self == Self::FoldedApart && a.is_ascii() != b.is_ascii()
        {
            return a.eq_ignore_ascii_case(&b);
        }
        let mapper = CaseMapper::new();
        mapper.simple_fold(a) == mapper.simple_fold(b)
    }

    /// Calls `visit` with each other case of `c`.
    pub fn for_other_cases(self, c: char, mut visit: impl FnMut(char)) {
        struct Chars<F>(F);
        impl<F: FnMut(char)> ClosureSink for Chars<F> {
            fn add_char(&mut self, c: char) {
                self.0(c);
            }
            fn add_string(&mut self, _: &str) {}
        }
        if self != Self::Exact {
            let mut sink = Chars(|other| {
                if self.equates(c, other) {
                    visit(other);
                }
            });
            CaseMapper::new().add_case_closure_to(c, &mut sink);
        }
    }
}

/// The ASCII letters that have a case outside ASCII, such as `k` and the Kelvin sign.
pub(super) fn cases_across_ascii() -> &'static [(char, char)] {
    static PAIRS: LazyLock<Vec<(char, char)>> = LazyLock::new(|| {
        let mut pairs = Vec::new();
        for letter in ('A'..='Z').chain('a'..='z') {
            Casing::Folded.for_other_cases(letter, |other| pairs.push((letter, other)));
        }
        pairs.retain(|(_, other)| !other.is_ascii());
        pairs
    });
    &PAIRS
}

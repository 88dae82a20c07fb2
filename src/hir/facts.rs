//! What is known of a node from its kind and its children.

use std::ops::{BitOr, BitOrAssign};

use super::node::{Assertion, Kind, MarkId, Test};
use crate::syntax::ast::VerbKind;

/// A maximum that is no bound.
pub(crate) const UNBOUNDED: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Facts {
    pub width: Width,
    pub features: Features,
}

/// The fewest and the most characters that lie between a node's start and its end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Width {
    pub min: u32,
    /// It may be [`UNBOUNDED`].
    pub max: u32,
}

impl Width {
    const ZERO: Self = Self { min: 0, max: 0 };
    const ONE: Self = Self { min: 1, max: 1 };
    const ANY: Self = Self { min: 0, max: UNBOUNDED };

    #[inline]
    pub(super) fn then(self, next: Self) -> Self {
        Self { min: self.min.saturating_add(next.min), max: self.max.saturating_add(next.max) }
    }

    #[inline]
    pub(super) fn or(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    #[inline]
    pub(super) fn times(self, min: u32, max: u32) -> Self {
        Self { min: self.min.saturating_mul(min), max: self.max.saturating_mul(max) }
    }
}

/// The kinds of construct that a node is, or holds at any depth.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Features(u16);

impl Features {
    pub(crate) const NONE: Self = Self(0);
    pub(crate) const CAPTURE: Self = Self(1);
    pub(crate) const CALL: Self = Self(1 << 1);
    pub(crate) const RESET_MATCH_START: Self = Self(1 << 2);
    /// A backreference, a test of a capture, or a scan of one.
    pub(crate) const READS_CAPTURE: Self = Self(1 << 3);
    pub(crate) const CONDITIONAL: Self = Self(1 << 4);
    /// A repetition written with no maximum, or a grapheme cluster.
    pub(crate) const OPEN_ENDED: Self = Self(1 << 5);
    pub(crate) const SEARCH_START: Self = Self(1 << 6);
    /// A lookaround that can be backtracked into, or a scan of a substring.
    pub(crate) const NON_ATOMIC_LOOKAROUND: Self = Self(1 << 7);
    pub(crate) const FAIL: Self = Self(1 << 8);
    /// Any verb but a plain `(*FAIL)`, which is only a test that never holds.
    pub(crate) const VERB: Self = Self(1 << 9);
    pub(crate) const ACCEPT: Self = Self(1 << 10);
    pub(crate) const THEN: Self = Self(1 << 11);
    /// A verb with a name.
    pub(crate) const MARK: Self = Self(1 << 12);
    pub(crate) const ALTERNATIVES: Self = Self(1 << 15);

    /// Whether it has any of `others`.
    #[inline]
    pub(crate) fn any(self, others: Self) -> bool {
        self.0 & others.0 != 0
    }

    #[inline]
    pub(crate) fn only_if(self, holds: bool) -> Self {
        if holds { self } else { Self::NONE }
    }
}

impl BitOr for Features {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Features {
    #[inline]
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

impl Facts {
    #[inline(always)]
    pub(super) fn of(kind: &Kind, children: impl Iterator<Item = Self>) -> Self {
        use Features as F;
        let mut features = F::NONE;
        let mut widths = children.map(|child| {
            features |= child.features;
            child.width
        });
        let mut only_child = || widths.next().unwrap_or_default();
        let (width, own) = match *kind {
            Kind::Literal(_) | Kind::Class(..) | Kind::NotCrLf(_) => (Width::ONE, F::NONE),
            Kind::LineBreak(_) => (Width { min: 1, max: 2 }, F::NONE),
            Kind::Grapheme => (Width { min: 1, max: UNBOUNDED }, F::OPEN_ENDED),
            Kind::Empty => (Width::ZERO, F::NONE),
            Kind::Assertion(assertion) => {
                (Width::ZERO, F::SEARCH_START.only_if(assertion == Assertion::SearchStart))
            }
            Kind::Backreference(..) => (Width::ANY, F::READS_CAPTURE),
            Kind::Call(_) => (Width::ANY, F::CALL),
            Kind::ResetMatchStart => (Width::ZERO, F::RESET_MATCH_START),
            Kind::Verb(verb, mark) => {
                let own = match verb {
                    VerbKind::Fail => F::FAIL,
                    VerbKind::Accept => F::VERB | F::ACCEPT,
                    VerbKind::Then => F::VERB | F::THEN,
                    VerbKind::Mark | VerbKind::Commit | VerbKind::Prune | VerbKind::Skip => F::VERB,
                };
                (Width::ZERO, own | (F::VERB | F::MARK).only_if(mark != MarkId::NONE))
            }
            Kind::Sequence => (widths.fold(Width::ZERO, Width::then), F::NONE),
            Kind::Alternatives => (widths.reduce(Width::or).unwrap_or_default(), F::ALTERNATIVES),
            Kind::Pattern
            | Kind::Group
            | Kind::Atomic
            | Kind::ScriptRun { .. }
            | Kind::StepBack { .. } => (only_child(), F::NONE),
            Kind::Capture(_) => (only_child(), F::CAPTURE),
            Kind::Repeat(repeat) => (
                only_child().times(repeat.min, repeat.max),
                F::OPEN_ENDED.only_if(repeat.is_open_ended),
            ),
            Kind::Lookaround { atomic, .. } => {
                only_child();
                (Width::ZERO, F::NON_ATOMIC_LOOKAROUND.only_if(!atomic))
            }
            Kind::ScanSubstring(_) => {
                only_child();
                (Width::ZERO, F::NON_ATOMIC_LOOKAROUND | F::READS_CAPTURE)
            }
            Kind::Conditional => {
                let [_, yes, no] = std::array::from_fn(|_| widths.next().unwrap_or_default());
                (yes.or(no), F::CONDITIONAL)
            }
            Kind::Condition(test) => (
                only_child(),
                F::READS_CAPTURE
                    .only_if(matches!(test, Test::Captured(_) | Test::CapturedUpToOpening(_))),
            ),
        };
        Self { width, features: features | own }
    }
}

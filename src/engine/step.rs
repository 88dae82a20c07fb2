//! What a step says: the construct that takes it, and what happens there.

use crate::syntax::Span;
use crate::syntax::ast::Quantifier;

/// A part of a pattern that takes steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Construct {
    /// The pattern as a whole, which begins attempts and accepts matches. Its span is the
    /// empty one at the pattern's end.
    Pattern,
    /// One character.
    Literal(char),
    /// `.`
    Wildcard,
    /// A class, in brackets or by name.
    Class,
    /// `\R`
    LineBreak,
    /// `^`, `\b` and their kin.
    Anchor,
    /// `\1` and its kin.
    Backreference,
    /// A group of any kind, or a conditional.
    Group,
    /// A part under a quantifier.
    Repeat(Quantifier),
    /// `a|b`
    Alternatives,
    /// A lookahead, a lookbehind, or a scan of a substring.
    Lookaround,
    /// The condition of a conditional.
    Condition,
    /// `(?1)` and its kin.
    Subroutine,
    /// `\K`
    ResetMatchStart,
    /// `\X`
    Grapheme,
    /// `(*SKIP)` and its kin.
    Verb,
}

/// What happens in a step. Positions and spans are in the string.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// A character, class, anchor, backreference or line break matched this span. With an empty
    /// span, it may also be a verb that is passed, or a script run that holds.
    Matched(Span),
    /// One of those did not match at this position.
    Failed(u32, Reason),
    /// The matcher entered the construct at this position. For [`Construct::Pattern`], an
    /// attempt began, which sets aside all earlier steps.
    Began(u32),
    /// A group or subroutine call ended, or a lookaround held, at this position.
    Ended(u32),
    /// A quantifier matched this span in so many repetitions, or an alternation with the
    /// alternative of this index.
    Finished(Span, u32),
    /// A quantifier, alternation or lookaround failed; the position is that of the failure.
    GaveUp(u32, Reason),
    /// A lookbehind moved back to this position.
    SteppedBack(u32),
    /// A lookbehind found too few characters before this position.
    CannotStepBack(u32),
    /// At this position, a condition held or did not.
    Decided(u32, bool),
    /// The matcher took a choice that the construct had left open: it is back at this
    /// position, and keeps the steps up to the one with this index.
    Backtracked(u32, u64),
    /// Under [`Fragment::All`](crate::Fragment::All), this span is a match.
    Accepted(Span),
    /// A scan moved to the start of this span, and takes its end for the string's.
    EnteredSubstring(Span),
    /// A failure has backtracked to the verb that was passed at this position, in the step with
    /// this index. The verb now acts.
    Triggered(u32, u64),
    /// A verb threw away a choice that the construct had left open at this position, after the
    /// step with this index.
    Discarded(u32, u64),
    /// As `Matched`, in a JavaScript lookbehind: the position moves to the span's start.
    MatchedBackward(Span),
    /// As `Finished`, in a JavaScript lookbehind: the position is at the span's start.
    FinishedBackward(Span, u32),
    /// A repetition began at this position, and unset the groups inside its quantifier.
    ClearedCaptures(u32),
    /// A repetition failed at this position, since it consumed nothing.
    RejectedEmpty(u32),
}

impl Event {
    /// The position in the string after the step.
    pub fn position(self) -> u32 {
        match self {
            Self::Matched(span) | Self::Finished(span, _) | Self::Accepted(span) => span.end,
            Self::EnteredSubstring(span)
            | Self::MatchedBackward(span)
            | Self::FinishedBackward(span, _) => span.start,
            Self::Failed(position, _)
            | Self::Triggered(position, _)
            | Self::Discarded(position, _)
            | Self::Began(position)
            | Self::Ended(position)
            | Self::GaveUp(position, _)
            | Self::SteppedBack(position)
            | Self::CannotStepBack(position)
            | Self::Decided(position, _)
            | Self::ClearedCaptures(position)
            | Self::RejectedEmpty(position)
            | Self::Backtracked(position, _) => position,
        }
    }

    /// The earlier step whose state this one goes back to, if it does.
    pub(crate) fn returns_to(self) -> Option<u64> {
        let (Self::Backtracked(_, step) | Self::Triggered(_, step) | Self::Discarded(_, step)) =
            self
        else {
            return None;
        };
        Some(step)
    }

    /// The same event, with `map` applied to each of its positions.
    pub(super) fn map_positions(mut self, map: impl Fn(u32) -> u32) -> Self {
        match &mut self {
            Self::Matched(span)
            | Self::Finished(span, _)
            | Self::Accepted(span)
            | Self::EnteredSubstring(span)
            | Self::MatchedBackward(span)
            | Self::FinishedBackward(span, _) => *span = Span::new(map(span.start), map(span.end)),
            Self::Failed(position, _)
            | Self::Triggered(position, _)
            | Self::Discarded(position, _)
            | Self::Began(position)
            | Self::Ended(position)
            | Self::GaveUp(position, _)
            | Self::SteppedBack(position)
            | Self::CannotStepBack(position)
            | Self::Decided(position, _)
            | Self::ClearedCaptures(position)
            | Self::RejectedEmpty(position)
            | Self::Backtracked(position, _) => *position = map(*position),
        }
        self
    }
}

/// Why a step failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// The string has a different character here.
    OtherChar,
    /// The string's character is not in the class.
    ExcludedChar,
    /// The string ends too soon.
    EndOfInput,
    /// The anchor does not hold here.
    WrongPosition,
    /// The group that is referred to has captured nothing.
    UnsetGroup,
    /// Every way to match was tried.
    OptionsExhausted,
    /// What a negative lookaround forbids is there.
    ForbiddenMatch,
    /// It is `(*FAIL)`.
    FailVerb,
    /// A verb threw away the ways that were left.
    OptionsDiscarded,
    /// The characters of a script run are not all of one writing system.
    MixedScripts,
    /// Too little of the string lies before a part that is matched backwards.
    StartOfInput,
}

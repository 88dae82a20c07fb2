//! The nodes of a pattern's meaning.

use super::class::ClassId;
use super::groups::{GroupId, GroupList, ScannedGroups};
use crate::index::index_type;
use crate::syntax::ast::{Mode, Quantifier, VerbKind};
use crate::unicode::{Casing, Newline};

index_type! {
    /// A node's place in the order of matching. Its first child, if it has one, is the next.
    pub(crate) struct NodeId;
}

index_type! {
    /// A name that verbs use. Equal names have one id.
    pub(crate) struct MarkId;
}

impl NodeId {
    /// The [`Kind::Pattern`] node.
    pub(crate) const ROOT: Self = Self(0);
}

/// What a node does. Those from `Sequence` on have children: one, unless more are mentioned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
// A plain tag is quicker to match on than one packed into a field.
#[repr(u8)]
pub(crate) enum Kind {
    Empty,
    /// Exactly this character.
    Literal(u32),
    /// A character of the class.
    Class(ClassId, Spelling),
    /// Any character but the CR of a CR LF.
    NotCrLf(Spelling),
    /// A whole newline of this convention. It never gives back the LF of a pair.
    LineBreak(Newline),
    Grapheme,
    Assertion(Assertion),
    /// The text of the first of these groups that has captured.
    Backreference(GroupList, Casing),
    Call(GroupId),
    ResetMatchStart,
    /// With the mark that it sets or looks for, or else [`MarkId::NONE`].
    Verb(VerbKind, MarkId),

    /// Any number of children, one after another.
    Sequence,
    /// Two or more children, tried in order.
    Alternatives,
    /// The root. Its span is the empty one at the pattern's end.
    Pattern,
    /// It only writes steps around its child.
    Group,
    Capture(GroupId),
    Atomic,
    ScriptRun {
        atomic: bool,
    },
    Repeat(Repeat),
    /// The contents of a lookbehind either step back first, or are
    /// [matched backwards](super::tree::Node::backward).
    Lookaround {
        behind: bool,
        negated: bool,
        atomic: bool,
    },
    /// A branch of a lookbehind: its child is matched from `max` characters back, then from fewer.
    /// Past 16 bits the two are equal.
    StepBack {
        min: u32,
        max: u32,
    },
    /// Its child must match at the start of the first of these groups that has captured, and
    /// takes that capture's end for the string's.
    ScanSubstring(ScannedGroups),
    /// Its children are a `Condition`, the branch for yes, and perhaps the one for no.
    Conditional,
    /// It has a child only for [`Test::Lookaround`].
    Condition(Test),
}

/// How a test of one character was written, which decides the type of its steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Spelling {
    /// A letter, whatever its case.
    Literal(u32),
    Wildcard,
    Class,
}

/// A test of the position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Assertion {
    Start,
    End,
    EndOrFinalNewline(Newline),
    /// At the start, or after a newline that does not end the string.
    LineStart(Newline),
    /// At the start, or after any newline.
    AfterNewline(Newline),
    LineEnd(Newline),
    SearchStart,
    /// With the class of word characters.
    Word(WordEdge, ClassId),
}

impl Assertion {
    /// Whether it needs the start of the string, of a line or of the search.
    pub(crate) fn is_start(self) -> bool {
        matches!(self, Self::Start | Self::SearchStart | Self::LineStart(_) | Self::AfterNewline(_))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WordEdge {
    Either,
    Neither,
    /// The same, but never in an empty string.
    NeitherInText,
    Start,
    End,
}

impl WordEdge {
    /// Whether it lies between two characters, given which of them belong to words.
    #[inline]
    pub(crate) fn holds(self, before: bool, after: bool) -> bool {
        let by_sides = match self {
            Self::Either => &[[false, true], [true, false]],
            Self::Neither | Self::NeitherInText => &[[true, false], [false, true]],
            Self::Start => &[[false, true], [false, false]],
            Self::End => &[[false, false], [true, false]],
        };
        by_sides[usize::from(before)][usize::from(after)]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Repeat {
    pub min: u32,
    /// It may be [`UNBOUNDED`](super::UNBOUNDED).
    pub max: u32,
    /// It was written with no maximum, even if it has one here.
    pub is_open_ended: bool,
    pub mode: Mode,
    /// How it was written, which decides the type of its steps.
    pub quantifier: Quantifier,
    pub on_empty: EmptyRepetition,
    /// Each repetition begins by unsetting the groups inside.
    pub clears_captures: bool,
    /// Each repetition is atomic by itself, so a later one that fails does not reopen it.
    pub commits_each: bool,
}

/// What follows a repetition that consumed nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum EmptyRepetition {
    /// It ends a loop that has no maximum, once the minimum is met.
    EndsUnboundedLoop,
    /// It ends any loop, unless the minimum needs it.
    EndsLoop,
    /// It fails, unless the minimum needs it.
    Fails,
}

/// What a conditional asks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Test {
    Captured(GroupList),
    /// This one group is open, and its last capture reaches as far as where it opened.
    CapturedUpToOpening(GroupList),
    /// The innermost call is to one of these groups.
    InCallOf(GroupList),
    InAnyCall,
    Fixed(bool),
    /// It never holds, and its branch counts for no length.
    Define,
    Lookaround,
}

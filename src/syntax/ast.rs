//! The syntax tree of a pattern.

use super::error::ParseError;
use super::flags::Flags;
use super::span::Span;
use crate::unicode::{Property, char_or_replacement};

/// A part of a pattern.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Node<'a> {
    /// Where it stands in the pattern.
    pub span: Span,
    /// The flags in force where it starts.
    pub flags: Flags,
    /// What it is.
    pub kind: Kind<'a>,
}

/// The kinds of [`Node`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Kind<'a> {
    /// Nothing, as in `()`.
    Empty,
    /// One character, plain or escaped.
    Literal(char),
    /// `.`
    Wildcard,
    /// `[a-z]`
    Class(&'a Class<'a>),
    /// `\d`, `\p{L}` and their kin.
    NamedClass(&'a NamedClass<'a>),
    /// `\R`
    LineBreak,
    /// Two or more items, one after another.
    Sequence(&'a [Node<'a>]),
    /// `a|b`
    Alternatives(&'a [Node<'a>]),
    /// `(a)`, `(?:a)`, `(?>a)` and their kin.
    Group(&'a Group<'a>),
    /// `a*`, `a{2,4}?` and their kin.
    Repeat(&'a Repeat<'a>),
    /// `^`, `\b` and their kin.
    Anchor(Anchor),
    /// `(?=a)`, `(?<!a)` and their kin.
    Lookaround(&'a Lookaround<'a>),
    /// `\1`, `\k<name>`
    Backreference(Reference<'a>),
    /// `(?1)`, `(?&name)`; `(?R)` calls group 0.
    Subroutine(Reference<'a>),
    /// `(?(1)yes|no)`
    Conditional(&'a Conditional<'a>),
    /// `\K`
    ResetMatchStart,
    /// `(?i)`
    SetFlags(&'a FlagChange<'a>),
    /// The text of `(?#…)`, or of `#…` under the `x` flag.
    Comment(&'a str),
    /// `\X`
    Grapheme,
    /// `(*SKIP)`, `(*MARK:name)` and their kin.
    Verb(&'a Verb<'a>),
    /// `(*CRLF)` and its kin, at the pattern's start.
    Setting(&'a Setting<'a>),
    /// `(*scs:(1)a)`
    ScanSubstring(&'a ScanSubstring<'a>),
    /// `(?[\w - \d])`, or `[\w--\d]` under `v`, with what it holds: a class of any kind, a literal,
    /// strings or a set operation.
    ExtendedClass(&'a Node<'a>),
    /// `\w - \d` inside an extended class.
    SetOperation(&'a SetOperation<'a>),
    /// A literal that is half of a surrogate pair, and so no `char`.
    Surrogate(u16),
    /// `\q{a|bc}` inside an extended class. Each is empty, a literal or a sequence of literals.
    Strings(&'a [Node<'a>]),
}

impl Kind<'_> {
    /// What a character stands for by itself, in PCRE2 and Python.
    #[inline(always)]
    pub(super) fn from_unescaped(c: char, flags: Flags) -> Self {
        match (c, flags.contains(Flags::MULTILINE)) {
            ('.', _) => Self::Wildcard,
            ('^', false) => Self::Anchor(Anchor::StringStart),
            ('^', true) => Self::Anchor(Anchor::LineStart),
            ('$', false) if flags.contains(Flags::DOLLAR_END_ONLY) => {
                Self::Anchor(Anchor::StringEnd)
            }
            ('$', false) => Self::Anchor(Anchor::StringEndOrFinalNewline),
            ('$', true) => Self::Anchor(Anchor::LineEnd),
            _ => Self::Literal(c),
        }
    }

    /// The literal for a code point or a UTF-16 unit.
    pub(super) fn from_code(code: u32) -> Self {
        char::from_u32(code).map_or(Self::Surrogate(code as u16), Self::Literal)
    }
}

impl<'a> Node<'a> {
    /// The code point or UTF-16 unit of a literal.
    pub(crate) fn code(&self) -> Option<u32> {
        if let Kind::Literal(c) = self.kind {
            Some(c.into())
        } else if let Kind::Surrogate(unit) = self.kind {
            Some(unit.into())
        } else {
            None
        }
    }

    /// The node's children by `index`, in the order in which they are written.
    #[inline]
    pub fn child(&self, index: usize) -> Option<&'a Node<'a>> {
        match self.kind {
            Kind::Sequence(items)
            | Kind::Alternatives(items)
            | Kind::Strings(items)
            | Kind::SetOperation(&SetOperation { operands: items, .. }) => items.get(index),
            Kind::Group(Group { inner, .. })
            | Kind::Repeat(Repeat { inner, .. })
            | Kind::Lookaround(Lookaround { inner, .. })
            | Kind::ScanSubstring(ScanSubstring { inner, .. })
            | Kind::ExtendedClass(inner) => (index == 0).then_some(inner),
            Kind::Conditional(conditional) => {
                let parts =
                    [conditional.assertion(), Some(&conditional.yes), conditional.no.as_ref()];
                parts.into_iter().flatten().nth(index)
            }
            Kind::Empty
            | Kind::Literal(_)
            | Kind::Surrogate(_)
            | Kind::Wildcard
            | Kind::Class(_)
            | Kind::NamedClass(_)
            | Kind::LineBreak
            | Kind::Anchor(_)
            | Kind::Backreference(_)
            | Kind::Subroutine(_)
            | Kind::ResetMatchStart
            | Kind::SetFlags(_)
            | Kind::Comment(_)
            | Kind::Grapheme
            | Kind::Verb(_)
            | Kind::Setting(_) => None,
        }
    }
}

/// A class in brackets.
#[derive(Debug)]
#[non_exhaustive]
pub struct Class<'a> {
    /// Whether it starts with `^`.
    pub inverted: bool,
    /// Its characters and ranges.
    pub ranges: &'a [ClassRange],
    /// The named classes in it.
    pub named: &'a [NamedClass<'a>],
}

/// A range in a [`Class`]; a single character is a range of one.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ClassRange {
    /// Where it stands in the pattern.
    pub span: Span,
    /// The first character, or U+FFFD for half of a surrogate pair.
    pub first: char,
    /// The last character, included, or U+FFFD for half of a surrogate pair.
    pub last: char,
    /// The same two as numbers, with surrogates as they are.
    pub(crate) codes: (u32, u32),
}

impl ClassRange {
    /// The range between two code points, unless it runs backwards.
    #[inline]
    pub(super) fn new(span: Span, first: u32, last: u32) -> Result<Self, ParseError> {
        let codes = (first, last);
        let [first, last] = [first, last].map(char_or_replacement);
        match codes.0 <= codes.1 {
            true => Ok(Self { span, first, last, codes }),
            false => Err(ParseError::InvalidRange { span, first, last }),
        }
    }
}

/// A class that is known by a name.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct NamedClass<'a> {
    /// Where it stands in the pattern.
    pub span: Span,
    /// Whether it stands for all other characters, as `\D` does.
    pub inverted: bool,
    /// Which class it is.
    pub name: ClassName<'a>,
    /// The characters it stands for under the flags in force, before inversion.
    pub(crate) property: Property,
}

/// The names of a [`NamedClass`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ClassName<'a> {
    /// `\d`
    Digit,
    /// `\w`
    Word,
    /// `\s`
    Space,
    /// `\h`
    HorizontalSpace,
    /// `\v`
    VerticalSpace,
    /// The newline; `\N` is its inverse.
    Newline,
    /// `[:alpha:]`, with the name between the colons.
    Posix(&'a str),
    /// `\p{Greek}`, with the name as it is written.
    Property(&'a str),
}

/// A part in parentheses.
#[derive(Debug)]
#[non_exhaustive]
pub struct Group<'a> {
    /// Which kind of group it is.
    pub kind: GroupKind<'a>,
    /// What it holds.
    pub inner: Node<'a>,
}

/// The kinds of [`Group`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum GroupKind<'a> {
    /// `(a)`, with its number.
    Numbered(u32),
    /// `(?<name>a)`, with its number, its name and the way the name is written.
    Named(u32, &'a str, NameFlavor),
    /// `(?:a)`, or `(a)` under the `n` flag.
    NonCapturing,
    /// `(?i:a)`
    Flags(&'a FlagChange<'a>),
    /// `(?>a)`
    Atomic,
    /// `(?|(a)|(b))`
    BranchReset,
    /// `(*sr:a)`
    ScriptRun,
    /// `(*asr:a)`
    AtomicScriptRun,
}

impl GroupKind<'_> {
    /// The number under which the group captures, if it does.
    pub fn number(self) -> Option<u32> {
        match self {
            Self::Numbered(number) | Self::Named(number, ..) => Some(number),
            Self::NonCapturing
            | Self::Flags(_)
            | Self::Atomic
            | Self::BranchReset
            | Self::ScriptRun
            | Self::AtomicScriptRun => None,
        }
    }
}

/// The ways to write a group's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameFlavor {
    /// `(?'name'a)`
    Apostrophes,
    /// `(?<name>a)`
    Angles,
    /// `(?P<name>a)`
    AnglesWithP,
}

/// Flags set or cleared inside a pattern.
#[derive(Debug)]
#[non_exhaustive]
pub struct FlagChange<'a> {
    /// The letters as they are written, such as `i-s`.
    pub letters: &'a str,
    /// The flags in force after the change.
    pub result: Flags,
}

/// A part under a quantifier.
#[derive(Debug)]
#[non_exhaustive]
pub struct Repeat<'a> {
    /// How the quantifier is written.
    pub quantifier: Quantifier,
    /// The fewest repetitions.
    pub min: u32,
    /// The most repetitions, if there is a bound.
    pub max: Option<u32>,
    /// How it backtracks, with the `U` flag taken into account.
    pub mode: Mode,
    /// What is repeated.
    pub inner: Node<'a>,
}

/// The ways to write a quantifier.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantifier {
    /// `?`
    Optional,
    /// `*`
    Star,
    /// `+`
    Plus,
    /// `{n,m}`
    Counted,
}

/// The ways in which a quantifier backtracks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// The most repetitions first.
    Greedy,
    /// The fewest repetitions first.
    Lazy,
    /// The most repetitions, and no others.
    Possessive,
}

/// A test of the position, with the `m` flag taken into account.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Anchor {
    /// `\A`, or `^` without `m`.
    StringStart,
    /// `\z`, or Python's `\Z`
    StringEnd,
    /// `\Z`, or `$` without `m`: at the end, or before a newline that ends the string.
    StringEndOrFinalNewline,
    /// `^` under `m`.
    LineStart,
    /// `$` under `m`.
    LineEnd,
    /// `\b`
    WordBoundary,
    /// `\B`
    NotWordBoundary,
    /// `[[:<:]]`
    WordStart,
    /// `[[:>:]]`
    WordEnd,
    /// `\G`
    SearchStart,
}

/// A test of the text ahead or behind, which consumes nothing.
#[derive(Debug)]
#[non_exhaustive]
pub struct Lookaround<'a> {
    /// Whether it looks behind.
    pub behind: bool,
    /// Whether `inner` must not match.
    pub negated: bool,
    /// What it looks for.
    pub inner: Node<'a>,
    /// False for `(?*a)` and `(?<*a)`, which can be backtracked into.
    pub atomic: bool,
}

/// A test of what a group has captured, which consumes nothing.
#[derive(Debug)]
#[non_exhaustive]
pub struct ScanSubstring<'a> {
    /// The first of these that has captured is scanned.
    pub groups: &'a [Reference<'a>],
    /// What its text must start with.
    pub inner: Node<'a>,
}

/// A mention of a capturing group. A relative number is already made absolute.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reference<'a> {
    /// By number.
    Number(u32),
    /// By name.
    Name(&'a str),
}

/// A choice between two branches, made by a condition.
#[derive(Debug)]
#[non_exhaustive]
pub struct Conditional<'a> {
    /// What decides.
    pub condition: Condition<'a>,
    /// Where the condition stands, with its parentheses.
    pub condition_span: Span,
    /// The branch taken if the condition holds.
    pub yes: Node<'a>,
    /// The branch taken otherwise.
    pub no: Option<Node<'a>>,
}

impl<'a> Conditional<'a> {
    /// The lookaround that decides, if one does.
    pub(crate) fn assertion(&self) -> Option<&Node<'a>> {
        match &self.condition {
            Condition::Assertion(node) => Some(node),
            Condition::Captured(_)
            | Condition::InSubroutine(_)
            | Condition::Define
            | Condition::Version(_) => None,
        }
    }
}

/// The conditions of a [`Conditional`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Condition<'a> {
    /// `(1)`, `(<name>)`: the group has captured.
    Captured(Reference<'a>),
    /// `(R)`: inside any subroutine call. `(R1)`, `(R&name)`: directly inside a call of that group.
    InSubroutine(Option<Reference<'a>>),
    /// `(DEFINE)`: never holds; the branch only defines groups to call.
    Define,
    /// `(VERSION>=10.4)`, with whether it holds for PCRE2 10.46.
    Version(bool),
    /// A lookaround.
    Assertion(Node<'a>),
}

/// An order to the matcher.
#[derive(Debug)]
#[non_exhaustive]
pub struct Verb<'a> {
    /// Which verb it is.
    pub kind: VerbKind,
    /// The mark that it sets, or for `(*SKIP:name)`, the one that it looks for.
    pub name: Option<&'a str>,
}

/// The kinds of [`Verb`]. The last four act when a later failure backtracks to them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum VerbKind {
    /// `(*ACCEPT)`: the match, the call or the lookaround succeeds here.
    Accept,
    /// `(*FAIL)`
    Fail,
    /// `(*MARK:name)`
    Mark,
    /// `(*COMMIT)`: the search fails.
    Commit,
    /// `(*PRUNE)`: the attempt fails.
    Prune,
    /// `(*SKIP)`: the attempt fails, and the next starts here, or at the mark that is named.
    Skip,
    /// `(*THEN)`: the alternative fails.
    Then,
}

/// An option for the whole pattern, written at its start.
#[derive(Debug)]
#[non_exhaustive]
pub struct Setting<'a> {
    /// What it governs.
    pub kind: SettingKind,
    /// As it is written, such as `CRLF`.
    pub name: &'a str,
    /// The number of a limit.
    pub value: Option<u32>,
}

/// The kinds of [`Setting`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SettingKind {
    /// `(*UTF)`, which always holds.
    Utf,
    /// `(*UCP)`: the `u` flag.
    UnicodeProperties,
    /// `(*NOTEMPTY)`
    NotEmpty,
    /// `(*NOTEMPTY_ATSTART)`
    NotEmptyAtStart,
    /// `(*CASELESS_RESTRICT)`
    CaselessRestrict,
    /// `(*TURKISH_CASING)`
    TurkishCasing,
    /// `(*CRLF)` and its kin: what ends a line.
    Newline,
    /// `(*BSR_ANYCRLF)`, `(*BSR_UNICODE)`: what `\R` matches.
    LineBreak,
    /// `(*NO_JIT)` and its kin, which turn off an optimisation of PCRE2's.
    Optimisation,
    /// `(*LIMIT_MATCH=1000)` and its kin, which lower a limit of PCRE2's.
    Limit,
}

/// Sets of characters joined by one operator.
#[derive(Debug)]
#[non_exhaustive]
pub struct SetOperation<'a> {
    /// It is applied from left to right.
    pub operator: SetOperator,
    /// One for a complement, and else two or more.
    pub operands: &'a [Node<'a>],
}

/// The operators of a [`SetOperation`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SetOperator {
    /// `+`, `|`
    Union,
    /// `&`
    Intersection,
    /// `-`
    Difference,
    /// `^`
    SymmetricDifference,
    /// `!`
    Complement,
}

//! What a caller asks for.

use std::ops::Range;

use crate::analysis::{CheckOptions, Goal};
use crate::engine::Fragment;
use crate::syntax::{Dialect, Flags};
use crate::unicode::IndexedText;

/// What to do with a pattern.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Operation {
    #[default]
    Parse,
    Match,
    Explain,
    Replace,
    Check,
    Seek,
    Unquote,
}

impl Operation {
    pub(crate) const ALL: &[Self] = &[
        Self::Parse,
        Self::Match,
        Self::Explain,
        Self::Replace,
        Self::Check,
        Self::Seek,
        Self::Unquote,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Parse => "parse",
            Self::Match => "match",
            Self::Explain => "explain",
            Self::Replace => "replace",
            Self::Check => "check",
            Self::Seek => "seek",
            Self::Unquote => "unquote",
        }
    }

    pub(crate) fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|operation| operation.name() == name)
    }
}

/// What [`Operation::Match`] reports about each string, beside the verdict and the captures.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MatchOptions {
    /// The index of the first step to list.
    pub first_step: u64,
    /// The most steps to list.
    pub max_steps: u64,
    /// Whether to count the steps of the full trace.
    pub profile: bool,
    pub diagnose: bool,
    /// Whether to put steps, errors and the numbers of groups into words. Every operation takes it.
    pub narrate: bool,
}

impl Default for MatchOptions {
    fn default() -> Self {
        Self { first_step: 0, max_steps: 250_000, profile: false, diagnose: false, narrate: false }
    }
}

/// An operation and its arguments.
///
/// All its text lies in one buffer, so that JSON can be unescaped in place and never copied. Once
/// the request is built or decoded, each range selects valid UTF-8 in that buffer.
#[derive(Debug, Default)]
pub(crate) struct Request {
    pub(super) operation: Operation,
    pub(super) buffer: Vec<u8>,
    pub(super) pattern: Range<usize>,
    /// The reply repeats a dialect that was named.
    pub dialect: Option<Dialect>,
    /// The wr22 mode knows only PCRE2, and skips the field like any other that it does not know.
    pub(super) ignores_additions: bool,
    pub(super) flags: Flags,
    /// The template of [`Operation::Replace`].
    pub(super) replacement: Range<usize>,
    pub(super) strings: Vec<Subject>,
    pub options: MatchOptions,
    /// For [`Operation::Check`]. The service puts its own limits in place of these.
    pub check: CheckOptions,
    /// For [`Operation::Seek`], which has one string.
    pub(super) goal: Option<Goal>,
}

/// A string to match.
#[derive(Clone, Debug)]
pub(super) struct Subject {
    pub text: Range<usize>,
    pub fragment: Fragment,
}

impl Request {
    /// A request with no strings and the default options.
    pub(crate) fn new(operation: Operation, pattern: &str, flags: Flags) -> Self {
        let buffer = pattern.as_bytes().to_vec();
        Self { operation, pattern: 0..buffer.len(), buffer, flags, ..Self::default() }
    }

    pub(crate) fn push_string(&mut self, text: &str, fragment: Fragment) {
        let text = self.append(text);
        self.strings.push(Subject { text, fragment });
    }

    pub(crate) fn set_replacement(&mut self, template: &str) {
        self.replacement = self.append(template);
    }

    fn append(&mut self, text: &str) -> Range<usize> {
        let start = self.buffer.len();
        self.buffer.extend_from_slice(text.as_bytes());
        start..self.buffer.len()
    }

    /// The text that one of the request's ranges selects.
    pub(super) fn text(&self, range: &Range<usize>) -> &[u8] {
        &self.buffer[range.clone()]
    }

    /// A copy of that text, for reading by position.
    pub(super) fn indexed(&self, range: &Range<usize>) -> IndexedText {
        let text = simdutf8::basic::from_utf8(self.text(range)).expect("each range selects UTF-8");
        IndexedText::new(text, self.dialect.unwrap_or_default().units())
    }

    /// The bytes of memory held.
    pub(super) fn memory(&self) -> usize {
        let goal = match &self.goal {
            Some(Goal::Breakpoint { spans, .. }) => size_of_val(spans.as_slice()),
            Some(Goal::Match(_)) | None => 0,
        };
        self.buffer.capacity() + self.strings.capacity() * size_of::<Subject>() + goal
    }
}

//! A parsed pattern as a whole.

use super::ast::Node;
use super::dialect::Dialect;
use super::error::ParseError;
use super::groups::Groups;
use crate::unicode::Newline;

/// A parsed pattern, whose references are all known to resolve.
#[derive(Debug)]
pub(crate) struct Tree<'a> {
    pub dialect: Dialect,
    pub root: &'a Node<'a>,
    pub groups: Groups<'a>,
    /// The pattern, one item for each position that spans count. The second half of a surrogate
    /// pair is U+FFFD, and the first is the whole character.
    pub pattern: &'a [char],
    pub settings: Settings,
    /// Whether it may have faults that only its meaning shows.
    pub has_lookaround: bool,
    pub has_branch_reset: bool,
    /// Whether a backreference, a condition or a scan of a substring mentions a group.
    pub reads_captures: bool,
}

impl Tree<'_> {
    pub(crate) fn error_at(&self, position: u32, expected: &'static str) -> ParseError {
        ParseError::at(self.pattern, position, expected)
    }
}

/// What holds for the whole pattern, and is no flag.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    /// What ends a line for `.`, `^` and `$`.
    pub newline: Newline,
    /// What `\R` matches.
    pub line_break: Newline,
    pub not_empty: bool,
    pub not_empty_at_start: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            newline: Newline::Lf,
            line_break: Newline::Any,
            not_empty: false,
            not_empty_at_start: false,
        }
    }
}

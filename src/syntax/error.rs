//! Why a pattern is refused.

use std::fmt;

use super::span::Span;

/// A fault in a pattern, or syntax that is not supported. Positions count as in a [`Span`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ParseError {
    /// A `)` closes no group.
    ExpectedEnd {
        /// Where it stands.
        position: u32,
        /// The character there.
        found: char,
    },
    /// A character, or the construct that it starts, is not allowed here.
    UnexpectedChar {
        /// Where it stands.
        position: u32,
        /// The character there.
        found: char,
        /// What to write instead, in words that follow "expected".
        expected: &'static str,
    },
    /// The pattern stops early.
    UnexpectedEnd {
        /// The pattern's length.
        position: u32,
        /// What is missing, in words that follow "expected".
        expected: &'static str,
    },
    /// A range in a class runs backwards.
    InvalidRange {
        /// Where it stands.
        span: Span,
        /// Its first character.
        first: char,
        /// Its last character.
        last: char,
    },
}

impl ParseError {
    /// The error for what stands at `position` in `pattern`, or for its end.
    pub(super) fn at(pattern: &[char], position: u32, expected: &'static str) -> Self {
        match pattern.get(position as usize) {
            Some(&found) => Self::UnexpectedChar { position, found, expected },
            None => Self::UnexpectedEnd { position: pattern.len() as u32, expected },
        }
    }

    /// The place to point at. It is empty where the pattern stops early.
    pub fn span(&self) -> Span {
        match *self {
            Self::ExpectedEnd { position, .. } | Self::UnexpectedChar { position, .. } => {
                Span::new(position, position + 1)
            }
            Self::UnexpectedEnd { position, .. } => Span::new(position, position),
            Self::InvalidRange { span, .. } => span,
        }
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::ExpectedEnd { position, found } => write!(
                out,
                "{found:?} at position {position} closes no group: remove it, or put a backslash before it"
            ),
            Self::UnexpectedChar { position, found, expected } => {
                // Debug formatting would double the backslash that starts an escape.
                match found {
                    '\\' => out.write_str("unexpected '\\'")?,
                    _ => write!(out, "unexpected {found:?}")?,
                }
                write!(out, " at position {position}: expected {expected}")
            }
            Self::UnexpectedEnd { expected, .. } => {
                write!(out, "the pattern ends early: expected {expected}")
            }
            Self::InvalidRange { span, first, last } => write!(
                out,
                "the range from {first:?} to {last:?} at position {} runs backwards: swap its ends",
                span.start
            ),
        }
    }
}

impl std::error::Error for ParseError {}

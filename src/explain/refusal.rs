//! Why a pattern is refused, and which part of it to point at.

use super::quoting::escape;
use crate::hir::Hir;
use crate::syntax::{ParseError, Span};

/// `hir` is the one that the pattern was last lowered into. An error gives one position, and a
/// fault that lowering found has a whole part to blame.
pub(crate) fn refusal(error: &ParseError, hir: &Hir) -> (String, Span) {
    (escape(&error.to_string()), hir.blame(error).unwrap_or(error.span()))
}

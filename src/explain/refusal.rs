//! Why a pattern is refused, and which part of it to point at.

use super::quoting::escape;
use crate::hir::blame;
use crate::syntax::{ParseError, Source, Span};

/// An error gives one position, but a lookbehind's length has a whole part to blame.
pub(crate) fn refusal(error: &ParseError, source: Source<'_>) -> (String, Span) {
    match (error, blame(source)) {
        (ParseError::UnexpectedChar { position, expected, .. }, Some(span)) => {
            let message = format!(
                "the lookbehind at position {position} is refused for its part at {}..{}: expected {expected}",
                span.start, span.end
            );
            (message, span)
        }
        _ => (escape(&error.to_string()), error.span()),
    }
}

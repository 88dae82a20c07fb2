//! Why a pattern is refused, and which part of it to point at.

use super::quoting::escape;
use crate::hir::blame;
use crate::syntax::{ParseError, Source, Span, unclosed};

/// An error gives one position, but a lookbehind's length has a whole part to blame, and a
/// pattern that ends early is mended where its open bracket is.
pub(crate) fn refusal(error: &ParseError, source: Source<'_>) -> (String, Span) {
    if let ParseError::UnexpectedEnd { expected, .. } = error
        && let Some((bracket, span)) = unclosed(source)
    {
        let place = format!("inside the {bracket} at position {}", span.start);
        return (format!("the pattern ends early, {place}: expected {expected}"), span);
    }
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

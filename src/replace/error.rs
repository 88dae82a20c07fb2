//! Why a template is refused.

use std::fmt;

use crate::syntax::Span;

/// A fault in a replacement template. It displays as what is wrong, and what to write.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TemplateError {
    pub(super) span: Span,
    pub(super) message: String,
}

impl TemplateError {
    pub(super) fn new(span: Span, message: impl Into<String>) -> Self {
        Self { span, message: message.into() }
    }

    /// Where the fault stands in the template, in the positions that the dialect counts.
    pub fn span(&self) -> Span {
        self.span
    }

    pub(crate) fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for TemplateError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "at position {} of the replacement: {}", self.span.start, self.message)
    }
}

impl std::error::Error for TemplateError {}

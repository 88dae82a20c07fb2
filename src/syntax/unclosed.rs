//! Where a group or a class opens that the pattern never closes.

use bumpalo::Bump;

use super::cursor::Cursor;
use super::{Dialect, Source, Span, javascript, pcre2, python};

/// The bracket that opens the innermost one, for a pattern that is refused for ending early.
pub(crate) fn unclosed(source: Source<'_>) -> Option<(char, Span)> {
    let (Source { pattern, dialect, flags }, arena) = (source, Bump::new());
    let Cursor { pattern, at, .. } = match dialect {
        Dialect::Pcre2 => pcre2::unfinished(pattern, flags, &arena),
        Dialect::JavaScript => javascript::unfinished(pattern, flags, &arena),
        Dialect::Python => python::unfinished(pattern, flags, &arena),
    }?;
    let bracket = *pattern.get(at as usize).filter(|found| matches!(found, '(' | '['))?;
    Some((bracket, Span::new(at, at + 1)))
}

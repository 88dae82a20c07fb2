//! A pattern that was found in a file.

use std::ops::Range;

use super::edits::Edit;
use super::literal::Literal;
use super::php;
use super::silence::Silenced;
use super::usage::Usage;
use crate::syntax::{Dialect, Flags, Source, Span};

#[derive(Debug)]
pub(crate) struct Pattern {
    pub dialect: Dialect,
    /// The letters of its flags, as the dialect takes them. `None` if the file does not tell them.
    pub letters: Option<String>,
    pub checkable: Checkable,
    pub usage: Usage,
    pub silenced: Silenced,
    /// Where the call that takes it starts, or else the literal.
    pub(super) call_start: usize,
    pub(super) literal: Literal,
    /// The pattern's part of the literal's value. In PHP, the rest is delimiters and modifiers.
    pub(super) body: Range<usize>,
}

/// Whether a pattern can be checked.
#[derive(Debug)]
pub(crate) enum Checkable {
    /// With these flags.
    Yes(Flags),
    /// Its flags are no constants, or it follows the locale.
    Unknown,
    /// Its language refuses its flags or delimiters: why, and where.
    Refused(String, Range<usize>),
}

impl Pattern {
    /// One with no flags yet, which is all of `literal`.
    pub(super) fn new(dialect: Dialect, literal: Literal, call_start: usize, usage: Usage) -> Self {
        let (body, silenced) = (0..literal.value.len(), Silenced::default());
        let (letters, checkable) = (None, Checkable::Unknown);
        Self { dialect, letters, checkable, usage, silenced, call_start, literal, body }
    }

    pub(crate) fn regex(&self) -> &str {
        &self.literal.value[self.body.clone()]
    }

    pub(crate) fn source(&self) -> Option<Source<'_>> {
        let Checkable::Yes(flags) = self.checkable else { return None };
        Some(Source { pattern: self.regex(), dialect: self.dialect, flags })
    }

    /// Whether PHP reads as several bytes what the check takes for one character: `é+` then
    /// repeats half of the letter, and no proof about the check's reading holds.
    pub(crate) fn is_read_otherwise(&self) -> bool {
        let is_unicode = self.letters.as_ref().is_some_and(|letters| letters.contains('u'));
        self.dialect == Dialect::Pcre2 && !is_unicode && !self.regex().is_ascii()
    }

    /// Where all of it is written, without the outer quotes and delimiters.
    pub(crate) fn range(&self) -> Range<usize> {
        let edge = |at| self.literal.source(at..at).start;
        edge(self.body.start)..edge(self.body.end)
    }

    /// From the start of its call to its end.
    pub(crate) fn extent(&self) -> Range<usize> {
        self.call_start..self.literal.pieces.last().map_or(0, |piece| piece.content.end) + 1
    }

    /// Where a span of the pattern is written.
    pub(crate) fn locate(&self, span: Span) -> Range<usize> {
        self.locate_bytes(self.dialect.units().byte_range(self.regex(), span.start..span.end))
    }

    /// Where these bytes of the pattern are written.
    pub(crate) fn locate_bytes(&self, bytes: Range<usize>) -> Range<usize> {
        self.literal.source(self.body.start + bytes.start..self.body.start + bytes.end)
    }

    /// The offset in the pattern of the character that is written at this byte of the file.
    #[cfg(feature = "lsp")]
    pub(crate) fn offset_at(&self, offset: usize) -> Option<usize> {
        let origins = self.literal.origins_of(self.body.clone());
        let origin =
            origins.get(origins.partition_point(|origin| origin.source().end <= offset))?;
        origin.source().contains(&offset).then(|| origin.offset as usize - self.body.start)
    }

    /// `part` as it would be written at this offset in the pattern.
    #[cfg(feature = "lsp")]
    pub(crate) fn write_at(&self, offset: usize, part: &str) -> String {
        let origins = self.literal.origins_of(self.body.start + offset..self.body.end);
        let piece = origins.first().map_or(0, |origin| origin.piece as usize);
        self.literal.pieces[piece].quoting.write(part, part)
    }

    /// The edits of the file's `text` that make this pattern `regex`, if its quotes can hold that.
    pub(crate) fn edits(&self, text: &str, regex: &str) -> Option<Vec<Edit>> {
        match self.dialect {
            Dialect::Pcre2 => php::delimited(&self.literal.value, &self.body, regex)
                .find_map(|value| self.literal.edits(text, &value)),
            Dialect::JavaScript | Dialect::Python => self.literal.edits(text, regex),
        }
    }
}

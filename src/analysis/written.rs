//! A pattern's text, by the positions that its spans count.

use std::ops::Range;

use crate::syntax::{Source, Span};

/// The most characters of a pattern that a message quotes at once.
const QUOTED_CHARACTERS: usize = 32;

pub(super) struct Written<'w> {
    pub source: Source<'w>,
    /// For each position, the offset of its character. Both halves of a pair have the same.
    offsets: Vec<u32>,
}

impl<'w> Written<'w> {
    pub fn new(source: Source<'w>) -> Self {
        let (text, units) = (source.pattern, source.dialect.units());
        let starts = text
            .char_indices()
            .flat_map(|(offset, c)| std::iter::repeat_n(offset as u32, units.width(c) as usize));
        Self { source, offsets: starts.chain([text.len() as u32]).collect() }
    }

    pub fn whole(&self) -> Span {
        Span::new(0, self.offsets.len() as u32 - 1)
    }

    pub fn bytes(&self, span: Span) -> Range<usize> {
        self.offsets[span.start as usize] as usize..self.offsets[span.end as usize] as usize
    }

    /// The position of the character that starts at `offset`.
    pub fn position(&self, offset: usize) -> u32 {
        self.offsets.partition_point(|&start| (start as usize) < offset) as u32
    }

    pub fn text(&self, span: Span) -> &'w str {
        &self.source.pattern[self.bytes(span)]
    }

    /// The whole pattern, with `text` in place of `span`.
    pub fn replaced(&self, span: Span, text: &str) -> String {
        let mut pattern = self.source.pattern.to_owned();
        pattern.replace_range(self.bytes(span), text);
        pattern
    }

    /// An alternative with the bar beside it. `None` if it was not written with one.
    pub fn with_bar(&self, branch: Span) -> Option<Span> {
        let Range { start, end } = self.bytes(branch);
        if self.source.pattern[..start].ends_with('|') {
            Some(Span::new(branch.start - 1, branch.end))
        } else {
            let is_first = self.source.pattern[end..].starts_with('|');
            is_first.then(|| Span::new(branch.start, branch.end + 1))
        }
    }

    pub fn quote(&self, span: Span) -> String {
        quote(self.text(span))
    }
}

/// A part of a pattern, as a message shows it.
pub(super) fn quote(text: &str) -> String {
    match text.char_indices().nth(QUOTED_CHARACTERS) {
        Some((cut, _)) => format!("`{}…`", &text[..cut]),
        None => format!("`{text}`"),
    }
}

//! Bytes of a text to lines and columns, and back.

use std::ops::Range;
use std::sync::OnceLock;

/// The most bytes to count through for one column. A minified file is one line, with many places.
const STRIDE: usize = 1024;

/// What a column counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Columns {
    #[cfg(feature = "lsp")]
    Bytes,
    CodePoints,
    Utf16,
}

impl Columns {
    fn count(self, text: &str) -> usize {
        match self {
            #[cfg(feature = "lsp")]
            Self::Bytes => text.len(),
            Self::CodePoints => text.chars().count(),
            Self::Utf16 if text.is_ascii() => text.len(),
            Self::Utf16 => text.chars().map(char::len_utf16).sum(),
        }
    }
}

/// Both count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Position {
    pub line: usize,
    pub column: usize,
}

/// A text whose lines end in LF, CRLF or CR.
#[derive(Debug)]
pub(crate) struct Lines {
    text: String,
    starts: Vec<usize>,
    /// For each kind of [`Columns`], how many there are before each multiple of [`STRIDE`] bytes.
    counts: [OnceLock<Vec<usize>>; 3],
}

/// Where each line of `text` starts.
pub(super) fn line_starts(text: &str) -> Vec<usize> {
    let ends = memchr::memchr2_iter(b'\n', b'\r', text.as_bytes());
    let ends = ends.filter(|&end| !text[end..].starts_with("\r\n"));
    [0].into_iter().chain(ends.map(|end| end + 1)).collect()
}

impl Lines {
    pub(crate) fn new(text: String) -> Self {
        Self { starts: line_starts(&text), text, counts: Default::default() }
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn line_of(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start <= offset) - 1
    }

    /// The bytes of a line, without its end. Past the last line there are none.
    pub(crate) fn line(&self, line: usize) -> Range<usize> {
        let start = |line: usize| self.starts.get(line).copied().unwrap_or(self.text.len());
        let text = &self.text[start(line)..start(line.saturating_add(1))];
        start(line)..start(line) + text.trim_end_matches(['\n', '\r']).len()
    }

    pub(crate) fn position(&self, offset: usize, columns: Columns) -> Position {
        let line = self.line_of(offset);
        let column = match self.starts[line] {
            start if offset - start <= STRIDE => columns.count(&self.text[start..offset]),
            start => self.count_to(offset, columns) - self.count_to(start, columns),
        };
        Position { line, column }
    }

    /// The columns of all the text before `offset`.
    fn count_to(&self, offset: usize, columns: Columns) -> usize {
        let start = |stride: usize| self.text.floor_char_boundary(stride * STRIDE);
        let counts = self.counts[columns as usize].get_or_init(|| {
            let totals = (0..self.text.len() / STRIDE).scan(0, |total, stride| {
                *total += columns.count(&self.text[start(stride)..start(stride + 1)]);
                Some(*total)
            });
            [0].into_iter().chain(totals).collect()
        });
        counts[offset / STRIDE] + columns.count(&self.text[start(offset / STRIDE)..offset])
    }

    /// A column past the line's end means that end, and one inside a character means its start.
    #[cfg(feature = "lsp")]
    pub(crate) fn offset(&self, position: Position, columns: Columns) -> usize {
        let (line, mut column) = (self.line(position.line), 0);
        let found = self.text[line.clone()].char_indices().find(|&(_, c)| {
            column += columns.count(c.encode_utf8(&mut [0; 4]));
            column > position.column
        });
        found.map_or(line.end, |(offset, _)| line.start + offset)
    }
}

//! Users' text as a terminal may show it: escaped, cut to size, and underlined.

use std::borrow::Cow;
use std::io::{self, Write};
use std::ops::Range;

use anstyle::Style;
use unicode_width::UnicodeWidthChar;

use super::terminal::FAINT;
pub(super) use crate::explain::escape;
use crate::explain::{is_invisible, is_mark, push_escape};
use crate::syntax::{Source, Span};
use crate::unicode::Units;

/// The columns before an excerpt: an indent and a label.
pub(super) const MARGIN: usize = 11;
/// The columns for a part of the pattern in a sentence or a table.
pub(super) const PART_COLUMNS: usize = 20;
/// More marks than this on one letter are escaped, so that every cut takes bounded time.
const MAX_MARKS: usize = 4;

/// As in `4..8`.
pub(super) fn place(span: Span) -> String {
    format!("{}..{}", span.start, span.end)
}

/// Half of a surrogate pair, as JavaScript writes it.
pub(super) fn escape_half(unit: u16) -> String {
    format!(r"\u{unit:04x}")
}

/// Terminals advance by each character's own width.
pub(super) fn width(shown: &str) -> usize {
    shown.chars().filter_map(char::width).sum()
}

/// `shown`, filled up to `columns`.
pub(super) fn pad(shown: &str, columns: usize) -> String {
    shown.to_owned() + &" ".repeat(columns.saturating_sub(width(shown)))
}

/// A pattern or a string, by the positions that spans count.
pub(super) struct Text {
    chars: Vec<char>,
    units: Units,
    /// The positions of the second halves of surrogate pairs. Both halves hold the whole character.
    second_halves: Vec<usize>,
    /// Half a pair is a character of its own. If not, spans widen to whole pairs.
    splits_pairs: bool,
    /// A string stands in quotes. A pattern stands bare, and may have several lines.
    is_string: bool,
    label: Cow<'static, str>,
}

impl Text {
    pub(super) fn pattern(text: &str) -> Self {
        Self {
            chars: text.chars().collect(),
            units: Units::CodePoints,
            second_halves: Vec::new(),
            splits_pairs: false,
            is_string: false,
            label: "pattern".into(),
        }
    }

    pub(super) fn string(text: &str) -> Self {
        Self { is_string: true, label: "string".into(), ..Self::pattern(text) }
    }

    /// The same, with the positions and the characters that the pattern of `source` sees.
    pub(super) fn read_as(self, source: Source<'_>) -> Self {
        let splits_pairs = source.dialect.characters(source.flags) == Units::Utf16;
        Self { splits_pairs, ..self.counted_in(source.dialect.units()) }
    }

    /// The same, with positions and characters as in `other`.
    pub(super) fn read_like(self, other: &Self) -> Self {
        Self { splits_pairs: other.splits_pairs, ..self.counted_in(other.units) }
    }

    pub(super) fn counted_in(mut self, units: Units) -> Self {
        self.units = units;
        if self.chars.iter().all(|&c| units.width(c) == 1) {
            return self;
        }
        for c in std::mem::take(&mut self.chars) {
            self.chars.push(c);
            if units.width(c) == 2 {
                self.second_halves.push(self.chars.len());
                self.chars.push(c);
            }
        }
        self
    }

    fn is_inside_pair(&self, position: usize) -> bool {
        self.second_halves.binary_search(&position).is_ok()
    }

    fn widen(&self, span: Span) -> Span {
        let half = |at: u32| u32::from(!self.splits_pairs && self.is_inside_pair(at as usize));
        Span::new(span.start - half(span.start), span.end + half(span.end))
    }

    pub(super) fn labelled(self, label: impl Into<Cow<'static, str>>) -> Self {
        Self { label: label.into(), ..self }
    }

    pub(super) fn memory(&self) -> usize {
        size_of_val(self.chars.as_slice()) + size_of_val(self.second_halves.as_slice())
    }

    pub(super) fn len(&self) -> u32 {
        self.chars.len() as u32
    }

    /// The part in `span`, cut short at `columns`.
    pub(super) fn quote(&self, span: Span, columns: usize) -> String {
        let span = self.widen(span);
        let (start, end) = (span.start as usize, span.end as usize);
        let stop = start + self.fitting(start..end, columns);
        let quotes = self.quotes();
        let ellipsis = if stop < end { "…" } else { "" };
        format!("{quotes}{}{ellipsis}{quotes}", self.show(start..stop))
    }

    /// About `columns` of text around `position`, with a bar at it.
    pub(super) fn cursor(&self, position: u32, columns: usize) -> String {
        let at = position as usize;
        let shown = self.around(at..at, 0..self.chars.len(), columns);
        let lead = if shown.start > 0 { "…" } else { "" };
        let trail = if shown.end < self.chars.len() { "…" } else { "" };
        let (before, after) = (self.show(shown.start..at), self.show(at..shown.end));
        format!("{lead}{before}│{after}{trail}")
    }

    /// Writes the text around the first of `spans`, and below it a mark under each of them.
    pub(super) fn underline(
        &self,
        out: &mut impl Write,
        spans: &[Span],
        style: Style,
        columns: usize,
    ) -> io::Result<()> {
        let mut spans: Vec<_> = spans.iter().map(|&span| self.widen(span)).collect();
        let focus = spans.first().copied().unwrap_or_default();
        let (label, line) = self.line_at(focus.start as usize);
        let focus = focus.start as usize..line.end.min(focus.end as usize);
        // Two quotes and two ellipses may be added.
        let shown = self.around(focus, line.clone(), columns - MARGIN - 4);
        let lead = if shown.start > line.start { "…" } else { "" };
        let trail = if shown.end < line.end { "…" } else { "" };

        let mut text = format!("{}{lead}", self.quotes());
        let (mut at, mut column, mut marks) = (shown.start, width(&text), String::new());
        spans.sort_by_key(|span| span.start);
        for span in spans {
            let start = at.max(span.start as usize);
            let end = shown.end.min(span.end as usize);
            let is_point = span.start == span.end && start == end;
            if start >= end && !is_point {
                continue;
            }
            let (before, marked) = (self.show(at..start), self.show(start..end));
            column += width(&before);
            marks = pad(&marks, column);
            let marks_end = column + width(&marked).max(1);
            marks += &"^".repeat(marks_end.saturating_sub(marks.len()));
            column += width(&marked);
            text += &format!("{before}{style}{marked}{style:#}");
            at = end;
        }
        let (rest, quotes, room) = (self.show(at..shown.end), self.quotes(), MARGIN - 3);
        writeln!(out, "  {FAINT}{label:room$}{FAINT:#} {text}{rest}{trail}{quotes}")?;
        if !marks.is_empty() {
            let indent = 3 + room.max(label.len());
            writeln!(out, "{:indent$}{style}{marks}{style:#}", "")?;
        }
        Ok(())
    }

    fn quotes(&self) -> &'static str {
        if self.is_string { "\"" } else { "" }
    }

    /// The label and the extent of the line that holds `position`, with its newline.
    fn line_at(&self, position: usize) -> (String, Range<usize>) {
        if self.is_string || !self.chars.contains(&'\n') {
            return (self.label.to_string(), 0..self.chars.len());
        }
        let (before, after) = self.chars.split_at(position);
        let is_newline = |c: &char| *c == '\n';
        let start = before.iter().rposition(is_newline).map_or(0, |at| at + 1);
        // A newline is shown only where it is the very thing pointed at.
        let length = after.iter().position(is_newline).map(|at| at.max(1));
        let number = before.iter().copied().filter(is_newline).count() + 1;
        let end = position + length.unwrap_or(after.len());
        (format!("line {number}"), start..end)
    }

    /// The part of `bounds` that fits `columns`, with `focus` near its middle.
    fn around(&self, focus: Range<usize>, bounds: Range<usize>, columns: usize) -> Range<usize> {
        let wanted = focus.start + self.fitting(focus.clone(), columns / 2);
        let beyond = wanted + self.fitting(wanted..bounds.end, columns / 4);
        let left = columns.saturating_sub(width(&self.show(focus.start..beyond)));
        let start = focus.start - self.fitting((bounds.start..focus.start).rev(), left);
        let start = start + usize::from(start < focus.start && self.is_inside_pair(start));
        let end = start + self.fitting(start..bounds.end, columns);
        start..end.max(beyond)
    }

    /// How many of the characters at `positions` fit `columns`.
    fn fitting(&self, positions: impl Iterator<Item = usize>, columns: usize) -> usize {
        let (mut used, mut shown) = (0, String::new());
        let fits = |&at: &usize| {
            shown.clear();
            if !self.is_inside_pair(at) {
                self.push(&mut shown, at, false);
            }
            used += width(&shown);
            used <= columns
        };
        positions.take_while(fits).count()
    }

    fn show(&self, range: Range<usize>) -> String {
        let mut shown = String::new();
        for at in range.clone() {
            let half = |index: usize| self.chars[at].encode_utf16(&mut [0; 2])[index];
            if self.is_inside_pair(at) {
                shown.extend((at == range.start).then(|| escape_half(half(1))));
            } else if at + 1 == range.end && self.is_inside_pair(range.end) {
                shown += &escape_half(half(0));
            } else {
                self.push(&mut shown, at, at == range.start);
            }
        }
        shown
    }

    /// A mark that is cut off from its letter is escaped, or it could not be pointed at.
    fn push(&self, shown: &mut String, at: usize, is_cut_off: bool) {
        let c = self.chars[at];
        let clings = |c: char| is_mark(c) || c.width() == Some(0);
        let has_letter = || {
            let mut before = self.chars[..at].iter().rev().take(MAX_MARKS);
            before.any(|&c| !clings(c))
        };
        match c {
            '"' | '\\' if self.is_string => shown.extend(['\\', c]),
            ' '..='~' => shown.push(c),
            // Terminals disagree on whether a skin tone takes room.
            '\u{1f3fb}'..='\u{1f3ff}' => push_escape(shown, c),
            _ if is_invisible(c) || clings(c) && (is_cut_off || !has_letter()) => {
                push_escape(shown, c);
            }
            _ => shown.push(c),
        }
    }
}

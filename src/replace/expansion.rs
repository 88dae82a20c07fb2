//! The new string, from the old one, its matches and a template, in steps of bounded work.

use std::ops::Range;

use super::case::Forcing;
use super::halves::{Halves, TextSink};
use super::offsets::{self, Offsets};
use super::template::{Piece, Target, Template};
use crate::engine::{Matches, Program};
use crate::footprint::Footprint;
use crate::syntax::Span;

/// The most bytes that one step copies.
const CHUNK: usize = 4096;
/// In the matcher's operations.
const WORK_PER_PIECE: u64 = 8;
const WORK_PER_FORCED_ASCII: u64 = 4;
const WORK_PER_FORCED_OTHER: u64 = 24;
const BYTES_PER_OPERATION: usize = 4;

/// What stays the same from one step to the next.
#[derive(Clone, Copy)]
pub(crate) struct Input<'i> {
    pub program: &'i Program,
    pub template: &'i Template,
    /// The old string, in UTF-8.
    pub bytes: &'i [u8],
}

/// A match in the old string, and what stands for it in the new one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Replaced {
    pub from: Span,
    pub to: Span,
}

/// What [`State::pending`] is a part of.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Source {
    #[default]
    Subject,
    Template,
    Mark,
}

#[derive(Clone, Copy, Debug, Default)]
enum Stage {
    /// The text up to the next match comes next, or up to the end.
    #[default]
    Gap,
    /// The template is running for a match. Its replacement starts at this position.
    Template {
        start: u32,
    },
    Finish,
}

#[derive(Debug, Default)]
pub(super) struct Expansion {
    pub offsets: Offsets,
    /// The matches whose replacements are complete.
    pub replaced: Vec<Replaced>,
    /// By group: what it captured in the match under way.
    spans: Vec<Option<Span>>,
    state: State,
}

#[derive(Debug, Default)]
struct State {
    stage: Stage,
    /// Where the next match starts in [`Matches::captures`].
    next_capture: usize,
    piece: u32,
    source: Source,
    /// The bytes that are yet to be copied, and a pair whose first half follows them.
    pending: Range<usize>,
    trailing_pair: Option<char>,
    halves: Halves,
    forcing: Forcing,
    /// The positions in the new string, with all that is pending.
    length: u32,
}

impl Expansion {
    /// Starts over on the string that [`Self::offsets`] has indexed.
    pub fn rewind(&mut self) {
        self.replaced.clear();
        self.state = State::default();
    }

    /// Returns the work done, or `None` if the string is complete.
    pub fn step(
        &mut self,
        input: Input<'_>,
        matches: &Matches,
        sink: &mut impl TextSink,
    ) -> Option<u64> {
        if !self.state.pending.is_empty() {
            return Some(self.copy(input, matches, sink));
        }
        if let Some(pair) = self.state.trailing_pair.take() {
            self.state.halves.push_high(pair, sink);
        }
        let work = match self.state.stage {
            Stage::Gap => self.begin_gap(input, matches, sink),
            Stage::Template { start } => self.run_piece(input, matches, start, sink),
            Stage::Finish => {
                self.state.halves.flush(sink);
                return None;
            }
        };
        Some(WORK_PER_PIECE + work)
    }

    fn begin_gap(&mut self, input: Input<'_>, matches: &Matches, sink: &mut impl TextSink) -> u64 {
        let start = self.replaced.last().map_or(0, |last| last.from.end);
        self.state.forcing = Forcing::default();
        let Some(captures) = matches.from(self.state.next_capture).next() else {
            self.insert_span(input, Span::new(start, self.offsets.length()), sink);
            self.state.stage = Stage::Finish;
            return 0;
        };
        self.state.next_capture += captures.len();
        self.spans.clear();
        self.spans.resize(input.program.hir.groups.len(), None);
        for capture in captures {
            self.spans[capture.group as usize] = Some(capture.span);
        }
        self.insert_span(input, Span::new(start, captures[0].span.start), sink);
        self.state.stage = Stage::Template { start: self.state.length };
        self.spans.len() as u64
    }

    fn run_piece(
        &mut self,
        input: Input<'_>,
        matches: &Matches,
        start: u32,
        sink: &mut impl TextSink,
    ) -> u64 {
        let piece = input.template.pieces[self.state.piece as usize];
        self.state.piece += 1;
        let (whole, length) = (self.spans[0].unwrap_or_default(), self.offsets.length());
        let mut work = 0;
        match piece {
            Piece::Text { start, end } => {
                (self.state.source, self.state.pending) =
                    (Source::Template, start as usize..end as usize);
            }
            Piece::Mark => {
                (self.state.source, self.state.pending) =
                    (Source::Mark, 0..self.mark(input, matches).len());
            }
            Piece::Group(target) => {
                let span = self.captured(input, target, &mut work);
                self.insert_span(input, span.unwrap_or_default(), sink);
            }
            Piece::Before => self.insert_span(input, Span::new(0, whole.start), sink),
            Piece::After => self.insert_span(input, Span::new(whole.end, length), sink),
            Piece::Subject => self.insert_span(input, Span::new(0, length), sink),
            Piece::Force(forcing) => self.state.forcing = forcing,
            Piece::JumpIfUnset { target, to } => {
                if self.captured(input, target, &mut work).is_none() {
                    self.state.piece = to;
                }
            }
            Piece::Jump { to } => self.state.piece = to,
            Piece::End { to } => {
                let new = Span::new(start, self.state.length);
                self.replaced.push(Replaced { from: whole, to: new });
                (self.state.piece, self.state.stage) = (to, Stage::Gap);
            }
        }
        work
    }

    fn captured(&self, input: Input<'_>, target: Target, work: &mut u64) -> Option<Span> {
        match target {
            Target::Number(group) => self.spans[group.index()],
            Target::Name(list) => {
                *work += u64::from(list.len());
                let groups = input.program.hir.groups.list(list);
                groups.iter().find_map(|group| self.spans[group.index()])
            }
        }
    }

    fn mark<'i>(&self, input: Input<'i>, matches: &Matches) -> &'i str {
        input.program.hir.mark_name(matches.mark(self.replaced.len())).unwrap_or_default()
    }

    /// Makes a part of the old string pending.
    fn insert_span(&mut self, input: Input<'_>, span: Span, sink: &mut impl TextSink) {
        if span.start >= span.end {
            return;
        }
        let [start, end] = [span.start, span.end].map(|at| self.offsets.find(input.bytes, at));
        let state = &mut self.state;
        (state.source, state.pending) = (Source::Subject, start.byte..end.byte);
        if start.splits {
            let pair = char_at(input.bytes, start.byte);
            state.halves.push_low(pair, sink);
            state.pending.start += pair.len_utf8();
        }
        state.trailing_pair = end.splits.then(|| char_at(input.bytes, end.byte));
        state.length += span.end - span.start;
    }

    /// Copies the start of what is pending: one character if its case is forced.
    fn copy(&mut self, input: Input<'_>, matches: &Matches, sink: &mut impl TextSink) -> u64 {
        let bytes = match self.state.source {
            Source::Subject => input.bytes,
            Source::Template => input.template.text.as_bytes(),
            Source::Mark => self.mark(input, matches).as_bytes(),
        };
        let state = &mut self.state;
        let (start, case) = (state.pending.start, state.forcing.take());
        let limit = if case.is_some() { 1 } else { CHUNK };
        let text = text_at(&bytes[..state.pending.end], start, limit);
        state.pending.start += text.len();
        if state.source != Source::Subject {
            state.length += offsets::count(input.template.dialect.units(), text.as_bytes());
        }
        state.halves.flush(sink);
        let forced = case.zip(text.chars().next()).map(|(case, c)| (c, case.apply(c)));
        match forced {
            Some((old, new)) if old != new => sink.character(new),
            _ => sink.text(text, (state.source == Source::Subject).then_some(start)),
        }
        match forced {
            Some((old, _)) if old.is_ascii() => WORK_PER_FORCED_ASCII,
            Some(_) => WORK_PER_FORCED_OTHER,
            None => 1 + (text.len() / BYTES_PER_OPERATION) as u64,
        }
    }

    pub fn footprint(&self) -> Footprint {
        self.offsets.footprint().and(&self.replaced).and(&self.spans)
    }
}

/// The characters that start within `limit` bytes from `start`.
fn text_at(bytes: &[u8], start: usize, limit: usize) -> &str {
    let mut end = bytes.len().min(start + limit);
    while bytes.get(end).is_some_and(|byte| byte & 0xc0 == 0x80) {
        end += 1;
    }
    simdutf8::basic::from_utf8(&bytes[start..end]).expect("the input is UTF-8")
}

fn char_at(bytes: &[u8], start: usize) -> char {
    text_at(bytes, start, 1).chars().next().expect("a character starts there")
}

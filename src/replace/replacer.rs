//! One string's way to its replacement. Every stage can pause.
//!
//! ```text
//! search ──> index ──> measure ──> ready to write
//! ```

use std::fmt;

use super::expansion::{Expansion, Input, Replaced};
use super::halves::TextSink;
use super::template::Template;
use crate::engine::{Event, Limit, Options, Search, Sink, Verdict};
use crate::footprint::Footprint;
use crate::hir::NodeId;
use crate::syntax::Dialect;

/// The most that [`Options::max_output`] can allow, so that positions fit 32 bits.
pub(crate) const MAX_OUTPUT: usize = 1 << 30;
/// Writing one item of `replaced`, in the matcher's operations.
const WORK_PER_SPAN_PAIR: u64 = 8;

/// Why a string gets no replacement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unfinished {
    Undecided(Limit),
    /// [`Options::max_matches`]
    Matches,
    /// [`Options::max_output`]
    Output,
}

impl fmt::Display for Unfinished {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Undecided(limit) => write!(out, "{limit}"),
            Self::Matches => out.write_str("there are more matches than the limit allows"),
            Self::Output => out.write_str("the new string is longer than the limit allows"),
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
enum Stage {
    #[default]
    Search,
    Index,
    Measure,
}

/// Scratch memory for replacing, and how far the current string has come.
#[derive(Debug, Default)]
pub(crate) struct Replacer {
    pub search: Search,
    expansion: Expansion,
    options: Options,
    stage: Stage,
    /// The operations spent after the search.
    work: u64,
    size: Size,
}

impl Replacer {
    pub(crate) fn start(&mut self, template: &Template, options: &Options) {
        self.options = Options {
            first_step: 0,
            max_steps: 0,
            profile: false,
            max_output: options.max_output.min(MAX_OUTPUT),
            searches_again_after_empty: template.dialect == Dialect::Pcre2,
            ..*options
        };
        self.search.start(self.options);
        self.expansion.offsets.reset(template.dialect.units());
        self.expansion.rewind();
        (self.stage, self.work, self.size) = (Stage::Search, 0, Size(0));
    }

    /// Goes on until `fuel` is spent, or until it is known whether the new string can be written
    /// within the limits.
    pub(crate) fn prepare(
        &mut self,
        input: Input<'_>,
        fuel: &mut i64,
    ) -> Option<Result<(), Unfinished>> {
        while *fuel > 0 {
            let work = match self.stage {
                Stage::Search => {
                    if !self.search.run(input.program, input.bytes, &mut NoSteps, fuel) {
                        return None;
                    }
                    if let Verdict::Undecided(limit) = self.search.verdict() {
                        return Some(Err(Unfinished::Undecided(limit)));
                    }
                    if self.search.matches().truncated {
                        return Some(Err(Unfinished::Matches));
                    }
                    self.stage = Stage::Index;
                    self.work += WORK_PER_SPAN_PAIR * self.search.matches().count as u64;
                    0
                }
                Stage::Index => {
                    let (work, is_done) = self.expansion.offsets.advance(input.bytes);
                    self.stage = if is_done { Stage::Measure } else { Stage::Index };
                    work
                }
                Stage::Measure => {
                    let step = self.expansion.step(input, self.search.matches(), &mut self.size);
                    if self.size.0 > self.options.max_output {
                        return Some(Err(Unfinished::Output));
                    }
                    let Some(work) = step else {
                        self.expansion.rewind();
                        return Some(Ok(()));
                    };
                    // Writing takes the same steps again, and must not run out halfway.
                    self.work += work;
                    work
                }
            };
            self.work += work;
            *fuel -= work as i64;
            if self.work() > self.options.max_work {
                return Some(Err(Unfinished::Undecided(Limit::Work)));
            }
        }
        None
    }

    /// [`Self::start`] and [`Self::prepare`], until that is done, with `slice` operations each time.
    pub(crate) fn prepare_to_end(
        &mut self,
        input: Input<'_>,
        options: &Options,
        slice: i64,
    ) -> Result<(), Unfinished> {
        self.start(input.template, options);
        loop {
            if let Some(outcome) = self.prepare(input, &mut { slice }) {
                return outcome;
            }
        }
    }

    /// Once [`Self::prepare`] has succeeded: writes the new string, until `fuel` is spent or
    /// `sink` is full. Returns whether it is complete.
    pub(crate) fn write(
        &mut self,
        input: Input<'_>,
        sink: &mut impl TextSink,
        fuel: &mut i64,
    ) -> bool {
        while *fuel > 0 && !sink.is_full() {
            match self.expansion.step(input, self.search.matches(), sink) {
                Some(work) => *fuel -= work as i64,
                None => return true,
            }
        }
        false
    }

    /// Complete once [`Self::write`] is.
    pub(crate) fn replaced(&self) -> &[Replaced] {
        &self.expansion.replaced
    }

    /// The bytes of the new string, once [`Self::prepare`] has succeeded.
    pub(crate) fn size(&self) -> usize {
        self.size.0
    }

    /// The operations that this string takes, with those of writing it.
    pub(crate) fn work(&self) -> u64 {
        self.search.work() + self.work
    }

    pub(crate) fn footprint(&self) -> Footprint {
        self.search.footprint().plus(self.expansion.footprint())
    }
}

/// Counts bytes.
#[derive(Debug, Default)]
struct Size(usize);

impl TextSink for Size {
    fn text(&mut self, text: &str, _: Option<usize>) {
        self.0 += text.len();
    }
}

struct NoSteps;

impl Sink for NoSteps {
    fn step(&mut self, _: u64, _: NodeId, _: Event) {}

    fn is_full(&self) -> bool {
        false
    }
}

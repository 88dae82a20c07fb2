//! A second form of the matcher, for verdicts and captures only. It runs directly on UTF-8, so a
//! string is never indexed, and it takes the same choices in the same order as the traced machine.
//!
//! ```text
//! Program ──compile──> Plan ──> starts ──> machine ──> positions
//!                               where a    the match,   bytes to the units
//!                               match can  in bytes     that results count
//!                               begin
//! ```
//!
//! A plan takes longer to build than a short search takes, so [`Search`](super::Search) asks for
//! one only when enough work is in sight. Patterns with rare constructs [get none](compile::supports).

mod characters;
mod compile;
mod machine;
mod plan;
mod positions;
mod prefix;
mod starts;
mod trie;
mod utf8;
mod vector;
mod word_filter;

use self::machine::Machine;
use self::plan::Plan;
use self::positions::Cursor;
use self::vector::{Kernel, Vector};
use super::machine::Stop;
use super::options::Options;
use super::outcome::Matches;
use super::program::Program;
use super::thresholds::Thresholds;
use crate::footprint::Footprint;
use crate::hir::FirstSets;
use crate::reserve::Exhausted;

pub(super) use positions::count_units;
pub(super) use trie::Trie;

#[derive(Clone, Copy, Debug, Default)]
enum Stage {
    #[default]
    Matching,
    Converting(Cursor),
}

/// A plan, and a search with it. Both keep their buffers from one pattern to the next.
#[derive(Debug, Default)]
pub(super) struct Direct {
    plan: Plan,
    machine: Machine,
    stage: Stage,
}

impl Direct {
    pub fn supports(program: &Program) -> bool {
        compile::supports(&program.hir)
    }

    /// Replaces the plan by that of a `program` that is [supported](Self::supports).
    pub fn build(&mut self, program: &Program, first: &FirstSets, thresholds: Thresholds) {
        self.plan.compile(program, first, thresholds);
        self.machine.adopt(&self.plan);
    }

    /// Those that the plan was built with.
    pub fn thresholds(&self) -> Thresholds {
        self.plan.thresholds
    }

    /// Whether the pattern can tell a character beyond U+FFFF from its two UTF-16 halves. The plan
    /// must not run on a string that has one.
    pub fn splits_pairs(&self) -> bool {
        self.plan.splits_pairs
    }

    /// Readies a search that goes on after `matches`, and makes no attempt before byte `start`.
    #[inline]
    pub fn start(&mut self, options: &Options, text: &[u8], matches: &Matches, start: u32) {
        self.stage = Stage::Matching;
        self.machine.reset(&self.plan, options, text, matches, start);
    }

    /// Goes on until `fuel` is spent. Once it is done, `matches` are in the units of results.
    #[inline]
    pub fn run(
        &mut self,
        program: &Program,
        text: &[u8],
        matches: &mut Matches,
        fuel: &mut i64,
    ) -> Stop {
        let is_portable = self.plan.thresholds.avoids_vectors;
        vector::dispatch(Slice { direct: self, program, text, matches, fuel }, is_portable)
    }

    /// The byte at which the attempt under way began.
    pub fn attempt(&self) -> usize {
        self.machine.attempt()
    }

    pub fn reserve(&mut self) -> Result<(), Exhausted> {
        self.machine.reserve()
    }

    /// Gives up the large buffer. The search cannot go on afterwards.
    pub fn take_stack(&mut self) -> impl Send + use<> {
        self.machine.take_stack()
    }

    pub fn stack_footprint(&self) -> Footprint {
        self.machine.stack_footprint()
    }

    /// All but the stack.
    pub fn plan_footprint(&self) -> Footprint {
        self.plan.footprint().plus(self.machine.fixed_footprint())
    }
}

/// One call of [`Direct::run`].
struct Slice<'s> {
    direct: &'s mut Direct,
    program: &'s Program,
    text: &'s [u8],
    matches: &'s mut Matches,
    fuel: &'s mut i64,
}

impl Kernel for Slice<'_> {
    type Output = Stop;

    #[inline(always)]
    fn run(self, vector: impl Vector) -> Stop {
        let Self { direct: Direct { plan, machine, stage }, program, text, matches, fuel } = self;
        loop {
            match stage {
                Stage::Matching => {
                    if !machine.run(vector, plan, &program.hir, text, matches, fuel) {
                        return Stop::Paused;
                    }
                    if matches.count == 0 || positions::is_short_ascii(text) {
                        return Stop::Done;
                    }
                    *stage = Stage::Converting(Cursor::default());
                }
                Stage::Converting(cursor) => {
                    let (units, captures) = (program.hir.rules.positions, &mut matches.captures);
                    let reach = plan.thresholds.seek_chunk();
                    let is_done = cursor.convert(vector, text, units, captures, reach, fuel);
                    return if is_done { Stop::Done } else { Stop::Paused };
                }
            }
        }
    }
}

//! One string's way through the machine: up to three passes, which share a budget and can all pause.
//!
//! ```text
//! decode ──> list ──────> count ──────> decide ──> done
//!            the steps    the profile   the verdict
//! ```
//!
//! Each pass runs the machine from the start, and is left out if nobody needs its answer. A pass
//! that reaches the end of the trace has the verdict too, so an ordinary request only lists. Each
//! has a file of its own, which draws its stages. A search that only decides, and has a plan, decodes
//! nothing unless the plan is too slow.

mod count;
mod decide;
mod direct;
mod examine;
mod list;
mod memory;
mod state;

pub(crate) use examine::MAX_FORGIVEN;
pub(crate) use state::Search;

use self::direct::PlanState;
use self::state::{CHECKPOINT, Input, Pass};
use super::observer::Sink;
use super::outcome::Limit;
use super::program::Program;
use super::thresholds::Thresholds;

/// Positions must leave room for a count to be added within 32 bits.
const MAX_INPUT: usize = 1 << 31;

impl Search {
    /// Must be called when the program is compiled anew.
    pub(crate) fn adopt(&mut self, program: &Program) {
        self.prefilter.clear();
        (self.plan, self.earlier_work, self.work) = (PlanState::Unbuilt, 0, 0);
        // Building these cannot pause, so for a large program it goes with the compiling.
        if program.code.len() as u64 > CHECKPOINT {
            self.prefilter.build(program);
            self.build_plan(program, Thresholds::default());
        }
    }

    /// Goes on with the UTF-8 `bytes` until `fuel` is spent or `sink` is full. Returns whether
    /// the search is over.
    pub(crate) fn run(
        &mut self,
        program: &Program,
        bytes: &[u8],
        sink: &mut impl Sink,
        fuel: &mut i64,
    ) -> bool {
        let input = Input { program, bytes };
        loop {
            let before = self.work;
            self.pass = match self.pass {
                Pass::Done => {
                    self.release_tables(true);
                    return true;
                }
                _ if *fuel <= 0 => return false,
                Pass::List(stage) if stage.writes() && sink.is_full() => return false,
                Pass::Begin => self.begin(input),
                Pass::Decode => self.decode(input),
                Pass::List(stage) => self.list(stage, input, sink, *fuel),
                Pass::Count(stage) => self.count(stage, input, *fuel),
                Pass::Decide(strategy) => self.decide(strategy, input, *fuel),
                Pass::SeekPairs(at) => self.seek_pairs(at, input),
                Pass::Direct { is_last_resort } => self.run_direct(is_last_resort, input, *fuel),
            };
            *fuel -= (self.work - before) as i64;
        }
    }

    /// A plan needs no decoding, so it comes first where only the verdict is wanted.
    #[inline]
    fn begin(&mut self, input: Input<'_>) -> Pass {
        if self.goes_directly(input) { self.begin_direct(false, input) } else { self.decode(input) }
    }

    #[inline]
    fn goes_directly(&mut self, input: Input<'_>) -> bool {
        !self.lists(input)
            && !self.options.profile
            && input.bytes.len() < MAX_INPUT
            && self.wants_plan(input)
    }

    fn decode(&mut self, input: Input<'_>) -> Pass {
        match self.decode_more(input) {
            Ok(true) => match self.after_decoding.take() {
                Some(strategy) => self.begin_strategy(strategy, input),
                None => self.begin_list(input),
            },
            Ok(false) if self.after_decoding.is_none() && self.goes_directly(input) => {
                self.begin_direct(false, input)
            }
            Ok(false) => Pass::Decode,
            Err(limit) => self.give_up(limit),
        }
    }

    /// Returns whether all is decoded.
    fn decode_more(&mut self, input: Input<'_>) -> Result<bool, Limit> {
        if self.work >= self.options.max_work {
            return Err(Limit::Work);
        }
        if input.bytes.len() >= MAX_INPUT || self.decoder.has_begun() && !self.has_memory() {
            return Err(Limit::Memory);
        }
        let (work, is_done) = self.decoder.advance(input.bytes, &input.program.hir.rules);
        self.work += work + 1;
        Ok(is_done)
    }
}

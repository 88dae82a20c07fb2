//! The pass that finds the verdict and the captures without a trace.
//!
//! ```text
//! Prefiltered ──too slow──> Locate ──a match──> Memoized
//!                             └───────────────────┴──out of memory or work──> LastResort
//! ```
//!
//! Whichever finishes has the verdict. `Locate` is left out unless an atomic part captures. A
//! [plan](super::direct) stands in for the first and the last, once the pattern has one.

use super::state::{Input, Pass, Search, Slice, Strategy};
use crate::engine::observer::{Memoized, Prefiltered};
use crate::engine::options::Fragment;
use crate::engine::outcome::Limit;
use crate::engine::program::Effect;

impl Search {
    pub(super) fn begin_decide(&mut self, input: Input<'_>) -> Pass {
        if self.verdict.is_some() {
            Pass::Done
        } else if self.wants_plan(input) {
            self.release_tables(true);
            self.machine.clear_stack();
            self.begin_direct(false, input)
        } else {
            self.begin_strategy(Strategy::Prefiltered, input)
        }
    }

    pub(super) fn begin_strategy(&mut self, strategy: Strategy, input: Input<'_>) -> Pass {
        let (program, options) = (input.program, self.options);
        // The attempts that an earlier strategy saw fail need not be made again.
        let resumes = strategy != Strategy::Prefiltered && self.machine.matches.count == 0;
        let (first_start, last_mark) =
            if resumes { (self.machine.attempt, self.machine.verbs.last_mark) } else { (0, None) };
        let finds_one = strategy == Strategy::Locate && options.fragment == Fragment::All;
        self.restart(input, if finds_one { Fragment::First } else { options.fragment });
        self.machine.verbs.last_mark = last_mark;

        if !self.prefilter.is_built() {
            self.prefilter.build(program);
        }
        let digests = self.decoder.text(input.bytes).digests;
        let last_start = match options.shortcut_work {
            Some(0) => Some(digests.len()),
            _ => self.prefilter.last_start(digests),
        };
        self.machine.narrow(first_start..last_start.map_or(0, |last| last as u32 + 1));
        self.work += digests.len() as u64 / 64;
        self.allow_strategy(strategy, input);
        Pass::Decide(strategy)
    }

    #[inline]
    pub(super) fn allow_strategy(&mut self, strategy: Strategy, input: Input<'_>) {
        let linear = 2 * (input.bytes.len() as u64 + 64) * input.program.code.len() as u64;
        let shortcut_work = self.options.shortcut_work.unwrap_or(linear);
        self.allow(|left| match strategy {
            Strategy::Prefiltered => shortcut_work.min(left / 4),
            Strategy::Locate | Strategy::Memoized => left - left / 4,
            Strategy::LastResort => left,
        });
    }

    pub(super) fn decide(&mut self, strategy: Strategy, input: Input<'_>, fuel: i64) -> Pass {
        let slice = self.run_slice(fuel, |search, fuel| {
            let (machine, text) = (&mut search.machine, search.decoder.text(input.bytes));
            let ignores = match strategy {
                Strategy::Prefiltered | Strategy::LastResort => {
                    return machine.run(input.program, text, Prefiltered(&search.prefilter), fuel);
                }
                Strategy::Locate => Effect::Report,
                Strategy::Memoized => Effect::Nothing,
            };
            machine.run(input.program, text, Memoized { memo: &mut search.memo, ignores }, fuel)
        });
        match slice {
            Slice::Finished if strategy == Strategy::Locate && self.machine.matches.count > 0 => {
                self.machine.matches.clear();
                self.begin_strategy(Strategy::Memoized, input)
            }
            Slice::Finished => {
                self.take_verdict(false);
                Pass::Done
            }
            Slice::EndlessRecursion => self.give_up(Limit::EndlessRecursion),
            Slice::OutOfMemory => self.fall_back(strategy, Limit::Memory, input),
            Slice::Paused { at_checkpoint: true } if self.memo.is_full => {
                self.fall_back(strategy, Limit::Memory, input)
            }
            Slice::Paused { .. } if self.is_out_of_work() => {
                self.fall_back(strategy, Limit::Work, input)
            }
            Slice::Paused { at_checkpoint }
                if strategy == Strategy::Prefiltered
                    && (at_checkpoint || self.options.thresholds.is_low)
                    && self.wants_plan(input) =>
            {
                self.switch_to_direct(false, input)
            }
            Slice::Paused { .. } => Pass::Decide(strategy),
        }
    }

    /// `strategy` has reached `limit`. A later one may still find the verdict.
    fn fall_back(&mut self, strategy: Strategy, limit: Limit, input: Input<'_>) -> Pass {
        let program = input.program;
        match strategy {
            Strategy::Prefiltered if limit == Limit::Work => {
                self.begin_strategy(Strategy::remembering(program), input)
            }
            Strategy::Locate | Strategy::Memoized => {
                // With backreferences or calls, the states may be too many for any memory.
                let is_linear =
                    program.called_groups == 0 && program.reads.iter().all(|read| !read.by_value);
                self.memo_limit = is_linear.then_some(limit);
                match self.has_run_plan {
                    true => self.switch_to_direct(true, input),
                    false => self.begin_strategy(Strategy::LastResort, input),
                }
            }
            // What stopped the memo is the limit to raise.
            Strategy::LastResort if limit == Limit::Work => {
                self.give_up(self.memo_limit.unwrap_or(limit))
            }
            Strategy::Prefiltered | Strategy::LastResort => self.give_up(limit),
        }
    }
}

//! The pass that counts the full trace for a profile, with up to half of the work that is left.
//!
//! ```text
//! Thrifty ──much memory──> Plain ──a runaway──> Remembering
//!    └───────────────────────┴──────────────────────┴──the end, or a limit──> Attribute ──> decide
//! ```
//!
//! A long search also stops to attribute whenever its memo forgets, and then goes on.

use super::state::{CHECKPOINT, CountStage, Input, Method, Pass, Search, Slice};
use crate::engine::observer::{Counting, Tallying};
use crate::hir::Kind;

/// The words of the step log that one slice reads, and the work that this counts as.
const WORDS_PER_SLICE: usize = CHECKPOINT as usize / 4;
const WORK_PER_SLICE: u64 = CHECKPOINT / 8;
/// The most that [`Method::Thrifty`] uses.
const THRIFTY_MEMORY: usize = 32 << 20;
/// A part that takes more steps than this for each character repays a memo.
const MAX_PLAIN_STEPS_PER_CHARACTER: u64 = 20;

impl Search {
    pub(super) fn begin_count(&mut self, input: Input<'_>) -> Pass {
        if !self.options.profile {
            return self.begin_decide(input);
        }
        let stage = self.begin_method(Method::Thrifty, input);
        self.allow(|left| left / 2);
        Pass::Count(stage)
    }

    fn begin_method(&mut self, method: Method, input: Input<'_>) -> CountStage {
        self.restart(input, self.options.fragment);
        let nodes = input.program.hir.nodes.len();
        self.log.reset(nodes);
        self.work += nodes as u64 / 4;
        CountStage::Total(method)
    }

    pub(super) fn count(&mut self, stage: CountStage, input: Input<'_>, fuel: i64) -> Pass {
        let resumed = match stage {
            CountStage::Total(method) => return Pass::Count(self.count_total(method, input, fuel)),
            CountStage::Attribute { resumed } => resumed,
        };
        if self.log.reserve().is_err() {
            (self.is_count_complete, self.is_starved) = (false, true);
            self.counted = self.machine.steps;
            if resumed.is_some() {
                self.verdict = None;
            }
            return self.begin_decide(input);
        }
        if !self.log.attribute(WORDS_PER_SLICE) {
            self.spend_besides_run(WORK_PER_SLICE);
            return Pass::Count(stage);
        }
        match resumed.zip(self.memo.forgets_at) {
            Some((method, attempt)) => {
                self.memo.forget(attempt);
                Pass::Count(CountStage::Total(method))
            }
            None => self.begin_decide(input),
        }
    }

    fn count_total(&mut self, method: Method, input: Input<'_>, fuel: i64) -> CountStage {
        let slice = self.run_slice(fuel, |search, fuel| {
            let (log, text) = (&mut search.log, search.decoder.text(input.bytes));
            if method == Method::Plain {
                return search.machine.run(input.program, text, Tallying(log), fuel);
            }
            let counting = Counting { memo: &mut search.memo, log: Some(log), stop_at: u64::MAX };
            search.machine.run(input.program, text, counting, fuel)
        });
        match slice {
            Slice::OutOfMemory if method == Method::Thrifty => {
                return self.begin_method(Method::Plain, input);
            }
            Slice::Paused { at_checkpoint } if !self.is_out_of_work() => {
                return self.go_on_counting(method, at_checkpoint, input);
            }
            Slice::Finished => {
                self.take_verdict(true);
                self.is_count_complete = !self.machine.matches.truncated;
            }
            // The count overwrote any earlier matches, so they have to be found again.
            Slice::Paused { .. } | Slice::OutOfMemory | Slice::EndlessRecursion => {
                self.verdict = None
            }
        }
        self.counted = self.machine.steps;
        self.log.begin_attribution(self.memo.entry_count());
        // Reading the log takes less memory than this frees.
        self.release_tables(false);
        CountStage::Attribute { resumed: None }
    }

    fn go_on_counting(
        &mut self,
        method: Method,
        at_checkpoint: bool,
        input: Input<'_>,
    ) -> CountStage {
        if self.memo.forgets_at.is_some() {
            self.log.begin_attribution(self.memo.entry_count());
            return CountStage::Attribute { resumed: Some(method) };
        }
        match method {
            Method::Thrifty if self.outgrows_thrift(at_checkpoint) => {
                self.begin_method(Method::Plain, input)
            }
            Method::Plain if at_checkpoint && self.runs_away(input) => {
                self.begin_method(Method::Remembering, input)
            }
            Method::Thrifty | Method::Plain | Method::Remembering => CountStage::Total(method),
        }
    }

    fn outgrows_thrift(&self, at_checkpoint: bool) -> bool {
        self.options.thresholds.is_low
            || at_checkpoint && self.run_footprint().used > THRIFTY_MEMORY
    }

    /// An alternation is no evidence, since it takes a step for each of its alternatives.
    fn runs_away(&mut self, input: Input<'_>) -> bool {
        let furthest = self.log.furthest.map_or(0, |(position, ..)| position);
        let reached = u64::from(furthest.max(self.machine.position));
        let most = MAX_PLAIN_STEPS_PER_CHARACTER * (reached + CHECKPOINT);
        let nodes = &input.program.hir.nodes;
        self.work += nodes.len() as u64 / 16;
        let mut counted = self.log.node_steps.iter().zip(nodes);
        counted.any(|(&steps, node)| steps > most && node.kind != Kind::Alternatives)
    }
}

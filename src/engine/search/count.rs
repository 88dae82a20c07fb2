//! The pass that counts the full trace for a profile, with up to half of the work that is left.
//!
//! ```text
//! Total ──the end, or a limit──> Attribute ──> decide
//! ```

use super::state::{CHECKPOINT, CountStage, Input, Pass, Search, Slice};
use crate::engine::observer::Counting;

/// The words of the step log that one slice reads.
const WORDS_PER_SLICE: u64 = CHECKPOINT / 4;

impl Search {
    pub(super) fn begin_count(&mut self, input: Input<'_>) -> Pass {
        if !self.options.profile {
            return self.begin_decide(input);
        }
        self.restart(input, self.options.fragment);
        let nodes = input.program.hir.nodes.len();
        self.log.reset(nodes);
        self.work += nodes as u64 / 4;
        self.allow(|left| left / 2);
        Pass::Count(CountStage::Total)
    }

    pub(super) fn count(&mut self, stage: CountStage, input: Input<'_>, fuel: i64) -> Pass {
        match stage {
            CountStage::Total => Pass::Count(self.count_total(input, fuel)),
            CountStage::Attribute
                if self.log.attribute(self.memo.entry_count(), WORDS_PER_SLICE as usize) =>
            {
                self.begin_decide(input)
            }
            CountStage::Attribute => {
                self.work += WORDS_PER_SLICE;
                Pass::Count(stage)
            }
        }
    }

    fn count_total(&mut self, input: Input<'_>, fuel: i64) -> CountStage {
        let slice = self.run_slice(fuel, |search, fuel| {
            let counting =
                Counting { memo: &mut search.memo, log: Some(&mut search.log), stop_at: u64::MAX };
            search.machine.run(input.program, search.decoder.text(input.bytes), counting, fuel)
        });
        match slice {
            Slice::Paused { .. } if !self.is_out_of_work() => return CountStage::Total,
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
        CountStage::Attribute
    }
}

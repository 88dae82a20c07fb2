//! The pass that lists the steps which were asked for. Its stages are one run of the machine.
//!
//! ```text
//! Seek ──first_step──> Write ──max_steps──> Probe ──one more step──> count
//! ```

use super::state::{Input, ListStage, Pass, Search, Slice};
use crate::engine::machine::Stop;
use crate::engine::observer::{Counting, Sink};
use crate::engine::options::Fragment;
use crate::engine::outcome::{Limit, MAX_EXACT_COUNT};
use crate::engine::step::Event;
use crate::engine::text::Decoder;
use crate::hir::NodeId;

impl Search {
    #[inline]
    pub(super) fn lists(&self, input: Input<'_>) -> bool {
        // Only a pattern without steps has a whole trace in no steps.
        self.options.max_steps > 0
            || self.options.fragment == Fragment::Whole
                && input.program.constructs().nth(1).is_none()
    }

    pub(super) fn begin_list(&mut self, input: Input<'_>) -> Pass {
        let options = self.options;
        if !self.lists(input) {
            return self.begin_count(input);
        }
        self.restart(input, options.fragment);
        self.allow(|left| left);
        Pass::List(if options.first_step == 0 { ListStage::Write } else { ListStage::Seek })
    }

    pub(super) fn list(
        &mut self,
        stage: ListStage,
        input: Input<'_>,
        sink: &mut impl Sink,
        fuel: i64,
    ) -> Pass {
        let first_step = self.options.first_step;
        // A step whose index cannot be reported is not listed.
        let end = first_step.saturating_add(self.options.max_steps).min(MAX_EXACT_COUNT + 1);
        let goal = match stage {
            ListStage::Seek => first_step.min(MAX_EXACT_COUNT),
            ListStage::Write => end,
            ListStage::Probe => end + 1,
        };
        let slice = self.run_slice(fuel, |search, fuel| match stage {
            ListStage::Write => search.write(input, sink, goal, fuel),
            ListStage::Seek | ListStage::Probe => {
                let counting = Counting { memo: &mut search.memo, log: None, stop_at: goal };
                search.machine.run(input.program, search.decoder.text(input.bytes), counting, fuel)
            }
        });
        let steps = self.machine.steps;
        let limit = match (slice, stage) {
            (Slice::Finished, _) => {
                self.take_verdict(true);
                // A trace that stops at the limit on matches is not the full one.
                self.truncated = self.listed < steps || self.machine.matches.truncated;
                return self.begin_count(input);
            }
            (Slice::EndlessRecursion, _) => Limit::EndlessRecursion,
            (Slice::OutOfMemory, ListStage::Seek) => Limit::Memory,
            (Slice::OutOfMemory, _) => return self.begin_count(input),
            (_, ListStage::Seek) if steps >= first_step => return Pass::List(ListStage::Write),
            (_, ListStage::Write) if steps >= goal => return Pass::List(ListStage::Probe),
            _ if steps >= goal => return self.begin_count(input),
            _ if self.is_out_of_work() => Limit::Work,
            _ => return Pass::List(stage),
        };
        self.counted = steps;
        self.give_up(limit)
    }

    /// A window pauses after its first step, for a snapshot.
    fn write(&mut self, input: Input<'_>, sink: &mut impl Sink, end: u64, fuel: &mut i64) -> Stop {
        let (first_step, text) = (self.options.first_step, self.decoder.text(input.bytes));
        let wants_window = first_step > 0 && !self.has_window;
        let stop_at = if wants_window { first_step.saturating_add(1) } else { end };
        let (stop, last_node) = if self.decoder.moves_positions() {
            let mut sink = MovedPositions { sink, decoder: &self.decoder };
            self.machine.list(input.program, text, &mut sink, stop_at, fuel)
        } else {
            self.machine.list(input.program, text, sink, stop_at, fuel)
        };
        self.listed = self.machine.steps - first_step;
        if wants_window && (self.listed > 0 || stop == Stop::Done) {
            self.machine.snapshot(input.program, &mut self.window);
            self.window.move_positions(&self.decoder);
            (self.window.node, self.has_window) = (last_node, true);
            *fuel -= 8 * input.program.groups.len() as i64;
        }
        stop
    }
}

/// Passes steps on with the positions that results give. It is `dyn`, so that all sinks share one
/// copy of the machine.
struct MovedPositions<'m> {
    sink: &'m mut dyn Sink,
    decoder: &'m Decoder,
}

impl Sink for MovedPositions<'_> {
    #[inline(never)]
    fn step(&mut self, index: u64, node: NodeId, event: Event) {
        self.sink.step(index, node, event.map_positions(|at| self.decoder.position(at)));
    }

    fn is_full(&self) -> bool {
        self.sink.is_full()
    }
}

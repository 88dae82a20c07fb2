//! The strategy that runs a [plan](crate::engine::direct), and the decision to build one.
//!
//! A plan is built once a pattern has cost several times as much work without one, in this string
//! and those before it. So building never adds more than a fraction to any request.

use super::state::{CHECKPOINT, Input, Pass, Search, Slice, Strategy};
use crate::engine::direct::{Direct, count_units};
use crate::engine::outcome::Limit;
use crate::engine::program::Program;
use crate::engine::thresholds::Thresholds;

/// The work that earns a plan: this much, and more for each node.
const WORK_FOR_PLAN: u64 = CHECKPOINT;
const WORK_FOR_PLAN_PER_NODE: u64 = 48;
/// The most that a plan and its caches can take. Building cannot stop halfway, so a search with a
/// lower limit builds none.
const MEMORY_FOR_PLAN: u64 = 1 << 20;
const MEMORY_FOR_PLAN_PER_NODE: u64 = 512;
/// A search without a plan takes at least one operation for so many bytes.
const BYTES_PER_OPERATION: u64 = 4;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum PlanState {
    #[default]
    Unbuilt,
    Built,
    /// With thresholds that a test has lowered.
    Lowered,
    Unsupported,
}

impl Search {
    /// Whether the string should go on with a plan, which this builds if it is due.
    #[inline(always)]
    pub(super) fn wants_plan(&mut self, input: Input<'_>) -> bool {
        if self.options.thresholds.is_low {
            return self.wants_lowered_plan(input.program);
        }
        if self.plan != PlanState::Built {
            let nodes = input.program.hir.nodes.len() as u64;
            let in_sight = self.work.max(input.bytes.len() as u64 / BYTES_PER_OPERATION);
            if self.earlier_work + in_sight < WORK_FOR_PLAN + WORK_FOR_PLAN_PER_NODE * nodes
                || (self.options.max_memory as u64)
                    < MEMORY_FOR_PLAN + MEMORY_FOR_PLAN_PER_NODE * nodes
            {
                return false;
            }
            self.build_plan(input.program, self.options.thresholds);
        }
        self.plan == PlanState::Built && !self.is_plan_refused
    }

    #[cold]
    fn wants_lowered_plan(&mut self, program: &Program) -> bool {
        let thresholds = self.options.thresholds;
        if thresholds.avoids_plan {
            self.prefilter.lists.build(program, thresholds);
            return false;
        }
        let is_due = self.work >= thresholds.plan_after.into() && !self.is_plan_refused;
        if is_due && (self.plan != PlanState::Lowered || self.planned().thresholds() != thresholds)
        {
            self.build_plan(program, thresholds);
        }
        is_due && self.plan == PlanState::Lowered
    }

    /// Like compiling, it cannot pause, and is not charged to any one string. Where the plan cannot
    /// serve every string, the traced machine gets tries of its own.
    #[inline(never)]
    pub(super) fn build_plan(&mut self, program: &Program, thresholds: Thresholds) {
        if self.plan == PlanState::Unsupported || !Direct::supports(program) {
            self.plan = PlanState::Unsupported;
            return self.prefilter.lists.build(program, thresholds);
        }
        if !self.prefilter.is_built() {
            self.prefilter.build(program);
        }
        self.direct.get_or_insert_default().build(program, &self.prefilter.first, thresholds);
        self.plan = if thresholds.is_low { PlanState::Lowered } else { PlanState::Built };
        if self.planned().splits_pairs() {
            self.prefilter.lists.build(program, thresholds);
        }
    }

    fn planned(&mut self) -> &mut Direct {
        self.direct.as_mut().expect("a plan is built")
    }

    /// Starts the plan on the whole string.
    #[inline]
    pub(super) fn begin_direct(&mut self, is_last_resort: bool, input: Input<'_>) -> Pass {
        self.machine.matches.clear();
        if self.planned().splits_pairs() && !is_last_resort {
            return Pass::SeekPairs(0);
        }
        self.direct_from(0, is_last_resort, input)
    }

    /// Takes over from the traced machine. In ASCII, where positions are bytes, its results stand.
    pub(super) fn switch_to_direct(&mut self, is_last_resort: bool, input: Input<'_>) -> Pass {
        self.release_tables(true);
        self.machine.clear_stack();
        self.memo.forget(0);
        if self.decoder.text(input.bytes).is_ascii() {
            self.direct_from(self.machine.attempt, is_last_resort, input)
        } else {
            self.begin_direct(is_last_resort, input)
        }
    }

    #[inline(always)]
    fn direct_from(&mut self, start: u32, is_last_resort: bool, input: Input<'_>) -> Pass {
        let direct = self.direct.as_mut().expect("a plan is built");
        direct.start(&self.options, input.bytes, &self.machine.matches, start);
        self.allow_strategy(
            if is_last_resort { Strategy::LastResort } else { Strategy::Prefiltered },
            input,
        );
        self.has_run_plan = true;
        Pass::Direct { is_last_resort }
    }

    /// Reads some more from byte `at`, for a character that takes two UTF-16 units.
    pub(super) fn seek_pairs(&mut self, at: u32, input: Input<'_>) -> Pass {
        let rest = &input.bytes[at as usize..];
        let chunk = &rest[..rest.len().min(self.options.thresholds.seek_chunk())];
        self.work += 1 + chunk.len() as u64 / 128;
        if chunk.iter().fold(0, |greatest, &byte| byte.max(greatest)) >= 0xf0 {
            self.is_plan_refused = true;
            self.after_decoding = Some(Strategy::Prefiltered);
            Pass::Decode
        } else if chunk.len() < rest.len() {
            Pass::SeekPairs(at + chunk.len() as u32)
        } else {
            self.direct_from(0, false, input)
        }
    }

    #[inline(always)]
    pub(super) fn run_direct(&mut self, is_last_resort: bool, input: Input<'_>, fuel: i64) -> Pass {
        let slice = self.run_slice(fuel, |search, fuel| {
            let direct = search.direct.as_mut().expect("a plan is built");
            direct.run(input.program, input.bytes, &mut search.machine.matches, fuel)
        });
        match slice {
            Slice::Finished => {
                self.take_direct_verdict();
                Pass::Done
            }
            Slice::Paused { .. } if !self.is_out_of_work() => Pass::Direct { is_last_resort },
            Slice::Paused { .. } if is_last_resort => {
                self.give_up(self.memo_limit.unwrap_or(Limit::Work))
            }
            Slice::Paused { .. } => self.leave_direct(input),
            Slice::OutOfMemory | Slice::EndlessRecursion => self.give_up(Limit::Memory),
        }
    }

    /// Hands the attempt under way to a memo, which needs the string decoded.
    #[cold]
    fn leave_direct(&mut self, input: Input<'_>) -> Pass {
        let before = &input.bytes[..self.planned().attempt()];
        self.machine.attempt = count_units(before, input.program.hir.rules.characters) as u32;
        self.machine.verbs.last_mark = None;
        self.work += before.len() as u64 / 128;
        self.after_decoding = Some(Strategy::remembering(input.program));
        Pass::Decode
    }
}

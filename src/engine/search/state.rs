//! What the passes of a search share: scratch memory, the budget, and the results so far.

use super::direct::PlanState;
use crate::engine::direct::Direct;
use crate::engine::machine::{Machine, Stop};
use crate::engine::memo::{Memo, StepLog};
use crate::engine::options::{Fragment, Options};
use crate::engine::outcome::{Failure, Limit, MAX_EXACT_COUNT, Matches, Profile, Verdict, Window};
use crate::engine::prefilter::Prefilter;
use crate::engine::program::{Effect, Program};
use crate::engine::text::Decoder;
use crate::hir::{MarkId, NodeId};

/// Memory is checked whenever the work done passes a multiple of this, and never at a pause,
/// so that a slow reader gets the same answer as a quick one.
pub(super) const CHECKPOINT: u64 = 1 << 14;
/// The entries and logged words from which a memo forgets the states that a search has passed.
const FORGETS_FROM: usize = 1 << 17;
/// What starting a search without a plan takes, besides the work that it is charged.
const WORK_PER_START: u64 = 16;

#[derive(Clone, Copy)]
pub(super) struct Input<'i> {
    pub program: &'i Program,
    /// The string, in UTF-8.
    pub bytes: &'i [u8],
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) enum Pass {
    Begin,
    Decode,
    List(ListStage),
    Count(CountStage),
    Decide(Strategy),
    /// Checks from this byte on that the plan can read the string.
    SeekPairs(u32),
    Direct {
        is_last_resort: bool,
    },
    #[default]
    Done,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ListStage {
    /// Counts its way to the first step that is wanted.
    Seek,
    Write,
    /// Looks whether any step follows those written.
    Probe,
}

impl ListStage {
    pub fn writes(self) -> bool {
        self == Self::Write
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum CountStage {
    /// Counts the full trace.
    Total(Method),
    /// Shares the logged steps out among the nodes. The count may be `resumed` afterwards.
    Attribute { resumed: Option<Method> },
}

/// How steps are counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Method {
    /// With a memo, for as long as that stays small.
    Thrifty,
    /// With none, for as long as the steps stay in proportion to the string.
    Plain,
    /// With a memo, up to the limit.
    Remembering,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Strategy {
    /// For as long as the work stays in proportion to the string.
    Prefiltered,
    /// Memoized, without the captures inside atomic parts, only to find where the first match starts.
    Locate,
    Memoized,
    /// Prefiltered again with all that is left, since a memo does not always pay.
    LastResort,
}

impl Strategy {
    /// The first of those that have a memo.
    pub fn remembering(program: &Program) -> Self {
        let locates = program.atomics.iter().any(|atomic| atomic.effect == Effect::Report);
        if locates { Self::Locate } else { Self::Memoized }
    }
}

/// How a slice of the machine's run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Slice {
    Finished,
    /// It can go on, unless the pass is [out of work](Search::is_out_of_work).
    Paused {
        at_checkpoint: bool,
    },
    OutOfMemory,
    EndlessRecursion,
}

/// The matcher's scratch memory, and what it has found about the current string.
#[derive(Debug, Default)]
pub(crate) struct Search {
    pub(super) options: Options,
    pub(super) pass: Pass,
    /// The operations spent on this string, and the figure at which this run of the machine must end.
    pub(super) work: u64,
    work_limit: u64,
    /// What ended the last memoized run, if a higher limit would have let it finish.
    pub(super) memo_limit: Option<Limit>,
    /// The system refused memory.
    pub(super) is_starved: bool,
    pub(super) decoder: Decoder,
    pub(super) machine: Machine,
    pub(super) memo: Memo,
    pub(super) log: StepLog,
    pub(super) prefilter: Prefilter,
    /// The work on the strings before this one, since the pattern was adopted.
    pub(super) earlier_work: u64,
    pub(super) plan: PlanState,
    /// Made by the first plan, so that other searches stay small.
    pub(super) direct: Option<Box<Direct>>,
    /// Whether the plan has run on this string, and whether it cannot.
    pub(super) has_run_plan: bool,
    pub(super) is_plan_refused: bool,
    /// What the string is decoded for, if not for the first pass.
    pub(super) after_decoding: Option<Strategy>,
    pub(super) window: Window,
    pub(super) has_window: bool,
    pub(super) verdict: Option<Verdict>,
    end_position: u32,
    last_mark: Option<MarkId>,
    pub(super) listed: u64,
    pub(super) truncated: bool,
    /// The steps that the full trace is known to have, without its end.
    pub(super) counted: u64,
    pub(super) is_count_complete: bool,
}

impl Search {
    pub(crate) fn start(&mut self, options: Options) {
        self.options = options;
        self.earlier_work += self.work + WORK_PER_START;
        (self.has_run_plan, self.is_plan_refused, self.after_decoding) = (false, false, None);
        (self.pass, self.work, self.verdict, self.end_position) = (Pass::Begin, 0, None, 0);
        (self.listed, self.truncated, self.has_window) = (0, true, false);
        (self.counted, self.is_count_complete) = (0, false);
        self.is_starved = false;
        self.decoder.reset();
        self.log.reset(0);
        self.machine.matches.clear();
        self.machine.clear_stack();
        self.memo.forget(0);
    }

    /// Readies the machine and the memo for a run from the start.
    #[inline(always)]
    pub(super) fn restart(&mut self, input: Input<'_>, fragment: Fragment) {
        let Options { max_matches, max_memory, thresholds, .. } = self.options;
        self.release_tables(true);
        self.machine.reset(input.program, self.decoder.text(input.bytes), fragment, max_matches);
        self.machine.searches_again_after_empty = self.options.searches_again_after_empty;
        self.memo.reset(max_memory / 2, if thresholds.is_low { 8 } else { FORGETS_FROM });
        self.work += u64::from(input.program.slot_count / 8);
    }

    /// Lets the run spend a `share` of the work that is left.
    pub(super) fn allow(&mut self, share: impl FnOnce(u64) -> u64) {
        let left = self.options.max_work.saturating_sub(self.work);
        self.work_limit = self.work.saturating_add(share(left));
    }

    /// Spends `work` that does not come out of the run's share.
    pub(super) fn spend_besides_run(&mut self, work: u64) {
        self.work += work;
        self.work_limit = self.work_limit.saturating_add(work).min(self.options.max_work);
    }

    pub(super) fn is_out_of_work(&self) -> bool {
        self.work >= self.work_limit
    }

    /// Calls `run` with fuel that lasts up to the next checkpoint at most.
    #[inline(always)]
    pub(super) fn run_slice(
        &mut self,
        fuel: i64,
        run: impl FnOnce(&mut Self, &mut i64) -> Stop,
    ) -> Slice {
        let checkpoint = (self.work / CHECKPOINT + 1) * CHECKPOINT;
        let granted = fuel.min(checkpoint.min(self.work_limit).saturating_sub(self.work) as i64);
        let mut left = granted;
        let stop = run(self, &mut left);
        self.work += (granted - left) as u64;
        let at_checkpoint = self.work >= checkpoint;
        match stop {
            Stop::Done => Slice::Finished,
            Stop::EndlessRecursion => Slice::EndlessRecursion,
            Stop::Paused if at_checkpoint && !self.has_memory() => Slice::OutOfMemory,
            Stop::Paused => Slice::Paused { at_checkpoint },
        }
    }

    /// Takes the verdict from a machine that has finished. Only a run that `traced` every failure
    /// knows where the last one was.
    pub(super) fn take_verdict(&mut self, traced: bool) {
        let matched = self.machine.matches.count > 0;
        self.verdict = Some(if matched { Verdict::Match } else { Verdict::NoMatch });
        self.end_position = if matched || traced { self.machine.position } else { 0 };
        self.last_mark = self.machine.verbs.last_mark;
        if self.decoder.moves_positions() {
            self.end_position = self.decoder.position(self.end_position);
            for capture in &mut self.machine.matches.captures {
                capture.span = self.decoder.span(capture.span);
            }
        }
    }

    /// The same from a plan, whose matches are in the units of results already.
    #[inline]
    pub(super) fn take_direct_verdict(&mut self) {
        let last = self.machine.matches.last();
        self.verdict = Some(if last.is_some() { Verdict::Match } else { Verdict::NoMatch });
        (self.end_position, self.last_mark) = (last.map_or(0, |whole| whole.end), None);
    }

    pub(super) fn give_up(&mut self, limit: Limit) -> Pass {
        if self.listed > 0 {
            self.counted = self.counted.max(self.options.first_step + self.listed);
        }
        self.machine.matches.clear();
        (self.verdict, self.truncated) = (Some(Verdict::Undecided(limit)), true);
        Pass::Done
    }

    pub(crate) fn verdict(&self) -> Verdict {
        self.verdict.expect("the search is over")
    }

    pub(crate) fn matches(&self) -> &Matches {
        &self.machine.matches
    }

    /// The mark of the first match, or with no match, the last one that any attempt passed.
    pub(crate) fn mark<'p>(&self, program: &'p Program) -> Option<&'p str> {
        program.hir.mark_name(match self.verdict() {
            Verdict::Match => self.matches().mark(0),
            Verdict::NoMatch => self.last_mark?,
            Verdict::Undecided(_) => return None,
        })
    }

    /// The position of the closing `end` step.
    pub(crate) fn end_position(&self) -> u32 {
        self.end_position
    }

    pub(crate) fn listed(&self) -> u64 {
        self.listed
    }

    /// Whether any step was left out.
    pub(crate) fn is_truncated(&self) -> bool {
        self.truncated
    }

    pub(crate) fn window(&self) -> Option<&Window> {
        self.has_window.then_some(&self.window)
    }

    pub(crate) fn profile<'s>(&'s self, program: &'s Program) -> Option<Profile<'s>> {
        let steps = self.counted + u64::from(self.is_count_complete);
        let furthest = self.log.furthest.filter(|_| self.verdict == Some(Verdict::NoMatch));
        self.options.profile.then(|| Profile {
            steps: steps.min(MAX_EXACT_COUNT),
            program,
            node_steps: &self.log.node_steps,
            furthest: furthest.map(|(position, node, step)| Failure {
                position: self.decoder.position(position),
                regex_span: program.span(node),
                step: step.min(MAX_EXACT_COUNT),
            }),
            exact: self.is_count_complete && steps <= MAX_EXACT_COUNT,
        })
    }

    /// The node and the position of the profile's furthest failure.
    pub(crate) fn furthest_failure(&self) -> Option<(NodeId, u32)> {
        self.log.furthest.map(|(index, node, _)| (node, self.decoder.position(index)))
    }

    /// The operations spent on this string.
    pub(crate) fn work(&self) -> u64 {
        self.work
    }
}

//! The machine at rest and while it runs.

use std::ops::Range;

use super::frame::{Calls, Frame, Slot};
use crate::engine::class_cache::ClassCache;
use crate::engine::cut::Cut;
use crate::engine::instruction::{Instruction, Pc};
use crate::engine::observer::Observer;
use crate::engine::options::Fragment;
use crate::engine::outcome::Matches;
use crate::engine::program::Program;
use crate::engine::step::{Event, Reason};
use crate::engine::text::Text;
use crate::footprint::Footprint;
use crate::hir::{MarkId, NodeId};
use crate::reserve::{Exhausted, reserve_ahead};
use crate::syntax::Span;
use crate::unicode::{Cluster, ScriptRun};

/// The most characters that one instruction looks at, so that the machine can pause in time.
pub(super) const CHUNK: u32 = 4096;

/// Why the machine stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::engine) enum Stop {
    /// It can go on. Mostly its fuel is spent, or its observer asked.
    Paused,
    /// The verdict is in its matches.
    Done,
    EndlessRecursion,
}

#[derive(Debug, Default)]
pub(in crate::engine) struct Machine {
    pub(super) pc: Pc,
    /// The position in the string; while unwinding, that of the failure.
    pub position: u32,
    /// The steps taken or skipped so far.
    pub steps: u64,
    pub(super) slots: Vec<Slot>,
    pub(super) stack: Vec<Frame>,
    pub(super) calls: Calls,
    pub(super) fragment: Fragment,
    /// The first attempt that fails is the last.
    pub(super) makes_one_attempt: bool,
    pub(super) max_matches: usize,
    /// As in [`Options`](crate::Options).
    pub searches_again_after_empty: bool,
    pub matches: Matches,
    /// Where the attempt under way began, and where the next may begin at the earliest.
    pub attempt: u32,
    pub(super) next_attempt: u32,
    /// No match starts here or later.
    pub(super) attempts_end: u32,
    /// Where the search for this match began: what `\G` matches.
    pub(super) search_start: u32,
    /// The last match was empty and ended here, so this attempt must find a longer one.
    pub(super) must_advance: bool,
    /// The string's length, or less inside a scan of a substring.
    pub(super) string_end: u32,
    /// Where the scan of a loop that is under way began.
    pub(super) scan_start: u32,
    /// A cluster or a script run that is read up to this position, and did not fit one instruction.
    pub(super) partial_cluster: Option<(Cluster, u32)>,
    pub(super) partial_script_run: Option<(ScriptRun, u32)>,
    /// The characters of a backreference that earlier turns of its instruction have compared.
    pub(super) compared: u32,
    /// What a trie has found.
    pub(super) words: Vec<(u32, u32)>,
    pub verbs: VerbState,
    pub(super) class_cache: ClassCache,
}

#[derive(Debug, Default)]
pub(in crate::engine) struct VerbState {
    /// The mark passed last, even on a way that failed.
    pub last_mark: Option<MarkId>,
    pub(super) marks_passed: u64,
    /// By mark: how many [`Frame::Mark`] the stack has.
    pub(super) open_marks: Vec<u32>,
    /// The steps up to the one that passed the verb which is about to be triggered.
    pub(super) passed_after: u64,
    pub(super) cut: Option<Cut>,
}

impl Machine {
    pub fn reset(
        &mut self,
        program: &Program,
        text: Text<'_>,
        fragment: Fragment,
        max_matches: usize,
    ) {
        if !text.is_ascii() {
            self.class_cache = ClassCache::default();
        }
        (self.fragment, self.max_matches, self.steps) = (fragment, max_matches, 0);
        self.makes_one_attempt = fragment == Fragment::Whole || program.hir.rules.sticky;
        self.matches.clear();
        self.verbs.open_marks.resize(program.hir.mark_count(), 0);
        self.begin_search(program, 0, false);
        (self.pc, self.position, self.attempt) = (Pc::ATTEMPT, 0, 0);
        (self.string_end, self.attempts_end) = (text.len(), text.len() + 1);
        (self.partial_cluster, self.partial_script_run, self.compared) = (None, None, 0);
        (self.verbs.last_mark, self.verbs.cut) = (None, None);
    }

    /// Empties the stack of a run that is over, so that it does not count against the next.
    pub fn clear_stack(&mut self) {
        self.stack.clear();
        self.calls.clear();
    }

    pub(super) fn begin_search(&mut self, program: &Program, start: u32, must_advance: bool) {
        self.stack.clear();
        self.calls.clear();
        self.slots.clear();
        self.slots.resize(program.slot_count as usize, Slot::UNSET);
        for &mark in &program.sought_marks {
            self.verbs.open_marks[mark] = 0;
        }
        (self.search_start, self.next_attempt, self.must_advance) = (start, start, must_advance);
    }

    /// After a reset: tries only the start positions in `range`, since no match starts elsewhere.
    pub fn narrow(&mut self, range: Range<u32>) {
        (self.attempt, self.next_attempt, self.attempts_end) =
            (range.start, range.start, range.end);
    }

    pub fn reserve(&mut self) -> Result<(), Exhausted> {
        reserve_ahead(&mut self.stack)?;
        reserve_ahead(&mut self.calls.records)?;
        reserve_ahead(&mut self.calls.saved)?;
        self.matches.reserve()
    }

    /// Gives up the large buffers, and keeps the results. It cannot go on afterwards.
    pub fn take_stack(&mut self) -> impl Send + use<> {
        (std::mem::take(&mut self.stack), std::mem::take(&mut self.calls))
    }

    pub fn stack_footprint(&self) -> Footprint {
        self.calls.footprint().and(&self.stack)
    }

    pub fn footprint(&self) -> Footprint {
        let tables = self.stack_footprint().plus(self.matches.footprint());
        tables.and(&self.slots).and(&self.verbs.open_marks).and(&self.words)
    }
}

/// The machine while it runs. Its methods are inlined, so that these fields stay in registers.
pub(super) struct Run<'r, O> {
    pub machine: &'r mut Machine,
    pub program: &'r Program,
    pub code: &'r [Instruction],
    /// Up to [`Machine::string_end`]. The main loop never changes it, but stops instead.
    pub text: Text<'r>,
    pub whole_text: &'r Text<'r>,
    pub observer: &'r mut O,
    pub pc: Pc,
    pub position: u32,
    pub steps: u64,
    pub fuel: i64,
}

impl<'r, O: Observer> Run<'r, O> {
    #[inline(always)]
    pub fn resume(
        machine: &'r mut Machine,
        program: &'r Program,
        whole_text: &'r Text<'r>,
        observer: &'r mut O,
        fuel: i64,
    ) -> Self {
        let Machine { pc, position, steps, string_end, .. } = *machine;
        let text = whole_text.up_to(string_end);
        let code = &program.code;
        Self { machine, program, code, text, whole_text, observer, pc, position, steps, fuel }
    }

    /// Returns the fuel that is left.
    #[inline(always)]
    pub fn suspend(self) -> i64 {
        (self.machine.pc, self.machine.position, self.machine.steps) =
            (self.pc, self.position, self.steps);
        self.fuel
    }

    #[inline(always)]
    pub fn must_pause(&self) -> bool {
        self.fuel <= 0 || self.observer.wants_pause(self.steps)
    }

    #[inline(always)]
    pub fn step(&mut self, node: NodeId, event: Event) {
        if O::TRACES {
            self.observer.step(self.steps, node, event);
            self.steps += 1;
        }
    }

    /// Writes a step and goes on with the next instruction.
    #[inline(always)]
    pub fn next(&mut self, node: NodeId, event: Event) {
        self.step(node, event);
        self.pc = self.pc.next();
    }

    /// Consumes `length` characters.
    #[inline(always)]
    pub fn advance(&mut self, node: NodeId, length: u32) {
        let span = Span::new(self.position, self.position + length);
        self.position = span.end;
        self.next(node, Event::Matched(span));
    }

    #[inline(always)]
    pub fn fail(&mut self, node: NodeId, reason: Reason) {
        self.offer_forgiveness(self.pc, self.position);
        self.fail_silently(node);
        self.step(node, Event::Failed(self.position, reason));
    }

    #[inline(always)]
    pub fn fail_silently(&mut self, node: NodeId) {
        self.observer.failure(self.steps, node, self.position);
        self.pc = Pc::UNWIND;
    }
}

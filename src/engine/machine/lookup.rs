//! Looking up the machine's state in the memo, wherever it is about to leave a choice open.
//!
//! The invariant: two states with the same position and context have the same future, up to the
//! moment that they are unwound.

use super::frame::Frame;
use super::state::{Machine, Run, VerbState};
use crate::engine::instruction::{Pc, SlotId};
use crate::engine::memo::{CountedFailure, EntryId, MAX_STEPS, Memo, Outcome};
use crate::engine::observer::Observer;
use crate::engine::program::{Program, ScopeKind};
use crate::engine::text::NOWHERE;
use crate::hir::{Features, UNBOUNDED};

/// The place in a context of the innermost scope's word. The instruction comes first.
const INNERMOST_SCOPE: usize = 1;

impl<O: Observer> Run<'_, O> {
    /// Returns true if the state's outcome is known, and the machine has moved on to it.
    #[inline(always)]
    pub(super) fn look_up(&mut self) -> bool {
        if O::FORGIVES && !self.is_inside_lookaround() {
            return self.look_up_forgiven();
        }
        let Some(memo) = self.observer.memo() else {
            return false;
        };
        let length = self.whole_text.len();
        let described = self.machine.describe::<O>(
            self.program,
            self.pc,
            self.position,
            length,
            &mut memo.context,
        );
        // If such a loop fails after some repetitions, it fails after more. So where steps do not
        // matter, one entry serves all its counts, and keeps the least that has failed.
        let shares_entry = !O::TRACES && !O::FORGIVES && self.program.narrows_with_count(self.pc);
        let count =
            if shares_entry { std::mem::take(&mut memo.context[INNERMOST_SCOPE]) >> 1 } else { 0 };
        let Some(entry) =
            described.and_then(|()| memo.entry(self.position, O::TRACES, &mut self.fuel))
        else {
            self.fuel -= memo.context.len() as i64;
            return false;
        };
        if O::TRACES {
            let known = memo.failure(entry);
            self.skip_or_count(entry, known)
        } else {
            let known = memo.outcome(entry);
            self.follow_or_try(entry, known, count)
        }
    }

    /// Keeps the memo of a long search small. Returns true if the step log must be read first.
    #[inline(always)]
    pub(super) fn forget_passed_states(&mut self, attempt: u32) -> bool {
        let logged = self.observer.step_log().map_or(0, |log| log.place());
        match self.observer.memo() {
            Some(memo) if !O::FORGIVES && memo.is_passed(attempt, logged) => {
                match logged {
                    0 => memo.forget(attempt),
                    _ => memo.forgets_at = Some(attempt),
                }
                logged > 0
            }
            _ => false,
        }
    }

    /// The failures left to forgive are part of the state. In place of a count, its entry keeps
    /// the best rank with which it was explored, or 0 if it fails on any way.
    #[inline(always)]
    fn look_up_forgiven(&mut self) -> bool {
        let (length, height) = (self.whole_text.len(), self.machine.stack.len());
        let Some(state) = self.observer.forgiveness() else {
            return false;
        };
        if !state.would_be_kept(length) {
            state.mark_promising(height);
            self.pc = Pc::UNWIND;
            return true;
        }
        let (left, rank) = (state.left() as u32, state.packed_rank(self.machine.attempt));
        let is_exact = state.is_exact();
        let found = self.observer.memo().and_then(|memo| {
            self.machine.describe::<O>(
                self.program,
                self.pc,
                self.position,
                length,
                &mut memo.context,
            )?;
            memo.context.push(left << 1 | u32::from(is_exact));
            let entry = memo.entry(self.position, false, &mut self.fuel)?;
            Some((entry, memo.outcome(entry)))
        });
        let (Some((entry, known)), Some(state)) = (found, self.observer.forgiveness()) else {
            return false;
        };
        match known {
            Outcome::Fails { from_count } if (1..=rank).contains(&from_count) => {
                state.mark_promising(height)
            }
            Outcome::Fails { .. } | Outcome::Reaches { .. } | Outcome::Unknown => {
                state.enter_state(height)
            }
        }
        self.follow_or_try(entry, known, rank)
    }

    #[inline(always)]
    fn skip_or_count(&mut self, entry: EntryId, known: Option<CountedFailure>) -> bool {
        let Some(CountedFailure { steps, position }) = known else {
            let place = self.observer.step_log().map_or(0, |log| log.place());
            self.enter_state(entry, Frame::Counting { entry, place, steps: self.steps });
            return false;
        };
        let steps = MAX_STEPS.min(self.steps + steps);
        let skips = self.observer.skips(entry, steps);
        if skips {
            self.observer.revisit(self.program.code[self.pc].node, self.position);
            (self.position, self.steps) = (position, steps);
            self.fail_again(entry);
        }
        skips
    }

    #[inline(always)]
    fn follow_or_try(&mut self, entry: EntryId, known: Outcome, count: u32) -> bool {
        match known {
            Outcome::Fails { from_count } if count >= from_count => self.fail_again(entry),
            Outcome::Reaches { position } => {
                let atomic = self
                    .program
                    .atomic_around(self.pc)
                    .expect("only an atomic part's end is reached");
                (self.pc, self.position) = (atomic.end, position);
            }
            Outcome::Fails { .. } | Outcome::Unknown => {
                self.enter_state(entry, Frame::Trying { entry, count });
                return false;
            }
        }
        true
    }

    #[inline(always)]
    fn enter_state(&mut self, entry: EntryId, frame: Frame) {
        self.machine.stack.push(frame);
        if let (Some(_), Some(memo)) = (self.program.discard, self.observer.memo()) {
            self.machine.verbs.note_entry(memo, entry);
        }
    }

    /// Goes on as the state of `entry` did when it failed.
    #[inline(always)]
    fn fail_again(&mut self, entry: EntryId) {
        self.pc = Pc::UNWIND;
        if let (Some(discard), Some(memo)) = (self.program.discard, self.observer.memo())
            && self.machine.verbs.repeat_effects(memo, entry)
        {
            self.pc = discard;
        }
    }

    /// The state of `entry`, entered after `steps` steps, has failed.
    #[inline(always)]
    pub(super) fn remember_counted(&mut self, entry: EntryId, place: u32, steps: u64) {
        if let Some(memo) = self.observer.memo() {
            let steps = self.steps.saturating_sub(steps);
            memo.set_failure(entry, CountedFailure { steps, position: self.position });
        }
        if let Some(log) = self.observer.step_log() {
            log.note_remembered(entry, place);
        }
        self.remember_verbs(entry);
    }

    #[inline(always)]
    pub(super) fn remember_failure(&mut self, entry: EntryId, mut from_count: u32) {
        let place = self.machine.stack.len();
        if self.observer.forgiveness().is_some_and(|state| !state.is_promising(place)) {
            from_count = 0;
        }
        if let Some(memo) = self.observer.memo() {
            memo.set_outcome(entry, Outcome::Fails { from_count });
        }
        self.remember_verbs(entry);
    }

    #[inline(always)]
    fn remember_verbs(&mut self, entry: EntryId) {
        if let (Some(_), Some(memo)) = (self.program.discard, self.observer.memo()) {
            self.machine.verbs.note_effects(memo, entry);
        }
    }

    #[inline(always)]
    pub(super) fn call_context(&mut self) -> Option<u32> {
        let memo = self.observer.memo()?;
        let length = self.whole_text.len();
        self.machine.describe::<O>(
            self.program,
            self.pc,
            self.position,
            length,
            &mut memo.context,
        )?;
        memo.call_context(&mut self.fuel)
    }
}

impl VerbState {
    #[cold]
    fn note_entry(&self, memo: &mut Memo, entry: EntryId) {
        memo.verb_effects(entry).marks_before = self.marks_passed;
    }

    #[cold]
    fn note_effects(&self, memo: &mut Memo, entry: EntryId) {
        let effects = memo.verb_effects(entry);
        effects.last_mark = self.last_mark.filter(|_| self.marks_passed != effects.marks_before);
        effects.cut = self.cut;
    }

    /// Returns whether a cut is now under way.
    #[cold]
    fn repeat_effects(&mut self, memo: &mut Memo, entry: EntryId) -> bool {
        let effects = memo.verb_effects(entry);
        if effects.last_mark.is_some() {
            (self.last_mark, self.marks_passed) = (effects.last_mark, self.marks_passed + 1);
        }
        self.cut = effects.cut;
        self.cut.is_some()
    }
}

impl Machine {
    /// Writes down all besides the position that steers the match from `pc` on, and as little
    /// else as it can. Fails inside a call that has no context of its own.
    ///
    /// Inside a non-atomic lookaround, the outer scopes see the position that it will go back to.
    fn describe<O: Observer>(
        &self,
        program: &Program,
        pc: Pc,
        mut position: u32,
        length: u32,
        context: &mut Vec<u32>,
    ) -> Option<()> {
        context.clear();
        context.push(pc.0);
        for scope in program.scopes_at(pc) {
            match scope {
                ScopeKind::Loop(id) => {
                    let repetition = &program.loops[id];
                    let slot = self.slots[repetition.slot];
                    let count = repetition.count::<O>(slot, position);
                    let room = || if repetition.backward { position } else { length - position };
                    let may_repeat_empty = repetition.nullable
                        && repetition.empty_ends_from == UNBOUNDED
                        && !repetition.rejects_empty;
                    let max_is_out_of_reach = repetition.max == UNBOUNDED
                        || !O::FORGIVES
                            && !may_repeat_empty
                            && repetition.max.saturating_sub(count) > room();
                    let count = if max_is_out_of_reach { count.min(repetition.min) } else { count };
                    let may_end_empty = repetition.would_be_empty(slot, position);
                    context.push(count << 1 | u32::from(may_end_empty));
                }
                ScopeKind::Saved(slot) => context.push(self.slots[slot].saved),
                ScopeKind::NonAtomic(slot) => {
                    position = self.slots[slot].start;
                    context.extend([position, self.slots[slot].saved]);
                }
                ScopeKind::Atomic(id) if O::FORGIVES && !program.atomics[id].is_lookaround => {}
                // Reaching the end of an atomic part drops the state, so nothing outside matters.
                ScopeKind::Atomic(_) => break,
            }
        }
        for read in program.reads.iter().take_while(|read| pc <= read.until) {
            let slot = self.slots[read.slot];
            // An open group will overwrite its last capture before anything outside reads it.
            let last_matters = slot.is_set() && (read.inside || slot.saved == NOWHERE);
            match (read.by_value, last_matters) {
                (true, true) => context.extend([slot.start, slot.value, slot.saved]),
                (true, false) => context.extend([NOWHERE, slot.saved]),
                (false, _) => context.push(last_matters.into()),
            }
        }
        if program.has_rare_context {
            self.describe_rare(program, position, context)?;
        }
        let reach = program.search_start_reach.or(self.must_advance.then_some(0));
        if reach.is_some_and(|reach| position <= self.search_start.saturating_add(reach)) {
            context.extend([self.search_start, self.must_advance.into()]);
        }
        Some(())
    }

    #[inline(never)]
    fn describe_rare(
        &self,
        program: &Program,
        position: u32,
        context: &mut Vec<u32>,
    ) -> Option<()> {
        if program.called_groups > 0 {
            context.push(match self.calls.current() {
                Some(call) => call.context? << 1 | u32::from(call.position == position),
                None => u32::MAX,
            });
        }
        if program.hir.has(Features::NON_ATOMIC_LOOKAROUND) {
            context.push(self.string_end);
        }
        if program.hir.rules.not_empty {
            context.push((self.slots[SlotId::MATCH].start == position).into());
        }
        if !program.sought_marks.is_empty() {
            context.push(self.must_advance.into());
        }
        context.extend(
            program.sought_marks.iter().map(|&mark| u32::from(self.verbs.open_marks[mark] > 0)),
        );
        Some(())
    }
}

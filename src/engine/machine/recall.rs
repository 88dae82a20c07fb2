//! Looking up the machine's state in the memo, wherever it is about to leave a choice open.

use super::stack::Frame;
use super::{Machine, Run};
use crate::engine::NONE;
use crate::engine::memo::{MAX_STEPS, Outcome, Stretch};
use crate::engine::observer::Observer;
use crate::engine::program::{Program, ScopeKind, UNBOUNDED, UNWIND};

impl<O: Observer> Run<'_, O> {
    /// Returns true if the state's outcome is known, and the machine has moved on to it.
    #[inline(always)]
    pub(super) fn recall(&mut self) -> bool {
        let Some(memo) = self.observer.memo() else {
            return false;
        };
        let remaining = self.text.len() - self.position;
        let described = self.machine.describe(
            self.program,
            self.pc,
            self.position,
            remaining,
            &mut memo.context,
        );
        // A bounded loop with more repetitions behind it has only fewer ways to go on. So where steps
        // do not matter, one entry serves all its counts. Its own scope is first in the context.
        let is_ranked = !O::TRACES && self.program.is_head_of_bounded_loop(self.pc);
        let count = if is_ranked { std::mem::take(&mut memo.context[1]) >> 1 } else { 0 };
        let Some(entry) =
            described.and_then(|()| memo.entry(self.position, O::TRACES, &mut self.fuel))
        else {
            self.fuel -= memo.context.len() as i64;
            return false;
        };
        if O::TRACES {
            let known = memo.stretch(entry);
            self.skip_or_count(entry, known)
        } else {
            let known = memo.outcome(entry);
            self.follow_or_try(entry, known, count)
        }
    }

    #[inline(always)]
    fn skip_or_count(&mut self, entry: u32, known: Option<Stretch>) -> bool {
        let Some(Stretch { steps, position }) = known else {
            let place = self.observer.census().map_or(0, |census| census.place());
            self.machine.stack.push(Frame::Counting { entry, place, steps: self.steps });
            return false;
        };
        let steps = MAX_STEPS.min(self.steps + steps);
        let skips = self.observer.skips(entry, steps);
        if skips {
            (self.pc, self.position, self.steps) = (UNWIND, position, steps);
        }
        skips
    }

    #[inline(always)]
    fn follow_or_try(&mut self, entry: u32, known: Outcome, count: u32) -> bool {
        match known {
            Outcome::Fails { from_count } if count >= from_count => self.pc = UNWIND,
            Outcome::Reaches { position } => {
                let fence = self.program.fence_around(self.pc).expect("only a fence is reached");
                (self.pc, self.position) = (fence.cut, position);
            }
            _ => {
                self.machine.stack.push(Frame::Trying { entry, count });
                return false;
            }
        }
        true
    }

    /// The state of `entry`, entered after `steps` steps, has failed.
    #[inline(always)]
    pub(super) fn remember_stretch(&mut self, entry: u32, place: u32, steps: u64) {
        if let Some(memo) = self.observer.memo() {
            memo.set_stretch(
                entry,
                Stretch { steps: self.steps.saturating_sub(steps), position: self.position },
            );
        }
        if let Some(census) = self.observer.census() {
            census.note_remembered(entry, place);
        }
    }

    #[inline(always)]
    pub(super) fn remember_failure(&mut self, entry: u32, from_count: u32) {
        if let Some(memo) = self.observer.memo() {
            memo.set_outcome(entry, Outcome::Fails { from_count });
        }
    }

    #[inline(always)]
    pub(super) fn call_context(&mut self) -> Option<u32> {
        let memo = self.observer.memo()?;
        let remaining = self.text.len() - self.position;
        self.machine.describe(
            self.program,
            self.pc,
            self.position,
            remaining,
            &mut memo.context,
        )?;
        memo.call_context(&mut self.fuel)
    }
}

impl Machine {
    /// Writes down all besides the position that steers the match from `pc` on, and as little
    /// else as it can, so that equal futures get equal contexts. Fails inside a call that has none.
    fn describe(
        &self,
        program: &Program,
        pc: u32,
        position: u32,
        remaining: u32,
        context: &mut Vec<u32>,
    ) -> Option<()> {
        context.clear();
        context.push(pc);
        for scope in program.scopes_at(pc) {
            match scope {
                ScopeKind::Loop(index) => {
                    let repetition = &program.loops[index as usize];
                    let slot = self.slots[repetition.slot as usize];
                    let count = repetition.count(slot, position);
                    let is_unbounded = repetition.max == UNBOUNDED;
                    let max_is_out_of_reach = is_unbounded
                        || !repetition.nullable && repetition.max.saturating_sub(count) > remaining;
                    let count = if max_is_out_of_reach { count.min(repetition.min) } else { count };
                    let may_end_empty =
                        is_unbounded && repetition.nullable && slot.mark == position;
                    context.push(count << 1 | u32::from(may_end_empty));
                }
                ScopeKind::Behind(slot) => context.push(self.slots[slot as usize].mark),
                // A state inside a fence is remembered only by whether it reaches the fence's end.
                ScopeKind::Fence(_) => break,
            }
        }
        for read in program.reads.iter().take_while(|read| pc <= read.until) {
            let slot = self.slots[read.slot as usize];
            // An open group will overwrite its last capture before anything outside reads it.
            let last_matters = slot.is_set() && (read.inside || slot.mark == NONE);
            match (read.by_value, last_matters) {
                (true, true) => context.extend([slot.start, slot.value, slot.mark]),
                (true, false) => context.extend([NONE, slot.mark]),
                (false, _) => context.push(last_matters.into()),
            }
        }
        if program.called_groups > 0 {
            match self.calls.current() {
                Some(call) => {
                    context.push(call.context? << 1 | u32::from(call.position == position))
                }
                None => context.push(NONE),
            }
        }
        let reach = program.search_start_reach.or(self.must_advance.then_some(0));
        if reach.is_some_and(|reach| position <= self.search_start.saturating_add(reach)) {
            context.extend([self.search_start, self.must_advance.into()]);
        }
        Some(())
    }
}

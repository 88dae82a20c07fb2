//! Looking up the machine's state in the memo, wherever it is about to leave a choice open.

use super::stack::Frame;
use super::{Machine, Run};
use crate::engine::NONE;
use crate::engine::memo::{Known, MAX_STEPS};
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
        let Some(entry) = described.and_then(|()| memo.entry(self.position, &mut self.fuel)) else {
            self.fuel -= memo.context.len() as i64;
            return false;
        };
        match memo.get(entry) {
            Known::Fails { steps, position } => {
                let steps = MAX_STEPS.min(self.steps + steps);
                if self.observer.skips(entry, steps) {
                    (self.pc, self.position, self.steps) = (UNWIND, position, steps);
                    return true;
                }
            }
            Known::Reaches { position } => {
                let fence = self
                    .program
                    .scopes_at(self.pc)
                    .find_map(|scope| match scope {
                        ScopeKind::Fence(index) => Some(&self.program.fences[index as usize]),
                        _ => None,
                    });
                (self.pc, self.position) = (fence.expect("only a fence is reached").cut, position);
                return true;
            }
            Known::Nothing => {
                let place = self.observer.census().map_or(0, |census| census.place());
                self.machine.stack.push(Frame::Trying {
                    entry,
                    place,
                    steps: self.steps,
                });
            }
        }
        false
    }

    /// The state of `entry`, entered after `steps` steps, has failed.
    #[inline(always)]
    pub(super) fn remember_failure(&mut self, entry: u32, place: u32, steps: u64) {
        if let Some(memo) = self.observer.memo() {
            memo.set(
                entry,
                Known::Fails {
                    steps: self.steps.saturating_sub(steps),
                    position: self.position,
                },
            );
        }
        if let Some(census) = self.observer.census() {
            census.note_remembered(entry, place);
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
                    let count = if max_is_out_of_reach {
                        count.min(repetition.min)
                    } else {
                        count
                    };
                    let may_end_empty =
                        is_unbounded && repetition.nullable && slot.mark == position;
                    context.push(count << 1 | u32::from(may_end_empty));
                }
                ScopeKind::Behind(slot) => context.push(self.slots[slot as usize].mark),
                // A state inside a fence is remembered only by whether it reaches the fence's end.
                ScopeKind::Fence(_) => break,
            }
        }
        for read in program.reads.iter().filter(|read| pc <= read.until) {
            let slot = self.slots[read.slot as usize];
            // An open group will overwrite its last capture before anything outside reads it.
            let last_matters = slot.is_set() && (read.inside || slot.mark == NONE);
            match (read.by_value, last_matters) {
                (true, true) => context.extend([slot.start, slot.value, slot.mark]),
                (true, false) => context.extend([NONE, slot.mark]),
                (false, _) => context.push(last_matters.into()),
            }
        }
        if program.has_calls {
            match self.calls.current() {
                Some(call) => {
                    context.push(call.context? << 1 | u32::from(call.position == position))
                }
                None => context.push(NONE),
            }
        }
        let reach = program
            .search_start_reach
            .or(self.must_advance.then_some(0));
        if reach.is_some_and(|reach| position <= self.search_start.saturating_add(reach)) {
            context.extend([self.search_start, self.must_advance.into()]);
        }
        Some(())
    }
}

//! The one stack: open choices and undo records, and how a failure unwinds them.

use super::frame::{Frame, Slot};
use super::state::{Run, Stop};
use crate::engine::instruction::{LoopId, Pc, SlotId};
use crate::engine::observer::Observer;
use crate::engine::step::{Event, Reason};
use crate::hir::{FirstSets, NodeId};
use crate::unicode::DigestSet;

impl<O: Observer> Run<'_, O> {
    #[inline(always)]
    pub(super) fn slot(&self, slot: SlotId) -> Slot {
        self.machine.slots[slot]
    }

    #[inline(always)]
    pub(super) fn write_slot(&mut self, slot: SlotId, new: Slot) {
        let old = std::mem::replace(&mut self.machine.slots[slot], new);
        self.machine.stack.push(Frame::Undo { slot, old });
    }

    /// Writes the slot of a construct that begins, and will write a step if it is unwound.
    #[inline(always)]
    pub(super) fn enter(&mut self, node: NodeId, slot: SlotId, new: Slot) {
        let old = std::mem::replace(&mut self.machine.slots[slot], new);
        self.machine.stack.push(if O::TRACES {
            Frame::Entered { node, slot, old }
        } else {
            Frame::Undo { slot, old }
        });
    }

    /// False only where there is a prefilter, and the next character is not in its `set`.
    #[inline(always)]
    pub(super) fn may_match(&self, set: impl FnOnce(&FirstSets) -> &DigestSet) -> bool {
        match self.observer.prefilter() {
            Some(prefilter) => set(&prefilter.first).contains(self.text.digest(self.position)),
            None => true,
        }
    }

    #[inline(always)]
    pub(super) fn leave_choice(&mut self, node: NodeId, pc: Pc) {
        self.machine.stack.push(Frame::Choice {
            node,
            pc,
            position: self.position,
            steps: self.steps,
        });
    }

    /// Leaves a [`Frame::Choices`]. It joins one that it continues, so that pauses add no frames.
    #[inline(always)]
    pub(super) fn leave_choices(&mut self, id: LoopId, first: u32, last: u32, steps: u64) {
        if let Some(Frame::Choices { id: known, first: from, last: to, steps: before }) =
            self.machine.stack.last_mut()
            && (*known, *to + 1) == (id, first)
            && *before + u64::from(first - *from) == steps
        {
            *to = last;
        } else {
            self.machine.stack.push(Frame::Choices { id, first, last, steps });
        }
    }

    /// Puts back all but the last of the choices that were popped, and returns the steps of that.
    #[inline(always)]
    pub(super) fn take_last_choice(
        &mut self,
        id: LoopId,
        first: u32,
        last: u32,
        steps: u64,
    ) -> u64 {
        if last > first {
            self.machine.stack.push(Frame::Choices { id, first, last: last - 1, steps });
        }
        steps + u64::from(last - first)
    }

    #[inline(always)]
    pub(super) fn backtrack(&mut self, node: NodeId, pc: Pc, position: u32, steps: u64) {
        (self.pc, self.position) = (pc, position);
        self.step(node, Event::Backtracked(position, steps.wrapping_sub(1)));
    }

    /// Pops frames until one leads elsewhere. Each costs as much fuel as an instruction.
    #[inline(always)]
    pub(super) fn unwind(&mut self) -> Option<Stop> {
        loop {
            let stop = self.pop_frame();
            if stop.is_some() || self.pc != Pc::UNWIND || self.must_pause() {
                return stop;
            }
            self.fuel -= 1;
        }
    }

    /// Most frames are undo records. Read in place, they take no jump by their kind.
    #[inline(always)]
    fn pop_frame(&mut self) -> Option<Stop> {
        if let Some(&Frame::Undo { slot, old }) = self.machine.stack.last() {
            self.machine.slots[slot] = old;
        } else if let Some(&Frame::Entered { node, slot, old }) = self.machine.stack.last()
            && O::TRACES
        {
            self.machine.slots[slot] = old;
            self.step(node, Event::GaveUp(self.position, Reason::OptionsExhausted));
        } else {
            return self.pop_other_frame();
        }
        self.machine.stack.pop();
        None
    }

    #[inline(always)]
    fn pop_other_frame(&mut self) -> Option<Stop> {
        let Some(frame) = self.machine.stack.pop() else {
            let stop = self.attempt_failed();
            // A prefiltered search is mostly short attempts, so it is spared a turn of the main loop.
            if stop.is_none() && self.observer.prefilter().is_some() && !self.must_pause() {
                self.fuel -= 1;
                return self.attempt();
            }
            return stop;
        };
        match frame {
            Frame::Choice { node, pc, position, steps } => {
                self.backtrack(node, pc, position, steps)
            }
            // Only a greedy run leaves it, so a run without steps needs no code for it.
            Frame::Choices { .. } if !O::TRACES => {}
            Frame::Choices { id, first, last, steps } => {
                let repetition = &self.program.loops[id];
                let steps = self.take_last_choice(id, first, last, steps);
                self.backtrack(repetition.node, repetition.end(), last, steps);
                if !self.must_pause() {
                    self.fuel -= 1;
                    self.finish_run(repetition, self.slot(repetition.slot).start);
                }
            }
            Frame::Undo { .. } | Frame::Entered { .. } => unreachable!("they are read in place"),
            Frame::Atomic { pc, position, steps } => self.atomic_failed(pc, position, steps),
            Frame::Counting { entry, place, steps } => self.remember_counted(entry, place, steps),
            Frame::Trying { entry, count } => self.remember_failure(entry, count),
            Frame::Called => self.machine.calls.undo_call(),
            Frame::Returned { call } => self.machine.calls.current = call,
            Frame::Scan { id, position, bound } => self.resume_scan(id, position, bound),
            Frame::Verb { trigger, position, steps } => {
                (self.pc, self.position, self.machine.verbs.passed_after) =
                    (trigger, position, steps);
            }
            Frame::Mark { mark, .. } => self.machine.verbs.open_marks[mark] -= 1,
            Frame::Barrier { .. } => {}
            Frame::Forgivable { pc, position, tried } => self.forgive(pc, position, tried),
            Frame::StringEnd { old } => {
                self.machine.string_end = old;
                return Some(Stop::Paused);
            }
        }
        None
    }

    /// Drops the choices from `base` up, and keeps the undo records.
    #[inline(always)]
    pub(super) fn drop_choices(&mut self, base: usize) {
        if self.has_forgiven_above(base) {
            return;
        }
        self.fuel -= (self.machine.stack.len() - base) as i64 / 2;
        keep_undo_records(&mut self.machine.stack, base, &mut self.machine.verbs.open_marks);
    }
}

/// Every scan of a substring that began above `base` has ended, so its frames cancel out.
fn keep_undo_records(stack: &mut Vec<Frame>, base: usize, open_marks: &mut [u32]) {
    let mut kept = base;
    for place in base..stack.len() {
        match stack[place] {
            Frame::Undo { .. } | Frame::Entered { .. } | Frame::Called | Frame::Returned { .. } => {
                stack[kept] = stack[place];
                kept += 1;
            }
            Frame::Mark { mark, .. } => open_marks[mark] -= 1,
            Frame::Choice { .. }
            | Frame::Choices { .. }
            | Frame::Atomic { .. }
            | Frame::Counting { .. }
            | Frame::Trying { .. }
            | Frame::Scan { .. }
            | Frame::Verb { .. }
            | Frame::Barrier { .. }
            | Frame::Forgivable { .. }
            | Frame::StringEnd { .. } => {}
        }
    }
    stack.truncate(kept);
}

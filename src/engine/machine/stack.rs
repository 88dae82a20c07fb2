//! The one stack: open choices and undo records, and how a failure unwinds them.

use super::{Run, Stop};
use crate::engine::observer::Observer;
use crate::engine::program::UNWIND;
use crate::engine::{Event, NONE, Reason};

/// The changing state of one construct.
///
/// | construct | `start` | `value` | `mark` |
/// | --- | --- | --- | --- |
/// | group | of its capture | the capture's end | where it began, while it is open |
/// | loop | where it began | repetitions begun | where the last one began |
/// | alternation, lookbehind | of the branch | the distance stepped back | where it stepped back from |
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Slot {
    pub start: u32,
    pub value: u32,
    pub mark: u32,
}

impl Slot {
    pub const UNSET: Self = Self::starting(NONE);

    pub const fn starting(start: u32) -> Self {
        Self { start, value: 0, mark: NONE }
    }

    pub fn is_set(self) -> bool {
        self.start != NONE
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Frame {
    /// A choice left open when `steps` steps were written.
    Choice {
        node: u32,
        pc: u32,
        position: u32,
        steps: u64,
    },
    Undo {
        slot: u32,
        old: Slot,
    },
    /// The same, where a quantifier or alternation began: unwinding past it writes a step.
    Entered {
        node: u32,
        slot: u32,
        old: Slot,
    },
    /// The instruction at `pc` began a fence.
    Fence {
        pc: u32,
        position: u32,
        steps: u64,
    },
    /// The state of a memo's entry was entered, when the census stood at `place`.
    Counting {
        entry: u32,
        place: u32,
        steps: u64,
    },
    /// The same where steps do not matter, with the count of repetitions that the entry leaves out.
    Trying {
        entry: u32,
        count: u32,
    },
    /// A call began; it is the newest in the list of calls.
    Called,
    Returned {
        call: u32,
    },
    /// All the open choices of a scan, which stands at `position` and can move as far as `bound`.
    Scan {
        index: u32,
        position: u32,
        bound: u32,
    },
}

impl<O: Observer> Run<'_, O> {
    #[inline(always)]
    pub(super) fn slot(&self, slot: u32) -> Slot {
        self.machine.slots[slot as usize]
    }

    #[inline(always)]
    pub(super) fn write_slot(&mut self, slot: u32, new: Slot) {
        let old = std::mem::replace(&mut self.machine.slots[slot as usize], new);
        self.machine.stack.push(Frame::Undo { slot, old });
    }

    /// Writes the slot of a quantifier or alternation that begins.
    #[inline(always)]
    pub(super) fn enter(&mut self, node: u32, slot: u32, new: Slot) {
        let old = std::mem::replace(&mut self.machine.slots[slot as usize], new);
        self.machine.stack.push(if O::TRACES {
            Frame::Entered { node, slot, old }
        } else {
            Frame::Undo { slot, old }
        });
    }

    #[inline(always)]
    pub(super) fn leave_choice(&mut self, node: u32, pc: u32) {
        if self.may_match_at(pc) {
            self.machine.stack.push(Frame::Choice {
                node,
                pc,
                position: self.position,
                steps: self.steps,
            });
        }
    }

    #[inline(always)]
    pub(super) fn backtrack(&mut self, node: u32, pc: u32, position: u32, steps: u64) {
        (self.pc, self.position) = (pc, position);
        self.step(node, Event::Backtracked(position, steps.wrapping_sub(1)));
    }

    /// Pops one frame.
    #[inline(always)]
    pub(super) fn unwind(&mut self) -> Option<Stop> {
        debug_assert_eq!(self.pc, UNWIND);
        let Some(frame) = self.machine.stack.pop() else {
            return self.attempt_failed();
        };
        match frame {
            Frame::Choice { node, pc, position, steps } => {
                self.backtrack(node, pc, position, steps)
            }
            Frame::Undo { slot, old } => self.machine.slots[slot as usize] = old,
            Frame::Entered { node, slot, old } => {
                self.machine.slots[slot as usize] = old;
                self.step(node, Event::GaveUp(self.position, Reason::OptionsExhausted));
            }
            Frame::Fence { pc, position, steps } => self.fence_failed(pc, position, steps),
            Frame::Counting { entry, place, steps } => self.remember_stretch(entry, place, steps),
            Frame::Trying { entry, count } => self.remember_failure(entry, count),
            Frame::Called => self.machine.calls.undo_call(),
            Frame::Returned { call } => self.machine.calls.current = call,
            Frame::Scan { index, position, bound } => self.resume_scan(index, position, bound),
        }
        None
    }
}

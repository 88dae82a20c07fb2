//! The main loop, and what each instruction does.

use super::{Frame, Running, UNSET};
use crate::engine::direct::plan::{Op, SetId};
use crate::engine::direct::utf8::{byte_at, word_at};
use crate::engine::direct::vector::Vector;
use crate::engine::instruction::{Pc, SlotId};
use crate::engine::text::NOWHERE;

impl<V: Vector> Running<'_, V> {
    /// Returns whether the search is over.
    #[inline(always)]
    pub(super) fn main_loop(&mut self) -> bool {
        let code = self.plan.code.as_slice();
        loop {
            while self.pc >= Pc::START {
                if self.fuel <= 0 {
                    return false;
                }
                self.fuel -= 1;
                if self.execute(&code[self.pc]) {
                    return true;
                }
            }
            if self.fuel <= 0 {
                return false;
            }
            self.fuel -= 1;
            if self.pc == Pc::UNWIND {
                if let Some(frame) = self.machine.stack.pop() {
                    self.resume(frame);
                    continue;
                }
                if self.machine.makes_one_attempt {
                    return true;
                }
            }
            if !self.attempt() {
                return true;
            }
        }
    }

    /// Returns whether the search is over.
    #[inline(always)]
    fn execute(&mut self, op: &Op) -> bool {
        let (plan, position) = (self.plan, self.position);
        match *op {
            Op::Accept => return self.accept(),
            Op::Jump(target) => self.pc = target,
            Op::Byte(byte) => self.advance_if(self.byte() == byte, 1),
            Op::Bytes { length, value, mask } => {
                self.advance_if(word_at(self.text, position) & mask == value, length.into())
            }
            Op::Char(test) => {
                let length = self.length_at(&plan.tests[test], position);
                self.advance_if(length > 0, length);
            }
            Op::CharBefore(test) => {
                let length = self.length_before(&plan.tests[test]);
                self.position -= length;
                self.advance_if(length > 0, 0);
            }
            Op::Peek { behind, negated, test } => {
                let test = &plan.tests[test];
                let length =
                    if behind { self.length_before(test) } else { self.length_at(test, position) };
                self.advance_if((length > 0) != negated, 0);
            }
            Op::Boundary { sides, needs_text, test } => {
                let (before, after) = self.word_sides(&plan.tests[test]);
                let holds = sides >> (2 * u8::from(before) + u8::from(after)) & 1 == 1;
                self.advance_if(holds && !(needs_text && self.text.is_empty()), 0);
            }
            Op::Assert(assertion) => self.advance_if(self.holds(assertion), 0),
            Op::LineBreak(newline) => self.line_break(newline),
            Op::Run(ref run) => self.run(run),
            Op::LazyRun(ref lazy) => self.lazy_run(lazy, lazy.max),
            Op::Fork { targets, sets } => self.fork(targets, sets),
            Op::Switch(switch) => {
                let [first, second] = &plan.switches[switch as usize].masks;
                let next = byte_at(self.text, position + 1);
                self.take_target(
                    switch,
                    first[usize::from(self.byte())] & second[usize::from(next)],
                );
            }
            Op::Words(index) => self.words(&plan.tries[index as usize]),
            Op::Start(slot) => {
                self.machine.slots[slot][0] = position as u32;
                self.next();
            }
            Op::Open { slot, rank } => {
                self.machine.opened[rank as usize / 64] |= 1 << (rank % 64);
                self.machine.has_opened = true;
                self.write_slot(slot, [position as u32, NOWHERE]);
                self.next();
            }
            // Backtracking into the group comes by here again, and past its start undoes both ends.
            Op::Close(slot) => {
                self.machine.slots[slot][1] = position as u32;
                self.next();
            }
            Op::ClearCaptures { first, end } => {
                self.fuel -= i64::from((end.0 - first.0) / 2);
                for slot in (first.0..end.0).map(SlotId) {
                    if self.machine.slots[slot] != UNSET {
                        self.write_slot(slot, UNSET);
                    }
                }
                self.next();
            }
            Op::Backreference(groups, casing) => self.backreference(groups, casing),
            Op::BeginCount(index) => {
                let counted = &plan.counted[index as usize];
                self.write_slot(counted.slot, [0, NOWHERE]);
                self.pc = counted.head;
            }
            Op::Again(index) => self.repeat(&plan.counted[index as usize]),
            Op::RejectEmpty(index) => {
                let counted = &plan.counted[index as usize];
                let [count, began] = self.machine.slots[counted.slot];
                self.advance_if(began as usize != position || count <= counted.min, 0);
            }
            Op::Head(index) => self.head(&plan.counted[index as usize]),
            Op::BeginAtomic(slot) => self.begin_atomic(slot),
            Op::EndAtomic { captures, is_lookaround, slot } => {
                self.end_atomic(slot, captures, is_lookaround)
            }
            Op::BeginNegative { slot, after } => {
                self.begin_atomic(slot);
                self.leave_choice(after, position);
            }
            Op::EndNegative(slot) => self.end_negative(slot),
            Op::StepBack { min, max } => self.step_back(min, max),
            Op::Arrive(slot) => {
                self.advance_if(self.machine.slots[slot][1] as usize == position, 0)
            }
        }
        false
    }

    /// Acts on a frame that a failure has popped. The machine goes on unwinding unless this sets `pc`.
    #[inline(always)]
    fn resume(&mut self, frame: Frame) {
        match frame {
            Frame::Choice { pc, position } => (self.pc, self.position) = (pc, position as usize),
            Frame::Undo { slot, old } => self.machine.slots[slot] = old,
            Frame::Unfinished { pc } => self.resume_run(pc),
            Frame::Shorter { pc, position, least } => {
                self.shorten_run(pc, position as usize, least as usize)
            }
            Frame::Longer { pc, position, more } => self.lengthen_run(pc, position as usize, more),
            Frame::Targets { switch, position, targets } => {
                self.position = position as usize;
                self.take_target(switch, targets);
            }
        }
    }

    #[inline(always)]
    pub(super) fn byte(&self) -> u8 {
        byte_at(self.text, self.position)
    }

    #[inline(always)]
    pub(super) fn may_follow(&self, set: SetId) -> bool {
        self.plan.sets[set].contains(self.byte())
    }

    #[inline(always)]
    pub(super) fn next(&mut self) {
        self.pc = self.pc.next();
    }

    /// Consumes `length` bytes if the instruction `passes`, and else fails.
    #[inline(always)]
    pub(super) fn advance_if(&mut self, passes: bool, length: usize) {
        if passes {
            self.position += length;
            self.next();
        } else {
            // Keeps this a branch: as a conditional move, it would hold up the next dispatch.
            std::hint::cold_path();
            self.pc = Pc::UNWIND;
        }
    }
}

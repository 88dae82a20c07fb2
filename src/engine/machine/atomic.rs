//! Atomic groups, possessive quantifiers and lookarounds.

use super::frame::{Frame, Slot};
use super::state::Run;
use crate::engine::instruction::{AtomicId, Instruction, Op, Pc, SlotId};
use crate::engine::memo::Outcome;
use crate::engine::observer::Observer;
use crate::engine::program::{Atomic, Program};
use crate::engine::step::{Event, Reason};
use crate::hir::NodeId;

/// The atomic part that the instruction at `pc` begins, and its node.
#[inline(always)]
pub(super) fn atomic_begun_at(program: &Program, pc: Pc) -> (&Atomic, NodeId) {
    let Instruction { op: Op::BeginAtomic(id), node } = program.code[pc] else {
        unreachable!("only an atomic part leaves this frame");
    };
    (&program.atomics[id], node)
}

impl<O: Observer> Run<'_, O> {
    #[inline(always)]
    pub(super) fn begin_atomic(&mut self, node: NodeId, id: AtomicId) {
        if self.program.atomics[id].is_lookaround {
            self.note_lookaround();
            self.step(node, Event::Began(self.position));
        }
        self.machine.stack.push(Frame::Atomic {
            pc: self.pc,
            position: self.position,
            steps: self.steps,
        });
        self.pc = self.pc.next();
    }

    /// The body of the atomic part that began at `pc` has failed.
    #[inline(always)]
    pub(super) fn atomic_failed(&mut self, pc: Pc, position: u32, steps: u64) {
        let (atomic, node) = atomic_begun_at(self.program, pc);
        if let Some(target) = atomic.on_failure {
            self.backtrack(node, target, position, steps);
        } else if atomic.is_lookaround {
            self.offer_forgiveness(atomic.end.next(), position);
            self.step(node, Event::GaveUp(self.position, Reason::OptionsExhausted));
        }
    }

    /// The body has matched: its choices go, and its undo records stay.
    #[inline(always)]
    pub(super) fn end_atomic(&mut self, id: AtomicId) {
        let atomic = &self.program.atomics[id];
        let (base, began) = find_frame(&self.machine.stack, atomic);
        // With no steps to write and no captures to restore, nothing of the body is needed again.
        if O::TRACES
            || O::FORGIVES && !atomic.is_lookaround
            || atomic.effect > self.observer.ignores()
        {
            self.drop_choices(base);
        } else {
            let stack = &mut self.machine.stack;
            self.fuel -= (stack.len() - base) as i64 / 2;
            if let Some(memo) = self.observer.memo() {
                for frame in &stack[base..] {
                    if let Frame::Trying { entry, .. } = *frame {
                        memo.set_outcome(entry, Outcome::Reaches { position: self.position });
                    }
                }
            }
            stack.truncate(base);
        }
        if atomic.is_lookaround {
            self.position = began;
            // The next instruction of a lookaround that simply holds only writes a step.
            if !O::TRACES && atomic.on_failure.is_none() {
                self.pc = self.pc.next();
            }
        }
        self.pc = self.pc.next();
    }

    #[inline(always)]
    pub(super) fn end_lookaround(
        &mut self,
        node: NodeId,
        matched: bool,
        negated: bool,
        fatal: bool,
    ) {
        if fatal {
            // The report that the lookaround holds is the next instruction.
            self.offer_forgiveness(self.pc.next(), self.position);
            self.fail_silently(node);
        } else {
            self.pc = self.pc.next();
        }
        let reason = if negated { Reason::ForbiddenMatch } else { Reason::OptionsExhausted };
        let at = self.position;
        self.step(
            node,
            if matched != negated { Event::Ended(at) } else { Event::GaveUp(at, reason) },
        );
    }

    /// Moves back by `distance`. The instruction at `less` tries one character fewer, and the
    /// branch's own code follows it.
    #[inline(always)]
    pub(super) fn step_back(
        &mut self,
        node: NodeId,
        slot: SlotId,
        min: u32,
        distance: u32,
        less: Pc,
    ) {
        if distance < min {
            self.fail_silently(node);
            return self.step(node, Event::CannotStepBack(self.position));
        }
        let start = self.position - distance;
        self.write_slot(slot, Slot { start, value: distance, saved: self.position });
        if distance > min {
            self.leave_choice(node, less);
        }
        (self.pc, self.position) = (less.next(), start);
        self.step(node, Event::SteppedBack(start));
    }
}

/// The place on the stack of the newest frame of `atomic`, and the position at which it began.
/// Only after `(*ACCEPT)` can other atomic parts be open above it.
#[inline]
fn find_frame(stack: &[Frame], atomic: &Atomic) -> (usize, u32) {
    for (place, frame) in stack.iter().enumerate().rev() {
        if let Frame::Atomic { pc, position, .. } = *frame
            && pc == atomic.begin
        {
            return (place, position);
        }
    }
    unreachable!("an atomic part ends only after it has begun")
}

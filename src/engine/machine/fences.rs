//! Atomic groups, possessive quantifiers and lookarounds.

use super::Run;
use super::stack::{Frame, Slot};
use crate::engine::memo::Outcome;
use crate::engine::observer::Observer;
use crate::engine::program::{FenceKind, Instruction, Op};
use crate::engine::{Event, Reason};

impl<O: Observer> Run<'_, O> {
    #[inline(always)]
    pub(super) fn begin_fence(&mut self, node: u32, index: u32) {
        if self.program.fences[index as usize].kind != FenceKind::Atomic {
            self.step(node, Event::Began(self.position));
        }
        self.machine.stack.push(Frame::Fence {
            pc: self.pc,
            position: self.position,
            steps: self.steps,
        });
        self.pc += 1;
    }

    /// The body of the fence that began at `pc` has failed.
    #[inline(always)]
    pub(super) fn fence_failed(&mut self, pc: u32, position: u32, steps: u64) {
        let Instruction { op: Op::BeginFence(index), node } = self.program.code[pc as usize] else {
            unreachable!("only a fence leaves this frame");
        };
        let fence = &self.program.fences[index as usize];
        if let Some(target) = fence.on_failure {
            self.backtrack(node, target, position, steps);
        } else if fence.kind != FenceKind::Atomic {
            self.step(node, Event::GaveUp(self.position, Reason::OptionsExhausted));
        }
    }

    /// The body of the innermost fence has matched: its choices go, and its undo records stay.
    #[inline(always)]
    pub(super) fn cut(&mut self, index: u32) {
        let fence = &self.program.fences[index as usize];
        let stack = &mut self.machine.stack;
        let (base, began) = innermost_fence(stack);
        self.fuel -= (stack.len() - base) as i64 / 2;
        // With no steps to write and no captures to restore, nothing of the body is needed again.
        let forgets = !O::TRACES && fence.effect <= self.observer.ignores();
        if !forgets {
            drop_choices(stack, base);
        } else {
            if let Some(memo) = self.observer.memo() {
                for frame in &stack[base..] {
                    if let Frame::Trying { entry, .. } = *frame {
                        memo.set_outcome(entry, Outcome::Reaches { position: self.position });
                    }
                }
            }
            stack.truncate(base);
        }
        if fence.kind != FenceKind::Atomic {
            self.position = began;
        }
        self.pc += 1;
    }

    #[inline(always)]
    pub(super) fn end_lookaround(&mut self, node: u32, reached: bool, negated: bool, fatal: bool) {
        if fatal {
            self.fail_silently(node);
        } else {
            self.pc += 1;
        }
        let reason = if negated { Reason::ForbiddenMatch } else { Reason::OptionsExhausted };
        self.step(
            node,
            if reached != negated {
                Event::Ended(self.position)
            } else {
                Event::GaveUp(self.position, reason)
            },
        );
    }

    /// Moves back by `distance`; the instruction at `less` tries one character fewer.
    #[inline(always)]
    pub(super) fn step_back(&mut self, node: u32, slot: u32, min: u16, distance: u32, less: u32) {
        if distance < min.into() {
            self.fail_silently(node);
            return self.step(node, Event::CannotStepBack(self.position));
        }
        let start = self.position - distance;
        self.write_slot(slot, Slot { start, value: distance, mark: self.position });
        if distance > min.into() {
            self.leave_choice(node, less);
        }
        (self.pc, self.position) = (less + 1, start);
        self.step(node, Event::SteppedBack(start));
    }
}

/// The place on the stack of the innermost fence's frame, and the position at which it began.
#[inline]
fn innermost_fence(stack: &[Frame]) -> (usize, u32) {
    let found = stack.iter().enumerate().rev().find_map(|(place, frame)| match *frame {
        Frame::Fence { position, .. } => Some((place, position)),
        _ => None,
    });
    found.expect("a cut follows its fence")
}

fn drop_choices(stack: &mut Vec<Frame>, base: usize) {
    let mut kept = base;
    for place in base..stack.len() {
        if let frame @ (Frame::Undo { .. }
        | Frame::Entered { .. }
        | Frame::Called
        | Frame::Returned { .. }) = stack[place]
        {
            stack[kept] = frame;
            kept += 1;
        }
    }
    stack.truncate(kept);
}

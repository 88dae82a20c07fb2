//! Quantifiers, one repetition at a time.

use super::Run;
use super::stack::Slot;
use crate::engine::Event;
use crate::engine::observer::Observer;
use crate::engine::program::{Instruction, Loop, Op, UNBOUNDED, UNWIND};
use crate::syntax::Span;

impl Loop {
    /// The repetitions begun so far.
    #[inline(always)]
    pub(super) fn count(&self, slot: Slot, position: u32) -> u32 {
        if self.single { position - slot.start } else { slot.value }
    }
}

impl<O: Observer> Run<'_, O> {
    #[inline(always)]
    pub(super) fn begin_loop(&mut self, node: u32, index: u32) {
        let repetition = &self.program.loops[index as usize];
        if repetition.single && self.observer.shortcuts().is_some() {
            self.machine.scan_start = self.position;
            return self.scan(index, repetition);
        }
        self.enter(node, repetition.slot, Slot::starting(self.position));
        self.step(node, Event::Began(self.position));
        self.pc = repetition.head;
    }

    #[inline(always)]
    pub(super) fn head(&mut self, node: u32, index: u32) {
        let repetition = &self.program.loops[index as usize];
        if repetition.single && self.observer.shortcuts().is_some() {
            return self.scan(index, repetition);
        }
        let slot = self.slot(repetition.slot);
        let (count, end) = (repetition.count(slot, self.position), repetition.head + 1);
        if count < repetition.min {
            return self.repeat(repetition);
        }
        let was_empty = repetition.max == UNBOUNDED && slot.mark == self.position;
        if count == repetition.max || was_empty || !self.may_match_at(repetition.body) {
            self.pc = end;
        } else if self.recall() {
            // Its outcome is known, and the machine has moved on.
        } else if repetition.lazy {
            self.leave_choice(node, repetition.body - 1);
            self.pc = end;
        } else if repetition.single && self.observer.memo().is_none() {
            let most = slot.start.saturating_add(repetition.max);
            match self.program.code[repetition.body as usize] {
                Instruction { op: Op::Set(set), node: inner } => self.run_on(
                    node,
                    end,
                    most,
                    #[inline(always)]
                    |run| run.set(inner, set),
                ),
                Instruction { op: Op::Literal { c, unit }, node: inner } => self.run_on(
                    node,
                    end,
                    most,
                    #[inline(always)]
                    |run| run.literal(inner, c, unit),
                ),
                _ => unreachable!("a single loop's body is one character"),
            }
        } else {
            self.leave_choice(node, end);
            self.repeat(repetition);
        }
    }

    /// Repeats `character` greedily, up to the position `most`. Most steps of most traces are
    /// taken here, so they are spared the turns of the main loop.
    #[inline(always)]
    fn run_on(&mut self, node: u32, end: u32, most: u32, character: impl Fn(&mut Self)) {
        loop {
            self.leave_choice(node, end);
            self.pc = end - 2;
            character(self);
            if self.pc == UNWIND || self.position == most || self.must_pause() {
                return;
            }
            self.fuel -= 1;
        }
    }

    #[inline(always)]
    pub(super) fn repeat(&mut self, repetition: &Loop) {
        if !repetition.single {
            let slot = self.slot(repetition.slot);
            self.write_slot(
                repetition.slot,
                Slot { value: slot.value + 1, mark: self.position, ..slot },
            );
        }
        self.pc = repetition.body;
    }

    #[inline(always)]
    pub(super) fn end_loop(&mut self, node: u32, index: u32) {
        if O::TRACES {
            let repetition = &self.program.loops[index as usize];
            let slot = self.slot(repetition.slot);
            let count = repetition.count(slot, self.position);
            self.step(node, Event::Finished(Span::new(slot.start, self.position), count));
        }
        self.pc += 1;
    }
}

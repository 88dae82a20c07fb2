//! Quantifiers, one repetition at a time.

use super::frame::Slot;
use super::state::Run;
use crate::engine::instruction::{LoopId, SlotId};
use crate::engine::observer::Observer;
use crate::engine::program::Loop;
use crate::engine::step::Event;
use crate::hir::NodeId;
use crate::syntax::Span;

impl Loop {
    /// The repetitions begun so far. A forgiven one need not take one character.
    #[inline(always)]
    pub(super) fn count<O: Observer>(&self, slot: Slot, position: u32) -> u32 {
        if self.single && !O::FORGIVES { position - slot.start } else { slot.value }
    }

    /// Whether the repetition under way would be treated as empty, if it ended at `position`.
    #[inline(always)]
    pub(super) fn would_be_empty(&self, slot: Slot, position: u32) -> bool {
        slot.saved == position
            && (slot.value >= self.empty_ends_from || self.rejects_empty && slot.value > self.min)
    }
}

impl<O: Observer> Run<'_, O> {
    #[inline(always)]
    pub(super) fn begin_loop(&mut self, node: NodeId, id: LoopId) {
        let repetition = &self.program.loops[id];
        if repetition.single && self.observer.prefilter().is_some() {
            self.machine.scan_start = self.position;
            return self.scan(id, repetition);
        }
        self.enter(node, repetition.slot, Slot::starting(self.position));
        self.step(node, Event::Began(self.position));
        if self.observer.takes_runs() && self.is_greedy_run(repetition) && !self.must_pause() {
            self.fuel -= 1;
            return self.greedy_run(id, repetition, self.position);
        }
        // The head would only send a required first character on to the body.
        let skips_head = repetition.single && repetition.min > 0 && !O::FORGIVES;
        self.pc = if skips_head && !self.is_greedy_run(repetition) {
            repetition.body
        } else {
            repetition.head
        };
    }

    /// Whether its head takes all its repetitions, which it can if it need not look up each state.
    #[inline(always)]
    fn is_greedy_run(&mut self, repetition: &Loop) -> bool {
        O::TRACES && self.observer.memo().is_none() && repetition.single && !repetition.lazy
    }

    #[inline(always)]
    pub(super) fn head(&mut self, node: NodeId, id: LoopId) {
        let repetition = &self.program.loops[id];
        if repetition.single && self.observer.prefilter().is_some() {
            return self.scan(id, repetition);
        }
        if self.is_greedy_run(repetition) {
            return self.greedy_run(id, repetition, self.slot(repetition.slot).start);
        }
        let slot = self.slot(repetition.slot);
        let count = repetition.count::<O>(slot, self.position);
        if count < repetition.min {
            return self.repeat(repetition);
        }
        let was_empty = slot.saved == self.position && count >= repetition.empty_ends_from;
        if count == repetition.max
            || was_empty
            || !self.may_match(|first| first.at(repetition.body_node()))
        {
            self.pc = repetition.end();
        } else if self.look_up() {
            // Its outcome is known, and the machine has moved on.
        } else if repetition.lazy {
            self.leave_choice(node, repetition.again());
            self.pc = repetition.end();
        } else {
            if self.may_match(|first| first.after_loop(node)) {
                self.leave_choice(node, repetition.end());
            }
            self.repeat(repetition);
        }
    }

    #[inline(always)]
    pub(super) fn repeat(&mut self, repetition: &Loop) {
        if !repetition.single || O::FORGIVES {
            let slot = self.slot(repetition.slot);
            self.write_slot(
                repetition.slot,
                Slot { value: slot.value + 1, saved: self.position, ..slot },
            );
        }
        self.pc = repetition.body;
    }

    /// The slots of inner loops and alternations are among these. Each is written before it is read.
    pub(super) fn clear_captures(&mut self, node: NodeId, first: SlotId, end: SlotId) {
        self.fuel -= i64::from((end.0 - first.0) / 2);
        for slot in (first.0..end.0).map(SlotId) {
            if self.slot(slot).is_set() {
                self.write_slot(slot, Slot::UNSET);
            }
        }
        self.next(node, Event::ClearedCaptures(self.position));
    }

    pub(super) fn reject_empty(&mut self, node: NodeId, id: LoopId) {
        let repetition = &self.program.loops[id];
        if repetition.would_be_empty(self.slot(repetition.slot), self.position) {
            self.fail_silently(node);
            self.step(node, Event::RejectedEmpty(self.position));
        } else {
            self.pc = self.pc.next();
        }
    }

    #[inline(always)]
    pub(super) fn end_loop(&mut self, node: NodeId, id: LoopId) {
        if O::TRACES {
            let repetition = &self.program.loops[id];
            let slot = self.slot(repetition.slot);
            let count = repetition.count::<O>(slot, self.position);
            self.step(node, Event::Finished(Span::new(slot.start, self.position), count));
        }
        self.pc = self.pc.next();
    }
}

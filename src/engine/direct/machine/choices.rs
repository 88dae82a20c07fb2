//! Instructions that leave choices open, or drop them.

use super::{Frame, Running};
use crate::engine::direct::plan::{Counted, SetId, Slot, Switch};
use crate::engine::direct::trie::Trie;
use crate::engine::direct::utf8::previous;
use crate::engine::direct::vector::Vector;
use crate::engine::instruction::{Pc, SlotId};

impl<V: Vector> Running<'_, V> {
    /// With nothing to go back to, no undo record is needed: the next attempt unsets the groups.
    #[inline(always)]
    pub(super) fn write_slot(&mut self, slot: SlotId, new: Slot) {
        let old = std::mem::replace(&mut self.machine.slots[slot], new);
        if !self.machine.stack.is_empty() {
            self.machine.stack.push(Frame::Undo { slot, old });
        }
    }

    #[inline(always)]
    pub(super) fn leave_choice(&mut self, pc: Pc, position: usize) {
        self.machine.stack.push(Frame::Choice { pc, position: position as u32 });
    }

    #[inline(always)]
    pub(super) fn fork(&mut self, [first, second]: [Pc; 2], sets: [SetId; 2]) {
        let has_second = self.may_follow(sets[1]);
        if self.may_follow(sets[0]) {
            if has_second {
                self.leave_choice(second, self.position);
            }
            self.pc = first;
        } else {
            self.pc = if has_second { second } else { Pc::UNWIND };
        }
    }

    /// Goes on at the first of a switch's `targets`, and leaves the others open.
    #[inline(always)]
    pub(super) fn take_target(&mut self, switch: u32, targets: u32) {
        if targets == 0 {
            self.pc = Pc::UNWIND;
            return;
        }
        let first = targets.trailing_zeros() as usize % Switch::WIDTH;
        self.pc = self.plan.switches[switch as usize].targets[first];
        let (position, targets) = (self.position as u32, targets & (targets - 1));
        if targets != 0 {
            self.machine.stack.push(Frame::Targets { switch, position, targets });
        }
    }

    /// Leaves a choice for each alternative whose word stands here, with the first on top.
    #[inline(always)]
    pub(super) fn words(&mut self, trie: &Trie) {
        let (byte, machine) = (self.byte(), &mut *self.machine);
        self.fuel -= trie.find_in_bytes(self.text, self.position, &mut machine.words) as i64;
        while let Some((index, end)) = machine.words.pop() {
            let word = &trie.words[index as usize];
            if word.is_whole {
                machine.stack.push(Frame::Choice { pc: trie.end, position: end });
            } else if self.plan.sets[word.first].contains(byte) {
                machine
                    .stack
                    .push(Frame::Choice { pc: word.entry, position: self.position as u32 });
            }
        }
        self.pc = Pc::UNWIND;
    }

    #[inline(always)]
    pub(super) fn head(&mut self, counted: &Counted) {
        let ([count, began], position) = (self.machine.slots[counted.slot], self.position);
        let was_empty = began as usize == position && count >= counted.empty_ends_from;
        if count < counted.min {
            if self.may_follow(counted.body_set) {
                self.repeat(counted)
            } else {
                self.pc = Pc::UNWIND
            }
        } else if count == counted.max || was_empty || !self.may_follow(counted.body_set) {
            self.next();
        } else if counted.lazy {
            self.leave_choice(counted.again, position);
            self.next();
        } else {
            if self.may_follow(counted.follow) {
                self.leave_choice(self.pc.next(), position);
            }
            self.repeat(counted);
        }
    }

    #[inline(always)]
    pub(super) fn repeat(&mut self, counted: &Counted) {
        let [count, _] = self.machine.slots[counted.slot];
        self.write_slot(counted.slot, [count + 1, self.position as u32]);
        self.pc = counted.again.next();
    }

    /// Its slot needs no undoing, since nothing backtracks into an atomic part that has ended.
    #[inline(always)]
    pub(super) fn begin_atomic(&mut self, slot: SlotId) {
        self.machine.slots[slot] = [self.machine.stack.len() as u32, self.position as u32];
        self.next();
    }

    #[inline(always)]
    pub(super) fn end_atomic(&mut self, slot: SlotId, captures: bool, is_lookaround: bool) {
        let ([base, began], stack) = (self.machine.slots[slot], &mut self.machine.stack);
        let mut kept = base as usize;
        if captures && base > 0 {
            self.fuel -= (stack.len() - kept) as i64 / 2;
            for place in base as usize..stack.len() {
                stack[kept] = stack[place];
                kept += usize::from(matches!(stack[place], Frame::Undo { .. }));
            }
        }
        stack.truncate(kept);
        if is_lookaround {
            self.position = began as usize;
        }
        self.next();
    }

    #[inline(always)]
    pub(super) fn end_negative(&mut self, slot: SlotId) {
        let machine = &mut *self.machine;
        let base = machine.slots[slot][0] as usize;
        for frame in machine.stack[base..].iter().rev() {
            if let Frame::Undo { slot, old } = *frame {
                machine.slots[slot] = old;
            }
        }
        machine.stack.truncate(base);
        self.pc = Pc::UNWIND;
    }

    /// Leaves a choice for each distance, with the longest on top.
    #[inline(always)]
    pub(super) fn step_back(&mut self, min: u32, max: u32) {
        let mut position = self.position;
        for distance in 0..=max {
            self.fuel -= 1;
            if distance >= min {
                self.leave_choice(self.pc.next(), position);
            }
            if position == 0 {
                break;
            }
            position = previous(self.text, position);
        }
        self.pc = Pc::UNWIND;
    }
}

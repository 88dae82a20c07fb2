//! Subroutine calls and recursion. Returning puts back the slots that the called group writes.

use super::frame::{Call, CallId, Frame};
use super::state::{Run, Stop};
use crate::engine::instruction::SlotId;
use crate::engine::observer::Observer;
use crate::engine::step::Event;
use crate::hir::{GroupId, NodeId};

/// How deep calls may nest at one position, for each called group, before they count as endless.
pub(crate) const MAX_IDLE_CALLS: u32 = 1000;

impl<O: Observer> Run<'_, O> {
    #[inline(always)]
    pub(super) fn call(&mut self, node: NodeId, id: GroupId) -> Option<Stop> {
        let (group, position) = (&self.program.groups[id], self.position);
        let caller = self.machine.calls.current().filter(|caller| caller.position == position);
        let idle = caller.map_or(0, |caller| caller.idle + 1);
        // Left recursion can match, but each level must then consume a character after it returns.
        let levels = MAX_IDLE_CALLS.min(self.whole_text.len() - position + 2);
        if idle > levels.saturating_mul(self.program.called_groups) {
            return Some(Stop::EndlessRecursion);
        }
        let context = self.call_context();
        let machine = &mut *self.machine;
        let calls = &mut machine.calls;
        let caller = std::mem::replace(&mut calls.current, CallId::after(&calls.records));
        let (pc, saved, stack_height) = (self.pc, calls.saved.len(), machine.stack.len());
        calls.records.push(Call {
            group: id,
            position,
            context,
            pc,
            caller,
            idle,
            saved,
            stack_height,
        });
        calls.saved.extend_from_slice(
            &machine.slots[group.slots.start as usize..group.slots.end as usize],
        );
        machine.stack.push(Frame::Called);
        self.fuel -= 4 + group.slots.len() as i64;
        self.pc = group.entry;
        self.step(node, Event::Began(position));
        None
    }

    #[inline(always)]
    pub(super) fn return_from(&mut self, id: GroupId) {
        let Some(&call) = self.machine.calls.current().filter(|call| call.group == id) else {
            self.pc = self.pc.next();
            return;
        };
        let slots = self.program.groups[id].slots.clone();
        self.fuel -= slots.len() as i64 / 2;
        for (slot, saved) in slots.map(SlotId).zip(call.saved..) {
            let old = self.machine.calls.saved[saved];
            if self.slot(slot) != old {
                self.write_slot(slot, old);
            }
        }
        let returned = std::mem::replace(&mut self.machine.calls.current, call.caller);
        self.machine.stack.push(Frame::Returned { call: returned });
        self.pc = call.pc;
        self.next(self.program.code[call.pc].node, Event::Ended(self.position));
    }
}

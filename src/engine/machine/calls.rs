//! Subroutine calls and recursion.
//!
//! A call can be backtracked into after it has returned, so its record stays until the stack
//! unwinds past it. Returning puts back the slots that the called group writes.

use super::stack::{Frame, Slot};
use super::{Run, Stop};
use crate::engine::observer::Observer;
use crate::engine::{Event, Footprint, NONE};

/// How deep calls may nest at one position, for each called group, before they count as endless.
pub(crate) const MAX_IDLE_CALLS: u32 = 1000;

#[derive(Clone, Copy, Debug)]
pub(super) struct Call {
    pub group: u32,
    pub position: u32,
    /// The memo's number for all that steers the match after the return, if it has one.
    pub context: Option<u32>,
    pc: u32,
    caller: u32,
    /// How many of its callers began at the same position.
    idle: u32,
    /// Where its saved slots start.
    saved: usize,
}

#[derive(Debug, Default)]
pub(super) struct Calls {
    records: Vec<Call>,
    saved: Vec<Slot>,
    /// The innermost call that has not returned.
    pub current: u32,
}

impl Calls {
    pub fn clear(&mut self) {
        self.records.clear();
        self.saved.clear();
        self.current = NONE;
    }

    #[inline]
    pub fn current(&self) -> Option<&Call> {
        self.records.get(self.current as usize)
    }

    pub fn undo_call(&mut self) {
        if let Some(call) = self.records.pop() {
            self.saved.truncate(call.saved);
            self.current = call.caller;
        }
    }

    pub fn footprint(&self) -> Footprint {
        Footprint::default().and(&self.records).and(&self.saved)
    }
}

impl<O: Observer> Run<'_, O> {
    #[inline(always)]
    pub(super) fn call(&mut self, node: u32, number: u32) -> Option<Stop> {
        let (group, position) = (&self.program.groups[number as usize], self.position);
        let caller = self.machine.calls.current().filter(|caller| caller.position == position);
        let idle = caller.map_or(0, |caller| caller.idle + 1);
        // Left recursion can match, but each level must then consume a character after it returns.
        let levels = MAX_IDLE_CALLS.min(self.text.len() - position + 2);
        if idle > levels.saturating_mul(self.program.called_groups) {
            return Some(Stop::EndlessRecursion);
        }
        let context = self.call_context();
        let machine = &mut *self.machine;
        let calls = &mut machine.calls;
        let (pc, caller, saved) = (self.pc, calls.current, calls.saved.len());
        calls.current = calls.records.len() as u32;
        calls.records.push(Call { group: number, position, context, pc, caller, idle, saved });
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
    pub(super) fn return_from(&mut self, number: u32) {
        let Some(&call) = self.machine.calls.current().filter(|call| call.group == number) else {
            self.pc += 1;
            return;
        };
        let slots = self.program.groups[number as usize].slots.clone();
        self.fuel -= slots.len() as i64 / 2;
        for (slot, saved) in slots.zip(call.saved..) {
            let old = self.machine.calls.saved[saved];
            if self.slot(slot) != old {
                self.write_slot(slot, old);
            }
        }
        let returned = std::mem::replace(&mut self.machine.calls.current, call.caller);
        self.machine.stack.push(Frame::Returned { call: returned });
        self.pc = call.pc;
        self.next(self.program.code[call.pc as usize].node, Event::Ended(self.position));
    }
}

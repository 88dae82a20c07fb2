//! Lookarounds that can be backtracked into, and scans of a substring.

use super::frame::{Frame, Slot};
use super::state::Run;
use crate::engine::instruction::SlotId;
use crate::engine::observer::Observer;
use crate::engine::step::{Event, Reason};
use crate::hir::{NodeId, ScannedGroups};

impl<O: Observer> Run<'_, O> {
    pub(super) fn begin_non_atomic(&mut self, node: NodeId, slot: SlotId) {
        let height = self.machine.stack.len() as u32;
        self.enter(
            node,
            slot,
            Slot { start: self.position, value: height, saved: self.text.len() },
        );
        self.next(node, Event::Began(self.position));
    }

    pub(super) fn enter_substring(&mut self, node: NodeId, groups: ScannedGroups) {
        let lists = self.program.hir.groups.scanned(groups);
        self.fuel -= lists.len() as i64;
        let Some(captured) = lists.iter().find_map(|&list| self.captured(list)) else {
            // The scan's own frame is the newest. It gives up here, for a reason of its own.
            if let Some(Frame::Entered { slot, old, .. } | Frame::Undo { slot, old }) =
                self.machine.stack.pop()
            {
                self.machine.slots[slot] = old;
            }
            self.fail_silently(node);
            return self.step(node, Event::GaveUp(self.position, Reason::UnsetGroup));
        };
        self.move_string_end(captured.end);
        self.position = captured.start;
        self.next(node, Event::EnteredSubstring(captured));
    }

    pub(super) fn end_non_atomic(&mut self, node: NodeId, slot: SlotId) {
        let Slot { start, saved: string_end, .. } = self.slot(slot);
        self.move_string_end(string_end);
        self.position = start;
        self.next(node, Event::Ended(start));
    }

    /// `(*ACCEPT)` makes the lookaround atomic. The frame that would put the string's end back
    /// goes with its choices, so that is done now.
    pub(super) fn accept_non_atomic(&mut self, slot: SlotId) {
        let Slot { value: height, saved: string_end, .. } = self.slot(slot);
        self.drop_choices(height as usize);
        self.set_string_end(string_end);
        self.pc = self.pc.next();
    }

    fn move_string_end(&mut self, end: u32) {
        if end != self.text.len() {
            self.machine.stack.push(Frame::StringEnd { old: self.text.len() });
            self.set_string_end(end);
        }
    }

    pub(super) fn set_string_end(&mut self, end: u32) {
        (self.machine.string_end, self.text) = (end, self.whole_text.up_to(end));
    }
}

//! Matching towards the start of the string, as JavaScript does in a lookbehind.

use super::frame::Slot;
use super::state::Run;
use crate::engine::instruction::BackwardOp;
use crate::engine::observer::Observer;
use crate::engine::step::{Event, Reason};
use crate::engine::text::NOWHERE;
use crate::hir::{GroupList, NodeId};
use crate::syntax::Span;
use crate::unicode::Casing;

impl<O: Observer> Run<'_, O> {
    pub(super) fn execute_backward(&mut self, op: BackwardOp, node: NodeId) {
        let position = self.position;
        // Before position 0 this wraps to a place past the end, where no character is.
        let before = position.wrapping_sub(1);
        match op {
            BackwardOp::Literal(c) => {
                self.character_before(node, self.text.get(before) == Some(c), true)
            }
            BackwardOp::Class { class, is_literal } => {
                let is_member = self.is_in_class(before, class);
                self.character_before(node, is_member, is_literal);
            }
            BackwardOp::Backreference(groups, casing) => self.text_before(node, groups, casing),
            BackwardOp::EndCapture { slot } => {
                let end = self.slot(slot).saved;
                self.write_slot(slot, Slot { start: position, value: end, saved: NOWHERE });
                self.next(node, Event::Ended(position));
            }
            BackwardOp::EndAlternative { slot, index } => {
                let span = Span::new(position, self.slot(slot).start);
                self.next(node, Event::FinishedBackward(span, index));
            }
            BackwardOp::EndLoop(id) => {
                let Slot { start, value: count, .. } = self.slot(self.program.loops[id].slot);
                self.next(node, Event::FinishedBackward(Span::new(position, start), count));
            }
        }
    }

    fn character_before(&mut self, node: NodeId, matches: bool, is_literal: bool) {
        match (matches, is_literal) {
            (true, _) => self.retreat(node, 1),
            _ if self.position == 0 => self.fail(node, Reason::StartOfInput),
            (false, true) => self.fail(node, Reason::OtherChar),
            (false, false) => self.fail(node, Reason::ExcludedChar),
        }
    }

    fn text_before(&mut self, node: NodeId, groups: GroupList, casing: Casing) {
        let Some(captured) = self.referred_text(groups) else {
            return self.fail(node, Reason::UnsetGroup);
        };
        let length = captured.end - captured.start;
        let Some(start) = self.position.checked_sub(length) else {
            return self.fail(node, Reason::StartOfInput);
        };
        match self.repeats(captured, start, casing) {
            Some(true) => self.retreat(node, length),
            Some(false) => self.fail(node, Reason::OtherChar),
            None => {}
        }
    }

    /// Consumes the `length` characters before the position.
    fn retreat(&mut self, node: NodeId, length: u32) {
        let span = Span::new(self.position - length, self.position);
        self.position = span.start;
        self.next(node, Event::MatchedBackward(span));
    }
}

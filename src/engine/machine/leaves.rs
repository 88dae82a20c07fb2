//! Instructions that test the string: characters, anchors, backreferences and conditions.

use super::Run;
use crate::engine::casing::Casing;
use crate::engine::observer::Observer;
use crate::engine::program::{Targets, Test};
use crate::engine::text::Text;
use crate::engine::{Construct, Reason};
use crate::syntax::ast::Anchor;
use crate::syntax::{Property, Span};

impl<O: Observer> Run<'_, O> {
    #[inline(always)]
    pub(super) fn is_literal_at(&self, at: u32, c: char, unit: u8) -> bool {
        self.text.unit(at) == unit && (unit.is_ascii() || self.text.wide(at) == c)
    }

    #[inline(always)]
    fn is_in_set(&mut self, at: u32, set: u32) -> bool {
        self.program.sets.matches(set, &self.text, at, &mut self.machine.recent, &mut self.fuel)
    }

    #[inline(always)]
    fn mismatch(&mut self, node: u32, reason: Reason) {
        self.fail(node, if self.position == self.text.len() { Reason::EndOfInput } else { reason });
    }

    #[inline(always)]
    pub(super) fn literal(&mut self, node: u32, c: char, unit: u8) {
        if self.is_literal_at(self.position, c, unit) {
            self.advance(node, 1);
        } else {
            self.mismatch(node, Reason::OtherChar);
        }
    }

    #[inline(always)]
    pub(super) fn set(&mut self, node: u32, set: u32) {
        if self.is_in_set(self.position, set) {
            return self.advance(node, 1);
        }
        let is_literal = O::TRACES
            && matches!(self.program.nodes[node as usize].construct, Construct::Literal(_));
        self.mismatch(node, if is_literal { Reason::OtherChar } else { Reason::ExcludedChar });
    }

    #[inline(always)]
    pub(super) fn line_break(&mut self, node: u32) {
        match self.text.get(self.position) {
            Some('\r') if self.text.unit(self.position + 1) == b'\n' => self.advance(node, 2),
            Some(c) if Property::VerticalSpace.contains(c) => self.advance(node, 1),
            _ => self.mismatch(node, Reason::ExcludedChar),
        }
    }

    #[inline(always)]
    pub(super) fn anchor(&mut self, node: u32, anchor: Anchor, word_set: u32) {
        let (at, length) = (self.position, self.text.len());
        // Before position 0 this wraps to a place past the end, where no character is.
        let before = at.wrapping_sub(1);
        let holds = match anchor {
            Anchor::StringStart => at == 0,
            Anchor::StringEnd => at == length,
            Anchor::StringEndOrFinalNewline => {
                at == length || at + 1 == length && self.text.unit(at) == b'\n'
            }
            Anchor::LineStart => at == 0 || at < length && self.text.unit(before) == b'\n',
            Anchor::LineEnd => at == length || self.text.unit(at) == b'\n',
            Anchor::SearchStart => at == self.machine.search_start,
            Anchor::WordBoundary
            | Anchor::NotWordBoundary
            | Anchor::WordStart
            | Anchor::WordEnd => {
                match (self.is_in_set(before, word_set), self.is_in_set(at, word_set)) {
                    (false, true) => matches!(anchor, Anchor::WordBoundary | Anchor::WordStart),
                    (true, false) => matches!(anchor, Anchor::WordBoundary | Anchor::WordEnd),
                    _ => anchor == Anchor::NotWordBoundary,
                }
            }
        };
        if holds { self.advance(node, 0) } else { self.fail(node, Reason::WrongPosition) }
    }

    /// What the first of `targets` that is set has captured.
    #[inline(always)]
    fn captured(&mut self, targets: Targets) -> Option<Span> {
        let (program, slots) = (self.program, &self.machine.slots);
        self.fuel -= i64::from((targets.end - targets.start) / 2);
        let mut candidates = program
            .groups_in(targets)
            .iter()
            .map(|&group| slots[program.groups[group as usize].slot as usize]);
        candidates.find(|slot| slot.is_set()).map(|slot| Span::new(slot.start, slot.value))
    }

    #[inline(always)]
    pub(super) fn backreference(&mut self, node: u32, targets: Targets, casing: Casing) {
        let Some(captured) = self.captured(targets) else {
            return self.fail(node, Reason::UnsetGroup);
        };
        let length = captured.end - captured.start;
        if length > self.text.len() - self.position {
            return self.fail(node, Reason::EndOfInput);
        }
        let (is_same, work) = compare(self.text, captured, self.position, casing);
        self.fuel -= i64::from(work);
        if is_same { self.advance(node, length) } else { self.fail(node, Reason::OtherChar) }
    }

    #[inline(always)]
    pub(super) fn test(&mut self, test: Test) -> bool {
        let called = self.machine.calls.current().map(|call| call.group);
        match test {
            Test::Captured(targets) => self.captured(targets).is_some(),
            Test::InCallOf(targets) => {
                self.fuel -= i64::from((targets.end - targets.start) / 8);
                called.is_some_and(|group| self.program.groups_in(targets).contains(&group))
            }
            Test::InAnyCall => called.is_some(),
            Test::Fixed(holds) => holds,
        }
    }
}

/// Whether the text at `at` repeats `captured`, and the work it took to find out.
fn compare(text: Text<'_>, captured: Span, at: u32, casing: Casing) -> (bool, u32) {
    const BLOCK: u32 = 32;
    let (length, mut work) = (captured.end - captured.start, 0);
    for offset in (0..length).step_by(BLOCK as usize) {
        let (a, b, size) = (captured.start + offset, at + offset, BLOCK.min(length - offset));
        work += 1;
        let folds = |index| {
            work += 2;
            text.get(a + index).zip(text.get(b + index)).is_some_and(|(a, b)| casing.equates(a, b))
        };
        if !(text.same(a, b, size) || casing != Casing::Exact && (0..size).all(folds)) {
            return (false, work);
        }
    }
    (true, work)
}

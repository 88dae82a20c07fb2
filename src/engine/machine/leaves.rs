//! Instructions that test the string: characters, anchors, backreferences and conditions.

use super::state::{CHUNK, Run};
use crate::engine::observer::Observer;
use crate::engine::step::Reason;
use crate::engine::text::Text;
use crate::hir::{Assertion, ClassId, GroupList, NodeId, Test, WordEdge};
use crate::syntax::Span;
use crate::unicode::Casing;

impl<O: Observer> Run<'_, O> {
    #[inline(always)]
    pub(super) fn is_literal_at(&self, at: u32, c: u32, digest: u8) -> bool {
        self.text.digest(at) == digest && (digest.is_ascii() || self.text.wide(at) == c)
    }

    #[inline(always)]
    pub(super) fn is_in_class(&mut self, at: u32, class: ClassId) -> bool {
        self.machine.class_cache.matches(
            &self.program.hir.classes,
            class,
            &self.text,
            at,
            &mut self.fuel,
        )
    }

    #[inline(always)]
    pub(super) fn mismatch(&mut self, node: NodeId, reason: Reason) {
        self.fail(node, if self.position == self.text.len() { Reason::EndOfInput } else { reason });
    }

    #[inline(always)]
    pub(super) fn literal(&mut self, node: NodeId, c: u32, digest: u8) {
        if self.is_literal_at(self.position, c, digest) {
            self.advance(node, 1);
        } else {
            self.mismatch(node, Reason::OtherChar);
        }
    }

    #[inline(always)]
    pub(super) fn class(&mut self, node: NodeId, class: ClassId, is_literal: bool) {
        if self.is_in_class(self.position, class) {
            return self.advance(node, 1);
        }
        self.mismatch(node, if is_literal { Reason::OtherChar } else { Reason::ExcludedChar });
    }

    #[inline(always)]
    pub(super) fn assert(&mut self, node: NodeId, assertion: Assertion) {
        let (text, at, length) = (&self.text, self.position, self.text.len());
        let holds = match assertion {
            Assertion::Start => at == 0,
            Assertion::End => at == length,
            Assertion::EndOrFinalNewline(newline) => at + text.newline_at(at, newline) == length,
            Assertion::LineStart(newline) => {
                at == 0 || at < length && text.has_newline_before(at, newline)
            }
            Assertion::AfterNewline(newline) => at == 0 || text.has_newline_before(at, newline),
            Assertion::LineEnd(newline) => at == length || text.newline_at(at, newline) > 0,
            Assertion::SearchStart => at == self.machine.search_start,
            // Before position 0 this wraps to a place past the end, where no character is.
            Assertion::Word(edge, class) => {
                (length > 0 || edge != WordEdge::NeitherInText)
                    && edge.holds(
                        self.is_in_class(at.wrapping_sub(1), class),
                        self.is_in_class(at, class),
                    )
            }
        };
        if holds { self.advance(node, 0) } else { self.fail(node, Reason::WrongPosition) }
    }

    /// What the first of `groups` that is set has captured.
    #[inline(always)]
    pub(super) fn captured(&mut self, groups: GroupList) -> Option<Span> {
        let (program, slots) = (self.program, &self.machine.slots);
        self.fuel -= i64::from(groups.len() / 2);
        let mut candidates =
            program.hir.groups.list(groups).iter().map(|&group| slots[program.groups[group].slot]);
        candidates.find(|slot| slot.is_set()).map(|slot| Span::new(slot.start, slot.value))
    }

    /// The text that a backreference to `groups` must repeat, unless it fails at once.
    #[inline(always)]
    pub(super) fn referred_text(&mut self, groups: GroupList) -> Option<Span> {
        self.captured(groups)
            .or_else(|| self.program.hir.rules.unset_matches_empty.then(Span::default))
    }

    #[inline(always)]
    pub(super) fn backreference(&mut self, node: NodeId, groups: GroupList, casing: Casing) {
        let Some(captured) = self.referred_text(groups) else {
            return self.fail(node, Reason::UnsetGroup);
        };
        let length = captured.end - captured.start;
        if length > self.text.len() - self.position {
            return self.fail(node, Reason::EndOfInput);
        }
        match self.repeats(captured, self.position, casing) {
            Some(true) => self.advance(node, length),
            Some(false) => self.fail(node, Reason::OtherChar),
            None => {}
        }
    }

    /// Whether the text at `at` repeats `captured`. `None` if that takes another turn of the instruction.
    #[inline(always)]
    pub(super) fn repeats(&mut self, captured: Span, at: u32, casing: Casing) -> Option<bool> {
        let done = std::mem::take(&mut self.machine.compared);
        let part =
            Span::new(captured.start + done, captured.end.min(captured.start + done + CHUNK));
        let (is_same, work) = compare(*self.whole_text, part, at + done, casing);
        self.fuel -= i64::from(work);
        if is_same && part.end < captured.end {
            self.machine.compared = done + CHUNK;
            return None;
        }
        Some(is_same)
    }

    #[inline(always)]
    pub(super) fn test(&mut self, test: Test) -> bool {
        let called = self.machine.calls.current().map(|call| call.group);
        match test {
            Test::Captured(groups) => self.captured(groups).is_some(),
            Test::CapturedUpToOpening(group) => {
                let group = self.program.hir.groups.list(group)[0];
                let slot = self.slot(self.program.groups[group].slot);
                slot.is_set() && slot.value >= slot.saved
            }
            Test::InCallOf(groups) => {
                self.fuel -= i64::from(groups.len() / 8);
                called.is_some_and(|group| self.program.hir.groups.list(groups).contains(&group))
            }
            Test::InAnyCall => called.is_some(),
            Test::Fixed(holds) => holds,
            Test::Define => false,
            Test::Lookaround => unreachable!("the lookaround's own code decides"),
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

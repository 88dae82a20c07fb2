//! Instructions that test the text: characters, anchors and backreferences.

use std::mem::take;

use super::Running;
use crate::engine::direct::characters::{CharTest, Verdict};
use crate::engine::direct::utf8::{boundary_from, byte_at, decode, previous};
use crate::engine::direct::vector::Vector;
use crate::engine::text::NOWHERE;
use crate::hir::{Assertion, GroupList};
use crate::unicode::{Casing, Newline};

impl<V: Vector> Running<'_, V> {
    /// The length of the character at `at` if `test` holds it, and else 0.
    #[inline(always)]
    pub(super) fn length_at(&mut self, test: &CharTest, at: usize) -> usize {
        self.length_by(test, byte_at(self.text, at), |_| at)
    }

    /// The same for the character before the position.
    #[inline(always)]
    pub(super) fn length_before(&mut self, test: &CharTest) -> usize {
        let at = self.position;
        self.length_by(test, byte_at(self.text, at.wrapping_sub(1)), |text| previous(text, at))
    }

    #[inline(always)]
    fn length_by(
        &mut self,
        test: &CharTest,
        byte: u8,
        start: impl FnOnce(&[u8]) -> usize,
    ) -> usize {
        let verdict = test.of(byte);
        if verdict != Verdict::Decode {
            return usize::from(verdict == Verdict::Yes);
        }
        let wide = &mut self.machine.wide;
        let length = wide.length_at(&self.hir.classes, test, self.text, start(self.text));
        self.fuel -= i64::from(take(&mut wide.owed));
        length
    }

    /// Whether `test` holds the characters before and after the position.
    #[inline(always)]
    pub(super) fn word_sides(&mut self, test: &CharTest) -> (bool, bool) {
        (self.length_before(test) > 0, self.length_at(test, self.position) > 0)
    }

    #[inline(always)]
    pub(super) fn holds(&self, assertion: Assertion) -> bool {
        let (text, at, length) = (self.text, self.position, self.text.len());
        match assertion {
            Assertion::Start => at == 0,
            Assertion::End => at == length,
            Assertion::EndOrFinalNewline(newline) => at + newline_at(text, at, newline) == length,
            Assertion::LineStart(newline) => {
                at == 0 || at < length && newline_at(text, previous(text, at), newline) > 0
            }
            Assertion::AfterNewline(newline) => {
                at == 0 || newline_at(text, previous(text, at), newline) > 0
            }
            Assertion::LineEnd(newline) => at == length || newline_at(text, at, newline) > 0,
            Assertion::SearchStart | Assertion::Word(..) => unreachable!("no plan asserts it"),
        }
    }

    #[inline(always)]
    pub(super) fn line_break(&mut self, newline: Newline) {
        let is_pair = newline.has_pair() && self.text[self.position..].starts_with(b"\r\n");
        let length = if is_pair { 2 } else { other_newline_at(self.text, self.position, newline) };
        self.advance_if(length > 0, length);
    }

    /// A long one takes several turns of its instruction.
    #[inline(always)]
    pub(super) fn backreference(&mut self, groups: GroupList, casing: Casing) {
        let mut slots = self.hir.groups.list(groups).iter().map(|&group| self.machine.slots[group]);
        let Some([start, end]) = slots.find(|&[_, end]| end != NOWHERE) else {
            return self.advance_if(self.hir.rules.unset_matches_empty, 0);
        };
        let (read, repeated) = take(&mut self.machine.compared);
        let rest = &self.text[start as usize + read..end as usize];
        let part = &rest[..boundary_from(rest, rest.len().min(self.plan.thresholds.run_chunk()))];
        let (length, work) = compare(part, &self.text[self.position + repeated..], casing);
        self.fuel -= work as i64;
        match length {
            Some(length) if part.len() < rest.len() => {
                self.machine.compared = (read + part.len(), repeated + length)
            }
            _ => self.advance_if(length.is_some(), repeated + length.unwrap_or(0)),
        }
    }
}

/// The bytes of the newline at `at`, or 0. Those of a plan's anchors are single characters.
#[inline(always)]
fn newline_at(text: &[u8], at: usize, newline: Newline) -> usize {
    match newline {
        Newline::Lf => usize::from(byte_at(text, at) == b'\n'),
        _ => other_newline_at(text, at, newline),
    }
}

#[inline(never)]
fn other_newline_at(text: &[u8], at: usize, newline: Newline) -> usize {
    decode(text, at)
        .filter(|(c, _)| newline.characters().contains(c))
        .map_or(0, |(_, length)| length)
}

/// The bytes at the start of `text` that repeat `captured`, if any do, and the work it took.
#[inline(never)]
fn compare(captured: &[u8], text: &[u8], casing: Casing) -> (Option<usize>, usize) {
    const BLOCK: usize = 32;
    if casing == Casing::Exact {
        let Some(text) = text.get(..captured.len()) else { return (None, 0) };
        let differs = |(a, b): (&[u8], &[u8])| a[0] != b[0] || a != b;
        return match captured.chunks(BLOCK).zip(text.chunks(BLOCK)).position(differs) {
            Some(blocks) => (None, blocks),
            None => (Some(captured.len()), captured.len() / BLOCK),
        };
    }
    let (mut read, mut length) = (0, 0);
    while let Some((a, a_length)) = decode(captured, read) {
        match decode(text, length) {
            Some((b, b_length)) if casing.equates(a, b) => length += b_length,
            _ => return (None, read),
        }
        read += a_length;
    }
    (Some(length), read)
}

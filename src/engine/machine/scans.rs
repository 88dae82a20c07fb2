//! Quantifiers over one character when no trace is kept: the whole run at once, with one
//! frame for all its open choices.

use super::Run;
use super::stack::Frame;
use crate::engine::charset::Units;
use crate::engine::observer::Observer;
use crate::engine::program::{Loop, Op, UNWIND};

/// The most characters that one instruction looks at, so that the machine can pause in time.
pub(super) const CHUNK: u32 = 4096;

impl<O: Observer> Run<'_, O> {
    /// Begins or continues a scan from `scan_start`.
    #[inline(always)]
    pub(super) fn scan(&mut self, index: u32, repetition: &Loop) {
        let start = self.machine.scan_start;
        let (least, most) =
            (start + repetition.min, self.text.len().min(start.saturating_add(repetition.max)));
        let goal = if repetition.lazy { least.min(most) } else { most };
        let limit = goal.min(self.position + CHUNK);
        self.position = self.run_end(repetition, self.position, limit);
        if self.position == limit && limit < goal {
            self.pc = repetition.head;
            return;
        }
        let Some(shortcuts) = self.observer.shortcuts() else {
            return;
        };
        if shortcuts.leading_loop == Some(index) {
            self.machine.next_attempt = self.machine.next_attempt.max(self.position);
        }
        if self.position < least {
            self.pc = UNWIND;
            return;
        }
        self.pc = repetition.head + 2;
        // Giving a character back is no use if what follows cannot start with it.
        let gives_back = || shortcuts.first(repetition.body).overlaps(shortcuts.first(self.pc));
        let bound = if repetition.lazy { most } else { least };
        if self.position != bound && (repetition.lazy || gives_back()) {
            self.machine.stack.push(Frame::Scan { index, position: self.position, bound });
        }
    }

    /// Takes a scan's next choice that what follows can start with.
    #[inline(always)]
    pub(super) fn resume_scan(&mut self, index: u32, from: u32, bound: u32) {
        let repetition = &self.program.loops[index as usize];
        let Some(shortcuts) = self.observer.shortcuts() else {
            return;
        };
        let follow: Units = *shortcuts.first(repetition.head + 2);
        let position = if repetition.lazy {
            let limit = bound.min(from + CHUNK);
            let candidate =
                (from + 1..limit).find(|&at| follow.contains(self.text.unit(at))).unwrap_or(limit);
            self.fuel -= i64::from((candidate - from) / 8);
            if self.run_end(repetition, from, candidate) < candidate {
                return;
            }
            candidate
        } else {
            let limit = bound.max(from.saturating_sub(CHUNK));
            let units = &self.text.units[limit as usize..from as usize];
            let candidate =
                limit + units.iter().rposition(|&unit| follow.contains(unit)).unwrap_or(0) as u32;
            self.fuel -= i64::from((from - candidate) / 8);
            candidate
        };
        if position != bound {
            self.machine.stack.push(Frame::Scan { index, position, bound });
        }
        (self.pc, self.position) = (repetition.head + 2, position);
    }

    /// The first position from `at` up to `limit` where the loop's character does not match.
    #[inline(always)]
    fn run_end(&mut self, repetition: &Loop, at: u32, limit: u32) -> u32 {
        match self.program.code[repetition.body as usize].op {
            Op::Set(set) => self.program.sets.run_end(
                set,
                &self.text,
                at..limit,
                &mut self.machine.recent,
                &mut self.fuel,
            ),
            Op::Literal { c, unit } => {
                let end = (at..limit).find(|&at| !self.is_literal_at(at, c, unit)).unwrap_or(limit);
                self.fuel -= i64::from((end - at) / 8);
                end
            }
            _ => unreachable!("a single loop's body is one character"),
        }
    }
}

//! Quantifiers over one character when no trace is kept: the whole run at once, with one
//! frame for all its open choices.

use super::frame::Frame;
use super::state::{CHUNK, Run};
use crate::engine::instruction::{LoopId, Op, Pc};
use crate::engine::observer::Observer;
use crate::engine::program::Loop;

impl<O: Observer> Run<'_, O> {
    /// Begins or continues a scan from `scan_start`.
    #[inline(always)]
    pub(super) fn scan(&mut self, id: LoopId, repetition: &Loop) {
        let start = self.machine.scan_start;
        let (least, most) = (
            start.saturating_add(repetition.min),
            self.text.len().min(start.saturating_add(repetition.max)),
        );
        let goal = if repetition.lazy { least.min(most) } else { most };
        let limit = goal.min(self.position + CHUNK);
        self.position = self.run_end(repetition, self.position, limit);
        if self.position == limit && limit < goal {
            self.pc = repetition.head;
            return;
        }
        let Some(prefilter) = self.observer.prefilter() else {
            return;
        };
        if prefilter.leading_loop == Some(id) {
            self.machine.next_attempt = self.machine.next_attempt.max(self.position);
        }
        if self.position < least {
            self.pc = Pc::UNWIND;
            return;
        }
        self.pc = repetition.after();
        let (bound, first) = (if repetition.lazy { most } else { least }, &prefilter.first);
        // Giving a character back is no use if what follows cannot start with it.
        if self.position != bound
            && (repetition.lazy
                || first.at(repetition.body_node()).overlaps(first.after_loop(repetition.node)))
        {
            self.machine.stack.push(Frame::Scan { id, position: self.position, bound });
        }
    }

    /// Takes a scan's next choice that what follows can start with.
    #[inline(always)]
    pub(super) fn resume_scan(&mut self, id: LoopId, from: u32, bound: u32) {
        let repetition = &self.program.loops[id];
        let Some(prefilter) = self.observer.prefilter() else {
            return;
        };
        let follow = *prefilter.first.after_loop(repetition.node);
        let position = if repetition.lazy {
            let limit = bound.min(from + CHUNK);
            let candidate = (from + 1..limit)
                .find(|&at| follow.contains(self.text.digest(at)))
                .unwrap_or(limit);
            self.fuel -= i64::from((candidate - from) / 8);
            if self.run_end(repetition, from, candidate) < candidate {
                return;
            }
            candidate
        } else {
            let limit = bound.max(from.saturating_sub(CHUNK));
            let digests = &self.text.digests[limit as usize..from as usize];
            let candidate = limit
                + digests.iter().rposition(|&digest| follow.contains(digest)).unwrap_or(0) as u32;
            self.fuel -= i64::from((from - candidate) / 8);
            candidate
        };
        if position != bound {
            self.machine.stack.push(Frame::Scan { id, position, bound });
        }
        (self.pc, self.position) = (repetition.after(), position);
    }

    /// The first position from `at` up to `limit` where the loop's character does not match.
    #[inline(always)]
    fn run_end(&mut self, repetition: &Loop, at: u32, limit: u32) -> u32 {
        let op = self.program.code[repetition.body].op;
        if let Op::Class { class, .. } = op {
            let classes = &self.program.hir.classes;
            return self.machine.class_cache.run_end(
                classes,
                class,
                &self.text,
                at..limit,
                &mut self.fuel,
            );
        }
        let Op::Literal { c, digest } = op else {
            unreachable!("a single loop's body is one character");
        };
        let end = (at..limit).find(|&at| !self.is_literal_at(at, c, digest)).unwrap_or(limit);
        self.fuel -= i64::from((end - at) / 8);
        end
    }
}

//! Greedy quantifiers over one character when every step is taken: one frame for all their choices.

use super::state::Run;
use crate::engine::instruction::{Instruction, LoopId, Op};
use crate::engine::observer::Observer;
use crate::engine::program::Loop;
use crate::engine::step::{Event, Reason};
use crate::hir::NodeId;
use crate::syntax::Span;

impl<O: Observer> Run<'_, O> {
    /// Takes a greedy loop over one character as far as it goes, and back out of its failure. Most
    /// steps of most traces are taken here, so they are spared the turns of the main loop. Each
    /// costs the same fuel as there, and the machine can pause after any. The loop began at `start`.
    #[inline(always)]
    pub(super) fn greedy_run(&mut self, id: LoopId, repetition: &Loop, start: u32) {
        let (from, steps) = (self.position, self.steps);
        let most = start.saturating_add(repetition.max);
        if from == most {
            self.pc = repetition.end();
            return;
        }
        let Instruction { op, node: inner } = self.program.code[repetition.body];
        let mismatch = if let Op::Class { class, is_literal } = op {
            let members = self.program.hir.classes.get(class);
            // The digests up to this one tell their character's membership by themselves.
            let (digests, settled) =
                (&members.digests, if members.is_settled_by_digest() { u8::MAX } else { 0x7f });
            self.pass_settled(most, |digest| digest <= settled && digests.contains(digest));
            let has_failed = self.repeat_while(
                inner,
                most,
                #[inline(always)]
                |run| {
                    let digest = run.text.digest(run.position);
                    digests.contains(digest)
                        && (digest <= settled || run.is_in_class(run.position, class))
                },
            );
            has_failed.then_some(if is_literal { Reason::OtherChar } else { Reason::ExcludedChar })
        } else if let Op::Literal { c, digest } = op {
            let has_failed = self.repeat_while(
                inner,
                most,
                #[inline(always)]
                |run| run.is_literal_at(run.position, c, digest),
            );
            has_failed.then_some(Reason::OtherChar)
        } else {
            unreachable!("a single loop's body is one character");
        };
        if self.observer.takes_runs() && self.position > from {
            self.observer.run(steps, inner, Span::new(from, self.position));
            self.steps += u64::from(self.position - from);
        }

        // A choice was left before each try from the minimum on: up to `end`, which is past the last.
        let first = from.max(start.saturating_add(repetition.min));
        let (steps, mut end) = (steps + u64::from(first - from), self.position);
        self.pc = repetition.head;
        let mut backtracks = false;
        if let Some(reason) = mismatch {
            self.mismatch(inner, reason);
            backtracks = end >= first && !self.must_pause();
            end += u32::from(!backtracks);
        }
        if end > first {
            self.leave_choices(id, first, end - 1, steps);
        }
        if backtracks {
            self.fuel -= 1;
            self.backtrack(repetition.node, repetition.end(), end, steps + u64::from(end - first));
            if !self.must_pause() {
                self.fuel -= 1;
                self.finish_run(repetition, start);
            }
        }
    }

    /// The start of [`Self::repeat_while`], for characters that their digest settles. It stops short
    /// of `most` and of the end of the fuel, which that handles.
    #[inline(always)]
    fn pass_settled(&mut self, most: u32, matches: impl Fn(u8) -> bool) {
        if self.observer.takes_runs() {
            let from = self.position as usize;
            let reach = from.saturating_add(self.fuel.max(0) as usize).min(most as usize - 1);
            let ahead = &self.text.digests[from..reach.min(self.text.digests.len())];
            let length = ahead.iter().take_while(|&&digest| matches(digest)).count();
            self.position += length as u32;
            self.fuel -= length as i64;
        }
    }

    /// Consumes characters while they `match`, up to the position `most`. Returns whether one did not.
    #[inline(always)]
    fn repeat_while(
        &mut self,
        node: NodeId,
        most: u32,
        matches: impl Fn(&mut Self) -> bool,
    ) -> bool {
        while matches(self) {
            self.position += 1;
            if !self.observer.takes_runs() {
                self.step(node, Event::Matched(Span::new(self.position - 1, self.position)));
            }
            if self.position == most || self.must_pause() {
                return false;
            }
            self.fuel -= 1;
        }
        true
    }

    /// What [`Op::EndLoop`] does for a loop over one character that began at `start`.
    #[inline(always)]
    pub(super) fn finish_run(&mut self, repetition: &Loop, start: u32) {
        let span = Span::new(start, self.position);
        self.step(repetition.node, Event::Finished(span, self.position - start));
        self.pc = repetition.after();
    }
}

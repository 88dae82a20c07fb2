//! Loops over one character: the whole run at once, with one frame for all its open choices.

use std::mem::take;

use super::{Frame, PartialRun, Running};
use crate::engine::direct::characters::{CharTest, Verdict, WideCache};
use crate::engine::direct::plan::{LazyRun, Op, Run, SetId};
use crate::engine::direct::utf8::{boundary_from, byte_at, decode_wide};
use crate::engine::direct::vector::Vector;
use crate::engine::instruction::{Pc, SlotId};
use crate::hir::{Classes, UNBOUNDED};
use crate::unicode::END;

/// A search backwards for one byte takes this many before it calls memchr.
const SHORT: usize = 16;
/// The most bytes that a run takes one by one before it tries vectors again.
const SCALAR_CHUNK: usize = 128;

impl<V: Vector> Running<'_, V> {
    /// The end of the bytes from the position that `test` accepts outright, after `most` at the most.
    #[inline(always)]
    fn plain_end(&mut self, test: &CharTest, most: usize) -> usize {
        if test.of(self.byte()) != Verdict::Yes {
            return self.position;
        }
        let limit = self.text.len().min(self.position + most);
        let end = self.vector.run_end(test, self.text, self.position, limit);
        self.fuel -= ((end - self.position) / 32) as i64;
        end
    }

    #[inline(always)]
    pub(super) fn run(&mut self, run: &Run) {
        let (test, start) = (&self.plan.tests[run.test], self.position);
        if run.starts != SlotId::NONE {
            self.machine.slots[run.starts][0] = start as u32;
        }
        let (end, least) = (self.plain_end(test, run.chunk.into()), start + run.min as usize);
        let count = end - start;
        // Mostly a run stops at an ASCII character, which settles it.
        if count < run.chunk.into() && !test.decodes(|| byte_at(self.text, end))
            || count == run.max as usize
        {
            self.finish_run(self.pc, run, end, PartialRun { count, least });
        } else {
            self.position = end;
            self.extend_run(self.pc, run, PartialRun { count, least });
        }
    }

    /// Goes on with the run at `pc` where it paused.
    #[inline(always)]
    pub(super) fn resume_run(&mut self, pc: Pc) {
        let Op::Run(run) = &self.plan.code[pc] else {
            unreachable!("only a run leaves this frame")
        };
        let mut so_far = self.machine.partial_run;
        let most = usize::from(run.chunk).min(run.max as usize - so_far.count);
        let end = self.plain_end(&self.plan.tests[run.test], most);
        so_far.count += end - std::mem::replace(&mut self.position, end);
        self.extend_run(pc, run, so_far);
    }

    /// Takes characters of any kind from the position on, and pauses if there are many.
    #[inline(always)]
    fn extend_run(&mut self, pc: Pc, run: &Run, so_far: PartialRun) {
        let (test, wide) = (&self.plan.tests[run.test], &mut self.machine.wide);
        let (so_far, end, is_over) =
            so_far.extend(wide, &self.hir.classes, test, self.text, self.position, run);
        self.fuel -= 1 + ((end - self.position) / 4) as i64 + i64::from(take(&mut wide.owed));
        if is_over {
            return self.finish_run(pc, run, end, so_far);
        }
        self.machine.stack.push(Frame::Unfinished { pc });
        (self.machine.partial_run, self.position, self.pc) = (so_far, end, Pc::UNWIND);
    }

    #[inline(always)]
    fn finish_run(
        &mut self,
        pc: Pc,
        run: &Run,
        end: usize,
        PartialRun { count, least }: PartialRun,
    ) {
        if run.leads && count < run.max as usize {
            self.machine.next_attempt = self.machine.next_attempt.max(end);
        }
        if count < run.min as usize {
            self.pc = Pc::UNWIND;
        } else {
            self.end_run(pc, run, end, least);
        }
    }

    /// Goes on after the run at `pc`, which now ends at `end`, and can give back as far as `least`.
    #[inline(always)]
    fn end_run(&mut self, pc: Pc, run: &Run, end: usize, least: usize) {
        if run.follow != SetId::NONE && end > least {
            self.machine.stack.push(Frame::Shorter {
                pc,
                position: end as u32,
                least: least as u32,
            });
        }
        if run.closes != SlotId::NONE {
            self.machine.slots[run.closes][1] = end as u32;
        }
        (self.pc, self.position) = (pc, end);
        match run.then {
            END => self.next(),
            then => self.advance_if(self.byte() == then, 1),
        }
    }

    /// Takes the next end of a greedy run from which what follows can start.
    #[inline(always)]
    pub(super) fn shorten_run(&mut self, pc: Pc, position: usize, least: usize) {
        let Op::Run(run) = &self.plan.code[pc] else {
            unreachable!("only a run leaves this frame")
        };
        let limit = least.max(position.saturating_sub(self.plan.thresholds.run_chunk()));
        let (bytes, follow) = (&self.text[limit..position], &self.plan.sets[run.follow]);
        // With the power of two of the bytes that one operation pays for.
        let (found, speed) = match run.then != END && bytes.len() > SHORT {
            true => (memchr::memrchr(run.then, bytes), 6),
            false => (bytes.iter().rposition(|&byte| follow.contains(byte)), 3),
        };
        self.fuel -= ((bytes.len() - found.unwrap_or(0)) >> speed) as i64;
        if let Some(found) = found {
            self.end_run(pc, run, limit + found, least);
        } else if limit > least {
            self.machine.stack.push(Frame::Shorter {
                pc,
                position: limit as u32,
                least: least as u32,
            });
        }
    }

    /// Passes over the ends of a lazy run from which what follows cannot start. It may take `more`.
    #[inline(always)]
    pub(super) fn lazy_run(&mut self, lazy: &LazyRun, more: u32) {
        let most = self.plan.thresholds.run_chunk().min(more as usize);
        let end = boundary_from(self.text, self.plain_end(&self.plan.tests[lazy.skip], most));
        let more = if more == UNBOUNDED { more } else { more - (end - self.position) as u32 };
        if more > 0 {
            self.machine.stack.push(Frame::Longer { pc: self.pc, position: end as u32, more });
        }
        self.position = end;
        self.advance_if(self.may_follow(lazy.follow), 0);
    }

    #[inline(always)]
    pub(super) fn lengthen_run(&mut self, pc: Pc, position: usize, more: u32) {
        let Op::LazyRun(lazy) = &self.plan.code[pc] else {
            unreachable!("only a lazy run leaves this frame")
        };
        let length = self.length_at(&self.plan.tests[lazy.test], position);
        if length > 0 {
            (self.pc, self.position) = (pc, position + length);
            self.lazy_run(lazy, more - u32::from(more != UNBOUNDED));
        } else if lazy.leads {
            self.machine.next_attempt = self.machine.next_attempt.max(position);
        }
    }
}

impl PartialRun {
    /// Takes whole characters from `end` on. Returns the new end too, and whether the run is over.
    #[inline(always)]
    fn extend(
        mut self,
        wide: &mut WideCache,
        classes: &Classes,
        test: &CharTest,
        text: &[u8],
        mut end: usize,
        run: &Run,
    ) -> (Self, usize, bool) {
        let limit = end + SCALAR_CHUNK.min(4 * usize::from(run.chunk));
        while self.count < run.max as usize {
            let length = match test.of(byte_at(text, end)) {
                Verdict::No => break,
                _ if end > limit => return (self, end, false),
                Verdict::Yes => 1,
                Verdict::Decode => match decode_wide(text, end) {
                    (c, length) if wide.holds(classes, &test.wide, c) => length,
                    _ => break,
                },
            };
            if self.count < run.min as usize {
                self.least += length - 1;
            }
            (self.count, end) = (self.count + 1, end + length);
        }
        (self, end, true)
    }
}

//! The backtracking matcher: a loop over instructions, with one stack and no recursion.
//!
//! `a?b` compiles to this, and runs on `b` in the order of the right-hand column:
//!
//! ```text
//! 0 Unwind      5: pops the choice: back to position 0, on at 6   backtrack
//! 1 Attempt     1
//! 2 BeginLoop   2: goes to the head                               match_optional
//! 3 Again
//! 4 Literal a   4: fails, which goes to 0                         match_literal
//! 5 Head        3: leaves open the choice to go on at 6
//! 6 EndLoop     6                                                 finish_optional
//! 7 Literal b   7                                                 match_literal
//! 8 Accept      8
//! ```
//!
//! All that changes besides the position lives in *slots*: one for each group, loop and
//! alternation. A write to a slot leaves its old value on the stack, so unwinding undoes it.
//! The machine can pause between any two instructions, and holds no reference while paused.

mod attempts;
mod calls;
mod fences;
mod leaves;
mod loops;
mod recall;
mod scans;
mod stack;

pub(crate) use calls::MAX_IDLE_CALLS;

use std::ops::Range;

use self::calls::Calls;
use self::stack::{Frame, Slot};
use super::charset::RecentTests;
use super::findings::Matches;
use super::observer::{Listing, Observer, Sink};
use super::program::{ATTEMPT, Instruction, Op, Program, UNWIND};
use super::text::Text;
use super::{Event, Footprint, Fragment, NONE, Reason};
use crate::syntax::Span;

/// Why the machine stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stop {
    /// Its fuel is spent, or its observer asked.
    Paused,
    /// The verdict is in its matches.
    Done,
    EndlessRecursion,
}

#[derive(Debug, Default)]
pub(super) struct Machine {
    pc: u32,
    /// The position in the string; while unwinding, that of the failure.
    pub position: u32,
    /// The steps taken or skipped so far.
    pub steps: u64,
    slots: Vec<Slot>,
    stack: Vec<Frame>,
    calls: Calls,
    fragment: Fragment,
    max_matches: usize,
    pub matches: Matches,
    /// Where the attempt under way began, and where the next may begin at the earliest.
    pub attempt: u32,
    next_attempt: u32,
    /// No match starts here or later.
    attempts_end: u32,
    /// Where the search for this match began: what `\G` matches.
    search_start: u32,
    /// The last match was empty and ended here, so this attempt must find a longer one.
    must_advance: bool,
    /// Where the scan under way began.
    scan_start: u32,
    recent: RecentTests,
}

impl Machine {
    pub fn reset(
        &mut self,
        program: &Program,
        text: Text<'_>,
        fragment: Fragment,
        max_matches: usize,
    ) {
        if !text.is_ascii() {
            self.recent = RecentTests::default();
        }
        (self.fragment, self.max_matches, self.steps) = (fragment, max_matches, 0);
        self.matches.clear();
        self.begin_search(program, 0, false);
        (self.pc, self.position, self.attempt) = (ATTEMPT, 0, 0);
        self.attempts_end = text.len() + 1;
    }

    /// After a reset: tries only the start positions in `range`, since no match starts elsewhere.
    pub fn narrow(&mut self, range: Range<u32>) {
        (self.attempt, self.next_attempt, self.attempts_end) =
            (range.start, range.start, range.end);
    }

    /// Runs until `fuel` is spent, which one instruction may overdraw.
    #[inline(never)]
    pub fn run<O: Observer>(
        &mut self,
        program: &Program,
        text: Text<'_>,
        mut observer: O,
        fuel: &mut i64,
    ) -> Stop {
        self.run_inline(program, text, &mut observer, fuel)
    }

    /// The same, handing steps to `sink` until there are `stop_at`. Also returns the node of the last.
    ///
    /// As an argument of its own, the sink is known not to alias the bytes that it writes.
    #[inline(never)]
    pub fn list(
        &mut self,
        program: &Program,
        text: Text<'_>,
        sink: &mut impl Sink,
        stop_at: u64,
        fuel: &mut i64,
    ) -> (Stop, u32) {
        let mut listing = Listing { sink, stop_at, last_node: 0 };
        (self.run_inline(program, text, &mut listing, fuel), listing.last_node)
    }

    #[inline(always)]
    fn run_inline<O: Observer>(
        &mut self,
        program: &Program,
        text: Text<'_>,
        observer: &mut O,
        fuel: &mut i64,
    ) -> Stop {
        let (pc, position, steps) = (self.pc, self.position, self.steps);
        let mut run =
            Run { machine: self, program, text, observer, pc, position, steps, fuel: *fuel };
        let stop = loop {
            if run.must_pause() {
                break Stop::Paused;
            }
            run.fuel -= 1;
            if let Some(stop) = run.execute(program.code[run.pc as usize]) {
                break stop;
            }
        };
        *fuel = run.fuel;
        (self.pc, self.position, self.steps) = (run.pc, run.position, run.steps);
        stop
    }

    pub fn footprint(&self) -> Footprint {
        self.calls.footprint().and(&self.slots).and(&self.stack).and(&self.matches.captures)
    }
}

/// The machine while it runs. Its methods are inlined, so that these fields stay in registers.
struct Run<'r, O> {
    machine: &'r mut Machine,
    program: &'r Program,
    text: Text<'r>,
    observer: &'r mut O,
    pc: u32,
    position: u32,
    steps: u64,
    fuel: i64,
}

impl<O: Observer> Run<'_, O> {
    #[inline(always)]
    fn execute(&mut self, Instruction { op, node }: Instruction) -> Option<Stop> {
        let position = self.position;
        match op {
            Op::Unwind => return self.unwind(),
            Op::Attempt => return self.attempt(),
            Op::Accept => return self.accept(),
            Op::Call(group) => return self.call(node, group),
            Op::Return(group) => self.return_from(group),
            Op::Jump(target) => self.pc = target,
            Op::Literal { c, unit } => self.literal(node, c, unit),
            Op::Set(set) => self.set(node, set),
            Op::LineBreak => self.line_break(node),
            Op::Anchor(anchor, word_set) => self.anchor(node, anchor, word_set),
            Op::Backreference(targets, casing) => self.backreference(node, targets, casing),
            Op::ResetMatchStart => {
                self.write_slot(0, Slot::starting(position));
                self.next(node, Event::Began(position));
            }
            Op::BeginGroup => self.next(node, Event::Began(position)),
            Op::EndGroup => self.next(node, Event::Ended(position)),
            Op::BeginCapture { slot } => {
                self.write_slot(slot, Slot { mark: position, ..self.slot(slot) });
                self.next(node, Event::Began(position));
            }
            Op::EndCapture { slot } => {
                self.write_slot(
                    slot,
                    Slot { start: self.slot(slot).mark, value: position, mark: NONE },
                );
                self.next(node, Event::Ended(position));
            }
            Op::BeginAlternatives { slot } => {
                if O::TRACES {
                    self.enter(node, slot, Slot::starting(position));
                }
                self.next(node, Event::Began(position));
            }
            Op::Branch { next } => self.branch(node, next),
            Op::EndAlternative { slot, index } => {
                if O::TRACES {
                    self.step(
                        node,
                        Event::Finished(
                            Span::new(self.slot(slot).start.min(position), position),
                            index,
                        ),
                    );
                }
                self.pc += 1;
            }
            Op::BeginLoop(index) => self.begin_loop(node, index),
            Op::Again(index) => self.repeat(&self.program.loops[index as usize]),
            Op::Head(index) => self.head(node, index),
            Op::EndLoop(index) => self.end_loop(node, index),
            Op::BeginFence(index) => self.begin_fence(node, index),
            Op::Cut(index) => self.cut(index),
            Op::EndLookaround { reached, negated, fatal } => {
                self.end_lookaround(node, reached, negated, fatal)
            }
            Op::StepBack { slot, min, max } => {
                self.step_back(node, slot, min, position.min(max.into()), self.pc + 1)
            }
            Op::StepBackLess { slot, min } => {
                self.step_back(node, slot, min, self.slot(slot).value - 1, self.pc)
            }
            Op::Arrive { slot } if self.slot(slot).mark == position => self.pc += 1,
            Op::Arrive { .. } => self.fail_silently(node),
            Op::Test(fork) => {
                let holds = self.test(self.program.forks[fork as usize].test);
                self.decide(node, fork, holds);
            }
            Op::Decide(fork, holds) => self.decide(node, fork, holds),
        }
        None
    }

    #[inline(always)]
    fn must_pause(&self) -> bool {
        self.fuel <= 0 || self.observer.wants_pause(self.steps)
    }

    #[inline(always)]
    fn step(&mut self, node: u32, event: Event) {
        if O::TRACES {
            self.observer.step(self.steps, node, event);
            self.steps += 1;
        }
    }

    /// Writes a step and goes on with the next instruction.
    #[inline(always)]
    fn next(&mut self, node: u32, event: Event) {
        self.step(node, event);
        self.pc += 1;
    }

    /// Consumes `length` characters.
    #[inline(always)]
    fn advance(&mut self, node: u32, length: u32) {
        let span = Span::new(self.position, self.position + length);
        self.position = span.end;
        self.next(node, Event::Matched(span));
    }

    #[inline(always)]
    fn fail(&mut self, node: u32, reason: Reason) {
        self.fail_silently(node);
        self.step(node, Event::Failed(self.position, reason));
    }

    #[inline(always)]
    fn fail_silently(&mut self, node: u32) {
        self.observer.failure(self.steps, node, self.position);
        self.pc = UNWIND;
    }

    #[inline(always)]
    fn branch(&mut self, node: u32, next: u32) {
        if !self.may_match_at(self.pc + 1) {
            self.pc = next;
        } else if !self.recall() {
            self.leave_choice(node, next);
            self.pc += 1;
        }
    }

    #[inline(always)]
    fn decide(&mut self, node: u32, fork: u32, holds: bool) {
        let fork = &self.program.forks[fork as usize];
        self.pc = if holds { fork.yes } else { fork.no };
        self.step(node, Event::Decided(self.position, holds));
    }

    /// False only where shortcuts are allowed, and show that going on at `pc` fails.
    #[inline(always)]
    fn may_match_at(&self, pc: u32) -> bool {
        self.observer
            .shortcuts()
            .is_none_or(|shortcuts| shortcuts.first(pc).contains(self.text.unit(self.position)))
    }
}

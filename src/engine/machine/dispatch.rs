//! The main loop, and what each instruction does.

use super::frame::{Frame, Slot};
use super::state::{Machine, Run, Stop};
use crate::engine::instruction::{ConditionalId, Instruction, Op, Pc, RareOp, SlotId};
use crate::engine::observer::{Listing, Observer, Sink};
use crate::engine::program::Program;
use crate::engine::step::Event;
use crate::engine::text::{NOWHERE, Text};
use crate::hir::NodeId;
use crate::syntax::Span;

impl Machine {
    /// Runs until `fuel` is spent, which one instruction may overdraw.
    #[inline]
    pub fn run<O: Observer>(
        &mut self,
        program: &Program,
        text: Text<'_>,
        mut observer: O,
        fuel: &mut i64,
    ) -> Stop {
        loop {
            let stop = self.run_common(program, &text, &mut observer, fuel);
            if let Some(stop) = stop.or_else(|| self.run_rare(program, &text, &mut observer, fuel))
            {
                return stop;
            }
        }
    }

    /// The same, handing steps to `sink` until there are `stop_at`. Also returns the node of the last.
    pub fn list(
        &mut self,
        program: &Program,
        text: Text<'_>,
        sink: &mut impl Sink,
        stop_at: u64,
        fuel: &mut i64,
    ) -> (Stop, NodeId) {
        let mut last_node = NodeId::ROOT;
        loop {
            // Every step costs fuel, so the main loop need watch nothing else.
            let most = stop_at.saturating_sub(self.steps).min(sink.room().unwrap_or(u64::MAX));
            let granted = (*fuel).min(most.try_into().unwrap_or(i64::MAX));
            if granted <= 0 || sink.is_full() {
                return (Stop::Paused, last_node);
            }
            let mut left = granted;
            let stop =
                self.list_quickest(program, &text, sink, &mut last_node, &mut left).or_else(|| {
                    let mut listing = Listing { sink, last_node };
                    let stop = self.run_rare(program, &text, &mut listing, &mut left);
                    last_node = listing.last_node;
                    stop
                });
            *fuel -= granted - left;
            if let Some(stop) = stop.filter(|&stop| stop != Stop::Paused) {
                return (stop, last_node);
            }
        }
    }

    #[inline(always)]
    fn list_quickest<S: Sink>(
        &mut self,
        program: &Program,
        text: &Text<'_>,
        sink: &mut S,
        last_node: &mut NodeId,
        fuel: &mut i64,
    ) -> Option<Stop> {
        #[cfg(target_arch = "x86_64")]
        if S::gains_from_vectors() && crate::engine::cpu::Avx2::detect().is_some() {
            // SAFETY: the processor has just been asked for the features that it enables.
            return unsafe { self.list_common_with_avx2(program, text, sink, last_node, fuel) };
        }
        self.list_common(program, text, sink, last_node, fuel)
    }

    /// Returns `None` before a [`RareOp`].
    #[inline(never)]
    fn run_common<O: Observer>(
        &mut self,
        program: &Program,
        text: &Text<'_>,
        observer: &mut O,
        fuel: &mut i64,
    ) -> Option<Stop> {
        Run::resume(self, program, text, observer, *fuel).common_ops(fuel)
    }

    /// As an argument of its own, the sink is known not to alias the bytes that it writes.
    #[inline(never)]
    fn list_common(
        &mut self,
        program: &Program,
        text: &Text<'_>,
        sink: &mut impl Sink,
        last_node: &mut NodeId,
        fuel: &mut i64,
    ) -> Option<Stop> {
        let mut listing = Listing { sink, last_node: *last_node };
        let stop = Run::resume(self, program, text, &mut listing, *fuel).common_ops(fuel);
        *last_node = listing.last_node;
        stop
    }

    #[cfg(target_arch = "x86_64")]
    #[inline(never)]
    #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
    fn list_common_with_avx2(
        &mut self,
        program: &Program,
        text: &Text<'_>,
        sink: &mut impl Sink,
        last_node: &mut NodeId,
        fuel: &mut i64,
    ) -> Option<Stop> {
        let mut listing = Listing { sink, last_node: *last_node };
        let stop = Run::resume(self, program, text, &mut listing, *fuel).common_ops(fuel);
        *last_node = listing.last_node;
        stop
    }

    /// Runs the [`RareOp`] that is next, and any that follow it.
    #[inline(never)]
    fn run_rare<O: Observer>(
        &mut self,
        program: &Program,
        text: &Text<'_>,
        observer: &mut O,
        fuel: &mut i64,
    ) -> Option<Stop> {
        let (mut run, mut stop) = (Run::resume(self, program, text, observer, *fuel), None);
        while let (None, Instruction { op: Op::Rare(id), node }) = (stop, program.code[run.pc]) {
            stop = run.execute_rare(program.rare_ops[id], node);
            // These take about as long as three common instructions.
            run.fuel -= 2;
            stop = stop.or(run.must_pause().then_some(Stop::Paused));
        }
        *fuel = run.suspend();
        stop
    }
}

/// What follows an instruction.
enum Flow {
    Next,
    Rare,
    Stop(Stop),
}

impl From<Option<Stop>> for Flow {
    #[inline(always)]
    fn from(stop: Option<Stop>) -> Self {
        stop.map_or(Self::Next, Self::Stop)
    }
}

impl<O: Observer> Run<'_, O> {
    #[inline(always)]
    fn common_ops(mut self, fuel: &mut i64) -> Option<Stop> {
        let stop = loop {
            if self.must_pause() {
                break Some(Stop::Paused);
            }
            self.fuel -= 1;
            match self.execute(&self.code[self.pc.index()]) {
                Flow::Next => {}
                Flow::Rare => {
                    // The caller charges for it, so that a pause here changes no total.
                    self.fuel += 1;
                    break None;
                }
                Flow::Stop(stop) => break Some(stop),
            }
        };
        *fuel = self.suspend();
        stop
    }

    #[inline(always)]
    fn execute(&mut self, instruction: &Instruction) -> Flow {
        let (position, node) = (self.position, instruction.node);
        match instruction.op {
            Op::Rare(_) => return Flow::Rare,
            Op::Unwind => return self.unwind().into(),
            Op::Attempt => return self.attempt().into(),
            Op::Accept => return self.accept().into(),
            Op::Call(group) => return self.call(node, group).into(),
            Op::Return(group) => self.return_from(group),
            Op::Jump(target) => self.pc = target,
            Op::Literal { c, digest } => self.literal(node, c, digest),
            Op::Class { class, is_literal } => self.class(node, class, is_literal),
            Op::Assert(assertion) => self.assert(node, assertion),
            Op::Backreference(groups, casing) => self.backreference(node, groups, casing),
            Op::BeginGroup => self.next(node, Event::Began(position)),
            Op::EndGroup => self.next(node, Event::Ended(position)),
            Op::BeginCapture { slot } => {
                self.write_slot(slot, Slot { saved: position, ..self.slot(slot) });
                self.next(node, Event::Began(position));
            }
            Op::EndCapture { slot } => {
                self.write_slot(
                    slot,
                    Slot { start: self.slot(slot).saved, value: position, saved: NOWHERE },
                );
                self.next(node, Event::Ended(position));
            }
            Op::BeginAlternatives { slot } => {
                if O::TRACES {
                    self.enter(node, slot, Slot::starting(position));
                } else if let Some(trie) =
                    self.observer.prefilter().and_then(|it| it.lists.of(node))
                {
                    self.fuel -= self.machine.leave_words(trie, *self.whole_text, position) as i64;
                    self.pc = Pc::UNWIND;
                    return Flow::Next;
                }
                self.next(node, Event::Began(position));
            }
            Op::Branch { alternative, otherwise } => self.branch(node, alternative, otherwise),
            Op::EndAlternative { slot, index } => {
                if O::TRACES {
                    // A branch of a lookbehind can end before the alternation began.
                    let span = Span::new(self.slot(slot).start.min(position), position);
                    self.step(node, Event::Finished(span, index));
                }
                self.pc = self.pc.next();
            }
            Op::BeginLoop(id) => self.begin_loop(node, id),
            Op::Again(id) => self.repeat(&self.program.loops[id]),
            Op::Head(id) => self.head(node, id),
            Op::EndLoop(id) => self.end_loop(node, id),
            Op::BeginAtomic(id) => self.begin_atomic(node, id),
            Op::EndAtomic(id) => self.end_atomic(id),
            Op::EndLookaround { matched, negated, fatal } => {
                self.end_lookaround(node, matched, negated, fatal)
            }
            Op::StepBack { slot, min, max } => {
                self.step_back(node, slot, min.into(), position.min(max.into()), self.pc.next())
            }
            Op::StepBackLess { slot, min } => {
                self.step_back(node, slot, min.into(), self.slot(slot).value - 1, self.pc)
            }
            Op::Arrive { slot } if self.slot(slot).saved == position => self.pc = self.pc.next(),
            Op::Arrive { .. } => self.fail_silently(node),
            Op::Test(id) => {
                let holds = self.test(self.program.conditionals[id].test);
                self.decide(node, id, holds);
            }
            Op::Decide(id, holds) => self.decide(node, id, holds),
        }
        Flow::Next
    }

    fn execute_rare(&mut self, op: RareOp, node: NodeId) -> Option<Stop> {
        let position = self.position;
        match op {
            RareOp::Discard => return self.discard(),
            RareOp::AcceptMatch => return self.accept_early(),
            RareOp::EnterSubstring(groups) => self.enter_substring(node, groups),
            RareOp::BeginNonAtomic { slot } => self.begin_non_atomic(node, slot),
            RareOp::EndNonAtomic { slot } => self.end_non_atomic(node, slot),
            RareOp::ClearCaptures { first, end } => self.clear_captures(node, first, end),
            RareOp::RejectEmpty(id) => self.reject_empty(node, id),
            RareOp::Backward(op) => self.execute_backward(op, node),
            RareOp::StepBackFar { slot, distance } => {
                self.step_back(node, slot, distance, position.min(distance), self.pc);
            }
            RareOp::RequireStart(class) => self.require_start(node, class),
            RareOp::NotCrLf => self.not_crlf(node),
            RareOp::LineBreak(newline) => self.line_break(node, newline),
            RareOp::Grapheme => self.grapheme(node),
            RareOp::ResetMatchStart => {
                self.write_slot(
                    SlotId::MATCH,
                    Slot { start: position, ..self.slot(SlotId::MATCH) },
                );
                self.next(node, Event::Began(position));
            }
            RareOp::BeginScriptRun { slot } => {
                self.write_slot(slot, Slot { saved: position, ..Slot::UNSET });
                self.next(node, Event::Began(position));
            }
            RareOp::CheckScriptRun { slot } => self.check_script_run(node, self.slot(slot).saved),
            RareOp::Verb(verb, mark) => self.pass_verb(node, verb, mark),
            RareOp::Trigger { verb, mark, within } => self.trigger(node, verb, mark, within),
            RareOp::Barrier => {
                self.machine.stack.push(Frame::Barrier { node });
                self.pc = self.pc.next();
            }
            RareOp::AcceptCall(group) => self.accept_call(group),
            RareOp::AcceptNonAtomic { slot } => self.accept_non_atomic(slot),
        }
        None
    }

    #[inline(always)]
    fn branch(&mut self, node: NodeId, alternative: NodeId, otherwise: Pc) {
        if !self.may_match(|first| first.at(alternative)) {
            self.pc = otherwise;
        } else if !self.look_up() {
            if self.may_match(|first| first.of_later_alternatives(alternative)) {
                self.leave_choice(node, otherwise);
            }
            self.pc = self.pc.next();
        }
    }

    #[inline(always)]
    fn decide(&mut self, node: NodeId, id: ConditionalId, holds: bool) {
        let conditional = &self.program.conditionals[id];
        self.pc = if holds { conditional.yes } else { conditional.no };
        self.step(node, Event::Decided(self.position, holds));
    }
}

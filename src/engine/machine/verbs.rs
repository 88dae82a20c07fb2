//! Backtracking verbs.
//!
//! Passing `(*COMMIT)`, `(*PRUNE)`, `(*SKIP)` or `(*THEN)` only leaves a frame. If a failure
//! unwinds to that frame, it starts a [`Cut`], which pops frames as a failure does, but discards
//! the choices among them.

use super::atomic::atomic_begun_at;
use super::frame::Frame;
use super::state::{Run, Stop};
use crate::engine::cut::{Cut, CutKind};
use crate::engine::instruction::{Pc, SlotId};
use crate::engine::observer::Observer;
use crate::engine::options::Fragment;
use crate::engine::step::{Event, Reason};
use crate::hir::{GroupId, MarkId, NodeId};
use crate::syntax::ast::VerbKind;

impl<O: Observer> Run<'_, O> {
    pub(super) fn pass_verb(&mut self, node: NodeId, verb: VerbKind, mark: MarkId) {
        let has_name = mark != MarkId::NONE;
        if has_name && verb != VerbKind::Skip {
            self.set_mark(mark, verb == VerbKind::Mark);
        }
        match verb {
            VerbKind::Fail => self.fail(node, Reason::FailVerb),
            VerbKind::Accept | VerbKind::Mark => self.advance(node, 0),
            VerbKind::Commit | VerbKind::Prune | VerbKind::Skip | VerbKind::Then => {
                let is_idle = verb == VerbKind::Skip && has_name && self.ignores_skip_to(mark);
                self.advance(node, 0);
                let trigger = self.pc;
                if !is_idle && !self.has_forgiven_above(0) {
                    self.machine.stack.push(Frame::Verb {
                        trigger,
                        position: self.position,
                        steps: self.steps,
                    });
                }
                self.pc = trigger.next();
            }
        }
    }

    /// PCRE2 ignores a `(*SKIP:name)` that has no mark by making the attempt again without it.
    /// Inside a call, or where only one attempt is made, the verb therefore acts as `(*PRUNE)`.
    fn ignores_skip_to(&self, mark: MarkId) -> bool {
        let machine = &*self.machine;
        let is_only_attempt = machine.fragment == Fragment::Whole || machine.must_advance;
        machine.verbs.open_marks[mark] == 0 && machine.calls.current().is_none() && !is_only_attempt
    }

    /// Only `(*MARK)` sets a mark that `(*SKIP:name)` can find.
    fn set_mark(&mut self, mark: MarkId, can_be_found: bool) {
        self.write_slot(SlotId::MATCH, self.slot(SlotId::MATCH).with_mark(mark));
        let verbs = &mut self.machine.verbs;
        (verbs.last_mark, verbs.marks_passed) = (Some(mark), verbs.marks_passed + 1);
        if can_be_found && self.program.hir.is_sought(mark) {
            verbs.open_marks[mark] += 1;
            self.machine.stack.push(Frame::Mark { mark, position: self.position });
        }
    }

    pub(super) fn trigger(&mut self, node: NodeId, verb: VerbKind, mark: MarkId, within: NodeId) {
        self.begin_cut(match verb {
            VerbKind::Commit => CutKind::Commit,
            VerbKind::Prune => CutKind::Prune,
            VerbKind::Skip if mark == MarkId::NONE => CutKind::Skip(self.position),
            VerbKind::Skip => CutKind::SkipToMark(mark),
            VerbKind::Then => CutKind::Then(within),
            VerbKind::Accept | VerbKind::Fail | VerbKind::Mark => unreachable!("it has no trigger"),
        });
        self.step(
            node,
            Event::Triggered(self.position, self.machine.verbs.passed_after.wrapping_sub(1)),
        );
    }

    pub(super) fn begin_cut(&mut self, kind: CutKind) {
        self.machine.verbs.cut = Some(Cut { kind, returned_calls: 0 });
        self.pc = self.program.discard.expect("the pattern has verbs");
    }

    fn end_cut(&mut self) {
        (self.machine.verbs.cut, self.pc) = (None, Pc::UNWIND);
    }

    /// Pops one frame for the cut under way.
    pub(super) fn discard(&mut self) -> Option<Stop> {
        let machine = &mut *self.machine;
        let cut = machine.verbs.cut.as_mut().expect("a cut is under way");
        let Some(frame) = machine.stack.pop() else {
            let kind = cut.kind;
            self.end_cut();
            return self.attempt_cut_off(kind);
        };
        match frame {
            Frame::Choice { node, position, steps, .. } => {
                self.position = position;
                self.step(node, Event::Discarded(position, steps.wrapping_sub(1)));
            }
            Frame::Choices { id, first, last, steps } => {
                let steps = self.take_last_choice(id, first, last, steps);
                self.position = last;
                self.step(
                    self.program.loops[id].node,
                    Event::Discarded(last, steps.wrapping_sub(1)),
                );
            }
            Frame::Undo { slot, old } => machine.slots[slot] = old,
            Frame::Entered { node, slot, old } => {
                machine.slots[slot] = old;
                self.step(node, Event::GaveUp(self.position, Reason::OptionsDiscarded));
            }
            Frame::Atomic { pc, position, steps } => {
                let (atomic, node) = atomic_begun_at(self.program, pc);
                if atomic.on_failure.is_some() && !matches!(cut.kind, CutKind::SkipToMark(_)) {
                    self.end_cut();
                    self.atomic_failed(pc, position, steps);
                } else if atomic.is_lookaround {
                    self.step(node, Event::GaveUp(self.position, Reason::OptionsDiscarded));
                }
            }
            Frame::Counting { entry, place, steps } => self.remember_counted(entry, place, steps),
            Frame::Trying { entry, count } => self.remember_failure(entry, count),
            Frame::Returned { call } => {
                machine.calls.current = call;
                cut.returned_calls += 1;
            }
            Frame::Called => {
                machine.calls.undo_call();
                match cut.returned_calls {
                    0 => self.end_cut(),
                    _ => cut.returned_calls -= 1,
                }
            }
            Frame::Mark { mark, position } => {
                if cut.kind == CutKind::SkipToMark(mark) {
                    cut.kind = CutKind::Skip(position);
                }
                machine.verbs.open_marks[mark] -= 1;
            }
            Frame::Barrier { node } => {
                if cut.kind == CutKind::Then(node) && cut.returned_calls == 0 {
                    self.end_cut();
                }
            }
            Frame::StringEnd { old } => self.set_string_end(old),
            Frame::Scan { .. } | Frame::Verb { .. } | Frame::Forgivable { .. } => {}
        }
        None
    }

    /// A call that `(*ACCEPT)` ends is never backtracked into.
    pub(super) fn accept_call(&mut self, group: GroupId) {
        if let Some(call) = self.machine.calls.current().filter(|call| call.group == group) {
            self.drop_choices(call.stack_height);
        }
        self.return_from(group);
    }
}

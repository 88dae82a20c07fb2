//! The code before and after the contents of groups, loops, lookarounds and conditionals.

use super::{Compiler, Open};
use crate::engine::program::{
    Effect, Fence, FenceKind, Fork, Loop, Op, ScopeKind, Test, UNBOUNDED,
};
use crate::engine::{Construct, NONE};
use crate::syntax::ast::{Condition, Conditional, GroupKind, Kind, Lookaround, Mode, Repeat};

impl<'a> Compiler<'a, '_> {
    pub(super) fn begin_group(&mut self, open: &mut Open<'a>, kind: GroupKind<'a>) {
        let Some(number) = kind.number() else {
            self.emit(open.node, Op::BeginGroup);
            if let GroupKind::Atomic = kind {
                self.begin_fence(open, FenceKind::Atomic);
            }
            return;
        };
        // Groups that share a number share a slot, and calls go to the first.
        if self.program.groups[number as usize].slot == 0 {
            let (slot, entry) = (self.add_slot(), self.pc());
            let group = &mut self.program.groups[number as usize];
            (group.slot, group.entry) = (slot, entry);
        }
        open.index = self.program.groups[number as usize].slot;
        self.last_capture = self.pc();
        self.references.set_open(number, true);
        self.emit(open.node, Op::BeginCapture { slot: open.index });
    }

    pub(super) fn end_group(&mut self, open: Open<'a>, kind: GroupKind<'a>) {
        let Some(number) = kind.number() else {
            if let GroupKind::Atomic = kind {
                self.end_fence(open);
            }
            return self.emit(open.node, Op::EndGroup);
        };
        self.emit(open.node, Op::EndCapture { slot: open.index });
        self.references.set_open(number, false);
        let group = &mut self.program.groups[number as usize];
        if group.slots.is_empty() {
            group.slots = group.slot..self.program.slot_count;
        }
        if self.tree.has_calls {
            self.emit(open.node, Op::Return(number));
        }
    }

    pub(super) fn begin_loop(&mut self, open: &mut Open<'a>, repeat: &Repeat<'a>) {
        if repeat.mode == Mode::Possessive {
            self.begin_fence(open, FenceKind::Atomic);
        }
        // PCRE2 repeats an assertion once past its minimum, which shows only if captures are read.
        let is_assertion =
            matches!(repeat.inner.kind, Kind::Lookaround(_)) && self.tree.reads_captures;
        open.index = self.program.loops.len() as u32;
        let slot = self.add_slot();
        self.program.loops.push(Loop {
            slot,
            min: repeat.min,
            max: repeat.max.unwrap_or(if is_assertion { repeat.min + 1 } else { UNBOUNDED }),
            body: self.pc() + 2,
            head: NONE,
            lazy: repeat.mode == Mode::Lazy,
            single: matches!(
                repeat.inner.kind,
                Kind::Literal(_) | Kind::Wildcard | Kind::Class(_) | Kind::NamedClass(_)
            ),
            nullable: true,
        });
        self.outermost_loop.get_or_insert(open.index);
        self.emit(open.node, Op::BeginLoop(open.index));
        self.push_scope(ScopeKind::Loop(open.index));
        self.emit(open.node, Op::Again(open.index));
    }

    pub(super) fn end_loop(&mut self, open: Open<'a>, repeat: &Repeat<'a>) {
        let head = self.pc();
        let repetition = &mut self.program.loops[open.index as usize];
        (repetition.head, repetition.nullable) = (head, open.nullable);
        self.emit(open.node, Op::Head(open.index));
        self.pop_scope();
        self.emit(open.node, Op::EndLoop(open.index));
        self.outermost_loop.take_if(|outermost| *outermost == open.index);
        if repeat.mode == Mode::Possessive {
            self.end_fence(open);
        }
    }

    pub(super) fn begin_fence(&mut self, open: &mut Open<'a>, kind: FenceKind) {
        open.fence = self.program.fences.len() as u32;
        open.fence_start = self.pc();
        self.program.fences.push(Fence {
            kind,
            cut: NONE,
            on_failure: None,
            effect: Effect::Anything,
        });
        self.emit(open.node, Op::BeginFence(open.fence));
        self.push_scope(ScopeKind::Fence(open.fence));
    }

    fn end_fence(&mut self, open: Open<'a>) {
        let cut = self.pc();
        let fence = &mut self.program.fences[open.fence as usize];
        fence.cut = cut;
        fence.effect = match self.last_capture > open.fence_start {
            _ if self.last_other_effect > open.fence_start => Effect::Anything,
            true if self.tree.reads_captures || self.tree.has_calls => Effect::Anything,
            true => Effect::Report,
            false => Effect::Nothing,
        };
        self.pop_scope();
        self.emit(open.node, Op::Cut(open.fence));
    }

    pub(super) fn end_lookaround(
        &mut self,
        open: Open<'a>,
        lookaround: &Lookaround<'a>,
        is_condition: bool,
    ) {
        let negated = lookaround.negated;
        let conditional = self.open.last().copied().filter(|_| is_condition);
        self.end_fence(open);
        for reached in [true, false] {
            if !reached {
                if !negated && !is_condition {
                    break;
                }
                self.program.fences[open.fence as usize].on_failure = Some(self.pc());
            }
            let fatal = reached && negated && !is_condition;
            self.emit(open.node, Op::EndLookaround { reached, negated, fatal });
            if let Some(conditional) = conditional {
                // The condition's node was added right after the conditional's.
                self.emit(conditional.node + 1, Op::Decide(conditional.index, reached != negated));
            }
        }
    }

    pub(super) fn begin_conditional(&mut self, node: u32, conditional: &Conditional<'a>) -> u32 {
        self.emit(node, Op::BeginGroup);
        let node = self.add_node(conditional.condition_span, Construct::Condition);
        let test = match conditional.condition {
            Condition::Captured(target) => {
                let targets = self.references.targets(self.program, self.tree, target);
                self.references.note_read(self.program, targets, false, self.outermost_loop);
                Test::Captured(targets)
            }
            Condition::InSubroutine(Some(target)) => {
                Test::InCallOf(self.references.targets(self.program, self.tree, target))
            }
            Condition::InSubroutine(None) => Test::InAnyCall,
            Condition::Version(holds) => Test::Fixed(holds),
            Condition::Define | Condition::Assertion(_) => Test::Fixed(false),
        };
        let fork = self.program.forks.len() as u32;
        self.program.forks.push(Fork { test, yes: NONE, no: NONE });
        if !matches!(conditional.condition, Condition::Assertion(_)) {
            self.emit(node, Op::Test(fork));
        }
        fork
    }
}

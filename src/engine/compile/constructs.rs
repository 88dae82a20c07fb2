//! The code around the contents of the pattern, groups, alternations, loops and conditionals.

use super::compiler::{Compiler, Open};
use crate::engine::instruction::{ConditionalId, LoopId, Op, Pc, RareOp, SlotId};
use crate::engine::program::{Conditional, Loop, ScopeKind};
use crate::hir::{EmptyRepetition, Features, GroupId, Kind, NodeId, Repeat, Test, UNBOUNDED};
use crate::syntax::ast::Mode;

impl Compiler<'_, '_> {
    #[inline(always)]
    pub(super) fn begin_pattern(&mut self) {
        self.emit(NodeId::ROOT, Op::Unwind);
        self.emit(NodeId::ROOT, Op::Attempt);
        self.program.groups[GroupId::WHOLE].entry = Pc::START;
        if let Some((class, node)) = self.program.hir.rules.start_class {
            self.emit_rare(node, RareOp::RequireStart(class));
        }
    }

    #[inline(always)]
    pub(super) fn end_pattern(&mut self, open: &Open) {
        self.program.groups[GroupId::WHOLE].slots = SlotId::MATCH.next().0..self.program.slot_count;
        self.emit_return(open.node, GroupId::WHOLE);
        self.emit(open.node, Op::Accept);
        if self.program.hir.has(Features::VERB) {
            self.end_pattern_with_verbs(open);
        }
    }

    #[inline]
    pub(super) fn end_group(&mut self, open: &Open) {
        self.emit(open.node, Op::EndGroup);
        self.close_on_accept(open, Op::EndGroup, None);
    }

    #[inline(always)]
    pub(super) fn begin_capture(&mut self, open: &mut Open, id: GroupId) {
        // Groups that share a number share a slot, and calls go to the first.
        if self.program.hir.definitions[id] == open.node {
            let (slot, entry) = (self.add_slot(), self.pc());
            let group = &mut self.program.groups[id];
            (group.slot, group.entry) = (slot, entry);
        }
        open.slot = self.program.groups[id].slot;
        self.reads.set_open(id, true);
        self.emit(open.node, Op::BeginCapture { slot: open.slot });
    }

    #[inline(always)]
    pub(super) fn end_capture(&mut self, open: &Open, id: GroupId) {
        let end = Op::EndCapture { slot: open.slot };
        self.emit(open.node, end);
        self.reads.set_open(id, false);
        if self.program.hir.definitions[id] == open.node {
            self.program.groups[id].slots = open.slot.0..self.program.slot_count;
        }
        self.emit_return(open.node, id);
        self.close_on_accept(open, end, Some(id));
    }

    pub(super) fn call(&mut self, node: NodeId, group: GroupId) {
        self.program.called_groups += u32::from(self.reads.note_call(group));
        self.note_scope(node);
        self.emit(node, Op::Call(group));
    }

    #[inline]
    fn emit_return(&mut self, node: NodeId, group: GroupId) {
        if self.program.hir.has(Features::CALL) {
            self.emit(node, Op::Return(group));
        }
    }

    pub(super) fn begin_script_run(&mut self, open: &mut Open, atomic: bool) {
        open.slot = self.add_slot();
        self.emit_rare(open.node, RareOp::BeginScriptRun { slot: open.slot });
        self.push_scope(ScopeKind::Saved(open.slot));
        if atomic {
            self.begin_atomic(open, false);
        }
    }

    pub(super) fn end_script_run(&mut self, open: &Open, atomic: bool) {
        if atomic {
            self.end_atomic(open);
        }
        self.pop_scope();
        self.emit_rare(open.node, RareOp::CheckScriptRun { slot: open.slot });
        self.end_group(open);
    }

    pub(super) fn begin_alternatives(&mut self, open: &mut Open) {
        (open.slot, open.has_branches) = (self.add_slot(), true);
        open.outer_then_within = std::mem::replace(&mut self.then_within, open.node);
        self.note_scope(open.node);
        self.emit(open.node, Op::BeginAlternatives { slot: open.slot });
    }

    /// Emits the code before `child`, in the innermost open alternation or conditional.
    pub(super) fn begin_branch(&mut self, child: NodeId) {
        let mut open = self.open.pop().expect("a node is open");
        if open.conditional == ConditionalId::NONE {
            self.begin_alternative(&mut open, child);
        } else if open.branches == 1 {
            self.program.conditionals[open.conditional].yes = self.pc();
        } else if open.branches == 2 {
            open.to_end = self.emit_jump(open.node, open.to_end);
            self.program.conditionals[open.conditional].no = self.pc();
        }
        open.branches += 1;
        self.open.push(open);
    }

    fn begin_alternative(&mut self, open: &mut Open, alternative: NodeId) {
        if open.branches > 0 {
            self.end_alternative(open);
            let pc = self.pc();
            if let Op::Branch { otherwise, .. } = &mut self.program.code[open.last_branch].op {
                *otherwise = pc;
            }
        }
        if self.program.hir.nodes[alternative].end < open.end {
            open.last_branch = self.pc();
            self.emit(open.node, Op::Branch { alternative, otherwise: Pc::NONE });
        }
        self.emit_barrier(open.node, alternative);
    }

    fn end_alternative(&mut self, open: &mut Open) {
        self.emit(open.node, Op::EndAlternative { slot: open.slot, index: open.branches - 1 });
        open.to_end = self.emit_jump(open.node, open.to_end);
    }

    pub(super) fn end_alternatives(&mut self, mut open: Open) {
        self.end_alternative(&mut open);
        self.land(open.to_end);
        self.then_within = open.outer_then_within;
    }

    #[inline(always)]
    pub(super) fn begin_loop(&mut self, open: &mut Open, repeat: Repeat) {
        if repeat.mode == Mode::Possessive {
            self.begin_atomic(open, false);
        }
        let (node, id, slot) = (open.node, LoopId::after(&self.program.loops), self.add_slot());
        open.repetition = id;
        self.outermost_loop.get_or_insert(id);
        self.emit(node, Op::BeginLoop(id));
        self.emit(node, Op::Again(id));
        self.push_scope(ScopeKind::Loop(id));
        self.note_scope(node);
        let (body, contents) = (self.pc(), &self.program.hir.nodes[node.next()]);
        let nullable = contents.facts.width.min == 0;
        let (empty_ends_from, rejects_empty) = match repeat.on_empty {
            _ if !nullable => (UNBOUNDED, false),
            EmptyRepetition::EndsUnboundedLoop if repeat.max == UNBOUNDED => (0, false),
            EmptyRepetition::EndsUnboundedLoop => (UNBOUNDED, false),
            EmptyRepetition::EndsLoop => (repeat.min + 1, false),
            EmptyRepetition::Fails => (UNBOUNDED, repeat.max > repeat.min),
        };
        self.program.loops.push(Loop {
            node,
            slot,
            min: repeat.min,
            max: repeat.max,
            body,
            head: Pc::NONE,
            lazy: repeat.mode == Mode::Lazy,
            single: matches!(contents.kind, Kind::Literal(_) | Kind::Class(..))
                && !contents.backward,
            nullable,
            empty_ends_from,
            rejects_empty,
            backward: contents.backward,
        });
        if repeat.clears_captures && self.node_has(node, Features::CAPTURE) {
            self.emit_rare(node, RareOp::ClearCaptures { first: slot.next(), end: SlotId::NONE });
        }
        if repeat.commits_each && !self.program.loops[id].single {
            self.begin_atomic(&mut Open::new(node, open.end), false);
        }
    }

    #[inline(always)]
    pub(super) fn end_loop(&mut self, open: &Open, repeat: Repeat) {
        let id = open.repetition;
        if repeat.commits_each && !self.program.loops[id].single {
            // Only a possessive loop does, and its own atomic part comes just before.
            self.end_atomic(&Open { atomic: open.atomic.next(), ..*open });
        }
        if repeat.clears_captures
            && let Some(first) = self.program.code.get(self.program.loops[id].body.index())
            && let Op::Rare(rare) = first.op
            && let RareOp::ClearCaptures { end, .. } = &mut self.program.rare_ops[rare]
        {
            *end = SlotId(self.program.slot_count);
        }
        if self.program.loops[id].rejects_empty {
            self.emit_rare(open.node, RareOp::RejectEmpty(id));
        }
        self.program.loops[id].head = self.pc();
        self.emit(open.node, Op::Head(id));
        self.emit(open.node, Op::EndLoop(id));
        self.pop_scope();
        self.outermost_loop.take_if(|outermost| *outermost == id);
        if repeat.mode == Mode::Possessive {
            self.end_atomic(open);
        }
    }

    pub(super) fn begin_conditional(&mut self, open: &mut Open) {
        self.emit(open.node, Op::BeginGroup);
        (open.conditional, open.has_branches) =
            (ConditionalId::after(&self.program.conditionals), true);
    }

    pub(super) fn condition(&mut self, node: NodeId, test: Test) {
        let id = ConditionalId::after(&self.program.conditionals);
        self.program.conditionals.push(Conditional { test, yes: Pc::NONE, no: Pc::NONE });
        if let Test::Captured(groups) = test {
            self.note_read(groups, false);
        } else if let Test::CapturedUpToOpening(group) = test {
            self.note_read(group, true);
        }
        if test != Test::Lookaround {
            self.emit(node, Op::Test(id));
        }
    }

    pub(super) fn end_conditional(&mut self, open: &Open) {
        let end = self.pc();
        let no = &mut self.program.conditionals[open.conditional].no;
        if *no == Pc::NONE {
            *no = end;
        }
        self.land(open.to_end);
        self.end_group(open);
    }
}

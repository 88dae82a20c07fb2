//! The code around the contents of atomic parts and lookarounds.

use super::compiler::{Compiler, Open};
use crate::engine::instruction::{AtomicId, Op, Pc, RareOp};
use crate::engine::program::{Atomic, Effect, ScopeKind};
use crate::hir::{Features, Kind, NodeId, ScannedGroups};

impl Compiler<'_, '_> {
    #[inline(always)]
    pub(super) fn begin_atomic(&mut self, open: &mut Open, is_lookaround: bool) {
        let effect = self.effect_of(open.node);
        let atomic =
            Atomic { is_lookaround, begin: self.pc(), end: Pc::NONE, on_failure: None, effect };
        open.atomic = AtomicId::after(&self.program.atomics);
        self.program.atomics.push(atomic);
        self.emit(open.node, Op::BeginAtomic(open.atomic));
        self.push_scope(ScopeKind::Atomic(open.atomic));
    }

    fn effect_of(&self, node: NodeId) -> Effect {
        if self.node_has(node, Features::CALL | Features::RESET_MATCH_START | Features::VERB) {
            Effect::Anything
        } else if !self.node_has(node, Features::CAPTURE) {
            Effect::Nothing
        } else if self.program.hir.has(Features::READS_CAPTURE | Features::CALL) {
            Effect::Anything
        } else {
            Effect::Report
        }
    }

    pub(super) fn end_atomic(&mut self, open: &Open) {
        self.program.atomics[open.atomic].end = self.pc();
        self.pop_scope();
        self.emit(open.node, Op::EndAtomic(open.atomic));
    }

    pub(super) fn begin_lookaround(&mut self, open: &mut Open) {
        self.looks_backward |= self.program.hir.nodes[open.node.next()].backward;
        self.begin_atomic(open, true);
        self.confine_then(open);
    }

    pub(super) fn end_lookaround(&mut self, open: &Open, negated: bool) {
        self.then_within = open.outer_then_within;
        self.land(open.accepts);
        self.end_atomic(open);
        let decides = match self.open[..] {
            [.., conditional, parent]
                if matches!(self.program.hir.nodes[parent.node].kind, Kind::Condition(_)) =>
            {
                Some((parent.node, conditional.conditional))
            }
            _ => None,
        };
        let report = |this: &mut Self, matched| {
            let fatal = matched && negated && decides.is_none();
            this.emit(open.node, Op::EndLookaround { matched, negated, fatal });
            if let Some((condition, conditional)) = decides {
                this.emit(condition, Op::Decide(conditional, matched != negated));
            }
        };
        report(self, true);
        if negated || decides.is_some() {
            self.program.atomics[open.atomic].on_failure = Some(self.pc());
            report(self, false);
        }
    }

    /// With `scanned`, it is a scan of a substring.
    pub(super) fn begin_non_atomic(&mut self, open: &mut Open, scanned: Option<ScannedGroups>) {
        open.slot = self.add_slot();
        self.emit_rare(open.node, RareOp::BeginNonAtomic { slot: open.slot });
        self.push_scope(ScopeKind::NonAtomic(open.slot));
        if let Some(groups) = scanned {
            let (pc, table) = (self.pc(), &self.program.hir.groups);
            for &list in table.scanned(groups) {
                self.reads.note_read(table.list(list), true, pc, self.outermost_loop);
            }
            self.emit_rare(open.node, RareOp::EnterSubstring(groups));
        }
        self.confine_then(open);
    }

    pub(super) fn end_non_atomic(&mut self, open: &Open) {
        self.then_within = open.outer_then_within;
        let slot = open.slot;
        self.emit_aside(open.node, open.accepts, |this| {
            this.emit_rare(open.node, RareOp::AcceptNonAtomic { slot })
        });
        self.pop_scope();
        self.emit_rare(open.node, RareOp::EndNonAtomic { slot });
    }

    pub(super) fn begin_step_back(&mut self, open: &mut Open, min: u32, max: u32) {
        // An alternative's steps report a span from where it stepped back to, so the two share a slot.
        let parent = self.open.last().filter(|parent| parent.has_branches);
        let slot = parent.map(|alternatives| alternatives.slot).unwrap_or_else(|| self.add_slot());
        let node = self.lookbehind_of(open.node);
        open.slot = slot;
        self.lookbehind_reach = self.lookbehind_reach.saturating_add(max);
        let (Ok(min), Ok(max)) = (u16::try_from(min), u16::try_from(max)) else {
            return self.emit_rare(node, RareOp::StepBackFar { slot, distance: max });
        };
        self.emit(node, Op::StepBack { slot, min, max });
        self.emit(node, Op::StepBackLess { slot, min });
        if min != max {
            self.push_scope(ScopeKind::Saved(slot));
        }
    }

    pub(super) fn end_step_back(&mut self, open: &Open, varies: bool) {
        if varies {
            self.pop_scope();
            self.emit(self.lookbehind_of(open.node), Op::Arrive { slot: open.slot });
        }
    }

    /// The steps of a branch are those of its lookbehind.
    fn lookbehind_of(&self, branch: NodeId) -> NodeId {
        let nodes = &self.program.hir.nodes;
        let parent = nodes[branch].parent;
        if nodes[parent].kind == Kind::Alternatives { nodes[parent].parent } else { parent }
    }
}

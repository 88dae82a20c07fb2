//! The code for verbs.
//!
//! `(*ACCEPT)` must close the groups around it. Each of them gets a second copy of its closing
//! code, which jumps on to that of the next, so the program stays linear in the pattern.

use super::compiler::{Compiler, Open};
use crate::engine::instruction::{Op, RareOp};
use crate::hir::{Features, GroupId, Kind, MarkId, NodeId};
use crate::syntax::ast::VerbKind;

impl Compiler<'_, '_> {
    pub(super) fn verb(&mut self, node: NodeId, verb: VerbKind, mark: MarkId) {
        self.emit_rare(node, RareOp::Verb(verb, mark));
        match verb {
            VerbKind::Fail | VerbKind::Mark => {}
            VerbKind::Accept => self.accept_outwards(node),
            VerbKind::Commit | VerbKind::Prune | VerbKind::Skip | VerbKind::Then => {
                self.emit_rare(node, RareOp::Trigger { verb, mark, within: self.then_within });
            }
        }
    }

    /// Jumps to the code that closes the innermost open group, lookaround or pattern early.
    fn accept_outwards(&mut self, node: NodeId) {
        let nodes = &self.program.hir.nodes;
        let has_nothing_to_close = |open: &Open| {
            matches!(
                nodes[open.node].kind,
                Kind::Sequence | Kind::Alternatives | Kind::Repeat(_) | Kind::StepBack { .. }
            )
        };
        let outer = self
            .open
            .iter()
            .rposition(|open| !has_nothing_to_close(open))
            .expect("the pattern is open");
        self.open[outer].accepts = self.emit_jump(node, self.open[outer].accepts);
    }

    /// Emits the second copy of a group's `end`, if an `(*ACCEPT)` needs it.
    #[inline(always)]
    pub(super) fn close_on_accept(&mut self, open: &Open, end: Op, captured: Option<GroupId>) {
        if !open.accepts.is_empty() {
            self.emit_end_for_accepts(*open, end, captured);
        }
    }

    #[cold]
    fn emit_end_for_accepts(&mut self, open: Open, end: Op, captured: Option<GroupId>) {
        self.emit_aside(open.node, open.accepts, |this| {
            this.emit(open.node, end);
            if let Some(group) = captured {
                this.emit_rare(open.node, RareOp::AcceptCall(group));
            }
            this.accept_outwards(open.node);
        });
    }

    pub(super) fn end_pattern_with_verbs(&mut self, open: &Open) {
        if !open.accepts.is_empty() {
            self.land(open.accepts);
            self.emit_rare(open.node, RareOp::AcceptCall(GroupId::WHOLE));
            self.emit_rare(open.node, RareOp::AcceptMatch);
        }
        self.program.discard = Some(self.pc());
        self.emit_rare(open.node, RareOp::Discard);
    }

    /// Keeps the effect of a `(*THEN)` inside the lookaround that begins.
    pub(super) fn confine_then(&mut self, open: &mut Open) {
        open.outer_then_within = std::mem::replace(&mut self.then_within, open.node);
        self.emit_barrier(open.node, open.node);
    }

    /// Emits a barrier of `node`, if `contents` has a `(*THEN)` that could look for it.
    #[inline]
    pub(super) fn emit_barrier(&mut self, node: NodeId, contents: NodeId) {
        if self.node_has(contents, Features::THEN) {
            self.emit_rare(node, RareOp::Barrier);
        }
    }
}

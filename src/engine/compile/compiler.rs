//! The compiler's state, and its ways to emit and patch code.

use bumpalo::Bump;
use bumpalo::collections::Vec;

use super::reads::Reads;
use crate::engine::instruction::{
    AtomicId, ConditionalId, Instruction, LoopId, Op, Pc, RareId, RareOp, SlotId,
};
use crate::engine::program::{Program, Scope, ScopeId, ScopeKind};
use crate::hir::{Features, GroupList, NodeId};

/// Jumps whose common target is not known yet. Each holds the address of the one before.
#[derive(Clone, Copy)]
pub(super) struct Jumps(Pc);

impl Jumps {
    const EMPTY: Self = Self(Pc::NONE);

    pub fn is_empty(self) -> bool {
        self.0 == Pc::NONE
    }
}

/// A node whose children are being compiled. Each kind of node uses only some of the fields.
#[derive(Clone, Copy)]
pub(super) struct Open {
    pub node: NodeId,
    /// The node after its last descendant.
    pub end: NodeId,
    pub slot: SlotId,
    pub repetition: LoopId,
    pub atomic: AtomicId,
    pub conditional: ConditionalId,
    /// It has code between its children.
    pub has_branches: bool,
    /// The children begun so far, if it has branches.
    pub branches: u32,
    /// The last [`Op::Branch`], whose target is the next alternative.
    pub last_branch: Pc,
    pub to_end: Jumps,
    /// From `(*ACCEPT)`, to the code that closes the node early.
    pub accepts: Jumps,
    /// What [`Compiler::then_within`] is outside the node.
    pub outer_then_within: NodeId,
}

impl Open {
    #[inline(always)]
    pub fn new(node: NodeId, end: NodeId) -> Self {
        Self {
            node,
            end,
            slot: SlotId::NONE,
            repetition: LoopId::NONE,
            atomic: AtomicId::NONE,
            conditional: ConditionalId::NONE,
            has_branches: false,
            branches: 0,
            last_branch: Pc::NONE,
            to_end: Jumps::EMPTY,
            accepts: Jumps::EMPTY,
            outer_then_within: NodeId::NONE,
        }
    }
}

pub(super) struct Compiler<'a, 'p> {
    pub program: &'p mut Program,
    pub reads: Reads<'a>,
    pub open: Vec<'a, Open>,
    scope: ScopeId,
    pub outermost_loop: Option<LoopId>,
    /// The innermost alternation or lookaround, which a `(*THEN)` does not leave.
    pub then_within: NodeId,
    /// How far all lookbehinds together can step back.
    pub lookbehind_reach: u32,
    /// Some node is matched backwards.
    pub looks_backward: bool,
}

impl<'a, 'p> Compiler<'a, 'p> {
    #[inline(always)]
    pub fn new(program: &'p mut Program, arena: &'a Bump) -> Self {
        Self {
            reads: Reads::new(&program.hir, arena),
            program,
            open: Vec::with_capacity_in(16, arena),
            scope: ScopeId::NONE,
            outermost_loop: None,
            then_within: NodeId::NONE,
            lookbehind_reach: 0,
            looks_backward: false,
        }
    }

    /// The address of the next instruction.
    #[inline(always)]
    pub fn pc(&self) -> Pc {
        Pc::after(&self.program.code)
    }

    pub fn node_has(&self, node: NodeId, features: Features) -> bool {
        self.program.hir.nodes[node].facts.features.any(features)
    }

    #[inline(always)]
    pub fn emit(&mut self, node: NodeId, op: Op) {
        self.program.code.push(Instruction { op, node });
    }

    pub fn emit_rare(&mut self, node: NodeId, op: RareOp) {
        self.emit(node, Op::Rare(RareId::after(&self.program.rare_ops)));
        self.program.rare_ops.push(op);
    }

    /// Emits a jump that goes where `others` will.
    pub fn emit_jump(&mut self, node: NodeId, others: Jumps) -> Jumps {
        let jumps = Jumps(self.pc());
        self.emit(node, Op::Jump(others.0));
        jumps
    }

    /// Makes `jumps` go to the next instruction.
    pub fn land(&mut self, jumps: Jumps) {
        let (end, mut jump) = (self.pc(), jumps.0);
        while let Some(Instruction { op: Op::Jump(target), .. }) =
            self.program.code.get_mut(jump.index())
        {
            jump = std::mem::replace(target, end);
        }
    }

    /// Emits code that only `jumps` reach.
    pub fn emit_aside(&mut self, node: NodeId, jumps: Jumps, emit: impl FnOnce(&mut Self)) {
        if !jumps.is_empty() {
            let past = self.emit_jump(node, Jumps::EMPTY);
            self.land(jumps);
            emit(self);
            self.land(past);
        }
    }

    pub fn add_slot(&mut self) -> SlotId {
        self.program.slot_count += 1;
        SlotId(self.program.slot_count - 1)
    }

    pub fn push_scope(&mut self, kind: ScopeKind) {
        let outer = std::mem::replace(&mut self.scope, ScopeId::after(&self.program.scopes));
        self.program.scopes.push(Scope { kind, outer });
    }

    pub fn pop_scope(&mut self) {
        self.scope = self.program.scopes[self.scope].outer;
    }

    /// Every node at which the memo is consulted must do this.
    pub fn note_scope(&mut self, node: NodeId) {
        self.program.scope_of[node] = self.scope;
    }

    /// Notes that the next instruction reads the captures of `groups`.
    pub fn note_read(&mut self, groups: GroupList, by_value: bool) {
        let (pc, groups) = (self.pc(), self.program.hir.groups.list(groups));
        self.reads.note_read(groups, by_value, pc, self.outermost_loop);
    }
}

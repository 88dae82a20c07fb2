//! A compiled pattern: flat tables that point at each other by index.

use std::ops::Range;

use super::instruction::{AtomicId, Instruction, LoopId, Op, Pc, RareOp, SlotId};
use super::step::Construct;
use crate::footprint::Footprint;
use crate::hir::{Features, GroupId, Hir, Kind, MarkId, NodeId, Spelling, Test, UNBOUNDED};
use crate::index::index_type;
use crate::syntax::Span;
use crate::unicode::char_or_replacement;

index_type! {
    pub(super) struct ScopeId;
}

/// A quantifier. Its code is `BeginLoop`, `Again`, the body, `Head`, `EndLoop`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Loop {
    pub node: NodeId,
    pub slot: SlotId,
    pub min: u32,
    pub max: u32,
    pub body: Pc,
    pub head: Pc,
    pub lazy: bool,
    /// The body is one [`Op::Literal`] or [`Op::Class`], so the position gives the count and no
    /// undo record is needed.
    pub single: bool,
    /// The body may match without consuming.
    pub nullable: bool,
    /// From this count on, a repetition that consumed nothing ends the loop. It may be [`UNBOUNDED`].
    pub empty_ends_from: u32,
    /// The body ends in a [`RareOp::RejectEmpty`].
    pub rejects_empty: bool,
    pub backward: bool,
}

impl Loop {
    #[inline(always)]
    pub fn again(&self) -> Pc {
        Pc(self.body.0 - 1)
    }

    /// Its [`Op::EndLoop`].
    #[inline(always)]
    pub fn end(&self) -> Pc {
        self.head.next()
    }

    /// The code that follows it.
    #[inline(always)]
    pub fn after(&self) -> Pc {
        self.end().next()
    }

    #[inline(always)]
    pub fn body_node(&self) -> NodeId {
        self.node.next()
    }
}

/// A part that is never backtracked into: an atomic group, a possessive loop or a lookaround.
#[derive(Clone, Copy, Debug)]
pub(super) struct Atomic {
    /// A lookaround writes steps of its own, and puts the position back.
    pub is_lookaround: bool,
    pub begin: Pc,
    pub end: Pc,
    /// Where to go on if the body fails, when that is no failure of the whole.
    pub on_failure: Option<Pc>,
    pub effect: Effect,
}

/// What matching an atomic part can change besides the position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Effect {
    Nothing,
    /// Captures that the pattern never reads, so that only a match's report depends on them.
    Report,
    Anything,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Conditional {
    pub test: Test,
    pub yes: Pc,
    pub no: Pc,
}

/// A capturing group, or the whole pattern.
#[derive(Clone, Debug, Default)]
pub(super) struct Group {
    pub slot: SlotId,
    /// Where a call enters it.
    pub entry: Pc,
    /// The slots that its code writes, which a call restores when it returns.
    pub slots: Range<u32>,
}

/// A link in the chain of constructs around a node that steer what follows it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scope {
    pub kind: ScopeKind,
    pub outer: ScopeId,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum ScopeKind {
    Loop(LoopId),
    /// A script run or a branch of a lookbehind, whose end tests the position in this slot.
    Saved(SlotId),
    /// A lookaround that will go back to the position in this slot.
    NonAtomic(SlotId),
    Atomic(AtomicId),
}

/// A group whose capture is read by a backreference or a condition.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Read {
    pub slot: SlotId,
    /// No instruction after this one leads to a read.
    pub until: Pc,
    /// It may be read while the group is open, so its last capture matters there too.
    pub inside: bool,
    /// Its text is read, and not only whether it is set.
    pub by_value: bool,
}

/// A compiled pattern. It borrows nothing, and is compiled into again and again.
///
/// `{:?}` prints its instructions as a listing.
#[derive(Default)]
pub(crate) struct Program {
    pub(crate) hir: Hir,
    pub(super) code: Vec<Instruction>,
    pub(super) rare_ops: Vec<RareOp>,
    pub(super) loops: Vec<Loop>,
    pub(super) atomics: Vec<Atomic>,
    pub(super) conditionals: Vec<Conditional>,
    pub(super) groups: Vec<Group>,
    pub(super) slot_count: u32,
    pub(super) scopes: Vec<Scope>,
    /// By node: the innermost scope in which it leaves choices or calls.
    pub(super) scope_of: Vec<ScopeId>,
    /// Those that are read furthest into the code come first.
    pub(super) reads: Vec<Read>,
    /// The marks that a `(*SKIP:name)` looks for.
    pub(super) sought_marks: Vec<MarkId>,
    /// How many groups are the target of a call.
    pub(super) called_groups: u32,
    /// If the pattern asks where the search began: how far past that a state can be and still ask.
    pub(super) search_start_reach: Option<u32>,
    /// Calls, marks or rules that few patterns have are part of a state.
    pub(super) has_rare_context: bool,
    /// The [`RareOp::Discard`], which only a pattern with verbs has.
    pub(super) discard: Option<Pc>,
}

impl Program {
    pub(crate) fn group_name(&self, number: u32) -> Option<&str> {
        self.hir.groups.name(GroupId(number))
    }

    pub(crate) fn span(&self, node: NodeId) -> Span {
        self.hir.nodes[node].span
    }

    /// What a node is called in its steps, if it takes any.
    #[inline]
    pub(crate) fn construct(&self, node: NodeId) -> Option<Construct> {
        let literal = |c| Construct::Literal(char_or_replacement(c));
        Some(match self.hir.nodes[node].kind {
            Kind::Empty | Kind::Sequence | Kind::StepBack { .. } => return None,
            Kind::Pattern => Construct::Pattern,
            Kind::Literal(c) => literal(c),
            Kind::Class(_, spelling) | Kind::NotCrLf(spelling) => match spelling {
                Spelling::Literal(c) => literal(c),
                Spelling::Wildcard => Construct::Wildcard,
                Spelling::Class => Construct::Class,
            },
            Kind::LineBreak(_) => Construct::LineBreak,
            Kind::Grapheme => Construct::Grapheme,
            Kind::Assertion(_) => Construct::Anchor,
            Kind::Backreference(..) => Construct::Backreference,
            Kind::Call(_) => Construct::Subroutine,
            Kind::ResetMatchStart => Construct::ResetMatchStart,
            Kind::Verb(..) => Construct::Verb,
            Kind::Alternatives => Construct::Alternatives,
            Kind::Group
            | Kind::Capture(_)
            | Kind::Atomic
            | Kind::ScriptRun { .. }
            | Kind::Conditional => Construct::Group,
            Kind::Repeat(repeat) => Construct::Repeat(repeat.quantifier),
            Kind::Lookaround { .. } | Kind::ScanSubstring(_) => Construct::Lookaround,
            Kind::Condition(_) => Construct::Condition,
        })
    }

    /// The constructs of all nodes that take steps.
    pub(crate) fn constructs(&self) -> impl Iterator<Item = Construct> {
        self.hir.ids().filter_map(|node| self.construct(node))
    }

    /// The scopes around the instruction at `pc`, from the innermost out.
    #[inline]
    pub(super) fn scopes_at(&self, pc: Pc) -> impl Iterator<Item = ScopeKind> {
        let scope = |id: ScopeId| self.scopes.get(id.index());
        let innermost = scope(self.scope_of[self.code[pc].node]);
        std::iter::successors(innermost, move |inner| scope(inner.outer)).map(|scope| scope.kind)
    }

    pub(super) fn atomic_around(&self, pc: Pc) -> Option<&Atomic> {
        self.scopes_at(pc).find_map(|scope| match scope {
            ScopeKind::Atomic(id) => Some(&self.atomics[id]),
            ScopeKind::Loop(_) | ScopeKind::Saved(_) | ScopeKind::NonAtomic(_) => None,
        })
    }

    /// Whether `pc` is the head of a loop that, with more repetitions behind it, has only fewer
    /// ways to go on. That takes a maximum, and nothing that acts on the first way to succeed.
    #[inline]
    pub(super) fn narrows_with_count(&self, pc: Pc) -> bool {
        let Op::Head(id) = self.code[pc].op else {
            return false;
        };
        let repetition = &self.loops[id];
        repetition.max != UNBOUNDED
            && !repetition.single
            && !self.hir.has(Features::VERB)
            && self.atomic_around(pc).is_none()
    }

    pub(crate) fn footprint(&self) -> Footprint {
        let tables = self.hir.footprint().and(&self.code).and(&self.rare_ops).and(&self.loops);
        let tables = tables.and(&self.atomics).and(&self.conditionals).and(&self.groups);
        tables.and(&self.scopes).and(&self.scope_of).and(&self.reads).and(&self.sought_marks)
    }
}

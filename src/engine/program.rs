//! A compiled pattern: flat tables that point at each other by index.

use std::ops::Range;

use super::casing::Casing;
use super::charset::CharSets;
use super::{Construct, Footprint};
use crate::syntax::Span;
use crate::syntax::ast::Anchor;

/// Where the machine goes after a failure.
pub(super) const UNWIND: u32 = 0;
/// Where it goes to try the next start position.
pub(super) const ATTEMPT: u32 = 1;
/// Where the pattern's own code starts.
pub(super) const START: u32 = 2;

/// A `max` that is no bound.
pub(super) const UNBOUNDED: u32 = u32::MAX;

/// One instruction. Each writes at most one step, so that the machine can stop after any step.
#[derive(Clone, Copy, Debug)]
pub(super) enum Op {
    Unwind,
    Attempt,
    Accept,
    Jump(u32),
    Literal {
        c: char,
        unit: u8,
    },
    /// A character of the set with this index.
    Set(u32),
    LineBreak,
    /// With the index of the set of word characters, if it needs one.
    Anchor(Anchor, u32),
    Backreference(Targets, Casing),
    ResetMatchStart,
    BeginGroup,
    EndGroup,
    BeginCapture {
        slot: u32,
    },
    EndCapture {
        slot: u32,
    },
    BeginAlternatives {
        slot: u32,
    },
    /// Leaves open the choice to go on at `next`.
    Branch {
        next: u32,
    },
    /// Alternative `index` matched. A [`Op::Jump`] past the others follows.
    EndAlternative {
        slot: u32,
        index: u32,
    },
    /// The next four name a [`Loop`], whose code is: begin, again, body, head, end.
    BeginLoop(u32),
    /// Starts a repetition, for a lazy loop that takes its open choice.
    Again(u32),
    /// Decides between another repetition and the end.
    Head(u32),
    EndLoop(u32),
    /// The next two name a [`Fence`].
    BeginFence(u32),
    /// Drops the choices left open since the fence began.
    Cut(u32),
    /// Reports a lookaround's result; a `fatal` one is a failure.
    EndLookaround {
        reached: bool,
        negated: bool,
        fatal: bool,
    },
    /// Moves back by `max` characters, leaving open the choice of fewer, down to `min`.
    StepBack {
        slot: u32,
        min: u16,
        max: u16,
    },
    /// Follows [`Op::StepBack`], and takes that choice.
    StepBackLess {
        slot: u32,
        min: u16,
    },
    /// Fails unless a lookbehind's branch ended where it stepped back from.
    Arrive {
        slot: u32,
    },
    /// Tests the [`Fork`] with this index.
    Test(u32),
    /// Takes a branch of the fork with this index, as a lookaround has decided.
    Decide(u32, bool),
    /// Calls the group with this number.
    Call(u32),
    /// Returns, if the innermost call is to the group with this number.
    Return(u32),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Instruction {
    pub op: Op,
    /// The index of the node whose steps it writes.
    pub node: u32,
}

/// A run of [`Program::targets`]: the groups that a reference may mean.
#[derive(Clone, Copy, Debug)]
pub(super) struct Targets {
    pub start: u32,
    pub end: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Loop {
    pub slot: u32,
    pub min: u32,
    pub max: u32,
    pub body: u32,
    pub head: u32,
    pub lazy: bool,
    /// The body is one character, so the position gives the count and no undo record is needed.
    pub single: bool,
    /// The body may match without consuming.
    pub nullable: bool,
}

/// A region that is never backtracked into: an atomic group, a possessive loop or a lookaround.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fence {
    pub kind: FenceKind,
    pub cut: u32,
    /// Where to go on if the body fails, when that is no failure of the whole.
    pub on_failure: Option<u32>,
    pub effect: Effect,
}

/// What matching a fence's body can change besides the position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Effect {
    Nothing,
    /// Captures that the pattern never reads, so that only a match's report depends on them.
    Report,
    Anything,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FenceKind {
    Atomic,
    Ahead,
    Behind,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Fork {
    pub test: Test,
    pub yes: u32,
    pub no: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Test {
    Captured(Targets),
    InCallOf(Targets),
    InAnyCall,
    Fixed(bool),
}

/// A capturing group. Group 0 is the whole pattern.
#[derive(Clone, Debug, Default)]
pub(super) struct Group {
    pub slot: u32,
    /// Where a call enters it.
    pub entry: u32,
    /// The slots that its code writes, which a call restores when it returns.
    pub slots: Range<u32>,
    /// Its part of [`Program::names`]; groups that share a name share this.
    pub name: Range<usize>,
}

/// A link in the chain of constructs around an instruction that steer what follows it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scope {
    pub kind: ScopeKind,
    pub outer: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum ScopeKind {
    Loop(u32),
    /// A branch of a lookbehind that must arrive at the position in this slot.
    Behind(u32),
    Fence(u32),
}

/// A group whose capture is read by a backreference or a condition.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Read {
    pub slot: u32,
    /// No instruction after this one leads to a read.
    pub until: u32,
    /// It may be read while the group is open, so its last capture matters there too.
    pub inside: bool,
    /// Its text is read, and not only whether it is set.
    pub by_value: bool,
}

/// A part of the pattern that takes steps.
#[derive(Clone, Copy, Debug)]
pub(crate) struct StepNode {
    pub span: Span,
    pub construct: Construct,
}

/// A compiled pattern. It borrows nothing, and is compiled into again and again.
#[derive(Debug, Default)]
pub(crate) struct Program {
    pub(super) code: Vec<Instruction>,
    /// Node 0 is [`Construct::Pattern`]; the others come in the order of the pattern.
    pub(crate) nodes: Vec<StepNode>,
    pub(super) sets: CharSets,
    pub(super) loops: Vec<Loop>,
    pub(super) fences: Vec<Fence>,
    pub(super) forks: Vec<Fork>,
    pub(super) groups: Vec<Group>,
    pub(super) names: String,
    /// Group numbers. It starts with the groups in the order in which captures are reported:
    /// those without a name, then the others by name.
    pub(super) targets: Vec<u32>,
    pub(super) slot_count: u32,
    pub(super) scopes: Vec<Scope>,
    /// The innermost scope of each instruction.
    pub(super) scope_of: Vec<u32>,
    /// Those that are read furthest into the code come first.
    pub(super) reads: Vec<Read>,
    /// How many groups are the target of a call.
    pub(super) called_groups: u32,
    /// With `\G`: how far past the start of a search a state can be and still look at it.
    pub(super) search_start_reach: Option<u32>,
}

impl Program {
    /// The name of the group with this number.
    pub(crate) fn group_name(&self, number: u32) -> Option<&str> {
        let name = &self.names[self.groups.get(number as usize)?.name.clone()];
        (!name.is_empty()).then_some(name)
    }

    /// The capturing groups in the order in which captures are reported.
    pub(super) fn reported_groups(&self) -> &[u32] {
        &self.targets[..self.groups.len() - 1]
    }

    pub(super) fn groups_in(&self, targets: Targets) -> &[u32] {
        &self.targets[targets.start as usize..targets.end as usize]
    }

    /// The scopes around the instruction at `pc`, from the innermost out.
    pub(super) fn scopes_at(&self, pc: u32) -> impl Iterator<Item = ScopeKind> {
        let scope = |index: u32| self.scopes.get(index as usize);
        std::iter::successors(scope(self.scope_of[pc as usize]), move |inner| scope(inner.outer))
            .map(|scope| scope.kind)
    }

    pub(super) fn fence_around(&self, pc: u32) -> Option<&Fence> {
        self.scopes_at(pc).find_map(|scope| match scope {
            ScopeKind::Fence(index) => Some(&self.fences[index as usize]),
            _ => None,
        })
    }

    /// Loops over one character and loops inside fences do not count.
    #[inline]
    pub(super) fn is_head_of_bounded_loop(&self, pc: u32) -> bool {
        let Op::Head(index) = self.code[pc as usize].op else {
            return false;
        };
        let repetition = &self.loops[index as usize];
        repetition.max != UNBOUNDED && !repetition.single && self.fence_around(pc).is_none()
    }

    pub(crate) fn footprint(&self) -> Footprint {
        let tables = self
            .sets
            .footprint()
            .and(&self.code)
            .and(&self.nodes)
            .and(&self.loops)
            .and(&self.fences);
        let tables = tables.and(&self.forks).and(&self.groups).and(&self.targets).and(&self.scopes);
        let names = Footprint { used: self.names.len(), held: self.names.capacity() };
        tables.and(&self.scope_of).and(&self.reads).plus(names)
    }
}

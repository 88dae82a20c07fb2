//! Meaning to plan. The walk is recursive, since only shallow patterns are [supported](supports).

mod alternatives;
mod emit;
mod giving_back;
mod loops;
mod support;

pub(super) use support::supports;

use super::characters::few_characters;
use super::plan::{Op, Plan};
use super::starts::Starts;
use crate::engine::instruction::{Pc, SlotId};
use crate::engine::program::Program;
use crate::engine::thresholds::Thresholds;
use crate::hir::{Assertion, Features, FirstSets, GroupId, Hir, Kind, NodeId, WordEdge};
use crate::unicode::Units;

struct Compiler<'c> {
    plan: &'c mut Plan,
    program: &'c Program,
    hir: &'c Hir,
    first: &'c FirstSets,
    /// The last address that is jumped to. What is emitted there cannot join the instruction before.
    label: Pc,
    /// So far, nothing has consumed or branched.
    is_at_head: bool,
    /// Every match passes the code that is emitted next exactly once, and nothing reads captures.
    is_certain: bool,
    /// The slot of the innermost lookaround.
    lookaround: SlotId,
    may_match_surrogate: bool,
    /// The nodes that may still be read to tell whether a run need give back.
    giving_back_budget: usize,
}

impl Plan {
    pub(super) fn compile(&mut self, program: &Program, first: &FirstSets, thresholds: Thresholds) {
        let hir = &program.hir;
        self.clear(hir);
        self.thresholds = thresholds;
        let reads_captures = hir.has(Features::READS_CAPTURE);
        let mut compiler = Compiler {
            plan: self,
            program,
            hir,
            first,
            label: Pc::START,
            is_at_head: !reads_captures,
            is_certain: !reads_captures,
            lookaround: SlotId::NONE,
            may_match_surrogate: false,
            giving_back_budget: giving_back::budget(hir),
        };
        compiler.node(NodeId::ROOT);
        compiler.emit(Op::Accept);
        let sees_halves =
            compiler.may_match_surrogate || hir.nodes[NodeId::ROOT].facts.width.min == 0;
        self.splits_pairs = hir.rules.characters == Units::Utf16 && sees_halves;
        let certain: u32 = self.certain.iter().map(|word| word.count_ones()).sum();
        self.has_optional_groups = (certain as usize) < hir.groups.reported().len();
        self.starts = Starts::new(hir, first, &self.tries, thresholds);
    }

    fn clear(&mut self, hir: &Hir) {
        self.code.clear();
        self.code.resize(Pc::START.index(), Op::Accept);
        self.tests.clear();
        self.sets.clear();
        self.counted.clear();
        self.switches.clear();
        self.tries.clear();
        self.known_tests.clear();
        self.cached_classes.clear();
        self.slot_count = hir.groups.len() as u32;
        self.ranks.resize(hir.groups.len(), 0);
        for (rank, &group) in (0..).zip(hir.groups.reported()) {
            self.ranks[group] = rank;
        }
        self.certain.clear();
        self.certain.resize(hir.groups.reported().len().div_ceil(64), 0);
        (self.sticky, self.steps_over_empty) = (hir.rules.sticky, hir.rules.steps_over_empty);
    }
}

impl Compiler<'_> {
    fn node(&mut self, id: NodeId) {
        let hir = self.hir;
        match hir.nodes[id].kind {
            Kind::Empty => {}
            Kind::Literal(_) | Kind::Class(..) => self.character(id),
            Kind::Assertion(assertion) => self.assertion(assertion),
            Kind::LineBreak(newline) => self.emit(Op::LineBreak(newline)),
            Kind::Backreference(groups, casing) => self.emit(Op::Backreference(groups, casing)),
            Kind::Pattern | Kind::Group | Kind::Sequence => {
                hir.children(id).for_each(|child| self.node(child))
            }
            Kind::Capture(group) => self.capture(id, group),
            Kind::Alternatives => self.uncertainly(|this| this.alternatives(id)),
            Kind::Repeat(repeat) => self.uncertainly(|this| this.repeat(id, repeat)),
            Kind::Atomic => self.atomically(id, |this| this.node(id.next())),
            Kind::Lookaround { behind, negated, .. } => self.lookaround(id, behind, negated),
            Kind::StepBack { min, max } => {
                self.emit(Op::StepBack { min, max });
                self.node(id.next());
                self.emit(Op::Arrive(self.lookaround));
            }
            Kind::NotCrLf(_)
            | Kind::Grapheme
            | Kind::Call(_)
            | Kind::ResetMatchStart
            | Kind::Verb(..)
            | Kind::ScriptRun { .. }
            | Kind::ScanSubstring(_)
            | Kind::Conditional
            | Kind::Condition(_) => unreachable!("the pattern is supported"),
        }
    }

    fn character(&mut self, id: NodeId) {
        let backward = self.hir.nodes[id].backward;
        match few_characters(self.hir, id).as_deref() {
            Some(&[c]) if !backward => {
                c.encode_utf8(&mut [0; 4]).bytes().for_each(|byte| self.emit_byte(byte, u8::MAX))
            }
            Some(&[a, b]) if !backward && b.is_ascii() && (a as u8 ^ b as u8).is_power_of_two() => {
                self.emit_byte(a as u8, !(a as u8 ^ b as u8))
            }
            _ => {
                let test = self.test_of(id);
                self.emit(if backward { Op::CharBefore(test) } else { Op::Char(test) })
            }
        }
    }

    fn assertion(&mut self, assertion: Assertion) {
        let Assertion::Word(edge, class) = assertion else {
            return self.emit(Op::Assert(assertion));
        };
        let sides = (0..4).map(|case| u8::from(edge.holds(case >= 2, case % 2 == 1)) << case).sum();
        let (ascii, wide) = self.members_of_class(class);
        let test = self.add_test(ascii, wide);
        self.emit(Op::Boundary { sides, needs_text: edge == WordEdge::NeitherInText, test });
    }

    fn capture(&mut self, id: NodeId, group: GroupId) {
        let (slot, rank) = (SlotId(group.0), self.plan.ranks[group]);
        if self.is_certain {
            self.plan.certain[rank as usize / 64] |= 1 << (rank % 64);
            self.emit(Op::Start(slot));
        } else {
            self.emit(Op::Open { slot, rank });
        }
        self.node(id.next());
        self.emit_close(slot);
    }

    fn uncertainly(&mut self, emit: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.is_certain, false);
        emit(self);
        self.is_certain = outer;
    }

    fn captures(&self, id: NodeId) -> bool {
        self.hir.nodes[id].facts.features.any(Features::CAPTURE)
    }

    /// Makes the code that `emit` writes for node `id` atomic.
    fn atomically(&mut self, id: NodeId, emit: impl FnOnce(&mut Self)) {
        let slot = self.add_slot();
        self.emit(Op::BeginAtomic(slot));
        emit(self);
        self.emit(Op::EndAtomic { captures: self.captures(id), is_lookaround: false, slot });
    }

    fn lookaround(&mut self, id: NodeId, behind: bool, negated: bool) {
        let steps_back = matches!(self.hir.nodes[id.next()].kind, Kind::StepBack { .. });
        if let Some(only) = self.only_character(NodeId(id.0 + 1 + u32::from(steps_back))) {
            let test = self.test_of(only);
            return self.emit(Op::Peek { behind, negated, test });
        }
        let (slot, begin) = (self.add_slot(), self.pc());
        let outer = std::mem::replace(&mut self.lookaround, slot);
        self.emit(Op::BeginAtomic(slot));
        if negated {
            self.uncertainly(|this| this.node(id.next()));
            self.emit(Op::EndNegative(slot));
            self.plan.code[begin] = Op::BeginNegative { slot, after: self.label() };
        } else {
            self.node(id.next());
            self.emit(Op::EndAtomic { captures: self.captures(id), is_lookaround: true, slot });
        }
        self.lookaround = outer;
    }

    /// The literal or class that is all of node `id`, inside any plain groups.
    fn only_character(&self, mut id: NodeId) -> Option<NodeId> {
        while self.hir.nodes[id].kind == Kind::Group {
            id = id.next();
        }
        matches!(self.hir.nodes[id].kind, Kind::Literal(_) | Kind::Class(..)).then_some(id)
    }
}

//! Meaning to program, in one pass over the nodes. Nothing is unrolled, so a program grows with
//! its pattern's length alone.

mod backward;
mod compiler;
mod constructs;
mod lookarounds;
mod reads;
mod verbs;

use bumpalo::Bump;

use self::compiler::{Compiler, Open};
use super::instruction::{Op, RareOp, SlotId};
use super::program::{Group, Program, ScopeId};
use crate::hir::{Features, Hir, Kind, MarkId, NodeId, Spelling};
use crate::syntax::{ParseError, Tree};
use crate::unicode::digest_of;

impl Program {
    /// Replaces the program by that of `tree`, keeping its buffers. After an error it must not run.
    pub(crate) fn compile<'a>(
        &mut self,
        tree: &Tree<'a>,
        arena: &'a Bump,
    ) -> Result<(), ParseError> {
        self.hir.lower(tree, arena)?;
        self.clear();
        let mut compiler = Compiler::new(self, arena);
        for id in compiler.program.hir.ids() {
            compiler.enter(id);
            while compiler.open.last().is_some_and(|open| open.end == id.next()) {
                compiler.leave();
            }
        }
        compiler.reads.finish(compiler.program);
        if compiler.looks_backward {
            compiler.turn_backward();
        }
        let reach = compiler.lookbehind_reach;
        self.search_start_reach = search_start_reach(&self.hir, reach);
        if self.hir.has(Features::MARK) {
            let marks = (0..self.hir.mark_count() as u32).map(MarkId);
            self.sought_marks.extend(marks.filter(|&mark| self.hir.is_sought(mark)));
        }
        self.has_rare_context = self.hir.rules.not_empty
            || self.hir.has(Features::CALL | Features::NON_ATOMIC_LOOKAROUND | Features::MARK);
        Ok(())
    }

    fn clear(&mut self) {
        self.code.clear();
        self.rare_ops.clear();
        self.loops.clear();
        self.atomics.clear();
        self.conditionals.clear();
        self.groups.clear();
        self.groups.resize(self.hir.groups.len(), Group::default());
        self.scopes.clear();
        self.scope_of.clear();
        self.scope_of.resize(self.hir.nodes.len(), ScopeId::NONE);
        self.reads.clear();
        self.sought_marks.clear();
        (self.called_groups, self.discard) = (0, None);
        self.slot_count = SlotId::MATCH.next().0;
    }
}

fn search_start_reach(hir: &Hir, lookbehind_reach: u32) -> Option<u32> {
    match hir.has(Features::SEARCH_START) {
        true if hir.has(Features::CALL | Features::NON_ATOMIC_LOOKAROUND) => Some(u32::MAX),
        true => Some(lookbehind_reach),
        false => hir.rules.not_empty_at_start.then_some(0),
    }
}

impl Compiler<'_, '_> {
    /// Emits a leaf, or the code before a node's children.
    #[inline(always)]
    fn enter(&mut self, id: NodeId) {
        if self.open.last().is_some_and(|parent| parent.has_branches) {
            self.begin_branch(id);
        }
        let node = &self.program.hir.nodes[id];
        let end = node.end;
        match node.kind {
            Kind::Empty => {}
            Kind::Literal(c) => self.emit(id, Op::Literal { c, digest: digest_of(c) }),
            Kind::Class(class, spelling) => {
                let is_literal = matches!(spelling, Spelling::Literal(_));
                self.emit(id, Op::Class { class, is_literal });
            }
            Kind::Assertion(assertion) => self.emit(id, Op::Assert(assertion)),
            Kind::NotCrLf(_) => self.emit_rare(id, RareOp::NotCrLf),
            Kind::LineBreak(newline) => self.emit_rare(id, RareOp::LineBreak(newline)),
            Kind::Grapheme => self.emit_rare(id, RareOp::Grapheme),
            Kind::ResetMatchStart => self.emit_rare(id, RareOp::ResetMatchStart),
            Kind::Backreference(groups, casing) => {
                self.note_read(groups, true);
                self.emit(id, Op::Backreference(groups, casing));
            }
            Kind::Call(group) => self.call(id, group),
            Kind::Verb(verb, mark) => self.verb(id, verb, mark),
            Kind::Sequence => self.begin(id, end, |_, _| {}),
            Kind::Pattern => self.begin(id, end, |this, _| this.begin_pattern()),
            Kind::Alternatives => self.begin(id, end, Self::begin_alternatives),
            Kind::Group => self.begin(id, end, |this, _| this.emit(id, Op::BeginGroup)),
            Kind::Capture(group) => {
                self.begin(id, end, |this, open| this.begin_capture(open, group))
            }
            Kind::Atomic => self.begin(id, end, |this, open| {
                this.emit(id, Op::BeginGroup);
                this.begin_atomic(open, false);
            }),
            Kind::ScriptRun { atomic } => {
                self.begin(id, end, |this, open| this.begin_script_run(open, atomic))
            }
            Kind::Repeat(repeat) => self.begin(id, end, |this, open| this.begin_loop(open, repeat)),
            Kind::Lookaround { atomic: true, .. } => self.begin(id, end, Self::begin_lookaround),
            Kind::Lookaround { atomic: false, .. } => {
                self.begin(id, end, |this, open| this.begin_non_atomic(open, None))
            }
            Kind::ScanSubstring(groups) => {
                self.begin(id, end, |this, open| this.begin_non_atomic(open, Some(groups)))
            }
            Kind::StepBack { min, max } => {
                self.begin(id, end, |this, open| this.begin_step_back(open, min, max))
            }
            Kind::Conditional => self.begin(id, end, Self::begin_conditional),
            Kind::Condition(test) => self.begin(id, end, |this, _| this.condition(id, test)),
        }
    }

    /// Opens a node, after `emit` has written the code before its children.
    #[inline(always)]
    fn begin(&mut self, node: NodeId, end: NodeId, emit: impl FnOnce(&mut Self, &mut Open)) {
        let mut open = Open::new(node, end);
        emit(self, &mut open);
        self.open.push(open);
    }

    /// Emits the code after the children of the innermost open node.
    #[inline(always)]
    fn leave(&mut self) {
        let open = self.open.pop().expect("a node is open");
        match self.program.hir.nodes[open.node].kind {
            Kind::Pattern => self.end_pattern(&open),
            Kind::Alternatives => self.end_alternatives(open),
            Kind::Group => self.end_group(&open),
            Kind::Capture(group) => self.end_capture(&open, group),
            Kind::Atomic => {
                self.end_atomic(&open);
                self.end_group(&open);
            }
            Kind::ScriptRun { atomic } => self.end_script_run(&open, atomic),
            Kind::Repeat(repeat) => self.end_loop(&open, repeat),
            Kind::Lookaround { atomic: true, negated, .. } => self.end_lookaround(&open, negated),
            Kind::Lookaround { atomic: false, .. } | Kind::ScanSubstring(_) => {
                self.end_non_atomic(&open)
            }
            Kind::StepBack { min, max } => self.end_step_back(&open, min != max),
            Kind::Conditional => self.end_conditional(&open),
            Kind::Sequence | Kind::Condition(_) => {}
            Kind::Empty
            | Kind::Literal(_)
            | Kind::Class(..)
            | Kind::NotCrLf(_)
            | Kind::LineBreak(_)
            | Kind::Grapheme
            | Kind::Assertion(_)
            | Kind::Backreference(..)
            | Kind::Call(_)
            | Kind::ResetMatchStart
            | Kind::Verb(..) => unreachable!("a leaf is never open"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::{Flags, Source, parse};

    #[test]
    fn memory_is_in_proportion_to_the_pattern() {
        let wide_class = r"[\0-\x{10fff0}\p{Greek}\P{Lu}]".repeat(3000);
        let accepts = format!("{}{}{}", "(".repeat(900), "(*ACCEPT)".repeat(5000), ")".repeat(900));
        for pattern in [
            "(a{1000}){1000}",
            "((a{65535}){65535}){65535}",
            &r"\p{L}".repeat(10_000),
            &r"(?[\p{L} - \p{Lu}])".repeat(3000),
            &wide_class,
            &accepts,
        ] {
            let (arena, mut program) = (Bump::new(), Program::default());
            program
                .compile(&parse(Source::pcre2(pattern, Flags::CASELESS), &arena).unwrap(), &arena)
                .unwrap();
            let bytes = program.footprint().held + arena.allocated_bytes();
            assert!(
                bytes < 8000 + 200 * pattern.len(),
                "{bytes} bytes for {} characters",
                pattern.len()
            );
        }
    }
}

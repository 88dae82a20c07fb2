//! Tree to program. Nothing is unrolled, so a program grows with its pattern's length alone.

mod constructs;
mod leaves;
mod references;

use bumpalo::Bump;
use bumpalo::collections::Vec;

use self::references::References;
use super::program::{FenceKind, Instruction, Op, Program, START, Scope, ScopeKind, StepNode};
use super::{Construct, NONE};
use crate::syntax::ast::{Kind, Lookaround, Node, Width};
use crate::syntax::{Span, Tree, Visit, walk};

impl Program {
    /// Replaces the program by that of `tree`, keeping its buffers.
    pub(crate) fn compile<'a>(&mut self, tree: &Tree<'a>, arena: &'a Bump) {
        self.clear();

        let references = References::new(self, tree, arena);
        let mut compiler = Compiler {
            program: self,
            tree,
            references,
            open: Vec::with_capacity_in(16, arena),
            scope: NONE,
            outermost_loop: None,
            last_capture: 0,
            last_other_effect: 0,
            lookbehind_reach: 0,
            has_search_start: false,
        };
        let length = tree.pattern.len() as u32;
        let pattern = compiler.add_node(Span::new(length, length), Construct::Pattern);
        compiler.emit(pattern, Op::Unwind);
        compiler.emit(pattern, Op::Attempt);
        for visit in walk(tree.root, arena) {
            if visit.entering { compiler.enter(visit) } else { compiler.leave(visit) }
        }
        if tree.has_calls {
            compiler.emit(pattern, Op::Return(0));
        }
        compiler.emit(pattern, Op::Accept);
        let reach = if tree.has_calls { u32::MAX } else { compiler.lookbehind_reach };
        compiler.program.search_start_reach = compiler.has_search_start.then_some(reach);
        compiler.references.finish(compiler.program);
        self.groups[0].entry = START;
        self.groups[0].slots = 1..self.slot_count;
    }

    fn clear(&mut self) {
        self.code.clear();
        self.nodes.clear();
        self.sets.clear();
        self.loops.clear();
        self.fences.clear();
        self.forks.clear();
        self.groups.clear();
        self.names.clear();
        self.targets.clear();
        self.scopes.clear();
        self.scope_of.clear();
        self.reads.clear();
        self.called_groups = 0;
        // Slot 0 holds the start of the match.
        self.slot_count = 1;
    }
}

/// A node whose children are being compiled.
#[derive(Clone, Copy, Default)]
struct Open<'a> {
    node: u32,
    /// Its slot, loop or fork.
    index: u32,
    fence: u32,
    /// Where its fence begins.
    fence_start: u32,
    /// The last [`Op::Branch`], whose target is the next alternative.
    branch: u32,
    /// The last jump to its end. Until the end is known, each holds the place of the one before.
    jumps: Option<u32>,
    nullable: bool,
    /// If it is a lookbehind, or the alternation directly in one: that lookbehind and its node.
    lookbehind: Option<(&'a Lookaround<'a>, u32)>,
}

struct Compiler<'a, 'c> {
    program: &'c mut Program,
    tree: &'c Tree<'a>,
    references: References<'a>,
    open: Vec<'a, Open<'a>>,
    scope: u32,
    outermost_loop: Option<u32>,
    /// The last instruction so far that captures, and the last call or `\K`.
    last_capture: u32,
    last_other_effect: u32,
    lookbehind_reach: u32,
    has_search_start: bool,
}

impl<'a> Compiler<'a, '_> {
    fn pc(&self) -> u32 {
        self.program.code.len() as u32
    }

    fn emit(&mut self, node: u32, op: Op) {
        self.program.code.push(Instruction { op, node });
        self.program.scope_of.push(self.scope);
    }

    fn add_node(&mut self, span: Span, construct: Construct) -> u32 {
        self.program.nodes.push(StepNode { span, construct });
        self.program.nodes.len() as u32 - 1
    }

    fn add_slot(&mut self) -> u32 {
        self.program.slot_count += 1;
        self.program.slot_count - 1
    }

    fn push_scope(&mut self, kind: ScopeKind) {
        self.program.scopes.push(Scope { kind, outer: self.scope });
        self.scope = self.program.scopes.len() as u32 - 1;
    }

    fn pop_scope(&mut self) {
        self.scope = self.program.scopes[self.scope as usize].outer;
    }

    fn enter(&mut self, visit: Visit<'a>) {
        let Visit { node, parent, index, .. } = visit;
        if let Some(parent) = parent {
            self.before_child(parent, node, index);
        }
        let mut open = Open { nullable: true, ..Open::default() };
        match node.kind {
            Kind::Empty | Kind::Sequence(_) | Kind::SetFlags(_) | Kind::Comment(_) => {}
            Kind::Alternatives(_) => {
                open.node = self.add_node(node.span, Construct::Alternatives);
                open.index = self.add_slot();
                open.nullable = false;
                open.lookbehind = self
                    .open
                    .last()
                    .and_then(|parent| parent.lookbehind)
                    .filter(|(lookbehind, _)| std::ptr::eq(&lookbehind.inner, node));
                self.emit(open.node, Op::BeginAlternatives { slot: open.index });
            }
            Kind::Group(group) => {
                open.node = self.add_node(node.span, Construct::Group);
                self.begin_group(&mut open, group.kind);
            }
            Kind::Repeat(repeat) => {
                open.node = self.add_node(node.span, Construct::Repeat(repeat.quantifier));
                self.begin_loop(&mut open, repeat);
            }
            Kind::Lookaround(lookaround) => {
                open.node = self.add_node(node.span, Construct::Lookaround);
                open.lookbehind = lookaround.behind.then_some((lookaround, open.node));
                open.index = if lookaround.behind { self.add_slot() } else { NONE };
                self.begin_fence(
                    &mut open,
                    if lookaround.behind { FenceKind::Behind } else { FenceKind::Ahead },
                );
            }
            Kind::Conditional(conditional) => {
                open.node = self.add_node(node.span, Construct::Group);
                open.index = self.begin_conditional(open.node, conditional);
            }
            _ => {
                let (construct, op) = self.leaf(node);
                let node = self.add_node(node.span, construct);
                open.nullable = !matches!(op, Op::Literal { .. } | Op::Set(_) | Op::LineBreak);
                self.emit(node, op);
            }
        }
        self.open.push(open);
    }

    fn leave(&mut self, visit: Visit<'a>) {
        let Visit { node, parent, index, .. } = visit;
        let mut open = self.open.pop().expect("it was entered");
        match node.kind {
            Kind::Alternatives(_) => self.land_jumps(open),
            Kind::Group(group) => self.end_group(open, group.kind),
            Kind::Repeat(repeat) => {
                self.end_loop(open, repeat);
                open.nullable |= repeat.min == 0;
            }
            Kind::Lookaround(lookaround) => {
                let is_condition = parent.is_some_and(|parent| is_condition_of(parent, node));
                self.end_lookaround(open, lookaround, is_condition);
                open.nullable = true;
            }
            Kind::Conditional(conditional) => {
                if conditional.no.is_none() {
                    self.program.forks[open.index as usize].no = self.pc();
                }
                self.land_jumps(open);
                self.emit(open.node, Op::EndGroup);
                open.nullable = true;
            }
            _ => {}
        }
        if let Some(parent) = parent {
            self.after_child(parent, index, open.nullable);
        }
    }

    fn before_child(&mut self, parent: &'a Node<'a>, child: &'a Node<'a>, index: usize) {
        let last = self.open.len() - 1;
        let open = self.open[last];
        match parent.kind {
            Kind::Alternatives(alternatives) => {
                if index > 0 {
                    self.program.code[open.branch as usize].op = Op::Branch { next: self.pc() };
                }
                if index + 1 < alternatives.len() {
                    self.open[last].branch = self.pc();
                    self.emit(open.node, Op::Branch { next: NONE });
                }
            }
            Kind::Conditional(conditional) if std::ptr::eq(child, &conditional.yes) => {
                self.program.forks[open.index as usize].yes = self.pc();
            }
            Kind::Conditional(_) if !is_condition_of(parent, child) => {
                self.jump_to_end();
                self.program.forks[open.index as usize].no = self.pc();
            }
            _ => {}
        }
        if let Some((node, Width { min, max })) = behind_branch(open, child, index) {
            let (slot, min, max) = (open.index, min as u16, max as u16);
            self.lookbehind_reach = self.lookbehind_reach.saturating_add(max.into());
            self.emit(node, Op::StepBack { slot, min, max });
            self.emit(node, Op::StepBackLess { slot, min });
            if min != max {
                self.push_scope(ScopeKind::Behind(slot));
            }
        }
    }

    fn after_child(&mut self, parent: &'a Node<'a>, index: usize, nullable: bool) {
        let last = self.open.len() - 1;
        let open = self.open[last];
        let branch = parent.child(index).and_then(|child| behind_branch(open, child, index));
        if let Some((node, _)) = branch.filter(|(_, width)| width.min != width.max) {
            self.pop_scope();
            self.emit(node, Op::Arrive { slot: open.index });
        }
        if let Kind::Alternatives(_) = parent.kind {
            self.emit(open.node, Op::EndAlternative { slot: open.index, index: index as u32 });
            self.jump_to_end();
            self.open[last].nullable |= nullable;
        } else {
            self.open[last].nullable &= nullable;
        }
    }

    /// Emits a jump to the end of the innermost open node.
    fn jump_to_end(&mut self) {
        let (pc, last) = (self.pc(), self.open.len() - 1);
        let earlier = self.open[last].jumps.replace(pc);
        self.emit(self.open[last].node, Op::Jump(earlier.unwrap_or(NONE)));
    }

    fn land_jumps(&mut self, open: Open<'a>) {
        let (end, mut place) = (self.pc(), open.jumps.unwrap_or(NONE));
        while let Some(Instruction { op: Op::Jump(target), .. }) =
            self.program.code.get_mut(place as usize)
        {
            place = std::mem::replace(target, end);
        }
    }
}

fn is_condition_of(parent: &Node<'_>, child: &Node<'_>) -> bool {
    matches!(parent.kind, Kind::Conditional(conditional) if conditional.condition_span == child.span)
}

/// If `child` is a top-level branch of a lookbehind: that lookbehind's node, and the branch's width.
fn behind_branch(parent: Open<'_>, child: &Node<'_>, index: usize) -> Option<(u32, Width)> {
    let (lookbehind, node) = parent.lookbehind?;
    (!matches!(child.kind, Kind::Alternatives(_))).then(|| (node, lookbehind.widths[index].get()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::{Flags, parse};

    #[test]
    fn memory_is_in_proportion_to_the_pattern() {
        let wide_class = r"[\0-\x{10fff0}\p{Greek}\P{Lu}]".repeat(3000);
        for pattern in
            ["(a{1000}){1000}", "((a{65535}){65535}){65535}", &r"\p{L}".repeat(10_000), &wide_class]
        {
            let (arena, mut program) = (Bump::new(), Program::default());
            program.compile(&parse(pattern, Flags::CASELESS, &arena).unwrap(), &arena);
            let bytes = program.footprint().held + arena.allocated_bytes();
            assert!(
                bytes < 8000 + 200 * pattern.len(),
                "{bytes} bytes for {} characters",
                pattern.len()
            );
        }
    }
}

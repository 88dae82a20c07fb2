//! Tree to program. Nothing is unrolled, so a program grows with its pattern's length alone.

mod references;

use bumpalo::Bump;
use bumpalo::collections::Vec;

use self::references::References;
use super::charset::Casing;
use super::program::{
    Fence, FenceKind, Fork, Instruction, Loop, Op, Program, START, Scope, ScopeKind, StepNode,
    Test, UNBOUNDED,
};
use super::text::unit_of;
use super::{Construct, NONE};
use crate::syntax::ast::{
    Anchor, ClassName, Condition, Conditional, GroupKind, Kind, Lookaround, Mode, NamedClass, Node,
    Repeat, Width,
};
use crate::syntax::{Flags, Property, Span, Tree, Visit, walk};

impl Program {
    /// Replaces the program by that of `tree`, keeping its buffers.
    pub(crate) fn compile<'a>(&mut self, tree: &Tree<'a>, arena: &'a Bump) {
        self.clear();
        self.has_calls = tree.has_calls;
        let references = References::new(self, tree, arena);
        let mut compiler = Compiler {
            program: self,
            tree,
            references,
            open: Vec::with_capacity_in(16, arena),
            scope: NONE,
            outermost_loop: None,
            side_effects: 0,
            lookbehind_reach: 0,
            has_search_start: false,
        };
        let length = tree.pattern.len() as u32;
        let pattern = compiler.add_node(Span::new(length, length), Construct::Pattern);
        compiler.emit(pattern, Op::Unwind);
        compiler.emit(pattern, Op::Attempt);
        for visit in walk(tree.root, arena) {
            if visit.entering {
                compiler.enter(visit)
            } else {
                compiler.leave(visit)
            }
        }
        if tree.has_calls {
            compiler.emit(pattern, Op::Return(0));
        }
        compiler.emit(pattern, Op::Accept);
        let reach = if tree.has_calls {
            u32::MAX
        } else {
            compiler.lookbehind_reach
        };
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
    /// [`Compiler::side_effects`] when its fence began.
    side_effects: u32,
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
    /// How many instructions so far change more than the position.
    side_effects: u32,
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
        self.program.scopes.push(Scope {
            kind,
            outer: self.scope,
        });
        self.scope = self.program.scopes.len() as u32 - 1;
    }

    fn pop_scope(&mut self) {
        self.scope = self.program.scopes[self.scope as usize].outer;
    }

    fn enter(&mut self, visit: Visit<'a>) {
        let Visit {
            node,
            parent,
            index,
            ..
        } = visit;
        if let Some(parent) = parent {
            self.before_child(parent, node, index);
        }
        let mut open = Open {
            nullable: true,
            ..Open::default()
        };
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
                open.index = if lookaround.behind {
                    self.add_slot()
                } else {
                    NONE
                };
                self.begin_fence(
                    &mut open,
                    if lookaround.behind {
                        FenceKind::Behind
                    } else {
                        FenceKind::Ahead
                    },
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

    fn leaf(&mut self, node: &'a Node<'a>) -> (Construct, Op) {
        let (sets, casing) = (&mut self.program.sets, Casing::under(node.flags));
        match node.kind {
            Kind::Literal(c) => {
                let exact = Op::Literal {
                    c,
                    unit: unit_of(c),
                };
                (
                    Construct::Literal(c),
                    sets.add_cases(c, casing).map_or(exact, Op::Set),
                )
            }
            Kind::Wildcard => {
                let excluded = (!node.flags.contains(Flags::DOT_ALL)).then_some(('\n', '\n'));
                (
                    Construct::Wildcard,
                    Op::Set(sets.add(excluded.into_iter(), &[], true, Casing::Exact)),
                )
            }
            Kind::Class(class) => {
                let ranges = class.ranges.iter().map(|range| (range.first, range.last));
                (
                    Construct::Class,
                    Op::Set(sets.add(ranges, class.named, class.inverted, casing)),
                )
            }
            Kind::NamedClass(class) => (Construct::Class, Op::Set(self.add_named_set(*class))),
            Kind::LineBreak => (Construct::LineBreak, Op::LineBreak),
            Kind::Anchor(anchor) => {
                self.has_search_start |= anchor == Anchor::SearchStart;
                let word_flags = match anchor {
                    Anchor::WordBoundary
                    | Anchor::NotWordBoundary
                    | Anchor::WordStart
                    | Anchor::WordEnd => Some(node.flags),
                    _ => None,
                };
                let word = word_flags.map(|flags| NamedClass {
                    span: node.span,
                    inverted: false,
                    name: ClassName::Word,
                    property: Property::word(flags),
                });
                (
                    Construct::Anchor,
                    Op::Anchor(anchor, word.map_or(NONE, |word| self.add_named_set(word))),
                )
            }
            Kind::Backreference(target) => {
                let targets = self.references.targets(self.program, self.tree, target);
                self.references
                    .note_read(self.program, targets, true, self.outermost_loop);
                (Construct::Backreference, Op::Backreference(targets, casing))
            }
            Kind::Subroutine(target) => {
                let number = self
                    .tree
                    .groups
                    .resolve(target)
                    .expect("the parser checked it");
                (Construct::Subroutine, Op::Call(number))
            }
            Kind::ResetMatchStart => {
                self.side_effects += 1;
                (Construct::ResetMatchStart, Op::ResetMatchStart)
            }
            _ => unreachable!("not a leaf"),
        }
    }

    fn add_named_set(&mut self, class: NamedClass<'_>) -> u32 {
        self.program
            .sets
            .add(std::iter::empty(), &[class], false, Casing::Exact)
    }

    fn leave(&mut self, visit: Visit<'a>) {
        let Visit {
            node,
            parent,
            index,
            ..
        } = visit;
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
        let branch = parent
            .child(index)
            .and_then(|child| behind_branch(open, child, index));
        if let Some((node, _)) = branch.filter(|(_, width)| width.min != width.max) {
            self.pop_scope();
            self.emit(node, Op::Arrive { slot: open.index });
        }
        if let Kind::Alternatives(_) = parent.kind {
            self.emit(
                open.node,
                Op::EndAlternative {
                    slot: open.index,
                    index: index as u32,
                },
            );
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
        while let Some(Instruction {
            op: Op::Jump(target),
            ..
        }) = self.program.code.get_mut(place as usize)
        {
            place = std::mem::replace(target, end);
        }
    }

    fn begin_group(&mut self, open: &mut Open<'a>, kind: GroupKind<'a>) {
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
        self.side_effects += 1;
        self.references.set_open(number, true);
        self.emit(open.node, Op::BeginCapture { slot: open.index });
    }

    fn end_group(&mut self, open: Open<'a>, kind: GroupKind<'a>) {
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

    fn begin_loop(&mut self, open: &mut Open<'a>, repeat: &Repeat<'a>) {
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
            max: repeat.max.unwrap_or(if is_assertion {
                repeat.min + 1
            } else {
                UNBOUNDED
            }),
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

    fn end_loop(&mut self, open: Open<'a>, repeat: &Repeat<'a>) {
        let head = self.pc();
        let repetition = &mut self.program.loops[open.index as usize];
        (repetition.head, repetition.nullable) = (head, open.nullable);
        self.emit(open.node, Op::Head(open.index));
        self.pop_scope();
        self.emit(open.node, Op::EndLoop(open.index));
        self.outermost_loop
            .take_if(|outermost| *outermost == open.index);
        if repeat.mode == Mode::Possessive {
            self.end_fence(open);
        }
    }

    fn begin_fence(&mut self, open: &mut Open<'a>, kind: FenceKind) {
        open.fence = self.program.fences.len() as u32;
        open.side_effects = self.side_effects;
        self.program.fences.push(Fence {
            kind,
            cut: NONE,
            on_failure: None,
            pure: false,
        });
        self.emit(open.node, Op::BeginFence(open.fence));
        self.push_scope(ScopeKind::Fence(open.fence));
    }

    fn end_fence(&mut self, open: Open<'a>) {
        let cut = self.pc();
        let fence = &mut self.program.fences[open.fence as usize];
        fence.cut = cut;
        fence.pure = open.side_effects == self.side_effects && !self.tree.has_calls;
        self.pop_scope();
        self.emit(open.node, Op::Cut(open.fence));
    }

    fn end_lookaround(&mut self, open: Open<'a>, lookaround: &Lookaround<'a>, is_condition: bool) {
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
            self.emit(
                open.node,
                Op::EndLookaround {
                    reached,
                    negated,
                    fatal,
                },
            );
            if let Some(conditional) = conditional {
                // The condition's node was added right after the conditional's.
                self.emit(
                    conditional.node + 1,
                    Op::Decide(conditional.index, reached != negated),
                );
            }
        }
    }

    fn begin_conditional(&mut self, node: u32, conditional: &Conditional<'a>) -> u32 {
        self.emit(node, Op::BeginGroup);
        let node = self.add_node(conditional.condition_span, Construct::Condition);
        let test = match conditional.condition {
            Condition::Captured(target) => {
                let targets = self.references.targets(self.program, self.tree, target);
                self.references
                    .note_read(self.program, targets, false, self.outermost_loop);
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
        self.program.forks.push(Fork {
            test,
            yes: NONE,
            no: NONE,
        });
        if !matches!(conditional.condition, Condition::Assertion(_)) {
            self.emit(node, Op::Test(fork));
        }
        fork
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

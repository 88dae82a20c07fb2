//! From a pattern's meaning to states: one for each configuration that can be reached.

use super::alphabet::Alphabet;
use super::config::{Config, Frame, Point, Stacks};
use super::ledger::{ENTRY_WORK, Ledger, Map};
use super::letters::Letters;
use super::loops::Counts;
use super::references::{References, Run};
use super::state::{Mark, Marks, Nfa, State, StateId, Test};
use crate::engine::{Fragment, Limit};
use crate::hir::{self, Features, GroupId, Hir, Kind, NodeId};
use crate::syntax::ast::VerbKind;

/// Which automaton to build.
#[derive(Clone, Copy, Debug)]
pub(in crate::analysis) struct Plan {
    /// The pattern's place among those that the alphabet was made for.
    pub pattern: usize,
    pub fragment: Fragment,
    pub counts: Counts,
    pub marks: Marks,
    /// A backreference whose text is not known fails. That proves nothing, but suggests attacks.
    pub fails_references: bool,
}

impl Plan {
    pub fn new(fragment: Fragment, counts: Counts, marks: Marks) -> Self {
        Self { pattern: 0, fragment, counts, marks, fails_references: false }
    }
}

pub(super) struct Builder<'b> {
    pub nfa: &'b mut Nfa,
    pub hir: &'b Hir,
    pub alphabet: &'b Alphabet,
    pub plan: Plan,
    pub stacks: Stacks,
    pub references: References,
    /// Each lookbehind's place in [`Nfa::lookbehinds`].
    pub lookbehinds: Map<NodeId, usize>,
    /// The same for the tests of the one character before the position.
    pub previous_tests: Map<Letters, usize>,
    /// Work that is still to be charged.
    pub work: usize,
    configs: Map<Config, StateId>,
}

/// Adds a pattern's states to `nfa`, with an entry.
pub(in crate::analysis) async fn build(
    nfa: &mut Nfa,
    hir: &Hir,
    alphabet: &Alphabet,
    plan: Plan,
    ledger: &mut Ledger,
) -> Result<(), Limit> {
    let mut builder = Builder {
        references: References::new(hir, alphabet, plan.pattern, ledger).await?,
        nfa,
        hir,
        alphabet,
        plan,
        stacks: Stacks::default(),
        lookbehinds: Map::default(),
        previous_tests: Map::default(),
        work: 0,
        configs: Map::default(),
    };
    let entry = builder.new_search(Point::Search);
    let entry = builder.link(entry);
    builder.nfa.entries.push(entry);
    let mut done = 0;
    while let Some((&config, &id)) = builder.configs.get_index(done) {
        let before = builder.nfa.states.len();
        builder.nfa.states[id] = builder.state(config);
        builder.nfa.steps[id] = builder.steps(config.point);
        let added = builder.nfa.states.len() - before;
        let work = std::mem::take(&mut builder.work) + 2 * ENTRY_WORK * (added + 1);
        ledger.charge(work, added * size_of::<(State, Config, u64)>()).await?;
        done += 1;
    }
    Ok(())
}

impl Builder<'_> {
    /// The state of `config`, which is filled in later if it is new.
    pub fn link(&mut self, config: Config) -> StateId {
        *self.configs.entry(config).or_insert_with(|| self.nfa.push(State::Fail))
    }

    pub fn goto(&mut self, config: Config) -> State {
        State::Goto(self.link(config))
    }

    /// Goes on to `next`, or fails.
    pub fn perhaps(&mut self, next: StateId) -> StateId {
        self.nfa.push(State::If { test: Test::Unknown, yes: next, no: StateId::FAIL })
    }

    pub fn marked(&mut self, mark: Mark, next: StateId) -> StateId {
        let marks = match mark {
            Mark::Open(_) | Mark::Close(_) | Mark::Clear(_) => Marks::Captures,
            Mark::Part(_) => Marks::Parts,
        };
        if marks == self.plan.marks { self.nfa.push(State::Mark(mark, next)) } else { next }
    }

    pub fn leave_gap(&mut self, construct: &'static str) {
        self.nfa.gap.get_or_insert(construct);
    }

    /// The end of the pattern, a lookaround or an atomic part. A verb may keep any path from it.
    pub fn ending(&mut self, state: State) -> State {
        if !self.hir.has(Features::VERB) {
            return state;
        }
        let end = self.nfa.push(state);
        State::Goto(self.perhaps(end))
    }

    fn state(&mut self, config: Config) -> State {
        match config.point {
            Point::Search => self.search(config),
            Point::Attempt => self.attempt(config),
            Point::Enter(node) => self.enter(config, node),
            Point::Exit(node) => self.exit(config, node),
            Point::Branch(node) => {
                let this = self.link(config.at(Point::Enter(node)));
                let this = self.marked(Mark::Part(node), this);
                match self.hir.next_sibling(node) {
                    Some(next) => State::Split(this, self.link(config.at(Point::Branch(next)))),
                    None => State::Goto(this),
                }
            }
            Point::Head(node, count) => self.head(config, node, count),
            Point::Reference(node, matched) => self.reference(config, node, matched),
        }
    }

    /// A step to begin a construct and one if it fails, a step to end it, and one to backtrack.
    fn steps(&mut self, point: Point) -> u32 {
        let has_children = |node: NodeId| {
            self.hir.nodes[node].end > node.next() && self.hir.nodes[node].kind != Kind::Sequence
        };
        match point {
            Point::Enter(node) => match self.hir.nodes[node].kind {
                Kind::Lookaround { behind: true, .. } => self.lookbehind_steps(node),
                kind => u32::from(kind != Kind::Sequence) + u32::from(has_children(node)),
            },
            Point::Exit(node) => u32::from(has_children(node)),
            Point::Attempt | Point::Branch(_) => 1,
            Point::Head(node, _) => 1 + u32::from(has_children(node.next())),
            Point::Search | Point::Reference(..) => 0,
        }
    }

    fn enter(&mut self, config: Config, id: NodeId) -> State {
        let (node, exit) = (self.hir.nodes[id], config.at(Point::Exit(id)));
        let inside = config.at(Point::Enter(id.next()));
        match node.kind {
            Kind::Empty => self.goto(exit),
            Kind::Literal(_) | Kind::Class(..) => self.character(config, id),
            Kind::NotCrLf(_) => self.not_crlf(config, id),
            Kind::LineBreak(newline) => self.line_break(config, id, newline),
            Kind::Grapheme => {
                let letters = self.alphabet.all().clone();
                self.any_text(config, id, Run { letters, may_be_empty: false, may_be_long: true })
            }
            Kind::Assertion(assertion) => State::Goto(self.assertion(exit, id, assertion)),
            Kind::Backreference(..) => self.goto(config.at(Point::Reference(id, 0))),
            Kind::Call(group) => self.call(config, id, group),
            Kind::ResetMatchStart => {
                let next = self.link(exit);
                if self.plan.fragment == Fragment::All || self.hir.rules.not_empty_at_start {
                    self.leave_gap(r"\K in a search for every match");
                } else if self.hir.rules.not_empty {
                    self.leave_gap(r"\K where a match may not be empty");
                }
                State::Goto(self.marked(Mark::Open(GroupId::WHOLE), next))
            }
            Kind::Verb(VerbKind::Fail, _) => State::Fail,
            Kind::Verb(verb, _) => {
                if verb == VerbKind::Accept {
                    self.leave_gap("(*ACCEPT)");
                }
                self.goto(exit)
            }
            Kind::Sequence => {
                // A lookbehind's states read forwards, whichever way the matcher does.
                let mut children = self.hir.children(id);
                let first = if node.backward { children.last() } else { children.next() };
                self.goto(first.map_or(exit, |first| config.at(Point::Enter(first))))
            }
            Kind::Alternatives => self.goto(config.at(Point::Branch(id.next()))),
            Kind::Pattern
            | Kind::Group
            | Kind::StepBack { .. }
            | Kind::ScriptRun { atomic: false } => self.goto(inside),
            Kind::Capture(group) => {
                let inside = self.references.open(inside, id);
                let inside = self.link(inside);
                State::Goto(self.marked(Mark::Open(group), inside))
            }
            Kind::Atomic | Kind::ScriptRun { atomic: true } => {
                State::BeginAtomic(self.link(inside))
            }
            Kind::Lookaround { .. } if self.references.is_atomic_idiom(id) => {
                State::BeginAtomic(self.link(inside))
            }
            Kind::Repeat(repeat) => self.begin_loop(config, id, repeat),
            Kind::Lookaround { .. } | Kind::ScanSubstring(_) => {
                let holds = self.link(exit);
                self.lookaround(config, id, holds, StateId::FAIL)
            }
            Kind::Conditional => self.goto(inside),
            Kind::Condition(test) => self.condition(config, id, test),
        }
    }

    fn condition(&mut self, config: Config, id: NodeId, test: hir::Test) -> State {
        let (conditional, yes) = (self.hir.nodes[id].parent, self.hir.nodes[id].end);
        let no = self.hir.next_sibling(yes).map_or(Point::Exit(conditional), Point::Enter);
        let (yes, no) = (self.link(config.at(Point::Enter(yes))), self.link(config.at(no)));
        match test {
            hir::Test::Fixed(true) => State::Goto(yes),
            hir::Test::Fixed(false) | hir::Test::Define => State::Goto(no),
            hir::Test::Lookaround => self.lookaround(config, id.next(), yes, no),
            hir::Test::Captured(_)
            | hir::Test::CapturedUpToOpening(_)
            | hir::Test::InCallOf(_)
            | hir::Test::InAnyCall => State::If { test: Test::Unknown, yes, no },
        }
    }

    /// A call is expanded in place. One that recurs never returns to its own caller.
    fn call(&mut self, config: Config, id: NodeId, group: GroupId) -> State {
        let mut stack = config.stack;
        let start = config.at(Point::Enter(self.hir.definitions[group]));
        while let Some((below, frame)) = self.stacks.pop(stack) {
            self.work += 1;
            if frame == Frame::Call(id) {
                self.leave_gap("recursion");
                return self.goto(Config { stack, empty_repetitions: 0, ..start });
            }
            stack = below;
        }
        let stack = self.stacks.push(config.stack, Frame::Call(id));
        self.goto(Config { stack, ..start })
    }

    fn exit(&mut self, config: Config, id: NodeId) -> State {
        let node = self.hir.nodes[id];
        if let Some((stack, Frame::Call(call))) = self.stacks.pop(config.stack)
            && let Kind::Call(group) = self.hir.nodes[call].kind
            && self.hir.definitions[group] == id
        {
            return self.goto(Config { stack, ..config.at(Point::Exit(call)) });
        }
        if id == NodeId::ROOT {
            return self.accept(config);
        }
        let (parent, after) = (self.hir.nodes[node.parent], config.at(Point::Exit(node.parent)));
        match parent.kind {
            Kind::Sequence => {
                let next = match parent.backward {
                    true => self.previous_sibling(id),
                    false => self.hir.next_sibling(id),
                };
                self.goto(next.map_or(after, |next| config.at(Point::Enter(next))))
            }
            Kind::Repeat(repeat) => self.end_repetition(config, node.parent, repeat),
            Kind::Capture(group) => {
                let after = self.link(after);
                State::Goto(self.marked(Mark::Close(group), after))
            }
            Kind::Atomic => self.end_atomic(after),
            Kind::Lookaround { .. } if self.references.is_atomic_idiom(node.parent) => {
                self.end_atomic(config.at(Point::Exit(parent.end)))
            }
            Kind::Lookaround { .. } | Kind::ScanSubstring(_) => {
                self.ending(State::Accept { then: StateId::FAIL })
            }
            Kind::ScriptRun { atomic } => {
                // The run is tested inside the atomic part, which a failure therefore backtracks into.
                let end = if atomic { self.end_atomic(after) } else { self.goto(after) };
                let end = self.nfa.push(end);
                State::Goto(self.perhaps(end))
            }
            Kind::Alternatives
            | Kind::Pattern
            | Kind::Group
            | Kind::StepBack { .. }
            | Kind::Conditional
            | Kind::Condition(_) => self.goto(after),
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
            | Kind::Verb(..) => unreachable!("a leaf is no parent"),
        }
    }

    pub fn end_atomic(&mut self, after: Config) -> State {
        let end = State::EndAtomic(self.link(after));
        self.ending(end)
    }

    fn previous_sibling(&mut self, id: NodeId) -> Option<NodeId> {
        let (parent, mut before) = (self.hir.nodes[id].parent, NodeId(id.0 - 1));
        while before != parent && self.hir.nodes[before].parent != parent {
            before = self.hir.nodes[before].parent;
            self.work += 1;
        }
        (before != parent).then_some(before)
    }
}

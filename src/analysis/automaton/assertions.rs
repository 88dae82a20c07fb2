//! The states of what tests the position. Anchors become lookarounds of one or two characters.

use super::alphabet::{CR, LF};
use super::build::Builder;
use super::config::{Config, Point};
use super::letters::Letters;
use super::state::{Lookbehind, State, StateId, Test};
use crate::hir::{Assertion, Features, Kind, NodeId, UNBOUNDED, WordEdge};
use crate::unicode::Newline;

const FAIL: StateId = StateId::FAIL;

impl Builder<'_> {
    fn letters_of(&mut self, characters: &[u32]) -> Letters {
        self.work += self.alphabet.len();
        self.alphabet.select(|c| characters.contains(&c))
    }

    fn consume(&mut self, letters: Letters, node: NodeId, next: StateId) -> StateId {
        self.nfa.push(State::Char { letters, node, next })
    }

    fn accepting(&mut self) -> StateId {
        self.nfa.push(State::Accept { then: FAIL })
    }

    fn if_ahead(&mut self, body: StateId, yes: StateId, no: StateId) -> StateId {
        self.nfa.push(State::If { test: Test::Ahead(body), yes, no })
    }

    fn if_next(&mut self, letters: Letters, yes: StateId, no: StateId) -> StateId {
        let accept = self.accepting();
        let body = self.consume(letters, NodeId::NONE, accept);
        self.if_ahead(body, yes, no)
    }

    fn if_previous(&mut self, letters: Letters, yes: StateId, no: StateId) -> StateId {
        let index = self.previous_tests.get(&letters).copied().unwrap_or_else(|| {
            let accept = self.accepting();
            let start = self.consume(letters.clone(), NodeId::NONE, accept);
            let node = NodeId::NONE;
            self.nfa.lookbehinds.push(Lookbehind { start, node, is_approximate: false });
            self.previous_tests.insert(letters, self.nfa.lookbehinds.len() - 1);
            self.nfa.lookbehinds.len() - 1
        });
        self.nfa.push(State::If { test: Test::Behind(index), yes, no })
    }

    fn if_end(&mut self, yes: StateId, no: StateId) -> StateId {
        self.if_next(self.alphabet.all().clone(), no, yes)
    }

    pub(super) fn at_end(&mut self, next: StateId) -> StateId {
        self.if_end(next, FAIL)
    }

    fn crlf(&mut self, node: NodeId, next: StateId) -> StateId {
        let [cr, lf] = [CR, LF].map(|c| self.letters_of(&[c]));
        let second = self.consume(lf, node, next);
        self.consume(cr, node, second)
    }

    fn if_crlf(&mut self, yes: StateId, no: StateId) -> StateId {
        let accept = self.accepting();
        let pair = self.crlf(NodeId::NONE, accept);
        self.if_ahead(pair, yes, no)
    }

    /// Consumes one whole newline.
    fn newline(&mut self, newline: Newline, node: NodeId, next: StateId) -> StateId {
        let letters = self.letters_of(newline.characters());
        let single = self.consume(letters, node, next);
        if !newline.has_pair() {
            return single;
        }
        let pair = self.crlf(node, next);
        self.if_crlf(pair, single)
    }

    pub(super) fn line_break(&mut self, config: Config, id: NodeId, newline: Newline) -> State {
        let next = self.link(config.consuming(Point::Exit(id)));
        State::Goto(self.newline(newline, id, next))
    }

    pub(super) fn not_crlf(&mut self, config: Config, id: NodeId) -> State {
        let next = self.link(config.consuming(Point::Exit(id)));
        let any = self.consume(self.alphabet.all().clone(), id, next);
        State::Goto(self.if_crlf(FAIL, any))
    }

    pub(super) fn assertion(&mut self, exit: Config, id: NodeId, assertion: Assertion) -> StateId {
        let next = self.link(exit);
        match assertion {
            Assertion::Start => self.if_previous(self.alphabet.all().clone(), FAIL, next),
            Assertion::End => self.at_end(next),
            Assertion::EndOrFinalNewline(newline) | Assertion::LineEnd(newline) => {
                let mut accept = self.accepting();
                if assertion == Assertion::EndOrFinalNewline(newline) {
                    accept = self.at_end(accept);
                }
                let body = self.newline(newline, NodeId::NONE, accept);
                let before_newline = self.if_ahead(body, next, FAIL);
                self.if_end(next, before_newline)
            }
            Assertion::LineStart(newline) => {
                let unless_at_end = self.if_end(FAIL, next);
                self.at_line_start(newline, next, unless_at_end)
            }
            Assertion::AfterNewline(newline) => self.at_line_start(newline, next, next),
            Assertion::SearchStart => match exit.at_search_start {
                Some(true) => next,
                Some(false) => FAIL,
                None => self.perhaps(next),
            },
            Assertion::Word(edge, _) => {
                let word = self.alphabet.tested_by(self.plan.pattern, id);
                let [after_word, after_other] = [true, false].map(|before| {
                    let [yes, no] = [true, false]
                        .map(|after| if edge.holds(before, after) { next } else { FAIL });
                    self.if_next(word.clone(), yes, no)
                });
                let by_sides = self.if_previous(word.clone(), after_word, after_other);
                if edge != WordEdge::NeitherInText {
                    return by_sides;
                }
                let at_start = self.if_end(FAIL, by_sides);
                self.if_previous(self.alphabet.all().clone(), by_sides, at_start)
            }
        }
    }

    fn at_line_start(
        &mut self,
        newline: Newline,
        at_start: StateId,
        mut later: StateId,
    ) -> StateId {
        let mut last_characters = newline.characters().to_vec();
        if newline.has_pair() {
            last_characters.push(LF);
            later = self.perhaps(later);
        }
        let letters = self.letters_of(&last_characters);
        let after_newline = self.if_previous(letters, later, FAIL);
        self.if_previous(self.alphabet.all().clone(), after_newline, at_start)
    }

    pub(super) fn lookaround(
        &mut self,
        config: Config,
        id: NodeId,
        mut holds: StateId,
        fails: StateId,
    ) -> State {
        let body = Config::new(Point::Enter(id.next()));
        let Kind::Lookaround { behind, negated, atomic } = self.hir.nodes[id].kind else {
            self.leave_gap("a scan of a substring");
            return State::If { test: Test::Unknown, yes: holds, no: fails };
        };
        if !atomic {
            self.leave_gap("a lookaround that is not atomic");
            holds = self.perhaps(holds);
        }
        let test = match behind {
            true => self.lookbehind(id, body),
            false => Test::Ahead(self.link(Config { captured: config.captured, ..body })),
        };
        let (yes, no) = if negated { (fails, holds) } else { (holds, fails) };
        State::If { test, yes, no }
    }

    /// The proof takes a lookbehind to cost no more than a constant.
    fn lookbehind(&mut self, id: NodeId, body: Config) -> Test {
        let features = self.hir.nodes[id].facts.features;
        if features.any(Features::CALL | Features::VERB) {
            self.leave_gap("a call or a verb in a lookbehind");
            return Test::Unknown;
        }
        if features.any(Features::OPEN_ENDED) {
            self.leave_gap("a repetition with no maximum in a lookbehind");
        }
        // What these match depends on the direction, or on where the lookbehind ends.
        self.work += self.hir.nodes[id].end.index() - id.index();
        let mut inside = self.hir.nodes[id.index()..self.hir.nodes[id].end.index()].iter();
        if inside.any(|node| matches!(node.kind, Kind::Backreference(..) | Kind::Grapheme)) {
            return Test::Unknown;
        }
        Test::Behind(self.lookbehinds.get(&id).copied().unwrap_or_else(|| {
            let start = self.link(body);
            // PCRE2 steps back by a width of its own where there is a conditional or a (*FAIL).
            let is_approximate = features.any(Features::CONDITIONAL | Features::FAIL);
            self.nfa.lookbehinds.push(Lookbehind { start, node: id, is_approximate });
            self.lookbehinds.insert(id, self.nfa.lookbehinds.len() - 1);
            self.nfa.lookbehinds.len() - 1
        }))
    }

    /// A bound on the steps of one run of a lookbehind.
    pub(super) fn lookbehind_steps(&mut self, id: NodeId) -> u32 {
        // For each node: the ways in which it can match, and the steps that trying them all takes.
        let (nodes, end) = (&self.hir.nodes, self.hir.nodes[id].end);
        let mut costs = vec![(1.0, 1.0); end.index() - id.index()];
        let then =
            |(ways, steps): (f64, f64), next: (f64, f64)| (ways * next.0, steps + ways * next.1);
        for inner in (id.0..end.0).rev().map(NodeId) {
            let children = self.hir.children(inner).map(|child| costs[child.index() - id.index()]);
            let kind = nodes[inner].kind;
            let (mut ways, mut steps) = match kind == Kind::Alternatives {
                true => children.fold((0.0, 0.0), |all, one| (all.0 + one.0, all.1 + one.1 + 1.0)),
                false => children.fold((1.0, 0.0), then),
            };
            if let Kind::Repeat(repeat) = kind {
                let most = f64::from(if repeat.max == UNBOUNDED { 1000 } else { repeat.max });
                let deepest = ways.powf(most);
                steps = (steps + 3.0) * deepest * most;
                ways = deepest * (most + 1.0 - f64::from(repeat.min)).max(1.0);
            } else if let Kind::StepBack { min, max } = kind {
                let distances = f64::from(max - min) + 1.0;
                (ways, steps) = (ways * distances, (steps + 2.0) * distances);
            }
            costs[inner.index() - id.index()] = (ways, steps + ways + 1.0);
        }
        self.work += 2 * costs.len();
        costs[0].1.min(u32::MAX.into()) as u32
    }
}

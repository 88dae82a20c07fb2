//! The states of quantifiers.

use super::build::Builder;
use super::config::{Config, Frame, Point};
use super::state::{Mark, Marks, State, StateId};
use crate::hir::{EmptyRepetition, Features, Hir, Kind, NodeId, Repeat, UNBOUNDED};
use crate::syntax::ast::Mode;

/// How counted repeats are modelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::analysis) enum Counts {
    /// With a copy of the states for each count.
    Exact,
    /// As loops that may refuse to repeat, or to stop, at any time. Small fixed counts stay exact.
    Loosened,
}

/// Whether [`Counts::Loosened`] changes this node.
pub(in crate::analysis) fn is_loosened(hir: &Hir, id: NodeId) -> bool {
    let Kind::Repeat(Repeat { min, max, .. }) = hir.nodes[id].kind else {
        return false;
    };
    let is_single = hir.nodes[id].end == id.next().next();
    let is_fixed = min == max || max == UNBOUNDED;
    max > 1 && !(is_fixed && min <= if is_single { 256 } else { 4 })
}

/// About how many nodes the pattern has with its counts written out.
pub(in crate::analysis) fn expanded_size(hir: &Hir) -> u64 {
    let mut sizes = vec![1u64; hir.nodes.len()];
    for id in hir.ids().skip(1).collect::<Vec<_>>().into_iter().rev() {
        let node = hir.nodes[id];
        if let Kind::Repeat(Repeat { min, max, .. }) = node.kind {
            let copies = if max == UNBOUNDED { min.max(1) } else { max };
            sizes[id] = sizes[id].saturating_mul(copies.into());
        }
        sizes[node.parent] = sizes[node.parent].saturating_add(sizes[id]);
    }
    sizes[NodeId::ROOT]
}

/// What the matcher does after a repetition that consumed nothing.
#[derive(Clone, Copy, PartialEq, Eq)]
enum AfterEmpty {
    GoesOn,
    Stops,
    Fails,
}

impl Builder<'_> {
    fn is_loose(&self, id: NodeId) -> bool {
        self.plan.counts == Counts::Loosened && is_loosened(self.hir, id)
    }

    /// The quantifier as it is modelled.
    fn modelled(&self, id: NodeId, repeat: Repeat) -> Repeat {
        match self.is_loose(id) {
            true => Repeat { min: repeat.min.min(1), max: UNBOUNDED, ..repeat },
            false => repeat,
        }
    }

    /// For the repetition that follows `count` others.
    fn after_empty(&self, id: NodeId, repeat: Repeat, count: u32) -> AfterEmpty {
        let (applies, rule) = match repeat.on_empty {
            EmptyRepetition::EndsUnboundedLoop => {
                (repeat.max == UNBOUNDED && count + 1 >= repeat.min, AfterEmpty::Stops)
            }
            EmptyRepetition::EndsLoop => (count >= repeat.min, AfterEmpty::Stops),
            EmptyRepetition::Fails => (count >= repeat.min, AfterEmpty::Fails),
        };
        let may_be_empty = self.hir.nodes[id.next()].facts.width.min == 0;
        if applies && may_be_empty { rule } else { AfterEmpty::GoesOn }
    }

    pub(super) fn begin_loop(&mut self, config: Config, id: NodeId, repeat: Repeat) -> State {
        if self.is_loose(id) && self.hir.nodes[id.next()].facts.width.min == 0 {
            self.leave_gap("a large count of repetitions that may be empty");
        }
        let head = self.link(config.at(Point::Head(id, 0)));
        if repeat.mode == Mode::Possessive { State::BeginAtomic(head) } else { State::Goto(head) }
    }

    pub(super) fn head(&mut self, config: Config, id: NodeId, count: u32) -> State {
        let Kind::Repeat(repeat) = self.hir.nodes[id].kind else {
            unreachable!("only a loop has a head");
        };
        let repeat = self.modelled(id, repeat);
        if count == repeat.max {
            return State::Goto(self.stop(config, id, repeat));
        }
        let mut again = self.repetition(config, id, repeat, count);
        if count < repeat.min {
            return State::Goto(again);
        }
        let mut stop = self.stop(config, id, repeat);
        if self.is_loose(id) {
            (again, stop) = (self.perhaps(again), self.perhaps(stop));
        }
        if repeat.mode == Mode::Lazy {
            State::Split(stop, again)
        } else {
            State::Split(again, stop)
        }
    }

    fn repetition(&mut self, config: Config, id: NodeId, repeat: Repeat, count: u32) -> StateId {
        let rule = self.after_empty(id, repeat, count);
        // With no maximum, later repetitions share the states of the last that the minimum needs.
        let last_needed = repeat.min.saturating_sub(1);
        let is_shared =
            repeat.max == UNBOUNDED && rule == self.after_empty(id, repeat, last_needed);
        let count = if is_shared { count.min(last_needed) } else { count };
        let stack = self.stacks.push(config.stack, Frame::Repetition(count));
        let body = self.link(Config {
            stack,
            empty_repetitions: config.empty_repetitions + u32::from(rule != AfterEmpty::GoesOn),
            ..config.at(Point::Enter(id.next()))
        });
        let mut body = self.marked(Mark::Part(id.next()), body);
        if self.plan.marks == Marks::Captures && repeat.clears_captures && repeat.max > 1 {
            body = self.clear_optional_groups(id, body);
        }
        if repeat.commits_each { self.nfa.push(State::BeginAtomic(body)) } else { body }
    }

    /// Marks the groups in a loop that a repetition can pass by.
    fn clear_optional_groups(&mut self, id: NodeId, mut next: StateId) -> StateId {
        let (nodes, mut optional_until) = (&self.hir.nodes, id);
        if !nodes[id].facts.features.any(Features::CAPTURE) {
            return next;
        }
        for inner in (id.next().0..nodes[id].end.0).map(NodeId) {
            let node = nodes[inner];
            if matches!(node.kind, Kind::Alternatives | Kind::Repeat(Repeat { min: 0, .. })) {
                optional_until = optional_until.max(node.end);
            } else if let Kind::Capture(group) = node.kind
                && inner < optional_until
            {
                next = self.marked(Mark::Clear(group), next);
            }
            self.work += 1;
        }
        next
    }

    fn stop(&mut self, config: Config, id: NodeId, repeat: Repeat) -> StateId {
        let after = config.at(Point::Exit(id));
        if repeat.mode != Mode::Possessive {
            return self.link(after);
        }
        let end = self.end_atomic(after);
        self.nfa.push(end)
    }

    pub(super) fn end_repetition(&mut self, config: Config, id: NodeId, repeat: Repeat) -> State {
        let Some((stack, Frame::Repetition(count))) = self.stacks.pop(config.stack) else {
            unreachable!("a repetition is under way");
        };
        let (repeat, config) = (self.modelled(id, repeat), Config { stack, ..config });
        let was_empty = config.empty_repetitions > 0;
        let next = match self.after_empty(id, repeat, count) {
            AfterEmpty::Fails if was_empty => State::Fail,
            AfterEmpty::Stops if was_empty => {
                let outside = Config { empty_repetitions: config.empty_repetitions - 1, ..config };
                State::Goto(self.stop(outside, id, repeat))
            }
            AfterEmpty::GoesOn | AfterEmpty::Stops | AfterEmpty::Fails => {
                let most = if repeat.max == UNBOUNDED { repeat.min } else { repeat.max };
                self.goto(config.at(Point::Head(id, most.min(count + 1))))
            }
        };
        if repeat.commits_each { State::EndAtomic(self.nfa.push(next)) } else { next }
    }
}

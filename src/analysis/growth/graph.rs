//! The visits that the backtracker makes, as a graph.
//!
//! A vertex is a state between two characters, with the future of its position. On any string,
//! each visit to a state is a different path from a start, and what is never tried is no path.

use std::collections::BinaryHeap;

use crate::analysis::automaton::{
    Automaton, ENTRY_WORK, FutureId, Futures, Ledger, Letter, Letters, Map, Outcomes, Set, State,
    StateId, Test,
};
use crate::engine::Limit;
use crate::hir::NodeId;

pub(super) type Vertex = usize;

pub(super) struct Edge {
    pub to: Vertex,
    /// The future of `to`.
    pub future: FutureId,
    /// Two edges between the same vertices share no letter.
    pub letters: Letters,
    /// The ways in which the matcher takes it.
    pub paths: u64,
    /// A part of the pattern that consumes the letter, or [`NodeId::NONE`].
    pub node: NodeId,
}

pub(super) struct Graph {
    /// In the order of their distance from a start.
    vertices: Set<(StateId, FutureId)>,
    /// For each vertex, sorted by future.
    pub edges: Vec<Vec<Edge>>,
    /// For each vertex, the most steps from a visit to the next character.
    pub steps: Vec<u64>,
    /// The first vertices are the starts, one for each future.
    pub starts: usize,
    /// For each later vertex, the last edge of a shortest path to it.
    arrivals: Vec<(Vertex, Letter)>,
}

impl Graph {
    pub async fn new(
        automaton: &Automaton,
        futures: &Futures,
        ledger: &mut Ledger,
    ) -> Result<Self, Limit> {
        let mut vertices: Set<_> =
            futures.ids().map(|future| (automaton.entries[0][0], future)).collect();
        let starts = vertices.len();
        let (mut all_edges, mut all_steps, mut arrivals) = (Vec::new(), Vec::new(), Vec::new());
        let mut walk = Walk::new(automaton);
        while let Some(&(state, future)) = vertices.get_index(all_edges.len()) {
            let (mut edges, mut steps) = (Map::<(Vertex, u64), Edge>::default(), 0);
            for continuation in futures.continuations(future) {
                let (letter, future) = (continuation.letter, continuation.then);
                let work = walk.run(state, letter, &continuation.outcomes);
                steps = walk.steps.max(steps);
                for &(next, node, paths) in &walk.consumed {
                    let (to, is_new) = vertices.insert_full((next, future));
                    arrivals.extend(is_new.then_some((all_edges.len(), letter)));
                    let new = || Edge { to, future, letters: Letters::default(), paths, node };
                    edges.entry((to, paths)).or_insert_with(new).letters.insert(letter);
                }
                ledger.charge(work + ENTRY_WORK * walk.consumed.len(), 0).await?;
            }
            let mut edges: Vec<_> = edges.into_values().collect();
            edges.sort_by_key(|edge| edge.future);
            ledger.charge(2 * ENTRY_WORK, 48 + edges.len() * size_of::<Edge>() / 2).await?;
            all_edges.push(edges);
            all_steps.push(steps);
        }
        Ok(Self { vertices, edges: all_edges, steps: all_steps, starts, arrivals })
    }

    pub fn future(&self, vertex: Vertex) -> FutureId {
        self.vertices[vertex].1
    }

    /// The edges that can be taken beside one into `future`.
    pub fn edges_into(&self, from: Vertex, future: FutureId) -> &[Edge] {
        let edges = &self.edges[from];
        let edges = &edges[edges.partition_point(|edge| edge.future < future)..];
        &edges[..edges.partition_point(|edge| edge.future == future)]
    }

    /// A shortest word from a start to `vertex`.
    pub fn prefix(&self, mut vertex: Vertex) -> Vec<Letter> {
        let mut word = Vec::new();
        while let Some(later) = vertex.checked_sub(self.starts) {
            word.push(self.arrivals[later].1);
            vertex = self.arrivals[later].0;
        }
        word.reverse();
        word
    }
}

/// Counts the visits that follow from one visit, up to the next character.
struct Walk<'w> {
    automaton: &'w Automaton,
    /// For each state in `pending`, the paths to it.
    paths: Vec<u64>,
    /// The greatest comes first, so a state is taken after all that lead to it.
    pending: BinaryHeap<StateId>,
    /// Each state after the letter, a node that leads there, and the number of paths.
    consumed: Vec<(StateId, NodeId, u64)>,
    steps: u64,
}

impl<'w> Walk<'w> {
    fn new(automaton: &'w Automaton) -> Self {
        let paths = vec![0; automaton.states.len()];
        Self { automaton, paths, pending: BinaryHeap::new(), consumed: Vec::new(), steps: 0 }
    }

    fn visit(&mut self, state: StateId, paths: u64) {
        if self.paths[state] == 0 {
            self.pending.push(state);
        }
        self.paths[state] = self.paths[state].saturating_add(paths);
    }

    /// Returns the work that it took.
    fn run(&mut self, from: StateId, letter: Letter, outcomes: &Outcomes) -> usize {
        self.consumed.clear();
        self.steps = 0;
        self.visit(from, 1);
        let mut work = 0;
        while let Some(id) = self.pending.pop() {
            let paths = std::mem::take(&mut self.paths[id]);
            let steps = paths.saturating_mul(self.automaton.steps[id].into());
            self.steps = self.steps.saturating_add(steps);
            work += 3;
            match self.automaton.states[id] {
                State::Char { ref letters, node, next } if letters.contains(letter) => {
                    self.consumed.push((next, node, paths));
                }
                State::Fail | State::Char { .. } => {}
                State::Accept { then: next }
                | State::Goto(next)
                | State::BeginAtomic(next)
                | State::EndAtomic(next)
                | State::Mark(_, next) => self.visit(next, paths),
                State::Split(first, second) => {
                    self.visit(first, paths);
                    if outcomes.may_fail(first) {
                        self.visit(second, paths);
                    }
                }
                State::If { test, yes, no } => {
                    let (may_hold, may_not) = outcomes.of_test(test);
                    if let Test::Ahead(body) = test {
                        self.visit(body, paths);
                    }
                    if may_hold {
                        self.visit(yes, paths);
                    }
                    if may_not && !(may_hold && yes == no) {
                        self.visit(no, paths);
                    }
                }
            }
        }
        self.consumed.sort_unstable();
        self.consumed.dedup_by(|other, kept| {
            if other.0 == kept.0 {
                kept.2 = kept.2.saturating_add(other.2);
            }
            other.0 == kept.0
        });
        work
    }
}

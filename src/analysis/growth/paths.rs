//! Cycles and shortest paths in any graph.

use std::hash::Hash;

use crate::analysis::automaton::{ENTRY_WORK, Ledger, Map};
use crate::engine::Limit;

/// The strongly connected components. An edge never leads to one with a higher number.
pub(super) struct Components {
    /// For each vertex.
    pub of: Vec<usize>,
    /// For each component, its vertices.
    pub members: Vec<Vec<usize>>,
    /// For each component, whether an edge stays inside it.
    pub is_cyclic: Vec<bool>,
}

impl Components {
    /// Tarjan's algorithm.
    pub async fn new<E>(
        edges: &[Vec<E>],
        target: fn(&E) -> usize,
        ledger: &mut Ledger,
    ) -> Result<Self, Limit> {
        const UNSET: usize = usize::MAX;
        let mut this =
            Self { of: vec![UNSET; edges.len()], members: Vec::new(), is_cyclic: Vec::new() };
        // A vertex is known by its height on `open`, where it stays until it has a component.
        let (mut height, mut open) = (vec![UNSET; edges.len()], Vec::new());
        // Each vertex under way, its edges that are done, and the lowest vertex that it reaches.
        let mut path = Vec::new();
        for root in 0..edges.len() {
            let mut unseen = (height[root] == UNSET).then_some(root);
            loop {
                if let Some(vertex) = unseen.take() {
                    ledger.charge(ENTRY_WORK, 40).await?;
                    height[vertex] = open.len();
                    path.push((vertex, 0, open.len()));
                    open.push(vertex);
                }
                let Some((vertex, done, lowest)) = path.last_mut() else { break };
                if let Some(next) = edges[*vertex].get(*done).map(target) {
                    *done += 1;
                    if height[next] == UNSET {
                        unseen = Some(next);
                    } else if this.of[next] == UNSET {
                        *lowest = height[next].min(*lowest);
                    }
                    continue;
                }
                let (vertex, lowest) = (*vertex, *lowest);
                ledger.charge(2 * edges[vertex].len(), 0).await?;
                path.pop();
                if lowest == height[vertex] {
                    let members = open.split_off(lowest);
                    members.iter().for_each(|&member| this.of[member] = this.members.len());
                    let has_loop = edges[vertex].iter().any(|edge| target(edge) == vertex);
                    this.is_cyclic.push(members.len() > 1 || has_loop);
                    this.members.push(members);
                } else if let Some((_, _, outer)) = path.last_mut() {
                    *outer = lowest.min(*outer);
                }
            }
        }
        Ok(this)
    }
}

pub(super) struct Path<V, L> {
    pub from: V,
    pub labels: Vec<L>,
    pub to: V,
}

/// A shortest path from one of `starts` to a goal, which may be empty. `expand` lists the edges
/// of a vertex, and returns the work that it took, unless that would be too much.
pub(super) async fn shortest_path<V: Copy + Eq + Hash, L: Copy>(
    starts: Vec<V>,
    expand: impl Fn(V, &mut Vec<(V, L)>) -> Result<usize, Limit>,
    is_goal: impl Fn(V) -> bool,
    ledger: &mut Ledger,
) -> Result<Option<Path<V, L>>, Limit> {
    let mut seen: Map<V, Option<(usize, L)>> = starts.into_iter().map(|v| (v, None)).collect();
    let (mut index, mut edges) = (0, Vec::new());
    while let Some((&vertex, _)) = seen.get_index(index) {
        if is_goal(vertex) {
            let mut labels = Vec::new();
            while let Some((before, label)) = seen[index] {
                labels.push(label);
                index = before;
            }
            labels.reverse();
            return Ok(seen.get_index(index).map(|(&from, _)| Path { from, labels, to: vertex }));
        }
        let work = expand(vertex, &mut edges)?;
        ledger.charge(work + ENTRY_WORK, 0).await?;
        for (next, label) in edges.drain(..) {
            let before = seen.len();
            seen.entry(next).or_insert(Some((index, label)));
            ledger.charge(ENTRY_WORK, (seen.len() - before) * size_of::<(V, usize, L)>()).await?;
        }
        index += 1;
    }
    Ok(None)
}

//! A bound on the steps that a short string can cost.
//!
//! Counted repeats keep the number of paths finite, but `(a{1,30}){1,30}` has 2^870 of them. So a
//! pattern with counts is linear only if it is also cheap at a practical length.

use super::graph::{Graph, Vertex};
use crate::analysis::automaton::{Alphabet, ENTRY_WORK, FutureId, Ledger, Letter, Map, Set};
use crate::engine::Limit;

pub(super) const PRACTICAL_LENGTH: usize = 1000;
pub(super) const PRACTICAL_STEPS: u64 = 10_000_000;

const FEW_GROUPS: usize = 400;

/// The visits at one position: each vertex and its number of paths, sorted.
type Visits = Vec<(Vertex, u64)>;

/// Which strings share one bound, made of the most visits to each vertex that any of them has.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Sharing {
    /// Quick, but it adds up paths that no one string has.
    SameFuture,
    SameVertices,
}

/// For each group of strings of one length: its visits, and the most steps before them.
type Layer = Map<(FutureId, Vec<Vertex>), (Visits, u64)>;

/// Whether it is certain that no string of [`PRACTICAL_LENGTH`] takes [`PRACTICAL_STEPS`].
pub(super) async fn is_cheap(
    graph: &Graph,
    alphabet: &Alphabet,
    ledger: &mut Ledger,
) -> Result<bool, Limit> {
    // Layers that settle at all mostly do so soon, and cost more than the rounds of the other method.
    let (future, vertices) = (Sharing::SameFuture, Sharing::SameVertices);
    Ok(is_bounded(graph, alphabet, future, FEW_GROUPS / 32, ledger).await?
        || is_bounded(graph, alphabet, vertices, FEW_GROUPS, ledger).await?
        || is_bounded_path_by_path(graph, alphabet, ledger).await?
        || is_bounded(graph, alphabet, future, usize::MAX, ledger).await?
        || is_bounded(graph, alphabet, vertices, usize::MAX, ledger).await?)
}

/// Lets each path go on with the string that is worst for it. That suits a search, whose attempts
/// are cheap one by one, but it overrates a cycle on which paths part.
async fn is_bounded_path_by_path(
    graph: &Graph,
    alphabet: &Alphabet,
    ledger: &mut Ledger,
) -> Result<bool, Limit> {
    // For each vertex, the different visits that one letter can lead to.
    let mut choices = Vec::new();
    for vertex in 0..graph.edges.len() {
        let mut distinct = Set::<Visits>::default();
        for letter in alphabet.letters() {
            let (reached, work) = advance(graph, &[(vertex, 1)], letter);
            ledger.charge(work + ENTRY_WORK * reached.len(), 16 * reached.len()).await?;
            for part in reached.chunk_by(|a, b| a.0 == b.0) {
                distinct.insert(part.iter().map(|&(_, to, paths)| (to, paths)).collect());
            }
        }
        choices.push(Vec::from_iter(distinct));
    }
    // For each vertex, the most steps from it on a string of the length so far.
    let (mut costs, mut longer) = (graph.steps.clone(), Vec::new());
    for _ in 0..PRACTICAL_LENGTH {
        longer.clear();
        for batch in choices.chunks(64) {
            let mut work = 0;
            for choices in batch {
                work += choices.iter().map(Vec::len).sum::<usize>();
                let onward = choices.iter().map(|visits| total(visits, &costs)).max().unwrap_or(0);
                longer.push(graph.steps[longer.len()].saturating_add(onward));
            }
            ledger.charge(batch.len() + work / 2, 0).await?;
        }
        if longer[..graph.starts].iter().any(|&steps| steps >= PRACTICAL_STEPS) {
            return Ok(false);
        }
        std::mem::swap(&mut costs, &mut longer);
        if longer == costs {
            break;
        }
    }
    Ok(true)
}

/// The sum of `costs`, which are by vertex, over `visits`.
fn total(visits: &[(Vertex, u64)], costs: &[u64]) -> u64 {
    let each = visits.iter().map(|&(vertex, paths)| paths.saturating_mul(costs[vertex]));
    each.fold(0, u64::saturating_add)
}

/// It gives up after `groups` groups of strings.
async fn is_bounded(
    graph: &Graph,
    alphabet: &Alphabet,
    sharing: Sharing,
    mut groups: usize,
    ledger: &mut Ledger,
) -> Result<bool, Limit> {
    let start = |vertex| ((graph.future(vertex), Vec::new()), (vec![(vertex, 1)], 0));
    let mut layer: Layer = (0..graph.starts).map(start).collect();
    let mut most_bytes = 0;
    for position in 0..=PRACTICAL_LENGTH {
        let Some(left) = groups.checked_sub(layer.len()) else { return Ok(false) };
        groups = left;
        let (mut next, mut dearest, mut most_steps, mut bytes) = (Layer::default(), 0, 0, 0);
        for (visits, before) in layer.values() {
            let here = total(visits, &graph.steps);
            let steps = before.saturating_add(here);
            if steps >= PRACTICAL_STEPS {
                return Ok(false);
            }
            (dearest, most_steps) = (here.max(dearest), steps.max(most_steps));
            for letter in alphabet.letters() {
                let (reached, work) = advance(graph, visits, letter);
                for part in reached.chunk_by(|a, b| a.0 == b.0) {
                    let visits = part.iter().map(|&(_, vertex, paths)| (vertex, paths));
                    let vertices = visits.clone().map(|(vertex, _)| vertex);
                    let key = vertices.filter(|_| sharing == Sharing::SameVertices).collect();
                    let (shared, most) = next.entry((part[0].0, key)).or_default();
                    let held = shared.len();
                    raise(shared, visits);
                    *most = steps.max(*most);
                    bytes += 32 * (shared.len() - held);
                    ledger.charge(2 * ENTRY_WORK + 2 * shared.len(), 0).await?;
                }
                ledger.charge(work, bytes.saturating_sub(most_bytes)).await?;
                most_bytes = bytes.max(most_bytes);
            }
        }
        // Once a layer is like the last, so are all later ones.
        let is_same = |(key, (visits, _)): (_, &(Visits, u64))| {
            layer.get(key).is_some_and(|(earlier, _)| earlier == visits)
        };
        if next.iter().all(is_same) {
            let left = (PRACTICAL_LENGTH - position) as u64;
            return Ok(most_steps + left * dearest < PRACTICAL_STEPS);
        }
        layer = next;
    }
    Ok(true)
}

/// The visits one letter on, sorted by future, and the work of finding them.
fn advance(
    graph: &Graph,
    visits: &[(Vertex, u64)],
    letter: Letter,
) -> (Vec<(FutureId, Vertex, u64)>, usize) {
    let (mut reached, mut work) = (Vec::new(), ENTRY_WORK);
    for &(vertex, paths) in visits {
        let edges = graph.edges[vertex].iter().filter(|edge| edge.letters.contains(letter));
        reached.extend(edges.map(|edge| (edge.future, edge.to, paths.saturating_mul(edge.paths))));
        work += 1 + graph.edges[vertex].len();
    }
    reached.sort_unstable();
    work += 2 * reached.len();
    reached.dedup_by(|other, kept| {
        if other.1 == kept.1 {
            kept.2 = kept.2.saturating_add(other.2);
        }
        other.1 == kept.1
    });
    (reached, work)
}

/// Makes `shared` at least `visits`, at every vertex.
fn raise(shared: &mut Visits, visits: impl Iterator<Item = (Vertex, u64)>) {
    shared.extend(visits);
    shared.sort();
    shared.dedup_by(|greater, kept| {
        if greater.0 == kept.0 {
            kept.1 = greater.1;
        }
        greater.0 == kept.0
    });
}

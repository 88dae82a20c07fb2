//! How the number of paths grows with the word (Weber and Seidl, 1991).
//!
//! It is exponential if a vertex has two cycles on one word. Otherwise, call two cycles *linked* if
//! one word goes round both, and also leads from the first to the second. A chain of *k* links
//! gives *n*^*k* paths at a position, and so *n*^(*k* + 1) steps. With no link, the steps are linear.

use super::graph::{Edge, Graph, Vertex};
use super::order::Order;
use super::paths::{Components, shortest_path};
use crate::analysis::automaton::{ENTRY_WORK, Futures, Ledger, Letter, Letters, Map, Set};
use crate::engine::Limit;
use crate::hir::NodeId;

/// The most attacks of each kind to give.
const MAX_ATTACKS: usize = 8;

/// The edges of three paths side by side are listed without a pause.
const MAX_UNPAUSED_WORK: usize = 100_000;

/// A family of strings that should take steps of this order.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Attack {
    pub order: Order,
    /// Each is a fixed word, and a word to repeat after it.
    pub pumps: Vec<(Vec<Letter>, Vec<Letter>)>,
    pub suffix: Vec<Letter>,
    /// For each cycle, the nodes that consume its word. [`NodeId::NONE`] is the search.
    pub cycles: Vec<Vec<NodeId>>,
}

/// One letter that two paths take side by side, and the nodes that consume it.
type Move = (Letter, [NodeId; 2]);

struct PairEdge<'g> {
    to: usize,
    edges: [&'g Edge; 2],
    letter: Letter,
}

impl PairEdge<'_> {
    fn label(&self) -> Move {
        (self.letter, self.edges.map(|edge| edge.node))
    }
}

/// Two cycles on one word, from these vertices.
struct Cycles {
    from: (Vertex, Vertex),
    moves: Vec<Move>,
}

impl Cycles {
    fn word(&self) -> Vec<Letter> {
        self.moves.iter().map(|&(letter, _)| letter).collect()
    }

    fn nodes(&self) -> [Vec<NodeId>; 2] {
        [0, 1].map(|side| self.moves.iter().map(|(_, nodes)| nodes[side]).collect())
    }
}

/// Two paths on one word that part somewhere on a cycle. The first stays in its component.
struct Pairs<'g> {
    graph: &'g Graph,
    components: Components,
    pairs: Set<(Vertex, Vertex)>,
    edges: Vec<Vec<PairEdge<'g>>>,
    pair_components: Components,
}

pub(super) struct Attacks {
    /// The highest orders first. With none, the graph is linear.
    pub best: Vec<Attack>,
    /// Single links, in case all those are artefacts of the automaton or too dear to count.
    pub quadratic: Vec<Attack>,
}

pub(super) async fn attacks(
    graph: &Graph,
    futures: &Futures,
    ledger: &mut Ledger,
) -> Result<Attacks, Limit> {
    let pairs = Pairs::new(graph, ledger).await?;
    let mut attacks = Set::default();
    for cycles in pairs.double_cycles(ledger).await? {
        attacks.insert(Attack {
            order: Order::EXPONENTIAL,
            pumps: vec![(graph.prefix(cycles.from.0), cycles.word())],
            suffix: futures.example(graph.future(cycles.from.0)),
            cycles: cycles.nodes().into(),
        });
    }
    let links = pairs.links(ledger).await?;
    for chain in pairs.longest_chains(&links, ledger).await? {
        attacks.insert(along(&chain, graph, futures, ledger).await?);
    }
    let (mut nearest, mut quadratic) = (Vec::from_iter(links.values()), Set::default());
    nearest.sort_by_key(|link| (link.from.0, link.moves.len()));
    for link in nearest.into_iter().take(MAX_ATTACKS / 2) {
        quadratic.insert(along(&[link], graph, futures, ledger).await?);
    }
    quadratic.retain(|attack| !attacks.contains(attack));
    Ok(Attacks { best: Vec::from_iter(attacks), quadratic: Vec::from_iter(quadratic) })
}

/// The attack that repeats the word of each link in a chain.
async fn along(
    chain: &[&Cycles],
    graph: &Graph,
    futures: &Futures,
    ledger: &mut Ledger,
) -> Result<Attack, Limit> {
    let (mut pumps, mut last) = (Vec::new(), None);
    for link in chain {
        let fixed = match last.replace(link.from.1) {
            None => graph.prefix(link.from.0),
            Some(last) => word_between(graph, last, link.from.0, ledger).await?,
        };
        pumps.push((fixed, link.word()));
    }
    Ok(Attack {
        order: Order::polynomial(chain.len() as u32 + 1),
        pumps,
        suffix: last.map_or(Vec::new(), |last| futures.example(graph.future(last))),
        cycles: chain.iter().flat_map(|link| link.nodes()).collect(),
    })
}

async fn word_between(
    graph: &Graph,
    from: Vertex,
    to: Vertex,
    ledger: &mut Ledger,
) -> Result<Vec<Letter>, Limit> {
    let expand = |vertex: Vertex, out: &mut Vec<_>| {
        let edges = graph.edges[vertex].iter();
        out.extend(
            edges.filter_map(|edge| Some((edge.to, Letters::first_common([&edge.letters])?))),
        );
        Ok(0)
    };
    let path = shortest_path(vec![from], expand, |vertex| vertex == to, ledger).await?;
    Ok(path.expect("a chain goes on from where it is").labels)
}

impl<'g> Pairs<'g> {
    async fn new(graph: &'g Graph, ledger: &mut Ledger) -> Result<Self, Limit> {
        let components = Components::new(&graph.edges, |edge| edge.to, ledger).await?;
        let mut reaches_cycle = components.is_cyclic.clone();
        let mut pairs = Set::default();
        for (component, members) in components.members.iter().enumerate() {
            for &member in members {
                let edges = &graph.edges[member];
                ledger.charge(ENTRY_WORK + edges.len(), 0).await?;
                let leads_on = edges.iter().any(|edge| reaches_cycle[components.of[edge.to]]);
                reaches_cycle[component] |= leads_on;
            }
        }
        for vertex in 0..graph.edges.len() {
            ledger.charge(ENTRY_WORK, 0).await?;
            pairs.extend(components.is_cyclic[components.of[vertex]].then_some((vertex, vertex)));
        }
        let mut edges = Vec::new();
        while let Some(&(first, second)) = pairs.get_index(edges.len()) {
            let mut own = Vec::new();
            let stays = |edge: &&Edge| components.of[edge.to] == components.of[first];
            for left in graph.edges[first].iter().filter(stays) {
                let (beside, before) = (graph.edges_into(second, left.future), own.len());
                for right in beside.iter().filter(|edge| reaches_cycle[components.of[edge.to]]) {
                    if let Some(letter) = Letters::first_common([&left.letters, &right.letters]) {
                        let to = pairs.insert_full((left.to, right.to)).0;
                        own.push(PairEdge { to, edges: [left, right], letter });
                    }
                }
                let added = own.len() - before;
                ledger.charge(4 + beside.len() + ENTRY_WORK * added, 32 * added).await?;
            }
            ledger.charge(ENTRY_WORK + graph.edges[first].len(), 48).await?;
            edges.push(own);
        }
        let pair_components = Components::new(&edges, |edge| edge.to, ledger).await?;
        Ok(Self { graph, components, pairs, edges, pair_components })
    }

    fn edges_inside(&self, pair: usize) -> impl Iterator<Item = &PairEdge<'g>> {
        let of = &self.pair_components.of;
        self.edges[pair].iter().filter(move |edge| of[edge.to] == of[pair])
    }

    /// `moves` lead from the pair `from` to the pair `to`, in one component. This goes on to `from`.
    async fn close(
        &self,
        from: usize,
        mut moves: Vec<Move>,
        to: usize,
        ledger: &mut Ledger,
    ) -> Result<Cycles, Limit> {
        let expand = |pair: usize, out: &mut Vec<_>| {
            out.extend(self.edges_inside(pair).map(|edge| (edge.to, edge.label())));
            Ok(self.edges[pair].len())
        };
        let back = shortest_path(vec![to], expand, |pair| pair == from, ledger).await?;
        moves.extend(back.expect("a component is strongly connected").labels);
        Ok(Cycles { from: self.pairs[from], moves })
    }

    /// Vertices with two different cycles on one word. The shortest words are first.
    async fn double_cycles(&self, ledger: &mut Ledger) -> Result<Vec<Cycles>, Limit> {
        let (mut found, mut seen) = (Vec::new(), Set::default());
        let same_vertex = self.pairs.iter().take_while(|(first, second)| first == second);
        for (pair, _) in same_vertex.enumerate() {
            ledger.charge(1 + self.edges[pair].len(), 0).await?;
            for edge in self.edges_inside(pair) {
                let [left, right] = edge.edges;
                if (left.to != right.to || left.paths > 1)
                    && found.len() < 4 * MAX_ATTACKS
                    && seen.insert((edge.label(), edge.to == pair))
                {
                    found.push(self.close(pair, vec![edge.label()], edge.to, ledger).await?);
                }
            }
        }
        found.sort_by_key(|cycles| cycles.moves.len());
        found.truncate(MAX_ATTACKS);
        Ok(found)
    }

    /// One link for each two components that have any.
    async fn links(&self, ledger: &mut Ledger) -> Result<Map<(usize, usize), Cycles>, Limit> {
        let (mut links, of) = (Map::default(), &self.components.of);
        for (component, members) in self.pair_components.members.iter().enumerate() {
            ledger.charge(ENTRY_WORK, 0).await?;
            let (first, second) = self.pairs[members[0]];
            let (source, target) = (of[first], of[second]);
            if !self.pair_components.is_cyclic[component]
                || source == target
                || links.contains_key(&(source, target))
            {
                continue;
            }
            // A third path starts with the first. Once it meets the second, it can follow that.
            let expand = |(pair, third): (usize, Vertex), out: &mut Vec<_>| {
                let mut work = self.edges[pair].len();
                for edge in self.edges_inside(pair) {
                    let [left, right] = edge.edges;
                    for middle in self.graph.edges_into(third, left.future) {
                        let sets = [&left.letters, &right.letters, &middle.letters];
                        let letter =
                            Letters::first_common(sets).filter(|_| of[middle.to] >= target);
                        let label = |letter| (letter, edge.label().1);
                        out.extend(letter.map(|letter| ((edge.to, middle.to), label(letter))));
                        work += 2;
                    }
                    if work > MAX_UNPAUSED_WORK {
                        return Err(Limit::Work);
                    }
                }
                Ok(work)
            };
            let starts = members.iter().map(|&pair| (pair, self.pairs[pair].0)).collect();
            let has_met = |(pair, third): (usize, Vertex)| self.pairs[pair].1 == third;
            if let Some(path) = shortest_path(starts, expand, has_met, ledger).await? {
                let cycles = self.close(path.from.0, path.labels, path.to.0, ledger).await?;
                links.insert((source, target), cycles);
            }
        }
        Ok(links)
    }

    /// The longest chain from each of some links, the longest first.
    async fn longest_chains<'l>(
        &self,
        links: &'l Map<(usize, usize), Cycles>,
        ledger: &mut Ledger,
    ) -> Result<Vec<Vec<&'l Cycles>>, Limit> {
        let Components { of, members, .. } = &self.components;
        let mut links_from = vec![Vec::new(); members.len()];
        links.keys().enumerate().for_each(|(link, &(source, _))| links_from[source].push(link));
        let target = |link: usize| of[links[link].from.1];
        // For each component: the length of the longest chain that it reaches, and its first link.
        let mut best: Vec<(usize, Option<usize>)> = vec![(0, None); members.len()];
        for (component, members) in members.iter().enumerate() {
            for &link in &links_from[component] {
                best[component] = best[component].max((best[target(link)].0 + 1, Some(link)));
            }
            for edges in members.iter().map(|&member| &self.graph.edges[member]) {
                ledger.charge(2 + edges.len(), 0).await?;
                let onward = edges.iter().map(|edge| best[of[edge.to]]).max().unwrap_or_default();
                best[component] = best[component].max(onward);
            }
        }
        let mut firsts: Vec<_> = (0..links.len()).collect();
        firsts.sort_by_key(|&link| {
            let Cycles { from, moves } = &links[link];
            (std::cmp::Reverse(best[target(link)].0), moves.len(), from.0)
        });
        // Links that differ only in their futures make much the same attack.
        let mut seen = Set::default();
        let distinct = firsts.into_iter().filter(|&link| seen.insert(&links[link].moves));
        let chain = |first| std::iter::successors(Some(first), |&link| best[target(link)].1);
        let chains = distinct.map(|first| chain(first).map(|link| &links[link]).collect());
        Ok(chains.take(MAX_ATTACKS).collect())
    }
}

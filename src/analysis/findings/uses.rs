//! What the pattern, each alternative and each repeated part is good for.

use crate::analysis::automaton::{
    Alphabet, Automaton, Counts, ENTRY_WORK, Futures, Ledger, Mark, Marks, Plan, Set, Starts,
    State, Test, automaton_of, expanded_size,
};
use crate::analysis::growth::Subject;
use crate::analysis::task::Budget;
use crate::engine::{Fragment, Limit};
use crate::hir::{Features, Hir, Kind, NodeId};

const WORK: u64 = 1_500_000;

/// Counts are written out, unless that makes more nodes than this.
const SMALL_EXPANSION: u64 = 300;

/// What a part may be good for, on the best string for it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Use {
    None,
    /// It can lead to a match, if it is tried.
    Viable,
    /// It is on the path of a match. This is sure to be told only of alternatives.
    Taken,
}

/// By node. It says nothing of other nodes, or of those in lookbehinds.
pub(super) async fn of_parts(subject: Subject<'_>, budget: &Budget) -> Result<Vec<Use>, Limit> {
    let (hir, ledger) = (&subject.program.hir, &mut Ledger::new(budget.at_most(16 * WORK)));
    let alphabet = Alphabet::new(&[hir], ledger).await?;
    let uses = by_automaton(subject, &alphabet, &mut Ledger::new(budget.at_most(WORK))).await;
    match uses {
        Ok(Some(uses)) => Ok(uses),
        Ok(None) | Err(_) => by_words(hir, &alphabet, ledger).await,
    }
}

/// `None` if the automaton cannot tell.
async fn by_automaton(
    subject: Subject<'_>,
    alphabet: &Alphabet,
    ledger: &mut Ledger,
) -> Result<Option<Vec<Use>>, Limit> {
    let (hir, fragment) = (&subject.program.hir, subject.fragment);
    let counts =
        if expanded_size(hir) <= SMALL_EXPANSION { Counts::Exact } else { Counts::Loosened };
    // A search may be asked to start anywhere, so what only a later start uses is no mistake.
    let starts = if fragment == Fragment::Whole { Starts::StringStart } else { Starts::Anywhere };
    let plan = Plan::new(fragment, counts, Marks::Parts);
    let automaton = automaton_of(hir, alphabet, plan, starts, ledger).await?;
    if automaton.gap.is_some() || hir.has(Features::VERB) {
        return Ok(None);
    }
    let futures = Futures::exact(&automaton, alphabet, ledger).await?;
    let mut parts: Vec<_> =
        automaton.entries.iter().map(|entry| (entry[0], NodeId::ROOT)).collect();
    parts.extend(automaton.states.iter().filter_map(|state| match *state {
        State::Mark(Mark::Part(node), next) => Some((next, node)),
        _ => None,
    }));
    let mut uses = vec![Use::None; hir.nodes.len()];
    let mut kinds = Set::default();
    for continuation in futures.ids().flat_map(|future| futures.continuations(future)) {
        if parts.is_empty() {
            break;
        }
        ledger.charge(ENTRY_WORK / 2, 0).await?;
        if kinds.insert(continuation.kind) {
            ledger.charge(parts.len(), 8).await?;
            for &(_, node) in parts.iter().filter(|part| continuation.outcomes.may_succeed(part.0))
            {
                uses[node] = Use::Viable;
            }
            parts.retain(|&(_, node)| uses[node] == Use::None);
        }
    }
    if hir.nodes.iter().any(|node| node.kind == Kind::Alternatives) {
        mark_taken(hir, &automaton, &futures, &mut uses, ledger).await?;
    }
    Ok(Some(uses))
}

/// Follows every path that may be that of a match, of the pattern or of a lookahead, until every
/// alternative has been on one.
async fn mark_taken(
    hir: &Hir,
    automaton: &Automaton,
    futures: &Futures,
    uses: &mut [Use],
    ledger: &mut Ledger,
) -> Result<(), Limit> {
    let bodies = automaton.states.iter().filter_map(|state| match *state {
        State::If { test: Test::Ahead(body), .. } => Some(body),
        _ => None,
    });
    let starts: Vec<_> = automaton.entries.iter().map(|entry| entry[0]).chain(bodies).collect();
    let mut vertices = Set::default();
    for start in starts {
        let count = futures.ids().len();
        ledger.charge(ENTRY_WORK * count, 16 * count).await?;
        vertices.extend(futures.ids().map(|future| (start, future)));
    }
    let (mut done, mut pending) = (0, Vec::new());
    let (mut last_walk, mut walk) = (vec![0; automaton.states.len()], 0);
    let is_branch = |node: NodeId| {
        let parent = hir.nodes.get(hir.nodes[node].parent.index());
        parent.is_some_and(|parent| parent.kind == Kind::Alternatives)
    };
    let mut untaken = hir.ids().filter(|&id| is_branch(id) && uses[id] == Use::Viable).count();
    while let Some(&(start, future)) = vertices.get_index(done).filter(|_| untaken > 0) {
        for continuation in futures.continuations(future) {
            let (outcomes, mut work) = (&continuation.outcomes, 0);
            walk += 1;
            pending.push(start);
            while let Some(id) = pending.pop() {
                work += 2;
                if !outcomes.may_succeed(id) || std::mem::replace(&mut last_walk[id], walk) == walk
                {
                    continue;
                }
                match automaton.states[id] {
                    State::Fail => {}
                    State::Char { next, .. } => {
                        work += ENTRY_WORK;
                        vertices.insert((next, continuation.then));
                    }
                    State::Mark(Mark::Part(node), next) => {
                        let before = std::mem::replace(&mut uses[node], Use::Taken);
                        untaken -= usize::from(before == Use::Viable && is_branch(node));
                        pending.push(next);
                    }
                    State::Accept { then: next }
                    | State::Goto(next)
                    | State::BeginAtomic(next)
                    | State::EndAtomic(next)
                    | State::Mark(_, next) => pending.push(next),
                    State::Split(first, second) => {
                        pending.push(first);
                        pending.extend(outcomes.may_fail(first).then_some(second));
                    }
                    State::If { test, yes, no } => {
                        let (may_hold, may_not) = outcomes.of_test(test);
                        pending.extend(may_hold.then_some(yes));
                        pending.extend(may_not.then_some(no));
                    }
                }
            }
            ledger.charge(work, 0).await?;
        }
        ledger.charge(1, 16).await?;
        done += 1;
    }
    Ok(())
}

/// Only an alternative that spells out the same word as an earlier one is not taken.
async fn by_words(hir: &Hir, alphabet: &Alphabet, ledger: &mut Ledger) -> Result<Vec<Use>, Limit> {
    let mut uses = vec![Use::Taken; hir.nodes.len()];
    let mut seen = Set::default();
    for id in hir.ids().skip(1) {
        ledger.charge(ENTRY_WORK, 8).await?;
        let node = hir.nodes[id];
        if hir.nodes[node.parent].kind == Kind::Alternatives {
            let first = if node.kind == Kind::Sequence { id.next() } else { id };
            let word = (first.0..node.end.0).map(NodeId).map(|item| {
                let is_single = matches!(hir.nodes[item].kind, Kind::Literal(_) | Kind::Class(..));
                is_single.then(|| alphabet.tested_by(0, item))
            });
            if word
                .collect::<Option<Vec<_>>>()
                .is_some_and(|word| !seen.insert((node.parent, word)))
            {
                uses[id] = Use::Viable;
            }
        }
    }
    Ok(uses)
}

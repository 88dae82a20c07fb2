//! Whether a trace is a runaway, and which quantifiers compete in it.
//!
//! Quantifiers compete where two ways through the pattern meet in one state. So each time that the
//! matcher comes back to a state, three parts are noted: the one whose choice opened the new way,
//! the one at which the ways meet, and if that comes no later, the loop that leads back to it.
//!
//! Captures that are read later, and atomic parts, keep ways from meeting. There the busiest loop
//! stands in for the state: two ways meet if it begins again in text that it has been over.

use std::collections::BTreeMap;

use super::case::Case;
use super::inspect::inspect;
use super::meetings::{Meetings, Pair};
use crate::analysis::task::Budget;
use crate::engine::{Excuse, Forgiven, Limit, Options, Program, Search, Verdict};
use crate::hir::{Hir, Kind, NodeId};
use crate::syntax::Span;

/// A shorter trace troubles nobody.
const MIN_STEPS: u64 = 10_000;
/// Without backtracking, a part takes a few steps at most for each character.
const MAX_STEPS_PER_CHARACTER: u64 = 20;
/// The same where the verdict ran out of work, so that only the start of a long trace was counted.
const MAX_STEPS_PER_CHARACTER_AT_START: u64 = 8;
/// Counting further would only confirm what the lower bounds show.
const MAX_COUNTING_WORK: u64 = 20_000_000;
/// Meetings further apart than this are about different texts.
const MAX_GAP: u32 = 32;
/// Parts that meet this often compete, whatever text they meet on.
const MANY_MEETINGS: usize = 8;

#[derive(Debug)]
pub(crate) struct Runaway {
    /// The quantifiers that compete, in the order of the pattern.
    pub regex_spans: Vec<Span>,
    /// The text that they compete for, if it is known.
    pub string_span: Option<Span>,
    pub message: String,
}

/// What a profile says of a trace.
#[derive(Debug)]
pub(crate) struct StepCounts {
    total: u64,
    by_node: Vec<u64>,
    pub(super) furthest: Option<Forgiven>,
    /// What the search that counted them took.
    pub(super) work: u64,
}

impl StepCounts {
    /// `None` unless the finished `search` was asked for a profile.
    pub(crate) fn of(search: &Search, program: &Program) -> Option<Self> {
        let profile = search.profile(program)?;
        let furthest = search.furthest_failure().map(|(node, position)| Forgiven {
            node,
            position,
            excuse: Excuse::Waived,
        });
        Some(Self {
            total: profile.steps,
            by_node: profile.node_steps.to_vec(),
            furthest,
            work: search.work(),
        })
    }

    fn of_node(&self, node: NodeId) -> u64 {
        self.by_node.get(node.index()).copied().unwrap_or(0)
    }
}

pub(super) async fn count(budget: &Budget, case: &Case, program: &Program) -> StepCounts {
    let options = Options { profile: true, max_work: MAX_COUNTING_WORK, ..case.options() };
    StepCounts::of(&budget.search(program, case.string.as_str(), options).await, program)
        .expect("it was asked for")
}

pub(super) async fn find(
    budget: &Budget,
    case: &Case,
    program: &Program,
    counts: &StepCounts,
    verdict: Verdict,
) -> Option<Runaway> {
    let hir = &program.hir;
    let busiest = busiest_node(hir, counts, case.string.len(), verdict)?;
    let busiest = quantifier_of(hir, busiest);
    let mut meetings = Meetings::new(hir, busiest);
    let share = budget.at_most(MAX_COUNTING_WORK.min(budget.work_left() / 2));
    inspect(&share, case, program, &mut meetings).await;
    let is_cut_short = meetings.is_partial() || share.work_left() == 0;
    let meetings = meetings.into_found();
    _ = budget.spend(8 * meetings.len() as u64).await;
    let (mut parts, text, is_restarted) = match competitors(hir, counts, &meetings) {
        Some((parts, text, is_restarted)) => {
            (parts, Some(widen(budget, case, text, is_cut_short).await), is_restarted)
        }
        None => (Vec::from_iter(busiest), None, counts.of_node(NodeId::ROOT) > 1),
    };
    // A quantifier with a low maximum that only the search repeats adds a constant factor.
    let is_short =
        |node: NodeId| hir.nodes[node].facts.width.max <= 5 * MAX_STEPS_PER_CHARACTER as u32;
    if is_restarted && !parts.is_empty() && parts.iter().all(|&node| is_short(node)) {
        return None;
    }
    parts.sort_unstable_by_key(|&node| (program.span(node).start, node));
    Some(Runaway {
        regex_spans: parts.iter().map(|&node| program.span(node)).collect(),
        string_span: text,
        message: case.context(program).runaway(&parts, text, is_restarted),
    })
}

/// The node that takes most steps, if that makes a runaway. An alternation is no evidence, since
/// it takes a step for each of its alternatives.
fn busiest_node(hir: &Hir, counts: &StepCounts, length: u32, verdict: Verdict) -> Option<NodeId> {
    let nodes = hir.ids().skip(1).filter(|&id| hir.nodes[id].kind != Kind::Alternatives);
    let busiest = nodes.max_by_key(|&id| counts.of_node(id))?;
    let (min_steps, per_character) = match verdict == Verdict::Undecided(Limit::Work) {
        true => (0, MAX_STEPS_PER_CHARACTER_AT_START),
        false => (MIN_STEPS, MAX_STEPS_PER_CHARACTER),
    };
    let bound = per_character * (u64::from(length) + 1);
    (counts.total >= min_steps && counts.of_node(busiest) > bound).then_some(busiest)
}

/// The quantifiers around `node`, itself included, from the innermost out.
fn quantifiers_around(hir: &Hir, node: NodeId) -> impl Iterator<Item = (NodeId, bool)> {
    let ancestors = std::iter::successors(Some(node), |&id| {
        Some(hir.nodes[id].parent).filter(|&parent| parent != NodeId::NONE)
    });
    ancestors.filter_map(|id| {
        if let Kind::Repeat(repeat) = hir.nodes[id].kind {
            Some((id, repeat.max > 1))
        } else {
            None
        }
    })
}

/// The innermost loop around `node`, or else an optional part.
fn quantifier_of(hir: &Hir, node: NodeId) -> Option<NodeId> {
    let innermost_loop = quantifiers_around(hir, node).find(|&(_, repeats)| repeats);
    innermost_loop.or_else(|| quantifiers_around(hir, node).next()).map(|(id, _)| id)
}

/// Gives the quantifiers, their text, and whether only the search brings them back to it.
fn competitors(
    hir: &Hir,
    counts: &StepCounts,
    meetings: &[(Pair, u32)],
) -> Option<(Vec<NodeId>, Span, bool)> {
    let mut places = BTreeMap::<Pair, Vec<u32>>::new();
    meetings.iter().for_each(|&(pair, position)| places.entry(pair).or_default().push(position));
    let busiest = places.keys().map(|&(_, met)| met).max_by_key(|&met| counts.of_node(met))?;
    let mut positions: Vec<u32> = meetings
        .iter()
        .filter(|((_, met), _)| *met == busiest)
        .map(|&(_, position)| position)
        .collect();
    positions.sort_unstable();
    let densest =
        positions.chunk_by(|a, b| b - a <= MAX_GAP).max_by_key(|cluster| cluster.len())?;
    let text = Span::new(densest[0], densest[densest.len() - 1]);

    let (mut parts, mut is_restarted) = (Vec::new(), true);
    for (&(opened, met), positions) in &places {
        let is_on_text = positions.iter().any(|at| (text.start..=text.end).contains(at));
        let is_by_search = opened == NodeId::ROOT;
        let competes = if is_by_search {
            met == busiest
        } else {
            is_on_text || positions.len() >= MANY_MEETINGS
        };
        if !competes {
            continue;
        }
        parts.extend(quantifier_of(hir, met));
        if !is_by_search {
            is_restarted = false;
            parts.extend(quantifier_of(hir, opened));
            let leads_back =
                |&(id, repeats): &(NodeId, bool)| repeats && id != met && hir.encloses(id, opened);
            // A loop reaches its own head without the help of another.
            let needs_loop = met <= opened && (met == opened || !hir.encloses(met, opened));
            parts.extend(
                quantifiers_around(hir, met)
                    .find(leads_back)
                    .filter(|_| needs_loop)
                    .map(|(id, _)| id),
            );
        }
    }
    parts.sort_unstable();
    parts.dedup();
    Some((parts, text, is_restarted))
}

/// Ways first meet a few characters into their text. This takes in those before, if they are alike,
/// and all alike characters on both sides if the meetings were cut short.
async fn widen(budget: &Budget, case: &Case, mut text: Span, is_cut_short: bool) -> Span {
    let sample = case.string.slice(text.start..text.end.min(text.start + MAX_GAP));
    let is_alike = |at: u32| {
        let is_like =
            |c: char, other: char| c == other || c.is_alphanumeric() && other.is_alphanumeric();
        case.string.get(at).is_some_and(|c| sample.chars().any(|other| is_like(c, other)))
    };
    let least = if is_cut_short { 0 } else { text.start.saturating_sub(4) };
    while text.start > least && is_alike(text.start - 1) && budget.spend(4).await.is_ok() {
        text.start -= 1;
    }
    while is_cut_short && is_alike(text.end) && budget.spend(4).await.is_ok() {
        text.end += 1;
    }
    text
}

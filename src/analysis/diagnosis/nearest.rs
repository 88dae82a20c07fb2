//! A string that does match, within three edits of the user's.
//!
//! A forgiven character is an edit. A waived assertion is not, so there a few edits are tried that
//! might satisfy it, and each result is diagnosed in turn. Only a string that the matcher has
//! accepted is given out.

use std::collections::{HashSet, VecDeque};
use std::ops::Range;

use super::case::{Case, verdict_only};
use super::failure::{self, Departure};
use super::runaway::StepCounts;
use super::samples;
use crate::analysis::task::Budget;
use crate::engine::{Excuse, Forgiven, MAX_FORGIVEN, Program, Verdict, Waivers};
use crate::explain::Evidence;
use crate::hir::{Assertion, Hir, Kind};
use crate::syntax::Span;
use crate::unicode::IndexedText;

/// Each candidate is a copy of the string, and nobody reads a longer one for its difference.
const MAX_BYTES: usize = 64 << 10;
/// How many candidates that do not match are diagnosed in turn.
const MAX_ROUNDS: usize = 12;

#[derive(Debug)]
pub(crate) struct Nearest {
    pub string: String,
    /// The part of the user's string that differs, and the part of this one that takes its place.
    pub from: Span,
    pub to: Span,
}

impl Nearest {
    pub(super) fn new(case: &Case, string: String) -> Self {
        let (original, units) = (case.string.as_str(), case.dialect.units());
        let width = |(c, _): (char, char)| units.width(c);
        let start: u32 =
            original.chars().zip(string.chars()).take_while(|(a, b)| a == b).map(width).sum();
        let skipped = case.string.bytes(0..start).end;
        let tails = original[skipped..].chars().rev().zip(string[skipped..].chars().rev());
        let tail: u32 = tails.take_while(|(a, b)| a == b).map(width).sum();
        let (from, to) = (
            Span::new(start, case.string.len() - tail),
            Span::new(start, units.count(&string) - tail),
        );
        Self { string, from, to }
    }
}

/// Positions of the string, and what replaces them.
type Edit = (Range<u32>, String);

pub(super) async fn find(
    budget: &Budget,
    case: &Case,
    program: &Program,
    departure: Departure,
    counts: &StepCounts,
) -> Option<String> {
    let original = case.string.as_str();
    // Every edit mends at most one failure, so with no near match there is no near string.
    if departure.runs.is_empty() || original.len() > MAX_BYTES {
        return None;
    }
    let (mut seen, mut queue) = (HashSet::new(), VecDeque::new());
    let mut candidates = repairs(&program.hir, &case.string, &departure);
    for round in 0..=MAX_ROUNDS {
        for candidate in candidates {
            budget.spend(candidate.len() as u64 / 4).await.ok()?;
            let Some(edits) =
                distance(original, &candidate).filter(|_| seen.insert(candidate.clone()))
            else {
                continue;
            };
            if budget.search(program, &candidate, verdict_only(case.fragment)).await.verdict()
                == Verdict::Match
            {
                return Some(candidate);
            }
            queue.extend((edits < MAX_FORGIVEN).then_some(candidate));
        }
        let share = budget.at_most(budget.work_left() / 3);
        candidates = if round == 0 {
            let (runs, ..) =
                failure::near_matches(&share, case, program, counts, Waivers::None).await;
            runs.iter().filter_map(|run| edited(&program.hir, &case.string, run)).collect()
        } else {
            let next = case.with_string(queue.pop_front()?);
            let departure = failure::locate(&share, &next, program, counts).await;
            departure
                .map(|departure| repairs(&program.hir, &next.string, &departure))
                .unwrap_or_default()
        };
    }
    None
}

/// The strings that the nearest matches suggest, the smallest change first.
fn repairs(hir: &Hir, string: &IndexedText, departure: &Departure) -> Vec<String> {
    let mut repaired: Vec<_> =
        departure.runs.iter().filter_map(|run| edited(hir, string, run)).collect();
    for failure in
        departure.runs.iter().flatten().filter(|failure| failure.excuse == Excuse::Waived)
    {
        let is_blamed =
            (failure.node, failure.position) == (departure.nodes[0], departure.position);
        let evidence = if is_blamed { departure.evidence } else { Evidence::default() };
        let edits = ways_to_satisfy(hir, string, *failure, evidence);
        repaired.extend(edits.into_iter().filter_map(|edit| apply(string, [edit])));
    }
    repaired
}

/// The string with each forgiven character put right, unless the run has no such failure.
fn edited(hir: &Hir, string: &IndexedText, run: &[Forgiven]) -> Option<String> {
    let mut edits = Vec::new();
    for &Forgiven { node, position: at, excuse } in run {
        let sample = |instead_of| samples::character(hir, node, instead_of).map(String::from);
        edits.push(match excuse {
            Excuse::Wrong => (at..at + 1, sample(string.get(at))?),
            Excuse::Missing => (at..at, sample(None)?),
            Excuse::Extra => (at..at + 1, String::new()),
            Excuse::Repeated { captured: Some(text), length } => {
                (at..at + length, string.slice(text.start..text.end).into())
            }
            Excuse::Repeated { captured: None, .. } | Excuse::Waived => continue,
        });
    }
    apply(string, edits).filter(|edited| edited != string.as_str())
}

/// Edits that may make an assertion or a lookaround hold.
fn ways_to_satisfy(
    hir: &Hir,
    string: &IndexedText,
    failure: Forgiven,
    evidence: Evidence,
) -> Vec<Edit> {
    let (at, end) = (failure.position, string.len());
    let (insert, delete) =
        (|at: u32, text: &str| (at..at, text.to_owned()), |range| (range, String::new()));
    let kind = hir.nodes[failure.node].kind;
    if let Kind::Assertion(assertion) = kind {
        return match assertion {
            Assertion::Start | Assertion::SearchStart => vec![delete(0..at)],
            Assertion::End | Assertion::EndOrFinalNewline(_) => vec![delete(at..end)],
            Assertion::LineStart(_) | Assertion::AfterNewline(_) => {
                vec![delete(at.saturating_sub(1)..at), insert(at, "\n")]
            }
            Assertion::LineEnd(_) => vec![insert(at, "\n")],
            Assertion::Word(..) => vec![
                insert(at, " "),
                insert(at, "a"),
                delete(at..at + 1),
                delete(at.saturating_sub(1)..at),
            ],
        };
    }
    let Kind::Lookaround { behind, negated, .. } = kind else {
        return Vec::new();
    };
    if negated {
        let beside = if behind { at.saturating_sub(1) } else { at };
        let (first, last) = evidence
            .text
            .filter(|text| text.start < text.end)
            .map_or((beside, beside), |text| (text.start, text.end - 1));
        let spoil =
            |at: u32| [delete(at..at + 1), (at..at + 1, "x".into()), (at..at + 1, "1".into())];
        return [spoil(last), spoil(first)]
            .concat()
            .into_iter()
            .chain([insert(at, " "), insert(end, "x")])
            .collect();
    }
    let mut edits = Vec::new();
    if let Some((node, at)) = evidence.inside {
        let at = at.saturating_sub(hir.nodes[node].backward.into());
        let sample = samples::character(hir, node, string.get(at)).map(String::from);
        edits.extend(sample.into_iter().flat_map(|c| [(at..at + 1, c.clone()), insert(at, &c)]));
        edits.push(delete(at..at + 1));
    }
    if let Some(text) = samples::text(hir, failure.node, MAX_FORGIVEN) {
        let length = text.chars().count() as u32;
        let beside = if behind { at.saturating_sub(length)..at } else { at..at + length };
        edits.extend([
            insert(at, &text),
            insert(end, &text),
            (beside, text.clone()),
            (end.saturating_sub(length)..end, text),
        ]);
    }
    edits
}

/// `None` if the edits are out of order, as they can be after a lookaround.
fn apply(string: &IndexedText, edits: impl IntoIterator<Item = Edit>) -> Option<String> {
    let (text, mut edited, mut done) = (string.as_str(), String::new(), 0);
    for (positions, replacement) in edits {
        let bytes = string.bytes(positions);
        edited += text.get(done..bytes.start)?;
        edited += &replacement;
        done = bytes.end;
    }
    Some(edited + &text[done..])
}

/// The fewest characters to change, add or remove, if that is at most [`MAX_FORGIVEN`].
fn distance(a: &str, b: &str) -> Option<usize> {
    (0..=MAX_FORGIVEN).find(|&edits| is_within(a, b, edits))
}

/// It recurses at most `edits` deep.
fn is_within(a: &str, b: &str, edits: usize) -> bool {
    let same = a.bytes().zip(b.bytes()).take_while(|(a, b)| a == b).count();
    let same = a.floor_char_boundary(same);
    let (a, b) = (&a[same..], &b[same..]);
    let rest = |text: &str| text.ceil_char_boundary(1);
    a == b
        || edits > 0
            && [(rest(a), rest(b)), (rest(a), 0), (0, rest(b))]
                .into_iter()
                .any(|(from_a, from_b)| is_within(&a[from_a..], &b[from_b..], edits - 1))
}

//! The proof that two patterns find the same matches.
//!
//! Given the future of a position, the path that ends in a match is known at once, with no
//! backtracking. So the two patterns are run side by side along those paths, over every string,
//! and must pass the same marks at the same positions.

use crate::analysis::automaton::{
    Alphabet, Automaton, Counts, ENTRY_WORK, Futures, Ledger, Mark, Marks, Nfa, Outcomes, Plan,
    Set, Starts, State, StateId, build, resolve_lookbehinds,
};
use crate::engine::{Fragment, Limit};
use crate::hir::{Features, GroupId, Hir, Kind};

/// What is proved of two patterns. Each includes the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Likeness {
    Unproved,
    SameMatches,
    SameCaptures,
}

/// `None` if the automaton cannot tell, whatever the two have in common.
pub(super) async fn compare(
    patterns: [&Hir; 2],
    fragment: Fragment,
    starts: Starts,
    ledger: &mut Ledger,
) -> Result<Option<Likeness>, Limit> {
    let (alphabet, mut nfa) = (Alphabet::new(&patterns, ledger).await?, Nfa::default());
    for (pattern, hir) in patterns.iter().enumerate() {
        let plan = Plan { pattern, ..Plan::new(fragment, Counts::Exact, Marks::Captures) };
        build(&mut nfa, hir, &alphabet, plan, ledger).await?;
    }
    let automaton = resolve_lookbehinds(nfa, &alphabet, starts, ledger).await?;
    if automaton.gap.is_some() {
        return Ok(None);
    }
    let futures = Futures::exact(&automaton, &alphabet, ledger).await?;
    let mut pairs = Set::default();
    for entry in &automaton.entries {
        ledger.charge(ENTRY_WORK * futures.ids().len(), 0).await?;
        pairs.extend(futures.ids().map(|future| ([entry[0], entry[1]], future)));
    }

    let mut same_captures = have_same_groups(patterns);
    let (mut done, mut marks) = (0, [Vec::new(), Vec::new()]);
    while let Some(&(states, future)) = pairs.get_index(done) {
        for continuation in futures.continuations(future) {
            let mut work = ENTRY_WORK;
            let ends = [0, 1].map(|side| {
                follow(
                    &automaton,
                    states[side],
                    &continuation.outcomes,
                    &mut marks[side],
                    &mut work,
                )
            });
            ledger.charge(work, 0).await?;
            let of_match = |side: usize| {
                let ends = [Mark::Open(GroupId::WHOLE), Mark::Close(GroupId::WHOLE)];
                marks[side].iter().filter(move |mark| ends.contains(mark))
            };
            match ends {
                [None, _] => return Ok(None),
                _ if !of_match(0).eq(of_match(1)) => return Ok(Some(Likeness::Unproved)),
                [Some(End::Consumed(old)), Some(End::Consumed(new))] => {
                    pairs.insert(([old, new], continuation.then));
                }
                [Some(End::Over), Some(End::Over)] => {}
                _ => return Ok(Some(Likeness::Unproved)),
            }
            same_captures &= marks[0] == marks[1];
        }
        ledger.charge(1, 32).await?;
        done += 1;
    }
    Ok(Some(if same_captures { Likeness::SameCaptures } else { Likeness::SameMatches }))
}

/// Whether the marks on the path of a match tell all that is captured, by the same numbers and names.
fn have_same_groups(patterns: [&Hir; 2]) -> bool {
    let captures_aside = |hir: &Hir| {
        hir.nodes.iter().any(|node| {
            matches!(node.kind, Kind::Lookaround { negated: false, .. } | Kind::Condition(_))
                && node.facts.features.any(Features::CAPTURE)
        })
    };
    let [old, new] = patterns.map(|hir| {
        let groups = (0..hir.groups.len() as u32).map(GroupId);
        groups.map(|group| hir.groups.name(group)).collect::<Vec<_>>()
    });
    // A call puts the captures back as they were, which the marks do not show.
    let has_calls = patterns.iter().any(|hir| hir.has(Features::CALL));
    old == new && !has_calls && !patterns.into_iter().any(captures_aside)
}

#[derive(Clone, Copy)]
enum End {
    Consumed(StateId),
    /// There are no more matches.
    Over,
}

/// Follows the path of a match up to its next character. `None` if an unknown test decides it.
fn follow(
    automaton: &Automaton,
    mut id: StateId,
    outcomes: &Outcomes,
    marks: &mut Vec<Mark>,
    work: &mut usize,
) -> Option<End> {
    let pick = |(may_hold, may_not): (bool, bool), yes, no| {
        (may_hold != may_not).then_some(if may_hold { yes } else { no })
    };
    marks.clear();
    while outcomes.may_succeed(id) {
        *work += 1;
        id = match automaton.states[id] {
            State::Fail => break,
            State::Char { next, .. } => return Some(End::Consumed(next)),
            State::Accept { then: next }
            | State::Goto(next)
            | State::BeginAtomic(next)
            | State::EndAtomic(next) => next,
            State::Mark(mark, next) => {
                marks.push(mark);
                next
            }
            State::Split(first, second) => {
                pick((outcomes.may_succeed(first), outcomes.may_fail(first)), first, second)?
            }
            State::If { test, yes, no } => pick(outcomes.of_test(test), yes, no)?,
        };
    }
    Some(End::Over)
}

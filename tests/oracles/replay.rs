//! A frontend's view: the matcher's state, worked out from the steps alone.

use std::collections::{BTreeMap, HashMap, HashSet};

use rxtrace::ast::{Kind, Lookaround, Node};
use rxtrace::{Construct, Event, Reason, Span, Step};

type Captures = BTreeMap<u32, (u32, u32)>;

#[derive(Clone, Debug, Default)]
pub struct State {
    pub position: u32,
    pub match_start: u32,
    pub captures: Captures,
    /// The groups that are open: the number of each, if it captures, and where it began.
    pub open: Vec<(Option<u32>, u32)>,
    /// The captures before each call that is open.
    calls: Vec<Captures>,
    /// The steps that began a quantifier, alternation or lookaround and are not unwound.
    begun: Vec<usize>,
    /// For each non-atomic lookaround that is open: where it began, and `substring_end` there.
    non_atomic: Vec<(u32, Option<u32>)>,
    substring_end: Option<u32>,
}

impl State {
    pub fn as_match(&self) -> Captures {
        self.captures.clone().into_iter().chain([(0, (self.match_start, self.position))]).collect()
    }
}

/// The state after each step on a string of this `length`. Panics if a step does not follow from those before it.
pub fn replay(root: &Node<'_>, length: u32, steps: &[Step]) -> Vec<State> {
    let numbers: HashMap<Span, u32> = super::spans::nodes(root)
        .into_iter()
        .filter_map(|node| match node.kind {
            Kind::Group(group) => Some((node.span, group.kind.number()?)),
            _ => None,
        })
        .collect();
    let is_non_atomic = |node: &&Node<'_>| {
        matches!(
            node.kind,
            Kind::ScanSubstring(_) | Kind::Lookaround(Lookaround { atomic: false, .. })
        )
    };
    let non_atomic: HashSet<Span> =
        super::spans::nodes(root).into_iter().filter(is_non_atomic).map(|node| node.span).collect();
    let mut states: Vec<State> = Vec::new();
    for (index, step) in steps.iter().enumerate() {
        assert_eq!(step.index, index as u64);
        let mut state = states.last().cloned().unwrap_or_default();
        let before = state.position;
        let is_own = |begun: &usize| {
            steps[*begun].regex_span == step.regex_span && steps[*begun].construct == step.construct
        };
        let (mut may_move, end) = (false, state.substring_end.unwrap_or(length));
        match (step.construct, step.event) {
            (Construct::Pattern, Event::Began(start)) => {
                assert_unwound(&state, steps, index);
                (state, may_move) = (State { match_start: start, ..State::default() }, true);
            }
            (_, Event::Matched(span)) => {
                assert!(span.start == before && span.end <= end, "{step:?}");
                may_move = true;
            }
            (_, Event::MatchedBackward(span)) => {
                assert!(step.backward && span.start <= span.end && span.end == before, "{step:?}");
                may_move = true;
            }
            (_, Event::Failed(at, Reason::StartOfInput))
                if step.construct != Construct::Backreference =>
            {
                assert_eq!(at, 0);
            }
            (_, Event::ClearedCaptures(_)) => {
                let Span { start, end } = step.regex_span;
                let inside = numbers.iter().filter(|(span, _)| (start..end).contains(&span.start));
                inside.for_each(|(_, number)| _ = state.captures.remove(number));
            }
            (_, Event::Failed(at, Reason::EndOfInput))
                if step.construct != Construct::Backreference =>
            {
                assert_eq!(at, end);
            }
            (Construct::Group, Event::Began(at)) => {
                state.open.push((numbers.get(&step.regex_span).copied(), at))
            }
            (Construct::Group, Event::Ended(at)) => {
                if let (Some(number), start) = state.open.pop().expect("a group is open") {
                    state.captures.insert(number, (start.min(at), start.max(at)));
                }
            }
            (Construct::Subroutine, Event::Began(_)) => state.calls.push(state.captures.clone()),
            (Construct::Subroutine, Event::Ended(_)) => {
                state.captures = state.calls.pop().expect("a call is open")
            }
            (Construct::ResetMatchStart, Event::Began(at)) => state.match_start = at,
            (Construct::Lookaround, Event::Began(at)) if non_atomic.contains(&step.regex_span) => {
                state.begun.push(index);
                state.non_atomic.push((at, state.substring_end));
            }
            (Construct::Lookaround, Event::Ended(at)) if non_atomic.contains(&step.regex_span) => {
                let (began, substring_end) = state.non_atomic.pop().expect("it began");
                (state.substring_end, may_move) = (substring_end, at == began);
            }
            (_, Event::EnteredSubstring(span)) => {
                assert!(
                    state.captures.values().any(|&captured| captured == (span.start, span.end))
                );
                (state.substring_end, may_move) = (Some(span.end), true);
            }
            (_, Event::Began(_)) => state.begun.push(index),
            (_, Event::Finished(span, _) | Event::FinishedBackward(span, _)) => {
                assert!(span.start <= span.end && state.begun.iter().any(is_own))
            }
            (
                Construct::Lookaround,
                Event::Ended(at) | Event::GaveUp(at, Reason::ForbiddenMatch),
            ) => {
                let begun =
                    state.begun.remove(state.begun.iter().rposition(is_own).expect("it began"));
                assert_eq!(at, states[begun].position);
                may_move = true;
            }
            (_, Event::GaveUp(..)) => {
                let begun = state.begun.pop().filter(is_own).expect("the newest gives up first");
                state = State { begun: state.begun, ..states[begun].clone() };
            }
            (_, Event::SteppedBack(at)) => may_move = at <= before,
            (
                _,
                Event::Backtracked(at, kept)
                | Event::Triggered(at, kept)
                | Event::Discarded(at, kept),
            ) => {
                let kept = &states[kept as usize];
                assert_eq!(kept.position, at);
                assert!(
                    state.begun.iter().all(|begun| kept.begun.contains(begun)),
                    "step {index} passes a quantifier in silence"
                );
                (state, may_move) = (kept.clone(), true);
            }
            (_, Event::Accepted(span)) => assert_eq!(span.start, state.match_start),
            _ => {}
        }
        state.position = step.event.position();
        assert!(may_move || state.position == before, "{step:?} moves from {before}");
        states.push(state);
    }
    states
}

/// An attempt that failed has given up all that it began.
fn assert_unwound(state: &State, steps: &[Step], index: usize) {
    let follows_match = index > 0 && matches!(steps[index - 1].event, Event::Accepted(_));
    assert!(follows_match || state.begun.is_empty(), "step {index} comes too soon");
}

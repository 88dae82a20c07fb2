//! Every way to an answer gives the same one: PCRE2, the plain trace, the prefilter, the memo,
//! counting, windows and pausing.

use std::collections::{BTreeMap, HashMap};

use rxtrace::internals::{trace_in_slices, with_low_thresholds, with_shortcut_work};
use rxtrace::{
    Arena, Construct, Event, Fragment, Match, Options, ParseError, Regex, Report, Step, Verdict,
};

use super::differences::is_known_difference;
use super::generate::{Case, Choose};
use super::pcre2::{self, Captures, Pcre2};
use super::replay::replay;
use super::spans::positions;

pub const FRAGMENTS: [Fragment; 3] = [Fragment::Whole, Fragment::First, Fragment::All];
/// Longer traces are not kept, so that a case stays quick.
pub const MAX_TRACE: u64 = 20_000;

pub fn options(fragment: Fragment, first_step: u64, max_steps: u64) -> Options {
    let mut options = Options::default();
    (options.fragment, options.first_step, options.max_steps) = (fragment, first_step, max_steps);
    options.max_work = 2_000_000;
    options
}

pub fn compile(case: &Case) -> Result<Regex, ParseError> {
    Regex::new_in(case.dialect, &case.pattern, case.flags())
}

pub fn spans_of(found: &Match) -> BTreeMap<u32, (u32, u32)> {
    found
        .groups()
        .chain([(0, found.span())])
        .map(|(group, span)| (group, (span.start, span.end)))
        .collect()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Comparison {
    BothRefuse,
    /// One of the differences that docs/syntax.md lists.
    KnownDifference,
    /// PCRE2 stopped at its match limit, or at what it takes for endless recursion.
    Pcre2GaveUp,
    NoMatch,
    Match,
}

/// Compares acceptance with PCRE2. Gives both compiled patterns, or the reason why there are not two.
pub fn compile_both(case: &Case) -> Result<(Regex, Pcre2), Comparison> {
    let (ours, theirs) =
        (compile(case), Pcre2::new(&case.pattern, &case.flags, pcre2::UNOPTIMISED));
    if is_known_difference(case, &ours, &theirs) {
        return Err(Comparison::KnownDifference);
    }
    match (ours, theirs) {
        (Ok(regex), Ok(peer)) => Ok((regex, peer.limited(200_000))),
        (Err(_), Err(_)) => Err(Comparison::BothRefuse),
        (ours, theirs) => panic!("{case:?}: we say {:?}, and PCRE2 {:?}", ours.err(), theirs.err()),
    }
}

/// Compares acceptance, verdict and captures with PCRE2, traced and untraced, for each fragment.
pub fn with_pcre2(case: &Case) -> Comparison {
    let (regex, mut peer) = match compile_both(case) {
        Ok(both) => both,
        Err(outcome) => return outcome,
    };
    let mut outcome = Comparison::NoMatch;
    for fragment in FRAGMENTS {
        let mut wanted = Vec::new();
        let mut keep =
            |offsets: &[usize]| wanted.push(set_groups(pcre2::in_code_points(&case.text, offsets)));
        let finished = match fragment {
            Fragment::All => peer.find_all(&case.text, keep),
            Fragment::Whole => peer
                .find(&case.text, 0, pcre2::WHOLE)
                .map(|found| found.into_iter().for_each(&mut keep)),
            _ => peer.find(&case.text, 0, 0).map(|found| found.into_iter().for_each(&mut keep)),
        };
        if finished.is_err() {
            return Comparison::Pcre2GaveUp;
        }
        let mark = (fragment != Fragment::All).then(|| peer.mark());
        for max_steps in [0, MAX_TRACE] {
            let mut options = options(fragment, 0, max_steps);
            options.max_work = Options::default().max_work;
            let report = regex.trace(&case.text, &options, |_| {});
            let verdict = if wanted.is_empty() { Verdict::NoMatch } else { Verdict::Match };
            let found: Vec<_> = report.matches.iter().map(spans_of).collect();
            assert_eq!((report.verdict, &found), (verdict, &wanted), "{case:?} under {options:?}");
            assert!(
                mark.as_ref().is_none_or(|mark| *mark == report.mark),
                "{case:?} under {options:?}: {:?}, not {mark:?}",
                report.mark
            );
        }
        if !wanted.is_empty() {
            outcome = Comparison::Match;
        }
    }
    outcome
}

fn set_groups(captures: Captures) -> BTreeMap<u32, (u32, u32)> {
    (0..).zip(captures).filter_map(|(group, span)| Some((group, span?))).collect()
}

/// The full, plain trace, unless it is too long or never ends.
pub fn full_trace(regex: &Regex, text: &str, fragment: Fragment) -> Option<(Vec<Step>, Report)> {
    let mut steps = Vec::new();
    let report = regex.trace(text, &options(fragment, 0, MAX_TRACE), |step| steps.push(step));
    (!report.truncated).then_some((steps, report))
}

/// Compares all else that we can say about a string with its full, plain trace. Returns how
/// many steps that covered.
pub fn with_plain_trace(case: &Case, choose: Choose<'_>) -> usize {
    let Ok(regex) = compile(case) else { return 0 };
    let fragment = FRAGMENTS[choose(3)];
    let Some((steps, plain)) = full_trace(&regex, &case.text, fragment) else {
        return 0;
    };
    check_replay(case, fragment, &steps, &plain);

    let length = steps.len() as u64;
    let mut profiled = options(fragment, 0, 0);
    profiled.profile = true;
    let untraced = options(fragment, 0, 0);
    let windows: Vec<_> = (0..4)
        .map(|_| options(fragment, choose(steps.len() + 2) as u64, 1 + choose(12) as u64))
        .collect();
    for options in [
        options(fragment, 0, length),
        untraced,
        with_shortcut_work(untraced, 0),
        with_shortcut_work(untraced, choose(60) as u64),
        with_low_thresholds(untraced, choose(256) as u8),
        with_low_thresholds(untraced, !(choose(256) as u8)),
        with_low_thresholds(with_shortcut_work(untraced, 0), 0),
        with_low_thresholds(with_shortcut_work(untraced, choose(40) as u64), choose(256) as u8),
        profiled,
        with_low_thresholds(profiled, 0),
        with_low_thresholds(windows[0], choose(256) as u8),
    ]
    .into_iter()
    .chain(windows)
    {
        let mut listed = Vec::new();
        let slice = [i64::MAX, 1, 7, 50][choose(4)];
        let report =
            trace_in_slices(&regex, &case.text, &options, |step| listed.push(step), || slice);
        let context = format!("{case:?} under {options:?}");
        assert_eq!((report.verdict, &report.matches), (plain.verdict, &plain.matches), "{context}");
        assert_eq!(report.mark, plain.mark, "{context}");
        let wanted: Vec<_> = steps
            .iter()
            .skip(options.first_step as usize)
            .take(options.max_steps as usize)
            .copied()
            .collect();
        assert_eq!(listed, wanted, "{context}");
        assert_eq!(report.truncated, listed.len() < steps.len(), "{context}");
        if options.profile {
            check_profile(&report, &steps, &context);
        }
    }
    steps.len()
}

/// A string that is long enough for vector instructions: pieces of the case's own, and runs.
pub fn longer_string(case: &Case, choose: Choose<'_>) -> String {
    let (own, mut text) = (&case.text, String::new());
    for _ in 0..=choose(12) {
        let (head, tail) = own.split_at(own.floor_char_boundary(choose(own.len() + 1)));
        match choose(6) {
            0..3 => text += own,
            3 => text += head,
            4 => text += &tail.chars().take(1).collect::<String>().repeat(choose(40)),
            _ => text += &["~", "~", " ", "\n", "ж"][choose(5)].repeat(choose(70)),
        }
    }
    text
}

/// Compares the shortcuts of a search with the plain matcher. Returns how many matches that covered.
pub fn on_a_longer_string(case: &Case, choose: Choose<'_>) -> usize {
    let Ok(regex) = compile(case) else { return 0 };
    let text = longer_string(case, choose);
    let fragment = [Fragment::All, Fragment::All, Fragment::First, Fragment::Whole][choose(4)];
    let plain = regex.trace(&text, &options(fragment, 0, 10 * MAX_TRACE), |_| {});
    if plain.truncated {
        return 0;
    }
    for choices in [0, choose(256) as u8, !(choose(256) as u8)] {
        let options = with_low_thresholds(options(fragment, 0, 0), choices);
        let slice = [i64::MAX, 1, 7, 50][choose(4)];
        let report = trace_in_slices(&regex, &text, &options, |_| {}, || slice);
        let (found, wanted) = ((report.verdict, &report.matches), (plain.verdict, &plain.matches));
        assert_eq!(found, wanted, "{case:?} on {text:?} under {options:?}");
    }
    plain.matches.len()
}

fn check_replay(case: &Case, fragment: Fragment, steps: &[Step], report: &Report) {
    let arena = Arena::default();
    let root = case.parse(&arena).unwrap();
    let length = positions(case.dialect, &case.text).len() as u32;
    let states = replay(root, length, steps);
    let replayed: Vec<_> = if fragment == Fragment::All {
        let accepted =
            states.iter().zip(steps).filter(|(_, step)| matches!(step.event, Event::Accepted(_)));
        accepted.map(|(state, _)| state.as_match()).collect()
    } else {
        let last = states.last().cloned().unwrap_or_default();
        let stops_short = fragment == Fragment::Whole && last.position != length;
        let has_failed = steps.last().is_some_and(is_failure);
        let is_refused = last.position == last.match_start
            && (case.pattern.contains("(*NOTEMPTY)")
                || case.pattern.contains("(*NOTEMPTY_ATSTART)") && last.position == 0);
        if has_failed || stops_short || is_refused { vec![] } else { vec![last.as_match()] }
    };
    assert_eq!(
        replayed,
        report.matches.iter().map(spans_of).collect::<Vec<_>>(),
        "{case:?} under {fragment:?}"
    );
}

fn is_failure(step: &Step) -> bool {
    matches!(
        step.event,
        Event::Failed(..)
            | Event::GaveUp(..)
            | Event::CannotStepBack(_)
            | Event::RejectedEmpty(_)
            | Event::Triggered(..)
            | Event::Discarded(..)
    )
}

fn check_profile(report: &Report, steps: &[Step], context: &str) {
    let profile = report.profile.as_ref().expect("it was asked for");
    assert_eq!((profile.steps, profile.exact), (steps.len() as u64 + 1, true), "{context}");

    let (mut counted, mut wanted) = (HashMap::new(), HashMap::new());
    profile.nodes.iter().for_each(|&(span, steps)| *counted.entry(span).or_insert(0) += steps);
    for step in steps.iter().filter(|step| step.construct != Construct::Pattern) {
        *wanted.entry(step.regex_span).or_insert(0) += 1;
    }
    assert_eq!(counted, wanted, "{context}");

    let first_furthest = failures(steps)
        .filter(|_| report.verdict == Verdict::NoMatch)
        .min_by_key(|&(position, step)| (u32::MAX - position, step));
    assert_eq!(
        profile.furthest.map(|failure| (failure.position, failure.step)),
        first_furthest,
        "{context}"
    );
    if let Some((failure, step)) =
        profile.furthest.and_then(|failure| Some((failure, steps.get(failure.step as usize)?)))
    {
        assert!(
            !matches!(step.event, Event::Failed(..)) || step.regex_span == failure.regex_span,
            "{context}"
        );
    }
}

/// The position and index of each failure. One without a step shows as unwinding that no failed
/// step began; the end of a trace without a match counts as unwinding.
fn failures(steps: &[Step]) -> impl Iterator<Item = (u32, u64)> {
    let picks_branch = |index: usize| {
        steps[index].construct == Construct::Lookaround
            && steps.get(index + 1).is_some_and(|next| matches!(next.event, Event::Decided(..)))
    };
    (0..=steps.len()).filter_map(move |index| {
        let before = index.checked_sub(1);
        let is_unwinding =
            before.is_some_and(|before| is_failure(&steps[before]) && !picks_branch(before));
        let position_before = before.map_or(0, |before| steps[before].event.position());
        let position = match steps.get(index) {
            _ if is_unwinding => return None,
            Some(Step { event: Event::Discarded(..) | Event::Triggered(..), .. }) => {
                position_before
            }
            Some(Step { construct: Construct::Pattern, event: Event::Began(_), .. })
                if index > 0 =>
            {
                position_before
            }
            Some(step) if is_failure(step) && !picks_branch(index) => step.event.position(),
            Some(Step { event: Event::Backtracked(..), .. }) | None => position_before,
            _ => return None,
        };
        Some((position, index as u64))
    })
}

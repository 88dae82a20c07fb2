//! Where matching came closest to succeeding.
//!
//! A search that fails makes its last attempt at the end of the string, so the failure at the
//! greatest position says nothing. The attempt that got furthest from its own start does.

use bumpalo::Bump;

use crate::engine::{Construct, Event, Failure, Fragment, Options, Reason};
use crate::regex::{Regex, Step};
use crate::syntax::ast::Kind;
use crate::syntax::{Span, Tree, Visit, walk};

/// The steps that are looked through: a few hundredths of a second.
pub(super) const STEPS_SEARCHED: u64 = 2_000_000;
/// The parts that are named.
const MAX_PARTS: usize = 5;

#[derive(Debug)]
pub(super) struct Furthest {
    /// From the start of the attempt to the failure.
    pub reached: Span,
    /// The index of the first step that failed there.
    pub step: u64,
    /// The parts of the pattern that failed there. An empty one is the pattern's end.
    pub parts: Vec<Span>,
    /// Whether more parts failed there than are named.
    pub has_more_parts: bool,
    /// Whether a later attempt, which was not looked at, may have got further.
    pub is_partial: bool,
}

/// What must be known of a pattern to tell its failures apart.
pub(super) struct FailureFinder {
    /// For each position, whether it is in a negative lookaround, where a failure helps the match.
    in_negative_lookaround: Vec<bool>,
}

impl FailureFinder {
    pub(super) fn new<'a>(tree: &Tree<'a>, arena: &'a Bump) -> Self {
        let mut in_negative_lookaround = vec![false; tree.pattern.len() + 1];
        for Visit { node, .. } in walk(tree.root, arena) {
            let (start, end) = (node.span.start as usize, node.span.end as usize);
            if matches!(node.kind, Kind::Lookaround(look) if look.negated)
                && !in_negative_lookaround[start]
            {
                in_negative_lookaround[start..end].fill(true);
            }
        }
        Self { in_negative_lookaround }
    }

    /// For a string that does not match, and whose trace fails furthest at `overall`.
    pub(super) fn find(
        &self,
        regex: &Regex,
        string: &str,
        options: &Options,
        overall: Option<Failure>,
    ) -> Option<Furthest> {
        let options =
            Options { first_step: 0, max_steps: STEPS_SEARCHED, profile: false, ..*options };
        let is_whole = options.fragment == Fragment::Whole;
        let counts_as_failure = |part: Span| !self.in_negative_lookaround[part.start as usize];
        let length = self.in_negative_lookaround.len() as u32 - 1;
        let pattern_end = Span::new(length, length);
        let overall = overall.filter(|failure| counts_as_failure(failure.regex_span));
        let overall_from = |start| {
            let failure = overall?;
            let reached = Span::new(start, failure.position);
            Some(Furthest::new(reached, failure.step, failure.regex_span))
        };
        let mut best = overall_from(0).filter(|_| is_whole);

        let (mut attempt, mut last, mut looked_behind) = (0, None::<Step>, false);
        let report = regex.trace(string, &options, |step| {
            let mut fail = |at, part| note(&mut best, Span::new(attempt, at), step.index, part);
            let previous = last.replace(step).map(|last| last.event);
            match step.event {
                Event::Began(start) if step.construct == Construct::Pattern => attempt = start,
                Event::GaveUp(at, Reason::ForbiddenMatch) => fail(at, step.regex_span),
                Event::Failed(at, _) | Event::CannotStepBack(at) => {
                    if counts_as_failure(step.regex_span) {
                        fail(at, step.regex_span);
                    }
                }
                Event::SteppedBack(_) => looked_behind = true,
                Event::GaveUp(..)
                | Event::Backtracked(..)
                | Event::Triggered(..)
                | Event::Discarded(..) => {
                    if let Some(previous) = previous
                        && is_whole
                        && !looked_behind
                        && fails_between(previous, step.event)
                    {
                        fail(previous.position(), pattern_end);
                    }
                }
                Event::Matched(_)
                | Event::Began(_)
                | Event::Ended(_)
                | Event::Finished(..)
                | Event::Decided(..)
                | Event::EnteredSubstring(_)
                | Event::MatchedBackward(_)
                | Event::FinishedBackward(..)
                | Event::ClearedCaptures(_)
                | Event::RejectedEmpty(_)
                | Event::Accepted(_) => {}
            }
        });
        if let Some(last) =
            last.filter(|last| is_whole && !report.truncated && advances(last.event))
        {
            let reached = Span::new(0, last.event.position());
            note(&mut best, reached, last.index + 1, pattern_end);
        }
        let Some(best) = best else {
            // The string is so long that nothing failed in the steps looked through.
            return overall_from(overall?.position);
        };
        let room_left = string.chars().count() as i64 - i64::from(attempt);
        let is_partial = report.truncated && !is_whole && room_left > progress(best.reached);
        Some(Furthest { is_partial, ..best })
    }
}

/// Whether a failure with no step of its own lies between two steps: the pattern was through but
/// its match would not do, or a lookbehind ended in the wrong place.
pub(super) fn fails_between(last: Event, next: Event) -> bool {
    let unwinds = matches!(
        next,
        Event::Backtracked(..)
            | Event::Triggered(..)
            | Event::Discarded(..)
            | Event::GaveUp(_, Reason::OptionsExhausted | Reason::OptionsDiscarded)
    );
    unwinds && advances(last)
}

/// Whether the matcher moves forward in the pattern after `event`, and could reach its end.
fn advances(event: Event) -> bool {
    match event {
        Event::Matched(_) | Event::Began(_) | Event::Ended(_) | Event::Finished(..) => true,
        Event::Failed(..)
        | Event::GaveUp(..)
        | Event::SteppedBack(_)
        | Event::CannotStepBack(_)
        | Event::Decided(..)
        | Event::Backtracked(..)
        | Event::EnteredSubstring(_)
        | Event::Triggered(..)
        | Event::Discarded(..)
        | Event::MatchedBackward(_)
        | Event::FinishedBackward(..)
        | Event::ClearedCaptures(_)
        | Event::RejectedEmpty(_)
        | Event::Accepted(_) => false,
    }
}

/// It is negative where a lookbehind fails before the start of its attempt.
fn progress(reached: Span) -> i64 {
    i64::from(reached.end) - i64::from(reached.start)
}

fn note(best: &mut Option<Furthest>, reached: Span, step: u64, part: Span) {
    match best {
        Some(best) if best.reached == reached && !best.parts.contains(&part) => {
            if best.parts.len() < MAX_PARTS {
                best.parts.push(part);
            } else {
                best.has_more_parts = true;
            }
        }
        Some(best) if progress(reached) <= progress(best.reached) => {}
        _ => *best = Some(Furthest::new(reached, step, part)),
    }
}

impl Furthest {
    fn new(reached: Span, step: u64, part: Span) -> Self {
        Self { reached, step, parts: vec![part], has_more_parts: false, is_partial: false }
    }
}

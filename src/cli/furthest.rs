//! Where matching came closest to succeeding.
//!
//! A search that fails makes its last attempt at the end of the string, so the failure at the
//! greatest position says nothing. The attempt that got furthest from its own start does.

use crate::engine::{Construct, Event, Failure, Fragment, Options, Reason};
use crate::regex::{Regex, Step};
use crate::syntax::Span;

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

/// For a string that does not match, and whose trace fails furthest at `overall`.
pub(super) fn find(
    regex: &Regex,
    string: &str,
    options: &Options,
    overall: Option<Failure>,
) -> Option<Furthest> {
    let options = Options {
        first_step: 0,
        max_steps: STEPS_SEARCHED,
        profile: false,
        ..*options
    };
    let mut best = overall
        .filter(|_| options.fragment == Fragment::Whole)
        .map(|failure| {
            Furthest::new(
                Span::new(0, failure.position),
                failure.step,
                failure.regex_span,
            )
        });
    let mut attempt = 0;
    let report = regex.trace(string, &options, |step| match step.event {
        Event::Began(start) if step.construct == Construct::Pattern => attempt = start,
        Event::Failed(at, _)
        | Event::CannotStepBack(at)
        | Event::GaveUp(at, Reason::ForbiddenMatch) => {
            note(&mut best, Span::new(attempt, at), step);
        }
        _ => {}
    });
    let is_partial = report.truncated && options.fragment != Fragment::Whole;
    best.map(|best| Furthest { is_partial, ..best })
}

fn note(best: &mut Option<Furthest>, reached: Span, step: Step) {
    // A lookbehind fails before the start of its attempt.
    let progress = |span: Span| i64::from(span.end) - i64::from(span.start);
    match best {
        Some(best) if best.reached == reached && !best.parts.contains(&step.regex_span) => {
            if best.parts.len() < MAX_PARTS {
                best.parts.push(step.regex_span);
            } else {
                best.has_more_parts = true;
            }
        }
        Some(best) if progress(reached) <= progress(best.reached) => {}
        _ => *best = Some(Furthest::new(reached, step.index, step.regex_span)),
    }
}

impl Furthest {
    fn new(reached: Span, step: u64, part: Span) -> Self {
        Self {
            reached,
            step,
            parts: vec![part],
            has_more_parts: false,
            is_partial: false,
        }
    }
}

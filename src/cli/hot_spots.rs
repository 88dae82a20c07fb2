//! Which part of a pattern takes the steps.

use std::cmp::Reverse;

use crate::regex::Profile;
use crate::syntax::Span;

/// A trace shorter than this is never called a runaway.
const MIN_RUNAWAY_STEPS: u64 = 10_000;
/// Without backtracking, a part takes a few steps at most for each character.
const MAX_STEPS_PER_CHARACTER: u64 = 20;

/// Whether some part goes over the string of `length` characters again and again.
/// An alternation is no evidence, since it takes a step for each of its alternatives.
pub(super) fn is_runaway(
    profile: &Profile,
    length: u32,
    is_alternation: impl Fn(Span) -> bool,
) -> bool {
    let bound = MAX_STEPS_PER_CHARACTER * (u64::from(length) + 1);
    let is_busy = |&(span, steps): &(Span, u64)| steps > bound && !is_alternation(span);
    profile.steps >= MIN_RUNAWAY_STEPS && profile.nodes.iter().any(is_busy)
}

/// A part of the pattern, and its share of the steps with those of the parts inside it.
#[derive(Clone, Copy)]
pub(super) struct HotSpot {
    pub span: Span,
    pub share: f64,
}

/// The smallest part that takes most of the steps. Repetition is the usual cause, so a quantifier
/// is named if one takes a fair share.
pub(super) fn hottest(profile: &Profile, is_quantifier: impl Fn(Span) -> bool) -> Option<HotSpot> {
    let spots = shares(profile);
    let pick = |spots: &[HotSpot]| {
        let most = spots.iter().map(|spot| spot.share).fold(0.0, f64::max);
        let close = spots.iter().filter(|spot| spot.share >= 0.8 * most);
        close.min_by_key(|spot| spot.span.end - spot.span.start).copied()
    };
    let mut quantifiers = spots.clone();
    quantifiers.retain(|spot| spot.share >= 0.2 && is_quantifier(spot.span));
    pick(&quantifiers).or_else(|| pick(&spots))
}

fn shares(profile: &Profile) -> Vec<HotSpot> {
    let nodes = in_written_order(profile);
    // Counts that were cut down may add up to more than the total, so it is summed anew.
    let mut sums = vec![0];
    for (index, &(_, steps)) in nodes.iter().enumerate() {
        sums.push(sums[index] + u128::from(steps));
    }
    let total = sums[nodes.len()].max(profile.steps.into());
    let spot = |(index, &(span, _)): (usize, &(Span, u64))| {
        let inside = nodes[index + 1..].partition_point(|(other, _)| other.start < span.end);
        let share = (sums[index + 1 + inside] - sums[index]) as f64 / total as f64;
        HotSpot { span, share }
    };
    nodes.iter().enumerate().map(spot).collect()
}

/// Each part is followed by those inside it.
pub(super) fn in_written_order(profile: &Profile) -> Vec<(Span, u64)> {
    let mut nodes = profile.nodes.clone();
    nodes.sort_by_key(|(span, _)| (span.start, Reverse(span.end)));
    nodes
}

//! How the strings of one request share its limits.

use super::config::Config;
use super::error::ExceededLimit;
use super::request::Request;
use crate::engine::{Limit, MAX_IDLE_CALLS, Options};

/// The operations of one turn: about a tenth of a millisecond.
pub(super) const SLICE: i64 = 24_000;
/// What it takes to start a string and write its result, in operations.
pub(super) const WORK_PER_STRING: i64 = 32;
/// The operations reserved for each string, which those before it cannot spend.
const LEAST_WORK: u64 = 100_000;

impl Config {
    /// The limits for the string with this `index`, when those before it have `spent` so much work.
    /// Besides the request, its job holds `compiled` bytes for the pattern.
    #[inline]
    pub(super) fn share(
        &self,
        request: &Request,
        index: usize,
        spent: u64,
        compiled: usize,
    ) -> Options {
        let left = self.max_work.saturating_sub(spent);
        // A string leaves the later ones an eighth of the budget, and at least `least` for each.
        let strings = request.strings.len() as u64;
        let later = strings - index as u64 - 1;
        let least = LEAST_WORK.min(self.max_work / (2 * strings));
        let reserve = if later > 0 { (left / 8).max(later * least) } else { 0 };
        Options {
            fragment: request.strings[index].fragment,
            max_matches: self.max_matches,
            max_work: left.saturating_sub(reserve).max(least),
            max_memory: self.matcher_room(request, compiled),
            ..Options::default()
        }
    }

    /// What the limit on memory leaves, when the request and `other` bytes are counted.
    #[inline]
    pub(super) fn matcher_room(&self, request: &Request, other: usize) -> usize {
        let strings = size_of_val(request.strings.as_slice());
        self.max_matcher_memory.saturating_sub(request.buffer.len() + strings + other)
    }

    /// What a reply says of a limit that left a string undecided.
    pub(super) fn exceeded(&self, limit: Limit) -> ExceededLimit {
        let (name, max) = match limit {
            Limit::Work => ("work", self.max_work),
            Limit::Memory => ("matcher_memory", self.max_matcher_memory as u64),
            Limit::EndlessRecursion => ("endless_recursion", MAX_IDLE_CALLS.into()),
        };
        ExceededLimit { name, max }
    }
}

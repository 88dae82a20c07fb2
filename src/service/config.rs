//! What an operator may change about the service.

use super::error::{ExceededLimit, ServiceError};
use crate::analysis::CheckOptions;
use crate::engine::Options;

/// The settings that every job runs under.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Config {
    /// Serve the shapes that the wr22 frontend expects.
    pub wr22: bool,
    /// Levels of arrays and objects in a payload.
    pub max_json_depth: usize,
    /// Characters in a pattern.
    pub max_pattern_length: usize,
    /// Steps listed in one reply.
    pub max_reply_steps: u64,
    /// `matches` of one string.
    pub max_matches: usize,
    /// Matcher operations for one request.
    pub max_work: u64,
    /// Bytes of matcher memory for one request.
    pub max_matcher_memory: usize,
    /// Bytes of the new strings in one reply of `/replace`.
    pub max_output_bytes: usize,
}

impl Config {
    /// Refuses a pattern of more than [`Self::max_pattern_length`] characters.
    pub(crate) fn check_pattern_length(&self, characters: usize) -> Result<(), ServiceError> {
        if characters > self.max_pattern_length {
            let limit =
                ExceededLimit { name: "pattern_length", max: self.max_pattern_length as u64 };
            return Err(ServiceError::LimitExceeded(limit));
        }
        Ok(())
    }

    /// `options` with these limits in place of their own.
    pub(super) fn limit_check(&self, options: CheckOptions) -> CheckOptions {
        CheckOptions { max_work: self.max_work, max_memory: self.max_matcher_memory, ..options }
    }
}

impl Default for Config {
    fn default() -> Self {
        let matcher = Options::default();
        Self {
            wr22: false,
            max_json_depth: 128,
            max_pattern_length: 100_000,
            max_reply_steps: 10_000_000,
            max_matches: matcher.max_matches,
            max_work: matcher.max_work,
            max_matcher_memory: matcher.max_memory,
            max_output_bytes: matcher.max_output,
        }
    }
}

/// The work for all the diagnoses of a request whose verdicts have `spent` some of `max_work`: the
/// rest, up to a quarter. An undecided string leaves no rest, and needs a diagnosis most.
pub(crate) fn diagnosis_work(max_work: u64, spent: u64) -> u64 {
    max_work.saturating_sub(spent).clamp(max_work / 64, max_work / 4)
}

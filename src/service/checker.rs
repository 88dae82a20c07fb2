//! `/check` for a caller in this process, who wants the answer as data.

use std::panic::{AssertUnwindSafe, catch_unwind};

use bumpalo::Bump;

use super::budget::SLICE;
use super::config::Config;
use crate::analysis::{Check, CheckOptions, begin_check};
use crate::explain;
use crate::syntax::{Source, Span};

/// What `/check` would reply.
#[derive(Debug)]
pub(crate) enum Checked {
    Done(Check),
    /// Why the pattern is refused, and the part to point at.
    Refused(String, Span),
    /// The pattern is too long, or the check met a bug.
    Failed,
}

/// Checks under the limits of `config`. `None` if `go_on`, which is asked between slices, says no.
pub(crate) fn check(
    source: Source<'_>,
    options: CheckOptions,
    config: &Config,
    go_on: &mut dyn FnMut() -> bool,
) -> Option<Checked> {
    if config.check_pattern_length(source.pattern.chars().count()).is_err() {
        return Some(Checked::Failed);
    }
    let work = || match begin_check(source, config.limit_check(options), &Bump::new()) {
        Err(error) => {
            let (message, span) = explain::refusal(&error, source);
            Some(Checked::Refused(message, span))
        }
        Ok(mut task) => loop {
            match task.run(&mut { SLICE }) {
                Some(check) => break Some(Checked::Done(check)),
                None if go_on() => {}
                None => break None,
            }
        },
    };
    // The task owns all that a panic can leave half-changed.
    catch_unwind(AssertUnwindSafe(work)).unwrap_or(Some(Checked::Failed))
}

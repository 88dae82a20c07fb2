//! `--json`: the service's reply, written to standard output.

use std::io::{self, Write};

use super::error::Error;
use super::pattern::Pattern;
use super::status::{self, Status};
use super::verbatim::Line;
use crate::engine::{Options, Verdict};
use crate::output::Output;
use crate::service::{Config, JobOutcome, MatchOptions, Operation, Progress, Request, Service};

const CHUNK: usize = 1 << 16;

/// Prints the reply of `/parse` or `/explain`.
pub(super) fn describe(operation: Operation, pattern: &Pattern) -> Result<Status, Error> {
    print(pattern.request(operation), Config::default())
}

/// Prints the reply of `/match` to one request with all of `strings`.
pub(super) fn matches(
    pattern: &Pattern,
    strings: impl Iterator<Item = Result<Line, Error>>,
    options: &Options,
    diagnose: bool,
) -> Result<Status, Error> {
    let &Options { first_step, max_steps, profile, .. } = options;
    let mut request = pattern.request(Operation::Match);
    request.options = MatchOptions { first_step, max_steps, profile, diagnose, narrate: false };
    print_for_strings(request, strings, options)
}

/// Prints the reply of `/replace` to one request with all of `strings`.
pub(super) fn replace(
    pattern: &Pattern,
    replacement: &str,
    strings: impl Iterator<Item = Result<Line, Error>>,
    options: &Options,
) -> Result<Status, Error> {
    let mut request = pattern.request(Operation::Replace);
    request.set_replacement(replacement);
    print_for_strings(request, strings, options)
}

fn print_for_strings(
    mut request: Request,
    strings: impl Iterator<Item = Result<Line, Error>>,
    options: &Options,
) -> Result<Status, Error> {
    for string in strings {
        request.push_string(string?.content(), options.fragment);
    }
    print(request, Config { max_work: options.max_work, ..Config::default() })
}

pub(super) fn print(request: Request, config: Config) -> Result<Status, Error> {
    let mut service = Service::new(config);
    let mut job = service.start(request)?;
    let (mut out, mut chunk, mut written) = (io::stdout().lock(), Output::default(), Ok(()));
    // The job runs on after a failed write, so that the exit code is still the verdict.
    while service.run(&mut job, &mut chunk, CHUNK)? == Progress::Paused {
        written = written.and_then(|()| out.write_all(chunk.as_slice()));
        chunk.truncate(0);
    }
    chunk.put(b"\n");
    let status = match job.outcome() {
        JobOutcome::Described | JobOutcome::Matched(Verdict::Match) => Status::Success,
        JobOutcome::Matched(Verdict::NoMatch) => Status::NoMatch,
        JobOutcome::Replaced if job.limit_reached().is_none() => Status::Success,
        JobOutcome::Replaced | JobOutcome::InvalidReplacement => Status::Error,
        JobOutcome::Checked(true) => Status::NoMatch,
        JobOutcome::Checked(false) => Status::Success,
        JobOutcome::InvalidPattern | JobOutcome::Matched(Verdict::Undecided(_)) => Status::Error,
    };
    status::conclude(written.and_then(|()| out.write_all(chunk.as_slice())), status)
}

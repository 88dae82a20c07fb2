//! `--json`: the job that the server would run, written to standard output.

use std::io::{self, Write};

use bumpalo::Bump;

use super::pattern::Pattern;
use super::{Error, Status, terminal};
use crate::api::{Config, Job, Operation, Progress, ServiceError, Subject};
use crate::engine::{Options, Verdict};
use crate::http::Output;

const CHUNK: usize = 1 << 16;

/// Prints the reply of `/parse` or `/explain`.
pub(super) fn describe(operation: Operation, pattern: &Pattern) -> Result<Status, Error> {
    print(job_for(operation, pattern), &Config::default(), pattern)
}

/// Prints the reply of `/match` to one request with all of `strings`.
pub(super) fn matches(
    pattern: &Pattern,
    strings: impl Iterator<Item = Result<String, Error>>,
    options: &Options,
) -> Result<Status, Error> {
    let mut job = job_for(Operation::Match, pattern);
    for string in strings {
        let start = job.body.len();
        job.body.extend(string?.bytes());
        job.request
            .strings
            .push(Subject { text: start..job.body.len(), fragment: options.fragment });
    }
    job.request.first_step = options.first_step;
    job.request.max_steps = options.max_steps;
    job.request.profile = options.profile;
    let config = Config { max_work: options.max_work, ..Config::default() };
    print(job, &config, pattern)
}

fn job_for(operation: Operation, pattern: &Pattern) -> Job {
    let mut job = Job::default();
    job.body.extend(pattern.text.bytes());
    job.request.operation = operation;
    job.request.regex = 0..job.body.len();
    job.request.flags = pattern.flags;
    job
}

fn print(mut job: Job, config: &Config, pattern: &Pattern) -> Result<Status, Error> {
    let failed = |error: ServiceError| Error::Message(error.to_string());
    let arena = Bump::new();
    job.begin(config, &arena).map_err(failed)?;
    let (mut out, mut chunk, mut written) = (io::stdout().lock(), Output::default(), Ok(()));
    // The job runs on after a failed write, so that the exit code is still the verdict.
    while job.run(&mut chunk, CHUNK).map_err(failed)? == Progress::Paused {
        written = written.and_then(|()| out.write_all(chunk.as_slice()));
        chunk.truncate(0);
    }
    chunk.put(b"\n");
    let status = match (job.request.operation, job.verdict()) {
        _ if pattern.parse(&arena).is_err() => Status::Trouble,
        (Operation::Match, Verdict::NoMatch) => Status::NoMatch,
        (Operation::Match, Verdict::Undecided(_)) => Status::Trouble,
        _ => Status::Success,
    };
    terminal::conclude(written.and_then(|()| out.write_all(chunk.as_slice())), status)
}

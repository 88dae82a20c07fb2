//! What a thread needs to start and run jobs, and the wall that keeps a panic inside one request.

use std::panic::{AssertUnwindSafe, catch_unwind};

use bumpalo::Bump;

use super::config::Config;
use super::decoder::Decoder;
use super::error::ServiceError;
use super::job::{Job, Progress};
use crate::http::Output;

/// An arena that has grown past this is given back.
const KEEP_ARENA_UP_TO: usize = 1 << 20;

/// One thread's scratch memory for reading requests.
pub(crate) struct Service {
    config: Config,
    decoder: Decoder,
    arena: Bump,
}

impl Service {
    pub(crate) fn new(config: Config) -> Self {
        Self {
            config,
            decoder: Decoder::new(config.max_json_depth),
            arena: Bump::new(),
        }
    }

    /// Reads `job.body` as a request for `job.request.operation`, and makes the job ready to run.
    pub(crate) fn prepare(&mut self, job: &mut Job) -> Result<(), ServiceError> {
        let outcome = self.contain(job, |service, job| {
            service.decoder.decode(&mut job.body, &mut job.request)?;
            check_pattern_length(&job.body[job.request.regex.clone()], &service.config)?;
            job.begin(&service.config, &service.arena)
        });
        if self.arena.allocated_bytes() > KEEP_ARENA_UP_TO {
            self.arena = Bump::new();
        } else {
            self.arena.reset();
        }
        outcome
    }

    /// Runs a slice of the job, as [`Job::run`] does.
    pub(crate) fn run(
        &mut self,
        job: &mut Job,
        out: &mut Output,
        until: usize,
    ) -> Result<Progress, ServiceError> {
        self.contain(job, |_, job| job.run(out, until))
    }

    /// Whatever a panic may have left half-changed is replaced, which makes unwinding safe.
    fn contain<T>(
        &mut self,
        job: &mut Job,
        work: impl FnOnce(&mut Self, &mut Job) -> Result<T, ServiceError>,
    ) -> Result<T, ServiceError> {
        catch_unwind(AssertUnwindSafe(|| work(self, job))).unwrap_or_else(|_| {
            *self = Self::new(self.config);
            *job = Job::default();
            Err(ServiceError::Internal)
        })
    }
}

fn check_pattern_length(pattern: &[u8], config: &Config) -> Result<(), ServiceError> {
    let max = config.max_pattern_length;
    let starts_a_char = |byte: &&u8| **byte & 0xc0 != 0x80;
    if pattern.len() > max && pattern.iter().filter(starts_a_char).count() > max {
        return Err(ServiceError::LimitExceeded {
            limit: "pattern_length",
            max: max as u64,
        });
    }
    Ok(())
}

//! Starts and runs jobs on one thread. A panic in a job fails that job alone.

use std::panic::{AssertUnwindSafe, catch_unwind};

use bumpalo::Bump;

use super::config::Config;
use super::decoder::Decoder;
use super::error::{JsonPath, ServiceError};
use super::job::Job;
use super::progress::Progress;
use super::request::Request;
use crate::output::Output;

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
        Self { config, decoder: Decoder::new(config.max_json_depth), arena: Bump::new() }
    }

    /// A job for `request`, ready to run.
    pub(crate) fn start(&mut self, request: Request) -> Result<Job, ServiceError> {
        let mut job = Job::new(request);
        let outcome =
            self.catch_panic(&mut job, |service, job| job.begin(&service.config, &service.arena));
        self.reset_arena();
        outcome.map(|()| job)
    }

    /// Reads the JSON that was pushed into `job`, and makes the job ready to run.
    pub(crate) fn prepare(&mut self, job: &mut Job) -> Result<(), ServiceError> {
        let outcome = self.catch_panic(job, |service, job| {
            job.decode(&mut service.decoder, &service.config)?;
            job.begin(&service.config, &service.arena)
        });
        self.reset_arena();
        outcome
    }

    /// Checks only that what was pushed into `job` is a JSON object, whatever its fields.
    pub(crate) fn check_object(&mut self, job: &mut Job) -> Result<(), ServiceError> {
        match self
            .catch_panic(job, |service, job| job.decode(&mut service.decoder, &service.config))
        {
            Err(ServiceError::InvalidStructure { path, .. }) if path != JsonPath::Payload => Ok(()),
            Err(ServiceError::NotImplemented { .. }) => Ok(()),
            outcome => outcome,
        }
    }

    fn reset_arena(&mut self) {
        if self.arena.allocated_bytes() > KEEP_ARENA_UP_TO {
            self.arena = Bump::new();
        } else {
            self.arena.reset();
        }
    }

    /// Runs a slice of the job, as [`Job::run`] does.
    pub(crate) fn run(
        &mut self,
        job: &mut Job,
        out: &mut Output,
        until: usize,
    ) -> Result<Progress, ServiceError> {
        self.catch_panic(job, |_, job| job.run(out, until))
    }

    /// Whatever a panic may have left half-changed is replaced, which makes unwinding safe.
    fn catch_panic<T>(
        &mut self,
        job: &mut Job,
        work: impl FnOnce(&mut Self, &mut Job) -> Result<T, ServiceError>,
    ) -> Result<T, ServiceError> {
        let work = AssertUnwindSafe(|| {
            let outcome = work(self, job);
            #[cfg(test)]
            fault_injection::panic_when_due();
            outcome
        });
        catch_unwind(work).unwrap_or_else(|_| {
            *self = Self::new(self.config);
            *job = Job::default();
            Err(ServiceError::Internal)
        })
    }
}

#[cfg(test)]
pub(crate) mod fault_injection {
    use std::cell::Cell;

    thread_local! {
        /// How many more calls into a job succeed before one panics.
        pub(crate) static CALLS_LEFT: Cell<Option<u32>> = const { Cell::new(None) };
    }

    pub(super) fn panic_when_due() {
        let left = CALLS_LEFT.get();
        CALLS_LEFT.set(left.and_then(|left| left.checked_sub(1)));
        assert_ne!(left, Some(0), "a planted bug");
    }
}

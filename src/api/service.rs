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
        Self { config, decoder: Decoder::new(config.max_json_depth), arena: Bump::new() }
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
        let work = AssertUnwindSafe(|| {
            let outcome = work(self, job);
            #[cfg(test)]
            tests::panic_when_due();
            outcome
        });
        catch_unwind(work).unwrap_or_else(|_| {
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
        return Err(ServiceError::LimitExceeded { limit: "pattern_length", max: max as u64 });
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use crate::internals::Connection;

    thread_local! {
        /// How many more calls into a job succeed before one panics.
        static CALLS_LEFT: Cell<Option<u32>> = const { Cell::new(None) };
    }

    pub(super) fn panic_when_due() {
        let left = CALLS_LEFT.get();
        CALLS_LEFT.set(left.and_then(|left| left.checked_sub(1)));
        assert_ne!(left, Some(0), "a planted bug");
    }

    fn ask(connection: &mut Connection, steps: u32) -> String {
        let strings = format!(r#"[{{"string":"{}","fragment":"whole"}}]"#, "a".repeat(30));
        let body = format!(r#"{{"regex":"(a+)+b","strings":{strings},"max_steps":{steps}}}"#);
        let length = body.len();
        let request =
            format!("POST /match HTTP/1.1\r\nHost: x\r\nContent-Length: {length}\r\n\r\n{body}");
        let mut reply = Vec::new();
        connection.send(request.as_bytes(), |bytes| {
            reply.extend_from_slice(bytes);
            bytes.len()
        });
        String::from_utf8(reply).unwrap()
    }

    #[test]
    fn a_panic_before_any_byte_is_sent_is_an_internal_error() {
        let mut connection = Connection::default();
        let healthy = ask(&mut connection, 5);
        for calls in [0, 1] {
            CALLS_LEFT.set(Some(calls));
            let reply = ask(&mut connection, 5);
            assert!(reply.starts_with("HTTP/1.1 500 "), "{reply}");
            assert!(
                reply.ends_with("\r\n\r\n{\"error\":{\"code\":\"internal_error\"}}"),
                "{reply}"
            );
            assert_eq!(ask(&mut connection, 5), healthy);
        }
    }

    #[test]
    fn a_later_panic_cuts_the_reply_off() {
        let mut connection = Connection::default();
        let healthy = ask(&mut connection, 100_000);
        CALLS_LEFT.set(Some(20));
        let reply = ask(&mut connection, 100_000);
        assert!(!reply.is_empty() && reply.len() < healthy.len() && healthy.starts_with(&reply));
        assert!(connection.is_closed());
        connection.reconnect();
        assert!(ask(&mut connection, 100_000) == healthy);
    }
}

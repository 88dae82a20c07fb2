//! One request's reply, written a slice at a time.

use bumpalo::Bump;

use super::config::Config;
use super::error::ServiceError;
use super::request::Request;
use crate::http::Output;

/// Where a job stands after a slice of work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Progress {
    Paused,
    Done,
}

/// A reply under way. It borrows nothing, and keeps its buffers from one request to the next.
#[derive(Debug, Default)]
pub(crate) struct Job {
    /// The request body, which `request` points into.
    pub body: Vec<u8>,
    pub request: Request,
}

impl Job {
    /// Parses and compiles the pattern. After `Ok`, the reply has status 200.
    pub(crate) fn begin(&mut self, _config: &Config, _arena: &Bump) -> Result<(), ServiceError> {
        Err(ServiceError::NotImplemented {
            detail: "there is no engine yet",
        })
    }

    /// Appends to the reply, until `out` is about `until` bytes long or a slice of work is spent.
    pub(crate) fn run(&mut self, _out: &mut Output, _until: usize) -> Progress {
        Progress::Done
    }

    /// The bytes of memory held.
    pub(crate) fn memory(&self) -> usize {
        self.body.capacity()
    }
}

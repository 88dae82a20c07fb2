//! One request's reply, written a slice at a time.

use bumpalo::Bump;

use super::config::Config;
use super::error::ServiceError;
use super::reply::{Matching, write_explanation, write_parse_error, write_tree};
use super::request::{Operation, Request, Subject};
use crate::engine::Verdict;
use crate::http::Output;
use crate::syntax;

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
    /// A reply that is written whole while the tree lives. It is empty for a match.
    finished: Output,
    /// How much of `finished` is handed on.
    handed_on: usize,
    matching: Matching,
}

impl Job {
    /// Parses and compiles the pattern. After `Ok`, the reply has status 200.
    pub(crate) fn begin(&mut self, config: &Config, arena: &Bump) -> Result<(), ServiceError> {
        let Self { request, finished, .. } = self;
        finished.truncate(0);
        self.handed_on = 0;
        let pattern = simdutf8::basic::from_utf8(&self.body[request.regex.clone()])
            .map_err(|_| ServiceError::Internal)?;
        match (syntax::parse(pattern, request.flags, arena), request.operation) {
            (Err(error), _) => write_parse_error(finished, &error, config.wr22),
            (Ok(tree), Operation::Parse) => write_tree(finished, &tree, arena),
            (Ok(tree), Operation::Match) => self.matching.begin(&tree, arena, request, config)?,
            (Ok(tree), Operation::Explain) => write_explanation(finished, &tree, arena),
        }
        Ok(())
    }

    /// Appends to the reply, until `out` is about `until` bytes long or a slice of work is spent.
    /// It can fail only before it has appended anything.
    pub(crate) fn run(&mut self, out: &mut Output, until: usize) -> Result<Progress, ServiceError> {
        if self.finished.len() == 0 {
            return self.matching.run(&self.body, &self.request, out, until);
        }
        let rest = &self.finished.as_slice()[self.handed_on..];
        let length = rest.len().min(until.saturating_sub(out.len()));
        out.put(&rest[..length]);
        self.handed_on += length;
        Ok(if length == rest.len() { Progress::Done } else { Progress::Paused })
    }

    /// Of a finished match: undecided if any string is, and else whether any matches.
    pub(crate) fn verdict(&self) -> Verdict {
        self.matching.verdict()
    }

    /// Of a finished job: the limit that its reply reports beside the results.
    pub(crate) fn limit_reached(&self) -> Option<ServiceError> {
        let (limit, max) = self.matching.limit_reached().filter(|_| self.finished.len() == 0)?;
        Some(ServiceError::LimitExceeded { limit, max })
    }

    /// The bytes of memory held.
    pub(crate) fn memory(&self) -> usize {
        let strings = self.request.strings.capacity() * size_of::<Subject>();
        self.body.capacity() + strings + self.finished.capacity() + self.matching.memory()
    }
}

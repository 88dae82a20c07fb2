//! One request's reply, written a slice at a time.

use bumpalo::Bump;

use super::config::Config;
use super::decoder::Decoder;
use super::error::ServiceError;
use super::progress::Progress;
use super::reply::{
    Buffered, Checking, Matching, Refusal, Replacing, Seeking, write_explanation, write_hints,
    write_replacement_error, write_tree,
};
use super::request::{Operation, Request};
use crate::analysis::unquote;
use crate::engine::{Limit, Verdict};
use crate::hir::parse_checked;
use crate::output::Output;
use crate::reserve::reserve_bytes;
use crate::syntax::{Source, Tree};

/// What a finished job found, for a caller that does not read its JSON.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum JobOutcome {
    /// The reply is a parse error.
    InvalidPattern,
    /// The reply describes the pattern, or a place in its trace.
    Described,
    /// Undecided if any string is, and else whether any matches.
    Matched(Verdict),
    /// The reply is an error in the replacement.
    InvalidReplacement,
    /// The reply holds new strings, for all the old ones unless a [limit](Job::limit_reached) was reached.
    Replaced,
    /// With whether there is a finding, or growth above linear.
    Checked(bool),
}

/// What the reply holds, which decides the writer that [`Job::run`] calls.
#[derive(Clone, Copy, Debug, Default)]
enum ReplyKind {
    ParseError,
    #[default]
    Description,
    MatchResults,
    ReplacementError,
    ReplaceResults,
    Check,
    Seek,
}

/// A request and its reply under way. It borrows nothing, so it can wait between two slices or
/// move to another thread, and it keeps its buffers from one request to the next.
#[derive(Debug, Default)]
pub(crate) struct Job {
    request: Request,
    /// The system had no memory for all of the JSON, so none of it is kept.
    is_starved: bool,
    kind: ReplyKind,
    buffered: Buffered,
    matching: Matching,
    checking: Checking,
    /// Made by the first request that needs it, so that other jobs stay small.
    replacing: Option<Box<Replacing>>,
    seeking: Option<Box<Seeking>>,
    refusal: Refusal,
}

impl Job {
    pub(super) fn new(request: Request) -> Self {
        Self { request, ..Self::default() }
    }

    /// Starts over with a request whose arguments will come through [`Self::push_json`].
    pub(crate) fn expect_json(&mut self, operation: Operation) {
        self.request.operation = operation;
        self.request.buffer.clear();
        self.is_starved = false;
    }

    /// For JSON that names its own operation.
    pub(crate) fn set_operation(&mut self, operation: Operation) {
        self.request.operation = operation;
    }

    pub(crate) fn push_json(&mut self, bytes: &[u8]) {
        let buffer = &mut self.request.buffer;
        self.is_starved = self.is_starved || reserve_bytes(buffer, bytes.len()).is_err();
        if self.is_starved { *buffer = Vec::new() } else { buffer.extend_from_slice(bytes) }
    }

    pub(crate) fn json_len(&self) -> usize {
        self.request.buffer.len()
    }

    /// Reads the JSON that was pushed. That overwrites it, so it can be done only once.
    pub(crate) fn decode(
        &mut self,
        decoder: &mut Decoder,
        config: &Config,
    ) -> Result<(), ServiceError> {
        if self.is_starved || decoder.reserve(&self.request.buffer).is_err() {
            return Err(ServiceError::OutOfMemory(config.exceeded(Limit::Memory)));
        }
        self.request.ignores_additions = config.wr22;
        decoder.decode(&mut self.request)
    }

    /// Checks, parses and compiles the pattern. A parse error is a reply, not a [`ServiceError`].
    pub(crate) fn begin(&mut self, config: &Config, arena: &Bump) -> Result<(), ServiceError> {
        let request = &self.request;
        let pattern = simdutf8::basic::from_utf8(request.text(&request.pattern))
            .map_err(|_| ServiceError::Internal)?;
        // A character takes at least one byte, so a shorter pattern needs no counting.
        if pattern.len() > config.max_pattern_length {
            config.check_pattern_length(pattern.chars().count())?;
        }
        let source =
            Source { pattern, dialect: request.dialect.unwrap_or_default(), flags: request.flags };
        let Self { buffered, matching, checking, .. } = self;
        let mut describe = |write: &dyn for<'a> Fn(&mut Output, &Tree<'a>, &'a Bump)| {
            let tree = parse_checked(source, arena, matching.spare_hir())?;
            write(buffered.restart(request.dialect), &tree, arena);
            Ok(ReplyKind::Description)
        };
        let kind = match request.operation {
            Operation::Parse => {
                describe(&|out, tree, arena| write_tree(out, tree, arena, request.options.narrate))
            }
            Operation::Explain => describe(&write_explanation),
            Operation::Match => matching.compile(source, arena).map(|()| ReplyKind::MatchResults),
            Operation::Check => {
                checking.begin(source, request, config, arena).map(|()| ReplyKind::Check)
            }
            Operation::Seek => Seeking::begin(source, request, config, arena).map(|seeking| {
                self.seeking = Some(Box::new(seeking));
                ReplyKind::Seek
            }),
            Operation::Unquote => {
                write_hints(buffered.restart(request.dialect), unquote(source).as_slice());
                buffered.reply().put(b"}}");
                Ok(ReplyKind::Description)
            }
            Operation::Replace => {
                let replacement = simdutf8::basic::from_utf8(request.text(&request.replacement))
                    .map_err(|_| ServiceError::Internal)?;
                let replacing = self.replacing.get_or_insert_default();
                replacing.begin(source, replacement, config, arena).map(|read| match read {
                    Ok(()) => ReplyKind::ReplaceResults,
                    Err(error) => {
                        write_replacement_error(buffered.restart(request.dialect), &error);
                        ReplyKind::ReplacementError
                    }
                })
            }
        };
        self.kind = kind.unwrap_or_else(|error| {
            self.refusal.begin(buffered, request, &error, source, config);
            ReplyKind::ParseError
        });
        match self.kind {
            ReplyKind::ParseError | ReplyKind::Description | ReplyKind::Check => Ok(()),
            ReplyKind::ReplacementError | ReplyKind::ReplaceResults | ReplyKind::Seek => Ok(()),
            ReplyKind::MatchResults => self.matching.begin(&self.request, config),
        }
    }

    /// Appends to the reply, until `out` is about `until` bytes long or a slice of work is spent.
    /// It can fail only before it has appended anything.
    pub(crate) fn run(&mut self, out: &mut Output, until: usize) -> Result<Progress, ServiceError> {
        match self.kind {
            ReplyKind::ParseError => Ok(self.refusal.run(&mut self.buffered, out, until)),
            ReplyKind::Description => Ok(self.buffered.run(out, until)),
            ReplyKind::MatchResults => self.matching.run(&self.request, out, until),
            ReplyKind::Check => match self.checking.run(self.request.dialect, &mut self.buffered) {
                true => Ok(self.buffered.run(out, until)),
                false => Ok(Progress::Paused),
            },
            ReplyKind::Seek => {
                let seeking = self.seeking.as_mut().ok_or(ServiceError::Internal)?;
                match seeking.run(self.request.dialect, &mut self.buffered) {
                    true => Ok(self.buffered.run(out, until)),
                    false => Ok(Progress::Paused),
                }
            }
            ReplyKind::ReplacementError => Ok(self.buffered.run(out, until)),
            ReplyKind::ReplaceResults => {
                let replacing = self.replacing.as_mut().ok_or(ServiceError::Internal)?;
                Ok(replacing.run(&self.request, out, until))
            }
        }
    }

    /// Valid once [`Self::run`] has returned [`Progress::Done`].
    pub(crate) fn outcome(&self) -> JobOutcome {
        match self.kind {
            ReplyKind::ParseError => JobOutcome::InvalidPattern,
            ReplyKind::Description | ReplyKind::Seek => JobOutcome::Described,
            ReplyKind::MatchResults => JobOutcome::Matched(self.matching.verdict()),
            ReplyKind::Check => JobOutcome::Checked(self.checking.has_problems),
            ReplyKind::ReplacementError => JobOutcome::InvalidReplacement,
            ReplyKind::ReplaceResults => JobOutcome::Replaced,
        }
    }

    /// Of a finished job: the limit that its reply reports beside the results.
    pub(crate) fn limit_reached(&self) -> Option<ServiceError> {
        match self.kind {
            ReplyKind::ParseError | ReplyKind::Description | ReplyKind::Check => None,
            ReplyKind::ReplacementError => None,
            ReplyKind::Seek => {
                self.seeking.as_ref()?.limit_reached.map(ServiceError::LimitExceeded)
            }
            ReplyKind::ReplaceResults => {
                self.replacing.as_ref()?.limit_reached().map(ServiceError::LimitExceeded)
            }
            ReplyKind::MatchResults => {
                self.matching.limit_reached().map(ServiceError::LimitExceeded)
            }
        }
    }

    /// Of a finished job: the strings that reached a limit before their verdict.
    pub(crate) fn undecided_strings(&self) -> u32 {
        match (self.kind, &self.replacing) {
            (ReplyKind::MatchResults, _) => self.matching.undecided_strings(),
            (ReplyKind::ReplaceResults, Some(replacing)) => replacing.undecided_strings(),
            _ => 0,
        }
    }

    /// The bytes of memory held.
    pub(crate) fn memory(&self) -> usize {
        let replacing = self.replacing.as_ref().map_or(0, |replacing| replacing.memory());
        let seeking = self.seeking.as_ref().map_or(0, |seeking| seeking.memory());
        let writers = self.buffered.memory() + self.matching.memory() + self.checking.memory();
        self.request.memory() + writers + replacing + seeking + self.refusal.memory()
    }
}

//! The protocol of one connection, without socket or clock: bytes in, bytes out.
//!
//! The caller loops on [`Session::advance`], which does a bounded amount of work and says what it
//! needs next. Between requests a session holds no state, so a worker pools them and an idle
//! connection has none.

mod reading;
mod replying;

use std::mem;

use super::context::Context;
use super::error::ServerError;
use super::router::Exchange;
use super::share::Share;
use crate::dispose::dispose;
use crate::http::{BodyReader, HeadReader, Outbox, Status};
use crate::service::{Job, ServiceError};

/// Memory past this is not kept for the next request.
const LARGE: usize = 1 << 20;

/// What a session needs before it can go on. There may be bytes to send in any case.
pub(crate) enum Need {
    /// [`Session::receive`] or [`Session::receive_end`].
    Input,
    /// Only another call.
    Time,
    /// All of [`Session::unsent`] sent.
    Room,
    /// [`Service::prepare`](crate::service::Service::prepare) called on this job, and then [`Session::resume`].
    Preparation(Box<Job>),
    /// The job that [`Need::Preparation`] handed out.
    Job,
    /// The rest sent, and the connection closed.
    Close,
}

/// The part of a request that a session is waiting for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Part {
    Head,
    Body,
}

/// How a request ended, for the log and the metrics.
#[derive(Clone, Copy, Debug)]
pub(super) struct Outcome {
    pub exchange: Exchange,
    pub status: Status,
    pub body_bytes: u64,
    pub undecided_strings: u32,
    pub error: Option<ServerError>,
}

#[derive(Debug)]
enum Phase {
    Head(HeadReader),
    Body(BodyReader),
    /// The request is answered already, and its body must not be taken for the next one.
    Skipping(BodyReader),
    /// Another thread has the job, and is preparing it.
    Preparing,
    Replying,
    Closing,
}

impl Default for Phase {
    fn default() -> Self {
        Self::Head(HeadReader::default())
    }
}

/// A connection's requests and replies under way.
#[derive(Default)]
pub(crate) struct Session {
    phase: Phase,
    input: Vec<u8>,
    consumed: usize,
    input_ended: bool,
    exchange: Exchange,
    job: Box<Job>,
    outbox: Outbox,
    outcome: Option<Outcome>,
    buffered: Share,
}

impl Session {
    pub(super) fn new(buffered: Share) -> Self {
        let mut session = Self::default();
        session.buffered = buffered;
        session
    }

    pub(crate) fn receive(&mut self, bytes: &[u8]) {
        self.input.drain(..mem::take(&mut self.consumed));
        self.input.extend_from_slice(bytes);
    }

    /// The client will send no more. It still gets the replies to what it has sent.
    pub(crate) fn receive_end(&mut self) {
        self.input_ended = true;
    }

    pub(crate) fn unsent(&self) -> &[u8] {
        self.outbox.unsent()
    }

    pub(crate) fn mark_sent(&mut self, count: usize) {
        self.outbox.mark_sent(count);
    }

    /// Takes one step: at most one request read, and one slice of its job run.
    pub(crate) fn advance(&mut self, context: &mut Context) -> Need {
        let step = match self.phase {
            Phase::Head(_) => self.read_head(context),
            Phase::Body(_) | Phase::Skipping(_) => self.read_body(context),
            Phase::Preparing => Ok(Need::Job),
            Phase::Replying => self.run_job(context),
            Phase::Closing => Ok(Need::Close),
        };
        step.unwrap_or_else(|error| {
            self.refuse(error, context);
            Need::Close
        })
    }

    /// Takes back the job that [`Need::Preparation`] handed out.
    pub(crate) fn resume(
        &mut self,
        job: Box<Job>,
        prepared: Result<(), ServiceError>,
        context: &Context,
    ) {
        self.job = job;
        self.begin_reply(prepared, context);
    }

    /// Answers with `error` if a reply can still be given, and then closes the connection.
    pub(super) fn refuse(&mut self, error: ServerError, context: &Context) {
        if let Phase::Head(_) = self.phase {
            self.exchange =
                context.settings.router.exchange_for_unparsed(&self.input[self.consumed..]);
        }
        self.exchange.mode.keep_alive = false;
        self.outbox.discard_piece();
        match self.phase {
            Phase::Skipping(_) | Phase::Closing => {}
            _ if self.outbox.is_streaming() => self.record(Status::OK, Some(error)),
            _ => self.send_error(error, context),
        }
        self.phase = Phase::Closing;
        self.free_large_job();
        // The job may have stopped anywhere, so it is not used again.
        *self.job = Job::default();
    }

    /// Gives the socket something to send: what the job has written so far, without waiting for a
    /// full piece. A job that has written nothing may still choose another status, so its client
    /// gets an interim reply, once.
    pub(super) fn probe(&mut self, context: &Context) {
        if self.outbox.piece_len() > 0 {
            self.outbox.seal(false, &mut self.exchange.mode);
        } else if matches!(self.phase, Phase::Replying)
            && !self.outbox.is_streaming()
            && !self.exchange.mode.http_1_0
            && !mem::replace(&mut self.exchange.is_probed, true)
        {
            self.outbox.discard_piece();
            self.outbox.send_continue();
            self.responder(context).open_job();
        }
    }

    /// The connection is lost: notes the reply that it cuts off, if any.
    pub(super) fn abandon(&mut self) {
        if let Phase::Replying = self.phase {
            self.record(Status::OK, None);
        }
    }

    /// How the latest request ended, once.
    pub(super) fn take_outcome(&mut self) -> Option<Outcome> {
        self.outcome.take()
    }

    pub(super) fn awaited_part(&self) -> Option<Part> {
        match self.phase {
            Phase::Head(_) if self.has_input() => Some(Part::Head),
            Phase::Body(_) | Phase::Skipping(_) => Some(Part::Body),
            _ => None,
        }
    }

    /// Whether nothing is under way, so that the session could serve any connection.
    pub(super) fn is_idle(&self) -> bool {
        matches!(self.phase, Phase::Head(_)) && !self.has_input() && self.outbox.is_empty()
    }

    /// Counts what the session holds towards the server's total, until the next call.
    pub(super) fn account(&mut self) {
        let held = if self.is_idle() { 0 } else { self.memory() };
        self.buffered.set(held);
    }

    /// Readies the session for another connection, if its replies are all out and it is small.
    pub(super) fn recycle(&mut self) -> bool {
        let finished = matches!(self.phase, Phase::Head(_) | Phase::Closing)
            && self.outbox.is_empty()
            && !self.outbox.is_streaming();
        self.phase = Phase::default();
        self.consumed = self.input.len();
        self.input_ended = false;
        self.buffered.set(0);
        finished && self.outbox.memory() <= LARGE
    }

    fn memory(&self) -> usize {
        self.input.capacity() + self.job.memory() + self.outbox.memory()
    }

    fn has_input(&self) -> bool {
        self.consumed < self.input.len()
    }

    /// Fails if the session has grown while the server is over its limit. A reply under way can
    /// only be cut off, so it is spared unless it is large itself.
    fn claim_memory(&mut self, context: &Context) -> Result<(), ServerError> {
        let before = self.buffered.held();
        self.account();
        let held = self.buffered.held();
        let spared = held <= before || self.outbox.is_streaming() && held <= LARGE;
        if spared { Ok(()) } else { context.check_buffered_bytes() }
    }

    fn free_large_job(&mut self) {
        let memory = self.job.memory();
        if memory > LARGE {
            dispose(mem::take(&mut self.job), memory);
        }
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        self.free_large_job();
    }
}

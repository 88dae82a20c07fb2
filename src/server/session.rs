//! The protocol of one connection, without socket or clock: bytes in, bytes out.
//!
//! The caller loops on [`Session::advance`], which does a bounded amount of work and says what it
//! needs next. Between requests a session holds no state, so a worker pools them and an idle
//! connection has none.

use std::mem;

use super::error::ServerError;
use super::router::{Exchange, Responder, Route, StaticReply};
use super::settings::Settings;
use super::share::Share;
use crate::dispose::dispose;
use crate::http::{BodyReader, Date, HeadReader, HttpError, Outbox, Status};
use crate::service::{ExceededLimit, Job, Progress, Service, ServiceError};

/// Reading JSON and compiling cannot pause. Past this size of body they would hold up the other
/// connections, so the caller is asked to do them elsewhere.
const PREPARE_INLINE_UP_TO: usize = 16 << 10;
/// Memory past this is not kept for the next request.
const LARGE: usize = 1 << 20;

/// What the sessions of one worker share.
pub(crate) struct Context {
    pub settings: Settings,
    pub service: Service,
    pub date: Date,
    /// The server is stopping, so no connection is kept alive.
    pub draining: bool,
}

impl Context {
    pub(crate) fn new(settings: Settings) -> Self {
        Self {
            service: Service::new(settings.service),
            settings,
            date: Date::default(),
            draining: false,
        }
    }
}

/// What a session needs before it can go on. There may be bytes to send in any case.
pub(crate) enum Need {
    /// [`Session::receive`] or [`Session::receive_end`].
    Input,
    /// Only another call.
    Time,
    /// All of [`Session::unsent`] sent.
    Room,
    /// [`Service::prepare`] called on this job, and then [`Session::resume`].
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

/// How a request ended, for the log.
#[derive(Clone, Copy, Debug)]
pub(super) struct Outcome {
    pub exchange: Exchange,
    pub status: Status,
    pub body_bytes: u64,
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

    fn read_head(&mut self, context: &mut Context) -> Result<Need, ServerError> {
        // RFC 9112 lets blank lines come before a request; some clients end a body with one.
        while let Some(b'\r' | b'\n') = self.input.get(self.consumed) {
            self.consumed += 1;
        }
        if !self.has_input() {
            return Ok(if self.input_ended { Need::Close } else { Need::Input });
        }
        if !self.outbox.has_room() {
            return Ok(Need::Room);
        }
        let Phase::Head(reader) = &mut self.phase else {
            unreachable!("advance chose by the phase");
        };
        let settings = &context.settings;
        let Some(head) = reader.read(&self.input[self.consumed..], &settings.http)? else {
            return self.await_input("the connection ended inside a head", context);
        };
        let route;
        (route, self.exchange) = settings.router.route(&head);
        let expects_continue = head.expects_continue;
        let body = BodyReader::new(head.framing, &settings.http);
        self.consumed += head.len;

        match (route, body) {
            (Route::Job(operation), Ok(body)) => {
                if expects_continue {
                    self.outbox.send_continue();
                }
                self.job.expect_json(operation);
                self.phase = Phase::Body(body);
                return self.read_body(context);
            }
            (Route::Job(_), Err(error)) => {
                self.exchange.mode.keep_alive = false;
                self.send_error(error.into(), context);
            }
            // A client that gets no `100 Continue` may send its body or not, so none is skipped.
            (Route::Static(reply), body) => {
                self.send_static(&reply, body.ok().filter(|_| !expects_continue), context);
            }
        }
        Ok(Need::Time)
    }

    fn read_body(&mut self, context: &mut Context) -> Result<Need, ServerError> {
        let input = &self.input[self.consumed..];
        let (used, done) = match &mut self.phase {
            Phase::Body(reader) => {
                let keep = |content: &[u8]| self.job.push_json(content);
                (reader.read(input, keep)?, reader.is_done())
            }
            Phase::Skipping(reader) => (reader.read(input, |_| {})?, reader.is_done()),
            _ => unreachable!("advance chose by the phase"),
        };
        self.consumed += used;

        if !done {
            self.await_input("the connection ended inside a body", context)
        } else if let Phase::Skipping(_) = self.phase {
            self.phase = Phase::default();
            Ok(Need::Time)
        } else if self.job.json_len() > PREPARE_INLINE_UP_TO {
            self.claim_memory(context)?;
            self.phase = Phase::Preparing;
            Ok(Need::Preparation(mem::take(&mut self.job)))
        } else {
            let prepared = context.service.prepare(&mut self.job);
            self.begin_reply(prepared, context);
            prepared.map_or(Ok(Need::Time), |()| self.run_job(context))
        }
    }

    fn await_input(
        &mut self,
        if_ended: &'static str,
        context: &Context,
    ) -> Result<Need, ServerError> {
        if self.input_ended {
            return Err(HttpError::Malformed(if_ended).into());
        }
        self.claim_memory(context)?;
        Ok(Need::Input)
    }

    fn begin_reply(&mut self, prepared: Result<(), ServiceError>, context: &Context) {
        match prepared {
            Ok(()) => {
                self.responder(context).open_job();
                self.phase = Phase::Replying;
            }
            Err(error) => self.send_error(error.into(), context),
        }
    }

    fn run_job(&mut self, context: &mut Context) -> Result<Need, ServerError> {
        let Some((out, until)) = self.outbox.piece() else {
            return Ok(Need::Room);
        };
        let progress = match context.service.run(&mut self.job, out, until) {
            Err(error) if !self.outbox.is_streaming() => {
                self.outbox.discard_piece();
                self.send_error(error.into(), context);
                return Ok(Need::Time);
            }
            progress => progress?,
        };
        self.exchange.mode.keep_alive &= !context.draining;
        if progress == Progress::Done {
            self.outbox.seal(true, &mut self.exchange.mode);
            self.finish(Status::OK, self.job.limit_reached().map(ServerError::from));
            let waits = self.exchange.mode.keep_alive && !self.has_input() && !self.input_ended;
            return Ok(if waits { Need::Input } else { Need::Time });
        }
        self.claim_memory(context)?;
        if self.outbox.piece_is_full() {
            self.outbox.seal(false, &mut self.exchange.mode);
            return Ok(Need::Room);
        }
        Ok(Need::Time)
    }

    /// Fails if the session has grown while the server is over its limit. A reply under way can
    /// only be cut off, so it is spared unless it is large itself.
    fn claim_memory(&mut self, context: &Context) -> Result<(), ServerError> {
        let before = self.buffered.held();
        self.account();
        let (held, max) = (self.buffered.held(), context.settings.max_buffered_bytes);
        let spared = held <= before || self.outbox.is_streaming() && held <= LARGE;
        if spared || self.buffered.total() <= max {
            return Ok(());
        }
        Err(ServerError::Overloaded(ExceededLimit { name: "buffered_bytes", max: max as u64 }))
    }

    /// `body` is the one to skip. With none, the connection closes.
    fn send_static(&mut self, reply: &StaticReply, body: Option<BodyReader>, context: &Context) {
        self.exchange.mode.keep_alive &= body.is_some();
        let status = self.responder(context).static_reply(reply);
        self.finish(status, None);
        if let Some(body) = body.filter(|body| self.exchange.mode.keep_alive && !body.is_done()) {
            self.phase = Phase::Skipping(body);
        }
    }

    fn send_error(&mut self, error: ServerError, context: &Context) {
        let status = self.responder(context).error(&error, context.settings.service.wr22);
        self.finish(status, Some(error));
    }

    fn responder<'a>(&'a mut self, context: &'a Context) -> Responder<'a> {
        self.exchange.mode.keep_alive &= !context.draining;
        Responder {
            router: &context.settings.router,
            date: &context.date,
            exchange: &self.exchange,
            outbox: &mut self.outbox,
        }
    }

    fn finish(&mut self, status: Status, error: Option<ServerError>) {
        self.record(status, error);
        self.phase = if self.exchange.mode.keep_alive { Phase::default() } else { Phase::Closing };
        self.free_large_job();
    }

    fn free_large_job(&mut self) {
        let memory = self.job.memory();
        if memory > LARGE {
            dispose(mem::take(&mut self.job), memory);
        }
    }

    fn record(&mut self, status: Status, error: Option<ServerError>) {
        self.outcome = Some(Outcome {
            exchange: self.exchange,
            status,
            body_bytes: self.outbox.body_bytes(),
            error,
        });
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        self.free_large_job();
    }
}

//! One connection: moving its session's bytes, a turn at a time, and its deadline.

use std::io::{self, ErrorKind};
use std::net::SocketAddr;
use std::time::{Duration, Instant};

use mio::net::TcpStream;

use super::context::Context;
use super::error::ServerError;
use super::log::Log;
use super::pool::Pool;
use super::session::{Need, Part, Session};
use super::share::Share;
use super::socket::Socket;
use crate::http::HttpError;
use crate::service::{Job, ServiceError};

/// How long a connection may go on working before the others get their turn.
const TURN: Duration = Duration::from_micros(200);
/// How long a closing connection waits for the client to stop sending.
const LINGER: Duration = Duration::from_secs(2);
/// How long a job may run without output for a client that has closed its side.
const PROBE_AFTER: Duration = Duration::from_millis(20);

/// What the connections of one worker share.
pub(super) struct Resources {
    pub context: Context,
    /// The worker's place in the metrics.
    pub index: usize,
    pub pool: Pool,
    pub log: Log,
    pub read_buffer: Box<[u8]>,
}

/// Why a turn ended.
pub(super) enum Pause {
    /// Nothing can be done until the next event.
    Blocked,
    /// The turn is used up, and there is more to do.
    Yielded,
    /// The job is to be prepared off this thread.
    Offload(Box<Job>),
    Finished,
}

/// What a connection waits for, which decides its deadline.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Wait {
    Request,
    RestOf(Part),
    Reader,
    /// Its own job.
    Work,
    /// The end of the client's bytes. Closing with some unread would reset the connection, and the
    /// client could lose the reply that tells it to stop.
    Hangup,
}

pub(super) struct Connection {
    pub socket: Socket,
    peer: SocketAddr,
    session: Option<Box<Session>>,
    wait: Wait,
    wait_began: Instant,
    /// The latest progress in this wait.
    waiting_since: Instant,
    request_began: Instant,
    /// Its place in the count of connections.
    _permit: Share,
}

impl Connection {
    pub(super) fn new(stream: TcpStream, peer: SocketAddr, permit: Share) -> Self {
        let now = Instant::now();
        Self {
            socket: Socket::new(stream),
            peer,
            session: None,
            wait: Wait::Request,
            wait_began: now,
            waiting_since: now,
            request_began: now,
            _permit: permit,
        }
    }

    pub(super) fn refuse(&mut self, error: ServerError, resources: &mut Resources) {
        let session = self.session.get_or_insert_with(|| resources.pool.take());
        session.refuse(error, &resources.context);
    }

    pub(super) fn resume(
        &mut self,
        job: Box<Job>,
        prepared: Result<(), ServiceError>,
        resources: &Resources,
    ) {
        if let Some(session) = &mut self.session {
            session.resume(job, prepared, &resources.context);
        }
    }

    /// Reads, works and writes, until the socket blocks or the turn is over.
    pub(super) fn take_turn(&mut self, resources: &mut Resources) -> Pause {
        let now = Instant::now();
        if self.wait == Wait::Hangup {
            return self.linger(resources, now);
        }
        let mut session = self.session.take().unwrap_or_else(|| {
            self.request_began = now;
            resources.pool.take()
        });
        let pause = self.serve(&mut session, resources, now);
        if pause.is_err() {
            session.abandon();
            self.report(&mut session, resources);
        }
        match pause {
            Err(_) => Pause::Finished,
            Ok(Pause::Finished) => {
                resources.pool.put(session);
                self.hang_up(resources, now)
            }
            Ok(Pause::Blocked) if session.is_idle() => {
                resources.pool.put(session);
                self.wait_for(Wait::Request, now);
                if resources.context.draining { Pause::Finished } else { Pause::Blocked }
            }
            Ok(pause) => {
                let wait = match session.awaited_part() {
                    _ if !session.unsent().is_empty() => Wait::Reader,
                    Some(part) => Wait::RestOf(part),
                    None => Wait::Work,
                };
                self.wait_for(wait, now);
                session.account();
                self.session = Some(session);
                pause
            }
        }
    }

    /// Acts on a deadline that has passed. `None` if none has.
    pub(super) fn check_deadline(
        &mut self,
        resources: &mut Resources,
        now: Instant,
    ) -> Option<Pause> {
        let settings = &resources.context.settings;
        // In a pipeline, one wait may go on from a request's body to the next one's.
        let lasted = now.saturating_duration_since(self.wait_began.max(self.request_began));
        let is_overdue = lasted > settings.body_timeout;
        let allowed = match self.wait {
            Wait::Work => return None,
            Wait::Request => settings.idle_timeout,
            Wait::RestOf(Part::Head) => settings.head_timeout,
            Wait::RestOf(Part::Body) if is_overdue => Duration::ZERO,
            Wait::RestOf(Part::Body) | Wait::Reader => settings.progress_timeout,
            Wait::Hangup if lasted > settings.progress_timeout => Duration::ZERO,
            Wait::Hangup => LINGER,
        };
        if now - self.waiting_since < allowed {
            return None;
        }
        let cause = match self.wait {
            Wait::RestOf(Part::Head) => "the head took too long to arrive",
            Wait::RestOf(Part::Body) if is_overdue => "the body took too long to arrive",
            Wait::RestOf(Part::Body) => "the body stopped arriving",
            Wait::Reader => return Some(self.retry_or_reset(resources, now)),
            _ => return Some(Pause::Finished),
        };
        self.refuse(HttpError::TimedOut(cause).into(), resources);
        Some(Pause::Yielded)
    }

    /// The kernel only reports room when there is much of it, so a slow reader looks like a
    /// stalled one until a write is tried.
    fn retry_or_reset(&mut self, resources: &mut Resources, now: Instant) -> Pause {
        let Some(mut session) = self.session.take() else {
            return Pause::Finished;
        };
        self.socket.assume_writable();
        if self.send(&mut session, now).is_ok() && self.waiting_since == now {
            self.session = Some(session);
            return Pause::Yielded;
        }
        resources.log.error(format_args!("{}: the client stopped reading", self.peer));
        session.abandon();
        self.report(&mut session, resources);
        self.socket.reset_on_close();
        Pause::Finished
    }

    fn serve(
        &mut self,
        session: &mut Session,
        resources: &mut Resources,
        now: Instant,
    ) -> io::Result<Pause> {
        if self.socket.is_broken() {
            return Err(ErrorKind::ConnectionReset.into());
        }
        // A request may have been refused between turns.
        self.report(session, resources);
        if session.is_idle() && !self.receive(session, resources, now)? {
            return Ok(Pause::Blocked);
        }
        loop {
            let need = session.advance(&mut resources.context);
            let finished = self.report(session, resources);
            let all_sent = matches!(need, Need::Time) || self.send(session, now)?;
            match need {
                Need::Preparation(job) => return Ok(Pause::Offload(job)),
                Need::Close if all_sent => return Ok(Pause::Finished),
                Need::Room if all_sent => {}
                Need::Input if self.receive(session, resources, now)? => {}
                Need::Time => {}
                Need::Close | Need::Room | Need::Input | Need::Job => return Ok(Pause::Blocked),
            }
            if finished.unwrap_or_else(Instant::now) - now >= TURN {
                // A client that has gone looks like one that has only finished sending, until
                // something is sent to it. Then it answers with a reset, which stops the job.
                if self.socket.is_closed_by_peer() && now - self.request_began > PROBE_AFTER {
                    session.probe(&resources.context);
                }
                self.send(session, now)?;
                return Ok(Pause::Yielded);
            }
        }
    }

    /// Whether the session got anything.
    fn receive(
        &mut self,
        session: &mut Session,
        resources: &mut Resources,
        now: Instant,
    ) -> io::Result<bool> {
        match self.socket.read(&mut resources.read_buffer)? {
            None => return Ok(false),
            Some(0) => session.receive_end(),
            Some(count) => session.receive(&resources.read_buffer[..count]),
        }
        if self.wait == Wait::RestOf(Part::Body) {
            self.waiting_since = now;
        }
        Ok(true)
    }

    /// Whether all is sent.
    fn send(&mut self, session: &mut Session, now: Instant) -> io::Result<bool> {
        while !session.unsent().is_empty()
            && let Some(count) = self.socket.write(session.unsent())?
        {
            session.mark_sent(count);
            self.waiting_since = now;
        }
        Ok(session.unsent().is_empty())
    }

    fn hang_up(&mut self, resources: &mut Resources, now: Instant) -> Pause {
        if self.socket.finish_writing().is_err() {
            return Pause::Finished;
        }
        self.wait_for(Wait::Hangup, now);
        self.linger(resources, now)
    }

    fn linger(&mut self, resources: &mut Resources, now: Instant) -> Pause {
        match self.socket.read(&mut resources.read_buffer) {
            Ok(None) => Pause::Blocked,
            Ok(Some(0)) | Err(_) => Pause::Finished,
            Ok(Some(_)) => {
                self.waiting_since = now;
                Pause::Yielded
            }
        }
    }

    fn wait_for(&mut self, wait: Wait, now: Instant) {
        if self.wait != wait {
            (self.wait, self.wait_began, self.waiting_since) = (wait, now, now);
        }
    }

    /// Counts and logs a request that has just ended, if any. Returns the time at which it did.
    fn report(&mut self, session: &mut Session, resources: &Resources) -> Option<Instant> {
        let outcome = session.take_outcome()?;
        let now = Instant::now();
        let took = now - std::mem::replace(&mut self.request_began, now);
        resources.context.metrics.workers[resources.index].record(&outcome, took);
        if let Some(error) = outcome.error.filter(ServerError::is_logged) {
            resources.log.error(format_args!("{}: {error}", self.peer));
        }
        if resources.context.settings.access_log {
            resources.log.access(self.peer, &outcome, took);
        }
        Some(now)
    }
}

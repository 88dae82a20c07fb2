//! One thread's event loop.
//!
//! A connection with a fresh event gets its turn at once. One that uses up a turn joins the
//! backlog, which is served in rotation, with a look for new events in between. So a small
//! request waits for about one turn, however many long ones are under way.

use std::collections::VecDeque;
use std::io::{self, ErrorKind};
use std::net::SocketAddr;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Weak};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant, SystemTime};

use mio::net::TcpStream;
use mio::{Events, Interest, Poll, Token, Waker};
use slab::Slab;

use super::connection::{Connection, Pause, Resources};
use super::context::Context;
use super::error::ServerError;
use super::log::Log;
use super::metrics::Metrics;
use super::pool::Pool;
use super::settings::Settings;
use super::share::Share;
use crate::service::{Job, Service, ServiceError};

const MESSAGES: Token = Token(usize::MAX);
const EVENTS_PER_POLL: usize = 256;
const READ_BUFFER: usize = 64 << 10;
/// Reserved, not used: the pages are only touched by a deeply nested pattern or payload.
const STACK: usize = 32 << 20;

/// What other threads tell a worker.
pub(super) enum Message {
    Accepted {
        socket: TcpStream,
        peer: SocketAddr,
        permit: Share,
        /// The error to answer with, if the server is full.
        refusal: Option<ServerError>,
    },
    Prepared(OffloadedJob, Result<(), ServiceError>),
    /// Time to check deadlines. With the timer elsewhere, the loop never has to set one.
    Tick,
    /// Finish what is under way, and stop.
    Drain,
}

/// A job that the preparer thread works on for a connection.
pub(super) struct OffloadedJob {
    key: usize,
    /// Dangles once the connection is gone, when its key may be another's.
    owner: Weak<()>,
    job: Box<Job>,
    _memory: Share,
}

impl OffloadedJob {
    fn is_wanted(&self) -> bool {
        self.owner.strong_count() > 0
    }
}

/// The way to reach a worker.
#[derive(Clone)]
pub(super) struct Mailbox {
    messages: Sender<Message>,
    waker: Arc<Waker>,
}

impl Mailbox {
    /// A message for a worker that has stopped is dropped.
    pub(super) fn send(&self, message: Message) {
        if self.messages.send(message).is_ok() {
            let _ = self.waker.wake();
        }
    }
}

struct Slot {
    connection: Connection,
    /// Its offloaded jobs hold weak references to this.
    alive: Arc<()>,
    in_backlog: bool,
}

struct Worker {
    poll: Poll,
    messages: Receiver<Message>,
    preparer: Sender<OffloadedJob>,
    slots: Slab<Slot>,
    backlog: VecDeque<usize>,
    buffered: Share,
    resources: Resources,
}

/// Starts a worker, and the thread that prepares its large requests.
pub(super) fn spawn(
    settings: &Settings,
    index: usize,
    metrics: Arc<Metrics>,
    log: Log,
) -> io::Result<(Mailbox, JoinHandle<io::Result<()>>)> {
    let poll = Poll::new()?;
    let (sender, messages) = mpsc::channel();
    let mailbox =
        Mailbox { messages: sender, waker: Arc::new(Waker::new(poll.registry(), MESSAGES)?) };
    let thread = |name: &str| thread::Builder::new().name(name.into()).stack_size(STACK);

    let (preparer, jobs) = mpsc::channel::<OffloadedJob>();
    let (config, worker) = (settings.service, mailbox.clone());
    thread("preparer").spawn(move || {
        let mut service = Service::new(config);
        for mut offloaded in jobs.iter().filter(OffloadedJob::is_wanted) {
            let prepared = service.prepare(&mut offloaded.job);
            worker.send(Message::Prepared(offloaded, prepared));
        }
    })?;

    let settings = settings.clone();
    let handle = thread("worker").spawn(move || {
        let buffered = metrics.buffered.sibling();
        let resources = Resources {
            context: Context::new(settings, metrics),
            index,
            pool: Pool::new(buffered.sibling()),
            log,
            read_buffer: vec![0; READ_BUFFER].into(),
        };
        let worker = Worker {
            poll,
            messages,
            preparer,
            slots: Slab::new(),
            backlog: VecDeque::with_capacity(EVENTS_PER_POLL),
            buffered,
            resources,
        };
        worker.run()
    })?;
    Ok((mailbox, handle))
}

impl Worker {
    fn run(mut self) -> io::Result<()> {
        let mut events = Events::with_capacity(EVENTS_PER_POLL);
        while !(self.resources.context.draining && self.slots.is_empty()) {
            let timeout = (!self.backlog.is_empty()).then_some(Duration::ZERO);
            match self.poll.poll(&mut events, timeout) {
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                polled => polled?,
            }
            self.resources.context.date.set(SystemTime::now());
            // The clock is read only if a connection is waiting behind these events.
            let woke = timeout.map(|_| Instant::now());
            let mut has_messages = false;
            for event in &events {
                let Token(key) = event.token();
                has_messages |= event.token() == MESSAGES;
                if let Some(slot) = self.slots.get_mut(key) {
                    slot.connection.socket.note(event);
                    self.wake(key);
                }
            }
            // Only now, so that no event of this round meets a new connection under an old key.
            if has_messages {
                self.read_messages();
            }
            self.serve_backlog(woke);
        }
        Ok(())
    }

    /// Gives the backlog one turn, or as much time as the events have just had.
    fn serve_backlog(&mut self, woke: Option<Instant>) {
        if self.backlog.is_empty() {
            return;
        }
        let now = Instant::now();
        let until = woke.map_or(now, |woke| now + (now - woke).min(Duration::from_millis(1)));
        while let Some(key) = self.backlog.pop_front() {
            self.slots[key].in_backlog = false;
            self.wake(key);
            if Instant::now() >= until {
                break;
            }
        }
    }

    /// Gives a connection a turn, unless it is already waiting for one.
    fn wake(&mut self, key: usize) {
        let slot = &mut self.slots[key];
        if !slot.in_backlog {
            // A job's panics are caught nearer to it. Any other costs only this connection.
            let turn = AssertUnwindSafe(|| slot.connection.take_turn(&mut self.resources));
            let pause = catch_unwind(turn).unwrap_or(Pause::Finished);
            self.handle_pause(key, pause);
        }
    }

    fn handle_pause(&mut self, key: usize, pause: Pause) {
        let slot = &mut self.slots[key];
        match pause {
            Pause::Blocked => {}
            Pause::Yielded => {
                if !std::mem::replace(&mut slot.in_backlog, true) {
                    self.backlog.push_back(key);
                }
            }
            Pause::Offload(job) => {
                let offloaded = OffloadedJob {
                    key,
                    owner: Arc::downgrade(&slot.alive),
                    _memory: self.buffered.take(job.memory()),
                    job,
                };
                if self.preparer.send(offloaded).is_err() {
                    self.handle_pause(key, Pause::Finished);
                }
            }
            // Closing the socket also takes it out of the poll.
            Pause::Finished => {
                if self.slots.remove(key).in_backlog {
                    self.backlog.retain(|&waiting| waiting != key);
                }
            }
        }
    }

    fn read_messages(&mut self) {
        while let Ok(message) = self.messages.try_recv() {
            match message {
                Message::Accepted { socket, peer, permit, refusal } => {
                    self.admit(socket, peer, permit, refusal)
                }
                Message::Prepared(offloaded, prepared) => {
                    if offloaded.is_wanted() {
                        let connection = &mut self.slots[offloaded.key].connection;
                        connection.resume(offloaded.job, prepared, &self.resources);
                        self.handle_pause(offloaded.key, Pause::Yielded);
                    }
                }
                Message::Tick => {
                    let now = Instant::now();
                    self.for_each(|connection, resources| {
                        connection.check_deadline(resources, now)
                    });
                    self.resources.pool.trim();
                }
                Message::Drain => {
                    self.resources.context.draining = true;
                    self.for_each(|connection, _| {
                        connection.socket.assume_readable();
                        Some(Pause::Yielded)
                    });
                }
            }
        }
    }

    fn admit(
        &mut self,
        mut socket: TcpStream,
        peer: SocketAddr,
        permit: Share,
        refusal: Option<ServerError>,
    ) {
        let entry = self.slots.vacant_entry();
        // Registered once for both directions, so that no request has to change the registration.
        let interest = Interest::READABLE | Interest::WRITABLE;
        if let Err(error) = self.poll.registry().register(&mut socket, Token(entry.key()), interest)
        {
            return self
                .resources
                .log
                .error(format_args!("{peer}: cannot watch the socket: {error}"));
        }
        let mut connection = Connection::new(socket, peer, permit);
        if let Some(error) = refusal {
            connection.refuse(error, &mut self.resources);
        }
        entry.insert(Slot { connection, alive: Arc::default(), in_backlog: false });
    }

    fn for_each(
        &mut self,
        mut visit: impl FnMut(&mut Connection, &mut Resources) -> Option<Pause>,
    ) {
        for key in 0..self.slots.capacity() {
            let slot = self.slots.get_mut(key);
            if let Some(pause) =
                slot.and_then(|slot| visit(&mut slot.connection, &mut self.resources))
            {
                self.handle_pause(key, pause);
            }
        }
    }
}

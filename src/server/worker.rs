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

use super::connection::{Connection, Pause, Tools};
use super::log::Log;
use super::pool::Pool;
use super::session::Context;
use super::settings::Settings;
use super::share::Share;
use crate::api::{Job, Service, ServiceError};

const MAIL: Token = Token(usize::MAX);
const EVENTS_PER_POLL: usize = 256;
const READ_BUFFER: usize = 64 << 10;
/// Reserved, not used: the pages are only touched by a deeply nested pattern or payload.
const STACK: usize = 32 << 20;

/// What other threads tell a worker.
pub(super) enum Message {
    Accepted {
        socket: TcpStream,
        peer: SocketAddr,
        seat: Share,
        /// All that the connection gets, if the server is full.
        refusal: Option<ServiceError>,
    },
    Prepared(Loan, Result<(), ServiceError>),
    /// Time to check deadlines. With the timer elsewhere, the loop never has to set one.
    Tick,
    /// Finish what is under way, and stop.
    Drain,
}

/// A job that is away from its connection, to be prepared.
pub(super) struct Loan {
    key: usize,
    /// Dangles once the connection is gone, when its key may be another's.
    lender: Weak<()>,
    job: Box<Job>,
    _memory: Share,
}

impl Loan {
    fn is_wanted(&self) -> bool {
        self.lender.strong_count() > 0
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
    /// What its loans point to.
    alive: Arc<()>,
    in_backlog: bool,
}

struct Worker {
    poll: Poll,
    messages: Receiver<Message>,
    preparer: Sender<Loan>,
    slots: Slab<Slot>,
    backlog: VecDeque<usize>,
    buffered: Share,
    tools: Tools,
}

/// Starts a worker, and the thread that prepares its large requests.
pub(super) fn spawn(
    settings: &Settings,
    buffered: Share,
    log: Log,
) -> io::Result<(Mailbox, JoinHandle<io::Result<()>>)> {
    let poll = Poll::new()?;
    let (sender, messages) = mpsc::channel();
    let mailbox = Mailbox { messages: sender, waker: Arc::new(Waker::new(poll.registry(), MAIL)?) };
    let thread = |name: &str| thread::Builder::new().name(name.into()).stack_size(STACK);

    let (preparer, loans) = mpsc::channel::<Loan>();
    let (config, worker) = (settings.api, mailbox.clone());
    thread("preparer").spawn(move || {
        let mut service = Service::new(config);
        for mut loan in loans.iter().filter(Loan::is_wanted) {
            let prepared = service.prepare(&mut loan.job);
            worker.send(Message::Prepared(loan, prepared));
        }
    })?;

    let settings = settings.clone();
    let handle = thread("worker").spawn(move || {
        let tools = Tools {
            context: Context::new(settings),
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
            tools,
        };
        worker.run()
    })?;
    Ok((mailbox, handle))
}

impl Worker {
    fn run(mut self) -> io::Result<()> {
        let mut events = Events::with_capacity(EVENTS_PER_POLL);
        while !(self.tools.context.draining && self.slots.is_empty()) {
            let timeout = (!self.backlog.is_empty()).then_some(Duration::ZERO);
            match self.poll.poll(&mut events, timeout) {
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                polled => polled?,
            }
            self.tools.context.date.set(SystemTime::now());
            let woke = Instant::now();
            let mut has_mail = false;
            for event in &events {
                let Token(key) = event.token();
                has_mail |= event.token() == MAIL;
                if let Some(slot) = self.slots.get_mut(key) {
                    slot.connection.note(event);
                    self.wake(key);
                }
            }
            // Only now, so that no event of this round meets a new connection under an old key.
            if has_mail {
                self.read_mail();
            }
            self.serve_backlog(woke);
        }
        Ok(())
    }

    /// Gives the backlog one turn, or as much time as the events have just had.
    fn serve_backlog(&mut self, woke: Instant) {
        if self.backlog.is_empty() {
            return;
        }
        let now = Instant::now();
        let until = now + (now - woke).min(Duration::from_millis(1));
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
            let turn = AssertUnwindSafe(|| slot.connection.take_turn(&mut self.tools));
            let pause = catch_unwind(turn).unwrap_or(Pause::Finished);
            self.settle(key, pause);
        }
    }

    fn settle(&mut self, key: usize, pause: Pause) {
        let slot = &mut self.slots[key];
        match pause {
            Pause::Blocked => {}
            Pause::Yielded => {
                if !std::mem::replace(&mut slot.in_backlog, true) {
                    self.backlog.push_back(key);
                }
            }
            Pause::Lending(job) => {
                let loan = Loan {
                    key,
                    lender: Arc::downgrade(&slot.alive),
                    _memory: self.buffered.take(job.memory()),
                    job,
                };
                if self.preparer.send(loan).is_err() {
                    self.settle(key, Pause::Finished);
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

    fn read_mail(&mut self) {
        while let Ok(message) = self.messages.try_recv() {
            match message {
                Message::Accepted { socket, peer, seat, refusal } => {
                    self.admit(socket, peer, seat, refusal)
                }
                Message::Prepared(loan, prepared) => {
                    if loan.is_wanted() {
                        let connection = &mut self.slots[loan.key].connection;
                        connection.resume(loan.job, prepared, &self.tools);
                        self.settle(loan.key, Pause::Yielded);
                    }
                }
                Message::Tick => {
                    let now = Instant::now();
                    self.for_each(|connection, tools| connection.check_deadline(tools, now));
                    self.tools.pool.trim();
                }
                Message::Drain => {
                    self.tools.context.draining = true;
                    self.for_each(|connection, _| {
                        connection.assume_readable();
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
        seat: Share,
        refusal: Option<ServiceError>,
    ) {
        let entry = self.slots.vacant_entry();
        // Registered once for both directions, so that no request has to change the registration.
        let interest = Interest::READABLE | Interest::WRITABLE;
        if let Err(error) = self.poll.registry().register(&mut socket, Token(entry.key()), interest)
        {
            return self.tools.log.error(format_args!("{peer}: cannot watch the socket: {error}"));
        }
        let mut connection = Connection::new(socket, peer, seat);
        if let Some(error) = refusal {
            connection.refuse(error, &mut self.tools);
        }
        entry.insert(Slot { connection, alive: Arc::default(), in_backlog: false });
    }

    fn for_each(&mut self, mut visit: impl FnMut(&mut Connection, &mut Tools) -> Option<Pause>) {
        for key in 0..self.slots.capacity() {
            let slot = self.slots.get_mut(key);
            if let Some(pause) = slot.and_then(|slot| visit(&mut slot.connection, &mut self.tools))
            {
                self.settle(key, pause);
            }
        }
    }
}

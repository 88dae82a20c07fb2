//! The listening thread: it dispatches connections to the workers, keeps time for them, and stops them.

use std::io::{self, ErrorKind};
use std::net::SocketAddr;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use mio::net::{TcpListener, TcpStream};
use mio::{Events, Interest, Poll, Token};
use socket2::{Domain, Socket, Type};

use super::error::ServerError;
use super::log::Log;
use super::metrics::Metrics;
use super::process;
use super::settings::Settings;
use super::share::Share;
use super::worker::{self, Mailbox, Message};
use crate::heap;
use crate::service::ExceededLimit;

/// How often deadlines and the stop flag are checked, and a failed `accept` is tried again.
const TICK: Duration = Duration::from_millis(100);
const TICKS_PER_HEAP_TRIM: u32 = 20;
const BACKLOG: i32 = 4096;
const ACCEPTS_PER_ROUND: usize = 256;
/// How many connections past the limit may wait to read their 503. Any more are just closed.
const MAX_REFUSED: usize = 512;
/// Descriptors for other things than connections, apart from the two of each worker.
const SPARE_DESCRIPTORS: usize = 32;

/// A bound socket and its running workers.
pub(crate) struct Server {
    listener: TcpListener,
    poll: Poll,
    dispatcher: Dispatcher,
    /// `accept` is failing, which has been logged.
    failing: bool,
}

struct Dispatcher {
    settings: Settings,
    log: Log,
    workers: Vec<Worker>,
    refused: Share,
    next_tick: Instant,
    ticks: u32,
}

struct Worker {
    mailbox: Mailbox,
    thread: JoinHandle<io::Result<()>>,
    connections: Share,
}

/// Serves on a free loopback port until the process ends.
pub(crate) fn serve_in_background(settings: Settings) -> io::Result<SocketAddr> {
    let any_port = (std::net::Ipv4Addr::LOCALHOST, 0).into();
    let server = Server::bind(any_port, settings, Log::start()?)?;
    let address = server.address()?;
    thread::Builder::new().spawn(move || server.run(&AtomicBool::new(false)))?;
    Ok(address)
}

impl Server {
    pub(crate) fn bind(address: SocketAddr, settings: Settings, log: Log) -> io::Result<Self> {
        let others = MAX_REFUSED + SPARE_DESCRIPTORS + 2 * settings.threads;
        let descriptors =
            process::allow_descriptors(settings.max_connections.saturating_add(others));
        if let Some(limit) = descriptors.filter(|&limit| limit < settings.max_connections as u64) {
            log.info(format_args!(
                "the system allows only {limit} open files, connections included"
            ));
        }

        let mut listener = listen(address)?;
        let poll = Poll::new()?;
        poll.registry().register(&mut listener, Token(0), Interest::READABLE)?;
        let metrics = Arc::new(Metrics::new(settings.threads));
        let start_worker = |index| {
            let (mailbox, thread) = worker::spawn(&settings, index, metrics.clone(), log.clone())?;
            Ok(Worker {
                mailbox,
                thread,
                connections: metrics.workers[index].connections.sibling(),
            })
        };
        let dispatcher = Dispatcher {
            workers: (0..settings.threads).map(start_worker).collect::<io::Result<_>>()?,
            settings,
            log,
            refused: Share::default(),
            next_tick: Instant::now() + TICK,
            ticks: 0,
        };
        Ok(Self { listener, poll, dispatcher, failing: false })
    }

    pub(crate) fn address(&self) -> io::Result<SocketAddr> {
        self.listener.local_addr()
    }

    /// Serves until `stop` is raised, and then until the requests under way are answered.
    pub(crate) fn run(mut self, stop: &AtomicBool) -> io::Result<()> {
        let mut events = Events::with_capacity(1);
        while !stop.load(Relaxed) {
            // Tried on every tick too: no event comes when descriptors are free again.
            let timeout =
                if self.accept_some() { Duration::ZERO } else { self.dispatcher.until_tick() };
            match self.poll.poll(&mut events, Some(timeout)) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                polled => polled?,
            }
            self.dispatcher.keep_time();
            if self.dispatcher.workers.iter().any(|worker| worker.thread.is_finished()) {
                break;
            }
        }
        // Clients that the kernel has already let in are served too.
        let _ = (0..BACKLOG as usize / ACCEPTS_PER_ROUND).all(|_| self.accept_some());
        drop(self.listener);
        self.dispatcher.drain()
    }

    /// Whether more connections may be waiting.
    fn accept_some(&mut self) -> bool {
        for _ in 0..ACCEPTS_PER_ROUND {
            match self.listener.accept() {
                Ok((socket, peer)) => self.dispatcher.dispatch(socket, peer),
                Err(error) => match error.kind() {
                    ErrorKind::Interrupted | ErrorKind::ConnectionAborted => {}
                    ErrorKind::WouldBlock => {
                        self.failing = false;
                        return false;
                    }
                    _ => {
                        if !std::mem::replace(&mut self.failing, true) {
                            self.dispatcher
                                .log
                                .error(format_args!("cannot accept connections: {error}"));
                        }
                        return false;
                    }
                },
            }
        }
        true
    }
}

impl Dispatcher {
    /// Hands a connection to the worker that has the fewest.
    fn dispatch(&self, socket: TcpStream, peer: SocketAddr) {
        let load = |worker: &Worker| worker.connections.total();
        let Some(worker) = self.workers.iter().min_by_key(|worker| load(worker)) else {
            return;
        };
        let max = self.settings.max_connections;
        let (permit, refusal) = if self.workers.iter().map(load).sum::<usize>() < max {
            (worker.connections.take(1), None)
        } else if self.refused.total() < MAX_REFUSED {
            let limit = ExceededLimit { name: "connections", max: max as u64 };
            (self.refused.take(1), Some(ServerError::Overloaded(limit)))
        } else {
            return;
        };
        // Replies are written in whole pieces, so waiting for more would only add delay.
        let _ = socket.set_nodelay(true);
        worker.mailbox.send(Message::Accepted { socket, peer, permit, refusal });
    }

    fn until_tick(&self) -> Duration {
        self.next_tick.saturating_duration_since(Instant::now())
    }

    fn keep_time(&mut self) {
        let now = Instant::now();
        if now < self.next_tick {
            return;
        }
        self.next_tick = now + TICK;
        for worker in &self.workers {
            worker.mailbox.send(Message::Tick);
        }
        self.ticks = (self.ticks + 1) % TICKS_PER_HEAP_TRIM;
        if self.ticks == 0 {
            heap::trim();
        }
    }

    fn drain(mut self) -> io::Result<()> {
        self.log.info(format_args!("stopping"));
        for worker in &self.workers {
            worker.mailbox.send(Message::Drain);
        }
        let began = Instant::now();
        while !self.workers.iter().all(|worker| worker.thread.is_finished()) {
            if began.elapsed() >= self.settings.shutdown_timeout {
                self.log.error(format_args!("stopped with connections still open"));
                break;
            }
            thread::sleep(Duration::from_millis(5));
            self.keep_time();
        }
        let threads = self.workers.into_iter().map(|worker| worker.thread);
        threads.filter(JoinHandle::is_finished).try_for_each(|thread| {
            thread.join().map_err(|_| io::Error::other("a worker panicked"))?
        })
    }
}

fn listen(address: SocketAddr) -> io::Result<TcpListener> {
    let socket = Socket::new(Domain::for_address(address), Type::STREAM, None)?;
    // On Unix this only allows a quick restart. On Windows it would let two servers share a port.
    socket.set_reuse_address(cfg!(unix))?;
    // Accepted sockets inherit this. Without it the kernel takes megabytes for a client that does
    // not read, and the matcher runs that far ahead of it, with a stack to match.
    #[cfg(any(target_os = "linux", target_os = "android"))]
    let _ = socket.set_tcp_notsent_lowat(256 << 10);
    socket.set_nonblocking(true)?;
    socket.bind(&address.into())?;
    socket.listen(BACKLOG)?;
    Ok(TcpListener::from_std(socket.into()))
}

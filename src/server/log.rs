//! Lines on standard error, written by a thread of their own.
//!
//! Standard error may be closed, or a pipe that nobody reads. So a worker only ever offers a line
//! to a bounded queue, and what does not fit is counted and dropped.

use std::fmt;
use std::io::{self, Write};
use std::net::SocketAddr;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread;
use std::time::{Duration, SystemTime};

use super::endpoint::Endpoint;
use super::session::Outcome;
use crate::http::Date;

const QUEUE_LENGTH: usize = 4096;
const FLUSH_TIMEOUT: Duration = Duration::from_millis(500);

/// A handle on the log.
#[derive(Clone)]
pub(crate) struct Log {
    queue: SyncSender<Entry>,
    dropped: Arc<AtomicU64>,
}

enum Entry {
    Line(String),
    /// Dropped when all that came before it is written.
    Marker(SyncSender<()>),
}

impl Log {
    pub(crate) fn start() -> io::Result<Self> {
        let (queue, entries) = mpsc::sync_channel(QUEUE_LENGTH);
        let dropped = Arc::default();
        let counter = Arc::clone(&dropped);
        let thread = thread::Builder::new().name("log".into());
        thread.spawn(move || write_entries(&entries, &counter))?;
        Ok(Self { queue, dropped })
    }

    /// Logs where each panic happens. Its message is left out, because it may quote a request.
    pub(crate) fn report_panics(&self) {
        let log = self.clone();
        std::panic::set_hook(Box::new(move |panic| match panic.location() {
            Some(place) => log.error(format_args!("panic at {place}")),
            None => log.error(format_args!("panic")),
        }));
    }

    pub(super) fn info(&self, message: fmt::Arguments<'_>) {
        self.offer(format!("info: {message}"));
    }

    pub(crate) fn error(&self, message: fmt::Arguments<'_>) {
        self.offer(format!("error: {message}"));
    }

    pub(super) fn access(&self, peer: SocketAddr, outcome: &Outcome, took: Duration) {
        let path = match outcome.exchange.endpoint {
            Endpoint::Page | Endpoint::Unknown => "-".into(),
            known => known.to_string(),
        };
        self.offer(format!(
            "access: {peer} {} {path} {} {} {:.3}ms",
            outcome.exchange.mode.method.name(),
            outcome.status.code(),
            outcome.body_bytes,
            took.as_secs_f64() * 1e3,
        ));
    }

    /// Waits for the queued lines to be written, but not for long.
    pub(crate) fn flush(&self) {
        let (marker, written) = mpsc::sync_channel(0);
        if self.queue.try_send(Entry::Marker(marker)).is_ok() {
            let _ = written.recv_timeout(FLUSH_TIMEOUT);
        }
    }

    fn offer(&self, line: String) {
        if self.queue.try_send(Entry::Line(line)).is_err() {
            self.dropped.fetch_add(1, Relaxed);
        }
    }
}

fn write_entries(entries: &Receiver<Entry>, dropped: &AtomicU64) {
    let mut date = Date::default();
    let mut write = |line: &str| {
        date.set(SystemTime::now());
        let line = [b"[", date.as_bytes(), b"] ", line.as_bytes(), b"\n"].concat();
        // There is nowhere to report that the log has failed.
        let _ = io::stderr().write_all(&line);
    };
    for entry in entries {
        match entry {
            Entry::Line(line) => write(&line),
            Entry::Marker(marker) => drop(marker),
        }
        if let count @ 1.. = dropped.swap(0, Relaxed) {
            write(&format!("error: the log fell behind, and dropped {count} lines"));
        }
    }
}

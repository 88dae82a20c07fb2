//! A line on the terminal that tells how far a run has come.

use std::io::{self, IsTerminal, Write};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use crate::cli::terminal::Count;
use crate::lint::Progress;

const INTERVAL: Duration = Duration::from_millis(100);

/// It shows only where standard error is a terminal, and is wiped when it is dropped.
pub(super) struct ProgressLine(Option<Mutex<Shown>>);

struct Shown {
    due: Instant,
    columns: usize,
}

impl ProgressLine {
    pub fn new() -> Self {
        let shown = || Mutex::new(Shown { due: Instant::now(), columns: 0 });
        Self(io::stderr().is_terminal().then(shown))
    }

    pub fn show(&self, progress: Progress) {
        let Some(mut shown) = self.0.as_ref().and_then(|shown| shown.try_lock().ok()) else {
            return;
        };
        if Instant::now() < shown.due {
            return;
        }
        let (what, done, all) = match progress {
            Progress::Reading(done, all) => ("reading files", done, all),
            Progress::Checking(done, all) => ("checking patterns", done, all),
        };
        let line = format!("{what}: {} of {}", Count(done as u64), Count(all as u64));
        let columns = shown.columns.max(line.len());
        _ = io::stderr().write_all(format!("\r{line:columns$}").as_bytes());
        *shown = Shown { due: Instant::now() + INTERVAL, columns };
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        if let Some(Ok(Shown { columns, .. })) = self.0.take().map(Mutex::into_inner) {
            _ = write!(io::stderr(), "\r{:columns$}\r", "");
        }
    }
}

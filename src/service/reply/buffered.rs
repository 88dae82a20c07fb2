//! A reply that is written whole, because it reads a tree that does not outlive the first slice.

use super::json::Json;
use crate::output::Output;
use crate::service::progress::Progress;
use crate::syntax::Dialect;

#[derive(Debug, Default)]
pub(in crate::service) struct Buffered {
    reply: Output,
    /// The bytes of `reply` that [`Self::run`] has copied out.
    copied: usize,
}

impl Buffered {
    /// Opens the next reply, and returns the buffer to write the keys of its `data` into.
    pub fn restart(&mut self, dialect: Option<Dialect>) -> &mut Output {
        self.copied = 0;
        self.reply.truncate(0);
        self.reply.open_data(dialect)
    }

    /// The reply so far, to add to before any of it is copied.
    pub fn reply(&mut self) -> &mut Output {
        &mut self.reply
    }

    /// Copies the next part of the reply, until `out` is `until` bytes long.
    pub fn run(&mut self, out: &mut Output, until: usize) -> Progress {
        let rest = &self.reply.as_slice()[self.copied..];
        let length = rest.len().min(until.saturating_sub(out.len()));
        out.put(&rest[..length]);
        self.copied += length;
        if length == rest.len() { Progress::Done } else { Progress::Paused }
    }

    /// The bytes of memory held.
    pub fn memory(&self) -> usize {
        self.reply.capacity()
    }
}

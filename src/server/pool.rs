//! Idle sessions, kept for their buffers.

use super::session::Session;
use super::share::Share;

/// How many sessions outlast a [`Pool::trim`].
const KEEP_WHEN_QUIET: usize = 2;
const KEEP_AT_MOST: usize = 128;

/// One worker's spare sessions.
pub(super) struct Pool {
    #[expect(clippy::vec_box, reason = "a session moves in and out for each request")]
    spare: Vec<Box<Session>>,
    /// The fewest spare sessions since the last trim. So many were not needed.
    unused: usize,
    buffered: Share,
}

impl Pool {
    pub(super) fn new(buffered: Share) -> Self {
        Self { spare: Vec::new(), unused: 0, buffered }
    }

    pub(super) fn take(&mut self) -> Box<Session> {
        let session = self.spare.pop();
        self.unused = self.unused.min(self.spare.len());
        session.unwrap_or_else(|| Box::new(Session::new(self.buffered.sibling())))
    }

    pub(super) fn put(&mut self, mut session: Box<Session>) {
        if session.recycle() && self.spare.len() < KEEP_AT_MOST {
            self.spare.push(session);
        }
    }

    /// Drops the sessions that were not needed since the last call.
    pub(super) fn trim(&mut self) {
        self.spare.drain(..self.unused.saturating_sub(KEEP_WHEN_QUIET));
        self.unused = self.spare.len();
    }
}

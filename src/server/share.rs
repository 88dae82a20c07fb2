//! Totals that limits apply to: of buffered bytes, and of connections.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// One holder's part of a total that all workers share. It is given back on drop.
#[derive(Debug, Default)]
pub(super) struct Share {
    total: Arc<AtomicUsize>,
    held: usize,
}

impl Share {
    /// Another, empty, part of the same total.
    pub(super) fn sibling(&self) -> Self {
        Self { total: Arc::clone(&self.total), held: 0 }
    }

    pub(super) fn held(&self) -> usize {
        self.held
    }

    pub(super) fn total(&self) -> usize {
        self.total.load(Relaxed)
    }

    /// A request that is answered in one go never changes its part, so it touches no shared memory.
    pub(super) fn set(&mut self, amount: usize) {
        if amount > self.held {
            self.total.fetch_add(amount - self.held, Relaxed);
        } else if amount < self.held {
            self.total.fetch_sub(self.held - amount, Relaxed);
        }
        self.held = amount;
    }

    /// A sibling that holds `amount`.
    pub(super) fn take(&self, amount: usize) -> Self {
        let mut share = self.sibling();
        share.set(amount);
        share
    }
}

impl Drop for Share {
    fn drop(&mut self) {
        self.set(0);
    }
}

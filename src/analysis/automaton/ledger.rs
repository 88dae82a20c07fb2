//! The work and the memory of one stage of an analysis.

use std::future;
use std::pin::Pin;
use std::task::Poll;

use foldhash::fast::RandomState;

use crate::analysis::task::{Budget, Claim};
use crate::engine::Limit;

/// Numbers its items in the order of insertion, so no answer depends on a hash.
pub(in crate::analysis) type Set<T> = indexmap::IndexSet<T, RandomState>;
pub(in crate::analysis) type Map<K, V> = indexmap::IndexMap<K, V, RandomState>;

/// What a look-up or an insertion in a [`Set`] or a [`Map`] is charged.
pub(in crate::analysis) const ENTRY_WORK: usize = 8;

/// Growing or freeing a table cannot pause, so one stage may hold no more than this.
const MAX_STAGE_BYTES: usize = 24 << 20;

/// Memory that is charged here counts until the ledger is dropped.
pub(in crate::analysis) struct Ledger {
    budget: Budget,
    claim: Claim,
    bytes: usize,
}

impl Ledger {
    pub fn new(budget: Budget) -> Self {
        Self { claim: budget.claim(), budget, bytes: 0 }
    }

    /// It stands in every inner loop, where an `async fn` would not be inlined.
    #[inline]
    pub fn charge(&mut self, work: usize, bytes: usize) -> impl Future<Output = Result<(), Limit>> {
        // A growing table holds up to twice what it uses.
        self.bytes += 2 * bytes;
        let fits = self.claim.set(self.bytes).is_ok() && self.bytes <= MAX_STAGE_BYTES;
        let mut spent = fits.then(|| self.budget.spend(work as u64));
        future::poll_fn(move |context| match &mut spent {
            Some(spent) => Pin::new(spent).poll(context),
            None => Poll::Ready(Err(Limit::Memory)),
        })
    }
}

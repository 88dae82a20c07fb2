//! The work and the memory of one stage of an analysis.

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

    pub async fn charge(&mut self, work: usize, bytes: usize) -> Result<(), Limit> {
        // A growing table holds up to twice what it uses.
        self.bytes += 2 * bytes;
        self.claim.set(self.bytes)?;
        if self.bytes > MAX_STAGE_BYTES {
            return Err(Limit::Memory);
        }
        self.budget.spend(work as u64).await
    }
}

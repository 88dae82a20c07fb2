//! Keeping a search within its limit on memory, and within what the system can give.

use std::mem::take;

use super::state::{CHECKPOINT, Search};
use crate::dispose::dispose;
use crate::footprint::Footprint;
use crate::reserve::{Exhausted, with_growth};

impl Search {
    /// Whether the search may go on to the next checkpoint, for which this makes room.
    pub(super) fn has_memory(&mut self) -> bool {
        if with_growth(self.footprint().used) > self.options.max_memory {
            return false;
        }
        self.is_starved = self.reserve().is_err();
        !self.is_starved
    }

    fn reserve(&mut self) -> Result<(), Exhausted> {
        self.decoder.reserve()?;
        self.machine.reserve()?;
        self.memo.reserve()?;
        self.log.reserve()
    }

    /// Frees the tables of a run that is over, if they are large: each run fills different ones,
    /// and together they could hold several times the limit. The results stay.
    #[inline]
    pub(super) fn release_tables(&mut self, with_log: bool) {
        if self.work > CHECKPOINT {
            self.release_large_tables(with_log);
        }
    }

    #[inline(never)]
    fn release_large_tables(&mut self, with_log: bool) {
        let held = self.run_footprint().held;
        if held > self.options.max_memory / 16 || self.is_starved {
            let log = with_log.then(|| self.log.take_log());
            let tables = (self.machine.take_stack(), take(&mut self.memo), log);
            // What comes next needs the memory at once.
            if self.is_starved { drop(tables) } else { dispose(tables, held) }
        }
    }

    /// The tables that serve only while the machine runs.
    pub(super) fn run_footprint(&self) -> Footprint {
        self.machine.stack_footprint().plus(self.memo.footprint()).plus(self.log.footprint())
    }

    pub(crate) fn footprint(&self) -> Footprint {
        let parts = [
            self.decoder.footprint(),
            self.memo.footprint(),
            self.log.footprint(),
            self.window.footprint(),
        ];
        let prefilter = Footprint { used: 0, ..self.prefilter.footprint() };
        parts.into_iter().fold(self.machine.footprint().plus(prefilter), Footprint::plus)
    }
}

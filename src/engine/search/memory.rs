//! Keeping a search within its limit on memory, and within what the system can give.

use std::mem::take;

use super::state::{CHECKPOINT, Pass, Search};
use crate::dispose::dispose;
use crate::engine::direct::Direct;
use crate::footprint::Footprint;
use crate::reserve::{Exhausted, with_growth};

/// The scratch memory that an idle search may keep.
const KEEP_UP_TO: usize = 8 << 20;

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
        self.direct.as_deref_mut().map_or(Ok(()), Direct::reserve)?;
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
            let direct = self.direct.as_deref_mut().map(Direct::take_stack);
            let tables = (self.machine.take_stack(), take(&mut self.memo), log, direct);
            // What comes next needs the memory at once.
            if self.is_starved { drop(tables) } else { dispose(tables, held) }
        }
    }

    /// Frees all that a long string made large, the results included. The plan stays.
    #[inline]
    pub(crate) fn shrink(&mut self) {
        if self.work > CHECKPOINT {
            self.shrink_if_large();
        }
    }

    #[inline(never)]
    fn shrink_if_large(&mut self) {
        let results = self.machine.matches.footprint().plus(self.decoder.footprint());
        if self.run_footprint().plus(results).held > KEEP_UP_TO {
            self.direct.as_deref_mut().map(Direct::take_stack);
            (self.machine, self.memo, self.log, self.decoder) = Default::default();
        }
    }

    /// The tables that serve only while the machine runs.
    pub(super) fn run_footprint(&self) -> Footprint {
        let stacks = self.machine.stack_footprint().plus(self.direct_stack());
        stacks.plus(self.memo.footprint()).plus(self.log.footprint())
    }

    /// It counts as used only while it runs.
    fn direct_stack(&self) -> Footprint {
        let stack = self.direct.as_deref().map(Direct::stack_footprint).unwrap_or_default();
        stack.used_if(matches!(self.pass, Pass::Direct { .. }))
    }

    pub(crate) fn footprint(&self) -> Footprint {
        let plan = self.direct.as_deref().map(Direct::plan_footprint).unwrap_or_default();
        let parts = [
            plan.used_if(self.has_run_plan),
            self.prefilter.lists.footprint(),
            self.direct_stack(),
            self.decoder.footprint(),
            self.memo.footprint(),
            self.log.footprint(),
            self.window.footprint(),
        ];
        let prefilter = self.prefilter.footprint().used_if(false);
        parts.into_iter().fold(self.machine.footprint().plus(prefilter), Footprint::plus)
    }
}

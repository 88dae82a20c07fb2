//! A failed state fails again, in the same number of steps. This remembers which did.
//!
//! A state is a position and a *context*: the instruction, and whatever else steers the rest
//! of the match. States with one context and neighbouring positions share a page of entries.

mod entry;
mod interner;
mod step_log;

pub(super) use entry::{CountedFailure, EntryId, MAX_STEPS, Outcome, VerbEffects};
pub(super) use step_log::StepLog;

use self::interner::Interner;
use crate::footprint::Footprint;
use crate::reserve::{Exhausted, reserve_ahead};

/// The step log packs an entry's number into 30 bits.
const MAX_ENTRIES: usize = 1 << 30;

/// A run keeps either counted failures or outcomes. Both are packed, with zero for nothing known.
#[derive(Debug, Default)]
pub(super) struct Memo {
    /// The context being looked up. The machine fills it.
    pub context: Vec<u32>,
    pages: Interner,
    failures: Vec<[u32; 3]>,
    outcomes: Vec<u32>,
    /// By entry, for a pattern with verbs.
    verbs: Vec<VerbEffects>,
    calls: Interner,
    /// Past this many bytes, nothing new is remembered.
    room: usize,
    pub is_full: bool,
    /// The attempt at which it was last empty, and the greatest position of a state since.
    first_attempt: u32,
    furthest: u32,
    /// It forgets only when it has this many entries and logged words.
    forgets_from: usize,
    /// The run has paused before this attempt, so that the step log is read and all is forgotten.
    pub forgets_at: Option<u32>,
}

/// Marks a packed outcome as [`Outcome::Reaches`]. No position has this bit.
const REACHES: u32 = 1 << 31;

impl Memo {
    pub fn reset(&mut self, room: usize, forgets_from: usize) {
        (self.room, self.forgets_from) = (room, forgets_from);
        self.forget(0);
    }

    /// Whether it is large, with the `logged` words that refer to it, and a search that has come to
    /// `attempt` has passed nearly all its states.
    #[inline]
    pub fn is_passed(&self, attempt: u32, logged: u32) -> bool {
        self.entry_count() + logged as usize >= self.forgets_from
            && self.furthest.saturating_sub(attempt) < (attempt - self.first_attempt).div_ceil(8)
    }

    /// No frame and no step log may refer to an entry.
    #[inline]
    pub fn forget(&mut self, attempt: u32) {
        self.context.clear();
        self.pages.clear();
        self.failures.clear();
        self.outcomes.clear();
        self.verbs.clear();
        self.calls.clear();
        (self.first_attempt, self.furthest) = (attempt, attempt);
        (self.is_full, self.forgets_at) = (false, None);
    }

    /// The entry of the state with this position and `self.context`, if it has one or there is
    /// room: among the failures if steps are `counted`, and else among the outcomes.
    #[inline]
    pub fn entry(&mut self, position: u32, counted: bool, fuel: &mut i64) -> Option<EntryId> {
        let page = if counted { 8 } else { 32 };
        self.context.push(position / page);
        *fuel -= 2 + self.context.len() as i64 / 2;
        let first = self.pages.intern(&self.context, !self.is_full)? * page;
        if first as usize == self.entry_count() {
            let end = (first + page) as usize;
            if counted {
                self.failures.resize(end, [0; 3])
            } else {
                self.outcomes.resize(end, 0)
            }
            self.furthest = self.furthest.max(position);
            self.note_growth(fuel);
        }
        Some(EntryId(first + position % page))
    }

    /// A number that stands for `self.context` as the context of a call.
    pub fn call_context(&mut self, fuel: &mut i64) -> Option<u32> {
        *fuel -= self.context.len() as i64 / 2;
        let number = self.calls.intern(&self.context, !self.is_full);
        self.note_growth(fuel);
        number
    }

    fn note_growth(&mut self, fuel: &mut i64) {
        // Fresh memory and cache misses make this the slowest thing that the machine does.
        *fuel -= 40;
        self.is_full = self.footprint().used >= self.room || self.entry_count() >= MAX_ENTRIES;
    }

    #[inline]
    pub fn failure(&self, entry: EntryId) -> Option<CountedFailure> {
        let [low, high, position] = self.failures[entry];
        Some(CountedFailure {
            steps: u64::from(high) << 32 | u64::from(low),
            position: position.checked_sub(1)?,
        })
    }

    #[inline]
    pub fn set_failure(
        &mut self,
        entry: EntryId,
        CountedFailure { steps, position }: CountedFailure,
    ) {
        self.failures[entry] = [steps as u32, (steps >> 32) as u32, position + 1];
    }

    #[inline]
    pub fn outcome(&self, entry: EntryId) -> Outcome {
        match self.outcomes[entry] {
            0 => Outcome::Unknown,
            packed @ 1..REACHES => Outcome::Fails { from_count: packed - 1 },
            packed => Outcome::Reaches { position: packed - REACHES },
        }
    }

    #[inline]
    pub fn set_outcome(&mut self, entry: EntryId, outcome: Outcome) {
        self.outcomes[entry] = match outcome {
            Outcome::Unknown => 0,
            Outcome::Fails { from_count } => from_count + 1,
            Outcome::Reaches { position } => position + REACHES,
        };
    }

    pub fn verb_effects(&mut self, entry: EntryId) -> &mut VerbEffects {
        self.verbs.resize(self.entry_count(), VerbEffects::default());
        &mut self.verbs[entry]
    }

    pub fn entry_count(&self) -> usize {
        self.failures.len() + self.outcomes.len()
    }

    pub fn reserve(&mut self) -> Result<(), Exhausted> {
        self.pages.reserve()?;
        self.calls.reserve()?;
        reserve_ahead(&mut self.failures)?;
        reserve_ahead(&mut self.outcomes)?;
        reserve_ahead(&mut self.verbs)
    }

    pub fn footprint(&self) -> Footprint {
        self.pages
            .footprint()
            .plus(self.calls.footprint())
            .and(&self.failures)
            .and(&self.outcomes)
            .and(&self.verbs)
            .and(&self.context)
    }
}

//! A failed state fails again, in the same number of steps. This remembers which did.
//!
//! A state is a position and a *context*: the instruction, and whatever else steers the rest
//! of the match. States with one context and neighbouring positions share a page of entries.

mod census;
mod interner;

pub(crate) use census::Census;

use self::interner::Interner;
use super::Footprint;

/// The census packs an entry's number into 30 bits.
const MAX_ENTRIES: usize = 1 << 30;
/// Counts stop growing here, far past what can be reported, so that adding two never overflows.
pub(super) const MAX_STEPS: u64 = 1 << 62;

/// The stretch of trace from a state to its failure.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stretch {
    pub steps: u64,
    /// The position of its last failure.
    pub position: u32,
}

/// What is known about a state when its steps do not matter.
#[derive(Clone, Copy, Debug)]
pub(super) enum Outcome {
    Unknown,
    /// It fails, if its loop has this many repetitions behind it or more.
    Fails {
        from_count: u32,
    },
    /// It reaches the end of the fence around it, at `position`.
    Reaches {
        position: u32,
    },
}

/// A run keeps either stretches or outcomes. Both are packed, with zero for nothing known.
#[derive(Debug, Default)]
pub(super) struct Memo {
    /// The context being looked up. The machine fills it.
    pub context: Vec<u32>,
    pages: Interner,
    stretches: Vec<[u32; 3]>,
    outcomes: Vec<u32>,
    calls: Interner,
    /// Past this many bytes, nothing new is remembered.
    room: usize,
    pub is_full: bool,
}

/// Marks a packed outcome as [`Outcome::Reaches`]. No position has this bit.
const REACHES: u32 = 1 << 31;

impl Memo {
    pub fn reset(&mut self, room: usize) {
        self.context.clear();
        self.pages.clear();
        self.stretches.clear();
        self.outcomes.clear();
        self.calls.clear();
        (self.room, self.is_full) = (room, false);
    }

    /// The entry of the state with this position and `self.context`, if it has one or there is
    /// room: among the stretches if steps are `counted`, and else among the outcomes.
    #[inline]
    pub fn entry(&mut self, position: u32, counted: bool, fuel: &mut i64) -> Option<u32> {
        let page = if counted { 8 } else { 32 };
        self.context.push(position / page);
        *fuel -= 2 + self.context.len() as i64 / 2;
        let first = self.pages.intern(&self.context, !self.is_full)? * page;
        if first as usize == self.entry_count() {
            let end = (first + page) as usize;
            if counted {
                self.stretches.resize(end, [0; 3])
            } else {
                self.outcomes.resize(end, 0)
            }
            self.note_growth(fuel);
        }
        Some(first + position % page)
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
    pub fn stretch(&self, entry: u32) -> Option<Stretch> {
        let [low, high, position] = self.stretches[entry as usize];
        Some(Stretch {
            steps: u64::from(high) << 32 | u64::from(low),
            position: position.checked_sub(1)?,
        })
    }

    #[inline]
    pub fn set_stretch(&mut self, entry: u32, Stretch { steps, position }: Stretch) {
        self.stretches[entry as usize] = [steps as u32, (steps >> 32) as u32, position + 1];
    }

    #[inline]
    pub fn outcome(&self, entry: u32) -> Outcome {
        match self.outcomes[entry as usize] {
            0 => Outcome::Unknown,
            packed @ 1..REACHES => Outcome::Fails { from_count: packed - 1 },
            packed => Outcome::Reaches { position: packed - REACHES },
        }
    }

    #[inline]
    pub fn set_outcome(&mut self, entry: u32, outcome: Outcome) {
        self.outcomes[entry as usize] = match outcome {
            Outcome::Unknown => 0,
            Outcome::Fails { from_count } => from_count + 1,
            Outcome::Reaches { position } => position + REACHES,
        };
    }

    pub fn entry_count(&self) -> usize {
        self.stretches.len() + self.outcomes.len()
    }

    pub fn footprint(&self) -> Footprint {
        self.pages
            .footprint()
            .plus(self.calls.footprint())
            .and(&self.stretches)
            .and(&self.outcomes)
            .and(&self.context)
    }
}

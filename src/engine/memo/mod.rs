//! A failed state fails again, in the same number of steps. This remembers which did.
//!
//! A state is a position and a *context*: the instruction, and whatever else steers the rest
//! of the match. States with one context and neighbouring positions share a page of entries.

mod census;
mod interner;

pub(crate) use census::Census;

use self::interner::Interner;
use super::Footprint;

const PAGE: u32 = 8;
/// The census packs an entry's number into 30 bits.
const MAX_ENTRIES: usize = 1 << 30;
/// Counts stop growing here, far past what can be reported, so that adding two never overflows.
pub(super) const MAX_STEPS: u64 = 1 << 62;

/// What is known about a state.
#[derive(Clone, Copy, Debug)]
pub(super) enum Known {
    Nothing,
    /// It fails after `steps` steps, with the last failure at `position`.
    Fails {
        steps: u64,
        position: u32,
    },
    /// It reaches the end of the fence around it, at `position`.
    Reaches {
        position: u32,
    },
}

#[derive(Debug, Default)]
pub(super) struct Memo {
    /// The context being looked up. The machine fills it.
    pub context: Vec<u32>,
    pages: Interner,
    entries: Vec<Known>,
    calls: Interner,
    /// Past this many bytes, nothing new is remembered.
    room: usize,
    is_full: bool,
}

impl Memo {
    pub fn reset(&mut self, room: usize) {
        self.context.clear();
        self.pages.clear();
        self.entries.clear();
        self.calls.clear();
        (self.room, self.is_full) = (room, false);
    }

    /// The entry of the state with this position and `self.context`, if it has one or there is room.
    #[inline]
    pub fn entry(&mut self, position: u32, fuel: &mut i64) -> Option<u32> {
        self.context.push(position / PAGE);
        *fuel -= 2 + self.context.len() as i64 / 2;
        let first = self.pages.intern(&self.context, !self.is_full)? * PAGE;
        if first as usize == self.entries.len() {
            self.entries.extend([Known::Nothing; PAGE as usize]);
            self.note_growth(fuel);
        }
        Some(first + position % PAGE)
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
        self.is_full = self.footprint().used >= self.room || self.entries.len() >= MAX_ENTRIES;
    }

    #[inline]
    pub fn get(&self, entry: u32) -> Known {
        self.entries[entry as usize]
    }

    #[inline]
    pub fn set(&mut self, entry: u32, known: Known) {
        self.entries[entry as usize] = known;
    }

    pub fn entry_count(&self) -> usize {
        self.entries.len()
    }

    pub fn footprint(&self) -> Footprint {
        self.pages
            .footprint()
            .plus(self.calls.footprint())
            .and(&self.entries)
            .and(&self.context)
    }
}

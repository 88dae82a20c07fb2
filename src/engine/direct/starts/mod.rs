//! Where a match can begin, so that no attempt is made anywhere else.

mod choose;
mod fingerprint;
mod frequency;

pub(super) use fingerprint::{Encoding, Fingerprint, Probe};

use super::plan::Plan;
use super::utf8::byte_at;
use super::vector::Vector;
use crate::unicode::DigestSet;

#[derive(Debug)]
pub(super) struct Starts {
    /// A match can start only at offset 0.
    pub is_anchored: bool,
    /// By byte: whether a match can start with it. One from inside a character never can.
    first: [bool; 256],
    finder: Finder,
    inner: Option<Inner>,
}

impl Default for Starts {
    fn default() -> Self {
        Self { is_anchored: false, first: [false; 256], finder: Finder::FirstByte, inner: None }
    }
}

#[derive(Debug)]
#[allow(clippy::large_enum_variant, reason = "a plan has one, and builds it without allocating")]
enum Finder {
    FirstByte,
    /// Its offsets count from the byte before the match if it `looks_back`.
    Fingerprint {
        fingerprint: Fingerprint,
        looks_back: bool,
    },
    /// The filter of the trie with this index.
    Words(usize),
}

/// A rare part that every match has after its start.
#[derive(Debug)]
struct Inner {
    fingerprint: Fingerprint,
    /// The fewest and the most bytes that a match has before it, and which they can be.
    least: usize,
    most: usize,
    before: DigestSet,
}

/// How far the search for an [`Inner`] part has come.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Progress {
    /// Starts before this can reach the occurrence that was found last.
    starts_end: usize,
    /// No further occurrence lies before this.
    searched: usize,
}

pub(super) enum Sought {
    Start(usize),
    /// None lies before this offset, and the search paused there.
    NoneBefore(usize),
}

impl Starts {
    /// Looks for a start from `at` on, which is at most the text's length.
    #[inline(always)]
    pub fn seek(
        vector: impl Vector,
        plan: &Plan,
        text: &[u8],
        mut at: usize,
        progress: &mut Progress,
        fuel: &mut i64,
    ) -> Sought {
        let (starts, chunk) = (&plan.starts, plan.thresholds.seek_chunk());
        let mut end = text.len() + 1;
        if let Some(inner) = &starts.inner {
            if at >= progress.starts_end {
                match inner.seek(vector, text, at, chunk, progress, fuel) {
                    Sought::Start(start) => at = start,
                    paused @ Sought::NoneBefore(_) => return paused,
                }
            }
            end = progress.starts_end;
        }
        let can_start = |at: usize| starts.first[usize::from(byte_at(text, at))];
        let limit = end.min(at + chunk);
        // With the power of two of the bytes that one operation pays for.
        let (found, speed) = match &starts.finder {
            Finder::FirstByte => ((at..limit).find(|&at| can_start(at)), 3),
            Finder::Fingerprint { looks_back: true, .. } if at == 0 => (Some(0), 0),
            Finder::Fingerprint { fingerprint, looks_back } => {
                let (back, limit) =
                    (usize::from(*looks_back), limit.min(text.len() + usize::from(*looks_back)));
                (vector.find(fingerprint, text, at - back, limit - back).map(|at| at + back), 6)
            }
            Finder::Words(index) => {
                let filter = plan.tries[*index].filter.as_ref().expect("the trie has one");
                (filter.find(text, at, limit.min(text.len())), 2)
            }
        };
        *fuel -= ((found.unwrap_or(limit) - at) >> speed) as i64;
        match found {
            Some(start) if can_start(start) => Sought::Start(start),
            Some(start) => Sought::NoneBefore(start + 1),
            None => Sought::NoneBefore(limit),
        }
    }
}

impl Inner {
    /// The earliest start from `at` on that can reach the next occurrence. A match that starts
    /// before an occurrence consumes all up to it, even if it goes on to a later one.
    #[inline(always)]
    fn seek(
        &self,
        vector: impl Vector,
        text: &[u8],
        at: usize,
        chunk: usize,
        progress: &mut Progress,
        fuel: &mut i64,
    ) -> Sought {
        let from = progress.searched.max(at.saturating_add(self.least));
        if from >= text.len() {
            return Sought::NoneBefore(text.len() + 1);
        }
        let limit = text.len().min(from + chunk);
        let found = vector.find(&self.fingerprint, text, from, limit);
        *fuel -= ((found.unwrap_or(limit) - from) / 64) as i64;
        let Some(found) = found else {
            progress.searched = limit;
            return Sought::NoneBefore(if limit == text.len() { limit + 1 } else { at });
        };
        *progress = Progress { starts_end: found - self.least + 1, searched: found };
        let earliest = at.max(found.saturating_sub(self.most));
        let read = &text[earliest.max(found.saturating_sub(chunk))..found];
        let passed = read.iter().rev().position(|&byte| !self.before.contains(byte));
        *fuel -= 1 + (passed.unwrap_or(read.len()) / 4) as i64;
        match passed.map_or(earliest, |passed| found - passed) {
            start if start < progress.starts_end => Sought::Start(start),
            start => Sought::NoneBefore(start),
        }
    }
}

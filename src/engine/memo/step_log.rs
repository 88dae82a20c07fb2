//! How many steps each node takes in the full trace, when most of that trace is skipped.
//!
//! The run leaves a log: the steps it really took, where each remembered failure lies in the
//! log, and each time one was skipped. Read backwards, every skip of a failure comes before
//! the failure itself, so by then we know how often the full trace holds it: its *weight*.

use std::mem::take;

use super::entry::EntryId;
use crate::footprint::Footprint;
use crate::hir::NodeId;
use crate::reserve::{Exhausted, reserve_ahead};

const SKIP: u32 = 1 << 30;
/// Comes after the place in the log where the failure starts.
const FAILURE: u32 = 2 << 30;

#[derive(Debug, Default)]
pub(in crate::engine) struct StepLog {
    /// A node for a step, or an entry of the memo marked [`SKIP`] or [`FAILURE`].
    log: Vec<u32>,
    /// How many entries the memo had when the reading began.
    entries: usize,
    /// For each entry, the weight of the skips read so far.
    skips: Vec<u64>,
    /// The failures around the place being read: where each starts, and its weight.
    around: Vec<(u32, u64)>,
    /// The steps of each node, once the log is read.
    pub node_steps: Vec<u64>,
    /// The first failure at the greatest position: that position, its node and its step.
    pub furthest: Option<(u32, NodeId, u64)>,
}

impl StepLog {
    pub fn reset(&mut self, nodes: usize) {
        self.log.clear();
        self.skips.clear();
        self.around.clear();
        self.node_steps.clear();
        self.node_steps.resize(nodes, 0);
        self.furthest = None;
    }

    /// Gives up the large buffers, and keeps the results.
    pub fn take_log(&mut self) -> impl Send + use<> {
        (take(&mut self.log), take(&mut self.skips), take(&mut self.around))
    }

    #[inline]
    pub fn place(&self) -> u32 {
        self.log.len() as u32
    }

    #[inline]
    pub fn note_step(&mut self, node: NodeId) {
        self.log.push(node.0);
    }

    #[inline]
    pub fn note_skip(&mut self, entry: EntryId) {
        self.log.push(SKIP | entry.0);
    }

    /// The state of `entry`, entered when the log was at `start`, has now failed.
    #[inline]
    pub fn note_remembered(&mut self, entry: EntryId, start: u32) {
        self.log.extend([start, FAILURE | entry.0]);
    }

    /// A skipped failure only repeats earlier ones, so it cannot be the first anywhere.
    #[inline]
    pub fn note_failure(&mut self, step: u64, node: NodeId, position: u32) {
        if self.furthest.is_none_or(|(furthest, ..)| position > furthest) {
            self.furthest = Some((position, node, step));
        }
    }

    /// Readies the log to be read, for a memo of so many `entries`.
    pub fn begin_attribution(&mut self, entries: usize) {
        self.entries = entries;
    }

    /// Reads up to `amount` more of the log. Returns whether all is read, which leaves it empty.
    pub fn attribute(&mut self, amount: usize) -> bool {
        if self.skips.len() < self.entries {
            self.skips.resize(self.entries.min(self.skips.len() + amount), 0);
            return false;
        }
        for _ in 0..amount {
            let Some(word) = self.log.pop() else {
                self.skips.clear();
                self.around.clear();
                return true;
            };
            while self.around.last().is_some_and(|&(start, _)| start > self.place()) {
                self.around.pop();
            }
            let weight = self.around.last().map_or(1, |&(_, weight)| weight);
            let index = (word & (SKIP - 1)) as usize;
            if word & FAILURE != 0 {
                let start = self.log.pop().unwrap_or_default();
                self.around.push((start, weight.saturating_add(take(&mut self.skips[index]))));
            } else {
                let count = if word & SKIP != 0 {
                    &mut self.skips[index]
                } else {
                    &mut self.node_steps[index]
                };
                *count = count.saturating_add(weight);
            }
        }
        false
    }

    pub fn reserve(&mut self) -> Result<(), Exhausted> {
        reserve_ahead(&mut self.log)?;
        reserve_ahead(&mut self.skips)?;
        reserve_ahead(&mut self.around)
    }

    pub fn footprint(&self) -> Footprint {
        Footprint::default().and(&self.log).and(&self.skips).and(&self.around).and(&self.node_steps)
    }
}

//! Instructions that test several characters at once: newlines, clusters and script runs.

use super::state::{CHUNK, Run};
use crate::engine::observer::Observer;
use crate::engine::step::Reason;
use crate::hir::NodeId;
use crate::unicode::{Cluster, Newline, is_regional_indicator};

/// The operations that looking up one character's properties is charged as.
const WORK_PER_CHARACTER: i64 = 3;

impl<O: Observer> Run<'_, O> {
    pub(super) fn not_crlf(&mut self, node: NodeId) {
        if self.position < self.text.len() && !self.text.has_crlf_at(self.position) {
            self.advance(node, 1);
        } else {
            self.mismatch(node, Reason::ExcludedChar);
        }
    }

    pub(super) fn line_break(&mut self, node: NodeId, newline: Newline) {
        match self.text.newline_at(self.position, newline) {
            0 => self.mismatch(node, Reason::ExcludedChar),
            length => self.advance(node, length),
        }
    }

    /// A long cluster takes several turns of this instruction.
    pub(super) fn grapheme(&mut self, node: NodeId) {
        let (text, start) = (self.text, self.position);
        let Some(first) = text.get(start) else {
            return self.fail(node, Reason::EndOfInput);
        };
        let (mut cluster, from) = self.machine.partial_cluster.take().unwrap_or_else(|| {
            let is_indicator = |&at: &u32| text.get(at).is_some_and(is_regional_indicator);
            let indicators = (0..=start).rev().take_while(is_indicator).count();
            self.fuel -= indicators as i64 / 4;
            (Cluster::new(first, indicators % 2 == 0), start + 1)
        });
        let limit = from + CHUNK;
        let end = (from..limit).find(|&at| !text.get(at).is_some_and(|c| cluster.extend(c)));
        self.fuel -= WORK_PER_CHARACTER * i64::from(end.unwrap_or(limit) - from + 1);
        match end {
            Some(end) => self.advance(node, end - start),
            None => self.machine.partial_cluster = Some((cluster, limit)),
        }
    }

    /// Tests the text from `start` to the position. A long run takes several turns.
    pub(super) fn check_script_run(&mut self, node: NodeId, start: u32) {
        let (text, end) = (self.text, self.position);
        if end - start < 2 {
            return self.advance(node, 0);
        }
        let (mut run, from) =
            self.machine.partial_script_run.take().unwrap_or((Default::default(), start));
        let limit = end.min(from + CHUNK);
        let stranger = (from..limit).find(|&at| !text.get(at).is_some_and(|c| run.extend(c)));
        self.fuel -= 2 * WORK_PER_CHARACTER * i64::from(stranger.unwrap_or(limit) - from);
        match stranger {
            Some(_) => self.fail(node, Reason::MixedScripts),
            None if limit == end => self.advance(node, 0),
            None => self.machine.partial_script_run = Some((run, limit)),
        }
    }
}

//! An alternation that has a trie, in a run without a trace.

use super::frame::Frame;
use super::state::Machine;
use crate::engine::direct::Trie;
use crate::engine::text::Text;

impl Machine {
    /// Leaves a choice for each alternative whose word stands at `position`, with the first on top.
    /// Returns the work that it took.
    #[inline(never)]
    pub(super) fn leave_words(&mut self, trie: &Trie, text: Text<'_>, position: u32) -> usize {
        let work = trie.find(position as usize, &mut self.words, |at| match trie.is_backward {
            true => Some((text.get(at.checked_sub(1)? as u32)?, at - 1)),
            false => Some((text.get(at as u32)?, at + 1)),
        });
        self.stack.extend(self.words.drain(..).rev().map(|(index, _)| Frame::Choice {
            node: trie.node,
            pc: trie.words[index as usize].entry,
            position,
            steps: self.steps,
        }));
        work
    }
}

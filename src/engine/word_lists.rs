//! The long alternations of a pattern that runs without a [plan](super::direct). A trie tells which
//! alternatives can match at a position, so that the others are not tried.

use super::direct::Trie;
use super::instruction::{Op, Pc};
use super::program::Program;
use super::thresholds::Thresholds;
use crate::footprint::Footprint;
use crate::hir::{Features, NodeId};

#[derive(Debug, Default)]
pub(super) struct WordLists {
    /// In the order of their nodes. Each word's entry is an address in the program.
    tries: Vec<Trie>,
    /// The alternatives from which an alternation has a trie, once they are built.
    trie_from: Option<u8>,
}

impl WordLists {
    pub fn clear(&mut self) {
        self.tries.clear();
        self.trie_from = None;
    }

    /// It does nothing the second time.
    pub fn build(&mut self, program: &Program, Thresholds { trie_from, .. }: Thresholds) {
        let (hir, known) = (&program.hir, self.trie_from.replace(trie_from));
        // An alternative that fails can still pass a verb, or enter a call that never returns.
        if known == Some(trie_from) || hir.has(Features::VERB | Features::CALL) {
            return;
        }
        self.tries.clear();
        for (pc, instruction) in (0..).map(Pc).zip(&program.code) {
            if matches!(instruction.op, Op::BeginAlternatives { .. })
                && let Some(mut trie) = Trie::new(hir, instruction.node, trie_from)
            {
                let mut branch = pc.next();
                for word in &mut trie.words {
                    // The last alternative has no branch before it.
                    word.entry = branch;
                    if let Op::Branch { otherwise, .. } = program.code[branch].op {
                        (word.entry, branch) = (branch.next(), otherwise);
                    }
                }
                self.tries.push(trie);
            }
        }
    }

    #[inline(always)]
    pub fn of(&self, node: NodeId) -> Option<&Trie> {
        self.tries.binary_search_by_key(&node, |trie| trie.node).ok().map(|at| &self.tries[at])
    }

    pub fn footprint(&self) -> Footprint {
        let tries = self.tries.iter().map(Trie::footprint);
        tries.fold(Footprint::default(), Footprint::plus).and(&self.tries)
    }
}

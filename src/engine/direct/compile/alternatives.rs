//! Alternations: a trie for a list of words, a switch on the next two bytes for several
//! alternatives, and forks for few. All three try the alternatives in their written order.

use smallvec::SmallVec;

use super::Compiler;
use crate::engine::direct::plan::{Op, Switch};
use crate::engine::direct::prefix::Prefix;
use crate::engine::direct::trie::Trie;
use crate::engine::direct::utf8::first_bytes;
use crate::engine::instruction::Pc;
use crate::hir::NodeId;
use crate::unicode::DigestSet;

/// A switch takes over 2 kB, so further alternations get forks.
const MAX_SWITCHES: usize = 256;
/// The nodes that are read to find an alternative's first two bytes.
const PREFIX_BUDGET: usize = 128;

/// The jumps to the end of an alternation.
type Exits = SmallVec<[Pc; 32]>;

impl Compiler<'_> {
    pub(super) fn alternatives(&mut self, id: NodeId) {
        let (hir, thresholds) = (self.hir, self.plan.thresholds);
        let (mut left, is_forward) = (hir.children(id).count(), !hir.nodes[id].backward);
        let mut exits = Exits::new();
        if let Some(trie) = Trie::new(hir, id, thresholds.trie_from) {
            self.words(trie, &mut exits);
        } else {
            let mut next = id.next();
            while left > 0 {
                let has_switch = is_forward
                    && left >= thresholds.switch_from.into()
                    && self.plan.switches.len() < MAX_SWITCHES;
                let count = match left {
                    _ if !has_switch => 1,
                    ..=Switch::WIDTH => left,
                    _ => Switch::WIDTH - 1,
                };
                left -= count;
                next = match has_switch {
                    true => self.switch(next, count, left > 0, &mut exits),
                    false => self.fork(next, left > 0, &mut exits),
                };
            }
        }
        if exits.last().is_some_and(|&last| last.next() == self.pc() && self.label < self.pc()) {
            exits.pop();
            self.plan.code.pop();
        }
        let end = self.label();
        exits.into_iter().for_each(|exit| self.plan.code[exit] = Op::Jump(end));
    }

    /// Returns the address of its code.
    fn alternative(&mut self, id: NodeId, exits: &mut Exits) -> Pc {
        let entry = self.label();
        self.node(id);
        exits.push(self.emit_blank());
        entry
    }

    /// Emits one alternative, and returns the next.
    fn fork(&mut self, id: NodeId, has_more: bool, exits: &mut Exits) -> NodeId {
        let fork = has_more.then(|| self.emit_blank());
        let entry = self.alternative(id, exits);
        if let Some(fork) = fork {
            let sets = [self.first.at(id), self.first.of_later_alternatives(id)];
            let sets = sets.map(|digests| self.add_set(digests));
            self.plan.code[fork] = Op::Fork { targets: [entry, self.label()], sets };
        }
        self.hir.nodes[id].end
    }

    /// Emits `count` alternatives from `id` on, and returns the next. Any more are the last target.
    fn switch(
        &mut self,
        mut id: NodeId,
        count: usize,
        has_more: bool,
        exits: &mut Exits,
    ) -> NodeId {
        let index = self.plan.switches.len();
        self.plan
            .switches
            .push(Switch { masks: [[0; 256]; 2], targets: [Pc::NONE; Switch::WIDTH] });
        self.emit(Op::Switch(index as u32));
        for place in 0..count {
            let prefix = Prefix::of(self.hir, &[id], 2, PREFIX_BUDGET, None);
            let bytes = [first_bytes(self.first.at(id)).and(prefix.at(0)), prefix.at(1)];
            let entry = self.alternative(id, exits);
            self.plan.switches[index].set(place, entry, bytes);
            if has_more && place + 1 == count {
                let later = first_bytes(self.first.of_later_alternatives(id));
                let rest = self.label();
                self.plan.switches[index].set(count, rest, [later, DigestSet::ANYTHING]);
            }
            id = self.hir.nodes[id].end;
        }
        id
    }

    /// An alternative that is only a word gets no code.
    fn words(&mut self, mut trie: Trie, exits: &mut Exits) {
        let op = self.emit_blank();
        for word in trie.words.iter_mut().filter(|word| !word.is_whole) {
            word.first = self.add_set(self.first.at(word.node));
            word.entry = self.alternative(word.node, exits);
        }
        trie.end = self.label();
        self.plan.code[op] = Op::Words(self.plan.tries.len() as u32);
        self.plan.tries.push(trie);
    }
}

impl Switch {
    fn set(&mut self, place: usize, target: Pc, bytes: [DigestSet; 2]) {
        self.targets[place] = target;
        for (masks, bytes) in self.masks.iter_mut().zip(bytes) {
            if bytes == DigestSet::ANYTHING {
                masks.iter_mut().for_each(|mask| *mask |= 1 << place);
            } else {
                bytes.members().for_each(|byte| masks[usize::from(byte)] |= 1 << place);
            }
        }
    }
}

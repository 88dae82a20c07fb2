//! Quantifiers: a run for one character, forks where no count is needed, and else a counted loop.

use super::{Compiler, giving_back};
use crate::engine::direct::characters::Wide;
use crate::engine::direct::plan::{Counted, LazyRun, Op, Run, SetId};
use crate::engine::instruction::SlotId;
use crate::engine::program::Loop;
use crate::hir::{Kind, NodeId, Repeat, UNBOUNDED};
use crate::syntax::ast::Mode;
use crate::unicode::{DigestSet, END};

impl Compiler<'_> {
    pub(super) fn repeat(&mut self, id: NodeId, repeat: Repeat) {
        match self.only_character(id.next()).filter(|&only| !self.hir.nodes[only].backward) {
            _ if repeat.max == 0 => {}
            Some(only) => self.run(id, only, repeat),
            None if repeat.mode == Mode::Possessive => {
                self.atomically(id, |this| this.group_loop(id, repeat))
            }
            None => self.group_loop(id, repeat),
        }
    }

    fn run(&mut self, id: NodeId, character: NodeId, Repeat { min, max, mode, .. }: Repeat) {
        let ((ascii, wide), follow) = (self.members_of(character), self.first.after_loop(id));
        // Where what follows cannot start with its character, a loop has only one way to end.
        let has_choices = min < max
            && mode != Mode::Possessive
            && self.first.at(character).overlaps(follow)
            && (mode == Mode::Lazy
                || giving_back::may_help(
                    self.hir,
                    id,
                    character,
                    min,
                    &mut self.giving_back_budget,
                ));
        let is_lazy = has_choices && mode == Mode::Lazy;
        let (leads, greedy_max) = (self.is_at_head, if is_lazy { min } else { max });
        let follow_set = if has_choices { self.add_set(follow) } else { SetId::NONE };
        if greedy_max > 0 {
            let is_uncounted = wide == Wide::All && min <= 1 && greedy_max == UNBOUNDED;
            let run = Run {
                test: self.add_test(ascii, if is_uncounted { Wide::AllBytes } else { wide }),
                min,
                max: greedy_max,
                chunk: self.plan.thresholds.run_chunk().min(greedy_max as usize) as u16,
                follow: if is_lazy { SetId::NONE } else { follow_set },
                starts: SlotId::NONE,
                closes: SlotId::NONE,
                then: END,
                leads,
            };
            self.emit_run(run);
        }
        if is_lazy {
            let skips_wide =
                wide == Wide::All && max == UNBOUNDED && !follow.overlaps(&DigestSet::NOT_ASCII);
            let skipped = if skips_wide { Wide::AllBytes } else { Wide::None };
            let lazy = LazyRun {
                test: self.add_test(ascii, wide),
                skip: self.add_test(ascii & !follow.ascii_bits(), skipped),
                max: if max == UNBOUNDED { max } else { max - min },
                follow: follow_set,
                leads: leads && min == 0,
            };
            self.emit(Op::LazyRun(lazy));
        }
    }

    fn group_loop(&mut self, id: NodeId, repeat: Repeat) {
        let loops = &self.program.loops;
        let rules = &loops[loops.partition_point(|known| known.node < id)];
        match (repeat.min, repeat.max) {
            (1, 1) => self.body(id, repeat),
            (0, 1) if !rules.rejects_empty => self.fork_loop(id, repeat),
            (0 | 1, UNBOUNDED) if !rules.nullable => self.fork_loop(id, repeat),
            _ => self.counted_loop(id, repeat, rules),
        }
    }

    fn fork_loop(&mut self, id: NodeId, repeat: Repeat) {
        let entry = (repeat.min == 0).then(|| self.emit_blank());
        let body = self.label();
        self.body(id, repeat);
        let back = (repeat.max > 1).then(|| self.emit_blank());
        let mut targets = [body, self.label()];
        let mut sets = self.sets_of_loop(id);
        if repeat.mode == Mode::Lazy {
            targets.reverse();
            sets.reverse();
        }
        for fork in entry.into_iter().chain(back) {
            self.plan.code[fork] = Op::Fork { targets, sets };
        }
    }

    fn counted_loop(&mut self, id: NodeId, repeat: Repeat, rules: &Loop) {
        let (index, [body_set, follow]) = (self.plan.counted.len() as u32, self.sets_of_loop(id));
        self.emit(Op::BeginCount(index));
        let (slot, again) = (self.add_slot(), self.label());
        let &Loop { min, max, empty_ends_from, lazy, .. } = rules;
        let counted =
            Counted { slot, min, max, empty_ends_from, lazy, again, head: again, body_set, follow };
        self.plan.counted.push(counted);
        self.emit(Op::Again(index));
        self.body(id, repeat);
        if rules.rejects_empty {
            self.emit(Op::RejectEmpty(index));
        }
        self.plan.counted[index as usize].head = self.label();
        self.emit(Op::Head(index));
    }

    /// What can come next in another repetition, and after the loop.
    fn sets_of_loop(&mut self, id: NodeId) -> [SetId; 2] {
        [self.add_set(self.first.at(id.next())), self.add_set(self.first.after_loop(id))]
    }

    fn body(&mut self, id: NodeId, repeat: Repeat) {
        // Before a loop's only repetition, its groups are unset already.
        if repeat.clears_captures && repeat.max > 1 && self.captures(id) {
            let inside = &self.hir.nodes[id.index()..self.hir.nodes[id].end.index()];
            let groups = inside.iter().filter_map(|node| match node.kind {
                Kind::Capture(group) => Some(group.0),
                _ => None,
            });
            let (first, last) = groups
                .fold((u32::MAX, 0), |(first, last), group| (group.min(first), group.max(last)));
            self.emit(Op::ClearCaptures { first: SlotId(first), end: SlotId(last + 1) });
        }
        match repeat.commits_each {
            true => self.atomically(id, |this| this.node(id.next())),
            false => self.node(id.next()),
        }
    }
}

//! Start positions and matches: the three fragments.

use super::{Machine, Running, UNSET};
use crate::engine::direct::plan::Plan;
use crate::engine::direct::starts::{Progress, Sought, Starts};
use crate::engine::direct::utf8::boundary_from;
use crate::engine::direct::vector::Vector;
use crate::engine::instruction::Pc;
use crate::engine::options::{Fragment, Options};
use crate::engine::outcome::{Capture, Matches, WORK_PER_CAPTURE};
use crate::engine::text::NOWHERE;
use crate::hir::GroupId;
use crate::syntax::Span;

impl Machine {
    #[inline]
    pub fn reset(
        &mut self,
        plan: &Plan,
        options: &Options,
        text: &[u8],
        matches: &Matches,
        start: u32,
    ) {
        (self.fragment, self.max_matches) = (options.fragment, options.max_matches.max(1));
        self.makes_one_attempt = options.fragment == Fragment::Whole || plan.sticky;
        (self.next_attempt, self.last_empty) = (0, None);
        if let Some(last) = matches.last() {
            self.search_on(plan, text, last.start as usize, last.end as usize);
        }
        self.next_attempt = self.next_attempt.max(start as usize);
        (self.pc, self.attempt) = (Pc::ATTEMPT, start as usize);
        (self.progress, self.compared) = (Progress::default(), (0, 0));
        self.stack.clear();
    }

    /// Readies the search for the match after the one from `start` to `end`.
    #[inline(always)]
    fn search_on(&mut self, plan: &Plan, text: &[u8], start: usize, end: usize) {
        self.next_attempt = end;
        if start == end {
            self.last_empty = Some(end);
            if plan.steps_over_empty {
                self.next_attempt = boundary_from(text, end + 1);
            }
        }
    }

    /// Unsets the optional groups that the last attempt opened.
    #[inline(always)]
    fn unset_groups(&mut self, reported: &[GroupId]) {
        self.has_opened = false;
        for (index, word) in self.opened.iter_mut().enumerate() {
            for rank in ranks(index, std::mem::take(word)) {
                self.slots[reported[rank]] = UNSET;
            }
        }
    }
}

/// The ranks in the word with this `index` of a set of them.
#[inline(always)]
fn ranks(index: usize, mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize)?;
        word &= word - 1;
        Some(64 * index + bit)
    })
}

impl<V: Vector> Running<'_, V> {
    /// Begins the next attempt, or looks some way for one. Returns false if there is none.
    #[inline(always)]
    pub(super) fn attempt(&mut self) -> bool {
        let (machine, plan, text) = (&mut *self.machine, self.plan, self.text);
        let mut start = machine.next_attempt;
        if start > text.len() || plan.starts.is_anchored && start > 0 {
            return false;
        }
        if !machine.makes_one_attempt {
            match Starts::seek(
                self.vector,
                plan,
                text,
                start,
                &mut machine.progress,
                &mut self.fuel,
            ) {
                Sought::Start(found) => start = found,
                Sought::NoneBefore(later) => {
                    (self.pc, machine.next_attempt) = (Pc::ATTEMPT, later);
                    return later <= text.len();
                }
            }
        }
        if machine.has_opened {
            self.fuel -= machine.opened.len() as i64 / 4;
            machine.unset_groups(self.hir.groups.reported());
        }
        (machine.attempt, machine.next_attempt) = (start, start + 1);
        (self.pc, self.position) = (Pc::START, start);
        true
    }

    /// Returns whether the search is over.
    #[inline(always)]
    pub(super) fn accept(&mut self) -> bool {
        let (machine, matches) = (&mut *self.machine, &mut *self.matches);
        let (start, end) = (machine.attempt, self.position);
        let stops_short = machine.fragment == Fragment::Whole && end < self.text.len();
        if stops_short || start == end && machine.last_empty == Some(end) {
            self.pc = Pc::UNWIND;
            return false;
        }
        if matches.count == machine.max_matches {
            matches.truncated = true;
            return true;
        }
        let known = matches.captures.len();
        matches.count += 1;
        matches.captures.push(Capture { group: 0, span: Span::new(start as u32, end as u32) });
        if !machine.opened.is_empty() {
            let (reported, slots) = (self.hir.groups.reported(), machine.slots.as_slice());
            let capture = |&group: &GroupId| {
                let [start, end] = slots[group];
                Capture { group: group.0, span: Span { start, end } }
            };
            if self.plan.has_optional_groups {
                self.fuel -= machine.opened.len() as i64 / 4;
                for (index, (opened, certain)) in
                    machine.opened.iter().zip(&self.plan.certain).enumerate()
                {
                    let found = ranks(index, opened | certain).map(|rank| capture(&reported[rank]));
                    found
                        .filter(|found| found.span.end != NOWHERE)
                        .for_each(|found| matches.captures.push(found));
                }
            } else {
                matches.captures.extend(reported.iter().map(capture));
            }
        }
        self.fuel -= ((matches.captures.len() - known) * WORK_PER_CAPTURE) as i64;
        machine.stack.clear();
        machine.search_on(self.plan, self.text, start, end);
        self.pc = Pc::ATTEMPT;
        machine.fragment != Fragment::All
    }
}

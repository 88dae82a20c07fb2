//! Start positions and matches: the three fragments.

use super::frame::Slot;
use super::state::{CHUNK, Machine, Run, Stop};
use crate::engine::cut::CutKind;
use crate::engine::instruction::{Pc, SlotId};
use crate::engine::observer::Observer;
use crate::engine::options::Fragment;
use crate::engine::outcome::{Capture, WORK_PER_CAPTURE, Window};
use crate::engine::program::Program;
use crate::engine::step::{Event, Reason};
use crate::engine::text::NOWHERE;
use crate::hir::{ClassId, NodeId};
use crate::syntax::Span;

impl Machine {
    /// Fills `window` with the captures as they stand.
    pub fn snapshot(&self, program: &Program, window: &mut Window) {
        // A lookbehind can stand before the start of the match.
        window.so_far =
            Span::new(self.slots[SlotId::MATCH].start.min(self.position), self.position);
        window.captures.clear();
        window.captures.extend(captures(program, &self.slots));
        let starts = (0..)
            .zip(&program.groups)
            .skip(1)
            .map(|(number, group)| (number, self.slots[group.slot].saved));
        window.open_groups.clear();
        window.open_groups.extend(starts.filter(|&(_, start)| start != NOWHERE));
    }
}

fn captures(program: &Program, slots: &[Slot]) -> impl Iterator<Item = Capture> {
    program.hir.groups.reported().iter().filter_map(|&group| {
        let slot = slots[program.groups[group].slot];
        slot.is_set().then_some(Capture { group: group.0, span: Span::new(slot.start, slot.value) })
    })
}

impl<O: Observer> Run<'_, O> {
    #[inline(always)]
    pub(super) fn attempt(&mut self) -> Option<Stop> {
        let mut start = self.machine.next_attempt;
        if start >= self.machine.attempts_end {
            return self.finish();
        }
        // The match's slot is set only if the last attempt matched, and left its state behind.
        if self.slot(SlotId::MATCH).is_set() {
            self.fuel -= i64::from(self.program.slot_count / 8);
            self.machine.begin_search(self.program, start, self.machine.must_advance);
        }
        if self.forget_passed_states(start) {
            return Some(Stop::Paused);
        }
        let searches = self.machine.fragment != Fragment::Whole;
        if let Some(prefilter) =
            self.observer.prefilter().filter(|_| searches && !self.machine.must_advance)
        {
            if prefilter.anchored && start > 0 {
                return self.finish();
            }
            let end = self.text.len().min(start + CHUNK);
            let skipped =
                prefilter.skip_to_start(&self.text.digests[start as usize..end as usize]) as u32;
            self.fuel -= i64::from(skipped / 8);
            start += skipped;
        }
        if self.program.hir.rules.skips_inside_crlf && start > self.machine.search_start {
            start += u32::from(self.text.has_crlf_at(start - 1));
        }
        (self.machine.attempt, self.machine.next_attempt) = (start, start + 1);
        self.machine.slots[SlotId::MATCH].start = start;
        (self.pc, self.position) = (Pc::START, start);
        if searches {
            self.step(NodeId::ROOT, Event::Began(start));
        }
        None
    }

    #[inline(always)]
    pub(super) fn attempt_failed(&mut self) -> Option<Stop> {
        let machine = &mut *self.machine;
        if machine.makes_one_attempt {
            return self.finish();
        }
        machine.slots[SlotId::MATCH] = Slot::UNSET;
        // As in PCRE2's global matching, a new search starts one character on.
        if std::mem::take(&mut machine.must_advance) {
            let is_pair =
                self.program.hir.rules.advances_past_crlf && self.text.has_crlf_at(machine.attempt);
            machine.search_start = machine.attempt + 1 + u32::from(is_pair);
            machine.next_attempt = machine.search_start;
        }
        self.pc = Pc::ATTEMPT;
        None
    }

    pub(super) fn require_start(&mut self, node: NodeId, class: ClassId) {
        if self.machine.fragment == Fragment::Whole || self.is_in_class(self.position, class) {
            self.pc = self.pc.next();
        } else {
            self.mismatch(node, Reason::ExcludedChar);
        }
    }

    /// A verb has ended the attempt. The retry after an empty match is a search of its own, with
    /// no next attempt for a verb to change.
    pub(super) fn attempt_cut_off(&mut self, cut: CutKind) -> Option<Stop> {
        let machine = &mut *self.machine;
        match cut {
            _ if machine.must_advance => {}
            CutKind::Commit => machine.next_attempt = machine.attempts_end,
            CutKind::Skip(position) => machine.next_attempt = machine.next_attempt.max(position),
            CutKind::Prune | CutKind::SkipToMark(_) | CutKind::Then(_) => {}
        }
        self.attempt_failed()
    }

    #[inline(always)]
    fn stops_short(&self) -> bool {
        self.machine.fragment == Fragment::Whole && self.position < self.text.len()
    }

    #[inline(always)]
    fn is_refused_as_empty(&self) -> bool {
        let (machine, rules) = (&*self.machine, &self.program.hir.rules);
        self.position == self.slot(SlotId::MATCH).start
            && (rules.not_empty
                || (machine.must_advance || rules.not_empty_at_start)
                    && self.position == machine.search_start)
    }

    /// Where `(*ACCEPT)` stops short of the end, PCRE2 tries no other way.
    pub(super) fn accept_early(&mut self) -> Option<Stop> {
        if O::FORGIVES || !self.stops_short() || self.is_refused_as_empty() {
            return self.accept();
        }
        self.fail_silently(NodeId::ROOT);
        self.begin_cut(CutKind::Commit);
        None
    }

    #[inline(always)]
    pub(super) fn accept(&mut self) -> Option<Stop> {
        if self.stops_short() || self.is_refused_as_empty() {
            if O::FORGIVES && self.stops_short() {
                self.offer_forgiveness(self.pc, self.position);
            }
            self.fail_silently(NodeId::ROOT);
            return None;
        }
        if self.machine.searches_again_after_empty && self.repeats_empty_match() {
            self.search_on(Span::new(self.position, self.position));
            return None;
        }
        if O::FORGIVES {
            self.accept_forgiven();
            return None;
        }
        let (whole, machine) = (self.slot(SlotId::MATCH), &mut *self.machine);
        let (span, matches) = (Span::new(whole.start, self.position), &mut machine.matches);
        if matches.count == machine.max_matches.max(1) {
            matches.truncated = true;
            return self.finish();
        }
        matches.count += 1;
        matches.captures.push(Capture { group: 0, span });
        captures(self.program, &machine.slots).for_each(|capture| matches.captures.push(capture));
        if self.program.hir.mark_count() > 0 {
            matches.marks.push(whole.mark());
            self.fuel -= self.program.sought_marks.len() as i64 / 8;
        }
        self.fuel -= (self.program.groups.len() * WORK_PER_CAPTURE) as i64;
        if machine.fragment != Fragment::All {
            return Some(Stop::Done);
        }
        self.search_on(span);
        self.step(NodeId::ROOT, Event::Accepted(span));
        None
    }

    /// Whether the match at hand is empty, and the same as the last.
    #[inline(always)]
    fn repeats_empty_match(&self) -> bool {
        self.slot(SlotId::MATCH).start == self.position
            && self.machine.matches.last() == Some(Span::new(self.position, self.position))
    }

    /// Readies the search for the match after the one at `span`.
    #[inline(always)]
    fn search_on(&mut self, span: Span) {
        let machine = &mut *self.machine;
        let is_empty = span.start == span.end;
        let steps_over =
            is_empty && (span.end == self.text.len() || self.program.hir.rules.steps_over_empty);
        let searches_again =
            machine.searches_again_after_empty && span.start > machine.search_start;
        machine.must_advance = is_empty && !steps_over && !searches_again;
        machine.next_attempt = span.end + u32::from(steps_over);
        self.pc = Pc::ATTEMPT;
    }

    /// Ends a search: at the end of the last match, or else at the last failure.
    #[inline(always)]
    fn finish(&mut self) -> Option<Stop> {
        self.position = self.machine.matches.last().map_or(self.position, |whole| whole.end);
        Some(Stop::Done)
    }
}

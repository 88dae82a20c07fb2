//! Start positions and matches: the three fragments.

use super::scans::CHUNK;
use super::stack::Slot;
use super::{Machine, Run, Stop};
use crate::engine::findings::{Capture, Window};
use crate::engine::observer::Observer;
use crate::engine::program::{ATTEMPT, Program, START};
use crate::engine::{Event, Fragment, NONE};
use crate::syntax::Span;

/// The node of the pattern as a whole.
const PATTERN: u32 = 0;
/// Keeping a capture is quick, but each one is written out later.
const WORK_PER_CAPTURE: usize = 8;

impl Machine {
    pub(super) fn begin_search(&mut self, program: &Program, start: u32, must_advance: bool) {
        self.stack.clear();
        self.calls.clear();
        self.slots.clear();
        self.slots.resize(program.slot_count as usize, Slot::UNSET);
        (self.search_start, self.next_attempt, self.must_advance) = (start, start, must_advance);
    }

    /// Fills `window` with the captures as they stand.
    pub fn snapshot(&self, program: &Program, window: &mut Window) {
        // A lookbehind can stand before the start of the match.
        window.so_far = Span::new(self.slots[0].start.min(self.position), self.position);
        window.captures.clear();
        window.captures.extend(captures(program, &self.slots));
        window.open_groups.clear();
        for (group, slot) in (0..)
            .zip(&program.groups)
            .skip(1)
            .map(|(number, group)| (number, self.slots[group.slot as usize]))
        {
            if slot.mark != NONE {
                window.open_groups.push((group, slot.mark));
            }
        }
    }
}

fn captures(program: &Program, slots: &[Slot]) -> impl Iterator<Item = Capture> {
    program.reported_groups().iter().filter_map(|&group| {
        let slot = slots[program.groups[group as usize].slot as usize];
        slot.is_set().then_some(Capture { group, span: Span::new(slot.start, slot.value) })
    })
}

impl<O: Observer> Run<'_, O> {
    #[inline(always)]
    pub(super) fn attempt(&mut self) -> Option<Stop> {
        let mut start = self.machine.next_attempt;
        if start >= self.machine.attempts_end {
            return self.finish();
        }
        // Slot 0 is set only if the last attempt matched, and left its state behind.
        if self.machine.slots[0].is_set() {
            self.fuel -= i64::from(self.program.slot_count / 8);
            self.machine.begin_search(self.program, start, self.machine.must_advance);
        }
        let searches = self.machine.fragment != Fragment::Whole;
        if let Some(shortcuts) =
            self.observer.shortcuts().filter(|_| searches && !self.machine.must_advance)
        {
            if shortcuts.anchored && start > 0 {
                return self.finish();
            }
            let end = self.text.len().min(start + CHUNK);
            let skipped =
                shortcuts.skip_to_start(&self.text.units[start as usize..end as usize]) as u32;
            self.fuel -= i64::from(skipped / 8);
            start += skipped;
        }
        (self.machine.attempt, self.machine.next_attempt) = (start, start + 1);
        self.machine.slots[0].start = start;
        (self.pc, self.position) = (START, start);
        if searches {
            self.step(PATTERN, Event::Began(start));
        }
        None
    }

    #[inline(always)]
    pub(super) fn attempt_failed(&mut self) -> Option<Stop> {
        let machine = &mut *self.machine;
        if machine.fragment == Fragment::Whole {
            return Some(Stop::Done);
        }
        machine.slots[0] = Slot::UNSET;
        // As in PCRE2's global matching, a new search starts one character on.
        if std::mem::take(&mut machine.must_advance) {
            machine.search_start = machine.attempt + 1;
            machine.next_attempt = machine.search_start;
        }
        self.pc = ATTEMPT;
        None
    }

    #[inline(always)]
    pub(super) fn accept(&mut self) -> Option<Stop> {
        let machine = &mut *self.machine;
        let span = Span::new(machine.slots[0].start, self.position);
        let stops_short = machine.fragment == Fragment::Whole && span.end < self.text.len();
        if stops_short || machine.must_advance && span.end == machine.search_start {
            self.fail_silently(PATTERN);
            return None;
        }
        let matches = &mut machine.matches;
        if matches.count == machine.max_matches.max(1) {
            matches.truncated = true;
            return self.finish();
        }
        matches.count += 1;
        matches.captures.push(Capture { group: 0, span });
        matches.captures.extend(captures(self.program, &machine.slots));
        self.fuel -= (self.program.groups.len() * WORK_PER_CAPTURE) as i64;
        if machine.fragment != Fragment::All {
            return Some(Stop::Done);
        }
        machine.must_advance = span.start == span.end;
        let is_last = machine.must_advance && span.end == self.text.len();
        machine.next_attempt = span.end + u32::from(is_last);
        self.pc = ATTEMPT;
        self.step(PATTERN, Event::Accepted(span));
        None
    }

    /// Ends a search: at the end of the last match, or else at the last failure.
    #[inline(always)]
    fn finish(&mut self) -> Option<Stop> {
        let last = self.machine.matches.captures.iter().rfind(|capture| capture.group == 0);
        self.position = last.map_or(self.position, |whole| whole.span.end);
        Some(Stop::Done)
    }
}

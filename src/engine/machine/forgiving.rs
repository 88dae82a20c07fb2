//! Going on past failures, for an observer that [forgives](crate::engine::forgiveness).
//!
//! A failure leaves a frame, and unwinding to that frame tries each excuse in turn. Nothing is
//! forgiven inside a lookaround, and a way that was forgiven neither cuts choices nor triggers
//! verbs. So the first failure of every run is one that the plain trace has too.

use super::frame::Frame;
use super::state::Run;
use crate::engine::forgiveness::{Excuse, Forgiven, Waivers};
use crate::engine::instruction::Pc;
use crate::engine::observer::Observer;
use crate::hir::{Assertion, Kind, NodeId};
use crate::syntax::Span;

/// A backreference is tried with these lengths, relative to its capture's.
const REFERENCE_SLACK: [i32; 3] = [0, -1, 1];

impl<O: Observer> Run<'_, O> {
    #[inline(always)]
    pub(super) fn is_inside_lookaround(&mut self) -> bool {
        let outermost = self.observer.forgiveness().and_then(|state| state.lookaround);
        outermost.is_some_and(|(place, begin)| {
            matches!(self.machine.stack.get(place), Some(Frame::Atomic { pc, .. }) if *pc == begin)
        })
    }

    /// The current instruction is about to push the frame of a lookaround.
    #[inline(always)]
    pub(super) fn note_lookaround(&mut self) {
        if O::FORGIVES
            && !self.is_inside_lookaround()
            && let Some(state) = self.observer.forgiveness()
        {
            state.lookaround = Some((self.machine.stack.len(), self.pc));
        }
    }

    /// Whether a failure was forgiven since the stack had this height.
    #[inline(always)]
    pub(super) fn has_forgiven_above(&mut self, height: usize) -> bool {
        self.observer.forgiveness().is_some_and(|state| state.has_forgiven_above(height))
    }

    /// The instruction at `pc` has failed at `position`, and would be followed by the next.
    #[inline(always)]
    pub(super) fn offer_forgiveness(&mut self, pc: Pc, position: u32) {
        if O::FORGIVES
            && !self.is_inside_lookaround()
            && let Some(state) = self.observer.forgiveness()
        {
            if state.is_exact() {
                state.note_failure(self.program.code[pc].node, position, self.machine.attempt);
            }
            if state.left() > 0 {
                self.machine.stack.push(Frame::Forgivable { pc, position, tried: 0 });
            }
        }
    }

    /// Takes back the last excuse for a failure, and goes on with the next, if there is one.
    #[inline(always)]
    pub(super) fn forgive(&mut self, pc: Pc, position: u32, tried: u8) {
        let node = self.program.code[pc].node;
        let next = self.excuse(node, position, tried.into());
        let (place, attempt, length) =
            (self.machine.stack.len(), self.machine.attempt, self.whole_text.len());
        let (consumed, lost) = match next {
            None | Some(Excuse::Missing | Excuse::Waived) => (0, 0),
            Some(Excuse::Wrong | Excuse::Extra) => (1, 1),
            Some(Excuse::Repeated { captured, length }) => {
                (length, self.differences(captured, position, length))
            }
        };
        let Some(state) = self.observer.forgiveness() else {
            return;
        };
        if tried > 0 {
            state.retract();
        }
        let Some(excuse) = next else {
            return;
        };
        state.forgive(Forgiven { node, position, excuse }, lost, place, attempt);
        self.machine.stack.push(Frame::Forgivable { pc, position, tried: tried + 1 });
        if state.would_be_kept(length) {
            self.position = position + consumed;
            self.pc = if excuse == Excuse::Extra { pc } else { pc.next() };
        } else {
            state.mark_promising(place);
        }
    }

    /// The excuse with this index for a failure of `node`.
    #[inline(always)]
    fn excuse(&mut self, node: NodeId, position: u32, index: usize) -> Option<Excuse> {
        use Excuse::{Extra, Missing, Waived, Wrong};
        let remaining = self.text.len() - position;
        let waivers = self.observer.forgiveness()?.waivers;
        let excuses: &[Excuse] = match self.program.hir.nodes[node].kind {
            Kind::Literal(_)
            | Kind::Class(..)
            | Kind::NotCrLf(_)
            | Kind::LineBreak(_)
            | Kind::Grapheme => {
                if remaining > 0 {
                    &[Missing, Wrong, Extra]
                } else {
                    &[Missing]
                }
            }
            Kind::Pattern => &[Extra],
            Kind::Assertion(
                Assertion::End | Assertion::EndOrFinalNewline(_) | Assertion::LineEnd(_),
            ) => &[Extra, Waived],
            Kind::Assertion(assertion) if assertion.is_start() && waivers != Waivers::All => &[],
            Kind::Assertion(_) | Kind::Lookaround { .. } => &[Waived],
            Kind::Backreference(groups, ..) => {
                let captured = self.captured(groups);
                let wanted = captured.map_or(0, |span| span.end - span.start);
                let length = wanted.saturating_add_signed(*REFERENCE_SLACK.get(index)?);
                return Some(Excuse::Repeated { captured, length: length.min(remaining) });
            }
            Kind::Empty
            | Kind::Call(_)
            | Kind::ResetMatchStart
            | Kind::Verb(..)
            | Kind::Sequence
            | Kind::Alternatives
            | Kind::Group
            | Kind::Capture(_)
            | Kind::Atomic
            | Kind::ScriptRun { .. }
            | Kind::Repeat(_)
            | Kind::StepBack { .. }
            | Kind::ScanSubstring(_)
            | Kind::Conditional
            | Kind::Condition(_) => &[],
        };
        excuses.get(index).copied().filter(|&excuse| waivers != Waivers::None || excuse != Waived)
    }

    /// How many of the `length` characters at `position` are not those of the capture.
    #[inline(always)]
    fn differences(&mut self, captured: Option<Span>, position: u32, length: u32) -> u32 {
        /// The rest count as different, so that this instruction stays short.
        const COMPARED: u32 = 1024;
        let (Span { start, end }, text) = (captured.unwrap_or_default(), *self.whole_text);
        let compared = length.min(end - start).min(COMPARED);
        self.fuel -= i64::from(compared / 2);
        let same =
            (0..compared).filter(|offset| text.get(start + offset) == text.get(position + offset));
        length - same.count() as u32
    }

    /// The pattern is through, and its match would count. The search for a better run goes on.
    #[inline(always)]
    pub(super) fn accept_forgiven(&mut self) {
        let machine = &mut *self.machine;
        if let Some(state) = self.observer.forgiveness() {
            state.succeed(self.position);
            state.mark_promising(machine.stack.len());
            machine.attempts_end = machine.attempts_end.min(self.text.len() - state.matched + 1);
        }
        self.pc = Pc::UNWIND;
    }
}

//! The sink that writes steps into a reply.

use super::cursor::{Block, MAX_STEP, ROOM, StepCursor};
use super::templates::{CLOSING, LENGTH, Line, OPENING, ROLE, Role, StepTemplates, head};
use crate::engine::{Event, Reason, Sink};
use crate::hir::NodeId;
use crate::output::Output;
use crate::service::reply::json::SmallNumber;
use crate::syntax::Span;

/// The end of a step that failed for this reason: as it is, and for the wr22 frontend.
macro_rules! endings {
    ($reason:literal) => {
        &const {
            [
                Block::<48>::new(concat!(r#","failure_reason":""#, $reason, r#""}"#)),
                Block::<48>::new(concat!(r#","failure_reason":{"code":""#, $reason, r#""}}"#)),
            ]
        }
    };
}

/// Writes steps into the spare room of an [`Output`], each after a comma.
pub(in crate::service::reply) struct StepWriter<'w> {
    spare: &'w mut [u8],
    templates: &'w [[Line; 2]],
    /// The machine pauses when this much is written.
    goal: u32,
    /// It has 32 bits, so that the end of a step's room takes no check for overflow.
    written: u32,
    wr22: bool,
}

impl<'w> StepWriter<'w> {
    /// A writer that is full once `out` would be `until` bytes long, or would have to grow.
    pub fn new(
        out: &'w mut Output,
        until: usize,
        templates: &'w StepTemplates,
        wr22: bool,
    ) -> Self {
        let wanted = until.saturating_sub(out.len());
        let spare = out.spare(4 * ROOM);
        let goal = wanted.min(spare.len() - ROOM).min(u32::MAX as usize - ROOM) as u32;
        Self { spare, templates: templates.by_node(), goal, written: 0, wr22 }
    }

    pub fn written(self) -> usize {
        self.written as usize
    }
}

impl Sink for StepWriter<'_> {
    #[inline(always)]
    fn step(&mut self, _index: u64, node: NodeId, event: Event) {
        let templates = self.templates;
        let line = always_inlined(
            #[inline(always)]
            |line: usize| &templates[node][line],
        );
        let has = always_inlined(
            #[inline(always)]
            |role: Role| line(CLOSING)[ROLE] == role as u8,
        );
        let cursor = cursor_at(self.spare, self.written);
        let wr22 = self.wr22;
        let cursor = match event {
            Event::Matched(span) => cursor.line(line(CLOSING)).success().ends(span).text(b"]}"),
            Event::Failed(at, reason) | Event::GaveUp(at, reason) => {
                cursor.line(line(CLOSING)).failure(at, ending(reason, wr22))
            }
            Event::Began(at) => cursor.line(line(OPENING)).last_position(at),
            Event::Ended(at) if has(Role::Group) => {
                cursor.text(br#",{"type":"end_group","string_pos":"#).last_number(at.into())
            }
            Event::Ended(at) if has(Role::Lookaround) => {
                cursor.line(line(CLOSING)).text(br#","success":true"#).last_position(at)
            }
            Event::Ended(at) => cursor.line(line(CLOSING)).last_position(at),
            Event::Finished(span, number) => {
                let is_alternation = has(Role::Alternatives);
                cursor.line(line(CLOSING)).success().ends(span).outcome(is_alternation, number)
            }
            Event::MatchedBackward(span) => {
                cursor.line(line(CLOSING)).text(br#","success":true"#).last_position(span.start)
            }
            Event::FinishedBackward(span, number) => cursor
                .line(line(CLOSING))
                .text(br#","success":true"#)
                .position(span.start)
                .outcome_backward(has(Role::Alternatives), number),
            Event::ClearedCaptures(at) => {
                cursor.retyped(head!("clear_captures"), line(CLOSING)).last_position(at)
            }
            Event::RejectedEmpty(at) => cursor
                .retyped(head!("reject_repetition"), line(CLOSING))
                .failure(at, &endings!("empty_repetition")[usize::from(wr22)]),
            Event::SteppedBack(at) => cursor
                .retyped(head!("step_back"), line(CLOSING))
                .text(br#","success":true"#)
                .last_position(at),
            Event::CannotStepBack(at) => cursor
                .retyped(head!("step_back"), line(CLOSING))
                .failure(at, ending(Reason::StartOfInput, wr22)),
            Event::Decided(at, true) => {
                cursor.line(line(CLOSING)).text(br#","holds":true"#).last_position(at)
            }
            Event::Decided(at, false) => {
                cursor.line(line(CLOSING)).text(br#","holds":false"#).last_position(at)
            }
            Event::EnteredSubstring(span) => cursor
                .retyped(head!("enter_substring"), line(CLOSING))
                .position(span.start)
                .text(br#","substring_end":"#)
                .last_number(span.end.into()),
            Event::Triggered(at, passed) => cursor
                .retyped(head!("trigger_verb"), line(CLOSING))
                .position(at)
                .text(br#","passed_at_step":"#)
                .last_number(passed),
            Event::Discarded(at, kept) => cursor
                .retyped(head!("discard_choice"), line(CLOSING))
                .position(at)
                .text(br#","left_after_step":"#)
                .last_number(kept),
            Event::Backtracked(at, kept) => cursor
                .text(br#",{"type":"backtrack","string_pos":"#)
                .number(at.into())
                .block(&const { Block::<32>::new(r#","continue_after_step":"#) })
                .last_number(kept),
            Event::Accepted(span) => {
                cursor.text(br#",{"type":"accept_match","string_span":["#).ends(span).text(b"]}")
            }
        };
        self.written += cursor.at as u32;
    }

    #[inline(always)]
    fn run(&mut self, _index: u64, node: NodeId, run: Span) {
        let line = &self.templates[node][CLOSING];
        let Some(([first, others @ ..], ..=64)) =
            SmallNumber::range(run.start, run.end - run.start + 1).zip(Some(line[LENGTH]))
        else {
            self.written = write_any_run(self.spare, self.written, line, run);
            return;
        };
        let (head, length) =
            (*line.first_chunk::<64>().expect("it is longer"), line[LENGTH].into());
        let (mut written, mut start) = (self.written, *first);
        for &end in others {
            let step = cursor_at(self.spare, written).part(&head, length).success();
            written += step.small_ends(start, end).text(b"]}").at as u32;
            start = end;
        }
        self.written = written;
    }

    #[inline(always)]
    fn is_full(&self) -> bool {
        self.written >= self.goal
    }

    #[inline(always)]
    fn room(&self) -> Option<u64> {
        Some(self.goal.saturating_sub(self.written).div_ceil(MAX_STEP as u32).into())
    }

    #[inline(always)]
    fn gains_from_vectors() -> bool {
        true
    }
}

/// Lets a closure have an attribute, which stable Rust allows only on an argument.
#[inline(always)]
fn always_inlined<F>(closure: F) -> F {
    closure
}

#[inline(always)]
fn cursor_at(spare: &mut [u8], written: u32) -> StepCursor<'_> {
    let room = spare.get_mut(written as usize..written as usize + ROOM);
    let room = room.and_then(<[u8]>::first_chunk_mut).expect("the machine pauses in time");
    StepCursor { room, at: 0 }
}

/// Returns what is then written in all.
#[inline(never)]
fn write_any_run(spare: &mut [u8], written: u32, line: &Line, run: Span) -> u32 {
    (run.start..run.end).fold(written, |written, at| {
        let step = cursor_at(spare, written).line(line).success();
        written + step.ends(Span::new(at, at + 1)).text(b"]}").at as u32
    })
}

#[inline(always)]
fn ending(reason: Reason, wr22: bool) -> &'static Block<48> {
    let endings = match reason {
        Reason::OtherChar => endings!("other_char"),
        Reason::ExcludedChar => endings!("excluded_char"),
        Reason::EndOfInput => endings!("end_of_input"),
        Reason::StartOfInput => endings!("start_of_input"),
        Reason::WrongPosition => endings!("wrong_position"),
        Reason::UnsetGroup => endings!("unset_group"),
        Reason::OptionsExhausted => endings!("options_exhausted"),
        Reason::FailVerb => endings!("fail_verb"),
        Reason::OptionsDiscarded => endings!("options_discarded"),
        Reason::MixedScripts => endings!("mixed_scripts"),
        Reason::ForbiddenMatch => endings!("forbidden_match"),
    };
    &endings[usize::from(wr22)]
}

impl StepCursor<'_> {
    /// Nearly every line fits the first copy.
    #[inline(always)]
    fn line(self, line: &Line) -> Self {
        match line.first_chunk::<64>() {
            Some(start) if line[LENGTH] <= 64 => self.part(start, line[LENGTH].into()),
            _ => {
                std::hint::cold_path();
                self.part(line, line[LENGTH].into())
            }
        }
    }

    /// The fields of `line`, in a step of another type.
    #[inline(always)]
    fn retyped(self, head: &Block<48>, line: &Line) -> Self {
        self.block(head).slice(fields(line))
    }

    #[inline(always)]
    fn last_number(self, number: u64) -> Self {
        self.number(number).text(b"}")
    }

    #[inline(always)]
    fn last_position(self, position: u32) -> Self {
        self.position(position).text(b"}")
    }

    #[inline(always)]
    fn success(self) -> Self {
        self.block(&const { Block::<32>::new(r#","success":true,"string_span":["#) })
    }

    /// How an alternation or a quantifier finished, after the numbers of its span.
    #[inline(always)]
    fn outcome(self, is_alternation: bool, number: u32) -> Self {
        let key = match is_alternation {
            true => &const { Block::<32>::new(r#"],"alternative_chosen":"#) },
            false => &const { Block::<32>::new(r#"],"num_repetitions":"#) },
        };
        self.block(key).last_number(number.into())
    }

    /// The same, after a position. It stands apart so that the common case writes its `]` with the key.
    fn outcome_backward(self, is_alternation: bool, number: u32) -> Self {
        match is_alternation {
            true => self.text(br#","alternative_chosen":"#),
            false => self.text(br#","num_repetitions":"#),
        }
        .last_number(number.into())
    }

    #[inline(always)]
    fn failure(self, position: u32, ending: &Block<48>) -> Self {
        let start = &const { Block::<32>::new(r#","success":false,"string_pos":"#) };
        self.block(start).number(position.into()).block(ending)
    }
}

/// What follows the `[` of a line's span.
#[inline(never)]
fn fields(line: &Line) -> &[u8] {
    let text = &line[..usize::from(line[LENGTH])];
    &text[memchr::memchr(b'[', text).map_or(0, |bracket| bracket + 1)..]
}

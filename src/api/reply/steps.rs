//! Steps as JSON. This is the hottest code of a traced match.
//!
//! All that is constant about a node's steps is rendered once, into blocks of fixed size. A
//! step copies whole blocks, which takes a few vector moves, and keeps only what it needs.

use super::json::{Json, NUMBER_ROOM, write_number};
use crate::engine::{Construct, Event, Program, Reason, Sink};
use crate::http::Output;
use crate::syntax::Span;
use crate::syntax::ast::Quantifier;

const BLOCK: usize = 48;
/// No step is longer than 255 bytes, and a block may be copied from there.
const ROOM: usize = 256 + BLOCK;

#[derive(Clone, Copy, Debug)]
struct Block {
    bytes: [u8; BLOCK],
    length: u8,
}

impl Block {
    const fn new(text: &[u8]) -> Self {
        let mut bytes = [0; BLOCK];
        bytes.split_at_mut(text.len()).0.copy_from_slice(text);
        Self { bytes, length: text.len() as u8 }
    }
}

/// The start of a step of this type, up to its span.
macro_rules! head {
    ($type:literal) => {
        &const { Block::new(concat!(r#"{"type":""#, $type, r#"","regex_span":"#).as_bytes()) }
    };
}

/// The constant parts of one node's steps.
#[derive(Clone, Copy, Debug)]
struct Label {
    construct: Construct,
    opening: &'static Block,
    closing: &'static Block,
    /// The node's span, and a literal's character.
    fields: Block,
}

#[derive(Debug, Default)]
pub(super) struct Labels {
    by_node: Vec<Label>,
    scratch: Output,
}

impl Labels {
    pub fn render(&mut self, program: &Program) {
        self.by_node.clear();
        self.by_node.extend(program.nodes.iter().map(|node| {
            self.scratch.truncate(0);
            self.scratch.span(node.span);
            if let Construct::Literal(c) = node.construct {
                self.scratch.raw(r#","literal":"#).character(c);
            }
            let (opening, closing) = heads(node.construct);
            Label {
                construct: node.construct,
                opening,
                closing,
                fields: Block::new(self.scratch.as_slice()),
            }
        }));
    }

    pub fn memory(&self) -> usize {
        self.by_node.capacity() * size_of::<Label>()
    }
}

/// How a construct's first and last steps start.
fn heads(construct: Construct) -> (&'static Block, &'static Block) {
    let only = |head| (head, head);
    match construct {
        Construct::Literal(_) => only(head!("match_literal")),
        Construct::Wildcard => only(head!("match_wildcard")),
        Construct::Class => only(head!("match_char_class")),
        Construct::LineBreak => only(head!("match_line_break")),
        Construct::Anchor => only(head!("match_anchor")),
        Construct::Backreference => only(head!("match_backreference")),
        Construct::Condition => only(head!("check_condition")),
        Construct::ResetMatchStart => only(head!("reset_match_start")),
        // The pattern's steps and `end_group` have no span, and use no head.
        Construct::Group | Construct::Pattern => only(head!("begin_group")),
        Construct::Repeat(Quantifier::Optional) => {
            (head!("match_optional"), head!("finish_optional"))
        }
        Construct::Repeat(Quantifier::Star) => (head!("match_star"), head!("finish_star")),
        Construct::Repeat(Quantifier::Plus) => (head!("match_plus"), head!("finish_plus")),
        Construct::Repeat(Quantifier::Counted) => (head!("match_repeat"), head!("finish_repeat")),
        Construct::Alternatives => (head!("match_alternatives"), head!("finish_alternatives")),
        Construct::Lookaround => (head!("begin_lookaround"), head!("finish_lookaround")),
        Construct::Subroutine => (head!("begin_subroutine"), head!("end_subroutine")),
    }
}

/// Whether interface 0.2.1 has a step type for every step of `construct`.
pub(super) fn is_in_0_2_1(construct: Construct) -> bool {
    use Construct::{Alternatives, Class, Group, Literal, Pattern, Repeat, Wildcard};
    construct != Repeat(Quantifier::Counted)
        && matches!(
            construct,
            Pattern | Literal(_) | Wildcard | Class | Group | Repeat(_) | Alternatives
        )
}

/// Writes steps into the spare room of an [`Output`].
pub(super) struct StepWriter<'w> {
    spare: &'w mut [u8],
    labels: &'w [Label],
    /// The machine pauses when this much is written.
    goal: usize,
    wr22: bool,
    pub written: usize,
    /// What goes before the next step: `[` or a comma.
    pub separator: u8,
}

impl<'w> StepWriter<'w> {
    /// A writer that is full once `out` would be `until` bytes long, or would have to grow.
    pub fn new(
        out: &'w mut Output,
        until: usize,
        labels: &'w Labels,
        separator: u8,
        wr22: bool,
    ) -> Self {
        let wanted = until.saturating_sub(out.len());
        let spare = out.spare(4 * ROOM);
        let goal = wanted.min(spare.len() - ROOM);
        Self { spare, labels: &labels.by_node, goal, wr22, written: 0, separator }
    }
}

impl Sink for StepWriter<'_> {
    #[inline(always)]
    fn step(&mut self, _index: u64, node: u32, event: Event) {
        let label = &self.labels[node as usize];
        let room =
            self.spare[self.written..].first_chunk_mut().expect("the machine pauses in time");
        room[0] = std::mem::replace(&mut self.separator, b',');
        let pen = Pen { room, at: 1 };
        let wr22 = self.wr22;
        let pen = match event {
            Event::Matched(span) => pen.head(label.opening, label).success(span),
            Event::Failed(at, reason) => {
                pen.head(label.opening, label).failure(at, reason_text(reason), wr22)
            }
            Event::Began(at) if label.construct == Construct::Pattern => {
                pen.text(br#"{"type":"begin_attempt""#).position(at)
            }
            Event::Began(at) => pen.head(label.opening, label).position(at),
            Event::Ended(at) => match label.construct {
                Construct::Group => pen.text(br#"{"type":"end_group""#),
                Construct::Lookaround => pen.head(label.closing, label).text(br#","success":true"#),
                _ => pen.head(label.closing, label),
            }
            .position(at),
            Event::Finished(span, number) => {
                let pen = pen.head(label.closing, label).success(span);
                match label.construct {
                    Construct::Alternatives => pen.text(br#","alternative_chosen":"#),
                    _ => pen.text(br#","num_repetitions":"#),
                }
                .number(number.into())
            }
            Event::GaveUp(at, reason) => {
                pen.head(label.closing, label).failure(at, reason_text(reason), wr22)
            }
            Event::SteppedBack(at) => {
                pen.head(head!("step_back"), label).text(br#","success":true"#).position(at)
            }
            Event::CannotStepBack(at) => pen.head(head!("step_back"), label).failure(
                at,
                &const { Block::new(br#""start_of_input""#) },
                wr22,
            ),
            Event::Decided(at, true) => {
                pen.head(label.opening, label).text(br#","holds":true"#).position(at)
            }
            Event::Decided(at, false) => {
                pen.head(label.opening, label).text(br#","holds":false"#).position(at)
            }
            Event::Backtracked(at, kept) => pen
                .text(br#"{"type":"backtrack""#)
                .position(at)
                .text(br#","continue_after_step":"#)
                .number(kept),
            Event::Accepted(span) => {
                pen.text(br#"{"type":"accept_match","string_span":["#).span(span)
            }
        };
        self.written += usize::from(pen.text(b"}").at);
    }

    #[inline(always)]
    fn is_full(&self) -> bool {
        self.written >= self.goal
    }
}

#[inline(always)]
fn reason_text(reason: Reason) -> &'static Block {
    match reason {
        Reason::OtherChar => &const { Block::new(br#""other_char""#) },
        Reason::ExcludedChar => &const { Block::new(br#""excluded_char""#) },
        Reason::EndOfInput => &const { Block::new(br#""end_of_input""#) },
        Reason::WrongPosition => &const { Block::new(br#""wrong_position""#) },
        Reason::UnsetGroup => &const { Block::new(br#""unset_group""#) },
        Reason::OptionsExhausted => &const { Block::new(br#""options_exhausted""#) },
        Reason::ForbiddenMatch => &const { Block::new(br#""forbidden_match""#) },
    }
}

/// Writes one step. Its place is a byte, which proves every write in bounds at compile time.
struct Pen<'r> {
    room: &'r mut [u8; ROOM],
    at: u8,
}

impl Pen<'_> {
    #[inline(always)]
    fn ahead<const N: usize>(&mut self) -> &mut [u8; N] {
        self.room[usize::from(self.at)..]
            .first_chunk_mut()
            .expect("no write is longer than a block")
    }

    #[inline(always)]
    fn text<const N: usize>(mut self, text: &[u8; N]) -> Self {
        *self.ahead() = *text;
        self.at += N as u8;
        self
    }

    #[inline(always)]
    fn block(mut self, block: &Block) -> Self {
        *self.ahead() = block.bytes;
        self.at += block.length;
        self
    }

    #[inline(always)]
    fn number(mut self, number: u64) -> Self {
        self.at += write_number(self.ahead::<NUMBER_ROOM>(), number) as u8;
        self
    }

    #[inline(always)]
    fn head(self, head: &Block, label: &Label) -> Self {
        self.block(head).block(&label.fields)
    }

    #[inline(always)]
    fn position(self, position: u32) -> Self {
        self.text(br#","string_pos":"#).number(position.into())
    }

    /// The rest of a span whose `[` is written.
    #[inline(always)]
    fn span(self, span: Span) -> Self {
        self.number(span.start.into()).text(b",").number(span.end.into()).text(b"]")
    }

    #[inline(always)]
    fn success(self, span: Span) -> Self {
        self.text(br#","success":true,"string_span":["#).span(span)
    }

    #[inline(always)]
    fn failure(self, position: u32, reason: &Block, wr22: bool) -> Self {
        let pen = self
            .text(br#","success":false,"string_pos":"#)
            .number(position.into())
            .text(br#","failure_reason":"#);
        if wr22 { pen.text(br#"{"code":"#).block(reason).text(b"}") } else { pen.block(reason) }
    }
}

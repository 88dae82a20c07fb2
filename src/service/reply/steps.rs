//! Steps as JSON. This is the hottest code of a traced match.
//!
//! All that is constant about a node's steps is rendered once, into blocks of fixed size. A
//! step copies whole blocks, which takes a few vector moves, and keeps only what it needs.

use super::json::{Json, NUMBER_ROOM, write_number};
use crate::engine::{Construct, Event, Program, Reason, Sink};
use crate::footprint::Footprint;
use crate::hir::{Kind, NodeId};
use crate::output::Output;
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
struct StepTemplate {
    construct: Construct,
    opening: &'static Block,
    closing: &'static Block,
    /// The node's span, and a literal's character.
    fields: Block,
}

/// For a node that takes no steps.
const UNUSED: StepTemplate = StepTemplate {
    construct: Construct::Pattern,
    opening: head!(""),
    closing: head!(""),
    fields: Block::new(b""),
};

#[derive(Debug, Default)]
pub(super) struct StepTemplates {
    by_node: Vec<StepTemplate>,
    scratch: Output,
}

impl StepTemplates {
    pub fn render(&mut self, program: &Program) {
        self.by_node.clear();
        let room = &mut [0; ROOM];
        self.by_node.extend(program.hir.ids().map(|node| {
            let Some(construct) = program.construct(node) else {
                return UNUSED;
            };
            if let Kind::Literal(unit @ 0xd800..0xe000) = program.hir.nodes[node].kind {
                self.scratch.truncate(0);
                return surrogate_template(&mut self.scratch, construct, program.span(node), unit);
            }
            let mut cursor = StepCursor { room, at: 0 }.text(b"[").span(program.span(node));
            if let Construct::Literal(c) = construct {
                self.scratch.truncate(0);
                let literal = Block::new(self.scratch.character(c).as_slice());
                cursor = cursor.text(br#","literal":"#).block(&literal);
            }
            let (opening, closing) = heads(construct);
            StepTemplate { construct, opening, closing, fields: cursor.into_block() }
        }));
    }

    pub fn footprint(&self) -> Footprint {
        Footprint::default().and(&self.by_node)
    }
}

/// The template of a literal that is half of a surrogate pair. Its two blocks are only long
/// enough if they part inside the name `regex_span`.
#[cold]
fn surrogate_template(
    scratch: &mut Output,
    construct: Construct,
    span: Span,
    unit: u32,
) -> StepTemplate {
    let head = &const {
        Block::new("{\"type\":\"match_literal\",\"literal\":\"\u{fffd}\",\"regex_".as_bytes())
    };
    scratch.raw(r#"span":"#).span(span).raw(r#","code_unit":"#).number(unit);
    StepTemplate { construct, opening: head, closing: head, fields: Block::new(scratch.as_slice()) }
}

/// How a construct's steps start: the one that begins it, and those that give a result.
fn heads(construct: Construct) -> (&'static Block, &'static Block) {
    let only = |head| (head, head);
    match construct {
        Construct::Literal(_) => only(head!("match_literal")),
        Construct::Wildcard => only(head!("match_wildcard")),
        Construct::Class => only(head!("match_char_class")),
        Construct::LineBreak => only(head!("match_line_break")),
        Construct::Grapheme => only(head!("match_grapheme")),
        Construct::Verb => only(head!("match_verb")),
        Construct::Anchor => only(head!("match_anchor")),
        Construct::Backreference => only(head!("match_backreference")),
        Construct::Condition => only(head!("check_condition")),
        Construct::ResetMatchStart => only(head!("reset_match_start")),
        // The pattern's steps and `end_group` have no span, and use no head.
        Construct::Group | Construct::Pattern => (head!("begin_group"), head!("match_script_run")),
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

/// Whether interface 0.2.1 has a type for every step that `program` can take.
pub(super) fn has_only_steps_of_0_2_1(program: &Program) -> bool {
    program.constructs().all(is_in_0_2_1)
        && !program.hir.nodes.iter().any(|node| matches!(node.kind, Kind::ScriptRun { .. }))
}

fn is_in_0_2_1(construct: Construct) -> bool {
    match construct {
        Construct::Pattern
        | Construct::Literal(_)
        | Construct::Wildcard
        | Construct::Class
        | Construct::Group
        | Construct::Alternatives => true,
        Construct::Repeat(quantifier) => quantifier != Quantifier::Counted,
        Construct::LineBreak
        | Construct::Anchor
        | Construct::Backreference
        | Construct::Lookaround
        | Construct::Condition
        | Construct::Subroutine
        | Construct::Grapheme
        | Construct::Verb
        | Construct::ResetMatchStart => false,
    }
}

/// Writes steps into the spare room of an [`Output`].
pub(super) struct StepWriter<'w> {
    spare: &'w mut [u8],
    templates: &'w [StepTemplate],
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
        templates: &'w StepTemplates,
        separator: u8,
        wr22: bool,
    ) -> Self {
        let wanted = until.saturating_sub(out.len());
        let spare = out.spare(4 * ROOM);
        let goal = wanted.min(spare.len() - ROOM);
        Self { spare, templates: &templates.by_node, goal, wr22, written: 0, separator }
    }
}

impl Sink for StepWriter<'_> {
    #[inline(always)]
    fn step(&mut self, _index: u64, node: NodeId, event: Event) {
        let template = &self.templates[node];
        let room =
            self.spare[self.written..].first_chunk_mut().expect("the machine pauses in time");
        room[0] = std::mem::replace(&mut self.separator, b',');
        let cursor = StepCursor { room, at: 1 };
        let wr22 = self.wr22;
        let cursor = match event {
            Event::Matched(span) => cursor.head(template.closing, template).success(span),
            Event::Failed(at, reason) => {
                cursor.head(template.closing, template).failure(at, reason_text(reason), wr22)
            }
            Event::Began(at) if template.construct == Construct::Pattern => {
                cursor.text(br#"{"type":"begin_attempt""#).position(at)
            }
            Event::Began(at) => cursor.head(template.opening, template).position(at),
            Event::Ended(at) => match template.construct {
                Construct::Group => cursor.text(br#"{"type":"end_group""#),
                Construct::Lookaround => {
                    cursor.head(template.closing, template).text(br#","success":true"#)
                }
                Construct::Subroutine
                | Construct::Pattern
                | Construct::Literal(_)
                | Construct::Wildcard
                | Construct::Class
                | Construct::LineBreak
                | Construct::Anchor
                | Construct::Backreference
                | Construct::Repeat(_)
                | Construct::Alternatives
                | Construct::Condition
                | Construct::Grapheme
                | Construct::Verb
                | Construct::ResetMatchStart => cursor.head(template.closing, template),
            }
            .position(at),
            Event::Finished(span, number) => {
                cursor.head(template.closing, template).success(span).outcome(template, number)
            }
            Event::MatchedBackward(span) => cursor
                .head(template.closing, template)
                .text(br#","success":true"#)
                .position(span.start),
            Event::FinishedBackward(span, number) => cursor
                .head(template.closing, template)
                .text(br#","success":true"#)
                .position(span.start)
                .outcome(template, number),
            Event::ClearedCaptures(at) => {
                cursor.head(head!("clear_captures"), template).position(at)
            }
            Event::RejectedEmpty(at) => cursor.head(head!("reject_repetition"), template).failure(
                at,
                &const { Block::new(br#""empty_repetition""#) },
                wr22,
            ),
            Event::GaveUp(at, reason) => {
                cursor.head(template.closing, template).failure(at, reason_text(reason), wr22)
            }
            Event::SteppedBack(at) => {
                cursor.head(head!("step_back"), template).text(br#","success":true"#).position(at)
            }
            Event::CannotStepBack(at) => cursor.head(head!("step_back"), template).failure(
                at,
                reason_text(Reason::StartOfInput),
                wr22,
            ),
            Event::Decided(at, true) => {
                cursor.head(template.opening, template).text(br#","holds":true"#).position(at)
            }
            Event::Decided(at, false) => {
                cursor.head(template.opening, template).text(br#","holds":false"#).position(at)
            }
            Event::EnteredSubstring(span) => cursor
                .head(head!("enter_substring"), template)
                .position(span.start)
                .text(br#","substring_end":"#)
                .number(span.end.into()),
            Event::Triggered(at, passed) => cursor
                .head(head!("trigger_verb"), template)
                .position(at)
                .text(br#","passed_at_step":"#)
                .number(passed),
            Event::Discarded(at, kept) => cursor
                .head(head!("discard_choice"), template)
                .position(at)
                .text(br#","left_after_step":"#)
                .number(kept),
            Event::Backtracked(at, kept) => cursor
                .text(br#"{"type":"backtrack""#)
                .position(at)
                .text(br#","continue_after_step":"#)
                .number(kept),
            Event::Accepted(span) => {
                cursor.text(br#"{"type":"accept_match","string_span":["#).span(span)
            }
        };
        self.written += usize::from(cursor.text(b"}").at);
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
        Reason::StartOfInput => &const { Block::new(br#""start_of_input""#) },
        Reason::WrongPosition => &const { Block::new(br#""wrong_position""#) },
        Reason::UnsetGroup => &const { Block::new(br#""unset_group""#) },
        Reason::OptionsExhausted => &const { Block::new(br#""options_exhausted""#) },
        Reason::FailVerb => &const { Block::new(br#""fail_verb""#) },
        Reason::OptionsDiscarded => &const { Block::new(br#""options_discarded""#) },
        Reason::MixedScripts => &const { Block::new(br#""mixed_scripts""#) },
        Reason::ForbiddenMatch => &const { Block::new(br#""forbidden_match""#) },
    }
}

/// Writes one step. `at` is a `u8` and `ROOM` is 256 plus the longest write, so the compiler can
/// drop every bounds check.
struct StepCursor<'r> {
    room: &'r mut [u8; ROOM],
    at: u8,
}

impl StepCursor<'_> {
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

    /// What is written must fit a block.
    #[inline(always)]
    fn into_block(self) -> Block {
        let bytes = *self.room.first_chunk().expect("the room is longer than a block");
        Block { bytes, length: self.at }
    }

    #[inline(always)]
    fn head(self, head: &Block, template: &StepTemplate) -> Self {
        self.block(head).block(&template.fields)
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

    /// How an alternation or a quantifier finished.
    #[inline(always)]
    fn outcome(self, template: &StepTemplate, number: u32) -> Self {
        if template.construct == Construct::Alternatives {
            self.text(br#","alternative_chosen":"#)
        } else {
            self.text(br#","num_repetitions":"#)
        }
        .number(number.into())
    }

    #[inline(always)]
    fn failure(self, position: u32, reason: &Block, wr22: bool) -> Self {
        let cursor = self
            .text(br#","success":false,"string_pos":"#)
            .number(position.into())
            .text(br#","failure_reason":"#);
        if wr22 {
            cursor.text(br#"{"code":"#).block(reason).text(b"}")
        } else {
            cursor.block(reason)
        }
    }
}

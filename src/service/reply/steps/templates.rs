//! The constant start of each node's steps: a comma, the type, the node's span, and a literal.

use super::cursor::{Block, ROOM, StepCursor};
use crate::engine::{Construct, Program};
use crate::footprint::Footprint;
use crate::hir::{Kind, NodeId};
use crate::output::Output;
use crate::service::reply::json::Json;
use crate::syntax::Span;
use crate::syntax::ast::Quantifier;
use crate::unicode::char_or_replacement;

/// The start of a step of this type, up to the numbers of its span.
macro_rules! head {
    ($type:literal) => {
        &const { Block::<48>::new(concat!(r#",{"type":""#, $type, r#"","regex_span":["#)) }
    };
}
pub(super) use head;

/// A template is two lines. A line's text is followed by a [`Role`] and by its length.
pub(super) const LINE: usize = 96;
pub(super) type Line = [u8; LINE];
pub(super) const ROLE: usize = LINE - 2;
pub(super) const LENGTH: usize = LINE - 1;
/// The line of the steps that give a result, and that of the step which begins a construct.
pub(super) const CLOSING: usize = 0;
pub(super) const OPENING: usize = 1;

/// What tells the results of some constructs from those of all others.
#[derive(Clone, Copy)]
pub(super) enum Role {
    Other,
    Group,
    Lookaround,
    Alternatives,
}

#[derive(Debug, Default)]
pub(in crate::service::reply) struct StepTemplates {
    /// Two for each node, and spare ones for the cursor. A line that is never read may be stale.
    lines: Vec<Line>,
    scratch: Output,
}

impl StepTemplates {
    /// Each line is written in place, and may spill into later ones.
    pub fn render(&mut self, program: &Program) {
        self.lines.resize(2 * program.hir.nodes.len() + ROOM.div_ceil(LINE), [0; LINE]);
        for node in program.hir.ids() {
            let Some(construct) = program.construct(node) else { continue };
            let (span, (opening, closing)) = (program.span(node), heads(construct));
            let mut cursor = cursor_at(&mut self.lines, node, CLOSING).block(closing).span(span);
            if let Construct::Literal(c) = construct {
                cursor = match program.hir.nodes[node].kind {
                    Kind::Literal(unit @ 0xd800..0xe000) => {
                        literal(cursor, unit, &mut self.scratch)
                    }
                    _ if matches!(c, ' '..='~') && c != '"' && c != '\\' => {
                        cursor.text(br#","literal":""#).text(&[c as u8, b'"'])
                    }
                    _ => literal(cursor, c.into(), &mut self.scratch),
                };
            }
            cursor.end_line(role(construct));
            let cursor = cursor_at(&mut self.lines, node, OPENING);
            match opening {
                _ if construct == Construct::Pattern => {
                    cursor.text(br#",{"type":"begin_attempt""#).end_line(Role::Other)
                }
                Some(opening) => cursor.block(opening).span(span).end_line(Role::Other),
                None => {}
            }
        }
    }

    pub(super) fn by_node(&self) -> &[[Line; 2]] {
        self.lines.as_chunks().0
    }

    pub fn footprint(&self) -> Footprint {
        Footprint::default().and(&self.lines)
    }
}

#[inline(always)]
fn cursor_at(lines: &mut [Line], node: NodeId, line: usize) -> StepCursor<'_> {
    let room = lines[2 * node.index() + line..].as_flattened_mut().first_chunk_mut();
    StepCursor { room: room.expect("spare lines follow"), at: 0 }
}

impl StepCursor<'_> {
    /// The rest of a span whose `[` is written.
    #[inline(always)]
    fn span(self, span: Span) -> Self {
        self.ends(span).text(b"]")
    }

    #[inline(always)]
    fn end_line(self, role: Role) {
        debug_assert!(self.at <= ROLE);
        (self.room[ROLE], self.room[LENGTH]) = (role as u8, self.at as u8);
    }
}

/// Half of a surrogate pair is no character, so it also gets its number.
#[inline(never)]
fn literal<'r>(cursor: StepCursor<'r>, code: u32, scratch: &mut Output) -> StepCursor<'r> {
    scratch.truncate(0);
    scratch.raw(r#","literal":"#).character(char_or_replacement(code));
    if char::from_u32(code).is_none() {
        scratch.raw(r#","code_unit":"#).number(code);
    }
    cursor.slice(scratch.as_slice())
}

#[inline(always)]
fn role(construct: Construct) -> Role {
    [
        (Construct::Group, Role::Group),
        (Construct::Lookaround, Role::Lookaround),
        (Construct::Alternatives, Role::Alternatives),
    ]
    .into_iter()
    .find_map(|(known, role)| (known == construct).then_some(role))
    .unwrap_or(Role::Other)
}

/// How a construct's steps start: the one that begins it, if it has one, and those that give a result.
#[inline(always)]
fn heads(construct: Construct) -> (Option<&'static Block<48>>, &'static Block<48>) {
    let (only, both) = (|head| (None, head), |opening, closing| (Some(opening), closing));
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
        Construct::ResetMatchStart => both(head!("reset_match_start"), head!("reset_match_start")),
        // The pattern's steps and `end_group` have no span, and use no head.
        Construct::Group | Construct::Pattern => {
            both(head!("begin_group"), head!("match_script_run"))
        }
        Construct::Repeat(Quantifier::Optional) => {
            both(head!("match_optional"), head!("finish_optional"))
        }
        Construct::Repeat(Quantifier::Star) => both(head!("match_star"), head!("finish_star")),
        Construct::Repeat(Quantifier::Plus) => both(head!("match_plus"), head!("finish_plus")),
        Construct::Repeat(Quantifier::Counted) => {
            both(head!("match_repeat"), head!("finish_repeat"))
        }
        Construct::Alternatives => both(head!("match_alternatives"), head!("finish_alternatives")),
        Construct::Lookaround => both(head!("begin_lookaround"), head!("finish_lookaround")),
        Construct::Subroutine => both(head!("begin_subroutine"), head!("end_subroutine")),
    }
}

//! Reading `(?[…])`: classes joined by set operators.
//!
//! `!` binds tightest, then `&`. The others bind alike, from left to right.

use bumpalo::collections::Vec;

use super::class;
use super::escape::{self, Member};
use crate::syntax::ast::{Kind, Node, SetOperation, SetOperator};
use crate::syntax::cursor::{Cursor, Parsed};
use crate::syntax::{Flags, Span};

/// PCRE2's limit on parentheses and brackets, the outer pair included.
const MAX_NESTING: usize = 15;
/// Each change of operator makes the tree one level deeper.
const MAX_DEPTH: u32 = 1000;
const OPERAND: &str = r"a class in brackets, an escape such as \d or \x41, ! or (: in (?[…]), a plain character needs brackets";

#[derive(Clone, Copy)]
enum Pending {
    /// With its position, and the place of its first operand among the operands.
    Operator(SetOperator, u32, usize),
    /// With its position.
    Parenthesis(u32),
}

/// A finished part of the expression.
#[derive(Clone, Copy)]
struct Operand<'a> {
    node: Node<'a>,
    /// With any parentheses around it.
    span: Span,
    depth: u32,
}

struct Reader<'a, 'c> {
    cursor: &'c mut Cursor<'a>,
    flags: Flags,
    operands: Vec<'a, Operand<'a>>,
    pending: Vec<'a, Pending>,
    parentheses: usize,
}

/// Reads from after `(?[` to the end of `])`.
pub(super) fn read<'a>(cursor: &mut Cursor<'a>, flags: Flags) -> Parsed<Kind<'a>> {
    let (operands, pending) = (Vec::new_in(cursor.arena), Vec::new_in(cursor.arena));
    let mut reader = Reader { cursor, flags, operands, pending, parentheses: 0 };
    loop {
        reader.read_operand()?;
        if !reader.read_operator()? {
            return Ok(Kind::ExtendedClass(reader.cursor.arena.alloc(reader.operands[0].node)));
        }
    }
}

fn strength(operator: SetOperator) -> u8 {
    match operator {
        SetOperator::Complement => 3,
        SetOperator::Intersection => 2,
        SetOperator::Union | SetOperator::Difference | SetOperator::SymmetricDifference => 1,
    }
}

impl<'a> Reader<'a, '_> {
    fn skip_ignored(&mut self) {
        self.cursor.skip_blanks();
        while self.cursor.eat_text(r"\E") || self.cursor.eat_text(r"\Q\E") {
            self.cursor.skip_blanks();
        }
    }

    /// Reads any `!` and `(`, and then a class.
    fn read_operand(&mut self) -> Parsed<()> {
        loop {
            self.skip_ignored();
            let start = self.cursor.at;
            let is_posix = self.cursor.peek() == Some('[') && class::is_at_posix(self.cursor);
            let kind = match self.cursor.peek() {
                Some('!') => {
                    let first = self.operands.len();
                    self.pending.push(Pending::Operator(SetOperator::Complement, start, first));
                    self.cursor.at += 1;
                    continue;
                }
                Some('(' | '[') if !is_posix && self.parentheses + 1 == MAX_NESTING => {
                    return Err(self.cursor.error("at most 15 levels of nesting in (?[…])"));
                }
                Some('(') => {
                    self.pending.push(Pending::Parenthesis(start));
                    self.parentheses += 1;
                    self.cursor.at += 1;
                    continue;
                }
                Some('[') if is_posix => Kind::NamedClass(
                    self.cursor.arena.alloc(class::read_posix(self.cursor, self.flags)?),
                ),
                Some('[') => class::read_members(self.cursor, self.flags | Flags::EXTENDED_MORE)?,
                Some('\\') if !self.cursor.sees(r"\Q") => {
                    match escape::read_in_class(self.cursor, self.flags)? {
                        Member::Char(c) => Kind::Literal(c),
                        Member::Named(class) => Kind::NamedClass(self.cursor.arena.alloc(class)),
                    }
                }
                _ => return Err(self.cursor.error(OPERAND)),
            };
            let span = self.cursor.span_from(start);
            self.operands.push(Operand {
                node: Node { span, flags: self.flags, kind },
                span,
                depth: 0,
            });
            return Ok(());
        }
    }

    /// Reads any `)`, and then an operator. Returns false at the end of the class.
    fn read_operator(&mut self) -> Parsed<bool> {
        loop {
            self.skip_ignored();
            let operator = match self.cursor.peek() {
                Some('+' | '|') => SetOperator::Union,
                Some('-') => SetOperator::Difference,
                Some('&') => SetOperator::Intersection,
                Some('^') => SetOperator::SymmetricDifference,
                Some(')') if self.parentheses > 0 => {
                    self.close_parenthesis()?;
                    continue;
                }
                Some(']') if self.parentheses == 0 => {
                    self.reduce_while(|_| true)?;
                    self.cursor.at += 1;
                    return self
                        .cursor
                        .expect(')', ") after the ] that ends (?[…])")
                        .map(|()| false);
                }
                _ if self.parentheses > 0 => {
                    return Err(self.cursor.error("one of the operators + | - & ^, or )"));
                }
                _ => return Err(self.cursor.error("one of the operators + | - & ^, or ])")),
            };
            self.reduce_while(|last| last != operator && strength(last) >= strength(operator))?;
            if !matches!(self.pending.last(), Some(&Pending::Operator(last, ..)) if last == operator)
            {
                let first = self.operands.len() - 1;
                self.pending.push(Pending::Operator(
                    operator,
                    self.operands[first].span.start,
                    first,
                ));
            }
            self.cursor.at += 1;
            return Ok(true);
        }
    }

    fn close_parenthesis(&mut self) -> Parsed<()> {
        self.reduce_while(|_| true)?;
        self.cursor.at += 1;
        self.parentheses -= 1;
        if let (Some(Pending::Parenthesis(start)), Some(operand)) =
            (self.pending.pop(), self.operands.last_mut())
        {
            operand.span = self.cursor.span_from(start);
        }
        Ok(())
    }

    /// Gives their operands to the newest operators, for as long as they are `due`.
    fn reduce_while(&mut self, due: impl Fn(SetOperator) -> bool) -> Parsed<()> {
        while let Some(&Pending::Operator(operator, start, first)) = self.pending.last()
            && due(operator)
        {
            let taken = &self.operands[first..];
            let span = Span::new(start, taken[taken.len() - 1].span.end);
            let depth = 1 + taken.iter().map(|operand| operand.depth).max().unwrap_or(0);
            if depth > MAX_DEPTH {
                return Err(self.cursor.error_at(start, "set operations nested at most 1000 deep"));
            }
            let arena = self.cursor.arena;
            let operands = arena.alloc_slice_fill_iter(taken.iter().map(|operand| operand.node));
            let kind = Kind::SetOperation(arena.alloc(SetOperation { operator, operands }));
            self.pending.pop();
            self.operands.truncate(first);
            self.operands.push(Operand {
                node: Node { span, flags: self.flags, kind },
                span,
                depth,
            });
        }
        Ok(())
    }
}

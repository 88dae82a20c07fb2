//! Reading a class under the `v` flag, with its nested classes, strings and set operations.
//!
//! One that has none of these is a plain class in the tree. In a union, each run of plain members
//! is a class of its own.

use bumpalo::collections::Vec;

use super::class::HYPHEN_BY_CLASS;
use super::escape::Member;
use super::reader::Reader;
use crate::syntax::Span;
use crate::syntax::ast::{Class, ClassRange, Kind, NamedClass, Node, SetOperation, SetOperator};
use crate::syntax::branches::MAX_NESTING;
use crate::syntax::cursor::Parsed;
use crate::unicode::Property;

/// These may be escaped, and but for `-` are reserved when they are doubled.
const PUNCTUATORS: &str = "&-!#%,:;<=>@`~";
const OTHERS_RESERVED_DOUBLED: &str = "$*+.?^";

const MIXED_OPERATORS: &str = r"brackets around each range, union or other operation that stands beside -- or &&, as in [[a-z]--[aeiou]]";

#[derive(Clone, Copy)]
enum Operand<'a> {
    Character(ClassRange),
    Range(ClassRange),
    Named(NamedClass<'a>),
    /// A nested class, strings or a property of strings, with whether it may hold a string.
    Other(Node<'a>, bool),
}

/// A class whose `]` is still to come.
struct Open {
    start: u32,
    inverted: bool,
    /// Where its operands start in the list of all.
    first: usize,
    operator: SetOperator,
}

impl<'a> Reader<'a> {
    /// Reads from `[` to its `]`.
    pub fn read_set_class(&mut self) -> Parsed<Kind<'a>> {
        let arena = self.cursor.arena;
        let (mut open, mut operands) = (Vec::<Open>::new_in(arena), Vec::new_in(arena));
        loop {
            if self.cursor.eat(']') {
                let class = open.pop().expect("the first character opens a class");
                let (node, has_strings) = self.close_set_class(&class, &operands[class.first..])?;
                if open.is_empty() {
                    return Ok(node.kind);
                }
                operands.truncate(class.first);
                operands.push(Operand::Other(node, has_strings));
                continue;
            }
            if let Some(class) = open.last_mut() {
                class.operator = self.read_operator(class.operator, &operands[class.first..])?;
            }
            let start = self.cursor.at;
            if !self.cursor.eat('[') {
                let is_union =
                    open.last().is_some_and(|class| class.operator == SetOperator::Union);
                operands.push(self.read_operand(is_union)?);
            } else if open.len() == MAX_NESTING {
                return Err(self.cursor.error_at(start, "classes nested at most 1000 deep"));
            } else {
                let (inverted, first) = (self.cursor.eat('^'), operands.len());
                open.push(Open { start, inverted, first, operator: SetOperator::Union });
            }
        }
    }

    /// Reads what joins the next operand to those `before` it, which `so_far` joins.
    fn read_operator(
        &mut self,
        so_far: SetOperator,
        before: &[Operand<'a>],
    ) -> Parsed<SetOperator> {
        let start = self.cursor.at;
        if before.is_empty() || self.cursor.peek().is_none() {
            return Ok(so_far);
        }
        let signs = [("--", SetOperator::Difference), ("&&", SetOperator::Intersection)];
        let written = signs.into_iter().find(|(sign, _)| self.cursor.eat_text(sign));
        let operator = written.map_or(SetOperator::Union, |(_, operator)| operator);
        let is_free = matches!(before, [only] if !matches!(only, Operand::Range(_)));
        if operator != so_far && !is_free {
            return Err(self.cursor.error_at(start, MIXED_OPERATORS));
        }
        if operator == SetOperator::Intersection && self.cursor.sees("&") {
            return Err(self.cursor.error(r"\& for an ampersand after &&"));
        }
        Ok(operator)
    }

    /// Reads any operand but a nested class.
    fn read_operand(&mut self, may_be_range: bool) -> Parsed<Operand<'a>> {
        let start = self.cursor.at;
        if self.cursor.eat_text(r"\q{") {
            return self.read_strings(start);
        }
        let first = self.read_set_member()?;
        let (hyphen, span) = (self.cursor.at, self.cursor.span_from(start));
        if may_be_range && !self.cursor.sees("--") && self.cursor.eat('-') {
            let (Member::Code(first), Member::Code(last)) = (first, self.read_set_member()?) else {
                return Err(self.cursor.error_at(hyphen, HYPHEN_BY_CLASS));
            };
            return ClassRange::new(self.cursor.span_from(start), first, last).map(Operand::Range);
        }
        Ok(match first {
            Member::Code(code) => Operand::Character(ClassRange::new(span, code, code)?),
            Member::Named(NamedClass { property: Property::Emoji(_), .. }) => {
                Operand::Other(self.node(start, self.kind_of(first)), true)
            }
            Member::Named(class) => Operand::Named(class),
        })
    }

    fn read_set_member(&mut self) -> Parsed<Member<'a>> {
        match (self.cursor.peek(), self.cursor.peek_at(1)) {
            (Some('\\'), Some(c)) if PUNCTUATORS.contains(c) => {
                self.cursor.at += 2;
                Ok(Member::Code(c.into()))
            }
            (Some('(' | ')' | '[' | ']' | '{' | '}' | '/' | '-' | '|'), _) => Err(self.cursor.error(
                r"a character or a class; under v, each of ( ) [ ] { } / - | needs a backslash in a class",
            )),
            (Some(c), Some(next))
                if c == next && (PUNCTUATORS.contains(c) || OTHERS_RESERVED_DOUBLED.contains(c)) =>
            {
                Err(self.cursor.error("a backslash before this character: under v, it is reserved in a class when it is doubled"))
            }
            _ => self.read_member(),
        }
    }

    /// Reads what follows `\q{`.
    fn read_strings(&mut self, start: u32) -> Parsed<Operand<'a>> {
        let arena = self.cursor.arena;
        let (mut strings, mut characters) = (Vec::new_in(arena), Vec::new_in(arena));
        loop {
            let string_start = self.cursor.at;
            while !matches!(self.cursor.peek(), Some('|' | '}') | None) {
                let at = self.cursor.at;
                let Member::Code(code) = self.read_set_member()? else {
                    return Err(self.cursor.error_at(at, r"only characters in \q{…}"));
                };
                characters.push(self.node(at, Kind::from_code(code)));
            }
            strings.push(match characters[..] {
                [] => self.node(string_start, Kind::Empty),
                [only] => only,
                _ => self.node(string_start, Kind::Sequence(arena.alloc_slice_copy(&characters))),
            });
            characters.clear();
            if self.cursor.take(r"} to close \q{…}")? == '}' {
                let has_strings = strings.iter().any(|string| string.code().is_none());
                let node = self.node(start, Kind::Strings(strings.into_bump_slice()));
                return Ok(Operand::Other(node, has_strings));
            }
        }
    }

    /// The node of a class whose `]` was just read, and whether it may hold a string.
    fn close_set_class(&self, class: &Open, operands: &[Operand<'a>]) -> Parsed<(Node<'a>, bool)> {
        let Open { start, inverted, operator, .. } = *class;
        let (arena, is_union) = (self.cursor.arena, operator == SetOperator::Union);
        if is_union && operands.iter().all(Operand::is_plain) {
            return Ok((self.node(start, self.plain_class(operands, inverted)), false));
        }
        let mut with_strings =
            operands.iter().map(|operand| matches!(operand, Operand::Other(_, true)));
        let has_strings = match operator {
            SetOperator::Intersection => with_strings.all(|has| has),
            SetOperator::Difference => with_strings.next() == Some(true),
            SetOperator::Union | SetOperator::SymmetricDifference | SetOperator::Complement => {
                with_strings.any(|has| has)
            }
        };
        if inverted && has_strings {
            return Err(self.cursor.error_at(
                start + 1,
                r"no ^ in a class that may hold strings; use a negative lookahead, as in (?!ab).",
            ));
        }
        let runs = operands.chunk_by(|a, b| is_union && a.is_plain() && b.is_plain());
        let nodes =
            Vec::from_iter_in(runs.map(|run| self.operand_node(run)), arena).into_bump_slice();
        let operation = |from, operator, operands: &'a [Node<'a>]| Node {
            span: Span::new(from, self.cursor.at - 1),
            flags: self.flags,
            kind: Kind::SetOperation(arena.alloc(SetOperation { operator, operands })),
        };
        let mut inner = match *nodes {
            [only] => only,
            _ => operation(nodes[0].span.start, operator, nodes),
        };
        if inverted {
            inner = operation(start + 1, SetOperator::Complement, arena.alloc([inner]));
        }
        Ok((self.node(start, Kind::ExtendedClass(arena.alloc(inner))), has_strings))
    }

    /// The node of one operand, or of a run of plain ones.
    fn operand_node(&self, run: &[Operand<'a>]) -> Node<'a> {
        let kind = match *run {
            [Operand::Other(node, _)] => node.kind,
            [Operand::Character(only)] => Kind::from_code(only.codes.0),
            [Operand::Named(class)] => self.kind_of(Member::Named(class)),
            _ => self.plain_class(run, false),
        };
        let span = Span::new(run[0].span().start, run[run.len() - 1].span().end);
        Node { span, flags: self.flags, kind }
    }

    fn plain_class(&self, members: &[Operand<'a>], inverted: bool) -> Kind<'a> {
        let arena = self.cursor.arena;
        let (mut ranges, mut named) = (Vec::new_in(arena), Vec::new_in(arena));
        for member in members {
            match *member {
                Operand::Character(range) | Operand::Range(range) => ranges.push(range),
                Operand::Named(class) => named.push(class),
                Operand::Other(..) => unreachable!("the members are plain"),
            }
        }
        let (ranges, named) = (ranges.into_bump_slice(), named.into_bump_slice());
        Kind::Class(arena.alloc(Class { inverted, ranges, named }))
    }
}

impl Operand<'_> {
    fn is_plain(&self) -> bool {
        !matches!(self, Self::Other(..))
    }

    fn span(&self) -> Span {
        match self {
            Self::Character(range) | Self::Range(range) => range.span,
            Self::Named(class) => class.span,
            Self::Other(node, _) => node.span,
        }
    }
}

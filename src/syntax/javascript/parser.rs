//! The parser's main loop. Open groups wait on a stack of their own, so nesting takes no recursion.

use bumpalo::Bump;
use bumpalo::collections::Vec;

use super::names::NameScopes;
use super::opening::Opening;
use super::quantifier::read_braces;
use super::reader::Reader;
use crate::syntax::ast::{
    Anchor, Group, GroupKind, Kind, Lookaround, Mode, Node, Reference, Repeat,
};
use crate::syntax::branches::{Branches, Level, MAX_NESTING};
use crate::syntax::cursor::{Cursor, Parsed};
use crate::syntax::groups::Naming;
use crate::syntax::quantifier::{self, NOTHING_TO_REPEAT, REPEATED_ANCHOR, REPEATED_REPETITION};
use crate::syntax::{Dialect, Flags, Groups, ParseError, Settings, Tree};
use crate::unicode::Newline;

/// V8's limit.
const MAX_GROUPS: u32 = 32_767;

/// Parses `pattern` into a tree that lives in `arena`.
pub(in crate::syntax) fn parse<'a>(
    pattern: &str,
    flags: Flags,
    arena: &'a Bump,
) -> Parsed<Tree<'a>> {
    let reader = Reader::new(pattern, flags, arena);
    reader.cursor.check_length()?;
    if flags.contains(Flags::UNICODE | Flags::UNICODE_SETS) {
        return Err(reader.cursor.error("only one of the flags u and v"));
    }
    Parser::new(reader).run()
}

/// A cursor at the start of the construct that reading stopped in.
pub(in crate::syntax) fn unfinished<'a>(
    pattern: &str,
    flags: Flags,
    arena: &'a Bump,
) -> Option<Cursor<'a>> {
    let mut parser = Parser::new(Reader::new(pattern, flags, arena));
    parser.read_all().err()?;
    Some(Cursor { at: parser.unfinished, ..parser.reader.cursor })
}

/// A group whose `)` is still to come.
struct Open<'a> {
    opening: Opening<'a>,
    start: u32,
    outer_flags: Flags,
    outer: Level,
}

struct Parser<'a> {
    reader: Reader<'a>,
    branches: Branches<'a>,
    open: Vec<'a, Open<'a>>,
    groups: Groups<'a>,
    scopes: NameScopes<'a>,
    /// They are checked once all groups are known. Each has its position.
    references: Vec<'a, (Reference<'a>, u32)>,
    /// The start of the construct that is being read.
    unfinished: u32,
}

impl<'a> Parser<'a> {
    fn new(reader: Reader<'a>) -> Self {
        let arena = reader.cursor.arena;
        Self {
            reader,
            branches: Branches::new(arena),
            open: Vec::with_capacity_in(4, arena),
            groups: Groups::new(arena),
            scopes: NameScopes::new(arena),
            references: Vec::new_in(arena),
            unfinished: 0,
        }
    }

    fn run(mut self) -> Parsed<Tree<'a>> {
        let (root, cursor) = (self.read_all(), self.reader.cursor);
        // A repeated name comes before whatever stopped the reading, so it is reported first.
        if let Some(position) = self.scopes.first_clash() {
            return Err(cursor.error_at(
                position,
                "another name: groups may share one only if they stand in different alternatives",
            ));
        }
        let root = cursor.arena.alloc(root?);
        self.groups.index_names();
        let unknown =
            self.references.iter().find(|(target, _)| self.groups.resolve(*target).is_none());
        if let Some(&(_, position)) = unknown {
            return Err(cursor.error_at(
                position,
                "a reference to a capturing group that the pattern has: no group has this name",
            ));
        }
        Ok(Tree {
            dialect: Dialect::JavaScript,
            root,
            groups: self.groups,
            pattern: cursor.pattern,
            settings: Settings { newline: Newline::LineTerminator, ..Settings::default() },
            // No lookaround of JavaScript's has a fault that only its meaning shows.
            has_lookaround: false,
            has_branch_reset: false,
            reads_captures: !self.references.is_empty(),
        })
    }

    fn read_all(&mut self) -> Parsed<Node<'a>> {
        while let Some(next) = self.reader.cursor.peek() {
            self.unfinished = self.reader.cursor.at;
            match next {
                '|' => {
                    self.reader.cursor.at += 1;
                    self.branches.next_branch(self.reader.flags, self.reader.cursor.at);
                    self.scopes.next_alternative(self.reader.cursor.at);
                }
                '(' => self.open_group()?,
                ')' => self.close_group()?,
                '?' | '*' | '+' | '{' if self.quantify()? => {}
                _ => {
                    let (start, kind) = (self.reader.cursor.at, self.read_item(next)?);
                    if let Kind::Backreference(target) = kind {
                        self.references.push((target, start));
                    }
                    self.branches.nodes.push(self.reader.node(start, kind));
                }
            }
        }
        if let Some(open) = self.open.last() {
            self.unfinished = open.start;
            return Err(self.reader.cursor.error(") to close the group"));
        }
        Ok(self.branches.leave(self.reader.flags, Level::default()))
    }

    /// Reads what is neither a group nor a quantifier, and starts with `next`.
    fn read_item(&mut self, next: char) -> Parsed<Kind<'a>> {
        let reader = &mut self.reader;
        let kind = match (next, reader.flags.contains(Flags::MULTILINE)) {
            ('\\', _) => return reader.read_escape(),
            ('[', _) if reader.flags.contains(Flags::UNICODE_SETS) => {
                return reader.read_set_class();
            }
            ('[', _) => return reader.read_class(),
            ('{', _) if reader.is_strict() => {
                return Err(reader
                    .cursor
                    .error(r"a quantifier such as {2}, {2,} or {0,5}, or \{ to match a brace"));
            }
            ('}' | ']', _) if reader.is_strict() => {
                return Err(reader.cursor.error(
                    "a backslash before it: under u and v, a closing bracket cannot stand alone",
                ));
            }
            ('.', _) => Kind::Wildcard,
            ('^', false) => Kind::Anchor(Anchor::StringStart),
            ('^', true) => Kind::Anchor(Anchor::LineStart),
            ('$', false) => Kind::Anchor(Anchor::StringEnd),
            ('$', true) => Kind::Anchor(Anchor::LineEnd),
            _ => return reader.take("the character that was seen").map(Kind::from_code),
        };
        reader.cursor.at += 1;
        Ok(kind)
    }

    fn open_group(&mut self) -> Parsed<()> {
        let (start, outer_flags) = (self.reader.cursor.at, self.reader.flags);
        let opening = self.reader.read_opening(self.groups.count() + 1)?;
        let cursor = self.reader.cursor;
        if self.open.len() == MAX_NESTING {
            return Err(cursor.error_at(start, "groups nested at most 1000 deep"));
        }
        if let Opening::Group(kind) = opening {
            kind.number().inspect(|&number| self.groups.open(number));
            if self.groups.count() > MAX_GROUPS {
                return Err(cursor.error_at(start, "at most 32767 capturing groups"));
            } else if let GroupKind::Named(number, name, _) = kind {
                let position = start + 3;
                self.groups.give_name(Naming { name, number, position, may_repeat: true });
                self.scopes.add(name, position);
            } else if let GroupKind::Flags(change) = kind {
                self.reader.flags = change.result;
            }
        }
        self.scopes.enter_group(cursor.at);
        self.open.push(Open { opening, start, outer_flags, outer: self.branches.enter(cursor.at) });
        Ok(())
    }

    fn close_group(&mut self) -> Parsed<()> {
        let Some(open) = self.open.pop() else {
            return Err(ParseError::ExpectedEnd { position: self.reader.cursor.at, found: ')' });
        };
        let (arena, inner) =
            (self.reader.cursor.arena, self.branches.leave(self.reader.flags, open.outer));
        let kind = match open.opening {
            Opening::Group(kind) => Kind::Group(arena.alloc(Group { kind, inner })),
            Opening::Lookaround { behind, negated } => {
                Kind::Lookaround(arena.alloc(Lookaround { behind, negated, inner, atomic: true }))
            }
        };
        self.scopes.leave_group();
        self.reader.cursor.at += 1;
        self.reader.flags = open.outer_flags;
        self.branches.nodes.push(self.reader.node(open.start, kind));
        Ok(())
    }

    /// Applies a quantifier to the last item. Returns false at a brace that starts none.
    fn quantify(&mut self) -> Parsed<bool> {
        let start = self.reader.cursor.at;
        let Some((quantifier, (min, max))) =
            quantifier::read(&mut self.reader.cursor, |ahead| Ok(read_braces(ahead)))?
        else {
            return Ok(false);
        };
        let last = self.branches.items().last().map(|item| item.kind);
        if let Some(expected) = self.why_not_repeatable(last, start) {
            return Err(self.reader.cursor.error_at(start, expected));
        }
        let inner = self.branches.nodes.pop().expect("there is an item to repeat");
        let mode = if self.reader.cursor.eat('?') { Mode::Lazy } else { Mode::Greedy };
        let repeat = self.reader.cursor.arena.alloc(Repeat { quantifier, min, max, mode, inner });
        self.branches.nodes.push(self.reader.node(inner.span.start, Kind::Repeat(repeat)));
        Ok(true)
    }

    /// What is expected in place of the quantifier at `position`, if it cannot follow `item`.
    fn why_not_repeatable(&self, item: Option<Kind<'a>>, position: u32) -> Option<&'static str> {
        let sign = self.reader.cursor.pattern[position as usize];
        let follows_parenthesis = self.open.last().is_some_and(|open| open.start + 1 == position);
        Some(match item {
            None if sign == '*' && follows_parenthesis => {
                "something to repeat before the quantifier: JavaScript has no verbs or settings such as (*SKIP)"
            }
            None => NOTHING_TO_REPEAT,
            Some(Kind::Repeat(_)) if sign == '+' => {
                r"one quantifier for each item: JavaScript has no possessive ones, so for a++ write (?=(a+))\1"
            }
            Some(Kind::Repeat(_)) => REPEATED_REPETITION,
            Some(Kind::Anchor(_)) => REPEATED_ANCHOR,
            Some(Kind::Lookaround(look)) if look.behind || self.reader.is_strict() => {
                "something that can repeat before the quantifier: a lookbehind cannot, nor under u and v a lookahead"
            }
            Some(_) => return None,
        })
    }
}

//! The parser's main loop. Open groups wait on a stack of their own, so nesting takes no recursion.

use bumpalo::Bump;
use bumpalo::collections::Vec;

use super::opening::{self, Opening, Parenthesis};
use super::quantifier::{read_braces, repeatable};
use super::references::{Mention, References};
use super::{class, escape, inline_flags};
use crate::syntax::ast::{
    Condition, Conditional, FlagChange, Group, GroupKind, Kind, Lookaround, Mode, Node, Reference,
    Repeat,
};
use crate::syntax::branches::{Branches, Level, MAX_NESTING};
use crate::syntax::cursor::{Cursor, Parsed};
use crate::syntax::groups::Naming;
use crate::syntax::{Dialect, Flags, Groups, ParseError, Settings, Span, Tree, quantifier};

/// Parses `pattern` into a tree that lives in `arena`.
pub(in crate::syntax) fn parse<'a>(
    pattern: &str,
    flags: Flags,
    arena: &'a Bump,
) -> Parsed<Tree<'a>> {
    let cursor = Cursor::new(pattern, arena)?;
    inline_flags::check_global(&cursor, flags, 0)?;
    Parser::new(cursor, flags).run()
}

/// A cursor at the start of the construct that reading stopped in.
pub(in crate::syntax) fn unfinished<'a>(
    pattern: &str,
    flags: Flags,
    arena: &'a Bump,
) -> Option<Cursor<'a>> {
    let mut parser = Parser::new(Cursor::new(pattern, arena).ok()?, flags);
    parser.read_all().err()?;
    Some(Cursor { at: parser.unfinished, ..parser.cursor })
}

/// A group whose `)` is still to come.
struct Open<'a> {
    opening: Opening<'a>,
    /// The text that opens it.
    span: Span,
    has_bar: bool,
    outer_flags: Flags,
    outer: Level,
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    flags: Flags,
    /// Those given for the whole pattern, without the default.
    global_flags: Flags,
    /// Something besides comments and global flags has been read.
    has_begun: bool,
    branches: Branches<'a>,
    open: Vec<'a, Open<'a>>,
    groups: Groups<'a>,
    references: References<'a>,
    /// Where the outermost open lookbehind starts.
    lookbehind: Option<u32>,
    has_lookaround: bool,
    /// The start of the construct that is being read.
    unfinished: u32,
}

impl<'a> Parser<'a> {
    fn new(cursor: Cursor<'a>, flags: Flags) -> Self {
        let arena = cursor.arena;
        Self {
            cursor,
            flags: inline_flags::with_default(flags),
            global_flags: flags,
            has_begun: false,
            branches: Branches::new(arena),
            open: Vec::with_capacity_in(4, arena),
            groups: Groups::new(arena),
            references: References::new(arena),
            lookbehind: None,
            has_lookaround: false,
            unfinished: 0,
        }
    }

    fn run(mut self) -> Parsed<Tree<'a>> {
        let (root, cursor) = (self.read_all(), self.cursor);
        // A repeated name comes before whatever stopped the reading, so it is reported first.
        if let Some(position) = self.groups.index_names() {
            return Err(cursor.error_at(position, "a name that no other group has"));
        }
        let root = cursor.arena.alloc(root?);
        if let Some((position, expected)) = self.references.first_fault(&self.groups) {
            return Err(cursor.error_at(position, expected));
        }
        Ok(Tree {
            dialect: Dialect::Python,
            root,
            groups: self.groups,
            pattern: cursor.pattern,
            settings: Settings::default(),
            has_lookaround: self.has_lookaround,
            has_branch_reset: false,
            reads_captures: !self.references.mentions.is_empty(),
        })
    }

    fn read_all(&mut self) -> Parsed<Node<'a>> {
        while let Some(next) = self.cursor.peek() {
            let (start, is_verbose) = (self.cursor.at, self.flags.contains(Flags::EXTENDED));
            self.unfinished = start;
            match next {
                ' ' | '\t'..='\r' if is_verbose => self.cursor.at += 1,
                '#' if is_verbose => self.read_comment("#", '\n')?,
                '(' if self.cursor.sees("(?#") => self.read_comment("(?#", ')')?,
                '(' => self.read_parenthesis()?,
                ')' => self.close_group()?,
                '|' => self.next_branch()?,
                '?' | '*' | '+' | '{' if self.quantify()? => {}
                _ => {
                    let kind = self.read_item(next)?;
                    self.add_item(start, kind);
                }
            }
        }
        if let Some(open) = self.open.last() {
            self.unfinished = open.span.start;
            return Err(self.cursor.error(") to close the group"));
        }
        Ok(self.branches.leave(self.flags, Level::default()))
    }

    /// Reads what starts with `next`, and is neither in parentheses nor a quantifier.
    fn read_item(&mut self, next: char) -> Parsed<Kind<'a>> {
        match next {
            '\\' => escape::read(&mut self.cursor, self.flags),
            '[' => class::read(&mut self.cursor, self.flags),
            _ => {
                self.cursor.at += 1;
                Ok(Kind::from_unescaped(next, self.flags))
            }
        }
    }

    fn push(&mut self, start: u32, kind: Kind<'a>) {
        let span = self.cursor.span_from(start);
        self.branches.nodes.push(Node { span, flags: self.flags, kind });
    }

    fn add_item(&mut self, start: u32, kind: Kind<'a>) {
        if let Kind::Backreference(target) = kind {
            self.mention(target, start, false);
        }
        self.has_begun = true;
        self.push(start, kind);
    }

    fn mention(&mut self, target: Reference<'a>, position: u32, is_condition: bool) {
        let lookbehind = self.lookbehind;
        self.references.mentions.push(Mention { target, position, is_condition, lookbehind });
    }

    /// Even in a comment, a backslash takes the next character with it.
    fn read_comment(&mut self, opening: &str, end: char) -> Parsed<()> {
        let start = self.cursor.at;
        while let Some(next) = self.cursor.peek().filter(|&next| next != end) {
            self.cursor.at += 1;
            if next == '\\' {
                self.cursor.take(escape::AFTER_BACKSLASH)?;
            }
        }
        let text = self.cursor.text_from(start + opening.len() as u32);
        if end == ')' {
            self.cursor.expect(end, ") to close the comment")?;
        }
        self.push(start, Kind::Comment(text));
        Ok(())
    }

    fn next_branch(&mut self) -> Parsed<()> {
        if let Some(Open { opening: Opening::Conditional(_), has_bar, .. }) = self.open.last_mut()
            && std::mem::replace(has_bar, true)
        {
            return Err(self.cursor.error(
                "at most two branches in a conditional; group the others, as in (?(1)a|(?:b|c))",
            ));
        }
        self.has_begun = true;
        self.cursor.at += 1;
        self.branches.next_branch(self.flags, self.cursor.at);
        Ok(())
    }

    fn read_parenthesis(&mut self) -> Parsed<()> {
        let start = self.cursor.at;
        match opening::read(&mut self.cursor, self.flags, self.groups.count() + 1)? {
            Parenthesis::Opens(opening) => self.open_group(start, opening),
            Parenthesis::GlobalFlags(change, named) => self.set_global_flags(start, change, named),
            Parenthesis::Backreference(name) => {
                self.add_item(start, Kind::Backreference(Reference::Name(name)));
                Ok(())
            }
        }
    }

    fn set_global_flags(
        &mut self,
        start: u32,
        change: &'a FlagChange<'a>,
        named: Flags,
    ) -> Parsed<()> {
        if self.has_begun {
            return Err(self.cursor.error_at(
                start,
                "flags for the whole pattern at the very start, or flags for a part as in (?i:…)",
            ));
        }
        self.global_flags = self.global_flags | named;
        inline_flags::check_global(&self.cursor, self.global_flags, start)?;
        self.push(start, Kind::SetFlags(change));
        self.flags = change.result;
        Ok(())
    }

    fn open_group(&mut self, start: u32, opening: Opening<'a>) -> Parsed<()> {
        if self.open.len() == MAX_NESTING {
            return Err(self.cursor.error_at(start, "groups nested at most 1000 deep"));
        }
        let (span, outer) = (self.cursor.span_from(start), self.branches.enter(self.cursor.at));
        self.open.push(Open { opening, span, has_bar: false, outer_flags: self.flags, outer });
        self.has_begun = true;
        match opening {
            Opening::Group(kind) => self.enter_group(start, kind),
            Opening::Lookaround { behind, .. } => {
                self.has_lookaround = true;
                self.lookbehind = self.lookbehind.or(behind.then_some(start));
            }
            Opening::Conditional(target) => self.mention(target, start + 2, true),
        }
        Ok(())
    }

    fn enter_group(&mut self, start: u32, kind: GroupKind<'a>) {
        if let Some(number) = kind.number() {
            self.groups.open(number);
            self.references.open_group(start);
        }
        if let GroupKind::Named(number, name, _) = kind {
            self.groups.give_name(Naming { name, number, position: start + 4, may_repeat: false });
        } else if let GroupKind::Flags(change) = kind {
            self.flags = change.result;
        }
    }

    fn close_group(&mut self) -> Parsed<()> {
        let Some(Open { opening, span, outer_flags, outer, .. }) = self.open.pop() else {
            return Err(ParseError::ExpectedEnd { position: self.cursor.at, found: ')' });
        };
        let (arena, inner) = (self.cursor.arena, self.branches.leave(self.flags, outer));
        self.cursor.at += 1;
        let kind = match opening {
            Opening::Group(kind) => {
                if let Some(number) = kind.number() {
                    self.references.close_group(number, self.cursor.at);
                }
                Kind::Group(arena.alloc(Group { kind, inner }))
            }
            Opening::Lookaround { behind, negated } => {
                self.lookbehind.take_if(|outermost| *outermost == span.start);
                Kind::Lookaround(arena.alloc(Lookaround { behind, negated, inner, atomic: true }))
            }
            Opening::Conditional(target) => {
                let (yes, no) = if let Kind::Alternatives(&[yes, no]) = inner.kind {
                    (yes, Some(no))
                } else {
                    (inner, None)
                };
                let (condition, condition_span) =
                    (Condition::Captured(target), Span::new(span.start + 2, span.end));
                Kind::Conditional(arena.alloc(Conditional { condition, condition_span, yes, no }))
            }
        };
        self.flags = outer_flags;
        self.push(span.start, kind);
        Ok(())
    }

    /// Applies a quantifier to the last item. Returns false at a brace that is only a literal.
    fn quantify(&mut self) -> Parsed<bool> {
        let start = self.cursor.at;
        let Some((quantifier, (min, max))) = quantifier::read(&mut self.cursor, read_braces)?
        else {
            return Ok(false);
        };
        // Comments between an item and its quantifier have no place in the tree.
        while matches!(self.branches.items(), [.., Node { kind: Kind::Comment(_), .. }]) {
            self.branches.nodes.pop();
        }
        let inner = repeatable(self.branches.items().last());
        let inner = inner.map_err(|expected| self.cursor.error_at(start, expected))?;
        let mode = if self.cursor.eat('?') {
            Mode::Lazy
        } else if self.cursor.eat('+') {
            Mode::Possessive
        } else {
            Mode::Greedy
        };
        self.branches.nodes.pop();
        let repeat = self.cursor.arena.alloc(Repeat { quantifier, min, max, mode, inner });
        self.push(inner.span.start, Kind::Repeat(repeat));
        Ok(true)
    }
}

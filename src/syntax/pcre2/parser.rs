//! The parser's main loop, and the items between groups and bars.

use bumpalo::Bump;
use bumpalo::collections::Vec;

use super::opening::Opening;
use super::quantifier::read_braces;
use super::{class, escape, setting};
use crate::syntax::ast::{Anchor, Kind, Mode, Node, Reference, Repeat, VerbKind};
use crate::syntax::branches::{Branches, Level};
use crate::syntax::cursor::{Cursor, Parsed};
use crate::syntax::quantifier::{self, NOTHING_TO_REPEAT, REPEATED_ANCHOR, REPEATED_REPETITION};
use crate::syntax::{Dialect, Flags, Groups, ParseError, Settings, Tree};

/// Parses `pattern` into a tree that lives in `arena`.
pub(crate) fn parse<'a>(
    pattern: &str,
    flags: Flags,
    arena: &'a Bump,
) -> Result<Tree<'a>, ParseError> {
    let cursor = Cursor::new(pattern, arena)?;
    let (tree, read_as_calls) = Parser::new(cursor, flags, None).run()?;
    // `(?(R)…)` tests a group named R if there is one, and that may come later in the pattern.
    if read_as_calls && tree.groups.names().any(|(name, _)| call_test(name).is_some()) {
        return Ok(Parser::new(cursor, flags, Some(&tree.groups)).run()?.0);
    }
    Ok(tree)
}

/// A cursor at the start of the construct that reading stopped in.
pub(crate) fn unfinished<'a>(pattern: &str, flags: Flags, arena: &'a Bump) -> Option<Cursor<'a>> {
    let mut parser = Parser::new(Cursor::new(pattern, arena).ok()?, flags, None);
    parser.read_all().err()?;
    Some(Cursor { at: parser.unfinished, ..parser.cursor })
}

/// The group in a condition of the form `R` or `R1`; 0 means any.
pub(super) fn call_test(name: &str) -> Option<u32> {
    let digits =
        name.strip_prefix('R').filter(|rest| rest.bytes().all(|byte| byte.is_ascii_digit()))?;
    Some(if digits.is_empty() { 0 } else { digits.parse().unwrap_or(u32::MAX) })
}

/// A group whose `)` is still to come.
pub(super) struct Open<'a> {
    pub opening: Opening<'a>,
    pub start: u32,
    /// Where the text that opens it ends.
    pub contents_start: u32,
    pub outer_flags: Flags,
    pub outer: Level,
    /// For a branch reset: the groups opened before it, and the most after any branch.
    pub opened_before: u32,
    pub opened_most: u32,
}

pub(super) struct Parser<'a, 'k> {
    pub cursor: Cursor<'a>,
    pub flags: Flags,
    settings: Settings,
    pub branches: Branches<'a>,
    pub open: Vec<'a, Open<'a>>,
    pub groups: Groups<'a>,
    /// The number of the last capturing group opened.
    pub opened: u32,
    /// References to check once all groups are known, with their positions.
    references: Vec<'a, (Reference<'a>, u32)>,
    pub known_groups: Option<&'k Groups<'a>>,
    pub read_as_calls: bool,
    pub has_lookaround: bool,
    pub has_branch_reset: bool,
    reads_captures: bool,
    /// The start of the construct that is being read.
    unfinished: u32,
}

impl<'a, 'k> Parser<'a, 'k> {
    fn new(cursor: Cursor<'a>, flags: Flags, known_groups: Option<&'k Groups<'a>>) -> Self {
        let arena = cursor.arena;
        Self {
            cursor,
            flags,
            branches: Branches::new(arena),
            open: Vec::with_capacity_in(4, arena),
            groups: Groups::new(arena),
            opened: 0,
            references: Vec::new_in(arena),
            known_groups,
            read_as_calls: false,
            has_lookaround: false,
            has_branch_reset: false,
            settings: Settings::default(),
            reads_captures: false,
            unfinished: 0,
        }
    }

    fn run(mut self) -> Parsed<(Tree<'a>, bool)> {
        let root = self.read_all();
        // A repeated name comes before whatever stopped the reading, so it is reported first.
        if let Some(position) = self.groups.index_names() {
            return Err(self.cursor.error_at(
                position,
                "a name that no other group has, or the J flag to let groups share it",
            ));
        }
        let root = self.cursor.arena.alloc(root?);
        if let Some(&(_, position)) =
            self.references.iter().find(|(target, _)| self.groups.resolve(*target).is_none())
        {
            return Err(self.unknown_group(position));
        }
        let tree = Tree {
            dialect: Dialect::Pcre2,
            root,
            groups: self.groups,
            pattern: self.cursor.pattern,
            settings: self.settings,
            has_lookaround: self.has_lookaround,
            has_branch_reset: self.has_branch_reset,
            reads_captures: self.reads_captures,
        };
        Ok((tree, self.read_as_calls))
    }

    fn unknown_group(&self, position: u32) -> ParseError {
        self.cursor.error_at(position, "a reference to a capturing group that the pattern has: no group has this number or name")
    }

    fn read_settings(&mut self) -> Parsed<()> {
        loop {
            let (start, flags) = (self.cursor.at, self.flags);
            self.unfinished = start;
            let Some(setting) =
                setting::read(&mut self.cursor, &mut self.settings, &mut self.flags)?
            else {
                return Ok(());
            };
            self.branches.nodes.push(Node {
                span: self.cursor.span_from(start),
                flags,
                kind: Kind::Setting(setting),
            });
        }
    }

    fn read_all(&mut self) -> Parsed<Node<'a>> {
        if self.cursor.sees("(*") {
            self.read_settings()?;
        }
        loop {
            self.read_trivia()?;
            let start = self.cursor.at;
            self.unfinished = start;
            let Some(next) = self.cursor.peek() else {
                break;
            };
            let kind = match next {
                '|' => {
                    self.next_branch()?;
                    continue;
                }
                '(' => {
                    self.open_group()?;
                    continue;
                }
                ')' => {
                    self.close_group()?;
                    continue;
                }
                '?' | '*' | '+' | '{' if self.quantify()? => continue,
                '\\' if self.cursor.eat_text(r"\Q") => {
                    self.read_quoted(start);
                    continue;
                }
                '\\' => escape::read(&mut self.cursor, self.flags, self.opened)?,
                '[' => {
                    let kind = class::read(&mut self.cursor, self.flags)?;
                    self.push(start, kind);
                    continue;
                }
                _ => {
                    self.cursor.at += 1;
                    self.push(start, Kind::from_unescaped(next, self.flags));
                    continue;
                }
            };
            self.add_item(start, kind)?;
        }
        if let Some(open) = self.open.last() {
            self.unfinished = open.start;
            return Err(self.cursor.error(") to close the group"));
        }
        Ok(self.branches.leave(self.flags, Level::default()))
    }

    #[inline(always)]
    pub(super) fn push(&mut self, start: u32, kind: Kind<'a>) {
        self.branches.nodes.push(Node {
            span: self.cursor.span_from(start),
            flags: self.flags,
            kind,
        });
    }

    pub(super) fn add_item(&mut self, start: u32, kind: Kind<'a>) -> Parsed<()> {
        self.push(start, kind);
        if let Kind::Backreference(target) = kind {
            self.refer(target, start)?;
        } else if let Kind::Subroutine(target) = kind {
            self.references.push((target, start));
        } else if let Kind::SetFlags(change) = kind {
            self.flags = change.result;
        }
        Ok(())
    }

    /// Notes a reference to what a group captured, which the whole pattern, group 0, never has.
    pub(super) fn refer(&mut self, target: Reference<'a>, position: u32) -> Parsed<()> {
        if target == Reference::Number(0) {
            return Err(self.unknown_group(position));
        }
        self.reads_captures = true;
        self.references.push((target, position));
        Ok(())
    }

    /// Reads comments, and skips what else may stand between an item and its quantifier.
    #[inline(always)]
    fn read_trivia(&mut self) -> Parsed<()> {
        let may_start = match self.cursor.peek() {
            Some('\\') => matches!(self.cursor.peek_at(1), Some('E' | 'Q')),
            Some('(') => self.cursor.peek_at(2) == Some('#'),
            _ => self.flags.contains(Flags::EXTENDED),
        };
        if may_start { self.read_any_trivia() } else { Ok(()) }
    }

    fn read_any_trivia(&mut self) -> Parsed<()> {
        let extended = self.flags.contains(Flags::EXTENDED);
        loop {
            let start = self.cursor.at;
            match self.cursor.peek() {
                Some('\\') if self.cursor.eat_text(r"\E") || self.cursor.eat_text(r"\Q\E") => {}
                Some('(') if self.cursor.eat_text("(?#") => {
                    self.unfinished = start;
                    self.cursor.skip_while(|c| c != ')');
                    let text = self.cursor.text_from(start + 3);
                    self.cursor.expect(')', ") to close the comment")?;
                    self.push(start, Kind::Comment(text));
                }
                Some('#') if extended => self.read_line_comment(),
                Some(
                    ' '
                    | '\t'..='\r'
                    | '\u{85}'
                    | '\u{200e}'
                    | '\u{200f}'
                    | '\u{2028}'
                    | '\u{2029}',
                ) if extended => {
                    self.cursor.at += 1;
                }
                _ => return Ok(()),
            }
        }
    }

    /// The newline that ends the comment is no part of it, and is skipped.
    fn read_line_comment(&mut self) {
        let (start, newline) = (self.cursor.at, self.settings.newline);
        let newline_length = |cursor: &Cursor<'_>| {
            newline.length(cursor.peek().map(u32::from), cursor.peek_at(1).map(u32::from))
        };
        while self.cursor.peek().is_some() && newline_length(&self.cursor) == 0 {
            self.cursor.at += 1;
        }
        self.push(start, Kind::Comment(self.cursor.text_from(start + 1)));
        self.cursor.at += newline_length(&self.cursor);
    }

    /// Reads literals after `\Q`. The first one's span takes in the `\Q`, and the last one's the `\E`.
    fn read_quoted(&mut self, mut start: u32) {
        while let Some(c) = self.cursor.peek() {
            self.cursor.at += 1;
            let is_last = self.cursor.eat_text(r"\E");
            self.push(start, Kind::Literal(c));
            if is_last {
                return;
            }
            start = self.cursor.at;
        }
    }

    /// Applies a quantifier to the last item. Returns false at a brace that is only a literal.
    fn quantify(&mut self) -> Parsed<bool> {
        let start = self.cursor.at;
        let Some((quantifier, (min, max))) = quantifier::read(&mut self.cursor, read_braces)?
        else {
            return Ok(false);
        };
        let items = self.branches.items();
        let last = items.iter().rposition(|item| !matches!(item.kind, Kind::Comment(_)));
        if let Some(expected) =
            last.map_or(Some(NOTHING_TO_REPEAT), |last| why_not_repeatable(items[last].kind))
        {
            return Err(self.cursor.error_at(start, expected));
        }
        // Comments between the item and the end of its quantifier have no place in the tree.
        let place = self.branches.level.items + last.unwrap_or_default();
        let (inner, end) = (self.branches.nodes[place], self.cursor.at);
        self.read_trivia()?;
        let possessive = self.cursor.eat('+');
        let marked_lazy = !possessive && self.cursor.eat('?');
        if !possessive && !marked_lazy {
            self.cursor.at = end;
        }
        let mode = match (possessive, marked_lazy != self.flags.contains(Flags::UNGREEDY)) {
            (true, _) => Mode::Possessive,
            (_, true) => Mode::Lazy,
            _ => Mode::Greedy,
        };
        let repeat = Repeat { quantifier, min, max, mode, inner };
        self.branches.nodes.truncate(place);
        self.push(inner.span.start, Kind::Repeat(self.cursor.arena.alloc(repeat)));
        Ok(true)
    }
}

fn why_not_repeatable(kind: Kind<'_>) -> Option<&'static str> {
    match kind {
        Kind::Repeat(_) => Some(REPEATED_REPETITION),
        Kind::Anchor(Anchor::WordStart | Anchor::WordEnd) => {
            Some("no quantifier after [[:<:]] or [[:>:]]: that is not supported")
        }
        Kind::Anchor(_) | Kind::ResetMatchStart => Some(REPEATED_ANCHOR),
        Kind::Verb(verb) => (verb.kind != VerbKind::Accept).then_some(
            "something that can repeat before the quantifier: only (*ACCEPT) can, of the verbs",
        ),
        Kind::SetFlags(_) | Kind::Setting(_) | Kind::Comment(_) => Some(NOTHING_TO_REPEAT),
        Kind::Empty
        | Kind::Literal(_)
        | Kind::Wildcard
        | Kind::Class(_)
        | Kind::NamedClass(_)
        | Kind::LineBreak
        | Kind::Grapheme
        | Kind::Sequence(_)
        | Kind::Alternatives(_)
        | Kind::Group(_)
        | Kind::Lookaround(_)
        | Kind::Backreference(_)
        | Kind::Subroutine(_)
        | Kind::Conditional(_)
        | Kind::ScanSubstring(_)
        | Kind::ExtendedClass(_)
        | Kind::Surrogate(_)
        | Kind::Strings(_)
        | Kind::SetOperation(_) => None,
    }
}

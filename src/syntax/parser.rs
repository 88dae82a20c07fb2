//! The parser's main loop, which keeps open groups on a stack of its own.

use std::cell::Cell;

use bumpalo::Bump;
use bumpalo::collections::Vec;

use super::ast::{
    Anchor, Condition, Conditional, Group, GroupKind, Kind, Lookaround, Mode, NameFlavor, Node,
    Reference, Repeat,
};
use super::cursor::{Cursor, Parsed};
use super::groups::Naming;
use super::opening::{self, Opening};
use super::{Flags, Groups, ParseError, Span, Tree, class, escape, lookbehind, quantifier};

const MAX_NESTING: usize = 1000;
/// Far beyond any real pattern; it keeps every index of the tree and the program within 32 bits.
const MAX_LENGTH: usize = 1 << 28;

/// Parses `pattern` into a tree that lives in `arena`.
pub(crate) fn parse<'a>(
    pattern: &str,
    flags: Flags,
    arena: &'a Bump,
) -> Result<Tree<'a>, ParseError> {
    let mut chars = Vec::with_capacity_in(pattern.len(), arena);
    chars.extend(pattern.chars());
    let cursor = Cursor {
        arena,
        pattern: chars.into_bump_slice(),
        at: 0,
    };
    if cursor.pattern.len() > MAX_LENGTH {
        return Err(cursor.error_at(
            MAX_LENGTH as u32,
            "a pattern of at most 268435456 characters",
        ));
    }
    let (tree, read_as_calls) = Parser::new(cursor, flags, None).run()?;
    // `(?(R)…)` tests a group named R if there is one, and that may come later in the pattern.
    if read_as_calls
        && tree
            .groups
            .names()
            .any(|(name, _)| call_test(name).is_some())
    {
        return Ok(Parser::new(cursor, flags, Some(&tree.groups)).run()?.0);
    }
    Ok(tree)
}

/// The group in a condition of the form `R` or `R1`; 0 means any.
fn call_test(name: &str) -> Option<u32> {
    let digits = name
        .strip_prefix('R')
        .filter(|rest| rest.bytes().all(|byte| byte.is_ascii_digit()))?;
    Some(if digits.is_empty() {
        0
    } else {
        digits.parse().unwrap_or(u32::MAX)
    })
}

/// A group whose `)` is still to come.
struct Open<'a> {
    opening: Opening<'a>,
    start: u32,
    /// Where the text that opens it ends.
    contents_start: u32,
    outer_flags: Flags,
    outer_branches: Branches,
    /// For a branch reset: the groups opened before it, and the most after any branch.
    opened_before: u32,
    opened_most: u32,
}

/// Where the innermost open group's parts lie in [`Parser::nodes`].
#[derive(Clone, Copy, Default)]
struct Branches {
    /// The finished branches start here.
    first: usize,
    /// The items of the current branch start here.
    items: usize,
    /// The position in the pattern at which the current branch starts.
    start: u32,
}

struct Parser<'a, 'k> {
    cursor: Cursor<'a>,
    flags: Flags,
    nodes: Vec<'a, Node<'a>>,
    branches: Branches,
    open: Vec<'a, Open<'a>>,
    groups: Groups<'a>,
    /// The number of the last capturing group opened.
    opened: u32,
    /// References to check once all groups are known, with their positions.
    references: Vec<'a, (Reference<'a>, u32)>,
    known_groups: Option<&'k Groups<'a>>,
    read_as_calls: bool,
    has_lookaround: bool,
    has_branch_reset: bool,
    has_calls: bool,
    reads_captures: bool,
}

impl<'a, 'k> Parser<'a, 'k> {
    fn new(cursor: Cursor<'a>, flags: Flags, known_groups: Option<&'k Groups<'a>>) -> Self {
        let arena = cursor.arena;
        Self {
            cursor,
            flags,
            nodes: Vec::with_capacity_in(16, arena),
            branches: Branches::default(),
            open: Vec::with_capacity_in(4, arena),
            groups: Groups::new(arena),
            opened: 0,
            references: Vec::new_in(arena),
            known_groups,
            read_as_calls: false,
            has_lookaround: false,
            has_branch_reset: false,
            has_calls: false,
            reads_captures: false,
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
        if let Some(&(_, position)) = self
            .references
            .iter()
            .find(|(target, _)| self.groups.resolve(*target).is_none())
        {
            return Err(self.unknown_group(position));
        }
        let tree = Tree {
            root,
            groups: self.groups,
            pattern: self.cursor.pattern,
            has_calls: self.has_calls,
            reads_captures: self.reads_captures,
        };
        if self.has_lookaround {
            lookbehind::check(&tree, self.cursor, self.has_branch_reset)?;
        }
        Ok((tree, self.read_as_calls))
    }

    fn unknown_group(&self, position: u32) -> ParseError {
        self.cursor.error_at(position, "a reference to a capturing group that the pattern has: no group has this number or name")
    }

    fn read_all(&mut self) -> Parsed<Node<'a>> {
        loop {
            self.read_trivia()?;
            let start = self.cursor.at;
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
                '[' => class::read(&mut self.cursor, self.flags)?,
                _ => {
                    self.cursor.at += 1;
                    match (next, self.flags.contains(Flags::MULTILINE)) {
                        ('.', _) => Kind::Wildcard,
                        ('^', false) => Kind::Anchor(Anchor::StringStart),
                        ('^', true) => Kind::Anchor(Anchor::LineStart),
                        ('$', false) => Kind::Anchor(Anchor::StringEndOrFinalNewline),
                        ('$', true) => Kind::Anchor(Anchor::LineEnd),
                        _ => Kind::Literal(next),
                    }
                }
            };
            self.add_item(start, kind)?;
        }
        if !self.open.is_empty() {
            return Err(self.cursor.error(") to close the group"));
        }
        self.finish_branch();
        Ok(self.join(0, Kind::Alternatives))
    }

    fn push(&mut self, start: u32, kind: Kind<'a>) {
        self.nodes.push(Node {
            span: self.cursor.span_from(start),
            flags: self.flags,
            kind,
        });
    }

    fn add_item(&mut self, start: u32, kind: Kind<'a>) -> Parsed<()> {
        self.push(start, kind);
        match kind {
            Kind::Backreference(target) => self.refer(target, start)?,
            Kind::Subroutine(target) => {
                self.has_calls = true;
                self.references.push((target, start));
            }
            Kind::SetFlags(change) => self.flags = change.result,
            _ => {}
        }
        Ok(())
    }

    /// Notes a reference to what a group captured, which the whole pattern, group 0, never has.
    fn refer(&mut self, target: Reference<'a>, position: u32) -> Parsed<()> {
        if target == Reference::Number(0) {
            return Err(self.unknown_group(position));
        }
        self.reads_captures = true;
        self.references.push((target, position));
        Ok(())
    }

    /// Reads comments, and skips what else may stand between an item and its quantifier.
    fn read_trivia(&mut self) -> Parsed<()> {
        let extended = self.flags.contains(Flags::EXTENDED);
        loop {
            let start = self.cursor.at;
            match self.cursor.peek() {
                Some('\\') if self.cursor.eat_text(r"\E") || self.cursor.eat_text(r"\Q\E") => {}
                Some('(') if self.cursor.eat_text("(?#") => {
                    self.cursor.skip_while(|c| c != ')');
                    let text = self.cursor.text_from(start + 3);
                    self.cursor.expect(')', ") to close the comment")?;
                    self.push(start, Kind::Comment(text));
                }
                Some('#') if extended => {
                    self.cursor.skip_while(|c| c != '\n');
                    self.push(start, Kind::Comment(self.cursor.text_from(start + 1)));
                }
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
        let Some(counts) = quantifier::read(&mut self.cursor)? else {
            return Ok(false);
        };
        let items = &self.nodes[self.branches.items..];
        let last = items
            .iter()
            .rposition(|item| !matches!(item.kind, Kind::Comment(_)));
        let expected = match last.map(|last| items[last].kind) {
            Some(Kind::Repeat(_)) => Some(
                "one quantifier for each item; to repeat a repetition, group it, as in (?:a+)*",
            ),
            Some(Kind::Anchor(Anchor::WordStart | Anchor::WordEnd)) => {
                Some("no quantifier after [[:<:]] or [[:>:]]: that is not supported")
            }
            Some(Kind::Anchor(_) | Kind::ResetMatchStart) => {
                Some("something that can repeat before the quantifier: an anchor cannot")
            }
            Some(Kind::SetFlags(_)) | None => Some(
                "something to repeat before the quantifier, or a backslash to match it as a character",
            ),
            Some(_) => None,
        };
        if let Some(expected) = expected {
            return Err(self.cursor.error_at(start, expected));
        }
        // Comments between the item and the end of its quantifier have no place in the tree.
        let place = self.branches.items + last.unwrap_or_default();
        let (inner, end) = (self.nodes[place], self.cursor.at);
        self.read_trivia()?;
        let possessive = self.cursor.eat('+');
        let marked_lazy = !possessive && self.cursor.eat('?');
        if !possessive && !marked_lazy {
            self.cursor.at = end;
        }
        let mode = match (
            possessive,
            marked_lazy != self.flags.contains(Flags::UNGREEDY),
        ) {
            (true, _) => Mode::Possessive,
            (_, true) => Mode::Lazy,
            _ => Mode::Greedy,
        };
        let repeat = Repeat {
            quantifier: counts.quantifier,
            min: counts.min,
            max: counts.max,
            mode,
            inner,
        };
        self.nodes.truncate(place);
        self.push(
            inner.span.start,
            Kind::Repeat(self.cursor.arena.alloc(repeat)),
        );
        Ok(true)
    }

    /// Takes the nodes from `first` on as one node: itself if it is alone, and else a `list`.
    fn join(&mut self, first: usize, list: fn(&'a [Node<'a>]) -> Kind<'a>) -> Node<'a> {
        let node = match self.nodes[first..] {
            [] => Node {
                span: Span::new(self.branches.start, self.branches.start),
                flags: self.flags,
                kind: Kind::Empty,
            },
            [only] => only,
            [head, .., tail] => Node {
                span: Span::new(head.span.start, tail.span.end),
                flags: head.flags,
                kind: list(self.cursor.arena.alloc_slice_copy(&self.nodes[first..])),
            },
        };
        self.nodes.truncate(first);
        node
    }

    fn finish_branch(&mut self) {
        let branch = self.join(self.branches.items, Kind::Sequence);
        self.nodes.push(branch);
    }

    fn next_branch(&mut self) -> Parsed<()> {
        self.finish_branch();
        let finished = self.nodes.len() - self.branches.first;
        if let Some(open) = self.open.last_mut() {
            match open.opening {
                Opening::Conditional(Some(Condition::Define)) => {
                    return Err(self.cursor.error("only one branch in (?(DEFINE)…)"));
                }
                Opening::Conditional(_) if finished == 2 => {
                    return Err(self.cursor.error("at most two branches in a conditional; group the others, as in (?(1)a|(?:b|c))"));
                }
                Opening::Group(GroupKind::BranchReset) => {
                    open.opened_most = open.opened_most.max(self.opened);
                    self.opened = open.opened_before;
                }
                _ => {}
            }
        }
        self.cursor.at += 1;
        self.branches.items = self.nodes.len();
        self.branches.start = self.cursor.at;
        Ok(())
    }

    fn open_group(&mut self) -> Parsed<()> {
        let start = self.cursor.at;
        let mut opening = opening::read(&mut self.cursor, self.flags, self.opened)?;
        let awaits_assertion = matches!(
            self.open.last(),
            Some(Open {
                opening: Opening::Conditional(None),
                ..
            })
        );
        if awaits_assertion && !matches!(opening, Opening::Lookaround { .. }) {
            return Err(self.cursor.error_at(
                start,
                "a lookaround, a group's number or a group's name as the condition",
            ));
        }
        let outer_flags = self.flags;
        match &mut opening {
            Opening::Item(kind) => return self.add_item(start, *kind),
            Opening::Group(kind) => self.enter_group(*kind, start)?,
            Opening::Lookaround { .. } => self.has_lookaround = true,
            Opening::Conditional(Some(condition)) => self.note_condition(condition, start + 2)?,
            Opening::Conditional(None) if self.cursor.sees("(?#") => {
                return Err(self.cursor.error("the condition before any comment"));
            }
            Opening::Conditional(None) => {}
        }
        if self.open.len() == MAX_NESTING {
            return Err(self
                .cursor
                .error_at(start, "groups nested at most 1000 deep"));
        }
        self.open.push(Open {
            opening,
            start,
            contents_start: self.cursor.at,
            outer_flags,
            outer_branches: self.branches,
            opened_before: self.opened,
            opened_most: self.opened,
        });
        self.branches = Branches {
            first: self.nodes.len(),
            items: self.nodes.len(),
            start: self.cursor.at,
        };
        Ok(())
    }

    fn enter_group(&mut self, kind: GroupKind<'a>, start: u32) -> Parsed<()> {
        if let Some(number) = kind.number() {
            self.opened = number;
            self.groups.open(number);
        }
        match kind {
            GroupKind::Named(number, name, flavor) => {
                let position = start
                    + if flavor == NameFlavor::AnglesWithP {
                        4
                    } else {
                        3
                    };
                let may_repeat = self.flags.contains(Flags::DUPLICATE_NAMES);
                if !self.groups.give_name(Naming {
                    name,
                    number,
                    position,
                    may_repeat,
                }) {
                    return Err(self.cursor.error_at(
                        position,
                        "the same name for groups that share a number in (?|…)",
                    ));
                }
            }
            GroupKind::Flags(change) => self.flags = change.result,
            GroupKind::BranchReset => self.has_branch_reset = true,
            _ => {}
        }
        Ok(())
    }

    fn note_condition(&mut self, condition: &mut Condition<'a>, position: u32) -> Parsed<()> {
        let is_bare = self.cursor.pattern[position as usize + 1] == 'R';
        if let Condition::Captured(Reference::Name(name)) = *condition
            && let Some(number) = call_test(name).filter(|_| is_bare)
            && self
                .known_groups
                .is_none_or(|groups| groups.find(name).is_empty())
        {
            self.read_as_calls = true;
            *condition = Condition::InSubroutine((number > 0).then_some(Reference::Number(number)));
        }
        match *condition {
            Condition::Captured(target) | Condition::InSubroutine(Some(target)) => {
                self.refer(target, position)
            }
            _ => Ok(()),
        }
    }

    fn close_group(&mut self) -> Parsed<()> {
        let Some(open) = self.open.pop() else {
            return Err(ParseError::ExpectedEnd {
                position: self.cursor.at,
                found: ')',
            });
        };
        self.finish_branch();
        self.cursor.at += 1;
        let (arena, first) = (self.cursor.arena, self.branches.first);
        let kind = match open.opening {
            Opening::Item(kind) => kind,
            Opening::Group(kind) => {
                let group = &*arena.alloc(Group {
                    kind,
                    inner: self.join(first, Kind::Alternatives),
                });
                if let Some(number) = kind.number() {
                    self.groups.close(number, &group.inner);
                }
                Kind::Group(group)
            }
            Opening::Lookaround { behind, negated } => {
                let branches = if behind { self.nodes.len() - first } else { 0 };
                let widths = arena.alloc_slice_fill_default::<Cell<_>>(branches);
                let inner = self.join(first, Kind::Alternatives);
                Kind::Lookaround(arena.alloc(Lookaround {
                    behind,
                    negated,
                    inner,
                    widths,
                }))
            }
            Opening::Conditional(condition) => {
                let conditional = Conditional {
                    condition: condition.expect("a lookaround opens at once, and closes first"),
                    condition_span: Span::new(open.start + 2, open.contents_start),
                    yes: self.nodes[first],
                    no: self.nodes.get(first + 1).copied(),
                };
                self.nodes.truncate(first);
                Kind::Conditional(arena.alloc(conditional))
            }
        };
        self.opened = self.opened.max(open.opened_most);
        self.flags = open.outer_flags;
        self.branches = open.outer_branches;
        self.push(open.start, kind);
        if let Some(Open {
            opening: Opening::Conditional(awaited @ None),
            contents_start,
            ..
        }) = self.open.last_mut()
        {
            *awaited = self.nodes.pop().map(Condition::Assertion);
            *contents_start = self.cursor.at;
            self.branches.start = self.cursor.at;
        }
        Ok(())
    }
}

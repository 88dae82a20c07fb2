//! Groups and their branches. Open groups wait on a stack of their own, so nesting takes no recursion.

use super::opening::{self, Opening};
use super::parser::{Open, Parser, call_test};
use crate::syntax::ast::{
    Condition, Conditional, Group, GroupKind, Kind, Lookaround, NameFlavor, Reference,
    ScanSubstring,
};
use crate::syntax::branches::MAX_NESTING;
use crate::syntax::cursor::Parsed;
use crate::syntax::groups::Naming;
use crate::syntax::{Flags, ParseError, Span};

impl<'a> Parser<'a, '_> {
    pub(super) fn next_branch(&mut self) -> Parsed<()> {
        self.branches.next_branch(self.flags, self.cursor.at + 1);
        let finished = self.branches.nodes.len() - self.branches.level.first;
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
                Opening::Item(_)
                | Opening::Group(_)
                | Opening::Lookaround { .. }
                | Opening::ScanSubstring(_)
                | Opening::Conditional(_) => {}
            }
        }
        self.cursor.at += 1;
        Ok(())
    }

    pub(super) fn open_group(&mut self) -> Parsed<()> {
        let start = self.cursor.at;
        let mut opening = opening::read(&mut self.cursor, self.flags, self.opened)?;
        let awaits_assertion =
            matches!(self.open.last(), Some(Open { opening: Opening::Conditional(None), .. }));
        if awaits_assertion && !matches!(opening, Opening::Lookaround { atomic: true, .. }) {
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
            Opening::ScanSubstring(groups) => {
                self.has_lookaround = true;
                groups.iter().try_for_each(|&target| self.refer(target, start))?;
            }
            Opening::Conditional(Some(condition)) => self.note_condition(condition, start + 2)?,
            Opening::Conditional(None) if self.cursor.sees("(?#") => {
                return Err(self.cursor.error("the condition before any comment"));
            }
            Opening::Conditional(None) => {}
        }
        if self.open.len() == MAX_NESTING {
            return Err(self.cursor.error_at(start, "groups nested at most 1000 deep"));
        }
        self.open.push(Open {
            opening,
            start,
            contents_start: self.cursor.at,
            outer_flags,
            outer: self.branches.enter(self.cursor.at),
            opened_before: self.opened,
            opened_most: self.opened,
        });
        Ok(())
    }

    fn enter_group(&mut self, kind: GroupKind<'a>, start: u32) -> Parsed<()> {
        if let Some(number) = kind.number() {
            self.opened = number;
            self.groups.open(number);
        }
        match kind {
            GroupKind::Named(number, name, flavor) => {
                let position = start + if flavor == NameFlavor::AnglesWithP { 4 } else { 3 };
                let may_repeat = self.flags.contains(Flags::DUPLICATE_NAMES);
                if !self.groups.give_name(Naming { name, number, position, may_repeat }) {
                    return Err(self.cursor.error_at(
                        position,
                        "the same name for groups that share a number in (?|…)",
                    ));
                }
            }
            GroupKind::Flags(change) => self.flags = change.result,
            GroupKind::BranchReset => self.has_branch_reset = true,
            GroupKind::Numbered(_)
            | GroupKind::NonCapturing
            | GroupKind::Atomic
            | GroupKind::ScriptRun
            | GroupKind::AtomicScriptRun => {}
        }
        Ok(())
    }

    fn note_condition(&mut self, condition: &mut Condition<'a>, position: u32) -> Parsed<()> {
        let is_bare = self.cursor.pattern[position as usize + 1] == 'R';
        if let Condition::Captured(Reference::Name(name)) = *condition
            && let Some(number) = call_test(name).filter(|_| is_bare)
            && self.known_groups.is_none_or(|groups| groups.find(name).is_empty())
        {
            self.read_as_calls = true;
            *condition = Condition::InSubroutine((number > 0).then_some(Reference::Number(number)));
        }
        match *condition {
            Condition::Captured(target) | Condition::InSubroutine(Some(target)) => {
                self.refer(target, position)
            }
            Condition::InSubroutine(None)
            | Condition::Define
            | Condition::Version(_)
            | Condition::Assertion(_) => Ok(()),
        }
    }

    pub(super) fn close_group(&mut self) -> Parsed<()> {
        let Some(open) = self.open.pop() else {
            return Err(ParseError::ExpectedEnd { position: self.cursor.at, found: ')' });
        };
        self.cursor.at += 1;
        let (arena, branches) = (self.cursor.arena, &mut self.branches);
        let kind = match open.opening {
            Opening::Item(kind) => kind,
            Opening::Group(kind) => Kind::Group(
                arena.alloc(Group { kind, inner: branches.leave(self.flags, open.outer) }),
            ),
            Opening::Lookaround { behind, negated, atomic } => {
                let inner = branches.leave(self.flags, open.outer);
                Kind::Lookaround(arena.alloc(Lookaround { behind, negated, inner, atomic }))
            }
            Opening::ScanSubstring(groups) => {
                let inner = branches.leave(self.flags, open.outer);
                Kind::ScanSubstring(arena.alloc(ScanSubstring { groups, inner }))
            }
            Opening::Conditional(condition) => {
                branches.finish_branch(self.flags);
                let first = std::mem::replace(&mut branches.level, open.outer).first;
                let conditional = Conditional {
                    condition: condition.expect("a lookaround opens at once, and closes first"),
                    condition_span: Span::new(open.start + 2, open.contents_start),
                    yes: branches.nodes[first],
                    no: branches.nodes.get(first + 1).copied(),
                };
                branches.nodes.truncate(first);
                Kind::Conditional(arena.alloc(conditional))
            }
        };
        self.opened = self.opened.max(open.opened_most);
        self.flags = open.outer_flags;
        self.push(open.start, kind);
        if let Some(Open {
            opening: Opening::Conditional(awaited @ None), contents_start, ..
        }) = self.open.last_mut()
        {
            *awaited = self.branches.nodes.pop().map(Condition::Assertion);
            *contents_start = self.cursor.at;
            self.branches.level.start = self.cursor.at;
        }
        Ok(())
    }
}

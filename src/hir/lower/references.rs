//! The meaning of what refers to a group or a mark.

use bumpalo::collections::Vec;

use super::{Lowering, rules};
use crate::hir::groups::{GroupId, GroupList};
use crate::hir::node::{Kind, MarkId, NodeId, Test};
use crate::hir::tree::Mark;
use crate::syntax::ast::{Condition, Reference, Verb, VerbKind};
use crate::syntax::{Dialect, Flags};

impl<'a> Lowering<'a, '_> {
    fn groups(&mut self, target: Reference<'_>) -> GroupList {
        self.hir.groups.resolve(&self.tree.groups, target)
    }

    pub(super) fn backreference(&mut self, target: Reference<'_>, flags: Flags) -> Kind {
        Kind::Backreference(
            self.groups(target),
            rules::casing_of_references(self.tree.dialect, flags),
        )
    }

    /// The node that captures `target`, if it has been added.
    fn definition(&self, target: Reference<'_>) -> Option<NodeId> {
        let definition = self.hir.definitions[GroupId(self.tree.groups.resolve(target)?)];
        (definition != NodeId::NONE).then_some(definition)
    }

    /// In Python a backreference follows its group, so the one just added has that group's width.
    #[inline]
    pub(super) fn narrow_to_group(&mut self, target: Reference<'_>) {
        if self.tree.dialect == Dialect::Python
            && let Some(group) = self.definition(target)
        {
            let width = self.hir.nodes[group].facts.width;
            self.hir.nodes.last_mut().expect("it was just added").facts.width = width;
        }
    }

    /// A group that is open has no descendants on record yet.
    fn is_open(&self, target: Reference<'_>) -> bool {
        self.definition(target).is_some_and(|group| self.hir.nodes[group].end == group.next())
    }

    pub(super) fn call(&self, target: Reference<'_>) -> Kind {
        Kind::Call(GroupId(self.tree.groups.resolve(target).expect("the parser checked it")))
    }

    pub(super) fn scan_substring(&mut self, targets: &[Reference<'_>]) -> Kind {
        let mut lists = Vec::new_in(self.arena);
        lists.extend(targets.iter().map(|&target| self.groups(target)));
        Kind::ScanSubstring(self.hir.groups.add_scanned(&lists))
    }

    pub(super) fn test(&mut self, condition: Condition<'_>) -> Test {
        match condition {
            // Python overwrites a capture's start as its group opens, and takes a capture that
            // ends before it starts for unset.
            Condition::Captured(target)
                if self.tree.dialect == Dialect::Python && self.is_open(target) =>
            {
                Test::CapturedUpToOpening(self.groups(target))
            }
            Condition::Captured(target) => Test::Captured(self.groups(target)),
            Condition::InSubroutine(Some(target)) => Test::InCallOf(self.groups(target)),
            Condition::InSubroutine(None) => Test::InAnyCall,
            Condition::Version(holds) => Test::Fixed(holds),
            Condition::Define => Test::Define,
            Condition::Assertion(_) => Test::Lookaround,
        }
    }

    /// A verb with a name holds mark 0 until [`Self::number_marks`].
    pub(super) fn verb(&mut self, verb: &Verb<'a>) -> Kind {
        let id = NodeId::after(&self.hir.nodes);
        self.named_verbs.extend(verb.name.map(|name| (name, id)));
        Kind::Verb(verb.kind, verb.name.map_or(MarkId::NONE, |_| MarkId(0)))
    }

    pub(super) fn number_marks(&mut self) {
        self.named_verbs.sort_unstable();
        for verbs in self.named_verbs.chunk_by(|a, b| a.0 == b.0) {
            let (id, start) = (MarkId::after(&self.hir.marks), self.hir.mark_names.len());
            let mut is_sought = false;
            for &(_, node) in verbs {
                if let Kind::Verb(verb, mark) = &mut self.hir.nodes[node].kind {
                    is_sought |= *verb == VerbKind::Skip;
                    *mark = id;
                }
            }
            self.hir.mark_names.push_str(verbs[0].0);
            self.hir.marks.push(Mark { name: start..self.hir.mark_names.len(), is_sought });
        }
    }
}

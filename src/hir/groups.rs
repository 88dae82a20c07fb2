//! The capturing groups, their names, and the lists of them that references mean.

use std::ops::Range;

use crate::footprint::Footprint;
use crate::index::index_type;
use crate::syntax;
use crate::syntax::ast::Reference;

index_type! {
    /// A capturing group's number.
    pub(crate) struct GroupId;
}

impl GroupId {
    /// The whole pattern.
    pub(crate) const WHOLE: Self = Self(0);
}

/// The groups that a reference may mean, in the order in which they are tried.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct GroupList {
    start: u32,
    end: u32,
}

impl GroupList {
    #[inline]
    pub(crate) fn len(self) -> u32 {
        self.end - self.start
    }
}

/// The references of a scan of a substring, in the order in which they are tried.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ScannedGroups {
    start: u32,
    end: u32,
}

#[derive(Debug, Default)]
pub(crate) struct Groups {
    /// Each group's part of `names`. Groups that share a name share that.
    name_of: Vec<Range<u32>>,
    names: String,
    /// First each group from 1 on: those without a name, then the others by name. The list for
    /// a name is a part of that. Other lists follow.
    lists: Vec<GroupId>,
    first_named: u32,
    scanned: Vec<GroupList>,
}

impl Groups {
    pub(super) fn reset(&mut self, written: &syntax::Groups<'_>) {
        self.name_of.clear();
        self.name_of.resize(written.count() as usize + 1, 0..0);
        self.lists.clear();
        self.scanned.clear();
        let unnamed = (1..=written.count()).filter(|&number| written.name(number).is_none());
        self.lists.extend(unnamed.map(GroupId));
        self.first_named = self.lists.len() as u32;
        self.names.clear();
        let mut last = "";
        for (name, number) in written.names() {
            if std::mem::replace(&mut last, name) != name {
                self.names.push_str(name);
            }
            let end = self.names.len() as u32;
            self.name_of[GroupId(number)] = end - name.len() as u32..end;
            self.lists.push(GroupId(number));
        }
    }

    /// The list of the groups that `target` means.
    pub(super) fn resolve(
        &mut self,
        written: &syntax::Groups<'_>,
        target: Reference<'_>,
    ) -> GroupList {
        match target {
            Reference::Name(name) => {
                let found = written.find(name);
                let [start, end] = [found.start, found.end].map(|at| self.first_named + at as u32);
                GroupList { start, end }
            }
            Reference::Number(number) => {
                self.lists.push(GroupId(number));
                let end = self.lists.len() as u32;
                GroupList { start: end - 1, end }
            }
        }
    }

    pub(super) fn add_scanned(&mut self, lists: &[GroupList]) -> ScannedGroups {
        let start = self.scanned.len() as u32;
        self.scanned.extend(lists);
        ScannedGroups { start, end: self.scanned.len() as u32 }
    }

    pub(crate) fn scanned(&self, scanned: ScannedGroups) -> &[GroupList] {
        &self.scanned[scanned.start as usize..scanned.end as usize]
    }

    /// How many there are, with the whole pattern.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.name_of.len()
    }

    pub(crate) fn name(&self, group: GroupId) -> Option<&str> {
        let Range { start, end } = *self.name_of.get(group.index())?;
        (start < end).then(|| &self.names[start as usize..end as usize])
    }

    pub(crate) fn has_names(&self) -> bool {
        (self.first_named as usize) < self.reported().len()
    }

    /// The groups that have this name, if any has.
    pub(crate) fn named(&self, name: &str) -> Option<GroupList> {
        let named = &self.reported()[self.first_named as usize..];
        let start = named.partition_point(|&group| self.name(group) < Some(name)) as u32;
        let end = named.partition_point(|&group| self.name(group) <= Some(name)) as u32;
        (start < end)
            .then_some(GroupList { start: self.first_named + start, end: self.first_named + end })
    }

    /// The groups from 1 on, in the order in which captures are reported.
    #[inline]
    pub(crate) fn reported(&self) -> &[GroupId] {
        &self.lists[..self.len() - 1]
    }

    #[inline]
    pub(crate) fn list(&self, list: GroupList) -> &[GroupId] {
        &self.lists[list.start as usize..list.end as usize]
    }

    pub(super) fn footprint(&self) -> Footprint {
        Footprint::default()
            .and(&self.name_of)
            .and(&self.lists)
            .and(&self.scanned)
            .and_text(&self.names)
    }
}

//! The capturing groups of a pattern, by number and by name.

use bumpalo::Bump;
use bumpalo::collections::Vec;

use super::ast::Reference;

#[derive(Debug)]
pub(crate) struct Groups<'a> {
    /// The name of each, from group 1 on.
    by_number: Vec<'a, Option<&'a str>>,
    /// After [`Self::index_names`]: sorted by name, then by place in the pattern.
    names: Vec<'a, Naming<'a>>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Naming<'a> {
    pub name: &'a str,
    pub number: u32,
    pub position: u32,
    pub may_repeat: bool,
}

impl<'a> Groups<'a> {
    pub(super) fn new(arena: &'a Bump) -> Self {
        Self { by_number: Vec::new_in(arena), names: Vec::new_in(arena) }
    }

    pub(crate) fn count(&self) -> u32 {
        self.by_number.len() as u32
    }

    pub(crate) fn name(&self, number: u32) -> Option<&'a str> {
        *self.by_number.get((number as usize).checked_sub(1)?)?
    }

    /// Each name with the number of each group that bears it; equal names are neighbours.
    pub(crate) fn names(&self) -> impl Iterator<Item = (&'a str, u32)> {
        self.names.iter().map(|naming| (naming.name, naming.number))
    }

    /// The places in [`Self::names`] of the groups that bear `name`.
    pub(crate) fn find(&self, name: &str) -> std::ops::Range<usize> {
        let start = self.names.partition_point(|naming| naming.name < name);
        start..start + self.names[start..].partition_point(|naming| naming.name == name)
    }

    /// The first group that `reference` means; 0 is the whole pattern.
    pub(crate) fn resolve(&self, reference: Reference<'_>) -> Option<u32> {
        match reference {
            Reference::Number(number) => (number <= self.count()).then_some(number),
            Reference::Name(name) => self.names[self.find(name)].first().map(|found| found.number),
        }
    }

    pub(super) fn open(&mut self, number: u32) {
        if number > self.count() {
            self.by_number.push(None);
        }
    }

    /// Names an open group. Returns false if its number already has another name.
    pub(super) fn give_name(&mut self, naming: Naming<'a>) -> bool {
        match &mut self.by_number[naming.number as usize - 1] {
            Some(known) => *known == naming.name,
            unnamed => {
                *unnamed = Some(naming.name);
                self.names.push(naming);
                true
            }
        }
    }

    /// Sorts the names, and returns the position of the first that is repeated though its flags forbid that.
    pub(super) fn index_names(&mut self) -> Option<u32> {
        self.names.sort_unstable_by_key(|naming| (naming.name, naming.position));
        let repeats = self.names.windows(2).filter(|pair| pair[0].name == pair[1].name);
        repeats.filter(|pair| !pair[1].may_repeat).map(|pair| pair[1].position).min()
    }
}

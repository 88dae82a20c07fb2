//! The tables of groups and names, and which captures the pattern reads.

use std::cmp::Reverse;

use bumpalo::Bump;
use bumpalo::collections::Vec;

use crate::engine::program::{Group, Program, Read, Targets};
use crate::syntax::Tree;
use crate::syntax::ast::Reference;

/// What is known so far about the reads of one group.
#[derive(Clone, Copy, Default)]
struct Use {
    is_open: bool,
    is_called: bool,
    read: Option<Read>,
    /// The outermost loop around the last read, which can lead back to it.
    around: Option<u32>,
    /// It is read by a name that it shares, and taken to be read everywhere.
    shared: Option<bool>,
}

pub(super) struct References<'a> {
    /// By group number.
    uses: Vec<'a, Use>,
    /// Where the named groups start in [`Program::targets`].
    first_named: u32,
}

impl<'a> References<'a> {
    pub fn new(program: &mut Program, tree: &Tree<'a>, arena: &'a Bump) -> Self {
        let groups = &tree.groups;
        program.groups.resize(groups.count() as usize + 1, Group::default());
        program
            .targets
            .extend((1..=groups.count()).filter(|&number| groups.name(number).is_none()));
        let first_named = program.targets.len() as u32;
        let mut last = 0..0;
        for (name, number) in groups.names() {
            if program.names[last.clone()] != *name {
                last = last.end..last.end + name.len();
                program.names.push_str(name);
            }
            program.groups[number as usize].name = last.clone();
            program.targets.push(number);
        }
        Self { uses: bumpalo::vec![in arena; Use::default(); program.groups.len()], first_named }
    }

    pub fn set_open(&mut self, number: u32, is_open: bool) {
        self.uses[number as usize].is_open = is_open;
    }

    pub fn note_call(&mut self, program: &mut Program, number: u32) {
        let was_called = std::mem::replace(&mut self.uses[number as usize].is_called, true);
        program.called_groups += u32::from(!was_called);
    }

    pub fn targets(
        &self,
        program: &mut Program,
        tree: &Tree<'a>,
        reference: Reference<'a>,
    ) -> Targets {
        match reference {
            Reference::Name(name) => {
                let found = tree.groups.find(name);
                Targets {
                    start: self.first_named + found.start as u32,
                    end: self.first_named + found.end as u32,
                }
            }
            Reference::Number(number) => {
                program.targets.push(number);
                let end = program.targets.len() as u32;
                Targets { start: end - 1, end }
            }
        }
    }

    /// Notes that the next instruction reads `targets`, inside the outermost loop `around`.
    pub fn note_read(
        &mut self,
        program: &Program,
        targets: Targets,
        by_value: bool,
        around: Option<u32>,
    ) {
        match *program.groups_in(targets) {
            [number] => {
                let known = &mut self.uses[number as usize];
                let read = known.read.get_or_insert_default();
                read.until = program.code.len() as u32;
                read.inside |= known.is_open;
                read.by_value |= by_value;
                known.around = around;
            }
            // Marking a shared name once keeps many references to many groups linear.
            ref numbers if self.uses[numbers[0] as usize].shared < Some(by_value) => {
                numbers
                    .iter()
                    .for_each(|&number| self.uses[number as usize].shared = Some(by_value));
            }
            _ => {}
        }
    }

    pub fn finish(self, program: &mut Program) {
        for (known, group) in self.uses.iter().zip(&program.groups) {
            if known.read.is_none() && known.shared.is_none() {
                continue;
            }
            let mut read = Read { slot: group.slot, ..known.read.unwrap_or_default() };
            if let Some(index) = known.around {
                read.until = program.loops[index as usize].head;
            }
            // A call can lead anywhere.
            if program.called_groups > 0 || known.shared.is_some() {
                (read.until, read.inside) = (u32::MAX, true);
            }
            read.by_value |= known.shared == Some(true);
            program.reads.push(read);
        }
        program.reads.sort_unstable_by_key(|read| Reverse(read.until));
    }
}

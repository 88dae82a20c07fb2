//! Which captures the pattern reads, and up to which instruction. The memo needs no others.

use std::cmp::Reverse;

use bumpalo::Bump;
use bumpalo::collections::Vec;

use crate::engine::instruction::{LoopId, Pc};
use crate::engine::program::{Program, Read};
use crate::hir::{Features, GroupId, Hir};

/// What is known so far about one group.
#[derive(Clone, Copy, Default)]
struct Use {
    is_open: bool,
    is_called: bool,
    read: Option<Read>,
    /// The outermost loop around the last read, which can lead back to it.
    around: Option<LoopId>,
    /// It is read as one of several groups, and taken to be read everywhere: by value or not.
    shared: Option<bool>,
}

pub(super) struct Reads<'a> {
    /// By group. It is empty if the pattern refers to none.
    uses: Vec<'a, Use>,
}

impl<'a> Reads<'a> {
    pub fn new(hir: &Hir, arena: &'a Bump) -> Self {
        let mut uses = Vec::new_in(arena);
        if hir.has(Features::READS_CAPTURE | Features::CALL) {
            uses.resize(hir.groups.len(), Use::default());
        }
        Self { uses }
    }

    #[inline]
    pub fn set_open(&mut self, group: GroupId, is_open: bool) {
        if let Some(known) = self.uses.get_mut(group.index()) {
            known.is_open = is_open;
        }
    }

    /// Returns whether this is the group's first call.
    pub fn note_call(&mut self, group: GroupId) -> bool {
        !std::mem::replace(&mut self.uses[group.index()].is_called, true)
    }

    /// Notes that the instruction at `pc` reads `groups`, inside the outermost loop `around`.
    pub fn note_read(
        &mut self,
        groups: &[GroupId],
        by_value: bool,
        pc: Pc,
        around: Option<LoopId>,
    ) {
        if let [group] = *groups {
            let known = &mut self.uses[group.index()];
            let read = known.read.get_or_insert_default();
            read.until = pc;
            read.inside |= known.is_open;
            read.by_value |= by_value;
            known.around = around;
        } else if self.uses[groups[0].index()].shared < Some(by_value) {
            // These are the groups of one name. Marking them once keeps many references linear.
            groups.iter().for_each(|group| self.uses[group.index()].shared = Some(by_value));
        }
    }

    pub fn finish(&self, program: &mut Program) {
        for (known, group) in self.uses.iter().zip(&program.groups) {
            if known.read.is_none() && known.shared.is_none() {
                continue;
            }
            let mut read = Read { slot: group.slot, ..known.read.unwrap_or_default() };
            if let Some(id) = known.around {
                read.until = program.loops[id].head;
            }
            // A call can lead anywhere.
            if program.called_groups > 0 || known.shared.is_some() {
                (read.until, read.inside) = (Pc::NONE, true);
            }
            read.by_value |= known.shared == Some(true);
            program.reads.push(read);
        }
        program.reads.sort_unstable_by_key(|read| Reverse(read.until));
    }
}

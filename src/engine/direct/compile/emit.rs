//! Adding instructions, each joined to the one before where it can be, and the tables that they use.

use super::Compiler;
use crate::engine::direct::characters::{CharTest, Wide, WideCache, few_characters};
use crate::engine::direct::plan::{Op, Run, SetId, TestId};
use crate::engine::direct::utf8::first_bytes;
use crate::engine::instruction::{Pc, SlotId};
use crate::hir::{ClassId, Kind, NodeId};
use crate::unicode::{DigestSet, END};

impl Compiler<'_> {
    /// The address of the next instruction, if it joins no other.
    pub(super) fn pc(&self) -> Pc {
        Pc::after(&self.plan.code)
    }

    /// The address of the next instruction, as the target of a jump.
    pub(super) fn label(&mut self) -> Pc {
        (self.label, self.is_at_head) = (self.pc(), false);
        self.label
    }

    pub(super) fn emit(&mut self, op: Op) {
        self.is_at_head &=
            matches!(op, Op::Start(_) | Op::Assert(_) | Op::Boundary { .. } | Op::Peek { .. });
        self.plan.code.push(op);
    }

    /// Emits a stand-in for an instruction whose targets are not known yet.
    pub(super) fn emit_blank(&mut self) -> Pc {
        self.emit(Op::Jump(Pc::NONE));
        Pc(self.pc().0 - 1)
    }

    fn joinable(&mut self) -> Option<&mut Op> {
        let is_target = self.label == self.pc();
        self.plan.code.last_mut().filter(|_| !is_target)
    }

    /// Matches a byte that is `byte` in the bits of `bits`.
    pub(super) fn emit_byte(&mut self, byte: u8, bits: u8) {
        let (byte, bits) = (u64::from(byte & bits), u64::from(bits));
        match self.joinable() {
            Some(Op::Run(run)) if run.then == END && bits == 0xff => run.then = byte as u8,
            Some(last @ &mut Op::Byte(before)) => {
                let (value, mask) = (byte << 8 | u64::from(before), bits << 8 | 0xff);
                *last = Op::Bytes { length: 2, value, mask };
            }
            Some(Op::Bytes { length: length @ ..8, value, mask }) => {
                *value |= byte << (8 * *length);
                *mask |= bits << (8 * *length);
                *length += 1;
            }
            _ if bits == 0xff => self.emit(Op::Byte(byte as u8)),
            _ => self.emit(Op::Bytes { length: 1, value: byte, mask: bits }),
        }
    }

    pub(super) fn emit_run(&mut self, run: Run) {
        match self.joinable() {
            Some(last @ &mut Op::Start(starts)) => *last = Op::Run(Run { starts, ..run }),
            _ => self.emit(Op::Run(run)),
        }
        self.is_at_head = false;
    }

    pub(super) fn emit_close(&mut self, slot: SlotId) {
        match self.joinable() {
            Some(Op::Run(run)) if run.then == END && run.closes == SlotId::NONE => {
                run.closes = slot
            }
            _ => self.emit(Op::Close(slot)),
        }
    }

    pub(super) fn add_slot(&mut self) -> SlotId {
        self.plan.slot_count += 1;
        SlotId(self.plan.slot_count - 1)
    }

    pub(super) fn add_set(&mut self, digests: &DigestSet) -> SetId {
        self.plan.sets.push(first_bytes(digests));
        SetId(self.plan.sets.len() as u32 - 1)
    }

    pub(super) fn add_test(&mut self, ascii: u128, wide: Wide) -> TestId {
        self.may_match_surrogate |= !matches!(wide, Wide::None | Wide::Few(_));
        let tests = &mut self.plan.tests;
        *self.plan.known_tests.entry((ascii, wide)).or_insert_with(|| {
            tests.push(CharTest::new(ascii, wide));
            TestId(tests.len() as u32 - 1)
        })
    }

    /// The test of a literal or a class.
    pub(super) fn test_of(&mut self, id: NodeId) -> TestId {
        let (ascii, wide) = self.members_of(id);
        self.add_test(ascii, wide)
    }

    /// The ASCII members of a literal or a class, and the others.
    pub(super) fn members_of(&mut self, id: NodeId) -> (u128, Wide) {
        match (few_characters(self.hir, id), self.hir.nodes[id].kind) {
            (Some(few), _) => {
                let (ascii, others) = few.split_at(few.partition_point(char::is_ascii));
                let pad = |last| std::array::from_fn(|at| (*others.get(at).unwrap_or(last)).into());
                let wide = others.last().map_or(Wide::None, |last| Wide::Few(pad(last)));
                (ascii.iter().map(|&c| 1 << c as u32).sum(), wide)
            }
            (None, Kind::Class(class, _)) => self.members_of_class(class),
            (None, _) => unreachable!("a supported literal is a character"),
        }
    }

    pub(super) fn members_of_class(&mut self, id: ClassId) -> (u128, Wide) {
        let (classes, cached) = (&self.hir.classes, &mut self.plan.cached_classes);
        let class = classes.get(id);
        let wide = if !class.digests.overlaps(&DigestSet::NOT_ASCII) {
            Wide::None
        } else if class.is_settled_by_digest() {
            Wide::All
        } else if let Some(at) =
            cached.iter().position(|&known| classes.agree_beyond_ascii(known, id))
        {
            Wide::Class { class: cached[at], bit: 1 << at }
        } else if cached.len() < WideCache::CLASSES {
            cached.push(id);
            Wide::Class { class: id, bit: 1 << (cached.len() - 1) }
        } else {
            Wide::Class { class: id, bit: 0 }
        };
        (class.digests.ascii_bits(), wide)
    }
}

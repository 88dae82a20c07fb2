//! Testing one character of UTF-8 against a literal or a class.

use smallvec::{SmallVec, smallvec};

use super::utf8::decode_wide;
use crate::footprint::Footprint;
use crate::hir::{ClassId, Classes, Hir, Kind, NodeId};
use crate::unicode::END;

/// What one byte says of the character that it belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    No,
    /// The byte can be passed by itself.
    Yes,
    /// It depends on the whole character, which is not ASCII.
    Decode,
}

/// The members of a test that are not ASCII.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Wide {
    None,
    All,
    /// All, in a run that does not count characters, and so passes them byte by byte.
    AllBytes,
    /// Padded with repeats.
    Few([u32; 4]),
    /// Those of this class. `bit` is its place in the [`WideCache`], or 0.
    Class {
        class: ClassId,
        bit: u16,
    },
}

#[derive(Debug)]
pub(super) struct CharTest {
    by_byte: [Verdict; 256],
    /// For vectors: by a byte's low four bits, a bit for each value of its high four that makes a
    /// listed ASCII byte.
    pub columns: [u8; 16],
    /// All ones if the listed bytes are those that stop a run, and 0 if all others do.
    pub flip: u16,
    pub wide: Wide,
}

impl CharTest {
    pub fn new(ascii: u128, wide: Wide) -> Self {
        let beyond_ascii = match wide {
            Wide::None => Verdict::No,
            Wide::AllBytes => Verdict::Yes,
            Wide::All | Wide::Few(_) | Wide::Class { .. } => Verdict::Decode,
        };
        let (mut by_byte, mut columns) = ([beyond_ascii; 256], [0; 16]);
        for row in 0..8 {
            let bits = (ascii >> (16 * row)) as u16;
            for column in 0..16 {
                let is_member = bits >> column & 1 == 1;
                by_byte[16 * row + column] = if is_member { Verdict::Yes } else { Verdict::No };
                columns[column] |= u8::from(is_member != (wide == Wide::AllBytes)) << row;
            }
        }
        by_byte[usize::from(END)] = Verdict::No;
        Self { by_byte, columns, flip: if wide == Wide::AllBytes { u16::MAX } else { 0 }, wide }
    }

    #[inline(always)]
    pub fn of(&self, byte: u8) -> Verdict {
        self.by_byte[usize::from(byte)]
    }

    /// Whether the `byte` that stopped a run leaves the verdict open. For most tests none does.
    #[inline(always)]
    pub fn decodes(&self, byte: impl FnOnce() -> u8) -> bool {
        self.of(0x80) == Verdict::Decode && self.of(byte()) == Verdict::Decode
    }
}

/// The characters that `node` matches, if it is a literal or a class of up to four.
pub(super) fn few_characters(hir: &Hir, node: NodeId) -> Option<SmallVec<[char; 4]>> {
    if let Kind::Literal(c) = hir.nodes[node].kind {
        return Some(smallvec![char::from_u32(c)?]);
    }
    let Kind::Class(class, _) = hir.nodes[node].kind else { return None };
    hir.classes.few_members(class)
}

/// What is known about the characters below U+10000, for the first classes that need asking.
#[derive(Debug, Default)]
pub(super) struct WideCache {
    /// By character: a bit for each class that holds it, and above those, for each that was asked.
    answers: Vec<u32>,
    /// The work of asking, which the machine has yet to be charged.
    pub owed: u32,
}

impl WideCache {
    pub const CLASSES: usize = 16;

    pub fn clear(&mut self) {
        self.answers.clear();
        self.owed = 0;
    }

    /// The length of the character at `at`, which is not ASCII, if `test` holds it, and else 0.
    #[inline(never)]
    pub fn length_at(
        &mut self,
        classes: &Classes,
        test: &CharTest,
        text: &[u8],
        at: usize,
    ) -> usize {
        let (c, length) = decode_wide(text, at);
        if self.holds(classes, &test.wide, c) { length } else { 0 }
    }

    #[inline(always)]
    pub fn holds(&mut self, classes: &Classes, wide: &Wide, c: u32) -> bool {
        if let Wide::Class { class, bit } = *wide {
            let answers = self.answers.get(c as usize).copied().unwrap_or(0);
            return answers & u32::from(bit) != 0
                || answers >> 16 & u32::from(bit) == 0 && self.ask(classes, class, bit, c);
        }
        match wide {
            Wide::Few(members) => members.contains(&c),
            wide => *wide != Wide::None,
        }
    }

    #[cold]
    fn ask(&mut self, classes: &Classes, class: ClassId, bit: u16, c: u32) -> bool {
        self.owed = self.owed.saturating_add(classes.get(class).cost);
        let holds = classes.contains_beyond_ascii(class, c);
        if c <= 0xffff && bit != 0 {
            self.answers.resize(self.answers.len().max((c as usize | 0xff) + 1), 0);
            self.answers[c as usize] |=
                u32::from(bit) << 16 | u32::from(if holds { bit } else { 0 });
        }
        holds
    }

    pub fn footprint(&self) -> Footprint {
        Footprint::default().and(&self.answers)
    }
}

//! Runs a plan: a loop over instructions, with one stack of open choices and undo records. Like the
//! traced machine, it can pause between any two instructions.

mod attempts;
mod choices;
mod dispatch;
mod leaves;
mod runs;

use super::characters::WideCache;
use super::plan::{Plan, Slot};
use super::starts::Progress;
use super::vector::Vector;
use crate::engine::instruction::{Pc, SlotId};
use crate::engine::options::Fragment;
use crate::engine::outcome::Matches;
use crate::engine::text::NOWHERE;
use crate::footprint::Footprint;
use crate::hir::Hir;
use crate::reserve::{Exhausted, reserve_ahead};

const UNSET: Slot = [NOWHERE; 2];

/// In each, `pc` is the instruction to go on at, or the one that left the frame.
#[derive(Clone, Copy, Debug)]
enum Frame {
    Choice {
        pc: Pc,
        position: u32,
    },
    Undo {
        slot: SlotId,
        old: Slot,
    },
    /// A greedy run has paused at the position, and goes on at once.
    Unfinished {
        pc: Pc,
    },
    /// A greedy run can end anywhere before `position`, back to `least`.
    Shorter {
        pc: Pc,
        position: u32,
        least: u32,
    },
    /// A lazy run can take so many more characters from `position`.
    Longer {
        pc: Pc,
        position: u32,
        more: u32,
    },
    /// A switch has these `targets` left, as bits.
    Targets {
        switch: u32,
        position: u32,
        targets: u32,
    },
}

/// How far a greedy run has come.
#[derive(Clone, Copy, Debug, Default)]
struct PartialRun {
    count: usize,
    /// Where its minimum is met, if the characters that it still needs take a byte each.
    least: usize,
}

#[derive(Debug, Default)]
pub(super) struct Machine {
    pc: Pc,
    position: usize,
    slots: Vec<Slot>,
    stack: Vec<Frame>,
    /// A bit for the rank of each optional group that this attempt has opened, and whether it has any.
    opened: Vec<u64>,
    has_opened: bool,
    fragment: Fragment,
    makes_one_attempt: bool,
    max_matches: usize,
    /// Where the attempt under way began, and where the next may begin at the earliest.
    attempt: usize,
    next_attempt: usize,
    /// The last match was empty and stood here, so it does not count again.
    last_empty: Option<usize>,
    progress: Progress,
    /// Of the [`Frame::Unfinished`] on top of the stack.
    partial_run: PartialRun,
    /// The bytes of a capture, and of its repetition, that earlier turns of a backreference have compared.
    compared: (usize, usize),
    wide: WideCache,
    /// What a trie has found.
    words: Vec<(u32, u32)>,
}

impl Machine {
    /// Must be called when the plan is compiled anew.
    pub fn adopt(&mut self, plan: &Plan) {
        self.slots.clear();
        self.slots.resize(plan.slot_count as usize, UNSET);
        self.opened.clear();
        self.opened.resize(plan.certain.len(), 0);
        self.has_opened = false;
        self.wide.clear();
    }

    /// Returns whether the search is over.
    #[inline(always)]
    pub fn run(
        &mut self,
        vector: impl Vector,
        plan: &Plan,
        hir: &Hir,
        text: &[u8],
        matches: &mut Matches,
        fuel: &mut i64,
    ) -> bool {
        let Self { pc, position, .. } = *self;
        let mut run =
            Running { machine: self, vector, plan, hir, text, matches, pc, position, fuel: *fuel };
        let is_over = run.main_loop();
        (run.machine.pc, run.machine.position, *fuel) = (run.pc, run.position, run.fuel);
        is_over
    }

    pub fn attempt(&self) -> usize {
        self.attempt
    }

    pub fn reserve(&mut self) -> Result<(), Exhausted> {
        reserve_ahead(&mut self.stack)
    }

    pub fn take_stack(&mut self) -> impl Send + use<> {
        std::mem::take(&mut self.stack)
    }

    pub fn stack_footprint(&self) -> Footprint {
        Footprint::default().and(&self.stack)
    }

    pub fn fixed_footprint(&self) -> Footprint {
        self.wide.footprint().and(&self.slots).and(&self.opened).and(&self.words)
    }
}

/// The machine while it runs. Its methods are inlined, so that these fields stay in registers.
struct Running<'r, V> {
    machine: &'r mut Machine,
    vector: V,
    plan: &'r Plan,
    hir: &'r Hir,
    text: &'r [u8],
    matches: &'r mut Matches,
    pc: Pc,
    /// In bytes.
    position: usize,
    fuel: i64,
}

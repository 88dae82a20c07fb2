//! What can be known about a program to reach a verdict sooner, when no trace is kept.

use super::Footprint;
use super::charset::Units;
use super::program::{FenceKind, Op, Program, START, UNBOUNDED};
use super::text::END;
use crate::syntax::ast::Anchor;

#[derive(Debug, Default)]
pub(super) struct Shortcuts {
    /// For each instruction: if the next unit is not among these, going on from there fails.
    firsts: Vec<Units>,
    /// The units that can start a match, if they are few enough for memchr.
    few_starts: Option<[u8; 3]>,
    /// A match can start only at position 0.
    pub anchored: bool,
    /// A greedy loop over one character that starts every match. Starting later inside its run
    /// offers only ends that were already tried.
    pub leading_loop: Option<u32>,
    /// The units of the last few literals that every match consumes.
    required: [Option<u8>; 3],
}

impl Shortcuts {
    pub fn is_built(&self) -> bool {
        !self.firsts.is_empty()
    }

    pub fn clear(&mut self) {
        self.firsts.clear();
    }

    pub fn build(&mut self, program: &Program) {
        self.firsts.resize(program.code.len(), Units::default());
        // Only a loop's head points backwards, and the first pass gives it what it lacks.
        let passes = if program.loops.iter().all(|repetition| repetition.single) { 1 } else { 2 };
        for _ in 0..passes {
            for pc in (START..program.code.len() as u32).rev() {
                self.firsts[pc as usize] = self.first_at(program, pc);
            }
        }
        let mut starts = self.first(START).iter();
        self.few_starts = match (starts.next(), starts.next(), starts.next(), starts.next()) {
            (Some(a), b, c, None) => Some([a, b.unwrap_or(a), c.unwrap_or(a)]),
            _ => None,
        };
        let mut ops = program.code[START as usize..].iter().map(|instruction| instruction.op);
        // A conditional also begins with a group, but its next instruction is none of these.
        let leading = ops.find(|op| !matches!(op, Op::BeginGroup | Op::BeginCapture { .. }));
        self.anchored = matches!(leading, Some(Op::Anchor(Anchor::StringStart, _)));
        let is_plain = program.reads.is_empty() && program.called_groups == 0;
        self.leading_loop = match leading {
            Some(Op::BeginLoop(index)) if is_plain => {
                let repetition = &program.loops[index as usize];
                (repetition.single && !repetition.lazy && repetition.max == UNBOUNDED)
                    .then_some(index)
            }
            _ => None,
        };
        // With a call, giving up early could hide an endless recursion.
        self.required =
            if program.called_groups == 0 { required_units(program) } else { [None; 3] };
    }

    /// The last position from which all required literals still lie ahead, if there is one.
    pub fn last_start(&self, units: &[u8]) -> Option<usize> {
        let mut required = self.required.iter().flatten();
        required.try_fold(units.len(), |last, &unit| Some(last.min(memchr::memrchr(unit, units)?)))
    }

    fn first_at(&self, program: &Program, pc: u32) -> Units {
        let at = |pc: u32| *self.first(pc);
        let consumed = |pc: u32| match program.code[pc as usize].op {
            Op::Literal { unit, .. } => Units::of(unit),
            Op::Set(set) => program.sets.get(set).units,
            _ => at(pc),
        };
        match program.code[pc as usize].op {
            Op::Literal { .. } | Op::Set(_) => consumed(pc),
            Op::Anchor(Anchor::StringEnd, _) => Units::of(END),
            Op::Anchor(Anchor::StringEndOrFinalNewline | Anchor::LineEnd, _) => {
                Units::of(END).or(Units::of(b'\n'))
            }
            Op::Anchor(..)
            | Op::ResetMatchStart
            | Op::BeginGroup
            | Op::EndGroup
            | Op::BeginCapture { .. }
            | Op::EndCapture { .. }
            | Op::BeginAlternatives { .. }
            | Op::EndAlternative { .. }
            | Op::Again(_)
            | Op::EndLoop(_)
            | Op::EndLookaround { fatal: false, .. } => at(pc + 1),
            Op::Jump(target) => at(target),
            Op::Branch { next } => at(pc + 1).or(at(next)),
            Op::BeginLoop(index) => {
                let repetition = &program.loops[index as usize];
                let body = at(repetition.body);
                if repetition.min > 0 { body } else { body.or(at(repetition.head + 1)) }
            }
            Op::Head(index) => consumed(program.loops[index as usize].body).or(at(pc + 1)),
            Op::BeginFence(index) => {
                let fence = &program.fences[index as usize];
                match (fence.kind, fence.on_failure) {
                    (FenceKind::Atomic | FenceKind::Ahead, None) => at(pc + 1),
                    // Skipping a lookaround that holds a call could hide an endless recursion.
                    _ if program.called_groups > 0 => Units::ANYTHING,
                    (_, None) => at(fence.cut + 1),
                    (_, Some(otherwise)) => at(fence.cut + 1).or(at(otherwise)),
                }
            }
            Op::EndLookaround { fatal: true, .. } => Units::default(),
            // Reaching a cut commits the fence, whatever comes after.
            _ => Units::ANYTHING,
        }
    }

    #[inline]
    pub fn first(&self, pc: u32) -> &Units {
        &self.firsts[pc as usize]
    }

    /// How many of `units` come before the first that can start a match.
    #[inline]
    pub fn skip_to_start(&self, units: &[u8]) -> usize {
        let starts = self.first(START);
        let found = match self.few_starts {
            _ if units.first().is_none_or(|&unit| starts.contains(unit)) => Some(0),
            Some([a, b, _]) if a == b => memchr::memchr(a, units),
            Some([a, b, c]) => memchr::memchr3(a, b, c, units),
            None => units.iter().position(|&unit| starts.contains(unit)),
        };
        found.unwrap_or(units.len())
    }

    pub fn footprint(&self) -> Footprint {
        Footprint::default().and(&self.firsts)
    }
}

/// Follows the instructions that every match passes, up to the first conditional.
fn required_units(program: &Program) -> [Option<u8>; 3] {
    let (mut found, mut pc) = ([None; 3], START);
    loop {
        pc = match program.code[pc as usize].op {
            Op::Literal { unit, .. } if !found.contains(&Some(unit)) => {
                found = [found[1], found[2], Some(unit)];
                pc + 1
            }
            Op::BeginLoop(index) if program.loops[index as usize].min == 0 => {
                program.loops[index as usize].head + 1
            }
            // The jump that ends the first alternative stands just before the second.
            Op::Branch { next } => next - 1,
            Op::Jump(target) => target,
            Op::BeginFence(index) if program.fences[index as usize].kind != FenceKind::Atomic => {
                program.fences[index as usize].cut
            }
            Op::Test(_) | Op::Decide(..) | Op::Accept => return found,
            _ => pc + 1,
        };
    }
}

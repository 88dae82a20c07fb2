//! The code of nodes that are matched backwards.
//!
//! Their children are already in the order of matching, so they compile as all others do. Only
//! the instructions that move the position or report a span are then swapped.

use super::compiler::Compiler;
use crate::engine::instruction::{BackwardOp, Op, RareId, RareOp};

impl Compiler<'_, '_> {
    #[cold]
    pub(super) fn turn_backward(&mut self) {
        let program = &mut *self.program;
        for instruction in &mut program.code {
            if program.hir.nodes[instruction.node].backward
                && let Some(op) = turned(instruction.op)
            {
                instruction.op = Op::Rare(RareId::after(&program.rare_ops));
                program.rare_ops.push(RareOp::Backward(op));
            }
        }
    }
}

/// `None` if the direction makes no difference to `op`.
fn turned(op: Op) -> Option<BackwardOp> {
    Some(match op {
        Op::Literal { c, .. } => BackwardOp::Literal(c),
        Op::Class { class, is_literal } => BackwardOp::Class { class, is_literal },
        Op::Backreference(groups, casing) => BackwardOp::Backreference(groups, casing),
        Op::EndCapture { slot } => BackwardOp::EndCapture { slot },
        Op::EndAlternative { slot, index } => BackwardOp::EndAlternative { slot, index },
        Op::EndLoop(id) => BackwardOp::EndLoop(id),
        Op::Unwind
        | Op::Attempt
        | Op::Accept
        | Op::Jump(_)
        | Op::Assert(_)
        | Op::BeginGroup
        | Op::EndGroup
        | Op::BeginCapture { .. }
        | Op::BeginAlternatives { .. }
        | Op::Branch { .. }
        | Op::BeginLoop(_)
        | Op::Again(_)
        | Op::Head(_)
        | Op::BeginAtomic(_)
        | Op::EndAtomic(_)
        | Op::EndLookaround { .. }
        | Op::StepBack { .. }
        | Op::StepBackLess { .. }
        | Op::Arrive { .. }
        | Op::Test(_)
        | Op::Decide(..)
        | Op::Call(_)
        | Op::Return(_)
        | Op::Rare(_) => return None,
    })
}

//! Which patterns get a plan. The others stay with the traced machine's own shortcuts.

use crate::hir::{Assertion, GroupId, Hir, Kind, NodeId};
use crate::unicode::Newline;

/// Compiling a plan recurses through this many nodes at most.
const MAX_DEPTH: usize = 120;
/// Stepping back cannot pause.
const MAX_STEP_BACK: u32 = 1 << 16;

pub(in crate::engine::direct) fn supports(hir: &Hir) -> bool {
    let rules = &hir.rules;
    let has_rare_rule = rules.not_empty
        || rules.not_empty_at_start
        || rules.advances_past_crlf
        || rules.skips_inside_crlf
        || rules.start_class.is_some();
    let mut ancestors = smallvec::SmallVec::<[NodeId; MAX_DEPTH + 8]>::new();
    !has_rare_rule
        && hir.ids().all(|id| {
            while ancestors.last().is_some_and(|&outer| hir.nodes[outer].end <= id) {
                ancestors.pop();
            }
            ancestors.push(id);
            ancestors.len() <= MAX_DEPTH && supports_node(hir, id, &ancestors)
        })
}

fn supports_node(hir: &Hir, id: NodeId, ancestors: &[NodeId]) -> bool {
    let node = &hir.nodes[id];
    let is_single = |newline: Newline| !newline.has_pair();
    match node.kind {
        Kind::Literal(c) => char::from_u32(c).is_some(),
        Kind::Assertion(assertion) => match assertion {
            Assertion::Start | Assertion::End | Assertion::Word(..) => true,
            Assertion::EndOrFinalNewline(newline)
            | Assertion::LineStart(newline)
            | Assertion::AfterNewline(newline)
            | Assertion::LineEnd(newline) => is_single(newline),
            Assertion::SearchStart => false,
        },
        // An open group has already overwritten the start of its last capture.
        Kind::Backreference(groups, _) => {
            let is_open = |&group: &GroupId| {
                ancestors.iter().any(|&outer| hir.nodes[outer].kind == Kind::Capture(group))
            };
            !node.backward && groups.len() <= 8 && !hir.groups.list(groups).iter().any(is_open)
        }
        Kind::Capture(_) => !node.backward,
        Kind::Lookaround { atomic, .. } => atomic,
        Kind::StepBack { max, .. } => max <= MAX_STEP_BACK,
        Kind::Empty
        | Kind::LineBreak(_)
        | Kind::Class(..)
        | Kind::Sequence
        | Kind::Alternatives
        | Kind::Pattern
        | Kind::Group
        | Kind::Atomic
        | Kind::Repeat(_) => true,
        Kind::NotCrLf(_)
        | Kind::Grapheme
        | Kind::Call(_)
        | Kind::ResetMatchStart
        | Kind::Verb(..)
        | Kind::ScriptRun { .. }
        | Kind::ScanSubstring(_)
        | Kind::Conditional
        | Kind::Condition(_) => false,
    }
}

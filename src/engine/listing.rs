//! A program as text for a person: an instruction a line, with its place in the pattern.

use std::fmt;

use super::instruction::{Op, RareOp};
use super::program::Program;
use crate::hir::{MarkId, UNBOUNDED};

impl fmt::Debug for Program {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (pc, instruction) in self.code.iter().enumerate() {
            let span = self.span(instruction.node);
            let place = format!("{}..{}", span.start, span.end);
            writeln!(out, "{pc:3}  {place:7} {}", self.describe(instruction.op))?;
        }
        Ok(())
    }
}

impl Program {
    /// Looks up what an instruction holds by index, where the index alone would say little.
    fn describe(&self, op: Op) -> String {
        match op {
            Op::Literal { c, .. } => match char::from_u32(c) {
                Some(c) => format!("Literal {c:?}"),
                None => format!("Literal {c:#x}"),
            },
            Op::Class { class, .. } => format!("Class {:?}", self.hir.classes.to_set(class)),
            Op::Backreference(groups, casing) => {
                format!("Backreference {:?} {casing:?}", self.hir.groups.list(groups))
            }
            Op::Branch { otherwise, .. } => format!("Branch or {otherwise:?}"),
            Op::BeginLoop(id) => format!("BeginLoop then {:?}", self.loops[id].head),
            Op::Head(id) => {
                let repetition = &self.loops[id];
                let (min, max) =
                    (repetition.min, Some(repetition.max).filter(|&max| max != UNBOUNDED));
                let max = max.map(|max| max.to_string()).unwrap_or_default();
                let (again, end) = (repetition.body, repetition.end());
                let [first, second] = if repetition.lazy { [end, again] } else { [again, end] };
                format!("Head {{{min},{max}}} {first:?} or {second:?}")
            }
            Op::BeginAtomic(id) => match self.atomics[id].on_failure {
                Some(otherwise) => format!("BeginAtomic or {otherwise:?}"),
                None => "BeginAtomic".into(),
            },
            Op::Test(id) => format!("Test {:?}", self.conditionals[id]),
            Op::Decide(id, true) => format!("Decide yes {:?}", self.conditionals[id].yes),
            Op::Decide(id, false) => format!("Decide no {:?}", self.conditionals[id].no),
            Op::Call(group) => format!("Call {group:?} at {:?}", self.groups[group].entry),
            Op::Rare(id) => {
                let rare = self.rare_ops[id];
                if let RareOp::Verb(verb, mark) | RareOp::Trigger { verb, mark, .. } = rare {
                    let action = if matches!(rare, RareOp::Verb(..)) { "Verb" } else { "Trigger" };
                    return format!("{action} {verb:?}{}", self.quoted_mark(mark));
                }
                format!("{rare:?}")
            }
            Op::Again(_) => "Again".into(),
            Op::EndLoop(_) => "EndLoop".into(),
            Op::EndAtomic(_) => "EndAtomic".into(),
            Op::Unwind
            | Op::Attempt
            | Op::Accept
            | Op::Jump(_)
            | Op::Assert(_)
            | Op::BeginGroup
            | Op::EndGroup
            | Op::BeginCapture { .. }
            | Op::EndCapture { .. }
            | Op::BeginAlternatives { .. }
            | Op::EndAlternative { .. }
            | Op::EndLookaround { .. }
            | Op::StepBack { .. }
            | Op::StepBackLess { .. }
            | Op::Arrive { .. }
            | Op::Return(_) => format!("{op:?}"),
        }
    }

    fn quoted_mark(&self, mark: MarkId) -> String {
        self.hir.mark_name(mark).map(|name| format!(" {name:?}")).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use bumpalo::Bump;

    use super::*;
    use crate::syntax::{Flags, Source, parse};

    #[test]
    fn a_listing_shows_classes_and_targets() {
        let (arena, mut program) = (Bump::new(), Program::default());
        let tree =
            parse(Source::pcre2(r"(?[\w - [_A-Z]])+?|é(*SKIP:x)", Flags::NONE), &arena).unwrap();
        program.compile(&tree, &arena).unwrap();
        let wanted = r#"
  0  29..29  Unwind
  1  29..29  Attempt
  2  0..29   BeginAlternatives { slot: 1 }
  3  0..29   Branch or 11
  4  0..18   BeginLoop then 7
  5  0..18   Again
  6  0..16   Class [0-9a-z]
  7  0..18   Head {1,} 8 or 6
  8  0..18   EndLoop
  9  0..29   EndAlternative { slot: 1, index: 0 }
 10  0..29   Jump(16)
 11  19..20  Literal 'é'
 12  20..29  Verb Skip "x"
 13  20..29  Trigger Skip "x"
 14  0..29   EndAlternative { slot: 1, index: 1 }
 15  0..29   Jump(16)
 16  29..29  Accept
 17  29..29  Discard
"#;
        assert_eq!(format!("\n{program:?}"), wanted);
    }
}

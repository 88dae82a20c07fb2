//! The steps that interface 0.2.1 knows.

use crate::engine::{Construct, Program};
use crate::hir::Kind;
use crate::syntax::ast::Quantifier;

/// Whether interface 0.2.1 has a type for every step that `program` can take.
pub(in crate::service::reply) fn has_only_steps_of_0_2_1(program: &Program) -> bool {
    program.constructs().all(is_in_0_2_1)
        && !program.hir.nodes.iter().any(|node| matches!(node.kind, Kind::ScriptRun { .. }))
}

fn is_in_0_2_1(construct: Construct) -> bool {
    match construct {
        Construct::Pattern
        | Construct::Literal(_)
        | Construct::Wildcard
        | Construct::Class
        | Construct::Group
        | Construct::Alternatives => true,
        Construct::Repeat(quantifier) => quantifier != Quantifier::Counted,
        Construct::LineBreak
        | Construct::Anchor
        | Construct::Backreference
        | Construct::Lookaround
        | Construct::Condition
        | Construct::Subroutine
        | Construct::Grapheme
        | Construct::Verb
        | Construct::ResetMatchStart => false,
    }
}

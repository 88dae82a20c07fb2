//! Parts that match nothing, and alternatives that are never the one that matches.

use super::MAX_FINDINGS;
use super::uses::Use;
use crate::analysis::report::{Finding, FindingCode};
use crate::analysis::written::Written;
use crate::hir::{Features, Hir, Kind, NodeId};
use crate::syntax::ast::Mode;

/// Whether a node fails on purpose, as `(*FAIL)` and `(?!)` do.
fn is_meant_to_fail(hir: &Hir, id: NodeId) -> bool {
    let inside = &hir.nodes[id.index()..hir.nodes[id].end.index()];
    hir.nodes[id].facts.features.any(Features::FAIL)
        || inside.windows(2).any(|pair| {
            matches!(pair[0].kind, Kind::Lookaround { negated: true, .. })
                && pair[1].kind == Kind::Empty
        })
}

/// Only the outermost of them are named.
pub(super) fn unused_parts(hir: &Hir, written: &Written<'_>, uses: &[Use]) -> Vec<Finding> {
    let (mut findings, mut id, mut atomic_end) = (Vec::new(), NodeId::ROOT, NodeId::ROOT);
    let is_any_taken = |parent| hir.children(parent).any(|branch| uses[branch] == Use::Taken);
    while let Some(node) = hir.nodes.get(id.index()).filter(|_| findings.len() < MAX_FINDINGS) {
        let parent = hir.nodes.get(node.parent.index()).map(|parent| parent.kind);
        let with_bar = written.with_bar(node.span).filter(|_| parent == Some(Kind::Alternatives));
        let is_part = with_bar.is_some() || matches!(parent, Some(Kind::Repeat(_)));
        let never = |regex_span, message| Finding {
            code: FindingCode::NeverMatches,
            regex_span,
            message,
            regex: None,
        };
        let finding = match uses[id] {
            Use::None if parent.is_none() => Some(never(
                written.whole(),
                "The pattern matches no string: no text can meet all that it asks.".into(),
            )),
            Use::None if is_part => Some(never(
                node.span,
                format!(
                    "{} cannot be a part of any match where it stands.",
                    written.quote(node.span)
                ),
            )),
            // If none of them is taken, the fault is not in this one.
            Use::Viable if with_bar.is_none() || !is_any_taken(node.parent) => None,
            Use::Viable => with_bar.map(|span| Finding {
                code: FindingCode::DeadAlternative,
                regex_span: node.span,
                message: format!(
                    "The alternative {} is never the one that matches: wherever it could, an \
                     earlier choice matches first.",
                    written.quote(node.span)
                ),
                // In an atomic part, it may still keep a later one from being tried.
                regex: (id >= atomic_end && !node.facts.features.any(Features::CAPTURE))
                    .then(|| written.replaced(span, "")),
            }),
            Use::None | Use::Taken => None,
        };
        let (is_atomic, is_left_out) = match node.kind {
            Kind::Repeat(repeat) => (repeat.mode == Mode::Possessive, repeat.max == 0),
            kind => (
                matches!(
                    kind,
                    Kind::Atomic | Kind::ScriptRun { atomic: true } | Kind::Lookaround { .. }
                ),
                matches!(kind, Kind::Lookaround { behind: true, .. } | Kind::Conditional),
            ),
        };
        atomic_end = atomic_end.max(if is_atomic { node.end } else { id });
        let next = if finding.is_some() || is_left_out { node.end } else { id.next() };
        findings.extend(finding.filter(|_| !is_meant_to_fail(hir, id)));
        id = next;
    }
    findings
}

//! Checks on lookarounds that need the whole pattern: how far each lookbehind steps back, and
//! that no `\K` is reached inside one.
//!
//! A branch steps back by the width that PCRE2 gives it. That is the node's own, except that a
//! reference is as wide as its group, a lone branch of a conditional is taken to match, and
//! nothing counts after `(*ACCEPT)` or `(*FAIL)`.

use bumpalo::Bump;
use bumpalo::collections::Vec;

use super::facts::{Features, UNBOUNDED, Width};
use super::groups::GroupId;
use super::node::{Kind, NodeId, Test};
use super::tree::Hir;
use crate::syntax::ast::VerbKind;
use crate::syntax::{ParseError, Tree};

const MAX_FIXED_WIDTH: u32 = 65_535;
const MAX_VARIABLE_WIDTH: u32 = 255;

/// Gives each [`Kind::StepBack`] its distances, or finds the first fault.
pub(super) fn check(hir: &mut Hir, tree: &Tree<'_>, arena: &Bump) -> Result<(), ParseError> {
    let mut widths = Widths {
        known: Vec::new_in(arena),
        pending: Vec::new_in(arena),
        has_branch_reset: tree.has_branch_reset,
        has_lone_branch: false,
    };
    // Nodes before this one are inside a lookaround.
    let (mut lookaround_end, mut first_call) = (NodeId::ROOT, None);
    for id in hir.ids() {
        let node = hir.nodes[id];
        let refuse = |expected| tree.error_at(node.span.start, expected);
        if matches!(node.kind, Kind::Lookaround { .. } | Kind::ScanSubstring(_)) {
            lookaround_end = lookaround_end.max(node.end);
        }
        if let Kind::Lookaround { behind: true, .. } = node.kind {
            widths.measure_branches(hir, id, arena).map_err(refuse)?;
        } else if id < lookaround_end && matches!(node.kind, Kind::ResetMatchStart) {
            return Err(refuse(r"\K outside any lookaround"));
        } else if id < lookaround_end && matches!(node.kind, Kind::Call(_)) {
            first_call.get_or_insert(node.span.start);
        }
    }
    let calls_reset = |kind| {
        matches!(kind, Kind::Call(group)
            if hir.nodes[hir.definitions[group]].facts.features.any(Features::RESET_MATCH_START))
    };
    match first_call {
        // PCRE2 lets this through, and may then report a match that ends before it starts.
        Some(start) if hir.nodes.iter().any(|node| calls_reset(node.kind)) => Err(tree.error_at(
            start,
            r"no subroutine call in a lookaround while a called group holds \K: that is not supported",
        )),
        _ => Ok(()),
    }
}

/// The same where all of a lookbehind must have one width, which the nodes' own facts give.
pub(super) fn check_fixed(hir: &mut Hir, tree: &Tree<'_>) -> Result<(), ParseError> {
    for id in hir.ids() {
        let node = hir.nodes[id];
        if let Kind::StepBack { .. } = node.kind {
            let Width { min, max } = node.facts.width;
            hir.nodes[id].kind = Kind::StepBack { min, max };
        } else if let Kind::Lookaround { behind: true, .. } = node.kind {
            let expected = match hir.nodes[id.next()].facts.width {
                Width { min: UNBOUNDED, .. } => "a lookbehind of at most 4294967294 characters",
                Width { min, max } if min == max => continue,
                Width { .. } => {
                    "a lookbehind of fixed width, as Python needs: give each width its own, as in (?:(?<=a)|(?<=bc))"
                }
            };
            return Err(tree.error_at(node.span.start, expected));
        }
    }
    Ok(())
}

#[derive(Clone, Copy)]
enum Measured {
    NotYet,
    /// Meeting the node again means that it refers to itself, and has no bound.
    UnderWay,
    Known(Width),
}

/// A node whose parts are being measured.
struct Pending {
    node: NodeId,
    /// The next part: a child, or the group that it refers to.
    part: Option<NodeId>,
    so_far: Option<Width>,
}

/// Each node is measured once, so all lookbehinds together take linear time.
struct Widths<'a> {
    /// By node. It stays empty while the nodes' own facts will do.
    known: Vec<'a, Measured>,
    pending: Vec<'a, Pending>,
    has_branch_reset: bool,
    has_lone_branch: bool,
}

impl Widths<'_> {
    fn measure_branches(
        &mut self,
        hir: &mut Hir,
        lookbehind: NodeId,
        arena: &Bump,
    ) -> Result<(), &'static str> {
        let has_alternatives = matches!(hir.nodes[lookbehind.next()].kind, Kind::Alternatives);
        let parent = if has_alternatives { lookbehind.next() } else { lookbehind };
        let mut branches = Vec::new_in(arena);
        for branch in hir.children(parent) {
            branches.push((branch, self.measure(hir, branch).ok_or(
                "a lookbehind of bounded length: write {0,n} in place of * and +, and refer to no group of unbounded length",
            )?));
        }
        let widths = || branches.iter().map(|&(_, width)| width);
        let all = widths().reduce(Width::or).unwrap_or_default();
        let varies = widths().any(|width| width.min != width.max);
        if all.max > MAX_FIXED_WIDTH {
            return Err("a lookbehind of at most 65535 characters");
        }
        if varies && all.max > MAX_VARIABLE_WIDTH {
            return Err("a lookbehind of at most 255 characters, since its length varies");
        }
        // Where lengths vary, PCRE2 tries each branch down to the shortest of all. That finds more
        // only if a branch can be shorter than it was measured.
        let may_be_shorter = self.has_lone_branch || hir.has(Features::VERB);
        for (branch, width) in branches {
            let min = if varies && may_be_shorter { all.min } else { width.min };
            hir.nodes[branch].kind = Kind::StepBack { min, max: width.max };
        }
        Ok(())
    }

    /// `None` if the width has no bound.
    fn measure(&mut self, hir: &Hir, root: NodeId) -> Option<Width> {
        let mut finished = self.begin(hir, root)?;
        while let Some(top) = self.pending.last_mut() {
            let kind = hir.nodes[top.node].kind;
            if let Some(width) = finished {
                let join = if kind == Kind::Sequence { Width::then } else { Width::or };
                top.so_far = Some(top.so_far.map_or(width, |before| join(before, width)));
            }
            if let Some(part) = top.part {
                let is_child = hir.nodes[part].parent == top.node;
                let ends_branch = kind == Kind::Sequence
                    && matches!(
                        hir.nodes[part].kind,
                        Kind::Verb(VerbKind::Accept | VerbKind::Fail, _)
                    );
                top.part = hir.next_sibling(part).filter(|_| is_child && !ends_branch);
                finished = self.begin(hir, part)?;
                continue;
            }
            let mut width = top.so_far.unwrap_or_default();
            if let Kind::Repeat(repeat) = kind {
                width = (!repeat.is_open_ended).then(|| width.times(repeat.min, repeat.max))?;
            }
            self.known[top.node.index()] = Measured::Known(width);
            self.pending.pop();
            finished = Some(width);
        }
        finished
    }

    /// Gives the node's width if it is known at once, and else leaves the node pending.
    fn begin(&mut self, hir: &Hir, id: NodeId) -> Option<Option<Width>> {
        use Features as F;
        let node = &hir.nodes[id];
        let own = Some(Some(node.facts.width));
        let differing =
            F::READS_CAPTURE | F::CALL | F::CONDITIONAL | F::OPEN_ENDED | F::ACCEPT | F::FAIL;
        if !node.facts.features.any(differing) {
            return own;
        }
        self.known.resize(hir.nodes.len(), Measured::NotYet);
        match self.known[id.index()] {
            Measured::Known(width) => return Some(Some(width)),
            Measured::UnderWay => return None,
            Measured::NotYet => {}
        }
        let outside =
            |group: GroupId| Some(hir.definitions[group]).filter(|&group| !hir.encloses(group, id));
        let part = match node.kind {
            Kind::Grapheme => return None,
            Kind::Call(group) => outside(group)?,
            Kind::Backreference(groups, _) => match *hir.groups.list(groups) {
                [group] if !self.has_branch_reset => outside(group)?,
                _ => return None,
            },
            Kind::Conditional if hir.nodes[id.next()].kind == Kind::Condition(Test::Define) => {
                return Some(Some(Width::default()));
            }
            Kind::Conditional => {
                self.has_lone_branch |= hir.children(id).count() == 2;
                hir.nodes[id.next()].end
            }
            Kind::Repeat(_)
                if matches!(
                    hir.nodes[id.next()].kind,
                    Kind::Lookaround { behind: false, .. } | Kind::ScanSubstring(_)
                ) =>
            {
                return own;
            }
            Kind::Sequence
            | Kind::Alternatives
            | Kind::Pattern
            | Kind::Group
            | Kind::Capture(_)
            | Kind::Atomic
            | Kind::ScriptRun { .. }
            | Kind::Repeat(_)
            | Kind::StepBack { .. } => id.next(),
            Kind::Empty
            | Kind::Literal(_)
            | Kind::Class(..)
            | Kind::NotCrLf(_)
            | Kind::LineBreak(_)
            | Kind::Assertion(_)
            | Kind::ResetMatchStart
            | Kind::Verb(..)
            | Kind::Lookaround { .. }
            | Kind::ScanSubstring(_)
            | Kind::Condition(_) => return own,
        };
        self.known[id.index()] = Measured::UnderWay;
        self.pending.push(Pending { node: id, part: Some(part), so_far: None });
        Some(None)
    }
}

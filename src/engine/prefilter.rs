//! Where a match cannot be, so that a run without a trace need not look there.

use super::instruction::LoopId;
use super::program::Program;
use super::word_lists::WordLists;
use crate::footprint::Footprint;
use crate::hir::{Assertion, Features, FirstSets, Hir, Kind, NodeId, UNBOUNDED};
use crate::syntax::ast::Mode;
use crate::unicode::{DigestSet, END, digest_of};

#[derive(Debug, Default)]
pub(super) struct Prefilter {
    pub first: FirstSets,
    /// They are built apart from the rest, when a plan would be.
    pub lists: WordLists,
    /// An attempt may be skipped only at a digest that is not among these.
    starts: DigestSet,
    /// The same, if they are few enough for memchr.
    few_starts: Option<[u8; 3]>,
    /// A match can start only at position 0.
    pub anchored: bool,
    /// A greedy loop over one character that starts every match. Starting later inside its run
    /// offers only ends that were already tried.
    pub leading_loop: Option<LoopId>,
    /// The digests of the last few literals that every match consumes, padded with [`END`].
    required: [u8; 3],
}

impl Prefilter {
    pub fn is_built(&self) -> bool {
        !self.first.is_empty()
    }

    pub fn clear(&mut self) {
        self.first.clear();
        self.lists.clear();
    }

    pub fn build(&mut self, program: &Program) {
        let hir = &program.hir;
        self.first.compute(hir);
        self.starts =
            if hir.rules.sticky { DigestSet::ANYTHING } else { *self.first.at(NodeId::ROOT) };
        self.few_starts = self.starts.few();
        let leading = leading_node(hir);
        self.anchored = matches!(leading, Kind::Assertion(Assertion::Start));
        let is_plain = !hir.has(Features::READS_CAPTURE | Features::CALL | Features::VERB);
        let leads = matches!(leading, Kind::Repeat(repeat) if repeat.mode == Mode::Greedy && repeat.max == UNBOUNDED);
        // Loops are numbered in the order of their nodes, so a leading one is the first.
        self.leading_loop = (is_plain && leads && program.loops[0].single).then_some(LoopId(0));
        // Giving up early could hide an endless recursion or a mark, and `(*ACCEPT)` skips literals.
        let may_give_up = !hir.has(Features::CALL | Features::MARK | Features::ACCEPT);
        self.required = if may_give_up { required_digests(hir) } else { [END; 3] };
    }

    /// The last position from which all required literals still lie ahead, if there is one.
    pub fn last_start(&self, digests: &[u8]) -> Option<usize> {
        let mut required = self.required.iter().filter(|&&digest| digest != END);
        required.try_fold(digests.len(), |last, &digest| {
            Some(last.min(memchr::memrchr(digest, digests)?))
        })
    }

    /// How many of `digests` come before the first that can start a match.
    #[inline]
    pub fn skip_to_start(&self, digests: &[u8]) -> usize {
        let starts = &self.starts;
        let found = match self.few_starts {
            _ if digests.first().is_none_or(|&digest| starts.contains(digest)) => Some(0),
            Some([a, b, _]) if a == b => memchr::memchr(a, digests),
            Some([a, b, c]) => memchr::memchr3(a, b, c, digests),
            None => digests.iter().position(|&digest| starts.contains(digest)),
        };
        found.unwrap_or(digests.len())
    }

    pub fn footprint(&self) -> Footprint {
        self.first.footprint()
    }
}

/// What every match begins with, inside any plain groups.
fn leading_node(hir: &Hir) -> Kind {
    let only_encloses = |id: &NodeId| {
        let node = &hir.nodes[*id];
        node.end > id.next()
            && matches!(node.kind, Kind::Pattern | Kind::Sequence | Kind::Group | Kind::Capture(_))
    };
    hir.ids().find(|id| !only_encloses(id)).map_or(Kind::Empty, |id| hir.nodes[id].kind)
}

/// Visits the nodes that every match consumes.
fn required_digests(hir: &Hir) -> [u8; 3] {
    let (mut found, mut id) = ([END; 3], NodeId::ROOT);
    while let Some(node) = hir.nodes.get(id.index()) {
        if let Kind::Literal(c) = node.kind {
            let digest = digest_of(c);
            if found.iter().all(|&known| known != digest) {
                found = [found[1], found[2], digest];
            }
            id = id.next();
            continue;
        }
        let needs_children = match node.kind {
            Kind::Repeat(repeat) => repeat.min > 0,
            Kind::Pattern
            | Kind::Sequence
            | Kind::Group
            | Kind::Capture(_)
            | Kind::Atomic
            | Kind::ScriptRun { .. } => true,
            Kind::Empty
            | Kind::Literal(_)
            | Kind::Class(..)
            | Kind::NotCrLf(_)
            | Kind::LineBreak(_)
            | Kind::Grapheme
            | Kind::Assertion(_)
            | Kind::Backreference(..)
            | Kind::Call(_)
            | Kind::ResetMatchStart
            | Kind::Verb(..)
            | Kind::Alternatives
            | Kind::Lookaround { .. }
            | Kind::StepBack { .. }
            | Kind::ScanSubstring(_)
            | Kind::Conditional
            | Kind::Condition(_) => false,
        };
        id = if needs_children { id.next() } else { node.end };
    }
    found
}

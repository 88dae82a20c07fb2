//! Where a string first departs from its nearest match.

use super::case::Case;
use super::inspect::{forgive, inspect};
use super::runaway::StepCounts;
use crate::analysis::task::Budget;
use crate::engine::{
    Event, Excuse, Forgiven, Forgiveness, Inspector, MAX_EXACT_COUNT, NearMatch, Program, Reason,
    Waivers,
};
use crate::explain::Evidence;
use crate::hir::{Hir, Kind, NodeId};
use crate::syntax::Span;

/// A nearest match may take this much work, or so many times that of counting the trace.
const LEAST_WORK: u64 = 3_000_000;
const WORK_PER_COUNT: u64 = 16;

#[derive(Debug)]
pub(crate) struct Failure {
    pub position: u32,
    /// Where its attempt began.
    pub attempt: u32,
    /// The parts that failed there, the one to blame first. An empty one is the pattern's end.
    pub regex_spans: Vec<Span>,
    pub message: String,
    /// Its index in the full trace, unless the budget ran out before.
    pub step: Option<u64>,
}

/// A failure as the engine knows it.
pub(super) struct Departure {
    /// The nearest matches, if there are any. They tie.
    pub runs: Vec<NearMatch>,
    /// The nodes that failed at `position`, the one to blame first.
    pub nodes: Vec<NodeId>,
    pub position: u32,
    pub evidence: Evidence,
    attempt: u32,
    step: Option<u64>,
}

impl Departure {
    pub fn describe(&self, case: &Case, program: &Program) -> Failure {
        Failure {
            position: self.position,
            attempt: self.attempt,
            regex_spans: self.nodes.iter().map(|&node| program.span(node)).collect(),
            message: case.context(program).failure(&self.nodes, self.position, self.evidence),
            step: self.step,
        }
    }
}

/// The nearest matches, and the failure of the plain trace that is deepest in the
/// pattern. Also says whether the runs match any character.
pub(super) async fn near_matches(
    budget: &Budget,
    case: &Case,
    program: &Program,
    counts: &StepCounts,
    waivers: Waivers,
) -> (Vec<NearMatch>, bool, Option<Forgiven>) {
    let mut state = Forgiveness::new(waivers, depths(&program.hir));
    _ = budget.spend(program.hir.nodes.len() as u64).await;
    let budget = budget
        .at_most(LEAST_WORK.max(WORK_PER_COUNT * counts.work).min(budget.work_left() / 4 * 3));
    forgive(&budget, case, program, &mut state).await;
    let deepest = state.deepest_failure();
    (state.runs, state.matched > 0, deepest)
}

pub(super) async fn locate(
    budget: &Budget,
    case: &Case,
    program: &Program,
    counts: &StepCounts,
) -> Option<Departure> {
    let (mut runs, matches_any, deepest) =
        near_matches(budget, case, program, counts, Waivers::AllButStarts).await;
    let context = case.context(program);
    // A run that matches nothing fits anywhere, and says nothing of where the string went wrong.
    let is_telling =
        |run: &&NearMatch| matches_any || run.len() == 1 && context.has_own_reason(run[0].node);
    let mut causes: Vec<Forgiven> = runs.iter().filter(is_telling).map(|run| run[0]).collect();
    // Only if nothing matches at the start is an anchor blamed for a match further on.
    let is_start = |kind| matches!(kind, Kind::Assertion(assertion) if assertion.is_start());
    if causes.is_empty()
        && deepest.is_none_or(|deepest| deepest.position == 0)
        && program.hir.nodes.iter().any(|node| is_start(node.kind))
        && let (later, true, _) = near_matches(budget, case, program, counts, Waivers::All).await
    {
        causes = later.iter().map(|run| run[0]).collect();
        runs = later;
    }
    if causes.is_empty() {
        causes.push(deepest.or(counts.furthest)?);
    }
    // A reason says more than a list of what was expected.
    if let Some(&cause) = causes.iter().find(|cause| context.has_own_reason(cause.node)) {
        causes = vec![cause];
    }
    let Forgiven { node, position, excuse } = causes[0];
    let mut finder = StepFinder::new(&program.hir, node, position);
    inspect(budget, case, program, &mut finder).await;
    let evidence = Evidence {
        text: match excuse {
            Excuse::Repeated { captured, .. } => captured,
            Excuse::Wrong | Excuse::Missing | Excuse::Extra | Excuse::Waived => finder.text,
        },
        inside: finder.inside,
    };
    let (nodes, step) = (causes.iter().map(|cause| cause.node).collect(), finder.step);
    Some(Departure {
        runs,
        nodes,
        position,
        evidence,
        attempt: finder.attempt.min(position),
        step: step.map(|step| step.min(MAX_EXACT_COUNT)),
    })
}

/// By node: the most tests that can come before it on a way through the pattern, with each loop
/// taken once. The root stands for the pattern's end.
fn depths(hir: &Hir) -> Vec<u32> {
    let is_choice =
        |id: NodeId| matches!(hir.nodes[id].kind, Kind::Alternatives | Kind::Conditional);
    let mut lengths = vec![1; hir.nodes.len()];
    for id in hir.ids().rev() {
        let children = hir.children(id).map(|child| lengths[child]);
        lengths[id] =
            if is_choice(id) { children.max().unwrap_or(0) } else { children.sum::<u32>().max(1) };
    }
    let mut depths = vec![0; hir.nodes.len()];
    for id in hir.ids() {
        let mut depth = depths[id];
        for child in hir.children(id) {
            depths[child] = depth;
            depth += if is_choice(id) { 0 } else { lengths[child] };
        }
    }
    depths[NodeId::ROOT] = u32::MAX;
    depths
}

/// Finds the first step at which a node fails at a position, and what led to it.
struct StepFinder<'h> {
    hir: &'h Hir,
    node: NodeId,
    position: u32,
    /// The node is a lookaround that has begun at `position`.
    is_looking: bool,
    /// Where the lookaround's contents began to match, and the position after the last step.
    reach: (u32, u32),
    step: Option<u64>,
    /// What a negative lookaround found, or what a backreference's group last captured.
    text: Option<Span>,
    group_start: u32,
    attempt: u32,
    inside: Option<(NodeId, u32)>,
}

impl<'h> StepFinder<'h> {
    fn new(hir: &'h Hir, node: NodeId, position: u32) -> Self {
        Self {
            hir,
            node,
            position,
            is_looking: false,
            reach: (position, position),
            step: None,
            text: None,
            group_start: 0,
            attempt: 0,
            inside: None,
        }
    }

    /// Whether `id` is a loop like `.*` at the start of the lookaround or of one of its
    /// alternatives, which only searches for what follows it.
    fn only_searches(&self, id: NodeId) -> bool {
        let nodes = &self.hir.nodes;
        let sequence = nodes[id].parent;
        matches!(nodes[id].kind, Kind::Repeat(repeat) if repeat.min == 0 && repeat.max > 1)
            && nodes[sequence].kind == Kind::Sequence
            && sequence.next() == id
            && (nodes[sequence].parent == self.node
                || nodes[sequence].parent == self.node.next()
                    && nodes[self.node.next()].kind == Kind::Alternatives)
    }

    fn follow_lookaround(&mut self, step: u64, node: NodeId, event: Event) {
        let position = event.position();
        if node != self.node {
            if matches!(event, Event::Failed(..)) && Some((node, position)) > self.inside {
                self.inside = Some((node, position));
            } else if self.only_searches(node)
                || node == self.node.next()
                    && matches!(event, Event::Backtracked(..))
                    && self.hir.nodes[node].kind == Kind::Alternatives
            {
                self.reach.0 = position;
            }
        } else if let Event::GaveUp(_, reason) = event {
            let (start, end) = self.reach;
            self.text = (reason == Reason::ForbiddenMatch)
                .then(|| Span::new(start.min(end), start.max(end)));
            self.step = Some(step);
        } else if let Event::SteppedBack(_) = event {
            self.reach.0 = position;
        } else if let Event::Ended(_) = event {
            self.is_looking = false;
        }
        self.reach.1 = position;
    }

    fn follow_capture(&mut self, node: NodeId, event: Event) {
        let (Kind::Backreference(groups, ..), Kind::Capture(group)) =
            (self.hir.nodes[self.node].kind, self.hir.nodes[node].kind)
        else {
            return;
        };
        let position = event.position();
        if self.hir.groups.list(groups).first() == Some(&group) {
            if let Event::Began(_) = event {
                self.group_start = position;
            } else {
                self.text =
                    Some(Span::new(self.group_start.min(position), self.group_start.max(position)));
            }
        }
    }
}

impl Inspector for StepFinder<'_> {
    fn step(&mut self, step: u64, node: NodeId, event: Event) {
        if node == NodeId::ROOT {
            self.attempt = event.position();
        } else if self.is_looking {
            self.follow_lookaround(step, node, event);
        } else if node != self.node {
            self.follow_capture(node, event);
        } else if event == Event::Began(self.position)
            && matches!(self.hir.nodes[node].kind, Kind::Lookaround { .. })
        {
            (self.is_looking, self.reach, self.inside) =
                (true, (self.position, self.position), None);
        } else if event == Event::Failed(self.position, Reason::UnsetGroup) {
            self.text = None;
        }
    }

    fn failure(&mut self, step: u64, node: NodeId, position: u32) {
        if (node, position) == (self.node, self.position) && !self.is_looking {
            self.step = Some(step);
        }
    }

    fn has_seen_enough(&self) -> bool {
        self.step.is_some()
    }
}

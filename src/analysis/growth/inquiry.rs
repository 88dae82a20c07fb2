//! Which automata are tried, and in which order.

use super::ambiguity::{Attack, attacks};
use super::assessment::{Assessment, Doubt, Evidence};
use super::bound;
use super::graph::Graph;
use super::measure::Subject;
use super::order::Order;
use crate::analysis::automaton::{
    Alphabet, Automaton, Counts, Futures, Ledger, Marks, Plan, Starts, automaton_of, expanded_size,
    is_loosened,
};
use crate::analysis::task::Budget;
use crate::engine::Limit;
use crate::hir::{Features, Hir, Kind, NodeId, UNBOUNDED};

/// The work that each stage gets at first, and then if that decides nothing.
const EFFORTS: [u64; 2] = [4_000_000, 24_000_000];

/// Counts are written out first, unless that makes more nodes than this.
const SMALL_EXPANSION: u64 = 5000;

pub(in crate::analysis) async fn assess(subject: Subject<'_>, budget: &Budget) -> Assessment {
    // With no loop, an attempt takes a bounded number of steps.
    let hir = &subject.program.hir;
    if !hir.has(Features::CALL) && !hir.ids().any(|id| is_loop(hir, id)) {
        return Assessment::Linear;
    }
    let mut ledger = Ledger::new(budget.at_most(EFFORTS[1]));
    let alphabet = match Alphabet::new(&[hir], &mut ledger).await {
        Ok(alphabet) => alphabet,
        Err(limit) => return Assessment::Unknown(Doubt::Limit(limit)),
    };
    // Out of a small budget too, each stage leaves some for the others.
    let share = EFFORTS[0].min(budget.work_left() / 5);
    let most = budget.at_most(budget.work_left() - share);
    let (mut assessment, mut fallbacks) =
        (Assessment::Unknown(Doubt::Limit(Limit::Work)), Vec::new());
    for &effort in if share < EFFORTS[0] { std::slice::from_ref(&share) } else { &EFFORTS } {
        if matches!(assessment, Assessment::Unknown(Doubt::Limit(Limit::Work))) {
            let mut inquiry = Inquiry::new(subject, &alphabet, &most, effort);
            assessment = inquiry.run().await;
            fallbacks = inquiry.fallbacks;
        }
    }
    if let Assessment::Unknown(_) = assessment {
        let mut inquiry = Inquiry::new(subject, &alphabet, budget, share);
        for (attack, must_be_dear) in &fallbacks {
            inquiry.confirm(attack, *must_be_dear).await;
        }
        return inquiry.best.map_or(assessment, Assessment::Slow);
    }
    assessment
}

/// What one automaton tells.
#[derive(Default)]
struct Prediction {
    is_linear: bool,
    /// No string grows faster, however long.
    at_most: Option<Order>,
    /// The likeliest first.
    attacks: Vec<Attack>,
    /// For when none of those is confirmed.
    fallbacks: Vec<Attack>,
}

pub(super) struct Inquiry<'i> {
    pub subject: Subject<'i>,
    pub alphabet: &'i Alphabet,
    pub budget: &'i Budget,
    pub effort: u64,
    pub best: Option<Evidence>,
    /// Once a growth is shown, all that one automaton's other attacks get to show a higher one.
    pub spare: Option<Budget>,
    doubt: Doubt,
    /// Each with whether it counts only if it is dear at a practical length.
    fallbacks: Vec<(Attack, bool)>,
}

impl<'i> Inquiry<'i> {
    fn new(subject: Subject<'i>, alphabet: &'i Alphabet, budget: &'i Budget, effort: u64) -> Self {
        let (best, spare, fallbacks) = Default::default();
        Self {
            subject,
            alphabet,
            budget,
            effort,
            best,
            spare,
            doubt: Doubt::Unconfirmed,
            fallbacks,
        }
    }

    async fn run(&mut self) -> Assessment {
        let hir = &self.subject.program.hir;
        let models: &[Counts] = match hir.ids().any(|id| is_loosened(hir, id)) {
            false => &[Counts::Exact],
            true if expanded_size(hir) <= SMALL_EXPANSION => &[Counts::Exact, Counts::Loosened],
            true => &[Counts::Loosened, Counts::Exact],
        };
        let (fragment, mut at_most) = (self.subject.fragment, None);
        let plan = |counts| Plan::new(fragment, counts, Marks::None);
        for &counts in models {
            let prediction = self.predict(plan(counts)).await;
            if prediction.is_linear {
                return Assessment::Linear;
            }
            if counts == Counts::Exact {
                at_most = prediction.at_most;
            }
            let must_be_dear = counts == Counts::Loosened && at_most.is_some();
            self.fallbacks.extend(prediction.fallbacks.into_iter().map(|one| (one, must_be_dear)));
            // Where the degree is settled, counts matter only if they hide an exponential.
            let is_settled = self.best.is_some() && Some(self.best_order()) == at_most;
            for attack in &prediction.attacks {
                let hides_more =
                    attack.order == Order::EXPONENTIAL && self.best_order() <= Order::polynomial(3);
                if !is_settled || hides_more {
                    self.confirm(attack, must_be_dear).await;
                }
            }
            if self.best.is_some() && (at_most.is_none() || self.best_order() == Order::EXPONENTIAL)
            {
                break;
            }
        }
        if hir.has(Features::READS_CAPTURE) && at_most > Some(self.best_order()) {
            let doubt = self.doubt;
            let prediction = self.predict(Plan { fails_references: true, ..plan(models[0]) }).await;
            for attack in &prediction.attacks {
                self.confirm(attack, false).await;
            }
            self.doubt = doubt;
        }
        if self.best.is_none() {
            self.try_single_letters(at_most == Some(Order::LINEAR)).await;
        }
        match self.best.take() {
            Some(evidence) => Assessment::Slow(evidence),
            None if self.budget.work_left() == 0 => Assessment::Unknown(Doubt::Limit(Limit::Work)),
            None => Assessment::Unknown(self.doubt),
        }
    }

    pub fn best_order(&self) -> Order {
        self.best.as_ref().map_or(Order::LINEAR, |best| best.order)
    }

    pub fn for_counting(&self, work: u64) -> Budget {
        self.spare.as_ref().unwrap_or(self.budget).at_most(work)
    }

    /// A limit is the doubt to report, since more effort may remove it.
    pub fn note(&mut self, doubt: Doubt) {
        if self.doubt == Doubt::Unconfirmed || matches!(doubt, Doubt::Limit(_)) {
            self.doubt = doubt;
        }
    }

    async fn predict(&mut self, plan: Plan) -> Prediction {
        self.spare = None;
        let (program, counts) = (self.subject.program, plan.counts);
        let mut ledger = Ledger::new(self.budget.at_most(self.effort));
        let built =
            automaton_of(&program.hir, self.alphabet, plan, Starts::StringStart, &mut ledger);
        let mut prediction = Prediction::default();
        match built.await {
            Err(limit) => self.note(Doubt::Limit(limit)),
            Ok(automaton) => {
                automaton.gap.into_iter().for_each(|gap| self.note(Doubt::Gap(gap)));
                for is_exact in [false, true] {
                    if !prediction.is_linear
                        && let Err(limit) =
                            self.refine(&mut prediction, &automaton, counts, is_exact).await
                    {
                        self.note(Doubt::Limit(limit));
                    }
                }
            }
        }
        prediction
    }

    /// Adds what the graph over merged or exact futures tells.
    async fn refine(
        &mut self,
        prediction: &mut Prediction,
        automaton: &Automaton,
        counts: Counts,
        is_exact: bool,
    ) -> Result<(), Limit> {
        let ledger = &mut Ledger::new(self.budget.at_most(self.effort));
        let futures = match is_exact {
            true => Futures::exact(automaton, self.alphabet, ledger).await?,
            false => Futures::merged(automaton, self.alphabet, ledger).await?,
        };
        let graph = Graph::new(automaton, &futures, ledger).await?;
        let found = attacks(&graph, &futures, ledger).await?;
        let order = found.best.first().map_or(Order::LINEAR, |attack| attack.order);
        prediction.attacks.retain(|attack| attack.order <= order);
        prediction.attacks.splice(..0, found.best);
        prediction.fallbacks = found.quadratic;
        if automaton.gap.is_some() {
            return Ok(());
        }
        prediction.at_most = Some(order);
        if order == Order::LINEAR {
            prediction.is_linear = !relies_on_counts(&self.subject.program.hir, counts)
                || bound::is_cheap(&graph, self.alphabet, ledger).await?;
            self.note(Doubt::LargeCounts);
        }
        Ok(())
    }
}

pub(super) fn is_loop(hir: &Hir, id: NodeId) -> bool {
    matches!(hir.nodes[id].kind, Kind::Repeat(repeat) if repeat.max > 1)
}

/// Whether an automaton of this kind may owe its linear growth to a count.
fn relies_on_counts(hir: &Hir, counts: Counts) -> bool {
    let mut lookbehind_end = NodeId::ROOT;
    hir.ids().any(|id| {
        let node = hir.nodes[id];
        if let Kind::Lookaround { behind: true, .. } = node.kind {
            lookbehind_end = node.end.max(lookbehind_end);
        }
        let Kind::Repeat(repeat) = node.kind else { return false };
        let is_counted = repeat.min > 1 || (2..UNBOUNDED).contains(&repeat.max);
        let is_kept = !is_loosened(hir, id) && node.end > id.next().next();
        is_counted && (counts == Counts::Exact || is_kept || id < lookbehind_end)
    })
}

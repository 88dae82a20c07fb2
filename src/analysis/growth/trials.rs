//! Turns attacks into witnesses, and keeps the one that shows the highest growth.

use super::ambiguity::Attack;
use super::assessment::{Doubt, Evidence};
use super::culprits::Culprits;
use super::inquiry::{Inquiry, is_loop};
use super::measure::Measurement;
use super::order::Order;
use super::witness::Witness;
use crate::analysis::automaton::Set;
use crate::engine::Limit;
use crate::hir::{Features, Kind, NodeId};

/// The most letters to try, where the automaton does not tell which is right.
const MAX_GUESSES: usize = 40;

impl Inquiry<'_> {
    /// Tries the attack in short, as it is, and with the ending that costs most.
    pub(super) async fn confirm(&mut self, attack: &Attack, must_be_dear: bool) {
        if attack.order <= self.best_order() {
            return;
        }
        if self.best.is_some() {
            self.spare.get_or_insert_with(|| self.budget.at_most(self.effort / 2));
        }
        let witness = Witness::new(attack, self.alphabet);
        for witness in Set::from_iter([witness.tidied(), witness.clone()]) {
            self.measure(witness, attack, must_be_dear).await;
        }
        if attack.order > self.best_order() {
            let dearest = self.with_dearest_suffix(&witness).await;
            if dearest != witness {
                self.measure(dearest.tidied(), attack, must_be_dear).await;
                self.measure(dearest, attack, must_be_dear).await;
            }
        }
    }

    async fn measure(&mut self, witness: Witness, attack: &Attack, must_be_dear: bool) {
        if attack.order <= self.best_order() {
            return;
        }
        let budget = self.for_counting((2 * self.effort).min(self.budget.work_left() / 2));
        let mut measurement = Measurement::new(self.subject, &witness, &budget);
        let hir = &self.subject.program.hir;
        if let Some((order, samples)) = measurement.show(attack.order).await
            && order > self.best_order()
            && (!must_be_dear || measurement.is_dear().await)
        {
            let culprits = Culprits::new(hir, attack);
            let is_bounded = must_be_dear || culprits.has_maximum(hir);
            self.best = Some(Evidence { order, witness, samples, culprits, is_bounded });
        } else if budget.work_left() == 0 {
            self.note(Doubt::Limit(Limit::Work));
        }
    }

    async fn with_dearest_suffix(&self, witness: &Witness) -> Witness {
        const REPEATS: u32 = 12;
        let budget = self.for_counting(self.effort / 4);
        let mut best = witness.clone();
        let mut most = Measurement::new(self.subject, witness, &budget).at_least(REPEATS).await;
        let letters =
            || self.alphabet.letters().take(MAX_GUESSES).map(|one| self.alphabet.spell(&[one]));
        let suffixes = letters().chain(letters().map(|letter| format!("\n{letter}\n{letter}")));
        for suffix in suffixes.chain([String::new()]).collect::<Vec<_>>() {
            let other = witness.with_suffix(suffix);
            let steps = Measurement::new(self.subject, &other, &budget).at_least(REPEATS).await;
            // A longer string costs a little more anyway.
            if steps > most + most / 2 {
                (best, most) = (other, steps);
            }
        }
        best
    }

    /// For what the automaton leaves out, such as the work of a lookbehind, and for counts that
    /// are slow with no cycle, as in `(a?){30}a{30}`.
    pub(super) async fn try_single_letters(&mut self, must_be_dear: bool) {
        let hir = &self.subject.program.hir;
        // Counts cannot tell a high degree from an exponential, which needs a choice inside a loop.
        let repeats_more = |id: NodeId| is_loop(hir, id) && hir.nodes[id].end > id.next().next();
        let may_explode = hir.has(Features::CALL) || hir.ids().any(repeats_more);
        let order = if may_explode { Order::EXPONENTIAL } else { Order::polynomial(64) };
        for letter in self.alphabet.letters().take(MAX_GUESSES) {
            if self.best.is_some() || self.budget.spend(hir.nodes.len() as u64).await.is_err() {
                return;
            }
            let takes_letter = |&id: &NodeId| {
                matches!(hir.nodes[id].kind, Kind::Literal(_) | Kind::Class(..))
                    && self.alphabet.tested_by(0, id).contains(letter)
            };
            let takers = hir.ids().filter(takes_letter).take(MAX_GUESSES);
            let attack = Attack {
                order,
                pumps: vec![(Vec::new(), vec![letter])],
                suffix: self.alphabet.letters().filter(|&other| other != letter).take(1).collect(),
                cycles: takers.map(|id| vec![id]).collect(),
            };
            let witness = Witness::new(&attack, self.alphabet);
            self.measure(witness.with_suffix(String::new()), &attack, must_be_dear).await;
            self.measure(witness, &attack, must_be_dear).await;
        }
    }
}

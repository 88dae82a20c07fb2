//! Step counts on a witness, and the growth that they show.

use super::bound::{PRACTICAL_LENGTH, PRACTICAL_STEPS};
use super::order::Order;
use super::witness::Witness;
use crate::analysis::automaton::Map;
use crate::analysis::report::Sample;
use crate::analysis::task::Budget;
use crate::engine::{Fragment, Options, Program};
use crate::hir::{Features, Hir, Kind};

const MAX_REPEATS: u32 = 8192;
const MAX_LENGTH: u64 = 100_000;

/// The work that one count may take.
const COUNT_WORK: u64 = 20_000_000;

/// The most steps to count one by one.
const PLAIN_STEPS: u64 = 450_000;

const BILLION: u64 = 1_000_000_000;

/// A pattern, and where its matches are sought.
#[derive(Clone, Copy)]
pub(in crate::analysis) struct Subject<'s> {
    pub program: &'s Program,
    pub fragment: Fragment,
}

/// The counts of one pattern on one witness.
pub(in crate::analysis) struct Measurement<'m> {
    subject: Subject<'m>,
    witness: &'m Witness,
    budget: &'m Budget,
    /// By repetitions: the steps, and whether they are exact or only a lower bound.
    counts: Map<u32, (u64, bool)>,
}

/// Numbers of repetitions, four to each doubling. Twice any of them is among them.
fn fine_repeats() -> impl Iterator<Item = u32> {
    (1..4)
        .chain((0..).flat_map(|shift| (4..8).map(move |leading| leading << shift)))
        .take_while(|&repeats| repeats <= MAX_REPEATS)
}

/// Whether the memo is likely to cost more than it saves: captures and lookbehinds set states apart.
fn repeats_no_state(hir: &Hir) -> bool {
    let looks_far_back = hir.nodes.iter().any(|node| {
        matches!(node.kind, Kind::Lookaround { behind: true, .. })
            && node.facts.features.any(Features::OPEN_ENDED)
    });
    hir.has(Features::READS_CAPTURE) || looks_far_back
}

impl<'m> Measurement<'m> {
    pub fn new(subject: Subject<'m>, witness: &'m Witness, budget: &'m Budget) -> Self {
        Self { subject, witness, budget, counts: Map::default() }
    }

    async fn count(&mut self, repeats: u32) -> (u64, bool) {
        if let Some(&count) = self.counts.get(&repeats) {
            return count;
        }
        let length = self.witness.length(repeats.into());
        if length > MAX_LENGTH || self.budget.spend(length / 4).await.is_err() {
            return (0, false);
        }
        let (Subject { program, fragment }, text) = (self.subject, self.witness.text(repeats));
        let options = Options { fragment, max_work: COUNT_WORK, ..Options::default() };
        let is_short = |(&fewer, &(steps, _)): (&u32, &(u64, bool))| {
            fewer > repeats || steps < PLAIN_STEPS / 3
        };
        if repeats_no_state(&program.hir) && self.counts.iter().all(is_short) {
            let plain = self
                .budget
                .trace(program, &text, Options { max_steps: PLAIN_STEPS, ..options })
                .await;
            if !plain.is_truncated() {
                return *self.counts.entry(repeats).or_insert((plain.listed() + 1, true));
            }
        }
        let search = self.budget.search(program, &text, Options { profile: true, ..options }).await;
        let count = search.profile(program).map_or((0, false), |all| (all.steps, all.exact));
        *self.counts.entry(repeats).or_insert(count)
    }

    /// The steps, or a lower bound on them.
    pub async fn at_least(&mut self, repeats: u32) -> u64 {
        self.count(repeats).await.0
    }

    async fn exact(&mut self, repeats: u32) -> Option<u64> {
        let (steps, is_exact) = self.count(repeats).await;
        is_exact.then_some(steps)
    }

    /// The highest order up to `expected` that the counts show, and the two counts.
    pub(super) async fn show(&mut self, expected: Order) -> Option<(Order, [Sample; 2])> {
        // High orders leave little room between too few steps and too many to count.
        let is_tried = |repeats: &u32| {
            expected > Order::polynomial(4) && *repeats < 128
                || repeats.is_power_of_two() && *repeats >= 16
        };
        let mut best = (Order::LINEAR, 0);
        for repeats in fine_repeats().filter(is_tried).collect::<Vec<_>>() {
            let Some(short) = self.exact(repeats).await else { break };
            let Some(long) = self.exact(2 * repeats).await else { break };
            let shown = expected.shown_by(short, long);
            if shown > best.0 {
                best = (shown, repeats);
            }
            if shown == expected {
                break;
            }
            if repeats >= 32 && repeats.is_power_of_two() {
                let Some(half) = self.exact(repeats / 2).await else { break };
                let is_linear = long + 2 * half <= 3 * short;
                let speeds_up = long as f64 / short as f64 > 1.02 * short as f64 / half as f64;
                if is_linear || shown > Order::LINEAR && repeats >= 256 && !speeds_up {
                    break;
                }
            }
        }
        let (order, repeats) = Some(best).filter(|&(order, _)| order > Order::LINEAR)?;
        Some((order, [self.sample(repeats).await?, self.sample(2 * repeats).await?]))
    }

    /// Whether a string of a practical length takes too many steps for a linear pattern.
    pub(super) async fn is_dear(&mut self) -> bool {
        let (fixed, each) = (self.witness.length(0), self.witness.length(1));
        let most = ((PRACTICAL_LENGTH as u64).saturating_sub(fixed) / (each - fixed).max(1)) as u32;
        let tried = (2..).map(|shift| 1 << shift).take_while(|&repeats| repeats < most);
        for repeats in tried.chain([most]).collect::<Vec<_>>() {
            if self.at_least(repeats).await >= PRACTICAL_STEPS {
                return true;
            }
        }
        false
    }

    /// The exact count at `repeats`.
    pub async fn sample(&mut self, repeats: u32) -> Option<Sample> {
        let steps = self.exact(repeats).await?;
        Some(Sample { repeats, length: self.witness.length(repeats.into()), steps })
    }

    /// The length at which the witness costs a billion steps, if counts up to `most` reach that.
    pub async fn count_to_billion(&mut self, most: u32) -> Option<u64> {
        let (mut low, mut high) = (0, 1);
        while self.at_least(high).await < BILLION {
            self.exact(high).await.filter(|_| high < most)?;
            (low, high) = (high, 2 * high);
        }
        while high - low > 1 + high / 64 {
            let middle = low.midpoint(high);
            *if self.at_least(middle).await < BILLION { &mut low } else { &mut high } = middle;
        }
        Some(self.witness.length(high.into()))
    }

    /// The same to two digits, from two counts on a polynomial's witness.
    pub fn estimate_billion(&self, degree: u32, [short, long]: [Sample; 2]) -> u64 {
        // The counts are taken to be a × repeats^degree + b × repeats^(degree − 1).
        let (degree, doubling) = (degree as i32, 2f64.powi(degree as i32 - 1));
        let leading = (long.steps as f64 / doubling - short.steps as f64).max(1.0);
        let lower = short.steps as f64 - leading;
        let steps = |scale: f64| scale.powi(degree - 1) * (leading * scale + lower);
        let (mut low, mut high) = (0.0f64, 1e9);
        for _ in 0..64 {
            let middle = low.midpoint(high);
            *if steps(middle) < BILLION as f64 { &mut low } else { &mut high } = middle;
        }
        let length = self.witness.length((high * f64::from(short.repeats)).ceil() as u64);
        let unit = 10u64.pow(length.max(1).ilog10().saturating_sub(1));
        (length + unit / 2) / unit * unit
    }
}

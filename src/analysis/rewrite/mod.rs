//! Patterns that grow more slowly, and find the same matches.
//!
//! Each round tries some [`edits()`] around the parts that compete. It takes the first that makes
//! the witness cheaper and passes the proof of [`equivalence`], and assesses the result anew.

mod edits;
mod equivalence;

use self::edits::{Edit, edits};
use self::equivalence::{Likeness, compare};
use super::automaton::{Ledger, Starts};
use super::growth::{Assessment, Evidence, Measurement, Order, Subject, assess, describe_order};
use super::report::Rewrite;
use super::task::Budget;
use super::written::Written;
use crate::engine::{Fragment, Program};
use crate::hir::Features;
use crate::syntax::Source;

/// Each edit compiles the whole pattern, which cannot pause.
const MAX_PATTERN_BYTES: usize = 8192;
const MAX_ROUNDS: usize = 8;
const TOTAL_WORK: u64 = 15_000_000;
const PROOF_WORK: u64 = 3_000_000;

/// An edited pattern, and what is proved of it beside the original.
struct Candidate {
    edit: Edit,
    program: Program,
    likeness: Likeness,
}

struct Rewriter<'r> {
    original: Subject<'r>,
    source: Source<'r>,
    budget: Budget,
}

/// Those that grow most slowly are first. A later one keeps something that the earlier give up.
pub(super) async fn rewrites(
    original: Subject<'_>,
    source: Source<'_>,
    evidence: &Evidence,
    budget: &Budget,
) -> Vec<Rewrite> {
    let mut found: Vec<(Order, Rewrite)> = Vec::new();
    if source.pattern.len() > MAX_PATTERN_BYTES {
        return Vec::new();
    }
    let rewriter = Rewriter { original, source, budget: budget.at_most(TOTAL_WORK) };
    let (mut current, mut slow, mut advice) = (None::<Candidate>, evidence.clone(), Vec::new());
    for _ in 0..MAX_ROUNDS {
        let (pattern, program) = match &current {
            Some(last) => (last.edit.regex.as_str(), &last.program),
            None => (source.pattern, original.program),
        };
        let edits =
            edits(&program.hir, &Written::new(Source { pattern, ..source }), &slow.culprits);
        let Some(candidate) = rewriter.choose(edits, &slow).await else { break };
        advice.push(candidate.edit.advice.clone());
        let edited = Subject { program: &candidate.program, ..original };
        let assessment = assess(edited, &rewriter.budget).await;
        if let Some(order) = assessment.order().filter(|&order| order < evidence.order) {
            let new = (order, rewriter.describe(&candidate, &advice, order).await);
            if !found.iter().any(|earlier| is_as_good(earlier, &new)) {
                found.retain(|earlier| !is_as_good(&new, earlier));
                found.push(new);
            }
        }
        let Assessment::Slow(evidence) = assessment else { break };
        (current, slow) = (Some(candidate), evidence);
    }
    found.sort_by_key(|&(order, _)| order);
    found.into_iter().map(|(_, rewrite)| rewrite).collect()
}

fn is_as_good((order, this): &(Order, Rewrite), (other_order, other): &(Order, Rewrite)) -> bool {
    order <= other_order
        && this.same_captures >= other.same_captures
        && this.holds_anywhere >= other.holds_anywhere
}

impl Rewriter<'_> {
    /// Prefers an edit that ends the witness's growth to one that removes one cause of several,
    /// and then one that keeps the captures.
    async fn choose(&self, edits: Vec<Edit>, slow: &Evidence) -> Option<Candidate> {
        let (sample, mut best) = (slow.samples[1], None);
        let mut best_rank = (false, Likeness::Unproved);
        for edit in edits {
            let source = Source { pattern: &edit.regex, ..self.source };
            let Ok(compiled) = self.budget.compile(source).await else { break };
            let Ok(mut program) = compiled else { continue };
            program.hir.rules.sticky = self.original.program.hir.rules.sticky;
            let subject = Subject { program: &program, ..self.original };
            let mut measurement = Measurement::new(subject, &slow.witness, &self.budget);
            let Some(new) = measurement.sample(sample.repeats).await else { continue };
            let is_cure = new.steps < sample.steps / 8;
            if new.steps > sample.steps / 10 * 9 || (is_cure, Likeness::SameCaptures) <= best_rank {
                continue;
            }
            // What stops one proof, a limit or a construct of the original's, stops those of the other edits.
            let Some(likeness) =
                self.compare(&program, subject.fragment, Starts::StringStart).await
            else {
                break;
            };
            if likeness != Likeness::Unproved && (is_cure, likeness) > best_rank {
                (best_rank, best) =
                    ((is_cure, likeness), Some(Candidate { edit, program, likeness }));
            }
            if best_rank == (true, Likeness::SameCaptures) {
                break;
            }
        }
        best
    }

    async fn compare(
        &self,
        program: &Program,
        fragment: Fragment,
        starts: Starts,
    ) -> Option<Likeness> {
        let patterns = [&self.original.program.hir, &program.hir];
        let mut ledger = Ledger::new(self.budget.at_most(PROOF_WORK));
        compare(patterns, fragment, starts, &mut ledger).await.ok().flatten()
    }

    async fn describe(&self, candidate: &Candidate, advice: &[String], order: Order) -> Rewrite {
        // Every attempt of any search is one of those that these two make.
        let mut holds_anywhere = !candidate.program.hir.has(Features::SEARCH_START);
        for fragment in [Fragment::All, Fragment::Whole] {
            holds_anywhere = holds_anywhere
                && self.compare(&candidate.program, fragment, Starts::Anywhere).await
                    >= Some(candidate.likeness);
        }
        let same_captures = candidate.likeness == Likeness::SameCaptures;
        let mut message =
            format!("{}. The growth is then {}.", advice.join("; "), describe_order(order));
        message[..1].make_ascii_uppercase();
        if !same_captures {
            message += " Its groups may capture otherwise.";
        }
        if !holds_anywhere {
            message += " The proof is for this fragment, from the string's start.";
        }
        Rewrite { regex: candidate.edit.regex.clone(), message, same_captures, holds_anywhere }
    }
}

//! What is wrong with one string under one pattern, and what to do about it.
//!
//! The parts are worked out in the order of their worth, each with a share of the budget. A part
//! that runs out is left out, or gives less.

mod case;
mod failure;
mod hints;
mod inspect;
mod meetings;
mod nearest;
mod runaway;
mod samples;

use std::sync::Arc;

pub(crate) use case::Case;
pub(crate) use failure::Failure;
pub(crate) use hints::{Change, Hint, unquote};
pub(crate) use nearest::Nearest;
pub(crate) use runaway::{Runaway, StepCounts};

use super::task::Budget;
use crate::engine::{Program, Verdict};

#[derive(Debug, Default)]
pub(crate) struct Diagnosis {
    pub failure: Option<Failure>,
    /// A string within three edits that does match.
    pub nearest: Option<Nearest>,
    pub runaway: Option<Runaway>,
    pub hints: Vec<Hint>,
}

/// `program` is the case's, and gave `verdict`. `counts` spare the diagnosis a count of its own.
pub(crate) async fn diagnose(
    budget: Budget,
    case: Case,
    program: Arc<Program>,
    verdict: Verdict,
    counts: Option<StepCounts>,
) -> Diagnosis {
    let (mut diagnosis, mut claim) = (Diagnosis::default(), budget.claim());
    _ = claim.set(case.memory());
    let share = |divisor: u64| budget.at_most(budget.work_left() / divisor);
    let counts = match counts {
        Some(counts) => counts,
        None => runaway::count(&share(3), &case, &program).await,
    };
    if verdict == Verdict::NoMatch {
        let departure = failure::locate(&share(2), &case, &program, &counts).await;
        diagnosis.failure = departure.as_ref().map(|departure| departure.describe(&case, &program));
        diagnosis.hints =
            hints::for_no_match(&share(2), &case, &program, diagnosis.failure.as_ref()).await;
        if let Some(departure) = departure {
            diagnosis.nearest = nearest::find(&share(2), &case, &program, departure, &counts)
                .await
                .map(|string| Nearest::new(&case, string));
        }
    }
    diagnosis.runaway = runaway::find(&budget, &case, &program, &counts, verdict).await;
    diagnosis
}

/// Only the failure that [`diagnose`] would give, for a string that does not match.
pub(crate) async fn blame(budget: Budget, case: Case, program: Arc<Program>) -> Option<Failure> {
    let share = |divisor: u64| budget.at_most(budget.work_left() / divisor);
    let counts = runaway::count(&share(3), &case, &program).await;
    let departure = failure::locate(&share(2), &case, &program, &counts).await?;
    Some(departure.describe(&case, &program))
}

/// The hints for a pattern that is refused at `position`.
pub(crate) async fn diagnose_refusal(budget: Budget, case: Case, position: u32) -> Vec<Hint> {
    hints::for_refusal(&budget, &case, position).await
}

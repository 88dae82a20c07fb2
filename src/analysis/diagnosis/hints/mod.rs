//! Common slips. Each file proposes changes for some, and only a change that then matches is given.
//!
//! A proposal also needs a sign that its slip was made, since many a wrong change happens to match.

mod dialect;
mod flags;
mod glob;
mod hint;
mod literal;
mod metacharacters;
mod text;
mod tokens;
mod unquote;

pub(crate) use hint::{Change, Hint};
pub(crate) use unquote::unquote;

use self::hint::Slip;
use super::case::{Case, verdict_only};
use super::failure::Failure;
use crate::analysis::task::Budget;
use crate::engine::{Fragment, Program};
use crate::syntax::Source;

/// Compiling cannot pause, so a longer pattern gets no hint that needs it.
const MAX_PATTERN_BYTES: usize = 16 << 10;
const MAX_HINTS: usize = 3;

pub(super) async fn for_no_match(
    budget: &Budget,
    case: &Case,
    program: &Program,
    failure: Option<&Failure>,
) -> Vec<Hint> {
    let mut proposals = Vec::new();
    let is_short = case.pattern.as_str().len() <= MAX_PATTERN_BYTES;
    if is_short {
        proposals.extend(literal::proposals(case));
    }
    proposals.extend(text::proposals(case));
    if is_short {
        proposals.extend(text::pattern_proposals(case));
        proposals.extend(flags::proposals(case, false));
        proposals.extend(dialect::translations(case));
        if let Some(failure) = failure {
            let position = failure.regex_spans[0].start;
            proposals.extend(metacharacters::for_no_match(case, position, failure.position));
        }
        proposals.extend(glob::proposal(case));
    }
    if case.fragment == Fragment::Whole {
        let change = Change { fragment: Some(Fragment::First), ..Change::default() };
        proposals.push(Hint::new(
            Slip::Fragment,
            "the pattern matches a part of the string, but not the whole",
            change,
        ));
    }
    let mut hints = those_that_match(budget, case, Some(program), proposals).await;
    if hints.is_empty() && is_short {
        hints = those_that_match(budget, case, None, dialect::switches(case, false)).await;
    }
    hints
}

/// For a pattern that is refused at `position`.
pub(super) async fn for_refusal(budget: &Budget, case: &Case, position: u32) -> Vec<Hint> {
    if case.pattern.as_str().len() > MAX_PATTERN_BYTES {
        return Vec::new();
    }
    let mut proposals = literal::proposals(case);
    proposals.extend(glob::proposal(case));
    proposals.extend(dialect::translations(case));
    proposals.extend(flags::proposals(case, true));
    proposals.extend(metacharacters::for_refusal(case, position));
    let hints = those_that_match(budget, case, None, proposals).await;
    if hints.is_empty() {
        those_that_match(budget, case, None, dialect::switches(case, true)).await
    } else {
        hints
    }
}

/// The first proposal for each slip that matches. `program` is the case's own.
async fn those_that_match(
    budget: &Budget,
    case: &Case,
    program: Option<&Program>,
    proposals: Vec<Hint>,
) -> Vec<Hint> {
    let mut hints: Vec<Hint> = Vec::new();
    _ = budget
        .spend(
            4 * case.pattern.as_str().len().min(MAX_PATTERN_BYTES) as u64
                + case.string.as_str().len() as u64 / 8,
        )
        .await;
    for proposal in proposals {
        let is_new =
            hints.iter().all(|hint| hint.slip != proposal.slip && hint.change != proposal.change);
        // One change that runs away must leave something for the others.
        let share = budget.at_most(budget.work_left() / 4);
        if is_new
            && hints.len() < MAX_HINTS
            && matches(&share, case, program, &proposal.change).await
        {
            hints.push(proposal);
        }
    }
    hints
}

/// An empty match in a string that is not empty is no sign that a change is right.
async fn matches(budget: &Budget, case: &Case, own: Option<&Program>, change: &Change) -> bool {
    let source = Source {
        pattern: change.regex.as_deref().unwrap_or(case.pattern.as_str()),
        dialect: change.dialect.unwrap_or(case.dialect),
        flags: change.flags.unwrap_or(case.flags),
    };
    let compiled;
    let program = match own.filter(|_| source == case.source()) {
        Some(program) => program,
        None => {
            let Ok(Ok(program)) = budget.compile(source).await else {
                return false;
            };
            compiled = program;
            &compiled
        }
    };
    let string = change.string.as_deref().unwrap_or(case.string.as_str());
    let search = budget
        .search(program, string, verdict_only(change.fragment.unwrap_or(case.fragment)))
        .await;
    let found = search.matches().captures.first().map(|whole| whole.span);
    // A pattern of assertions alone never matches more.
    let only_asserts = program.hir.nodes[0].facts.width.max == 0 && program.hir.nodes.len() > 2;
    found.is_some_and(|span| {
        span.start < span.end || string.is_empty() || only_asserts || source.pattern.contains("(?=")
    })
}

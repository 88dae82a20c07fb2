//! Running the engine's examinations within a budget.

use super::case::Case;
use crate::analysis::task::Budget;
use crate::engine::{Forgiveness, Inspector, Limit, Options, Program, Search};

pub(super) async fn inspect(
    budget: &Budget,
    case: &Case,
    program: &Program,
    inspector: &mut (impl Inspector + Send),
) {
    let bytes = case.string.as_str().as_bytes();
    examine(budget, case, |search, fuel| search.inspect(program, bytes, inspector, fuel)).await;
}

pub(super) async fn forgive(
    budget: &Budget,
    case: &Case,
    program: &Program,
    state: &mut Forgiveness,
) {
    let bytes = case.string.as_str().as_bytes();
    examine(budget, case, |search, fuel| search.forgive(program, bytes, state, fuel)).await;
}

/// At a limit it ends with what it has.
async fn examine(
    budget: &Budget,
    case: &Case,
    mut advance: impl FnMut(&mut Search, i64) -> Option<Result<(), Limit>>,
) {
    let (mut search, mut claim) = (Search::default(), budget.claim());
    search.start(Options {
        max_work: budget.work_left(),
        max_memory: claim.room(),
        ..case.options()
    });
    loop {
        let before = search.work();
        let is_over = advance(&mut search, budget.fuel()).is_some();
        _ = claim.set(search.footprint().used);
        _ = budget.spend(search.work() - before).await;
        if is_over {
            return;
        }
    }
}

//! Running the engine's examinations within a budget. At a limit, each ends with what it has.

use super::case::Case;
use crate::analysis::task::Budget;
use crate::engine::{Forgiveness, Inspector, Program};

pub(super) async fn inspect(
    budget: &Budget,
    case: &Case,
    program: &Program,
    inspector: &mut (impl Inspector + Send),
) {
    let bytes = case.string.as_str().as_bytes();
    _ = budget
        .examine(case.options(), |search, fuel| search.inspect(program, bytes, inspector, fuel))
        .await;
}

pub(super) async fn forgive(
    budget: &Budget,
    case: &Case,
    program: &Program,
    state: &mut Forgiveness,
) {
    let bytes = case.string.as_str().as_bytes();
    _ = budget
        .examine(case.options(), |search, fuel| search.forgive(program, bytes, state, fuel))
        .await;
}

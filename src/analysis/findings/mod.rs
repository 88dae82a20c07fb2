//! Parts of a pattern that are very likely mistakes. Where in doubt, there is no finding.

mod classes;
mod portability;
mod unused;
mod uses;

use super::growth::Subject;
use super::report::Finding;
use super::task::Budget;
use super::written::Written;
use crate::syntax::Dialect;

/// The most findings of one search. Each may hold a copy of the pattern.
const MAX_FINDINGS: usize = 20;

/// What parsing is charged for each byte of a pattern.
const WORK_PER_BYTE: u64 = 16;

/// A search that runs out of budget finds nothing.
pub(super) async fn findings(
    subject: Subject<'_>,
    written: &Written<'_>,
    portable_to: &[Dialect],
    budget: &Budget,
) -> Vec<Finding> {
    let (hir, mut all) = (&subject.program.hir, Vec::new());
    if budget.spend(WORK_PER_BYTE * written.source.pattern.len() as u64).await.is_ok() {
        all.extend(classes::suspicious_classes(written));
    }
    for dialect in Dialect::ALL {
        if dialect != written.source.dialect && portable_to.contains(&dialect) {
            let found = portability::differences(hir, written, dialect, budget).await;
            all.extend(found.unwrap_or_default());
        }
    }
    if let Ok(uses) = uses::of_parts(subject, budget).await {
        all.extend(unused::unused_parts(hir, written, &uses));
    }
    all.sort_by_key(|finding| finding.regex_span.start);
    all
}

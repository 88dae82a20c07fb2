//! What is wrong with a pattern or a string, and what to do: answers as data.

mod automaton;
mod check;
mod diagnosis;
#[cfg(feature = "lsp")]
pub(crate) mod editing;
mod findings;
mod growth;
mod report;
mod rewrite;
mod seek;
mod task;
mod written;

pub(crate) use check::begin_check;
pub use check::{CheckOptions, check};
pub(crate) use diagnosis::{
    Case, Change, Diagnosis, Failure, Hint, Runaway, StepCounts, blame, diagnose, diagnose_refusal,
    unquote,
};
pub use report::{Check, Finding, FindingCode, Growth, Rewrite, Sample, WitnessPart, WorstCase};
pub(crate) use seek::{Found, Goal, begin_seek};
pub(crate) use task::Task;

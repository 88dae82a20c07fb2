//! The problems of the patterns in source files, for the command line and for editors.
//!
//! `source` finds a file's patterns, the service checks each way in which they are called, and
//! [`review`] turns those answers into problems with places and edits.

mod answers;
mod files;
mod fixing;
mod json;
mod parallel;
mod problem;
mod review;
mod run;
mod sarif;

#[cfg(feature = "lsp")]
pub(crate) use answers::Answers;
pub(crate) use answers::MAX_WORK;
pub(crate) use files::{File, MAX_FILE_BYTES, Selection};
pub(crate) use json::{write_json, write_list};
pub(crate) use problem::{Problem, Severity};
#[cfg(feature = "lsp")]
pub(crate) use review::review;
pub(crate) use run::{Progress, Report, Summary, lint, read};
pub(crate) use sarif::write_sarif;

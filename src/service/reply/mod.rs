//! Reply JSON out, written by hand straight into the output buffer.

mod buffered;
mod checking;
mod diagnosis;
mod error;
mod explanation;
mod info;
mod json;
mod matching;
mod narration;
mod parse_error;
mod refusal;
mod replacing;
mod results;
mod seeking;
mod steps;
mod tree;

pub(super) use buffered::Buffered;
pub(super) use checking::Checking;
pub(super) use diagnosis::write_hints;
pub(crate) use error::error_reply;
pub(super) use explanation::write_explanation;
pub(crate) use info::info_reply;
pub(super) use matching::Matching;
pub(super) use refusal::Refusal;
pub(super) use replacing::{Replacing, write_replacement_error};
pub(super) use seeking::Seeking;
pub(super) use tree::write_tree;

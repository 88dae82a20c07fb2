//! The diagnosis of a string: its failure, its nearest match, its runaway and its hints.

mod examples;
mod limits;
mod narration;
mod properties;

//! Steps as JSON. This is the hottest code of a traced match.
//!
//! All that is constant about a node's steps is rendered once, into blocks of fixed size. A
//! step copies whole blocks, which takes a few vector moves, and keeps only what it needs.

mod compat;
mod cursor;
mod templates;
mod writer;

pub(super) use compat::has_only_steps_of_0_2_1;
pub(super) use templates::StepTemplates;
pub(super) use writer::StepWriter;

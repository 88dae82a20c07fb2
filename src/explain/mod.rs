//! Trees, steps and answers to sentences, for every way in.
//!
//! An explanation is an outline: a line for each part of the pattern, and below a line that
//! opens a construct, its parts one level deeper. Every line is true to the flags in force where
//! its part stands, and holds no character that cannot be seen.

mod characters;
mod classes;
mod context;
mod failures;
mod flags;
mod javascript;
mod outline;
mod phrases;
mod python;
mod quoting;
mod refusal;
mod steps;
mod verbs;

pub(crate) use characters::{is_invisible, is_mark};
pub(crate) use context::Context;
pub(crate) use failures::Evidence;
pub(crate) use outline::explain;
#[cfg(feature = "lint")]
pub(crate) use quoting::quoted;
pub(crate) use quoting::{character, code, escape, list, push_escape};
pub(crate) use refusal::refusal;
pub(crate) use steps::Narrator;

use crate::syntax::Span;

/// One line of an explanation.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Line<'t> {
    pub text: &'t str,
    pub depth: u32,
    /// Whether the lines after it, one level deeper, are its parts.
    pub opens: bool,
    /// The part of the pattern that it explains.
    pub span: Span,
}

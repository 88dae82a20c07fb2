//! The parser for ECMAScript 2025 with Annex B, as in Node 24.
//!
//! Without `u` or `v`, a character is a UTF-16 unit, and most of what would be an error is a
//! literal. With either, it is a code point, and the syntax is strict.

mod class;
mod escape;
mod names;
mod opening;
mod parser;
mod property;
mod quantifier;
mod reader;
mod set_class;

pub(super) use parser::{parse, unfinished};
pub(super) use property::word as word_class;

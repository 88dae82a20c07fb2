//! The parser for the `re` module of Python 3.13, on `str`.

pub(super) mod character_name;
mod class;
mod escape;
mod inline_flags;
mod opening;
mod parser;
mod quantifier;
mod references;
mod start_class;

pub(super) use escape::word as word_class;
pub(super) use parser::{parse, unfinished};

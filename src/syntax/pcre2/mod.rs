//! The parser for PCRE2 10.46 in UTF mode.

mod class;
mod escape;
mod extended_class;
mod nesting;
mod opening;
mod parser;
mod property;
mod quantifier;
mod reference;
mod setting;
mod starred;

pub(crate) use escape::{backreference_number, read_char};
pub(crate) use parser::{parse, unfinished};
pub(crate) use property::word as word_class;

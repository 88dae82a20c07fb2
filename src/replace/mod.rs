//! Templates, and strings with their matches replaced.
//!
//! Each dialect's template language is [`parse`]d into one flat [`Template`]. A [`Replacer`] finds
//! the matches, and then runs an [`expansion`] of the template twice: to measure the new string
//! against the limits, and to write it. So it never holds that string, nor gives out a part of one
//! that it cannot finish.

mod case;
mod error;
mod expansion;
mod halves;
mod offsets;
mod parse;
mod replacer;
mod template;

pub use error::TemplateError;
pub(crate) use expansion::{Input, Replaced};
pub(crate) use halves::TextSink;
pub(crate) use parse::parse;
pub(crate) use replacer::{MAX_OUTPUT, Replacer, Unfinished};
pub(crate) use template::Template;

//! Pattern to spanned tree, or a parse error.
//!
//! The dialect is PCRE2 10.46 in UTF mode. The tree keeps what was written, with a span on
//! all of it, and each node notes the flags in force where it stands.

pub mod ast;
mod class;
mod cursor;
mod error;
mod escape;
mod flags;
mod groups;
mod lookbehind;
mod opening;
mod parser;
mod property;
mod quantifier;
mod reference;
mod span;
mod walk;

pub use error::ParseError;
pub use flags::{Flags, UnknownFlag};
pub(crate) use groups::Groups;
pub(crate) use parser::parse;
pub(crate) use property::Property;
pub use span::Span;
pub(crate) use walk::{Visit, walk};

/// A parsed pattern, whose references are all known to resolve.
#[derive(Debug)]
pub(crate) struct Tree<'a> {
    pub root: &'a ast::Node<'a>,
    pub groups: Groups<'a>,
    /// The pattern, one item for each position that spans count.
    pub pattern: &'a [char],
    pub has_calls: bool,
    /// Whether a backreference or a condition mentions a group.
    pub reads_captures: bool,
}

//! Pattern to spanned tree, or a parse error.
//!
//! The tree keeps what was written, with a span on all of it, and each node notes the flags in
//! force where it stands. Faults that depend on meaning, such as the length of a lookbehind, are
//! found later, by [`crate::hir`].

pub mod ast;
mod cursor;
mod error;
mod flags;
mod groups;
mod pcre2;
mod span;
mod tree;
mod walk;

pub use error::ParseError;
pub use flags::{Flags, UnknownFlag};
pub(crate) use groups::Groups;
pub(crate) use pcre2::{parse, word_class};
pub use span::Span;
pub(crate) use tree::{Settings, Tree};
pub(crate) use walk::{Visit, walk};

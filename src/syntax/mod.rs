//! Pattern to spanned tree, or a parse error.
//!
//! The tree keeps what was written, with a span on all of it, and each node notes the flags in
//! force where it stands. Faults that depend on meaning, such as the length of a lookbehind, are
//! found later, by [`crate::hir`].

pub mod ast;
mod branches;
mod cursor;
mod dialect;
mod error;
mod flags;
mod groups;
mod javascript;
mod pcre2;
mod python;
mod quantifier;
mod span;
mod tree;
mod unclosed;
mod walk;

pub(crate) use cursor::Cursor;
pub use dialect::Dialect;
pub(crate) use dialect::Source;
pub use error::ParseError;
pub use flags::{Flags, UnknownFlag};
pub(crate) use groups::Groups;
pub(crate) use pcre2::{
    backreference_number as pcre2_backreference_number, read_char as pcre2_escaped_char,
};
#[cfg(feature = "lint")]
pub(crate) use python::character_name::find as python_named_character;
pub use span::Span;
pub(crate) use tree::{Settings, Tree};
pub(crate) use unclosed::unclosed;
pub(crate) use walk::{Visit, walk};

/// Parses a pattern into a tree that lives in `arena`.
pub(crate) fn parse<'a>(
    source: Source<'_>,
    arena: &'a bumpalo::Bump,
) -> Result<Tree<'a>, ParseError> {
    let Source { pattern, dialect, flags } = source;
    match dialect {
        Dialect::Pcre2 => pcre2::parse(pattern, flags, arena),
        Dialect::JavaScript => javascript::parse(pattern, flags, arena),
        Dialect::Python => python::parse(pattern, flags, arena),
    }
}

/// The characters that `\w` and `\b` take for those of words.
#[inline]
pub(crate) fn word_class(dialect: Dialect, flags: Flags) -> crate::unicode::Property {
    match dialect {
        Dialect::Pcre2 => pcre2::word_class(flags),
        Dialect::JavaScript => javascript::word_class(flags),
        Dialect::Python => python::word_class(flags),
    }
}

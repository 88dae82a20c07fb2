//! The engine behind a regex debugger: the syntax tree of a PCRE2, JavaScript or Python pattern, and
//! every step that a backtracking matcher takes with it.
//!
//! The `rxtrace` command serves both over HTTP. This library offers them in process, through
//! [`parse`] and [`Regex::trace`]. Every position counts code points, or in JavaScript UTF-16
//! units.
//!
//! ```
//! use rxtrace::{Flags, Fragment, Options, Regex};
//!
//! let regex = Regex::new(r"(?<year>\d{4})-\d\d", Flags::NONE)?;
//! let mut options = Options::default();
//! options.fragment = Fragment::First;
//!
//! let report = regex.trace("due 2031-05", &options, |step| println!("{step:?}"));
//! let year = report.matches[0].group(1).unwrap();
//! assert_eq!((year.start, year.end), (4, 8));
//! # Ok::<(), rxtrace::ParseError>(())
//! ```

mod analysis;
mod cli;
mod dispose;
mod engine;
mod explain;
mod footprint;
mod heap;
mod hir;
mod http;
mod index;
#[doc(hidden)]
pub mod internals;
#[cfg(feature = "lint")]
mod lint;
#[cfg(feature = "lsp")]
mod lsp;
mod output;
mod regex;
mod replace;
mod replacement;
mod reserve;
mod server;
mod service;
#[cfg(feature = "lint")]
mod source;
mod stdio;
mod syntax;
mod unicode;
mod web;

pub use analysis::{
    Check, CheckOptions, Finding, FindingCode, Growth, Rewrite, Sample, WitnessPart, WorstCase,
    check,
};
#[doc(hidden)]
pub use cli::main as run_command;
pub use engine::{Construct, Event, Failure, Fragment, Limit, Options, Reason, Verdict};
pub use regex::{Match, Profile, Regex, Report, Step};
pub use replace::TemplateError;
pub use replacement::{ReplaceError, Replacement, Template};
pub use syntax::{Dialect, Flags, ParseError, Span, UnknownFlag, ast};

/// The memory in which syntax trees live. They are all freed with it.
#[derive(Debug, Default)]
pub struct Arena(bumpalo::Bump);

/// Parses a PCRE2 `pattern` into a tree in `arena`.
///
/// ```
/// use rxtrace::ast::Kind;
/// use rxtrace::{Arena, Flags};
///
/// let arena = Arena::default();
/// let tree = rxtrace::parse("a|b+", Flags::NONE, &arena)?;
/// assert!(matches!(tree.kind, Kind::Alternatives([_, _])));
///
/// let error = rxtrace::parse("a(b", Flags::NONE, &arena).unwrap_err();
/// assert_eq!(error.to_string(), "the pattern ends early: expected ) to close the group");
/// # Ok::<(), rxtrace::ParseError>(())
/// ```
pub fn parse<'a>(
    pattern: &str,
    flags: Flags,
    arena: &'a Arena,
) -> Result<&'a ast::Node<'a>, ParseError> {
    parse_in(Dialect::Pcre2, pattern, flags, arena)
}

/// The same as [`parse`], in any dialect.
pub fn parse_in<'a>(
    dialect: Dialect,
    pattern: &str,
    flags: Flags,
    arena: &'a Arena,
) -> Result<&'a ast::Node<'a>, ParseError> {
    let source = syntax::Source { pattern, dialect, flags };
    hir::parse_checked(source, &arena.0, &mut hir::Hir::default()).map(|tree| tree.root)
}

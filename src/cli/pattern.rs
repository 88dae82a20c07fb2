//! The pattern that a command works on: where it comes from, and its flags.

use std::ffi::OsStr;
use std::path::PathBuf;

use bumpalo::Bump;
use clap::Args;

use super::dialect::DialectOptions;
use super::error::Error;
use super::input::{self, Lines};
use super::terminal::{self, Count};
use crate::explain;
use crate::hir::{Hir, parse_checked};
use crate::service::{Config, Operation, Request};
use crate::syntax::ast::{Kind, Node};
use crate::syntax::{Dialect, Flags, ParseError, Source, Span, Tree, walk};

#[derive(Args)]
#[command(next_help_heading = "Pattern")]
pub(super) struct PatternOptions {
    /// Read the pattern from a file, or with - from standard input
    #[arg(short, long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    pub file: Option<PathBuf>,

    #[command(flatten)]
    dialect: DialectOptions,
}

impl PatternOptions {
    pub(super) fn is_on_stdin(&self) -> bool {
        self.file.as_deref().is_some_and(input::is_stdin)
    }

    /// The pattern in the file, if one is named, and else `argument`.
    pub(super) fn load(&self, argument: Option<&OsStr>) -> Result<Pattern, Error> {
        let flags = self.dialect.flags()?;
        let text = match &self.file {
            Some(path) => join(Lines::open(path)?)?,
            None => input::argument(argument.unwrap_or_default(), "the pattern")?.into(),
        };
        check_length(text.chars().count())?;
        let pattern = Pattern { text, dialect: self.dialect.dialect, flags };
        if self.file.is_some() {
            pattern.hint_at_unseen_ends();
        }
        Ok(pattern)
    }
}

/// The lines with a newline between them, and so none at the end.
fn join(mut lines: Lines) -> Result<String, Error> {
    let (mut kept, mut length) = (Vec::new(), 0);
    while let Some(line) = lines.read_strictly()? {
        // Read as a character, the CR that ends an old Mac line would let a comment run on.
        let line = line.content().replace('\r', "\n");
        length += line.chars().count();
        check_length(length + kept.len())?;
        kept.push(line);
    }
    if kept.is_empty() {
        return Err(Error::Message("the pattern file is empty".into()));
    }
    Ok(kept.join("\n"))
}

/// Applies the service's limit while the pattern is read, so that a huge file is not read whole.
fn check_length(characters: usize) -> Result<(), Error> {
    let config = Config::default();
    config.check_pattern_length(characters).map_err(|_| {
        let max = Count(config.max_pattern_length as u64);
        Error::Message(format!("the pattern is too long: the limit is {max} characters"))
    })
}

pub(super) struct Pattern {
    pub text: String,
    /// `None` unless the user named one.
    dialect: Option<Dialect>,
    pub flags: Flags,
}

impl Pattern {
    pub(super) fn source(&self) -> Source<'_> {
        Source { pattern: &self.text, dialect: self.dialect.unwrap_or_default(), flags: self.flags }
    }

    /// A request about this pattern, with no strings yet.
    pub(super) fn request(&self, operation: Operation) -> Request {
        let mut request = Request::new(operation, &self.text, self.flags);
        request.dialect = self.dialect;
        request
    }

    pub(super) fn parse<'a>(&self, arena: &'a Bump) -> Result<Tree<'a>, Error> {
        parse_checked(self.source(), arena, &mut Hir::default())
            .map_err(|error| self.refused(error))
    }

    /// An editor does not show white space at either end of a file, but the pattern has to match
    /// it, unless it is ignored there.
    fn hint_at_unseen_ends(&self) {
        let (text, is_blank) = (&self.text, |line: &str| line.trim().is_empty());
        let units = self.source().dialect.units();
        let length = text.chars().map(|c| units.width(c)).sum::<u32>();
        let (first, last) = (Span::new(0, 1), Span::new(length.saturating_sub(1), length));
        let starts = text.split_once('\n').filter(|(line, _)| is_blank(line));
        let start = starts.map(|_| (first, "starts with a blank line"));
        let end = match text.rsplit_once('\n') {
            Some((_, line)) if is_blank(line) => Some((last, "ends with a blank line")),
            _ => (text.ends_with([' ', '\t']) && !is_blank(text))
                .then_some((last, "ends with white space")),
        };
        for (span, slip) in start.into_iter().chain(end) {
            let arena = Bump::new();
            let is_literal =
                |node: &Node<'_>| matches!(node.kind, Kind::Literal(_)) && node.span == span;
            if self
                .parse(&arena)
                .is_ok_and(|tree| walk(tree.root, &arena).any(|visit| is_literal(visit.node)))
            {
                terminal::hint(&format!(
                    "the pattern file {slip}, which is part of the pattern; remove it if that is not meant"
                ));
            }
        }
    }

    pub(super) fn refused(&self, error: ParseError) -> Error {
        let (message, span) = explain::refusal(&error, self.source());
        Error::Parse {
            pattern: self.text.clone(),
            units: self.source().dialect.units(),
            message,
            span,
            hints: String::new(),
        }
    }
}

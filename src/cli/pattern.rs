//! The pattern that a command works on: where it comes from, and its flags.

use std::ffi::OsStr;
use std::fs::File;
use std::path::{Path, PathBuf};

use bumpalo::Bump;
use clap::Args;

use super::dialect::DialectOptions;
use super::error::Error;
use super::input::{self, Lines};
use super::terminal::Count;
use crate::explain;
use crate::hir::{Hir, parse_checked};
use crate::service::{Config, Operation, Request};
use crate::syntax::{Dialect, Flags, ParseError, Source, Tree};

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
        self.file.as_deref() == Some(Path::new("-"))
    }

    /// The pattern in the file, if one is named, and else `argument`.
    pub(super) fn load(&self, argument: Option<&OsStr>) -> Result<Pattern, Error> {
        let flags = self.dialect.flags()?;
        let text = match &self.file {
            Some(_) if self.is_on_stdin() => join(Lines::stdin()?)?,
            Some(path) => {
                let name = path.display().to_string();
                let file = File::open(path).map_err(|error| input::unreadable(&name, &error))?;
                join(Lines::open(Box::new(file), name)?)?
            }
            None => input::argument(argument.unwrap_or_default(), "the pattern")?.into(),
        };
        check_length(text.chars().count())?;
        Ok(Pattern { text, dialect: self.dialect.dialect, flags })
    }
}

/// The lines with a newline between them, and so none at the end.
fn join(lines: Lines) -> Result<String, Error> {
    let (mut kept, mut length) = (Vec::new(), 0);
    for line in lines {
        // Read as a character, the CR that ends an old Mac line would let a comment run on.
        let line = line?.replace('\r', "\n");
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

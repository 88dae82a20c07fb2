//! The pattern that a command works on: where it comes from, and its flags.

use std::ffi::OsStr;
use std::fs::File;
use std::path::{Path, PathBuf};

use bumpalo::Bump;
use clap::Args;

use super::error::Error;
use super::input::{self, Lines};
use super::terminal::Count;
use crate::hir::{Hir, parse_checked};
use crate::service::Config;
use crate::syntax::{Flags, ParseError, Source, Tree};

#[derive(Args)]
#[command(next_help_heading = "Pattern")]
pub(super) struct PatternOptions {
    /// Read the pattern from a file, or with - from standard input
    #[arg(short, long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    pub file: Option<PathBuf>,

    /// Letters match in either case
    #[arg(short, long)]
    ignore_case: bool,

    /// ^ and $ match at every line
    #[arg(short, long)]
    multiline: bool,

    /// A dot matches a newline too
    #[arg(short = 's', long)]
    dot_all: bool,

    /// White space and # comments in the pattern are ignored
    #[arg(short = 'x', long)]
    extended: bool,

    /// Only named groups capture
    #[arg(short, long)]
    no_auto_capture: bool,

    /// Groups may share a name
    #[arg(short = 'J', long)]
    duplicate_names: bool,

    /// Quantifiers are lazy, and greedy with ?
    #[arg(short = 'U', long)]
    ungreedy: bool,

    /// \d, \w, \s, \b and POSIX classes follow Unicode
    #[arg(short, long)]
    unicode: bool,
}

impl PatternOptions {
    pub(super) fn is_on_stdin(&self) -> bool {
        self.file.as_deref() == Some(Path::new("-"))
    }

    /// The pattern in the file, if one is named, and else `argument`.
    pub(super) fn load(&self, argument: Option<&OsStr>) -> Result<Pattern, Error> {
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
        Ok(Pattern { text, flags: self.flags() })
    }

    fn flags(&self) -> Flags {
        let choices = [
            (self.ignore_case, Flags::CASELESS),
            (self.multiline, Flags::MULTILINE),
            (self.dot_all, Flags::DOT_ALL),
            (self.extended, Flags::EXTENDED),
            (self.no_auto_capture, Flags::NO_AUTO_CAPTURE),
            (self.duplicate_names, Flags::DUPLICATE_NAMES),
            (self.ungreedy, Flags::UNGREEDY),
            (self.unicode, Flags::UNICODE),
        ];
        let chosen = choices.into_iter().filter(|(is_chosen, _)| *is_chosen);
        chosen.fold(Flags::NONE, |flags, (_, flag)| flags | flag)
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
    pub flags: Flags,
}

impl Pattern {
    pub(super) fn parse<'a>(&self, arena: &'a Bump) -> Result<Tree<'a>, Error> {
        parse_checked(Source::pcre2(&self.text, self.flags), arena, &mut Hir::default())
            .map_err(|error| self.refused(error))
    }

    pub(super) fn refused(&self, error: ParseError) -> Error {
        let pattern = self.text.clone();
        Error::Parse { pattern, error }
    }
}

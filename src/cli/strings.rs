//! The strings that a command goes through: its arguments, or else the lines of standard input.

use std::ffi::OsString;
use std::io::{self, IsTerminal, Write};

use super::error::Error;
use super::input::{self, Lines};
use super::pattern::PatternOptions;
use crate::engine::Fragment;

/// What the options `--whole` and `--all` ask for.
pub(super) fn fragment(whole: bool, all: bool) -> Fragment {
    match (whole, all) {
        (true, _) => Fragment::Whole,
        (_, true) => Fragment::All,
        _ => Fragment::First,
    }
}

/// The `given` strings as text. There must be one if the pattern's `source` is standard input.
pub(super) fn arguments<'a>(
    given: impl Iterator<Item = &'a OsString>,
    source: &PatternOptions,
) -> Result<Vec<String>, Error> {
    let as_text = |(string, number): (&OsString, u64)| {
        input::argument(string, &format!("string {number}")).map(String::from)
    };
    let arguments: Vec<_> = given.zip(1..).map(as_text).collect::<Result<_, _>>()?;
    if arguments.is_empty() && source.is_on_stdin() {
        return Err(Error::Message(
            "standard input holds the pattern, so the strings must be arguments".into(),
        ));
    }
    Ok(arguments)
}

pub(super) enum Strings {
    Arguments(std::vec::IntoIter<String>),
    Lines(Lines),
}

impl Strings {
    pub(super) fn new(arguments: Vec<String>) -> Result<Self, Error> {
        if !arguments.is_empty() {
            return Ok(Self::Arguments(arguments.into_iter()));
        }
        if io::stdin().is_terminal() {
            let _ = writeln!(io::stderr(), "Type one string a line; end with Ctrl-D.");
        }
        Lines::stdin().map(Self::Lines)
    }
}

impl Iterator for Strings {
    type Item = Result<String, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        match self {
            Self::Arguments(strings) => strings.next().map(Ok),
            Self::Lines(lines) => lines.next(),
        }
    }
}

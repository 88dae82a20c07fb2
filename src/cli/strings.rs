//! The strings that a command goes through: its arguments, or the lines of files or standard input.

use std::ffi::OsString;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::vec;

use clap::Args;

use super::error::Error;
use super::input::{self, Lines};
use super::pattern::PatternOptions;
use super::verbatim::Line;
use super::{shell, terminal};

#[derive(Args)]
#[command(next_help_heading = "Input")]
pub(super) struct InputOptions {
    /// Read the strings from the lines of a file, or with - of standard input; may be repeated
    #[arg(long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    input: Vec<PathBuf>,

    /// Take each file, or standard input, as one string, with its line ends
    #[arg(long)]
    slurp: bool,
}

impl InputOptions {
    /// The strings that are `given` as arguments, or else those that these options name.
    pub(super) fn strings<'a>(
        &self,
        given: impl Iterator<Item = &'a OsString>,
        pattern: &PatternOptions,
    ) -> Result<Strings, Error> {
        let as_text = |(string, number): (&OsString, u64)| {
            input::argument(string, &format!("string {number}")).map(String::from)
        };
        let arguments: Vec<_> = given.zip(1..).map(as_text).collect::<Result<_, _>>()?;
        let mut paths = self.input.clone();
        if !arguments.is_empty() && (self.slurp || !paths.is_empty()) {
            return Err(Error::Message(
                "with --input or --slurp, no string can be an argument; \
                 give each file an --input of its own"
                    .into(),
            ));
        }
        if arguments.is_empty() && paths.is_empty() {
            paths.push("-".into());
        }
        if pattern.is_on_stdin() && paths.iter().any(|path| input::is_stdin(path)) {
            return Err(Error::Message(
                "standard input holds the pattern, so the strings must be arguments or in a file"
                    .into(),
            ));
        }
        hint_at_file_names(&arguments);
        Ok(Strings {
            total_arguments: arguments.len(),
            arguments: arguments.into_iter(),
            total_inputs: paths.len(),
            paths: paths.into_iter(),
            slurp: self.slurp,
            lines: None,
        })
    }
}

/// grep would read these, so the user may expect that.
fn hint_at_file_names(arguments: &[String]) {
    // A pipe counts too, as in `/dev/stdin` or a shell's `<(…)`.
    let is_readable = |name| Path::new(name).metadata().is_ok_and(|found| !found.is_dir());
    match arguments.iter().find(|&string| string == "-" || is_readable(string)) {
        Some(dash) if dash == "-" => {
            terminal::hint("'-' is taken as a string; to read standard input, leave it out");
        }
        Some(name) => {
            let name = shell::quote(name);
            terminal::hint(&format!(
                "{name} is taken as a string; to read the file, use --input {name}"
            ));
        }
        None => {}
    }
}

/// There are arguments or inputs, never both.
pub(super) struct Strings {
    arguments: vec::IntoIter<String>,
    total_arguments: usize,
    /// The inputs that are not open yet.
    paths: vec::IntoIter<PathBuf>,
    total_inputs: usize,
    slurp: bool,
    lines: Option<Lines>,
}

impl Strings {
    /// The next string, from whichever input has one.
    pub(super) fn next(&mut self) -> Result<Option<Line>, Error> {
        loop {
            let line = self.next_in_input()?;
            if line.is_some() || self.open_next_input()?.is_none() {
                return Ok(line);
            }
        }
    }

    /// The next argument, or the next line of the input that is open.
    pub(super) fn next_in_input(&mut self) -> Result<Option<Line>, Error> {
        match &mut self.lines {
            Some(lines) => lines.read_leniently(),
            None => Ok(self.arguments.next().map(Line::of_argument)),
        }
    }

    pub(super) fn open_next_input(&mut self) -> Result<Option<&Lines>, Error> {
        // Standard input is locked while it is open, and may be named twice.
        self.lines = None;
        let Some(path) = self.paths.next() else {
            return Ok(None);
        };
        if input::is_stdin(&path) && io::stdin().is_terminal() {
            let what = if self.slurp { "the string" } else { "one string a line" };
            let _ = writeln!(io::stderr(), "Type {what}; end with Ctrl-D.");
        }
        let lines = Lines::open(&path)?;
        Ok(Some(self.lines.insert(if self.slurp { lines.joined() } else { lines })))
    }

    pub(super) fn first_argument(&self) -> Option<&str> {
        self.arguments.as_slice().first().map(String::as_str)
    }

    /// Whether the next string may have to be waited for.
    pub(super) fn may_wait(&self) -> bool {
        self.lines.as_ref().is_none_or(Lines::may_wait)
    }

    /// What one of them is called.
    pub(super) fn noun(&self) -> &'static str {
        match (self.total_inputs, self.slurp) {
            (0, _) => "string",
            (_, true) => "input",
            (_, false) => "line",
        }
    }

    /// Whether there is sure to be only one.
    pub(super) fn is_single(&self) -> bool {
        self.total_arguments == 1 || self.slurp && self.total_inputs == 1
    }

    /// Where the latest string came from, as in `line 7`. It may hold a file's name as it came.
    pub(super) fn place(&self) -> String {
        let Some(lines) = &self.lines else {
            return format!("string {}", self.total_arguments - self.arguments.len());
        };
        match lines.number() {
            None => lines.name().into(),
            Some(number) if self.total_inputs == 1 => format!("line {number}"),
            Some(number) => format!("line {number} of {}", lines.name()),
        }
    }
}

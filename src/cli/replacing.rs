//! `rxtrace replace`: on its arguments, or as a filter.

use std::ffi::OsString;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::iter;

use clap::Args;

use super::error::Error;
use super::input;
use super::json;
use super::pattern::PatternOptions;
use super::search::SearchOptions;
use super::status::{self, Status};
use super::strings::{InputOptions, Strings};
use super::terminal::{self, OutputOptions};
use super::verbatim::{Form, Line, LineWriter};
use crate::engine::{self, Limit};
use crate::replace::{Replacer, Unfinished};
use crate::{Regex, Template};

#[derive(Args)]
#[command(
    override_usage = "rxtrace replace [OPTIONS] <PATTERN> <REPLACEMENT> [STRING]...\n       \
                      rxtrace replace [OPTIONS] --file <FILE> <REPLACEMENT> [STRING]...",
    after_help = "Put -- before a pattern, replacement or string that starts with a hyphen.\n\
                  Exit codes: 0 whether or not anything matches, 2 on an error or an undecided string."
)]
pub(super) struct Options {
    /// The pattern; left out with --file
    #[arg(required_unless_present = "file")]
    pattern: Option<OsString>,

    /// What a match becomes, in the dialect's own template language: $1, or \1 in python
    #[arg(required_unless_present = "file")]
    replacement: Option<OsString>,

    /// The strings to change [default: the lines of standard input]
    #[arg(value_name = "STRING")]
    strings: Vec<OsString>,

    #[command(flatten)]
    search: SearchOptions,

    #[command(flatten)]
    input: InputOptions,

    #[command(flatten)]
    source: PatternOptions,

    #[command(flatten)]
    output: OutputOptions,
}

pub(super) fn run(options: &Options) -> Result<Status, Error> {
    options.output.choose_colour();
    // With `--file`, each argument moves up one place.
    let first = options.pattern.iter().filter(|_| options.source.file.is_some());
    let mut rest = first.chain(&options.replacement).chain(&options.strings);
    let missing = || Error::Message("the replacement is missing; '' deletes each match".into());
    let replacement = input::argument(rest.next().ok_or_else(missing)?, "the replacement")?;
    let mut strings = options.input.strings(rest, &options.source)?;
    let pattern = options.source.load(options.pattern.as_deref())?;
    let limits = options.search.for_engine();
    if options.output.json {
        return json::replace(
            &pattern,
            replacement,
            iter::from_fn(|| strings.next().transpose()),
            &limits,
        );
    }

    let regex = Regex::new_in(pattern.source().dialect, &pattern.text, pattern.flags);
    let regex = regex.map_err(|error| pattern.refused(error))?;
    let template = regex
        .template(replacement)
        .map_err(|error| Error::Template { replacement: replacement.into(), error })?;
    if let Some(warning) = template.warning() {
        terminal::warn(&warning.to_string());
    }
    let mut filter = Filter {
        template,
        // No list of matches is printed, so only the limit on memory bounds their number.
        limits: engine::Options { max_matches: usize::MAX, ..limits },
        replacer: Replacer::default(),
        // Not the styled output, which would drop the input's own escape sequences.
        out: BufWriter::with_capacity(1 << 16, io::stdout().lock()),
        form: if io::stdout().is_terminal() { Form::Terminal } else { Form::Utf8 },
    };
    let outcome = filter.replace_all(&mut strings);
    let flushed = filter.out.flush();
    match outcome {
        Ok(()) => status::conclude(flushed, Status::Success),
        Err(Stop::Output(error)) => status::conclude(Err(error), Status::Success),
        Err(Stop::Error(error)) => Err(error),
    }
}

/// Why the filter ends before its input does.
enum Stop {
    Output(io::Error),
    Error(Error),
}

struct Filter<'r, W> {
    template: Template<'r>,
    limits: engine::Options,
    replacer: Replacer,
    out: W,
    form: Form,
}

impl<W: Write> Filter<'_, W> {
    /// Each input is written in its own encoding, after its own byte-order mark.
    fn replace_all(&mut self, strings: &mut Strings) -> Result<(), Stop> {
        loop {
            while let Some(line) = strings.next_in_input().map_err(Stop::Error)? {
                self.replace(&line, strings)?;
                if strings.may_wait() {
                    self.out.flush().map_err(Stop::Output)?;
                }
            }
            let Some(lines) = strings.open_next_input().map_err(Stop::Error)? else {
                return Ok(());
            };
            if !matches!(self.form, Form::Terminal) {
                self.form = lines.utf16().map_or(Form::Utf8, Form::Utf16);
                self.out.write_all(lines.mark()).map_err(Stop::Output)?;
            }
        }
    }

    /// A line that cannot be finished ends the output: passing it on unchanged could leak what
    /// was to be removed, and leaving it out would lose it unseen.
    fn replace(&mut self, line: &Line, strings: &Strings) -> Result<(), Stop> {
        let input = self.template.input(line.content());
        self.replacer.prepare_to_end(input, &self.limits, i64::MAX).map_err(|unfinished| {
            let advice = match unfinished {
                Unfinished::Undecided(Limit::Work) => "; --max-work allows more",
                Unfinished::Output => ", which is 64 MiB",
                Unfinished::Undecided(_) | Unfinished::Matches => "",
            };
            let message =
                format!("the output stops before {}: {unfinished}{advice}", strings.place());
            Stop::Error(Error::Message(message))
        })?;
        let mut writer = LineWriter::new(&mut self.out, self.form, line);
        self.replacer.write(input, &mut writer, &mut { i64::MAX });
        writer.finish().map_err(Stop::Output)
    }
}

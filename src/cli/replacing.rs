//! `rxtrace replace`: on its arguments, or as a filter.

use std::ffi::OsString;
use std::io::{self, BufWriter, IsTerminal, Write};

use clap::Args;

use super::error::Error;
use super::input::{self, Lines};
use super::json;
use super::pattern::PatternOptions;
use super::status::{self, Status};
use super::strings::{self, Strings};
use super::terminal::{self, OutputOptions};
use super::verbatim::{Form, Line, LineWriter};
use crate::engine::{self, Limit};
use crate::replace::{Replacer, Unfinished};
use crate::service::Config;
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

    /// Replace a string only if it matches from its start to its end
    #[arg(short, long, conflicts_with = "all")]
    whole: bool,

    /// Replace every match in a string, instead of the first
    #[arg(short, long)]
    all: bool,

    /// Operations to spend before a string is left undecided
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    #[arg(default_value_t = Config::default().max_work)]
    max_work: u64,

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
    let arguments = strings::arguments(rest, &options.source)?;
    let pattern = options.source.load(options.pattern.as_deref())?;
    let (fragment, max_work) = (strings::fragment(options.whole, options.all), options.max_work);
    let limits = engine::Options { fragment, max_work, ..engine::Options::default() };
    if options.output.json {
        return json::replace(&pattern, replacement, Strings::new(arguments)?, &limits);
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
    let outcome = match Strings::new(arguments)? {
        Strings::Arguments(strings) => strings.zip(1..).try_for_each(|(string, number)| {
            filter.replace(&Line::of_argument(string), "string", number)
        }),
        Strings::Lines(lines) => filter.replace_lines(lines),
    };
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
    fn replace_lines(&mut self, mut lines: Lines) -> Result<(), Stop> {
        if !matches!(self.form, Form::Terminal) {
            self.form = lines.utf16().map_or(Form::Utf8, Form::Utf16);
            self.out.write_all(lines.mark()).map_err(Stop::Output)?;
        }
        let mut has_warned = false;
        while let Some(bytes) = lines.read_raw().map_err(Stop::Error)? {
            let (line, number) = (Line::decode(&bytes, lines.utf16()), lines.number());
            if !line.is_valid() && !std::mem::replace(&mut has_warned, true) {
                let encoding = if lines.utf16().is_some() { "UTF-16" } else { "UTF-8" };
                terminal::warn(&format!(
                    "line {number} is not valid {encoding}: such bytes are kept as they are, \
                     and the pattern sees U+FFFD in their place"
                ));
            }
            self.replace(&line, "line", number)?;
            if lines.may_wait() {
                self.out.flush().map_err(Stop::Output)?;
            }
        }
        Ok(())
    }

    /// A line that cannot be finished ends the output: passing it on unchanged could leak what
    /// was to be removed, and leaving it out would lose it unseen.
    fn replace(&mut self, line: &Line, noun: &str, number: u64) -> Result<(), Stop> {
        let input = self.template.input(line.content());
        self.replacer.prepare_to_end(input, &self.limits, i64::MAX).map_err(|unfinished| {
            let advice = match unfinished {
                Unfinished::Undecided(Limit::Work) => "; --max-work allows more",
                Unfinished::Output => ", which is 64 MiB",
                Unfinished::Undecided(_) | Unfinished::Matches => "",
            };
            let message = format!("the output stops before {noun} {number}: {unfinished}{advice}");
            Stop::Error(Error::Message(message))
        })?;
        let mut writer = LineWriter::new(&mut self.out, self.form, line);
        self.replacer.write(input, &mut writer, &mut { i64::MAX });
        writer.finish().map_err(Stop::Output)
    }
}
